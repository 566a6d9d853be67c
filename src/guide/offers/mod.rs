//! What the panels show and offer beside the next step.

mod coming_steps;
mod dilemmas;
mod menus;
mod orders;
mod signals_ahead;
mod trouble;

pub use coming_steps::{coming_steps, next_move};
pub use dilemmas::dilemmas;
#[cfg(test)]
pub use menus::every_choice;
pub use menus::{choices_at_signal, choices_at_station, choices_of_driver, temptations};
pub use orders::orders_called_for;
pub use signals_ahead::{duties_of, listed, signals_under_notice};
pub use trouble::{
    choices_about_train, engine_number, entries_ahead, mistakes_about_train, mistakes_at_signal, mistakes_at_station,
    outlets, repair_in_station,
};
