//! One run on screen: the simulation, how it is being played, and what the user is looking at.

use super::briefing::Briefing;
use super::forms::Form;
use crate::guide::Task;
use crate::line::{StationId, Stretch, Track};
use crate::rules::{Action, Breach, Order, Party, TrainId};
use crate::sim::{Clock, Scenario, Simulation, Staffing, Timetabled};
use crate::text::Language;
use crate::ui::schematic::{Camera, Geometry};

pub const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 60, 300];
const USUAL_SPEED: u32 = 30;
/// A skip that finds nothing for the user stops after this many seconds, and not at the day's end.
const LONGEST_SKIP: f64 = 1800.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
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
    ShowBook(Party),
    Follow(bool),
    Fit,
    Zoom(f32),
    Pan(f32),
    Restart,
}

pub struct Session {
    pub scenario: Scenario,
    pub simulation: Simulation,
    pub geometry: Geometry,
    pub camera: Camera,
    pub briefing: Briefing,
    pub speed: u32,
    pub selected: Option<TrainId>,
    pub refused: Option<(Action, Breach)>,
    pub tab: Tab,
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
    pub fn new(scenario: Scenario) -> Self {
        let troubled = scenario.events.iter().find_map(|(_, order)| order.extent()).map(|(stretch, _)| stretch);
        let mut session = Self {
            simulation: Simulation::new(&scenario, Staffing::Guided),
            geometry: Geometry::new(&scenario.layout),
            camera: Camera::showing(troubled.unwrap_or(scenario.layout.line.whole())),
            scenario,
            briefing: Briefing::default(),
            speed: USUAL_SPEED,
            selected: None,
            refused: None,
            tab: Tab::Graph,
            book: None,
            form: None,
            playing: false,
            is_lesson: false,
            passed_over: Vec::new(),
            pinned: None,
        };
        session.refresh();
        session
    }

    pub fn at_first_event(scenario: Scenario) -> Self {
        let mut session = Self { playing: true, is_lesson: true, ..Self::new(scenario) };
        if let Some((time, _)) = session.simulation.next_order().filter(|_| !session.awaits_user()) {
            session.run_until(time, |_| false);
        }
        session
    }

    pub fn title(&self, language: Language) -> &str {
        language.title(&self.scenario)
    }

    /// The clock holds while a step is the user's to take.
    pub fn awaits_user(&self) -> bool {
        has_new_step(&self.simulation, &self.passed_over)
    }

    /// Whether a skip could end at a step of the user's.
    pub fn expects_steps(&self) -> bool {
        let under_way = self.simulation.world().procedures().next().is_some() || self.simulation.next_order().is_some();
        under_way && self.simulation.staffing() == Staffing::Guided
    }

    pub fn is_running(&self) -> bool {
        self.playing && self.form.is_none() && !self.awaits_user() && self.simulation.has_future()
    }

    pub fn tick(&mut self, seconds: f64) {
        self.run_until(self.simulation.now().after(seconds * f64::from(self.speed)), |_| false);
    }

    fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Simulation) -> bool) {
        self.simulation.run_until(limit, |run| has_new_step(run, &self.passed_over) || !run.has_future() || stop(run));
        self.refresh();
    }

    fn pass_over_steps(&mut self) {
        self.passed_over = self.simulation.users_advice().filter_map(|advice| advice.step()).collect();
    }

    /// Runs until `stop` says so of a deed, or an order is refused.
    fn skip(&mut self, longest: f64, stop: impl Fn(&Simulation, &crate::sim::Deed) -> bool) {
        if !self.simulation.has_future() {
            return;
        }
        self.pass_over_steps();
        let (mut seen, refusals) = (self.simulation.record().deeds.len(), self.simulation.record().refusals.len());
        self.run_until(self.simulation.now().after(longest), |run| {
            let fresh = &run.record().deeds[std::mem::replace(&mut seen, run.record().deeds.len())..];
            run.record().refusals.len() > refusals || fresh.iter().any(|deed| stop(run, deed))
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
            SessionCommand::SkipToStep => self.skip(LONGEST_SKIP, |_, deed| matches!(deed.action, Action::Order(_))),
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
                let in_view = self.camera.visible(&self.geometry).first_section().stretch();
                self.form = Some(Form::order(place.unwrap_or((in_view, Track::I))));
            }
            SessionCommand::CloseForm => self.form = None,
            SessionCommand::Select(train) => (self.selected, self.camera.following) = (train, true),
            SessionCommand::Focus(task) => (self.pinned, self.camera.following) = (Some(task), true),
            SessionCommand::ShowTab(tab) => self.tab = tab,
            SessionCommand::ShowBook(party) => (self.tab, self.book) = (Tab::Books, Some(party)),
            SessionCommand::Follow(following) => self.camera.following = following,
            SessionCommand::Fit => self.camera.fit(self.scenario.layout.line.whole()),
            SessionCommand::Zoom(factor) => self.camera.zoom_by(factor),
            SessionCommand::Pan(screens) => self.camera.pan_by_screens(screens),
            SessionCommand::Restart => {
                let start = if self.is_lesson { Self::at_first_event } else { Self::new };
                *self = Self { speed: self.speed, tab: self.tab, ..start(self.scenario.clone()) };
            }
        }
        self.rebrief();
    }

    fn act(&mut self, action: Action) {
        self.refused = self.simulation.act(action).err().map(|breach| (action, breach));
        if self.refused.is_some() {
            return;
        }
        (self.form, self.pinned) = (None, None);
        self.passed_over.clear();
        match action {
            Action::Order(Order::Establish { stretch, .. }) => {
                self.camera.visit(stretch);
                // The guide's train, not one picked earlier, is what the user wants to see now.
                (self.camera.following, self.selected) = (true, None);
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
