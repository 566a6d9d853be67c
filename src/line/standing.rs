//! Where in a station a train can stand, and how long it may be.

use super::{Direction, Line, Metres, Passage, StationId, StationTrack};

/// Why a train has to stand in a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stand {
    Starts,
    Calls,
    Ends,
}

impl Line {
    /// The tracks that a train of that direction can stand on in normal working, were it short enough.
    pub fn tracks_for(
        &self,
        station: StationId,
        heading: Direction,
        stand: Stand,
    ) -> impl Iterator<Item = StationTrack> + Clone {
        let side = heading.opposite();
        let has_way_in = move |station_track| {
            self.beside(station, side).is_some_and(|section| {
                self.has_passage(Passage { station, side, station_track, track: section.usual_track(heading) })
            })
        };
        self.station_tracks(station).filter(move |&track| {
            self.serves(station, track, heading)
                && (stand == Stand::Starts || has_way_in(track))
                && (stand == Stand::Ends || self.has_way_on(station, track, heading))
        })
    }

    /// The longest train of that direction that can stand there.
    pub fn room_to_stand(&self, station: StationId, heading: Direction, stand: Stand) -> Metres {
        let whole = self.platform_length(station);
        // This is asked for every stop of every train, and most stations have tracks of one length.
        if self.station(station).described_tracks().iter().all(|details| details.length.is_none()) {
            return whole;
        }
        let lengths = self.tracks_for(station, heading, stand).map(|track| self.useful_length(station, track).0);
        lengths.reduce(f64::max).map_or(whole, Metres)
    }

    /// The greatest length, in whole metres, for a made-up train from one station to another:
    /// it stands at both, and is no longer than any station on its way.
    pub fn room_between(&self, from: StationId, to: StationId) -> Metres {
        let heading = Direction::of_travel(from, to);
        let ends = [self.room_to_stand(from, heading, Stand::Starts), self.room_to_stand(to, heading, Stand::Ends)];
        let stations = super::Stretch::between(from, to).stations().map(|id| self.platform_length(id));
        Metres(stations.chain(ends).map(|room| room.0.floor()).fold(f64::INFINITY, f64::min))
    }
}
