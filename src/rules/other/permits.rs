//! What the permits have in common, and giving one back.

use crate::line::{Passage, Stretch};
use crate::rules::state::{Clearance, Departure, HeldClearance, TrainId, World};
use crate::rules::step::{Formula, Rule, Who, rules};

rules! {
    Physical OtherOutOfOrder "other-out-of-order" "Canosa: bloqueo telefónico",
    Physical CabAuthority "cab-authority" "Canosa: cantones móviles",
}

/// The rule by which a permit keeps other trains off the canton, and the one by which it is given back.
pub fn permit_rules(clearance: Clearance) -> Option<[Rule; 2]> {
    match clearance {
        Clearance::RadioAuthorised => Some([Rule::RadioCantonFree, Rule::RadioArrival]),
        Clearance::TokenHeld => Some([Rule::TokenIsHere, Rule::TokenTravels]),
        Clearance::FlightGranted | Clearance::IntervalKept => Some([Rule::FlightOneWay, Rule::FlightArrival]),
        Clearance::Requested => Some([Rule::SimplifiedCantonFree; 2]),
        _ => None,
    }
}

pub fn permits_on<'a>(world: World<'a>, hop: Stretch) -> impl Iterator<Item = &'a HeldClearance> + Clone {
    world.clearances().filter(move |held| held.hop == hop && held.clearance.is_permit())
}

pub fn permit_of<'a>(world: World<'a>, departure: Departure) -> Option<&'a HeldClearance> {
    permits_on(world, world.hop_of(departure)?).find(|held| held.departure == departure)
}

/// Whether the route is an exit toward a block that needs no RC.
pub fn sets_off_alone(world: World, train: TrainId, passage: Passage) -> bool {
    let hop = world.hop(passage.station, passage.side).filter(|_| passage.side == world.service(train).heading());
    hop.is_some_and(|hop| {
        world.section_of(hop).block.is_unstaffed() && world.procedure_on(hop, passage.track).is_none()
    })
}

/// The telefonema, if any, with which the holder's arrival is made known.
pub fn telefonema_of_return(world: World, permit: &HeldClearance) -> Option<(Formula, Who)> {
    let is_last_of_flight = permit.clearance.is_of_flight() && permits_on(world, permit.hop).count() == 1;
    match permit.clearance {
        Clearance::RadioAuthorised => Some((Formula::RadioArrival, Who::Pm)),
        _ => is_last_of_flight.then_some((Formula::FlightArrival, Who::Sender)),
    }
}
