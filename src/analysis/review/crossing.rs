//! Where trains that share a track can get out of each other's way.

use crate::line::{Direction, Line, Passage, StationId, StationTrack, Stretch};
use crate::rules::World;

/// Whether a train that runs that way can change between its usual track on the far side and the other direction's on this one.
pub fn can_change_track(line: &Line, station: StationId, side: Direction, heading: Direction) -> bool {
    let Some(section) = line.beside(station, side) else { return true };
    let (other, far) = (section.usual_track(heading.opposite()), line.beside(station, side.opposite()));
    line.station_tracks(station).any(|station_track| {
        let joins = |side, track| line.has_passage(Passage { station, side, station_track, track });
        joins(side, other) && far.is_none_or(|far| joins(side.opposite(), far.usual_track(heading)))
    })
}

/// Whether two opposed trains can be in the station at once. At the line's ends they need not be.
pub fn has_room_to_cross(line: &Line, station: StationId) -> bool {
    let is_end = line.sections_beside(station).count() < 2;
    is_end || line.station_tracks(station).filter(|&track| track != StationTrack::Branch).count() > 1
}

/// The stretch, carried on to stations where trains that share one of its tracks can cross.
pub fn between_crossings(world: World, stretch: Stretch) -> Stretch {
    let line = world.line();
    let serves = |station, inward| {
        has_room_to_cross(line, station)
            && Direction::BOTH.into_iter().all(|heading| can_change_track(line, station, inward, heading))
    };
    let [high, low] = Direction::BOTH.map(|side| {
        let farther = |&station: &StationId| {
            world.hop(station, side).filter(|_| !serves(station, side.opposite())).map(|hop| hop.end(side))
        };
        std::iter::successors(Some(stretch.end(side)), farther).last().unwrap_or(stretch.end(side))
    });
    Stretch { low, high }
}
