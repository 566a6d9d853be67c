//! Which of a station's tracks suit a train: by their length, their platforms and their buffer stops.

use super::claims::Claims;
use super::ledger::Ground;
use super::queues::may_queue;
use super::spot::Spot;
use crate::line::{Direction, StationId, StationTrack};
use crate::rules::{Service, Train, TrainId, World};

/// Whether the train may be sent there at all. One that does not stop may run through a track that is too short.
#[inline]
pub fn can_take(world: World, service: &Service, spot: Spot) -> bool {
    let Spot::Station(station, track) = spot else { return true };
    // Where the through route is fixed there is no other track to call on.
    let has_no_choice =
        || station != service.to && matches!(track, StationTrack::Main(main) if world.is_left_out(station, main));
    (station == service.to || !world.line().station(station).is_dead_end(track))
        && (!service.is_too_long_for(world.layout, station, track) || has_no_choice())
}

/// Whether the train stops at the station, and would have no platform on a track that its timetable does not name.
#[inline]
pub fn misses_platform(world: World, service: &Service, spot: Spot) -> bool {
    let Spot::Station(station, track) = spot else { return false };
    !world.line().station(station).details(track).has_platform
        && service.stand_at(station).is_some()
        && service.berth(station) != Some(world.line().track_number(station, track))
}

/// Whether the train fits the track that it is on, or is routed to, in that station.
pub fn stands_clear(world: World, train: &Train, station: StationId) -> bool {
    let length = world.service(train.id).length;
    world.layout.fits_every_track(station, length)
        || world.station_track_of(train, station).is_none_or(|track| world.layout.fits(station, track, length))
}

impl Claims<'_> {
    /// For a spot that is no rest: whether lengths are why. The train would stand foul there, or on a track that an
    /// opposing one needs, and so it is not let in to wait for a place in a queue.
    pub(super) fn must_run_through(&self, train: TrainId, spot: Spot) -> bool {
        let Spot::Station(station, track) = spot else { return false };
        let (layout, service) = (self.world.layout, self.world.service(train));
        let opposing = self.world.railway().longest_standing(station, service.heading().opposite());
        !layout.fits(station, track, service.length)
            || opposing.into_iter().any(|length| !layout.fits_every_track(station, length))
    }

    /// Whether other trains are on that line track, and may wait there for ever.
    pub(super) fn has_queue(&self, train: TrainId, spot: Spot) -> bool {
        let Spot::Line(hop, track) = spot else { return false };
        may_queue(self.world, self.heading(train), hop, track)
            && self.beside(spot).any(|claim| claim.spot == spot && claim.train != train && claim.ground == Ground::Held)
    }

    /// Whether the longest trains of that direction that have to stand in the station are left a track that holds them.
    pub(super) fn leaves_a_long_track(
        &self,
        station: StationId,
        heading: Direction,
        is_left: impl Fn(StationTrack) -> bool,
    ) -> bool {
        let (world, [calling, ending]) = (self.world, self.world.railway().longest_standing(station, heading));
        [(calling, true), (ending, false)].into_iter().all(|(length, goes_on)| {
            world.layout.fits_every_track(station, length) || {
                let Some(section) = world.line().beside(station, heading.opposite()) else { return true };
                let connections = world.layout.connections(station, heading);
                let serves =
                    |track| world.layout.fits(station, track, length) && (!goes_on || connections.has_way_on(track));
                connections
                    .entered_from(section.usual_track(heading))
                    .iter()
                    .any(|&track| serves(track) && is_left(track))
            }
        })
    }
}
