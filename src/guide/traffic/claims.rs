//! What keeps the line from jamming.
//!
//! A train *rests* where it can wait for ever and opposing trains still get by: on a station track
//! that leaves them another, or on a line track that they do not use. A train is moved from a rest
//! only with a *way* to another rest or to its last station, and it claims all of that way. So
//! trains on their way all get through, and then the foremost of each direction finds a way too.

use super::queues::may_queue;
use super::reach::{Progress, Reach, Spot, Spots, progress};
use crate::line::{Direction, Passage, Place, StationId, StationTrack, Stretch, Track};
use crate::rules::{Position, Train, TrainId, World};
use litemap::LiteMap;
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;
use std::cmp::Reverse;

#[derive(Clone, Copy, PartialEq)]
pub enum Latitude {
    /// Only the tracks that a good RC would pick, and that can be used.
    Usual,
    /// Whatever gets the train out of others' way, even if it has to wait for a repair.
    Any,
}

#[derive(Clone, Copy)]
struct Claim {
    train: TrainId,
    track: StationTrack,
    rests: bool,
}

#[derive(Clone)]
struct Ledger {
    /// From the first station surveyed.
    stations: Vec<SmallVec<[Claim; 4]>>,
    /// A train that is on the hop's track or bound for it, by direction.
    lines: LiteMap<(Stretch, Track, Direction), TrainId>,
    ways: LiteMap<TrainId, Spots>,
}

pub struct Claims<'a> {
    pub world: World<'a>,
    pub reach: Reach<'a>,
    ledger: Ledger,
    /// The last spot that each train has, or has been given.
    fronts: LiteMap<TrainId, Spot>,
    /// In order.
    resting: SmallVec<[TrainId; 8]>,
    /// The only stretch surveyed, on a line where nothing is amiss and every train elsewhere is at rest.
    window: Option<Stretch>,
    /// Those that may have a claim, in order of appearance.
    pub trains: SmallVec<[&'a Train; 8]>,
    /// An answer needed more than the window.
    strayed: Cell<bool>,
}

impl<'a> Claims<'a> {
    pub fn survey(world: World<'a>) -> Self {
        Self::supposing(world, None, None)
    }

    pub fn survey_within(world: World<'a>, window: Stretch) -> Self {
        Self::supposing(world, Some(window), None)
    }

    pub fn are_all_resting(&self) -> bool {
        self.fronts.keys().all(|&train| self.is_resting(train))
    }

    pub fn has_strayed(&self) -> bool {
        self.strayed.get()
    }

    fn covers(&self, spot: Spot) -> bool {
        self.window.is_none_or(|window| match spot {
            Spot::Station(station, _) => window.has_station(station),
            Spot::Line(hop, _) => window.contains(hop),
        })
    }

    fn slot(&self, station: StationId) -> usize {
        station.index().wrapping_sub(self.window.map_or(0, |window| window.low.index()))
    }

    fn at(&self, station: StationId) -> &[Claim] {
        let claims = self.ledger.stations.get(self.slot(station));
        self.strayed.set(self.strayed.get() || claims.is_none());
        claims.map_or(&[], |claims| claims)
    }

    /// Only the station tracks that are held, as if every train were at rest.
    pub fn at_face_value(world: World<'a>) -> Self {
        let mut claims = Self::of_what_is_held(world, None);
        claims.ledger.lines.clear();
        world.trains().iter().for_each(|train| claims.rest(train.id));
        claims
    }

    /// Whether the train could rest there, and every train that has a way would still find one.
    pub fn could_yield(&self, train: TrainId, spot: Spot) -> bool {
        let after = Self::supposing(self.world, self.window, Some((train, spot)));
        self.strayed.set(self.strayed.get() || after.has_strayed() || !after.are_all_resting());
        let goes_on = |other: &TrainId| after.is_resting(*other) || after.way_of(*other).is_some();
        after.is_resting(train) && self.resting.iter().chain(self.ledger.ways.keys()).all(goes_on)
    }

    fn of_what_is_held(world: World<'a>, window: Option<Stretch>) -> Self {
        let stations = vec![SmallVec::new(); window.unwrap_or(world.line().whole()).stations().count()];
        let (reach, trains): (_, SmallVec<_>) = match window {
            Some(window) => {
                let present = world.trains_in(window).into_iter().map(|train| train.id);
                (Reach::calm(world), world.in_order(present.chain(world.routes_in(window).map(|route| route.train))))
            }
            None => (Reach::of(world), world.trains().iter().collect()),
        };
        let ledger = Ledger { stations, lines: LiteMap::with_capacity(2 * trains.len()), ways: LiteMap::new() };

        let mut claims = Self {
            world,
            reach,
            ledger,
            fronts: LiteMap::with_capacity(trains.len()),
            resting: SmallVec::new(),
            window,
            trains,
            strayed: Cell::new(false),
        };
        claims.note_what_is_held();
        claims
    }

    fn supposing(world: World<'a>, window: Option<Stretch>, given: Option<(TrainId, Spot)>) -> Self {
        let mut claims = Self::of_what_is_held(world, window);
        if let Some((train, spot)) = given {
            claims.claim(train, spot, false);
            claims.fronts.insert(train, spot);
        }
        let mut fronts: SmallVec<[_; 8]> = claims.fronts.iter().map(|(&train, &front)| (train, front)).collect();
        // Of two trains that cannot both rest in a station, the one on the main track goes on.
        fronts.sort_by_key(|(_, front)| matches!(front, Spot::Station(_, StationTrack::Main(_))));
        let mut travelling = Vec::new();
        for (train, front) in fronts {
            if !claims.covers(front) || claims.is_rest(train, front) {
                claims.rest(train);
                claims.claim(train, front, true);
            } else {
                travelling.push((train, front));
            }
        }
        travelling.sort_by_key(|&(train, front)| Reverse(claims.lead(train, front)));
        claims.find_ways(travelling);
        claims
    }

    fn note_what_is_held(&mut self) {
        let world = self.world;
        for train in self.trains.clone() {
            for place in train.places() {
                if let Place::Platform { station, track } = place {
                    self.claim(train.id, Spot::Station(station, track), false);
                }
            }
            if let Some([out, home]) = world.timetabled(train.id).ways_of_works(world.line()) {
                self.note_works(train, out.track, Spot::Station(home.station, home.station_track));
                continue;
            }
            let first = world.position(train).map(|position| match position {
                Position::InStation { station, track } => Spot::Station(station, track),
                Position::OnLine { hop, track } => Spot::Line(hop, track),
            });
            if is_written_off(world, train) {
                self.rest(train.id);
                continue;
            }
            for spot in std::iter::successors(first, |&spot| given_after(world, train, spot)) {
                self.claim(train.id, spot, false);
                self.fronts.insert(train.id, spot);
            }
        }
        // A user may prepare a train's way with gaps in it.
        for route in world.routes_in(self.window.unwrap_or(world.line().whole())).filter(|route| !route.is_exit()) {
            self.claim(route.train, Spot::Station(route.passage.station, route.passage.station_track), false);
        }
    }

    /// A works train keeps its track, and the station track that it will come off on, and so depends on no other train.
    fn note_works(&mut self, train: &Train, track: Track, berth: Spot) {
        self.rest(train.id);
        if !self.world.has_worked(train.id) || train.head.station().is_none() {
            self.claim(train.id, berth, false);
            for heading in Direction::BOTH {
                self.ledger.lines.insert((self.world.timetabled(train.id).journey(), track, heading), train.id);
            }
        }
    }

    /// Whether a works train could appear, and take both from no train that counts on them.
    pub fn has_room_for_works(&self, train: TrainId, [out, home]: [Passage; 2]) -> bool {
        let (world, hop) = (self.world, self.world.timetabled(train).journey());
        let (line, berths) = (
            Spot::Line(hop, out.track),
            [out, home].map(|passage| Spot::Station(passage.station, passage.station_track)),
        );
        let gets_out = |&other: &TrainId| {
            let is_under_way = world
                .train(other)
                .is_some_and(|train| world.position(train) == Some(Position::OnLine { hop, track: out.track }));
            is_under_way && self.next_spots(other, line, Latitude::Usual).iter().any(|spot| !berths.contains(spot))
        };
        berths.iter().all(|&berth| self.obstacle(train, berth).is_none())
            && self.obstacle(train, line).is_none()
            && world.evb_on(hop, out.track).is_none()
            && self.ledger.lines.get(&(hop, out.track, out.side)).is_none_or(gets_out)
    }

    /// Greater for the train that is ahead.
    fn lead(&self, id: TrainId, front: Spot) -> (Progress, i64, Reverse<usize>) {
        let heading = self.heading(id);
        let head = self.world.train(id).map_or(0.0, |train| self.world.layout.end_of(train.head, heading).0);
        let place = match front {
            Spot::Station(station, _) => 2 * progress(station, heading),
            Spot::Line(hop, _) => 2 * progress(hop.start(heading), heading) + 1,
        };
        let queued = self.world.train(id).map_or(0, |train| self.world.place_in_queue(train));
        (place, (head * heading.sign() * 1000.0) as i64, Reverse(queued))
    }

    /// One train may take the only track that another could use, so those left out get a turn at going first.
    fn find_ways(&mut self, mut travelling: Vec<(TrainId, Spot)>) {
        if travelling.is_empty() {
            return;
        }
        let held = self.ledger.clone();
        let mut best: Option<Ledger> = None;
        for _ in 0..3 {
            for &(train, front) in &travelling {
                let Some(way) = self.any_way(train, front) else { continue };
                for (index, &spot) in way.iter().enumerate() {
                    self.claim(train, spot, index + 1 == way.len());
                }
                self.ledger.ways.insert(train, way);
            }
            if self.ledger.ways.len() == travelling.len() {
                return;
            }
            travelling.sort_by_key(|(train, _)| self.ledger.ways.contains_key(train));
            let tried = std::mem::replace(&mut self.ledger, held.clone());
            best = best.filter(|best| best.ways.len() >= tried.ways.len()).or(Some(tried));
        }
        self.ledger = best.unwrap_or(held);
    }

    pub fn heading(&self, train: TrainId) -> Direction {
        self.world.service(train).heading()
    }

    fn claim(&mut self, train: TrainId, spot: Spot, rests: bool) {
        match spot {
            _ if !self.covers(spot) => {}
            Spot::Line(hop, track) => _ = self.ledger.lines.insert((hop, track, self.heading(train)), train),
            Spot::Station(station, track) => {
                let rests = rests && station != self.world.service(train).to;
                let slot = self.slot(station);
                self.ledger.stations[slot].push(Claim { train, track, rests });
            }
        }
    }

    pub fn front(&self, train: TrainId) -> Option<Spot> {
        self.fronts.get(&train).copied()
    }

    pub fn is_resting(&self, train: TrainId) -> bool {
        self.resting.binary_search(&train).is_ok()
    }

    fn rest(&mut self, train: TrainId) {
        if let Err(index) = self.resting.binary_search(&train) {
            self.resting.insert(index, train);
        }
    }

    /// What a train that is not at rest has claimed beyond its front.
    pub fn way_of(&self, train: TrainId) -> Option<&[Spot]> {
        self.ledger.ways.get(&train).map(Spots::as_slice)
    }

    /// The other train that keeps this one off the spot.
    pub fn obstacle(&self, train: TrainId, spot: Spot) -> Option<TrainId> {
        self.strayed.set(self.strayed.get() || !self.covers(spot));
        match spot {
            Spot::Line(hop, track) => self.ledger.lines.get(&(hop, track, self.heading(train).opposite())).copied(),
            Spot::Station(station, track) => {
                let claims = self.at(station).iter();
                claims.filter(|claim| claim.track == track).map(|claim| claim.train).find(|&other| other != train)
            }
        }
    }

    fn is_rest(&self, train: TrainId, spot: Spot) -> bool {
        let (world, heading) = (self.world, self.heading(train));
        match spot {
            Spot::Line(hop, track) => may_queue(world, heading, hop, track),
            Spot::Station(station, _) if station == world.service(train).to => true,
            Spot::Station(station, StationTrack::Main(main)) if world.is_left_out(station, main) => false,
            Spot::Station(station, track) => {
                let claims = self.at(station);
                let ours = |claim: &&Claim| claim.rests && claim.train != train && self.heading(claim.train) == heading;
                let left = |&theirs: &Spot| {
                    theirs != spot
                        && !claims.iter().filter(ours).any(|claim| theirs == Spot::Station(station, claim.track))
                };
                world.line().has_way_on(station, track, heading)
                    && (self.reach.serving(station, heading.opposite()).iter())
                        .all(|theirs| theirs.is_empty() || theirs.iter().any(left))
            }
        }
    }

    /// A way from the spot, which is left out, to a rest.
    pub fn way(&self, train: TrainId, from: Spot, latitude: Latitude) -> Option<Spots> {
        self.way_among(train, self.next_spots(train, from, latitude), latitude)
    }

    fn any_way(&self, train: TrainId, from: Spot) -> Option<Spots> {
        self.way(train, from, Latitude::Usual).or_else(|| self.way(train, from, Latitude::Any))
    }

    /// A way that begins with one of the spots.
    pub fn way_among(&self, train: TrainId, first: Spots, latitude: Latitude) -> Option<Spots> {
        let mut way = self.search(train, first, latitude, &mut Spots::new())?;
        way.reverse();
        Some(way)
    }

    fn search(&self, train: TrainId, mut spots: Spots, latitude: Latitude, seen: &mut Spots) -> Option<Spots> {
        spots.retain(|&mut spot| !seen.contains(&spot) && self.obstacle(train, spot).is_none());
        if let Some(&rest) = spots.iter().find(|&&spot| self.is_rest(train, spot)) {
            return Some(smallvec![rest]);
        }
        seen.extend_from_slice(&spots);
        spots.into_iter().find_map(|spot| {
            let mut way = self.search(train, self.next_spots(train, spot, latitude), latitude, seen)?;
            way.push(spot);
            Some(way)
        })
    }
}

/// The next spot, if a route, a signal or the book has already given it to the train.
fn given_after(world: World, train: &Train, spot: Spot) -> Option<Spot> {
    let booked = |wanted: &dyn Fn(Stretch) -> bool| {
        world.entries_of(train.id).find(|entry| wanted(entry.stretch())).map(|entry| entry.departure.track)
    };
    match spot {
        Spot::Line(hop, track) => {
            let station = hop.end(train.heading);
            let route =
                world.route_for(train.id, station, train.heading.opposite()).filter(|r| r.passage.track == track);
            let through = booked(&|stretch| stretch.has_inside(station)).map(StationTrack::Main);
            Some(Spot::Station(station, through.or(route.map(|route| route.passage.station_track))?))
        }
        Spot::Station(station, _) => {
            let hop = world.hop(station, train.heading)?;
            let route = world.route_for(train.id, station, train.heading).filter(|route| world.gives_authority(route));
            Some(Spot::Line(hop, route.map(|route| route.passage.track).or(booked(&|stretch| stretch.contains(hop)))?))
        }
    }
}

/// Whether the train is still out on a track that is worked by the book, which has it as arrived. Staff go by the book.
fn is_written_off(world: World, train: &Train) -> bool {
    let Some(Position::OnLine { hop, track }) = world.position(train) else { return false };
    let is_booked = world.procedure_on(hop, track).is_some_and(|procedure| procedure.is_in_force());
    let is_let_in = || world.route_for(train.id, hop.end(train.heading), train.heading.opposite()).is_some();
    is_booked && world.entries_of(train.id).next().is_none() && !is_let_in()
}
