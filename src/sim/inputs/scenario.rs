//! A line with its trains and the events that befall it.

use super::calls::{Call, Stop};
use super::input::Input;
use super::named_step::NamedStep;
use crate::rules::Railway;

use crate::line::{Gate, HaltId, Layout, Line, Metres, Stand, StationId};
use crate::rules::{Order, Service};
use crate::sim::clock::Clock;

use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Scenario {
    pub layout: Arc<Layout>,
    pub trains: Vec<Timetabled>,
    pub events: Vec<(Clock, Order)>,
    /// What staff do in a reconstruction, in this order: each at its time, or as soon after as it is possible.
    pub mistakes: Vec<(Clock, NamedStep)>,
}

/// The engines, vehicles and gangs that the events and mistakes call for, in the order in which a run numbers them.
pub fn services_called_for(
    railway: &Railway,
    events: &[(Clock, Order)],
    mistakes: &[(Clock, NamedStep)],
) -> Vec<Service> {
    let of_events = events.iter().filter_map(|(_, order)| order.service(&railway.layout.line));
    of_events.chain(mistakes.iter().filter_map(|(_, step)| step.service(railway))).collect()
}

impl Scenario {
    /// With the orders that a user gave, and the trains that he added, as its own.
    pub fn with_past(&self, past: &[(Clock, Input)]) -> Self {
        let mut scenario = self.clone();
        for (time, input) in past {
            match input {
                Input::Order(order) => scenario.events.push((Clock(time.0.ceil()), *order)),
                Input::AddTrain(train) => scenario.trains.push(train.clone()),
                _ => {}
            }
        }
        scenario
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Timetabled {
    pub service: Service,
    /// From its first stop.
    pub depart: Clock,
    /// In order. The service stops at each.
    pub calls: Vec<Call>,
}

/// Why a train cannot run on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ServiceFault {
    NumberTaken,
    GoesNowhere,
    StationClosed(StationId),
    StopOffTheWay(StationId),
    HaltOffTheWay(HaltId),
    /// Its time there is earlier than the one before.
    TimeGoesBack(Stop),
    NoSuchTrack {
        station: StationId,
        track: u8,
    },
    /// It is to call on that track, and could not go on from it.
    CallsAtDeadEnd {
        station: StationId,
        track: u8,
    },
    TooLong {
        station: StationId,
        room: Metres,
    },
    /// Works need two neighbouring stations, and a block of the RCF between them.
    NoPlaceForWorks,
    /// No points lead onto their track, or off it.
    NoWayToWorks,
    /// Standing halfway, the train would not be clear of the station.
    NoRoomForWorks,
}

impl Timetabled {
    pub const NUMBERS: RangeInclusive<u32> = 1..=999_999;
    pub const LONGEST_LABEL: usize = 24;
    pub const LENGTHS: RangeInclusive<f64> = 5.0..=750.0;

    /// Whether its number is taken is for the timetable to say.
    pub fn fault(&self, line: &Line, stays_closed: impl Fn(StationId) -> bool) -> Option<ServiceFault> {
        let Service { from, to, ref stops, ref halts, .. } = self.service;
        let journey = self.service.journey();
        let closed = |&station: &StationId| stays_closed(station);
        let leads_out = |track| line.gates(from).contains(&Gate::Exit(track, self.service.heading()));
        let lacks_track = self.service.starts_on.filter(|_| !self.service.first_track(line).is_some_and(leads_out));
        (from == to)
            .then_some(ServiceFault::GoesNowhere)
            .or([from, to].into_iter().find(closed).map(ServiceFault::StationClosed))
            .or(lacks_track.map(|track| ServiceFault::NoSuchTrack { station: from, track }))
            .or(stops.iter().copied().find(|&stop| !journey.has_station(stop)).map(ServiceFault::StopOffTheWay))
            .or(halts
                .iter()
                .copied()
                .find(|&halt| !line.lies_in(line.halt(halt).km, journey))
                .map(ServiceFault::HaltOffTheWay))
            .or_else(|| self.dead_end_fault(line))
            .or_else(|| self.length_fault(line))
            .or(self.call_out_of_order().map(ServiceFault::TimeGoesBack))
            .or_else(|| self.works_fault(line))
    }

    fn dead_end_fault(&self, line: &Line) -> Option<ServiceFault> {
        self.service.berths.iter().find_map(|&(station, track)| {
            let end = line.station(station).details(line.track_numbered(station, track)?).buffer_stop?;
            let is_way_in = station == self.service.to && end == self.service.heading();
            (station != self.service.from && !is_way_in).then_some(ServiceFault::CallsAtDeadEnd { station, track })
        })
    }

    /// A train has to fit only where it must stand. It runs through any other station, however short.
    fn length_fault(&self, line: &Line) -> Option<ServiceFault> {
        let service = &self.service;
        let room_at = |station| {
            let stand = service.stand_at(station)?;
            let given = match service.ways_of_works(line) {
                Some(ways) => Some(ways.into_iter().find(|way| way.station == station)?.station_track),
                None if stand == Stand::Starts => service.first_track(line),
                None => service.berth(station).and_then(|number| line.track_numbered(station, number)),
            };
            Some(match given {
                Some(track) => line.useful_length(station, track),
                None => line.room_to_stand(station, service.heading(), stand),
            })
        };
        service.journey().stations().find_map(|station| {
            let room = room_at(station).filter(|room| !room.holds(service.length))?;
            Some(ServiceFault::TooLong { station, room })
        })
    }

    fn works_fault(&self, line: &Line) -> Option<ServiceFault> {
        self.service.works?;
        let section = self.service.journey().first_section();
        let [low, high] = line.open_line(section);
        match () {
            () if section.stretch() != self.service.journey() || !line.section(section).block.is_in_rcf() => {
                Some(ServiceFault::NoPlaceForWorks)
            }
            () if self.service.ways_of_works(line).is_none() => Some(ServiceFault::NoWayToWorks),
            () => ((high - low).0 / 2.0 <= self.service.length.0 + 1.0).then_some(ServiceFault::NoRoomForWorks),
        }
    }
}

/// Seconds before its departure time at which a train is brought to its first station.
pub const APPEARS_BEFORE: f64 = 120.0;
