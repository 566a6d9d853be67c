//! The screens of a class that show no railway: the projector's, the choice of a seat, and being cut off.

use super::room::Scene;
use super::{ClassroomCommand, instructor};
use crate::classroom::{Presence, Steering};
use crate::sim::Role;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::widgets::{card, note, primary, strong};
use eframe::egui::{Button, CentralPanel, Frame, Margin, Panel, RichText, ScrollArea, Ui, vec2};

fn page(ui: &mut Ui, desk: &mut Desk, contents: impl FnOnce(&mut Ui, &mut Desk)) {
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show_main(ui, |ui| {
            Frame::new().inner_margin(Margin::symmetric(48, 28)).show(ui, |ui| contents(ui, desk));
        });
    });
}

pub fn projector(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    let Some((address, code)) = &scene.door else { return };
    let frame = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(16, 10));
    Panel::right("roll").frame(frame).resizable(false).exact_size(370.0).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show_aside(ui, |ui| instructor::roll(ui, desk, scene));
    });
    page(ui, desk, |ui, desk| {
        let size = (ui.available_width() / 12.5).clamp(24.0, 72.0);
        ui.label(strong(say!(desk, "classroom-how-to-join"), 24.0));
        ui.label(RichText::new(say!(desk, "classroom-how-to-join-hint")).size(18.0));
        for (key, text) in [("classroom-address", address), ("classroom-code", code)] {
            ui.add_space(10.0);
            card(desk.palette.panel).inner_margin(16).show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.label(RichText::new(say!(desk, key)).size(18.0).weak());
                ui.label(strong(text, size).color(desk.palette.accent));
            });
        }
        ui.add_space(14.0);
        ui.horizontal(|ui| {
            if !scene.roll.is_running {
                desk.on_click(primary(ui, desk, say!(desk, "classroom-start")), Steering::Run(true));
            }
            desk.on_click(ui.button(say!(desk, "classroom-see-line")), ClassroomCommand::Project(false));
        });
        ui.label(note(say!(desk, "classroom-start-hint")));
    });
}

pub fn seats(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    page(ui, desk, |ui, desk| {
        ui.label(strong(say!(desk, "classroom-choose-seat"), 24.0));
        ui.label(say!(desk, "classroom-choose-seat-hint"));
        let (world, seats) = (scene.run.world(), scene.seats(desk));
        let group = |seat: Role| match seat {
            Role::Driver(_) => "classroom-drivers",
            Role::Station(station) if !world.post(station).has_rc => "classroom-unstaffed",
            _ => "classroom-rcs",
        };
        for heading in ["classroom-rcs", "classroom-drivers", "classroom-unstaffed"] {
            let mut seats = seats.iter().filter(|(seat, ..)| group(*seat) == heading).peekable();
            if seats.peek().is_none() {
                continue;
            }
            ui.add_space(12.0);
            ui.label(strong(say!(desk, heading), 15.0).color(desk.palette.accent));
            ui.horizontal_wrapped(|ui| {
                for (_, name, words) in seats {
                    let holder = scene.roll.holder_of(name);
                    let label = holder.map_or(words.clone(), |holder| format!("{words} · {}", holder.name));
                    let button = Button::new(strong(label, 15.0)).min_size(vec2(200.0, 46.0));
                    desk.on_click(ui.add_enabled(holder.is_none(), button), ClassroomCommand::TakeSeat(name.clone()));
                }
            });
        }
    });
}

pub fn cut_off(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    page(ui, desk, |ui, desk| {
        ui.label(strong(say!(desk, "classroom-cut-off"), 24.0).color(desk.palette.amber));
        if let Presence::Failed(failure) = &scene.presence {
            ui.label(desk.say(&failure.phrase()));
            desk.on_click(primary(ui, desk, say!(desk, "menu-gallery")), ClassroomCommand::Leave);
        } else {
            ui.label(say!(desk, "classroom-cut-off-hint"));
        }
    });
}
