//! A run's `[[act]]` tables and a reconstruction's `[[mistake]]` tables, read and written.

use super::keys::{Keys, list, name_of, quoted};
use super::lesson_file::among;
use super::line_file::{self, station_id};
use super::station_file::ENDS;
use super::table::{Read, Table, Value};
use super::{event_file, scenario_file, writing};
use crate::edit::Planned;
use crate::line::{Line, StationId};
use crate::rules::Formula;
use crate::sim::exam::{Blank, Filled};
use crate::sim::{Cast, Clock, Control, Cue, Input, Mode, Role, Staffing, Timetabled};
use crate::text::phrase;

pub const STEP_KEYS: [&str; 11] =
    ["at", "do", "train", "station", "to", "stations", "track", "platform", "end", "ahead", "signal"];
const DESK_KEYS: [&str; 8] = ["uses", "written", "timetable", "role", "mode", "staff", "as_it_happened", "nonexistent"];
const BLANK_KEYS: [&str; 9] = ["id", "train", "from", "to", "track", "time", "platform", "contravia", "on_sight"];
const DESK_VERBS: [&str; 6] = ["add-train", "drive", "play", "mark", "begin", "pause"];
const STAFFINGS: [(&str, Staffing); 3] =
    [("user", Staffing::User), ("automatic", Staffing::Automatic), ("held", Staffing::Held)];
/// What stands in a blank that the trainee struck out.
const STRUCK_OUT: &str = "-";

pub fn act_keys() -> Vec<&'static str> {
    let of_events = event_file::KEYS.into_iter().filter(|key| !STEP_KEYS.contains(key));
    STEP_KEYS.into_iter().chain(of_events).chain(DESK_KEYS).collect()
}

fn number(value: &Value) -> Read<u32> {
    value.whole(Timetabled::NUMBERS)
}

/// The step as far as its keys name it.
pub fn read_cue(table: &Table, line: &Line) -> Read<Cue> {
    let station = |value: &Value| station_id(line, value);
    Ok(Cue {
        verb: among(&table.require("do")?, Cue::verbs().into_iter().map(|verb| (verb, verb)))?,
        train: table.optional("train", number)?,
        station: table.optional("station", station)?,
        to: table.optional("to", station)?,
        stations: table.optional("stations", |codes| codes.list(Line::MOST_STATIONS, station))?.unwrap_or_default(),
        track: table.optional("track", line_file::track)?,
        platform: table.optional("platform", |own| own.whole(1..=99))?,
        side: table.optional("end", |end| end.choice(&ENDS))?,
        ahead: table.optional("ahead", |own| own.whole(0..=u16::MAX))?,
        signal: table.optional("signal", Value::text)?,
    })
}

pub fn read_mistake(table: &Table, line: &Line) -> Read<(Clock, Cue)> {
    let cue = read_cue(table, line)?;
    if !cue.is_at_a_signal() {
        table.refuse_others(&["signal"], &[], cue.verb)?;
    }
    if !cue.is_complete() {
        return Err(table.error(phrase!("act-incomplete", verb = cue.verb)));
    }
    Ok((table.require("at")?.exact_time()?, cue))
}

pub fn read_act(table: &Table, line: &Line) -> Read<(Clock, Input)> {
    let (orders, steps) = (event_file::kinds(line), Cue::verbs());
    let verbs = orders.iter().map(|order| order.id()).chain(steps.iter().copied()).chain(DESK_VERBS);
    let verb = among(&table.require("do")?, verbs.map(|verb| (verb, verb)))?;

    let (input, own) = match verb {
        "add-train" => {
            let train = table.require("timetable")?.inner(&scenario_file::TRAIN_KEYS[..10])?;
            (Input::AddTrain(scenario_file::train(&train, line)?.first), vec!["timetable"])
        }
        "play" => {
            let cast = Cast {
                staffing: table.optional("staff", |own| own.choice(&STAFFINGS))?.unwrap_or_default(),
                role: role(table, line)?,
                mode: table
                    .optional("mode", |own| own.choice(&Mode::ALL.map(|mode| (mode.id(), mode))))?
                    .unwrap_or_default(),
                as_it_happened: table.optional("as_it_happened", Value::flag)?.unwrap_or_default(),
            };
            (Input::Cast(cast), vec!["role", "station", "train", "mode", "staff", "as_it_happened"])
        }
        "mark" => {
            let marked = table.require("nonexistent")?.list(u16::MAX.into(), |own| own.whole(1..=u16::MAX))?;
            (Input::Mark(marked), vec!["nonexistent"])
        }
        "drive" => {
            (Input::Drive(table.require("uses")?.choice(&Control::ALL.map(|own| (own.id(), own)))?), vec!["uses"])
        }
        "begin" => (Input::Begin, Vec::new()),
        "pause" => (Input::Pause, Vec::new()),
        _ if steps.contains(&verb) => {
            let filled = table.optional("written", |own| filled(own, line))?;
            (Input::Step(read_mistake(table, line)?.1, filled), [&STEP_KEYS[..], &["written"]].concat())
        }
        _ => (Input::Order(event_file::order(table, line)?), event_file::KEYS.into()),
    };
    table.refuse_others(&act_keys()[2..], &own, verb)?;
    Ok((table.require("at")?.exact_time()?, input))
}

fn role_name(role: Role) -> &'static str {
    match role {
        Role::EveryRc => "all",
        Role::Station(_) => "station",
        Role::Ctc(_) => "ctc",
        Role::Driver(_) => "driver",
    }
}

pub fn role(table: &Table, line: &Line) -> Read<Role> {
    let kinds = [Role::EveryRc, Role::Station(StationId(0)), Role::Ctc(StationId(0)), Role::Driver(0)];
    let station = || station_id(line, &table.require("station")?);
    Ok(match table.optional("role", |own| own.choice(&kinds.map(|kind| (role_name(kind), kind))))? {
        None | Some(Role::EveryRc) => Role::EveryRc,
        Some(Role::Station(_)) => Role::Station(station()?),
        Some(Role::Ctc(_)) => Role::Ctc(station()?),
        Some(Role::Driver(_)) => Role::Driver(number(&table.require("train")?)?),
    })
}

fn unless_struck_out<T>(value: &Value, read: impl Fn(&Value) -> Read<T>) -> Read<Option<T>> {
    (value.text()? != STRUCK_OUT).then(|| read(value)).transpose()
}

pub fn filled(value: &Value, line: &Line) -> Read<Filled> {
    let table = value.inner(&BLANK_KEYS)?;
    let formula = among(&table.require("id")?, Formula::ALL.iter().map(|&own| (own.id(), own)))?;
    let blanks = [
        table.optional("train", |own| unless_struck_out(own, number))?.map(Blank::Train),
        table.optional("from", |own| station_id(line, own))?.map(Blank::From),
        table.optional("to", |own| station_id(line, own))?.map(Blank::To),
        table.optional("track", line_file::track)?.map(Blank::Track),
        table.optional("time", |own| unless_struck_out(own, |time| time.exact_time()))?.map(Blank::Time),
        table.optional("contravia", Value::flag)?.map(Blank::Contravia),
        table.optional("on_sight", Value::flag)?.map(Blank::OnSight),
        table.optional("platform", |own| own.whole(1..=99))?.map(Blank::Platform),
    ];
    Ok(Filled { formula, blanks: blanks.into_iter().flatten().collect() })
}

pub fn write_mistake(line: &Line, time: Clock, cue: &Cue) -> Keys {
    let code = |id: StationId| quoted(&line.station(id).code);
    (Keys::default().text("at", &time.exact()).text("do", cue.verb).maybe("train", cue.train))
        .maybe("station", cue.station.map(code))
        .maybe("to", cue.to.map(code))
        .maybe("stations", (!cue.stations.is_empty()).then(|| list(cue.stations.iter().copied().map(code))))
        .text("track", cue.track.map_or("", |track| track.name()))
        .maybe("platform", cue.platform)
        .text("end", cue.side.map_or("", |side| name_of(&ENDS, side)))
        .maybe("ahead", cue.ahead)
        .text("signal", cue.signal.as_deref().unwrap_or_default())
}

pub fn write_role(keys: Keys, line: &Line, role: Role) -> Keys {
    let keys = keys.text("role", role_name(role));
    match role {
        Role::EveryRc => keys,
        Role::Station(id) | Role::Ctc(id) => keys.text("station", &line.station(id).code),
        Role::Driver(train) => keys.put("train", train),
    }
}

pub fn write_act(line: &Line, time: Clock, input: &Input) -> Keys {
    let does = |verb| Keys::default().text("at", &time.exact()).text("do", verb);
    match input {
        Input::Order(order) => writing::event(line, time, *order),
        Input::Step(cue, filled) => {
            write_mistake(line, time, cue).maybe("written", filled.as_ref().map(|own| write_filled(line, own).inline()))
        }
        Input::AddTrain(train) => does("add-train")
            .put("timetable", writing::train(line, &Planned { first: train.clone(), repeat: None }).inline()),
        Input::Cast(Cast { staffing, role, mode, as_it_happened }) => {
            let keys = write_role(does("play"), line, *role);
            (keys.text("mode", mode.id()).unless(
                "staff",
                quoted(name_of(&STAFFINGS, *staffing)),
                quoted(STAFFINGS[0].0),
            ))
            .unless("as_it_happened", *as_it_happened, false)
        }
        Input::Mark(marked) => does("mark").put("nonexistent", format!("{marked:?}")),
        Input::Drive(control) => does("drive").text("uses", control.id()),
        Input::Begin => does("begin"),
        Input::Pause => does("pause"),
    }
}

pub fn write_filled(line: &Line, filled: &Filled) -> Keys {
    filled.blanks.iter().fold(Keys::default().text("id", filled.formula.id()), |keys, blank| match *blank {
        Blank::Train(train) => keys.put("train", train.map_or(quoted(STRUCK_OUT), |own| own.to_string())),
        Blank::From(id) => keys.text("from", &line.station(id).code),
        Blank::To(id) => keys.text("to", &line.station(id).code),
        Blank::Track(track) => keys.text("track", track.name()),
        Blank::Time(time) => keys.text("time", &time.map_or(STRUCK_OUT.into(), Clock::exact)),
        Blank::Platform(number) => keys.put("platform", number),
        Blank::Contravia(own) => keys.put("contravia", own),
        Blank::OnSight(own) => keys.put("on_sight", own),
    })
}
