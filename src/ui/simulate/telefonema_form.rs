//! In an exam, the trainee picks a telefonema's form and fills in its blanks.

use super::session::{Session, SessionCommand};
use crate::line::Track;
use crate::rules::{Action, Formula, Telefonema, World};
use crate::sim::{Blank, Filled};
use crate::sim::{Clock, Simulation};
use crate::text::{Language, say};
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::theme::italic;
use crate::ui::widgets::{card, note, primary, strong};
use eframe::egui::{RichText, ScrollArea, TextEdit, Ui};

const FORMS_OFFERED: usize = 4;
const NEWS_SHOWN: usize = 8;
const BLANK_WIDTH: f32 = 170.0;

pub struct Draft {
    pub action: Action,
    forms: Vec<Formula>,
    chosen: Option<Formula>,
    blanks: Vec<Blank>,
    time: String,
}

impl Draft {
    /// The right form comes among its neighbours in the book, at no fixed place.
    pub fn of(run: &Simulation, action: Action) -> Option<Self> {
        let right = run.world().telefonema(action)?.formula;
        let place = Formula::ALL.iter().position(|&formula| formula == right)?;
        let first =
            place.saturating_sub(run.record().deeds.len() % FORMS_OFFERED).min(Formula::ALL.len() - FORMS_OFFERED);
        let forms = Formula::ALL[first..first + FORMS_OFFERED].to_vec();
        Some(Self { action, forms, chosen: None, blanks: Vec::new(), time: String::new() })
    }
}

/// Each blank that the wording has, with its label and all that could be written in it.
fn questions(world: World, wording: &str, draft: &Draft) -> Vec<(&'static str, Vec<Blank>)> {
    let (line, has) = (world.line(), |name: &str| wording.contains(&format!("{{{name}}}")));
    let stretch = world.telefonema(draft.action).map_or(line.whole(), |telefonema| telefonema.stretch());
    let trains = world.services().iter().map(|service| Some(service.number)).chain([None]).map(Blank::Train);
    let tracks: Vec<_> = (0..line.most_tracks(stretch).max(1)).map(Track).map(Blank::Track).collect();
    let mut platforms: Vec<_> = stretch
        .stations()
        .flat_map(|at| line.station_tracks(at).map(move |station_track| line.track_number(at, station_track)))
        .collect();
    platforms.sort();
    platforms.dedup();
    let all = [
        (has("train"), "blank-train", trains.collect()),
        (has("from"), "blank-from", line.station_ids().map(Blank::From).collect()),
        (has("to"), "blank-to", line.station_ids().map(Blank::To).collect()),
        (has("track") || (has("by") && tracks.len() > 1), "field-track", tracks),
        (has("contravia"), "blank-contravia", [false, true].map(Blank::Contravia).into()),
        (has("manner"), "blank-manner", [false, true].map(Blank::OnSight).into()),
        (has("platform"), "blank-platform", platforms.into_iter().map(Blank::Platform).collect()),
    ];
    let mut asked: Vec<_> =
        all.into_iter().filter(|(is_asked, ..)| *is_asked).map(|(_, key, choices)| (key, choices)).collect();
    asked.sort_by_key(|(_, choices): &(_, Vec<_>)| {
        choices.first().and_then(|&blank| names(blank).iter().find_map(|name| wording.find(name)))
    });
    asked
}

/// What stands for the blank in a wording.
fn names(blank: Blank) -> &'static [&'static str] {
    match blank {
        Blank::Train(_) => &["{train}"],
        Blank::From(_) => &["{from}"],
        Blank::To(_) => &["{to}"],
        Blank::Track(_) => &["{track}", "{by}"],
        Blank::Time(_) => &["{time}"],
        Blank::Platform(_) => &["{platform}"],
        Blank::Contravia(_) => &["{contravia}"],
        Blank::OnSight(_) => &["{manner}"],
    }
}

/// The telefonema as it would be sent, to be read back.
fn read_back(desk: &Desk, world: World, action: Action, filled: &Filled) -> Option<String> {
    let (telefonema, time) = filled.over(world, world.telefonema(action)?, None);
    Some(
        Language::Es
            .telefonema(&desk.phrasebook, world, &Telefonema { notice: None, particulars: None, ..telefonema }, time)
            .text,
    )
}

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session, draft: &mut Draft) {
    let world = session.run().world();
    ui.label(strong(desk.language.step(world, draft.action), 15.0));
    let mut filled = None;
    ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - 240.0)
        .min_scrolled_height(ui.ctx().content_rect().height() - 240.0)
        .show_main(ui, |ui| {
            ui.label(note(say!(desk, "exam-which-form")));
            for &formula in &draft.forms {
                let form = format!(
                    "{} · {}",
                    desk.language.code(&desk.phrasebook, formula),
                    desk.phrasebook.form(Language::Es, formula)
                );
                let button = ui.radio_value(&mut draft.chosen, Some(formula), RichText::new(form).font(italic(13.5)));
                if desk.language != Language::Es {
                    button.on_hover_text(desk.phrasebook.form(desk.language, formula));
                }
            }
            ui.separator();
            ui.columns(2, |columns| {
                columns[0].set_min_height(150.0);
                filled = draft.chosen.and_then(|formula| blanks(&mut columns[0], desk, world, formula, draft));
                card(desk.palette.raised).inner_margin(8).show(&mut columns[1], |ui| {
                    ui.vertical(|ui| super::exam_panel::news(ui, desk, session, NEWS_SHOWN))
                });
            });
        });
    let text = filled.as_ref().and_then(|filled| read_back(desk, world, draft.action, filled));
    ui.label(
        RichText::new(text.map(|text| format!("«{text}»")).unwrap_or_default())
            .font(italic(14.0))
            .color(desk.palette.accent),
    );
    ui.horizontal(|ui| {
        let send = ui.add_enabled_ui(filled.is_some(), |ui| primary(ui, desk, say!(desk, "exam-send"))).inner;
        if let Some(filled) = filled {
            desk.on_click(send, SessionCommand::Send(draft.action, filled));
        }
        desk.on_click(ui.button(say!(desk, "cancel")), SessionCommand::CloseForm);
    });
}

/// Returns the telefonema once every blank is filled.
fn blanks(ui: &mut Ui, desk: &Desk, world: World, formula: Formula, draft: &mut Draft) -> Option<Filled> {
    let wording = desk.phrasebook.text(formula).map_or_else(|| Language::Es.template(formula), str::to_owned);
    let mut written = Vec::new();
    let row = |ui: &mut Ui, key: &str, field: &mut dyn FnMut(&mut Ui, &str)| {
        let name = say!(desk, key);
        crate::ui::edit::row(ui, &name, |ui| field(ui, &name));
    };
    for (key, choices) in questions(world, &wording, draft) {
        let current = draft.blanks.iter().copied().find(|blank| choices.contains(blank));
        let named: Vec<_> = choices.iter().map(|&blank| (blank, desk.language.filling(world, blank))).collect();
        row(ui, key, &mut |ui, name| {
            if let Some(picked) = (Field { name, width: Some(BLANK_WIDTH) }).pick(ui, current, &named) {
                draft.blanks.retain(|blank| !choices.contains(blank));
                draft.blanks.push(picked);
            }
        });
        written.push(current);
    }
    if wording.contains("{time}") {
        row(ui, "column-time", &mut |ui, name| {
            let field =
                ui.add(TextEdit::singleline(&mut draft.time).hint_text("hh:mm").desired_width(BLANK_WIDTH - 8.0));
            crate::ui::widgets::describe(&field, eframe::egui::Role::TextInput, || name.to_owned());
        });
        let time = Clock::typed(&draft.time);
        let is_readable = time.is_some() || draft.time.trim().is_empty();
        ui.label(note(say!(desk, "exam-time-hint")).color(if is_readable {
            desk.palette.weak
        } else {
            desk.palette.red
        }));
        written.push(is_readable.then_some(Blank::Time(time)));
    }
    Some(Filled { formula, blanks: written.into_iter().collect::<Option<_>>()? })
}
