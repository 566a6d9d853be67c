//! Below the guide's step: the options in a lesser fault, the orders on offer, the other tasks, and what is not allowed now.

use super::briefing::subject;
use super::session::{Session, SessionCommand};
use crate::rules::{Action, Course, CourseKind, Dilemma, Order};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{citation, note, split_row, strong, verdict};
use eframe::egui::{Button, Label, RichText, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    orders(ui, desk, session);
    other_tasks(ui, desk, session);
    forbidden(ui, desk, session);
}

pub fn orders(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    session.briefing.dilemmas.iter().for_each(|each| dilemma(ui, desk, session, each));
    waiting_orders(ui, desk, session);
    orders_called_for(ui, desk, session);
}

fn section(ui: &mut Ui, desk: &Desk, key: &str) {
    ui.add_space(2.0);
    ui.separator();
    ui.label(strong(say!(desk, key), 14.0));
}

fn order_button(ui: &mut Ui, desk: &mut Desk, session: &Session, order: Order) {
    let extent = desk.language.order_extent(session.run().world(), order);
    let text = RichText::new(format!("{}: {extent}", desk.language.command(order))).size(13.0);
    desk.on_click(ui.add(Button::new(text).wrap()), SessionCommand::Act(Action::Order(order)));
}

fn dilemma(ui: &mut Ui, desk: &mut Desk, session: &Session, Dilemma { fault, courses }: &Dilemma) {
    ui.separator();
    ui.label(strong(desk.language.order(session.run().world(), *fault), 14.0).color(desk.palette.amber));
    for &Course { kind, is_lawful, .. } in courses {
        ui.horizontal_top(|ui| {
            // A tick would read as a step that has been taken.
            if is_lawful {
                _ = ui.label(note("•"))
            } else {
                verdict(ui, desk, false)
            }
            let key = match kind {
                CourseKind::Order(order) => return order_button(ui, desk, session, order),
                CourseKind::Rebase => "course-rebase",
                CourseKind::DriverPasses => "course-driver-passes",
                CourseKind::UnderBsl => "course-under-bsl",
                CourseKind::Unblock => "course-unblock",
                CourseKind::Wait => "course-wait",
            };
            let text =
                if is_lawful { say!(desk, key) } else { say!(desk, "option-unlawful", course = say!(desk, key)) };
            ui.add(Label::new(RichText::new(text).size(13.0)).wrap());
        });
    }
    for same in courses.chunk_by(|a, b| a.rule == b.rule) {
        ui.label(note(desk.language.rule(same[0].rule)));
        citation(ui, desk, same[0].rule);
    }
    if let Some(remedy) = fault.remedy() {
        desk.on_click(
            ui.button(RichText::new(desk.language.command(remedy)).size(13.0)),
            SessionCommand::Act(Action::Order(remedy)),
        );
    }
}

fn waiting_orders(ui: &mut Ui, desk: &Desk, session: &Session) {
    let world = session.run().world();
    for (index, (order, breach)) in session.run().waiting_orders().enumerate() {
        if index == 0 {
            section(ui, desk, "orders-waiting");
        }
        let text = format!("{}: {}", desk.language.command(order), desk.language.order_extent(world, order));
        split_row(ui, |ui| citation(ui, desk, breach.rule), |ui| _ = ui.label(RichText::new(text).size(13.0)));
        ui.label(note(desk.language.breach(world, breach)));
    }
}

fn orders_called_for(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let briefing = &session.briefing;
    let courses = || briefing.dilemmas.iter().flat_map(|dilemma| &dilemma.courses);
    let is_shown =
        |order| Some(order) == briefing.called_for || courses().any(|course| course.kind == CourseKind::Order(order));
    for (index, &order) in briefing.orders_called_for.iter().filter(|&&order| !is_shown(order)).enumerate() {
        if index == 0 {
            section(ui, desk, "prompts");
        }
        order_button(ui, desk, session, order);
    }
}

fn other_tasks(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (world, briefing) = (session.run().world(), &session.briefing);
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

fn forbidden(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    let Some(focus) = session.briefing.focus.as_ref().filter(|focus| !focus.forbidden.is_empty()) else { return };
    section(ui, desk, "not-allowed");
    let is_free = session.mode == crate::sim::Mode::Free;
    for &(action, breach) in focus.forbidden.iter().take(2) {
        let text = RichText::new(desk.language.step(world, action)).size(13.0);
        split_row(ui, |ui| citation(ui, desk, breach.rule), |ui| _ = ui.label(text));
        ui.label(note(desk.language.breach(world, breach)));
        if is_free && session.obstacle(action).is_none() {
            desk.on_click(ui.button(RichText::new(say!(desk, "do-it-anyway")).size(13.0)), SessionCommand::Act(action));
        }
    }
}
