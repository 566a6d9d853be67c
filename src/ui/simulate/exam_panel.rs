//! In the guide's place during an exam: what the trainee knows, and everything that he could do.

use super::session::{Session, SessionCommand};
use crate::rules::{Action, Party};
use crate::sim::Sheet;
use crate::sim::{Clock, Role};
use crate::text::{Happening, chronicle, say};
use crate::ui::command::Desk;
use crate::ui::widgets::{self, card, citation, note, primary, strong, verdict};
use eframe::egui::{Button, Id, Label, RichText, Ui};

const LATEST_NEWS: usize = 4;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (run, world) = (session.run(), session.run().world());
    ui.heading(say!(desk, "exam-title", role = desk.language.part_played(world, run.participation().role)));
    if let Some(sheet) = &session.briefing.question {
        return question(ui, desk, session, sheet);
    }
    let Some(exam) = &run.record().exam else { return };
    let is_driver = matches!(run.participation().role, Role::Driver(_));
    if !exam.has_work() {
        ui.label(strong(session.title(desk.language), 13.0));
        ui.label(note(say!(desk, if is_driver { "exam-how-as-driver" } else { "exam-how" })));
    }
    match exam.sheets.last().filter(|_| session.playback.reading) {
        Some(sheet) => answers(ui, desk, session, sheet),
        None => _ = card(desk.palette.raised).inner_margin(8).show(ui, |ui| news(ui, desk, session, LATEST_NEWS)),
    }
    if let Some(reminder) = super::controls::reminder(desk, session) {
        ui.label(reminder);
    } else if session.outlook.is_some() {
        // The instructor runs the clock, and ends the exam.
    } else if session.has_future() || run.users_steps().next().is_some() {
        desk.on_click(ui.add(Button::new(say!(desk, "exam-wait")).fill(desk.palette.border)), session.main_command());
    } else {
        ui.label(say!(desk, "exam-over"));
        desk.on_click(primary(ui, desk, say!(desk, "exam-see-marks")), SessionCommand::HandIn);
    }
    for actions in session.briefing.options.chunk_by(|&a, &b| world.actor(a) == world.actor(b)) {
        ui.separator();
        ui.label(strong(
            world.actor(actions[0]).map(|actor| desk.language.role(world, actor)).unwrap_or_default(),
            14.0,
        ));
        // In the alphabet's order, which gives nothing away.
        let mut named: Vec<_> = actions.iter().map(|&action| (desk.language.step(world, action), action)).collect();
        named.sort_by(|a, b| a.0.cmp(&b.0));
        named.dedup_by(|a, b| a.0 == b.0);
        for (name, action) in named {
            desk.on_click(ui.add(Button::new(RichText::new(name).size(13.0)).wrap()), SessionCommand::Act(action));
        }
    }
}

/// The latest orders, telefonemas and movements that the trainee knows of, and the trains that are due.
pub fn news(ui: &mut Ui, desk: &Desk, session: &Session, most: usize) {
    let (run, world, language) = (session.run(), session.run().world(), desk.language);
    let (record, station_view) =
        (run.record(), session.briefing.station_view.as_ref().map(|&(station_view, _)| station_view));
    let is_news = |happening| match happening {
        Happening::Deed(deed) => !matches!(deed.action, Action::Move(..)),
        happening => matches!(happening, Happening::Movement { .. }),
    };
    let known = chronicle(record)
        .into_iter()
        .filter(|&(_, happening)| is_news(happening) && super::events::is_known(session, happening));
    let heard = station_view.into_iter().flat_map(|station_view| {
        let received = record
            .book(Party::Station(station_view.post))
            .filter(move |(_, message)| message.telefonema.from != Party::Station(station_view.post));
        received.map(|(_, message)| {
            let text =
                crate::text::Language::Es.telefonema(&desk.phrasebook, world, &message.telefonema, message.quoted).text;
            (message.time, format!("{}: «{text}»", language.party(world, message.telefonema.from)))
        })
    });
    let mut rows: Vec<(Clock, String)> =
        known.map(|(time, happening)| (time, language.happening(world, happening))).chain(heard).collect();
    rows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    ui.set_width(ui.available_width());
    ui.spacing_mut().item_spacing.y = 2.0;
    for (time, text) in &rows[rows.len().saturating_sub(most)..] {
        ui.add(Label::new(RichText::new(format!("{} · {text}", time.spoken())).size(12.5)).wrap());
    }
    for train in session.known_world().trains().iter().filter(|train| train.stands_in(world.service(train.id).from)) {
        let (service, time) = (world.service(train.id), run.departure_time(train.id).spoken());
        let text = say!(
            desk,
            "exam-due",
            train = service.name(),
            from = world.name(service.from),
            to = world.name(service.to),
            time = time
        );
        ui.label(note(text).color(desk.palette.accent));
    }
}

fn signal_name(desk: &Desk, session: &Session, signal: crate::line::SignalId) -> String {
    let world = session.run().world();
    format!("{} ({})", desk.language.signal(world, signal), desk.language.signal_kind(world.layout.signal(signal).kind))
}

fn question(ui: &mut Ui, desk: &mut Desk, session: &Session, sheet: &Sheet) {
    let id = Id::unique(("marked signals", sheet.message));
    let mut marked: Vec<u16> = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    widgets::telefonema(
        ui,
        desk,
        session.run().world(),
        &session.run().record().messages[sheet.message].telefonema,
        None,
    );
    ui.label(strong(say!(desk, "exam-which-signals"), 14.0));
    for (number, (duty, _)) in (1..).zip(&sheet.signals) {
        let mut is_marked = marked.contains(&number);
        if ui.checkbox(&mut is_marked, signal_name(desk, session, duty.signal)).changed() {
            marked.retain(|&other| other != number);
            marked.extend(is_marked.then_some(number));
        }
    }
    if primary(ui, desk, say!(desk, "exam-answer")).clicked() {
        desk.send(SessionCommand::Mark(std::mem::take(&mut marked)));
    }
    ui.data_mut(|data| data.insert_temp(id, marked));
}

fn answers(ui: &mut Ui, desk: &Desk, session: &Session, sheet: &Sheet) {
    for &(duty, is_marked) in &sheet.signals {
        ui.horizontal_wrapped(|ui| {
            let is_right = duty.treatment.agrees_with(is_marked);
            verdict(ui, desk, is_right);
            let treatment = say!(desk, format!("treatment-{}", duty.treatment.id()));
            ui.label(RichText::new(format!("{}: {treatment}", signal_name(desk, session, duty.signal))).size(13.0));
            if !is_right {
                citation(ui, desk, duty.rule);
            }
        });
    }
}
