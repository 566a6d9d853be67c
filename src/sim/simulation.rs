//! A run: the state, the clock, and the order in which things happen.

use super::record::{Deed, Message, Mishap, Record, Refusal};
use super::runner::{Cab, Runner};
use super::staff::{STEP_SECONDS, Staff};
use super::{Cast, Clock, Cue, Scenario, ServiceFault, Staffing, Timetabled, waiting};
use crate::guide::{self, Advice};
use crate::line::{Layout, Metres, Speed, StationId};
use crate::rules::{
    Action, Breach, ChangeStep, Formality, Interlocking, Moment, Move, Nature, Order, ProcedureId, Railway, Rule,
    Service, State, Telefonema, TrainId, UNDER_NOTICE, World,
};
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// Seconds before its departure time at which a train is brought to its first station.
pub(super) const APPEARS_BEFORE: f64 = 120.0;
/// What an RC reckons with when he names the time at which a train will pass.
const AVERAGE_SPEED: Speed = Speed(90);
const START_OF_AN_EMPTY_DAY: Clock = Clock::at(8, 0);

#[derive(Clone, Debug)]
pub struct Simulation {
    railway: Railway,
    state: State,
    now: Clock,
    departures: Vec<Clock>,
    /// Trains not yet on the line, in order of departure.
    coming: Vec<TrainId>,
    runners: BTreeMap<TrainId, Runner>,
    agenda: VecDeque<(Clock, Order)>,
    /// Orders that only a train, or other work under way, stands in the way of.
    pub(super) waiting_orders: Vec<Order>,
    mistakes: Vec<(Clock, Cue)>,
    mistakes_made: usize,
    advice: Vec<Advice>,
    pub(super) staff: Staff,
    pub(super) record: Record,
}

enum Event {
    Order,
    /// A train or a mistake is due, if it can be.
    Due,
    Act(Action),
}

impl Simulation {
    pub fn new(scenario: &Scenario, staffing: Staffing) -> Self {
        let mut agenda = scenario.events.clone();
        agenda.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let times =
            agenda.iter().map(|(time, _)| time.0).chain(scenario.trains.iter().map(|t| t.depart.0 - APPEARS_BEFORE));
        let railway = Railway::new(scenario.layout.clone(), []);
        let mut simulation = Self {
            state: State::at_start(&railway),
            railway,
            now: times.reduce(f64::min).map_or(START_OF_AN_EMPTY_DAY, |first| Clock(first.max(0.0))),
            departures: Vec::new(),
            coming: Vec::new(),
            runners: BTreeMap::new(),
            agenda: agenda.into(),
            waiting_orders: Vec::new(),
            mistakes: scenario.mistakes.clone(),
            mistakes_made: 0,
            advice: Vec::new(),
            staff: Staff::new(staffing),
            record: Record::default(),
        };
        for train in &scenario.trains {
            simulation.timetable(train.clone());
        }
        simulation.settle();
        simulation.run_until(simulation.now, |_| false);
        simulation
    }

    /// Automatic staff on a line with no trains and no events, who take that long over each telefonema.
    pub fn at_rest(layout: Arc<Layout>, telefonema_seconds: f64) -> Self {
        let scenario = Scenario { layout, trains: Vec::new(), events: Vec::new(), mistakes: Vec::new() };
        let mut run = Self::new(&scenario, Staffing::Automatic);
        run.staff.telefonema_seconds = telefonema_seconds;
        run
    }

    /// Gives the orders as a scenario's events would, and plays on until nothing more can happen.
    pub fn play_out(&mut self, orders: impl IntoIterator<Item = Order>) {
        orders.into_iter().for_each(|order| self.give(order));
        self.settle();
        self.run_to_end();
    }

    /// It is due so many seconds from now.
    pub fn add_train(&mut self, service: Service, seconds: f64) -> TrainId {
        self.timetable(Timetabled { service, depart: self.now.after(seconds) });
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

    pub fn advice(&self) -> &[Advice] {
        &self.advice
    }

    /// The advice on the work that a user may play, as against routine.
    pub fn degraded_advice(&self) -> impl Iterator<Item = &Advice> {
        self.advice
            .iter()
            .filter(|own| self.staff.is_degraded(self.world(), own) || self.staff.is_users(self.world(), own))
    }

    pub fn users_steps(&self) -> impl Iterator<Item = Action> {
        self.advice.iter().filter(|advice| self.staff.is_users(self.world(), advice)).filter_map(Advice::step)
    }

    pub fn cast(&self) -> Cast {
        self.staff.cast
    }

    /// A hazard stops the clock for good: the model has no collisions to play.
    pub fn is_halted(&self) -> bool {
        !self.record.hazards.is_empty()
    }

    pub fn is_reconstruction(&self) -> bool {
        !self.mistakes.is_empty()
    }

    pub fn is_held(&self) -> bool {
        self.cast().staffing == Staffing::Held
    }

    /// Every train has arrived, and nothing is left to do.
    pub fn is_over(&self) -> bool {
        self.advice.is_empty() && self.record.journeys.iter().all(|own| own.arrived.is_some()) && !self.has_future()
    }

    pub fn departure_time(&self, train: TrainId) -> Clock {
        self.departures[train.index()]
    }

    pub fn trains_by_departure(&self) -> Vec<TrainId> {
        let mut trains: Vec<_> = (0..self.departures.len() as u32).map(TrainId).collect();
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
        self.runners.get(&train).map(|runner| (runner.position(self.now), runner.speed(self.now)))
    }

    /// The lowest limit under the train, or that of the notice which it is about to run on.
    pub fn speed_limit(&self, train: TrainId) -> Option<Speed> {
        let under_it = self.runners.get(&train)?.limit();
        let notice = self.world().notice_of(self.world().train(train)?);
        Some(notice.map_or(under_it, |notice| under_it.min(notice.speed.unwrap_or(UNDER_NOTICE))))
    }

    /// What the cab shows the driver, where it is working.
    pub fn cab(&self, train: TrainId) -> Option<Cab> {
        self.world().has_cab_signal(self.world().train(train)?).then_some(self.runners.get(&train)?.cab(self.now))
    }

    /// For a train on cab signalling: where its authority ends, and the speed in km/h that is allowed at each point up to there.
    pub fn braking_curve(&self, id: TrainId) -> Option<Vec<(Metres, f64)>> {
        let train = self.world().train(id).filter(|train| self.world().has_cab_signal(train))?;
        Some(self.runners.get(&id)?.braking_curve(self.world(), train, self.now))
    }

    /// Each with the rule that it waits on.
    pub fn waiting_orders(&self) -> impl Iterator<Item = (Order, Breach)> {
        self.waiting_orders.iter().filter_map(|&order| Some((order, waiting::cause(self.world(), order)?)))
    }

    /// The time that a telefonema quotes: when the thing happened, or else when it is expected.
    pub fn quoted_time(&self, telefonema: &Telefonema) -> Option<Clock> {
        let moment = telefonema.moment?;
        self.record.time_of(moment).or(match moment {
            Moment::Departure(train, station) => Some(self.expected_departure(train, station)),
            Moment::Arrival(..) => None,
            Moment::EndOfWorks(train) => self.runners.get(&train)?.end_of_works,
        })
    }

    fn expected_departure(&self, train: TrainId, station: StationId) -> Clock {
        let running = self.runners.get(&train).map_or(0.0, |runner| {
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

    pub(super) fn timetable(&mut self, Timetabled { service, depart }: Timetabled) {
        let id = self.railway.add(service);
        self.departures.push(depart);
        self.record.journeys.push(Default::default());
        self.coming.insert(self.coming.partition_point(|other| self.departures[other.index()] <= depart), id);
    }

    /// Whether anything will happen if the user does nothing.
    pub fn has_future(&self) -> bool {
        self.next_event().is_some()
    }

    pub fn run_to_end(&mut self) {
        self.run_until(Clock(f64::INFINITY), |run| run.now > Clock::LAST.after(Clock::DAY));
    }

    /// Runs to `limit`, or until `stop` says so after an event. Returns whether it was stopped.
    pub fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Self) -> bool) -> bool {
        while self.next_event().is_some_and(|(time, _)| time <= limit) {
            self.step();
            // What is due in the same instant belongs together.
            if self.next_event().is_none_or(|(time, _)| time > self.now) && stop(self) {
                return true;
            }
        }
        if limit.0.is_finite() && !self.is_halted() {
            self.now = self.now.max(limit);
        }
        false
    }

    fn next_event(&self) -> Option<(Clock, Event)> {
        if self.is_halted() || self.is_held() {
            return None;
        }
        let order = self.agenda.front().map(|&(time, _)| (time, Event::Order));
        let mut appearances = self.coming.iter().map(|&train| self.departure_time(train).after(-APPEARS_BEFORE));
        let due = appearances.find(|&time| time > self.now).map(|time| (time, Event::Due));
        let mistake = self.next_mistake().map(|&(time, _)| (time, Event::Due)).filter(|&(time, _)| time > self.now);
        let moves = self
            .runners
            .iter()
            .filter_map(|(&id, runner)| runner.next.map(|(time, step)| (time, Action::Move(id, step))));
        let acts = moves.chain(self.staff.next()).map(|(time, action)| (time, Event::Act(action)));
        order
            .into_iter()
            .chain(due)
            .chain(mistake)
            .chain(acts)
            .reduce(|first, other| if other.0 < first.0 { other } else { first })
    }

    fn next_mistake(&self) -> Option<&(Clock, Cue)> {
        self.mistakes.get(self.mistakes_made).filter(|_| self.cast().as_it_happened)
    }

    fn possible_mistake(&self) -> Option<Action> {
        let action = self.next_mistake().filter(|&&(time, _)| time <= self.now)?.1.action(self.world())?;
        let is_possible = self.breaches(action).iter().all(|breach| breach.rule.nature() != Nature::Physical);
        (is_possible && !action.is_motion()).then_some(action)
    }

    fn step(&mut self) {
        let Some((time, event)) = self.next_event() else { return };
        self.now = self.now.max(time);
        match event {
            Event::Order => {
                if let Some((_, order)) = self.agenda.pop_front() {
                    self.give(order);
                }
            }
            Event::Due => {}
            Event::Act(action) => self.carry_out(action, is_lawful),
        }
        self.settle();
    }

    pub(super) fn give(&mut self, order: Order) {
        let action = Action::Order(order);
        let undone = self.waiting_orders.extract_if(.., |&mut other| waiting::undoes(order, other)).count() > 0;
        self.waiting_orders.retain(|&other| !waiting::calls_off(order, other));
        if undone && self.world().refusal(action).is_some_and(|breach| breach.rule == Rule::NotApplicable) {
            return;
        }
        if waiting::cause(self.world(), order).is_some() {
            for id in self.world().displaced_by(order) {
                if self.world().procedure(id).is_some_and(|procedure| !procedure.restoration_ordered) {
                    self.carry_out(
                        Action::Order(Order::Restore { stretch: id.stretch, track: Some(id.track) }),
                        is_lawful,
                    );
                }
            }
            if !self.waiting_orders.contains(&order) {
                self.waiting_orders.push(order);
            }
        } else if let Some(breach) = self.world().refusal(action) {
            self.record.refusals.push(Refusal { time: self.now, order, breach });
        } else {
            self.carry_out(action, is_lawful);
        }
    }

    /// Before anything that may put a signal back, trains too close to stop keep what they have seen.
    pub(super) fn holds_before(&self, action: Action) -> Vec<Action> {
        let restrictive = matches!(
            action,
            Action::Formality(
                _,
                Formality::CloseExits(_) | Formality::End | Formality::AgreeEnd | Formality::AnswerEnd(_)
            ) | Action::Interlocking(
                Interlocking::CancelRoute(_) | Interlocking::CloseSignal(_) | Interlocking::UnlockThrough(..)
            )
        ) || matches!(action, Action::Order(order) if order.remedy().is_some());
        let world = self.world();
        let trains = world.trains().iter().filter(|_| restrictive && !self.is_held());
        trains
            .filter_map(|train| Some((train, self.runners.get(&train.id)?)))
            .flat_map(|(train, runner)| {
                runner
                    .too_close_to(world, train, self.now)
                    .into_iter()
                    .map(|id| Action::Move(train.id, Move::ComeTooClose(id)))
            })
            .filter(|&hold| world.refusal(hold).is_none())
            .collect()
    }

    pub(super) fn carry_out(&mut self, action: Action, still_stands: fn(World, Action) -> bool) {
        for hold in self.holds_before(action) {
            self.perform(hold);
        }
        // The holds may have overtaken a step that staff had in hand.
        if still_stands(self.world(), action) {
            self.perform(action);
        }
        if !self.is_held() {
            self.replan(Some(action));
        }
    }

    /// The trains that the action may bear on look ahead again; with no action, all do.
    pub(super) fn replan(&mut self, action: Option<Action>) {
        let world = self.railway.view(&self.state);
        let mover = if let Some(Action::Move(id, _)) = action { Some(id) } else { None };
        let only_frees = mover.is_some() || matches!(action, Some(Action::Interlocking(Interlocking::SetRoute { .. })));
        for train in world.trains() {
            let Some(runner) = self.runners.get_mut(&train.id) else { continue };
            if !only_frees || runner.held || mover == Some(train.id) {
                if let Some(zones) = runner.look_ahead(world, train) {
                    self.record.note_motion(train.id, runner, self.now);
                    runner.replan(zones, self.now);
                }
                runner.schedule(world, train, self.now);
            }
        }
    }

    /// In a held run, a train goes no farther than so many places beyond the one that it is on.
    pub(super) fn let_run(&mut self, id: TrainId, places: usize) -> Option<()> {
        let (world, runner) = (self.railway.view(&self.state), self.runners.get_mut(&id)?);
        self.record.note_motion(id, runner, self.now);
        runner.replan(runner.zones_within(world, world.train(id)?, places), self.now);
        Some(())
    }

    /// When, in a held run, the train's motion has caught up with that move.
    pub fn time_for(&self, id: TrainId, step: Move) -> Clock {
        let train = self.runners.get(&id).zip(self.world().train(id));
        train.map_or(self.now, |(runner, train)| runner.time_for(self.world(), train, step).max(self.now))
    }

    fn perform(&mut self, action: Action) {
        let (world, now) = (self.railway.view(&self.state), self.now);
        let advised = self.advice.iter().find(|advice| advice.step() == Some(action)).map(|advice| advice.task);
        let deed = Deed::of(world, now, action);
        let deed = Deed { task: advised.or(deed.task), ..deed };
        let telefonema = world.telefonema(action);
        let redrawn = match action {
            Action::Change(id, ChangeStep::Answer(_) | ChangeStep::HandOver) => {
                world.change(id).and_then(|change| world.extent_of(change))
            }
            _ => None,
        };
        if let Action::Move(id, step) = action
            && let (Some(train), Some(runner)) = (world.train(id), self.runners.get_mut(&id))
        {
            self.record.note_motion(id, runner, now);
            self.record.note_move(world, train, step, now);
            runner.follow(world, train, step, now);
        }
        if self.railway.perform(&mut self.state, action).is_err() {
            return;
        }
        self.record.deeds.push(deed);
        if let Some(telefonema) = telefonema {
            let message = self.message(telefonema);
            self.record.messages.push(message);
        }
        let world = self.railway.view(&self.state);
        let hazards = world.hazards_after(action).into_iter();
        self.record.hazards.extend(hazards.map(|(hazard, place)| Mishap { time: now, hazard, place }));
        match action {
            Action::Move(id, Move::Appear(_)) => {
                self.coming.retain(|&other| other != id);
                self.runners.extend(
                    world.train(id).map(|train| (id, Runner::appear(world, train, now, self.departures[id.index()]))),
                );
            }
            Action::Move(id, Move::Leave) => _ = self.runners.remove(&id),
            Action::Formality(id, Formality::Agree | Formality::Start | Formality::AgreeEnd | Formality::End) => {
                self.record.note_regime(world, id, now);
            }
            Action::Formality(id, Formality::AnswerEnd(_)) if world.procedure(id).is_none_or(|p| !p.is_in_force()) => {
                self.record.note_regime(world, id, now)
            }
            Action::Change(id, _) => {
                if let Some(stretch) = redrawn.filter(|_| world.change(id).is_some_and(|change| change.settled)) {
                    self.record.note_regime(world, ProcedureId { stretch, track: id.track }, now);
                }
            }
            _ => {}
        }
    }

    fn message(&self, telefonema: Telefonema) -> Message {
        let procedure = self.world().procedure_on(telefonema.stretch(), telefonema.track);
        let under_way = procedure.filter(|procedure| !procedure.is_being_established()).map(|procedure| {
            procedure.entries_in(procedure.canton_of(telefonema.stretch())).map(|entry| entry.train()).collect()
        });
        Message {
            time: self.now,
            deed: self.record.deeds.len() - 1,
            quoted: self.quoted_time(&telefonema),
            under_way,
            telefonema,
        }
    }

    /// Lets everything happen that was only waiting for the state to change.
    pub(super) fn settle(&mut self) {
        for order in std::mem::take(&mut self.waiting_orders) {
            self.give(order);
        }
        let mut index = 0;
        let is_due = |run: &Self, train| run.departure_time(train).after(-APPEARS_BEFORE) <= run.now && !run.is_held();
        while let Some(&train) = self.coming.get(index).filter(|&&train| is_due(self, train)) {
            match guide::appearance(self.world(), train) {
                Some(action) => {
                    self.coming.remove(index);
                    self.carry_out(action, is_lawful);
                }
                None => index += 1,
            }
        }
        while let Some(action) = self.possible_mistake() {
            self.mistakes_made += 1;
            self.force(action, false);
        }
        let world = self.railway.view(&self.state);
        self.advice = guide::advise(world);
        self.staff.take_up(world, &self.advice, &self.record, self.now);
    }
}

fn is_lawful(world: World, action: Action) -> bool {
    world.refusal(action).is_none()
}
