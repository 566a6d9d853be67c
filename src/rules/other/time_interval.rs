//! The block by time: the line is asked for and granted for a flight, and each later train keeps the interval.

use super::permits::{permit_of, permits_on};
use crate::line::BlockSystem;
use crate::rules::state::Clearance;
use crate::rules::step::{Formula, Outbound, Rule, Terms, Who, only_if, rules};

rules! {
    Procedural FlightAgreed "flight-agreed" "Canosa: tiempo",
    Procedural FlightOneWay "flight-one-way" "Canosa: tiempo",
    Procedural FlightArrival "flight-arrival" "Canosa: tiempo",
    Procedural IntervalKept "interval-kept" "Canosa: tiempo",
}

pub const FLIGHT_ASKED: Terms = Terms {
    is_needed: |outbound, _| follows_a_flight(outbound) == Some(false),
    telefonema: |_| Some((Formula::FlightAsk, Who::Receiver)),
    ..Terms::plain("flight-ask", Rule::FlightAgreed)
};

pub const FLIGHT_GRANTED: Terms = Terms {
    verb: "flight-grant",
    giver: |_| Who::Receiver,
    check: |outbound, _| only_if(outbound.has(Clearance::FlightAsked)),
    telefonema: |_| Some((Formula::FlightGrant, Who::Sender)),
    ..FLIGHT_ASKED
};

pub const INTERVAL_KEPT: Terms = Terms {
    is_needed: |outbound, _| follows_a_flight(outbound) == Some(true),
    check: |outbound, verdict| {
        let waiting = permits_on(outbound.world, outbound.hop).find(|held| !held.used);
        verdict.require_none(waiting.map(|held| held.departure.train), Rule::IntervalKept);
        Some(())
    },
    ..Terms::plain("keep-interval", Rule::IntervalKept)
};

/// `None` under another block, and for the train that the flight was granted to.
fn follows_a_flight(&Outbound { world, hop, departure, heading, block, .. }: &Outbound) -> Option<bool> {
    only_if(block == BlockSystem::TimeInterval)?;
    only_if(permit_of(world, departure).is_none_or(|held| held.clearance != Clearance::FlightGranted))?;
    Some(permits_on(world, hop).any(|held| world.service(held.departure.train).heading() == heading))
}
