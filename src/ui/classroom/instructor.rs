//! The instructor's side panel: each trainee's seat, and what each is doing.

use super::ClassroomCommand;
use super::room::Scene;
use crate::classroom::{Member, Steering};
use crate::sim::{Mode, Role};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::simulate::{Session, class_desk};
use crate::ui::widgets::{card, describe, note, primary, split_row, strong};
use eframe::egui::{self, Label, Margin, RichText, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, scene: &Scene, session: &Session) {
    class_desk::hazard(ui, desk, session);
    if scene.run.is_over() && scene.run.trains().next().is_some() {
        ui.label(strong(say!(desk, "classroom-all-done"), 15.0).color(desk.palette.green));
        desk.on_click(primary(ui, desk, say!(desk, "classroom-end-now")), Steering::End);
        ui.separator();
    }
    roll(ui, desk, scene);
    class_desk::prompts(ui, desk, session);
}

pub fn roll(ui: &mut Ui, desk: &mut Desk, scene: &Scene) {
    let modes = Mode::ALL.map(|mode| (mode, say!(desk, format!("mode-{}", mode.id()))));
    let (name, mut picked) = (say!(desk, "cast-mode"), None);
    split_row(
        ui,
        |ui| {
            picked =
                Field { name: &name, width: Some(104.0) }.pick(ui, scene.run.class().map(|class| class.mode), &modes)
        },
        |ui| _ = ui.heading(say!(desk, "classroom-trainees", count = scene.roll.members.len())),
    );
    desk.commands.extend(picked.map(|mode| Steering::Mode(mode).into()));
    if let Some(cause) = &scene.logbook_trouble {
        ui.colored_label(desk.palette.amber, say!(desk, "classroom-not-kept", cause = cause));
    }
    if scene.roll.members.is_empty() {
        ui.label(note(say!(desk, "classroom-nobody-yet")));
    }
    for member in &scene.roll.members {
        ui.push_id(&member.name, |ui| {
            card(desk.palette.canvas)
                .inner_margin(Margin::symmetric(10, 6))
                .show(ui, |ui| row(ui, desk, scene, member));
        });
    }
}

fn row(ui: &mut Ui, desk: &mut Desk, scene: &Scene, member: &Member) {
    let (name, seat) = (&member.name, scene.roll.seat_of(&scene.run, &member.name));
    ui.set_width(ui.available_width());
    ui.spacing_mut().item_spacing.y = 3.0;
    split_row(
        ui,
        |ui| {
            if seat.is_some() {
                let watch = ui.button(say!(desk, "classroom-watch"));
                describe(&watch, egui::Role::Button, || say!(desk, "classroom-watch-help", name = name));
                let watch = watch.on_hover_text(say!(desk, "classroom-watch-help", name = name));
                desk.on_click(watch, ClassroomCommand::Watch(Some(name.clone())));
            }
            seat_picker(ui, desk, scene, name, seat);
        },
        |ui| {
            ui.add_space(4.0);
            ui.add(Label::new(strong(name, 14.5)).truncate());
        },
    );
    if !member.is_present {
        ui.colored_label(desk.palette.red, say!(desk, "classroom-away"));
        ui.horizontal_wrapped(|ui| {
            for (is_wanted, key) in [(false, "classroom-wait"), (true, "classroom-stand-in")] {
                let choice = ui.radio(member.has_stand_in == is_wanted, say!(desk, key));
                desk.on_click(choice, Steering::StandIn { name: name.clone(), is_wanted });
            }
        });
    } else if let Some(doing) = seat.and_then(|seat| doing(desk, scene, seat)).filter(|_| !scene.is_projecting) {
        ui.label(doing.size(12.5));
    }
}

fn seat_picker(ui: &mut Ui, desk: &mut Desk, scene: &Scene, name: &str, seat: Option<Role>) {
    let (world, unseated) = (scene.run.world(), say!(desk, "classroom-no-seat"));
    let shown = seat.map_or(unseated.clone(), |seat| desk.language.part_played(world, seat));
    let choices = || {
        let seats = scene.seats(desk).into_iter().map(|(seat, _, words)| (Some(seat), words));
        seats.chain([(None, unseated)]).collect::<Vec<_>>()
    };
    let field = Field { name: &say!(desk, "classroom-seat-of", name = name), width: Some(165.0) };
    if let Some(picked) = field.pick_lazily(ui, Some(seat), &shown, choices) {
        let seat = picked.map(|seat| crate::classroom::seat_name(world.line(), seat));
        desk.send(Steering::Move { name: name.into(), seat });
    }
}

fn doing(desk: &Desk, scene: &Scene, seat: Role) -> Option<RichText> {
    let (run, class) = (&scene.run, scene.run.class()?);
    if let Some((_, call)) = class.call_to(seat) {
        let (name, code) =
            (&class.trainees[call.caller.trainee].name, desk.language.code(&desk.phrasebook, call.heard.0.formula));
        let (key, colour) = match call.correction {
            Some(_) => ("phone-has-wrong-call", desk.palette.red),
            None => ("phone-has-call", desk.palette.amber),
        };
        return Some(RichText::new(say!(desk, key, name = name, code = code)).color(colour));
    }
    if let Some((_, call)) = class.call_from(seat) {
        return Some(note(say!(desk, "phone-calling", name = class.trainees[call.listener.trainee].name)));
    }
    let step = desk.language.step(run.world(), run.steps_of(seat).next()?);
    Some(RichText::new(say!(desk, "classroom-has-step", step = step)).color(desk.palette.accent))
}
