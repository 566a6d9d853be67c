//! The rulebook. It answers two questions, [`World::breaches`] and [`Railway::perform`]: which
//! rules an action would break, and what state follows it. It has no clock and makes no sentence.
//!
//! Each subject has a folder, and calls only those that `docs/architecture.md` lists before it.

mod action;
mod catalogue;
pub mod clearances;
pub mod driver;
pub mod equipment;
pub mod hazard;
pub mod nominal;
mod orders;
pub mod other;
pub mod rebase;
pub mod routes;
mod state;
pub mod stations;
mod step;
pub mod telephone;
pub mod trouble;
pub mod works;

pub use action::Action;
pub use clearances::ClearanceStep;
pub use driver::{Ahead, Duty, GAP_ON_SIGHT, Maximum, Move, Treatment};
pub use equipment::{Aspect, StopCause};
pub use hazard::{Hazard, HazardKind};
pub use rebase::{Course, CourseKind, Dilemma};
pub use routes::Interlocking;
pub use state::{
    Authority, Belief, BtBeneath, Change, ChangeId, ChangeKind, Charge, Clearance, Departure, Driver, Entry, EvbStep,
    Fault, Hold, Indication, Notice, NoticeKind, OfTrain, Party, Position, Procedure, ProcedureId, Railway, Regime,
    Roster, Route, Service, SignalFault, Stage, State, Stoppage, Train, TrainId, Truth, UNDER_NOTICE, Works, World,
};
pub use state::{
    Blockage, Cancelling, Cause, DangerKind, ErrandKind, RescueStage, ServiceKind, SetBack, SetBackStage, Shunt,
    ShuntStage, Socorro,
};
pub use step::{
    Blanks, Breach, Exit, Formula, Incident, Moment, Nature, Order, Particulars, Rule, Status, Target, Telefonema,
};
pub use telephone::{ChangeStep, Dispatch, Establishing, Notifying, Restoring, Working};
pub use trouble::{Blunder, CrossingStep, Lapse, Rescuing, SettingBack, Shunting, Stopping};

#[cfg(test)]
pub mod tests;
