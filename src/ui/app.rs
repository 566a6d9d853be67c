//! The application's state, and the one place where commands change it.

use super::command::{Command, Desk};
use super::dialogs::{Dialog, Picked};
use super::gallery::Gallery;
use super::settings::Store;
use super::simulate::{self, Session};
use super::theme::{self, Palette};
use super::{TITLE, menu_bar};
use crate::files;
use crate::text::Language;
use eframe::egui::{Context, Ui, ViewportCommand};
use std::path::PathBuf;

pub type FilePicker = Box<dyn Fn(Language) -> Picked>;

pub struct App {
    store: Store,
    system_language: Language,
    picker: FilePicker,
    gallery: Gallery,
    showing_gallery: bool,
    session: Option<Session>,
    dialog: Option<Dialog>,
    title: String,
}

impl App {
    pub fn new(context: &Context, store: Store, picker: FilePicker) -> Self {
        theme::install_fonts(context);
        theme::apply(context, store.settings.light_theme, store.settings.presentation_size);
        let (gallery, dialog) = match Gallery::load() {
            Ok(gallery) => (gallery, None),
            Err(error) => (Gallery::default(), Some(Dialog::BadFile(error))),
        };
        let (system_language, title) = (Language::of_system(), TITLE.to_owned());
        Self { store, system_language, picker, gallery, showing_gallery: true, session: None, dialog, title }
    }

    fn language(&self) -> Language {
        self.store.settings.language.unwrap_or(self.system_language)
    }

    #[cfg(test)]
    pub fn session(&self) -> Option<&Session> {
        self.session.as_ref()
    }

    /// A file that cannot be used leaves the present run as it is.
    pub fn open(&mut self, path: PathBuf) {
        match files::open(&path) {
            Ok(scenario) => {
                self.begin(Session::new(scenario));
                self.store.settings.remember(std::path::absolute(&path).unwrap_or(path));
                self.save_settings();
            }
            Err(error) => self.dialog = Some(Dialog::BadFile(error)),
        }
    }

    fn begin(&mut self, session: Session) {
        (self.session, self.showing_gallery, self.dialog) = (Some(session), false, None);
    }

    fn save_settings(&mut self) {
        if let Err(error) = self.store.save() {
            self.dialog = Some(Dialog::SettingsNotSaved(error.to_string()));
        }
    }

    fn apply(&mut self, context: &Context, command: Command) {
        let before = self.store.settings.clone();
        match command {
            Command::ShowGallery(shown) => self.showing_gallery = shown,
            Command::Start(scenario) => self.begin(Session::new(scenario)),
            Command::StartLesson(scenario) => self.begin(Session::at_first_event(scenario)),
            Command::PickFile => match (self.picker)(self.language()) {
                Picked::File(path) => return self.open(path),
                Picked::Nothing => {}
                Picked::NoDialog => self.dialog = Some(Dialog::TypePath(String::new())),
            },
            Command::Open(path) => return self.open(path),
            Command::SetLanguage(language) => self.store.settings.language = Some(language),
            Command::SetLightTheme(light) => self.store.settings.light_theme = light,
            Command::SetPresentationSize(large) => self.store.settings.presentation_size = large,
            Command::ShowAbout => self.dialog = Some(Dialog::About),
            Command::ShowHelp => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => self.dialog = None,
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Session(command) => {
                if let Some(session) = &mut self.session {
                    session.apply(command);
                }
            }
        }
        if self.store.settings != before {
            theme::apply(context, self.store.settings.light_theme, self.store.settings.presentation_size);
            self.save_settings();
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        let settings = &self.store.settings;
        let mut desk =
            Desk { language: self.language(), palette: Palette::of(settings.light_theme), commands: Vec::new() };
        let has_run = self.session.is_some();
        let mut session = self.session.as_mut().filter(|_| !self.showing_gallery);
        if let Some(session) = session.as_mut().filter(|_| self.dialog.is_none()) {
            simulate::advance(&context, session, &mut desk);
        }
        menu_bar::show(ui, &mut desk, settings, has_run, session.as_deref());
        let title =
            session.as_ref().map_or(TITLE.to_owned(), |session| format!("{} · {TITLE}", session.title(desk.language)));
        match session {
            Some(session) => simulate::show(ui, &mut desk, session),
            None => self.gallery.show(ui, &mut desk, &settings.recent_files),
        }
        if let Some(dialog) = &mut self.dialog {
            dialog.show(&context, &mut desk);
        }
        desk.commands.extend(
            context.input(|input| input.raw.dropped_files.first().map(|file| Command::Open(file.path().to_owned()))),
        );
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        for command in desk.commands {
            self.apply(&context, command);
            context.request_repaint();
        }
    }
}
