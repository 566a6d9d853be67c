//! The days on which each of a feed's services runs.

use super::archive::Archive;
use super::records::{Table, bad_value};
use crate::files::disk::source::FileError;
use crate::text::{Phrase, phrase};
use chrono::{Datelike, NaiveDate};
use foldhash::HashMap;

const WEEKS: Table<10> = Table {
    file: "calendar.txt",
    columns: [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ],
    required: 10,
    most_rows: 500_000,
};

const EXCEPTIONS: Table<3> = Table {
    file: "calendar_dates.txt",
    columns: ["service_id", "date", "exception_type"],
    required: 3,
    most_rows: 2_000_000,
};

#[derive(Default)]
pub struct Calendar {
    indices: HashMap<Box<str>, usize>,
    services: Vec<Days>,
}

#[derive(Default)]
struct Days {
    /// The first and last dates, and the days of the week from Monday.
    periods: Vec<(NaiveDate, NaiveDate, [bool; 7])>,
    /// Each with whether it runs then.
    exceptions: Vec<(NaiveDate, bool)>,
}

impl Calendar {
    pub fn read(archive: &mut Archive) -> Result<Self, FileError> {
        let mut calendar = Self::default();
        if !archive.has(WEEKS.file) && !archive.has(EXCEPTIONS.file) {
            return Err(FileError::of(&archive.path, phrase!("feed-lacks-file", file = WEEKS.file)));
        }
        if archive.has(WEEKS.file) {
            WEEKS.read(archive, |_, [service, first, last, flags @ ..]| {
                if let Some(day) = flags.iter().position(|flag| !["0", "1"].contains(flag)) {
                    return Err(bad_value(WEEKS.columns[3 + day], flags[day]));
                }
                let period = (date("start_date", first)?, date("end_date", last)?, flags.map(|flag| flag == "1"));
                calendar.days_of(service).periods.push(period);
                Ok(())
            })?;
        }
        if archive.has(EXCEPTIONS.file) {
            EXCEPTIONS.read(archive, |_, [service, day, kind]| {
                if !["1", "2"].contains(&kind) {
                    return Err(bad_value("exception_type", kind));
                }
                calendar.days_of(service).exceptions.push((date("date", day)?, kind == "1"));
                Ok(())
            })?;
        }
        Ok(calendar)
    }

    fn days_of(&mut self, service: &str) -> &mut Days {
        let index = self.index_of(service).unwrap_or_else(|| {
            self.indices.insert(service.into(), self.services.len());
            self.services.push(Days::default());
            self.services.len() - 1
        });
        &mut self.services[index]
    }

    pub fn index_of(&self, service: &str) -> Option<usize> {
        self.indices.get(service).copied()
    }

    /// For each service, by its index.
    pub fn running_on(&self, date: NaiveDate) -> Vec<bool> {
        let weekday = date.weekday().num_days_from_monday() as usize;
        let runs = |days: &Days| match days.exceptions.iter().rfind(|(day, _)| *day == date) {
            Some(&(_, runs)) => runs,
            None => days.periods.iter().any(|(first, last, week)| (first..=last).contains(&&date) && week[weekday]),
        };
        self.services.iter().map(runs).collect()
    }

    /// The first and last dates on which anything may run.
    pub fn span(&self) -> Option<[NaiveDate; 2]> {
        let dates = self.services.iter().flat_map(|days| {
            let added = days.exceptions.iter().filter(|(_, runs)| *runs).map(|&(day, _)| day);
            days.periods.iter().flat_map(|&(first, last, _)| [first, last]).chain(added)
        });
        Some([dates.clone().min()?, dates.max()?])
    }
}

/// `20220707`, or with dashes.
fn date(column: &str, text: &str) -> Result<NaiveDate, Phrase> {
    let packed = text.parse::<u32>().ok().filter(|_| text.len() == 8);
    let date = packed.and_then(|n| NaiveDate::from_ymd_opt((n / 10_000) as i32, n / 100 % 100, n % 100));
    date.or_else(|| text.parse().ok().filter(|_| text.len() == 10)).ok_or_else(|| bad_value(column, text))
}
