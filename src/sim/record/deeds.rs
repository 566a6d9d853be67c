//! The things that happen in a run, one by one.

use crate::guide::Task;
use crate::line::{Place, StationId, Stretch, Track};
use crate::rules::{Action, Breach, Hazard, Move, Order, Party, Regime, Rule, Telefonema, TrainId, World};
use crate::sim::clock::Clock;
use crate::sim::motion::Encounter;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deed {
    pub time: Clock,
    pub action: Action,
    pub task: Option<Task>,
    /// Who did it, where, and by which rule: the state that told is gone.
    pub actor: Option<Party>,
    pub station: Option<StationId>,
    pub rule: Option<Rule>,
}

/// A train leaves a station, or else arrives at one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Movement {
    pub time: Clock,
    pub train: TrainId,
    pub station: StationId,
    pub leaves: bool,
}

/// An action that broke rules, and was carried out.
#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    pub time: Clock,
    pub deed: Deed,
    pub breaches: Vec<Breach>,
    pub by_user: bool,
    /// The stretch that it bears on.
    scope: Option<Stretch>,
}

/// A hazard, with when and where it came about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mishap {
    pub time: Clock,
    pub hazard: Hazard,
    pub place: Place,
    /// How it would have ended, where that can be told.
    pub encounter: Option<Encounter>,
}

impl Deed {
    pub fn incident(&self) -> Option<crate::rules::Incident> {
        if let Action::Order(crate::rules::Order::Incident(incident)) = self.action { Some(incident) } else { None }
    }

    /// Routine routes and plain running are not.
    pub fn is_notable(&self) -> bool {
        match self.action {
            Action::Move(_, step) => {
                matches!(step, Move::Appear(_) | Move::Leave | Move::StopShort(_) | Move::Trip(_))
                    || !self.action.is_motion()
            }
            Action::Clearance(..) => true,
            _ => !matches!(self.task, Some(Task::Run(_))),
        }
    }

    /// Asked before it happens.
    pub(in crate::sim) fn of(world: World, time: Clock, action: Action) -> Self {
        let (actor, station) = (world.actor(action), world.station_of(action));
        Self { time, action, task: Task::of(world, action), actor, station, rule: world.reason(action) }
    }

    fn train(&self) -> Option<TrainId> {
        match self.action {
            Action::Move(train, _) | Action::Rebase(train, _) | Action::EndNotice(train) => Some(train),
            _ => self.task?.train(),
        }
    }
}

impl Mistake {
    pub(in crate::sim) fn of(world: World, time: Clock, action: Action, breaches: Vec<Breach>, by_user: bool) -> Self {
        let scope = match action {
            Action::Establish(id, _) | Action::Restore(id, _) => Some(id.stretch),
            Action::Change(id, _) => world.change(id).and_then(|change| world.extent_of(change)),
            Action::Order(order) => order.extent().map(|(stretch, _)| stretch),
            Action::Blunder(_) | Action::Shunt(..) => {
                world.station_of(action).map(|at| world.one_hop_wider(Stretch::at(at)))
            }
            _ => None,
        };
        Self { time, deed: Deed::of(world, time, action), breaches, by_user, scope }
    }

    pub(super) fn bears_on(&self, Mishap { hazard, place, .. }: &Mishap) -> bool {
        let mut trains = self.deed.train().into_iter().chain(self.breaches.iter().filter_map(|breach| breach.train));
        let is_there = |scope: Stretch| match *place {
            Place::OpenLine { section, .. } => scope.contains(section.stretch()),
            _ => place.station().is_some_and(|station| scope.has_station(station)),
        };
        trains.any(|train| hazard.trains.contains(&train)) || self.scope.is_some_and(is_there)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub time: Clock,
    /// The index of the deed that it is.
    pub deed: usize,
    pub telefonema: Telefonema,
    /// The time that it quotes.
    pub quoted: Option<Clock>,
    /// The trains-under-way box once it was written; empty is the letter L.
    pub under_way: Option<Vec<TrainId>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RegimeChange {
    pub time: Clock,
    pub track: Track,
    /// `None` is the nominal block.
    pub regime: Option<Regime>,
    pub cantons: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refusal {
    pub time: Clock,
    pub order: Order,
    pub breach: Breach,
}

/// What a step put in the books.
#[derive(Clone, Debug, PartialEq)]
pub struct BookEntry {
    pub telefonema: Telefonema,
    pub quoted: Option<Clock>,
    pub under_way: Option<Vec<TrainId>>,
}

/// What became of a scripted mistake, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScriptOutcome {
    pub time: Clock,
    /// If not, its train had gone by.
    pub was_made: bool,
}
