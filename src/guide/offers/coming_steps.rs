//! The steps that a task still has before it, found by playing a copy of the state forward.

use crate::guide::advice::Task;
use crate::guide::steps::advise;
use crate::rules::{Action, Move, Railway, State, Train, World};

/// Enough to run a train through the longest canton; a task that waits on an order ends sooner.
const MOST_ACTIONS: usize = 600;

/// Each coming step of the task, with the state in which it would be taken.
pub fn coming_steps(railway: &Railway, state: &State, task: Task) -> Vec<(Action, State)> {
    let mut state = state.clone();
    let mut steps = Vec::new();
    for _ in 0..MOST_ACTIONS {
        let world = railway.view(&state);
        let advice = advise(world);
        let mut peekable = advice.iter().filter(|advice| advice.task == task).peekable();
        if peekable.peek().is_none() {
            break;
        }
        let own_step = peekable.find_map(|advice| advice.step());
        let trains = task.train().and_then(|id| world.train(id)).into_iter().chain(world.trains());
        let any_step = || advice.iter().find_map(|advice| advice.step());
        let Some(action) =
            own_step.or_else(any_step).or_else(|| trains.into_iter().find_map(|train| next_move(world, train)))
        else {
            break;
        };
        if own_step.is_some() {
            steps.push((action, state.clone()));
        }
        if railway.perform(&mut state, action).is_err() {
            break;
        }
    }
    steps
}

/// What the train does next if time does not matter.
pub fn next_move(world: World, train: &Train) -> Option<Action> {
    [Move::ClearTail, Move::Advance, Move::Halt, Move::Ready]
        .map(|step| Action::Move(train.id, step))
        .into_iter()
        .find(|&action| world.refusal(action).is_none())
}
