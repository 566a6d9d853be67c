//! A run with its past: any moment of it can be gone back to, by replaying the user's inputs.

mod reopening;

use crate::sim::clock::Clock;
use crate::sim::inputs::{Input, Mode, Participation, Past, Role, Scenario, first_staffing};
use crate::sim::record::Journal;
use crate::sim::run::Simulation;
use crate::sim::staff::STEP_SECONDS;

const ACTIONS_BETWEEN_COPIES: u64 = 1000;

const MOST_COPIES: usize = 192;

/// The run at some moment, with so many inputs taken.
#[derive(Clone)]
struct Point {
    run: Simulation,
    taken: usize,
}

#[derive(Clone)]
pub struct Timeline {
    past: Past,
    present: Point,
    /// The farthest that the run has got, while the present is short of it.
    farthest: Option<Point>,
    /// Replays start from these. The first is the start.
    copies: Vec<Point>,
    /// How it went before the user last went back and acted differently.
    other: Option<(Past, Point)>,
}

impl Timeline {
    /// At the last of the inputs. Also returns the index of the first that could not be taken.
    pub fn replay(scenario: &Scenario, past: &[(Clock, Input)]) -> (Self, Option<usize>) {
        Self::play_from(Simulation::unstarted(scenario, first_staffing(past)), past)
    }

    pub(in crate::sim) fn play_from(start: Simulation, past: &[(Clock, Input)]) -> (Self, Option<usize>) {
        let present = Point { run: start.started(), taken: 0 };
        let mut timeline =
            Self { past: Vec::new(), copies: vec![present.clone()], present, farthest: None, other: None };
        let mut failed = None;
        for (index, (time, input)) in past.iter().enumerate() {
            timeline.run_until(*time, |_| false);
            if !timeline.take(input.clone()) {
                failed.get_or_insert(index);
            }
        }
        (timeline, failed)
    }

    /// Its start and its present alone, as [`Simulation::seen_from`] gives that.
    pub fn seen_from(&self, seat: Option<Role>) -> Self {
        let present = Point { run: self.present().seen_from(seat), taken: 0 };
        Self { past: Vec::new(), present, farthest: None, copies: self.copies[..1].to_vec(), other: None }
    }

    pub fn present(&self) -> &Simulation {
        &self.present.run
    }

    pub fn farthest(&self) -> &Simulation {
        &self.farthest.as_ref().unwrap_or(&self.present).run
    }

    pub fn other(&self) -> Option<&Simulation> {
        self.other.as_ref().map(|(_, point)| &point.run)
    }

    pub fn is_rewound(&self) -> bool {
        self.farthest.is_some()
    }

    pub fn start(&self) -> Clock {
        self.copies[0].run.now()
    }

    pub fn starts_frozen(&self) -> bool {
        self.copies[0].run.is_frozen()
    }

    /// The inputs that lead to the present.
    pub fn past(&self) -> &[(Clock, Input)] {
        &self.past[..self.present.taken]
    }

    /// What a file keeps of the run so far: its inputs, followed by the `closing` ones, and its journal.
    pub fn saved(&self, closing: &[Input]) -> (Past, Journal) {
        let mut run = self.present().clone();
        closing.iter().for_each(|input| _ = run.take(input));
        let earlier = self.past().iter().filter(|(_, input)| *input != Input::Pause && Some(input) != closing.last());
        let closing = closing.iter().map(|input| (run.now(), input.clone()));
        (earlier.cloned().chain(closing).collect(), Journal::of(&run))
    }

    /// Returns whether it could be done. Anything but what was done before leaves the old future as the other outcome.
    pub fn take(&mut self, input: Input) -> bool {
        let (now, taken) = (self.present().now(), self.present.taken);
        if self.past.get(taken).is_none_or(|next| (next.0, &next.1) != (now, &input)) {
            self.branch();
            self.past.push((now, input));
        }
        let done = self.take_next();
        self.catch_up();
        done
    }

    /// A step takes its time; anything else takes none.
    pub fn act(&mut self, input: Input) {
        let is_step = matches!(input, Input::Step(..));
        // One who has gone back into the middle of a step, and takes the next as before, has changed nothing.
        let soon = self.present().now().after(STEP_SECONDS);
        if let Some(&(time, _)) = self.past.get(self.present.taken).filter(|next| next.0 <= soon && next.1 == input) {
            self.go_to(time, self.present.taken);
        }
        if self.take(input) && is_step {
            let (limit, taken) = (self.present().now().after(STEP_SECONDS), self.present.taken);
            self.go_to(limit, taken);
        }
    }

    fn branch(&mut self) {
        let Some(farthest) = self.farthest.take() else { return };
        let (now, taken, participation) = (self.present().now(), self.present.taken, self.present().participation());
        // A future in which nothing was done is not worth the place of one in which something was.
        let is_eventful = self.past[taken..].iter().any(|(_, input)| input.is_act())
            || farthest.run.is_halted()
            || farthest.run.is_over();
        if is_eventful || self.other.is_none() {
            self.other = Some((self.past.clone(), farthest));
        }
        self.past.truncate(taken);
        self.copies.retain(|copy| copy.taken <= taken && copy.run.now() <= now);
        // A second try is no exam.
        if participation.mode == Mode::Exam {
            self.take(Input::Participation(Participation { mode: Mode::Free, ..participation }));
        }
    }

    fn take_next(&mut self) -> bool {
        self.present.taken += 1;
        self.present.run.take(&self.past[self.present.taken - 1].1)
    }

    /// Runs to `limit`, taking again the inputs on the way, or until `stop` says so.
    pub fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Simulation) -> bool) {
        loop {
            let next = self.past.get(self.present.taken).map(|&(time, _)| time).filter(|&time| time <= limit);
            if self.play(next.unwrap_or(limit), &mut stop) || next.is_none() {
                break;
            }
            self.take_next();
            if stop(self.present()) {
                break;
            }
        }
        self.catch_up();
    }

    pub fn run_to_end(&mut self) {
        self.seek(Clock(f64::INFINITY));
        self.present.run.run_to_end();
    }

    /// How many inputs lead to that time, short of the acts of that very instant.
    fn taken_by(&self, time: Clock) -> usize {
        let earlier = self.past.partition_point(|&(other, _)| other < time);
        let at_once = || self.past[earlier..].iter().take_while(|&&(other, _)| other == time);
        let scene_set = at_once().enumerate().filter(|(_, (_, input))| *input == Input::Begin).last();
        let skipped = scene_set.map_or(0, |(index, _)| index + 1);
        earlier + skipped + at_once().skip(skipped).take_while(|(_, input)| !input.is_act()).count()
    }

    /// To any moment that the run has been through.
    pub fn seek(&mut self, time: Clock) {
        match self.farthest().now() {
            end if time > end => self.go_to(end, self.past.len()),
            _ => self.go_to(time.max(self.start()), self.taken_by(time.max(self.start()))),
        }
    }

    /// Whether the user has acted in this very instant, so that a seek to it would go back.
    pub fn has_just_acted(&self) -> bool {
        self.taken_by(self.present().now()) < self.present.taken
    }

    fn go_to(&mut self, time: Clock, taken: usize) {
        let is_short = |point: &Point| point.taken <= taken && point.run.now() <= time;
        let start = self.copies.iter().chain(&self.farthest).rfind(|copy| is_short(copy)).unwrap_or(&self.copies[0]);
        if !is_short(&self.present) || start.run.actions() > self.present.run.actions() {
            let left = std::mem::replace(&mut self.present, start.clone());
            self.farthest.get_or_insert(left);
        }
        while self.present.taken < taken {
            self.play(self.past[self.present.taken].0, |_| false);
            self.take_next();
        }
        let next = self.past.get(taken).map_or(time, |&(next, _)| next);
        self.play(Clock(time.0.min(next.0)), |_| false);
        self.catch_up();
    }

    fn catch_up(&mut self) {
        let Point { run, taken } = &self.present;
        self.farthest.take_if(|farthest| farthest.taken <= *taken && farthest.run.now() <= run.now());
    }

    /// Runs the present on, and keeps copies of it on the way. Returns whether `stop` stopped it.
    fn play(&mut self, limit: Clock, mut stop: impl FnMut(&Simulation) -> bool) -> bool {
        loop {
            let behind = self.copies.partition_point(|copy| copy.run.actions() <= self.present.run.actions());
            let [last, farthest] = [behind, self.copies.len()].map(|count| self.copies[count.max(1) - 1].run.actions());
            let (due, mut is_stopped) = (last + ACTIONS_BETWEEN_COPIES.max(2 * farthest / MOST_COPIES as u64), false);
            let has_paused = self.present.run.run_until(limit, |run| {
                is_stopped = stop(run);
                is_stopped || run.actions() >= due
            });
            if self.present.run.actions() >= due {
                self.keep_copy();
            }
            if is_stopped || !has_paused {
                return is_stopped;
            }
        }
    }

    /// Once there are too many, the one that is least missed goes.
    fn keep_copy(&mut self) {
        let place = self.copies.partition_point(|copy| copy.run.actions() < self.present.run.actions());
        if self.copies.get(place).is_none_or(|next| next.run.actions() > self.present.run.actions()) {
            self.copies.insert(place, self.present.clone());
        }
        if self.copies.len() > MOST_COPIES {
            let gap = |&index: &usize| self.copies[index + 1].run.actions() - self.copies[index - 1].run.actions();
            if let Some(index) = (1..MOST_COPIES).min_by_key(gap) {
                self.copies.remove(index);
            }
        }
    }

    /// The other outcome becomes the run, and the run the other outcome.
    pub fn swap(&mut self) {
        let Some((past, point)) = self.other.take() else { return };
        let present = std::mem::replace(&mut self.present, point);
        self.other = Some((std::mem::replace(&mut self.past, past), self.farthest.take().unwrap_or(present)));
        self.copies.truncate(1);
    }

    pub fn forget_other(&mut self) {
        self.other = None;
    }
}
