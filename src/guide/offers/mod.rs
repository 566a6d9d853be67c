//! What the panels show and offer beside the next step.

mod coming_steps;
mod dilemmas;
mod menus;
mod orders;
mod signals_ahead;

pub use coming_steps::coming_steps;
pub use dilemmas::dilemmas;
pub use menus::{choices_at_signal, choices_at_station, choices_of_driver, temptations};
pub use orders::orders_called_for;
pub use signals_ahead::{duties_of, listed, signals_under_notice};
#[cfg(test)]
pub use {coming_steps::next_move, menus::every_choice};
