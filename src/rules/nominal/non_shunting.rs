//! Trains that do not shunt the track circuits (RCF 4.5.2).

use crate::line::Family;
use crate::rules::state::{Charge, Clearance, Party, Procedure};
use crate::rules::step::{Formula, Outbound, Rule, Terms, Verdict, Who, only_if, rules};

rules! {
    Procedural NonShuntingAnnounced "non-shunting-announced" "4.5.2.1.1",
    Procedural NonShuntingAhead "non-shunting-ahead" "4.5.2.1.2",
    Explanatory NonShuntingArrived "non-shunting-arrived" "4.5.2.1.3",
    Explanatory NonShuntingArrivalNotice "non-shunting-arrival-notice" "4.5.2.1.4",
}

/// L4.41, or the CTC's own note of the same.
pub const NON_SHUNTING: Terms = Terms {
    is_needed: |outbound, _| !outbound.world.service(outbound.departure.train).shunts && outbound.family != Family::Bt,
    telefonema: |outbound| (outbound.sender != outbound.receiver).then_some((Formula::NonShunting, Who::Receiver)),
    ..Terms::plain("non-shunting", Rule::NonShuntingAnnounced)
};

/// With nobody at the station to see the train arrive, its driver says so (RCF 4.5.2.1.3).
pub fn confirmer_of_arrival(outbound: &Outbound) -> Who {
    let is_unseen = matches!(outbound.receiver, Party::Ctc(_)) || outbound.sender == outbound.receiver;
    if is_unseen { Who::Driver } else { Who::Receiver }
}

/// Under the stations' BT or BTV, their own arrival notice serves.
pub fn check_confirming_arrival(outbound: &Outbound, verdict: &mut Verdict) -> Option<()> {
    let by_stations =
        |procedure: &Procedure| procedure.charge == Charge::Stations && procedure.entry(outbound.departure).is_some();
    only_if(
        outbound.has_left_on(Clearance::NonShunting)
            && !outbound.world.procedure_of(outbound.departure).is_some_and(by_stations),
    )?;
    outbound.check_arrived(Rule::ArrivalComplete, verdict)
}
