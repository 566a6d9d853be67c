//! A run: the state, the clock, and the order in which things happen.

use super::record::{Deed, Message, Record, Refusal};
use super::runner::{Cab, Runner};
use super::staff::{STEP_SECONDS, Staff};
use super::{Clock, Scenario, ServiceFault, Staffing, Timetabled, waiting};
use crate::guide::{self, Advice, Task};
use crate::line::{Metres, Speed, StationId};
use crate::rules::{
    Action, Breach, ChangeStep, Formality, Interlocking, Moment, Move, Order, ProcedureId, Railway, Rule, State,
    Telefonema, TrainId, UNDER_NOTICE, World,
};
use std::collections::{BTreeMap, VecDeque};

/// Seconds before its departure time at which a train is brought to its first station.
const APPEARS_BEFORE: f64 = 120.0;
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
    waiting_orders: Vec<Order>,
    advice: Vec<Advice>,
    staff: Staff,
    record: Record,
}

enum Event {
    Order,
    TrainDue,
    Act(Action),
}

impl Simulation {
    pub fn new(scenario: &Scenario, staffing: Staffing) -> Self {
        let mut agenda = scenario.events.clone();
        agenda.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let times =
            agenda.iter().map(|(time, _)| time.0).chain(scenario.trains.iter().map(|t| t.depart.0 - APPEARS_BEFORE));
        let railway = Railway { layout: scenario.layout.clone(), services: Vec::new() };
        let mut simulation = Self {
            state: State::at_start(&railway),
            railway,
            now: times.reduce(f64::min).map_or(START_OF_AN_EMPTY_DAY, |first| Clock(first.max(0.0))),
            departures: Vec::new(),
            coming: Vec::new(),
            runners: BTreeMap::new(),
            agenda: agenda.into(),
            waiting_orders: Vec::new(),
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

    /// The advice on the work that a user plays, as against routine.
    pub fn users_advice(&self) -> impl Iterator<Item = &Advice> {
        self.advice.iter().filter(|advice| self.staff.is_users(self.world(), advice))
    }

    pub fn staffing(&self) -> Staffing {
        self.staff.staffing
    }

    pub fn set_staffing(&mut self, staffing: Staffing) {
        self.staff.staffing = staffing;
        self.settle();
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

    /// What BCA shows the driver, where it is working.
    pub fn cab(&self, train: TrainId) -> Option<Cab> {
        self.world().has_cab_signal(self.world().train(train)?).then_some(self.runners.get(&train)?.cab(self.now))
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

    pub fn add_train(&mut self, train: Timetabled) -> Result<TrainId, ServiceFault> {
        if let Some(fault) = self.fault_of(&train) {
            return Err(fault);
        }
        let id = self.timetable(train);
        self.settle();
        Ok(id)
    }

    fn timetable(&mut self, Timetabled { service, depart }: Timetabled) -> TrainId {
        let id = TrainId(self.departures.len() as u32);
        self.railway.services.push(service);
        self.departures.push(depart);
        self.record.journeys.push(Default::default());
        self.coming.insert(self.coming.partition_point(|other| self.departures[other.index()] <= depart), id);
        id
    }

    /// The rule that would refuse the action now. Unlike the rulebook alone, it knows braking distances.
    pub fn refusal(&self, action: Action) -> Option<Breach> {
        let holds = self.holds_before(action);
        let refusal = if holds.is_empty() {
            self.world().refusal(action)
        } else {
            let mut state = self.state.clone();
            holds.into_iter().for_each(|hold| _ = self.railway.perform(&mut state, hold));
            self.railway.view(&state).refusal(action)
        };
        let is_taken = |order| {
            waiting::cause(self.world(), order).is_some()
                || self.waiting_orders.iter().any(|&other| waiting::undoes(order, other))
        };
        refusal.filter(|_| !matches!(action, Action::Order(order) if is_taken(order)))
    }

    /// The user acts. A step takes its time; an order takes none.
    pub fn act(&mut self, action: Action) -> Result<(), Breach> {
        if let Some(breach) = self.refusal(action) {
            return Err(breach);
        }
        if let Action::Order(order) = action {
            self.give(order);
            self.settle();
            return Ok(());
        }
        let world = self.world();
        let advised = self.advice.iter().any(|advice| advice.step() == Some(action));
        if let (Some(Task::Run(train)), Some(station), false) =
            (Task::of(world, action), world.station_of(action), advised)
        {
            self.staff.hand_over(train, station);
        }
        self.carry_out(action);
        self.settle();
        self.run_until(self.now.after(STEP_SECONDS), |_| false);
        Ok(())
    }

    /// Whether anything will happen if the user does nothing.
    pub fn has_future(&self) -> bool {
        self.next_event().is_some()
    }

    pub fn run_to_end(&mut self) {
        while self.step() {}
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
        if limit.0.is_finite() {
            self.now = self.now.max(limit);
        }
        false
    }

    fn next_event(&self) -> Option<(Clock, Event)> {
        let order = self.agenda.front().map(|&(time, _)| (time, Event::Order));
        let mut appearances = self.coming.iter().map(|&train| self.departure_time(train).after(-APPEARS_BEFORE));
        let due = appearances.find(|&time| time > self.now).map(|time| (time, Event::TrainDue));
        let moves = self
            .runners
            .iter()
            .filter_map(|(&id, runner)| runner.next.map(|(time, step)| (time, Action::Move(id, step))));
        let acts = moves.chain(self.staff.next()).map(|(time, action)| (time, Event::Act(action)));
        order.into_iter().chain(due).chain(acts).reduce(|first, other| if other.0 < first.0 { other } else { first })
    }

    fn step(&mut self) -> bool {
        let Some((time, event)) = self.next_event() else { return false };
        self.now = self.now.max(time);
        match event {
            Event::Order => {
                if let Some((_, order)) = self.agenda.pop_front() {
                    self.give(order);
                }
            }
            Event::TrainDue => {}
            Event::Act(action) => self.carry_out(action),
        }
        self.settle();
        true
    }

    fn give(&mut self, order: Order) {
        let action = Action::Order(order);
        let undone = self.waiting_orders.extract_if(.., |&mut other| waiting::undoes(order, other)).count() > 0;
        self.waiting_orders.retain(|&other| !waiting::calls_off(order, other));
        if undone && self.world().refusal(action).is_some_and(|breach| breach.rule == Rule::NotApplicable) {
            return;
        }
        if waiting::cause(self.world(), order).is_some() {
            for id in self.world().displaced_by(order) {
                if self.world().procedure(id).is_some_and(|procedure| !procedure.restoration_ordered) {
                    self.carry_out(Action::Order(Order::Restore { stretch: id.stretch, track: Some(id.track) }));
                }
            }
            if !self.waiting_orders.contains(&order) {
                self.waiting_orders.push(order);
            }
        } else if let Some(breach) = self.world().refusal(action) {
            self.record.refusals.push(Refusal { time: self.now, order, breach });
        } else {
            self.carry_out(action);
        }
    }

    /// Before anything that may put a signal back, trains too close to stop keep what they have seen.
    fn holds_before(&self, action: Action) -> Vec<Action> {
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
        let trains = world.trains().iter().filter(|_| restrictive);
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

    fn carry_out(&mut self, action: Action) {
        for hold in self.holds_before(action) {
            self.perform(hold);
        }
        // The holds may have overtaken a step that staff had in hand.
        if self.world().refusal(action).is_none() {
            self.perform(action);
        }
        let world = self.railway.view(&self.state);
        let mover = if let Action::Move(id, _) = action { Some(id) } else { None };
        let only_frees = mover.is_some() || matches!(action, Action::Interlocking(Interlocking::SetRoute { .. }));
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

    fn perform(&mut self, action: Action) {
        let (world, now) = (self.railway.view(&self.state), self.now);
        let advised = self.advice.iter().find(|advice| advice.step() == Some(action)).map(|advice| advice.task);
        let deed = Deed {
            time: now,
            action,
            task: advised.or_else(|| Task::of(world, action)),
            actor: world.actor(action),
            station: world.station_of(action),
            rule: guide::reason(world, action),
        };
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
        match action {
            Action::Move(id, Move::Appear(_)) => {
                self.runners.extend(
                    world.train(id).map(|train| (id, Runner::appear(world, train, now, self.departures[id.index()]))),
                );
            }
            Action::Move(id, Move::Leave) => _ = self.runners.remove(&id),
            Action::Move(id, Move::Advance) => {
                for hazard in world.train(id).into_iter().flat_map(|train| self.state.truth.hazards_of(train)) {
                    if self.record.hazards.iter().all(|(_, known)| *known != hazard) {
                        self.record.hazards.push((now, hazard));
                    }
                }
            }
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
        Message { time: self.now, quoted: self.quoted_time(&telefonema), under_way, telefonema }
    }

    /// Lets everything happen that was only waiting for the state to change.
    fn settle(&mut self) {
        for order in std::mem::take(&mut self.waiting_orders) {
            self.give(order);
        }
        let mut index = 0;
        while let Some(&train) =
            self.coming.get(index).filter(|&&train| self.departure_time(train).after(-APPEARS_BEFORE) <= self.now)
        {
            match guide::appearance(self.world(), train) {
                Some(action) => {
                    self.coming.remove(index);
                    self.carry_out(action);
                }
                None => index += 1,
            }
        }
        let world = self.railway.view(&self.state);
        self.advice = guide::advise(world);
        self.staff.take_up(world, &self.advice, self.now);
    }
}
