//! Given a state, the next step toward each aim, or what that aim waits for.
//!
//! The guide holds no rule and no script: it proposes an action and asks `rules` about it. What it
//! adds is the choice among lawful actions that keeps traffic moving.

mod advice;
mod current_advice;
mod done;
mod offers;
mod steps;
mod traffic;

pub use advice::{Advice, Next, Task, Wait, is_drivers, takes_time};
pub use current_advice::CurrentAdvice;
pub use done::{Done, Scope, is_everyday};
pub use offers::{
    choices_about_train, choices_at_signal, choices_at_station, choices_of_driver, coming_steps, dilemmas, duties_of,
    engine_number, entries_ahead, listed, mistakes_about_train, mistakes_at_signal, mistakes_at_station, next_move,
    orders_called_for, outlets, repair_in_station, signals_under_notice, temptations,
};
pub use steps::{
    advise_train, advise_train_unplanned, advise_unplanned, find_unplanned, letting_go, sending, warning_for,
};
pub use traffic::{Ledger, appearance, relying_on};
#[cfg(test)]
pub use {current_advice::runs_on_to, offers::every_choice, steps::advise};

#[cfg(test)]
mod tests;
