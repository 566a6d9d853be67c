//! What a good RC prefers among the lawful steps: which track a train takes, and when it had better wait.

mod appearing;
mod claims;
mod planner;
mod preference;
mod queues;
mod reach;
mod way_out;

pub use appearing::{appearance, relying_on};
pub use planner::Planner;
pub use queues::may_queue;
pub use reach::progress;
pub use way_out::Means;
