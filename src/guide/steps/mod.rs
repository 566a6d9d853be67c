//! The next step of each task. `journey` follows a train to the first thing that it lacks, and `departure` chooses how it
//! is sent. The files that are named as in `rules` put that subject's steps in order.

mod clearances;
mod departure;
mod each_train;
mod errands;
mod establishing;
mod joining;
pub mod journey;
mod leaving;
mod letting_go;
mod notices;
mod rebase;
mod restoring;
mod routes;
mod shunts;
mod trouble;
mod works;

pub use establishing::establishing_steps;
pub use joining::joining_steps;
pub use letting_go::{letting_go, sending};
pub use restoring::restoring_steps;
pub use trouble::warning_for;

use crate::guide::advice::{Advice, Next, Task};
use crate::guide::traffic::{Ledger, Planner};
use crate::line::Stretch;
use crate::rules::{Action, Procedure, Train, World};
use std::cell::LazyCell;

/// Every aim's next step or wait: the procedures first, then the trains in order of appearance.
pub fn advise(world: World) -> Vec<Advice> {
    advise_under(&Planner::new(world, &Ledger::survey(world)))
}

/// All advice, with the rules as the only restraint. The planner sees where trains really are, and so would hide a mistake's effects.
pub fn advise_unplanned(world: World) -> Vec<Advice> {
    advise_under(&Planner::without_foresight(world, &Ledger::at_face_value(world)))
}

/// The first of [`advise_unplanned`] that is wanted, with none after it worked out; or else all of it.
pub fn find_unplanned(world: World, is_wanted: impl Fn(&Advice) -> bool) -> Result<Advice, Vec<Advice>> {
    let mut advice = Vec::with_capacity(2 * world.trains().len());
    for of_procedure in world.procedures().filter_map(|procedure| advise_on(world, procedure)) {
        if is_wanted(&of_procedure) {
            return Ok(of_procedure);
        }
        advice.push(of_procedure);
    }
    advise_on_other_work(world, &mut advice);
    let (ledger, mut trains, mut passed) = (LazyCell::new(|| Ledger::at_face_value(world)), world.trains().iter(), 0);
    loop {
        if let Some(&wanted) = advice[passed..].iter().find(|advice| is_wanted(advice)) {
            return Ok(wanted);
        }
        let Some(train) = trains.next() else { return Err(advice) };
        passed = advice.len();
        journey::advise(&Planner::without_foresight(world, &ledger), train, &mut advice);
    }
}

/// The part of the advice that is about one train.
pub fn advise_train(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Planner::new(world, &Ledger::survey(world)), train)
}

/// The same of [`advise_unplanned`].
pub fn advise_train_unplanned(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Planner::without_foresight(world, &Ledger::at_face_value(world)), train)
}

fn advise_train_under(planner: &Planner, train: &Train) -> Vec<Advice> {
    let mut advice = Vec::new();
    journey::advise(planner, train, &mut advice);
    advice
}

fn advise_under(planner: &Planner) -> Vec<Advice> {
    let world = planner.world;
    let mut advice = advise_on_procedures(world, world.line().whole(), &[]);
    world.trains().iter().for_each(|train| journey::advise(planner, train, &mut advice));
    advice
}

/// All that is about no train. A procedure that does not touch the stretch keeps the advice that it had `before`.
pub fn advise_on_procedures(world: World, stretch: Stretch, before: &[Advice]) -> Vec<Advice> {
    let mut advice = Vec::new();
    for procedure in world.procedures() {
        let id = procedure.id;
        advice.extend(if id.stretch.touches(stretch) {
            advise_on(world, procedure)
        } else {
            let tasks = [Task::Establish(id), Task::Report(id), Task::Restore(id)];
            before.iter().copied().find(|advice| tasks.contains(&advice.task))
        });
    }
    advise_on_other_work(world, &mut advice);
    advice
}

fn advise_on(world: World, procedure: &Procedure) -> Option<Advice> {
    establishing::advise(world, procedure).or_else(|| restoring::advise(world, procedure))
}

fn advise_on_other_work(world: World, advice: &mut Vec<Advice>) {
    advice.extend(world.troubles().shunts.iter().filter_map(|shunt| shunts::advise(world, shunt)));
    advice.extend(world.recoveries().gangs.iter().filter_map(|&gang| works::advise_gang(world, gang)));
    for change in world.changes() {
        advice.extend(joining::advise(world, change));
    }
    for &hold in world.state.belief.holds.iter().filter(|&&hold| world.refusal(Action::LiftHold(hold)).is_none()) {
        advice.push(Advice { task: Task::Lift(hold), next: Next::Step(Action::LiftHold(hold)) });
    }
}
