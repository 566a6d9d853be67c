//! Worded matter that the window and a report lay out alike.

use crate::rules::Rule;

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Heading(String),
    /// The main result.
    Lead(String),
    Text(String, Option<Rule>),
    Note(String),
    Table(Table),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// Each heading, with its share of the width.
    pub columns: Vec<(String, f32)>,
    /// A cell may have several lines.
    pub rows: Vec<Vec<String>>,
    /// The cells that stand out, by row and column.
    pub marked: Vec<(usize, usize)>,
}

impl super::Language {
    pub fn table(self, columns: &[(&str, f32)], rows: Vec<Vec<String>>) -> Table {
        let columns = columns.iter().map(|&(key, share)| (super::say!(self, key), share)).collect();
        Table { columns, rows, marked: Vec::new() }
    }
}

/// One to a line and each once, or else a dash.
pub fn cell(lines: impl IntoIterator<Item = String>) -> String {
    let mut seen = std::collections::BTreeSet::new();
    let lines: Vec<_> = lines.into_iter().filter(|line| seen.insert(line.clone())).collect();
    if lines.is_empty() { "—".into() } else { lines.join("\n") }
}
