//! Reading one `[[station]]` of a line.

use super::line_file::{direction, signal_kind, station_id, track_among};
use super::track_file;
use crate::files::syntax::table::{Read, Table, Value};
use crate::line::{
    Control, Crossover, Direction, Gate, Line, Metres, Opening, SignalKind, Station, StationEnd, StationId,
    StationSignal,
};
use crate::text::phrase;

pub const KEYS: [&str; 20] = [
    "code",
    "name",
    "km",
    "control",
    "rc",
    "service",
    "closed",
    "over_loop",
    "lit_board",
    "local_panel",
    "worked_from",
    "ctc_area",
    "branch",
    "consigna",
    "loops",
    "tracks",
    "crossovers",
    "low_end",
    "high_end",
    "signals",
];
/// A station's ends, by the direction in which they face.
pub const ENDS: [(&str, Direction); 2] = [("low", Direction::Down), ("high", Direction::Up)];
pub const END_KEYS: [(&str, Direction); 2] = [("low_end", Direction::Down), ("high_end", Direction::Up)];
/// More than any station can have of crossovers, or of signals.
const MOST_ENTRIES: usize = 100;

pub fn control(value: &Value) -> Read<Control> {
    value.choice(&Control::BOTH.map(|control| (control.name(), control)))
}

/// What can be read before the rest of the line is known.
pub fn read(table: &Table, code: String) -> Read<Station> {
    let mut station = Station::standard(code, table.require("name")?.text()?, table.require("km")?.km()?);
    let openings = Opening::ALL.map(|opening| (opening.name(), opening));
    station.control = table.optional("control", control)?;
    station.rc = table.optional("rc", Value::flag)?.unwrap_or(false);
    station.opening = table.optional("service", |value| value.choice(&openings))?.unwrap_or(station.opening);
    station.closed = table.optional("closed", Value::flag)?.unwrap_or(false);
    station.over_loop = table.optional("over_loop", Value::flag)?.unwrap_or(false);
    station.lit_board = table.optional("lit_board", Value::flag)?.unwrap_or(false);
    station.lacks_ml = table.optional("local_panel", Value::flag)? == Some(false);
    station.ctc_area = table.optional("ctc_area", Value::text)?.unwrap_or_default();
    station.branch = table.optional("branch", direction)?;
    station.consigna = table.optional("consigna", Value::text)?.unwrap_or_default();
    let loops =
        table.optional("loops", |value| pair(value, "loops", |count| count.whole(0..=Station::MOST_TRACKS - 1)))?;
    station.loops = loops.unwrap_or(station.standard_loops());
    for (key, side) in END_KEYS {
        let end = table.optional(key, |value| pair(value, key, |metres| metres.whole(1..=10_000u32)))?;
        station.ends[side as usize] =
            end.map(|[exit, entry]| StationEnd { exit: Metres(exit.into()), entry: Metres(entry.into()) });
    }
    Ok(station)
}

fn pair<T>(value: &Value, key: &str, read: impl Fn(&Value) -> Read<T>) -> Read<[T; 2]> {
    value.list(MOST_ENTRIES, read)?.try_into().map_err(|_| value.error(phrase!("value-not-pair", key = key)))
}

/// Adds what it takes the other stations, and the sections beside it, to read.
pub fn equip(line: &mut Line, id: StationId, table: &Table) -> Read<()> {
    // Signals are written by the numbers of their tracks.
    track_file::read(line, id, table)?;
    let mut station = line.station(id).clone();
    station.worked_from = table.optional("worked_from", |code| station_id(line, code))?;
    let (possible, mains) = (line.possible_crossovers(id), line.main_tracks(id));
    let mut laid = Vec::new();
    for table in table.tables("crossovers", MOST_ENTRIES, &["end", "from", "to"])? {
        let side = table.require("end")?.choice(&ENDS)?;
        let (from, to) = (track_among(&table.require("from")?, mains)?, track_among(&table.require("to")?, mains)?);
        if !possible.contains(&Crossover { side, from, to }) {
            return Err(table.error(phrase!("station-no-such-crossover", station = station.name)));
        }
        laid.push(Crossover { side, from, to });
    }
    let laid = possible.into_iter().filter(|crossover| laid.contains(crossover));
    station.crossovers = table.has("crossovers").then(|| laid.collect());
    for table in table.tables("signals", MOST_ENTRIES, &["kind", "track", "toward", "name", "removed"])? {
        let signal = signal(line, id, &table)?;
        if station.signals.iter().any(|other| other.gate == signal.gate) {
            return Err(table.error(phrase!("station-signal-repeated", station = station.name)));
        }
        station.signals.push(signal);
    }
    station.signals.sort_by_key(|signal| signal.gate);
    line.stations[id.index()] = station;
    Ok(())
}

pub fn signal(line: &Line, id: StationId, table: &Table) -> Read<StationSignal> {
    let kind = signal_kind(&table.require("kind")?, &[SignalKind::Exit, SignalKind::Entry, SignalKind::Retroceso])?;
    let (heading, track) = (direction(&table.require("toward")?)?, table.require("track")?.text()?);
    let is_meant = |&gate: &Gate| {
        gate.heading() == heading
            && gate.kinds().contains(&kind)
            && gate_track(line, id, gate).eq_ignore_ascii_case(&track)
    };
    let gate = line.gates(id).into_iter().find(is_meant);
    let gate = gate.ok_or_else(|| {
        table.error(phrase!("station-no-such-signal", station = line.station(id).name, track = track))
    })?;
    let stands = !table.optional("removed", Value::flag)?.unwrap_or(false);
    Ok(StationSignal {
        gate,
        kind: stands.then_some(kind),
        name: table.optional("name", Value::text)?.filter(|_| stands),
    })
}

/// An exit signal's track goes by its number, and an entry signal's by the line track's name.
pub fn gate_track(line: &Line, id: StationId, gate: Gate) -> String {
    match gate {
        Gate::Exit(track, _) => line.track_number(id, track).to_string(),
        Gate::Entrance(track, _) => track.name().to_owned(),
    }
}
