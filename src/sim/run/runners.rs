//! The runners of all the trains on the line, and whose move comes next.

use crate::line::Stretch;
use crate::rules::{Move, Roster, TrainId, World, driver};
use crate::sim::clock::Clock;
use crate::sim::motion::Runner;
use crate::sim::record::Record;

/// Seconds between one look and the next of a driver who follows a moving train on sight.
const BETWEEN_LOOKS: f64 = 10.0;

#[derive(Clone, Debug, Default)]
pub struct Runners {
    each: Roster<Runner>,
    /// The next move of each that has one, the soonest last. Of two at once, the lower train goes first.
    moves: Vec<(Clock, TrainId, Move)>,
    /// Those that a signal holds, each with the stretch on which a change may free it.
    held: Vec<(TrainId, Stretch)>,
    /// Those that are on sight behind another, each with that one.
    followers: Vec<(TrainId, TrainId)>,
    next_look: Option<Clock>,
}

impl Runners {
    pub fn of(&self, train: TrainId) -> Option<&Runner> {
        self.each.of(train)
    }

    pub fn of_mut(&mut self, train: TrainId) -> Option<&mut Runner> {
        self.each.of_mut(train)
    }

    pub fn next(&self) -> Option<(Clock, TrainId, Move)> {
        self.moves.last().copied()
    }

    pub fn held(&self) -> &[(TrainId, Stretch)] {
        &self.held
    }

    /// When the drivers who follow on sight next see how far the trains ahead have got.
    pub fn next_look(&self) -> Option<Clock> {
        self.next_look
    }

    pub fn followers(&self) -> Vec<TrainId> {
        self.followers.iter().map(|&(follower, _)| follower).collect()
    }

    pub fn look_again(&mut self, world: World, record: &mut Record, now: Clock) {
        self.next_look = None;
        self.followers().into_iter().for_each(|id| _ = self.replan(world, record, id, None, now));
    }

    /// The driver sees whether he has a train to keep behind, and where it is.
    pub fn keep_distance(&mut self, world: World, id: TrainId, now: Clock) -> Option<()> {
        let followed = driver::train_followed(world, world.train(id)?);
        self.followers.retain(|&(follower, _)| follower != id);
        self.followers.extend(followed.map(|followed| (id, followed)));
        self.each.of_mut(id)?.room_until = followed.and_then(|other| Some(self.each.of(other)?.room_behind(now)));
        Some(())
    }

    fn will_gain_room(&self, (follower, followed): (TrainId, TrainId)) -> bool {
        let in_the_end = self.each.of(followed).map(|runner| runner.room_behind(Clock(f64::INFINITY)));
        self.each.of(follower).is_some_and(|runner| runner.room_until != in_the_end)
    }

    pub fn add(&mut self, runner: Runner) {
        self.each.push(runner);
    }

    pub fn remove(&mut self, train: TrainId) {
        self.each.retain(|runner| runner.train != train);
        self.moves.retain(|&(_, id, _)| id != train);
        self.held.retain(|&(id, _)| id != train);
        self.followers.retain(|&(id, _)| id != train);
    }

    pub fn leave_path(&mut self, record: &mut Record, train: TrainId, now: Clock) {
        if let Some(runner) = self.each.of_mut(train) {
            record.note_motion(runner, now);
            runner.leave_path(now);
        }
    }

    /// The driver plans again. `only` is his own move, if nothing else that he saw can have changed.
    pub fn replan(
        &mut self,
        world: World,
        record: &mut Record,
        id: TrainId,
        only: Option<Move>,
        now: Clock,
    ) -> Option<()> {
        self.keep_distance(world, id, now);
        let (train, runner) = (world.train(id)?, self.each.of_mut(id)?);
        let (was_held, planned) = (runner.held_at.is_some(), runner.next);
        let zones = match only {
            Some(Move::ClearTail) if !was_held => runner.look_behind(),
            Some(Move::Advance | Move::ClearTail) => runner.look_farther(world, train),
            _ => runner.look_ahead(world, train),
        };
        if let Some(zones) = zones {
            record.note_motion(runner, now);
            runner.replan(zones, now);
        }
        if runner.controls.is_some() {
            record.note_motion(runner, now);
            runner.obey_controls(world, train, now);
        }
        runner.schedule(world, train, now);

        if was_held {
            self.held.retain(|&(other, _)| other != id);
        }
        if let Some(station) = runner.held_at {
            let (behind, ahead) = (train.heading.opposite(), train.heading);
            let far = world.station_beyond(world.station_beyond(station, ahead), ahead);
            self.held.push((id, Stretch::between(world.station_beyond(train.reached, behind), far)));
        }
        if runner.next != planned {
            let place =
                |moves: &[(Clock, TrainId, Move)], time| moves.partition_point(|entry| (entry.0, entry.1) > (time, id));
            match planned {
                Some(_) if self.moves.last().is_some_and(|entry| entry.1 == id) => _ = self.moves.pop(),
                Some((time, _)) => _ = self.moves.remove(place(&self.moves, time)),
                None => {}
            }
            if let Some((time, step)) = runner.next {
                self.moves.insert(place(&self.moves, time), (time, id, step));
            }
        }
        if self.next_look.is_none() && self.followers.iter().any(|&pair| self.will_gain_room(pair)) {
            self.next_look = Some(now.after(BETWEEN_LOOKS));
        }
        Some(())
    }
}
