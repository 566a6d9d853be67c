//! Which tracks a station has, and how its points join them to the line.

use super::{Crossover, Direction, Flank, Line, Opening, Passage, Station, StationId, StationTrack, Track};

impl Line {
    /// Whether it has trailable points, which always send each direction to its own track.
    pub fn is_trailable(&self, station: StationId) -> bool {
        let Station { loops, branch, opening, .. } = *self.station(station);
        let is_plain_loop = loops == Station::STANDARD_LOOPS && branch.is_none() && opening == Opening::Permanent;
        is_plain_loop
            && self.is_unstaffed(station)
            && self.sections_beside(station).count() == 2
            && !self.station(station).is_dead_end(StationTrack::LOOP)
    }

    /// Whether trains that run that way can use the track.
    pub fn serves(&self, station: StationId, track: StationTrack, heading: Direction) -> bool {
        !self.is_trailable(station) || track.is_loop() == ((heading == Direction::Up) != self.runs_on_left)
    }

    /// The station track that a line track's trains take while the station is closed.
    pub fn closed_way(&self, station: StationId, track: Track) -> StationTrack {
        let Station { over_loop, loops, .. } = *self.station(station);
        if over_loop
            && track == Track::I
            && loops[Flank::Odd as usize] > 0
            && !self.station(station).is_dead_end(StationTrack::LOOP)
        {
            StationTrack::Loop(Flank::Odd, 0)
        } else {
            StationTrack::Main(track)
        }
    }

    pub fn main_tracks(&self, station: StationId) -> u8 {
        self.sections_beside(station).map(|section| section.tracks).max().unwrap_or(1)
    }

    pub fn station_tracks(&self, id: StationId) -> impl Iterator<Item = StationTrack> + Clone + use<> {
        let Station { loops, branch, .. } = *self.station(id);
        let of_flank = move |flank| (0..loops[flank as usize]).map(move |rank| StationTrack::Loop(flank, rank));
        let mains = (0..self.main_tracks(id)).map(|index| StationTrack::Main(Track(index)));
        mains.chain(Flank::BOTH.into_iter().flat_map(of_flank)).chain(branch.map(|_| StationTrack::Branch))
    }

    /// How many more tracks the station can be given.
    pub fn spare_tracks(&self, station: StationId) -> u8 {
        Station::MOST_TRACKS.saturating_sub(self.station_tracks(station).count() as u8)
    }

    /// The crossovers that the station's tracks allow. Each leads to a track that goes on.
    pub fn possible_crossovers(&self, station: StationId) -> Vec<Crossover> {
        let mains = self.main_tracks(station);
        let mut all = Vec::new();
        for side in Direction::BOTH {
            let Some(section) = self.beside(station, side) else { continue };
            for (low, high) in (1..mains).map(|high| (Track(high - 1), Track(high))) {
                all.extend((high.0 < section.tracks).then_some(Crossover { side, from: low, to: high }));
                all.push(Crossover { side, from: high, to: low });
            }
        }
        all
    }

    pub fn has_crossover(&self, station: StationId, crossover: Crossover) -> bool {
        self.station(station).crossovers.as_ref().is_none_or(|laid| laid.contains(&crossover))
    }

    /// The crossovers that a passage goes over.
    pub fn crossovers_of(&self, passage: Passage) -> impl Iterator<Item = Crossover> + use<> {
        let lane = passage.station_track.lane().min(Track(self.main_tracks(passage.station) - 1));
        let Passage { side, track, .. } = passage;
        (lane.0.min(track.0)..lane.0.max(track.0)).map(move |low| {
            let (low, high) = (Track(low), Track(low + 1));
            if lane < track { Crossover { side, from: low, to: high } } else { Crossover { side, from: high, to: low } }
        })
    }

    pub fn has_passage(&self, passage: Passage) -> bool {
        let Passage { station, side, station_track, track } = passage;
        let exists = match station_track {
            StationTrack::Main(main) => main.0 < self.main_tracks(station),
            StationTrack::Loop(flank, rank) => rank < self.station(station).loops[flank as usize],
            StationTrack::Branch => true,
        };
        exists
            && self.station(station).is_joined(station_track, side)
            && self.beside(station, side).is_some_and(|section| track.0 < section.tracks)
            && self.crossovers_of(passage).all(|crossover| self.has_crossover(station, crossover))
    }
}
