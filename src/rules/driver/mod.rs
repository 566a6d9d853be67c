//! What a driver does with a signal and a notice, and how his train moves (RCF Book 2, 4.4.2.3.2, 4.4.3.5.6).

mod ahead;
mod cab;
mod duties;
mod moves;
mod on_sight;
mod running;
mod stoppages;
mod stops;

pub use ahead::{
    Ahead, Maximum, OVER_POINTS, ahead, beyond, expected_way, place_to_check, signals_to_stop_at, stops_needlessly,
    train_followed, usual_maximum,
};
pub use cab::{asfa_in_bts, has_cab_signal, has_speed_codes, is_under_continuous_control, speed_code};
pub use duties::{Duty, Treatment, duty, own_check_rule, passes_on_sight, signal_holding};
pub use moves::Move;
pub use on_sight::{GAP_ON_SIGHT, own_check_is_on_sight};
pub use stoppages::{asfa_guards, dangers_on, untimed_interruption};
pub use stops::is_dwelling;
pub(super) use {
    on_sight::train_to_follow,
    running::{come_onto_the_line, end_stop, leave_the_line, turn},
    stoppages::{pass, stop_short},
};

pub const RULES: &[&[super::step::Rule]] = &[ahead::RULES, duties::RULES, on_sight::RULES, stops::RULES];

#[cfg(test)]
pub(super) mod tests;
