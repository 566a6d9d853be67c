//! Gathers a table's stops and trips, whichever way it is laid out.

use super::headings::Heading;
use super::times::Times;
use crate::files::import::{DATE, RowError, plain};
use crate::files::timetable::published::{
    DAY, Published, PublishedStop, Trip, Visit, carry_past_midnight, names_a_bus,
};
use crate::text::{Phrase, phrase};
use foldhash::HashMap;

#[derive(Default)]
pub struct Gathering {
    stops: Vec<PublishedStop>,
    /// By plain name and code.
    indices: HashMap<(String, String), u32>,
    pub trips: Vec<Trip>,
    pub notes: Vec<Phrase>,
}

/// A visit, with the row that it is written in.
pub type Entry = (usize, Visit);

/// What a table says of a train besides its times. Any of it may be empty.
#[derive(Clone, Copy)]
pub struct Particulars<'a> {
    pub number: &'a str,
    pub days: &'a str,
    pub product: &'a str,
}

pub fn at_row(row: usize, cause: Phrase) -> RowError {
    RowError { row: Some(row), cause }
}

/// `side` is what the table says of a single time.
pub fn visit(stop: u32, times: Times, side: Option<Heading>) -> Option<Visit> {
    let (arrive, depart) = match (times, side) {
        (Times::None, _) => return None,
        (Times::One(time), Some(Heading::Arrive)) => (Some(time), None),
        (Times::One(time), _) => (None, Some(time)),
        (Times::Two(arrive, depart), _) => (Some(arrive), Some(depart)),
    };
    Some(Visit { stop, arrive, depart, passes: false })
}

impl Gathering {
    pub fn stop(&mut self, name: &str, code: &str) -> u32 {
        *self.indices.entry((plain(name), code.to_owned())).or_insert_with(|| {
            // With no column of codes, people write a code in place of the name.
            let codes = vec![if code.is_empty() { name } else { code }.to_owned()];
            self.stops.push(PublishedStop { name: name.to_owned(), codes, position: None });
            self.stops.len() as u32 - 1
        })
    }

    /// The entries are in the table's order, which for a train that runs up the page is the reverse of its own.
    pub fn add_trip(
        &mut self,
        Particulars { number, days, product }: Particulars,
        entries: &[Entry],
    ) -> Result<(), RowError> {
        let calls: Vec<_> = entries.chunk_by(|a, b| a.1.stop == b.1.stop).collect();
        let down: Vec<_> = calls.iter().map(|rows| as_one(rows)).collect();
        let up: Vec<_> = down.iter().rev().copied().collect();
        let in_order = |entries: &[Entry]| {
            let mut visits: Vec<_> = entries.iter().map(|&(_, visit)| visit).collect();
            carry_past_midnight(&mut visits).map(|()| visits)
        };
        let length = |visits: &[Visit]| Some(visits.last()?.latest()? - visits.first()?.earliest()?);
        let visits = match (in_order(&down), in_order(&up)) {
            // Across midnight both ways may be in order, but one of them takes most of a day.
            (Ok(down), Ok(up)) if length(&up) < length(&down) => up,
            (Ok(visits), _) | (_, Ok(visits)) => visits,
            (Err(in_down), Err(in_up)) => {
                let runs_up = down.first().map(|e| e.1.earliest()) > down.last().map(|e| e.1.earliest());
                let (row, visit) = if runs_up && in_up > 0 { up[in_up] } else { down[in_down] };
                let stop = self.stops[visit.stop as usize].title();
                return Err(at_row(row, phrase!("feed-time-goes-back", train = number, stop = stop)));
            }
        };
        let flaw = (names_a_bus(number) || names_a_bus(product)).then(|| phrase!("feed-out-not-a-train").into());
        let route = days.strip_prefix(DATE).unwrap_or(days).trim().into();
        self.trips.push(Trip { number: number.to_owned(), route, visits, flaw });
        Ok(())
    }

    pub fn note_unread(&mut self, key: &str, names: Vec<&str>) {
        let names: Vec<_> = names.iter().map(|name| format!("«{name}»")).collect();
        let note = (!names.is_empty()).then(|| phrase!(key, names = names.join(", ")));
        self.notes.extend(note.filter(|note| !self.notes.contains(note)));
    }

    pub fn finish(mut self) -> Published {
        let mut days: Vec<_> = self.trips.iter().map(|trip| &*trip.route).collect();
        days.sort_unstable();
        days.dedup();
        if days.len() > 1 {
            let named: Vec<_> = days.iter().filter(|days| !days.is_empty()).map(|days| format!("«{days}»")).collect();
            self.notes.insert(0, phrase!("feed-mixed-days", days = named.join(", ")));
        }
        Published { stops: self.stops.into(), trips: self.trips, is_typed: true, notes: self.notes }
    }
}

/// The arrival and the departure may each have a row, in either order.
fn as_one(rows: &[Entry]) -> Entry {
    let ((row, first), (_, last)) = (rows[0], rows[rows.len() - 1]);
    let (Some(one), Some(other), true) = (first.earliest(), last.latest(), rows.len() > 1) else { return (row, first) };
    let is_marked = first.arrive.is_some() != last.arrive.is_some();
    let spans_midnight = one.abs_diff(other) > DAY / 2;
    let is_reversed = if is_marked { last.arrive.is_some() } else { (one > other) != spans_midnight };
    let (arrive, depart) = if is_reversed { (last.earliest(), first.latest()) } else { (Some(one), Some(other)) };
    (row, Visit { arrive, depart, ..first })
}
