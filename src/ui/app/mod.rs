//! The application's state, and the one place where commands change it.

mod reviewing;
mod workspaces;

use super::TITLE;
use super::command::{Command, Desk, Screen, Start, Work};
use super::dialogs::{Dialog, Picked, Purpose};
use super::edit::{self, Editor, Notice};
use super::explore::Explorer;
use super::export::Export;
use super::gallery::Gallery;
use super::import::Import;
use super::keeper::Keeper;
use super::review::Reviewer;
use super::rulebook::{Page, Rulebook};
use super::settings::Store;
use super::simulate::{Alert, Session, SessionCommand};
use super::theme::{self, Palette};
use crate::analysis::review::Basis;
use crate::edit::Document;
use crate::files::{self, Home, import, recovery};
use crate::line::Line;
use crate::sim::Input;
use crate::text::{Language, Phrasebook, phrase, say};
use eframe::egui::{Context, Event, Ui, ViewportCommand};

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub type FilePicker = Box<dyn Fn(Language, Purpose, &Path) -> Picked>;

/// What is waiting for the user to say whether to save.
enum Pending {
    Begin(Box<Work>),
    Quit,
}

pub struct App {
    store: Store,
    system_language: Language,
    picker: FilePicker,
    gallery: Gallery,
    phrasebook: Rc<Phrasebook>,
    screen: Screen,
    editor: Option<Editor>,
    session: Option<Session>,
    explorer: Option<Explorer>,
    reviewer: Option<Reviewer>,
    /// What the timetable gave the review when it was last opened.
    reviewed_trains: Option<Basis>,
    dialog: Option<Dialog>,
    pending: Option<Pending>,
    /// Commands held for a frame, so that a field which is being typed in takes effect first.
    deferred: Vec<Command>,
    may_close: bool,
    presenting: bool,
    title: String,
}

impl App {
    pub fn new(context: &Context, store: Store, picker: FilePicker) -> Self {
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
            picker,
            gallery,
            screen: Screen::Gallery,
            editor: None,
            session: None,
            explorer: None,
            reviewer: None,
            reviewed_trains: None,
            dialog,
            pending: None,
            deferred: Vec::new(),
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
        let replay =
            self.explorer.as_ref().and_then(|own| own.replay.as_ref()).filter(|_| self.screen == Screen::Explore);
        (self.editor.as_ref(), replay.or(self.session.as_ref()))
    }

    /// A file that cannot be used leaves the present work as it is.
    pub fn open(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        if import::is_table(&path) {
            self.dialog = Some(
                import::read_file(&path).map_or_else(Dialog::BadFile, |sheets| Dialog::Import(Import::of(sheets))),
            );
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
            Err(error) => self.dialog = Some(Dialog::BadFile(error)),
        }
    }

    pub fn offer_recovery(&mut self) {
        if self.dialog.is_none() {
            let orphan = self.store.recovery_folder().and_then(|folder| recovery::find_orphan(&folder));
            self.dialog = orphan.map(|orphan| Dialog::Recovery(Box::new(orphan)));
        }
    }

    fn answer_recovery(&mut self, accept: bool) {
        let Some(Dialog::Recovery(mut orphan)) = self.dialog.take() else { return };
        if accept {
            let home = orphan.origin.map(|path| files::open(&path).map_or(Home::whole(path), |opened| opened.home));
            let is_a_run = matches!(orphan.document.plan.past.last(), Some((_, Input::Pause)));
            let start = if is_a_run { Start::Simulate } else { Start::Edit };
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

    fn remember(&mut self, path: PathBuf) {
        self.store.settings.remember(path);
        self.save_settings();
    }

    fn save_settings(&mut self) {
        if let Err(error) = self.store.save() {
            self.dialog = Some(Dialog::SettingsNotSaved(error.to_string()));
        }
    }

    /// Goes on at once, unless that would lose changes.
    fn leave_for(&mut self, next: Pending) {
        self.pending = Some(next);
        if self.session.as_ref().is_some_and(Session::has_exam_to_lose) {
            return self.dialog = Some(Dialog::ExamUnderWay);
        }
        match self.editor.as_ref().filter(|editor| editor.has_changes()) {
            Some(editor) => self.dialog = Some(Dialog::Unsaved(self.language().title(editor.document()).to_owned())),
            None => self.go_on(),
        }
    }

    fn go_on(&mut self) {
        let Some(next) = self.pending.take() else { return };
        self.editor.iter_mut().for_each(|editor| editor.keeper.give_up());
        self.dialog = None;
        match next {
            Pending::Begin(work) => self.begin(*work),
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

    /// Where a file of that purpose would go, or a place to start looking for one.
    fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let (own, name) = match (purpose, &self.editor) {
            (Purpose::LoadPhrasebook | Purpose::SavePhrasebook, _) => {
                (None, say!(self.language(), "phrasebook-new-name"))
            }
            (Purpose::SaveExploration, Some(editor)) => (
                None,
                format!("{} · {}", self.language().title(editor.document()), say!(self.language(), "explore-report")),
            ),
            (Purpose::SaveDossier, Some(editor)) => {
                (None, format!("{} · {}", editor.document().line.name, say!(self.language(), "review-dossier")))
            }
            (Purpose::Export(export), Some(editor)) => {
                let title = self.language().title(editor.document());
                (
                    None,
                    if export == Export::Run {
                        say!(self.language(), "export-run-name", title = title)
                    } else {
                        title.to_owned()
                    },
                )
            }
            (_, Some(editor)) => (editor.keeper.path(), editor.document().line.name.clone()),
            (_, None) => (None, String::new()),
        };
        let folder = self.store.settings.recent_files.first().and_then(|path| path.parent()).map(Path::to_owned);
        let file_name: String =
            name.chars().take(80).map(|c| if "/\\:*?\"<>|".contains(c) { '-' } else { c }).collect();
        own.map_or_else(
            || folder.or_else(std::env::home_dir).unwrap_or_default().join(file_name + "." + purpose.extension()),
            Path::to_owned,
        )
    }

    fn pick(&mut self, context: &Context, purpose: Purpose) {
        if purpose == Purpose::Save && self.editor.is_none() {
            return;
        }
        let suggested = self.suggestion(purpose);
        let type_path = |path: &Path| Some(Dialog::TypePath(purpose, path.display().to_string()));
        match (self.picker)(self.language(), purpose, &suggested) {
            Picked::File(path) if purpose.writes() => match purpose.complete(path.clone()) {
                // The system's dialog has not asked about this one.
                whole if whole != path && whole.exists() => self.dialog = type_path(&whole),
                whole => self.apply(context, purpose.command(whole)),
            },
            Picked::File(path) => self.apply(context, purpose.command(path)),
            Picked::Nothing => {}
            Picked::NoDialog => self.dialog = type_path(if purpose.writes() { &suggested } else { Path::new("") }),
        }
    }

    fn save(&mut self, context: &Context) {
        match self.editor.as_ref().and_then(|editor| editor.keeper.path()) {
            Some(path) => self.save_as(path.to_owned()),
            None => self.pick(context, Purpose::Save),
        }
    }

    fn save_as(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        match self.editor.as_mut().map_or(Ok(()), |editor| editor.save(path.clone())) {
            Ok(()) => {
                self.dialog = None;
                self.go_on();
                self.remember(path);
            }
            Err(error) => self.dialog = Some(Dialog::NotSaved(error)),
        }
    }

    fn take_up(&mut self, work: Work) {
        self.leave_for(Pending::Begin(Box::new(work)));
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
            Command::Pick(purpose) => return self.pick(context, purpose),
            Command::Open(path) => return self.open(path),
            Command::ShowImport => self.dialog = Some(Dialog::Import(Import::of(Vec::new()))),
            Command::ImportText(text) => self.dialog = Some(Dialog::Import(Import::of(vec![import::read_text(&text)]))),
            Command::Save | Command::SaveAndGoOn => return self.save(context),
            Command::SaveAs(path) => return self.save_as(path),
            Command::DiscardAndGoOn => self.go_on(),
            Command::Recover => self.answer_recovery(true),
            Command::DiscardOrphan => self.answer_recovery(false),
            Command::SetLanguage(language) => self.store.settings.language = Some(language),
            Command::SetLightTheme(light) => self.store.settings.light_theme = light,
            Command::SetPresentationSize(large) => self.store.settings.presentation_size = large,
            Command::ShowRulebook(_) if self.session_on_screen().is_some_and(|own| own.is_examining()) => {
                self.session.iter_mut().for_each(|own| own.alert = Some(Alert::Message(phrase!("exam-closed-book"))));
            }
            Command::ShowRulebook(page) => self.dialog = Some(Dialog::Rulebook(Rulebook::at(page, None))),
            Command::UsePhrasebook(path) => {
                if self.use_phrasebook(path) {
                    self.apply(context, Command::ShowRulebook(Page::Telefonemas));
                }
            }
            Command::ExportPhrasebook(path) => {
                match files::write_atomically(&path, &files::phrasebook_to_toml(&self.phrasebook, self.language())) {
                    Ok(()) => self.apply(context, Command::UsePhrasebook(Some(path))),
                    Err(error) => self.dialog = Some(Dialog::NotExported(error)),
                }
            }
            Command::Export(export, path) => self.export(export, path),
            Command::Examine(seed) => self.examine(seed),
            Command::MakeLesson => {
                if let Some(document) = self.session_on_screen().map(|own| own.document_until(Input::Begin)) {
                    self.take_up(Work { document, home: None, is_unsaved: true, start: Start::WriteLesson });
                }
            }
            Command::ShowAbout => self.dialog = Some(Dialog::About),
            Command::ShowHelp => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => match (self.dialog.take(), self.pending.take()) {
                (Some(Dialog::BadPhrasebook(_)), _) => self.apply(context, Command::ShowRulebook(Page::Telefonemas)),
                // A save that came to nothing leaves the question open.
                (Some(Dialog::NotSaved(_) | Dialog::TypePath(..)), Some(next)) => self.leave_for(next),
                _ => self.dialog = None,
            },
            Command::Quit => self.leave_for(Pending::Quit),
            Command::Editor(command) => self.edit(context, command),
            Command::Session(command) => {
                self.play(command);
            }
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
            Command::LeaveExam => {
                self.session.iter_mut().for_each(|own| own.apply(SessionCommand::HandIn));
                self.dialog = None;
                self.pending.take().into_iter().for_each(|next| self.leave_for(next));
            }
        }
        if self.store.settings != before {
            theme::apply(context, self.store.settings.light_theme);
            self.save_settings();
        }
    }

    /// What comes from outside the window: a dropped file, a pasted table, the close button.
    fn listen(&self, context: &Context, desk: &mut Desk) {
        let takes_tables = !context.text_edit_focused() && matches!(self.dialog, None | Some(Dialog::Import(_)));
        context.input(|input| {
            desk.commands.extend(input.raw.dropped_files.first().map(|file| Command::Open(file.path().to_owned())));
            for event in input.events.iter().filter(|_| takes_tables) {
                match event {
                    Event::Paste(text) if self.dialog.is_some() || text.trim().contains('\n') => {
                        desk.send(Command::ImportText(text.clone()))
                    }
                    _ => {}
                }
            }
        });
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            desk.send(Command::Quit);
        }
    }

    fn retitle(&mut self, context: &Context) {
        let title = match self.editor.as_ref().filter(|_| self.screen != Screen::Gallery) {
            Some(editor) => {
                format!(
                    "{}{} · {TITLE}",
                    if editor.has_changes() { "• " } else { "" },
                    self.language().title(editor.document())
                )
            }
            None => TITLE.to_owned(),
        };
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }
}

impl App {
    pub(super) fn frame(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.fit_screen(&context);
        let mut desk =
            Desk::new(self.language(), Palette::of(self.store.settings.light_theme), self.phrasebook.clone());
        self.listen(&context, &mut desk);
        self.show_workspace(ui, &mut desk);
        if let Some(dialog) = &mut self.dialog {
            dialog.show(&context, &mut desk);
        }
        if let Some(rule) = desk.cited.take() {
            self.dialog = Some(Dialog::Rulebook(Rulebook::at(Page::Rules, Some(rule))));
            context.request_repaint();
        }
        // What was typed comes before the click that left its field, whichever panel was drawn first.
        desk.commands.sort_by_key(|command| !matches!(command, Command::Editor(edit::EditorCommand::Do(_))));
        let held = std::mem::take(&mut self.deferred);
        let is_about_the_work = |command: &Command| !matches!(command, Command::Editor(_));
        if self.dialog.is_none() && edit::is_typing(&context) && held.is_empty() {
            self.deferred = desk.commands.extract_if(.., |command| is_about_the_work(command)).collect();
        }
        if !self.deferred.is_empty() {
            context.memory_mut(|memory| memory.stop_text_input());
            context.request_repaint();
        }
        for command in desk.commands.into_iter().chain(held) {
            self.apply(&context, command);
            context.request_repaint();
        }
        self.retitle(&context);
        if self.may_close {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}
