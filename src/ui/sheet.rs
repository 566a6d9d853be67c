//! Worded blocks and tables, in the window.

use super::command::Desk;
use super::widgets::{citation, note, strong};
use crate::text::sheet::{Block, Table};
use eframe::egui::{Align, Label, Layout, RichText, TextWrapMode, Ui, vec2};

pub fn blocks(ui: &mut Ui, desk: &Desk, blocks: &[Block]) {
    for block in blocks {
        match block {
            Block::Heading(text) => {
                ui.add_space(6.0);
                ui.label(strong(text, 14.0).color(desk.palette.accent));
            }
            Block::Lead(text) => _ = ui.label(strong(text, 14.5)),
            Block::Text(text, rule) => {
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().interact_size.y = 16.0;
                    ui.label(RichText::new(text).size(13.0));
                    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
                    rule.iter().for_each(|&rule| citation(ui, desk, rule));
                });
            }
            Block::Note(text) => _ = ui.label(note(text)),
            Block::Table(rows) => table(ui, desk, rows),
        }
    }
}

pub fn table(ui: &mut Ui, desk: &Desk, table: &Table) {
    let width = ui.available_width() - table.columns.len() as f32 * ui.spacing().item_spacing.x;
    let row = |ui: &mut Ui, cells: Vec<RichText>| {
        ui.horizontal_top(|ui| {
            for (cell, (_, share)) in cells.into_iter().zip(&table.columns) {
                ui.allocate_ui_with_layout(vec2(width * share, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(width * share);
                    ui.add(Label::new(cell).wrap());
                });
            }
        });
        ui.separator();
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 16.0;
        ui.add_space(4.0);
        row(ui, table.columns.iter().map(|(heading, _)| strong(heading, 12.5)).collect());
        for (index, cells) in table.rows.iter().enumerate() {
            let styled = |(column, text)| match table.marked.contains(&(index, column)) {
                true => strong(text, 12.5).color(desk.palette.amber),
                false => RichText::new(text).size(12.5),
            };
            row(ui, cells.iter().enumerate().map(styled).collect());
        }
    });
}
