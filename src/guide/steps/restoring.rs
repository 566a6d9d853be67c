//! The next step in ending one BT or BTV.

use crate::guide::advice::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::line::{StationId, Stretch};
use crate::rules::{Action, BtBeneath, Procedure, Restoring, Stage, World};

pub fn advise(world: World, procedure: &Procedure) -> Option<Advice> {
    if procedure.is_being_established()
        || !(procedure.restoration_ordered || procedure.bt_beneath == BtBeneath::EndOrdered)
    {
        return None;
    }
    let by = procedure.id.stretch.start(procedure.id.track.normal_direction());
    let action = restoring_steps(procedure, by).into_iter().find(|&action| makes_sense(world, action))?;
    // A train that has been given the line is let go first, to spare it a cancellation.
    let leaving = procedure.entries.iter().find(|entry| !entry.departed && procedure.stage == Stage::InForce);
    let next = match (attempt(world, action), leaving) {
        (Next::Step(_), Some(entry)) => Next::Wait(Wait::Running { train: entry.train(), to: entry.to }),
        (next, _) => next,
    };

    Some(Advice { task: Task::Restore(procedure.id), next })
}

/// By the CTC that handed it over, or between the stations with `by` to propose it, or by the CTC alone.
pub fn restoring_steps(procedure: &Procedure, by: StationId) -> [Action; 6] {
    use Restoring::*;
    let Stretch { low, high } = procedure.id.stretch;
    [CallEnd, AnswerEnd(low), AnswerEnd(high), ProposeEnd { by }, AgreeEnd, End]
        .map(|step| Action::Restore(procedure.id, step))
}
