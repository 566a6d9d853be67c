//! The next step of each task. `journey` follows a train to the first thing that it lacks, and `departure` chooses how it
//! is sent. The files that are named as in `rules` put that subject's steps in order.

mod clearances;
mod departure;
mod each_train;
mod establishing;
mod joining;
pub mod journey;
mod leaving;
mod letting_go;
mod notices;
mod rebase;
mod restoring;
mod routes;
mod works;

pub use establishing::establishing_steps;
pub use joining::joining_steps;
pub use letting_go::{letting_go, sending};
pub use restoring::restoring_steps;

use crate::guide::advice::{Advice, Next, Task};
use crate::guide::traffic::Planner;
use crate::rules::{Action, Train, World};

/// Every aim's next step or wait: the procedures first, then the trains in order of appearance.
pub fn advise(world: World) -> Vec<Advice> {
    advise_under(&Planner::survey(world))
}

/// The same with the rules as the only restraint. The planner sees where trains really are, and so would hide a mistake's effects.
pub fn advise_unplanned(world: World) -> Vec<Advice> {
    advise_under(&Planner::none(world))
}

/// The part of [`advise`] that is about one train.
pub fn advise_train(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Planner::survey(world), train)
}

/// The same of [`advise_unplanned`].
pub fn advise_train_unplanned(world: World, train: &Train) -> Vec<Advice> {
    advise_train_under(&Planner::none(world), train)
}

fn advise_train_under(planner: &Planner, train: &Train) -> Vec<Advice> {
    let mut advice = Vec::new();
    journey::advise(planner, train, &mut advice);
    advice
}

pub fn advise_under(planner: &Planner) -> Vec<Advice> {
    let world = planner.world;
    let mut advice: Vec<_> = world
        .procedures()
        .filter_map(|procedure| establishing::advise(world, procedure).or_else(|| restoring::advise(world, procedure)))
        .collect();
    advice.extend(world.changes().filter_map(|change| joining::advise(world, change)));
    let needless = world.state.belief.holds.iter().filter(|&&hold| world.refusal(Action::LiftHold(hold)).is_none());
    advice.extend(needless.map(|&hold| Advice { task: Task::Lift(hold), next: Next::Step(Action::LiftHold(hold)) }));
    for train in world.trains() {
        journey::advise(planner, train, &mut advice);
    }
    advice
}
