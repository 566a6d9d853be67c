//! A session that shows a class. It never moves the run: what its user does is handed on, for the host to decide.

use super::{Alert, Session, SessionCommand};
use crate::edit::Document;
use crate::rules::Action;
use crate::sim::{Filled, Input, Mode, Role, Scenario, Timeline};
use crate::ui::simulate::forms::Form;
use crate::ui::simulate::telefonema_form::Draft;

/// Whose view of the class it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Outlook {
    Instructor,
    Seat(Role),
}

/// What has become of a class's run since the session was last given it.
#[derive(Clone, Copy, PartialEq)]
pub enum ClassChange {
    RanOn,
    WasActedOn,
    Jumped,
}

impl Session {
    pub fn in_class(document: Document, scenario: Scenario, timeline: &Timeline) -> Self {
        let mut session = Self::new(document, scenario);
        session.follow_class(timeline, Outlook::Instructor, ClassChange::Jumped);
        session
    }

    /// The seat that it shows, in a class.
    pub fn seat(&self) -> Option<Role> {
        if let Some(Outlook::Seat(seat)) = self.outlook { Some(seat) } else { None }
    }

    /// Takes up the class's run as it is now.
    pub fn follow_class(&mut self, timeline: &Timeline, outlook: Outlook, change: ClassChange) {
        let mode = timeline.present().class().map_or(Mode::Guided, |class| class.mode);
        let is_new = self.outlook.replace(outlook) != Some(outlook) || change == ClassChange::Jumped;
        let (before, mistakes) = (self.tally(), self.run().record().mistakes.len());
        self.timeline = timeline.seen_from(self.seat());
        self.mode = if mode == Mode::Guided { mode } else { Mode::Free };
        if is_new {
            self.after_jump();
            self.book = None;
        } else if self.seat().is_none() {
            self.take_note(before);
        } else {
            self.note_own_mistakes(mistakes);
        }
        self.playback.reading = false;
        if change != ClassChange::RanOn || !self.briefing.is_current(self.run()) {
            let run = self.timeline.present();
            let is_overtaken = |draft: &Draft| run.obstacle(draft.action, Mode::Free).is_some();
            self.form.take_if(|form| matches!(form, Form::Telefonema(draft) if is_overtaken(draft)));
            self.rebrief();
        }
    }

    /// A seat is told of its own, outside an exam, and never of another's.
    fn note_own_mistakes(&mut self, seen: usize) {
        let (mistakes, is_told) = (&self.timeline.present().record().mistakes, !self.is_examining());
        let are_own = |first: usize| is_told && mistakes.iter().skip(first).all(|mistake| mistake.by_user);
        if mistakes.len() > seen && are_own(seen) {
            self.alert = Some(Alert::Mistakes(seen));
        }
        self.alert.take_if(|alert| matches!(*alert, Alert::Mistakes(first) if !are_own(first)));
    }

    /// Returns what the command would do to the run, and whether that is lawful as far as this screen shows.
    pub fn apply_in_class(&mut self, command: SessionCommand) -> Option<(Input, bool)> {
        use SessionCommand::*;
        match command {
            Act(action) => {
                let is_written = self.seat().is_some() && self.mode != Mode::Guided && self.obstacle(action).is_none();
                match Draft::of(self.run(), action).filter(|_| is_written) {
                    Some(draft) => self.form = Some(Form::Telefonema(draft)),
                    None => return self.input_in_class(action, None),
                }
            }
            Send(action, written) => return self.input_in_class(action, Some(written)),
            Mark(marked) => return Some((Input::Mark(marked), false)),
            Drive(control) => return Some((Input::Drive(control), false)),
            AddTrain(train) => {
                self.form = None;
                return Some((Input::AddTrain(train), false));
            }
            Dismiss | AskForTrain(_) | AskForOrder(_) | CloseForm | Select(_) | Focus(_) | SetDrawer(_)
            | ToggleMarks | ShowBook(_) | Follow(_) | Fit | Zoom(_) | Pan(_) => self.apply(command),
            // The clock and the mode are the host's.
            _ => {}
        }
        None
    }

    fn input_in_class(&mut self, action: Action, written: Option<Filled>) -> Option<(Input, bool)> {
        let input = self.obstacle(action).map_or_else(|| self.run().input_for(action, written), Err);
        self.alert = input.as_ref().err().map(|&breach| Alert::Refused(action, breach));
        let input = input.ok()?;
        (self.form, self.pinned) = (None, None);
        Some((input, self.run().refusal(action).is_none()))
    }
}
