//! A table's cells, from delimited text or from a workbook.

use super::columns::Mapping;
use crate::edit::tidy_text;
use crate::files::disk::source::FileError;
use crate::files::disk::source::{decode, read_bytes};
use crate::text::phrase;
use calamine::{DataRef, Reader, Xlsx, XlsxError};
use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

const MOST_MEGABYTES: u64 = 8;

/// Far more than a station table has; what lies beyond is not read.
const MOST_COLUMNS: usize = 200;
const MOST_ROWS: usize = 20_000;
const ZIP: &[u8] = b"PK\x03\x04";

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// Those that are not empty.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// Counted from 1, as the user sees it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// A workbook holds it as a number, so its decimal mark is beyond doubt.
    pub is_number: bool,
}

impl Row {
    /// Puts what the user has typed in the place of a cell.
    pub fn retype(&mut self, column: usize, text: &str) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::default());
        self.cells[column] = Cell { text: tidy_text(text), is_number: false };
    }
}

impl Sheet {
    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    fn of(name: String, rows: impl IntoIterator<Item = (usize, Vec<Cell>)>) -> Self {
        let rows = rows.into_iter().filter_map(|(number, mut cells)| {
            cells.truncate(cells.iter().take(MOST_COLUMNS).rposition(|cell| !cell.text.is_empty())? + 1);
            Some(Row { number, cells })
        });
        Self { name, rows: rows.take(MOST_ROWS).collect() }
    }
}

/// Whether the file's name says that it is a table, and not a line or scenario.
pub fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods"].iter().any(|known| extension == *known)
}

/// At least one sheet.
pub fn read_file(path: &Path) -> Result<Vec<Sheet>, FileError> {
    let (bytes, unknown) = (read_bytes(path, MOST_MEGABYTES)?, phrase!("import-not-a-table"));
    if !bytes.starts_with(ZIP) {
        return Ok(vec![read_text(&decode(path, &bytes, unknown)?)]);
    }
    read_workbook(bytes).ok().filter(|sheets| !sheets.is_empty()).ok_or_else(|| FileError::of(path, unknown))
}

/// The separator is the one that gives the most headers, or else the most rows of equal length.
pub fn read_text(text: &str) -> Sheet {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let readings = [b',', b'|', b';', b'\t'].map(|separator| split(&text, separator));
    let merit = |sheet: &Sheet| {
        let headers = Mapping::detect(sheet).columns.iter().flatten().count();
        (headers, sheet.rows.iter().filter(|row| row.cells.len() > 1).count())
    };
    readings.into_iter().max_by_key(merit).unwrap_or_default()
}

fn split(text: &str, separator: u8) -> Sheet {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let rows = reader.into_records().map_while(Result::ok).map(|record| {
        // A record's position is that of the empty rows before it.
        let (line, start) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let number = line + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        (number, record.iter().map(|field| Cell { text: unquoted(&tidy_text(field)), is_number: false }).collect())
    });
    Sheet::of(String::new(), rows)
}

/// After a space, quotes are not the reader's to remove.
fn unquoted(text: &str) -> String {
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"'));
    inner.unwrap_or(text).trim().to_owned()
}

/// Cell by cell, since one stray cell far from the rest would make a whole range enormous.
fn read_workbook(bytes: Vec<u8>) -> Result<Vec<Sheet>, XlsxError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        // A sheet that is only a chart has no cells.
        let Ok(mut reader) = workbook.worksheet_cells_reader(&name) else { continue };
        let mut rows: BTreeMap<usize, Vec<Cell>> = BTreeMap::new();
        while let Some(cell) = reader.next_cell()?.filter(|_| rows.len() < MOST_ROWS) {
            let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
            let is_number = matches!(cell.get_value(), DataRef::Float(_) | DataRef::Int(_));
            let text = tidy_text(&calamine::Data::from(cell.get_value().clone()).to_string());
            // A km that the spreadsheet took for a date must not pass for its serial number.
            let text = if matches!(cell.get_value(), DataRef::DateTime(_)) { format!("#DATE {text}") } else { text };
            if column < MOST_COLUMNS && !text.is_empty() {
                let cells = rows.entry(row + 1).or_default();
                cells.resize(cells.len().max(column + 1), Cell::default());
                cells[column] = Cell { text, is_number };
            }
        }
        sheets.push(Sheet::of(name, rows));
    }
    Ok(sheets)
}
