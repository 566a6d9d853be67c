//! A run: its state, its clock and its record, and what can be asked of them.

use super::convictions::Conviction;
use super::following::Following;
use super::runners::Runners;
use super::script::ScriptLine;
use crate::guide::{Advice, CurrentAdvice, Scope};
use crate::line::{Layout, Metres, Speed, StationId};
use crate::rules::ServiceKind;
use crate::rules::{
    Action, Breach, Moment, Move, Order, Railway, Service, State, Telefonema, TrainId, UNDER_NOTICE, World, driver,
};
use crate::sim::clock::Clock;
use crate::sim::inputs::services_called_for;
use crate::sim::inputs::{APPEARS_BEFORE, Participation, Scenario, ServiceFault, Staffing, Timetabled};
use crate::sim::motion::Cab;
use crate::sim::record::Record;
use crate::sim::staff::{OrderQueue, STEP_SECONDS, Staff};
use std::collections::VecDeque;
use std::sync::Arc;

/// What an RC reckons with when he names the time at which a train will pass.
const AVERAGE_SPEED: Speed = Speed(90);

/// Seconds.
const HAZARD_MARKED_FOR: f64 = 300.0;

const START_OF_AN_EMPTY_DAY: Clock = Clock::at(8, 0);

#[derive(Clone, Debug)]
pub struct Simulation {
    pub(in crate::sim) railway: Arc<Railway>,
    pub(in crate::sim) state: State,
    pub(in crate::sim) now: Clock,
    /// By train.
    pub(in crate::sim) timetable: Arc<Vec<Timetabled>>,
    /// The same: when each is due out of its first station.
    pub(super) departures: Arc<Vec<Clock>>,
    /// Trains not yet on the line, in order of departure.
    pub(in crate::sim) coming: Vec<TrainId>,
    pub(in crate::sim) runners: Runners,
    pub(in crate::sim) agenda: VecDeque<(Clock, Order)>,
    pub(in crate::sim) orders: OrderQueue,
    pub(in crate::sim) script: Vec<ScriptLine>,
    pub(in crate::sim) convictions: Vec<Conviction>,
    /// The advice that staff act on, while a conviction makes it differ from the guide's.
    pub(in crate::sim) believed: Option<Vec<Advice>>,
    pub(in crate::sim) following: Option<Following>,
    /// Up to this time the run is one that was saved with no journal.
    pub(in crate::sim) without_journal_until: Option<Clock>,
    pub(in crate::sim) current_advice: CurrentAdvice,
    /// The widest scope of the actions that the advice does not yet take account of.
    pub(in crate::sim) unadvised: Option<Scope>,
    /// How many actions have been carried out.
    pub(in crate::sim) actions: u64,
    /// Whether plain running is among the record's deeds too, as it is where each move is an input.
    pub(in crate::sim) records_running: bool,
    pub(in crate::sim) staff: Staff,
    pub(in crate::sim) record: Record,
}

impl Simulation {
    pub fn new(scenario: &Scenario, staffing: Staffing) -> Self {
        Self::unstarted(scenario, staffing).started()
    }

    /// The same from an earlier time, if its own first event is later.
    pub fn starting_at(time: Clock, scenario: &Scenario, staffing: Staffing) -> Self {
        let unstarted = Self::unstarted(scenario, staffing);
        Self { now: Clock(unstarted.now.0.min(time.0).max(0.0)), ..unstarted }.started()
    }

    /// Before anything of its first instant has happened.
    pub(in crate::sim) fn unstarted(scenario: &Scenario, staffing: Staffing) -> Self {
        let mut agenda = scenario.events.clone();
        agenda.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let times = agenda
            .iter()
            .map(|(time, _)| time.0)
            .chain(scenario.trains.iter().map(|t| t.sets_out(&scenario.layout.line).0 - APPEARS_BEFORE));
        let railway = Railway::new(scenario.layout.clone(), []);
        let mut simulation = Self {
            state: State::at_start(&railway),
            railway: Arc::new(railway),
            now: times.reduce(f64::min).map_or(START_OF_AN_EMPTY_DAY, |first| Clock(first.max(0.0))),
            timetable: Arc::default(),
            departures: Arc::default(),
            coming: Vec::new(),
            runners: Runners::default(),
            agenda: agenda.into(),
            orders: OrderQueue::default(),
            script: scenario.mistakes.iter().cloned().map(ScriptLine::new).collect(),
            convictions: Vec::new(),
            believed: None,
            following: None,
            without_journal_until: None,
            current_advice: CurrentAdvice::default(),
            unadvised: None,
            actions: 0,
            records_running: staffing == Staffing::Frozen,
            staff: Staff::new(staffing),
            record: Record::default(),
        };
        for train in &scenario.trains {
            simulation.timetable(train.clone());
        }
        for service in services_called_for(&simulation.railway, &scenario.events, &scenario.mistakes) {
            simulation.provide(Some(service));
        }
        simulation
    }

    pub(in crate::sim) fn started(mut self) -> Self {
        self.settle();
        self.run_until(self.now, |_| false);
        self
    }

    /// Automatic staff on a line with no trains and no events, who take that long over each telefonema.
    pub fn at_rest(layout: Arc<Layout>, telefonema_seconds: f64) -> Self {
        let scenario = Scenario { layout, trains: Vec::new(), events: Vec::new(), mistakes: Vec::new() };
        let mut run = Self::new(&scenario, Staffing::Automatic);
        run.set_telefonema_seconds(telefonema_seconds);
        run
    }

    pub fn set_telefonema_seconds(&mut self, seconds: f64) {
        self.staff.telefonema_seconds = seconds;
    }

    /// As one more of the scenario's events.
    pub fn schedule(&mut self, time: Clock, order: Order) {
        self.provide(order.service(self.world().line()));
        self.agenda.insert(self.agenda.partition_point(|&(other, _)| other <= time), (time, order));
    }

    /// Gives the orders as a scenario's events would, and plays on until nothing more can happen.
    pub fn play_out(&mut self, orders: impl IntoIterator<Item = Order>) {
        for order in orders {
            self.provide(order.service(self.world().line()));
            self.give(order);
        }
        self.settle();
        self.run_to_end();
    }

    /// It is due so many seconds from now.
    pub fn add_train(&mut self, service: Service, seconds: f64) -> TrainId {
        self.timetable(Timetabled::untimed(service, self.now.after(seconds)));
        self.settle();
        TrainId(self.departures.len() as u32 - 1)
    }

    pub fn railway(&self) -> &Railway {
        &self.railway
    }

    pub fn world(&self) -> World<'_> {
        self.railway.view(&self.state)
    }

    pub fn now(&self) -> Clock {
        self.now
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    /// It leaves out the trains that only have to run on.
    pub fn advice(&self) -> &[Advice] {
        self.believed.as_deref().unwrap_or(self.current_advice.advice())
    }

    /// It grows with every action, and so tells whether the state may have changed.
    pub fn actions(&self) -> u64 {
        self.actions
    }

    /// The advice on the work that a user may play, as against routine.
    pub fn degraded_advice(&self) -> impl Iterator<Item = &Advice> {
        self.advice()
            .iter()
            .filter(|advice| self.staff.is_degraded(self.world(), advice) || self.staff.is_users(self.world(), advice))
    }

    pub fn users_steps(&self) -> impl Iterator<Item = Action> {
        self.advice().iter().filter(|advice| self.staff.is_users(self.world(), advice)).filter_map(Advice::step)
    }

    pub fn participation(&self) -> Participation {
        self.staff.participation
    }

    /// Trains that meet stop the clock for good: the model has no collisions to play.
    pub fn is_halted(&self) -> bool {
        self.record.final_hazard().is_some()
    }

    /// Those of the last minutes, which a drawing still marks.
    pub fn standing_hazards(&self) -> &[crate::sim::record::Mishap] {
        let hazards = &self.record.hazards;
        &hazards[hazards.partition_point(|mishap| mishap.time.after(HAZARD_MARKED_FOR) < self.now)..]
    }

    pub fn is_reconstruction(&self) -> bool {
        !self.script.is_empty()
    }

    pub fn is_frozen(&self) -> bool {
        self.participation().staffing == Staffing::Frozen
    }

    /// Every train has arrived, and nothing is left to do.
    pub fn is_over(&self) -> bool {
        self.advice().is_empty() && self.have_all_arrived() && !self.has_future()
    }

    pub fn have_all_arrived(&self) -> bool {
        self.trains().all(|id| self.record.journeys[id.index()].arrived.is_some())
    }

    /// Those of the timetable, and the engines and vehicles that have been out.
    pub fn trains(&self) -> impl Iterator<Item = TrainId> {
        (0..self.departures.len() as u32).map(TrainId).filter(|&id| {
            self.world().timetabled(id).kind == ServiceKind::Train
                || self.world().train(id).is_some()
                || !self.record.journeys[id.index()].legs.is_empty()
        })
    }

    pub fn departure_time(&self, train: TrainId) -> Clock {
        self.departures[train.index()]
    }

    pub fn trains_by_departure(&self) -> Vec<TrainId> {
        let mut trains: Vec<_> = self.trains().collect();
        trains.sort_by(|&a, &b| self.departure_time(a).0.total_cmp(&self.departure_time(b).0));
        trains
    }

    pub fn coming_trains(&self) -> &[TrainId] {
        &self.coming
    }

    pub fn next_order(&self) -> Option<(Clock, Order)> {
        self.agenda.front().copied()
    }

    /// Where the train's head is, and its speed in km/h.
    pub fn motion(&self, train: TrainId) -> Option<(Metres, f64)> {
        self.runners.of(train).map(|runner| (runner.position(self.now), runner.speed(self.now)))
    }

    /// The lowest limit under the train, or that of the notice which it is about to run on.
    pub fn speed_limit(&self, train: TrainId) -> Option<Speed> {
        let under_it = self.runners.of(train)?.maximum()?.speed;
        let notice = self.world().notice_of(self.world().train(train)?);
        Some(notice.map_or(under_it, |notice| under_it.min(notice.speed.unwrap_or(UNDER_NOTICE))))
    }

    /// The next limit that is lower than the present one, and how far off it begins. A driver knows his route.
    pub fn limit_ahead(&self, id: TrainId) -> Option<(Speed, Metres)> {
        const PLACES: usize = 3;
        let (world, present) = (self.world(), self.speed_limit(id)?);
        let (train, head) = (world.train(id)?, self.motion(id)?.0);
        let mut before = train.head;
        driver::ahead(world, train).take(PLACES).find_map(|ahead| {
            let begins = world.layout.end_of(std::mem::replace(&mut before, ahead.place), train.heading);
            let distance = Metres(((begins - head).0 * train.heading.sign()).max(0.0));
            (ahead.maximum.speed < present).then_some((ahead.maximum.speed, distance))
        })
    }

    /// What the cab shows the driver, where it is working.
    pub fn cab(&self, train: TrainId) -> Option<Cab> {
        driver::has_cab_signal(self.world(), self.world().train(train)?)
            .then_some(self.runners.of(train)?.cab(self.now))
    }

    /// For a train on cab signalling: where its authority ends, and the speed in km/h that is allowed at each point up to there.
    pub fn braking_curve(&self, id: TrainId) -> Option<Vec<(Metres, f64)>> {
        let train = self.world().train(id).filter(|train| driver::has_cab_signal(self.world(), train))?;
        Some(self.runners.of(id)?.braking_curve(self.world(), train, self.now))
    }

    /// Each with the rule that it waits on.
    pub fn waiting_orders(&self) -> impl Iterator<Item = (Order, Breach)> {
        self.orders
            .orders()
            .iter()
            .filter_map(|&order| Some((order, crate::sim::staff::cause_of_waiting(self.world(), order)?)))
    }

    /// The time that a telefonema quotes: when the thing happened, or else when it is expected.
    pub fn quoted_time(&self, telefonema: &Telefonema) -> Option<Clock> {
        let moment = telefonema.moment?;
        self.record.time_of(moment).or(match moment {
            Moment::Departure(train, station) => Some(self.expected_departure(train, station)),
            Moment::Arrival(..) => None,
            Moment::EndOfWorks(gang) if self.world().timetabled(gang).kind == ServiceKind::Gang => {
                let afresh = self.now.after(60.0 * f64::from(self.world().timetabled(gang).works?.minutes));
                Some(self.record.hour_of_works(gang).filter(|&hour| hour > self.now).unwrap_or(afresh))
            }
            Moment::EndOfWorks(train) => self.runners.of(train)?.hour_of_works(self.world(), self.now),
        })
    }

    fn expected_departure(&self, train: TrainId, station: StationId) -> Clock {
        let running = self.runners.of(train).map_or(0.0, |runner| {
            let distance = (Metres::from(self.world().line().station(station).km) - runner.position(self.now)).0;
            (distance * runner.heading.sign()).max(0.0)
                / self.world().service(train).speed.min(AVERAGE_SPEED).metres_per_second()
        });
        self.now.after(running.max(4.0 * STEP_SECONDS)).max(self.departure_time(train))
    }

    pub fn fault_of(&self, train: &Timetabled) -> Option<ServiceFault> {
        let taken = self.railway.services.iter().any(|service| service.number == train.service.number);
        taken
            .then_some(ServiceFault::NumberTaken)
            .or_else(|| train.fault(&self.railway.layout.line, |id| self.world().post(id).closed))
    }

    pub(in crate::sim) fn timetable(&mut self, train: Timetabled) {
        let depart = train.sets_out(&self.railway.layout.line);
        let (id, kind) = (Arc::make_mut(&mut self.railway).add(train.service.clone()), train.service.kind);
        Arc::make_mut(&mut self.timetable).push(train);
        Arc::make_mut(&mut self.departures).push(depart);
        self.current_advice.forget();
        self.record.journeys.push(Default::default());
        if kind == ServiceKind::Train {
            self.coming.insert(self.coming.partition_point(|other| self.departures[other.index()] <= depart), id);
        }
    }

    /// When, in a frozen run, the train's motion has caught up with that move.
    pub fn time_for(&self, id: TrainId, step: Move) -> Clock {
        let train = self.runners.of(id).zip(self.world().train(id));
        train.map_or(self.now, |(runner, train)| runner.time_for(self.world(), train, step).max(self.now))
    }
}
