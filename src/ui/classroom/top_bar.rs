//! In a class, the bar across the top: who one is, the clock, and the way out.

use super::ClassroomCommand;
use super::room::Scene;
use crate::classroom::Steering;
use crate::sim::Clock;
use crate::text::{Language, say};
use crate::ui::command::{Command, Desk};
use crate::ui::rulebook::Page;
use crate::ui::simulate::SPEEDS;
use crate::ui::theme::bold;
use crate::ui::widgets::{describe, note, pill, quiet, strong};
use eframe::egui::{Align, Align2, Button, Color32, Frame, Label, Layout, Margin, Panel, Popup, Role, Sense, Ui, vec2};

const MINUTES_BACK: [u32; 2] = [1, 5];
const EXCHANGES_BACK: usize = 6;

pub fn show(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    let frame = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(10, 7));
    Panel::top("classroom bar").frame(frame).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 30.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let key = if scene.door.is_some() { "classroom-end" } else { "classroom-leave" };
                desk.on_click(ui.button(say!(desk, key)), ClassroomCommand::AskToGo(true));
                let other = desk.language.pick(Language::En, Language::Es);
                desk.on_click(quiet(ui, say!(other, "language-name")), Command::SetLanguage(other));
                if ui.available_width() > 900.0 || scene.door.is_none() {
                    desk.on_click(quiet(ui, say!(desk, "rulebook")), Command::ShowRulebook(Page::Rules));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    clock(ui, desk, scene.run.now());
                    match &scene.door {
                        Some(door) => for_instructor(ui, desk, scene, door),
                        None => for_trainee(ui, desk, scene),
                    }
                });
            });
        });
    });
}

/// A fixed box, so that changing digits move nothing beside it.
fn clock(ui: &mut Ui, desk: &Desk, now: Clock) {
    let (rect, response) = ui.allocate_exact_size(vec2(112.0, 30.0), Sense::hover());
    ui.painter().text(rect.left_center() + vec2(4.0, 0.0), Align2::LEFT_CENTER, now, bold(21.0), desk.palette.text);
    describe(&response, Role::Label, || now.to_string());
}

fn for_trainee(ui: &mut Ui, desk: &Desk, scene: &Scene) {
    if let Some(seat) = scene.seat() {
        pill(ui, &desk.language.part_played(scene.run.world(), seat), desk.palette.button, Color32::WHITE);
    }
    if !scene.roll.is_running {
        pill(ui, &say!(desk, "classroom-paused"), desk.palette.amber.gamma_multiply(0.2), desk.palette.amber);
    }
    ui.add(Label::new(strong(scene.name.clone().unwrap_or_default(), 15.0)).truncate());
}

fn for_instructor(ui: &mut Ui, desk: &mut Desk, scene: &Scene, (address, code): &(String, String)) {
    let roll = &scene.roll;
    let label = strong(say!(desk, if roll.is_running { "pause" } else { "play" }), 14.0).color(Color32::WHITE);
    let button = Button::new(label).fill(desk.palette.button).min_size(vec2(140.0, 30.0));
    desk.on_click(ui.add(button), Steering::Run(!roll.is_running));
    Popup::menu(&quiet(ui, format!("×{}", roll.speed)).on_hover_text(say!(desk, "speed"))).show(|ui| {
        for speed in SPEEDS {
            desk.on_click(ui.selectable_label(speed == roll.speed, format!("×{speed}")), Steering::Speed(speed));
        }
        let mut slows = roll.slows_for_trainees;
        desk.on_click(ui.checkbox(&mut slows, say!(desk, "classroom-slows")), Steering::SlowForTrainees(slows));
    });
    Popup::menu(&ui.button(say!(desk, "classroom-rewind"))).show(|ui| moments(ui, desk, scene));
    let text =
        strong(say!(desk, "classroom-listening", address = address, code = code), 13.5).color(desk.palette.green);
    let door = ui.add(Button::new(text).frame_when_inactive(false).truncate());
    desk.on_click(
        door.on_hover_text(say!(desk, "classroom-listening-help")),
        ClassroomCommand::Project(!scene.is_projecting),
    );
}

fn moments(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    let (run, Some(class)) = (&scene.run, scene.run.class()) else { return };
    ui.label(note(say!(desk, "classroom-rewind-hint")));
    for exchange in class.exchanges.iter().rev().take(EXCHANGES_BACK) {
        let code = desk.language.code(&desk.phrasebook, exchange.heard.0.formula);
        let name = &class.trainees[exchange.caller.trainee].name;
        let label = say!(desk, "classroom-rewind-before", time = exchange.placed, code = code, name = name);
        desk.on_click(ui.button(label), Steering::Rewind(exchange.placed));
    }
    for minutes in MINUTES_BACK {
        let time = run.now().after(-60.0 * f64::from(minutes));
        if time > class.opened {
            desk.on_click(ui.button(say!(desk, "classroom-rewind-by", minutes = minutes)), Steering::Rewind(time));
        }
    }
    desk.on_click(ui.button(say!(desk, "classroom-rewind-to-start")), Steering::Rewind(class.opened));
}
