//! Standard equipment: where a line's station limits, joints and signals go.

use super::layout::StationLimits;
use super::{
    Direction, Line, Metres, Place, Section, SectionId, Signal, SignalKind, Speed, StationId, StationTrack, Track,
};

const PLATFORM: f64 = 750.0;
const STATION_POINTS: f64 = 125.0;
/// The most of a section that one station's tracks, and its points, may take.
const PLATFORM_SHARE: f64 = 0.35;
const POINTS_SHARE: f64 = 0.08;
const SIGNAL_SPACING: f64 = 2000.0;
/// On less open line than this, the exit signal is also the next station's advance signal.
const ROOM_FOR_ADVANCE: f64 = 2400.0;
const PROTECTION_DISTANCE: f64 = 50.0;
/// RCF 4.3.1.1.
const PREADVANCE_ABOVE: Speed = Speed(160);

pub(super) struct Equipment {
    pub limits: Vec<StationLimits>,
    pub joints: Vec<Vec<Metres>>,
    pub signals: Vec<Signal>,
}

/// A joint on the open line, and what stands at it for each direction.
struct Joint {
    at: f64,
    signals: [Option<SignalKind>; 2],
}

pub(super) fn standard(line: &Line) -> Equipment {
    let limits: Vec<_> = line.whole().stations().map(|id| station_limits(line, id)).collect();
    let mut signals: Vec<_> = line.whole().stations().flat_map(|id| exit_signals(line, id)).collect();
    let mut all_joints = Vec::new();
    for id in line.whole().sections() {
        let (low, high) = (limits[id.index()].points[1], limits[id.index() + 1].points[0]);
        let joints = section_joints(line.section(id), low.0, high.0);
        signals.extend(section_signals(line.section(id), id, &joints));
        all_joints.push(joints.iter().map(|joint| Metres(joint.at)).collect());
    }
    Equipment { limits, joints: all_joints, signals }
}

pub(super) fn track_number(line: &Line, station: StationId, track: StationTrack) -> u8 {
    match track {
        StationTrack::Main(track) => track.0 + 1,
        // The loop lies on the odd side.
        StationTrack::Loop => (line.main_tracks(station) + 1) | 1,
    }
}

fn station_limits(line: &Line, id: StationId) -> StationLimits {
    let centre = Metres::from(line.station(id).km).0;
    let room = |side| {
        line.section_beside(id, side).map_or(f64::INFINITY, |section| {
            (Metres::from(line.station(section.stretch().end(side)).km).0 - centre).abs()
        })
    };
    let (below, above) = (room(Direction::Down), room(Direction::Up));
    // What a short section denies the tracks on one side, they take on the other.
    let reach =
        |here: f64, there: f64| (PLATFORM - (there * PLATFORM_SHARE).min(PLATFORM / 2.0)).min(here * PLATFORM_SHARE);
    let (low, high) = (centre - reach(below, above), centre + reach(above, below));
    let points = |room: f64| STATION_POINTS.min(room * POINTS_SHARE);
    StationLimits {
        platform: [Metres(low), Metres(high)],
        points: [Metres(low - points(below)), Metres(high + points(above))],
    }
}

/// Odd numbers go with rising kilometres.
fn parity(heading: Direction) -> u8 {
    match heading {
        Direction::Up => 1,
        Direction::Down => 2,
    }
}

fn exit_signals(line: &Line, station: StationId) -> Vec<Signal> {
    let tracks = (0..line.main_tracks(station)).map(|i| StationTrack::Main(Track(i))).chain([StationTrack::Loop]);
    let headings = Direction::BOTH.into_iter().filter(|&side| line.section_beside(station, side).is_some());
    headings
        .flat_map(|heading| tracks.clone().map(move |track| (heading, track)))
        .map(|(heading, track)| Signal {
            name: format!("S{}/{}", parity(heading), track_number(line, station, track)),
            kind: SignalKind::Exit,
            place: Place::Platform { station, track },
            heading,
            station,
        })
        .collect()
}

fn section_joints(section: &Section, low: f64, high: f64) -> Vec<Joint> {
    let length = high - low;
    let count = if length < ROOM_FOR_ADVANCE { 1 } else { ((length / SIGNAL_SPACING).round() as usize).max(2) };
    let kind = |from_end: usize| match from_end {
        0 => Some(SignalKind::Entry),
        _ if from_end == count => None,
        1 => Some(SignalKind::Advance),
        _ if section.block.has_signal_cantons() => Some(SignalKind::Intermediate),
        2 if section.speed > PREADVANCE_ABOVE => Some(SignalKind::Preadvance),
        _ => None,
    };
    let mut joints: Vec<_> = (0..=count)
        .map(|i| Joint { at: low + length * i as f64 / count as f64, signals: [kind(count - i), kind(i)] })
        .collect();
    for (from, to) in protected_zones(section, low, high) {
        // No other signal may stand between the points and their protection.
        for joint in joints.iter_mut().filter(|joint| (from..=to).contains(&joint.at)) {
            joint.at = from - 0.5;
        }
        joints.push(Joint { at: from, signals: [Some(SignalKind::Protection), None] });
        joints.push(Joint { at: to, signals: [None, Some(SignalKind::Protection)] });
    }
    joints.sort_by(|a, b| a.at.total_cmp(&b.at));
    joints
}

/// The ground that each pair of protection signals encloses; points close together share a pair.
fn protected_zones(section: &Section, low: f64, high: f64) -> Vec<(f64, f64)> {
    let mut zones: Vec<(f64, f64)> = Vec::new();
    for &km in &section.points {
        let at = Metres::from(km).0.clamp(low + 2.0, high - 2.0);
        let (from, to) = ((at - PROTECTION_DISTANCE).max(low + 1.0), (at + PROTECTION_DISTANCE).min(high - 1.0));
        match zones.last_mut() {
            Some(last) if from <= last.1 + 1.0 => last.1 = to,
            _ => zones.push((from, to)),
        }
    }
    zones
}

fn section_signals(section: &Section, id: SectionId, joints: &[Joint]) -> Vec<Signal> {
    let mut signals = Vec::new();
    for (track, heading) in section.each_track().flat_map(|track| Direction::BOTH.map(|heading| (track, heading))) {
        for (index, joint) in joints.iter().enumerate() {
            let kind = match (joint.signals[heading as usize], section.is_contravia(track, heading)) {
                (Some(kind), false) | (Some(kind @ SignalKind::Protection), true) => kind,
                (Some(SignalKind::Entry), true) => SignalKind::Retroceso,
                _ => continue,
            };
            let piece = (index - usize::from(heading == Direction::Up)) as u16;
            signals.push(Signal {
                name: open_line_name(section, kind, track, heading, joint.at),
                kind,
                place: Place::OpenLine { section: id, track, piece },
                heading,
                station: id.stretch().end(heading),
            });
        }
    }
    signals
}

fn open_line_name(section: &Section, kind: SignalKind, track: Track, heading: Direction, at: f64) -> String {
    let usual = section.usual_track(heading);
    // The usual track's signals are E1 and E2; the other tracks' follow, keeping the parity.
    let rank = if track == usual { 0 } else { track.0 + u8::from(track < usual) };
    let number = parity(heading) + 2 * rank;
    let hectometre = ((at.abs() / 100.0) as u32 & !1) + u32::from(heading == Direction::Up);
    let suffix = ["", "b", "c", "d"][usize::from(rank)];
    match kind {
        SignalKind::Entry => format!("E{number}"),
        SignalKind::Advance => format!("E'{number}"),
        SignalKind::Retroceso => format!("R{}", parity(heading)),
        SignalKind::Protection => format!("P{hectometre}{suffix}"),
        SignalKind::Intermediate | SignalKind::Preadvance | SignalKind::Exit => format!("{hectometre}{suffix}"),
    }
}
