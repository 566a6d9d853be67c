//! The class's clock.

use super::Hall;
use crate::classroom::messages::News;
use crate::sim::{ClassInput, Clock, Input, STEP_SECONDS, Simulation};

/// Nobody could stop at a signal with the clock any faster.
const DRIVING_SPEED: u32 = 5;
/// In seconds of real time. It is the most running that a killed host loses; it loses no act.
const CLOCK_LOGGED_EVERY: f64 = 2.0;

/// Nothing more can happen unless the instructor does something.
fn has_ended(run: &Simulation) -> bool {
    run.is_halted()
        || run.now() >= Clock::LAST
        || !(run.has_future() || run.awaits_a_trainee() || run.has_a_train_in_hand())
}

impl Hall {
    fn is_unattended(&self) -> bool {
        !self.replica.roll.offered.is_empty()
    }

    /// With nobody to watch or to play, there is no reason to keep time.
    fn is_hurried(&self) -> bool {
        self.is_unattended() && self.replica.roll.members.iter().all(|each| each.is_automatic || each.seat.is_none())
    }

    /// So many seconds of real time have passed.
    pub(in crate::classroom) fn tick(&mut self, seconds: f64) {
        if self.replica.roll.is_running && !self.replica.is_over() {
            self.unlogged += seconds;
            if self.is_unattended() && has_ended(self.run()) {
                self.record(Input::Class(ClassInput::Close)).ok();
            } else if self.is_hurried() {
                self.hurry();
            } else if !has_ended(self.run()) {
                self.keep_time(seconds);
            }
        }
        if self.peers.len() != self.told.members.iter().filter(|each| each.is_present).count() || self.replica.is_over()
        {
            self.settle();
        }
    }

    fn keep_time(&mut self, seconds: f64) {
        let (run, roll) = (self.run(), &self.replica.roll);
        let (may_slow, is_awaiting) = (roll.slows_for_trainees, run.awaits_a_trainee());
        let speed = match () {
            () if may_slow && is_awaiting => 1,
            () if run.has_a_train_in_hand() => roll.speed.min(DRIVING_SPEED),
            () => roll.speed,
        };
        let limit = run.now().after(seconds * f64::from(speed));
        self.run_until(limit, |run| (may_slow && !is_awaiting && run.awaits_a_trainee()) || has_ended(run));
    }

    fn hurry(&mut self) {
        let is_due = |run: &Simulation| run.awaits_a_trainee() || !run.has_future();
        if !is_due(self.run()) {
            self.run_until(Clock::LAST, is_due);
        }
    }

    /// A step takes its time even so, once no telephone is ringing.
    pub(super) fn hurry_past_a_step(&mut self) {
        if self.is_hurried() && self.run().class().is_some_and(|class| class.ringing().next().is_none()) {
            self.run_until(self.run().now().after(STEP_SECONDS), |_| false);
            self.hurry();
        }
    }

    fn run_until(&mut self, limit: Clock, stop: impl FnMut(&Simulation) -> bool) {
        let before = self.run().now();
        self.replica.timeline.run_until(Clock(limit.0.min(Clock::LAST.0)), stop);
        if self.run().now() > before {
            let news = News::Clock(self.run().now().exact(), self.run().actions());
            if self.unlogged >= CLOCK_LOGGED_EVERY {
                self.unlogged = 0.0;
                self.log(&news);
            }
            self.send(None, &news);
        }
    }
}
