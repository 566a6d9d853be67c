//! One day's trips as their publisher gives them, whatever the kind of file and before any line is thought of.

use crate::files::import::plain;
use crate::sim::Clock;
use crate::text::Phrase;
use std::sync::Arc;

/// Since the midnight that begins the day. They run on past 24:00.
pub type Seconds = u32;

pub const MINUTE: Seconds = 60;
pub const HOUR: Seconds = 60 * MINUTE;
pub const DAY: Seconds = 24 * HOUR;

pub fn clock(time: Seconds) -> Clock {
    Clock(time.into())
}

#[derive(Clone, Debug, Default)]
pub struct Published {
    /// The same, and in the same order, on every day.
    pub stops: Arc<[PublishedStop]>,
    pub trips: Vec<Trip>,
    /// People type a table, so one place may be spelt in two ways there. In a feed, two stops are two places.
    pub is_typed: bool,
    pub notes: Vec<Phrase>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PublishedStop {
    pub name: String,
    /// Its own first, and then those of its platforms.
    pub codes: Vec<String>,
    pub position: Option<Position>,
}

/// In degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Trip {
    /// As it is published; it may be empty, or have letters.
    pub number: String,
    /// The product or route, such as `MD` or `S1`. A table gives the days of running instead.
    pub route: Arc<str>,
    pub visits: Vec<Visit>,
    /// Why it cannot be a train, on any line.
    pub flaw: Option<Box<Phrase>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Visit {
    /// An index into the stops.
    pub stop: u32,
    pub arrive: Option<Seconds>,
    pub depart: Option<Seconds>,
    /// The time is that of running through.
    pub passes: bool,
}

impl PublishedStop {
    /// With its code, which tells it from a namesake.
    pub fn title(&self) -> String {
        match self.codes.first() {
            Some(code) if self.name.is_empty() => code.clone(),
            Some(code) if *code != self.name => format!("{} ({code})", self.name),
            _ => self.name.clone(),
        }
    }

    /// In a straight line, if it is known where both are.
    pub fn km_to(&self, other: &Self) -> Option<f64> {
        const KM_IN_A_DEGREE: f64 = 111.2;
        let (a, b) = (self.position?, other.position?);
        let narrowing = a.latitude.midpoint(b.latitude).to_radians().cos();
        Some(KM_IN_A_DEGREE * (a.latitude - b.latitude).hypot((a.longitude - b.longitude) * narrowing))
    }
}

impl Visit {
    pub fn earliest(&self) -> Option<Seconds> {
        self.arrive.or(self.depart)
    }

    pub fn latest(&self) -> Option<Seconds> {
        self.depart.or(self.arrive)
    }
}

impl Trip {
    /// What people would call it: its number, or else its route and time.
    pub fn title(&self) -> String {
        match self.visits.iter().find_map(Visit::latest) {
            _ if !self.number.is_empty() => self.number.clone(),
            Some(time) => format!("{} {}", self.route, clock(time).written()).trim().to_owned(),
            None => self.route.to_string(),
        }
    }
}

pub fn names_a_bus(text: &str) -> bool {
    plain(text).split(' ').any(|word| ["bus", "autobus", "autocar"].contains(&word))
}

/// Makes the times after midnight run on past 24:00. Fails with the index of a visit whose time goes back otherwise.
pub fn carry_past_midnight(visits: &mut [Visit]) -> Result<(), usize> {
    /// A longer wait across midnight is more likely a slip in the hour.
    const LONGEST_GAP: Seconds = 6 * HOUR;
    let mut last = 0;
    for (index, visit) in visits.iter_mut().enumerate() {
        for time in [&mut visit.arrive, &mut visit.depart].into_iter().flatten() {
            if *time < last {
                *time += (last - *time).div_ceil(DAY) * DAY;
                if *time - last > LONGEST_GAP || clock(*time) > Clock::LAST {
                    return Err(index);
                }
            }
            last = *time;
        }
    }
    Ok(())
}
