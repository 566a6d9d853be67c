//! What a good RC prefers among the lawful steps: which track a train takes, and when it had better wait.

mod appearing;
mod claims;
mod fitting;
mod ledger;
mod planner;
mod preference;
mod queues;
mod reach;
mod spot;
mod upkeep;
mod way_out;

pub use appearing::{appearance, relying_on};
pub use ledger::Ledger;
pub use planner::Planner;
pub use spot::progress;
pub use way_out::Means;
