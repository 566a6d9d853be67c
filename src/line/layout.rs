//! The track pieces and signals of a line, and how to get from one to the next.

use std::ops::Range;

use super::equipment;
use super::{
    Direction, Level, Line, Metres, Passage, Place, Problem, SectionId, Speed, StationId, StationTrack, Track,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SignalId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignalKind {
    Exit,
    Intermediate,
    Preadvance,
    Advance,
    Entry,
    Retroceso,
    Protection,
}

impl SignalKind {
    pub fn id(self) -> &'static str {
        match self {
            Self::Exit => "exit",
            Self::Intermediate => "intermediate",
            Self::Preadvance => "preadvance",
            Self::Advance => "advance",
            Self::Entry => "entry",
            Self::Retroceso => "retroceso",
            Self::Protection => "protection",
        }
    }

    /// Whether it stands before a station's points, and so opens only over a route.
    pub fn guards_route(self) -> bool {
        matches!(self, Self::Exit | Self::Entry | Self::Retroceso)
    }
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub kind: SignalKind,
    /// It stands at the end of this place, for trains running in `heading`.
    pub place: Place,
    pub heading: Direction,
    /// The station that it belongs to or, on the open line, leads toward.
    pub station: StationId,
}

/// Where a station's parts end, each as `[low, high]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct StationLimits {
    pub platform: [Metres; 2],
    pub points: [Metres; 2],
}

#[derive(Debug)]
pub struct Layout {
    pub line: Line,
    limits: Vec<StationLimits>,
    /// For each section, the ends of its pieces from low to high.
    joints: Vec<Vec<Metres>>,
    station_circuits: Vec<usize>,
    section_circuits: Vec<usize>,
    signals: Vec<Signal>,
    /// For each circuit, the signal at its end in each direction.
    signals_by_circuit: Vec<[Option<SignalId>; 2]>,
}

impl Layout {
    /// Gives the line its standard equipment, or returns the first error that prevents it.
    pub fn new(line: Line) -> Result<Self, Problem> {
        if let Some(error) = line.problems().into_iter().find(|problem| problem.level() == Level::Error) {
            return Err(error);
        }
        let equipment::Equipment { limits, joints, signals } = equipment::standard(&line);
        let mut circuits = 0;
        let mut allot = |count: usize| {
            circuits += count;
            circuits - count
        };
        // Per station: the loop, the main tracks, and a lane for each at either end.
        let station_circuits =
            line.whole().stations().map(|id| allot(1 + 3 * usize::from(line.main_tracks(id)))).collect();
        let section_circuits = std::iter::zip(&line.sections, &joints)
            .map(|(section, joints)| allot(usize::from(section.tracks) * (joints.len() - 1)))
            .collect();
        let signals_by_circuit = vec![[None; 2]; circuits];
        let mut layout = Self { line, limits, joints, station_circuits, section_circuits, signals, signals_by_circuit };
        for (index, signal) in layout.signals.iter().enumerate() {
            let circuit = layout.circuits(signal.place).start;
            layout.signals_by_circuit[circuit][signal.heading as usize] = Some(SignalId(index as u32));
        }
        Ok(layout)
    }

    pub fn signal(&self, id: SignalId) -> &Signal {
        &self.signals[id.0 as usize]
    }

    pub fn signals(&self) -> impl Iterator<Item = (SignalId, &Signal)> {
        (0..).map(SignalId).zip(&self.signals)
    }

    pub fn signal_ending(&self, place: Place, heading: Direction) -> Option<SignalId> {
        match place {
            Place::Points(_) => None,
            _ => self.signals_by_circuit[self.circuits(place).start][heading as usize],
        }
    }

    /// The signal that lets a train running in `heading` onto the passage.
    pub fn signal_before(&self, passage: Passage, heading: Direction) -> Option<SignalId> {
        let before = if heading == passage.side { passage.platform() } else { self.open_line_at(passage)? };
        self.signal_ending(before, heading)
    }

    pub fn circuit_count(&self) -> usize {
        self.signals_by_circuit.len()
    }

    /// The track circuits that a train on `place` stands on.
    pub fn circuits(&self, place: Place) -> Range<usize> {
        let one = |index: usize| index..index + 1;
        match place {
            Place::Platform { station, track } => one(self.station_circuits[station.index()]
                + match track {
                    StationTrack::Loop => 0,
                    StationTrack::Main(track) => 1 + usize::from(track.0),
                }),
            Place::Points(passage) => {
                let mains = usize::from(self.line.main_tracks(passage.station));
                let first = self.station_circuits[passage.station.index()] + 1 + mains * (1 + passage.side as usize);
                first + usize::from(*passage.lanes().start())..first + usize::from(*passage.lanes().end()) + 1
            }
            Place::OpenLine { section, track, piece } => one(self.section_circuits[section.index()]
                + usize::from(track.0) * usize::from(self.piece_count(section))
                + usize::from(piece)),
        }
    }

    pub fn piece_count(&self, section: SectionId) -> u16 {
        (self.joints[section.index()].len() - 1) as u16
    }

    pub fn pieces(&self, section: SectionId, track: Track) -> impl Iterator<Item = Place> + use<> {
        (0..self.piece_count(section)).map(move |piece| Place::OpenLine { section, track, piece })
    }

    pub fn station_tracks(&self, station: StationId) -> impl Iterator<Item = StationTrack> + Clone + use<> {
        (0..self.line.main_tracks(station)).map(|index| StationTrack::Main(Track(index))).chain([StationTrack::Loop])
    }

    /// The number by which staff know a station track.
    pub fn track_number(&self, station: StationId, track: StationTrack) -> u8 {
        equipment::track_number(&self.line, station, track)
    }

    /// Where a train running in `heading` leaves the place.
    pub fn end_of(&self, place: Place, heading: Direction) -> Metres {
        let high = usize::from(heading == Direction::Up);
        match place {
            Place::Platform { station, .. } => self.limits[station.index()].platform[high],
            Place::Points(passage) => {
                let limits = &self.limits[passage.station.index()];
                if heading == passage.side { limits.points[high] } else { limits.platform[1 - high] }
            }
            Place::OpenLine { section, piece, .. } => self.joints[section.index()][usize::from(piece) + high],
        }
    }

    pub fn platform_length(&self, station: StationId) -> Metres {
        let [low, high] = self.limits[station.index()].platform;
        high - low
    }

    /// A station takes the lower speed of the sections beside it.
    pub fn line_speed(&self, place: Place) -> Speed {
        match place {
            Place::OpenLine { section, .. } => self.line.section(section).speed,
            Place::Platform { station, .. } | Place::Points(Passage { station, .. }) => {
                self.line.sections_beside(station).map(|section| section.speed).min().unwrap_or(Speed(0))
            }
        }
    }

    fn open_line_at(&self, passage: Passage) -> Option<Place> {
        let section = self.line.section_beside(passage.station, passage.side)?;
        let piece = if passage.side == Direction::Up { 0 } else { self.piece_count(section) - 1 };
        (passage.track.0 < self.line.section(section).tracks).then_some(Place::OpenLine {
            section,
            track: passage.track,
            piece,
        })
    }

    pub fn has_passage(&self, passage: Passage) -> bool {
        self.open_line_at(passage).is_some() && self.station_tracks(passage.station).any(|t| t == passage.station_track)
    }

    /// The place after `place`, over points that lie straight but for the `diverging` passages.
    pub fn next(&self, place: Place, heading: Direction, diverging: &[Passage]) -> Option<Place> {
        let over = |normal: Passage, leads_from_here: &dyn Fn(&Passage) -> bool| {
            let mut here = diverging.iter().filter(|p| (p.station, p.side) == (normal.station, normal.side));
            Place::Points(here.find(|p| leads_from_here(p)).copied().unwrap_or(normal))
        };
        match place {
            Place::Points(passage) if passage.side == heading => self.open_line_at(passage),
            Place::Points(passage) => Some(passage.platform()),
            Place::Platform { station, track: station_track } => {
                let tracks = self.line.section(self.line.section_beside(station, heading)?).tracks;
                let track = station_track.lane().min(Track(tracks - 1));
                Some(over(Passage { station, side: heading, station_track, track }, &|p| {
                    p.station_track == station_track
                }))
            }
            Place::OpenLine { section, track, piece } => {
                let further = match heading {
                    Direction::Up => Some(piece + 1).filter(|&next| next < self.piece_count(section)),
                    Direction::Down => piece.checked_sub(1),
                };
                Some(match further {
                    Some(piece) => Place::OpenLine { section, track, piece },
                    None => {
                        let station = section.stretch().end(heading);
                        over(Passage::straight(station, heading.opposite(), track), &|p| p.track == track)
                    }
                })
            }
        }
    }
}
