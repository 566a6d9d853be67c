//! Names for the parts of a line.

use std::ops::RangeInclusive;

/// A station's place in the line's order of kilometres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StationId(pub u16);

/// The section between the station of the same index and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SectionId(pub u16);

impl StationId {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// Whether a train running in `heading` meets this station before `other`.
    pub fn is_before(self, other: Self, heading: Direction) -> bool {
        match heading {
            Direction::Up => self < other,
            Direction::Down => self > other,
        }
    }
}

impl SectionId {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    pub fn stretch(self) -> Stretch {
        Stretch { low: StationId(self.0), high: StationId(self.0 + 1) }
    }
}

/// `Up` is toward rising kilometres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Up, Self::Down];

    pub fn of_travel(from: StationId, to: StationId) -> Self {
        if from < to { Self::Up } else { Self::Down }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
        }
    }

    pub fn sign(self) -> f64 {
        match self {
            Self::Up => 1.0,
            Self::Down => -1.0,
        }
    }
}

/// A running track: 0 is `I`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Track(pub u8);

impl Track {
    pub const NAMES: [&str; 4] = ["I", "II", "III", "IV"];
    pub const I: Self = Self(0);
    pub const II: Self = Self(1);

    pub fn name(self) -> &'static str {
        Self::NAMES[usize::from(self.0)]
    }

    pub fn normal_direction(self) -> Direction {
        if self.0.is_multiple_of(2) { Direction::Up } else { Direction::Down }
    }
}

/// One of the two sides of a station's main tracks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Flank {
    /// Beside track I.
    Odd,
    /// Beyond the last main track.
    Even,
}

impl Flank {
    pub const BOTH: [Self; 2] = [Self::Odd, Self::Even];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StationTrack {
    Main(Track),
    /// Counted outward from the main tracks.
    Loop(Flank, u8),
    /// The last of a junction's other line. It joins track I at one end of the station.
    Branch,
}

impl StationTrack {
    /// The one that a standard station has.
    pub const LOOP: Self = Self::Loop(Flank::Odd, 0);

    /// The running track that this one lies on or beyond. An even loop is beyond all that there can be.
    pub fn lane(self) -> Track {
        match self {
            Self::Main(track) => track,
            Self::Loop(Flank::Odd, _) | Self::Branch => Track::I,
            Self::Loop(Flank::Even, _) => Track(Track::NAMES.len() as u8 - 1),
        }
    }

    pub fn is_loop(self) -> bool {
        matches!(self, Self::Loop(..))
    }
}

/// It takes a train that is leaving by that end of a station from one main track to its neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Crossover {
    pub side: Direction,
    pub from: Track,
    pub to: Track,
}

/// Two stations and the line between them. Only where it stands for a reach may they be the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stretch {
    pub low: StationId,
    pub high: StationId,
}

impl Stretch {
    pub fn between(a: StationId, b: StationId) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    /// One station, as a reach.
    pub fn at(station: StationId) -> Self {
        Self { low: station, high: station }
    }

    /// The station at which a train running in `heading` leaves the stretch.
    pub fn end(self, heading: Direction) -> StationId {
        match heading {
            Direction::Up => self.high,
            Direction::Down => self.low,
        }
    }

    pub fn start(self, heading: Direction) -> StationId {
        self.end(heading.opposite())
    }

    pub fn first_section(self) -> SectionId {
        SectionId(self.low.0)
    }

    pub fn sections(self) -> impl DoubleEndedIterator<Item = SectionId> + Clone {
        (self.low.0..self.high.0).map(SectionId)
    }

    pub fn stations(self) -> impl DoubleEndedIterator<Item = StationId> + Clone {
        (self.low.0..=self.high.0).map(StationId)
    }

    pub fn inner_stations(self) -> impl DoubleEndedIterator<Item = StationId> + Clone {
        (self.low.0 + 1..self.high.0).map(StationId)
    }

    pub fn has_station(self, station: StationId) -> bool {
        self.low <= station && station <= self.high
    }

    pub fn has_inside(self, station: StationId) -> bool {
        self.low < station && station < self.high
    }

    pub fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Whether the two share a section; a shared end station is not enough.
    pub fn overlaps(self, other: Self) -> bool {
        self.low < other.high && other.low < self.high
    }

    /// Whether they have a station in common.
    pub fn touches(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }
}

/// One or more stations, all within 64 places of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StationSet {
    first: StationId,
    mask: u64,
}

impl StationSet {
    pub fn only(station: StationId) -> Self {
        Self { first: station, mask: 1 }
    }

    pub fn of(stations: impl IntoIterator<Item = StationId, IntoIter: Clone>) -> Option<Self> {
        let mut stations = stations.into_iter();
        let first = stations.clone().min()?;
        let mask = stations.try_fold(0, |mask, id| Some(mask | 1u64.checked_shl((id.0 - first.0).into())?))?;
        Some(Self { first, mask })
    }

    pub fn iter(self) -> impl Iterator<Item = StationId> + Clone {
        (0..64).filter(move |bit| self.mask >> bit & 1 == 1).map(move |bit| StationId(self.first.0 + bit))
    }

    pub fn contains(self, station: StationId) -> bool {
        self.iter().any(|id| id == station)
    }

    /// From the first to the last, which may be the same.
    pub fn span(self) -> Stretch {
        Stretch { low: self.first, high: StationId(self.first.0 + self.mask.ilog2() as u16) }
    }
}

/// One way over the points at one end of a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Passage {
    pub station: StationId,
    /// The end of the station, named by the direction in which it faces.
    pub side: Direction,
    pub station_track: StationTrack,
    pub track: Track,
}

impl Passage {
    pub fn straight(station: StationId, side: Direction, track: Track) -> Self {
        Self { station, side, station_track: StationTrack::Main(track), track }
    }

    pub fn diverges(self) -> bool {
        self.station_track != StationTrack::Main(self.track)
    }

    /// The running tracks whose points the passage uses or crosses.
    pub fn lanes(self) -> RangeInclusive<u8> {
        let lane = self.station_track.lane().0;
        lane.min(self.track.0)..=lane.max(self.track.0)
    }

    pub fn conflicts_with(self, other: Self) -> bool {
        let (mine, theirs) = (self.lanes(), other.lanes());
        (self.station, self.side) == (other.station, other.side)
            && mine.start() <= theirs.end()
            && theirs.start() <= mine.end()
    }

    pub fn platform(self) -> Place {
        Place::Platform { station: self.station, track: self.station_track }
    }
}

/// Where one running track leaves one end of a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outlet {
    pub station: StationId,
    pub side: Direction,
    pub track: Track,
}

impl Outlet {
    pub fn straight(self) -> Passage {
        Passage::straight(self.station, self.side, self.track)
    }
}

/// The smallest piece of track that a train can be said to be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Platform {
        station: StationId,
        track: StationTrack,
    },
    Points(Passage),
    /// `piece` counts from the section's low end.
    OpenLine {
        section: SectionId,
        track: Track,
        piece: u16,
    },
}

impl Place {
    /// The running track that it is part of, unless it is off them all or leads off one.
    pub fn running_track(self) -> Option<Track> {
        match self {
            Self::OpenLine { track, .. } | Self::Platform { track: StationTrack::Main(track), .. } => Some(track),
            Self::Points(passage) => (!passage.diverges()).then_some(passage.track),
            Self::Platform { .. } => None,
        }
    }

    /// Its section, or its station alone.
    pub fn stretch(self) -> Stretch {
        match self {
            Self::OpenLine { section, .. } => section.stretch(),
            Self::Platform { station, .. } | Self::Points(Passage { station, .. }) => Stretch::at(station),
        }
    }

    pub fn station(self) -> Option<StationId> {
        match self {
            Self::Platform { station, .. } | Self::Points(Passage { station, .. }) => Some(station),
            Self::OpenLine { .. } => None,
        }
    }
}
