//! BCA, and running with the ATP disconnected (RCF 4.2.3).

use crate::line::{BlockSystem, Family, Place};
use crate::rules::equipment;
use crate::rules::state::{Clearance, Departure, Fault, HeldClearance, Train, TrainId, World};
use crate::rules::step::{Exit, Formula, Outbound, Rule, Terms, Verdict, Who, only_if, rules};

rules! {
    Explanatory CabSignal "cab-signal" "1.5.1.8.2",
    Explanatory MarkerWithoutAtp "marker-without-atp" "1.5.1.13.5",
    Physical BcaCantonFree "bca-canton-free" "4.2.3.2 a",
    Physical BcaDirection "bca-direction" "4.2.3.2 b",
    Physical BcaOutOfOrder "bca-out-of-order" "4.2.3.3.1",
    Procedural AtpOff "atp-off" "4.2.3.3.3",
}

/// The driver is told to run under BSL.
pub const ATP_OFF: Terms = Terms {
    is_needed: |outbound, exit| {
        outbound.block == BlockSystem::Bca && (outbound.family == Family::Bsl || exit == Exit::ByRebase)
    },
    telefonema: |_| Some((Formula::AtpOff, Who::Driver)),
    ..Terms::plain("atp-off", Rule::AtpOff)
};

/// Between stations, only the foremost train can be told.
pub fn check_atp_off_under_way(outbound: &Outbound, train: &Train, verdict: &mut Verdict) -> Option<()> {
    let Outbound { world, hop, departure: Departure { track, .. }, .. } = *outbound;
    only_if(outbound.block == BlockSystem::Bca && world.has_fault(hop, track, Fault::Atp))?;
    let foremost = equipment::next_to_arrive(world, hop, track, train.heading).filter(|&first| first != train.id);
    verdict.require_none(foremost.or(world.train_before(train, hop.end(train.heading))), Rule::BslCantonFree);
    Some(())
}

/// Whether the driver has been told to run over the place with the ATP disconnected.
pub fn runs_without_atp(world: World, train: TrainId, place: Place) -> bool {
    let covers =
        |held: &HeldClearance| matches!(place, Place::OpenLine { section, .. } if held.hop.contains(section.stretch()));
    world.clearances().any(|held| (held.departure.train, held.clearance) == (train, Clearance::AtpOff) && covers(held))
}
