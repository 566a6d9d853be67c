//! The Class menu, and the documents that it makes of a run.

use super::choosing::Purpose;
use super::classroom::ClassroomCommand;
use super::command::{Command, Desk};
use super::export::Export;
use super::simulate::{Session, SessionCommand, View};
use super::widgets::menu_item;
use crate::edit::{Document, Plan, Planned};
use crate::line::Words;
use crate::sim::{Input, Mode, Participation, set_exam};
use crate::sim::{reconstruct, set_exam_with_incident};
use crate::text::{Language, Phrase, phrase};
use eframe::egui::{Key, KeyboardShortcut, Modifiers, Ui};

pub fn menu(ui: &mut Ui, desk: &mut Desk, session: Option<&Session>) {
    let is_open = session.is_some_and(|session| !session.is_examining());
    let item = |ui: &mut Ui, desk: &mut Desk, is_enabled, key, shortcut, command: Command| {
        let shown = ui.add_enabled_ui(is_enabled, |ui| menu_item(ui, desk, key, shortcut, command));
        let why = if session.is_some() { "menu-after-exam" } else { "menu-needs-run" };
        shown.response.on_disabled_hover_text(desk.say(&phrase!(why)));
    };
    let present = KeyboardShortcut::new(Modifiers::NONE, Key::F5);
    // An exam that has yet to be begun can be given to a class, but not one that is being sat.
    let may_open = session.is_some_and(|session| !session.has_exam_to_lose());
    item(ui, desk, may_open, "classroom-open", None, ClassroomCommand::AskToOpen.into());
    item(ui, desk, true, "classroom-join", None, ClassroomCommand::AskToJoin.into());
    ui.separator();
    item(ui, desk, is_open, "debrief", None, SessionCommand::Show(View::Debrief).into());
    item(ui, desk, is_open, "presentation", Some(present), SessionCommand::Show(View::Presentation).into());
    item(ui, desk, session.is_some(), "exam-new", None, SessionCommand::AskForExam.into());
    item(ui, desk, is_open || session.is_none(), "drill", None, Command::ShowDrill);
    item(ui, desk, is_open, "lesson-make", None, Command::MakeLesson);
    item(ui, desk, is_open, "reconstruction-make", None, Command::MakeReconstruction);
    ui.separator();
    for export in Export::ALL {
        let is_enabled = is_open || (session.is_some() && export == Export::Run);
        item(ui, desk, is_enabled, export.name(), None, Command::Pick(Purpose::Export(export)));
    }
}

fn words(phrase: Phrase) -> Words {
    Words { es: Language::Es.say(&phrase), en: Language::En.say(&phrase) }
}

/// The session's scenario, with the user's orders as events and whatever he did unadvised as its staff's mistakes.
pub fn reconstruction(session: &Session) -> Option<Document> {
    let (kept, Document { line, plan }) = (reconstruct(&session.scenario, session.timeline.past())?, &session.document);
    let added = kept.scenario.trains.into_iter().skip(session.scenario.trains.len());
    let plan = Plan {
        title: plan.title.clone(),
        description: words(phrase!(if kept.ends_alike { "reconstruction-summary" } else { "reconstruction-differs" })),
        trains: plan.trains.iter().cloned().chain(added.map(|first| Planned { first, repeat: None })).collect(),
        events: kept.scenario.events,
        mistakes: kept.scenario.mistakes,
        ..Plan::default()
    };
    Some(Document { line: line.clone(), plan })
}

/// The session's line with an exam in place of its scenario.
pub fn exam(session: &Session, seed: u32, with_incident: bool) -> Option<Document> {
    let set = if with_incident { set_exam_with_incident } else { set_exam };
    let (scenario, line) = (set(&session.scenario.layout, seed)?, session.document.line.clone());
    let first = scenario.trains.iter().map(|train| train.depart).reduce(|a, b| if b < a { b } else { a })?;
    let begins = scenario.events.first().map_or(first.after(-120.0), |&(time, _)| time);
    let plan = Plan {
        title: words(phrase!("exam-name", seed = seed, line = line.name)),
        description: words(phrase!("exam-summary", seed = seed)),
        trains: scenario.trains.into_iter().map(|first| Planned { first, repeat: None }).collect(),
        events: scenario.events,
        past: vec![
            (begins, Input::Participation(Participation { mode: Mode::Exam, ..Participation::default() })),
            (begins, Input::Begin),
        ],
        ..Plan::default()
    };
    Some(Document { line, plan })
}
