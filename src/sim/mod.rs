//! Metres and seconds on top of the rulebook: the clock, train movement, automatic staff and the record.
//!
//! Time jumps from event to event and motion between events is closed-form, so the speed at which a
//! run is played never changes it.

mod class;
mod clock;
mod inputs;
mod motion;
mod record;
mod run;
mod staff;
mod timeline;

pub use class::{Remark, StationView, Trigger, drill, reconstruct, rules_met, set_exam, set_exam_with_incident};
pub use clock::Clock;
pub use inputs::{
    Blank, Call, Control, Cue, Filled, Handle, Input, Mode, NamedStep, Participation, Past, Role, Scenario,
    ServiceFault, Staffing, Stop, Timetabled, services_called_for,
};
pub use inputs::{ClassInput, SeatAct};
pub use motion::{Encounter, Waypoint};
pub use record::{
    BookEntry, Deduction, Deed, Difference, DifferenceKind, Exam, FULL_MARKS, Journal, JournalStep, Leg, Message,
    Mishap, Mistake, Movement, PASS_MARK, Record, Refusal, RegimeChange, ScriptOutcome, Sheet, Slip, Subject,
};
pub use record::{Classwork, Ending, Exchange, Speaker, Trainee};
pub use run::{LATE_FROM, Objection, Simulation};
pub use staff::{Answer, OrderQueue, STEP_SECONDS};
pub use timeline::Timeline;

#[cfg(test)]
pub mod tests;
