//! The line as its author describes it.

use super::{
    BlockSystem, Crossing, Crossover, Direction, Family, Halt, HaltId, Km, KmBreak, Metres, OpenSignal, SectionId,
    Speed, SpeedLimit, StationId, StationSignal, Stretch, Track, TrackDetails,
};

/// A chain of stations; `sections[i]` joins `stations[i]` and `stations[i + 1]`. It has two or more,
/// or none while nothing is drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: String,
    pub description: Words,
    /// The way that odd trains run, and that odd signals face (RCF 1.5.1.5).
    pub odd: Direction,
    /// Trains keep to the left-hand track (RCF 1.5.1.12.2).
    pub runs_on_left: bool,
    pub stations: Vec<Station>,
    pub sections: Vec<Section>,
    /// These four are in order of km, and belong to no one section.
    pub halts: Vec<Halt>,
    pub crossings: Vec<Crossing>,
    pub limits: Vec<SpeedLimit>,
    pub km_breaks: Vec<KmBreak>,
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
    /// Left out, it follows from who can work the station: see [`Line::initial_control`].
    pub control: Option<Control>,
    /// An RC is present although the station is in MC.
    pub rc: bool,
    pub opening: Opening,
    pub closed: bool,
    /// Closed, it has track I's trains run over its first loop.
    pub over_loop: bool,
    /// It shows EC or EA at its entry, and does not only put out a C board on the platform.
    pub lit_board: bool,
    /// It has no panel of its own, and so can never be in ML (RCF 4.4.2.2.2).
    pub lacks_ml: bool,
    /// The station whose RC works this one in MC (RCF 4.1.2.5).
    pub worked_from: Option<StationId>,
    /// Stations with the same text share a CTC.
    pub ctc_area: String,
    /// At a junction, the way that trains coming off the branch run.
    pub branch: Option<Direction>,
    /// Its local instruction, which notices repeat.
    pub consigna: String,
    /// By flank.
    pub loops: [u8; 2],
    /// Those of its tracks that differ from the standard, in order. `None` while nobody has described its tracks.
    pub tracks: Option<Vec<TrackDetails>>,
    /// `None` is every crossover that the tracks allow.
    pub crossovers: Option<Vec<Crossover>>,
    /// By side; `None` is the standard size.
    pub ends: [Option<StationEnd>; 2],
    /// Where its signals differ from the standard ones.
    pub signals: Vec<StationSignal>,
}

/// How far from a station's km its exit and entry signals stand, on one side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StationEnd {
    pub exit: Metres,
    pub entry: Metres,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// Mando local: worked by the station's own RC.
    Local,
    /// Mando centralizado: worked from the CTC, or from another station.
    Central,
}

impl Control {
    pub const BOTH: [Self; 2] = [Self::Local, Self::Central];

    pub fn name(self) -> &'static str {
        match self {
            Self::Local => "ML",
            Self::Central => "MC",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Local => Self::Central,
            Self::Central => Self::Local,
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

impl Opening {
    pub const ALL: [Self; 3] = [Self::Permanent, Self::Ac, Self::Nc];

    pub fn name(self) -> &'static str {
        match self {
            Self::Permanent => "permanent",
            Self::Ac => "AC",
            Self::Nc => "NC",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub block: BlockSystem,
    pub ctc: bool,
    pub speed: Speed,
    pub tracks: u8,
    /// Open-line points, in order of km.
    pub points: Vec<Km>,
    /// Between the two stations' entry signals; `None` is the standard ones.
    pub signals: Option<Vec<OpenSignal>>,
}

impl Station {
    pub const STANDARD_LOOPS: [u8; 2] = [1, 0];
    /// Main tracks, loops and a branch together.
    pub const MOST_TRACKS: u8 = 12;

    pub fn standard(code: String, name: String, km: Km) -> Self {
        Self {
            code,
            name,
            km,
            control: None,
            rc: false,
            opening: Opening::Permanent,
            closed: false,
            over_loop: false,
            lit_board: false,
            lacks_ml: false,
            worked_from: None,
            ctc_area: String::new(),
            branch: None,
            consigna: String::new(),
            loops: Self::STANDARD_LOOPS,
            tracks: None,
            crossovers: None,
            ends: [None; 2],
            signals: Vec::new(),
        }
    }

    /// A junction has its branch in place of a loop.
    pub fn standard_loops(&self) -> [u8; 2] {
        if self.branch.is_some() { [0, 0] } else { Self::STANDARD_LOOPS }
    }
}

impl Section {
    pub const STANDARD_SPEED: Speed = Speed(140);
    pub const MOST_POINTS: usize = 50;

    pub fn standard(block: BlockSystem, ctc: bool) -> Self {
        let tracks = block.standard_tracks();
        Self { block, ctc, speed: Self::STANDARD_SPEED, tracks, points: Vec::new(), signals: None }
    }

    /// The lower of the line's and the block's.
    pub fn top_speed(&self) -> Speed {
        if self.block == BlockSystem::Atp { self.speed.min(super::ATP_STEPS[2]) } else { self.speed }
    }

    pub fn each_track(&self) -> impl Iterator<Item = Track> + Clone + use<> {
        (0..self.tracks).map(Track)
    }

    /// Every track with each of its two directions.
    pub fn each_way(&self) -> impl Iterator<Item = (Track, Direction)> + Clone + use<> {
        self.each_track().flat_map(|track| Direction::BOTH.map(|heading| (track, heading)))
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
    pub const MOST_STATIONS: usize = 1000;
    /// Of halts, of level crossings, of speed limits, and of one section's signals.
    pub const MOST_OF_A_KIND: usize = 5000;

    pub fn empty(name: String) -> Self {
        Self {
            name,
            description: Words::default(),
            odd: Direction::Up,
            runs_on_left: false,
            stations: Vec::new(),
            sections: Vec::new(),
            halts: Vec::new(),
            crossings: Vec::new(),
            limits: Vec::new(),
            km_breaks: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stations.is_empty()
    }

    pub fn station(&self, id: StationId) -> &Station {
        &self.stations[id.index()]
    }

    pub fn section(&self, id: SectionId) -> &Section {
        &self.sections[id.index()]
    }

    pub fn halt(&self, id: HaltId) -> &Halt {
        &self.halts[id.0]
    }

    pub fn station_ids(&self) -> impl DoubleEndedIterator<Item = StationId> + Clone + use<> {
        (0..self.stations.len() as u16).map(StationId)
    }

    pub fn halt_ids(&self) -> impl DoubleEndedIterator<Item = HaltId> + Clone + use<> {
        (0..self.halts.len()).map(HaltId)
    }

    pub fn whole(&self) -> Stretch {
        Stretch { low: StationId(0), high: StationId(self.sections.len() as u16) }
    }

    /// Whether a new station or halt could have the code. Reports name the CTC and the PM by theirs.
    pub fn is_free_code(&self, code: &str) -> bool {
        let mut taken = self.stations.iter().map(|s| &s.code).chain(self.halts.iter().map(|halt| &halt.code));
        !["", "CTC", "PM"].contains(&code) && taken.all(|taken| taken != code)
    }

    /// Whether the km lies strictly between the stretch's end stations.
    pub fn lies_in(&self, km: Km, stretch: Stretch) -> bool {
        self.station(stretch.low).km < km && km < self.station(stretch.high).km
    }

    pub fn section_at(&self, km: Km) -> Option<SectionId> {
        self.whole().sections().find(|id| self.lies_in(km, id.stretch()))
    }

    pub fn section_beside(&self, station: StationId, side: Direction) -> Option<SectionId> {
        match side {
            Direction::Up => (station.index() < self.sections.len()).then_some(SectionId(station.0)),
            Direction::Down => station.0.checked_sub(1).map(SectionId),
        }
    }

    /// The section on that side of the station, itself and not its name.
    pub fn beside(&self, station: StationId, side: Direction) -> Option<&Section> {
        self.section_beside(station, side).map(|id| self.section(id))
    }

    pub fn sections_beside(&self, station: StationId) -> impl Iterator<Item = &Section> {
        Direction::BOTH.into_iter().filter_map(move |side| self.beside(station, side))
    }

    /// How many running tracks exist all along the stretch.
    pub fn tracks_along(&self, stretch: Stretch) -> u8 {
        stretch.sections().map(|id| self.section(id).tracks).min().unwrap_or(0)
    }

    /// How many running tracks exist somewhere on the stretch.
    pub fn most_tracks(&self, stretch: Stretch) -> u8 {
        stretch.sections().map(|id| self.section(id).tracks).max().unwrap_or(0)
    }

    /// Whether the line is worked in one way on one side of the station, and in another on the other.
    pub fn changes_at(&self, station: StationId) -> bool {
        let family =
            |section: &Section| Some(section.block).filter(|block| !matches!(block.family(), Family::Ba | Family::Bla));
        let mut sides = self.sections_beside(station).map(|s| (s.tracks, s.block.is_two_way(), s.ctc, family(s)));
        matches!((sides.next(), sides.next()), (Some(low), Some(high)) if low != high)
    }

    /// Whether both its sides are worked with nobody there.
    pub fn is_unstaffed(&self, station: StationId) -> bool {
        self.sections_beside(station).all(|section| section.block.is_unstaffed())
    }
}
