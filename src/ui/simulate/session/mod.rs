//! One run on screen: its timeline, and what the user is looking at. `playback` moves its clock.

mod commands;
mod in_class;

pub use commands::SessionCommand;
pub use in_class::{ClassChange, Outlook};

use super::briefing::Briefing;
use super::drawer::Drawer;
use super::forms::Form;
use super::playback::{Playback, USUAL_SPEED};
use crate::edit::{Document, Plan};
use crate::guide::Task;
use crate::rules::{Action, Breach, Party, TrainId, World};
use crate::sim::{Clock, Input, Mode, Participation, Role, Scenario, Simulation, Timeline};
use crate::text::{Language, Phrase};
use crate::ui::cab::Cab;
use crate::ui::schematic::{Camera, Geometry, Spacing};

const MOST_DEEDS_COPIED: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Desk,
    Debrief,
    Presentation,
}

/// What floats over the schematic until it is dismissed.
#[derive(Clone, PartialEq)]
pub enum Alert {
    Refused(Action, Breach),
    /// The run's mistakes, from this index on.
    Mistakes(usize),
    /// One that leaves the clock running, by its index.
    Hazard(usize),
    /// What does not go today as it did when the run was saved.
    Differences,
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
    pub drawer: Drawer,
    /// The user has turned off what tells which signals are nonexistent.
    hides_marks: bool,
    pub has_unsaved_marks: bool,
    pub book: Option<Party>,
    pub form: Option<Form>,
    /// When the user came into the run.
    pub opening: Clock,
    /// In a class.
    pub outlook: Option<Outlook>,
    /// A task that the user picked, which stays in front even while it waits.
    pinned: Option<Task>,
}

impl Session {
    /// Where its acts leave it; a lesson with none, at its first event.
    pub fn new(document: Document, scenario: Scenario) -> Self {
        let timeline = Timeline::reopen(&scenario, &document.plan.past, document.plan.journal.as_ref());
        let troubled = scenario.events.iter().find_map(|(_, order)| order.extent()).map(|(stretch, _)| stretch);
        let begun = document.plan.past.iter().rfind(|(_, input)| *input == Input::Begin);
        let mut session = Self {
            opening: begun.map_or(timeline.start(), |&(time, _)| time),
            alert: (!timeline.present().record().differences.is_empty()).then_some(Alert::Differences),
            mode: if timeline.present().participation().mode == Mode::Free { Mode::Free } else { Mode::Guided },
            timeline,
            playback: Playback::at(USUAL_SPEED),
            geometry: Geometry::new(&scenario.layout, Spacing::Even),
            camera: Camera::showing(troubled.unwrap_or(scenario.layout.line.whole())),
            document,
            scenario,
            briefing: Briefing::default(),
            selected: None,
            view: View::Desk,
            drawer: Drawer::default(),
            hides_marks: false,
            has_unsaved_marks: false,
            book: None,
            form: None,
            outlook: None,
            pinned: None,
        };
        if session.document.plan.past.is_empty() {
            session.show_refusals_after(0);
            if session.document.plan.is_lesson() {
                session.go_to_first_event();
            }
            if !session.scenario.mistakes.is_empty() {
                session.replay(true);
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
        if let Some(mishap) = session.run().record().worst_hazard() {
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
    }

    pub fn run(&self) -> &Simulation {
        self.timeline.present()
    }

    /// The state as far as the user's role can know it.
    pub fn known_world(&self) -> World<'_> {
        self.briefing.station_view.as_ref().map_or(self.run().world(), |(_, state)| self.run().railway().view(state))
    }

    /// An exam that is being gone over afterwards is no longer one.
    pub fn is_examining(&self) -> bool {
        self.run().participation().mode == Mode::Exam && !self.timeline.is_rewound()
    }

    pub fn shows_marks(&self) -> bool {
        !self.hides_marks && !self.is_examining()
    }

    /// That of the viewed train.
    pub fn cab(&self) -> Option<Cab<'_>> {
        Cab::of(self.run(), self.briefing.viewed?, &self.briefing.duties, self.shows_marks())
    }

    pub fn present_mode(&self) -> Mode {
        if self.is_examining() { Mode::Exam } else { self.mode }
    }

    pub fn obstacle(&self, action: Action) -> Option<Breach> {
        self.run().obstacle(action, self.present_mode())
    }

    /// One that has been handed in since the run was opened or last saved.
    pub fn has_marks_to_lose(&self) -> bool {
        self.has_unsaved_marks && !self.is_examining()
    }

    pub fn has_exam_to_lose(&self) -> bool {
        self.is_examining() && self.run().record().exam.as_ref().is_some_and(|exam| exam.has_work())
    }

    /// The document with all that has been done so far, in the present mode, closed by `last`.
    pub fn document_until(&self, last: Input) -> Document {
        let (participation, mode) = (self.run().participation(), self.present_mode());
        let closing: Vec<_> = (participation.mode != mode)
            .then_some(Input::Participation(Participation { mode, ..participation }))
            .into_iter()
            .chain([last])
            .collect();
        self.document.with_past(self.timeline.saved(&closing))
    }

    /// A long run's journal would take too long to write after every act. This version replays the acts alone alike.
    pub fn copy_for_recovery(&self) -> Document {
        if self.run().record().deeds.len() <= MOST_DEEDS_COPIED {
            return self.document_until(Input::Pause);
        }
        let past = self.timeline.past().iter().cloned().chain([(self.run().now(), Input::Pause)]).collect();
        Document { line: self.document.line.clone(), plan: Plan { past, journal: None, ..self.document.plan.clone() } }
    }

    /// How many of the acts that lead to the present came after those that the document has.
    pub fn new_acts(&self) -> usize {
        self.timeline.past().iter().skip(self.document.plan.past.len()).filter(|(_, input)| input.is_act()).count()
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

    /// Whether the user may add trains and give orders now.
    pub fn takes_orders(&self) -> bool {
        !self.is_examining() && !self.run().is_halted() && self.seat().is_none()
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
        let selected = match run.participation().role {
            Role::Driver(number) => run.world().train_numbered(number),
            _ => self.selected,
        };
        self.briefing = Briefing::new(run, self.pinned, self.briefing.focus.take(), selected, self.is_examining());
        // In a class no order is put in front, where Enter would give it, and a seat is offered none.
        self.briefing.called_for.take_if(|_| self.outlook.is_some());
        if self.seat().is_some() {
            (self.briefing.orders_called_for, self.briefing.dilemmas) = Default::default();
        }
    }

    /// Where on the drawing the camera should keep in view.
    pub fn point_of_interest(&self) -> Option<f32> {
        let (run, at) = (self.run(), |train| Some(self.geometry.world_from_metres(self.run().motion(train)?.0)));
        let post = self.briefing.station_view.as_ref().map(|(station_view, _)| station_view.post);
        let step = self.briefing.step().filter(|_| self.awaits_user() || self.selected.is_none());
        let station = post.or(step.and_then(|step| run.world().station_of(step)));
        let last = run.record().deeds.last().filter(|_| run.is_frozen());
        let station = station.or(last.and_then(|deed| deed.station));
        let mover = last.and_then(|deed| if let Action::Move(train, _) = deed.action { Some(train) } else { None });
        let hazard = run.record().final_hazard().and_then(|mishap| at(mishap.hazard.trains[0]));
        hazard
            .or(station.map(|station| self.geometry.centre(station)))
            .or_else(|| at(self.briefing.viewed.filter(|_| !self.briefing.is_viewed_idly).or(mover)?))
    }
}
