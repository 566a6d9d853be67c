//! BSL (RCF 4.2.2). A BCA with no ATP works as one.

use crate::rules::step::{Rule, rules};

rules! {
    Physical BslCantonFree "bsl-canton-free" "4.2.2.2 a",
    Physical BslDirection "bsl-direction" "4.2.2.2 c",
    Physical BslOutOfOrder "bsl-out-of-order" "4.2.2.3",
    Procedural BslNeedsBt "bsl-needs-bt" "4.2.2.3",
    Explanatory WeighBsl "weigh-bsl" "4.2.2.3",
}

pub fn rebase_terms(is_central: bool, is_of_devices: bool) -> Result<Rule, Rule> {
    if is_of_devices && !is_central { Err(Rule::BslNeedsBt) } else { Ok(Rule::WeighBsl) }
}
