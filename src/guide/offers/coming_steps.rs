//! The steps that a task still has before it, found by playing a copy of the state forward.

use crate::guide::advice::{Advice, Task};
use crate::guide::current_advice::CurrentAdvice;
use crate::guide::done::{Done, extent_with_bookings};
use crate::line::Stretch;
use crate::rules::driver;
use crate::rules::{Action, Move, Railway, State, Train, World};

/// Enough to run a train through the longest canton; a task that waits on an order ends sooner.
const MOST_ACTIONS: usize = 600;

/// Trains that are more than so many hops from the task are left where they are.
const HOPS_PLAYED: usize = 2;

/// Each coming step of the task, with the state in which it would be taken.
pub fn coming_steps(railway: &Railway, state: &State, task: Task) -> Vec<(Action, State)> {
    let (mut state, mut current, mut steps) = (state.clone(), CurrentAdvice::default(), Vec::new());
    for _ in 0..MOST_ACTIONS {
        let world = railway.view(&state);
        current.update(world);
        let mut of_the_task = current.advice().iter().filter(|advice| advice.task == task).peekable();
        if of_the_task.peek().is_none() {
            break;
        }
        let its_step = of_the_task.find_map(Advice::step);
        let Some(action) = its_step.or_else(|| making_way(world, current.advice(), task)) else { break };
        if its_step.is_some() {
            steps.push((action, state.clone()));
        }
        let done = Done::of(world, action);
        if railway.perform(&mut state, action).is_err() {
            break;
        }
        current.note(railway.view(&state), done);
    }
    steps
}

/// While the task waits: another step that is near it, or else a move of its own train, or else of one near it.
fn making_way(world: World, advice: &[Advice], task: Task) -> Option<Action> {
    let near = (0..HOPS_PLAYED).fold(place_of(world, task)?, |stretch, _| world.one_hop_wider(stretch));
    let is_near =
        |advice: &&Advice| advice.step().is_some() && place_of(world, advice.task).is_some_and(|at| at.touches(near));
    let its_train = task.train().and_then(|id| world.train(id));
    (advice.iter().find(is_near).and_then(Advice::step))
        .or_else(|| next_move(world, its_train?))
        .or_else(|| world.trains_in(near).into_iter().find_map(|train| next_move(world, train)))
}

fn place_of(world: World, task: Task) -> Option<Stretch> {
    match task {
        Task::Establish(id) | Task::Restore(id) | Task::Report(id) => Some(id.stretch),
        Task::Change(id) => world.extent_of(world.change(id)?).or(Some(id.stations.span())),
        Task::Lift(hold) => world.hop(hold.from, hold.heading),
        Task::Shunt(outlet) => world.hop(outlet.station, outlet.side),
        Task::Gang(gang) => Some(world.timetabled(gang).journey()),
        Task::Trouble(_) | Task::Inform(..) | Task::Works(_) | Task::Send { .. } | Task::Run(_) => {
            Some(extent_with_bookings(world, world.train(task.train()?)?))
        }
    }
}

/// What the train does next if time does not matter.
pub fn next_move(world: World, train: &Train) -> Option<Action> {
    let interruption = driver::untimed_interruption(world, train);
    [Move::ClearTail]
        .into_iter()
        .chain(interruption)
        .chain([Move::Advance, Move::Halt, Move::Ready])
        .map(|step| Action::Move(train.id, step))
        .find(|&action| world.refusal(action).is_none())
}
