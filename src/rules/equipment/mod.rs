//! Points, routes, track circuits and signals, and their faults (RCF Book 2, 5.1).

mod aspects;
mod cantons;
mod faults;
mod occupation;
mod points;

pub use aspects::{Aspect, StopCause, aspect, has_letter_p, lets_pass};
pub use cantons::{canton_after, canton_from, divides_bsl, ends_canton, has_signal_cantons, is_continuously_spaced};
pub use faults::{
    apply_fault, can_have, cannot_clear, check_fault, close_blocked_exits, devices_hold, falsely_occupied, is_faulty,
};
pub use occupation::{detect, next_to_arrive, other_train_in, sent_unrouted_into, train_in_or_let_into};
pub use points::{
    cancel_route, check_points_free, close_route, is_shunted_over, lock_through, open_route, passage_after,
    points_lie_wrong, release_direction, through_passage, throw_points,
};

pub const RULES: &[&[super::step::Rule]] = &[aspects::RULES, faults::RULES, points::RULES];

#[cfg(test)]
pub(super) mod tests;
