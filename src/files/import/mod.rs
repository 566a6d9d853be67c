//! Station tables as operators have them, made into lines. What could be read in two ways is an error, and whatever
//! is assumed or left out is noted.
//!
//! A file becomes [`Sheet`]s of text cells. A [`Mapping`] says what each column holds and which line is wanted.
//! Then `entries` picks the rows that are places, `order` puts them along the line, and `stations` builds it.

mod cells;
mod columns;
mod delimited;
mod encodings;
mod entries;
mod headers;
mod kilometres;
mod kinds;
mod lines;
mod marks;
mod order;
mod reading;
mod sections;
mod sheets;
mod stations;
mod workbook;

pub use crate::files::syntax::spelling::plain;
pub use columns::Mapping;
pub use delimited::read_text;
pub use headers::Column;
pub use kilometres::typed_km;
pub use kinds::bare_name;
pub use lines::{TableLine, lines_of};
pub use reading::{Imported, to_line};
pub use sheets::{MOST_COLUMNS, Row, Sheet};
pub use workbook::DATE;

use crate::files::disk::source::{FileError, read_bytes};
use crate::text::{Phrase, phrase};
use std::path::Path;

pub const EXTENSIONS: [&str; 8] = ["csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods"];
const MOST_MEGABYTES: u64 = 8;

/// A cause, and the row of the table that it is in, counted from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct RowError {
    pub row: Option<usize>,
    pub cause: Phrase,
}

type Read<T> = Result<T, RowError>;

/// What the command line can say of a table.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Choices {
    /// The sheet to read, where a workbook has several tables
    #[arg(long)]
    pub sheet: Option<String>,
    /// The line to take, where the table holds several
    #[arg(long, value_name = "ID")]
    pub line: Option<String>,
    /// Put the rows in order of km, and take no fall in them for a km break
    #[arg(long)]
    pub sort: bool,
}

/// Whether the file's name says that it is a table, and not a line or scenario.
pub fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    EXTENSIONS.iter().any(|known| extension == *known)
}

/// At least one sheet. What the file holds decides how it is read, and not its name.
pub fn read_file(path: &Path) -> Result<Vec<Sheet>, FileError> {
    let bytes = read_bytes(path, MOST_MEGABYTES)?;
    if workbook::is_workbook(&bytes) {
        return workbook::read(&bytes).map_err(|cause| FileError::of(path, cause));
    }
    let (text, old_encoding) = encodings::decode_table(path, &bytes)?;
    Ok(vec![Sheet { old_encoding, ..read_text(&text) }])
}

/// With the columns that the headers name.
pub fn import(path: &Path, choices: &Choices) -> Result<Imported, FileError> {
    let sheets = read_file(path)?;
    let has_table = |sheet: &&Sheet| Mapping::detect(sheet).is_complete();
    let candidates: Vec<_> = match &choices.sheet {
        Some(name) => sheets.iter().filter(|sheet| sheet.name.to_lowercase() == name.to_lowercase()).collect(),
        None if sheets.iter().any(|sheet| has_table(&sheet)) => sheets.iter().filter(has_table).collect(),
        None => sheets.iter().take(1).collect(),
    };
    let [sheet] = candidates[..] else {
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        return Err(FileError::of(path, phrase!("import-which-sheet", sheets = names.join(", "))));
    };
    let mapping = Mapping { line: choices.line.clone(), sorts: choices.sort.then_some(true), ..Mapping::detect(sheet) };
    to_line(sheet, &mapping).map_err(|RowError { row, cause }| FileError { line: row, ..FileError::of(path, cause) })
}

#[cfg(test)]
mod tests;
