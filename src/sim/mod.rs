//! Metres and seconds on top of the rulebook: the clock, train movement, automatic staff and the record.
//!
//! Time jumps from event to event and motion between events is closed-form, so the speed at which a
//! run is played never changes it.

mod citations;
mod clock;
mod motion;
mod record;
mod runner;
mod scenario;
mod simulation;
mod staff;
mod waiting;

pub use citations::rules_met;
pub use clock::Clock;
pub use record::{Deed, Leg, Message, Record, Refusal, RegimeChange};
pub use scenario::{Scenario, ServiceFault, Timetabled};
pub use simulation::Simulation;
pub use staff::Staffing;

#[cfg(test)]
pub mod tests;
