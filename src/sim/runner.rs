//! One train's continuous side: where it is, and when it will make its next discrete move.

use super::Clock;
use super::motion::{Point, Profile, TOLERANCE, Zone};
use crate::line::{Direction, Metres, Place, SignalId, Speed, braking};
use crate::rules::{Ahead, Move, Train, Treatment, World};
use std::collections::VecDeque;

/// Seconds at the platform for a booked stop.
const DWELL: f64 = 30.0;

#[derive(Clone, Debug)]
pub struct Runner {
    pub heading: Direction,
    length: f64,
    /// For each place that the train is on, rearmost first: its limit, and where it ends.
    occupied: VecDeque<Zone>,
    /// The limits that the profile was planned for.
    zones: Vec<Zone>,
    profile: Profile,
    /// A signal, and not the driver's horizon, ends the profile; so a change elsewhere may extend it.
    pub held: bool,
    pub next: Option<(Clock, Move)>,
    /// When its present stop may end.
    ready_at: Clock,
}

/// BCA's indications.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cab {
    /// The Velocidad Límite: any above 0 is the order to go.
    pub limit: Speed,
    /// To the end of the train's authority, once that is within its sight.
    pub distance: Option<Metres>,
}

impl Runner {
    pub fn appear(world: World, train: &Train, now: Clock, due: Clock) -> Self {
        let until = distance_of(world, train.head, train.heading);
        Self {
            heading: train.heading,
            length: world.service(train.id).length.0,
            occupied: [Zone { until, limit: top_speed(world, train, train.head) }].into(),
            zones: Vec::new(),
            profile: Profile::plan(Point { time: now.0, distance: until, speed: 0.0 }, &[]),
            held: true,
            next: None,
            ready_at: due,
        }
    }

    pub fn position(&self, now: Clock) -> Metres {
        Metres(self.profile.at(now.0).distance * self.heading.sign())
    }

    /// In km/h.
    pub fn speed(&self, now: Clock) -> f64 {
        self.profile.at(now.0).speed * 3.6
    }

    pub fn limit(&self) -> Speed {
        let lowest = self.occupied.iter().map(|zone| zone.limit).fold(f64::INFINITY, f64::min);
        Speed((lowest * 3.6).round() as u16)
    }

    pub fn cab(&self, now: Clock) -> Cab {
        let here = self.profile.at(now.0).distance;
        let ahead: Vec<_> = self.zones.iter().filter(|zone| zone.until > here + TOLERANCE).collect();
        let next_limits = ahead.iter().skip(1).map(|zone| zone.limit).chain([0.0]);
        let brakeable = ahead
            .iter()
            .zip(next_limits)
            .map(|(zone, next)| f64::sqrt(next * next + 2.0 * braking::DECELERATION * (zone.until - here)));
        let limit = brakeable.fold(ahead.first().map_or(0.0, |zone| zone.limit), f64::min);
        Cab {
            limit: Speed((limit * 3.6).round() as u16),
            distance: self.held.then(|| Metres(ahead.last().map_or(0.0, |zone| zone.until - here))),
        }
    }

    /// Time, position and km/h at each change of acceleration between two times, and at the second.
    pub fn trace(&self, after: Clock, now: Clock) -> impl Iterator<Item = (Clock, Metres, f64)> + '_ {
        let points = self.profile.changes(after.0, now.0).chain([self.profile.at(now.0)]);
        points.map(|point| (Clock(point.time), Metres(point.distance * self.heading.sign()), point.speed * 3.6))
    }

    /// Follows a move that is about to happen.
    pub fn follow(&mut self, world: World, train: &Train, step: Move, now: Clock) {
        match step {
            Move::Advance => self.occupied.extend(world.ahead(train).next().map(|ahead| zone(world, train, ahead))),
            Move::ClearTail => _ = self.occupied.pop_front(),
            Move::Halt => self.ready_at = now.after(DWELL),
            _ => {}
        }
    }

    /// The signals at proceed that the train could no longer stop at.
    pub fn too_close_to(&self, world: World, train: &Train, now: Clock) -> Vec<SignalId> {
        let here = self.profile.at(now.0);
        let reach = here.distance + braking::stopping_distance(here.speed).0;
        let mut signal_at = distance_of(world, train.head, train.heading);
        let (mut signals, mut before) = (Vec::new(), train.head);
        for ahead in world.ahead(train).take_while(|ahead| ahead.may_enter) {
            if signal_at >= reach {
                break;
            }
            let counts = ahead.duty.is_none_or(|duty| duty.treatment != Treatment::Nonexistent);
            signals.extend(
                world
                    .layout
                    .signal_ending(std::mem::replace(&mut before, ahead.place), train.heading)
                    .filter(|_| counts),
            );
            signal_at = distance_of(world, ahead.place, train.heading);
        }
        signals
    }

    /// The limits up to where the driver must be able to stop, if they are not those he planned for.
    pub fn look_ahead(&mut self, world: World, train: &Train) -> Option<Vec<Zone>> {
        let head_end = distance_of(world, train.head, train.heading);
        let mut places: Vec<Zone> = self.occupied.iter().copied().collect();
        let mut fastest = top_speed(world, train, train.head);
        self.held = true;
        for ahead in world.ahead(train).take_while(|ahead| ahead.may_enter) {
            let zone = zone(world, train, ahead);
            places.push(zone);
            fastest = fastest.max(zone.limit);
            // Far enough that the train enters its next place, and plans again, before it must brake.
            if zone.until > head_end + braking::stopping_distance(fastest).0 {
                self.held = false;
                break;
            }
        }
        Some(zones_for_head(&places, self.length)).filter(|zones| *zones != self.zones)
    }

    pub fn zones_within(&self, world: World, train: &Train, places: usize) -> Vec<Zone> {
        let ahead = world.ahead(train).take(places).map(|ahead| zone(world, train, ahead));
        zones_for_head(&self.occupied.iter().copied().chain(ahead).collect::<Vec<_>>(), self.length)
    }

    /// A tail that the planned run would not clear is taken as clear when the train stops.
    pub fn time_for(&self, world: World, train: &Train, step: Move) -> Clock {
        let distance = match step {
            Move::Advance => Some(distance_of(world, train.head, train.heading)),
            Move::ClearTail => self.occupied.front().map(|rear| rear.until + self.length),
            _ => None,
        };
        Clock(distance.and_then(|distance| self.profile.time_at(distance)).unwrap_or(self.profile.end().time))
    }

    pub fn replan(&mut self, zones: Vec<Zone>, now: Clock) {
        self.profile = Profile::plan(self.profile.at(now.0), &zones);
        self.zones = zones;
    }

    pub fn schedule(&mut self, world: World, train: &Train, now: Clock) {
        let head_end = distance_of(world, train.head, train.heading);
        let may_advance = self.zones.last().is_some_and(|zone| zone.until > head_end);
        let when = |distance| self.profile.time_at(distance).map(|time| Clock(time).max(now));
        let tail =
            self.occupied.front().filter(|_| !train.body.is_empty()).and_then(|rear| when(rear.until + self.length));

        let head = match (may_advance, train.standing) {
            (true, _) => when(head_end).map(|time| (time, Move::Advance)),
            (false, false) => Some((Clock(self.profile.end().time).max(now), Move::Halt)),
            (false, true) => world.is_dwelling(train).then_some((self.ready_at.max(now), Move::Ready)),
        };
        self.next = match (tail, head) {
            (Some(tail), Some((head, _))) if tail.0 <= head.0 + TOLERANCE => Some((tail, Move::ClearTail)),
            (tail, head) => head.or(tail.map(|time| (time, Move::ClearTail))),
        };
    }
}

fn distance_of(world: World, place: Place, heading: Direction) -> f64 {
    world.layout.end_of(place, heading).0 * heading.sign()
}

fn top_speed(world: World, train: &Train, place: Place) -> f64 {
    world.service(train.id).speed.min(world.layout.line_speed(place)).metres_per_second()
}

fn zone(world: World, train: &Train, ahead: Ahead) -> Zone {
    Zone { until: distance_of(world, ahead.place, train.heading), limit: ahead.limit.metres_per_second() }
}

/// A place's limit binds from when the head enters it until the tail leaves it.
fn zones_for_head(places: &[Zone], length: f64) -> Vec<Zone> {
    let Some(end) = places.last().map(|place| place.until) else { return Vec::new() };
    let mut edges: Vec<f64> = places.iter().flat_map(|place| [place.until, (place.until + length).min(end)]).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let mut zones: Vec<Zone> = Vec::new();
    for until in edges {
        let entered = places.iter().position(|place| place.until >= until).map_or(places.len(), |index| index + 1);
        let binding = places[..entered].iter().filter(|place| place.until + length >= until);
        let limit = binding.map(|place| place.limit).fold(f64::INFINITY, f64::min);
        match zones.last_mut() {
            Some(last) if last.limit == limit => last.until = until,
            _ => zones.push(Zone { until, limit }),
        }
    }
    zones
}
