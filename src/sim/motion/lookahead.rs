//! What a driver has seen of the places ahead, and the speed limits that follow from it.

use super::profile::Zone;
use crate::line::{ATP_STEPS, Direction, Place, SignalId, StationId};
use crate::rules::{Ahead, Train, World, driver};
use smallvec::{SmallVec, smallvec};

pub type Zones = SmallVec<[Zone; 6]>;

#[derive(Clone, Copy, Debug)]
struct Seen {
    ahead: Ahead,
    zone: Zone,
    has_speed_codes: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Lookahead {
    /// Those that he may enter, the nearest first.
    places: Vec<Seen>,
    /// The authority ends with them, and so ATP's codes step down: whether they do under the head too.
    ending: Option<bool>,
    /// The authority ends at this signal, and the train runs on past it to the points that its driver has to check.
    run_on: Option<(SignalId, f64)>,
}

impl Lookahead {
    pub fn forget(&mut self) {
        self.places.clear();
    }

    /// The head enters the nearest place.
    pub fn pass(&mut self) {
        if !self.places.is_empty() {
            self.places.remove(0);
        }
    }

    /// Whether the head may enter another place.
    pub fn has_way(&self) -> bool {
        !self.places.is_empty()
    }

    pub fn places(&self) -> impl DoubleEndedIterator<Item = Place> {
        self.places.iter().map(|seen| seen.ahead.place)
    }

    pub fn next_if_plain(&self) -> Option<Ahead> {
        self.places.first().map(|seen| seen.ahead).filter(|ahead| ahead.is_plain())
    }

    /// Keeps what was plain, and looks on to the `horizon` for the top speed on the way.
    /// Returns the station near which the authority ends, if it does before that.
    pub fn extend(&mut self, world: World, train: &Train, horizon: impl Fn(f64) -> f64) -> Option<StationId> {
        self.places.truncate(self.places.iter().take_while(|seen| seen.ahead.is_plain()).count());
        let mut unseen = driver::beyond(world, train, self.places.last().map(|seen| seen.ahead));
        let run_on = self.run_on.take();
        let is_head_coded = driver::has_speed_codes(world, train.head);
        let (mut fastest, mut is_coded, mut beyond) = (top_speed(world, train, train.head), is_head_coded, 0);
        for index in 0.. {
            if index == self.places.len() {
                let Some(ahead) = unseen.next() else { break };
                if !ahead.may_enter {
                    // A driver who has begun to brake for the points could no longer stop at their signal.
                    let signal = ahead.duty.map(|duty| duty.signal);
                    let points = driver::place_to_check(world, train, ahead).map(|at| at.0 * train.heading.sign());
                    self.run_on = signal.zip(points).or(run_on.filter(|&(id, _)| Some(id) == signal));
                    break;
                }
                let has_speed_codes = driver::has_speed_codes(world, ahead.place);
                self.places.push(Seen { ahead, zone: zone(world, train, ahead), has_speed_codes });
            }
            let Seen { zone, has_speed_codes, .. } = self.places[index];
            (fastest, is_coded) = (fastest.max(zone.limit), is_coded || has_speed_codes);
            beyond += usize::from(zone.until > horizon(fastest));
            // ATP's codes step down some circuits before the authority ends.
            if beyond > if is_coded { ATP_STEPS.len() } else { 0 } {
                self.places.truncate(index + 1);
                self.ending = None;
                return None;
            }
        }
        self.ending = Some(is_head_coded);
        let last = self.places.iter().rev().find_map(|seen| seen.ahead.place.station());
        Some(last.or(train.head.station()).unwrap_or(world.extent_of_train(train).end(train.heading)))
    }

    /// The one zone that [`Self::zones`] would give, where the limit is the same all the way, as it mostly is.
    pub fn only_zone(&self, occupied: &[Zone]) -> Option<Zone> {
        let last = self.places.last().filter(|_| self.run_on.is_none())?.zone;
        let is_even = occupied.iter().all(|zone| zone.limit == last.limit)
            && self.places.iter().all(|seen| seen.zone.limit == last.limit && !seen.has_speed_codes);
        (is_even && self.ending != Some(true)).then_some(last)
    }

    /// For the head of a train that is on the `occupied` places.
    pub fn zones(&self, occupied: &[Zone], length: f64) -> Zones {
        let mut places = SmallVec::<[Zone; 12]>::from_slice(occupied);
        self.places.iter().for_each(|seen| places.push(seen.zone));
        if let Some(is_head_coded) = self.ending {
            let coded = self.places.iter().rev().map(|seen| seen.has_speed_codes).chain([is_head_coded]);
            let last = places.iter_mut().rev().zip(coded).zip(ATP_STEPS);
            for ((place, _), step) in last.filter(|&((_, is_coded), _)| is_coded) {
                place.limit = place.limit.min(step.metres_per_second());
            }
        }
        places.extend(places.last().zip(self.run_on).map(|(last, (_, until))| Zone { until, ..*last }));
        zones_for_head(&places, length)
    }
}

/// The same limits for a train that has to stop by `end`.
pub fn cut_short(mut zones: Zones, end: Option<f64>) -> Zones {
    if let Some((end, last)) = end.and_then(|end| Some((end, zones.iter().position(|zone| zone.until >= end)?))) {
        zones.truncate(last + 1);
        zones[last].until = end;
    }
    zones
}

pub fn distance_of(world: World, place: Place, heading: Direction) -> f64 {
    world.layout.end_of(place, heading).0 * heading.sign()
}

pub fn top_speed(world: World, train: &Train, place: Place) -> f64 {
    world.service(train.id).speed.min(world.layout.line_speed(place)).metres_per_second()
}

pub fn zone(world: World, train: &Train, ahead: Ahead) -> Zone {
    Zone { until: distance_of(world, ahead.place, train.heading), limit: ahead.limit.metres_per_second() }
}

/// A place's limit binds from when the head enters it until the tail leaves it.
pub fn zones_for_head(places: &[Zone], length: f64) -> Zones {
    let Some(end) = places.last().map(|place| place.until) else { return Zones::new() };
    if places.iter().all(|place| place.limit == places[0].limit) {
        return smallvec![Zone { until: end, limit: places[0].limit }];
    }
    let mut edges: SmallVec<[f64; 32]> =
        places.iter().flat_map(|place| [place.until, (place.until + length).min(end)]).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let mut zones = Zones::new();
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
