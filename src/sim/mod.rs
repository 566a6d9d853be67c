//! Metres and seconds on top of the rulebook: the clock, train movement, automatic staff and the record.
//!
//! Time jumps from event to event and motion between events is closed-form, so the speed at which a
//! run is played never changes it.

mod cast;
mod citations;
mod clock;
mod convictions;
mod corrections;
mod cue;
pub mod drill;
mod driving;
pub mod exam;
mod following;
mod input;
mod journal;
mod motion;
mod paper;
mod performing;
mod record;
mod remark;
mod reopening;
mod runner;
mod runners;
mod scenario;
mod script;
mod sight;
mod simulation;
mod staff;
mod stepping;
mod timeline;
mod view;
mod waiting;

pub use cast::{Cast, Mode, Role, Staffing};
pub use citations::rules_met;
pub use clock::Clock;
pub use cue::Cue;
pub use driving::{Control, Handle};
pub use input::Input;
pub use journal::{BookEntry, Journal, JournalStep};
pub use paper::exam_paper;
pub use record::{Deed, Leg, Message, Mishap, Mistake, Movement, Record, Refusal, RegimeChange, Waypoint};
pub use remark::{Remark, Trigger};
pub use reopening::{Difference, DifferenceKind, Subject};
pub use scenario::{Scenario, ServiceFault, Timetabled};
pub use script::ScriptOutcome;
pub use sight::Sight;
pub use simulation::Simulation;
pub use staff::STEP_SECONDS;
pub use timeline::{Past, Timeline};
pub use waiting::{Answer, OrderQueue};

#[cfg(test)]
pub mod tests;
