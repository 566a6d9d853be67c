//! What a train's way is made of.

use crate::line::{Direction, StationId, StationTrack, Stretch, Track};
use smallvec::SmallVec;

/// A train's way is a row of these, stations and hops by turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Station(StationId, StationTrack),
    Line(Stretch, Track),
}

pub type Spots = SmallVec<[Spot; 6]>;

impl Spot {
    pub fn stretch(self) -> Stretch {
        match self {
            Self::Station(station, _) => Stretch::at(station),
            Self::Line(hop, _) => hop,
        }
    }

    /// Stations are the even zones, and the hops that begin at them the odd ones.
    pub fn zone(self) -> usize {
        match self {
            Self::Station(station, _) => 2 * station.index(),
            Self::Line(hop, _) => 2 * hop.low.index() + 1,
        }
    }
}

/// A station's place along a direction of travel: later is greater.
pub type Progress = i32;

pub fn progress(station: StationId, heading: Direction) -> Progress {
    if heading == Direction::Up { station.0.into() } else { -Progress::from(station.0) }
}

/// The least stretch that has both, of which the first may be none.
pub fn hull(so_far: Option<Stretch>, more: Stretch) -> Option<Stretch> {
    Some(so_far.map_or(more, |so_far| so_far.union(more)))
}
