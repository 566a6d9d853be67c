//! The cost of a failure, by section and by hour.

use super::{Reviewer, ReviewerCommand};
use crate::analysis::review::{Cost, Delays};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::theme::{Palette, bold, regular};
use crate::ui::widgets::{describe, note};
use eframe::egui::{
    Align, Align2, Color32, Label, Layout, ProgressBar, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, vec2,
};

const ROW: f32 = 19.0;
const NAMES_SHARE: f32 = 0.29;

/// As much as it would take with no scrolling.
pub fn height(reviewer: &Reviewer) -> f32 {
    let rows = reviewer.costing.map.answer.as_ref().map_or(0, |delays| delays.costs.len());
    (ROW + 1.0) * (rows + 1) as f32 + 44.0
}

pub fn show(ui: &mut Ui, desk: &mut Desk, reviewer: &Reviewer) {
    if let Some(progress) = reviewer.costing.map.progress() {
        let (done, all) = (progress.states(), progress.stage());
        ui.label(say!(desk, "delays-progress", done = done, all = all));
        ui.add(ProgressBar::new(done as f32 / all.max(1) as f32).desired_height(8.0));
    }
    let Some(delays) = &reviewer.costing.map.answer else { return };
    ui.add(Label::new(note(say!(desk, "delays-legend", minutes = delays.day.minutes_failed))).truncate());
    (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(1.0, 1.0), ROW);
    let width = ui.available_width() - 14.0;
    let (names, cell) = (
        vec2(width * NAMES_SHARE, ROW),
        vec2(width * (1.0 - NAMES_SHARE) / delays.hours.len().max(1) as f32 - 1.0, ROW),
    );
    let cell = cell.min(vec2(64.0, ROW));
    ui.horizontal(|ui| {
        ui.allocate_space(names);
        for hour in &delays.hours {
            let at = ui.allocate_space(cell).1.center();
            ui.painter().text(at, Align2::CENTER_CENTER, format!("{:02}", hour % 24), bold(11.5), desk.palette.weak);
        }
    });
    let most = delays.worst().map_or(0, |(.., cost)| cost.minutes()).max(1);
    ScrollArea::vertical().auto_shrink(false).show_aside(ui, |ui| {
        (0..delays.costs.len())
            .for_each(|index| _ = ui.horizontal(|ui| row(ui, desk, reviewer, (delays, index), [names, cell], most)));
    });
}

fn row(
    ui: &mut Ui,
    desk: &mut Desk,
    reviewer: &Reviewer,
    (delays, index): (&Delays, usize),
    [names, cell]: [Vec2; 2],
    most: u32,
) {
    let (hop, ref costs) = delays.costs[index];
    ui.allocate_ui_with_layout(names, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(names);
        ui.add(Label::new(note(delays.usual.world().span(hop)).color(desk.palette.text)).truncate());
    });
    for (&hour, cost) in delays.hours.iter().zip(costs) {
        let (rect, response) = ui.allocate_exact_size(cell, Sense::click());
        let (fill, ink) = colours(desk.palette, cost, most);
        ui.painter().rect_filled(rect, 2.0, fill);
        ui.painter_at(rect).text(
            rect.center(),
            Align2::CENTER_CENTER,
            desk.language.cost_figure(cost),
            regular(11.0),
            ink,
        );
        let is_picked =
            reviewer.costing.hour == Some(hour) && reviewer.stretch.is_some_and(|stretch| stretch.overlaps(hop));
        if is_picked || response.has_focus() {
            ui.painter().rect_stroke(rect, 2.0, Stroke::new(2.0, desk.palette.accent), StrokeKind::Middle);
        }
        let language = desk.language;
        let words = || language.failure_cost(delays, hop, hour, cost);
        describe(&response, Role::Button, words);
        desk.on_click(response.on_hover_ui(|ui| _ = ui.label(words())), ReviewerCommand::PickFailure(hop, hour));
    }
}

fn colours(palette: &Palette, cost: &Cost, most: u32) -> (Color32, Color32) {
    let share = if cost.stranded > 0 { 1.0 } else { (cost.minutes() as f32 / most as f32).min(1.0) };
    // It stops short of full red, so that one ink can be read on every cell.
    (
        palette.raised.lerp_to_gamma(palette.red, 0.62 * share.sqrt()),
        if share > 0.0 { palette.text } else { palette.weak },
    )
}
