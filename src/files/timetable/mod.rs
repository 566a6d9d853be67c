//! Published timetables, made into a line's trains. Whatever is assumed or left out is told, and no stop is guessed.
//!
//! A [`Source`] is a GTFS `feed` or a `table`, and either gives a day as `published`. Then `fitting` puts that on a
//! line: `matching` finds the stops, `journeys` cuts each trip to the line, `merging` makes one of the trips of one
//! train, and `numbering`, `joining` and `trains` make the trains.

mod feed;
mod fitting;
mod joining;
mod journeys;
mod matching;
mod merging;
mod names;
mod numbering;
mod published;
mod remarks;
mod table;
mod trains;

pub use feed::feed_at;
pub use fitting::{Decisions, Fitted, FittedStop, fit};
pub use matching::{Found, place_called, stop_called};
pub use published::Published;
pub use table::is_timetable;

use crate::files::disk::source::FileError;
use crate::files::import::{self, Sheet};
use crate::text::phrase;
use chrono::NaiveDate;
use feed::Feed;
use std::path::{Path, PathBuf};

/// A file that has been read.
pub struct Source {
    /// Empty for a table that was pasted.
    pub path: PathBuf,
    content: Content,
}

enum Content {
    Feed(Feed),
    Table(Vec<Sheet>),
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        match feed_at(path) {
            Some(feed) => Ok(Self { path: feed.to_owned(), content: Content::Feed(Feed::read(feed)?) }),
            None => Ok(Self::of_sheets(path, import::read_file(path)?)),
        }
    }

    pub fn of_sheets(path: &Path, sheets: Vec<Sheet>) -> Self {
        Self { path: path.to_owned(), content: Content::Table(sheets) }
    }

    /// A feed's first and last dates. A table has none.
    pub fn span(&self) -> Option<[NaiveDate; 2]> {
        if let Content::Feed(feed) = &self.content { Some(feed.span) } else { None }
    }

    /// A day of the feed's to offer, if it does not cover today.
    pub fn full_day(&self) -> Option<NaiveDate> {
        if let Content::Feed(feed) = &self.content { Some(feed.full_day()) } else { None }
    }

    pub fn sheet_names(&self) -> Vec<&str> {
        let Content::Table(sheets) = &self.content else { return Vec::new() };
        sheets.iter().map(|sheet| sheet.name.as_str()).collect()
    }

    /// A feed needs the date. Of a workbook, every sheet is read unless one is named.
    pub fn day(&self, date: Option<NaiveDate>, sheet: Option<&str>) -> Result<Published, FileError> {
        let fail = |cause| FileError::of(&self.path, cause);
        match &self.content {
            Content::Feed(feed) => {
                let [first, last] = feed.span;
                let date = date.ok_or_else(|| fail(phrase!("feed-needs-date", first = first, last = last)))?;
                feed.day(date).map_err(fail)
            }
            Content::Table(sheets) => {
                let is_wanted =
                    |each: &&Sheet| sheet.is_none_or(|name| each.name.to_lowercase() == name.to_lowercase());
                let wanted: Vec<_> = sheets.iter().filter(is_wanted).collect();
                if wanted.is_empty() {
                    return Err(fail(phrase!("import-which-sheet", sheets = self.sheet_names().join(", "))));
                }
                let mut published = table::read(&self.path, &wanted)?;
                published.notes.extend(date.map(|_| phrase!("feed-date-unused")));
                Ok(published)
            }
        }
    }
}

#[cfg(test)]
pub mod tests;
