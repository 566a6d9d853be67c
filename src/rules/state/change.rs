//! Stations' joining or leaving a BT or BTV, as the books have it while it is under way.

use super::{Procedure, World};
use crate::line::{Direction, StationId, StationSet, Stretch, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeKind {
    /// From the CTC to two stations or more.
    HandOver,
    Join,
    Withdraw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChangeId {
    pub kind: ChangeKind,
    pub stations: StationSet,
    pub track: Track,
}

/// A change, under way, in which stations take part in a BT or BTV.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    pub id: ChangeId,
    pub authorised: bool,
    pub asked: Vec<StationId>,
    /// In a hand-over that cannot wait: the cantons whose situation the CTC has told, each by its lower station.
    pub told: Vec<StationId>,
    /// By side.
    pub answered: [bool; 2],
    /// The books have the new cantons, and only the stations' modes are left to change.
    pub settled: bool,
    pub passed: Vec<StationId>,
}

impl Change {
    /// The canton that a hand-over sets up from this station to the next one that joins.
    pub fn canton_from(&self, low: StationId) -> Option<Stretch> {
        let high = self.id.stations.iter().find(|&other| other > low).filter(|_| self.id.stations.contains(low))?;
        Some(Stretch { low, high })
    }

    pub(in crate::rules) fn new(kind: ChangeKind, stations: StationSet, track: Track) -> Self {
        let id = ChangeId { kind, stations, track };
        Self {
            id,
            authorised: false,
            asked: Vec::new(),
            told: Vec::new(),
            answered: [false; 2],
            settled: false,
            passed: Vec::new(),
        }
    }

    /// Somebody has said that the cantons are free, so no train may be sent until it is over.
    pub fn is_agreed(&self) -> bool {
        self.answered.contains(&true)
            || !self.told.is_empty()
            || (self.id.kind == ChangeKind::Withdraw && !self.asked.is_empty())
    }
}

impl<'a> World<'a> {
    pub fn changes(self) -> impl Iterator<Item = &'a Change> + Clone {
        self.state.belief.changes.iter()
    }

    pub fn change(self, id: ChangeId) -> Option<&'a Change> {
        self.changes().find(|change| change.id == id)
    }

    /// The procedure on that side of the station, if the station is one of its ends.
    pub fn bounded_by(self, station: StationId, side: Direction, track: Track) -> Option<&'a Procedure> {
        self.procedure_on(self.hop(station, side)?, track)
            .filter(|procedure| procedure.id.stretch.start(side) == station)
    }

    /// The cantons that the change alters. `None` once there is nothing for it to do.
    pub fn extent_of(self, change: &Change) -> Option<Stretch> {
        let ChangeId { kind, stations, track } = change.id;
        let station = stations.span().low;
        let [above, below] = Direction::BOTH.map(|side| self.bounded_by(station, side, track));
        match (kind, change.settled) {
            (ChangeKind::HandOver, _) => self.procedure_on(stations.span(), track).map(|_| stations.span()),
            (ChangeKind::Join, true) | (ChangeKind::Withdraw, false) => {
                let (above, below) = above.zip(below).filter(|(a, b)| a.regime == b.regime)?;
                Some(above.id.stretch.union(below.id.stretch))
            }
            (ChangeKind::Join, false) | (ChangeKind::Withdraw, true) => {
                let around = self.procedure_on(self.hop(station, Direction::Up)?, track)?;
                around.id.stretch.has_inside(station).then_some(around.id.stretch)
            }
        }
    }

    pub fn change_on(self, hop: Stretch, track: Track) -> Option<&'a Change> {
        self.changes().find(|change| {
            change.id.track == track && self.extent_of(change).is_some_and(|stretch| stretch.overlaps(hop))
        })
    }
}
