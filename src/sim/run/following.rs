//! A run that follows a journal. Its staff decide nothing, and its trains keep to their recorded paths, until the
//! journal ends or the user does something else than he did.

use super::performing::Warrant;
use super::simulation::Simulation;
use crate::rules::{Action, Move, Rule};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Input, Past};
use crate::sim::record::{Deed, Difference, DifferenceKind, Exam, Journal, JournalStep, Mistake};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Following {
    pub journal: Arc<Journal>,
    past: Arc<Past>,
    inputs_taken: usize,
    steps_taken: usize,
}

/// The journal's next item of each sort.
#[derive(Clone, Copy)]
pub enum Recorded {
    Step,
    Running(Action),
    Refusal,
    Hazard,
    ScriptOutcome,
}

impl Following {
    pub fn new(journal: Arc<Journal>, past: Past) -> Self {
        Self { journal, past: Arc::new(past), inputs_taken: 0, steps_taken: 0 }
    }
}

impl Simulation {
    pub(in crate::sim) fn next_recorded(&self, following: &Following) -> Option<(Clock, Recorded)> {
        let (journal, record) = (&following.journal, &self.record);
        let running = self.runners.next().filter(|_| !self.records_running);
        let others = [
            running.map(|(time, train, step)| (time, Recorded::Running(Action::Move(train, step)))),
            journal.refusals.get(record.refusals.len()).map(|refusal| (refusal.time, Recorded::Refusal)),
            journal.scripted.get(record.scripted.len()).map(|outcome| (outcome.time, Recorded::ScriptOutcome)),
            journal.hazards.get(record.hazards.len()).map(|mishap| (mishap.time, Recorded::Hazard)),
        ];
        let other = others.into_iter().flatten().reduce(|first, next| if next.0 < first.0 { next } else { first });
        match journal.steps.get(following.steps_taken) {
            // A step that came of the user's act waits for it, and so does all else of that instant.
            Some(step) if other.is_none_or(|(time, _)| step.time <= time) => {
                (step.acts <= record.deeds_before_acts.len()).then_some((step.time, Recorded::Step))
            }
            _ => other,
        }
    }

    pub(in crate::sim) fn take_recorded(&mut self, recorded: Recorded) -> Option<()> {
        let following = self.following.as_mut()?;
        let (journal, record) = (following.journal.clone(), &mut self.record);
        match recorded {
            Recorded::Step => {
                following.steps_taken += 1;
                let step = journal.steps.get(following.steps_taken - 1)?;
                self.repeat(step);
            }
            Recorded::Running(action) => self.carry_out(action, Warrant::IfPossible),
            Recorded::Refusal => {
                let refusal = *journal.refusals.get(record.refusals.len())?;
                record.refusals.push(refusal);
                self.orders.remove(refusal.order);
            }
            Recorded::Hazard => record.hazards.push(*journal.hazards.get(record.hazards.len())?),
            Recorded::ScriptOutcome => record.scripted.push(*journal.scripted.get(record.scripted.len())?),
        }
        Some(())
    }

    fn repeat(&mut self, step: &JournalStep) {
        let (world, action) = (self.railway.view(&self.state), step.action);
        if step.breaches.is_empty() {
            let is_decision = !matches!(action, Action::Move(_, Move::Leave)) && !action.is_motion();
            let breach = world.refusal(action).filter(|_| is_decision);
            self.record.differences.extend(breach.map(|breach| Difference {
                time: step.time,
                subject: Deed::of(world, step.time, action).into(),
                kind: match breach.rule {
                    Rule::NotApplicable => DifferenceKind::WithoutEffect(breach),
                    _ => DifferenceKind::NowForbidden(breach),
                },
            }));
        } else {
            self.record.mistakes.push(Mistake::of(world, self.now, action, step.breaches.clone(), step.by_user));
            self.convince(action, step.by_user, true);
        }
        if let Action::Order(order) = action {
            self.orders.remove(order);
        }
        self.carry_out(action, Warrant::Recorded(step.booked.as_ref()));
    }

    /// Before an input is taken: anything but the one that was recorded starts a future of its own.
    pub(in crate::sim) fn compare_with_journal(&mut self, input: &Input) {
        let Some(following) = &mut self.following else { return };
        let recorded = following.past.get(following.inputs_taken);
        following.inputs_taken += 1;
        if recorded.is_none_or(|(time, recorded)| (*time, recorded) != (self.now, input)) {
            self.stop_following();
        }
    }

    /// After an input is taken: with the last one, the run is where it was saved, and has the marks that it had.
    pub(in crate::sim) fn stop_at_journals_end(&mut self) {
        let Some(following) =
            self.following.as_ref().filter(|following| following.inputs_taken == following.past.len())
        else {
            return;
        };
        if matches!(following.past.last(), Some((_, Input::Pause))) {
            self.record.exam = self.recorded_exam().or(self.record.exam.take());
        }
        self.stop_following();
        self.settle();
        self.run_until(self.now, |_| false);
    }

    /// The journal's exam, once the run has all the mistakes and notices that it refers to.
    pub(in crate::sim) fn recorded_exam(&self) -> Option<Exam> {
        let exam = self.following.as_ref()?.journal.exam.as_ref()?;
        exam.fits(self.record.mistakes.len(), self.record.messages.len()).then(|| exam.clone())
    }

    /// Staff and drivers go on from where they are.
    pub(in crate::sim) fn stop_following(&mut self) {
        if self.following.take().is_some() {
            for train in self.state.truth.trains.iter() {
                self.runners.leave_path(&mut self.record, train.id, self.now);
            }
            if !self.is_frozen() {
                self.replan_all();
            }
        }
    }
}
