//! What a run is made from: its scenario, and what the user does to it.

mod calls;
mod class_input;
mod controls;
mod input;
mod named_step;
mod roles;
mod scenario;

pub use calls::{Call, Stop};
pub use class_input::{ClassInput, SeatAct};
pub use controls::{Control, Handle};
pub use input::{Blank, Filled, Input, Past, first_staffing};
pub use named_step::{Cue, NamedStep};
pub use roles::{Mode, Participation, Role, Staffing};
pub use scenario::{APPEARS_BEFORE, Scenario, ServiceFault, Timetabled, services_called_for};
