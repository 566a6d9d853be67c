//! The guide: where one is, what was done, the current step and its reason, and what comes next.

use super::briefing::{Focus, own_check_of, subject};
use super::session::{Session, SessionCommand};
use super::{exam_panel, guide_lists, hazard_panel, lesson, menus, role_bar, trace_panel};
use crate::guide::{self, Next, Task};
use crate::rules::{Action, Cause, Order, Rule, World};
use crate::sim::Deed;
use crate::text::say;
use crate::ui::command::{Command, Desk, Screen};
use crate::ui::keyboard::ScrollByKey;
use crate::ui::theme::regular;
use crate::ui::widgets::{self, card, citation, note, pill, primary, quiet, split_row, strong};
use eframe::egui::style::ScrollAnimation;
use eframe::egui::{
    Align2, Button, Color32, Frame, Id, Margin, Panel, Popup, Response, RichText, ScrollArea, Sense, Stroke, Ui, vec2,
};

/// How many done and coming steps are listed, on a short and on a tall panel.
const LISTED: [usize; 3] = [1, 2, 4];

/// With a telefonema and its button. A long remark scrolls rather than take it.
const ROOM_FOR_A_STEP: f32 = 510.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let margin = Frame::new().inner_margin(Margin::symmetric(16, 10));
    Panel::bottom("cast").frame(margin.inner_margin(Margin::symmetric(16, 6))).show(ui, |ui| {
        if session.run().is_frozen() {
            trace_panel::take_over(ui, desk, session)
        } else {
            role_bar::show(ui, desk, session)
        }
    });
    if let Some(saying) = lesson::saying(desk.language, session) {
        let most = (ui.available_height() - ROOM_FOR_A_STEP).clamp(50.0, 220.0);
        let remark = Panel::bottom("remark").frame(margin.inner_margin(Margin::symmetric(12, 6))).resizable(false);
        remark.show_separator_line(false).show(ui, |ui| lesson::remark(ui, desk, &saying, most));
    }
    let listed = LISTED[[540.0, 720.0].into_iter().filter(|&height| ui.available_height() > height).count()];
    ScrollArea::vertical()
        .id_salt((session.briefing.step(), &session.briefing.options, session.run().is_halted()))
        .auto_shrink(false)
        .show_aside(ui, |ui| {
            margin.show(ui, |ui| {
                if !session.is_examining() {
                    lesson::versions(ui, desk, session);
                }
                if let Some(mishap) = session.run().record().final_hazard() {
                    return hazard_panel::show(ui, desk, session, mishap);
                }
                if session.run().is_frozen() {
                    return trace_panel::show(ui, desk, session);
                }
                if session.is_examining() {
                    return exam_panel::show(ui, desk, session);
                }
                match (session.briefing.called_for, &session.briefing.focus) {
                    (Some(order), _) => called_for(ui, desk, session, order),
                    (None, Some(focus)) => {
                        task(ui, desk, session, focus, listed);
                        introduction(ui, desk, session);
                    }
                    (None, None) => idle(ui, desk, session),
                }
                guide_lists::show(ui, desk, session);
            });
        });
}

fn called_for(ui: &mut Ui, desk: &mut Desk, session: &Session, order: Order) {
    let key = match order {
        Order::Establish { regime, .. } => regime.pick("called-for-bt", "called-for-btv"),
        Order::Incident(_) => "called-for-rescue",
        _ => "called-for-restore",
    };
    ui.heading(say!(desk, key));
    card(desk.palette.raised).stroke(Stroke::new(1.5, desk.palette.accent)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(strong(desk.language.order_extent(session.run().world(), order), 15.5));
        ui.label(RichText::new(say!(desk, format!("{key}-hint"))).size(13.0));
        let label = say!(desk, "with-enter", label = desk.language.command(order));
        desk.on_click(primary(ui, desk, label), session.main_command());
    });
}

pub(super) fn task(ui: &mut Ui, desk: &mut Desk, session: &Session, focus: &Focus, listed: usize) {
    let (world, task) = (session.run().world(), focus.advice.task);
    let subject = subject(world, task);
    ui.heading(desk.language.task(world, task, subject.and_then(|subject| subject.regime)));
    let current = usize::from(focus.advice.step().is_some());
    let (number, total) = (focus.steps_done + 1, focus.steps_done + current + focus.coming.len());
    let mut place = subject.map(|subject| desk.language.way(world, subject.ends, subject.track));
    if let Some(place) = place.as_mut().filter(|_| number <= total && !matches!(task, Task::Run(_))) {
        *place += &format!(" · {}", say!(desk, "step-count", number = number, total = total));
    }
    ui.label(note(place.unwrap_or_default()));
    match task {
        Task::Establish(_) => phases(ui, desk, 0),
        Task::Restore(_) => phases(ui, desk, 2),
        _ if subject.is_some_and(|subject| subject.regime.is_some() && !subject.is_nominal) => phases(ui, desk, 1),
        _ => {}
    }
    let consignas =
        subject.filter(|subject| subject.regime.is_some()).map(|subject| desk.language.consignas(world, subject.ends));
    for text in consignas.into_iter().flatten() {
        split_row(
            ui,
            |ui| citation(ui, desk, Rule::Consigna),
            |ui| _ = ui.label(RichText::new(text).size(13.0).color(desk.palette.amber)),
        );
    }
    for deed in &focus.done[focus.done.len().saturating_sub(listed)..] {
        done(ui, desk, world, deed);
    }
    match focus.advice.next {
        Next::Step(action)
            if (session.briefing.station_view.is_some() || session.seat().is_some())
                && !session.run().participation().plays(world, action) =>
        {
            let actor = world.actor(action).map(|actor| desk.language.role(world, actor)).unwrap_or_default();
            waiting(ui, desk, session, say!(desk, "wait-for-other", role = actor), None)
        }
        Next::Step(action) => step(ui, desk, session, action),
        Next::Wait(wait) => {
            waiting(ui, desk, session, desk.language.wait(world, wait), wait.citation().map(|(rule, _)| rule))
        }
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
        widgets::verdict(ui, desk, true);
        let text = RichText::new(desk.language.deed(world, deed)).size(13.0).weak();
        split_row(ui, |ui| _ = ui.label(note(deed.time.spoken())), |ui| _ = ui.label(text));
    });
}

fn step(ui: &mut Ui, desk: &mut Desk, session: &Session, action: Action) {
    let (simulation, palette) = (session.run(), desk.palette);
    let world = simulation.world();
    let (reason, telefonema) = (world.reason(action), world.telefonema(action));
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
                    desk.language.code(&desk.phrasebook, telefonema.formula),
                    desk.language.addressees(world, telefonema)
                )));
                widgets::telefonema(ui, desk, world, telefonema, simulation.quoted_time(telefonema));
            });
        }
        ui.label(RichText::new(reason.map(|rule| desk.language.rule(rule)).unwrap_or_default()).size(13.0).weak());
        ui.set_width(ui.available_width());
        if session.own_step().is_none() {
            ui.label(note(say!(desk, "staff-at-work")));
            return onward(ui, desk, session);
        }
        ui.horizontal_wrapped(|ui| {
            let label = say!(desk, if telefonema.is_some() { "send-step" } else { "do-step" });
            let button = primary(ui, desk, label);
            bring_into_view(ui, &button, action);
            desk.on_click(button, SessionCommand::Act(action));
            Popup::menu(&quiet(ui, say!(desk, "something-else")))
                .show(|ui| menus::alternatives(ui, desk, session, action));
        });
    });
}

fn waiting(ui: &mut Ui, desk: &mut Desk, session: &Session, cause: String, rule: Option<Rule>) {
    card(desk.palette.raised).show(ui, |ui| {
        split_row(
            ui,
            |ui| rule.into_iter().for_each(|rule| citation(ui, desk, rule)),
            |ui| _ = ui.label(strong(say!(desk, "waiting"), 15.5)),
        );
        let world = session.run().world();
        ui.label(super::controls::reminder(desk, session).unwrap_or(cause.into()));
        let own_check = session.briefing.viewed.and_then(|train| own_check_of(session.run(), train));
        if let Some((action, rule)) = own_check.and_then(|action| Some((action, world.reason(action)?))) {
            ui.separator();
            ui.label(strong(desk.language.step(world, action), 14.0));
            ui.label(RichText::new(desk.language.rule(rule)).size(13.0).weak());
            citation(ui, desk, rule);
        }
        onward(ui, desk, session);
    });
}

/// Once for each step and size of panel, so that the user can still scroll away.
fn bring_into_view(ui: &Ui, button: &Response, step: Action) {
    let (id, now) = (Id::unique("step in view"), (step, ui.clip_rect().height() as u32));
    if ui.data(|data| data.get_temp(id)) != Some(now) {
        ui.data_mut(|data| data.insert_temp(id, now));
        ui.scroll_to_rect_animation(button.rect.expand(18.0), None, ScrollAnimation::none());
    }
}

/// The way on when no step is in front: another task's step, a skip, or word that nothing is left.
fn onward(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let is_own = |advice: &&guide::Advice| session.run().users_steps().any(|step| advice.step() == Some(step));
    if let Some(other) = session.briefing.tasks.iter().find(is_own) {
        desk.on_click(primary(ui, desk, say!(desk, "go-to-step")), SessionCommand::Focus(other.task));
    } else if session.outlook.is_some() {
        // The clock is the instructor's.
    } else if session.is_reading() {
        desk.on_click(primary(ui, desk, say!(desk, "continue")), SessionCommand::TogglePlay);
    } else if session.run().needs_its_driver() || (session.has_future() && !session.expects_steps()) {
        let label = say!(desk, if session.is_running() { "pause-key" } else { "play-key" });
        desk.on_click(ui.add(Button::new(label).fill(desk.palette.border)), SessionCommand::TogglePlay);
    } else if session.has_future() {
        desk.on_click(primary(ui, desk, say!(desk, "skip-ahead")), SessionCommand::SkipToStep);
    } else {
        ui.label(note(say!(desk, "nothing-ahead")));
        if !session.document.plan.title.es.is_empty() {
            desk.on_click(
                ui.add(Button::new(say!(desk, "menu-gallery")).fill(desk.palette.border)),
                Command::Show(Screen::Gallery),
            );
        }
    }
}

/// What the scenario is about, until the first step is taken. It comes after that step, whose button must stay in view.
fn introduction(ui: &mut Ui, desk: &Desk, session: &Session) {
    let mut tasks = session.run().record().notable.iter().filter_map(|deed| deed.task);
    if !session.document.plan.title.es.is_empty() && tasks.all(|task| matches!(task, Task::Run(_))) {
        ui.separator();
        ui.label(RichText::new(desk.language.summary(&session.document)).size(13.0));
    }
}

fn idle(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (simulation, language) = (session.run(), desk.language);
    let world = session.known_world();
    ui.heading(session.title(language));
    ui.label(note(language.summary(&session.document)));
    let in_force = world.procedures().any(|procedure| procedure.is_in_force() && !procedure.nominal);
    let last_change = simulation
        .record()
        .regimes
        .iter()
        .rfind(|change| super::events::is_known(session, crate::text::Happening::Regime(change)));
    if last_change.is_some() {
        phases(ui, desk, if in_force { 1 } else { 3 });
    }
    card(desk.palette.raised).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let stoppages = if session.briefing.station_view.is_none() { &world.troubles().stoppages[..] } else { &[] };
        let state = match last_change {
            _ if stoppages.iter().any(|stoppage| stoppage.cause == Cause::Lingering) => "idle-lingering",
            _ if in_force => "idle-in-force",
            _ if !session.briefing.dilemmas.is_empty() => "idle-lesser-fault",
            _ if !session.briefing.orders_called_for.is_empty() => "idle-troubled",
            _ if !stoppages.is_empty() || world.has_dangers() || world.has_blockages() => "idle-incident",
            None if simulation.is_over() && !simulation.record().journeys.is_empty() => "idle-over",
            Some(_) => "idle-restored",
            None => "idle-nominal",
        };
        ui.label(strong(say!(desk, state), 15.5));
        if !session.document.plan.is_lesson() {
            ui.label(RichText::new(say!(desk, format!("{state}-hint"))).size(13.0));
        }
        let order = simulation
            .next_order()
            .filter(|_| session.briefing.station_view.is_none())
            .map(|(time, order)| (time, language.order(world, order)));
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
        } else if in_force && !session.document.plan.is_lesson() {
            desk.on_click(primary(ui, desk, say!(desk, "add-train")), SessionCommand::AskForTrain(None));
        }
        onward(ui, desk, session);
    });
}
