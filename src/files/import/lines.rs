//! The lines of a table that holds several: by a column that names each row's, or by a title over each one's rows.

use super::sheets::{Row, Sheet};
use super::{Column, Mapping, Read, RowError, headers, plain};
use crate::text::phrase;
use std::collections::HashMap;

/// With more lines than this, a message lists them without their names.
const MOST_NAMED: usize = 30;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableLine {
    /// Empty in a table that does not name its line.
    pub id: String,
    pub name: String,
    /// Indices among the sheet's rows.
    pub rows: Vec<usize>,
}

impl TableLine {
    pub fn label(&self) -> String {
        if self.name.is_empty() { self.id.clone() } else { format!("{} ({})", self.id, self.name) }
    }

    /// Whether other lines' rows lie among its own.
    pub(super) fn is_scattered(&self, all: &[Self]) -> bool {
        let span = self.rows.first().copied().unwrap_or(0)..self.rows.last().copied().unwrap_or(0);
        all.iter().filter(|other| other.id != self.id).flat_map(|other| &other.rows).any(|row| span.contains(row))
    }
}

/// A spreadsheet drops the zeros that a number begins with, and some programs add one after a point.
fn key(id: &str) -> String {
    id.to_lowercase().trim_end_matches(".0").trim_start_matches('0').to_owned()
}

fn title(row: &Row) -> Option<&str> {
    row.filled().next().filter(|_| row.filled().count() == 1).and_then(headers::line_in_title)
}

/// In order of their ids. A row that names no line goes with the row above, as under a merged cell.
pub fn lines_of(sheet: &Sheet, mapping: &Mapping) -> Vec<TableLine> {
    let (above, body) = sheet.rows.split_at(mapping.first_row.min(sheet.rows.len()));
    let name_column = mapping.index_of(Column::LineName);
    let id_column = mapping.index_of(Column::Line).or(name_column);
    // The last row could only be a footnote.
    let is_by_titles = id_column.is_none() && body.iter().rev().skip(1).any(|row| title(row).is_some());
    let mut current = above.iter().rev().find_map(title).filter(|_| is_by_titles).unwrap_or_default();
    let (mut lines, mut places) = (Vec::<TableLine>::new(), HashMap::new());
    for (index, row) in (above.len()..).zip(body) {
        if let Some(title) = title(row).filter(|_| is_by_titles) {
            current = title;
            continue;
        }
        let is_filler = row.filled().count() == 1 || super::entries::is_no_place(row, sheet, mapping);
        current = id_column.map(|column| row.text(column)).filter(|id| !id.is_empty() && !is_filler).unwrap_or(current);
        if is_filler && current.is_empty() && id_column.is_some() {
            continue;
        }
        let place = *places.entry(key(current)).or_insert(lines.len());
        if place == lines.len() {
            let name = name_column.filter(|_| name_column != id_column).map_or("", |column| row.text(column));
            lines.push(TableLine { id: current.to_owned(), name: name.to_owned(), rows: Vec::new() });
        }
        lines[place].rows.push(index);
    }
    lines.sort_by_cached_key(|line| (line.id.parse::<u64>().unwrap_or(u64::MAX), plain(&line.id)));
    lines
}

/// The line that is wanted: by its id, its name, or the number that its id begins with.
pub fn chosen<'a>(sheet: &Sheet, lines: &'a [TableLine], wanted: Option<&str>) -> Read<&'a TableLine> {
    let error = |cause| Err(RowError { row: None, cause });
    let listed = || {
        let each = lines.iter().map(|line| if lines.len() > MOST_NAMED { line.id.clone() } else { line.label() });
        each.collect::<Vec<_>>().join(", ")
    };
    let nameless = lines.iter().find(|line| line.id.is_empty());
    match (lines, wanted, nameless) {
        ([], ..) => error(phrase!("import-too-few")),
        ([only], None, _) => Ok(only),
        ([_], Some(_), Some(_)) => error(phrase!("import-no-lines")),
        (.., Some(line)) => {
            Err(RowError { row: Some(sheet.rows[line.rows[0]].number), cause: phrase!("import-no-line") })
        }
        (_, None, _) => error(phrase!("import-which-line", count = lines.len(), lines = listed())),
        (_, Some(wanted), _) => {
            let is_near = |line: &&TableLine| {
                let number = line.id.split([' ', ':']).next().unwrap_or_default();
                key(number) == key(wanted) || [&line.id, &line.name].iter().any(|text| plain(text) == plain(wanted))
            };
            let near: Vec<_> = lines.iter().filter(is_near).collect();
            match (lines.iter().find(|line| key(&line.id) == key(wanted)), &near[..]) {
                (Some(line), _) | (None, &[line]) => Ok(line),
                _ => error(phrase!("import-unknown-line", wanted = wanted, lines = listed())),
            }
        }
    }
}
