//! Small lines for the tests of every module.

use super::{
    BlockSystem, Direction, Gate, Km, Line, Metres, Opening, Section, Speed, Station, StationId, StationSignal,
    StationTrack, Stretch, TrackDetails,
};
use strum::IntoEnumIterator;

pub const A: StationId = StationId(0);
pub const B: StationId = StationId(1);
pub const C: StationId = StationId(2);
pub const D: StationId = StationId(3);
pub const AB: Stretch = Stretch { low: A, high: B };
pub const AC: Stretch = Stretch { low: A, high: C };
pub const BC: Stretch = Stretch { low: B, high: C };

/// Stations A, B, C and so on at the given kilometres.
pub fn line_at(block: BlockSystem, ctc: bool, kms: &[f64]) -> Line {
    let station = |(letter, &km): (char, &f64)| Station::standard(letter.to_string(), letter.to_string(), Km(km));
    Line {
        stations: ('A'..).zip(kms).map(station).collect(),
        sections: vec![Section { speed: Speed(160), ..Section::standard(block, ctc) }; kms.len() - 1],
        ..Line::empty("Test".into())
    }
}

pub fn line(block: BlockSystem, ctc: bool) -> Line {
    line_at(block, ctc, &[0.0, 10.0, 21.0, 33.0])
}

pub fn with_closed(mut line: Line, station: StationId, opening: Opening) -> Line {
    line.stations[station.index()].opening = opening;
    line.stations[station.index()].closed = true;
    line
}

pub fn with_points(mut line: Line, km: f64) -> Line {
    line.sections[0].points.push(Km(km));
    line
}

pub fn without(mut line: Line, station: StationId, gate: Gate) -> Line {
    line.stations[station.index()].signals.push(StationSignal { gate, kind: None, name: None });
    line
}

pub fn without_exit(line: Line, station: StationId, track: StationTrack, heading: Direction) -> Line {
    without(line, station, Gate::Exit(track, heading))
}

pub fn with_track(mut line: Line, station: StationId, details: TrackDetails) -> Line {
    line.stations[station.index()].describe(details);
    line.tidy_tracks(station);
    line
}

pub fn with_length(line: Line, station: StationId, track: StationTrack, metres: f64) -> Line {
    let details = TrackDetails { length: Some(Metres(metres)), ..line.station(station).details(track) };
    with_track(line, station, details)
}

/// The station's one loop has a buffer stop at that end.
pub fn with_dead_end(line: Line, station: StationId, end: Direction) -> Line {
    with_track(line, station, TrackDetails { buffer_stop: Some(end), ..TrackDetails::standard(StationTrack::LOOP) })
}

/// Under the time interval, trains may meet although nobody errs.
pub fn safe_blocks() -> Vec<BlockSystem> {
    BlockSystem::iter().filter(|&block| block != BlockSystem::TimeInterval).collect()
}
