//! All that can happen next, with clock times left out. Every effect and every check is the rulebook's.

use super::mishaps;
use super::mistake_kinds::{self, Attempt, MistakeKind};
use super::reduction::Focus;
use super::reduction::may_overshoot;
use super::situation::Situation;
use super::{Question, Reduction};
use crate::guide::{self, Advice};
use crate::line::Stretch;
use crate::line::{Direction, Outlet, Track};
use crate::rules::Incident;
use crate::rules::{
    Action, Hazard, Move, Nature, Order, Railway, Service, State, Train, TrainId, World, driver, hazard,
};
use crate::sim::{Answer, OrderQueue, Scenario};
use std::cell::LazyCell;

/// More sure steps than this in a row would be a circle, which other orderings then get to break.
const MOST_SURE_STEPS: usize = 400;

pub struct Transitions {
    railway: Railway,
    orders: Vec<Order>,
    by_departure: Vec<TrainId>,
    /// For each train, the first that differs from it in nothing but its name.
    kinds: Vec<Option<usize>>,
    question: Question,
    /// Whether any of `mishaps` is asked for.
    has_mishaps: bool,
    /// Whether a train can come to harm with no other.
    has_lone_hazards: bool,
}

/// With what the scenario's orders call for and then, if they are wanted, vehicles that could run away from each station.
pub fn railway_of(scenario: &Scenario, with_runaways: bool) -> Railway {
    let (line, services) = (&scenario.layout.line, scenario.trains.iter().map(|train| train.service.clone()));
    let runaways = line.station_ids().filter(|_| with_runaways).map(|station| {
        let outlet = Outlet { station, side: Direction::Up, track: Track::I };
        Incident::Runaway { outlet, rests_at: None, number: None }.into()
    });
    let mut railway = Railway::new(scenario.layout.clone(), services);
    scenario
        .events
        .iter()
        .map(|&(_, order)| order)
        .chain(runaways)
        .for_each(|order| railway.provide(order.service(line)));
    railway
}

#[derive(Clone)]
pub struct Successor {
    pub mistake_kind: Option<MistakeKind>,
    pub actions: Vec<Action>,
    pub situation: Situation,
    pub hazard: Option<Hazard>,
    /// The first of each kind of hazard on the way that ends no ordering, and how many of the actions led to it.
    passing: Vec<(Hazard, usize)>,
    /// These two are kept if they had to be worked out for the situation as it is.
    print: Option<u64>,
    pub advice: Option<Vec<Advice>>,
}

impl Transitions {
    pub fn new(scenario: &Scenario, question: &Question) -> Self {
        let mut events = scenario.events.clone();
        events.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let mut by_departure: Vec<_> = (0..scenario.trains.len() as u32).map(TrainId).collect();
        by_departure
            .sort_by(|a, b| scenario.trains[a.index()].depart.0.total_cmp(&scenario.trains[b.index()].depart.0));
        let services = scenario.trains.iter().map(|train| train.service.clone());
        let has_mishaps = question.mistake_kinds.iter().any(|kind| kind.is_mishap());
        let nameless: Vec<_> = services.map(|service| Service { number: 0, label: None, ..service }).collect();
        Self {
            kinds: nameless.iter().map(|service| nameless.iter().position(|other| other == service)).collect(),
            railway: railway_of(scenario, question.mistake_kinds.contains(&MistakeKind::LeftUnsecured)),
            has_mishaps,
            has_lone_hazards: has_mishaps || events.iter().any(|(_, order)| matches!(order, Order::Incident(_))),
            orders: events.into_iter().map(|(_, order)| order).collect(),
            by_departure,
            question: question.clone(),
        }
    }

    pub fn start(&self) -> Situation {
        let state = State::at_start(&self.railway);
        Situation { state, orders_given: 0, waiting: OrderQueue::default(), appeared: 0, focus: None }
    }

    fn world<'a>(&'a self, situation: &'a Situation) -> World<'a> {
        self.railway.view(&situation.state)
    }

    pub fn print(&self, situation: &Situation) -> u64 {
        if situation.focus.is_none() {
            return situation.exact_print();
        }
        situation.essential_print(self.world(situation), &self.orders[situation.orders_given..])
    }

    /// Nothing follows from a passing hazard that is a finding, so one print serves for all of its kind.
    pub fn print_of(&self, next: &Successor) -> u64 {
        if let Some(hazard) = next.hazard.filter(|hazard| !hazard.kind.stops_the_clock()) {
            hazard.kind as u64
        } else {
            next.print.unwrap_or_else(|| self.print(&next.situation))
        }
    }

    /// Every train has made its whole journey.
    pub fn is_finished(&self, situation: &Situation) -> bool {
        situation.state.truth.trains.is_empty() && self.by_departure.iter().all(|&train| situation.has_appeared(train))
    }

    /// `mistakes_made` is how many it took to get there.
    pub fn successors(&self, from: &Situation, mistakes_made: u8) -> Vec<Successor> {
        self.successors_knowing(from, mistakes_made, None, |_| false)
    }

    /// The same with less work, given the situation's advice, and which prints have come up before.
    pub fn successors_knowing(
        &self,
        from: &Situation,
        mistakes_made: u8,
        advice: Option<Vec<Advice>>,
        is_known: impl Fn(u64) -> bool,
    ) -> Vec<Successor> {
        if from.focus.is_none() && self.question.reduction != Reduction::None {
            let focused = |focus| Successor::at(&Situation { focus: Some(focus), ..from.clone() });
            return self.foci(self.world(from)).into_iter().map(focused).collect();
        }
        let (world, mistakes_left) = (self.world(from), self.question.most_mistakes - mistakes_made);
        if mistakes_made > 0 && !self.has_lone_hazards && from.focus.is_some_and(|focus| self.is_over(from, focus)) {
            return Vec::new();
        }
        let mut next = self.lawful(from, &advice.unwrap_or_else(|| guide::advise_unplanned(world)));
        if mistakes_left > 0 || self.question.waived.is_some() {
            let mut attempts = Vec::new();
            let trains =
                world.trains().iter().filter(|train| from.focus.is_none_or(|focus| focus.has_train(world, train)));
            trains.clone().for_each(|train| mistake_kinds::about_train(world, train, &mut attempts));
            if self.has_mishaps && mistakes_left > 0 {
                trains.for_each(|train| mishaps::about_train(world, train, &mut attempts));
                mishaps::about_stretch(world, from.focus.map_or(world.line().whole(), |focus| focus.0), &mut attempts);
                attempts.retain(|(kind, _)| !kind.is_mishap() || self.question.mistake_kinds.contains(kind));
            }
            let procedures = world
                .procedures()
                .filter(|procedure| from.focus.is_none_or(|focus| focus.0.overlaps(procedure.id.stretch)));
            procedures.for_each(|procedure| mistake_kinds::about_procedure(world, procedure, &mut attempts));
            next.extend(attempts.into_iter().filter_map(|attempt| self.after_attempt(from, attempt, mistakes_left)));
        }
        if let Some(focus) = from.focus {
            for successor in &mut next {
                let may_err =
                    mistakes_left > u8::from(successor.mistake_kind.is_some()) || self.question.waived.is_some();
                self.take_sure_steps(successor, focus, may_err, &is_known);
            }
        }
        let passing: Vec<_> = next.iter().flat_map(Successor::until_each_passing).collect();
        next.extend(passing);
        next
    }

    /// It takes two trains, or one and vehicles or a closed track, to make a hazard.
    fn is_over(&self, situation: &Situation, Focus(focus): Focus) -> bool {
        let world = self.world(situation);
        let is_to_come = |&&id: &&TrainId| match world.train(id) {
            Some(train) => !focus.end(train.heading).is_before(train.reached, train.heading),
            None => !situation.has_appeared(id),
        };
        let has_closed_track = || world.section_of(focus).each_track().any(|track| world.track_closed(focus, track));
        match self.by_departure.iter().filter(is_to_come).count() + situation.state.truth.vehicles.len() {
            0 => true,
            1 => !has_closed_track(),
            _ => false,
        }
    }

    /// Each hop that a train runs over, taken on past any station that is ever closed.
    fn foci(&self, world: World) -> Vec<Focus> {
        let is_joint = |id| {
            world.post(id).closed
                || self.orders.contains(&Order::SetClosed(id, true))
                || self.question.reduction == Reduction::Running
        };
        let sections: Vec<_> = world.line().whole().sections().map(|id| id.stretch()).collect();
        let hops = sections
            .chunk_by(|before, _| is_joint(before.high))
            .filter_map(|run| run.iter().copied().reduce(Stretch::union));
        hops.filter(|&hop| world.services().iter().any(|service| service.journey().overlaps(hop))).map(Focus).collect()
    }

    fn lawful(&self, from: &Situation, advice: &[Advice]) -> Vec<Successor> {
        let world = self.world(from);
        if let Some(warning) = warning(world) {
            return self.after(from, warning).into_iter().collect();
        }
        let overshoots = world
            .trains()
            .iter()
            .filter(|train| may_overshoot(world, train))
            .map(|train| Action::Move(train.id, Move::Advance));
        let moves = world.trains().iter().filter_map(|train| Some(Action::Move(train.id, next_move(world, train)?)));
        // Of trains that are alike, it makes no difference which comes first.
        let kind = |train: TrainId| self.kinds[train.index()];
        let waiting = || self.by_departure.iter().copied().filter(|&train| !from.has_appeared(train));
        let first_of_kind = waiting()
            .filter(|&train| waiting().find(|&other| other == train || kind(other) == kind(train)) == Some(train));
        let ledger = LazyCell::new(|| guide::Ledger::survey(world));
        let appearances = first_of_kind.filter_map(|train| guide::appearance(world, &ledger, train));
        // With no clock, a failure may be ordered when its train is already in a station. That is no dead end.
        let repairs = world
            .trains()
            .iter()
            .filter(|_| self.has_lone_hazards)
            .filter_map(|train| guide::repair_in_station(world, train));
        let actions = moves
            .chain(overshoots)
            .chain(repairs.map(|repair| Action::Order(repair.into())))
            .chain(advice.iter().filter_map(Advice::step))
            .chain(appearances);
        let mut next: Vec<_> = actions.filter_map(|action| self.after(from, action)).collect();
        next.extend(self.after_order(from));
        next
    }

    fn after_order(&self, from: &Situation) -> Option<Successor> {
        let (order, mut next) = (*self.orders.get(from.orders_given)?, Successor::at(from));
        next.situation.orders_given += 1;
        self.give(&mut next, order);
        self.retry_waiting_orders(&mut next);
        Some(next)
    }

    fn give(&self, next: &mut Successor, order: Order) {
        let Situation { state, waiting, .. } = &mut next.situation;
        let Answer::CarryOut(orders) = waiting.give(self.railway.view(state), order) else { return };
        for action in orders.into_iter().map(Action::Order) {
            if next.hazard.is_none() && self.world(&next.situation).refusal(action).is_none() {
                self.apply(next, action);
            }
        }
    }

    /// As in the simulator, each is taken as soon as it can be.
    fn retry_waiting_orders(&self, next: &mut Successor) {
        next.situation.waiting.take_all().into_iter().for_each(|order| self.give(next, order));
    }

    fn after(&self, from: &Situation, action: Action) -> Option<Successor> {
        let mut next = Successor::at(from);
        self.take(&mut next, action).map(|()| next)
    }

    fn take(&self, next: &mut Successor, action: Action) -> Option<()> {
        self.apply(next, action)?;
        self.retry_waiting_orders(next);
        Some(())
    }

    fn apply(&self, next: &mut Successor, action: Action) -> Option<()> {
        self.railway.apply(&mut next.situation.state, action)?;
        if let Action::Move(train, Move::Appear(_)) = action {
            next.situation.appeared |= 1 << train.0;
        }
        next.actions.push(action);
        next.hazard = None;
        for (hazard, _) in hazard::hazards_after(self.world(&next.situation), action) {
            if hazard.kind.stops_the_clock() {
                next.hazard.get_or_insert(hazard);
            } else if next.passing.iter().all(|(other, _)| other.kind != hazard.kind) {
                next.passing.push((hazard, next.actions.len()));
            }
        }
        Some(())
    }

    fn after_attempt(
        &self,
        from: &Situation,
        (mistake_kind, actions): Attempt,
        mistakes_left: u8,
    ) -> Option<Successor> {
        let is_allowed = mistakes_left > 0 && self.question.mistake_kinds.contains(&mistake_kind);
        if !is_allowed && self.question.waived.is_none() {
            return None;
        }
        let is_no_breach = mistake_kind == MistakeKind::LateWarning;
        let (mut next, mut breaks_any, mut breaks_another) = (None, is_no_breach, is_no_breach);
        for action in actions {
            let situation = next.as_ref().map_or(from, |next: &Successor| &next.situation);
            for breach in self.world(situation).breaches(action) {
                (breach.rule.nature() != Nature::Physical).then_some(())?;
                (breaks_any, breaks_another) = (true, breaks_another || Some(breach.rule) != self.question.waived);
            }
            let next = next.get_or_insert_with(|| Successor::at(from));
            self.take(next, action)?;
            if next.hazard.is_some() {
                break;
            }
        }
        let next = next.filter(|_| breaks_any && (is_allowed || !breaks_another))?;
        Some(Successor { mistake_kind: breaks_another.then_some(mistake_kind), ..next })
    }

    fn take_sure_steps(&self, next: &mut Successor, focus: Focus, may_err: bool, is_known: impl Fn(u64) -> bool) {
        // The train that has just moved or been served is the likeliest to have the next sure step.
        let mut in_hand = next
            .actions
            .last()
            .and_then(|&action| if let Action::Move(train, _) = action { Some(train) } else { None });
        let mut is_away = false;
        for _ in 0..MOST_SURE_STEPS {
            let state = &mut next.situation.state;
            // Which sure step comes first must not depend on the order in which things arose.
            state.truth.trains.sort_by_train();
            state.belief.procedures.sort_by_key(|procedure| (procedure.id.stretch, procedure.id.track));
            let world = self.world(&next.situation);
            if warning(world).is_some() {
                return;
            }
            let sure_move = |train: &Train| {
                let step = next_move(world, train).filter(|&step| focus.is_sure_move(world, train, step, may_err))?;
                let may_set_back = may_err
                    && self.has_mishaps
                    && self.question.mistake_kinds.contains(&MistakeKind::SetBackUnasked)
                    && mishaps::has_just_left(train)
                    && focus.has_train(world, train);
                (!may_set_back).then_some(())?;
                Some((Action::Move(train.id, step), Some(train.id)))
            };
            // A driver may fail to stop where he should have stopped and gone on at sight.
            let could_be_missed = |advice: &Advice| match advice.step() {
                Some(Action::Move(id, Move::PassOnOwnCheck(signal)))
                    if may_err && self.question.mistake_kinds.iter().any(|kind| !kind.is_usual()) =>
                {
                    world.train(id).is_some_and(|train| {
                        focus.has_train(world, train) && driver::own_check_is_on_sight(world, train, signal)
                    })
                }
                _ => false,
            };
            let is_sure = |advice: &Advice| focus.is_sure_step(world, advice) && !could_be_missed(advice);
            let step_of = |advice: Advice| Some((advice.step()?, advice.task.train()));
            let train = in_hand.and_then(|id| world.train(id));
            is_away |= train.is_some_and(|train| !focus.has_train(world, train));
            let own_step =
                || guide::advise_train_unplanned(world, train.filter(|_| is_away)?).into_iter().find(is_sure);
            let mut found = (train.and_then(sure_move))
                .or_else(|| step_of(own_step()?))
                .or_else(|| world.trains().iter().filter(|other| Some(other.id) != in_hand).find_map(sure_move));
            if found.is_none() {
                let print = self.print(&next.situation);
                // A situation that has come up before had no sure step left.
                match (!is_known(print)).then(|| guide::find_unplanned(world, is_sure)) {
                    Some(Ok(advice)) => found = step_of(advice),
                    settled => (next.print, next.advice) = (Some(print), settled.and_then(Result::err)),
                }
            }
            let Some((action, train)) = found.filter(|_| next.hazard.is_none()) else { return };
            (in_hand, is_away) = (train, !action.is_motion() && train.is_some());
            if self.take(next, action).is_none() {
                return;
            }
        }
    }
}

impl Successor {
    fn at(situation: &Situation) -> Self {
        Self {
            mistake_kind: None,
            actions: Vec::new(),
            situation: situation.clone(),
            hazard: None,
            passing: Vec::new(),
            print: None,
            advice: None,
        }
    }

    /// The same as far as each passing hazard, which is then a finding of its own.
    fn until_each_passing(&self) -> impl Iterator<Item = Self> {
        self.passing.iter().map(|&(hazard, actions)| Self {
            actions: self.actions[..actions].to_vec(),
            hazard: Some(hazard),
            passing: Vec::new(),
            ..self.clone()
        })
    }
}

/// A search has no clock to tell whether a warning by radio comes in time. It does, unless its lateness is a mistake.
fn warning(world: World) -> Option<Action> {
    (world.has_blockages() || world.has_dangers()).then_some(())?;
    world.trains().iter().find_map(|train| guide::warning_for(world, train))
}

/// A train's tail leaves one place before its head enters another, and it stops only where it must.
fn next_move(world: World, train: &Train) -> Option<Move> {
    match () {
        () if !train.body.is_empty() => Some(Move::ClearTail),
        () if let Some(step) = driver::untimed_interruption(world, train) => Some(step),
        () if driver::ahead(world, train).next().is_some_and(|ahead| ahead.may_enter) => Some(Move::Advance),
        () if !train.standing => train.behind.is_none().then_some(Move::Halt),
        () => driver::is_dwelling(world, train).then_some(Move::Ready),
    }
}
