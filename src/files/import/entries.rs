//! The rows of a table that are places, and the values in their cells.

use super::lines::TableLine;
use super::sheets::{Cell, Row, Sheet};
use super::{Column, Mapping, Read, RowError, cells, kilometres, kinds, plain, workbook};
use crate::line::Line;
use crate::text::{Phrase, phrase};
use strum::IntoEnumIterator;

const TOTALS: [&str; 14] = [
    "total",
    "totales",
    "totals",
    "totais",
    "subtotal",
    "suma",
    "longitud",
    "guztira",
    "somme",
    "longueur",
    "summe",
    "gesamt",
    "insgesamt",
    "gesamtlange",
];

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub row: &'a Row,
    mapping: &'a Mapping,
}

impl<'a> Entry<'a> {
    pub fn new(row: &'a Row, mapping: &'a Mapping) -> Self {
        Self { row, mapping }
    }

    pub fn has(self, column: Column) -> bool {
        self.mapping.index_of(column).is_some()
    }

    pub fn cell(self, column: Column) -> Option<&'a Cell> {
        self.row.cell(self.mapping.index_of(column)?)
    }

    pub fn text(self, column: Column) -> &'a str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    pub fn error(self, cause: Phrase) -> RowError {
        RowError { row: Some(self.row.number), cause }
    }

    /// `None` for an empty cell, and an error for one that `read` makes nothing of.
    pub fn value<T>(self, column: Column, read: impl Fn(&str) -> Option<T>) -> Read<Option<T>> {
        let Some(cell) = self.cell(column) else { return Ok(None) };
        let value = read(&cell.text).or_else(|| read(&cell.number?.to_string()));
        value.map(Some).ok_or_else(|| self.error(phrase!(format!("unreadable-{}", column.id()), found = cell.text)))
    }

    pub fn tells_of_section(self) -> bool {
        Column::iter().any(|column| column.is_of_section() && self.cell(column).is_some())
    }

    /// Row by row, so that errors come in the table's order.
    fn check(self, header: Option<&Row>) -> Read<()> {
        for found in Column::iter().map(|column| self.text(column)) {
            match found {
                _ if found.len() > 1 && found.starts_with('=') => Err(phrase!("import-formula", found = found)),
                _ if found.starts_with(workbook::DATE) => Err(phrase!("import-date")),
                _ if is_failed_formula(found) => Err(phrase!("import-formula-failed", found = found)),
                _ => Ok(()),
            }
            .map_err(|cause| self.error(cause))?;
        }
        if header.is_some_and(|header| cells::whole(self.row.text(header.cells.len())).is_some()) {
            return Err(self.error(phrase!("import-extra-cells")));
        }
        if kinds::name_and_kind(self.text(Column::Name), None).0.is_empty() {
            return Err(self.error(phrase!("import-no-name")));
        }
        let km = self.cell(Column::Km).ok_or_else(|| self.error(phrase!("import-no-km")))?;
        if !kilometres::could_be_km(km) {
            return Err(self.error(phrase!("unreadable-km", found = km.text)));
        }
        self.value(Column::Kind, kinds::kind)?;
        self.value(Column::Control, cells::control)?;
        self.value(Column::Tracks, cells::tracks)?;
        self.value(Column::Block, cells::block)?;
        self.value(Column::Ctc, cells::flag)?;
        self.value(Column::Speed, cells::speed).map(|_| ())
    }
}

/// As in `#REF!`, `#¿NOMBRE?` or `#N/A`.
fn is_failed_formula(text: &str) -> bool {
    text.starts_with('#') && (text.ends_with(['!', '?']) || text.starts_with("#N/"))
}

fn is_total(entry: Entry) -> bool {
    let labels = [entry.text(Column::Name), entry.row.filled().next().unwrap_or_default()];
    labels.iter().any(|label| plain(label).split(' ').any(|word| TOTALS.contains(&word)))
}

/// A long table repeats its headers on each page.
fn is_header(entry: Entry, sheet: &Sheet) -> bool {
    let header = entry.mapping.header(sheet).map(|row| Entry { row, ..entry });
    let repeats = |column| header.is_some_and(|header| header.text(column) == entry.text(column));
    entry.cell(Column::Name).is_some() && repeats(Column::Name) && repeats(Column::Km)
}

pub fn is_no_place(row: &Row, sheet: &Sheet, mapping: &Mapping) -> bool {
    is_header(Entry { row, mapping }, sheet) || is_total(Entry { row, mapping })
}

/// The line's rows that are places: two or more, each with a name, a km and nothing unreadable.
pub fn of_line<'a>(
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    line: &TableLine,
    notes: &mut Vec<Phrase>,
) -> Read<Vec<Entry<'a>>> {
    let rows = line.rows.iter().map(|&index| Entry { row: &sheet.rows[index], mapping });
    let (totals, mut entries): (Vec<_>, Vec<_>) =
        rows.filter(|&entry| !is_header(entry, sheet)).partition(|&entry| is_total(entry));
    notes.extend(totals.iter().map(|total| phrase!("import-total-left-out", row = total.row.number)));
    // One cell alone under the table is a footnote.
    let is_footnote =
        |entry: &Entry| entry.row.filled().count() == 1 && !entry.cell(Column::Km).is_some_and(kilometres::could_be_km);
    let end = entries.iter().rposition(|entry| !is_footnote(entry)).map_or(0, |last| last + 1);
    for Entry { row, .. } in entries.split_off(end) {
        notes.push(phrase!("import-row-left-out", row = row.number, text = row.filled().collect::<String>()));
    }
    if let Some(extra) = entries.get(Line::MOST_STATIONS) {
        return Err(extra.error(phrase!("import-too-many", most = Line::MOST_STATIONS)));
    }
    entries.iter().try_for_each(|entry| entry.check(mapping.header(sheet)))?;
    if entries.len() < 2 { Err(RowError { row: None, cause: phrase!("import-too-few") }) } else { Ok(entries) }
}
