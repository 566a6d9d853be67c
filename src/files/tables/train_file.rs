//! One `[[train]]`, read and written.

use super::line_file::{self, station_id};
use crate::edit::{Planned, Repeat};
use crate::files::syntax::keys::{Keys, list, quoted};
use crate::files::syntax::table::{Read, Table, Value};
use crate::line::{Line, Metres};
use crate::rules::{Service, Works};
use crate::sim::Timetabled;

/// A repeating service's come last.
pub const TRAIN_KEYS: [&str; 12] =
    ["number", "from", "to", "depart", "stops", "speed", "length", "track", "shunts", "works", "every", "count"];

pub fn read(table: &Table, line: &Line) -> Read<Planned> {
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

pub fn write(line: &Line, Planned { first: Timetabled { service, depart }, repeat }: &Planned) -> Keys {
    let at_stations = service.stops.iter().map(|&id| (line.station(id).km, &line.station(id).code));
    let mut stops: Vec<_> =
        at_stations.chain(service.halts.iter().map(|&id| (line.halt(id).km, &line.halt(id).code))).collect();
    stops.sort_by(|a, b| (a.0.0 * service.heading().sign()).total_cmp(&(b.0.0 * service.heading().sign())));
    (Keys::default().put("number", service.number))
        .text("from", &line.station(service.from).code)
        .text("to", &line.station(service.to).code)
        .text("depart", &depart.written())
        .maybe("stops", (!stops.is_empty()).then(|| list(stops.iter().map(|(_, code)| quoted(code)))))
        .unless("speed", service.speed.0, Service::STANDARD_SPEED.0)
        .unless("length", service.length.0, Service::STANDARD_LENGTH.0)
        .maybe("track", service.starts_on)
        .unless("shunts", service.shunts, true)
        .maybe(
            "works",
            service.works.map(|works| {
                Keys::default()
                    .text("track", works.track.name())
                    .put("minutes", works.minutes)
                    .unless("returns", works.returns, false)
                    .inline()
            }),
        )
        .maybe("every", repeat.map(|repeat| repeat.minutes))
        .maybe("count", repeat.map(|repeat| repeat.count))
}
