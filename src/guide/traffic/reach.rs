//! How far a train could get from each spot as the tracks now stand, were there no other train.

use super::spot::{Progress, Spot, Spots, progress};
use crate::line::{Direction, Passage, StationId, StationTrack, Stretch, Track};
use crate::rules::{Charge, Regime, Rule, Working, World, telephone};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, Default)]
struct Farthest {
    farthest: Option<Progress>,
    /// The farthest from which it could go on once the trouble is over.
    with_way_on: Option<Progress>,
}

impl Farthest {
    fn max(self, other: Self) -> Self {
        Self { farthest: self.farthest.max(other.farthest), with_way_on: self.with_way_on.max(other.with_way_on) }
    }
}

/// For each line track out of a station, if it is usable.
type Onward = [Option<Farthest>; Track::NAMES.len()];

/// What has been worked out of the reach. It holds until the way in which some track is worked changes.
#[derive(Clone, Debug, Default)]
pub struct KnownReach {
    /// By direction and station. With nothing failed or closed there is none: every usual track leads to the end.
    onward: Option<Arc<[OnceLock<Vec<Onward>>; 2]>>,
}

impl KnownReach {
    pub fn of(world: World) -> Self {
        let is_calm = world.state.truth.tracks.iter().flatten().all(|track| !track.block_failed && !track.closed)
            && world.state.belief.holds.is_empty()
            && world.evbs().next().is_none()
            && !world.has_blockages()
            && world.procedures().all(|p| p.charge == Charge::Ctc || !world.has_open_inner_station(p.id.stretch));
        Self { onward: (!is_calm).then(Arc::default) }
    }
}

#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub world: World<'a>,
    pub known: &'a KnownReach,
}

impl<'a> Reach<'a> {
    /// Whether trains can be sent that way, now or once a procedure under way has been seen through.
    pub fn is_usable(self, hop: Stretch, track: Track, heading: Direction) -> bool {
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
    pub fn joined(self, spot: Spot, heading: Direction) -> Spots {
        let mut spots = Spots::new();
        match spot {
            Spot::Line(hop, track) => {
                let station = hop.end(heading);
                for &track in self.world.layout.connections(station, heading).entered_from(track) {
                    spots.push(Spot::Station(station, track));
                }
            }
            Spot::Station(station, track) => {
                let Some(hop) = self.world.hop(station, heading) else { return spots };
                for &track in self.world.layout.connections(station, heading).left_from(track) {
                    spots.push(Spot::Line(hop, track));
                }
            }
        }
        spots
    }

    /// Whether the way from one spot to the next crosses no fixed through route of a station which takes no part.
    pub fn is_passable(self, from: Spot, to: Spot, heading: Direction) -> bool {
        match (from, to) {
            (Spot::Line(_, track), Spot::Station(station, station_track))
            | (Spot::Station(station, station_track), Spot::Line(_, track)) => {
                self.can_cross(Passage { station, side: heading, station_track, track })
            }
            _ => true,
        }
    }

    fn can_cross(self, passage: Passage) -> bool {
        self.known.onward.is_none() || telephone::against_crossing(self.world, passage).is_none()
    }

    /// `None` while the line is calm.
    fn onward(self, heading: Direction) -> Option<&'a [Onward]> {
        Some(self.known.onward.as_ref()?[heading as usize].get_or_init(|| {
            let (world, line) = (self.world, self.world.line());
            let mut onward = vec![Onward::default(); line.stations.len()];
            for hop in world.open_extent().into_iter().flat_map(|open| world.hops(open, heading.opposite())) {
                for track in world.section_of(hop).each_track().filter(|&track| self.is_usable(hop, track, heading)) {
                    let station = hop.end(heading);
                    let entered = world.layout.connections(station, heading).entered_from(track).iter().copied();
                    let beyond = entered
                        .filter(|&station_track| {
                            self.can_cross(Passage { station, side: heading, station_track, track })
                        })
                        .map(|station_track| self.beyond_station(&onward, station, station_track, heading));
                    onward[hop.start(heading).index()][usize::from(track.0)] =
                        Some(beyond.fold(Farthest::default(), Farthest::max));
                }
            }
            onward
        }))
    }

    fn beyond_station(self, onward: &[Onward], station: StationId, from: StationTrack, heading: Direction) -> Farthest {
        let (connections, farthest) =
            (self.world.layout.connections(station, heading), Some(progress(station, heading)));
        let here = Farthest { farthest, with_way_on: farthest.filter(|_| connections.has_way_on(from)) };
        (connections.left_from(from).iter())
            .filter(|&&track| self.can_cross(Passage { station, side: heading, station_track: from, track }))
            .filter_map(|track| onward[station.index()][usize::from(track.0)])
            .fold(here, Farthest::max)
    }

    /// Keeps those of the spots that bring a train nearest to `to` without leaving it stranded.
    pub fn keep_best(self, spots: &mut Spots, heading: Direction, to: StationId) {
        let Some(onward) = self.onward(heading) else {
            return spots
                .retain(|spot| !matches!(*spot, Spot::Line(hop, track) if !self.is_usable(hop, track, heading)));
        };
        let goal = Some(progress(to, heading));
        let score = |spot: Spot| {
            let reach = match spot {
                Spot::Station(station, track) => self.beyond_station(onward, station, track, heading),
                Spot::Line(hop, track) => onward[hop.start(heading).index()][usize::from(track.0)]?,
            };
            if reach.farthest >= goal { goal } else { reach.with_way_on }
        };
        let best = spots.iter().filter_map(|&spot| score(spot)).max();
        spots.retain(|&mut spot| best.is_some() && score(spot) == best);
    }

    /// Whether trains of that direction are left one of the tracks that serve them in normal working, and one of those
    /// that serve them now.
    pub fn leaves_a_track(
        self,
        station: StationId,
        heading: Direction,
        is_left: impl Fn(StationTrack) -> bool,
    ) -> bool {
        let (world, line) = (self.world, self.world.line());
        let (behind, connections) =
            (world.hop(station, heading.opposite()), world.layout.connections(station, heading));
        let entered_by = |arrival: Option<Track>| {
            let tracks = arrival.map(|track| connections.entered_from(track));
            line.station_tracks(station).filter(move |track| tracks.is_none_or(|tracks| tracks.contains(track)))
        };
        let usual = behind.map(|hop| world.section_of(hop).usual_track(heading));
        let is_last = line.beside(station, heading).is_none();
        let mut normally = entered_by(usual).filter(|&track| is_last || connections.has_way_on(track)).peekable();
        if normally.peek().is_some() && !normally.any(&is_left) {
            return false;
        }
        let Some(onward) = self.onward(heading) else { return true };
        let usable = behind.and_then(|hop| {
            let is_usable = |track: &Track| onward[hop.start(heading).index()][usize::from(track.0)].is_some();
            usual.into_iter().chain(world.section_of(hop).each_track()).find(is_usable)
        });
        let mut now: Spots = entered_by(usable.or(usual)).map(|track| Spot::Station(station, track)).collect();
        self.keep_best(&mut now, heading, line.whole().end(heading));
        now.is_empty() || now.iter().any(|spot| matches!(*spot, Spot::Station(_, track) if is_left(track)))
    }
}
