//! Tables in text: with a separator between their cells, or in a wiki's markup.

use super::columns::Mapping;
use super::sheets::{Cell, Grid, Sheet};

/// Enough rows to tell the separator by.
const SAMPLE: usize = 200;

/// The separator is the one that gives the most headers, or else the most rows of several cells.
pub fn read_text(text: &str) -> Sheet {
    // DOS ends a file with a control character.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    if text.lines().any(|row| row.starts_with("{|")) {
        return wiki_table(&text);
    }
    let merit = |&separator: &u8| {
        let sheet = split(&text, separator, SAMPLE);
        // A row that is not parted at all may pass for one header.
        (Mapping::detect(&sheet).known().max(1), sheet.rows.iter().filter(|row| row.cells.len() > 1).count())
    };
    split(&text, b",|;\t".iter().copied().max_by_key(merit).unwrap_or(b','), usize::MAX)
}

fn split(text: &str, separator: u8, most_rows: usize) -> Sheet {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut grid = Grid::default();
    for record in reader.into_records().map_while(Result::ok).take(most_rows) {
        // A record's position is that of the empty rows before it.
        let (line, start) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let row = line - 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        record.iter().enumerate().for_each(|(column, field)| grid.put(row, column, Cell::of_text(unquoted(field))));
    }
    grid.into_sheet(String::new())
}

/// After a space, or in Excel's `="04301"`, quotes are not the reader's to remove.
fn unquoted(text: &str) -> &str {
    let quoted = text.trim().strip_prefix('=').unwrap_or(text.trim());
    let inner = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(text)
}

/// MediaWiki's source, in which `|-` begins a row, and `|` or `!` a cell.
fn wiki_table(text: &str) -> Sheet {
    let (mut grid, mut row, mut column) = (Grid::default(), 0, 0);
    // For each column that a cell above reaches down into, that cell and how many rows it still covers.
    let mut spanning: Vec<(usize, Cell, usize)> = Vec::new();
    for (index, source) in text.lines().map(str::trim).enumerate() {
        if ["{|", "|-", "|}", "|+"].iter().any(|start| source.starts_with(start)) {
            (row, column) = (index + 1, 0);
            spanning.retain_mut(|(.., left)| {
                left.checked_sub(1).filter(|&rest| rest > 0).map(|rest| *left = rest).is_some()
            });
            spanning.iter().for_each(|(column, cell, _)| grid.put(row, *column, cell.clone()));
        } else if let Some(cells) = source.strip_prefix(['|', '!']) {
            for source in cells.split("||").flat_map(|part| part.split("!!")) {
                while spanning.iter().any(|(taken, ..)| *taken == column) {
                    column += 1;
                }
                let (style, content) =
                    source.split_once('|').filter(|(style, _)| !style.contains(['[', '{'])).unwrap_or(("", source));
                let cell = Cell::of_text(content);
                grid.put(row, column, cell.clone());
                if column < super::sheets::MOST_COLUMNS {
                    spanning.push((column, cell, span(style, "rowspan")));
                }
                column += span(style, "colspan");
            }
        }
    }
    grid.into_sheet(String::new())
}

fn span(style: &str, attribute: &str) -> usize {
    let value = style.split_once(attribute).map(|(_, rest)| rest.trim_start_matches(['=', '"', ' ']));
    let digits = value.and_then(|value| value.split(|c: char| !c.is_ascii_digit()).next());
    digits.and_then(|digits| digits.parse::<u16>().ok()).map_or(1, |count| count.max(1).into())
}
