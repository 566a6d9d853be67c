//! A class on the room's network: see `docs/classroom.md`.
//!
//! The host's [`Hall`] is the one authority. What it decides goes out as [`messages::News`], from which each seat,
//! and a host that is started again, builds the same [`Replica`] of the run.

mod automatic;
mod code;
mod guesses;
mod hall;
mod handshake;
mod host;
mod link;
mod logbook;
mod messages;
mod networks;
mod replica;
mod roll;
mod wire;

#[cfg(feature = "benchmarks")]
pub use automatic::next_act;
pub use automatic::play_automatically;
pub use code::Code;
pub use hall::{Hall, Setting, Steering};
pub use host::Host;
pub use link::{Application, Link, Presence};
pub use logbook::{Logbook, Recovered};
pub use messages::{Denial, Failure};
pub use networks::{networks, shown_address, typed_address};
pub use replica::Replica;
pub use roll::{Member, Roll, seat_name, seats};

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A thread that has failed must not take the class with it.
fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests;
