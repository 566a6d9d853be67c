//! What automatic staff have in hand, and the orders that wait.

mod automatic;
mod order_queue;

pub use automatic::{PERMISSIVE_SIGNAL_SECONDS, STEP_SECONDS, Staff};
pub use order_queue::{Answer, OrderQueue, cause_of_waiting};
