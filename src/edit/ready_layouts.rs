//! Whole sets of tracks for a station to start from.

use crate::line::{Direction, Flank, Gate, Line, Metres, Station, StationId, StationTrack, TrackDetails};

const BAY_LENGTH: Metres = Metres(220.0);
const SIDING_LENGTH: Metres = Metres(350.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter)]
pub enum ReadyLayout {
    /// What a station has while nobody has described it.
    Assumed,
    MainsOnly,
    LoopEachSide,
    /// A loop, and a short dead end with a platform for trains that turn back.
    WithBay,
    /// A loop with a platform, and three tracks with none.
    Goods,
    /// As many tracks as a station can have.
    Large,
}

impl ReadyLayout {
    pub(super) fn lay(self, line: &Line, id: StationId) -> Station {
        let mut station = line.station(id).clone();
        let spare = Station::MOST_TRACKS - line.main_tracks(id) - u8::from(station.branch.is_some());
        station.loops = match self {
            Self::Assumed => station.standard_loops(),
            Self::MainsOnly => [0, 0],
            Self::LoopEachSide | Self::WithBay => [1, 1],
            Self::Goods => [1, 3],
            Self::Large => [spare.div_ceil(2), spare / 2],
        };
        // A dead end opens toward the line, if that lies on one side only.
        let buffer_stop =
            Some(if line.beside(id, Direction::Down).is_some() { Direction::Up } else { Direction::Down });
        let details = |flank: Flank, rank: u8| {
            let plain = TrackDetails::standard(StationTrack::Loop(flank, rank));
            let is_outermost = rank + 1 == station.loops[flank as usize];
            let goods = TrackDetails { has_platform: false, ..plain };
            match (self, flank) {
                (Self::WithBay, Flank::Even) => TrackDetails { buffer_stop, length: Some(BAY_LENGTH), ..plain },
                (Self::Goods, Flank::Even) | (Self::Large, _) if is_outermost => {
                    TrackDetails { buffer_stop, length: Some(SIDING_LENGTH), ..goods }
                }
                (Self::Goods, Flank::Even) => goods,
                (Self::Large, _) if rank >= 2 => goods,
                _ => plain,
            }
        };
        let loops =
            Flank::BOTH.into_iter().flat_map(|flank| (0..station.loops[flank as usize]).map(move |rank| (flank, rank)));
        station.tracks = (self != Self::Assumed).then(|| loops.map(|(flank, rank)| details(flank, rank)).collect());
        station.crossovers.take_if(|_| self == Self::Assumed);
        station.signals.retain(|signal| !matches!(signal.gate, Gate::Exit(StationTrack::Loop(..), _)));
        station
    }
}
