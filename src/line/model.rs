//! The line as its author describes it.

use super::{BlockSystem, Direction, Km, SectionId, Speed, StationId, Stretch, Track};

/// A chain of at least two stations; `sections[i]` joins `stations[i]` and `stations[i + 1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: String,
    pub description: Words,
    pub stations: Vec<Station>,
    pub sections: Vec<Section>,
}

/// An author's text in the interface's two languages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    pub es: String,
    pub en: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    pub code: String,
    pub name: String,
    pub km: Km,
    /// Left out, it follows from the CTC: see [`Line::initial_control`].
    pub control: Option<Control>,
    /// An RC is present although the station is in MC.
    pub rc: bool,
    pub opening: Opening,
    pub closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// Mando local: worked by the station's own RC.
    Local,
    /// Mando centralizado: worked from the CTC.
    Central,
}

impl Control {
    pub fn name(self) -> &'static str {
        match self {
            Self::Local => "ML",
            Self::Central => "MC",
        }
    }
}

/// Whether a station ever closes, and whether trains may pass it then (RCF 1.5.1.16).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    Permanent,
    Ac,
    Nc,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub block: BlockSystem,
    pub ctc: bool,
    pub speed: Speed,
    pub tracks: u8,
    /// Open-line points, in order of km.
    pub points: Vec<Km>,
}

impl Section {
    pub fn each_track(&self) -> impl Iterator<Item = Track> + use<> {
        (0..self.tracks).map(Track)
    }

    /// Whether running this way on `track` is against a non-banalised track's normal direction.
    pub fn is_contravia(&self, track: Track, heading: Direction) -> bool {
        !self.block.is_two_way() && track.normal_direction() != heading
    }

    /// The track that trains take when nothing is wrong.
    pub fn usual_track(&self, heading: Direction) -> Track {
        if self.tracks > 1 && heading == Direction::Down { Track::II } else { Track::I }
    }
}

impl Line {
    pub fn station(&self, id: StationId) -> &Station {
        &self.stations[id.index()]
    }

    pub fn section(&self, id: SectionId) -> &Section {
        &self.sections[id.index()]
    }

    pub fn whole(&self) -> Stretch {
        Stretch { low: StationId(0), high: StationId(self.sections.len() as u16) }
    }

    pub fn section_beside(&self, station: StationId, side: Direction) -> Option<SectionId> {
        match side {
            Direction::Up => (station.index() < self.sections.len()).then_some(SectionId(station.0)),
            Direction::Down => station.0.checked_sub(1).map(SectionId),
        }
    }

    pub fn sections_beside(&self, station: StationId) -> impl Iterator<Item = &Section> {
        Direction::BOTH
            .into_iter()
            .filter_map(move |side| self.section_beside(station, side))
            .map(|id| self.section(id))
    }

    /// How many running tracks exist all along the stretch.
    pub fn tracks_along(&self, stretch: Stretch) -> u8 {
        stretch.sections().map(|id| self.section(id).tracks).min().unwrap_or(0)
    }

    /// How many running tracks exist somewhere on the stretch.
    pub fn most_tracks(&self, stretch: Stretch) -> u8 {
        stretch.sections().map(|id| self.section(id).tracks).max().unwrap_or(0)
    }

    pub fn main_tracks(&self, station: StationId) -> u8 {
        self.sections_beside(station).map(|section| section.tracks).max().unwrap_or(1)
    }

    pub fn touches_ctc(&self, station: StationId) -> bool {
        self.sections_beside(station).any(|section| section.ctc)
    }

    /// Where the CTC ends, somebody on the spot has to work the block on the other side.
    pub fn needs_own_rc(&self, station: StationId) -> bool {
        self.sections_beside(station).any(|section| !section.ctc)
    }

    pub fn initial_control(&self, station: StationId) -> Control {
        let standard = if self.needs_own_rc(station) { Control::Local } else { Control::Central };
        self.station(station).control.unwrap_or(standard)
    }
}
