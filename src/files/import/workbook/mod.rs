//! The sheets of a spreadsheet's own files, with each cell as it is shown.

mod ods;
mod xls;
mod xlsx;

use super::sheets::{Cell, Sheet};
use crate::sim::Clock;
use crate::text::{Phrase, phrase};
use calamine::Data;
use std::io::Cursor;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// Of what an xlsx or an ods holds, once unpacked.
const MOST_UNPACKED_MEGABYTES: u64 = 128;
/// Before a date or a time, so that a km which the spreadsheet took for one does not pass for a number.
pub const DATE: &str = "#DATE";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// At least one sheet.
pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Phrase> {
    // Calamine panics on some damaged xls files, which must not cost the user the work that is open.
    std::panic::catch_unwind(|| sheets(bytes)).unwrap_or_else(|_| Err(phrase!("import-not-a-table")))
}

fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Phrase> {
    let sheets = match zip::ZipArchive::new(Cursor::new(bytes)) {
        _ if bytes.starts_with(COMPOUND_FILE) => xls::read(bytes),
        Ok(archive)
            if archive.decompressed_size().is_some_and(|size| size > u128::from(MOST_UNPACKED_MEGABYTES << 20)) =>
        {
            return Err(phrase!("import-unpacks-too-large", most = MOST_UNPACKED_MEGABYTES));
        }
        Ok(archive) if archive.index_for_name(ods::CONTENT).is_some() => ods::read(archive),
        _ => xlsx::read(bytes),
    };
    sheets.filter(|sheets| !sheets.is_empty()).ok_or(phrase!("import-not-a-table"))
}

/// `format` is the cell's number format, as Excel writes one.
fn cell(value: &Data, format: Option<&str>) -> Cell {
    match *value {
        Data::Float(number) => number_cell(number, format),
        Data::Int(number) => number_cell(number as f64, format),
        Data::DateTime(time) if is_time(time.as_f64()) => time_cell(time.as_f64()),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Cell::of_text(&format!("{DATE} {value}")),
        _ => Cell::of_text(&value.to_string()),
    }
}

/// Of a count of days: a time of day, perhaps past 24:00 or with its date, and not a date alone.
fn is_time(days: f64) -> bool {
    (0.0..2.0).contains(&days) || days.fract() > 0.0
}

fn time_cell(days: f64) -> Cell {
    let days = if days < 2.0 { days } else { days.fract() };
    Cell::of_text(&format!("{DATE} {}", Clock((days * Clock::DAY).round())))
}

fn number_cell(number: f64, format: Option<&str>) -> Cell {
    let shown = format.filter(|format| format.contains(['0', '#'])).map(|format| ssfmt::format_default(number, format));
    as_shown(number, &shown.and_then(Result::ok).unwrap_or_default())
}

/// A format may hide a number altogether, or show a zero as a dash.
fn as_shown(number: f64, shown: &str) -> Cell {
    let has_digits = shown.contains(|c: char| c.is_ascii_digit());
    Cell { number: Some(number), ..if has_digits { Cell::of_text(shown) } else { Cell::of_text(&number.to_string()) } }
}
