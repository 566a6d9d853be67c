//! A lesson's `[[remark]]` tables, read and written.

use super::line_file::station_id;
use crate::files::syntax::keys::Keys;
use crate::files::syntax::table::{Read, Table, Value, nearest};
use crate::line::{Line, StationId};
use crate::rules::{Formula, Rule};
use crate::sim::{Clock, Remark, Timetabled, Trigger};
use crate::text::phrase;

pub const KEYS: [&str; 7] = ["when", "text", "at", "code", "article", "train", "station"];

fn name(trigger: &Trigger) -> &'static str {
    match trigger {
        Trigger::Time(_) => "time",
        Trigger::Telefonema(_) => "telefonema",
        Trigger::Article(_) => "article",
        Trigger::Leaves(..) => "leaves",
        Trigger::Arrives(..) => "arrives",
        Trigger::Mistake => "mistake",
        Trigger::Hazard(kind) => kind.id(),
        Trigger::End => "end",
    }
}

pub fn read(table: &Table, line: &Line) -> Read<Remark> {
    let kinds = Trigger::each_kind(Clock::default(), 0, StationId(0));
    let kind = table.require("when")?.choice(&kinds.iter().map(|kind| (name(kind), *kind)).collect::<Vec<_>>())?;
    let train =
        || Ok((table.require("train")?.whole(Timetabled::NUMBERS)?, station_id(line, &table.require("station")?)?));
    let (when, fields): (_, &[_]) = match kind {
        Trigger::Time(_) => (Trigger::Time(table.require("at")?.time()?), &["at"]),
        Trigger::Telefonema(_) => {
            let codes =
                Formula::ALL.iter().filter(|formula| formula.has_number()).map(|&formula| (formula.code(), formula));
            (Trigger::Telefonema(among(&table.require("code")?, codes)?), &["code"])
        }
        Trigger::Article(_) => {
            let articles = Rule::all()
                .iter()
                .map(|rule| rule.article())
                .chain(Rule::FORMERLY_CITED)
                .map(|article| (article, article));
            (Trigger::Article(among(&table.require("article")?, articles)?), &["article"])
        }
        Trigger::Leaves(..) => (train().map(|(number, at)| Trigger::Leaves(number, at))?, &["train", "station"]),
        Trigger::Arrives(..) => (train().map(|(number, at)| Trigger::Arrives(number, at))?, &["train", "station"]),
        Trigger::Mistake | Trigger::Hazard(_) | Trigger::End => (kind, &[]),
    };
    table.refuse_others(&KEYS[2..], fields, name(&kind))?;
    Ok(Remark { when, text: table.require("text")?.words()? })
}

/// One of too many to list in an error.
pub fn among<'a, T>(value: &Value, choices: impl Iterator<Item = (&'a str, T)> + Clone) -> Read<T> {
    let found = value.text()?;
    let chosen = choices.clone().find(|(name, _)| name.eq_ignore_ascii_case(&found)).map(|(_, choice)| choice);
    let nearest = || nearest(&found, choices.map(|(name, _)| name));
    chosen.ok_or_else(|| value.error(phrase!("value-unknown", key = value.key, found = found, nearest = nearest())))
}

pub fn write(line: &Line, Remark { when, text }: &Remark) -> Keys {
    let keys = Keys::default().text("when", name(when));
    match *when {
        Trigger::Time(time) => keys.text("at", &time.written()),
        Trigger::Telefonema(formula) => keys.text("code", formula.code()),
        Trigger::Article(article) => keys.text("article", article),
        Trigger::Leaves(train, at) | Trigger::Arrives(train, at) => {
            keys.put("train", train).text("station", &line.station(at).code)
        }
        Trigger::Mistake | Trigger::Hazard(_) | Trigger::End => keys,
    }
    .words("text", text)
}
