//! Below the guide's step: the orders on offer, the other tasks, and what is not allowed now.

use super::briefing::subject;
use super::session::{Session, SessionCommand};
use crate::rules::Action;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{citation, note, split_row, strong};
use eframe::egui::{Button, RichText, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    prompts(ui, desk, session);
    other_tasks(ui, desk, session);
    forbidden(ui, desk, session);
}

fn section(ui: &mut Ui, desk: &Desk, key: &str) {
    ui.add_space(2.0);
    ui.separator();
    ui.label(strong(say!(desk, key), 14.0));
}

fn prompts(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let briefing = &session.briefing;
    for (index, &order) in briefing.prompts.iter().filter(|&&order| Some(order) != briefing.called_for).enumerate() {
        if index == 0 {
            section(ui, desk, "prompts");
        }
        let extent = desk.language.order_extent(session.simulation.world(), order);
        let text = RichText::new(format!("{}: {extent}", desk.language.command(order))).size(13.0);
        desk.on_click(ui.add(Button::new(text).wrap()), SessionCommand::Act(Action::Order(order)));
    }
}

fn other_tasks(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (world, briefing) = (session.simulation.world(), &session.briefing);
    let in_front = briefing.task().filter(|_| briefing.called_for.is_none());
    for (index, advice) in briefing.tasks.iter().filter(|advice| Some(advice.task) != in_front).enumerate() {
        if index == 0 {
            section(ui, desk, "other-tasks");
        }
        let subject = subject(world, advice.task);
        let title = desk.language.task(world, advice.task, subject.and_then(|subject| subject.regime));
        let place = subject.map(|subject| desk.language.way(world, subject.ends, None)).unwrap_or_default();
        let state = say!(desk, if advice.step().is_some() { "task-ready" } else { "task-waits" });
        let button = Button::new(RichText::new(format!("{title} · {place} · {state}")).size(13.0)).wrap();
        desk.on_click(ui.add(button), SessionCommand::Focus(advice.task));
    }
}

fn forbidden(ui: &mut Ui, desk: &Desk, session: &Session) {
    let world = session.simulation.world();
    let Some(focus) = session.briefing.focus.as_ref().filter(|focus| !focus.forbidden.is_empty()) else { return };
    section(ui, desk, "not-allowed");
    for &(action, breach) in focus.forbidden.iter().take(2) {
        let text = RichText::new(desk.language.step(world, action)).size(13.0);
        split_row(ui, |ui| citation(ui, desk, breach.rule), |ui| _ = ui.label(text));
        ui.label(note(desk.language.breach(world, breach)));
    }
}
