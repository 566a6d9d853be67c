//! One run on screen: the simulation, how it is being played, and what the user is looking at.

use super::briefing::{Briefing, own_check_of};
use super::forms::Form;
use crate::edit::Document;
use crate::guide::Task;
use crate::line::{Direction, StationId, Stretch, Track};
use crate::rules::{Action, Breach, Move, Order, Party, ProcedureId, TrainId};
use crate::sim::{Clock, Deed, Scenario, Simulation, Staffing, Timetabled};
use crate::text::Language;
use crate::ui::schematic::{Camera, Geometry, Spacing};

pub const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 60, 300];
const USUAL_SPEED: u32 = 30;
const READING_SPEED: f64 = 3.0;
/// A skip that finds nothing for the user stops after this many seconds, and not at the day's end.
const LONGEST_SKIP: f64 = 1800.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Driver,
    Graph,
    Books,
    Events,
}

pub enum SessionCommand {
    TogglePlay,
    SetSpeed(u32),
    SkipToEvent,
    /// To the user's next step, or the next order.
    SkipToStep,
    SetStaffing(Staffing),
    Act(Action),
    DismissRefusal,
    AddTrain(Timetabled),
    AskForTrain(Option<StationId>),
    AskForOrder(Option<(Stretch, Track)>),
    CloseForm,
    Select(Option<TrainId>),
    Focus(Task),
    ShowTab(Tab),
    Enlarge(bool),
    ShowBook(Party),
    Follow(bool),
    Fit,
    Zoom(f32),
    Pan(f32),
    Restart,
}

pub struct Session {
    /// What the scenario was made from.
    pub document: Document,
    pub scenario: Scenario,
    pub simulation: Simulation,
    pub geometry: Geometry,
    pub camera: Camera,
    pub briefing: Briefing,
    pub speed: u32,
    pub selected: Option<TrainId>,
    pub refused: Option<(Action, Breach)>,
    pub tab: Tab,
    /// The lower panel shows one tab across its whole width, and is taller.
    pub enlarged: bool,
    pub book: Option<Party>,
    pub form: Option<Form>,
    playing: bool,
    is_lesson: bool,
    /// Steps that the user has let the clock run past.
    passed_over: Vec<Action>,
    /// A task that the user picked, which stays in front even while it waits.
    pinned: Option<Task>,
}

impl Session {
    pub fn new(document: Document, scenario: Scenario) -> Self {
        let troubled = scenario.events.iter().find_map(|(_, order)| order.extent()).map(|(stretch, _)| stretch);
        let mut session = Self {
            simulation: Simulation::new(&scenario, Staffing::Guided),
            geometry: Geometry::new(&scenario.layout, Spacing::Even),
            camera: Camera::showing(troubled.unwrap_or(scenario.layout.line.whole())),
            document,
            scenario,
            briefing: Briefing::default(),
            speed: USUAL_SPEED,
            selected: None,
            refused: None,
            tab: Tab::Driver,
            enlarged: false,
            book: None,
            form: None,
            playing: false,
            is_lesson: false,
            passed_over: Vec::new(),
            pinned: None,
        };
        session.show_refusals_after(0);
        session.refresh();
        session
    }

    pub fn at_first_event(document: Document, scenario: Scenario) -> Self {
        let mut session = Self { playing: true, is_lesson: true, ..Self::new(document, scenario) };
        if let Some((time, _)) = session.simulation.next_order().filter(|_| !session.awaits_user()) {
            session.run_until(time, |_| false);
        }
        session
    }

    /// Whether there is anything to lose by starting again.
    pub fn has_begun(&self) -> bool {
        self.simulation.record().deeds.first().is_some_and(|deed| deed.time < self.simulation.now())
    }

    pub fn title(&self, language: Language) -> &str {
        language.title(&self.document)
    }

    /// The clock holds while a step is the user's to take.
    pub fn awaits_user(&self) -> bool {
        has_new_step(&self.simulation, &self.passed_over)
    }

    /// Whether a skip could end at a step of the user's.
    pub fn expects_steps(&self) -> bool {
        let world = self.simulation.world();
        let is_manual = world.line().sections.iter().any(|section| !section.block.family().detects_trains());
        let is_troubled = world.procedures().next().is_some() || !self.briefing.dilemmas.is_empty();
        let under_way = is_manual || is_troubled || self.simulation.next_order().is_some() || self.is_lesson;
        under_way && self.simulation.staffing() == Staffing::Guided
    }

    pub fn is_running(&self) -> bool {
        self.playing && self.form.is_none() && !self.awaits_user() && self.simulation.has_future()
    }

    pub fn tick(&mut self, seconds: f64) {
        // The staff's steps have to be readable as they go by.
        let shows_step = self.simulation.staffing() == Staffing::Automatic && self.briefing.step().is_some();
        let speed = f64::from(self.speed);
        let speed = if shows_step { speed.min(READING_SPEED).max(speed / 10.0) } else { speed };
        self.run_until(self.simulation.now().after(seconds * speed), |_| false);
    }

    fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Simulation) -> bool) {
        let refusals = self.simulation.record().refusals.len();
        self.simulation.run_until(limit, |run| {
            has_new_step(run, &self.passed_over)
                || !run.has_future()
                || run.record().refusals.len() > refusals
                || stop(run)
        });
        self.show_refusals_after(refusals);
        self.refresh();
    }

    /// An order of the scenario's that the rules refuse is shown like one of the user's.
    fn show_refusals_after(&mut self, seen: usize) {
        let latest = self.simulation.record().refusals[seen..].last();
        self.refused = latest.map(|refusal| (Action::Order(refusal.order), refusal.breach)).or(self.refused);
    }

    fn pass_over_steps(&mut self) {
        self.passed_over = self.simulation.users_advice().filter_map(|advice| advice.step()).collect();
    }

    /// Runs until `stop` says so of a deed.
    fn skip(&mut self, longest: f64, stop: impl Fn(&Simulation, &Deed) -> bool) {
        if !self.simulation.has_future() {
            return;
        }
        self.pass_over_steps();
        let mut seen = self.simulation.record().deeds.len();
        self.run_until(self.simulation.now().after(longest), |run| {
            let fresh = &run.record().deeds[std::mem::replace(&mut seen, run.record().deeds.len())..];
            fresh.iter().any(|deed| stop(run, deed))
        });
    }

    pub fn apply(&mut self, command: SessionCommand) {
        match command {
            SessionCommand::TogglePlay => {
                self.playing = !self.is_running();
                if self.playing {
                    self.pass_over_steps();
                }
            }
            SessionCommand::SetSpeed(speed) => self.speed = speed,
            SessionCommand::SkipToEvent => {
                self.skip(f64::INFINITY, |run, deed| deed.is_notable() || run.record().is_leg_event(deed))
            }
            SessionCommand::SkipToStep if !self.expects_steps() => self.apply(SessionCommand::SkipToEvent),
            SessionCommand::SkipToStep => {
                let viewed = self.briefing.viewed;
                self.skip(LONGEST_SKIP, |run, deed| match deed.action {
                    Action::Move(train, Move::Halt) => Some(train) == viewed && own_check_of(run, train).is_some(),
                    action => matches!(action, Action::Order(_)),
                });
            }
            SessionCommand::SetStaffing(staffing) => {
                self.simulation.set_staffing(staffing);
                self.playing |= staffing == Staffing::Automatic;
                self.passed_over.clear();
            }
            SessionCommand::Act(action) => self.act(action),
            SessionCommand::DismissRefusal => self.refused = None,
            SessionCommand::AddTrain(train) => {
                if let Ok(id) = self.simulation.add_train(train) {
                    (self.form, self.selected, self.camera.following) = (None, Some(id), true);
                }
            }
            SessionCommand::AskForTrain(from) => self.form = Some(Form::train(&self.simulation, from)),
            SessionCommand::AskForOrder(place) => {
                self.form = Some(Form::order(place.unwrap_or_else(|| self.stretch_in_view())));
            }
            SessionCommand::CloseForm => self.form = None,
            SessionCommand::Select(train) => {
                (self.selected, self.camera.following) = (train, true);
                self.tab = if self.enlarged && train.is_some() { Tab::Driver } else { self.tab };
            }
            SessionCommand::Focus(task) => (self.pinned, self.camera.following) = (Some(task), true),
            SessionCommand::ShowTab(tab) => self.tab = tab,
            SessionCommand::Enlarge(enlarged) => self.enlarged = enlarged,
            SessionCommand::ShowBook(party) => (self.tab, self.book) = (Tab::Books, Some(party)),
            SessionCommand::Follow(following) => self.camera.following = following,
            SessionCommand::Fit => self.camera.fit(self.scenario.layout.line.whole()),
            SessionCommand::Zoom(factor) => self.camera.zoom_by(factor),
            SessionCommand::Pan(screens) => self.camera.pan_by_screens(screens),
            SessionCommand::Restart => {
                let start = if self.is_lesson { Self::at_first_event } else { Self::new };
                *self =
                    Self { speed: self.speed, tab: self.tab, ..start(self.document.clone(), self.scenario.clone()) };
            }
        }
        self.rebrief();
    }

    /// The BT or BTV that is on screen, or else the section in the middle of it.
    fn stretch_in_view(&self) -> (Stretch, Track) {
        let (world, visible) = (self.simulation.world(), self.camera.visible(&self.geometry));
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

    /// What Enter does: the order that is called for, the step in front, or a skip.
    pub fn main_command(&self) -> SessionCommand {
        let step = self.briefing.step().filter(|_| self.simulation.staffing() == Staffing::Guided);
        self.briefing.called_for.map(Action::Order).or(step).map_or(SessionCommand::SkipToStep, SessionCommand::Act)
    }

    fn act(&mut self, action: Action) {
        let refusals = self.simulation.record().refusals.len();
        self.refused = self.simulation.act(action).err().map(|breach| (action, breach));
        if self.refused.is_some() {
            return;
        }
        self.show_refusals_after(refusals);
        (self.form, self.pinned) = (None, None);
        self.passed_over.clear();
        match action {
            Action::Order(Order::Establish { stretch, .. }) => {
                self.camera.visit(stretch);
                self.playing = true;
                // The guide's train, not one picked earlier, is what the user wants to see now.
                (self.camera.following, self.selected) = (true, None);
            }
            Action::Order(Order::Join { .. } | Order::Withdraw { .. }) => {
                (self.playing, self.camera.following) = (true, true)
            }
            Action::Order(_) => {}
            _ => self.camera.following |= Some(action) == self.briefing.step(),
        }
    }

    fn refresh(&mut self) {
        if !self.briefing.is_current(&self.simulation) {
            self.rebrief();
        }
    }

    fn rebrief(&mut self) {
        let simulation = &self.simulation;
        self.passed_over.retain(|&step| simulation.advice().iter().any(|advice| advice.step() == Some(step)));
        self.selected
            .take_if(|train| simulation.world().train(*train).is_none() && !simulation.coming_trains().contains(train));
        self.briefing = Briefing::new(simulation, self.pinned, self.briefing.task(), self.selected);
    }

    /// Where on the drawing the camera should keep in view.
    pub fn point_of_interest(&self) -> Option<f32> {
        let step = self.briefing.step().filter(|_| self.awaits_user() || self.selected.is_none());
        let station = step.and_then(|step| self.simulation.world().station_of(step));
        let train = || Some(self.geometry.world_from_metres(self.simulation.motion(self.briefing.viewed?)?.0));
        station.map(|station| self.geometry.centre(station)).or_else(train)
    }
}

fn has_new_step(simulation: &Simulation, passed_over: &[Action]) -> bool {
    simulation.staffing() == Staffing::Guided
        && simulation.users_advice().filter_map(|advice| advice.step()).any(|step| !passed_over.contains(&step))
}
