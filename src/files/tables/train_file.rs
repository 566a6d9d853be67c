//! One `[[train]]`, read and written.

use super::line_file::{self, station_id};
use crate::edit::{Planned, Repeat};
use crate::files::syntax::keys::{Keys, column, list, quoted};
use crate::files::syntax::table::{Read, Table, Value};
use crate::line::{Line, Metres};
use crate::rules::{Service, Works};
use crate::sim::{Call, Clock, Stop, Timetabled};
use crate::text::phrase;

/// A repeating service's come last.
pub const TRAIN_KEYS: [&str; 15] = [
    "number", "label", "from", "to", "depart", "stops", "calls", "speed", "length", "track", "shunts", "asfa", "works",
    "every", "count",
];

const CALL_KEYS: [&str; 4] = ["at", "arrive", "depart", "track"];

const MOST_STOPS: usize = Line::MOST_STATIONS + Line::MOST_OF_A_KIND;

pub fn read(table: &Table, line: &Line) -> Read<Planned> {
    let number = table.require("number")?.whole(Timetabled::NUMBERS)?;
    let (from, to) = (stop(line, &table.require("from")?)?, stop(line, &table.require("to")?)?);
    let mut first = Timetabled::between(line, number, from, to, table.require("depart")?.time()?, Vec::new())
        .ok_or_else(|| {
            table.error(phrase!(
                if from == to { "train-goes-nowhere" } else { "train-halt-beyond-stations" },
                train = number
            ))
        })?;
    first.service = Service {
        label: table.optional("label", label)?.filter(|label| *label != number.to_string()),
        speed: table.optional("speed", Value::speed)?.unwrap_or(Service::STANDARD_SPEED),
        length: (table.optional("length", |length| length.number(Timetabled::LENGTHS))?)
            .map_or(Service::STANDARD_LENGTH, Metres),
        shunts: table.optional("shunts", Value::flag)?.unwrap_or(true),
        has_asfa: table.optional("asfa", Value::flag)?.unwrap_or(true),
        starts_on: table.optional("track", |number| number.whole(1..=99))?,
        works: table.optional("works", works)?,
        ..first.service
    };
    for stop in table.optional("stops", |stops| stops.list(MOST_STOPS, |value| stop(line, value)))?.unwrap_or_default()
    {
        match stop {
            Stop::Station(station) => first.service.stops.push(station),
            Stop::Halt(halt) => first.service.halts.push(halt),
        }
    }
    first.service.stops.sort();
    first.service.halts.sort();
    for call in
        table.optional("calls", |calls| calls.list(MOST_STOPS, |value| value.inner(&CALL_KEYS)))?.unwrap_or_default()
    {
        read_call(&call, line, &mut first)?;
    }
    first.service.berths.sort();
    let repeat = || {
        let minutes = table.require("every")?.whole(Repeat::MINUTES)?;
        Ok(Repeat { minutes, count: table.require("count")?.whole(Repeat::COUNTS)? })
    };
    let repeat = (table.has("every") || table.has("count")).then(repeat).transpose()?;
    Ok(Planned { first, repeat })
}

fn stop(line: &Line, value: &Value) -> Read<Stop> {
    let code = value.text()?;
    match line.halt_ids().find(|&id| line.halt(id).code == code) {
        Some(halt) => Ok(Stop::Halt(halt)),
        None => station_id(line, value).map(Stop::Station),
    }
}

fn label(value: &Value) -> Read<String> {
    let label = value.text()?.trim().to_owned();
    let fits = (1..=Timetabled::LONGEST_LABEL).contains(&label.chars().count());
    fits.then_some(label).ok_or_else(|| value.error(phrase!("train-label-length", most = Timetabled::LONGEST_LABEL)))
}

fn read_call(table: &Table, line: &Line, train: &mut Timetabled) -> Read<()> {
    let (at, number) = (stop(line, &table.require("at")?)?, train.service.number);
    let complaint =
        |key: &str, track: u8| table.error(phrase!(key, train = number, station = at.name(line), track = track));
    let call =
        Call { at, arrive: table.optional("arrive", Value::time)?, depart: table.optional("depart", Value::time)? };
    let [first, last] = train.ends().map(|end| end.km(line));
    if train.call_at(at).is_some() {
        return Err(complaint("train-calls-twice", 0));
    } else if (at.km(line).0 - first.0) * (at.km(line).0 - last.0) > 0.0 {
        return Err(complaint("train-stop-off-the-way", 0));
    } else if at == train.ends()[0] && call.depart.is_some_and(|depart| depart != train.depart) {
        return Err(complaint("train-departs-twice", 0));
    }
    match (at, table.optional("track", |number| number.whole(1..=99))?) {
        (_, None) => {}
        (Stop::Station(station), Some(track)) if line.track_numbered(station, track).is_some() => {
            train.service.berths.push((station, track))
        }
        (_, Some(track)) => return Err(complaint("train-call-no-such-track", track)),
    }
    train.set_call(line, call);
    Ok(())
}

fn write_call(line: &Line, service: &Service, call: &Call) -> Keys {
    let time = |time: Option<Clock>| time.map(|time| quoted(&time.written()));
    let track = if let Stop::Station(station) = call.at { service.berth(station) } else { None };
    (Keys::default().text("at", call.at.code(line)))
        .maybe("arrive", time(call.arrive))
        .maybe("depart", time(call.depart))
        .maybe("track", track)
}

fn works(value: &Value) -> Read<Works> {
    let table = value.inner(&["track", "minutes", "returns"])?;
    Ok(Works {
        track: line_file::track(&table.require("track")?)?,
        minutes: table.require("minutes")?.whole(Works::MINUTES)?,
        returns: table.optional("returns", Value::flag)?.unwrap_or(false),
    })
}

pub fn write(line: &Line, Planned { first, repeat }: &Planned) -> Keys {
    let (service, [from, to]) = (&first.service, first.ends());
    let halts = service.halts.iter().map(|&id| Stop::Halt(id)).filter(|halt| ![from, to].contains(halt));
    let mut stops: Vec<_> = service.stops.iter().map(|&id| Stop::Station(id)).chain(halts).collect();
    stops.retain(|&stop| first.call_at(stop).is_none());
    stops.sort_by(|a, b| {
        (a.km(line).0 * service.heading().sign()).total_cmp(&(b.km(line).0 * service.heading().sign()))
    });
    (Keys::default().put("number", service.number))
        .maybe("label", service.label.as_deref().map(quoted))
        .text("from", from.code(line))
        .text("to", to.code(line))
        .text("depart", &first.depart.written())
        .maybe("stops", (!stops.is_empty()).then(|| list(stops.iter().map(|stop| quoted(stop.code(line))))))
        .maybe(
            "calls",
            (!first.calls.is_empty()).then(|| column(first.calls.iter().map(|call| write_call(line, service, call)))),
        )
        .unless("speed", service.speed.0, Service::STANDARD_SPEED.0)
        .unless("length", service.length.0, Service::STANDARD_LENGTH.0)
        .maybe("track", service.starts_on)
        .unless("shunts", service.shunts, true)
        .unless("asfa", service.has_asfa, true)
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
