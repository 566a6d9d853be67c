//! BLA: BLAU, BLAD and BLAB (RCF 4.3).

use crate::line::{BlockSystem, Family};
use crate::rules::equipment;
use crate::rules::state::Fault;
use crate::rules::step::{Exit, Outbound, Rule, Terms, rules};

rules! {
    Physical BlaCantonFree "bla-canton-free" "4.3.1.2 a",
    Physical BlaDirection "bla-direction" "4.3.1.2 b",
    Physical BlaOutOfOrder "bla-out-of-order" "4.3.1.3",
    Explanatory WeighBlad "weigh-blad" "4.3.1.3.1",
    Procedural BlaNeedsBt "bla-needs-bt" "4.3.1.3.1",
    Explanatory WeighBla "weigh-bla" "4.3.1.3.2 a",
    Procedural LastTrainChecked "last-train-checked" "4.3.1.3.2 b",
}

pub fn rebase_terms(block: BlockSystem, is_central: bool, is_of_devices: bool) -> Result<Rule, Rule> {
    match block {
        _ if is_central => Ok(Rule::WeighBla),
        BlockSystem::Blad if !is_of_devices => Ok(Rule::WeighBlad),
        _ => Err(Rule::BlaNeedsBt),
    }
}

/// With no axle counters to say so, that the last train has arrived complete. BSL asks the same.
pub const LAST_TRAIN_CHECKED: Terms = Terms {
    reason: |outbound| (outbound.family != Family::Bla).then_some(Rule::WeighBsl),
    is_needed: |&Outbound { world, hop, departure, family, .. }, exit| {
        exit == Exit::ByRebase
            && matches!(family, Family::Bla | Family::Bsl | Family::Bca)
            && (world.block_failed(hop, departure.track) || world.has_fault(hop, departure.track, Fault::Circuit))
    },
    check: |&Outbound { world, hop, departure, .. }, verdict| {
        verdict
            .require_none(equipment::other_train_in(world, hop, departure.track, departure.train), Rule::RebaseWayFree);
        Some(())
    },
    ..Terms::plain("check-last-train", Rule::LastTrainChecked)
};
