//! Puts a line's signals on its track: the joints that they need, and their names.

use super::layout::Joint;
use super::signalling::PROTECTION_DISTANCE;
use super::{
    BlockSystem, Direction, Gate, Line, Metres, OpenSignal, Place, SectionId, Signal, SignalKind, Site, StationId,
    Track,
};
use std::collections::BTreeSet;

/// In metres: what parts two signals that were written at one spot.
const NUDGE: f64 = 0.0001;

const MOST_DIVISIONS: f64 = 1000.0;

impl Line {
    /// 1 for the direction of odd trains, and 2 for the other.
    pub fn parity(&self, heading: Direction) -> u8 {
        if heading == self.odd { 1 } else { 2 }
    }

    /// The usual track's signals come first; the other tracks' follow.
    fn rank(&self, section: SectionId, track: Track, heading: Direction) -> u8 {
        let usual = self.section(section).usual_track(heading);
        if track == usual { 0 } else { track.0 + u8::from(track < usual) }
    }

    fn standard_gate_name(&self, station: StationId, gate: Gate, kind: SignalKind) -> String {
        let parity = self.parity(gate.heading());
        match (gate, self.section_beside(station, gate.side())) {
            (Gate::Exit(track, _), _) => format!("S{parity}/{}", self.track_number(station, track)),
            (Gate::Entrance(track, heading), Some(section)) if kind == SignalKind::Entry => {
                format!("E{}", parity + 2 * self.rank(section, track, heading))
            }
            (Gate::Entrance(..), _) => format!("R{parity}"),
        }
    }

    pub fn gate_name(&self, station: StationId, gate: Gate) -> Option<String> {
        let signal = self.signal_at(station, gate);
        signal.kind.map(|kind| signal.name.unwrap_or_else(|| self.standard_gate_name(station, gate, kind)))
    }

    /// The names of a section's open signals. Standard ones that would repeat get a further letter.
    pub fn open_signal_names(&self, section: SectionId, signals: &[OpenSignal]) -> Vec<String> {
        let mut taken = BTreeSet::new();
        let standard = |&OpenSignal { kind, track, heading, km, .. }: &OpenSignal| {
            let (rank, parity) = (self.rank(section, track, heading), self.parity(heading));
            let hectometre =
                (((Metres::from(km) + self.lead_at(km)).0.abs() / 100.0) as u32 & !1) + u32::from(parity == 1);
            let suffix = ["", "b", "c", "d"][usize::from(rank)];
            match kind {
                SignalKind::Advance => format!("E'{}", parity + 2 * rank),
                SignalKind::Protection => format!("P{hectometre}{suffix}"),
                SignalKind::Marker => format!("M{hectometre}{suffix}"),
                _ => format!("{hectometre}{suffix}"),
            }
        };
        let mut unrepeated = |name: String| {
            let mut variants = [name.clone()].into_iter().chain((2..).map(|count| format!("{name}.{count}")));
            variants.find(|variant| taken.insert(variant.clone())).unwrap_or(name.clone())
        };
        signals.iter().map(|signal| signal.name.clone().unwrap_or_else(|| unrepeated(standard(signal)))).collect()
    }

    /// Whether the last signal that a train meets before the points is a protection signal.
    pub fn is_protected(&self, section: SectionId, points: Metres, met: &[(usize, &OpenSignal)]) -> bool {
        let points = self.onto_open_line(section, points);
        let before = |signal: &OpenSignal| (points - signal.km.into()).0 * signal.heading.sign() > -0.5;
        met.iter().rfind(|(_, signal)| before(signal)).is_some_and(|(_, signal)| signal.kind == SignalKind::Protection)
    }
}

/// The signals at a station's gates. `last_piece` gives the open line's last piece in a section.
pub(super) fn of_station(line: &Line, station: StationId, last_piece: impl Fn(SectionId) -> u16) -> Vec<Signal> {
    let signal = |gate: Gate| {
        let (signal, section) = (line.signal_at(station, gate), line.section_beside(station, gate.side())?);
        let place = match gate {
            Gate::Exit(track, _) => Place::Platform { station, track },
            Gate::Entrance(track, Direction::Up) => Place::OpenLine { section, track, piece: last_piece(section) },
            Gate::Entrance(track, Direction::Down) => Place::OpenLine { section, track, piece: 0 },
        };
        Some(Signal {
            name: line.gate_name(station, gate).unwrap_or_default(),
            kind: signal.kind.unwrap_or(line.standard_kind_at(station, gate)),
            absent: signal.kind.is_none(),
            site: Some(Site::Gate(station, gate)),
            place,
            heading: gate.heading(),
            station,
        })
    };
    line.gates(station).into_iter().filter_map(signal).collect()
}

/// A section's joints from low to high, and its open signals.
pub(super) fn of_section(line: &Line, section: SectionId) -> (Vec<Joint>, Vec<Signal>) {
    let authored = line.open_signals(section);
    let names = line.open_signal_names(section, &authored);
    let mut placed: Vec<(Metres, Signal)> = Vec::new();
    for (track, heading) in line.section(section).each_way() {
        let met = Line::signals_met(&authored, track, heading);
        let signal = |kind, index: Option<usize>| Signal {
            name: index.map(|index| names[index].clone()).unwrap_or_default(),
            kind,
            absent: index.is_none(),
            site: index.map(|index| Site::Open(section, index)),
            place: Place::OpenLine { section, track, piece: 0 },
            heading,
            station: section.stretch().end(heading),
        };
        let unprotected =
            line.section(section).points.iter().filter(|&&km| !line.is_protected(section, km.into(), &met));
        let mut row: Vec<_> = (met.iter().map(|&(index, other)| (other.km, signal(other.kind, Some(index)))))
            .chain(unprotected.map(|&km| (km, signal(SignalKind::Protection, None))))
            .map(|(km, signal)| (line.onto_open_line(section, km.into()), signal))
            .collect();
        row.sort_by(|(a, _), (b, _)| (a.0 * heading.sign()).total_cmp(&(b.0 * heading.sign())));
        for index in 1..row.len() {
            if (row[index].0 - row[index - 1].0).0 * heading.sign() <= 0.0 {
                row[index].0 = row[index - 1].0 + Metres(NUDGE * heading.sign());
            }
        }
        placed.extend(row);
    }
    // Past points with no signal, a joint ends the crawl over them.
    let unsignalled = placed.iter().filter(|(_, signal)| signal.absent);
    let beyond = unsignalled
        .map(|(at, signal)| line.onto_open_line(section, *at + Metres(PROTECTION_DISTANCE * signal.heading.sign())));
    let joints = joints(line, section, placed.iter().map(|&(at, _)| at).chain(beyond));
    let on_its_piece = |(at, mut signal): (Metres, Signal)| {
        if let Place::OpenLine { piece, .. } = &mut signal.place {
            *piece =
                (joints.partition_point(|joint| joint.at < at) - usize::from(signal.heading == Direction::Up)) as u16;
        }
        signal
    };
    let signals = placed.into_iter().map(on_its_piece).collect();
    (joints, signals)
}

/// The joints that a block needs besides its signals'. The simplified one has its passing detector halfway.
fn divisions(line: &Line, section: SectionId) -> impl Iterator<Item = Metres> {
    let (block, [low, high]) = (line.section(section).block, line.open_line(section));
    let usual = if block == BlockSystem::SimplifiedElectric { 2.0 } else { 1.0 };
    let count = block.grain().map_or(usual, |grain| ((high - low).0 / grain.0).floor().clamp(1.0, MOST_DIVISIONS));
    (1..count as u16).map(move |index| Metres((low.0 + (high - low).0 * f64::from(index) / count).round()))
}

fn joints(line: &Line, section: SectionId, signals: impl Iterator<Item = Metres>) -> Vec<Joint> {
    let on_open_line = |km| line.is_on_open_line(section, km).then(|| line.onto_open_line(section, km.into()));
    let plain = |at| Joint { at, halt: None, unprotected_crossing: false };
    let limits = line.limits.iter().flat_map(|limit| [limit.from, limit.to]).filter_map(on_open_line);
    let halts =
        line.halt_ids().filter_map(|id| Some(Joint { halt: Some(id), ..plain(on_open_line(line.halt(id).km)?) }));
    let crossings = line.crossings.iter().filter(|crossing| !crossing.protected).filter_map(|c| on_open_line(c.km));
    let mut joints: Vec<_> =
        (line.open_line(section).into_iter().chain(signals).chain(limits).chain(divisions(line, section)).map(plain))
            .chain(halts)
            .chain(crossings.map(|at| Joint { unprotected_crossing: true, ..plain(at) }))
            .collect();
    joints.sort_by(|a, b| a.at.0.total_cmp(&b.at.0));
    joints.dedup_by(|later, kept| {
        let same = later.at == kept.at;
        if same {
            kept.halt = kept.halt.or(later.halt);
            kept.unprotected_crossing |= later.unprotected_crossing;
        }
        same
    });
    joints
}
