//! Which equipment the author has given, and which is only the standard that stands where nothing is said.

use super::{Gate, Line, Part, SectionId, Site, Station, StationId, StationTrack};

impl Station {
    pub fn has_assumed_tracks(&self) -> bool {
        self.tracks.is_none() && self.loops == self.standard_loops() && self.crossovers.is_none()
    }

    /// Whether neither the track's own length nor the place of the station's exit signals has been given.
    pub fn has_assumed_length(&self, track: StationTrack) -> bool {
        self.details(track).length.is_none() && self.ends == [None; 2]
    }

    fn has_assumed_signal(&self, gate: Gate) -> bool {
        self.ends[gate.side() as usize].is_none() && self.signals.iter().all(|signal| signal.gate != gate)
    }
}

impl Line {
    /// For a station this is about its tracks, and for a section about its signals, which are given all together.
    pub fn is_assumed(&self, part: Part) -> bool {
        match part {
            Part::Station(id) | Part::StationTrack(id, _) | Part::Crossover(id, _) => {
                self.station(id).has_assumed_tracks()
            }
            Part::Signal(Site::Gate(id, gate)) => self.station(id).has_assumed_signal(gate),
            Part::Section(id) | Part::Signal(Site::Open(id, _)) => self.section(id).signals.is_none(),
            Part::Points(..) | Part::Halt(_) | Part::Crossing(_) | Part::Limit(_) | Part::KmBreak(_) => false,
        }
    }

    pub fn assumed_stations(&self) -> impl Iterator<Item = StationId> {
        self.station_ids().filter(|&id| self.is_assumed(Part::Station(id)))
    }

    /// Those that have signals which nobody has placed.
    pub fn assumed_sections(&self) -> impl Iterator<Item = SectionId> {
        self.whole().sections().filter(|&id| self.is_assumed(Part::Section(id)) && !self.open_signals(id).is_empty())
    }
}
