//! A run's `[[act]]` tables and a reconstruction's `[[mistake]]` tables, read and written.

use super::lesson_file::among;
use super::line_file::{self, station_id};
use super::station_file::ENDS;
use super::{class_file, event_file, train_file};
use crate::edit::Planned;
use crate::files::syntax::keys::{Keys, list, name_of, quoted};
use crate::files::syntax::table::{Read, Table, Value};
use crate::line::{Line, StationId};
use crate::rules::Formula;
use crate::rules::Service;
use crate::sim::Cue;
use crate::sim::{Blank, Filled};
use crate::sim::{Clock, Control, Input, Mode, NamedStep, Participation, Role, Staffing, Timetabled};
use crate::text::phrase;

pub const STEP_KEYS: [&str; 15] = [
    "at", "do", "train", "station", "to", "stations", "track", "platform", "end", "ahead", "signal", "km", "speed",
    "metres", "when",
];

const DESK_KEYS: [&str; 9] =
    ["class", "uses", "written", "timetable", "role", "mode", "staff", "as_it_happened", "nonexistent"];
const BLANK_KEYS: [&str; 9] = ["id", "train", "from", "to", "track", "time", "platform", "contravia", "on_sight"];
const DESK_VERBS: [&str; 7] = ["class", "add-train", "drive", "play", "mark", "begin", "pause"];
const STAFFINGS: [(&str, Staffing); 3] =
    [("user", Staffing::User), ("automatic", Staffing::Automatic), ("held", Staffing::Frozen)];
/// What stands in a blank that the trainee struck out.
const STRUCK_OUT: &str = "-";

pub fn act_keys() -> Vec<&'static str> {
    let of_events = event_file::KEYS.into_iter().filter(|key| !STEP_KEYS.contains(key));
    STEP_KEYS.into_iter().chain(of_events).chain(DESK_KEYS).collect()
}

pub fn number(value: &Value) -> Read<u32> {
    // Vehicles that have run away, and works with no train, have numbers that no timetable can.
    let spare = value.whole(Service::SPARE_NUMBERS);
    spare.or_else(|_| value.whole(Timetabled::NUMBERS))
}

/// The step as far as its keys name it.
pub fn read_named_step(table: &Table, line: &Line) -> Read<NamedStep> {
    let station = |value: &Value| station_id(line, value);
    Ok(NamedStep {
        verb: among(&table.require("do")?, NamedStep::verbs().into_iter().map(|verb| (verb, verb)))?,
        train: table.optional("train", number)?,
        station: table.optional("station", station)?,
        to: table.optional("to", station)?,
        stations: table.optional("stations", |codes| codes.list(Line::MOST_STATIONS, station))?.unwrap_or_default(),
        track: table.optional("track", line_file::track)?,
        platform: table.optional("platform", |value| value.whole(1..=99))?,
        side: table.optional("end", |end| end.choice(&ENDS))?,
        ahead: table.optional("ahead", |value| value.whole(0..=u16::MAX))?,
        signal: table.optional("signal", Value::text)?,
        km: table.optional("km", Value::km)?.map(Into::into),
        speed: table.optional("speed", Value::speed)?,
        metres: table.optional("metres", |value| value.whole(1..=NamedStep::MOST_METRES_LATE))?,
        cue: table.optional("when", |value| {
            let cue = value.inner(&["train", "km"])?;
            Ok(Cue { train: number(&cue.require("train")?)?, km: event_file::km_on(line, &cue.require("km")?)? })
        })?,
    })
}

pub fn read_mistake(table: &Table, line: &Line) -> Read<(Clock, NamedStep)> {
    let named_step = read_named_step(table, line)?;
    table.optional("km", |km| event_file::km_on(line, km))?;
    if !named_step.takes_a_signal() {
        table.refuse_others(&["signal"], &[], named_step.verb)?;
    }
    if !named_step.is_complete() {
        return Err(table.error(phrase!("act-incomplete", verb = named_step.verb)));
    }
    Ok((table.require("at")?.exact_time()?, named_step))
}

pub fn read_act(table: &Table, line: &Line) -> Read<(Clock, Input)> {
    let (orders, steps) = (event_file::kinds(line), NamedStep::verbs());
    let verbs = orders.iter().map(|order| order.id()).chain(steps.iter().copied()).chain(DESK_VERBS);
    let verb = among(&table.require("do")?, verbs.map(|verb| (verb, verb)))?;

    let (input, allowed) = match verb {
        "add-train" => {
            let train = table.require("timetable")?.inner(&train_file::TRAIN_KEYS[..13])?;
            (Input::AddTrain(train_file::read(&train, line)?.first), vec!["timetable"])
        }
        "play" => {
            let participation = Participation {
                staffing: table.optional("staff", |value| value.choice(&STAFFINGS))?.unwrap_or_default(),
                role: role(table, line)?,
                mode: table
                    .optional("mode", |value| value.choice(&Mode::ALL.map(|mode| (mode.id(), mode))))?
                    .unwrap_or_default(),
                as_it_happened: table.optional("as_it_happened", Value::flag)?.unwrap_or_default(),
            };
            (Input::Participation(participation), vec!["role", "station", "train", "mode", "staff", "as_it_happened"])
        }
        "mark" => {
            let marked = table.require("nonexistent")?.list(u16::MAX.into(), |value| value.whole(1..=u16::MAX))?;
            (Input::Mark(marked), vec!["nonexistent"])
        }
        "drive" => (
            Input::Drive(table.require("uses")?.choice(&Control::ALL.map(|control| (control.id(), control)))?),
            vec!["uses"],
        ),
        "class" => (Input::Class(class_file::read(&table.require("class")?, line)?), vec!["class"]),
        "begin" => (Input::Begin, Vec::new()),
        "pause" => (Input::Pause, Vec::new()),
        _ if steps.contains(&verb) => {
            let filled = table.optional("written", |value| filled(value, line))?;
            (Input::Step(read_mistake(table, line)?.1, filled), [&STEP_KEYS[..], &["written"]].concat())
        }
        _ => (Input::Order(event_file::order(table, line)?), event_file::KEYS.into()),
    };
    table.refuse_others(&act_keys()[2..], &allowed, verb)?;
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
    Ok(match table.optional("role", |value| value.choice(&kinds.map(|kind| (role_name(kind), kind))))? {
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
    let formula = among(&table.require("id")?, Formula::ALL.iter().map(|&formula| (formula.id(), formula)))?;
    let blanks = [
        table.optional("train", |value| unless_struck_out(value, number))?.map(Blank::Train),
        table.optional("from", |value| station_id(line, value))?.map(Blank::From),
        table.optional("to", |value| station_id(line, value))?.map(Blank::To),
        table.optional("track", line_file::track)?.map(Blank::Track),
        table.optional("time", |value| unless_struck_out(value, |time| time.exact_time()))?.map(Blank::Time),
        table.optional("contravia", Value::flag)?.map(Blank::Contravia),
        table.optional("on_sight", Value::flag)?.map(Blank::OnSight),
        table.optional("platform", |value| value.whole(1..=99))?.map(Blank::Platform),
    ];
    Ok(Filled { formula, blanks: blanks.into_iter().flatten().collect() })
}

pub fn write_mistake(line: &Line, time: Clock, named_step: &NamedStep) -> Keys {
    let code = |id: StationId| quoted(&line.station(id).code);
    (Keys::default().text("at", &time.exact()).text("do", named_step.verb).maybe("train", named_step.train))
        .maybe("station", named_step.station.map(code))
        .maybe("to", named_step.to.map(code))
        .maybe(
            "stations",
            (!named_step.stations.is_empty()).then(|| list(named_step.stations.iter().copied().map(code))),
        )
        .text("track", named_step.track.map_or("", |track| track.name()))
        .maybe("platform", named_step.platform)
        .text("end", named_step.side.map_or("", |side| name_of(&ENDS, side)))
        .maybe("ahead", named_step.ahead)
        .text("signal", named_step.signal.as_deref().unwrap_or_default())
        .maybe("km", named_step.km.map(event_file::write_km))
        .maybe("speed", named_step.speed.map(|speed| speed.0))
        .maybe("metres", named_step.metres)
        .maybe(
            "when",
            named_step
                .cue
                .map(|cue| Keys::default().put("train", cue.train).put("km", event_file::write_km(cue.km)).inline()),
        )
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
        Input::Order(order) => event_file::write(line, time, *order),
        Input::Step(named_step, filled) => write_mistake(line, time, named_step)
            .maybe("written", filled.as_ref().map(|filled| write_filled(line, filled).inline())),
        Input::AddTrain(train) => does("add-train")
            .put("timetable", train_file::write(line, &Planned { first: train.clone(), repeat: None }).inline()),
        Input::Participation(Participation { staffing, role, mode, as_it_happened }) => {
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
        Input::Class(input) => does("class").put("class", class_file::write(line, time, input).inline()),
        Input::Begin => does("begin"),
        Input::Pause => does("pause"),
    }
}

pub fn write_filled(line: &Line, filled: &Filled) -> Keys {
    filled.blanks.iter().fold(Keys::default().text("id", filled.formula.id()), |keys, blank| match *blank {
        Blank::Train(train) => keys.put("train", train.map_or(quoted(STRUCK_OUT), |number| number.to_string())),
        Blank::From(id) => keys.text("from", &line.station(id).code),
        Blank::To(id) => keys.text("to", &line.station(id).code),
        Blank::Track(track) => keys.text("track", track.name()),
        Blank::Time(time) => keys.text("time", &time.map_or(STRUCK_OUT.into(), Clock::exact)),
        Blank::Platform(number) => keys.put("platform", number),
        Blank::Contravia(is_contravia) => keys.put("contravia", is_contravia),
        Blank::OnSight(is_on_sight) => keys.put("on_sight", is_on_sight),
    })
}
