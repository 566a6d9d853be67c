//! A table as on a station's poster: a row for each place, and a column for each train.

use super::gathering::{Entry, Gathering, Particulars, at_row, visit};
use super::headings::{Heading, heading, is_of_days, is_of_products, name_and_side, side, train_number};
use super::times::{is_a_time, is_plainly_a_time, times};
use crate::files::import::{Row, RowError};
use crate::text::phrase;

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// It names trains, or the column of places. `371` could be a time too, so then the row's first word decides.
pub fn is_header(row: &Row) -> bool {
    let (Some(first), false) = (row.filled().next(), row.filled().any(is_plainly_a_time)) else { return false };
    let is_only_words = |text: &str| text.split([' ', '/']).all(|word| word.len() < 4 || heading(word).is_some());
    let is_corner = |text: &str| is_only_words(text) && matches!(heading(text), Some(Heading::Place | Heading::Train));
    let numbers = || row.filled().filter(|text| has_digit(text));
    if row.filled().take(3).any(is_corner) {
        return row.filled().count() > 1;
    }
    row.cell(0).is_none() && has_digit(first) && numbers().count() == row.filled().count() && !numbers().all(is_a_time)
}

/// The rows, with «Station» in place of a caption such as «Línea 120» or «Vuelta» beside the trains' numbers.
/// Such a row is known by standing over plain times, and not among them.
pub fn with_plain_corners(rows: &[Row]) -> Vec<Row> {
    let has_times = |row: &Row| row.filled().any(is_plainly_a_time);
    let is_number = |text: &str| has_digit(text) && text.chars().all(char::is_alphanumeric);
    let mut plain = rows.to_vec();
    for (index, [row, below]) in rows.array_windows().enumerate() {
        let is_among_times =
            rows[..index].last().is_some_and(|above| has_times(above) && above.number + 1 == row.number);
        let titles = || row.filled().skip(1);
        let has_numbers = titles().any(is_number) && titles().all(|text| is_number(text) || heading(text).is_some());
        if has_numbers
            && has_times(below)
            && !is_among_times
            && !has_times(row)
            && !is_header(row)
            && row.cell(0).is_some()
        {
            plain[index].retype(0, "Station");
        }
    }
    plain
}

/// Whether the row has no times, and begins with such a word.
fn is_row(row: &Row, is_it: fn(&str) -> bool) -> bool {
    row.filled().next().is_some_and(is_it) && !row.filled().any(is_a_time)
}

/// How many of the last rows give the trains' days or products, as may stand over their numbers.
pub fn particulars_ending(rows: &[Row]) -> usize {
    rows.iter().rev().take_while(|row| is_row(row, is_of_days) || is_row(row, is_of_products)).count()
}

/// It begins at a header, or the particulars over it. Each later header begins another table, as for the other direction.
pub fn read(rows: &[Row], gathering: &mut Gathering) -> Result<(), RowError> {
    let has_times = |row: &Row| !is_header(row) && row.filled().skip(1).any(is_a_time);
    let mut rest = rows;
    while !rest.is_empty() {
        let top = rest.iter().position(has_times).unwrap_or(rest.len());
        let end = rest[top..].iter().position(is_header).map_or(rest.len(), |end| top + end);
        // If this table has particulars over its header, those that follow its times are the next one's.
        let over_header = particulars_ending(&rest[..rest.iter().position(is_header).unwrap_or(0)]);
        let end = if end < rest.len() { end - particulars_ending(&rest[top..end]).min(over_header) } else { end };
        read_block(&rest[..top], &rest[top..end], gathering)?;
        rest = &rest[end..];
    }
    Ok(())
}

struct TrainColumn {
    column: usize,
    /// An index into the trains.
    train: usize,
    side: Option<Heading>,
}

fn read_block(head: &[Row], body: &[Row], gathering: &mut Gathering) -> Result<(), RowError> {
    let numbers_in = |row: &&Row| row.filled().filter(|text| has_digit(text)).count();
    let Some(header) = head.iter().rev().filter(|row| is_header(row)).max_by_key(numbers_in) else { return Ok(()) };
    let width = head.iter().chain(body).map(|row| row.cells.len()).max().unwrap_or(0);
    let cells = |column| body.iter().map(move |row| row.text(column)).filter(|text| !text.is_empty());
    let headed = |column, wanted| head.iter().any(|row| heading(row.text(column)) == Some(wanted));
    let is_of_names = |column| cells(column).any(|text| text.contains(char::is_alphabetic) && !is_a_time(text));
    let is_of_sides = |column| cells(column).next().is_some() && cells(column).all(|text| side(text).is_some());

    let codes = (0..width).find(|&column| headed(column, Heading::Code));
    let places = (0..width).find(|&column| headed(column, Heading::Place) && Some(column) != codes);
    let places = places.or_else(|| (0..width).find(|&column| is_of_names(column) && Some(column) != codes));
    let Some(places) = places.or(codes) else { return Ok(()) };
    let sides = (0..width).find(|&column| column != places && Some(column) != codes && is_of_sides(column));

    let (mut trains, mut columns, mut unread) = (Vec::<(String, Vec<Entry>)>::new(), Vec::<TrainColumn>::new(), vec![]);
    for column in (0..width).filter(|&column| ![Some(places), codes, sides].contains(&Some(column))) {
        let (title, said) = name_and_side(header.text(column));
        let side = said
            .or_else(|| head.iter().find_map(|row| side(row.text(column)).filter(|_| !has_digit(row.text(column)))));
        let is_train =
            heading(title) != Some(Heading::Other) && (has_digit(title) || cells(column).any(is_plainly_a_time));
        let number = train_number(title);
        // A train may have two columns under its number, one for arrivals and one for departures.
        let is_second = columns.last().is_some_and(|last| {
            let is_pair = last.side == Some(Heading::Arrive) && side == Some(Heading::Depart);
            is_pair && (number.is_empty() || number == trains[last.train].0)
        });
        if !is_second && !is_train {
            unread.extend(Some(title).filter(|title| !title.is_empty()).or(cells(column).next()));
            continue;
        }
        trains.extend((!is_second).then(|| (number, Vec::new())));
        columns.push(TrainColumn { column, train: trains.len() - 1, side });
    }
    gathering.note_unread("feed-unread-columns", unread);

    let is_read = |row: &&Row| row.number == header.number || row.filled().any(|text| side(text).is_some());
    let mut unread: Vec<_> = head.iter().filter(|row| !is_read(row)).filter_map(|row| row.filled().next()).collect();
    let mut stop = None;
    for row in body {
        let texts = || columns.iter().map(|train| row.text(train.column));
        let (name, said) = name_and_side(row.text(places));
        let marked = said.or(sides.and_then(|column| side(row.text(column))));
        if !texts().any(has_digit) && texts().any(|text| times(text).is_err()) {
            unread.extend(row.filled().next());
            continue;
        }
        // A departure's row may leave out the name, or have only the word for it.
        let (name, marked) = if name.len() > 2 && side(name).is_some() { ("", side(name)) } else { (name, marked) };
        if !name.is_empty() {
            stop = Some(gathering.stop(name, codes.map_or("", |column| row.text(column))));
        }
        for &TrainColumn { column, train, side } in &columns {
            let times = times(row.text(column)).map_err(|cause| at_row(row.number, cause))?;
            let entries = &mut trains[train].1;
            let Some(visit) = visit(stop.unwrap_or(0), times, side.or(marked)) else { continue };
            let is_third_row = entries.iter().rev().take_while(|(_, other)| other.stop == visit.stop).count() > 1;
            if stop.is_none() || (name.is_empty() && is_third_row) {
                return Err(at_row(row.number, phrase!("feed-no-place")));
            }
            entries.push((row.number, visit));
        }
    }
    gathering.note_unread("feed-unread-rows", unread);
    let row_of = |is_it| head.iter().chain(body).find(|row| is_row(row, is_it));
    let [days, products] = [row_of(is_of_days), row_of(is_of_products)];
    columns.chunk_by(|a, b| a.train == b.train).try_for_each(|own| {
        let (number, entries) = &trains[own[0].train];
        let [days, product] = [days, products].map(|row| row.map_or("", |row| row.text(own[0].column)));
        gathering.add_trip(Particulars { number, days, product }, entries)
    })
}
