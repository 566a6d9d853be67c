//! The next step in establishing or ending one BT or BTV.

use super::{Advice, Task, attempt};
use crate::rules::{Action, Formality, Procedure, Rule, World};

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
    Some(Advice { task, next: attempt(world, action) })
}

pub(super) fn establishing(world: World, procedure: &Procedure) -> Vec<Formality> {
    let by = world.proposer(procedure);
    let mut closing: Vec<_> = world.ways_in(procedure).map(|heading| procedure.id.stretch.start(heading)).collect();
    if procedure.charge == crate::rules::Charge::Stations {
        closing.retain(|&station| station != by);
        closing.insert(0, by);
    }
    [Formality::Authorise, Formality::CallForRcs]
        .into_iter()
        .chain(world.stations_in_ml(procedure).map(Formality::TakeControl))
        .chain(closing.into_iter().map(Formality::CloseExits))
        .chain([Formality::Propose { by, last: world.last_train_sent(procedure, by) }, Formality::Agree])
        .chain([Formality::ConfirmFree, Formality::SecureThroughRoutes, Formality::Start])
        .collect()
}
