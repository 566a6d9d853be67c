//! The steps from a sheet to a line, in their order.

use super::entries::{self, Entry};
use super::headers::Fit;
use super::lines::{self, TableLine};
use super::order::{self, Place, RowOrder};
use super::sheets::{MOST_CELLS, Sheet};
use super::{Column, Mapping, Read, RowError, kilometres, stations};
use crate::edit::tidy_text;
use crate::line::Line;
use crate::text::{Phrase, phrase};

/// With so many rows, a line shows whether the table keeps them in order.
const LONG_LINE: usize = 8;

pub struct Imported {
    pub line: Line,
    /// What the table left unsaid, and what was passed over.
    pub notes: Vec<Phrase>,
    /// The rows were put in order of km, and not taken as they came.
    pub is_sorted: bool,
}

pub fn to_line(sheet: &Sheet, mapping: &Mapping) -> Read<Imported> {
    check_columns(sheet, mapping)?;
    let lines = lines::lines_of(sheet, mapping);
    let chosen = lines::chosen(sheet, &lines, mapping.line.as_deref())?;
    let mut notes = column_notes(sheet, mapping);
    let entries = entries::of_line(sheet, mapping, chosen, &mut notes)?;
    let km_header = mapping.index_of(Column::Km).map_or("", |index| mapping.title(sheet, index));
    let kms = kilometres::of_rows(&entries, km_header, &mut notes)?;
    let listed = entries.into_iter().zip(kms).map(|(entry, km)| Place::new(entry, km)).collect();
    let course = order::arrange(listed, row_order(sheet, mapping, &lines, chosen), &mut notes)?;
    let is_sorted = course.is_sorted;
    let mut line = stations::build(course, lines.len() > 1, &mut notes)?;
    if !chosen.id.is_empty() {
        let name = if chosen.name.is_empty() { &line.name } else { &chosen.name };
        let is_a_name = chosen.id.contains(' ') && chosen.name.is_empty();
        line.name = if is_a_name { chosen.id.clone() } else { tidy_text(&format!("{} {name}", chosen.id)) };
    }
    Ok(Imported { line, notes, is_sorted })
}

fn check_columns(sheet: &Sheet, mapping: &Mapping) -> Read<()> {
    if sheet.is_cut_short {
        return Err(RowError { row: None, cause: phrase!("import-too-many-cells", most = MOST_CELLS) });
    }
    let at_header = |cause| RowError { row: mapping.header(sheet).map(|row| row.number), cause };
    for (index, column) in mapping.columns.iter().enumerate() {
        if let Some(first) = column.and_then(|column| mapping.index_of(column)).filter(|&first| first != index) {
            let [first, second] = [first, index].map(|index| mapping.title(sheet, index));
            return Err(at_header(phrase!("import-column-twice", first = first, second = second)));
        }
    }
    for (column, key) in [(Column::Name, "import-no-names"), (Column::Km, "import-no-kms")] {
        mapping.index_of(column).ok_or_else(|| at_header(phrase!(key)))?;
    }
    Ok(())
}

/// The columns that are not read, and those that are read on a guess.
fn column_notes(sheet: &Sheet, mapping: &Mapping) -> Vec<Phrase> {
    let (mut notes, mut unused) = (Vec::new(), Vec::new());
    for (index, &column) in mapping.columns.iter().enumerate() {
        let title = mapping.title(sheet, index);
        let has_cells = || sheet.rows.iter().skip(mapping.first_row).any(|row| row.cell(index).is_some());
        match column {
            None if !title.is_empty() => unused.push(format!("«{title}»")),
            None if has_cells() => notes.push(phrase!("import-untitled-unused", number = index + 1)),
            Some(column) if Column::named(title).contains(&(column, Fit::Loose)) => {
                notes.push(phrase!("import-column-guessed", title = title, meaning = column.id()))
            }
            _ => {}
        }
    }
    notes.extend((!unused.is_empty()).then(|| phrase!("import-unused", columns = unused.join(", "))));
    notes.extend(sheet.old_encoding.map(|encoding| phrase!("import-encoding", encoding = encoding)));
    notes
}

fn row_order(sheet: &Sheet, mapping: &Mapping, lines: &[TableLine], chosen: &TableLine) -> RowOrder {
    let kms = |line: &TableLine| -> Vec<_> {
        let texts = line.rows.iter().map(|&index| Entry::new(&sheet.rows[index], mapping).text(Column::Km));
        texts.filter_map(kilometres::typed_km).map(|km| km.0).collect()
    };
    // A few rows fall into order by chance, so a short line goes by the long ones.
    let others_are_jumbled = || {
        let long: Vec<_> = lines.iter().filter(|line| line.rows.len() >= LONG_LINE).collect();
        2 * long.iter().filter(|line| order::is_jumbled(&kms(line))).count() > long.len()
    };
    match mapping.sorts {
        Some(true) => RowOrder::None,
        Some(false) => RowOrder::AlongTheLine,
        None if chosen.id.is_empty() => RowOrder::Likely,
        None if lines.len() > 1 && others_are_jumbled() => RowOrder::None,
        None if chosen.is_scattered(lines) => RowOrder::Scattered,
        None => RowOrder::Unknown,
    }
}
