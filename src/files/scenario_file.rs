//! The scenario format: see `docs/formats.md`.

use super::line_file::{self, MOST_STATIONS, station_id};
use super::source::Source;
use super::table::{Read, Table, Value};
use crate::line::{Layout, Line, Metres, Speed, Stretch, Track};
use crate::rules::{Order, Regime, Service};
use crate::sim::{Clock, Scenario, Timetabled};
use crate::text::phrase;
use std::path::Path;

const MOST_TRAINS: usize = 10_000;
const MOST_EVENTS: usize = 10_000;

pub fn read(source: &Source, load: &dyn Fn(&Path) -> Read<Source>) -> Read<Scenario> {
    let root = source.root()?;
    root.check_format()?;
    root.allow_only(&["format", "line", "title", "description", "train", "event"])?;
    root.require("format")?;
    let written = root.require("line")?;
    // A scenario written on Windows must find its line elsewhere too.
    let path = source.path.parent().unwrap_or(Path::new("")).join(written.path()?.replace('\\', "/"));
    let line_source = load(&path).map_err(|cause| {
        let mut error = written.error(phrase!("file-line-of-scenario", path = path.display()));
        error.causes.extend(cause.causes);
        error
    })?;
    let mut scenario = Scenario::bare(line_file::layout(&line_source)?);
    scenario.title = root.optional("title", Value::words)?;
    scenario.description = root.optional("description", Value::words)?.unwrap_or_default();
    for table in root.tables("train", MOST_TRAINS, &["number", "from", "to", "depart", "stops", "speed", "length"])? {
        let train = train(&table, &scenario.layout)?;
        if let Some(fault) = train.fault(&scenario.layout, scenario.trains.iter().map(|other| &other.service)) {
            return Err(table.error(fault.phrase(&scenario.layout)));
        }
        scenario.trains.push(train);
    }
    for table in
        root.tables("event", MOST_EVENTS, &["at", "do", "between", "track", "station", "stations", "control"])?
    {
        scenario.events.push(event(&table, &scenario.layout.line)?);
    }
    Ok(scenario)
}

fn train(table: &Table, layout: &Layout) -> Read<Timetabled> {
    let station = |value: &Value| station_id(&layout.line, value);
    let service = Service {
        number: table.require("number")?.whole(Timetabled::NUMBERS)?,
        from: station(&table.require("from")?)?,
        to: station(&table.require("to")?)?,
        stops: table.optional("stops", |stops| stops.list(MOST_STATIONS, station))?.unwrap_or_default(),
        speed: table
            .optional("speed", |speed| speed.whole(Timetabled::SPEEDS))?
            .map_or(Timetabled::STANDARD_SPEED, Speed),
        length: table
            .optional("length", |length| length.number(Timetabled::LENGTHS))?
            .map_or(Timetabled::STANDARD_LENGTH, Metres),
    };
    Ok(Timetabled { service, depart: table.require("depart")?.time()? })
}

#[derive(Clone, Copy)]
enum Verb {
    OnTrack(fn(Stretch, Option<Track>) -> Order),
    Staff,
    SetControl,
}

const VERBS: [(&str, Verb); 9] = [
    ("fail-block", Verb::OnTrack(|stretch, track| Order::FailBlock { stretch, track })),
    ("repair-block", Verb::OnTrack(|stretch, track| Order::RepairBlock { stretch, track })),
    ("close-track", Verb::OnTrack(|stretch, track| Order::CloseTrack { stretch, track })),
    ("reopen-track", Verb::OnTrack(|stretch, track| Order::ReopenTrack { stretch, track })),
    ("establish-bt", Verb::OnTrack(|stretch, track| Order::Establish { regime: Regime::Bt, stretch, track })),
    ("establish-btv", Verb::OnTrack(|stretch, track| Order::Establish { regime: Regime::Btv, stretch, track })),
    ("restore", Verb::OnTrack(|stretch, track| Order::Restore { stretch, track })),
    ("staff", Verb::Staff),
    ("set-control", Verb::SetControl),
];

fn event(table: &Table, line: &Line) -> Read<(Clock, Order)> {
    let written = table.require("do")?;
    let verb = written.choice(&VERBS, &["join", "withdraw"])?;
    let foreign: &[_] = match verb {
        Verb::OnTrack(_) => &["station", "stations", "control"],
        Verb::Staff => &["between", "track", "stations", "control"],
        Verb::SetControl => &["between", "track", "stations"],
    };
    if let Some((key, value)) = foreign.iter().find_map(|key| Some((key, table.get(key)?))) {
        return Err(value.error(phrase!("key-not-for-event", key = key, event = written.text()?)));
    }
    let open_station = || {
        let written = table.require("station")?;
        let id = station_id(line, &written)?;
        let station = line.station(id);
        if station.closed {
            Err(written.error(phrase!("event-station-closed", station = station.name)))
        } else {
            Ok(id)
        }
    };
    let order = match verb {
        Verb::OnTrack(order) => {
            let stretch = stretch(&table.require("between")?, line)?;
            order(stretch, table.optional("track", |value| track(value, line, stretch))?)
        }
        Verb::Staff => Order::Staff(open_station()?),
        Verb::SetControl => Order::SetControl(open_station()?, line_file::control(&table.require("control")?)?),
    };
    Ok((table.require("at")?.time()?, order))
}

fn stretch(value: &Value, line: &Line) -> Read<Stretch> {
    match value.list(MOST_STATIONS, |code| station_id(line, code))?[..] {
        [a, b] if a != b => Ok(Stretch::between(a, b)),
        _ => Err(value.error(phrase!("event-needs-two-stations"))),
    }
}

fn track(value: &Value, line: &Line, stretch: Stretch) -> Read<Track> {
    let names: Vec<_> = std::iter::zip(Track::NAMES, (0..).map(Track)).collect();
    let track = value.choice(&names, &[])?;
    if track.0 < line.most_tracks(stretch) {
        Ok(track)
    } else {
        Err(value.error(phrase!("event-no-such-track", track = track.name())))
    }
}
