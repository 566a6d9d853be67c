//! How each train moves between the rulebook's places.

mod by_hand;
mod lookahead;
mod profile;
mod runner;

pub use by_hand::Controls;
pub use runner::{Cab, Runner, Waypoint};
