//! How far a train could get from each spot as the tracks now stand, were there no other train.

use crate::line::{Direction, Gate, Passage, StationId, StationTrack, Stretch, Track};
use crate::rules::{Charge, Regime, Rule, Working, World, telephone};
use foldhash::HashMap;
use smallvec::SmallVec;
use std::cell::RefCell;

/// A train's way is a row of these, stations and hops by turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Station(StationId, StationTrack),
    Line(Stretch, Track),
}

/// About so many, counting each direction apart.
const SPOTS_PER_STATION: usize = 8;

pub type Spots = SmallVec<[Spot; 6]>;

/// A station's place along a direction of travel: later is greater.
pub type Progress = i32;

pub fn progress(station: StationId, heading: Direction) -> Progress {
    Progress::from(station.0) * heading.sign() as Progress
}

#[derive(Clone, Copy, Default)]
struct Farthest {
    farthest: Option<Progress>,
    /// The farthest from which it could go on once the trouble is over.
    with_way_on: Option<Progress>,
}

pub struct Reach<'a> {
    world: World<'a>,
    /// With nothing failed or closed, every usual track leads to the end of the line.
    calm: bool,
    known: RefCell<HashMap<(Spot, Direction), Farthest>>,
}

impl<'a> Reach<'a> {
    pub fn of(world: World<'a>) -> Self {
        let calm = world.state.truth.tracks.iter().flatten().all(|track| !track.block_failed && !track.closed);
        let calm = calm
            && world.state.belief.holds.is_empty()
            && world.evbs().next().is_none()
            && world.procedures().all(|p| p.charge == Charge::Ctc || !world.has_open_inner_station(p.id.stretch));
        let spots = if calm { 0 } else { SPOTS_PER_STATION * world.line().stations.len() };
        Self { world, calm, known: HashMap::with_capacity_and_hasher(spots, Default::default()).into() }
    }

    /// For a line on which nothing is known to be amiss.
    pub fn calm(world: World<'a>) -> Self {
        Self { world, calm: true, known: RefCell::default() }
    }

    /// Whether trains can be sent that way, now or once a procedure under way has been seen through.
    pub fn is_usable(&self, hop: Stretch, track: Track, heading: Direction) -> bool {
        let world = self.world;
        let usual = track == world.section_of(hop).usual_track(heading);
        let procedure = world.procedure_on(hop, track);
        match telephone::working(world, hop, track, heading) {
            Working::Barred(
                Rule::NotYetInForce
                | Rule::CtcBtNotYetInForce
                | Rule::BtvNotYetInForce
                | Rule::ChangeUnderWay
                | Rule::BtvFailureReported
                | Rule::CtcOutOfOrder
                | Rule::EmergencyMl,
            ) => usual || procedure.is_some_and(|p| p.regime == Regime::Btv),
            Working::Barred(Rule::RestorationUnderWay) => usual,
            Working::Barred(_) => false,
            Working::Signals => !world.block_failed(hop, track) || (usual && procedure.is_some()),
            Working::Booked { procedure, .. } => {
                usual
                    || !telephone::is_winding_up(world, procedure)
                    || world.trains().iter().any(|train| telephone::depends_on_btv(world, train, procedure))
            }
        }
    }

    /// The spots that the points lead to from this one: the usual line track first.
    pub fn joined(&self, spot: Spot, heading: Direction) -> Spots {
        let (world, line) = (self.world, self.world.line());
        match spot {
            Spot::Line(hop, track) => {
                let station = hop.end(heading);
                let passage = |station_track| Passage { station, side: heading.opposite(), station_track, track };
                let tracks = line.station_tracks(station).filter(|&station_track| {
                    line.has_passage(passage(station_track)) && line.serves(station, station_track, heading)
                });
                tracks.map(|station_track| Spot::Station(station, station_track)).collect()
            }
            Spot::Station(station, station_track) => {
                let Some(hop) = world.hop(station, heading) else { return Spots::new() };
                let section = world.section_of(hop);
                let signalled = line.signal_at(station, Gate::Exit(station_track, heading)).kind.is_some()
                    || line.may_leave_unsignalled(station, heading);
                let mut tracks: SmallVec<[_; 4]> = (section.each_track())
                    .filter(|&track| line.has_passage(Passage { station, side: heading, station_track, track }))
                    .filter(|&track| signalled || section.is_contravia(track, heading))
                    .collect();
                tracks.sort_by_key(|&track| track != section.usual_track(heading));
                tracks.into_iter().map(|track| Spot::Line(hop, track)).collect()
            }
        }
    }

    /// Those of them that do not cross the fixed through route of a station which takes no part.
    pub fn passable(&self, mut spots: Spots, from: Spot, heading: Direction) -> Spots {
        spots.retain(|&mut to| match (from, to) {
            (Spot::Line(_, track), Spot::Station(station, station_track))
            | (Spot::Station(station, station_track), Spot::Line(_, track))
                if !self.calm =>
            {
                telephone::against_crossing(self.world, Passage { station, side: heading, station_track, track })
                    .is_none()
            }
            _ => true,
        });
        spots
    }

    fn is_open(&self, spot: Spot, heading: Direction) -> bool {
        !matches!(spot, Spot::Line(hop, track) if !self.is_usable(hop, track, heading))
    }

    fn reach(&self, spot: Spot, heading: Direction) -> Farthest {
        if let Some(&reach) = self.known.borrow().get(&(spot, heading)) {
            return reach;
        }
        let mut reach = Farthest::default();
        if let Spot::Station(station, track) = spot {
            reach.farthest = Some(progress(station, heading));
            reach.with_way_on = reach.farthest.filter(|_| self.world.line().has_way_on(station, track, heading));
        }
        let passable = self.passable(self.joined(spot, heading), spot, heading);
        for next in passable.into_iter().filter(|&next| self.is_open(next, heading)) {
            let beyond = self.reach(next, heading);
            reach.farthest = reach.farthest.max(beyond.farthest);
            reach.with_way_on = reach.with_way_on.max(beyond.with_way_on);
        }
        self.known.borrow_mut().insert((spot, heading), reach);
        reach
    }

    /// Those of the spots that bring a train nearest to `to` without leaving it stranded.
    pub fn best(&self, mut spots: Spots, heading: Direction, to: StationId) -> Spots {
        spots.retain(|&mut spot| self.is_open(spot, heading));
        if self.calm {
            return spots;
        }
        let goal = Some(progress(to, heading));
        let score = |&spot: &Spot| {
            let reach = self.reach(spot, heading);
            if reach.farthest >= goal { goal } else { reach.with_way_on }
        };
        let best = spots.iter().map(score).max().flatten();
        spots.retain(|spot| best.is_some() && score(spot) == best);
        spots
    }

    /// The station's tracks that serve trains of that direction in normal working, and those that do now.
    pub fn serving(&self, station: StationId, heading: Direction) -> [Spots; 2] {
        let (world, line) = (self.world, self.world.line());
        let behind = world.hop(station, heading.opposite());
        let entered_by = |arrival: Option<Track>| match behind.zip(arrival) {
            Some((hop, track)) => self.joined(Spot::Line(hop, track), heading),
            None => line.station_tracks(station).map(|track| Spot::Station(station, track)).collect(),
        };
        let usual = behind.map(|hop| world.section_of(hop).usual_track(heading));
        let is_last = line.beside(station, heading).is_none();
        let mut normally = entered_by(usual);
        normally.retain(
            |&mut spot| matches!(spot, Spot::Station(_, track) if is_last || line.has_way_on(station, track, heading)),
        );
        if self.calm {
            return [normally, Spots::new()];
        }
        let usable = behind.and_then(|hop| {
            usual
                .into_iter()
                .chain(world.section_of(hop).each_track())
                .find(|&track| self.is_usable(hop, track, heading))
        });
        [normally, self.best(entered_by(usable.or(usual)), heading, line.whole().end(heading))]
    }
}
