//! What each nominal block asks of a departure, and what it allows when an exit signal will not clear.

use super::{Fault, Party, Rule, World};
use crate::line::{BlockSystem, Direction, Family, Stretch, Track};

/// The rules by which an exit signal stays at stop.
pub struct ExitRules {
    pub canton: Rule,
    pub direction: Rule,
    pub out_of_order: Rule,
}

impl World<'_> {
    /// A hop's sections are all of one family, unless they are BA and BLA. A BCA with no ATP is a BSL (RCF 4.2.3.3.1).
    pub fn family(self, hop: Stretch, track: Track) -> Family {
        match self.section_of(hop).block.family() {
            Family::Bca if self.has_fault(hop, track, Fault::Atp) => Family::Bsl,
            family => family,
        }
    }

    /// The article that says what can be done when an exit signal will not clear: `Ok` if a rebase is
    /// among the options, and `Err` if only BT is. `devices` tells a fault of the block from one of the signal alone.
    pub fn rebase_terms(self, hop: Stretch, devices: bool) -> Result<Rule, Rule> {
        // A line keeps its CTC while its stations are in ML (RCF 4.1.3.1.7). Only in BLA does telemando count alike
        // (4.3.1.3.2); in the other blocks it does while it is working an end.
        let is_remote = |side| self.operator(hop.start(side), side) != Party::Station(hop.start(side));
        let has_telemando = self.line().centre_over(hop).is_some()
            && (self.section_of(hop).block.family() == Family::Bla || Direction::BOTH.into_iter().any(is_remote));
        let central = self.section_of(hop).ctc || has_telemando;
        match self.section_of(hop).block {
            BlockSystem::Bad => Ok(Rule::WeighBa),
            BlockSystem::Bau | BlockSystem::Bab if central => Ok(Rule::WeighBa),
            BlockSystem::Bau => Err(Rule::BauNeedsBt),
            BlockSystem::Bab if devices => Err(Rule::BabNeedsBt),
            BlockSystem::Bab => Ok(Rule::BabHold),
            BlockSystem::Blau | BlockSystem::Blad | BlockSystem::Blab if central => Ok(Rule::WeighBla),
            BlockSystem::Blad if !devices => Ok(Rule::WeighBlad),
            BlockSystem::Blau | BlockSystem::Blad | BlockSystem::Blab => Err(Rule::BlaNeedsBt),
            BlockSystem::Bsl | BlockSystem::Bca if devices && !central => Err(Rule::BslNeedsBt),
            BlockSystem::Bsl | BlockSystem::Bca => Ok(Rule::WeighBsl),
            BlockSystem::Bt => Ok(Rule::RebaseOfFaultySignal),
            BlockSystem::Bem | BlockSystem::BemToma => Err(Rule::BemNeedsBt),
            BlockSystem::Radio
            | BlockSystem::Token
            | BlockSystem::TimeInterval
            | BlockSystem::SimplifiedElectric
            | BlockSystem::Atp
            | BlockSystem::Moving => Err(Rule::OtherOutOfOrder),
        }
    }

    pub fn out_of_order_rule(self, hop: Stretch) -> Rule {
        match self.section_of(hop).block.family() {
            Family::Permit => Rule::OtherOutOfOrder,
            family => exit_rules(family).map_or(Rule::NotApplicable, |rules| rules.out_of_order),
        }
    }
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
