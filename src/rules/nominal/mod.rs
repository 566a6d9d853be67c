//! The line's own block: what it asks of a departure, and what it allows when an exit signal will not clear
//! (RCF 4.2, 4.3, 4ET).

mod ba;
mod bab_hold;
mod bca;
mod bem;
mod bla;
mod bsl;
mod bt;
mod exit_signals;
mod no_exit_signal;
mod non_shunting;

pub use bab_hold::{HOLD_AGREED, HOLD_ASKED, LiftHold};
pub use bca::{ATP_OFF, check_atp_off_under_way, runs_without_atp};
pub use bem::{ELECTRIC_ASKED, ELECTRIC_HELD, UNBLOCK_ASKED, check_release, check_unblocking};
pub use bla::LAST_TRAIN_CHECKED;
pub use bt::leads_to_nominal_bt;
pub use bt::still_needs_go;
pub use exit_signals::{check_block, out_of_order_rule, rebase_terms};
pub use no_exit_signal::{ROUTE_CONFIRMED, SEEN_CLEAR, against_leaving_unsignalled};
pub use non_shunting::{NON_SHUNTING, check_confirming_arrival, confirmer_of_arrival};

pub const RULES: &[&[super::step::Rule]] = &[
    ba::RULES,
    bab_hold::RULES,
    bca::RULES,
    bem::RULES,
    bla::RULES,
    bsl::RULES,
    bt::RULES,
    no_exit_signal::RULES,
    non_shunting::RULES,
];

#[cfg(test)]
pub(super) mod tests;
