//! What a panel can ask for, and what it is given to draw with.

use super::choosing::Purpose;
use super::classroom::ClassroomCommand;
use super::edit::EditorCommand;
use super::explore::ExplorerCommand;
use super::export::Export;
use super::review::ReviewerCommand;
use super::rulebook::Page;
use super::simulate::SessionCommand;
use super::theme::Palette;
use super::zoom::Zoom;
use crate::edit::{Document, Edit, Planned};
use crate::files::Home;
use crate::line::Part;
use crate::rules::Rule;
use crate::text::{Language, Phrase, Phrasebook};
use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Gallery,
    Edit,
    Simulate,
    Explore,
    Review,
}

pub enum Command {
    Show(Screen),
    New,
    Begin(Box<Work>),
    /// Asks the user for a file.
    Pick(Purpose),
    Open(PathBuf),
    ShowImport,
    ImportText(String),
    ShowTimetableImport,
    ReadTimetable(PathBuf),
    /// In place of the trains that there are.
    ImportTrains(Vec<Planned>),
    Save,
    SaveAs(PathBuf),
    /// Although another window or program has saved there since.
    SaveOverOthers(PathBuf),
    /// The answers to "save the changes?".
    SaveAndGoOn,
    DiscardAndGoOn,
    /// The answers to "recover this work?".
    Recover,
    DiscardOrphan,
    SetLanguage(Language),
    SetLightTheme(bool),
    SetPresentationSize(bool),
    SetZoom(Zoom),
    ShowRulebook(Page),
    /// `None` goes back to the standard wordings.
    UsePhrasebook(Option<PathBuf>),
    ExportPhrasebook(PathBuf),
    Export(Export, PathBuf),
    /// On the line in hand, from this seed.
    Examine {
        seed: u32,
        with_incident: bool,
    },
    MakeLesson,
    MakeReconstruction,
    ShowDrill,
    ShowAbout,
    /// In the system's file manager.
    ShowFolder(PathBuf),
    ShowHelp,
    ShowManual,
    CloseDialog,
    Quit,
    Editor(EditorCommand),
    Session(SessionCommand),
    Explorer(ExplorerCommand),
    SaveExploration(PathBuf),
    Reviewer(ReviewerCommand),
    SaveDossier(PathBuf),
    CompareWith(PathBuf),
    /// Shows it in the editor.
    EditPart(Part),
    LeaveExam,
    Classroom(ClassroomCommand),
}

/// A document that is to take the place of the one in hand.
pub struct Work {
    pub document: Document,
    pub home: Option<Home>,
    /// It exists nowhere else as it is, and so counts as unsaved from the start.
    pub is_unsaved: bool,
    pub start: Start,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Edit,
    Simulate,
    /// At its first event, with the clock running.
    Lesson,
    /// In the editor, at the scenario's words.
    WriteLesson,
}

impl Work {
    pub fn bundled(document: Document, start: Start) -> Self {
        Self { document, home: None, is_unsaved: false, start }
    }
}

impl From<Work> for Command {
    fn from(work: Work) -> Self {
        Self::Begin(Box::new(work))
    }
}

impl From<SessionCommand> for Command {
    fn from(command: SessionCommand) -> Self {
        Self::Session(command)
    }
}

impl From<ExplorerCommand> for Command {
    fn from(command: ExplorerCommand) -> Self {
        Self::Explorer(command)
    }
}

impl From<ReviewerCommand> for Command {
    fn from(command: ReviewerCommand) -> Self {
        Self::Reviewer(command)
    }
}

impl From<EditorCommand> for Command {
    fn from(command: EditorCommand) -> Self {
        Self::Editor(command)
    }
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Editor(EditorCommand::Do(edit))
    }
}

/// One frame's language, colours and outbox.
pub struct Desk {
    pub language: Language,
    pub palette: &'static Palette,
    pub phrasebook: Rc<Phrasebook>,
    pub commands: Vec<Command>,
    /// A citation that was clicked. They stand in many places that send nothing else.
    pub cited: Cell<Option<Rule>>,
}

impl Desk {
    pub fn new(language: Language, palette: &'static Palette, phrasebook: Rc<Phrasebook>) -> Self {
        Self { language, palette, phrasebook, commands: Vec::new(), cited: Cell::default() }
    }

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
