//! A telefonema of the journal: its formula, and what went in each blank.

use super::names::Names;
use crate::files::syntax::keys::{Keys, list, name_of};
use crate::files::syntax::table::{Read, Table, Value};
use crate::files::tables::event_file;
use crate::files::tables::lesson_file::among;
use crate::files::tables::line_file::{self, station_id};
use crate::line::{Line, StationId};
use crate::rules::{Formula, Notice, NoticeKind, Telefonema};
use crate::sim::BookEntry;

#[rustfmt::skip]
const KEYS: [&str; 20] = [
    "id", "from", "to", "between", "track", "train", "time", "under_way", "contravia", "notice", "platform", "signal",
    "on_sight", "check_points", "received", "takes_ml", "without_rc", "other_trains", "engine", "km",
];
const NOTICE_KEYS: [&str; 6] = ["kind", "between", "track", "taking_part", "over_loops", "speed"];
const NOTICE_KINDS: [(&str, NoticeKind); 2] = [("bt", NoticeKind::Bt), ("contravia", NoticeKind::Contravia)];

pub fn write(names: &Names, BookEntry { telefonema, quoted, under_way }: &BookEntry) -> Keys {
    // With no `..`, a new blank cannot be left out of saved runs.
    let Telefonema {
        formula,
        from,
        to,
        track,
        between,
        train,
        moment: _,
        contravia,
        notice,
        go_from_track,
        signal,
        on_sight,
        check_points,
        received,
        takes_ml,
        other_trains,
        particulars,
        engine,
        at,
    } = telefonema;
    (Keys::default().text("id", formula.id()).put("from", names.write_party(*from)))
        .put("to", list(to.iter().map(|&party| names.write_party(party))))
        .put("between", names.write_stations(&[between.0, between.1]))
        .text("track", track.name())
        .maybe("train", train.map(|train| names.number(train)))
        .text("time", &quoted.map(|time| time.exact()).unwrap_or_default())
        .maybe("under_way", under_way.as_deref().map(|trains| names.write_trains(trains)))
        .unless("contravia", *contravia, false)
        .maybe("notice", notice.as_ref().map(|notice| write_notice(names, notice).inline()))
        .maybe("platform", *go_from_track)
        .maybe("signal", signal.map(|signal| names.write_signal(signal)))
        .unless("on_sight", *on_sight, false)
        .unless("check_points", *check_points, false)
        .unless("received", *received, false)
        .unless("other_trains", names.write_trains(other_trains), "[]".into())
        .unless("takes_ml", *takes_ml, false)
        .maybe("engine", engine.map(|engine| names.number(engine)))
        .maybe("km", at.map(event_file::write_km))
        .maybe("without_rc", particulars.as_deref().map(|stations| names.write_stations(stations)))
}

fn write_notice(names: &Names, Notice { kind, track, from, to, taking_part, over_loops, speed }: &Notice) -> Keys {
    (Keys::default().text("kind", name_of(&NOTICE_KINDS, *kind)).put("between", names.write_stations(&[*from, *to])))
        .text("track", track.name())
        .unless("taking_part", names.write_stations(taking_part), "[]".into())
        .unless("over_loops", names.write_stations(over_loops), "[]".into())
        .maybe("speed", speed.map(|speed| speed.0))
}

pub fn formula(value: &Value) -> Read<Formula> {
    among(value, Formula::ALL.iter().map(|&formula| (formula.id(), formula)))
}

pub fn read(value: &Value, names: &Names) -> Read<BookEntry> {
    let table = value.inner(&KEYS)?;
    let flag = |key| Ok(table.optional(key, Value::flag)?.unwrap_or_default());
    let telefonema = Telefonema {
        formula: formula(&table.require("id")?)?,
        from: names.party(&table.require("from")?)?,
        to: table.require("to")?.list(Line::MOST_STATIONS, |party| names.party(party))?,
        track: line_file::track(&table.require("track")?)?,
        between: between(&table, names)?,
        train: table.optional("train", |train| names.train(train))?,
        moment: None,
        engine: table.optional("engine", |engine| names.train(engine))?,
        at: table.optional("km", Value::km)?.map(Into::into),
        contravia: flag("contravia")?,
        notice: table.optional("notice", |notice| read_notice(&notice.inner(&NOTICE_KEYS)?, names))?,
        go_from_track: table.optional("platform", |number| number.whole(1..=99))?,
        signal: table.optional("signal", |signal| names.signal(signal))?,
        on_sight: flag("on_sight")?,
        check_points: flag("check_points")?,
        received: flag("received")?,
        other_trains: table
            .optional("other_trains", |trains| trains.list(10_000, |train| names.train(train)))?
            .unwrap_or_default(),
        takes_ml: flag("takes_ml")?,
        particulars: table.optional("without_rc", |stations| names.stations(stations))?,
    };
    let under_way = table.optional("under_way", |trains| trains.list(usize::MAX, |train| names.train(train)))?;
    Ok(BookEntry { telefonema, quoted: table.optional("time", Value::exact_time)?, under_way })
}

fn between(table: &Table, names: &Names) -> Read<(StationId, StationId)> {
    let [from, to] = table.require("between")?.items()?;
    Ok((station_id(names.line(), &from)?, station_id(names.line(), &to)?))
}

fn read_notice(table: &Table, names: &Names) -> Read<Notice> {
    let (from, to) = between(table, names)?;
    let stations = |key| Ok(table.optional(key, |codes| names.stations(codes))?.unwrap_or_default());
    Ok(Notice {
        kind: table.require("kind")?.choice(&NOTICE_KINDS)?,
        track: line_file::track(&table.require("track")?)?,
        from,
        to,
        taking_part: stations("taking_part")?,
        over_loops: stations("over_loops")?,
        speed: table.optional("speed", Value::speed)?,
    })
}
