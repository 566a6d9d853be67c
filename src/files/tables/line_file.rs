//! Reading the line format: see `docs/formats.md`.

use super::station_file;
use crate::files::syntax::table::{Read, Table, Value, nearest};
use crate::line::{
    BlockSystem, Crossing, Direction, Halt, KmBreak, Line, OpenSignal, Part, Posted, Section, SignalKind, Site,
    SpeedLimit, StationId, Stretch, Track,
};
use crate::text::phrase;
use strum::IntoEnumIterator;

pub const KEYS: [&str; 13] = [
    "name",
    "description",
    "block",
    "ctc",
    "speed",
    "odd_trains",
    "running_side",
    "station",
    "section",
    "halt",
    "crossing",
    "limit",
    "km_break",
];
pub const DIRECTIONS: [(&str, Direction); 2] = [("rising", Direction::Up), ("falling", Direction::Down)];
pub const SIDES: [(&str, bool); 2] = [("right", false), ("left", true)];

/// Where in the file each thing is written.
#[derive(Default)]
pub struct Places {
    stations: Vec<usize>,
    sections: Vec<Option<usize>>,
    halts: Vec<usize>,
    crossings: Vec<usize>,
    limits: Vec<usize>,
}

impl Places {
    pub fn of(&self, line: &Line, part: Part) -> usize {
        let position = match part {
            Part::Section(id) | Part::Points(id, _) | Part::Signal(Site::Open(id, _)) => self.sections[id.index()],
            Part::Halt(id) => Some(self.halts[id.0]),
            Part::Crossing(index) => Some(self.crossings[index]),
            Part::Limit(index) => Some(self.limits[index]),
            _ => None,
        };
        position.unwrap_or(self.stations[line.station_of(part).index()])
    }
}

pub fn read(root: &Table) -> Read<(Line, Places)> {
    let mut line = Line::empty(root.require("name")?.text()?);
    line.description = root.optional("description", Value::words)?.unwrap_or_default();
    line.odd = root.optional("odd_trains", direction)?.unwrap_or(line.odd);
    line.runs_on_left = root.optional("running_side", |side| side.choice(&SIDES))?.unwrap_or_default();
    let standard = section(root, &Section::standard(block(&root.require("block")?)?, false))?;

    let tables = root.tables("station", Line::MOST_STATIONS, &station_file::KEYS)?;
    for table in &tables {
        let station = station_file::read(table, free_code(&line, table)?)?;
        line.stations.push(station);
    }
    // Only `station = []`, as the editor writes it, is a line with nothing drawn yet.
    if tables.len() == 1 || !root.has("station") {
        return Err(root.error(phrase!("station-too-few")));
    }
    line.sections = vec![standard.clone(); tables.len().saturating_sub(1)];
    let (stations, sections) = (tables.iter().map(|table| table.offset).collect(), vec![None; line.sections.len()]);
    let mut places = Places { stations, sections, ..Places::default() };
    let keys = ["from", "to", "block", "ctc", "speed", "tracks", "points", "signals"];
    for table in root.tables("section", Line::MOST_STATIONS, &keys)? {
        let (from, to) = (station_id(&line, &table.require("from")?)?, station_id(&line, &table.require("to")?)?);
        let Stretch { low, high } = Stretch::between(from, to);
        let fault = |key: &str| table.error(phrase!(key, from = line.station(from).name, to = line.station(to).name));
        if high.0 - low.0 != 1 {
            return Err(fault("section-not-neighbours"));
        }
        if places.sections[low.index()].replace(table.offset).is_some() {
            return Err(fault("section-repeated"));
        }
        line.sections[low.index()] = section(&table, &standard)?;
    }
    for (id, table) in line.station_ids().zip(&tables) {
        station_file::equip(&mut line, id, table)?;
    }
    if !line.is_empty() {
        read_features(root, &mut line, &mut places)?;
    }
    Ok((line, places))
}

/// The `[[key]]` tables, in order of the km under `km_key`.
fn by_km<'a>(
    root: &Table<'a>,
    key: &'static str,
    km_key: &'static str,
    known: &[&'static str],
) -> Read<Vec<Table<'a>>> {
    let with_km = |table: Table<'a>| Ok((table.require(km_key)?.km()?, table));
    let mut tables =
        root.tables(key, Line::MOST_OF_A_KIND, known)?.into_iter().map(with_km).collect::<Read<Vec<_>>>()?;
    tables.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    Ok(tables.into_iter().map(|(_, table)| table).collect())
}

fn read_features(root: &Table, line: &mut Line, places: &mut Places) -> Read<()> {
    for table in by_km(root, "halt", "km", &["code", "name", "km"])? {
        let (code, name) = (free_code(line, &table)?, table.require("name")?.text()?);
        line.halts.push(Halt { code, name, km: table.require("km")?.km()? });
        places.halts.push(table.offset);
    }
    for table in by_km(root, "crossing", "km", &["km", "protected"])? {
        let protected = table.optional("protected", Value::flag)?.unwrap_or(true);
        line.crossings.push(Crossing { km: table.require("km")?.km()?, protected });
        places.crossings.push(table.offset);
    }
    for table in by_km(root, "limit", "from", &["from", "to", "speed", "track", "temporary"])? {
        let (from, to) = (table.require("from")?.km()?, table.require("to")?.km()?);
        if to <= from {
            return Err(table.error(phrase!("limit-backward")));
        }
        line.limits.push(SpeedLimit {
            from,
            to,
            speed: table.require("speed")?.speed()?,
            track: table.optional("track", track)?,
            temporary: table.optional("temporary", Value::flag)?.unwrap_or(false),
        });
        places.limits.push(table.offset);
    }
    for table in by_km(root, "km_break", "km", &["km", "becomes"])? {
        let (km, becomes) = (table.require("km")?.km()?, Posted(table.require("becomes")?.km()?.0));
        if line.km_break_at(km).is_some() {
            return Err(table.error(phrase!("break-repeated")));
        }
        if line.km_breaks.len() == Line::MOST_KM_BREAKS {
            return Err(table.error(phrase!("too-many", key = "km_break", most = Line::MOST_KM_BREAKS)));
        }
        line.km_breaks.push(KmBreak { km, becomes });
    }
    Ok(())
}

fn block(value: &Value) -> Read<BlockSystem> {
    value.choice(&BlockSystem::iter().map(|block| (block.name(), block)).collect::<Vec<_>>())
}

pub fn direction(value: &Value) -> Read<Direction> {
    value.choice(&DIRECTIONS)
}

pub fn track(value: &Value) -> Read<Track> {
    track_among(value, Track::NAMES.len() as u8)
}

pub fn track_among(value: &Value, count: u8) -> Read<Track> {
    value.choice(&(0..count).map(|index| (Track(index).name(), Track(index))).collect::<Vec<_>>())
}

pub fn signal_kind(value: &Value, kinds: &[SignalKind]) -> Read<SignalKind> {
    value.choice(&kinds.iter().map(|&kind| (kind.id(), kind)).collect::<Vec<_>>())
}

fn free_code(line: &Line, table: &Table) -> Read<String> {
    let written = table.require("code")?;
    let code = written.text()?;
    if line.is_free_code(&code) { Ok(code) } else { Err(written.error(phrase!("station-code-taken", code = code))) }
}

fn section(table: &Table, standard: &Section) -> Read<Section> {
    let block = table.optional("block", block)?.unwrap_or(standard.block);
    let tracks = table.optional("tracks", |count| count.whole(1..=Track::NAMES.len() as u8))?;
    let tracks = tracks.unwrap_or(block.standard_tracks());
    let mut points = table.optional("points", |list| list.list(Section::MOST_POINTS, Value::km))?.unwrap_or_default();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup();
    let signal = |table: &Table| {
        Ok(OpenSignal {
            kind: signal_kind(&table.require("kind")?, &SignalKind::OF_OPEN_LINE)?,
            track: track_among(&table.require("track")?, tracks)?,
            heading: direction(&table.require("toward")?)?,
            km: table.require("km")?.km()?,
            name: table.optional("name", Value::text)?,
        })
    };
    let signals = table.tables("signals", Line::MOST_OF_A_KIND, &["kind", "track", "toward", "km", "name"])?;
    let mut signals = signals.iter().map(signal).collect::<Read<Vec<_>>>()?;
    signals.sort_by(OpenSignal::order);
    Ok(Section {
        block,
        ctc: table.optional("ctc", Value::flag)?.unwrap_or(standard.ctc),
        speed: table.optional("speed", Value::speed)?.unwrap_or(standard.speed),
        tracks,
        points,
        signals: table.has("signals").then_some(signals),
    })
}

pub fn station_id(line: &Line, value: &Value) -> Read<StationId> {
    let code = value.text()?;
    line.station_ids().find(|&id| line.station(id).code == code).ok_or_else(|| {
        let named = line.stations.iter().find(|station| station.name.to_lowercase() == code.to_lowercase());
        let nearest = named.map_or_else(|| nearest(&code, line.stations.iter().map(|s| s.code.as_str())), |s| &s.code);
        value.error(phrase!("station-unknown", code = code, nearest = nearest))
    })
}
