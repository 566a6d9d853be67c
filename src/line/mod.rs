//! What the user authors, and the track layout derived from it. Knows no rule and no train.

mod assumed;
mod block;
pub mod braking;
mod centres;
mod connections;
mod equipment;
mod extents;
mod features;
mod geography;
mod km_breaks;
mod layout;
mod model;
mod part;
mod problems;
mod signalling;
mod standing;
mod station_plan;
mod track_details;
mod units;

pub use block::{ATP_STEPS, BlockSystem, Family};
pub use centres::{Area, Centre};
pub use extents::LEAST_SECTION;
pub use features::{Crossing, Halt, HaltId, SpeedLimit};
pub use geography::{
    Crossover, Direction, Flank, Outlet, Passage, Place, SectionId, StationId, StationSet, StationTrack, Stretch, Track,
};
pub use km_breaks::{KmBreak, Posted};
pub use layout::{Layout, Signal, SignalId};
pub use model::{Control, Line, Opening, Section, Station, StationEnd, Words};
pub use part::Part;
pub use problems::{Level, Problem, ProblemKind};
pub use signalling::{Gate, OpenSignal, SignalKind, Site, StationSignal};
pub use standing::Stand;
pub use track_details::TrackDetails;
pub use units::{Chainage, Km, Metres, Speed};

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
