//! Going into a class and coming out of it. While there is one, no other work is in hand.

use super::App;
use super::keeping::Pending;
use crate::classroom::{Link, Logbook};
use crate::text::phrase;
use crate::ui::classroom::{ClassroomCommand, Doorway, Room};
use crate::ui::command::{Command, Desk, Screen, Start, Work};
use crate::ui::edit::Editor;
use crate::ui::simulate::{Alert, SessionCommand, View};
use eframe::egui::Ui;

impl App {
    pub fn attend(&mut self, link: Link) {
        Room::attending(link).into_iter().for_each(|room| self.go_into(Box::new(room)));
    }

    pub(super) fn go_into(&mut self, room: Box<Room>) {
        (self.editor, self.session, self.explorer, self.reviewer) = (None, None, None, None);
        (self.room, self.screen) = (Some(room), Screen::Gallery);
    }

    /// Returns whether there is a class to take up again.
    pub(super) fn offer_class_recovery(&mut self) -> bool {
        let orphan = self.store.recovery_folder().and_then(|folder| Logbook::find_orphan(&folder));
        self.doorway = orphan.map(|recovered| Doorway::recovering(recovered, self.desktop.networks()));
        self.doorway.is_some()
    }

    /// Returns whether there is a class on screen.
    pub(super) fn show_room(&mut self, ui: &mut Ui, desk: &mut Desk) -> bool {
        if let Some(room) = self.room.take_if(|room| !room.catch_up()) {
            self.debrief(&room);
        }
        let Some(room) = &mut self.room else { return false };
        room.show(ui, desk, self.dialog.is_none());
        true
    }

    /// A class that has ended is an ordinary run, which its instructor has yet to save.
    fn debrief(&mut self, room: &Room) {
        let Some(document) = room.outcome() else { return };
        self.take_up(Work { document, home: None, is_unsaved: room.is_hosting(), start: Start::Simulate });
        self.session.iter_mut().for_each(|session| session.apply(SessionCommand::Show(View::Debrief)));
        if self.editor.as_mut().is_some_and(Editor::protect) {
            room.discard_logbook();
        }
    }

    /// Returns the command, unless it is the class's or has no place in one.
    pub(super) fn unless_for_class(&mut self, command: Command) -> Option<Command> {
        match (command, &mut self.room) {
            (Command::Classroom(ClassroomCommand::Leave), room) => *room = None,
            (Command::Classroom(command), None) => self.at_doorway(command),
            (command, None) => return Some(command),
            (Command::Classroom(command), Some(room)) => room.apply(command),
            (Command::Session(command), Some(room)) => room.play(command),
            (Command::Quit, Some(room)) if room.is_hosting() => room.apply(ClassroomCommand::AskToGo(true)),
            (Command::ShowRulebook(_), Some(room)) if room.session.is_examining() && !room.is_hosting() => {
                room.session.alert = Some(Alert::Message(phrase!("exam-closed-book")))
            }
            (
                command @ (Command::Quit
                | Command::SetLanguage(_)
                | Command::SetZoom(_)
                | Command::ShowRulebook(_)
                | Command::CloseDialog),
                Some(_),
            ) => return Some(command),
            (_, Some(_)) => {}
        }
        None
    }

    fn at_doorway(&mut self, command: ClassroomCommand) {
        match command {
            ClassroomCommand::AskToOpen => {
                let networks = self.desktop.networks();
                self.doorway = self.session_on_screen().and_then(|session| {
                    session.playback.playing = false;
                    Doorway::opening(session, networks)
                });
            }
            ClassroomCommand::AskToJoin => self.doorway = Some(Doorway::joining()),
            ClassroomCommand::Enter => {
                let folder = self.store.recovery_folder();
                if let Some(room) = self.doorway.as_mut().and_then(|doorway| doorway.enter(folder.as_deref())) {
                    self.doorway = None;
                    self.leave_for(Pending::Class(Box::new(room)));
                }
            }
            ClassroomCommand::DiscardRecovered => self.doorway.take().into_iter().for_each(Doorway::discard),
            ClassroomCommand::CloseDoorway => self.doorway = None,
            _ => {}
        }
    }
}
