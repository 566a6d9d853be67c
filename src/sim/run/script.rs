//! The mistakes that a scenario has its staff make, and what became of each.

use super::simulation::Simulation;
use crate::line::Place;
use crate::rules::{Action, Ahead, Move, Nature, Train, TrainId, Treatment, World, driver, equipment};
use crate::sim::clock::Clock;
use crate::sim::inputs::Cue;
use crate::sim::inputs::NamedStep;
use crate::sim::record::ScriptOutcome;

/// A `[[mistake]]` of the scenario.
#[derive(Clone, Debug)]
pub struct ScriptLine {
    pub time: Clock,
    pub named_step: NamedStep,
    /// For a step at a signal that it does not name: how far along the train's way the one that it means stands.
    aim: Option<f64>,
}

impl ScriptLine {
    pub fn new((time, named_step): (Clock, NamedStep)) -> Self {
        Self { time, named_step, aim: None }
    }

    fn train(&self, world: World) -> Option<TrainId> {
        world.train_numbered(self.named_step.train?)
    }
}

fn progress(world: World, train: &Train, place: Place) -> f64 {
    world.layout.end_of(place, train.heading).0 * train.heading.sign()
}

/// The first signal ahead that would hold the train, or else that of its next station.
fn next_signal(world: World, train: &Train) -> Option<f64> {
    let may_hold = |ahead: &Ahead| {
        ahead.duty.is_some_and(|duty| {
            duty.treatment != Treatment::Nonexistent
                && (world.layout.signal(duty.signal).kind.guards_route()
                    || (!duty.passes_at_stop() && !equipment::lets_pass(world, duty.signal)))
        })
    };
    let signal = driver::expected_way(world, train).find(may_hold)?.duty?.signal;
    Some(progress(world, train, world.layout.signal(signal).place))
}

impl Simulation {
    /// The scripted mistakes that were to be made and have not been, whether or not they still could.
    pub fn unmade_mistakes(&self) -> Vec<(Clock, &NamedStep)> {
        let is_made = |index: usize| self.record.scripted.get(index).is_some_and(|outcome| outcome.was_made);
        let lines =
            self.script.iter().enumerate().filter(|&(index, _)| self.participation().as_it_happened && !is_made(index));
        lines.map(|(_, line)| (line.time, &line.named_step)).collect()
    }

    fn pending_lines(&self) -> &[ScriptLine] {
        self.script
            .get(self.record.scripted.len()..)
            .filter(|_| self.participation().as_it_happened)
            .unwrap_or_default()
    }

    /// Whether the script has yet to do something with the train.
    pub(in crate::sim) fn is_scripted(&self, train: TrainId) -> bool {
        self.pending_lines().iter().any(|line| line.train(self.world()) == Some(train))
    }

    pub(in crate::sim) fn next_scripted_time(&self) -> Option<Clock> {
        self.time_of_line(self.pending_lines().first()?).filter(|&time| time > self.now)
    }

    /// `None` while the train that is its cue is not yet bound for the km.
    fn time_of_line(&self, line: &ScriptLine) -> Option<Clock> {
        let Some(Cue { train, km }) = line.named_step.cue else { return Some(line.time) };
        let id = self.world().train_numbered(train)?;
        let has_left = self.world().train(id).is_none() && !self.coming.contains(&id);
        Some(if has_left { line.time } else { self.runners.of(id)?.time_at(km.metres())?.max(line.time) })
    }

    /// A step at a signal is for the one that its train is at or is coming to when its time comes, and for no later one.
    pub(in crate::sim) fn aim_script(&mut self) {
        let (world, mut awaited) = (self.railway.view(&self.state), Vec::new());
        let pending = self.script.iter_mut().skip(self.record.scripted.len());
        for line in pending.filter(|line| line.named_step.is_at_a_signal()) {
            // The train's next signal belongs to the first of its steps.
            let is_first = !awaited.contains(&line.named_step.train);
            awaited.push(line.named_step.train);
            if is_first && line.time <= self.now && line.aim.is_none() && line.named_step.signal.is_none() {
                line.aim = line.train(world).and_then(|id| next_signal(world, world.train(id)?));
            }
        }
    }

    /// Makes the mistakes that are due and possible, in their order, and gives up those that no longer can be made.
    pub(in crate::sim) fn play_script(&mut self) {
        loop {
            self.aim_script();
            let is_due = |line: &&ScriptLine| self.time_of_line(line).is_some_and(|time| time <= self.now);
            let Some(line) = self.pending_lines().first().filter(is_due) else { return };
            let action = match self.has_gone_by(line) {
                true => None,
                false if self.scripted_action(line).is_none() => return,
                false => self.scripted_action(line),
            };
            self.record.scripted.push(ScriptOutcome { time: self.now, was_made: action.is_some() });
            if let Some(action) = action {
                self.force(action, false);
            }
        }
    }

    fn has_gone_by(&self, line: &ScriptLine) -> bool {
        let world = self.world();
        // An establishing telefonema names a train that may well have left the line.
        let Some(id) = line.train(world).filter(|_| line.named_step.stations.is_empty()) else { return false };
        match world.train(id) {
            Some(train) => line.aim.is_some_and(|aim| progress(world, train, train.head) > aim),
            None => !self.coming.contains(&id),
        }
    }

    fn scripted_action(&self, line: &ScriptLine) -> Option<Action> {
        let world = self.world();
        let is_there = |aim| {
            line.train(world)
                .and_then(|id| world.train(id))
                .is_some_and(|train| progress(world, train, train.head) == aim)
        };
        let action = match line
            .named_step
            .action(world)
            .filter(|action| !action.is_motion() && line.aim.is_none_or(is_there))?
        {
            // Where the rules would let him pass with care, the mistake is to pass without.
            pass @ Action::Move(train, Move::PassOnOwnCheck(signal)) if self.refusal(pass).is_none() => {
                Action::Move(train, Move::MissSignal(signal))
            }
            action => action,
        };
        self.breaches(action).iter().all(|breach| breach.rule.nature() != Nature::Physical).then_some(action)
    }
}
