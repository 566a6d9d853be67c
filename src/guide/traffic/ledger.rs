//! Which train has, or counts on, each spot. `claims` reads it, and `upkeep` keeps it true.

use super::reach::KnownReach;
use super::spot::{Spot, Spots};
use crate::line::{Direction, Place, StationTrack, Stretch, Track};
use crate::rules::SetBackStage;
use crate::rules::{OfTrain, Position, Roster, Train, TrainId, World};
use smallvec::SmallVec;

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub(super) reach: KnownReach,
    /// By [`Spot::zone`].
    pub(super) claims: Vec<SmallVec<[Claim; 4]>>,
    pub(super) holders: Roster<Holder>,
    /// The trains that are not at rest.
    pub(super) travellers: Vec<Traveller>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    pub train: TrainId,
    pub spot: Spot,
    pub heading: Direction,
    pub ground: Ground,
    /// The train can wait there.
    pub rests: bool,
}

/// Why a train has a claim, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ground {
    /// It is there, or a route, a signal or the book has given it all the way there.
    Held,
    /// Only to see what would follow.
    Supposed,
    /// It has an entry route, perhaps with a gap before it that a user has left.
    Routed,
    Way,
}

#[derive(Clone, Debug)]
pub struct Holder {
    pub train: TrainId,
    pub held: SmallVec<[(Spot, Direction); 4]>,
    /// The last spot that it has been given. One that depends on no other train has none.
    pub front: Option<Spot>,
    pub is_resting: bool,
}

#[derive(Clone, Debug)]
pub struct Traveller {
    pub train: TrainId,
    /// From its front, which is left out, to a rest.
    pub way: Option<Spots>,
    /// Only a change there can change its way.
    pub searched: Stretch,
    /// It found no way at its first turn.
    pub was_left_out: bool,
}

impl OfTrain for Holder {
    fn train(&self) -> TrainId {
        self.train
    }
}

impl Holder {
    /// Not yet at rest, unless it has no front.
    pub fn of(world: World, train: &Train) -> Self {
        let mut holder = Self { train: train.id, held: SmallVec::new(), front: None, is_resting: true };
        for place in train.places() {
            if let Place::Platform { station, track } = place {
                holder.hold(Spot::Station(station, track), train.heading);
            }
        }
        let service = world.timetabled(train.id);
        // A works train keeps its track, and the station track that it will come off on.
        if let Some([out, home]) = service.ways_of_works(world.line()) {
            if !world.has_worked(train.id) || train.head.station().is_none() {
                holder.hold(Spot::Station(home.station, home.station_track), train.heading);
                Direction::BOTH.into_iter().for_each(|way| holder.hold(Spot::Line(service.journey(), out.track), way));
            }
            return holder;
        }
        if let Some(kept) = kept_for_recovery(world, train) {
            holder.held.extend(kept.into_iter().map(|spot| (spot, train.heading)));
            if let Some(Position::OnLine { hop, track }) = world.position(train) {
                Direction::BOTH.into_iter().for_each(|way| holder.hold(Spot::Line(hop, track), way));
            }
            return holder;
        }
        let mut next = match world.position(train) {
            Some(Position::InStation { station, track }) => Some(Spot::Station(station, track)),
            Some(Position::OnLine { hop, track }) if is_written_off(world, train, hop, track) => return holder,
            Some(Position::OnLine { hop, track }) => Some(Spot::Line(hop, track)),
            None => None,
        };
        holder.is_resting = false;
        while let Some(spot) = next {
            holder.hold(spot, train.heading);
            (holder.front, next) = (Some(spot), given_after(world, train, spot));
        }
        holder
    }

    fn hold(&mut self, spot: Spot, heading: Direction) {
        if self.held.last() != Some(&(spot, heading)) {
            self.held.push((spot, heading));
        }
    }
}

impl Ledger {
    pub(super) fn empty(world: World) -> Self {
        let claims = std::iter::repeat_with(SmallVec::new).take(2 * world.line().stations.len()).collect();
        Self { reach: KnownReach::of(world), claims, holders: Roster::default(), travellers: Vec::new() }
    }

    pub(super) fn claim(&mut self, train: TrainId, (spot, heading): (Spot, Direction), ground: Ground, rests: bool) {
        self.claims[spot.zone()].push(Claim { train, spot, heading, ground, rests });
    }

    pub(super) fn release(&mut self, train: TrainId, spot: Spot, ground: Ground) {
        self.claims[spot.zone()].retain(|claim| (claim.train, claim.spot, claim.ground) != (train, spot, ground));
    }

    /// Brings the claims that entry routes make there up to date, and returns whether they had changed.
    pub(super) fn note_routes(&mut self, world: World, stations: Stretch) -> bool {
        let mut has_changed = false;
        for station in stations.stations() {
            let routed = world.routes_at(station).filter(|route| !route.is_exit()).map(|route| Claim {
                train: route.train,
                spot: Spot::Station(station, route.passage.station_track),
                heading: route.heading,
                ground: Ground::Routed,
                rests: false,
            });
            let claims = &mut self.claims[2 * station.index()];
            if !claims.iter().copied().filter(|claim| claim.ground == Ground::Routed).eq(routed.clone()) {
                claims.retain(|claim| claim.ground != Ground::Routed);
                routed.for_each(|claim| claims.push(claim));
                has_changed = true;
            }
        }
        has_changed
    }

    /// Only the station tracks that are held, as if every train were at rest.
    pub fn at_face_value(world: World) -> Self {
        let mut ledger = Self::empty(world);
        for train in world.trains() {
            let holder = Holder::of(world, train);
            for &held in holder.held.iter().filter(|(spot, _)| matches!(spot, Spot::Station(..))) {
                ledger.claim(train.id, held, Ground::Held, false);
            }
            ledger.holders.push(Holder { is_resting: true, ..holder });
        }
        for route in world.routes().filter(|route| !route.is_exit()) {
            let spot = Spot::Station(route.passage.station, route.passage.station_track);
            ledger.claim(route.train, (spot, route.heading), Ground::Routed, false);
        }
        ledger
    }

    pub fn are_all_resting(&self) -> bool {
        self.travellers.is_empty()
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

/// Whether the train is out on a track that is worked by the book, which has it as arrived. Staff go by the book.
fn is_written_off(world: World, train: &Train, hop: Stretch, track: Track) -> bool {
    let is_booked = world.procedure_on(hop, track).is_some_and(|procedure| procedure.is_in_force());
    let is_let_in = || world.route_for(train.id, hop.end(train.heading), train.heading.opposite()).is_some();
    is_booked && world.entries_of(train.id).next().is_none() && !is_let_in()
}

/// For a train that has left its timetable, or is about to: the station track that it is to come off on, if it has one.
fn kept_for_recovery(world: World, train: &Train) -> Option<Option<Spot>> {
    let rescue = world.socorro_of(train.id).and_then(|socorro| Some((socorro.of, socorro.rescue?)));
    let set_back = world.set_back_of(train.id).filter(|set_back| set_back.stage != SetBackStage::Resumed);
    let berth = match (rescue, set_back) {
        (Some((of, rescue)), _) => rescue.berth.map(|track| Spot::Station(of.hop.end(rescue.side), track)),
        (_, Some(set_back)) => Some(Spot::Station(set_back.of.way().0, set_back.berth)),
        _ => world.errand(train.id).map(|_| None)?,
    };
    Some(
        berth.filter(|_| {
            train.head.station().is_none_or(|station| world.post(station).closed) || train.detention.is_some()
        }),
    )
}
