//! Reading a scenario's trains and events: see `docs/formats.md`.

use crate::edit::{Document, Plan};
use crate::files::journal;
use crate::files::syntax::table::{Read, Table, Value};

use crate::files::tables::{event_file, lesson_file, run_file, train_file};
use crate::line::Line;

use crate::text::phrase;

/// Besides its description.
pub const KEYS: [&str; 8] = ["title", "aim", "train", "event", "remark", "mistake", "act", "journal"];

/// Where in the file each train and event is written.
pub struct Places {
    pub trains: Vec<usize>,
    pub events: Vec<usize>,
}

pub fn read(root: &Table, description_key: &'static str, line: &Line) -> Read<(Plan, Places)> {
    let trains = root.tables("train", Plan::MOST_TRAINS, &train_file::TRAIN_KEYS)?;
    let events = root.tables("event", Plan::MOST_EVENTS, &event_file::KEYS)?;
    let remarks = root.tables("remark", Plan::MOST_REMARKS, &lesson_file::KEYS)?;
    let mistakes = root.tables("mistake", Plan::MOST_EVENTS, &run_file::STEP_KEYS)?;
    let acts = root.tables("act", Plan::MOST_INPUTS, &run_file::act_keys())?;
    let mut plan = Plan {
        title: root.optional("title", Value::words)?.unwrap_or_default(),
        description: root.optional(description_key, Value::words)?.unwrap_or_default(),
        trains: trains.iter().map(|table| train_file::read(table, line)).collect::<Read<_>>()?,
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
