//! One run on screen: its timeline, and what the user is looking at. `playback` moves its clock.

use super::briefing::Briefing;
use super::forms::Form;
use super::playback::{Playback, USUAL_SPEED};
use super::telefonema_form::Draft;
use crate::edit::Document;
use crate::guide::Task;
use crate::line::{Direction, StationId, Stretch, Track};
use crate::rules::{Action, Breach, Order, Party, ProcedureId, TrainId, World};
use crate::sim::exam::Filled;
use crate::sim::{Cast, Clock, Input, Mode, Role, Scenario, Simulation, Staffing, Timeline, Timetabled};
use crate::text::{Language, Phrase, phrase};
use crate::ui::schematic::{Camera, Geometry, Spacing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Driver,
    Graph,
    Books,
    Events,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Desk,
    Debrief,
    Presentation,
}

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
    Cast(Cast),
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
    ShowTab(Tab),
    Enlarge(bool),
    ShowBook(Party),
    Follow(bool),
    Fit,
    Zoom(f32),
    Pan(f32),
    Restart,
}

/// What floats over the schematic until it is dismissed.
#[derive(Clone, PartialEq)]
pub enum Alert {
    Refused(Action, Breach),
    /// The run's mistakes, from this index on.
    Mistakes(usize),
    Message(Phrase),
}

pub struct Session {
    /// What the scenario was made from.
    pub document: Document,
    pub scenario: Scenario,
    pub timeline: Timeline,
    pub playback: Playback,
    pub geometry: Geometry,
    pub camera: Camera,
    pub briefing: Briefing,
    pub selected: Option<TrainId>,
    pub alert: Option<Alert>,
    /// Guided or free. It is the user's setting and no part of the run, so rewinding leaves it alone.
    pub mode: Mode,
    pub view: View,
    pub tab: Tab,
    /// The lower panel shows one tab across its whole width, and is taller.
    pub enlarged: bool,
    pub book: Option<Party>,
    pub form: Option<Form>,
    /// When the user came into the run.
    pub opening: Clock,
    /// A task that the user picked, which stays in front even while it waits.
    pinned: Option<Task>,
}

impl Session {
    /// Where its acts leave it; a lesson with none, at its first event.
    pub fn new(document: Document, scenario: Scenario) -> Self {
        let (timeline, failed) = Timeline::replay(&scenario, &document.plan.past);
        let troubled = scenario.events.iter().find_map(|(_, order)| order.extent()).map(|(stretch, _)| stretch);
        let begun = document.plan.past.iter().rfind(|(_, input)| *input == Input::Begin);
        let mut session = Self {
            opening: begun.map_or(timeline.start(), |&(time, _)| time),
            alert: failed.map(|index| Alert::Message(phrase!("act-impossible", time = document.plan.past[index].0))),
            mode: if timeline.present().cast().mode == Mode::Free { Mode::Free } else { Mode::Guided },
            timeline,
            playback: Playback::at(USUAL_SPEED),
            geometry: Geometry::new(&scenario.layout, Spacing::Even),
            camera: Camera::showing(troubled.unwrap_or(scenario.layout.line.whole())),
            document,
            scenario,
            briefing: Briefing::default(),
            selected: None,
            view: View::Desk,
            tab: Tab::Driver,
            enlarged: false,
            book: None,
            form: None,
            pinned: None,
        };
        if session.document.plan.past.is_empty() {
            session.show_refusals_after(0);
            if session.document.plan.is_lesson() {
                session.go_to_first_event();
            }
        }
        session.rebrief();
        session
    }

    /// With the clock running, unless there is an aim to read first.
    pub fn as_lesson(document: Document, scenario: Scenario) -> Self {
        let mut session = Self::new(document, scenario);
        (session.playback.playing, session.playback.is_lesson) = (true, true);
        session.playback.reading = session.document.plan.is_lesson();
        session.rebrief();
        session
    }

    /// One ordering of events, about to be played from its start.
    pub fn replaying(document: Document, scenario: Scenario) -> Self {
        let mut session = Self::new(document, scenario);
        if let Some(mishap) = session.run().record().hazards.first() {
            session.camera = Camera::showing(crate::ui::export::around(session.run().world(), mishap.place));
        }
        session.seek(session.timeline.start());
        session.playback.playing = true;
        session.rebrief();
        session
    }

    fn go_to_first_event(&mut self) {
        let first = self.scenario.events.iter().map(|&(time, _)| time).reduce(|a, b| if b < a { b } else { a });
        if let Some(time) = first.filter(|_| !self.awaits_user()) {
            self.run_until(time, |_| false);
        }
        self.opening = self.run().now();
        if !self.scenario.mistakes.is_empty() {
            self.replay(true);
        }
    }

    pub fn run(&self) -> &Simulation {
        self.timeline.present()
    }

    /// The state as far as the user's role can know it.
    pub fn known_world(&self) -> World<'_> {
        self.briefing.sight.as_ref().map_or(self.run().world(), |(_, state)| self.run().railway().view(state))
    }

    /// An exam that is being gone over afterwards is no longer one.
    pub fn is_examining(&self) -> bool {
        self.run().cast().mode == Mode::Exam && !self.timeline.is_rewound()
    }

    pub fn present_mode(&self) -> Mode {
        if self.is_examining() { Mode::Exam } else { self.mode }
    }

    pub fn obstacle(&self, action: Action) -> Option<Breach> {
        self.run().obstacle(action, self.present_mode())
    }

    pub fn has_exam_to_lose(&self) -> bool {
        self.is_examining() && self.run().record().exam.as_ref().is_some_and(|exam| exam.has_work())
    }

    /// The document with all that has been done so far, in the present mode, closed by `last`.
    pub fn document_until(&self, last: Input) -> Document {
        let (mut past, cast) = (self.timeline.past_until(last), self.run().cast());
        if cast.mode != self.present_mode() {
            past.insert(past.len() - 1, (self.run().now(), Input::Cast(Cast { mode: self.present_mode(), ..cast })));
        }
        self.document.with_past(past)
    }

    /// Whether there is anything to lose by starting again.
    pub fn has_begun(&self) -> bool {
        self.opening < self.timeline.farthest().now()
    }

    pub fn title(&self, language: Language) -> &str {
        language.title(&self.document)
    }

    /// An order of the scenario's that the rules refuse is shown like one of the user's.
    pub(super) fn show_refusals_after(&mut self, seen: usize) {
        if let Some(refusal) = self.run().record().refusals[seen..].last() {
            self.alert = Some(Alert::Refused(Action::Order(refusal.order), refusal.breach));
        }
    }

    pub fn apply(&mut self, command: SessionCommand) {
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
            SessionCommand::Cast(cast) => self.recast(cast),
            SessionCommand::SetMode(Mode::Exam) => self.recast(Cast { mode: Mode::Exam, ..self.run().cast() }),
            SessionCommand::SetMode(mode) => {
                self.mode = mode;
                if self.is_examining() {
                    self.recast(Cast { mode: Mode::Guided, ..self.run().cast() });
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
                self.recast(Cast { mode: Mode::Free, ..self.run().cast() });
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
            SessionCommand::Select(train) => {
                (self.selected, self.camera.following) = (train, true);
                self.tab = if self.enlarged && train.is_some() { Tab::Driver } else { self.tab };
            }
            SessionCommand::Focus(task) => (self.pinned, self.camera.following) = (Some(task), true),
            SessionCommand::Show(_) if self.is_examining() => {}
            SessionCommand::Show(view) => {
                (self.view, self.form, self.playback.playing) = (view, None, false);
                self.camera.refit();
            }
            SessionCommand::ShowTab(tab) => self.tab = tab,
            SessionCommand::Enlarge(enlarged) => self.enlarged = enlarged,
            SessionCommand::ShowBook(party) => (self.tab, self.book) = (Tab::Books, Some(party)),
            SessionCommand::Follow(following) => self.camera.following = following,
            SessionCommand::Fit => self.camera.fit(self.scenario.layout.line.whole()),
            SessionCommand::Zoom(factor) => self.camera.zoom_by(factor),
            SessionCommand::Pan(screens) => self.camera.pan_by_screens(screens),
            SessionCommand::Restart => self.restart(),
        }
        self.rebrief();
    }

    /// Whether the user may add trains and give orders now.
    pub fn takes_orders(&self) -> bool {
        !self.is_examining() && !self.run().is_halted()
    }

    fn restart(&mut self) {
        if self.timeline.starts_held() {
            return *self = Self::replaying(self.document.clone(), self.scenario.clone());
        }
        let (mut fresh, start) =
            (self.document.clone(), if self.playback.is_lesson { Self::as_lesson } else { Self::new });
        let scene = fresh.plan.past.iter().rposition(|(_, input)| *input == Input::Begin);
        fresh.plan.past.truncate(scene.map_or(0, |index| index + 1));
        let mut new = Self {
            document: self.document.clone(),
            tab: self.tab,
            mode: self.mode,
            ..start(fresh, self.scenario.clone())
        };
        new.playback.speed = self.playback.speed;
        *self = new;
    }

    fn recast(&mut self, cast: Cast) {
        let old = self.run().cast();
        if cast != old {
            let staffing = if cast.mode == Mode::Exam { Staffing::User } else { cast.staffing };
            self.timeline.take(Input::Cast(Cast { staffing, ..cast }));
            self.playback.resume(staffing == Staffing::Automatic && old.staffing != staffing);
            (self.selected, self.book, self.alert) = (self.selected.filter(|_| cast.role == old.role), None, None);
        }
    }

    fn replay(&mut self, as_it_happened: bool) {
        self.seek(self.opening);
        let staffing = if as_it_happened { Staffing::Automatic } else { Staffing::User };
        self.timeline.take(Input::Cast(Cast { staffing, as_it_happened, ..self.run().cast() }));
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
        if self.run().is_held() {
            self.recast(Cast { staffing: Staffing::User, ..self.run().cast() });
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
            Action::Order(Order::Join { .. } | Order::Withdraw { .. }) => {
                (self.playback.playing, self.camera.following) = (true, true)
            }
            Action::Order(_) => {}
            _ => self.camera.following |= Some(action) == self.briefing.step(),
        }
    }

    /// Whatever was on screen may name a train that the run no longer has.
    pub(super) fn after_jump(&mut self) {
        let trains = self.run().world().services().len();
        self.selected.take_if(|train| train.index() >= trains);
        (self.alert, self.pinned, self.form, self.briefing) = (None, None, None, Briefing::default());
        self.playback.resume(false);
        (self.playback.playing, self.camera.following) = (false, true);
        self.view = if self.view == View::Debrief { View::Desk } else { self.view };
    }

    pub(super) fn rebrief(&mut self) {
        let run = self.timeline.present();
        self.playback.forget_steps_gone(run);
        self.selected.take_if(|train| run.world().train(*train).is_none() && !run.coming_trains().contains(train));
        let selected = match run.cast().role {
            Role::Driver(number) => run.world().train_numbered(number),
            _ => self.selected,
        };
        self.briefing = Briefing::new(run, self.pinned, self.briefing.task(), selected, self.is_examining());
    }

    /// Where on the drawing the camera should keep in view.
    pub fn point_of_interest(&self) -> Option<f32> {
        let (run, at) = (self.run(), |train| Some(self.geometry.world_from_metres(self.run().motion(train)?.0)));
        let post = self.briefing.sight.as_ref().map(|(sight, _)| sight.post);
        let step = self.briefing.step().filter(|_| self.awaits_user() || self.selected.is_none());
        let station = post.or(step.and_then(|step| run.world().station_of(step)));
        let last = run.record().deeds.last().filter(|_| run.is_held());
        let station = station.or(last.and_then(|deed| deed.station));
        let mover = last.and_then(|deed| if let Action::Move(train, _) = deed.action { Some(train) } else { None });
        let hazard = run.record().hazards.first().and_then(|mishap| at(mishap.hazard.trains[0]));
        hazard
            .or(station.map(|station| self.geometry.centre(station)))
            .or_else(|| at(self.briefing.viewed.or(mover)?))
    }
}
