//! Which column of a table holds what.

use super::headers::{Column, Fit};
use super::sheets::{Cell, Row, Sheet};
use super::{cells, kilometres, plain};
use std::collections::HashSet;
use strum::IntoEnumIterator;

/// Titles and notes may come before the headers, but not without end.
const MOST_ROWS_ABOVE: usize = 40;
/// How many rows are looked at to tell what a column holds.
const SAMPLE: usize = 200;

/// How a table is to be read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mapping {
    /// The index, among the sheet's rows, of the first that follows the headers.
    pub first_row: usize,
    pub columns: Vec<Option<Column>>,
    /// The one that is wanted, of several.
    pub line: Option<String>,
    /// Whether to put the rows in order of km. `None` leaves it to how they look.
    pub sorts: Option<bool>,
}

impl Mapping {
    /// Takes the row with the most known headers. With none, the table begins at the first row that holds a km.
    pub fn detect(sheet: &Sheet) -> Self {
        let has_km = |row: &Row| row.cells.len() > 1 && row.cells.iter().any(is_km);
        let above = sheet.rows.iter().take(MOST_ROWS_ABOVE).enumerate();
        let candidates = above.map(|(index, row)| (has_km(row), Self::under(row, &sheet.rows[index + 1..], index + 1)));
        let headed = candidates.filter(|(has_km, mapping)| mapping.is_complete() || (!has_km && mapping.known() > 0));
        let best =
            headed.map(|(_, mapping)| mapping).rev().max_by_key(|mapping| (mapping.is_complete(), mapping.known()));
        let mut mapping = best
            .unwrap_or_else(|| Self { first_row: sheet.rows.iter().position(has_km).unwrap_or(0), ..Self::default() });
        mapping.columns.resize(sheet.width(), None);
        mapping
    }

    fn under(header: &Row, body: &[Row], first_row: usize) -> Self {
        let named = |cell: &Cell| if is_km(cell) { Vec::new() } else { Column::named(&cell.text) };
        let named: Vec<_> = header.cells.iter().map(named).collect();
        let mut columns = vec![None; named.len()];
        for column in Column::iter() {
            let with = |fit| {
                let indices = (0..named.len()).filter(|&index| named[index].contains(&(column, fit)));
                indices.filter(|&index| columns[index].is_none()).collect::<Vec<_>>()
            };
            let mut rivals = with(Fit::Exact);
            if rivals.is_empty() {
                rivals = with(Fit::Loose);
                rivals.retain(|&index| holds(column, body, index));
            }
            settle(column, body, rivals).into_iter().for_each(|index| columns[index] = Some(column));
        }
        Self { first_row, columns, ..Self::default() }
    }

    pub(super) fn known(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    pub fn index_of(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == Some(column))
    }

    pub fn is_complete(&self) -> bool {
        self.index_of(Column::Name).is_some() && self.index_of(Column::Km).is_some()
    }

    /// Any other column that held the same is let go.
    pub fn assign(&mut self, index: usize, column: Option<Column>) {
        self.columns.iter_mut().for_each(|other| _ = other.take_if(|other| Some(*other) == column));
        self.columns[index] = column;
    }

    pub fn header<'a>(&self, sheet: &'a Sheet) -> Option<&'a Row> {
        sheet.rows.get(self.first_row.checked_sub(1)?)
    }

    pub(super) fn title<'a>(&self, sheet: &'a Sheet, index: usize) -> &'a str {
        self.header(sheet).map_or("", |row| row.text(index))
    }
}

fn is_km(cell: &Cell) -> bool {
    kilometres::could_be_km(cell)
}

fn sample(body: &[Row], index: usize) -> impl Iterator<Item = &Cell> {
    body.iter().take(SAMPLE).filter_map(move |row| row.cell(index))
}

/// Whether most of the cells can be read as that column's.
fn holds(column: Column, body: &[Row], index: usize) -> bool {
    let reads = |cell: &&Cell| match column {
        Column::Km => is_km(cell),
        Column::Name => !is_km(cell) && cell.text.contains(char::is_alphabetic) && cells::flag(&cell.text).is_none(),
        Column::Tracks => cells::tracks(&cell.text).is_some(),
        Column::Block => cells::block(&cell.text).is_some(),
        Column::Ctc => cells::flag(&cell.text).is_some(),
        Column::Speed => cells::speed(&cell.text).is_some(),
        _ => true,
    };
    2 * sample(body, index).filter(reads).count() > sample(body, index).count()
}

/// Which to read, of the columns whose headers name the same thing. More than one is for the user to settle.
fn settle(column: Column, body: &[Row], mut rivals: Vec<usize>) -> Vec<usize> {
    if rivals.len() > 1 && rivals.iter().any(|&index| holds(column, body, index)) {
        rivals.retain(|&index| holds(column, body, index));
    }
    let Some(&first) = rivals.first() else { return rivals };
    let agrees = |&index: &usize| {
        let rows = || body.iter().take(SAMPLE);
        let same = rows().filter(|row| plain(row.text(index)) == plain(row.text(first))).count();
        if column == Column::Name { 2 * same > rows().count() } else { same == rows().count() }
    };
    match column {
        // A «line» that is different in every row is the row's own number.
        Column::Line | Column::LineName => {
            let mut seen = HashSet::new();
            let is_shared = body.iter().any(|row| row.cell(first).is_none() || !seen.insert(row.text(first)));
            if is_shared { vec![first] } else { Vec::new() }
        }
        // Tables give several codes, and a speed for each type of train. The notes name those not read.
        Column::Code | Column::Speed => vec![first],
        _ if rivals[1..].iter().all(agrees) => {
            let accents = |&index: &usize| sample(body, index).filter(|cell| !cell.text.is_ascii()).count();
            rivals.into_iter().rev().max_by_key(accents).into_iter().collect()
        }
        _ => rivals,
    }
}
