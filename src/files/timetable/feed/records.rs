//! The rows of one file of a feed, read one at a time so that no file is ever in memory whole.

use super::archive::Archive;
use crate::files::disk::source::FileError;
use crate::text::{Phrase, phrase};
use csv::ByteRecord;
use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

/// A row is a few hundred bytes. A quote that is never closed makes one of the rest of the file.
const LONGEST_ROW: u64 = 1 << 18;
const BUFFER: usize = 1 << 16;

/// The first `required` of the columns have to be there. The others read as empty if they are not.
pub struct Table<const N: usize> {
    pub file: &'static str,
    pub columns: [&'static str; N],
    pub required: usize,
    pub most_rows: usize,
}

impl<const N: usize> Table<N> {
    /// Calls `each` with every row's number and its values in those columns, which have no padding.
    pub fn read(
        &self,
        archive: &mut Archive,
        mut each: impl FnMut(usize, [&str; N]) -> Result<(), Phrase>,
    ) -> Result<(), FileError> {
        let path = archive.path.join(self.file);
        let fail = |line, cause| FileError { line, ..FileError::of(&path, cause) };
        let damaged = |error: &dyn std::fmt::Display| fail(None, phrase!("feed-damaged", cause = error));
        let (bytes, size) = archive.file(self.file)?;
        let mut bytes = BufReader::with_capacity(BUFFER, bytes);
        let separator = separator(bytes.fill_buf().map_err(|error| damaged(&error))?);
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(BUFFER)
            .from_reader(bytes.take(0));
        let (mut record, mut places, mut rows) = (ByteRecord::new(), None, 0);
        loop {
            reader.get_mut().set_limit(LONGEST_ROW);
            if !reader.read_byte_record(&mut record).map_err(|error| damaged(&error))? {
                return Ok(());
            }
            // The reader's own count of lines lags by one where they end as on Windows.
            rows += 1;
            let line = record.position().map_or(rows, |at| rows.max(at.line() as usize));
            if reader.get_ref().limit() == 0 || record.as_slice().contains(&b'\n') && self.has_swallowed_rows(&record) {
                return Err(fail(Some(line), phrase!("feed-row-runs-on")));
            } else if reader.position().byte() > size {
                return Err(damaged(&io::Error::from(io::ErrorKind::FileTooLarge)));
            } else if rows > self.most_rows {
                return Err(fail(None, phrase!("feed-too-many-rows", most = self.most_rows)));
            } else if record.iter().all(|field| field.trim_ascii().is_empty()) {
                continue;
            }
            let Some(places) = &places else {
                places = Some(self.places(&record).map_err(|cause| fail(Some(line), cause))?);
                continue;
            };
            let values = places.map(|place| text(place.and_then(|place| record.get(place)).unwrap_or_default()));
            each(line, values.each_ref().map(|value| &**value)).map_err(|cause| fail(Some(line), cause))?;
        }
    }

    /// GTFS allows no line break in a value. One in a description does no harm, unless whole rows are in there.
    fn has_swallowed_rows(&self, record: &ByteRecord) -> bool {
        let is_row = |text: &[u8]| text.iter().filter(|&&byte| byte == b',').count() + 1 >= self.required.max(3);
        record.iter().any(|field| field.split(|&byte| byte == b'\n').skip(1).any(is_row))
    }

    fn places(&self, header: &ByteRecord) -> Result<[Option<usize>; N], Phrase> {
        let places = self.columns.map(|column| header.iter().position(|name| text(name).eq_ignore_ascii_case(column)));
        match places.iter().take(self.required).position(Option::is_none) {
            Some(lacking) => Err(phrase!("feed-lacks-column", column = self.columns[lacking])),
            None => Ok(places),
        }
    }
}

/// A comma, unless the file has been through a spreadsheet.
fn separator(start: &[u8]) -> u8 {
    start.iter().copied().find(|byte| b",;\t".contains(byte)).unwrap_or(b',')
}

/// GTFS asks for UTF-8, but Spanish publishers have used Windows' encoding too.
fn text(field: &[u8]) -> Cow<'_, str> {
    let field = field.trim_ascii();
    // Padding keeps the reader from removing quotes.
    let field = field.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(field);
    str::from_utf8(field).map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(field).0, Cow::from)
}

pub fn bad_value(column: &str, found: &str) -> Phrase {
    phrase!("feed-bad-value", column = column, found = found.chars().take(40).collect::<String>())
}
