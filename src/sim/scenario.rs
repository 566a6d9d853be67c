//! A line with its trains and the events that befall it.

use super::Clock;
use crate::line::{Layout, Metres, Speed, StationId, Words};
use crate::rules::{Order, Service};
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub title: Option<Words>,
    pub description: Words,
    pub layout: Arc<Layout>,
    pub trains: Vec<Timetabled>,
    pub events: Vec<(Clock, Order)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Timetabled {
    pub service: Service,
    pub depart: Clock,
}

/// Why a train cannot run on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ServiceFault {
    NumberTaken,
    GoesNowhere,
    StationClosed(StationId),
    StopOffTheWay(StationId),
    TooLong { station: StationId, room: Metres },
}

impl Scenario {
    pub fn bare(layout: Arc<Layout>) -> Self {
        Self { title: None, description: Words::default(), layout, trains: Vec::new(), events: Vec::new() }
    }
}

impl Timetabled {
    pub const STANDARD_SPEED: Speed = Speed(160);
    pub const STANDARD_LENGTH: Metres = Metres(200.0);
    pub const NUMBERS: RangeInclusive<u32> = 1..=999_999;
    pub const SPEEDS: RangeInclusive<u16> = 10..=400;
    pub const LENGTHS: RangeInclusive<f64> = 5.0..=750.0;

    pub fn fault<'a>(&self, layout: &Layout, mut others: impl Iterator<Item = &'a Service>) -> Option<ServiceFault> {
        let Service { number, from, to, ref stops, length, .. } = self.service;
        let journey = self.service.journey();
        let closed = |&station: &StationId| layout.line.station(station).closed;
        // The margin forgives binary rounding in a track of exactly the train's length.
        let too_short = |&station: &StationId| layout.platform_length(station).0 + 1e-7 < length.0;
        if others.any(|other| other.number == number) {
            return Some(ServiceFault::NumberTaken);
        }
        (from == to)
            .then_some(ServiceFault::GoesNowhere)
            .or([from, to].into_iter().find(closed).map(ServiceFault::StationClosed))
            .or(stops.iter().copied().find(|&stop| !journey.has_station(stop)).map(ServiceFault::StopOffTheWay))
            .or(journey
                .stations()
                .find(too_short)
                .map(|station| ServiceFault::TooLong { station, room: layout.platform_length(station) }))
    }
}
