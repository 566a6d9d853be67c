//! A saved run's `[journal]`, read and written: see `docs/formats.md`.

mod books;
mod exam;
mod names;

use crate::edit::{Document, Finding};
use crate::files::syntax::keys::{Keys, column, list, quoted};
use crate::files::syntax::table::{Read, Table, Value};
use crate::files::tables::lesson_file::among;
use crate::files::tables::{event_file, run_file};
use crate::line::Speed;
use crate::line::{Km, Level, Metres};
use crate::rules::{Action, Hazard, HazardKind, TrainId};
use crate::sim::Encounter;
use crate::sim::{Clock, Journal, JournalStep, Mishap, NamedStep, Refusal, ScriptOutcome, Waypoint};
use crate::text::phrase;
use names::Names;
use strum::IntoEnumIterator;

pub const KEYS: [&str; 6] = ["steps", "paths", "refusals", "hazards", "mistakes", "exam"];
const STEP_KEYS: [&str; 5] = ["acts", "at_signal", "book", "broke", "by_user"];
const MOST_ROWS: usize = 2_000_000;
const MOST_SPEED: f64 = 1000.0;

pub fn write(document: &Document, journal: &Journal) -> String {
    let names = Names::of(document);
    let acts_before = [0].into_iter().chain(journal.steps.iter().map(|step| step.acts));
    let steps = journal.steps.iter().zip(acts_before).filter_map(|(step, acts)| write_step(&names, step, acts));
    let paths = journal.paths.iter().map(|(train, path)| {
        let point =
            |point: &Waypoint| format!("[{}, {:?}, {:?}]", quoted(&point.time.exact()), point.position.0, point.speed);
        Keys::default().put("train", names.number(*train)).put("points", list(path.iter().map(point)))
    });
    let refusals = journal.refusals.iter().map(|refusal| {
        event_file::write(names.line(), refusal.time, refusal.order).put("breach", names.write_breach(refusal.breach))
    });
    let hazards = journal.hazards.iter().map(|Mishap { time, hazard, place, encounter }| {
        let keys = (Keys::default().text("at", &time.exact()).text("kind", hazard.kind.id()))
            .put("trains", names.write_trains(&hazard.trains))
            .put("place", names.write_place(*place).inline());
        encounter.map(Encounter::figure).into_iter().fold(keys, |keys, (key, figure)| keys.put(key, figure))
    });
    let scripted = journal.scripted.iter();
    let scripted =
        scripted.map(|outcome| Keys::default().text("at", &outcome.time.exact()).put("made", outcome.was_made));
    let keys =
        (Keys::default().unless("steps", column(steps), "[]".into()).unless("paths", column(paths), "[]".into()))
            .unless("refusals", column(refusals), "[]".into())
            .unless("hazards", column(hazards), "[]".into())
            .unless("mistakes", column(scripted), "[]".into());
    let exam = journal.exam.as_ref().map(|exam| format!("\n[journal.exam]\n{}", exam::write(&names, exam).rows()));
    format!("\n[journal]\n{}{}", keys.rows(), exam.unwrap_or_default())
}

fn write_step(names: &Names, step: &JournalStep, acts_before: usize) -> Option<Keys> {
    let keys = match step.action {
        Action::Order(order) => event_file::write(names.line(), step.time, order),
        action => {
            let (named_step, signal) = NamedStep::of_past(&names.railway, action)?;
            run_file::write_mistake(names.line(), step.time, &named_step)
                .maybe("at_signal", signal.map(|signal| names.write_signal(signal)))
        }
    };
    let broke = list(step.breaches.iter().map(|&breach| names.write_breach(breach)));
    Some(
        (keys.unless("acts", step.acts, acts_before))
            .maybe("book", step.booked.as_ref().map(|entry| books::write(names, entry).inline()))
            .unless("broke", broke, "[]".into())
            .unless("by_user", step.by_user, false),
    )
}

/// `document` has all the rest of the file.
pub fn read(table: &Table, document: &Document) -> Read<Journal> {
    let is_unusable = |finding: &Finding| {
        finding.level() == Level::Error && matches!(finding, Finding::Line(_) | Finding::TooManyTrains(_))
    };
    if document.plan.past.is_empty() || document.findings().iter().any(is_unusable) {
        return Err(table.error(phrase!("journal-without-run")));
    }
    let names = Names::of(document);
    let step_keys = [&run_file::STEP_KEYS[..], &event_file::KEYS, &STEP_KEYS].concat();
    let mut steps: Vec<JournalStep> = Vec::new();
    let (verbs, all_acts) = (NamedStep::verbs(), document.plan.past.iter().filter(|(_, input)| input.is_act()).count());
    for row in table.tables("steps", MOST_ROWS, &step_keys)? {
        let (time, acts) = steps.last().map_or((Clock(0.0), 0), |last| (last.time, last.acts));
        let step = JournalStep {
            acts: row.optional("acts", |value| value.whole(acts..=all_acts))?.unwrap_or(acts),
            ..read_step(&row, &names, &verbs)?
        };
        if step.time < time {
            return Err(row.error(phrase!("act-out-of-order")));
        }
        steps.push(step);
    }
    let rows = |key, keys: &[&'static str]| table.tables(key, MOST_ROWS, keys);
    let refusal = |row: &Table| {
        let (order, breach) = (event_file::order(row, names.line())?, names.breach(&row.require("breach")?)?);
        Ok(Refusal { time: row.require("at")?.exact_time()?, order, breach })
    };
    let outcome = |row: &Table| {
        Ok(ScriptOutcome { time: row.require("at")?.exact_time()?, was_made: row.require("made")?.flag()? })
    };
    let (mistakes, messages) = (
        steps.iter().filter(|step| !step.breaches.is_empty()).count(),
        steps.iter().filter(|step| step.booked.is_some()).count(),
    );
    Ok(Journal {
        paths: rows("paths", &["train", "points"])?.iter().map(|row| read_path(row, &names)).collect::<Read<_>>()?,
        refusals: rows("refusals", &[&event_file::KEYS[..], &["breach"]].concat())?
            .iter()
            .map(refusal)
            .collect::<Read<_>>()?,
        hazards: (rows("hazards", &["at", "kind", "trains", "place", "closing_speed", "distance_left", "speed"])?
            .iter())
        .map(|row| read_hazard(row, &names))
        .collect::<Read<_>>()?,
        scripted: rows("mistakes", &["at", "made"])?.iter().map(outcome).collect::<Read<_>>()?,
        exam: table.optional("exam", |value| exam::read(value, &names, mistakes, messages))?,
        steps,
    })
}

fn read_step(row: &Table, names: &Names, verbs: &[&str]) -> Read<JournalStep> {
    let action = if verbs.contains(&row.require("do")?.text()?.as_str()) {
        let (named_step, signal) =
            (run_file::read_named_step(row, names.line())?, row.optional("at_signal", |value| names.signal(value))?);
        named_step
            .past_action(&names.railway, signal)
            .ok_or_else(|| row.error(phrase!("journal-step-unknown", verb = named_step.verb)))?
    } else {
        Action::Order(event_file::order(row, names.line())?)
    };
    Ok(JournalStep {
        time: row.require("at")?.exact_time()?,
        acts: 0,
        action,
        booked: row.optional("book", |value| books::read(value, names))?,
        breaches: row.optional("broke", |value| value.list(99, |breach| names.breach(breach)))?.unwrap_or_default(),
        by_user: row.optional("by_user", Value::flag)?.unwrap_or_default(),
    })
}

fn read_path(row: &Table, names: &Names) -> Read<(TrainId, Vec<Waypoint>)> {
    let farthest = 2.0 * Metres::from(Km(*Km::RANGE.end())).0;
    let point = |value: &Value| {
        let [time, position, speed] = value.items()?;
        let (position, speed) = (Metres(position.number(-farthest..=farthest)?), speed.number(0.0..=MOST_SPEED)?);
        Ok(Waypoint { time: time.exact_time()?, position, speed })
    };
    let path = row.require("points")?.list(MOST_ROWS, point)?;
    if !path.is_sorted_by_key(|point| point.time) {
        return Err(row.error(phrase!("journal-path-out-of-order")));
    }
    Ok((names.train(&row.require("train")?)?, path))
}

fn read_hazard(row: &Table, names: &Names) -> Read<Mishap> {
    let kind = among(&row.require("kind")?, HazardKind::iter().map(|kind| (kind.id(), kind)))?;
    let [first, second] = row.require("trains")?.items()?;
    let hazard = Hazard { kind, trains: [names.train(&first)?, names.train(&second)?] };
    let speed = |key| row.optional(key, |speed| speed.whole(0..=u16::MAX).map(Speed));
    let encounter = (speed("closing_speed")?.map(Encounter::Collision))
        .or(row.optional("distance_left", |metres| metres.whole(0..=u32::MAX))?.map(Encounter::NearMiss))
        .or(speed("speed")?.map(Encounter::Passing));
    Ok(Mishap {
        time: row.require("at")?.exact_time()?,
        hazard,
        encounter,
        place: names.place(&row.require("place")?)?,
    })
}
