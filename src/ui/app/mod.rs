//! The application's state, and the one place where commands change it.

mod frame;
mod importing;
mod keeping;
mod picking;
mod reviewing;
mod schooling;
mod workspaces;

use super::TITLE;
use super::choosing::Chooser;
use super::classroom::{Doorway, Room};
use super::command::{Command, Screen, Start, Work};
use super::desktop::Desktop;
use super::dialogs::Dialog;
use super::edit::{self, Editor, Notice};
use super::explore::Explorer;
use super::gallery::Gallery;
use super::import::Import;
use super::review::Reviewer;
use super::rulebook::{Page, Rulebook};
use super::settings::Store;
use super::simulate::{Alert, Session, SessionCommand};
use super::theme;
use crate::analysis::review::Basis;
use crate::edit::Document;
use crate::files::{self, import};
use crate::line::Line;
use crate::sim::Input;
use crate::text::{Language, Phrasebook, phrase, say};
use eframe::egui::Context;
use keeping::Pending;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct App {
    store: Store,
    system_language: Language,
    desktop: Box<dyn Desktop>,
    gallery: Gallery,
    phrasebook: Rc<Phrasebook>,
    screen: Screen,
    editor: Option<Editor>,
    session: Option<Session>,
    explorer: Option<Explorer>,
    reviewer: Option<Reviewer>,
    /// What the timetable gave the review when it was last opened.
    reviewed_trains: Option<Basis>,
    /// A class has the window to itself.
    room: Option<Box<Room>>,
    doorway: Option<Doorway>,
    dialog: Option<Dialog>,
    /// While there is one, it has the window to itself, and any dialog waits.
    chooser: Option<Chooser>,
    pending: Option<Pending>,
    /// Commands held for a frame, so that a field which is being typed in takes effect first.
    deferred: Vec<Command>,
    is_asked_to_close: bool,
    may_close: bool,
    presenting: bool,
    title: String,
}

impl App {
    pub fn new(context: &Context, store: Store, desktop: Box<dyn Desktop>) -> Self {
        super::zoom::take_over_keys(context);
        theme::install_fonts(context);
        theme::apply(context, store.settings.light_theme);
        let (gallery, dialog) = match Gallery::load() {
            Ok(gallery) => (gallery, None),
            Err(error) => (Gallery::default(), Some(Dialog::BadFile(error))),
        };
        let mut app = Self {
            phrasebook: Rc::default(),
            store,
            system_language: Language::of_system(),
            desktop,
            chooser: None,
            gallery,
            screen: Screen::Gallery,
            editor: None,
            session: None,
            explorer: None,
            reviewer: None,
            reviewed_trains: None,
            room: None,
            doorway: None,
            dialog,
            pending: None,
            deferred: Vec::new(),
            is_asked_to_close: false,
            may_close: false,
            presenting: false,
            title: TITLE.to_owned(),
        };
        if let Some(path) = app.store.settings.phrasebook.clone() {
            app.use_phrasebook(Some(path));
        }
        app
    }

    /// A file that cannot be used leaves the wordings as they are. Returns whether it could.
    fn use_phrasebook(&mut self, path: Option<PathBuf>) -> bool {
        match path.as_deref().map(files::read_phrasebook).transpose() {
            Ok(book) => {
                self.phrasebook = Rc::new(book.unwrap_or_default());
                self.store.settings.phrasebook =
                    path.map(|path| std::path::absolute(&path).unwrap_or(path)).filter(|path| path.to_str().is_some());
                true
            }
            Err(error) => {
                self.dialog = Some(Dialog::BadPhrasebook(error));
                false
            }
        }
    }

    fn language(&self) -> Language {
        self.store.settings.language.unwrap_or(self.system_language)
    }

    #[cfg(test)]
    pub fn in_hand(&self) -> (Option<&Editor>, Option<&Session>) {
        let replay = self
            .explorer
            .as_ref()
            .and_then(|explorer| explorer.replay.as_ref())
            .filter(|_| self.screen == Screen::Explore);
        (self.editor.as_ref(), replay.or(self.session.as_ref()).or(self.room.as_ref().map(|room| &room.session)))
    }

    #[cfg(test)]
    pub fn drill_seed(&self) -> Option<u64> {
        if let Some(Dialog::Drill(drill)) = &self.dialog { Some(drill.seed()) } else { None }
    }

    fn remember(&mut self, path: PathBuf) {
        self.store.settings.remember(path);
        self.save_settings();
    }

    fn save_settings(&mut self) {
        if let Err(error) = self.store.save() {
            self.dialog = Some(Dialog::SettingsNotSaved(error.to_string()));
        }
    }

    /// The run goes on if nothing has been edited since it began. A document with errors stays in the editor.
    fn simulate(&mut self, start: fn(Document, crate::sim::Scenario) -> Session) {
        let Some(editor) = &mut self.editor else { return };
        if self.session.as_ref().is_none_or(|session| session.document != *editor.document()) {
            match editor.document().scenario() {
                Ok(scenario) => self.session = Some(start(editor.document().clone(), scenario)),
                Err(error) => {
                    editor.point_at(error);
                    editor.notice = Some(Notice::Trouble(phrase!("errors-first")));
                    self.screen = Screen::Edit;
                    return;
                }
            }
        }
        self.screen = Screen::Simulate;
    }

    fn edit(&mut self, context: &Context, command: edit::EditorCommand) {
        let Some(editor) = &mut self.editor else { return };
        let run = self.session.as_ref().filter(|session| session.has_begun() && session.document == *editor.document());
        editor.apply(context, command);
        if let Some(run) = run.filter(|run| run.document != *editor.document()) {
            editor.notice.get_or_insert(Notice::Beware(phrase!("run-will-restart", time = run.run().now().spoken())));
        }
    }

    fn apply(&mut self, context: &Context, command: Command) {
        let Some(command) = self.unless_for_class(command) else { return };
        let before = self.store.settings.clone();
        match command {
            Command::Show(Screen::Simulate) => self.simulate(Session::new),
            Command::Show(Screen::Explore) => self.explore(),
            Command::Show(Screen::Review) => self.review(),
            Command::Show(screen) => self.screen = if self.editor.is_some() { screen } else { Screen::Gallery },
            Command::New => {
                let document = Document::of_line(Line::empty(say!(self.language(), "new-line")));
                self.take_up(Work::bundled(document, Start::Edit));
            }
            Command::Begin(work) => self.leave_for(Pending::Begin(work)),
            Command::Pick(purpose) => return self.pick(purpose),
            Command::Open(path) => return self.open(path),
            Command::ShowImport => self.dialog = Some(Dialog::Import(Import::of(Vec::new()))),
            Command::ImportText(text) => self.import_sheets(Path::new(""), vec![import::read_text(&text)]),
            Command::ShowTimetableImport => self.show_timetable_import(|_| {}),
            Command::ReadTimetable(path) => self.show_timetable_import(|import| import.read(path)),
            Command::ImportTrains(trains) => self.import_trains(context, trains),
            Command::Save | Command::SaveAndGoOn => return self.save(),
            Command::SaveAs(path) => return self.save_as(path, false),
            Command::SaveOverOthers(path) => return self.save_as(path, true),
            Command::DiscardAndGoOn => self.go_on(),
            Command::Recover => self.answer_recovery(true),
            Command::DiscardOrphan => self.answer_recovery(false),
            Command::SetLanguage(language) => self.store.settings.language = Some(language),
            Command::SetLightTheme(light) => self.store.settings.light_theme = light,
            Command::SetPresentationSize(large) => self.store.settings.presentation_size = large,
            Command::SetZoom(zoom) => self.store.settings.zoom = zoom,
            Command::ShowRulebook(_) | Command::ShowManual
                if self.session_on_screen().is_some_and(|session| session.is_examining()) =>
            {
                self.session
                    .iter_mut()
                    .for_each(|session| session.alert = Some(Alert::Message(phrase!("exam-closed-book"))));
            }
            Command::ShowRulebook(page) => self.dialog = Some(Dialog::Rulebook(Rulebook::at(page, None))),
            Command::UsePhrasebook(path) => {
                if self.use_phrasebook(path) {
                    self.apply(context, Command::ShowRulebook(Page::Telefonemas));
                }
            }
            Command::ExportPhrasebook(path) => {
                match files::write_toml(&path, files::phrasebook_to_toml(&self.phrasebook, self.language())) {
                    Ok(()) => self.apply(context, Command::UsePhrasebook(Some(path))),
                    Err(error) => self.dialog = Some(Dialog::NotExported(error)),
                }
            }
            Command::Export(export, path) => self.export(export, path),
            Command::Examine { seed, with_incident } => self.examine(seed, with_incident),
            Command::MakeReconstruction => self.reconstruct(),
            Command::MakeLesson => {
                if let Some(document) = self.session_on_screen().map(|session| session.document_until(Input::Begin)) {
                    self.take_up(Work { document, home: None, is_unsaved: true, start: Start::WriteLesson });
                }
            }
            Command::ShowDrill => {
                let seed = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64;
                self.dialog = Some(Dialog::Drill(Box::new(super::drill::Drill::from_seed(seed))));
            }
            Command::ShowAbout => self.dialog = Some(Dialog::About(self.desktop.log_folder())),
            Command::ShowFolder(folder) => {
                if let Err(error) = self.desktop.show_folder(&folder) {
                    log::warn!("no file manager could be started: {error}");
                    self.dialog = Some(Dialog::FolderNotShown(folder));
                }
            }
            Command::ShowManual => self.dialog = Some(Dialog::Manual(Default::default())),
            Command::ShowHelp => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => match (self.dialog.take(), self.pending.take()) {
                (Some(Dialog::BadPhrasebook(_)), _) => self.apply(context, Command::ShowRulebook(Page::Telefonemas)),
                // A save that came to nothing leaves the question open.
                (Some(Dialog::NotSaved(_) | Dialog::ChangedSince { .. } | Dialog::Replace(..)), Some(next)) => {
                    self.leave_for(next)
                }
                _ => self.dialog = None,
            },
            Command::Quit => {
                self.chooser = None;
                self.leave_for(Pending::Quit)
            }
            Command::Editor(command) => self.edit(context, command),
            Command::Session(command) => self.play(command),
            Command::Explorer(command) => {
                if let Some(explorer) = &mut self.explorer {
                    explorer.apply(command);
                }
            }
            Command::SaveExploration(path) => self.save_exploration(path),
            Command::Reviewer(command) => {
                if let Some(reviewer) = &mut self.reviewer {
                    reviewer.apply(command);
                }
            }
            Command::SaveDossier(path) => self.save_dossier(path),
            Command::CompareWith(path) => self.compare_with(&path),
            Command::EditPart(part) => {
                self.editor.iter_mut().for_each(|editor| editor.show_part(Some(part)));
                self.screen = Screen::Edit;
            }
            // The class has taken it.
            Command::Classroom(_) => {}
            Command::LeaveExam => {
                if let Some(session) = &mut self.session {
                    if session.is_examining() {
                        session.apply(SessionCommand::HandIn);
                    }
                    session.has_unsaved_marks = false;
                }
                self.dialog = None;
                self.pending.take().into_iter().for_each(|next| self.leave_for(next));
            }
        }
        if self.store.settings != before {
            theme::apply(context, self.store.settings.light_theme);
            self.save_settings();
        }
    }
}
