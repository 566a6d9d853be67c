//! The runners of all the trains on the line, and whose move comes next.

use super::replanning::Look;
use crate::guide;
use crate::line::{Stretch, Track};
use crate::rules::{Move, Roster, TrainId, World, driver};
use crate::sim::clock::Clock;
use crate::sim::motion::Runner;
use crate::sim::record::Record;

/// Seconds between one look and the next of a driver who follows a moving train on sight.
const BETWEEN_LOOKS: f64 = 10.0;

/// A time and a train in one number, which is quick to compare. Of two at once, the lower train goes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Turn(u128);

impl Turn {
    /// The bits of a time that is not negative are in its order.
    fn of(time: Clock, train: TrainId) -> Self {
        Self(u128::from(time.0.abs().to_bits()) << 64 | u128::from(train.0))
    }

    fn time(self) -> Clock {
        Clock(f64::from_bits((self.0 >> 64) as u64))
    }

    fn train(self) -> TrainId {
        TrainId(self.0 as u32)
    }
}

/// A train whose driver sees the end of his way.
#[derive(Clone, Copy, Debug)]
pub struct Held {
    pub train: TrainId,
    /// Only a change there can free it, and only on this track if its way keeps to one.
    pub stretch: Stretch,
    pub track: Option<Track>,
    /// The train that it is behind, on sight.
    followed: Option<TrainId>,
}

#[derive(Clone, Debug, Default)]
pub struct Runners {
    each: Roster<Runner>,
    /// The next move of each that has one, the soonest last.
    moves: Vec<(Turn, Move)>,
    held: Vec<Held>,
    /// Those that are on sight behind another, each with that one.
    followers: Vec<(TrainId, TrainId)>,
    next_look: Option<Clock>,
    /// The one that the user drives.
    driven: Option<TrainId>,
    /// How many actions there have been that could take back what a driver has seen.
    doubts: u64,
}

impl Runners {
    pub fn of(&self, train: TrainId) -> Option<&Runner> {
        self.each.of(train)
    }

    pub fn of_mut(&mut self, train: TrainId) -> Option<&mut Runner> {
        self.each.of_mut(train)
    }

    pub fn next(&self) -> Option<(Clock, TrainId, Move)> {
        self.moves.last().map(|&(turn, step)| (turn.time(), turn.train(), step))
    }

    pub fn held(&self) -> &[Held] {
        &self.held
    }

    pub fn cast_doubt(&mut self) {
        self.doubts += 1;
    }

    /// Whether it is an everyday train, whose driver has looked since the last doubt.
    pub fn is_sure(&self, train: TrainId) -> bool {
        self.of(train).is_some_and(|runner| runner.looked_after == Some(self.doubts))
    }

    pub fn has_restless(&self) -> bool {
        self.driven.is_some() || !self.followers.is_empty()
    }

    pub fn driven(&self) -> Option<TrainId> {
        self.driven
    }

    pub fn is_restless(&self, train: TrainId) -> bool {
        self.of(train).is_some_and(|runner| runner.controls.is_some() || runner.room_until.is_some())
    }

    /// Whether a change on the stretch can bear on anything that the driver has looked at.
    pub fn can_see(&self, world: World, id: TrainId, stretch: Stretch) -> bool {
        let Some((train, runner)) = world.train(id).zip(self.of(id)) else { return false };
        let seen = runner.farthest_seen().unwrap_or(train.head).stretch().union(world.extent_of_train(train));
        world.one_hop_wider(seen).touches(stretch)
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
        for (index, id) in self.followers().into_iter().enumerate() {
            self.replan(world, record, id, Look::Afresh, now);
            self.keep_looking(|_| index == 0, now);
        }
    }

    /// The driver sees whether he has a train to keep behind, and where it is.
    pub fn keep_distance(&mut self, world: World, id: TrainId, now: Clock) -> Option<TrainId> {
        let followed = driver::train_followed(world, world.train(id)?);
        self.followers.retain(|&(follower, _)| follower != id);
        self.followers.extend(followed.map(|followed| (id, followed)));
        self.each.of_mut(id)?.room_until = followed.and_then(|other| Some(self.each.of(other)?.room_behind(now)));
        followed
    }

    /// Whether the train that this one follows has gone on since its driver last looked.
    pub fn has_gained_room(&self, held: &Held, now: Clock) -> bool {
        let followed = held.followed.filter(|_| self.next_look.is_some()).and_then(|followed| self.of(followed));
        followed
            .zip(self.of(held.train))
            .is_some_and(|(followed, runner)| runner.room_until != Some(followed.room_behind(now)))
    }

    /// Drivers look again while any of those that are `concerned` can still gain room.
    fn keep_looking(&mut self, concerned: impl Fn((TrainId, TrainId)) -> bool, now: Clock) {
        if self.next_look.is_none() && self.followers.iter().any(|&pair| concerned(pair) && self.will_gain_room(pair)) {
            self.next_look = Some(now.after(BETWEEN_LOOKS));
        }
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
        self.moves.retain(|(turn, _)| turn.train() != train);
        self.held.retain(|held| held.train != train);
        self.driven.take_if(|&mut id| id == train);
        self.followers.retain(|&(id, _)| id != train);
    }

    pub fn leave_path(&mut self, record: &mut Record, train: TrainId, now: Clock) {
        if let Some(runner) = self.each.of_mut(train) {
            record.note_motion(runner, now);
            runner.leave_path(now);
        }
    }

    pub fn replan(&mut self, world: World, record: &mut Record, id: TrainId, look: Look, now: Clock) -> Option<()> {
        // An everyday train is not on sight.
        let followed =
            matches!(look, Look::Afresh | Look::AtTrainAhead).then(|| self.keep_distance(world, id, now)).flatten();
        let (train, runner) = (world.train(id)?, self.each.of_mut(id)?);
        let (was_held, planned) = (runner.held_at.is_some(), runner.next);
        let zones = match look {
            Look::AtTrainAhead => runner.look_behind(),
            Look::After(Move::ClearTail) if !was_held => runner.look_behind(),
            Look::Farther | Look::After(Move::Advance | Move::ClearTail) => runner.look_farther(world, train),
            _ => {
                runner.looked_after = guide::is_everyday(world, id).then_some(self.doubts);
                runner.is_wary = runner.looked_after.is_none() || world.has_dangers();
                runner.look_ahead(world, train)
            }
        };
        let has_to_stop = runner.is_wary && world.stoppages_of(id).next().is_some();
        let zones = if has_to_stop { runner.look_to_stop(world, train, now) } else { zones };
        if let Some(zones) = zones {
            record.note_motion(runner, now);
            runner.replan(zones, now);
        }
        self.driven.take_if(|&mut driven| driven == id);
        if runner.controls.is_some() {
            self.driven = Some(id);
            record.note_motion(runner, now);
            runner.obey_controls(world, train, now);
        }
        runner.schedule(world, train, now);

        if was_held {
            self.held.retain(|held| held.train != id);
        }
        if let Some(station) = runner.held_at {
            let behind = world.open_station_from(train.reached, train.heading.opposite()).unwrap_or(train.reached);
            let ahead = world.open_station_from(station, train.heading).unwrap_or(station);
            let (stretch, track) =
                (Stretch::between(behind, world.station_beyond(ahead, train.heading)), runner.track_seen(world, train));
            self.held.push(Held { train: id, stretch, track, followed });
        }
        if runner.next != planned {
            let place = |moves: &[(Turn, Move)], turn| moves.partition_point(|&(other, _)| other > turn);
            match planned {
                Some(_) if self.moves.last().is_some_and(|(turn, _)| turn.train() == id) => _ = self.moves.pop(),
                Some((time, _)) => _ = self.moves.remove(place(&self.moves, Turn::of(time, id))),
                None => {}
            }
            if let Some((time, step)) = runner.next {
                self.moves.insert(place(&self.moves, Turn::of(time, id)), (Turn::of(time, id), step));
            }
        }
        self.keep_looking(|(follower, followed)| follower == id || followed == id, now);
        Some(())
    }
}
