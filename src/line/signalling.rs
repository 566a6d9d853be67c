//! Signals as the author places them, and the standard ones that stand where nothing is said.

use super::{
    BlockSystem, Direction, Family, Km, Line, Metres, Section, SectionId, Speed, StationId, StationTrack, Track,
};
use std::borrow::Cow;

const SIGNAL_SPACING: f64 = 2000.0;
/// On less open line than this, the exit signal is also the next station's advance signal.
const ROOM_FOR_ADVANCE: Metres = Metres(2400.0);
pub const PROTECTION_DISTANCE: f64 = 50.0;
/// RCF 4.3.1.1.
const PREADVANCE_ABOVE: Speed = Speed(160);
/// Between two signals that face the same way on one track.
pub const LEAST_SPACING: Metres = Metres(10.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SignalKind {
    Exit,
    Intermediate,
    Preadvance,
    Advance,
    Entry,
    Retroceso,
    Protection,
    /// BCA's pantalla: it shows nothing, and only marks where the cab may end a train's authority.
    Marker,
}

impl SignalKind {
    /// Those that stand between two stations' entry signals.
    pub const OF_OPEN_LINE: [Self; 5] =
        [Self::Intermediate, Self::Advance, Self::Preadvance, Self::Protection, Self::Marker];

    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Whether it stands before a station's points, and so opens only over a route.
    pub fn guards_route(self) -> bool {
        matches!(self, Self::Exit | Self::Entry | Self::Retroceso)
    }
}

/// A place where a train meets a station's points, running in that direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gate {
    Exit(StationTrack, Direction),
    Entrance(Track, Direction),
}

impl Gate {
    pub fn heading(self) -> Direction {
        let (Self::Exit(_, heading) | Self::Entrance(_, heading)) = self;
        heading
    }

    /// The end of the station at which it is.
    pub fn side(self) -> Direction {
        match self {
            Self::Exit(_, heading) => heading,
            Self::Entrance(_, heading) => heading.opposite(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct StationSignal {
    pub gate: Gate,
    /// `None` leaves the gate with no signal.
    pub kind: Option<SignalKind>,
    /// `None` is the standard name.
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OpenSignal {
    pub kind: SignalKind,
    pub track: Track,
    pub heading: Direction,
    pub km: Km,
    /// `None` is the standard name, which follows the km.
    pub name: Option<String>,
}

impl OpenSignal {
    /// The order in which a section keeps its signals.
    pub fn order(a: &Self, b: &Self) -> std::cmp::Ordering {
        (a.track, a.heading).cmp(&(b.track, b.heading)).then(a.km.0.total_cmp(&b.km.0)).then(a.kind.cmp(&b.kind))
    }
}

/// Where a signal is written in the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    Gate(StationId, Gate),
    /// An index into [`Line::open_signals`].
    Open(SectionId, usize),
}

impl Line {
    pub fn gates(&self, station: StationId) -> Vec<Gate> {
        let mut gates = Vec::new();
        for side in Direction::BOTH {
            let Some(section) = self.beside(station, side) else { continue };
            gates.extend(
                self.station_tracks(station)
                    .filter(|&track| self.station(station).is_joined(track, side))
                    .filter(|&track| self.serves(station, track, side))
                    .map(|track| Gate::Exit(track, side)),
            );
            gates.extend(section.each_track().map(|track| Gate::Entrance(track, side.opposite())));
        }
        gates
    }

    pub fn standard_kind_at(&self, station: StationId, gate: Gate) -> SignalKind {
        let contravia =
            |track| self.beside(station, gate.side()).is_some_and(|s| s.is_contravia(track, gate.heading()));
        match gate {
            Gate::Exit(..) => SignalKind::Exit,
            Gate::Entrance(track, _) if contravia(track) => SignalKind::Retroceso,
            Gate::Entrance(..) => SignalKind::Entry,
        }
    }

    pub fn signal_at(&self, station: StationId, gate: Gate) -> StationSignal {
        let authored = self.station(station).signals.iter().find(|signal| signal.gate == gate).cloned();
        let is_unused = matches!(gate, Gate::Exit(track, heading) if !self.serves(station, track, heading));
        authored.filter(|_| !is_unused).unwrap_or_else(|| StationSignal {
            gate,
            kind: (!is_unused).then(|| self.standard_kind_at(station, gate)),
            name: None,
        })
    }

    pub fn has_signal_at(&self, site: Site) -> bool {
        !matches!(site, Site::Gate(station, gate) if self.signal_at(station, gate).kind.is_none())
    }

    /// The signals of the station, and then those of the section beyond it.
    pub fn signal_sites(&self, station: StationId) -> Vec<Site> {
        let open = |section| (0..self.open_signals(section).len()).map(move |index| Site::Open(section, index));
        let gates = self
            .gates(station)
            .into_iter()
            .map(|gate| Site::Gate(station, gate))
            .filter(|&site| self.has_signal_at(site));
        gates.chain(self.section_beside(station, Direction::Up).into_iter().flat_map(open)).collect()
    }

    pub fn open_signals(&self, id: SectionId) -> Cow<'_, [OpenSignal]> {
        self.section(id).signals.as_deref().map_or_else(|| self.standard_signals(id).into(), Cow::Borrowed)
    }

    /// The open signals that a train meets on one track, in its order, each with its index.
    pub fn signals_met(signals: &[OpenSignal], track: Track, heading: Direction) -> Vec<(usize, &OpenSignal)> {
        let is_alike = |(_, signal): &(usize, &OpenSignal)| (signal.track, signal.heading) == (track, heading);
        let mut met: Vec<_> = signals.iter().enumerate().filter(is_alike).collect();
        met.sort_by(|(_, a), (_, b)| (a.km.0 * heading.sign()).total_cmp(&(b.km.0 * heading.sign())));
        met
    }

    pub fn standard_signals(&self, id: SectionId) -> Vec<OpenSignal> {
        let section = self.section(id);
        let mut signals = Vec::new();
        for (track, heading) in section.each_way() {
            let mut row =
                if section.is_contravia(track, heading) { Vec::new() } else { self.block_signals(id, heading) };
            for (from, to) in self.protected_zones(id) {
                // No other signal may stand between the points and their protection.
                let before = if heading == Direction::Up { from } else { to };
                for (at, _) in row.iter_mut().filter(|(at, _)| (from..=to).contains(at)) {
                    *at = before - 2.0 * LEAST_SPACING.0 * heading.sign();
                }
                row.push((before, SignalKind::Protection));
            }
            let crowds = |at: f64, kind| {
                let protection = row.iter().filter(|(_, other)| *other == SignalKind::Protection && *other != kind);
                protection.into_iter().any(|(other, _)| (other - at).abs() <= LEAST_SPACING.0)
            };
            let kept = row.iter().filter(|&&(at, kind)| self.is_on_open_line(id, Metres(at).km()) && !crowds(at, kind));
            signals.extend(kept.map(|&(at, kind)| OpenSignal {
                kind,
                track,
                heading,
                km: Metres(at).km(),
                name: None,
            }));
        }
        signals.sort_by(OpenSignal::order);
        signals.dedup_by(|a, b| (a.track, a.heading, a.km) == (b.track, b.heading, b.km));
        signals
    }

    pub fn has_room_for_advance(&self, id: SectionId) -> bool {
        let [low, high] = self.open_line(id);
        high - low >= ROOM_FOR_ADVANCE
    }

    fn block_signals(&self, id: SectionId, heading: Direction) -> Vec<(f64, SignalKind)> {
        let (section, [low, high]) = (self.section(id), self.open_line(id));
        let length = (high - low).0;
        let most = Self::MOST_OF_A_KIND / (4 * Track::NAMES.len());
        let count =
            if self.has_room_for_advance(id) { ((length / SIGNAL_SPACING).round() as usize).clamp(2, most) } else { 1 };
        let at = |from_end| {
            let index = if heading == Direction::Up { count - from_end } else { from_end };
            (low.0 + length * index as f64 / count as f64).round()
        };
        (1..count).filter_map(|from_end| Some((at(from_end), section.standard_kind(from_end)?))).collect()
    }

    /// The ground that each pair of protection signals encloses; points close together share a pair.
    fn protected_zones(&self, id: SectionId) -> Vec<(f64, f64)> {
        let mut zones: Vec<(f64, f64)> = Vec::new();
        for &km in &self.section(id).points {
            let at = self.onto_open_line(id, km.into()).0;
            let [from, to] = [-1.0, 1.0].map(|side| self.onto_open_line(id, Metres(at + side * PROTECTION_DISTANCE)).0);
            match zones.last_mut() {
                Some(last) if from <= last.1 + 3.0 * LEAST_SPACING.0 => last.1 = to,
                _ => zones.push((from, to)),
            }
        }
        zones
    }
}

impl Section {
    /// The standard signal that stands so many cantons before the entry signal.
    fn standard_kind(&self, from_end: usize) -> Option<SignalKind> {
        match from_end {
            _ if self.block.family() == Family::Continuous => None,
            1 => Some(SignalKind::Advance),
            _ if self.block.has_signal_cantons() => Some(SignalKind::Intermediate),
            _ if self.block == BlockSystem::Bca => Some(SignalKind::Marker),
            2 if self.block.family() == Family::Bla && self.speed > PREADVANCE_ABOVE => Some(SignalKind::Preadvance),
            _ => None,
        }
    }

    /// Whether the block has a use for that kind of open-line signal there (RCF 1.5.1.1.3, 4.3.1.1).
    pub fn admits(&self, kind: SignalKind, track: Track, heading: Direction) -> bool {
        let signalled = !self.is_contravia(track, heading);
        match kind {
            SignalKind::Intermediate => signalled && self.block.has_signal_cantons(),
            SignalKind::Preadvance => signalled && self.block.family() == Family::Bla,
            SignalKind::Marker => self.block == BlockSystem::Bca,
            SignalKind::Advance | SignalKind::Protection => true,
            SignalKind::Exit | SignalKind::Entry | SignalKind::Retroceso => false,
        }
    }
}
