//! The Review workspace.

mod costing;
mod findings;
mod heat_map;
pub mod plot;
mod reviewer;
mod side_panel;
mod systems;

pub use reviewer::{Reviewer, ReviewerCommand};

use super::choosing::Purpose;
use super::command::{Command, Desk};
use super::schematic::{self, Element, Scene, Spacing};
use super::sheet;
use super::widgets::{note, tab};
use crate::line::Direction;
use crate::text::say;
use crate::ui::keyboard::ScrollByKey;
use eframe::egui::{Align, CentralPanel, Frame, Layout, Margin, Panel, ScrollArea, Ui};
use reviewer::Tab;
use std::time::Duration;

const WATCHING: Duration = Duration::from_millis(60);

pub fn show(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer) {
    reviewer.refresh(desk);
    if reviewer.is_busy() {
        ui.ctx().request_repaint_after(WATCHING);
    }
    let (size, panel) = (ui.available_size(), Frame::new().fill(desk.palette.panel));
    let padded = panel.inner_margin(Margin::symmetric(14, 8));
    Panel::right("basis").frame(panel).resizable(false).exact_size(330.0).show(ui, |ui| {
        Panel::bottom("dossier").frame(padded).resizable(false).show(ui, |ui| side_panel::saving(ui, desk, reviewer));
        CentralPanel::default().frame(padded).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show_aside(ui, |ui| side_panel::fields(ui, desk, reviewer));
        });
    });
    let bar = panel.inner_margin(Margin::symmetric(8, 4));
    Panel::top("review tabs").frame(bar).resizable(false).show(ui, |ui| tabs(ui, desk, reviewer));
    // In less, a line with a large station has no room for its signals.
    let most = (schematic::height_for_signals(&reviewer.line, Spacing::Even) + 2.0).clamp(size.y * 0.5, size.y * 0.67);
    let height = (schematic::height_for(&reviewer.line, Spacing::Even).max + 26.0).min(most);
    let picture = Panel::top("reviewed").frame(Frame::new().fill(desk.palette.canvas)).resizable(false);
    match (reviewer.tab, reviewer.review()) {
        (Tab::Compare, _) => {}
        (Tab::Systems, _) => _ = picture.exact_size(size.y * 0.46).show(ui, |ui| systems::show(ui, desk, reviewer)),
        (Tab::Delays, _) if reviewer.costing.map.answer.is_none() && !reviewer.costing.is_busy() => {}
        (Tab::Delays, _) => {
            let map = picture.frame(padded.fill(desk.palette.canvas));
            map.exact_size(heat_map::height(reviewer).min(size.y * 0.6))
                .show(ui, |ui| heat_map::show(ui, desk, reviewer));
        }
        (Tab::Capacity, Some(review)) if review.is_sound() => {
            picture.exact_size(size.y * 0.42).show(ui, |ui| plot::show(ui, desk, review));
        }
        _ => _ = picture.exact_size(height).show(ui, |ui| line(ui, desk, reviewer)),
    }
    CentralPanel::default().frame(padded).show(ui, |ui| {
        ScrollArea::vertical().id_salt(reviewer.tab as u8).auto_shrink(false).show_main(ui, |ui| {
            ui.set_width(ui.available_width() - 8.0);
            match (reviewer.tab, reviewer.review()) {
                (Tab::Findings, Some(review)) => findings::show(ui, desk, review, reviewer.selected),
                (Tab::Compare, _) => versions(ui, desk, reviewer),
                (Tab::Card, _) => directions(ui, desk, reviewer),
                _ => {}
            }
            sheet::blocks(ui, desk, &reviewer.blocks);
        });
    });
}

fn tabs(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (each, key) in Tab::ALL {
            desk.on_click(tab(ui, desk, say!(desk, key), reviewer.tab == each), ReviewerCommand::ShowTab(each));
        }
        if reviewer.is_busy() {
            ui.spinner();
            ui.label(note(say!(desk, "review-busy")));
        } else if !matches!(reviewer.tab, Tab::Capacity | Tab::Delays | Tab::Compare | Tab::Systems)
            && ui.available_width() > 140.0
        {
            let Reviewer { still, sketch, geometry, camera, .. } = reviewer;
            let scene = Scene::still(still.as_ref().map_or(sketch.world(), |still| still.run.world()));
            let width = (ui.available_width() - 16.0).min(280.0);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                schematic::overview(ui, desk, &scene, geometry, camera, width)
            });
        }
    });
}

/// A card's or a staffing's moment, or else the line at rest. A click on a section picks it.
fn line(ui: &mut Ui, desk: &mut Desk, reviewer: &mut Reviewer) {
    let highlighted = reviewer.highlighted();
    let Reviewer { still, sketch, geometry, camera, .. } = reviewer;
    let drawn = match &*still {
        Some(still) => still.draw(ui, desk, geometry, camera),
        None => {
            let scene = Scene { highlighted: &highlighted, marks_assumed: true, ..Scene::still(sketch.world()) };
            schematic::show(ui, desk, &scene, geometry, camera)
        }
    };
    let world = still.as_ref().map_or(sketch.world(), |still| still.run.world());
    for (element, response) in drawn.elements {
        let response = response.on_hover_text(element.name(desk.language, world));
        if let Element::Track(section, _) = element {
            desk.on_click(response, ReviewerCommand::Pick(section, ui.input(|input| input.modifiers.shift)));
        }
    }
}

fn directions(ui: &mut Ui, desk: &mut Desk, reviewer: &Reviewer) {
    let Some(card) = reviewer.card() else { return };
    ui.horizontal_wrapped(|ui| {
        ui.label(note(say!(desk, "card-drawn")));
        for heading in Direction::BOTH {
            let text = desk.language.card_toward(card, &card.trials[heading as usize]);
            desk.on_click(tab(ui, desk, text, reviewer.heading == heading), ReviewerCommand::Face(heading));
        }
    });
}

fn versions(ui: &mut Ui, desk: &mut Desk, reviewer: &Reviewer) {
    ui.label(say!(desk, "compare-about"));
    ui.horizontal_wrapped(|ui| {
        desk.on_click(ui.button(say!(desk, "compare-with-file")), Command::Pick(Purpose::Compare));
        if reviewer.saved.is_some() {
            desk.on_click(ui.button(say!(desk, "compare-with-saved")), ReviewerCommand::CompareWithSaved);
        }
    });
    if let Some((name, _)) = &reviewer.before {
        ui.label(note(say!(desk, "compare-with", name = desk.say(name))));
    }
}
