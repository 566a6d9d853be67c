//! What the application does for the Review workspace.

use super::App;
use crate::analysis::review::Basis;
use crate::files;
use crate::text::phrase;
use crate::ui::command::Screen;
use crate::ui::dialogs::Dialog;
use crate::ui::edit::Notice;
use crate::ui::review::Reviewer;
use crate::ui::simulate::{Alert, Session};
use std::path::{Path, PathBuf};

impl App {
    pub(super) fn review(&mut self) {
        if let Some(session) = self.session.as_mut().filter(|session| Session::is_examining(session)) {
            (session.alert, self.screen) = (Some(Alert::Message(phrase!("menu-after-exam"))), Screen::Simulate);
            return;
        }
        let Some(editor) = &mut self.editor else { return };
        let (line, of_trains) = (&editor.document().line, Basis::of(editor.document().plan.services()));
        if self.reviewer.as_ref().is_none_or(|reviewer| reviewer.line != *line) {
            let basis = self.reviewer.as_ref().map_or(of_trains, |old| old.basis);
            self.reviewer = Reviewer::new(line.clone(), basis, self.reviewer.take());
        }
        let Some(reviewer) = &mut self.reviewer else {
            (editor.notice, self.screen) = (Some(Notice::Trouble(phrase!("problem-nothing-drawn"))), Screen::Edit);
            return;
        };
        // New trains in the timetable overrule what was typed; otherwise that stands.
        if self.reviewed_trains.replace(of_trains) != Some(of_trains) {
            reviewer.basis = Basis { speed: of_trains.speed, length: of_trains.length, ..reviewer.basis };
        }
        reviewer.saved = editor
            .keeper
            .saved()
            .map(|document| document.line.clone())
            .filter(|saved| saved != line && !saved.is_empty());
        reviewer.timetable = editor.document().plan.timetable().collect();
        reviewer.costing.events = editor.document().scenario().ok().map(|scenario| scenario.events);
        self.screen = Screen::Review;
    }

    pub(super) fn save_dossier(&mut self, path: PathBuf) {
        let language = self.language();
        if let Some(reviewer) = &mut self.reviewer {
            reviewer.save(language, (*self.phrasebook).clone(), path);
            self.dialog = None;
        }
    }

    pub(super) fn compare_with(&mut self, path: &Path) {
        let Some(reviewer) = &mut self.reviewer else { return };
        let name = phrase!("compare-file", name = path.file_name().unwrap_or_default().display());
        self.dialog = files::open(path)
            .map(|opened| reviewer.compare_with(name, opened.document.line))
            .err()
            .map(Dialog::BadFile);
    }
}
