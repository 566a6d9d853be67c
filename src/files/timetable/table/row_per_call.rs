//! A table with a row for each call: the train, the place, and its times.

use super::gathering::{Entry, Gathering, Particulars, at_row, visit};
use super::headings::{Heading, heading, is_of_days, is_of_products, train_number};
use super::times::{Times, is_a_time, times};
use crate::files::import::{Row, RowError};
use crate::files::timetable::published::{MINUTE, Visit};
use crate::text::phrase;
use foldhash::HashMap;

const TIMES: [Heading; 3] = [Heading::Arrive, Heading::Depart, Heading::Time];

pub fn is_header(row: &Row) -> bool {
    let headings: Vec<_> = row.filled().filter(|text| !text.contains(char::is_numeric)).filter_map(heading).collect();
    let has = |any: &[Heading]| headings.iter().any(|heading| any.contains(heading));
    has(&[Heading::Train]) && has(&[Heading::Place, Heading::Code]) && has(&TIMES)
}

struct Columns(Vec<Option<Heading>>);

impl Columns {
    fn of(header: &Row, gathering: &mut Gathering) -> Result<Self, RowError> {
        let mut columns: Vec<_> = header.cells.iter().map(|cell| heading(&cell.text)).collect();
        let has_both = [Heading::Arrive, Heading::Depart].iter().all(|side| columns.contains(&Some(*side)));
        for column in &mut columns {
            column.take_if(|heading| *heading == Heading::Other || (*heading == Heading::Time && has_both));
        }
        for (index, column) in columns.iter().enumerate().filter(|(_, column)| column.is_some()) {
            if let Some(earlier) = columns[..index].iter().position(|other| other == column) {
                let cause = phrase!("feed-two-columns", first = header.text(earlier), second = header.text(index));
                return Err(at_row(header.number, cause));
            }
        }
        let unread = (0..columns.len()).filter(|&index| columns[index].is_none()).map(|index| header.text(index));
        gathering.note_unread("feed-unread-columns", unread.filter(|name| !name.is_empty()).collect());
        Ok(Self(columns))
    }

    fn text<'a>(&self, row: &'a Row, heading: Heading) -> &'a str {
        self.0.iter().position(|&column| column == Some(heading)).map_or("", |column| row.text(column))
    }
}

/// The first row is the header.
pub fn read(rows: &[Row], gathering: &mut Gathering) -> Result<(), RowError> {
    let Some((header, body)) = rows.split_first() else { return Ok(()) };
    let mut columns = Columns::of(header, gathering)?;
    let (mut trains, mut indices) = (Vec::<(String, Vec<Entry>)>::new(), HashMap::default());
    let (mut number, mut unread) = (String::new(), Vec::new());
    // For each row, its train's days and product, which may be written in its first row only.
    let (mut header, mut said, mut particulars) = (header, [""; 2], HashMap::default());
    for row in body {
        if is_header(row) {
            (header, columns) = (row, Columns::of(row, gathering)?);
            continue;
        }
        let text = |heading| columns.text(row, heading);
        let has_place = !text(Heading::Place).is_empty() || !text(Heading::Code).is_empty();
        if !text(Heading::Train).is_empty() && train_number(text(Heading::Train)) != number {
            (number, said) = (train_number(text(Heading::Train)), [""; 2]);
        }
        for (said, is_it) in said.iter_mut().zip([is_of_days, is_of_products]) {
            let column = header.cells.iter().position(|cell| is_it(&cell.text));
            *said = column.map(|column| row.text(column)).filter(|text| !text.is_empty()).unwrap_or(said);
        }
        particulars.insert(row.number, said);
        if !has_place && !TIMES.iter().any(|&heading| is_a_time(text(heading))) {
            unread.extend(row.filled().next());
            continue;
        } else if !has_place {
            return Err(at_row(row.number, phrase!("feed-no-place")));
        }
        // A separator inside a value, as in `8,10`, moves every later cell along.
        if row.cells.len() > columns.0.len() && row.text(columns.0.len()).starts_with(|c: char| c.is_ascii_digit()) {
            return Err(at_row(row.number, phrase!("feed-extra-cell", found = row.text(columns.0.len()))));
        }
        let stop = gathering.stop(text(Heading::Place), text(Heading::Code));
        let mut call = Visit { stop, arrive: None, depart: None, passes: false };
        for side in TIMES {
            let times = times(text(side)).map_err(|cause| at_row(row.number, cause))?;
            call.passes |= times == Times::None && text(side).contains(char::is_alphabetic);
            if let Some(Visit { arrive, depart, .. }) = visit(stop, times, Some(side)) {
                (call.arrive, call.depart) = (call.arrive.or(arrive), call.depart.or(depart));
            }
        }
        if call.earliest().is_none() && !call.passes {
            unread.extend(row.filled().find(|cell| *cell != text(Heading::Train)));
        } else if number.is_empty() {
            return Err(at_row(row.number, phrase!("feed-no-train")));
        } else {
            let index = *indices.entry(number.clone()).or_insert_with(|| {
                trains.push((number.clone(), Vec::new()));
                trains.len() - 1
            });
            trains[index].1.push((row.number, call));
        }
    }
    gathering.note_unread("feed-unread-rows", unread);
    for (number, entries) in trains {
        for run in runs(entries) {
            let [days, product] = run.first().map_or([""; 2], |(row, _)| particulars[row]);
            gathering.add_trip(Particulars { number: &number, days, product }, &run)?;
        }
    }
    Ok(())
}

/// One number may stand for several runs. Another begins where a place comes again, or well after an arrival that
/// has no departure.
fn runs(entries: Vec<Entry>) -> Vec<Vec<Entry>> {
    let (mut runs, mut run) = (Vec::new(), Vec::<Entry>::new());
    for entry in entries.into_iter().filter(|(_, visit)| visit.earliest().is_some()) {
        let (visit, last) = (entry.1, run.last().map(|&(_, last)| last));
        let is_elsewhere = last.is_some_and(|last| last.stop != visit.stop);
        let has_ended = last.is_some_and(|last| match (last.arrive, last.depart, visit.arrive, visit.depart) {
            (Some(arrived), None, None, Some(leaves)) => run.len() > 1 && leaves.abs_diff(arrived) > 30 * MINUTE,
            _ => false,
        });
        if is_elsewhere && (has_ended || run.iter().any(|(_, earlier)| earlier.stop == visit.stop)) {
            let turn = match run[..] {
                [.., (_, before), turn] if before.stop == turn.1.stop => run.pop(),
                [.., (row, turn @ Visit { arrive: Some(_), depart: Some(_), .. })] if turn.arrive != turn.depart => {
                    visit.arrive.map(|_| (row, turn))
                }
                _ => None,
            };
            runs.push(std::mem::replace(&mut run, turn.into_iter().collect()));
        }
        run.push(entry);
    }
    runs.extend((!run.is_empty()).then_some(run));
    runs
}
