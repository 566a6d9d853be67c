//! The rulebook. It answers two questions, [`World::breaches`] and [`Railway::perform`]: which
//! rules an action would break, and what state follows it. It has no clock and makes no sentence.

mod action;
mod actions;
mod actor;
mod aspect;
mod catalogue;
mod driver;
mod hazard;
mod procedure;
mod state;
mod telefonema;
mod world;

pub use action::{Action, Departure, Dispatch, Formality, Interlocking, Move, Order};
pub use actor::Party;
pub use aspect::{Aspect, StopCause};
pub use catalogue::{Breach, Rule};
pub use driver::{Ahead, Duty, Treatment, UNDER_NOTICE};
pub use hazard::Hazard;
pub use procedure::{Charge, Entry, Procedure, ProcedureId, Regime, Stage, Working};
pub use state::{Notice, NoticeKind, Route, Service, State, Train, TrainId};
pub use telefonema::{Formula, Moment, Status, Telefonema};
pub use world::{Position, Railway, World};

#[cfg(test)]
pub mod tests;
