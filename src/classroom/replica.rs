//! The class as the host's news tell it. A run is its scenario and its acts, so each computer plays it for itself.

use super::messages::{Failure, News};
use super::roll::Roll;
use crate::edit::{Document, Plan};
use crate::files::{self, in_memory};
use crate::sim::{Clock, Input, Past, Scenario, Simulation, Timeline};

pub struct Replica {
    /// With no acts: the timeline has them.
    pub document: Document,
    pub scenario: Scenario,
    pub timeline: Timeline,
    pub roll: Roll,
    /// How many times the run has been replaced, as it is by rewinding.
    pub jumps: u64,
}

fn time(text: &str) -> Result<Clock, Failure> {
    Clock::from_exact(text).ok_or(Failure::Garbled)
}

impl Replica {
    pub(super) fn whole(document: &Document, past: Past, now: Clock) -> News {
        let plan = Plan { past, journal: None, ..document.plan.clone() };
        News::Whole { document: files::to_toml(&Document { line: document.line.clone(), plan }), now: now.exact() }
    }

    /// From the first news of a class.
    pub(super) fn of(news: &News) -> Result<Self, Failure> {
        let News::Whole { document, now } = news else { return Err(Failure::Garbled) };
        let mut document = in_memory::read_document(document).map_err(|_| Failure::Garbled)?;
        let scenario = document.scenario().map_err(|_| Failure::Garbled)?;
        let (mut timeline, _) = Timeline::replay(&scenario, &std::mem::take(&mut document.plan.past));
        timeline.run_until(time(now)?, |_| false);
        Ok(Self { document, scenario, timeline, roll: Roll::default(), jumps: 0 })
    }

    pub(super) fn follow(&mut self, news: &News) -> Result<(), Failure> {
        let is_in_step = match news {
            News::Whole { .. } => {
                *self = Self { roll: self.roll.clone(), jumps: self.jumps + 1, ..Self::of(news)? };
                true
            }
            News::Act(text) => {
                let (time, input) = in_memory::read_act(text, &self.document.line).map_err(|_| Failure::Garbled)?;
                self.timeline.run_until(time, |_| false);
                self.run().now() == time && self.timeline.take(input)
            }
            News::Clock(now, actions) => {
                self.timeline.run_until(time(now)?, |_| false);
                self.run().actions() == *actions
            }
            News::Roll(roll) => {
                self.roll = roll.clone();
                true
            }
            News::Refused(_) | News::Admitted(_) | News::Answer(_) => return Err(Failure::Garbled),
        };
        if is_in_step { Ok(()) } else { Err(Failure::Diverged) }
    }

    pub fn run(&self) -> &Simulation {
        self.timeline.present()
    }

    pub fn is_over(&self) -> bool {
        self.run().class().is_none()
    }

    /// As an ordinary saved run.
    pub fn saved(&self) -> Document {
        self.document.with_past(self.timeline.saved(&[Input::Pause]))
    }
}
