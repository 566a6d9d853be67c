//! Given a state, the next step toward each aim, or what that aim waits for.
//!
//! The guide holds no rule and no script: it proposes an action and asks `rules` about it. What it
//! adds is regulation, the choice among lawful actions that keeps traffic moving.

mod advisor;
mod changes;
mod choices;
mod claims;
mod departure;
mod exit;
mod formalities;
mod journey;
mod options;
mod outlook;
mod prompts;
mod prospects;
mod reason;
mod regulation;
mod sending;
mod signals;
mod works;

pub use advisor::{Advisor, Done};
#[cfg(test)]
pub use choices::every_choice;
pub use choices::{choices_at_signal, choices_at_station, choices_of_driver, temptations};
pub use options::{Course, CourseKind, Dilemma, dilemmas};
#[cfg(test)]
pub use outlook::next_move;
pub use outlook::outlook;
pub use prompts::prompts;
pub use reason::reason;
pub use regulation::{appearance, relying_on};
pub use sending::{letting_go, sending};
pub use signals::{duties_of, listed, signals_under_notice};

use crate::line::StationId;
use crate::rules::{
    Action, Breach, ChangeId, Formality, Hold, Interlocking, Move, ProcedureId, Rule, Train, TrainId, Working, World,
};
use regulation::Regulation;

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
    Rule(Breach),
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
    /// For nothing: staff have made a mistake about this train, and so see no reason to take it back.
    Unnoticed(TrainId),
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
            Self::Send { train, .. } | Self::Run(train) | Self::Works(train) | Self::Inform(train, _) => Some(train),
            Self::Establish(_) | Self::Restore(_) | Self::Change(_) | Self::Report(_) | Self::Lift(_) => None,
        }
    }

    /// The task that an action serves when somebody does it unprompted, asked before it happens.
    pub fn of(world: World, action: Action) -> Option<Self> {
        let (train, passage) = match action {
            Action::Formality(
                id,
                Formality::ProposeEnd { .. }
                | Formality::AgreeEnd
                | Formality::End
                | Formality::CallEnd
                | Formality::AnswerEnd(_),
            ) => {
                return Some(Self::Restore(id));
            }
            Action::Formality(id, Formality::ReportFailure) => return Some(Self::Report(id)),
            Action::Evb(train, _) => return Some(Self::Works(train)),
            Action::Rebase(train, _) if world.booked(train).works.is_some() => return Some(Self::Works(train)),
            Action::LiftHold(hold) => return Some(Self::Lift(hold)),
            Action::Change(id, _) => return Some(Self::Change(id)),
            Action::Tell(train, station) => return Some(Self::Inform(train, station)),
            Action::Formality(id, _) => return Some(Self::Establish(id)),
            Action::Dispatch(departure, _) | Action::Clearance(departure, _) => {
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
        if world.booked(train).works.is_some() {
            return Some(Self::Works(train));
        }
        let heading = world.service(train).heading();
        if passage.side != heading {
            return Some(Self::of_arrival(world, train, passage.station));
        }
        Some(match world.working(world.hop(passage.station, heading)?, passage.track, heading) {
            Working::Booked { .. } => Self::Send { train, from: passage.station },
            _ => Self::Run(train),
        })
    }

    fn of_arrival(world: World, train: TrainId, station: StationId) -> Self {
        let entry = world.entries_of(train).find(|entry| entry.to == station);
        entry.map_or(Self::Run(train), |entry| Self::Send { train, from: entry.departure.from })
    }
}

/// Every aim's next step or wait: the procedures first, then the trains in order of appearance.
pub fn advise(world: World) -> Vec<Advice> {
    advise_under(&Regulation::survey(world))
}

/// The same with the rules as the only restraint. Regulation sees where trains really are, and so would hide a mistake's effects.
pub fn advise_unregulated(world: World) -> Vec<Advice> {
    advise_under(&Regulation::none(world))
}

/// The part of [`advise`] that is about one train.
pub fn advise_train(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Regulation::survey(world), train)
}

/// The same of [`advise_unregulated`].
pub fn advise_train_unregulated(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Regulation::none(world), train)
}

fn advise_train_under(regulation: &Regulation, train: &Train) -> Vec<Advice> {
    let mut advice = Vec::new();
    journey::advise(regulation, train, &mut advice);
    advice
}

fn advise_under(regulation: &Regulation) -> Vec<Advice> {
    let world = regulation.world;
    let mut advice: Vec<_> = world.procedures().filter_map(|procedure| formalities::advise(world, procedure)).collect();
    advice.extend(world.changes().filter_map(|change| changes::advise(world, change)));
    let needless = world.state.belief.holds.iter().filter(|&&hold| world.refusal(Action::LiftHold(hold)).is_none());
    advice.extend(needless.map(|&hold| Advice { task: Task::Lift(hold), next: Next::Step(Action::LiftHold(hold)) }));
    for train in world.trains() {
        journey::advise(regulation, train, &mut advice);
    }
    advice
}

/// Whether the step is a driver's, which no RC has to take.
pub fn is_drivers(action: Action) -> bool {
    matches!(action, Action::Move(_, Move::PassOnOwnCheck(_) | Move::MissSignal(_) | Move::CheckBoard(_) | Move::Leave))
}

/// The action if it is lawful now, and else the rule that it has to wait for.
fn attempt(world: World, action: Action) -> Next {
    world.refusal(action).map_or(Next::Step(action), |breach| Next::Wait(Wait::Rule(breach)))
}

/// Steps that are done, or belong to another kind of procedure, make no sense to the rules.
fn makes_sense(world: World, action: Action) -> bool {
    world.refusal(action).is_none_or(|breach| breach.rule != Rule::NotApplicable)
}

#[cfg(test)]
mod tests;

/// Whether it takes its time, whoever decides on it: a driver's check, fetching a staff, or keeping an interval.
pub fn takes_time(action: Action) -> bool {
    use crate::rules::{Clearance, ClearanceStep};
    is_drivers(action)
        || matches!(
            action,
            Action::Clearance(_, ClearanceStep::Obtain(Clearance::TokenFetched | Clearance::IntervalKept))
        )
}
