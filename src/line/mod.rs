//! What the user authors, and the track layout derived from it. Knows no rule and no train.

mod block;
pub mod braking;
mod equipment;
mod geography;
mod layout;
mod model;
mod problems;
mod units;

pub use block::BlockSystem;
pub use geography::{Direction, Passage, Place, SectionId, StationId, StationTrack, Stretch, Track};
pub use layout::{Layout, Signal, SignalId, SignalKind};
pub use model::{Control, Line, Opening, Section, Station, Words};
pub use problems::{Level, Problem, ProblemKind};
pub use units::{Km, Metres, Speed};

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
