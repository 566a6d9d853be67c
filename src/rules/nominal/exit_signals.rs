//! When each block keeps an exit signal at stop, and whether a rebase will then do.

use super::{ba, bla, bsl};
use crate::line::{Direction, Family, Passage, Place, Stretch};
use crate::rules::equipment;
use crate::rules::state::{Clearance, Departure, Party, World};
use crate::rules::step::{Breach, Rule, Verdict};

/// The rules by which an exit signal stays at stop.
pub struct ExitRules {
    pub canton: Rule,
    pub direction: Rule,
    pub out_of_order: Rule,
}

/// Nominal BT and the permits have no track circuit to keep a signal at stop.
pub fn exit_rules(family: Family) -> Option<ExitRules> {
    let (canton, direction, out_of_order) = match family {
        Family::Ba => (Rule::BaCantonFree, Rule::BaDirection, Rule::BaOutOfOrder),
        Family::Bla => (Rule::BlaCantonFree, Rule::BlaDirection, Rule::BlaOutOfOrder),
        Family::Bsl => (Rule::BslCantonFree, Rule::BslDirection, Rule::BslOutOfOrder),
        Family::Bca => (Rule::BcaCantonFree, Rule::BcaDirection, Rule::BcaOutOfOrder),
        Family::Bem => (Rule::BemCantonFree, Rule::BemCantonFree, Rule::BemOutOfOrder),
        Family::Continuous => (Rule::CabAuthority, Rule::CabAuthority, Rule::OtherOutOfOrder),
        Family::Bt | Family::Permit => return None,
    };
    Some(ExitRules { canton, direction, out_of_order })
}

pub fn out_of_order_rule(world: World, hop: Stretch) -> Rule {
    match world.section_of(hop).block.family() {
        Family::Permit => Rule::OtherOutOfOrder,
        family => exit_rules(family).map_or(Rule::NotApplicable, |rules| rules.out_of_order),
    }
}

/// What the block asks before the exit signal over the passage opens.
pub fn check_block(world: World, passage: Passage, departure: Option<Departure>, verdict: &mut Verdict) -> Option<()> {
    let Passage { station, side: heading, track, .. } = passage;
    let (hop, section) = (world.hop(station, heading)?, world.line().beside(station, heading)?);
    verdict.require(!section.is_contravia(track, heading), Rule::NoWrongLineAspect);
    let without_atp = departure.is_some_and(|departure| world.held_clearance(departure, Clearance::AtpOff).is_some());
    let family =
        if without_atp || world.family(hop, track) == Family::Bsl { Family::Bsl } else { section.block.family() };
    verdict.require(family == Family::Bt || !world.block_failed(hop, track), out_of_order_rule(world, hop));
    if let Some(rules) = exit_rules(family) {
        if section.block.is_two_way() && world.block_direction(hop, track) == Some(heading.opposite()) {
            verdict.0.push(Breach { rule: rules.direction, train: equipment::train_in_or_let_into(world, hop, track) });
        }
        let canton =
            equipment::canton_from(world, Some(Place::Points(passage)), heading).filter(|_| family.detects_trains());
        // With its own ATP off, a train gets no protection from the markers that still divide the hop for others.
        let whole_hop = world.places_of(hop, track).filter(|_| family != world.family(hop, track) && without_atp);
        verdict.require_none(world.train_shown_on(canton.chain(whole_hop)), rules.canton);
    }

    Some(())
}

/// The article that says what can be done when an exit signal will not clear: `Ok` if a rebase is
/// among the options, and `Err` if only BT is. `devices` tells a fault of the block from one of the signal alone.
pub fn rebase_terms(world: World, hop: Stretch, devices: bool) -> Result<Rule, Rule> {
    // A line keeps its CTC while its stations are in ML (RCF 4.1.3.1.7). Only in BLA does telemando count alike
    // (4.3.1.3.2); in the other blocks it does while it is working an end.
    let is_remote = |side| world.operator(hop.start(side), side) != Party::Station(hop.start(side));
    let has_telemando = world.line().centre_over(hop).is_some()
        && (world.section_of(hop).block.family() == Family::Bla || Direction::BOTH.into_iter().any(is_remote));
    let central = world.section_of(hop).ctc || has_telemando;
    let block = world.section_of(hop).block;
    match block.family() {
        _ if !block.is_in_rcf() => Err(Rule::OtherOutOfOrder),
        Family::Ba => ba::rebase_terms(block, central, devices),
        Family::Bla => bla::rebase_terms(block, central, devices),
        Family::Bsl | Family::Bca => bsl::rebase_terms(central, devices),
        Family::Bt => Ok(Rule::RebaseOfFaultySignal),
        _ => Err(Rule::BemNeedsBt),
    }
}
