//! The Edit workspace.

mod actions;
mod aim;
mod canvas;
mod editor;
mod event_row;
mod fields;
mod gesture;
mod incident_cells;
mod inspector;
mod km_break_form;
mod mistake_row;
mod problems;
mod remark_row;
mod station_form;
mod timetable;
mod tools;
mod track_form;
mod train_row;

pub use actions::{actions, keys};
pub use editor::{Editor, EditorCommand, Notice, Sketch};
pub use fields::{Field, is_typing, row};
pub use timetable::PlanTab;

use super::command::Desk;
use super::schematic::{self, Spacing};
use eframe::egui::{CentralPanel, Frame, Margin, Panel, Ui};

/// The palette, the hint and the overview.
const BARS: f32 = 132.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, editor: &mut Editor) {
    let (size, panel) = (ui.available_size(), Frame::new().fill(desk.palette.panel));
    let padded = panel.inner_margin(Margin::symmetric(12, 8));
    Panel::right("inspector").frame(panel).resizable(false).exact_size((size.x * 0.245).clamp(300.0, 400.0)).show(
        ui,
        |ui| {
            let height =
                if editor.findings.is_empty() || editor.document().line.is_empty() { 92.0 } else { size.y * 0.34 };
            Panel::bottom("problems")
                .frame(padded)
                .resizable(false)
                .exact_size(height)
                .show(ui, |ui| problems::show(ui, desk, editor));
            CentralPanel::default().frame(padded).show(ui, |ui| inspector::show(ui, desk, editor));
        },
    );
    if !editor.document().line.is_empty() {
        let spare = size.y - BARS - schematic::height_for(&editor.document().line, Spacing::ToScale).max;
        let height = if editor.plan_tab.is_some() { spare.min(size.y * 0.4).max(170.0) } else { 44.0 };
        Panel::bottom("timetable")
            .frame(padded)
            .resizable(false)
            .exact_size(height)
            .show(ui, |ui| timetable::show(ui, desk, editor));
    }
    Panel::top("palette")
        .frame(panel.inner_margin(Margin::symmetric(8, 4)))
        .show(ui, |ui| tools::palette(ui, desk, editor));
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| canvas::show(ui, desk, editor));
}
