//! What is wrong with a line. One with no error can be laid out and simulated.

use super::{Control, Km, Line, Opening, SectionId, StationId};

/// Two stations need room between them for their points and some open line.
const LEAST_SECTION: Km = Km(0.1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    /// For a problem with a section, the station at its low end.
    pub station: StationId,
    pub kind: ProblemKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProblemKind {
    TooCloseToNext,
    BlockDoesNotFitTracks,
    PointsOutsideSection(Km),
    CentralWithoutCtc,
    PermanentButClosed,
    ClosedWhereLineChanges,
    ClosedNc,
    RepeatedName,
}

impl Problem {
    pub fn level(self) -> Level {
        match self.kind {
            ProblemKind::ClosedNc | ProblemKind::RepeatedName => Level::Warning,
            _ => Level::Error,
        }
    }

    pub fn is_about_section(self) -> bool {
        matches!(self.kind, ProblemKind::BlockDoesNotFitTracks | ProblemKind::PointsOutsideSection(_))
    }

    pub fn article(self) -> Option<&'static str> {
        match self.kind {
            ProblemKind::BlockDoesNotFitTracks => Some("1.5.1.13.2"),
            ProblemKind::CentralWithoutCtc => Some("4.1.2.4.1"),
            ProblemKind::PermanentButClosed => Some("1.5.1.16.1"),
            ProblemKind::ClosedNc => Some("1.5.1.16.2"),
            ProblemKind::TooCloseToNext
            | ProblemKind::PointsOutsideSection(_)
            | ProblemKind::ClosedWhereLineChanges
            | ProblemKind::RepeatedName => None,
        }
    }
}

impl Line {
    pub fn problems(&self) -> Vec<Problem> {
        let of_stations = self.whole().stations().map(|id| (id, self.station_problems(id)));
        let of_sections = self.whole().sections().map(|id| (id.stretch().low, self.section_problems(id)));
        let mut problems: Vec<Problem> = of_stations
            .chain(of_sections)
            .flat_map(|(station, kinds)| kinds.into_iter().map(move |kind| Problem { station, kind }))
            .collect();
        problems.sort_by_key(|problem| problem.station);
        problems
    }

    fn station_problems(&self, id: StationId) -> Vec<ProblemKind> {
        let station = self.station(id);
        let mut sides = self.sections_beside(id).map(|s| (s.tracks, s.block.is_two_way(), s.ctc));
        let changes_here = matches!((sides.next(), sides.next()), (Some(low), Some(high)) if low != high);
        [
            (station.control == Some(Control::Central) && !self.touches_ctc(id), ProblemKind::CentralWithoutCtc),
            (station.closed && station.opening == Opening::Permanent, ProblemKind::PermanentButClosed),
            (station.closed && changes_here, ProblemKind::ClosedWhereLineChanges),
            (station.closed && station.opening == Opening::Nc, ProblemKind::ClosedNc),
            (self.stations[..id.index()].iter().any(|s| s.name == station.name), ProblemKind::RepeatedName),
        ]
        .into_iter()
        .filter_map(|(found, kind)| found.then_some(kind))
        .collect()
    }

    fn section_problems(&self, id: SectionId) -> Vec<ProblemKind> {
        let section = self.section(id);
        let (low, high) = (self.station(id.stretch().low).km, self.station(id.stretch().high).km);
        let mut found = Vec::new();
        // The margin keeps 0.3 - 0.2 from falling short in binary.
        if high.0 - low.0 < LEAST_SECTION.0 - 1e-9 {
            found.push(ProblemKind::TooCloseToNext);
        }
        if !section.block.track_counts().contains(&section.tracks) {
            found.push(ProblemKind::BlockDoesNotFitTracks);
        }
        let outside = section.points.iter().filter(|&&km| km <= low || km >= high);
        found.extend(outside.map(|&km| ProblemKind::PointsOutsideSection(km)));
        found
    }
}
