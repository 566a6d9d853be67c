//! What happens to a line when something fails. Whatever depends on a rule is found by playing it in the simulator.

mod capacity;
mod card;
mod concerns;
mod contest;
mod crossing;
mod delays;
mod probe;
mod staffing;

pub use capacity::{Capacity, Flow, WayOfWorking};
pub use card::{Card, Trial, Trouble};
pub use concerns::{Concern, ConcernKind, Severity, concerns};
pub use contest::Contestant;
pub use delays::{Cost, Day, Delays, StaffedCost};
pub use staffing::{Choice, Staffings};

use crate::line::{Layout, Line, Metres, Speed, Stretch};
use crate::rules::Service;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// What can be said of a line before any failure is picked.
pub struct Review {
    pub layout: Arc<Layout>,
    pub concerns: Vec<Concern>,
    /// Empty if the line has an error.
    pub capacity: Capacity,
}

impl Review {
    pub fn of(line: &Line, basis: Basis) -> Self {
        let (layout, concerns) = (Arc::new(Layout::draft(line.clone())), concerns(line, &basis));
        let mut review = Self { layout, concerns, capacity: Capacity::default() };
        if review.is_sound() {
            review.capacity = Capacity::of(&review.layout, &basis);
        }
        review
    }

    /// Whether the line can be simulated.
    pub fn is_sound(&self) -> bool {
        self.concerns.iter().all(|concern| concern.severity != Severity::Error)
    }

    /// Up to four hops, around the one that BT slows the most.
    pub fn worst_stretch(&self) -> Option<Stretch> {
        let ways = [WayOfWorking::BtUnderCtc, WayOfWorking::BtStaffed, WayOfWorking::Normal];
        let worst = ways.into_iter().find_map(|way| self.capacity.bottleneck(way)).map(|(hop, _)| hop);
        let hops: Vec<_> = self.capacity.0.iter().map(|&(hop, _)| hop).collect();
        let place = hops.iter().position(|&hop| Some(hop) == worst).unwrap_or(0);
        let first = place.saturating_sub(1).min(hops.len().saturating_sub(4));
        hops.into_iter().skip(first).take(4).reduce(Stretch::union)
    }
}

/// What a review takes for granted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Basis {
    pub speed: Speed,
    pub length: Metres,
    pub telefonema_seconds: u16,
    /// A canton under BT is very long from this many km.
    pub long_canton: u16,
    /// Each way, in the traffic whose delay a staffing is judged by.
    pub trains_per_hour: u16,
}

impl Basis {
    pub const TELEFONEMA_SECONDS: RangeInclusive<u16> = 1..=600;
    pub const LONG_CANTONS: RangeInclusive<u16> = 1..=500;
    pub const TRAINS_PER_HOUR: RangeInclusive<u16> = 1..=12;

    /// With the highest speed and the greatest length among the trains; with none, those of a standard one.
    pub fn of<'a>(trains: impl Iterator<Item = &'a Service> + Clone) -> Self {
        let length = trains.clone().map(|train| train.length.0).reduce(f64::max);
        Self {
            speed: trains.map(|train| train.speed).max().unwrap_or(Service::STANDARD_SPEED),
            length: length.map_or(Service::STANDARD_LENGTH, Metres),
            telefonema_seconds: 30,
            long_canton: 20,
            trains_per_hour: 2,
        }
    }
}

#[cfg(test)]
mod tests;
