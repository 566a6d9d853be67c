//! The next step in establishing or ending one BT or BTV.

use super::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::rules::{Action, BtBeneath, Charge, Formality, Procedure, Regime, Stage, World};

pub fn advise(world: World, procedure: &Procedure) -> Option<Advice> {
    let report = Action::Formality(procedure.id, Formality::ReportFailure);
    if makes_sense(world, report) {
        return Some(Advice { task: Task::Report(procedure.id), next: attempt(world, report) });
    }
    let (task, steps) = if procedure.is_being_established() {
        (Task::Establish(procedure.id), establishing(world, procedure))
    } else if procedure.restoration_ordered || procedure.bt_beneath == BtBeneath::EndOrdered {
        (Task::Restore(procedure.id), ending(procedure))
    } else {
        return None;
    };
    let action = steps
        .into_iter()
        .map(|step| Action::Formality(procedure.id, step))
        .find(|&action| makes_sense(world, action))?;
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

pub(super) fn ending(procedure: &Procedure) -> Vec<Formality> {
    let (stretch, by) = (procedure.id.stretch, procedure.id.stretch.start(procedure.id.track.normal_direction()));
    let by_the_ctc = [Formality::CallEnd, Formality::AnswerEnd(stretch.low), Formality::AnswerEnd(stretch.high)];
    [by_the_ctc, [Formality::ProposeEnd { by }, Formality::AgreeEnd, Formality::End]].concat()
}
