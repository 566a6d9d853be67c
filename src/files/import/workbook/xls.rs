//! Excel's workbooks from 97 to 2003. Calamine reads their values, but keeps their number formats to itself.

use crate::files::import::sheets::{Grid, MOST_CELLS, Sheet};
use calamine::{Reader, Xls, XlsOptions};
use std::collections::HashMap;
use std::io::{Cursor, Read};

// The kinds of record, from Microsoft's [MS-XLS].
const END: u16 = 0x0a;
const SHEET: u16 = 0x85;
const FORMAT: u16 = 0x41e;
const STYLE: u16 = 0xe0;
const FORMULA: u16 = 0x06;
const NUMBER: u16 = 0x203;
const SHORT_NUMBER: u16 = 0x27e;
const SHORT_NUMBERS: u16 = 0xbd;

pub fn read(bytes: &[u8]) -> Option<Vec<Sheet>> {
    let mut options = XlsOptions::default();
    options.max_cells = 4 * MOST_CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).ok()?;
    let stream = records_stream(bytes).unwrap_or_default();
    let formats = style_formats(&stream);
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let (mut grid, range) = (Grid::default(), workbook.worksheet_range(&name).ok()?);
        let (styles, (top, left)) = (cell_styles(&stream, &name), range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top as usize + row, left as usize + column);
            let format = styles.get(&(row, column)).and_then(|&style| formats.get(style)?.as_deref());
            grid.put(row, column, super::cell(value, format));
        }
        for merged in workbook.merge_cells_by_sheet_name(&name).unwrap_or_default() {
            grid.merge_down(merged.start.0 as usize, merged.end.0 as usize, merged.start.1 as usize);
        }
        sheets.push(grid.into_sheet(name));
    }
    Some(sheets)
}

fn records_stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).ok()?, Vec::new());
    file.open_stream("Workbook").ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    Some(stream)
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

/// Each one's kind and data, to the end of the part that the stream begins with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0)?, word(stream, 2)?);
        let (data, rest) = stream.get(4..)?.split_at_checked(length.into())?;
        stream = rest;
        (kind != END).then_some((kind, data))
    })
}

/// A flag says whether each letter takes one byte or two.
fn text(data: &[u8], length: usize) -> Option<String> {
    let (flag, letters) = data.split_first()?;
    let unit = |index: usize| {
        if flag & 1 == 0 { letters.get(index).map(|&byte| byte.into()) } else { word(letters, 2 * index) }
    };
    String::from_utf16(&(0..length).map(unit).collect::<Option<Vec<u16>>>()?).ok()
}

/// Each style's number format, unless it is a built-in one. Those only round or group digits.
fn style_formats(stream: &[u8]) -> Vec<Option<String>> {
    let of_kind = |wanted| records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data);
    let format = |data: &[u8]| Some((word(data, 0)?, text(data.get(4..)?, word(data, 2)?.into())?));
    let formats: HashMap<u16, String> =
        of_kind(FORMAT).filter_map(format).filter(|(_, code)| code.len() < 256).collect();
    of_kind(STYLE).map(|data| formats.get(&word(data, 2)?).cloned()).collect()
}

/// The style of each number on the sheet, by row and column.
fn cell_styles(stream: &[u8], sheet: &str) -> HashMap<(usize, usize), usize> {
    let start = records(stream).filter(|(kind, _)| *kind == SHEET).find_map(|(_, data)| {
        let is_wanted = text(data.get(7..)?, (*data.get(6)?).into())? == sheet;
        stream.get(u32::from_le_bytes(*data.first_chunk()?) as usize..).filter(|_| is_wanted)
    });
    let mut styles = HashMap::new();
    for (kind, data) in records(start.unwrap_or_default()) {
        let count = match kind {
            FORMULA | NUMBER | SHORT_NUMBER => 1,
            SHORT_NUMBERS => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        let at = |offset| word(data, offset).map(usize::from);
        styles.extend((0..count).filter_map(|index| Some(((at(0)?, at(2)? + index), at(4 + 6 * index)?))));
    }
    styles
}
