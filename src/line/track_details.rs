//! What sets one station track apart from the others: its number, its useful length, a platform and a buffer stop.

use super::{Direction, Flank, Line, Metres, Station, StationId, StationTrack};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrackDetails {
    pub track: StationTrack,
    /// `None` is the standard one. No two of a station's are the same.
    pub number: Option<u8>,
    /// `None` is from one end of the station to the other.
    pub length: Option<Metres>,
    pub has_platform: bool,
    /// The end at which a loop is not joined to the main tracks, if it is a dead end.
    pub buffer_stop: Option<Direction>,
}

impl TrackDetails {
    pub const NUMBERS: RangeInclusive<u8> = 1..=99;
    /// In metres.
    pub const LENGTHS: RangeInclusive<u32> = 20..=2000;

    pub fn standard(track: StationTrack) -> Self {
        Self { track, number: None, length: None, has_platform: true, buffer_stop: None }
    }
}

impl Metres {
    /// Whether a track so long holds the train. The margin forgives binary rounding in an exact fit.
    pub fn holds(self, train: Metres) -> bool {
        self.0 + 1e-7 >= train.0
    }
}

impl Station {
    /// The tracks that differ from the standard.
    pub fn described_tracks(&self) -> &[TrackDetails] {
        self.tracks.as_deref().unwrap_or_default()
    }

    #[inline]
    pub fn details(&self, track: StationTrack) -> TrackDetails {
        let described = self.described_tracks().iter().find(|details| details.track == track);
        described.copied().unwrap_or(TrackDetails::standard(track))
    }

    pub fn describe(&mut self, details: TrackDetails) {
        let tracks = self.tracks.get_or_insert_default();
        tracks.retain(|other| other.track != details.track);
        tracks.push(details);
    }

    /// Whether the track has points at that end of the station.
    pub fn is_joined(&self, track: StationTrack, side: Direction) -> bool {
        match track {
            StationTrack::Main(_) => true,
            StationTrack::Loop(..) => self.details(track).buffer_stop != Some(side),
            StationTrack::Branch => self.branch == Some(side),
        }
    }

    pub fn is_dead_end(&self, track: StationTrack) -> bool {
        self.details(track).buffer_stop.is_some()
    }

    /// Whether trains can come onto the track at one end and leave it at the other.
    pub fn runs_through(&self, track: StationTrack) -> bool {
        track != StationTrack::Branch && !self.is_dead_end(track)
    }
}

impl Line {
    /// Odd beside track I, and even on the far side.
    fn standard_number(&self, station: StationId, track: StationTrack) -> u8 {
        let mains = self.main_tracks(station);
        match track {
            StationTrack::Main(track) => track.0 + 1,
            StationTrack::Loop(Flank::Odd, rank) => ((mains + 1) | 1) + 2 * rank,
            StationTrack::Loop(Flank::Even, rank) => ((mains + 2) & !1) + 2 * rank,
            StationTrack::Branch => ((mains + 1) | 1) + 2 * self.station(station).loops[Flank::Odd as usize],
        }
    }

    /// The number by which staff know a station track. No two tracks of a station have the same.
    #[inline]
    pub fn track_number(&self, station: StationId, track: StationTrack) -> u8 {
        let described = self.station(station).described_tracks();
        self.station(station).details(track).number.unwrap_or_else(|| {
            // A track whose standard number another has taken gets the one that the other has left.
            described.iter().fold(self.standard_number(station, track), |number, _| {
                let taker = described.iter().find(|other| other.number == Some(number));
                taker.map_or(number, |taker| self.standard_number(station, taker.track))
            })
        })
    }

    pub fn track_numbered(&self, station: StationId, number: u8) -> Option<StationTrack> {
        self.station_tracks(station).find(|&track| self.track_number(station, track) == number)
    }

    /// The longest train that stands clear on the track.
    pub fn useful_length(&self, station: StationId, track: StationTrack) -> Metres {
        let whole = self.platform_length(station);
        self.station(station).details(track).length.filter(|&length| length < whole).unwrap_or(whole)
    }

    /// Keeps only what is said of tracks that exist, and is not standard, so that equal stations are written alike.
    pub fn tidy_tracks(&mut self, id: StationId) {
        let existing = self.station_tracks(id);
        let Some(tracks) = &mut self.stations[id.index()].tracks else { return };
        tracks.retain(|details| existing.clone().any(|track| track == details.track));
        let tidy = |track| TrackDetails {
            number: Some(self.track_number(id, track)).filter(|&number| number != self.standard_number(id, track)),
            ..self.station(id).details(track)
        };
        let tracks = existing.map(tidy).filter(|details| *details != TrackDetails::standard(details.track)).collect();
        self.stations[id.index()].tracks = Some(tracks);
    }
}
