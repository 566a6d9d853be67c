//! A feed's trips of every day. A bad row spoils only its own trip, which keeps the cause.

use super::archive::Archive;
use super::calendar::Calendar;
use super::records::{Table, bad_value};
use super::stops::Stops;
use crate::edit::tidy_text;
use crate::files::disk::source::FileError;
use crate::files::timetable::published::{HOUR, MINUTE, Seconds, Trip, Visit, carry_past_midnight, names_a_bus};
use crate::text::{Phrase, phrase};
use foldhash::HashMap;
use std::ops::Range;
use std::sync::Arc;

const ROUTES: Table<4> = Table {
    file: "routes.txt",
    columns: ["route_id", "route_type", "route_short_name", "route_long_name"],
    required: 1,
    most_rows: 100_000,
};

const TRIPS: Table<4> = Table {
    file: "trips.txt",
    columns: ["trip_id", "service_id", "route_id", "trip_short_name"],
    required: 2,
    most_rows: 500_000,
};

const STOP_TIMES: Table<7> = Table {
    file: "stop_times.txt",
    columns: ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time", "pickup_type", "drop_off_type"],
    required: 5,
    most_rows: 5_000_000,
};

const FREQUENCIES: Table<4> = Table {
    file: "frequencies.txt",
    columns: ["trip_id", "start_time", "end_time", "headway_secs"],
    required: 4,
    most_rows: 100_000,
};

pub struct FeedTrip {
    pub trip: Trip,
    /// Its index in the calendar, if it is there.
    pub service: Option<usize>,
    /// If it is the pattern of several: when they leave, and how far apart.
    pub repeats: Vec<(Range<Seconds>, Seconds)>,
    /// The `stop_sequence` of each visit, until they are in order.
    sequence: Vec<u32>,
}

#[derive(Default)]
pub struct Trips {
    pub all: Vec<FeedTrip>,
    pub notes: Vec<Phrase>,
    indices: HashMap<Box<str>, usize>,
}

impl Trips {
    pub fn read(archive: &mut Archive, calendar: &Calendar, stops: &Stops) -> Result<Self, FileError> {
        let mut trips = Self::default();
        trips.read_trips(archive, calendar)?;
        trips.read_visits(archive, stops)?;
        if archive.has(FREQUENCIES.file) {
            trips.read_frequencies(archive)?;
        }
        trips.all.iter_mut().for_each(|trip| trip.put_in_order(stops));
        let undated = trips.all.iter().filter(|trip| trip.service.is_none()).count();
        trips.notes.extend((undated > 0).then(|| phrase!("feed-undated", count = undated)));
        Ok(trips)
    }

    fn read_trips(&mut self, archive: &mut Archive, calendar: &Calendar) -> Result<(), FileError> {
        let mut routes = HashMap::<String, (Arc<str>, bool)>::default();
        if archive.has(ROUTES.file) {
            ROUTES.read(archive, |_, [id, kind, short_name, long_name]| {
                let name = tidy_text(if short_name.is_empty() { long_name } else { short_name });
                routes.insert(id.to_owned(), (name.as_str().into(), is_on_rails(kind, &name)));
                Ok(())
            })?;
        }
        TRIPS.read(archive, |_, [id, service, route, number]| {
            let (route, is_on_rails) = routes.get(route).cloned().unwrap_or((Arc::default(), true));
            let flaw = (!is_on_rails).then(|| phrase!("feed-out-not-a-train").into());
            let trip = Trip { number: tidy_text(number), route, visits: Vec::new(), flaw };
            let service = calendar.index_of(service);
            match self.indices.get(id).map(|&index| &self.all[index]) {
                Some(earlier) if earlier.service == service && earlier.trip.number == trip.number => {}
                Some(_) => return Err(phrase!("feed-repeated-id", id = id)),
                None => {
                    self.indices.insert(id.into(), self.all.len());
                    self.all.push(FeedTrip { trip, service, repeats: Vec::new(), sequence: Vec::new() });
                }
            }
            Ok(())
        })
    }

    fn read_visits(&mut self, archive: &mut Archive, stops: &Stops) -> Result<(), FileError> {
        let (mut orphans, mut first_orphan) = (0, None);
        STOP_TIMES.read(archive, |row, [trip, stop, sequence, arrive, depart, pickup, drop_off]| {
            let Some(&index) = self.indices.get(trip) else {
                (orphans, first_orphan) = (orphans + 1, first_orphan.or(Some(row)));
                return Ok(());
            };
            let FeedTrip { trip, sequence: order, .. } = &mut self.all[index];
            let mut spoil = |column: &str, found: &str| {
                trip.flaw.get_or_insert_with(|| {
                    phrase!("feed-out-bad-row", row = row, column = column, found = found).into()
                });
            };
            let [arrive, depart] = [("arrival_time", arrive), ("departure_time", depart)].map(|(column, text)| {
                let time = time(text);
                if time.is_none() && !text.is_empty() {
                    spoil(column, text);
                }
                time
            });
            let sequence = sequence.parse().inspect_err(|_| spoil("stop_sequence", sequence)).unwrap_or(0);
            let Some(&stop) = stops.indices.get(stop) else {
                spoil("stop_id", stop);
                return Ok(());
            };
            let passes = pickup == "1" && drop_off == "1" && arrive == depart;
            trip.visits.push(Visit { stop, arrive, depart, passes });
            order.push(sequence);
            Ok(())
        })?;
        self.notes.extend(first_orphan.map(|row| phrase!("feed-orphan-rows", count = orphans, row = row)));
        Ok(())
    }

    fn read_frequencies(&mut self, archive: &mut Archive) -> Result<(), FileError> {
        FREQUENCIES.read(archive, |_, [trip, start, end, headway]| {
            let start = time(start).ok_or_else(|| bad_value("start_time", start))?;
            let end = time(end).ok_or_else(|| bad_value("end_time", end))?;
            let every = headway.parse().ok().filter(|&every| every > 0);
            let every = every.ok_or_else(|| bad_value("headway_secs", headway))?;
            let &index = self.indices.get(trip).ok_or_else(|| bad_value("trip_id", trip))?;
            self.all[index].repeats.push((start..end, every));
            Ok(())
        })
    }
}

impl FeedTrip {
    fn put_in_order(&mut self, stops: &Stops) {
        let (sequence, trip) = (std::mem::take(&mut self.sequence), &mut self.trip);
        if !sequence.is_sorted() {
            let mut numbered: Vec<_> = sequence.into_iter().zip(trip.visits.drain(..)).collect();
            numbered.sort_by_key(|&(sequence, _)| sequence);
            trip.visits.extend(numbered.into_iter().map(|(_, visit)| visit));
        }
        trip.visits.dedup();
        trip.visits.shrink_to_fit();
        if let Err(index) = carry_past_midnight(&mut trip.visits) {
            let stop = &stops.stations[trip.visits[index].stop as usize].name;
            trip.flaw.get_or_insert_with(|| phrase!("feed-out-time-goes-back", stop = stop).into());
        }
    }
}

/// By GTFS's basic and extended route types. Renfe gives its buses a train's type, and only the name tells.
fn is_on_rails(kind: &str, name: &str) -> bool {
    let is_other_mode = matches!(kind.parse(), Ok(3..=6 | 11 | 200..=299 | 700..=899 | 1000..=1399 | 1500..=1799_u32));
    !is_other_mode && !names_a_bus(name)
}

/// `8:05:00`, or with no seconds. `Clock` reads the same, but allocates, and this runs for millions of rows.
fn time(text: &str) -> Option<Seconds> {
    let mut parts = text.split(':');
    let (hours, minutes, seconds) = (parts.next()?, parts.next()?, parts.next().unwrap_or("00"));
    let below = |text: &str, limit: Seconds| text.parse().ok().filter(|&value: &Seconds| value < limit);
    let time = below(hours, 240)? * HOUR + below(minutes, 60)? * MINUTE + below(seconds, 60)?;
    (minutes.len() == 2 && seconds.len() == 2 && parts.next().is_none()).then_some(time)
}
