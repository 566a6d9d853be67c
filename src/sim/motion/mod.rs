//! How each train moves between the rulebook's places.

mod by_hand;
mod encounter;
mod lookahead;
mod profile;
mod runner;
mod stopping;

pub use by_hand::Controls;
pub use encounter::{Body, Encounter, encounter, kmh};
pub use runner::{Cab, Runner, Waypoint};
