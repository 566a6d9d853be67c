//! The next step in establishing one BT or BTV.

use crate::guide::advice::{Advice, Task, attempt, makes_sense};
use crate::rules::{Action, Charge, Establishing, Procedure, Regime, World, telephone};

pub fn advise(world: World, procedure: &Procedure) -> Option<Advice> {
    let report = Action::Establish(procedure.id, Establishing::ReportFailure);
    if makes_sense(world, report) {
        return Some(Advice { task: Task::Report(procedure.id), next: attempt(world, report) });
    }
    let steps = procedure.is_being_established().then(|| establishing_steps(world, procedure))?;
    let action = steps.into_iter().find(|&action| makes_sense(world, action))?;
    Some(Advice { task: Task::Establish(procedure.id), next: attempt(world, action) })
}

pub fn establishing_steps(world: World, procedure: &Procedure) -> Vec<Action> {
    let by = telephone::proposer(world, procedure);
    let mut closing: Vec<_> =
        telephone::ways_in(world, procedure).map(|heading| procedure.id.stretch.start(heading)).collect();
    if procedure.charge == Charge::Stations {
        closing.insert(0, by);
    }
    // Either order is lawful. Under BT this is the one in which RCF 4.4.2.1.4 a tells them.
    let closes_first = (procedure.charge, procedure.regime) == (Charge::Stations, Regime::Bt);
    closes_first
        .then_some(Establishing::CloseExits(by))
        .into_iter()
        .chain([Establishing::Authorise, Establishing::CallForRcs])
        .chain(telephone::stations_in_ml(world, procedure).map(Establishing::TakeControl))
        .chain(closing.into_iter().map(Establishing::CloseExits))
        .chain([
            Establishing::Propose { by, last: telephone::last_train_sent(world, procedure, by) },
            Establishing::Agree,
        ])
        .chain([Establishing::ConfirmFree, Establishing::SecureThroughRoutes, Establishing::Start])
        .map(|step| Action::Establish(procedure.id, step))
        .collect()
}
