//! What the equipment shows: track circuits, routes and the block's direction.

use super::{HeldClearance, PerTrack, Routes, State, TrainId};
use crate::line::{Direction, Passage, StationId, Stretch, Track};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Indication {
    /// How many trains each track circuit detects.
    pub circuits: Vec<u8>,
    pub routes: Routes,
    /// Main tracks locked for trains to run straight through.
    pub through: Vec<(StationId, Track)>,
    /// Kept at the first section of each hop.
    pub block_directions: PerTrack<Option<Direction>>,
    /// The BEMs' lines that are asked for or held.
    pub electric: Vec<HeldClearance>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    pub passage: Passage,
    pub heading: Direction,
    /// The train that the RC means it for. The signal would show the same to any other.
    pub train: TrainId,
    /// The RC has asked for the signal to clear.
    pub open: bool,
    /// A train has passed the signal; its tail will release the route.
    pub entered: bool,
}

impl Route {
    pub fn is_exit(&self) -> bool {
        self.heading == self.passage.side
    }
}

impl State {
    pub(in crate::rules) fn block_direction_mut(&mut self, hop: Stretch, track: Track) -> &mut Option<Direction> {
        &mut self.indication.block_directions[hop.first_section().index()][usize::from(track.0)]
    }
}
