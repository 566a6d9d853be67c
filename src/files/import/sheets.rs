//! A table's cells, whatever kind of file they came from.

use super::marks::without_marks;
use crate::edit::tidy_text;
use std::collections::BTreeMap;

/// Far more than a station table has; columns beyond it are not read.
pub const MOST_COLUMNS: usize = 200;
/// Several times what a national table has.
pub const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// Those that are not empty.
    pub rows: Vec<Row>,
    /// It had more than [`MOST_CELLS`], and only its top is here.
    pub is_cut_short: bool,
    /// It had something beyond [`MOST_COLUMNS`].
    pub is_too_wide: bool,
    /// The encoding that its text was taken to be in, if that is an unusual one.
    pub old_encoding: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// Counted from 1, as the user sees it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// As it is shown. A formula with no stored result shows itself.
    pub text: String,
    /// What a workbook holds behind the text, with all its decimals and no doubt about their mark.
    pub number: Option<f64>,
}

impl Cell {
    pub fn of_text(text: &str) -> Self {
        Self { text: tidy_text(&without_marks(text)), number: None }
    }

    /// Whether it is empty or holds only a dash.
    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|c| "-–—".contains(c))
    }
}

impl Row {
    /// `None` for a blank one.
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.is_blank())
    }

    pub fn text(&self, column: usize) -> &str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(|cell| !cell.is_blank()).map(|cell| cell.text.as_str())
    }

    /// Puts what the user has typed in the place of a cell.
    pub fn retype(&mut self, column: usize, text: &str) {
        self.cells.resize(self.cells.len().max(column + 1), Cell::default());
        self.cells[column] = Cell::of_text(text);
    }
}

impl Sheet {
    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }
}

/// A sheet being filled cell by cell, since one stray cell far from the rest would make a whole range enormous.
/// Rows and columns are counted from 0.
#[derive(Default)]
pub struct Grid {
    rows: BTreeMap<usize, Vec<Cell>>,
    /// Cells stored or overwritten, which bounds both the memory and the time that a file can take.
    spent: usize,
    is_too_wide: bool,
}

impl Grid {
    pub fn is_full(&self) -> bool {
        self.spent > MOST_CELLS
    }

    pub fn put(&mut self, row: usize, column: usize, cell: Cell) {
        self.is_too_wide |= column >= MOST_COLUMNS && !cell.text.is_empty();
        if column >= MOST_COLUMNS || cell.text.is_empty() || self.is_full() {
            return;
        }
        let cells = self.rows.entry(row).or_default();
        self.spent += (column + 1).saturating_sub(cells.len()).max(1) + cell.text.len() / size_of::<Cell>();
        cells.resize(cells.len().max(column + 1), Cell::default());
        cells[column] = cell;
    }

    /// A merged cell speaks for all its rows. It is not repeated sideways, where it would be another column's value.
    pub fn merge_down(&mut self, top: usize, bottom: usize, column: usize) {
        let cell = self.rows.get(&top).and_then(|cells| cells.get(column)).filter(|cell| !cell.text.is_empty());
        let Some(cell) = cell.filter(|_| top < bottom && !self.is_full()).cloned() else { return };
        let rows: Vec<_> = self.rows.range(top..=bottom).map(|(&row, _)| row).collect();
        rows.into_iter().for_each(|row| self.put(row, column, cell.clone()));
    }

    pub fn into_sheet(self, name: String) -> Sheet {
        let (is_cut_short, is_too_wide) = (self.is_full(), self.is_too_wide);
        let rows = self.rows.into_iter().map(|(row, cells)| Row { number: row.saturating_add(1), cells });
        // Tables in plain text have rules drawn between their rows.
        let is_rule = |row: &Row| row.filled().all(|text| text.chars().all(|c| "-=:+ ".contains(c)));
        Sheet { name, rows: rows.filter(|row| !is_rule(row)).collect(), is_cut_short, is_too_wide, old_encoding: None }
    }
}
