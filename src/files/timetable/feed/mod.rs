//! A GTFS feed. It is read once, row by row, into little memory; any day's trips can then be had at once.

mod archive;
mod calendar;
mod records;
mod stops;
mod trips;

use super::published::{Published, PublishedStop, Seconds, Trip, Visit};
use crate::files::disk::source::FileError;
use crate::text::{Phrase, phrase};
use archive::Archive;
use calendar::Calendar;
use chrono::NaiveDate;
use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;
use trips::{FeedTrip, Trips};

/// Of one day, once `frequencies.txt` has multiplied them.
const MOST_VISITS: usize = 5_000_000;
const FIRST_DAYS: usize = 14;

pub struct Feed {
    pub stops: Arc<[PublishedStop]>,
    /// Its first and last dates.
    pub span: [NaiveDate; 2],
    calendar: Calendar,
    trips: Vec<FeedTrip>,
    notes: Vec<Phrase>,
}

/// The zip or folder to read, if the path stands for a feed. One of a feed's files stands for its folder.
pub fn feed_at(path: &Path) -> Option<&Path> {
    if path.is_dir() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        return Some(path);
    }
    let folder = path.parent().map(|folder| if folder.as_os_str().is_empty() { Path::new(".") } else { folder })?;
    let is_member = archive::FILES.into_iter().chain(["agency.txt"]).any(|file| path.ends_with(file));
    (is_member && ["stop_times.txt", "trips.txt"].iter().all(|file| folder.join(file).is_file())).then_some(folder)
}

impl Feed {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut archive = Archive::open(path)?;
        let stops = stops::read(&mut archive)?;
        let calendar = Calendar::read(&mut archive)?;
        let span = calendar.span().ok_or_else(|| FileError::of(path, phrase!("feed-no-dates")))?;
        let Trips { all: trips, notes, .. } = Trips::read(&mut archive, &calendar, &stops)?;
        Ok(Self { stops: stops.stations.into(), span, calendar, trips, notes })
    }

    /// The fullest of its first days. A feed often begins with only a part of its services.
    pub fn full_day(&self) -> NaiveDate {
        let [first, last] = self.span;
        let trips_on = |&date: &NaiveDate| {
            let running = self.calendar.running_on(date);
            Reverse(self.trips.iter().filter(|trip| trip.service.is_some_and(|index| running[index])).count())
        };
        first.iter_days().take_while(|&date| date <= last).take(FIRST_DAYS).min_by_key(trips_on).unwrap_or(first)
    }

    /// The trips that the feed counts as that day's, which may end after midnight.
    pub fn day(&self, date: NaiveDate) -> Result<Published, Phrase> {
        let running = self.calendar.running_on(date);
        let (mut trips, mut visits) = (Vec::new(), 0);
        for FeedTrip { trip, repeats, .. } in self.trips.iter().filter(|trip| trip.service.is_some_and(|i| running[i]))
        {
            if repeats.is_empty() {
                trips.push(trip.clone());
            }
            for start in repeats.iter().flat_map(|(period, every)| period.clone().step_by(*every as usize)) {
                // A trip takes as much room as a few visits.
                visits += trip.visits.len() + 4;
                if visits > MOST_VISITS {
                    return Err(phrase!("feed-too-many-rows", most = MOST_VISITS));
                }
                trips.push(leaving_at(trip, start));
            }
        }
        if trips.is_empty() {
            return Err(phrase!("feed-nothing-that-day", date = date, first = self.span[0], last = self.span[1]));
        }
        Ok(Published { stops: self.stops.clone(), trips, is_typed: false, notes: self.notes.clone() })
    }
}

fn leaving_at(pattern: &Trip, start: Seconds) -> Trip {
    let first = pattern.visits.iter().find_map(Visit::latest).unwrap_or(0);
    let moved = |time: Option<Seconds>| time.map(|time| (time + start).saturating_sub(first));
    let visits = pattern.visits.iter().map(|&v| Visit { arrive: moved(v.arrive), depart: moved(v.depart), ..v });
    Trip { visits: visits.collect(), ..pattern.clone() }
}
