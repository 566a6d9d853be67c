//! Opening, saving, recovering and leaving the work in hand, so that none of it is lost.

use super::App;
use crate::files::{self, Home, NotSaved, recovery};
use crate::text::phrase;
use crate::ui::choosing::Purpose;
use crate::ui::classroom::Room;
use crate::ui::command::{Screen, Start, Work};
use crate::ui::dialogs::Dialog;
use crate::ui::edit::{self, Editor};
use crate::ui::keeper::Keeper;
use crate::ui::simulate::{Alert, Session};
use std::path::PathBuf;

/// What is waiting for the user to say whether to save.
pub(super) enum Pending {
    Begin(Box<Work>),
    Class(Box<Room>),
    Quit,
}

impl App {
    /// A file that cannot be used leaves the present work as it is.
    pub fn open(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        if self.import_file(&path) {
            return;
        }
        match files::open(&path) {
            Ok(opened) => {
                self.remember(path);
                let work = Work {
                    document: opened.document,
                    home: Some(opened.home),
                    is_unsaved: false,
                    start: Start::Simulate,
                };
                self.take_up(work);
            }
            Err(error) => {
                log::warn!("not opened: {error}");
                self.dialog = Some(Dialog::BadFile(error))
            }
        }
    }

    pub fn offer_recovery(&mut self) {
        if self.dialog.is_none() && self.room.is_none() && !self.offer_class_recovery() {
            let orphan = self.store.recovery_folder().and_then(|folder| recovery::find_orphan(&folder));
            self.dialog = orphan.map(|orphan| Dialog::Recovery(Box::new(orphan)));
        }
    }

    pub(super) fn answer_recovery(&mut self, accept: bool) {
        let Some(Dialog::Recovery(mut orphan)) = self.dialog.take() else { return };
        if accept {
            let home = orphan.origin.map(|path| {
                files::open(&path).map_or(Home::chosen(path, None), |opened| opened.home).known_at(orphan.written)
            });
            let start = if orphan.document.plan.is_saved_run() { Start::Simulate } else { Start::Edit };
            self.begin(Work { document: orphan.document, home, is_unsaved: true, start });
        }
        // The old copy goes only once the work has a new one.
        if !accept || self.editor.as_mut().is_some_and(Editor::protect) {
            orphan.copy.discard();
        }
        if !accept {
            self.offer_recovery();
        }
    }

    /// Goes on at once, unless that would lose changes.
    pub(super) fn leave_for(&mut self, next: Pending) {
        self.pending = Some(next);
        if self.session.as_ref().is_some_and(Session::has_exam_to_lose) {
            return self.dialog = Some(Dialog::ExamUnderWay);
        }
        if self.session.as_ref().is_some_and(Session::has_marks_to_lose) {
            return self.dialog = Some(Dialog::ExamUnsaved);
        }
        match self.editor.as_ref().filter(|editor| editor.has_changes()) {
            Some(editor) => self.dialog = Some(Dialog::Unsaved(self.language().title(editor.document()).to_owned())),
            None => self.go_on(),
        }
    }

    pub(super) fn go_on(&mut self) {
        let Some(next) = self.pending.take() else { return };
        self.editor.iter_mut().for_each(|editor| editor.keeper.give_up());
        self.dialog = None;
        match next {
            Pending::Begin(work) => self.begin(*work),
            Pending::Class(room) => self.go_into(room),
            Pending::Quit => self.may_close = true,
        }
    }

    fn begin(&mut self, Work { document, home, is_unsaved, start }: Work) {
        let keeper = Keeper::new(home, (!is_unsaved).then(|| document.clone()), self.store.recovery_folder());
        (self.editor, self.session, self.screen) = (Some(Editor::new(document, keeper)), None, Screen::Edit);
        (self.explorer, self.reviewer) = (None, None);
        match start {
            Start::Edit => {}
            Start::WriteLesson => {
                self.editor.iter_mut().for_each(|editor| editor.plan_tab = Some(edit::PlanTab::Title))
            }
            Start::Simulate => self.simulate(Session::new),
            Start::Lesson => self.simulate(Session::as_lesson),
        }
    }

    pub(super) fn save(&mut self) {
        match self.editor.as_ref().and_then(|editor| editor.keeper.path()) {
            Some(path) => self.save_as(path.to_owned(), false),
            None => self.pick(Purpose::Save),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf, overrules: bool) {
        let path = std::path::absolute(&path).unwrap_or(path);
        match self.editor.as_mut().map_or(Ok(()), |editor| editor.save(path.clone(), overrules)) {
            Ok(()) => {
                self.dialog = None;
                if let Some(session) = self.session.as_mut().filter(|_| self.screen == Screen::Simulate) {
                    let key = if session.new_acts() > 0 { "saved-without-run" } else { "saved-to" };
                    session.alert = Some(Alert::Message(phrase!(key, path = path.display())));
                }
                self.go_on();
                self.remember(path);
            }
            Err(NotSaved::Changed(changed)) => self.dialog = Some(Dialog::ChangedSince { changed, saving_to: path }),
            Err(NotSaved::Failed(error)) => {
                log::warn!("not saved: {error}");
                self.dialog = Some(Dialog::NotSaved(error))
            }
        }
    }

    pub(super) fn take_up(&mut self, work: Work) {
        self.leave_for(Pending::Begin(Box::new(work)));
    }
}
