//! What the guide says: a task, and its next step or what it waits for.

use crate::line::Outlet;
use crate::line::StationId;
use crate::rules::{
    Action, Breach, ChangeId, Clearance, ClearanceStep, Establishing, Hold, Interlocking, Move, ProcedureId, Rule,
    TrainId, Working, World, telephone,
};
use crate::rules::{Blunder, Rescuing, ServiceKind, Shunting, Stopping};

/// A piece of work with a beginning and an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Task {
    Establish(ProcedureId),
    Restore(ProcedureId),
    Change(ChangeId),
    /// Telling of a block that has failed under a BTV.
    Report(ProcedureId),
    /// Telling a driver that a station has opened or closed.
    Inform(TrainId, StationId),
    Lift(Hold),
    /// A works train's EVB, from first to last.
    Works(TrainId),
    /// Stopping a train, fetching it, setting it back or letting it go on.
    Trouble(TrainId),
    Shunt(Outlet),
    /// The EVB of works with no train.
    Gang(TrainId),
    /// One train's cycle from one station, where it takes more than opening a signal.
    Send {
        train: TrainId,
        from: StationId,
    },
    /// A train's routine needs under the nominal block.
    Run(TrainId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advice {
    pub task: Task,
    pub next: Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Step(Action),
    Wait(Wait),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// For the rules to allow the step.
    Rule(Breach),
    /// For what this rule describes, perhaps about that train. The step would be lawful, but a good RC does not take it yet.
    Precaution(Rule, Option<TrainId>),
    Running {
        train: TrainId,
        to: StationId,
    },
    /// For its departure time, or the end of its stop.
    Due {
        train: TrainId,
        at: StationId,
    },
    NoRoom {
        at: StationId,
    },
    /// For an opposing train that needs the track.
    Crossing {
        with: TrainId,
    },
    Overtaking {
        by: TrainId,
    },
    /// For a works train to do its work.
    Working(TrainId),
    /// For a train to come to a stand.
    Braking(TrainId),
    /// For an order that sends an engine to it, or for its repair.
    Help(TrainId),
    /// For nothing: staff have made a mistake about this train, and so see no reason to take it back.
    Unnoticed(TrainId),
}

impl Wait {
    /// The rule that explains it, and the train that is in the way.
    pub fn citation(self) -> Option<(Rule, Option<TrainId>)> {
        match self {
            Self::Rule(Breach { rule, train, .. }) | Self::Precaution(rule, train) => Some((rule, train)),
            _ => None,
        }
    }

    pub fn cites(self, rule: Rule) -> bool {
        self.citation().is_some_and(|(cited, _)| cited == rule)
    }
}

impl Advice {
    pub fn step(&self) -> Option<Action> {
        match self.next {
            Next::Step(action) => Some(action),
            Next::Wait(_) => None,
        }
    }
}

impl Task {
    pub fn train(self) -> Option<TrainId> {
        match self {
            Self::Send { train, .. }
            | Self::Run(train)
            | Self::Trouble(train)
            | Self::Works(train)
            | Self::Inform(train, _) => Some(train),
            Self::Shunt(_) | Self::Gang(_) => None,
            Self::Establish(_) | Self::Restore(_) | Self::Change(_) | Self::Report(_) | Self::Lift(_) => None,
        }
    }

    /// The task that an action serves when somebody does it unprompted, asked before it happens.
    pub fn of(world: World, action: Action) -> Option<Self> {
        let (train, passage) = match action {
            Action::Restore(id, _) => return Some(Self::Restore(id)),
            Action::Establish(id, Establishing::ReportFailure) => return Some(Self::Report(id)),
            Action::Evb(gang, _) | Action::Stop(gang, _) if world.timetabled(gang).kind == ServiceKind::Gang => {
                return Some(Self::Gang(gang));
            }
            Action::Evb(train, _) => return Some(Self::Works(train)),
            Action::Shunt(outlet, _) => return Some(Self::Shunt(outlet)),
            Action::Rescue(train, _)
            | Action::SetBack(train, _)
            | Action::Stop(train, _)
            | Action::Crossing((train, _), _)
            | Action::Lapse(train, _)
            | Action::Blunder(Blunder::Misroute(train, _) | Blunder::RebaseUnchecked(train, _)) => {
                return Some(Self::of_trouble(world, train));
            }
            Action::Blunder(Blunder::ReleaseRoute(passage)) => {
                return Some(Self::of_trouble(world, world.routes().find(|route| route.passage == passage)?.train));
            }
            Action::Rebase(train, _) if world.errand(train).is_some() => return Some(Self::of_trouble(world, train)),
            Action::Rebase(train, _) if world.timetabled(train).works.is_some() => return Some(Self::Works(train)),
            Action::LiftHold(hold) => return Some(Self::Lift(hold)),
            Action::Change(id, _) => return Some(Self::Change(id)),
            Action::Tell(train, station) => return Some(Self::Inform(train, station)),
            Action::Establish(id, _) => return Some(Self::Establish(id)),
            Action::Dispatch(departure, _) | Action::Notice(departure, _) | Action::Clearance(departure, _) => {
                return Some(Self::Send { train: departure.train, from: departure.from });
            }
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. }) => (train, passage),
            Action::Interlocking(Interlocking::CancelRoute(passage)) => {
                (world.routes().find(|route| route.passage == passage)?.train, passage)
            }
            Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id)) => {
                world.route_from(id).map(|route| (route.train, route.passage))?
            }
            _ => return None,
        };
        if world.timetabled(train).works.is_some() {
            return Some(Self::Works(train));
        }
        if world.errand(train).is_some() {
            return Some(Self::of_trouble(world, train));
        }
        let heading = world.service(train).heading();
        if passage.side != heading {
            return Some(Self::of_arrival(world, train, passage.station));
        }
        Some(match telephone::working(world, world.hop(passage.station, heading)?, passage.track, heading) {
            Working::Booked { .. } => Self::Send { train, from: passage.station },
            _ => Self::Run(train),
        })
    }

    /// A rescue engine's steps are part of the socorro of the train that it fetches.
    pub fn of_trouble(world: World, train: TrainId) -> Self {
        match world.errand_kind(train) {
            Some(crate::rules::ErrandKind::Fetching(failed)) => Self::Trouble(failed),
            _ => Self::Trouble(train),
        }
    }

    pub fn of_arrival(world: World, train: TrainId, station: StationId) -> Self {
        let entry = world.entries_of(train).find(|entry| entry.to == station);
        entry.map_or(Self::Run(train), |entry| Self::Send { train, from: entry.departure.from })
    }
}

/// Whether the step is a driver's or a gang's, which no RC has to take.
pub fn is_drivers(action: Action) -> bool {
    matches!(
        action,
        Action::Move(_, Move::PassOnOwnCheck(_) | Move::MissSignal(_) | Move::CheckBoard(_) | Move::Leave)
            | Action::Rescue(_, Rescuing::Couple)
            | Action::Stop(_, Stopping::Rejoin | Stopping::MoveOff | Stopping::FinishWork)
            | Action::Shunt(_, Shunting::Finish)
    )
}

/// Whether it takes its time, whoever decides on it: a driver's check, fetching a staff, or keeping an interval.
pub fn takes_time(action: Action) -> bool {
    is_drivers(action)
        || matches!(
            action,
            Action::Clearance(_, ClearanceStep::Obtain(Clearance::TokenFetched | Clearance::IntervalKept))
        )
}

/// The action if it is lawful now, and else the rule that it has to wait for.
pub fn attempt(world: World, action: Action) -> Next {
    world.refusal(action).map_or(Next::Step(action), |breach| Next::Wait(Wait::Rule(breach)))
}

/// Steps that are done, or belong to another kind of procedure, make no sense to the rules.
pub fn makes_sense(world: World, action: Action) -> bool {
    world.refusal(action).is_none_or(|breach| breach.rule != Rule::NotApplicable)
}
