//! A table's rows, read into a line.

use super::cells::{self, Block, Kind, WrittenKm, is_blank};
use super::sheets::{Row, Sheet};
use super::{Column, Mapping, RowError};
use crate::edit::code_from;
use crate::line::{BlockSystem, Direction, Halt, Km, LEAST_SECTION, Level, Line, Section, Speed, Station};
use crate::text::{Phrase, phrase};
use strum::IntoEnumIterator;

pub struct Imported {
    pub line: Line,
    /// What the table left unsaid, and what was passed over.
    pub notes: Vec<Phrase>,
}

type Read<T> = Result<T, RowError>;

#[derive(Clone, Copy)]
struct Entry<'a> {
    row: &'a Row,
    mapping: &'a Mapping,
}

impl<'a> Entry<'a> {
    fn text(self, column: Column) -> &'a str {
        let cell = self.mapping.index_of(column).and_then(|index| self.row.cells.get(index));
        cell.map(|cell| cell.text.as_str()).filter(|text| !is_blank(text)).unwrap_or_default()
    }

    fn error(self, cause: Phrase) -> RowError {
        RowError { row: Some(self.row.number), cause }
    }

    /// `None` for an empty cell, and an error for one that `read` makes nothing of.
    fn value<T>(self, column: Column, read: impl Fn(&str) -> Option<T>) -> Read<Option<T>> {
        let text = self.text(column);
        let error = || self.error(phrase!(format!("unreadable-{}", column.id()), found = text));
        (!text.is_empty()).then(|| read(text).ok_or_else(error)).transpose()
    }

    /// Errors in single cells come first, so that they come in the table's order.
    fn check_cells(self) -> Read<()> {
        self.value(Column::Km, cells::km)?;
        self.value(Column::Kind, cells::kind)?;
        self.value(Column::Control, cells::control)?;
        self.value(Column::Tracks, cells::tracks)?;
        self.value(Column::Block, cells::block)?;
        self.value(Column::Ctc, cells::flag)?;
        self.speed().map(|_| ())
    }

    fn speed(self) -> Read<Option<u16>> {
        self.value(Column::Speed, |text| cells::speed(text).filter(|speed| Speed::RANGE.contains(speed)))
    }

    fn tells_of_section(self) -> bool {
        Column::iter().any(|column| column.is_of_section() && !self.text(column).is_empty())
    }
}

pub fn to_line(sheet: &Sheet, mapping: &Mapping) -> Read<Imported> {
    let mut notes = Vec::new();
    let entries = entries(sheet, mapping, &mut notes)?;
    entries.iter().try_for_each(|entry| entry.check_cells())?;
    let kms = kilometres(&entries)?;
    let mut kinds = entries.iter().map(|entry| entry.value(Column::Kind, cells::kind)).collect::<Read<Vec<_>>>()?;
    // Trains begin and end only at stations.
    for end in [0, entries.len() - 1] {
        if kinds[end].take_if(|kind| *kind == Kind::Halt).is_some() {
            notes.push(phrase!("import-end-is-station", row = entries[end].row.number));
        }
    }
    let mut sections = sections(&entries, &kinds, &mut notes)?;
    let mut places: Vec<_> = (0..entries.len()).collect();
    if kms[1] < kms[0] {
        places.reverse();
        sections.reverse();
    }
    let [first, last] = [places[0], places[places.len() - 1]].map(|index| entries[index].text(Column::Name));
    let mut line = Line { sections, ..Line::empty(format!("{first} – {last}")) };
    let mut rows = Vec::new();
    for &index in &places {
        let (entry, km) = (entries[index], kms[index]);
        let name = entry.text(Column::Name).to_owned();
        let code = match entry.text(Column::Code) {
            "" => {
                code_from(&name, |code| line.is_free_code(code) && entries.iter().all(|e| e.text(Column::Code) != code))
            }
            code if line.is_free_code(code) => code.to_owned(),
            code => return Err(entry.error(phrase!("station-code-taken", code = code))),
        };
        rows.push((km, entry));
        if kinds[index] == Some(Kind::Halt) {
            line.halts.push(Halt { code, name, km });
            continue;
        }
        let mut station =
            Station { control: entry.value(Column::Control, cells::control)?, ..Station::standard(code, name, km) };
        if kinds[index] == Some(Kind::Junction) {
            station.branch = Some(if places.last() == Some(&index) { Direction::Down } else { Direction::Up });
            station.loops = station.standard_loops();
            notes.push(phrase!("import-check-branch", station = station.name));
        }
        line.stations.push(station);
    }
    match line.problems().first().filter(|problem| problem.level() == Level::Error) {
        Some(problem) => {
            let entry = rows.iter().find(|(km, _)| problem.part.is_some_and(|part| line.km_of(part) == *km));
            Err(RowError { row: entry.map(|(_, entry)| entry.row.number), cause: problem.phrase(&line) })
        }
        None => Ok(Imported { line, notes }),
    }
}

/// The rows that are stations: two or more, each with a name and a km.
fn entries<'a>(sheet: &'a Sheet, mapping: &'a Mapping, notes: &mut Vec<Phrase>) -> Read<Vec<Entry<'a>>> {
    let header = mapping.header(sheet);
    let at_header = |cause| RowError { row: header.map(|row| row.number), cause };
    let title = |index: usize| header.and_then(|row| row.cells.get(index)).map_or("", |cell| &cell.text);
    for (index, column) in mapping.columns.iter().enumerate() {
        if let Some(first) = column.and_then(|column| mapping.index_of(column)).filter(|&first| first != index) {
            return Err(at_header(phrase!("import-column-twice", first = title(first), second = title(index))));
        }
    }
    for (column, key) in [(Column::Name, "import-no-names"), (Column::Km, "import-no-kms")] {
        mapping.index_of(column).ok_or_else(|| at_header(phrase!(key)))?;
    }
    let texts = |row: &Row| row.cells.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>();
    let rows =
        sheet.rows[mapping.first_row..].iter().filter(|row| header.is_none_or(|header| texts(row) != texts(header)));
    let mut entries: Vec<_> = rows.map(|row| Entry { row, mapping }).collect();
    // One cell alone under the table is a footnote.
    while let Some(note) = entries.pop_if(|entry| {
        entry.row.cells.iter().filter(|cell| !cell.text.is_empty()).count() == 1 && entry.text(Column::Km).is_empty()
    }) {
        notes.insert(0, phrase!("import-row-left-out", row = note.row.number, text = texts(note.row).concat()));
    }
    for entry in &entries {
        if header.is_some_and(|header| {
            entry.row.cells.len() > header.cells.len()
                && cells::whole(&entry.row.cells[header.cells.len()].text).is_some()
        }) {
            return Err(entry.error(phrase!("import-extra-cells")));
        }
        for (column, key) in [(Column::Name, "import-no-name"), (Column::Km, "import-no-km")] {
            if entry.text(column).is_empty() {
                return Err(entry.error(phrase!(key)));
            }
        }
    }
    match entries.len() {
        0 | 1 => Err(RowError { row: None, cause: phrase!("import-too-few") }),
        count if count > Line::MOST_STATIONS => {
            Err(entries[Line::MOST_STATIONS].error(phrase!("import-too-many", most = Line::MOST_STATIONS)))
        }
        _ => Ok(entries),
    }
}

/// All rising or all falling.
fn kilometres(entries: &[Entry]) -> Read<Vec<Km>> {
    let read = |entry: &Entry| {
        let is_number = entry.mapping.index_of(Column::Km).is_some_and(|index| entry.row.cells[index].is_number);
        let written = entry.value(Column::Km, cells::km)?.ok_or_else(|| entry.error(phrase!("import-no-km")))?;
        Ok(if is_number { WrittenKm { mark: None, could_be_thousands: false, ..written } } else { written })
    };
    let written = entries.iter().map(read).collect::<Read<Vec<_>>>()?;
    for (entry, written_km) in entries.iter().zip(&written).filter(|(_, km)| km.could_be_thousands) {
        if written.iter().any(|other| other.mark.is_some() && other.mark != written_km.mark) {
            return Err(entry.error(phrase!("import-km-ambiguous", found = entry.text(Column::Km))));
        }
    }
    let steps: Vec<_> = written.windows(2).map(|pair| pair[1].km.0 - pair[0].km.0).collect();
    let falls = 2 * steps.iter().filter(|&&step| step < 0.0).count() > steps.len();
    for (pair, step) in entries.windows(2).zip(steps) {
        let key = match step {
            _ if step.abs() < LEAST_SECTION.0 - 1e-9 => "import-km-too-close",
            _ if (step < 0.0) != falls => "import-km-out-of-order",
            _ => continue,
        };
        return Err(pair[1].error(phrase!(key, found = pair[1].text(Column::Km), before = pair[0].text(Column::Km))));
    }
    Ok(written.into_iter().map(|written| written.km).collect())
}

/// In the table's order, one for each pair of stations.
fn sections(entries: &[Entry], kinds: &[Option<Kind>], notes: &mut Vec<Phrase>) -> Read<Vec<Section>> {
    // A table that leaves its first row blank, and not its last, describes the line that leads to each row.
    let looks_back = !entries[0].tells_of_section() && entries[entries.len() - 1].tells_of_section();
    notes.extend(looks_back.then(|| phrase!("import-looks-back")));
    notes.extend(entries[0].mapping.index_of(Column::Block).is_none().then(|| phrase!("import-no-blocks")));
    // Where no row says "no", the rows with a CTC are just ticked.
    let only_ticks = entries.iter().all(|entry| cells::flag(entry.text(Column::Ctc)) != Some(false));
    let stations: Vec<_> = (0..entries.len()).filter(|&index| kinds[index] != Some(Kind::Halt)).collect();
    let between = |pair: &[usize]| {
        let stated = section(entries[pair[usize::from(looks_back)]], only_ticks)?;
        for &halt in entries[pair[0] + 1..pair[1]].iter().filter(|halt| halt.tells_of_section()) {
            if section(halt, only_ticks)? != stated {
                return Err(halt.error(phrase!("import-changes-at-halt")));
            }
        }
        Ok(stated)
    };
    stations.windows(2).map(between).collect()
}

fn section(entry: Entry, only_ticks: bool) -> Read<Section> {
    let has = |column| entry.mapping.index_of(column).is_some();
    let tracks = entry.value(Column::Tracks, cells::tracks)?;
    let (block, ctc_in_block) = entry.value(Column::Block, cells::block)?.unzip();
    let found = entry.text(Column::Block);
    let block = match (block, tracks) {
        (Some(Block::System(block)), _) => Ok(block),
        (Some(Block::Family(single)), Some(tracks @ (1 | 3 | 4))) => Ok(single.for_tracks(tracks).unwrap_or(single)),
        (Some(Block::Family(_)), _) => Err(phrase!("import-block-vague", found = found)),
        (None, _) if has(Column::Block) => Err(phrase!("import-no-block")),
        (None, None) if has(Column::Tracks) => Err(phrase!("import-no-tracks")),
        (None, _) => Ok(tracks.and_then(|tracks| BlockSystem::Bad.for_tracks(tracks)).unwrap_or(BlockSystem::Bad)),
    };
    let block = block.map_err(|cause| entry.error(cause))?;
    let ctc = match (entry.value(Column::Ctc, cells::flag)?, ctc_in_block.flatten()) {
        (Some(stated), Some(other)) if stated != other => {
            return Err(entry.error(phrase!("import-ctc-disagrees", found = found)));
        }
        (None, None) if !only_ticks => return Err(entry.error(phrase!("import-no-ctc"))),
        (stated, other) => stated.or(other).unwrap_or(false),
    };
    let standard = Section::standard(block, ctc);
    let speed = entry.speed()?;
    let tracks = tracks.unwrap_or(standard.tracks);
    if !block.track_counts().contains(&tracks) {
        return Err(entry.error(phrase!("import-block-tracks", block = block.name(), tracks = tracks)));
    }
    Ok(Section { tracks, speed: speed.map_or(standard.speed, Speed), ..standard })
}
