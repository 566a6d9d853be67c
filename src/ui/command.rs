//! What a panel can ask for, and what it is given to draw with.

use super::simulate::SessionCommand;
use super::theme::Palette;
use crate::sim::Scenario;
use crate::text::{Language, Phrase};
use std::path::PathBuf;

pub enum Command {
    ShowGallery(bool),
    Start(Scenario),
    /// Starts it at its first event, with the clock running.
    StartLesson(Scenario),
    PickFile,
    Open(PathBuf),
    SetLanguage(Language),
    SetLightTheme(bool),
    SetPresentationSize(bool),
    ShowAbout,
    ShowHelp,
    CloseDialog,
    Quit,
    Session(SessionCommand),
}

impl From<SessionCommand> for Command {
    fn from(command: SessionCommand) -> Self {
        Self::Session(command)
    }
}

/// One frame's language, colours and outbox.
pub struct Desk {
    pub language: Language,
    pub palette: &'static Palette,
    pub commands: Vec<Command>,
}

impl Desk {
    pub fn say(&self, phrase: &Phrase) -> String {
        self.language.say(phrase)
    }

    pub fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    /// Sends the command if the widget was clicked.
    pub fn on_click(&mut self, response: eframe::egui::Response, command: impl Into<Command>) {
        if response.clicked() {
            self.send(command);
        }
    }
}
