//! The track pieces and signals of a line, and how to get from one to the next.

use std::ops::Range;
use std::sync::OnceLock;

use super::connections::Connections;
use super::equipment;
use super::{
    Direction, HaltId, Km, LEAST_SECTION, Line, Metres, Passage, Place, SectionId, SignalKind, Site, Speed, StationId,
    StationTrack, Track,
};

/// Each end of a station has a track circuit for every running track that there can be.
const LANES: usize = Track::NAMES.len();

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SignalId(u32);

impl SignalId {
    /// Any line has one.
    pub const FIRST: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub kind: SignalKind,
    /// There is no signal, only points before which a driver has to stop until he may go on.
    pub absent: bool,
    pub site: Option<Site>,
    /// It stands at the end of this place, for trains running in `heading`.
    pub place: Place,
    pub heading: Direction,
    /// The station that it belongs to or, on the open line, leads toward.
    pub station: StationId,
}

impl Signal {
    /// The end of its station at which it stands, or toward which it leads.
    pub fn side(&self) -> Direction {
        if self.kind == SignalKind::Exit { self.heading } else { self.heading.opposite() }
    }
}

/// Where one piece of open line ends and the next begins.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub at: Metres,
    pub halt: Option<HaltId>,
    pub unprotected_crossing: bool,
}

/// The first circuit of each kind that a station has.
#[derive(Clone, Copy, Debug)]
struct StationCircuits {
    /// The lanes at one end, and then those at the other.
    points: u32,
    mains: u32,
    /// By flank.
    loops: [u32; 2],
    branch: u32,
}

#[derive(Debug)]
pub struct Layout {
    pub line: Line,
    /// For each station and side, where its exit signals and its entry signals stand.
    ends: Vec<[[Metres; 2]; 2]>,
    /// For each section, the ends of its pieces from low to high.
    joints: Vec<Vec<Joint>>,
    station_circuits: Vec<StationCircuits>,
    /// For each section, its first circuit and how many pieces each of its tracks has.
    section_circuits: Vec<(u32, u16)>,
    signals: Vec<Signal>,
    /// For each circuit, the signal at its end in each direction.
    signals_by_circuit: Vec<[Option<SignalId>; 2]>,
    speeds_by_circuit: Vec<Speed>,
    /// For a station track's circuit, by how much the track is shorter than its station.
    shortfalls_by_circuit: Vec<Metres>,
    /// By station, the useful length of its shortest track.
    shortest_tracks: Vec<Metres>,
    /// By station and direction. A line that is only drawn has no need of them.
    connections: OnceLock<Vec<[Connections; 2]>>,
}

impl Layout {
    /// Lays the line out, or returns the first error that prevents simulating it.
    #[cfg(test)]
    pub fn new(line: Line) -> Result<Self, super::Problem> {
        match line.problems().into_iter().find(|problem| problem.level() == super::Level::Error) {
            Some(error) => Err(error),
            None => Ok(Self::draft(line)),
        }
    }

    /// Lays the line out whatever its errors, so that it can be drawn. Stations that overlap are parted.
    pub fn draft(mut line: Line) -> Self {
        for index in 1..line.stations.len() {
            let least = line.stations[index - 1].km.0 + LEAST_SECTION.0;
            if line.stations[index].km.0 < least - 1e-9 {
                line.stations[index].km = Km(least);
            }
        }
        let (joints, open): (Vec<_>, Vec<_>) =
            line.whole().sections().map(|id| equipment::of_section(&line, id)).unzip();
        let last_piece = |section: SectionId| joints[section.index()].len() as u16 - 2;
        let at_stations = line.station_ids().flat_map(|id| equipment::of_station(&line, id, last_piece));
        let signals = at_stations.chain(open.into_iter().flatten()).collect();
        let mut circuits = 0;
        let mut allot = |count: usize| {
            circuits += count;
            (circuits - count) as u32
        };
        let of_station = |id| StationCircuits {
            points: allot(2 * LANES),
            mains: allot(line.main_tracks(id).into()),
            loops: line.station(id).loops.map(|count| allot(count.into())),
            branch: allot(line.station(id).branch.is_some().into()),
        };
        let station_circuits = line.station_ids().map(of_station).collect();
        let section_circuits = std::iter::zip(&line.sections, &joints)
            .map(|(section, joints)| (allot(usize::from(section.tracks) * (joints.len() - 1)), joints.len() as u16 - 1))
            .collect();
        let mut layout = Self {
            ends: line.station_ids().map(|id| Direction::BOTH.map(|side| line.signal_positions(id, side))).collect(),
            shortest_tracks: line.station_ids().map(|id| line.platform_length(id)).collect(),
            shortfalls_by_circuit: vec![Metres(0.0); circuits],
            line,
            joints,
            station_circuits,
            section_circuits,
            signals,
            signals_by_circuit: vec![[None; 2]; circuits],
            speeds_by_circuit: vec![Speed(u16::MAX); circuits],
            connections: OnceLock::new(),
        };
        for (index, signal) in layout.signals.iter().enumerate() {
            let circuit = layout.circuits(signal.place).start;
            layout.signals_by_circuit[circuit][signal.heading as usize] = Some(SignalId(index as u32));
        }
        layout.measure_tracks();
        for (place, track, speed) in layout.plain_places() {
            let [high, low] = Direction::BOTH.map(|heading| layout.end_of(place, heading).km());
            let limits = layout.line.limits.iter().filter(|limit| limit.overlaps(low, high) && limit.applies_to(track));
            let (circuit, speed) = (layout.circuits(place).start, limits.map(|l| l.speed).fold(speed, Speed::min));
            layout.speeds_by_circuit[circuit] = speed;
        }
        layout
    }

    fn measure_tracks(&mut self) {
        for station in self.line.station_ids() {
            let whole = self.line.platform_length(station);
            for track in self.line.station_tracks(station) {
                let (circuit, length) =
                    (self.circuits(Place::Platform { station, track }).start, self.line.useful_length(station, track));
                self.shortfalls_by_circuit[circuit] = whole - length;
                self.shortest_tracks[station.index()].0 = self.shortest_tracks[station.index()].0.min(length.0);
            }
        }
    }

    /// Whether a train of that length stands clear on any of the station's tracks, whichever it takes.
    #[inline]
    pub fn fits_every_track(&self, station: StationId, length: Metres) -> bool {
        self.shortest_tracks[station.index()].holds(length)
    }

    #[inline]
    pub fn fits(&self, station: StationId, track: StationTrack, length: Metres) -> bool {
        self.fits_every_track(station, length) || {
            let [[high, _], [low, _]] = self.ends[station.index()];
            (high - low - self.shortfall(Place::Platform { station, track })).holds(length)
        }
    }

    fn shortfall(&self, track: Place) -> Metres {
        self.shortfalls_by_circuit.get(self.circuits(track).start).copied().unwrap_or(Metres(0.0))
    }

    /// Each place that is one circuit, with its running track and its speed where no limit is lower.
    fn plain_places(&self) -> Vec<(Place, Track, Speed)> {
        let (line, mut places) = (&self.line, Vec::new());
        for station in line.station_ids() {
            // A station takes the lower speed of the sections beside it.
            let speed = line.sections_beside(station).map(|section| section.top_speed()).min().unwrap_or(Speed(0));
            let top = Track(line.main_tracks(station) - 1);
            let platforms =
                line.station_tracks(station).map(|track| (Place::Platform { station, track }, track.lane().min(top)));
            let lane =
                |side| (0..=top.0).map(Track).map(move |t| (Place::Points(Passage::straight(station, side, t)), t));
            places.extend(
                platforms.chain(Direction::BOTH.into_iter().flat_map(lane)).map(|(place, t)| (place, t, speed)),
            );
        }
        for (id, section) in line.whole().sections().zip(&line.sections) {
            places.extend(
                section.each_track().flat_map(|t| self.pieces(id, t).map(move |p| (p, t, section.top_speed()))),
            );
        }
        places
    }

    pub fn connections(&self, station: StationId, heading: Direction) -> &Connections {
        let of = |station| Direction::BOTH.map(|heading| Connections::of(&self.line, station, heading));
        &self.connections.get_or_init(|| self.line.station_ids().map(of).collect())[station.index()][heading as usize]
    }

    pub fn signal(&self, id: SignalId) -> &Signal {
        &self.signals[id.0 as usize]
    }

    pub fn signals(&self) -> impl Iterator<Item = (SignalId, &Signal)> {
        (0..).map(SignalId).zip(&self.signals)
    }

    pub fn signal_at(&self, site: Site) -> Option<SignalId> {
        self.signals().find(|(_, signal)| signal.site == Some(site)).map(|(id, _)| id)
    }

    #[inline(always)]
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
    #[inline(always)]
    pub fn circuits(&self, place: Place) -> Range<usize> {
        let one = |index: u32| index as usize..index as usize + 1;
        match place {
            Place::Platform { station, track } => {
                let first = &self.station_circuits[station.index()];
                one(match track {
                    StationTrack::Main(track) => first.mains + u32::from(track.0),
                    StationTrack::Loop(flank, rank) => first.loops[flank as usize] + u32::from(rank),
                    StationTrack::Branch => first.branch,
                })
            }
            Place::Points(passage) => {
                let first =
                    self.station_circuits[passage.station.index()].points as usize + LANES * passage.side as usize;
                first + usize::from(*passage.lanes().start())..first + usize::from(*passage.lanes().end()) + 1
            }
            Place::OpenLine { section, track, piece } => {
                let (first, pieces) = self.section_circuits[section.index()];
                one(first + u32::from(track.0) * u32::from(pieces) + u32::from(piece))
            }
        }
    }

    pub fn piece_count(&self, section: SectionId) -> u16 {
        self.section_circuits[section.index()].1
    }

    pub fn pieces(&self, section: SectionId, track: Track) -> impl DoubleEndedIterator<Item = Place> + use<> {
        (0..self.piece_count(section)).map(move |piece| Place::OpenLine { section, track, piece })
    }

    /// Where a train running in `heading` leaves the place.
    #[inline(always)]
    pub fn end_of(&self, place: Place, heading: Direction) -> Metres {
        let ends = |station: StationId, side: Direction| self.ends[station.index()][side as usize];
        match place {
            Place::Platform { station, .. } => ends(station, heading)[0],
            Place::Points(Passage { station, side, .. }) if heading == side => ends(station, side)[1],
            // The way into a short track is the longer, so a train that does not fit stays on the points.
            Place::Points(passage) => {
                ends(passage.station, passage.side)[0] + Metres(self.shortfall(passage.platform()).0 * heading.sign())
            }
            Place::OpenLine { section, piece, .. } => self.joint(section, piece, heading).at,
        }
    }

    /// The joint that a train running in `heading` comes to on that piece.
    pub fn joint(&self, section: SectionId, piece: u16, heading: Direction) -> Joint {
        self.joints[section.index()][usize::from(piece) + usize::from(heading == Direction::Up)]
    }

    /// The line's speed there, or the lowest of the limits on it.
    #[inline(always)]
    pub fn line_speed(&self, place: Place) -> Speed {
        match &self.speeds_by_circuit[self.circuits(place)] {
            &[speed] => speed,
            lanes => lanes.iter().copied().min().unwrap_or(Speed(0)),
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
