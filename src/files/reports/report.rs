//! The JSON of `run` and `check`. Scripts rely on it: add fields, and never rename or remove one.

use crate::analysis::review::Concern;
use crate::line::{Line, StationId};
use crate::rules::{Party, Regime, World};
use crate::sim::Encounter;
use crate::sim::{Clock, Leg, Message, Mishap, Simulation, Stop};
use crate::text::debrief::Item;
use crate::text::{Language, Phrasebook};
use serde::Serialize;
use serde_json::{Value, json};

pub fn check(line: &Line, concerns: &[Concern], language: Language) -> Value {
    let findings = concerns.iter().map(|concern| {
        json!({
            "level": concern.severity.id(),
            "kind": concern.kind.id(),
            "message": language.concern(line, concern),
            "rule": concern.kind.article().unwrap_or_default(),
            "station": concern.part.map(|part| &line.station(line.station_of(part)).code),
            "assumed": concern.is_assumed,
        })
    });
    let code = |id| &line.station(id).code;
    let stations: Vec<_> = line.assumed_stations().map(code).collect();
    let sections: Vec<_> = line.assumed_sections().map(|id| [id.stretch().low, id.stretch().high].map(code)).collect();
    json!({
        "stations": line.stations.len(),
        "findings": Value::from_iter(findings),
        "assumed": { "stations": stations, "sections": sections },
    })
}

pub fn run(simulation: &Simulation, book: &Phrasebook, language: Language) -> String {
    let (world, record) = (simulation.world(), simulation.record());
    let number = |train| world.service(train).number;
    let telefonemas: Vec<_> =
        record.messages.iter().flat_map(|message| telefonemas(simulation, book, message)).collect();
    let regimes = record.regimes.iter().map(|change| {
        let cantons: Vec<_> = change.cantons.iter().map(|canton| [code(world, canton.low), code(world, canton.high)]).collect();
        json!({ "time": change.time.to_string(), "track": change.track.name(), "kind": regime(change.regime), "cantons": cantons })
    });
    let refusals = record.refusals.iter().map(|refusal| {
        json!({
            "time": refusal.time.to_string(),
            "event": refusal.order.id(),
            "rule": refusal.breach.rule.article(),
            "message": language.breach(world, refusal.breach),
        })
    });
    // Scripts take the first for the one that stopped the run.
    let (stopping, others): (Vec<_>, Vec<_>) =
        record.hazards.iter().partition(|mishap| mishap.hazard.kind.stops_the_clock());
    let hazards = stopping.into_iter().chain(others).map(|Mishap { time, hazard, encounter, .. }| {
        let mut row =
            json!({ "time": time.to_string(), "kind": hazard.kind.id(), "trains": hazard.trains.map(number) });
        encounter.map(Encounter::figure).into_iter().for_each(|(key, figure)| row[key] = figure.into());
        row
    });
    let mistakes = record.mistakes.iter().map(|mistake| {
        let rules: Vec<_> = mistake.breaches.iter().map(|breach| breach.rule.article()).collect();
        json!({ "time": mistake.time.to_string(), "message": language.deed(world, &mistake.deed), "rules": rules })
    });
    let caveat = |item: Item| json!({ "time": item.time.to_string(), "message": item.to_sentence() });
    let differences = record.differences.iter().map(|difference| caveat(language.difference(world, difference)));
    let trains = simulation.trains_by_departure().into_iter().map(|id| {
        let journey = &record.journeys[id.index()];
        let legs: Vec<_> = journey.legs.iter().map(|each| leg(world, each)).collect();
        let (timetabled, text) = (simulation.timetabled(id), |time: Option<Clock>| time.map(|time| time.to_string()));
        let calls = timetabled.calls.iter().map(|call| {
            let made = simulation.call_made(id, call.at);
            json!({ "at": call.at.code(world.line()), "arrived": text(made.arrived), "departed": text(made.departed) })
        });
        let halt = timetabled.ends()[1].halt().filter(|_| world.errand(id).is_none());
        let end = halt.map_or(Stop::Station(world.service(id).to), Stop::Halt);
        TrainRow {
            number: number(id),
            label: world.number(id),
            arrived: text(simulation.arrival(id)),
            ended_at: journey.arrived.map(|_| end.code(world.line())),
            delay: simulation.delay(id),
            calls: calls.collect(),
            legs,
        }
    });
    let events = json!({
        "telefonemas": telefonemas,
        "regimes": Value::from_iter(regimes),
        "refusals": Value::from_iter(refusals),
        "mistakes": Value::from_iter(mistakes),
        "hazards": Value::from_iter(hazards),
        "never_made": Value::from_iter(language.unmade_mistakes(simulation).into_iter().map(caveat)),
        "differences": Value::from_iter(differences),
    });
    serde_json::to_string_pretty(&RunRow { events, trains: trains.collect() }).unwrap_or_default()
}

fn code<'a>(world: World<'a>, station: StationId) -> &'a str {
    &world.line().station(station).code
}

fn regime(regime: Option<Regime>) -> &'static str {
    regime.map_or("nominal", Regime::name)
}

fn party(world: World, party: Party) -> String {
    match party {
        Party::Station(station) => code(world, station).to_owned(),
        Party::Driver(train) => world.service(train).number.to_string(),
        Party::Ctc(_) | Party::Pm | Party::Works(_) => Language::En.party(world, party),
    }
}

fn telefonemas(simulation: &Simulation, book: &Phrasebook, message: &Message) -> Vec<Value> {
    let (world, telefonema) = (simulation.world(), &message.telefonema);
    let wording = Language::Es.telefonema(book, world, telefonema, message.quoted);
    let record = |&to| {
        json!({
            "time": message.time.to_string(),
            "code": telefonema.formula.code(),
            "from": party(world, telefonema.from),
            "to": party(world, to),
            "track": telefonema.track.name(),
            "train": telefonema.train.map(|train| world.service(train).number),
            "text": wording.text,
            "status": if wording.is_custom { "custom" } else { telefonema.formula.status().into() },
            "local_code": book.code(telefonema.formula),
            "unofficial_addition": wording.has_own_addition,
            "code_inferred": telefonema.formula.number_is_inferred(),
        })
    };
    telefonema.to.iter().map(record).collect()
}

#[derive(Serialize)]
struct RunRow<'a> {
    #[serde(flatten)]
    events: Value,
    trains: Vec<TrainRow<'a>>,
}

/// These are the bulk of a long run, and so are written with no `Value` in between.
#[derive(Serialize)]
struct TrainRow<'a> {
    number: u32,
    label: String,
    arrived: Option<String>,
    ended_at: Option<&'a str>,
    delay: Option<u32>,
    calls: Vec<Value>,
    legs: Vec<LegRow<'a>>,
}

#[derive(Serialize)]
struct LegRow<'a> {
    from: &'a str,
    to: &'a str,
    track: &'a str,
    regime: &'a str,
    contravia: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    came_back: bool,
    departed: String,
    arrived: Option<String>,
    max_speed: f64,
    asfa: &'a str,
    signals: Vec<SignalRow<'a>>,
}

#[derive(Serialize)]
struct SignalRow<'a> {
    name: &'a str,
    kind: &'a str,
    treated: &'a str,
}

fn leg<'a>(world: World<'a>, leg: &Leg) -> LegRow<'a> {
    let signals = leg.signals.iter().map(|duty| {
        let signal = world.layout.signal(duty.signal);
        SignalRow { name: &signal.name, kind: signal.kind.id(), treated: duty.treatment.id() }
    });
    LegRow {
        from: code(world, leg.from),
        to: code(world, leg.to),
        track: leg.track.name(),
        regime: regime(leg.regime),
        contravia: leg.contravia,
        came_back: leg.came_back,
        departed: leg.departed.to_string(),
        arrived: leg.arrived.map(|time| time.to_string()),
        max_speed: (leg.max_speed * 10.0).round() / 10.0,
        asfa: if leg.asfa_in_bts { "BTS" } else { "normal" },
        signals: signals.collect(),
    }
}
