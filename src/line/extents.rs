//! How much ground each station takes, and what that leaves of the open line.

use super::Chainage;
use super::{Direction, Km, Line, Metres, SectionId, StationEnd, StationId};
use std::ops::RangeInclusive;

/// Two stations need room between them for their points and some open line.
pub const LEAST_SECTION: Km = Km(0.1);
const PLATFORM: f64 = 750.0;
const STATION_POINTS: f64 = 125.0;
/// The share of a section that a standard station's tracks, and its points, may take.
const PLATFORM_SHARE: f64 = 0.35;
const POINTS_SHARE: f64 = 0.08;
/// The share that any station may take, points included.
const MOST_SHARE: f64 = 0.46;
const MOST_REACH: f64 = 3000.0;
/// For a station's tracks on one side, and for its points.
const LEAST_LENGTH: f64 = 8.0;

impl Line {
    /// In metres, to the next station on that side.
    fn room(&self, station: StationId, side: Direction) -> f64 {
        self.section_beside(station, side).map_or(f64::INFINITY, |section| {
            let distance = (self.station(section.stretch().end(side)).km.0 - self.station(station).km.0) * side.sign();
            Metres::from(Km(distance.max(LEAST_SECTION.0))).0
        })
    }

    pub fn standard_end(&self, station: StationId, side: Direction) -> StationEnd {
        let (here, there) = (self.room(station, side), self.room(station, side.opposite()));
        let lengths = self.station(station).described_tracks().iter().filter_map(|details| details.length);
        let longest = lengths.map(|length| (length.0 / 2.0).ceil() * 2.0).fold(PLATFORM, f64::max);
        // What a short section denies the tracks on one side, they take on the other.
        let exit = (longest - (there * PLATFORM_SHARE).min(longest / 2.0).round()).min((here * PLATFORM_SHARE).round());
        StationEnd { exit: Metres(exit), entry: Metres(exit + STATION_POINTS.min((here * POINTS_SHARE).round())) }
    }

    /// The nearest to `wanted` that leaves the next station its share of the section.
    pub fn fit_end(&self, station: StationId, side: Direction, wanted: StationEnd) -> StationEnd {
        let most = (self.room(station, side) * MOST_SHARE).min(MOST_REACH).round();
        let exit = wanted.exit.0.round().clamp(LEAST_LENGTH, most - LEAST_LENGTH);
        StationEnd { exit: Metres(exit), entry: Metres(wanted.entry.0.round().clamp(exit + LEAST_LENGTH, most)) }
    }

    pub fn end(&self, station: StationId, side: Direction) -> StationEnd {
        let station_end = self.station(station).ends[side as usize];
        station_end.map_or_else(|| self.standard_end(station, side), |wanted| self.fit_end(station, side, wanted))
    }

    /// Where the exit signals of that side stand, and where its entry signals do.
    pub fn signal_positions(&self, station: StationId, side: Direction) -> [Metres; 2] {
        let (centre, StationEnd { exit, entry }) = (Metres::from(self.station(station).km), self.end(station, side));
        [exit, entry].map(|distance| centre + Metres(distance.0 * side.sign()))
    }

    /// Between the exit signals of its two ends. A track may be shorter: see [`Self::useful_length`].
    pub fn platform_length(&self, station: StationId) -> Metres {
        self.end(station, Direction::Up).exit + self.end(station, Direction::Down).exit
    }

    /// From one station's entry signals to the next one's.
    pub fn open_line(&self, section: SectionId) -> [Metres; 2] {
        Direction::BOTH.map(|side| self.signal_positions(section.stretch().start(side), side)[1])
    }

    /// The whole metres at which something can stand on the open line.
    fn open_metres(&self, section: SectionId) -> RangeInclusive<f64> {
        let [low, high] = self.open_line(section);
        (low.0 + 1.0).round()..=(high.0 - 1.0).round()
    }

    pub fn is_on_open_line(&self, section: SectionId, km: Km) -> bool {
        self.open_metres(section).contains(&Metres::from(km).0.round())
    }

    pub fn onto_open_line(&self, section: SectionId, at: Metres) -> Metres {
        let range = self.open_metres(section);
        Metres(at.0.round().min(*range.end()).max(*range.start()))
    }

    /// The nearest metre of open line, with its section. There is none beyond the line's end stations.
    pub fn locate(&self, at: Chainage) -> Option<(SectionId, Chainage)> {
        let holds = |id: &SectionId| {
            (self.station(id.stretch().low).km..=self.station(id.stretch().high).km).contains(&at.km())
        };
        let section = self.whole().sections().find(holds)?;
        Some((section, self.onto_open_line(section, at.metres()).into()))
    }

    /// The section on whose open line the km lies.
    pub fn open_section_at(&self, km: Km) -> Option<SectionId> {
        self.section_at(km).filter(|&section| self.is_on_open_line(section, km))
    }
}
