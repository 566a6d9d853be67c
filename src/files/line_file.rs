//! The line format: see `docs/formats.md`.

use super::source::Source;
use super::table::{Read, Table, Value, nearest};
use crate::line::{
    BlockSystem, Control, Km, Layout, Line, Opening, Section, Speed, Station, StationId, Stretch, Track,
};
use crate::text::phrase;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub const MOST_STATIONS: usize = 1000;
const MOST_POINTS: usize = 50;
const KILOMETRES: RangeInclusive<f64> = -10_000.0..=10_000.0;
const SPEEDS: RangeInclusive<u16> = 10..=400;
const STANDARD_SPEED: Speed = Speed(140);

pub struct LineFile {
    pub line: Line,
    /// Where each station is written, and each section that has a table of its own.
    stations: Vec<usize>,
    sections: Vec<Option<usize>>,
}

/// The line laid out, or its first error at the place where it is written.
pub fn layout(source: &Source) -> Read<Arc<Layout>> {
    let file = read(source)?;
    Layout::new(file.line.clone()).map(Arc::new).map_err(|problem| {
        let index = problem.station.index();
        let own_table = file.sections.get(index).copied().flatten().filter(|_| problem.is_about_section());
        source.error(Some(own_table.unwrap_or(file.stations[index])), problem.phrase(&file.line))
    })
}

pub fn read(source: &Source) -> Read<LineFile> {
    let root = source.root()?;
    root.check_format()?;
    if root.is_scenario() {
        return Err(source.error(None, phrase!("file-not-a-line")));
    }
    root.allow_only(&["format", "name", "description", "block", "ctc", "speed", "station", "section"])?;
    root.require("format")?;
    let name = root.require("name")?.text()?;
    let block = block(&root.require("block")?)?;
    let standard = Section { block, ctc: false, speed: STANDARD_SPEED, tracks: 0, points: Vec::new() };
    let standard = section(&root, &standard)?;

    let station_tables =
        root.tables("station", MOST_STATIONS, &["code", "name", "km", "control", "rc", "service", "closed"])?;
    let mut stations = Vec::new();
    for table in &station_tables {
        stations.push(station(table, &stations)?);
    }
    if stations.len() < 2 {
        return Err(source.error(None, phrase!("station-too-few")));
    }
    let mut file = LineFile {
        stations: station_tables.iter().map(|table| table.offset).collect(),
        sections: vec![None; stations.len() - 1],
        line: Line {
            name,
            description: root.optional("description", Value::words)?.unwrap_or_default(),
            sections: vec![standard.clone(); stations.len() - 1],
            stations,
        },
    };
    for table in root.tables("section", MOST_STATIONS, &["from", "to", "block", "ctc", "speed", "tracks", "points"])? {
        let (from, to) =
            (station_id(&file.line, &table.require("from")?)?, station_id(&file.line, &table.require("to")?)?);
        let Stretch { low, high } = Stretch::between(from, to);
        let fault =
            |key: &str| table.error(phrase!(key, from = file.line.station(from).name, to = file.line.station(to).name));
        if high.0 - low.0 != 1 {
            return Err(fault("section-not-neighbours"));
        }
        if file.sections[low.index()].is_some() {
            return Err(fault("section-repeated"));
        }
        file.sections[low.index()] = Some(table.offset);
        file.line.sections[low.index()] = section(&table, &standard)?;
    }
    Ok(file)
}

fn block(value: &Value) -> Read<BlockSystem> {
    value.choice(&BlockSystem::ALL.map(|block| (block.name(), block)), &["BSL", "BCA", "BT", "BEM"])
}

pub fn control(value: &Value) -> Read<Control> {
    value.choice(&[Control::Local, Control::Central].map(|control| (control.name(), control)), &[])
}

fn section(table: &Table, standard: &Section) -> Read<Section> {
    let block = table.optional("block", block)?.unwrap_or(standard.block);
    let mut points =
        table.optional("points", |list| list.list(MOST_POINTS, |km| km.number(KILOMETRES)))?.unwrap_or_default();
    points.sort_by(f64::total_cmp);
    points.dedup();
    Ok(Section {
        block,
        ctc: table.optional("ctc", Value::flag)?.unwrap_or(standard.ctc),
        speed: table.optional("speed", |speed| speed.whole(SPEEDS))?.map_or(standard.speed, Speed),
        tracks: table
            .optional("tracks", |n| n.whole(1..=Track::NAMES.len() as u8))?
            .unwrap_or(*block.track_counts().start()),
        points: points.into_iter().map(Km).collect(),
    })
}

fn station(table: &Table, earlier: &[Station]) -> Read<Station> {
    let written = table.require("code")?;
    let code = written.text()?;
    // Reports name the CTC and the PM where they name stations.
    if ["CTC", "PM"].contains(&code.as_str()) || earlier.iter().any(|station| station.code == code) {
        return Err(written.error(phrase!("station-code-taken", code = code)));
    }
    let openings = [("permanent", Opening::Permanent), ("AC", Opening::Ac), ("NC", Opening::Nc)];
    Ok(Station {
        code,
        name: table.require("name")?.text()?,
        km: Km(table.require("km")?.number(KILOMETRES)?),
        control: table.optional("control", control)?,
        rc: table.optional("rc", Value::flag)?.unwrap_or(false),
        opening: table.optional("service", |value| value.choice(&openings, &[]))?.unwrap_or(Opening::Permanent),
        closed: table.optional("closed", Value::flag)?.unwrap_or(false),
    })
}

pub fn station_id(line: &Line, value: &Value) -> Read<StationId> {
    let code = value.text()?;
    line.whole().stations().find(|&id| line.station(id).code == code).ok_or_else(|| {
        let named = line.stations.iter().find(|station| station.name.to_lowercase() == code.to_lowercase());
        let nearest = named.map_or_else(|| nearest(&code, line.stations.iter().map(|s| s.code.as_str())), |s| &s.code);
        value.error(phrase!("station-unknown", code = code, nearest = nearest))
    })
}
