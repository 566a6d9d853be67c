//! A train that has to be stopped or told of something, or that something has stopped.

use crate::guide::advice::{Next, Wait, attempt, makes_sense};
use crate::rules::Incident;
use crate::rules::{Action, Cause, CrossingStep, Rule, Stopping, Train, World, trouble};

/// What cannot wait, whatever else the train is doing.
pub fn urgent(world: World, train: &Train) -> Option<Next> {
    let is_astray = world.driver(train.id).is_some_and(|driver| driver.is_seen_astray());
    order_to_stop(world, train).filter(|_| is_astray).or_else(|| warning_for(world, train)).map(Next::Step)
}

/// What keeps the train out of a danger that the RC knows of.
pub fn warning_for(world: World, train: &Train) -> Option<Action> {
    let telling = || Some(Action::Crossing((train.id, trouble::crossing_to_tell(world, train)?), CrossingStep::Notify));
    trouble::threat_to(world, train).and_then(|_| order_to_stop(world, train)).or_else(telling)
}

fn order_to_stop(world: World, train: &Train) -> Option<Action> {
    Some(Action::Stop(train.id, Stopping::OrderStop))
        .filter(|&stop| train.detention.is_none() && makes_sense(world, stop))
}

/// The next step toward lifting what holds the train. Of a driver who lingers, the RC knows nothing.
pub fn detained(world: World, train: &Train) -> Option<Next> {
    let id = train.id;
    let step = |step| Some(Action::Stop(id, step)).filter(|&action| makes_sense(world, action));
    let holding = || world.stoppages_of(id).filter(|stoppage| stoppage.holds).map(|stoppage| stoppage.cause);
    let crossing = || {
        holding().find_map(|cause| {
            if let Cause::Crossing(at) = cause {
                Some(Action::Crossing((id, at), CrossingStep::Authorise))
            } else {
                None
            }
        })
    };
    let steps =
        [Stopping::ReportOverrun, Stopping::ReportDivision, Stopping::Rejoin, Stopping::Resume, Stopping::MoveOff];
    let is_braking = || {
        train.detention.is_none()
            && world.stoppages_of(id).any(|each| each.at.is_none() && each.cause != Cause::Lingering)
    };
    match steps.into_iter().find_map(step).or_else(crossing) {
        // One that has leave to cross would run on toward whatever lies beyond.
        Some(Action::Crossing(..)) if let Some(rule) = trouble::threat_to(world, train) => {
            Some(Next::Wait(Wait::Rule(rule.into())))
        }
        // A train that is where no signal let it be, and may not go on, is brought back.
        Some(resume @ Action::Stop(_, Stopping::Resume))
            if world.breaches(resume).iter().any(|breach| {
                breach.rule == Rule::ResumeWayFree || world.driver(id).is_some_and(|driver| driver.overran.is_some())
            }) =>
        {
            let set_back = Action::Order(Incident::SetBack { train: world.service(id).number, asked: false }.into());
            Some(attempt(world, if world.refusal(set_back).is_none() { set_back } else { resume }))
        }
        Some(action) => Some(attempt(world, action)),
        None if is_braking() => Some(Next::Wait(Wait::Braking(id))),
        None => {
            world.is_held_by(id, Cause::Failure).then_some(Next::Wait(Wait::Precaution(Rule::TrainHasFailed, None)))
        }
    }
}
