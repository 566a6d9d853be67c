//! Which station track a train takes, and when it had better wait although the rules would let it go.

use super::appearing::station_track;
use super::claims::{Claims, Latitude};
use super::fitting::misses_platform;
use super::ledger::Ledger;
use super::preference::{is_unsignalled, own_main};
use super::queues::is_troubled;
use super::spot::Spot;
use crate::guide::advice::Wait;
use crate::line::{StationId, StationTrack, Stretch, Track};
use crate::rules::{Train, TrainId, World, equipment};
use smallvec::{SmallVec, smallvec};

/// How much faster, in km/h, a train has to be for another to wait for it.
const WORTH_OVERTAKING: u16 = 20;

pub struct Planner<'a> {
    pub world: World<'a>,
    pub claims: Claims<'a>,
    /// Whether it looks beyond the next station, to keep the line from jamming.
    has_foresight: bool,
}

impl<'a> Planner<'a> {
    pub fn new(world: World<'a>, ledger: &'a Ledger) -> Self {
        Self { world, claims: Claims::new(world, ledger), has_foresight: true }
    }

    /// It holds back no train that the rules would let go, given a ledger [at face value](Ledger::at_face_value).
    pub fn without_foresight(world: World<'a>, ledger: &'a Ledger) -> Self {
        Self { has_foresight: false, ..Self::new(world, ledger) }
    }

    /// Whether no other train has the station track, or counts on it.
    pub fn is_unclaimed(&self, train: TrainId, station: StationId, track: StationTrack) -> bool {
        self.claims.obstacle(train, Spot::Station(station, track)).is_none()
    }

    /// A train that is in others' way takes any way out; one at rest waits for a good one.
    fn or_any<T>(&self, train: &Train, find: impl Fn(Latitude) -> Option<T>) -> Option<T> {
        find(Latitude::Usual).or_else(|| if self.claims.is_resting(train.id) { None } else { find(Latitude::Any) })
    }

    /// What keeps the train from being sent along the track, straight through to `to`.
    pub fn until_room(&self, train: &Train, first: Stretch, track: Track, to: StationId) -> Option<Wait> {
        let way = Stretch::between(first.start(train.heading), to);
        if let Some(with) = self.would_foul(train, first) {
            return Some(Wait::Crossing { with });
        }
        let mut last = first;
        for hop in self.world.hops(way, train.heading) {
            let through = Spot::Station(hop.start(train.heading), StationTrack::Main(track));
            if hop != first && self.claims.obstacle(train.id, through).is_some() {
                return Some(Wait::NoRoom { at: hop.start(train.heading) });
            }
            if let Some(with) = self.claims.obstacle(train.id, Spot::Line(hop, track)) {
                return Some(Wait::Crossing { with });
            }
            last = hop;
        }
        let find = |latitude| self.claims.way_among(train.id, smallvec![Spot::Line(last, track)], latitude);
        (self.has_foresight && self.or_any(train, find).is_none()).then_some(Wait::NoRoom { at: to })
    }

    /// An opposing train that is booked through the next station, where the hop is too short to hold this one.
    /// Waiting for that route to be freed, this one would stand on the points that the other needs.
    fn would_foul(&self, train: &Train, hop: Stretch) -> Option<TrainId> {
        let world = self.world;
        world.procedures().find(|procedure| !procedure.entries.is_empty())?;
        let [low, high] = world.line().open_line(hop.first_section());
        let tracks = world.section_of(hop).each_track().filter(|_| high - low < world.service(train.id).length);
        let mut booked = tracks.filter_map(|track| world.booked_through(hop.end(train.heading), track));
        booked.find(|&other| world.service(other).heading() != train.heading)
    }

    pub fn station_track_for(&self, train: &Train, hop: Stretch, arrival: Track) -> Option<StationTrack> {
        let (world, heading, from) = (self.world, train.heading, Spot::Line(hop, arrival));
        let station = hop.end(heading);
        if !self.has_foresight {
            let next_spots = [Latitude::Usual, Latitude::Any]
                .into_iter()
                .map(|latitude| self.claims.next_spots(train.id, from, latitude));
            let mut free = next_spots.into_iter().find(|spots| !spots.is_empty())?;
            free.retain(|&mut spot| self.claims.obstacle(train.id, spot).is_none());
            return station_track(Some(free));
        }
        let about_to_leave = |other| {
            let exit = world.routes_at(station).find(|r| r.train == other && r.is_exit());
            exit.is_some_and(|route| route.heading == heading && world.gives_authority(route))
        };
        let next_spots = self.claims.next_spots(train.id, from, Latitude::Usual);
        if next_spots.first().and_then(|&first| self.claims.obstacle(train.id, first)).is_some_and(about_to_leave) {
            return None;
        }
        // The train that will wait for a crossing leaves the main track to the one that runs through.
        let crosses = world.line().main_tracks(station) == 1
            && world
                .hop(station, heading)
                .is_some_and(|on| self.claims.obstacle(train.id, Spot::Line(on, arrival)).is_some());
        let gives_way = world.service(train.id).berth(station).is_none()
            && (crosses || self.faster_trains(train, station).is_some_and(|trains| !trains.is_empty()));
        let misses = |spot| misses_platform(world, world.service(train.id), spot);
        let loses_platform = |spot| misses(spot) && !next_spots.iter().copied().all(misses);
        let aside = |&spot: &Spot| {
            matches!(spot, Spot::Station(_, track) if track.is_loop() && world.holder_of(station, track).is_none() && !is_unsignalled(world, station, track, heading))
                && !loses_platform(spot)
                && self.claims.could_yield(train.id, spot)
        };
        let siding = next_spots.iter().copied().filter(|_| gives_way).find(aside).map(|spot| smallvec![spot]);
        let way = |latitude| match latitude {
            Latitude::Usual => self.claims.way_among(train.id, next_spots.clone(), latitude),
            Latitude::Any => self.claims.way(train.id, from, latitude),
        };
        station_track(siding.or_else(|| self.or_any(train, way)))
    }

    /// The faster trains that are in the station or close behind, with nothing to stop them there.
    fn faster_trains(&self, train: &Train, station: StationId) -> Option<SmallVec<[&'a Train; 8]>> {
        let (world, heading) = (self.world, train.heading);
        let (behind, ahead) = (world.hop(station, heading.opposite())?, world.hop(station, heading)?);
        let (usual, limit) = (|hop| world.section_of(hop).usual_track(heading), world.section_of(ahead).speed);
        let least = world.service(train.id).speed.min(limit).0 + WORTH_OVERTAKING;
        let is_possible = least <= limit.0
            && station != world.service(train.id).to
            && [behind, ahead].into_iter().all(|hop| !is_troubled(world, hop, usual(hop)));
        is_possible.then_some(())?;
        let main = StationTrack::Main(own_main(world, station, heading));
        let near =
            [Spot::Station(behind.start(heading), main), Spot::Line(behind, Track::I), Spot::Station(station, main)];
        let claims =
            near.into_iter().flat_map(|spot| self.claims.beside(spot)).filter(|claim| claim.heading == heading);
        let mut trains =
            world.in_order(claims.map(|claim| claim.train).filter(|&id| world.service(id).speed.0 >= least));
        trains.retain(|other| {
            match self.claims.front(other.id) {
                _ if world.must_stop_at(other, station) => return false,
                Some(Spot::Station(at, _)) if at == station => return true,
                Some(Spot::Station(at, _)) if at == behind.start(heading) && !world.must_stop_at(other, at) => {}
                Some(Spot::Line(hop, _)) if hop == behind => {}
                _ => return false,
            }
            equipment::next_to_arrive(world, behind, usual(behind), heading)
                .is_none_or(|id| id == other.id || id == train.id)
                && self.claims.obstacle(other.id, Spot::Station(station, main)).is_none_or(|holder| holder == train.id)
        });
        Some(trains)
    }

    /// A faster train, close behind, that can get past this one at the station.
    pub fn overtaker(&self, train: &Train, station: StationId) -> Option<TrainId> {
        let behind = self
            .world
            .hop(station, train.heading.opposite())
            .filter(|_| self.has_foresight && self.claims.is_resting(train.id))?;
        let approach = Spot::Line(behind, self.world.section_of(behind).usual_track(train.heading));
        let gets_past = |other: &&Train| match self.claims.front(other.id) {
            Some(front @ Spot::Station(at, _)) if at == station => {
                self.claims.way(other.id, front, Latitude::Usual).is_some()
            }
            _ => self.claims.way(other.id, approach, Latitude::Usual).is_some(),
        };
        self.faster_trains(train, station)?.into_iter().find(gets_past).map(|other| other.id)
    }
}
