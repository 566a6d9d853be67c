//! BA: BAU, BAD and BAB (RCF 4.2.1).

use crate::line::BlockSystem;
use crate::rules::step::{Rule, rules};

rules! {
    Physical BaCantonFree "ba-canton-free" "4.2.1.2 a",
    Physical BaDirection "ba-direction" "4.2.1.2 b",
    Physical BaOutOfOrder "ba-out-of-order" "4.2.1.4",
    Procedural BabNeedsBt "bab-needs-bt" "4.2.1.4.1",
    Explanatory WeighBa "weigh-ba" "4.2.1.4.2",
    Procedural BauNeedsBt "bau-needs-bt" "4.2.1.4.3",
}

pub fn rebase_terms(block: BlockSystem, is_central: bool, is_of_devices: bool) -> Result<Rule, Rule> {
    match block {
        _ if is_central || block == BlockSystem::Bad => Ok(Rule::WeighBa),
        BlockSystem::Bau => Err(Rule::BauNeedsBt),
        _ if is_of_devices => Err(Rule::BabNeedsBt),
        _ => Ok(Rule::BabHold),
    }
}
