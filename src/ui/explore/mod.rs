//! The Explore workspace.

mod explorer;
mod question_panel;
mod results;

pub use explorer::{Explorer, ExplorerCommand};

use super::command::Desk;
use super::schematic::{self, Scene, Spacing};
use crate::rules::{Railway, State};
use crate::ui::keyboard::ScrollByKey;
use eframe::egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};
use std::time::Duration;

const WATCHING: Duration = Duration::from_millis(150);

pub fn show(ui: &mut Ui, desk: &mut Desk, explorer: &mut Explorer) {
    explorer.refresh(desk.language);
    if explorer.progress().is_some() {
        ui.ctx().request_repaint_after(WATCHING);
    }
    let (size, padded) =
        (ui.available_size(), Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(14, 8)));
    Panel::right("question").frame(Frame::new().fill(desk.palette.panel)).resizable(false).exact_size(340.0).show(
        ui,
        |ui| {
            Panel::bottom("search")
                .frame(padded)
                .resizable(false)
                .exact_size(86.0)
                .show(ui, |ui| question_panel::buttons(ui, desk, explorer));
            CentralPanel::default().frame(padded).show(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .show_aside(ui, |ui| question_panel::fields(ui, desk, explorer));
            });
        },
    );
    // The sweep's table needs the height more than the schematic does.
    if explorer.tab != explorer::Tab::Sweep {
        let height =
            (schematic::height_for(&explorer.scenario.layout.line, Spacing::Even).max + 26.0).min(size.y * 0.47);
        let canvas = Frame::new().fill(desk.palette.canvas);
        Panel::top("explored")
            .frame(canvas)
            .resizable(false)
            .exact_size(height)
            .show(ui, |ui| line(ui, desk, explorer));
    }
    CentralPanel::default().frame(padded).show(ui, |ui| results::show(ui, desk, explorer));
}

/// Where the selected finding ends, or else the line at rest.
fn line(ui: &mut Ui, desk: &Desk, explorer: &mut Explorer) {
    if let Some(still) = &explorer.still {
        still.draw(ui, desk, &explorer.geometry, &mut explorer.camera);
        return;
    }
    let railway = Railway::new(explorer.scenario.layout.clone(), []);
    let state = State::at_start(&railway);
    schematic::show(ui, desk, &Scene::still(railway.view(&state)), &explorer.geometry, &mut explorer.camera);
}
