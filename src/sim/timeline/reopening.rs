//! Opening a run that was saved, perhaps by a release whose staff, rules or trains did otherwise.
//!
//! A run with a journal opens as the journal has it. One with only the user's acts is played again, and each act
//! is fitted to what happens today: it is taken at its time, or a little later, or else is kept with no effect.

use super::Timeline;
use crate::rules::{Action, Breach, Nature, Rule};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Input, Mode, Past, Scenario, Staffing, first_staffing};
use crate::sim::record::{Deed, Difference, DifferenceKind, Journal, Subject};
use crate::sim::run::{Following, Simulation};
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// Seconds for which an act is put off: one that is early beyond doubt, one that may have been a mistake although
/// trains are running to other times, and one that may have been a mistake in a run that keeps its times.
const PATIENCE: [f64; 3] = [900.0, 300.0, 60.0];

/// A driver who goes on by one of these rules keeps other times than he did when runs had no journal.
const RETIMED: [Rule; 2] = [Rule::PassPermissiveSignal, Rule::PassContraviaAtClosedStation];

impl Timeline {
    /// At the last of the inputs. What differs from then is in the record's `differences`.
    pub fn reopen(scenario: &Scenario, past: &[(Clock, Input)], journal: Option<&Arc<Journal>>) -> Self {
        let journal = journal.filter(|_| !past.is_empty());
        let mut start = Simulation::unstarted(scenario, first_staffing(past));
        if journal.is_none() {
            start.without_journal_until = past.last().map(|&(time, _)| time);
        }
        let (timeline, failed) = Self::play_from(start.clone(), past);
        let run = timeline.present();
        match journal {
            // Where today's staff and trains did the very same, the run also goes on exactly as it would have.
            Some(journal) if **journal != Journal::of(run) => Self::following(scenario, past, journal),
            _ if failed.is_none() && (journal.is_some() || run.record().mistakes.is_empty()) => timeline,
            _ => {
                let (fitted, differences) = Fitting::of(past, journal.is_none()).fit(start.clone().started());
                start.record.differences = differences;
                Self::play_from(start, &fitted).0
            }
        }
    }

    /// By the journal alone.
    pub(in crate::sim) fn following(scenario: &Scenario, past: &[(Clock, Input)], journal: &Arc<Journal>) -> Self {
        let mut start = Simulation::unstarted(scenario, first_staffing(past));
        start.following = Some(Following::new(journal.clone(), past.to_vec()));
        Self::play_from(start, past).0
    }
}

/// The work of fitting a user's acts to today's run.
struct Fitting<'a> {
    past: &'a [(Clock, Input)],
    may_put_off: bool,
    /// The user was never seen outside guided mode, which refuses mistakes.
    was_guided: bool,
    /// By index: the acts that have been waited for in vain.
    hopeless: Vec<bool>,
}

/// How far the fitting has got.
#[derive(Clone)]
struct Progress {
    run: Simulation,
    next: usize,
    /// Acts that are put off, by index, each with the time at which it is given up.
    put_off: VecDeque<(usize, Clock)>,
    /// Each input's index, with the time at which it was taken.
    taken: imbl::Vector<(usize, Clock)>,
    differences: BTreeMap<usize, Difference>,
}

impl<'a> Fitting<'a> {
    fn of(past: &'a [(Clock, Input)], may_put_off: bool) -> Self {
        let was_guided = past.iter().all(
            |(_, input)| !matches!(input, Input::Participation(participation) if participation.mode != Mode::Guided),
        );
        let may_put_off = may_put_off && first_staffing(past) != Staffing::Frozen;
        Self { past, may_put_off, was_guided, hopeless: vec![false; past.len()] }
    }

    fn fit(mut self, run: Simulation) -> (Past, Vec<Difference>) {
        let (put_off, taken, differences) = Default::default();
        let mut progress = Progress { run, next: 0, put_off, taken, differences };
        // From before the first of the acts that are now put off.
        let mut fallback = None;
        while progress.next < self.past.len() || !progress.put_off.is_empty() {
            if let Err(index) = self.step(&mut progress, &mut fallback) {
                self.hopeless[index] = true;
                progress = fallback.take().unwrap_or(progress);
            }
        }
        let fitted = progress.taken.iter().map(|&(index, time)| (time, self.past[index].1.clone()));
        (fitted.collect(), progress.differences.into_values().collect())
    }

    /// Takes an input, puts one off, or lets time pass. The error is the index of an act that has waited too long.
    fn step(&self, progress: &mut Progress, fallback: &mut Option<Progress>) -> Result<(), usize> {
        let is_ready = |run: &Simulation, &(index, _): &(usize, Clock)| run.objection_to(&self.past[index].1).is_none();
        if let Some(place) = progress.put_off.iter().position(|act| is_ready(&progress.run, act)) {
            progress.put_off.remove(place).into_iter().for_each(|(index, _)| self.take(progress, index));
            return Ok(());
        }
        // What is done at the desk, such as handing in, comes after all the acts before it.
        let next = self.past.get(progress.next).filter(|(_, input)| input.is_act() || progress.put_off.is_empty());
        let limit = match (next, progress.put_off.front()) {
            (Some(&(time, _)), Some(&(_, deadline))) if time <= deadline => time,
            (_, Some(&(_, deadline))) => deadline,
            (next, None) => next.map_or(progress.run.now(), |&(time, _)| time),
        };
        let put_off = &progress.put_off;
        if progress.run.run_until(limit, |run| put_off.iter().any(|act| is_ready(run, act))) {
            return Ok(());
        }
        let Some((time, input)) = next.filter(|&&(time, _)| time <= limit) else {
            return Err(progress.put_off.front().map_or(0, |&(index, _)| index));
        };
        let (index, patience) = (progress.next, self.patience(progress, input));
        if patience > 0.0 && progress.put_off.is_empty() {
            *fallback = Some(progress.clone());
        }
        progress.next += 1;
        if patience > 0.0 {
            progress.put_off.push_back((index, time.after(patience)));
        } else {
            self.take(progress, index);
        }
        Ok(())
    }

    /// For how many seconds the next act may be put off. A user's mistake must stay one, and a file does not say
    /// which acts were mistakes, so this weighs how likely it is that the act is only early.
    fn patience(&self, progress: &Progress, input: &Input) -> f64 {
        let run = &progress.run;
        let Some(breach) = run.objection_to(input).filter(|_| self.may_put_off && !self.hopeless[progress.next]) else {
            return 0.0;
        };
        let keeps_other_times = || {
            !progress.differences.is_empty()
                || !progress.put_off.is_empty()
                || run.record().notable.iter().any(|deed| deed.rule.is_some_and(|rule| RETIMED.contains(&rule)))
        };
        let [sure, likely, doubtful] = PATIENCE;
        match (breach.rule.nature(), self.was_guided, keeps_other_times()) {
            _ if run.is_halted() => 0.0,
            (Nature::Physical, ..) | (_, true, true) => sure,
            (_, false, true) => likely,
            (_, true, false) => doubtful,
            (_, false, false) => 0.0,
        }
    }

    fn take(&self, progress: &mut Progress, index: usize) {
        let ((time, input), run) = (&self.past[index], &mut progress.run);
        let (now, objection) = (run.now(), run.objection_to(input));
        let deed = run.action_of(input).map(|action| Deed::of(run.world(), *time, action));
        let kind = match (run.take(input), objection) {
            (false, breach) => Some(DifferenceKind::WithoutEffect(breach.unwrap_or(Rule::NotApplicable.into()))),
            (true, Some(breach)) if self.was_guided && self.may_put_off => Some(DifferenceKind::NowForbidden(breach)),
            (true, _) => (now.0.floor() > time.0.floor() && input.is_act()).then_some(DifferenceKind::TakenAt(now)),
        };
        let subject = || deed.filter(|deed| deed.actor.is_some()).map_or(Subject::Input(input.clone()), Subject::Deed);
        progress.differences.extend(kind.map(|kind| (index, Difference { time: *time, subject: subject(), kind })));
        progress.taken.push_back((index, now));
    }
}

impl Simulation {
    fn action_of(&self, input: &Input) -> Option<Action> {
        match input {
            Input::Order(order) => Some(Action::Order(*order)),
            Input::Step(named_step, _) => named_step.action(self.world()),
            _ => None,
        }
    }

    /// What would keep the input from being taken lawfully now; a physical rule before any other.
    fn objection_to(&self, input: &Input) -> Option<Breach> {
        match (input, self.action_of(input)) {
            (_, Some(action)) if self.correction_against(action).is_some() => None,
            (_, Some(action)) => self.obstacle(action, Mode::Free).or_else(|| self.refusal(action)),
            (Input::Step(..), None) => Some(Rule::NotApplicable.into()),
            (Input::Mark(_), _) => self.question().is_none().then(|| Rule::NotApplicable.into()),
            _ => None,
        }
    }
}
