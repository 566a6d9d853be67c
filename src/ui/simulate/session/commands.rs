//! What the user can do to a run.

use super::{Alert, Session, View};
use crate::guide::Task;
use crate::line::{Direction, StationId, Stretch, Track};
use crate::rules::{Action, Order, Party, ProcedureId, TrainId};
use crate::sim::Filled;
use crate::sim::{Clock, Control, Input, Mode, Participation, Staffing, Timetabled};
use crate::ui::simulate::drawer::{Drawer, Tab};
use crate::ui::simulate::forms::Form;
use crate::ui::simulate::telefonema_form::Draft;

/// Nobody could stop at a signal with the clock any faster.
const DRIVING_SPEED: u32 = 5;

pub enum SessionCommand {
    TogglePlay,
    SetSpeed(u32),
    SkipToEvent,
    /// To the user's next step, or the next order.
    SkipToStep,
    Seek(Clock),
    StepBack,
    StepForward,
    SwapOutcomes,
    ForgetOther,
    Participation(Participation),
    SetMode(Mode),
    /// Asks first, if there may be more to do.
    AskToHandIn,
    /// From the start, with or without the scenario's mistakes.
    Replay {
        as_it_happened: bool,
    },
    Act(Action),
    Send(Action, Filled),
    Mark(Vec<u16>),
    HandIn,
    Dismiss,
    AddTrain(Timetabled),
    AskForTrain(Option<StationId>),
    AskForOrder(Option<(Stretch, Track)>),
    AskForExam,
    CloseForm,
    Select(Option<TrainId>),
    Focus(Task),
    Show(View),
    SetDrawer(Drawer),
    ToggleMarks,
    Drive(Control),
    ShowBook(Party),
    Follow(bool),
    Fit,
    Zoom(f32),
    Pan(f32),
    Restart,
}

impl Session {
    pub fn apply(&mut self, command: SessionCommand) {
        self.has_unsaved_marks |= matches!(command, SessionCommand::HandIn) && self.is_examining();
        match command {
            SessionCommand::TogglePlay => self.toggle_play(),
            SessionCommand::SetSpeed(speed) => self.playback.speed = speed,
            SessionCommand::SkipToEvent => self.skip_to_event(),
            SessionCommand::SkipToStep => self.skip_to_step(),
            SessionCommand::Seek(time) => self.seek(time),
            SessionCommand::StepBack => self.step_back(),
            SessionCommand::StepForward => self.step_forward(),
            SessionCommand::SwapOutcomes => {
                self.timeline.swap();
                self.after_jump();
            }
            SessionCommand::ForgetOther => self.timeline.forget_other(),
            SessionCommand::Participation(participation) => self.participate(participation),
            SessionCommand::SetMode(Mode::Exam) => {
                self.participate(Participation { mode: Mode::Exam, ..self.run().participation() })
            }
            SessionCommand::SetMode(mode) => {
                self.mode = mode;
                if self.is_examining() {
                    self.participate(Participation { mode: Mode::Guided, ..self.run().participation() });
                }
            }
            SessionCommand::AskToHandIn if self.run().is_over() || self.run().is_halted() => {
                self.apply(SessionCommand::HandIn)
            }
            SessionCommand::AskToHandIn => self.form = Some(Form::HandIn),
            SessionCommand::Replay { as_it_happened } => self.replay(as_it_happened),
            SessionCommand::Act(action) => self.choose(action),
            SessionCommand::Send(action, filled) => self.act(action, Some(filled)),
            SessionCommand::Mark(marked) => {
                self.timeline.take(Input::Mark(marked));
                self.playback.reading = true;
            }
            SessionCommand::HandIn => {
                self.participate(Participation { mode: Mode::Free, ..self.run().participation() });
                (self.view, self.form) = (View::Debrief, None);
            }
            SessionCommand::Dismiss => self.alert = None,
            SessionCommand::AddTrain(train) => {
                let number = train.service.number;
                if self.run().fault_of(&train).is_none() && self.timeline.take(Input::AddTrain(train)) {
                    (self.form, self.selected, self.camera.following) =
                        (None, self.run().world().train_numbered(number), true);
                }
            }
            SessionCommand::AskForTrain(_) | SessionCommand::AskForOrder(_) if !self.takes_orders() => {}
            SessionCommand::AskForTrain(from) => self.form = Some(Form::train(self.run(), from)),
            SessionCommand::AskForOrder(place) => {
                self.form = Some(Form::order(place.unwrap_or_else(|| self.stretch_in_view())));
            }
            SessionCommand::AskForExam => self.form = Some(Form::exam()),
            SessionCommand::CloseForm => self.form = None,
            SessionCommand::Select(train) => (self.selected, self.camera.following) = (train, true),
            SessionCommand::Focus(task) => (self.pinned, self.camera.following) = (Some(task), true),
            SessionCommand::Show(_) if self.is_examining() => {}
            SessionCommand::Show(view) => {
                (self.view, self.form, self.playback.playing) = (view, None, false);
                self.camera.refit();
            }
            SessionCommand::SetDrawer(drawer) => self.drawer = drawer,
            SessionCommand::ToggleMarks => self.hides_marks = !self.hides_marks,
            SessionCommand::Drive(control) => self.drive(control),
            SessionCommand::ShowBook(party) => {
                (self.drawer, self.book) = (self.drawer.showing(Tab::Books), Some(party))
            }
            SessionCommand::Follow(following) => self.camera.following = following,
            SessionCommand::Fit => self.camera.fit(self.scenario.layout.line.whole()),
            SessionCommand::Zoom(factor) => self.camera.zoom_by(factor),
            SessionCommand::Pan(screens) => self.camera.pan_by_screens(screens),
            SessionCommand::Restart => self.restart(),
        }
        self.rebrief();
    }

    fn restart(&mut self) {
        if self.timeline.starts_frozen() {
            return *self = Self::replaying(self.document.clone(), self.scenario.clone());
        }
        let (mut fresh, start) =
            (self.document.clone(), if self.playback.is_lesson { Self::as_lesson } else { Self::new });
        let scene = fresh.plan.past.iter().rposition(|(_, input)| *input == Input::Begin);
        fresh.plan.past.truncate(scene.map_or(0, |index| index + 1));
        let mut new = Self {
            document: self.document.clone(),
            drawer: self.drawer,
            mode: self.mode,
            ..start(fresh, self.scenario.clone())
        };
        new.playback.speed = self.playback.speed;
        *self = new;
    }

    fn drive(&mut self, control: Control) {
        if self.run().may_work(control) {
            let (before, mistakes) = (self.tally(), self.run().record().mistakes.len());
            self.timeline.take(Input::Drive(control));
            self.alert.take_if(|alert| matches!(alert, Alert::Mistakes(_)));
            self.playback.resume(control != Control::Take);
            // A train that stands at its signal is past it as soon as it starts.
            if self.run().record().mistakes.len() > mistakes {
                self.take_note(before);
            }
            if control == Control::Take {
                (self.playback.speed, self.drawer) =
                    (self.playback.speed.min(DRIVING_SPEED), self.drawer.showing(Tab::Cab));
            }
        }
    }

    fn participate(&mut self, participation: Participation) {
        let old = self.run().participation();
        if participation != old {
            let staffing = if participation.mode == Mode::Exam { Staffing::User } else { participation.staffing };
            self.timeline.take(Input::Participation(Participation { staffing, ..participation }));
            self.playback.resume(staffing == Staffing::Automatic && old.staffing != staffing);
            (self.selected, self.book, self.alert) =
                (self.selected.filter(|_| participation.role == old.role), None, None);
        }
    }

    pub(super) fn replay(&mut self, as_it_happened: bool) {
        self.seek(self.opening);
        let staffing = if as_it_happened { Staffing::Automatic } else { Staffing::User };
        self.timeline.take(Input::Participation(Participation {
            staffing,
            as_it_happened,
            ..self.run().participation()
        }));
        (self.playback.playing, self.playback.reading) = (true, true);
    }

    /// The BT or BTV that is on screen, or else the section in the middle of it.
    fn stretch_in_view(&self) -> (Stretch, Track) {
        let (world, visible) = (self.run().world(), self.camera.visible(&self.geometry));
        let Some(first) =
            world.procedures().find(|procedure| !procedure.nominal && procedure.id.stretch.overlaps(visible))
        else {
            let (left, right) = self.camera.world_range();
            return (self.geometry.stretch_covering((left + right) / 2.0, (left + right) / 2.0), Track::I);
        };
        let ends = Direction::BOTH.map(|side| {
            let beyond =
                |id: &ProcedureId| Some(world.procedure_on(world.hop(id.stretch.end(side), side)?, id.track)?.id);
            std::iter::successors(Some(first.id), beyond).last().unwrap_or(first.id).stretch
        });
        (ends[0].union(ends[1]), first.id.track)
    }

    /// In an exam, a telefonema has to be written before it is sent.
    fn choose(&mut self, action: Action) {
        let is_written = self.is_examining() && self.obstacle(action).is_none();
        match Draft::of(self.run(), action).filter(|_| is_written) {
            Some(draft) => self.form = Some(Form::Telefonema(draft)),
            None => self.act(action, None),
        }
    }

    fn act(&mut self, action: Action, filled: Option<Filled>) {
        let input = match self.obstacle(action).map_or_else(|| self.run().input_for(action, filled), Err) {
            Ok(input) => input,
            Err(breach) => return self.alert = Some(Alert::Refused(action, breach)),
        };
        if self.run().is_frozen() {
            self.participate(Participation { staffing: Staffing::User, ..self.run().participation() });
        }
        let before = self.tally();
        (self.form, self.pinned, self.alert) = (None, None, None);
        self.playback.resume(false);
        self.timeline.act(input);
        self.take_note(before);
        match action {
            Action::Order(Order::Establish { stretch, .. }) => {
                self.camera.visit(stretch);
                // The guide's train, not one picked earlier, is what the user wants to see now.
                (self.playback.playing, self.camera.following, self.selected) = (true, true, None);
            }
            Action::Order(Order::Join { .. } | Order::Withdraw { .. } | Order::Incident(_))
            | Action::Lapse(..)
            | Action::Blunder(_) => (self.playback.playing, self.camera.following) = (true, true),
            Action::Order(_) => {}
            _ => self.camera.following |= Some(action) == self.briefing.step(),
        }
    }
}
