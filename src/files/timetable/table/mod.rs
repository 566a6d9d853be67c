//! Timetables in spreadsheets. They are the user's own to correct, so a cell that cannot be read is an error.

mod column_per_train;
mod gathering;
mod headings;
mod row_per_call;
mod times;

use super::published::Published;
use crate::files::disk::source::FileError;
use crate::files::import::{MOST_COLUMNS, Mapping, Row, RowError, Sheet};
use crate::text::phrase;
use gathering::Gathering;
use std::path::Path;

/// Titles may come before the header.
const HEADER_WITHIN: usize = 30;

/// Every sheet that holds a timetable is read, since each direction often has its own.
pub fn read(path: &Path, sheets: &[&Sheet]) -> Result<Published, FileError> {
    let (mut gathering, mut used, mut unread) = (Gathering::default(), Vec::new(), Vec::new());
    for sheet in sheets {
        let before = gathering.trips.len();
        read_sheet(sheet, &mut gathering).map_err(|RowError { row, cause }| {
            let place = (sheets.len() > 1).then(|| phrase!("feed-in-sheet", sheet = sheet.name));
            FileError { path: path.to_owned(), line: row, causes: [cause].into_iter().chain(place).collect() }
        })?;
        if gathering.trips.len() > before { &mut used } else { &mut unread }.push(sheet.name.as_str());
        gathering.notes.extend(sheet.old_encoding.map(|name| phrase!("feed-old-encoding", encoding = name)));
    }
    if gathering.trips.iter().all(|trip| trip.visits.is_empty()) {
        return Err(FileError::of(path, phrase!("feed-not-a-timetable")));
    }
    gathering.note_unread("feed-unread-sheets", unread);
    gathering.note_unread("feed-several-sheets", if used.len() > 1 { used } else { Vec::new() });
    Ok(gathering.finish())
}

fn read_sheet(sheet: &Sheet, gathering: &mut Gathering) -> Result<(), RowError> {
    let rows = column_per_train::with_plain_corners(&sheet.rows);
    let top = || rows.iter().take(HEADER_WITHIN);
    let (by_call, by_train) = (top().position(row_per_call::is_header), top().position(column_per_train::is_header));
    if (sheet.is_cut_short || sheet.is_too_wide) && by_call.or(by_train).is_some() {
        return Err(RowError { row: None, cause: phrase!("feed-sheet-too-large", most = MOST_COLUMNS) });
    }
    match (by_call, by_train) {
        (Some(header), _) => row_per_call::read(&sheet.rows[header..], gathering),
        (_, Some(header)) if rows[header..].iter().take(3).any(names_trains) => {
            column_per_train::read(&rows[header - column_per_train::particulars_ending(&rows[..header])..], gathering)
        }
        _ => Ok(()),
    }
}

/// With no numbers over its columns, a table may as well have a row per train, or a row per call under other words.
fn names_trains(row: &Row) -> bool {
    column_per_train::is_header(row) && row.filled().any(|text| text.contains(|c: char| c.is_ascii_digit()))
}

/// Whether sheets that were dropped on the window, with no word of what they are, hold trains and not stations.
pub fn is_timetable(sheets: &[Sheet]) -> bool {
    sheets.iter().any(|sheet| {
        let top = || sheet.rows.iter().take(HEADER_WITHIN);
        let has_times = top().flat_map(|row| row.filled()).any(times::is_plainly_a_time);
        top().any(row_per_call::is_header)
            || (has_times && top().any(names_trains))
            || (top().any(names_trains)
                && !Mapping::detect(sheet).is_complete()
                && read(Path::new(""), &[sheet]).is_ok())
    })
}
