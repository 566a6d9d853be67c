//! What has been obtained for one departure, apart from the grant of a BT or BTV.

use super::{Departure, State, TrainId, World};
use crate::line::{Direction, StationId, Stretch, Track};

/// In the order in which a departure obtains those that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumIter, strum::VariantArray)]
pub enum Clearance {
    CtcConsent,
    RebaseConsent,
    HoldAsked,
    HoldAgreed,
    LastTrainChecked,
    NonShunting,
    AtpOff,
    ElectricAsked,
    ElectricHeld,
    SeenClear,
    RouteConfirmed,
    UnblockAsked,
    RadioAsked,
    RadioAuthorised,
    RadioReadBack,
    TokenFetched,
    TokenHeld,
    FlightAsked,
    FlightGranted,
    IntervalKept,
    Requested,
}

impl Clearance {
    /// Whether a train holds a canton by it, under a block outside the RCF.
    pub fn is_permit(self) -> bool {
        matches!(self, Self::RadioAuthorised | Self::TokenHeld | Self::Requested) || self.is_of_flight()
    }

    /// Whether trains that run the same way may hold one at once.
    pub fn is_of_flight(self) -> bool {
        matches!(self, Self::FlightGranted | Self::IntervalKept)
    }

    /// Whether it keeps every other train off the hop until somebody ends it.
    pub fn is_exclusive(self) -> bool {
        matches!(self, Self::NonShunting | Self::ElectricAsked | Self::ElectricHeld | Self::UnblockAsked)
            || self.is_permit()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeldClearance {
    pub departure: Departure,
    pub hop: Stretch,
    pub clearance: Clearance,
    /// The train has left on it.
    pub used: bool,
}

impl HeldClearance {
    pub fn heading(&self) -> Direction {
        if self.departure.from == self.hop.low { Direction::Up } else { Direction::Down }
    }
}

/// The next station's word, by L4.3, to send nothing toward `from` on that track until further notice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hold {
    pub from: StationId,
    pub heading: Direction,
    pub track: Track,
}

impl State {
    pub(in crate::rules) fn each_clearance(&mut self, mut keep: impl FnMut(&mut HeldClearance) -> bool) {
        self.indication.electric.retain_mut(&mut keep);
        self.belief.clearances.retain_mut(&mut keep);
    }
}

impl<'a> World<'a> {
    pub fn clearances(self) -> impl Iterator<Item = &'a HeldClearance> + Clone {
        self.state.indication.electric.iter().chain(&self.state.belief.clearances)
    }

    pub fn held_clearance(self, departure: Departure, clearance: Clearance) -> Option<&'a HeldClearance> {
        self.clearances().find(|held| (held.departure, held.clearance) == (departure, clearance))
    }

    /// Another train's, which keeps this one off the hop.
    pub fn clearance_against(self, hop: Stretch, track: Track, train: Option<TrainId>) -> Option<&'a HeldClearance> {
        let heading = |train| self.service(train).heading();
        self.clearances().find(|held| {
            held.clearance.is_exclusive()
                && (held.hop, held.departure.track) == (hop, track)
                && Some(held.departure.train) != train
                && !(held.clearance.is_of_flight() && train.map(heading) == Some(heading(held.departure.train)))
        })
    }
}
