//! BEM: asking for the line electrically, and releasing it (RCF 4ET1.1).

use crate::line::{BlockSystem, Family};
use crate::rules::state::{Clearance, Fault};
use crate::rules::step::{Formula, Outbound, Rule, Terms, Verdict, Who, only_if, rules};

rules! {
    Physical BemLine "bem-line" "4ET1.1.2.1",
    Physical BemCantonFree "bem-canton-free" "4ET1.1.2.2 a",
    Procedural BemArrival "bem-arrival" "4ET1.1.2.3",
    Procedural BemUnblock "bem-unblock" "4ET1.1.2.4",
    Physical BemWillNotRelease "bem-will-not-release" "4ET1.1.2.4.1",
    Physical BemOutOfOrder "bem-out-of-order" "4ET1.1.3.1",
    Procedural BemNeedsBt "bem-needs-bt" "4ET1.1.3.1",
}

pub const ELECTRIC_ASKED: Terms = Terms {
    is_needed: |outbound, _| outbound.block == BlockSystem::Bem && !outbound.has(Clearance::ElectricHeld),
    effect: |state, held| state.indication.electric.push(held),
    ..Terms::plain("electric-ask", Rule::BemLine)
};

/// The line, granted or taken.
pub const ELECTRIC_HELD: Terms = Terms {
    is_needed: |outbound, _| outbound.family == Family::Bem,
    giver: |outbound| if outbound.block == BlockSystem::Bem { Who::Receiver } else { Who::Sender },
    check: |outbound, _| only_if(outbound.block == BlockSystem::BemToma || outbound.has(Clearance::ElectricAsked)),
    answers: Some(Clearance::ElectricAsked),
    effect: |state, held| state.indication.electric.push(held),
    ..Terms::plain("electric-grant", Rule::BemLine)
};

/// The telefonema before an artificial release. It is the one clearance that is obtained after the train has left.
pub const UNBLOCK_ASKED: Terms = Terms {
    giver: |_| Who::Receiver,
    check: |outbound, verdict| {
        only_if(outbound.has_left_on(Clearance::ElectricHeld) && will_not_release(outbound))?;
        outbound.check_arrived(Rule::BemArrival, verdict)
    },
    telefonema: |_| Some((Formula::Unblock, Who::Sender)),
    ..Terms::plain("ask-unblock", Rule::BemUnblock)
};

fn will_not_release(outbound: &Outbound) -> bool {
    outbound.world.has_fault(outbound.hop, outbound.departure.track, Fault::Release)
}

pub fn check_release(outbound: &Outbound, verdict: &mut Verdict) -> Option<()> {
    only_if(outbound.has_left_on(Clearance::ElectricHeld) && !outbound.has(Clearance::UnblockAsked))?;
    outbound.check_arrived(Rule::BemArrival, verdict)?;
    verdict.require(!will_not_release(outbound), Rule::BemWillNotRelease);
    Some(())
}

pub fn check_unblocking(outbound: &Outbound, verdict: &mut Verdict) -> Option<()> {
    verdict.require(outbound.has(Clearance::UnblockAsked), Rule::BemUnblock);
    only_if(outbound.has_left_on(Clearance::ElectricHeld))
}
