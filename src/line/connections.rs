//! Which of a station's tracks its points join to which line tracks, worked out once.

use super::{Direction, Gate, Line, Passage, StationId, StationTrack, Track};
use smallvec::SmallVec;

/// One station, as the trains of one direction find it.
#[derive(Debug)]
pub struct Connections {
    /// By the line track that they come on.
    entries: [SmallVec<[StationTrack; 8]>; Track::NAMES.len()],
    exits: SmallVec<[Exits; 4]>,
}

#[derive(Debug)]
struct Exits {
    from: StationTrack,
    onto: SmallVec<[Track; 4]>,
    has_way_on: bool,
}

impl Connections {
    pub(super) fn of(line: &Line, station: StationId, heading: Direction) -> Self {
        let entries = |track| {
            let is_joined = |&station_track: &StationTrack| {
                line.has_passage(Passage { station, side: heading.opposite(), station_track, track })
                    && line.serves(station, station_track, heading)
            };
            line.station_tracks(station).filter(is_joined).collect()
        };
        let exits = |from| Exits {
            from,
            onto: tracks_out(line, station, from, heading).unwrap_or_default(),
            has_way_on: line.has_way_on(station, from, heading),
        };
        Self {
            entries: std::array::from_fn(|index| entries(Track(index as u8))),
            exits: line.station_tracks(station).map(exits).collect(),
        }
    }

    pub fn entered_from(&self, track: Track) -> &[StationTrack] {
        &self.entries[usize::from(track.0)]
    }

    /// The line tracks that a train can be sent onto from there, the usual one first.
    pub fn left_from(&self, track: StationTrack) -> &[Track] {
        self.exits.iter().find(|exits| exits.from == track).map_or(&[], |exits| &exits.onto)
    }

    /// See [`Line::has_way_on`].
    pub fn has_way_on(&self, track: StationTrack) -> bool {
        self.exits.iter().any(|exits| exits.from == track && exits.has_way_on)
    }
}

fn tracks_out(
    line: &Line,
    station: StationId,
    station_track: StationTrack,
    heading: Direction,
) -> Option<SmallVec<[Track; 4]>> {
    let section = line.beside(station, heading)?;
    let is_signalled = line.signal_at(station, Gate::Exit(station_track, heading)).kind.is_some()
        || line.may_leave_unsignalled(station, heading);
    let mut tracks: SmallVec<[_; 4]> = (section.each_track())
        .filter(|&track| line.has_passage(Passage { station, side: heading, station_track, track }))
        .filter(|&track| is_signalled || section.is_contravia(track, heading))
        .collect();
    tracks.sort_by_key(|&track| track != section.usual_track(heading));
    Some(tracks)
}
