//! Where trains that share a track can get out of each other's way.

use crate::line::{Direction, Line, Metres, Passage, StationId, StationTrack, Stretch};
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

/// The tracks that trains can run through.
pub fn through_tracks(line: &Line, station: StationId) -> impl Iterator<Item = StationTrack> + Clone {
    line.station_tracks(station).filter(move |&track| line.station(station).runs_through(track))
}

/// Whether two opposed trains can be in the station at once. At the line's ends they need not be.
pub fn has_tracks_to_cross(line: &Line, station: StationId) -> bool {
    line.sections_beside(station).count() < 2 || through_tracks(line, station).count() > 1
}

/// The same for the review's own trains, of which one has to wait clear. They are cut to the station's length.
pub fn has_room_to_cross(line: &Line, station: StationId, length: Metres) -> bool {
    let length = Metres(length.0.min(line.platform_length(station).0));
    let holds_one = through_tracks(line, station).any(|track| line.useful_length(station, track).holds(length));
    has_tracks_to_cross(line, station) && (holds_one || line.sections_beside(station).count() < 2)
}

/// The stretch, carried on to stations where trains that share one of its tracks can cross.
pub fn between_crossings(world: World, stretch: Stretch, length: Metres) -> Stretch {
    let line = world.line();
    let serves = |station, inward| {
        has_room_to_cross(line, station, length)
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
