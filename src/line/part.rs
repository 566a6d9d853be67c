//! A name for each thing that an author can point at.

use super::{Crossover, Gate, HaltId, Km, Line, SectionId, Site, StationId, StationTrack};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Station(StationId),
    StationTrack(StationId, StationTrack),
    Crossover(StationId, Crossover),
    Section(SectionId),
    Signal(Site),
    /// These hold an index into their list.
    Points(SectionId, usize),
    Halt(HaltId),
    Crossing(usize),
    Limit(usize),
    KmBreak(usize),
}

impl Line {
    /// Where the part is, or begins.
    pub fn km_of(&self, part: Part) -> Km {
        match part {
            Part::Station(id) | Part::StationTrack(id, _) | Part::Crossover(id, _) => self.station(id).km,
            Part::Section(id) => self.station(id.stretch().low).km,
            Part::Signal(Site::Gate(id, gate)) => {
                self.signal_positions(id, gate.side())[usize::from(matches!(gate, Gate::Entrance(..)))].km()
            }
            Part::Signal(Site::Open(id, index)) => self.open_signals(id)[index].km,
            Part::Points(id, index) => self.section(id).points[index],
            Part::Halt(id) => self.halt(id).km,
            Part::Crossing(index) => self.crossings[index].km,
            Part::Limit(index) => self.limits[index].from,
            Part::KmBreak(index) => self.km_breaks[index].km,
        }
    }

    /// The station that the part belongs to, or else the last one before it.
    pub fn station_of(&self, part: Part) -> StationId {
        match part {
            Part::Station(id)
            | Part::StationTrack(id, _)
            | Part::Crossover(id, _)
            | Part::Signal(Site::Gate(id, _)) => id,
            Part::Section(id) | Part::Signal(Site::Open(id, _)) | Part::Points(id, _) => id.stretch().low,
            Part::Halt(_) | Part::Crossing(_) | Part::Limit(_) | Part::KmBreak(_) => {
                let km = self.km_of(part);
                self.station_ids().rfind(|&id| self.station(id).km <= km).unwrap_or(StationId(0))
            }
        }
    }

    pub fn has(&self, part: Part) -> bool {
        let station = |id: StationId| id.index() < self.stations.len();
        let section = |id: SectionId| id.index() < self.sections.len();
        match part {
            Part::Station(id) => station(id),
            Part::StationTrack(id, track) => {
                station(id) && self.station_tracks(id).any(|station_track| station_track == track)
            }
            Part::Crossover(id, crossover) => {
                station(id) && self.possible_crossovers(id).contains(&crossover) && self.has_crossover(id, crossover)
            }
            Part::Section(id) => section(id),
            Part::Signal(Site::Gate(id, gate)) => station(id) && self.gates(id).contains(&gate),
            Part::Signal(Site::Open(id, index)) => section(id) && index < self.open_signals(id).len(),
            Part::Points(id, index) => section(id) && index < self.section(id).points.len(),
            Part::Halt(id) => id.0 < self.halts.len(),
            Part::Crossing(index) => index < self.crossings.len(),
            Part::Limit(index) => index < self.limits.len(),
            Part::KmBreak(index) => index < self.km_breaks.len(),
        }
    }
}
