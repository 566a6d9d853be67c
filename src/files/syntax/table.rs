//! Typed access to a TOML document, with errors that name the line and the cause in either language.

use super::spelling::plain;
use super::{FORMAT, FORMAT_WITH_JOURNAL};
use crate::edit::tidy_text;
use crate::files::disk::source::FileError;
use crate::files::disk::source::Source;
use crate::line::{Km, Metres, Speed, Words};
use crate::sim::Clock;
use crate::text::{Phrase, phrase};
use std::ops::RangeInclusive;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub type Read<T> = Result<T, FileError>;

pub struct Table<'a> {
    source: &'a Source,
    entries: DeTable<'a>,
    /// Where its heading is.
    pub offset: usize,
}

pub struct Value<'a> {
    source: &'a Source,
    pub key: &'static str,
    value: Spanned<DeValue<'a>>,
}

pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> &'a str {
    // The start of a long word is enough, and keeps the comparison cheap.
    let word: String = word.chars().take(40).collect::<String>().to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&word, &candidate.to_lowercase());
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

impl Source {
    pub fn root(&self) -> Read<Table<'_>> {
        let syntax = |error: toml::de::Error| {
            let offset = error.span().map(|span| span.start);
            let row = offset.and_then(|offset| self.text.lines().nth(self.line_at(offset) - 1)).unwrap_or_default();
            // The parser speaks only English, so its cause is told in the project's own words.
            let key = match error.message() {
                // Word processors put these in, and nobody can see what is wrong with them.
                _ if row.contains(['\u{a0}', '“', '”']) => "file-typographic",
                cause if cause.contains("duplicate") => "file-syntax-twice",
                cause if cause.contains("escape") => "file-syntax-backslash",
                cause if cause.contains("unclosed") || cause.contains("invalid basic string") => "file-syntax-unclosed",
                _ => "file-syntax",
            };
            self.error(offset, phrase!(key, row = row.trim().chars().take(60).collect::<String>()))
        };
        Ok(Table { source: self, entries: DeTable::parse(&self.text).map_err(syntax)?.into_inner(), offset: 0 })
    }
}

impl<'a> Table<'a> {
    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Whether it is a scenario whose line is in another file.
    pub fn is_scenario(&self) -> bool {
        !self.has("station") && ["line", "train", "event"].iter().any(|key| self.has(key))
    }

    pub fn error(&self, cause: Phrase) -> FileError {
        self.source.error(Some(self.offset), cause)
    }

    /// A newer file is refused by its version before anything else in it can be misread.
    pub fn check_format(&self) -> Read<()> {
        let Some(value) = self.get("format") else { return Ok(()) };
        match value.whole(1..=u32::MAX) {
            Ok(..=FORMAT_WITH_JOURNAL) => Ok(()),
            Ok(found) => Err(value.error(phrase!("file-newer-format", found = found, known = FORMAT_WITH_JOURNAL))),
            Err(_) => Err(value.error(phrase!("file-bad-format", known = FORMAT))),
        }
    }

    pub fn allow_only(&self, known: &[&'static str]) -> Read<()> {
        let unknown = self
            .entries
            .keys()
            .filter(|key| !known.contains(&key.get_ref().as_ref()))
            .min_by_key(|key| key.span().start);
        unknown.map_or(Ok(()), |key| {
            let cause = phrase!(
                "key-unknown",
                key = key.get_ref(),
                nearest = nearest(key.get_ref(), known.iter().copied()),
                known = known.join(", ")
            );
            Err(self.source.error(Some(key.span().start), cause))
        })
    }

    /// Of the keys that such a table can have, this kind takes only its `own`.
    pub fn refuse_others(&self, keys: &[&'static str], allowed: &[&str], kind: &str) -> Read<()> {
        let other = keys.iter().filter(|key| !allowed.contains(key)).find_map(|key| self.get(key));
        other.map_or(Ok(()), |value| Err(value.error(phrase!("key-not-for-event", key = value.key, event = kind))))
    }

    pub fn get(&self, key: &'static str) -> Option<Value<'a>> {
        self.entries.get(key).map(|value| Value { source: self.source, key, value: value.clone() })
    }

    pub fn require(&self, key: &'static str) -> Read<Value<'a>> {
        self.get(key).ok_or_else(|| self.error(phrase!("key-missing", key = key)))
    }

    pub fn optional<T>(&self, key: &'static str, read: impl FnOnce(&Value<'a>) -> Read<T>) -> Read<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// The `[[key]]` tables, each checked for unknown keys.
    pub fn tables(&self, key: &'static str, most: usize, known: &[&'static str]) -> Read<Vec<Table<'a>>> {
        let Some(value) = self.get(key) else { return Ok(Vec::new()) };
        let not_tables = || value.error(phrase!("value-not-tables", key = key));
        let items = value
            .list(most, |item| item.table().ok_or_else(not_tables))
            .map_err(|error| if value.value.get_ref().is_array() { error } else { not_tables() })?;
        items.iter().try_for_each(|table| table.allow_only(known))?;
        Ok(items)
    }
}

impl<'a> Value<'a> {
    pub fn offset(&self) -> usize {
        self.value.span().start
    }

    pub fn error(&self, cause: Phrase) -> FileError {
        self.source.error(Some(self.offset()), cause)
    }

    fn as_written(&self) -> &str {
        self.source.text.get(self.value.span()).unwrap_or_default()
    }

    fn table(&self) -> Option<Table<'a>> {
        let entries = self.value.get_ref().as_table()?.clone();
        Some(Table { source: self.source, entries, offset: self.value.span().start })
    }

    /// A table written in braces.
    pub fn inner(&self, known: &[&'static str]) -> Read<Table<'a>> {
        let table = self.table().ok_or_else(|| self.error(phrase!("value-not-inner", key = self.key)))?;
        table.allow_only(known).map(|()| table)
    }

    /// One line of text. A bare whole number counts, since station codes are often numeric.
    pub fn text(&self) -> Read<String> {
        let text = match self.value.get_ref() {
            DeValue::String(text) => tidy_text(text),
            DeValue::Integer(_) | DeValue::Datetime(_) => self.as_written().to_owned(),
            _ => String::new(),
        };
        if text.is_empty() { Err(self.error(phrase!("value-not-text", key = self.key))) } else { Ok(text) }
    }

    /// Text with its inner spaces as written.
    pub fn path(&self) -> Read<String> {
        self.text().map(|tidy| self.value.get_ref().as_str().map_or(tidy, |exact| exact.trim().to_owned()))
    }

    /// One text for both languages, or a table of `es` and `en`.
    pub fn words(&self) -> Read<Words> {
        let Some(table) = self.table() else { return self.text().map(|text| Words { es: text.clone(), en: text }) };
        table.allow_only(&["es", "en"])?;
        let es = table.optional("es", Value::text)?;
        let en = match &es {
            Some(es) if !table.has("en") => es.clone(),
            _ => table.require("en")?.text()?,
        };
        Ok(Words { es: es.unwrap_or_else(|| en.clone()), en })
    }

    pub fn flag(&self) -> Read<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.error(phrase!("value-not-flag", key = self.key)))
    }

    fn as_number(&self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Integer(number) => {
                i64::from_str_radix(number.as_str(), number.radix()).ok().map(|number| number as f64)
            }
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => None,
        }
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Read<f64> {
        let error =
            || self.error(phrase!("value-not-number", key = self.key, least = range.start(), most = range.end()));
        self.as_number().filter(|number| range.contains(number)).ok_or_else(error)
    }

    pub fn whole<T: TryFrom<i64> + PartialOrd + ToString>(&self, range: RangeInclusive<T>) -> Read<T> {
        let error =
            || self.error(phrase!("value-not-whole", key = self.key, least = range.start(), most = range.end()));
        let whole =
            self.as_number().filter(|number| number.fract() == 0.0).and_then(|number| T::try_from(number as i64).ok());
        whole.filter(|number| range.contains(number)).ok_or_else(error)
    }

    /// To the metre.
    pub fn km(&self) -> Read<Km> {
        self.number(Km::RANGE).map(|km| Metres::from(Km(km)).km())
    }

    pub fn speed(&self) -> Read<Speed> {
        self.whole(Speed::RANGE).map(Speed)
    }

    pub fn time(&self) -> Read<Clock> {
        let error =
            || self.error(phrase!("value-not-time", key = self.key, found = self.as_written().trim_matches('"')));
        self.text().ok().and_then(|text| text.parse().ok()).ok_or_else(error)
    }

    pub fn exact_time(&self) -> Read<Clock> {
        self.text().ok().and_then(|text| Clock::from_exact(&text)).map_or_else(|| self.time(), Ok)
    }

    /// One of the named choices, in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Read<T> {
        let found = self.text()?;
        let chosen = choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&found) || (!name.is_ascii() && plain(name) == plain(&found)));
        chosen.map(|&(_, value)| value).ok_or_else(|| {
            let choices = choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");

            self.error(phrase!("value-not-choice", key = self.key, found = found, choices = choices))
        })
    }

    /// A list of exactly so many.
    pub fn items<const N: usize>(&self) -> Read<[Self; N]> {
        let items =
            self.list(usize::MAX, |item| Ok(Self { source: self.source, key: self.key, value: item.value.clone() }))?;
        items.try_into().map_err(|_| self.error(phrase!("value-not-so-many", key = self.key, count = N)))
    }

    pub fn list<T>(&self, most: usize, read: impl Fn(&Value<'a>) -> Read<T>) -> Read<Vec<T>> {
        let items =
            self.value.get_ref().as_array().ok_or_else(|| self.error(phrase!("value-not-list", key = self.key)))?;
        if items.len() > most {
            return Err(self.error(phrase!("too-many", key = self.key, most = most)));
        }
        items.iter().map(|item| read(&Value { source: self.source, key: self.key, value: item.clone() })).collect()
    }
}
