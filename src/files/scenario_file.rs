//! Reading a scenario's trains and events: see `docs/formats.md`.

use super::line_file::{self, station_id};
use super::table::{Read, Table, Value};
use super::{event_file, journal, lesson_file, run_file};
use crate::edit::{Document, Plan, Planned, Repeat};
use crate::line::{Line, Metres};
use crate::rules::{Service, Works};
use crate::sim::Timetabled;
use crate::text::phrase;

/// Besides its description.
pub const KEYS: [&str; 8] = ["title", "aim", "train", "event", "remark", "mistake", "act", "journal"];
/// A repeating service's come last.
pub const TRAIN_KEYS: [&str; 12] =
    ["number", "from", "to", "depart", "stops", "speed", "length", "track", "shunts", "works", "every", "count"];

/// Where in the file each train and event is written.
pub struct Places {
    pub trains: Vec<usize>,
    pub events: Vec<usize>,
}

pub fn read(root: &Table, description_key: &'static str, line: &Line) -> Read<(Plan, Places)> {
    let trains = root.tables("train", Plan::MOST_TRAINS, &TRAIN_KEYS)?;
    let events = root.tables("event", Plan::MOST_EVENTS, &event_file::KEYS)?;
    let remarks = root.tables("remark", Plan::MOST_REMARKS, &lesson_file::KEYS)?;
    let mistakes = root.tables("mistake", Plan::MOST_EVENTS, &run_file::STEP_KEYS)?;
    let acts = root.tables("act", Plan::MOST_INPUTS, &run_file::act_keys())?;
    let mut plan = Plan {
        title: root.optional("title", Value::words)?.unwrap_or_default(),
        description: root.optional(description_key, Value::words)?.unwrap_or_default(),
        trains: trains.iter().map(|table| train(table, line)).collect::<Read<_>>()?,
        events: events.iter().map(|table| event_file::read(table, line)).collect::<Read<_>>()?,
        aim: root.optional("aim", Value::words)?.unwrap_or_default(),
        remarks: remarks.iter().map(|table| lesson_file::read(table, line)).collect::<Read<_>>()?,
        mistakes: mistakes.iter().map(|table| run_file::read_mistake(table, line)).collect::<Read<_>>()?,
        past: acts.iter().map(|table| run_file::read_act(table, line)).collect::<Read<_>>()?,
        journal: None,
    };
    if let Some(index) = plan.past.windows(2).position(|pair| pair[1].0 < pair[0].0) {
        return Err(acts[index + 1].error(phrase!("act-out-of-order")));
    }
    if let Some(value) = root.get("journal") {
        let document = Document { line: line.clone(), plan: plan.clone() };
        plan.journal = Some(journal::read(&value.inner(&journal::KEYS)?, &document)?.into());
    }
    let offsets = |tables: Vec<Table>| tables.iter().map(|table| table.offset).collect();
    Ok((plan, Places { trains: offsets(trains), events: offsets(events) }))
}

pub fn train(table: &Table, line: &Line) -> Read<Planned> {
    let mut service = Service {
        number: table.require("number")?.whole(Timetabled::NUMBERS)?,
        from: station_id(line, &table.require("from")?)?,
        to: station_id(line, &table.require("to")?)?,
        stops: Vec::new(),
        halts: Vec::new(),
        speed: table.optional("speed", Value::speed)?.unwrap_or(Service::STANDARD_SPEED),
        length: (table.optional("length", |length| length.number(Timetabled::LENGTHS))?)
            .map_or(Service::STANDARD_LENGTH, Metres),
        shunts: table.optional("shunts", Value::flag)?.unwrap_or(true),
        starts_on: table.optional("track", |number| number.whole(1..=99))?,
        works: table.optional("works", works)?,
    };
    let stop = |value: &Value| {
        let code = value.text()?;
        match line.halt_ids().find(|&id| line.halt(id).code == code) {
            Some(halt) => Ok((None, Some(halt))),
            None => Ok((Some(station_id(line, value)?), None)),
        }
    };
    let stops = table.optional("stops", |stops| stops.list(Line::MOST_STATIONS + Line::MOST_OF_A_KIND, stop))?;
    for (station, halt) in stops.into_iter().flatten() {
        service.stops.extend(station);
        service.halts.extend(halt);
    }
    service.stops.sort();
    service.halts.sort();
    let repeat = || {
        let minutes = table.require("every")?.whole(Repeat::MINUTES)?;
        Ok(Repeat { minutes, count: table.require("count")?.whole(Repeat::COUNTS)? })
    };
    let repeat = (table.has("every") || table.has("count")).then(repeat).transpose()?;
    Ok(Planned { first: Timetabled { service, depart: table.require("depart")?.time()? }, repeat })
}

fn works(value: &Value) -> Read<Works> {
    let table = value.inner(&["track", "minutes", "returns"])?;
    Ok(Works {
        track: line_file::track(&table.require("track")?)?,
        minutes: table.require("minutes")?.whole(Works::MINUTES)?,
        returns: table.optional("returns", Value::flag)?.unwrap_or(false),
    })
}
