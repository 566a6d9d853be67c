//! A run under way. Each file adds one job to [`Simulation`].

mod convictions;
mod corrections;
mod driving;
mod exchanges;
mod following;
mod incidents;
mod journalling;
mod marking;
mod performing;
mod punctuality;
mod replanning;
mod runners;
mod script;
mod seats;
mod simulation;
mod stepping;
mod taking_input;

pub use following::Following;
pub use punctuality::LATE_FROM;
pub use seats::Objection;
pub use simulation::Simulation;
