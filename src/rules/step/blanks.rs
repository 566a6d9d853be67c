//! What a file names beside a step's verb.

use crate::line::{Chainage, Outlet, Speed};
use crate::line::{Direction, Passage, SignalId, StationId, StationTrack, Stretch, Track};
use crate::rules::state::{Departure, ProcedureId, TrainId};

#[derive(Clone, Default)]
pub struct Blanks {
    pub train: Option<TrainId>,
    pub station: Option<StationId>,
    pub to: Option<StationId>,
    /// The ends of a BT or BTV, or the stations that join or leave one.
    pub stations: Vec<StationId>,
    pub track: Option<Track>,
    pub station_track: Option<StationTrack>,
    pub side: Option<Direction>,
    /// That of the route, or the one that holds the train.
    pub signal: Option<SignalId>,
    pub at: Option<Chainage>,
    pub speed: Option<Speed>,
    /// How far a driver overruns.
    pub metres: Option<u16>,
}

impl Blanks {
    pub fn of_train(train: TrainId) -> Self {
        Self { train: Some(train), ..Self::default() }
    }

    pub fn at(station: StationId, track: Track) -> Self {
        Self { station: Some(station), track: Some(track), ..Self::default() }
    }

    pub fn of_departure(Departure { train, from, track }: Departure) -> Self {
        Self { train: Some(train), ..Self::at(from, track) }
    }

    pub fn departure(&self) -> Option<Departure> {
        Some(Departure { train: self.train?, from: self.station?, track: self.track? })
    }

    pub fn of_passage(Passage { station, side, station_track, track }: Passage) -> Self {
        Self { station_track: Some(station_track), side: Some(side), ..Self::at(station, track) }
    }

    pub fn passage(&self) -> Option<Passage> {
        Some(Passage {
            station: self.station?,
            side: self.side?,
            station_track: self.station_track?,
            track: self.track?,
        })
    }

    pub fn of_outlet(Outlet { station, side, track }: Outlet) -> Self {
        Self { side: Some(side), ..Self::at(station, track) }
    }

    pub fn outlet(&self) -> Option<Outlet> {
        Some(Outlet { station: self.station?, side: self.side?, track: self.track? })
    }

    pub fn of_procedure(ProcedureId { stretch, track }: ProcedureId, station: Option<StationId>) -> Self {
        Self { stations: vec![stretch.low, stretch.high], track: Some(track), station, ..Self::default() }
    }

    pub fn procedure(&self) -> Option<ProcedureId> {
        let [one, other] = self.stations[..] else { return None };
        (one != other).then_some(ProcedureId { stretch: Stretch::between(one, other), track: self.track? })
    }
}
