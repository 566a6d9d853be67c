//! Which tracks a train might take next, in the order that a good RC would try them.

use super::claims::{Claims, Latitude};
use super::fitting::{can_take, misses_platform};
use super::spot::{Spot, Spots};
use crate::line::{Direction, Flank, Gate, StationId, StationTrack, Track};
use crate::rules::{Regime, TrainId, World, telephone};
use smallvec::SmallVec;

impl Claims<'_> {
    /// Where the train might go from the spot, the best first.
    pub fn next_spots(&self, train: TrainId, from: Spot, latitude: Latitude) -> Spots {
        let (world, service) = (self.world, self.world.service(train));
        let (reach, heading) = (self.reach(), service.heading());
        // A train that is inside such a canton goes on through it.
        let is_inside = matches!(from, Spot::Station(station, track) if world.is_left_out(station, track.lane()) && station != service.from);
        let takes_part_of_a_canton = |spot| matches!(spot, Spot::Line(hop, track) if telephone::against_part_of_canton(world, train, hop, track).is_some());
        let mut best = reach.joined(from, heading);
        best.retain(|&mut spot| {
            can_take(world, service, spot)
                && reach.is_passable(from, spot, heading)
                && (is_inside || !takes_part_of_a_canton(spot))
        });
        reach.keep_best(&mut best, heading, service.to);
        match from {
            Spot::Line(_, arrival) => best = self.ranked(train, best, Some(arrival), latitude),
            Spot::Station(..) if best.len() < 2 => {}
            Spot::Station(station, _) => {
                // What has been begun is finished, if it will do as well.
                let begun = begun_from(world, train, station);
                best.sort_by_key(|spot| !matches!(spot, Spot::Line(_, track) if Some(*track) == begun));
                best.truncate(if latitude == Latitude::Any { best.len() } else { 1 });
            }
        }
        let possible = |spot: &Spot| match *spot {
            Spot::Line(hop, track) => {
                !world.section_of(hop).is_contravia(track, heading)
                    || world.procedure_on(hop, track).is_some_and(|procedure| procedure.regime == Regime::Btv)
            }
            Spot::Station(..) => can_take(world, service, *spot),
        };
        if latitude == Latitude::Any {
            let others: Spots = reach.joined(from, heading).into_iter().filter(|spot| !best.contains(spot)).collect();
            best.extend(others.into_iter().filter(possible));
        }
        best
    }

    /// A station's tracks in order of preference. The other direction's main track is left out while
    /// a train of this direction holds a better one, for that train will leave it.
    pub fn ranked(&self, train: TrainId, mut spots: Spots, arrival: Option<Track>, latitude: Latitude) -> Spots {
        const LAST_RESORT: u8 = 9;
        let (world, service) = (self.world, self.world.service(train));
        let heading = service.heading();
        let rank = |&spot: &Spot| {
            let Spot::Station(station, track) = spot else { return LAST_RESORT };
            let usual_main = own_main(world, station, heading);
            let leaves_by = |lane| {
                let onward = self.next_spots(train, spot, Latitude::Usual);
                station != service.to && matches!(onward[..], [Spot::Line(_, track)] if track == lane)
            };
            match track {
                _ if service
                    .berth(station)
                    .is_some_and(|number| number == world.line().track_number(station, track)) =>
                {
                    0
                }
                // Adif asks that no departure be planned from such a track.
                _ if station != service.to
                    && is_unsignalled(world, station, track, heading)
                    && track != StationTrack::Main(usual_main) =>
                {
                    LAST_RESORT - 1
                }
                StationTrack::Branch => 0,
                // Only a train that starts or ends there is offered one, and so it leaves the others free.
                _ if world.line().station(station).is_dead_end(track) => 1,
                StationTrack::Main(main) if Some(main) == arrival && (main == usual_main || leaves_by(main)) => 2,
                StationTrack::Main(main) if main == usual_main => 3,
                StationTrack::Main(_) => LAST_RESORT,
                StationTrack::Loop(flank, _) => 4 + u8::from((flank == Flank::Odd) != (usual_main == Track::I)),
            }
        };
        spots.retain(|spot| !matches!(*spot, Spot::Station(station, StationTrack::Branch) if arrival.is_some() && station != service.to));
        // A track with no platform, or one that it could only run through, comes after all the others.
        let drawback = |spot: Spot| match spot {
            Spot::Station(station, track) if !world.layout.fits(station, track, service.length) => 2,
            _ => u8::from(misses_platform(world, service, spot)),
        };
        let least = spots.iter().map(|&spot| drawback(spot)).min().unwrap_or(0);
        let overall = |spot: &Spot| rank(spot) + (drawback(*spot) - least) * (LAST_RESORT + 1);
        let mut ranked: SmallVec<[(u8, Spot); 6]> = spots.iter().map(|spot| (overall(spot), *spot)).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        // A works train keeps its track until this train is off the line.
        let is_passing = |other| self.heading(other) == heading && !world.is_outside_block(other);
        let will_free = |spot: &Spot| self.obstacle(train, *spot).is_some_and(is_passing);
        if latitude != Latitude::Any && ranked.iter().any(|(rank, spot)| *rank < LAST_RESORT && will_free(spot)) {
            ranked.retain(|(rank, _)| *rank < LAST_RESORT);
        }
        ranked.iter().map(|&(_, spot)| spot).collect()
    }
}

pub fn own_main(world: World, station: StationId, heading: Direction) -> Track {
    world.line().sections_beside(station).map(|section| section.usual_track(heading)).max().unwrap_or(Track::I)
}

pub fn is_unsignalled(world: World, station: StationId, track: StationTrack, heading: Direction) -> bool {
    world.line().signal_at(station, Gate::Exit(track, heading)).kind.is_none()
}

/// The track for which the train's leaving has been asked, booked or routed.
pub fn begun_from(world: World, train: TrainId, station: StationId) -> Option<Track> {
    let booked = world
        .procedures()
        .flat_map(|p| p.requests.iter().map(|r| r.departure).chain(p.entries.iter().map(|e| e.departure)))
        .find(|departure| (departure.train, departure.from) == (train, station));
    let routed = || world.route_for(train, station, world.service(train).heading()).map(|route| route.passage.track);
    let reserved = || {
        let mut held = world.clearances().filter(|held| held.clearance.is_exclusive()).map(|held| held.departure);
        held.find(|departure| (departure.train, departure.from) == (train, station)).map(|departure| departure.track)
    };
    booked.map(|departure| departure.track).or_else(routed).or_else(reserved)
}
