//! The people who take steps.

use super::{Charge, Procedure, TrainId, World};
use crate::line::{Area, Centre, Control, Direction, SignalId, StationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Party {
    Station(StationId),
    Ctc(Area),
    Pm,
    Driver(TrainId),
    /// The Encargado de trabajos who has that train.
    Works(TrainId),
}

impl Party {
    pub fn station(self) -> Option<StationId> {
        if let Self::Station(station) = self { Some(station) } else { None }
    }
}

impl From<Centre> for Party {
    fn from(centre: Centre) -> Self {
        match centre {
            Centre::Ctc(area) => Self::Ctc(area),
            Centre::Station(station) => Self::Station(station),
        }
    }
}

impl<'a> World<'a> {
    /// The RC who works the signals and the block on that side of the station (RCF 4.1.3.1).
    pub fn operator(self, station: StationId, side: Direction) -> Party {
        let is_remote = self.post(station).control == Control::Central && !self.has_no_panel(station, side);
        let centre = self.line().centre_of_side(station, side).filter(|_| is_remote);
        centre.map_or(Party::Station(station), Party::from)
    }

    /// Whether the station has joined a BT on that side with no ML, so that its RC works the points by hand (RCF 4.4.2.2.2).
    pub fn has_no_panel(self, station: StationId, side: Direction) -> bool {
        self.line().station(station).lacks_ml
            && self.procedures().any(|p| p.handed_over && p.id.stretch.start(side) == station)
    }

    /// The RC who speaks for the station in the procedure.
    pub fn rc_at(self, procedure: &Procedure, station: StationId) -> Party {
        match self.line().centre_over(procedure.id.stretch).filter(|_| procedure.charge == Charge::Ctc) {
            Some(centre) => centre.into(),
            None if procedure.handed_over => Party::Station(station),
            None => self.operator(station, procedure.heading_from(station)),
        }
    }

    /// The RC who works the signal.
    pub fn operator_of(self, id: SignalId) -> Party {
        let signal = self.layout.signal(id);
        self.operator(signal.station, signal.side())
    }
}
