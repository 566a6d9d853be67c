//! The driver's view: the notice he holds, and what each signal ahead is to him.

use super::session::{Session, SessionCommand};
use crate::line::SignalKind;
use crate::rules::{Duty, Rule, Telefonema, Train, Treatment, World};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::widgets::{self, note, pill, strong};
use eframe::egui::{Align, ComboBox, Label, Layout, RichText, Role, ScrollArea, Sense, Ui, vec2};

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    let train = session.briefing.viewed.and_then(|id| world.train(id));
    ui.horizontal(|ui| {
        picker(ui, desk, session);
        if let Some(train) = train.filter(|_| session.briefing.question.is_none()) {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| gauges(ui, desk, session, train));
        }
    });
    if let Some(coming) = session.selected.filter(|&id| world.train(id).is_none()) {
        let (station, time) = (world.name(world.service(coming).from), session.run().departure_time(coming).spoken());
        let text = say!(desk, "driver-coming", train = world.number(coming), station = station, time = time);
        ui.label(note(text).color(desk.palette.accent));
    }
    if session.briefing.question.is_some() {
        ui.label(note(say!(desk, "exam-answer-first")));
        return;
    }
    let Some(train) = train else {
        ui.label(note(say!(desk, if world.trains().is_empty() { "driver-no-trains" } else { "driver-pick" })));
        ScrollArea::vertical().id_salt("trains").auto_shrink(false).show_aside(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for train in world.trains() {
                    desk.on_click(ui.button(destination(world, train)), SessionCommand::Select(Some(train.id)));
                }
            });
        });
        return;
    };
    ScrollArea::vertical().auto_shrink(false).show_aside(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        match notice_held(session, train) {
            Some(telefonema) => widgets::telefonema(ui, desk, world, &telefonema, None),
            None if world.booked(train.id).works.is_some() => _ = ui.label(note(say!(desk, "driver-under-evb"))),
            None => _ = ui.label(note(say!(desk, "driver-no-notice"))),
        }
        if world.runs_on_sight(train.id) {
            ui.label(strong(say!(desk, "driver-on-sight"), 13.0).color(desk.palette.amber));
        }
        let alike = |a: &Duty, b: &Duty| {
            let [first, second] = [a, b].map(|duty| world.layout.signal(duty.signal));
            let look_alike = a.rule != Rule::NoNotice
                || first.kind == SignalKind::Exit
                || world.aspect(a.signal) == world.aspect(b.signal);
            a.rule == b.rule && look_alike && (first.kind, first.station) == (second.kind, second.station)
        };
        for group in crate::guide::listed(world, train, &session.briefing.duties).chunk_by(alike) {
            ui.separator();
            row(ui, desk, world, train, group);
        }
    });
}

fn destination(world: World, train: &Train) -> String {
    format!("{} → {}", world.number(train.id), world.name(world.service(train.id).to))
}

fn picker(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let world = session.run().world();
    let driver = |train| say!(desk, "party-driver", train = world.number(train));
    let title = session.briefing.viewed.map_or_else(|| say!(desk, "driver-title"), driver);
    if world.trains().is_empty() || matches!(session.run().cast().role, crate::sim::Role::Driver(_)) {
        ui.label(strong(title, 14.0));
        return;
    }
    let shown = ComboBox::from_id_salt("driver").selected_text(strong(title, 14.0)).show_ui(ui, |ui| {
        desk.on_click(
            ui.selectable_label(session.selected.is_none(), say!(desk, "driver-of-guide")),
            SessionCommand::Select(None),
        );
        for train in world.trains() {
            let text = destination(world, train);
            desk.on_click(
                ui.selectable_label(session.selected == Some(train.id), text),
                SessionCommand::Select(Some(train.id)),
            );
        }
    });
    widgets::describe(&shown.response, Role::ComboBox, || say!(desk, "driver-title"));
}

fn gauges(ui: &mut Ui, desk: &Desk, session: &Session, train: &Train) {
    let (simulation, palette) = (session.run(), desk.palette);
    ui.spacing_mut().item_spacing.x = 5.0;
    if let Some(([permitted, target], (_, speed))) =
        simulation.world().speed_code(train).zip(simulation.motion(train.id))
    {
        let text = say!(desk, "cab-code", now = speed.round(), permitted = permitted.0, target = target.0);
        pill(ui, &text, palette.raised, palette.accent).on_hover_text(say!(desk, "cab-code-help"));
        return;
    }
    if let Some((cab, (_, speed))) = simulation.cab(train.id).zip(simulation.motion(train.id)) {
        let ahead =
            cab.distance.map(|distance| format!(" · {} m", (distance.0 / 10.0).round() * 10.0)).unwrap_or_default();
        pill(
            ui,
            &(say!(desk, "cab-speed", now = speed.round(), speed = cab.limit.0) + &ahead),
            palette.raised,
            palette.accent,
        )
        .on_hover_text(say!(desk, "cab-speed-help"));
        return;
    }
    let bts = simulation.world().asfa_in_bts(train);
    let asfa = say!(desk, if bts { "asfa-bts" } else { "asfa-normal" });
    pill(ui, &asfa, palette.raised, if bts { palette.violet } else { palette.text })
        .on_hover_text(say!(desk, "asfa-help"));
    if let Some((limit, (_, speed))) = simulation.speed_limit(train.id).zip(simulation.motion(train.id)) {
        pill(ui, &say!(desk, "speed-limit", now = speed.round(), speed = limit.0), palette.raised, palette.text)
            .on_hover_text(say!(desk, "speed-limit-help"));
    }
}

/// The telefonema that gave the notice, cut to what still holds.
fn notice_held(session: &Session, train: &Train) -> Option<Telefonema> {
    let notice = session.run().world().notice_of(train)?;
    let record = session.run().record();
    let telefonema = &record.messages[record.notice_given(train.id)?].telefonema;
    Some(Telefonema { between: (notice.from, notice.to), notice: Some(notice.clone()), ..telefonema.clone() })
}

fn row(ui: &mut Ui, desk: &Desk, world: World, train: &Train, group: &[Duty]) {
    let (duty, language) = (group[0], desk.language);
    let signal = world.layout.signal(duty.signal);
    let names = match group {
        [_, _, ..] if signal.kind == SignalKind::Exit => {
            say!(desk, "driver-any-exit", station = world.name(signal.station))
        }
        _ => group.iter().map(|duty| language.signal(world, duty.signal)).collect::<Vec<_>>().join(", "),
    };
    let colour = if duty.treatment == Treatment::Obeyed { desk.palette.text } else { desk.palette.violet };
    let leave = world.leave_to_pass(train.id, duty.signal);
    let why = match duty.rule {
        _ if leave.is_some() => say!(desk, if leave == Some(true) { "driver-leave-on-sight" } else { "driver-leave" }),
        _ if signal.absent && world.lets_pass(duty.signal) => say!(desk, "driver-leave"),
        Rule::NoNotice if (group.len() == 1 || signal.kind != SignalKind::Exit) && !signal.absent => {
            language.aspect(world.aspect(duty.signal))
        }
        rule => say!(desk, format!("brief-{}", rule.id()), station = world.name(signal.station)),
    };
    let treatment = match signal.absent {
        _ if leave.is_some() => say!(desk, "driver-may-pass"),
        true if world.lets_pass(duty.signal) => say!(desk, "driver-may-pass"),
        true => say!(desk, "driver-stop-before"),
        false => say!(desk, format!("treatment-{}", duty.treatment.id())),
    };
    let cells = [
        (0.28, RichText::new(&names).size(13.0)),
        (0.18, note(if signal.absent { say!(desk, "driver-no-signal") } else { language.signal_kind(signal.kind) })),
        (0.21, strong(treatment, 13.0).color(colour)),
        (0.33, note(why)),
    ];
    let width = ui.available_width() - 28.0;
    let row = ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 8.0;
        for (share, text) in cells {
            ui.allocate_ui_with_layout(vec2(width * share, 0.0), Layout::top_down(Align::Min), |ui| {
                ui.set_width(width * share);
                ui.add(Label::new(text).wrap());
            });
        }
    });
    // Under the row's own id, which is no stop for Tab, the focus would be dropped.
    let link = ui.interact(row.response.rect, row.response.id.with("rule"), Sense::click());
    widgets::describe(&link, Role::Link, || duty.rule.citation());
    widgets::cite(
        link.on_hover_text(format!("{}\n{}", language.rule(duty.rule), duty.rule.citation())),
        desk,
        duty.rule,
    );
}
