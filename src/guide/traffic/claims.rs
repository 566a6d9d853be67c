//! What keeps the line from jamming.
//!
//! A train *rests* where it can wait for ever and opposing trains still get by: on a station track
//! that holds it and leaves them another, long enough for those that stop there, or on a line track
//! that they do not use. A train is moved from a rest only with a *way* to another rest or to its last
//! station, and it claims all of that way. So trains on their way all get through, and then the
//! foremost of each direction finds a way too.

use super::ledger::{Claim, Ground, Ledger};
use super::queues::may_queue;
use super::reach::Reach;
use super::spot::{Spot, Spots, hull};
use crate::line::{Direction, Passage, StationTrack, Stretch};
use crate::rules::{Position, TrainId, World};
use smallvec::smallvec;
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq)]
pub enum Latitude {
    /// Only the tracks that a good RC would pick, and that can be used.
    Usual,
    /// Whatever gets the train out of others' way, even if it has to wait for a repair.
    Any,
}

/// The questions that can be asked of a ledger.
pub struct Claims<'a> {
    pub world: World<'a>,
    pub(super) ledger: &'a Ledger,
    /// Only a change there can change the answers given so far.
    consulted: Cell<Option<Stretch>>,
}

impl<'a> Claims<'a> {
    pub fn new(world: World<'a>, ledger: &'a Ledger) -> Self {
        Self { world, ledger, consulted: Cell::new(None) }
    }

    pub fn reach(&self) -> Reach<'a> {
        Reach { world: self.world, known: &self.ledger.reach }
    }

    pub fn consulted(&self) -> Option<Stretch> {
        self.consulted.get()
    }

    pub(super) fn consult(&self, stretch: Stretch) {
        self.consulted.set(hull(self.consulted.get(), stretch));
    }

    /// Those in the spot's station or hop, on any track.
    pub(super) fn beside(&self, spot: Spot) -> impl Iterator<Item = &'a Claim> + Clone + use<'a> {
        self.consult(spot.stretch());
        self.ledger.claims[spot.zone()].iter()
    }

    pub fn heading(&self, train: TrainId) -> Direction {
        self.world.service(train).heading()
    }

    pub fn front(&self, train: TrainId) -> Option<Spot> {
        self.ledger.holders.of(train)?.front.inspect(|front| self.consult(front.stretch()))
    }

    pub fn is_resting(&self, train: TrainId) -> bool {
        self.front(train);
        self.ledger.holders.of(train).is_some_and(|holder| holder.is_resting)
    }

    /// What a train that is not at rest has claimed beyond its front.
    pub fn way_of(&self, train: TrainId) -> Option<&'a [Spot]> {
        let mut travellers = self.ledger.travellers.iter();
        if self.is_resting(train) { None } else { travellers.find(|other| other.train == train)?.way.as_deref() }
    }

    /// The other train that keeps this one off the spot.
    pub fn obstacle(&self, train: TrainId, spot: Spot) -> Option<TrainId> {
        match spot {
            Spot::Line(..) => self.last_bound_for(spot, self.heading(train).opposite()),
            Spot::Station(..) => {
                let others = self.beside(spot).filter(|claim| claim.spot == spot && claim.train != train);
                others.min_by_key(|claim| (claim.ground, self.rank(claim.train))).map(|claim| claim.train)
            }
        }
    }

    fn rank(&self, train: TrainId) -> Option<usize> {
        self.world.state.truth.trains.rank(train)
    }

    /// Of the trains of one direction that claim a line track, the one that an opposing train is said to wait for.
    fn last_bound_for(&self, line: Spot, heading: Direction) -> Option<TrainId> {
        let precedence = |claim: &&Claim| match claim.ground {
            Ground::Way => (3, None),
            _ if claim.rests => (2, Some(claim.train.index())),
            _ => (0, self.rank(claim.train)),
        };
        let bound = self.beside(line).filter(|claim| (claim.spot, claim.heading) == (line, heading));
        bound.max_by_key(precedence).map(|claim| claim.train)
    }

    /// Whether a works train could appear, and take its track and its berths from no train that counts on them.
    pub fn has_room_for_works(&self, train: TrainId, [out, home]: [Passage; 2]) -> bool {
        let (world, hop) = (self.world, self.world.timetabled(train).journey());
        let (line, berths) = (
            Spot::Line(hop, out.track),
            [out, home].map(|passage| Spot::Station(passage.station, passage.station_track)),
        );
        let gets_out = |other: TrainId| {
            let is_under_way = world
                .train(other)
                .is_some_and(|train| world.position(train) == Some(Position::OnLine { hop, track: out.track }));
            is_under_way && self.next_spots(other, line, Latitude::Usual).iter().any(|spot| !berths.contains(spot))
        };
        berths.iter().all(|&berth| self.obstacle(train, berth).is_none())
            && self.obstacle(train, line).is_none()
            && world.evb_on(hop, out.track).is_none()
            && self.last_bound_for(line, out.side).is_none_or(gets_out)
    }

    /// Whether the train could rest there, beside the trains that do by the claims which `count`.
    pub(super) fn is_rest(&self, train: TrainId, spot: Spot, count: impl Fn(&Claim) -> bool) -> bool {
        let (world, heading) = (self.world, self.heading(train));
        match spot {
            Spot::Line(hop, track) => may_queue(world, heading, hop, track),
            Spot::Station(station, _) if station == world.service(train).to => true,
            Spot::Station(station, StationTrack::Main(main)) if world.is_left_out(station, main) => false,
            Spot::Station(station, track) => {
                let ours = self.beside(spot).filter(|claim| {
                    claim.rests
                        && claim.train != train
                        && claim.heading == heading
                        && station != world.service(claim.train).to
                        && count(claim)
                });
                let is_left =
                    |other| other != track && ours.clone().all(|ours| ours.spot != Spot::Station(station, other));
                world.layout.fits(station, track, world.service(train).length)
                    && world.layout.connections(station, heading).has_way_on(track)
                    && self.reach().leaves_a_track(station, heading.opposite(), is_left)
                    && self.leaves_a_long_track(station, heading.opposite(), is_left)
            }
        }
    }

    /// A way from the spot, which is left out, to a rest.
    pub fn way(&self, train: TrainId, from: Spot, latitude: Latitude) -> Option<Spots> {
        self.way_among(train, self.next_spots(train, from, latitude), latitude)
    }

    /// A way that begins with one of the spots.
    pub fn way_among(&self, train: TrainId, first: Spots, latitude: Latitude) -> Option<Spots> {
        let mut way = self.search(train, first, latitude, &mut Spots::new())?;
        way.reverse();
        Some(way)
    }

    fn search(&self, train: TrainId, mut spots: Spots, latitude: Latitude, seen: &mut Spots) -> Option<Spots> {
        let is_free = |spot: Spot| !seen.contains(&spot) && self.obstacle(train, spot).is_none();
        if let Some(&rest) = spots.iter().find(|&&spot| is_free(spot) && self.is_rest(train, spot, |_| true)) {
            return Some(smallvec![rest]);
        }
        spots.retain(|&mut spot| is_free(spot));
        seen.extend_from_slice(&spots);
        spots.iter().find_map(|&spot| {
            let mut onward = self.next_spots(train, spot, latitude);
            if self.must_run_through(train, spot) {
                onward.retain(|&mut next| !self.has_queue(train, next));
            }
            let mut way = self.search(train, onward, latitude, seen)?;
            way.push(spot);
            Some(way)
        })
    }
}
