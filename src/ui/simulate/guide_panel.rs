//! The guide: where one is, what was done, the current step and its reason, and what comes next.

use super::briefing::{Focus, subject};
use super::menus;
use super::session::{Session, SessionCommand};
use crate::guide::{self, Next, Task, Wait};
use crate::rules::{Action, Breach, Order, World};
use crate::sim::{Deed, Staffing};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::theme::regular;
use crate::ui::widgets::{self, card, citation, note, pill, primary, quiet, split_row, strong};
use eframe::egui::{
    Align2, Button, Color32, Frame, Margin, Panel, Popup, RichText, ScrollArea, Sense, Shape, Stroke, Ui, vec2,
};

/// How many done and coming steps are listed, on a short and on a tall panel.
const LISTED: [usize; 2] = [2, 4];

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let margin = Frame::new().inner_margin(Margin::symmetric(16, 10));
    Panel::bottom("staffing").frame(margin).show(ui, |ui| staffing(ui, desk, session));
    let listed = LISTED[usize::from(ui.available_height() > 720.0)];
    ScrollArea::vertical().id_salt(session.briefing.step()).auto_shrink(false).show(ui, |ui| {
        margin.show(ui, |ui| {
            trouble(ui, desk, session);
            match &session.briefing.focus {
                Some(focus) => task(ui, desk, session, focus, listed),
                None => idle(ui, desk, session),
            }
            prompts(ui, desk, session);
            other_tasks(ui, desk, session);
            forbidden(ui, desk, session);
        });
    });
}

fn staffing(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let mut automatic = session.simulation.staffing() == Staffing::Automatic;
    let response = ui.checkbox(&mut automatic, say!(desk, "let-it-play")).on_hover_text(say!(desk, "let-it-play-help"));
    desk.on_click(
        response,
        SessionCommand::SetStaffing(if automatic { Staffing::Automatic } else { Staffing::Guided }),
    );
}

/// A hazard, the user's refused action, or an order of the scenario that has just been refused.
fn trouble(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (world, record) = (session.simulation.world(), session.simulation.record());
    for &(_, hazard) in &record.hazards {
        ui.label(strong(desk.language.hazard(world, hazard), 14.0).color(desk.palette.red));
    }
    if let Some((action, breach)) = session.refused {
        refusal(ui, desk, world, action, breach, true);
    } else if let Some(last) = record.refusals.last().filter(|last| session.simulation.now() < last.time.after(300.0)) {
        refusal(ui, desk, world, Action::Order(last.order), last.breach, false);
    }
}

fn refusal(ui: &mut Ui, desk: &mut Desk, world: World, action: Action, breach: Breach, dismissible: bool) {
    card(desk.palette.red.gamma_multiply(0.1)).stroke(Stroke::new(1.0, desk.palette.red)).show(ui, |ui| {
        split_row(
            ui,
            |ui| citation(ui, desk, breach.rule),
            |ui| _ = ui.label(strong(say!(desk, "refused"), 14.0).color(desk.palette.red)),
        );
        ui.label(desk.language.step(world, action));
        ui.label(note(desk.language.breach(world, breach)));
        if dismissible {
            desk.on_click(ui.button(say!(desk, "understood")), SessionCommand::DismissRefusal);
        }
    });
    ui.add_space(4.0);
}

fn task(ui: &mut Ui, desk: &mut Desk, session: &Session, focus: &Focus, listed: usize) {
    let (world, task) = (session.simulation.world(), focus.advice.task);
    let subject = subject(world, task);
    // Until the first step is taken, say what the scenario is about.
    if session.scenario.title.is_some()
        && session
            .simulation
            .record()
            .deeds
            .iter()
            .all(|deed| deed.task.is_none_or(|task| matches!(task, Task::Run(_))))
    {
        ui.label(RichText::new(desk.language.summary(&session.scenario)).size(13.0));
        ui.separator();
    }
    ui.heading(desk.language.task(world, task, subject.and_then(|(.., regime)| regime)));
    let current = usize::from(focus.advice.step().is_some());
    let (number, total) = (focus.done.len() + 1, focus.done.len() + current + focus.coming.len());
    let mut place = subject.map(|(stretch, track, _)| match track {
        Some(_) => desk.language.extent(world, stretch, track),
        None => world.span(stretch),
    });
    if let Some(place) = place.as_mut().filter(|_| number <= total && !matches!(task, Task::Run(_))) {
        *place += &format!(" · {}", say!(desk, "step-count", number = number, total = total));
    }
    ui.label(note(place.unwrap_or_default()));
    match task {
        Task::Establish(_) => phases(ui, desk, 0),
        Task::Restore(_) => phases(ui, desk, 2),
        Task::Send { .. } if subject.is_some_and(|(.., regime)| regime.is_some()) => phases(ui, desk, 1),
        Task::Send { .. } | Task::Run(_) => {}
    }
    for deed in &focus.done[focus.done.len().saturating_sub(listed)..] {
        done(ui, desk, world, deed);
    }
    match focus.advice.next {
        Next::Step(action) => step(ui, desk, session, action),
        Next::Wait(wait) => waiting(ui, desk, session, wait),
    }
    for (index, &(action, actor, reason)) in focus.coming.iter().enumerate().take(listed) {
        ui.horizontal_top(|ui| {
            let (rect, _) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::hover());
            ui.painter().circle_stroke(rect.center(), 8.5, Stroke::new(1.0, desk.palette.weak));
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                number + current + index,
                regular(11.0),
                desk.palette.weak,
            );
            ui.add(
                eframe::egui::Label::new(RichText::new(desk.language.action(world, action, actor, reason)).size(13.0))
                    .wrap(),
            );
        });
    }
}

fn phases(ui: &mut Ui, desk: &Desk, current: usize) {
    ui.add_space(2.0);
    ui.columns(3, |columns| {
        for (index, (ui, key)) in columns.iter_mut().zip(["phase-establish", "phase-run", "phase-restore"]).enumerate()
        {
            let colour = match index.cmp(&current) {
                std::cmp::Ordering::Less => desk.palette.green,
                std::cmp::Ordering::Equal => desk.palette.accent,
                std::cmp::Ordering::Greater => desk.palette.border,
            };
            let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 4.0), Sense::hover());
            ui.painter().rect_filled(bar, 2.0, colour);
            ui.label(if index == current { strong(say!(desk, key), 12.5) } else { note(say!(desk, key)) });
        }
    });
    ui.add_space(2.0);
}

fn done(ui: &mut Ui, desk: &Desk, world: World, deed: &Deed) {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::hover());
        ui.painter().circle_filled(rect.center(), 9.0, desk.palette.green.gamma_multiply(0.2));
        let tick = [vec2(-4.0, 0.0), vec2(-1.0, 3.5), vec2(4.5, -3.5)].map(|offset| rect.center() + offset);
        ui.painter().add(Shape::line(tick.into(), Stroke::new(1.8, desk.palette.green)));
        let text = RichText::new(desk.language.deed(world, deed)).size(13.0).weak();
        split_row(ui, |ui| _ = ui.label(note(deed.time.spoken())), |ui| _ = ui.label(text));
    });
}

fn step(ui: &mut Ui, desk: &mut Desk, session: &Session, action: Action) {
    let (simulation, palette) = (&session.simulation, desk.palette);
    let world = simulation.world();
    let (reason, telefonema) = (guide::reason(world, action), world.telefonema(action));
    card(palette.raised).stroke(Stroke::new(1.5, palette.accent)).show(ui, |ui| {
        let actor = world.actor(action).map(|actor| desk.language.role(world, actor)).unwrap_or_default();
        ui.horizontal_wrapped(|ui| {
            pill(ui, &actor, palette.button, Color32::WHITE);
            reason.into_iter().for_each(|rule| citation(ui, desk, rule));
        });
        ui.label(strong(desk.language.step(world, action), 15.5));
        if let Some(telefonema) = &telefonema {
            card(palette.canvas).inner_margin(Margin::same(9)).show(ui, |ui| {
                ui.set_width(ui.available_width());
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.label(note(format!(
                    "{} · {}",
                    desk.language.code(telefonema.formula),
                    desk.language.addressees(world, telefonema)
                )));
                widgets::telefonema(ui, desk, world, telefonema, simulation.quoted_time(telefonema));
            });
        }
        ui.label(RichText::new(reason.map(|rule| desk.language.rule(rule)).unwrap_or_default()).size(13.0).weak());
        ui.set_width(ui.available_width());
        if simulation.staffing() == Staffing::Automatic {
            ui.label(note(say!(desk, "staff-at-work")));
            return;
        }
        ui.horizontal(|ui| {
            let label = say!(desk, if telefonema.is_some() { "send-step" } else { "do-step" });
            desk.on_click(primary(ui, desk, label), SessionCommand::Act(action));
            Popup::menu(&quiet(ui, say!(desk, "something-else")))
                .show(|ui| menus::alternatives(ui, desk, session, action));
        });
    });
}

fn waiting(ui: &mut Ui, desk: &mut Desk, session: &Session, wait: Wait) {
    card(desk.palette.raised).show(ui, |ui| {
        let rule = if let Wait::Rule(breach) = wait { Some(breach.rule) } else { None };
        split_row(
            ui,
            |ui| rule.into_iter().for_each(|rule| citation(ui, desk, rule)),
            |ui| _ = ui.label(strong(say!(desk, "waiting"), 15.5)),
        );
        ui.label(desk.language.wait(session.simulation.world(), wait));
        onward(ui, desk, session);
    });
}

/// The way on when no step is in front: another task's step, a skip, or word that nothing is left.
fn onward(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let guided = session.simulation.staffing() == Staffing::Guided;
    if let Some(other) = session.briefing.tasks.iter().find(|advice| guided && advice.step().is_some()) {
        desk.on_click(primary(ui, desk, say!(desk, "go-to-step")), SessionCommand::Focus(other.task));
    } else if session.simulation.has_future() && !session.expects_steps() {
        let label = say!(desk, if session.is_running() { "pause-key" } else { "play-key" });
        desk.on_click(ui.button(label), SessionCommand::TogglePlay);
    } else if session.simulation.has_future() {
        desk.on_click(primary(ui, desk, say!(desk, "skip-ahead")), SessionCommand::SkipToStep);
    } else {
        ui.label(note(say!(desk, "nothing-ahead")));
    }
}

fn idle(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (simulation, language) = (&session.simulation, desk.language);
    let world = simulation.world();
    ui.heading(session.title(language));
    ui.label(note(language.summary(&session.scenario)));
    let in_force = world.procedures().any(|procedure| procedure.is_in_force());
    let last_change = simulation.record().regimes.last();
    if last_change.is_some() {
        phases(ui, desk, if in_force { 1 } else { 3 });
    }
    card(desk.palette.raised).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let state = match last_change {
            _ if in_force => "idle-in-force",
            _ if !session.briefing.prompts.is_empty() => "idle-troubled",
            Some(_) => "idle-restored",
            None => "idle-nominal",
        };
        ui.label(strong(say!(desk, state), 15.5));
        ui.label(RichText::new(say!(desk, format!("{state}-hint"))).size(13.0));
        let order = simulation.next_order().map(|(time, order)| (time, language.order(world, order)));
        let train = simulation
            .trains_by_departure()
            .into_iter()
            .find(|&train| simulation.departure_time(train) > simulation.now())
            .map(|train| {
                let text = say!(
                    desk,
                    "train-leaves",
                    train = world.number(train),
                    station = world.name(world.service(train).from)
                );
                (simulation.departure_time(train), text)
            });
        if let Some((time, text)) = order.into_iter().chain(train).min_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
            ui.label(note(say!(desk, "next-planned", time = time.spoken(), what = text)));
        }
        onward(ui, desk, session);
    });
}

fn section(ui: &mut Ui, desk: &Desk, key: &str) {
    ui.add_space(2.0);
    ui.separator();
    ui.label(strong(say!(desk, key), 14.0));
}

fn prompts(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.simulation.world();
    if !session.briefing.prompts.is_empty() {
        section(ui, desk, "prompts");
    }
    for &order in &session.briefing.prompts {
        let extent =
            order.extent().map(|(stretch, track)| desk.language.extent(world, stretch, track)).unwrap_or_default();
        let text = format!("{}: {extent}", desk.language.command(order));
        let called_for = matches!(order, Order::Establish { .. } | Order::Restore { .. });
        let button = if called_for {
            Button::new(strong(text, 13.0).color(Color32::WHITE)).fill(desk.palette.button)
        } else {
            Button::new(RichText::new(text).size(13.0))
        };
        desk.on_click(ui.add(button.wrap()), SessionCommand::Act(Action::Order(order)));
    }
}

fn other_tasks(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.simulation.world();
    if session.briefing.tasks.len() > 1 {
        section(ui, desk, "other-tasks");
    }
    for advice in session.briefing.tasks.iter().filter(|advice| Some(advice.task) != session.briefing.task()) {
        let subject = subject(world, advice.task);
        let title = desk.language.task(world, advice.task, subject.and_then(|(.., regime)| regime));
        let place = subject.map(|(stretch, ..)| world.span(stretch)).unwrap_or_default();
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
