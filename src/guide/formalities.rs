//! The next step in establishing or ending one BT or BTV.

use super::{Advice, Next, Task, Wait, attempt};
use crate::rules::{Action, Charge, Formality, Procedure, Regime, Rule, Stage, World};

pub fn advise(world: World, procedure: &Procedure) -> Option<Advice> {
    let (task, steps) = if procedure.is_being_established() {
        (Task::Establish(procedure.id), establishing(world, procedure))
    } else if procedure.restoration_ordered {
        let by = procedure.id.stretch.start(procedure.id.track.normal_direction());
        (Task::Restore(procedure.id), vec![Formality::ProposeEnd { by }, Formality::AgreeEnd, Formality::End])
    } else {
        return None;
    };
    // Steps that are done, or belong to another kind of procedure, make no sense to the rules.
    let outstanding = |&action: &Action| world.refusal(action).is_none_or(|breach| breach.rule != Rule::NotApplicable);
    let action = steps.into_iter().map(|step| Action::Formality(procedure.id, step)).find(outstanding)?;
    // A train that has been given the line is let go first, to spare it a cancellation.
    let leaving = procedure.entries.iter().find(|entry| !entry.departed && procedure.stage == Stage::InForce);
    let next = match (attempt(world, action), leaving) {
        (Next::Step(_), Some(entry)) => Next::Wait(Wait::Running { train: entry.train(), to: entry.to }),
        (next, _) => next,
    };
    Some(Advice { task, next })
}

pub(super) fn establishing(world: World, procedure: &Procedure) -> Vec<Formality> {
    let by = world.proposer(procedure);
    let mut closing: Vec<_> = world.ways_in(procedure).map(|heading| procedure.id.stretch.start(heading)).collect();
    if procedure.charge == Charge::Stations {
        closing.insert(0, by);
    }
    // Under BT the station closes its signal first, and is then authorised (RCF 4.4.2.1.4 a).
    let closes_first = (procedure.charge, procedure.regime) == (Charge::Stations, Regime::Bt);
    closes_first
        .then_some(Formality::CloseExits(by))
        .into_iter()
        .chain([Formality::Authorise, Formality::CallForRcs])
        .chain(world.stations_in_ml(procedure).map(Formality::TakeControl))
        .chain(closing.into_iter().map(Formality::CloseExits))
        .chain([Formality::Propose { by, last: world.last_train_sent(procedure, by) }, Formality::Agree])
        .chain([Formality::ConfirmFree, Formality::SecureThroughRoutes, Formality::Start])
        .collect()
}
