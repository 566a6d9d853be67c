//! BT and BTV (RCF 4.4). The RCF states most steps twice, and `Regime::pick` chooses between the two articles.

mod ctc_failure;
mod each_train;
mod establishing;
mod join_orders;
mod joining;
mod modes;
mod notice_ending;
mod notices;
mod ordering;
mod restoring;
mod sending;
mod through_routes;
mod working;

pub use ctc_failure::{against_missing_receiver, defer_stations_inside_runs, hand_over_cannot_wait, is_sent};
pub use each_train::Dispatch;
pub use establishing::{Establishing, adjoining_bts, last_train_sent, proposer, ways_in};
pub use join_orders::{check_change_order, order_change};
pub use joining::{ChangeStep, regime_of};
pub use modes::{check_control_change, stations_in_ml};
pub use notice_ending::EndNotice;
pub use notices::{
    Notifying, holds_notice_for, is_notice_authorised, may_reach, notice_carries_go, notice_for, notice_rule,
    notified_speed,
};
pub use ordering::{
    check_establishing, check_restoring, displaced_by, note_block, order_establishing, order_restoring,
};
pub use restoring::{Restoring, depends_on_btv, forget_finished, is_winding_up};
pub use through_routes::{
    against_crossing, check_locking, check_starting_on_through_route, check_unlocking, forget_pointless, left_out_by,
    through_route_rule,
};
pub use working::{
    Working, against_part_of_canton, bar_along, canton_obstacle, cantons, check_receiving, check_sending,
    loss_of_control, not_yet_in_force_rule, working,
};

pub const RULES: &[&[super::step::Rule]] = &[
    each_train::RULES,
    establishing::RULES,
    ctc_failure::RULES,
    join_orders::RULES,
    joining::RULES,
    modes::RULES,
    notice_ending::RULES,
    notices::RULES,
    ordering::RULES,
    restoring::RULES,
    sending::RULES,
    through_routes::RULES,
    working::RULES,
];

#[cfg(test)]
pub(super) mod tests;
