//! The rulebook. It answers two questions, [`World::breaches`] and [`Railway::perform`]: which
//! rules an action would break, and what state follows it. It has no clock and makes no sentence.

mod action;
mod actions;
mod actor;
mod aspect;
mod blocks;
mod catalogue;
mod criteria;
mod driver;
mod hazard;
mod messages;
mod on_sight;
mod order;
mod procedure;
mod roster;
mod state;
mod telefonema;
mod works;
mod world;

pub use action::{
    Action, ChangeStep, Clearance, ClearanceStep, Departure, Dispatch, Formality, Hold, Interlocking, Limit, Move,
};
pub use actions::Exit;
pub use actor::Party;
pub use aspect::{Aspect, StopCause};
pub use catalogue::{Breach, Nature, Rule};
pub use driver::{Ahead, Duty, Maximum, Treatment, UNDER_NOTICE};
pub use hazard::{Hazard, HazardKind};
pub use on_sight::GAP_ON_SIGHT;
pub use order::{Fault, Order, SignalFault, Target};
pub use procedure::{
    BtBeneath, Change, ChangeId, ChangeKind, Charge, Entry, Procedure, ProcedureId, Regime, Stage, Working,
};
pub use roster::{OfTrain, Roster};
pub use state::{Belief, Driver, Held, Indication, Notice, NoticeKind, Route, Service, State, Train, TrainId};
pub use telefonema::{Formula, Moment, Status, Telefonema};
pub use works::{Evb, EvbStep, Works};
pub use world::{Position, Railway, World};

#[cfg(test)]
pub mod tests;
