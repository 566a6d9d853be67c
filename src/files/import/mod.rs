//! Station tables as operators have them, made into lines. What could be read in two ways is an error.

mod cells;
mod columns;
mod sheets;
mod stations;

pub use cells::plain;
pub use columns::{Column, Mapping};
pub use sheets::{Sheet, is_table, read_file, read_text};
pub use stations::{Imported, to_line};

use crate::files::disk::source::FileError;
use crate::text::{Phrase, phrase};
use std::path::Path;

/// A cause, and the row of the table that it is in, counted from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct RowError {
    pub row: Option<usize>,
    pub cause: Phrase,
}

/// A km in any of the ways that a table may write it.
pub fn typed_km(text: &str) -> Option<crate::line::Posted> {
    cells::km(text).map(|written| crate::line::Posted(written.km.0))
}

/// With the columns that the headers name. `sheet` picks one of a workbook's.
pub fn import(path: &Path, sheet: Option<&str>) -> Result<Imported, FileError> {
    let sheets = read_file(path)?;
    let has_table = |sheet: &&Sheet| Mapping::detect(sheet).is_complete();
    let candidates: Vec<_> = match sheet {
        Some(name) => sheets.iter().filter(|sheet| sheet.name.to_lowercase() == name.to_lowercase()).collect(),
        None if sheets.iter().any(|sheet| has_table(&sheet)) => sheets.iter().filter(has_table).collect(),
        None => sheets.iter().take(1).collect(),
    };
    let [sheet] = candidates[..] else {
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        return Err(FileError::of(path, phrase!("import-which-sheet", sheets = names.join(", "))));
    };
    to_line(sheet, &Mapping::detect(sheet))
        .map_err(|RowError { row, cause }| FileError { line: row, ..FileError::of(path, cause) })
}

#[cfg(test)]
mod tests;
