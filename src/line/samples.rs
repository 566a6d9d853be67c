//! Small lines for the tests of every module.

use super::{BlockSystem, Km, Line, Opening, Section, Speed, Station, StationId, Stretch, Words};

pub const A: StationId = StationId(0);
pub const B: StationId = StationId(1);
pub const C: StationId = StationId(2);
pub const D: StationId = StationId(3);
pub const AB: Stretch = Stretch { low: A, high: B };
pub const AC: Stretch = Stretch { low: A, high: C };
pub const BC: Stretch = Stretch { low: B, high: C };

/// Stations A, B, C and so on at the given kilometres.
pub fn line_at(block: BlockSystem, ctc: bool, kms: &[f64]) -> Line {
    let station = |(letter, &km): (char, &f64)| Station {
        code: letter.to_string(),
        name: letter.to_string(),
        km: Km(km),
        control: None,
        rc: false,
        opening: Opening::Permanent,
        closed: false,
    };
    let section = Section { block, ctc, speed: Speed(160), tracks: *block.track_counts().start(), points: Vec::new() };
    Line {
        name: "Test".into(),
        description: Words::default(),
        stations: ('A'..).zip(kms).map(station).collect(),
        sections: vec![section; kms.len() - 1],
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
