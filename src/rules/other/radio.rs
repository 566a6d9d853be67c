//! The block by radio: the driver's request, the controller's numbered authorisation, and its read-back.

use crate::line::{BlockSystem, Signal, SignalKind};
use crate::rules::state::{Clearance, World};
use crate::rules::step::{Formula, Rule, Terms, Who, only_if, rules};

rules! {
    Procedural RadioCantonFree "radio-canton-free" "Canosa: centralizado",
    Procedural RadioAuthorisation "radio-authorisation" "Canosa: centralizado",
    Procedural RadioReadBack "radio-read-back" "Canosa: centralizado",
    Procedural RadioArrival "radio-arrival" "Canosa: centralizado",
}

pub const RADIO_ASKED: Terms = Terms {
    is_needed: |outbound, _| outbound.block == BlockSystem::Radio,
    giver: |_| Who::Driver,
    check: |outbound, _| only_if(outbound.is_standing()),
    telefonema: |_| Some((Formula::RadioAsk, Who::Pm)),
    ..Terms::plain("radio-ask", Rule::RadioAuthorisation)
};

pub const RADIO_AUTHORISED: Terms = Terms {
    verb: "radio-authorise",
    reason: |_| Some(Rule::RadioCantonFree),
    giver: |_| Who::Pm,
    check: |outbound, _| only_if(outbound.is_standing() && outbound.has(Clearance::RadioAsked)),
    telefonema: |_| Some((Formula::RadioAuthorise, Who::Driver)),
    ..RADIO_ASKED
};

pub const RADIO_READ_BACK: Terms = Terms {
    verb: "radio-read-back",
    rule: Rule::RadioReadBack,
    check: |outbound, _| only_if(outbound.is_standing() && outbound.has(Clearance::RadioAuthorised)),
    telefonema: |_| Some((Formula::RadioReadBack, Who::Pm)),
    ..RADIO_ASKED
};

/// Under the block by radio, an exit signal is only a board.
pub fn is_block_board(world: World, signal: &Signal) -> bool {
    let toward_radio =
        world.line().beside(signal.station, signal.heading).is_some_and(|section| section.block == BlockSystem::Radio);
    signal.kind == SignalKind::Exit && toward_radio && !world.post(signal.station).closed
}
