//! Whoever has made a mistake still believes in it. Automatic staff therefore do not undo it, and send a train on
//! the strength of a wrong grant.

use super::simulation::Simulation;
use crate::guide::{self, Advice, Next, Task, Wait};
use crate::line::StationId;
use crate::rules::{Action, ClearanceStep, Dispatch, Interlocking, Party, Rule, TrainId, World};

/// Something that was prepared for a train at a station, by a mistake or by a script.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conviction {
    train: TrainId,
    station: StationId,
    /// The user's mistake convinces only whoever he played. A scenario's convinces all its staff.
    holder: Option<Party>,
    /// If not, it is a lawful step on the way to a scripted mistake, and holds only until that is made.
    is_mistake: bool,
}

/// The train and the station that the action prepares something for, or takes it back from.
fn subject(world: World, action: Action) -> Option<(TrainId, StationId)> {
    match action {
        Action::Dispatch(departure, _) | Action::Notice(departure, _) | Action::Clearance(departure, _) => {
            Some((departure.train, departure.from))
        }
        Action::EndNotice(train) => Some((train, world.train(train)?.reached)),
        _ => Task::of(world, action)?.train().zip(world.station_of(action)),
    }
}

fn takes_back(action: Action) -> bool {
    matches!(
        action,
        Action::Dispatch(_, Dispatch::Cancel | Dispatch::Refuse)
            | Action::Clearance(_, ClearanceStep::Withdraw)
            | Action::Interlocking(Interlocking::CancelRoute(_) | Interlocking::CloseSignal(_))
            | Action::EndNotice(_)
    )
}

impl Simulation {
    /// Asked before a step of the user's or of the script happens.
    pub(in crate::sim) fn convince(&mut self, action: Action, by_user: bool, is_mistake: bool) {
        let world = self.railway.view(&self.state);
        let Some((train, station)) = subject(world, action) else { return };
        if takes_back(action) {
            self.convictions.retain(|held| (held.train, held.station) != (train, station));
        } else if is_mistake || !by_user {
            let holder = world.actor(action).filter(|_| by_user);
            self.convictions.push(Conviction { train, station, holder, is_mistake });
        }
    }

    /// The advice as staff who hold those convictions will act on it. `None` where that is the guide's own.
    pub(in crate::sim) fn believed_advice(&mut self) -> Option<Vec<Advice>> {
        let world = self.railway.view(&self.state);
        let has_left = |held: &Conviction| {
            world.train(held.train).is_none_or(|train| {
                held.station.is_before(world.extent_of_train(train).end(train.heading), train.heading)
            })
        };
        self.convictions.retain(|held| !has_left(held));
        let believed = |&advice: &Advice| Advice { next: self.instead_of(advice).unwrap_or(advice.next), ..advice };
        (!self.convictions.is_empty()).then(|| self.current_advice.advice().iter().map(believed).collect())
    }

    fn instead_of(&self, advice: Advice) -> Option<Next> {
        let world = self.world();
        let action = advice.step().filter(|&step| takes_back(step) && !self.staff.is_users(world, &advice))?;
        let (train, station) = subject(world, action)?;
        let is_scripted = self.is_scripted(train);
        self.convictions.iter().find(|held| {
            (held.train, held.station) == (train, station)
                && held.holder.is_none_or(|holder| Some(holder) == world.actor(action))
                && (held.is_mistake || is_scripted)
        })?;
        let onward = match action {
            Action::Dispatch(departure, Dispatch::Cancel) if !is_scripted => guide::sending(world, departure),
            _ => Vec::new(),
        };
        let is_believed_lawful = |&step: &Action| {
            let canton_is_taken = [Rule::CantonFree, Rule::BtvNoOpposingTrain, Rule::NonShuntingAhead];
            world.breaches(step).iter().all(|breach| canton_is_taken.contains(&breach.rule))
        };
        Some(onward.first().copied().filter(is_believed_lawful).map_or(Next::Wait(Wait::Unnoticed(train)), Next::Step))
    }

    /// Whether staff have the step in hand only because of a conviction.
    pub(in crate::sim) fn is_taken_on_belief(&self, action: Action) -> bool {
        let has_it = |advice: &[Advice]| advice.iter().any(|advice| advice.step() == Some(action));
        self.believed.as_deref().is_some_and(has_it) && !has_it(self.current_advice.advice())
    }
}
