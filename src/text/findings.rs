//! What is wrong with a line or a scenario, put into words.

use super::{Phrase, phrase};
use crate::edit::{Document, EventFault, Finding};
use crate::line::{Direction, Gate, Line, Part, Problem, ProblemKind, Site};
use crate::sim::ServiceFault;

impl Line {
    /// A signal's own name; empty where a gate has none.
    pub fn signal_name(&self, site: Site) -> String {
        match site {
            Site::Gate(station, gate) => self.gate_name(station, gate).unwrap_or_default(),
            Site::Open(section, index) => {
                self.open_signal_names(section, &self.open_signals(section)).swap_remove(index)
            }
        }
    }

    /// The name of the next station that way, or else of this one.
    pub fn name_toward(&self, station: crate::line::StationId, heading: Direction) -> &str {
        &self.station(self.section_beside(station, heading).map_or(station, |id| id.stretch().end(heading))).name
    }
}

impl Problem {
    pub fn phrase(self, line: &Line) -> Phrase {
        use ProblemKind::*;
        let Some(part) = self.part else { return phrase!("problem-nothing-drawn") };
        let key = match (self.kind, part) {
            (NothingDrawn, _) => "problem-nothing-drawn",
            (TooCloseToNext, _) => "problem-too-close",
            (BlockDoesNotFitTracks, _) => "problem-block-tracks",
            (CentralWithoutCtc, _) => "problem-mc-without-ctc",
            (PermanentButClosed, _) => "problem-permanent-closed",
            (ClosedWhereLineChanges, _) => "problem-closed-at-change",
            (ClosedNc, _) => "problem-closed-nc",
            (RepeatedName, _) => "problem-repeated-name",
            (ManualBlockFromAfar, _) => "problem-manual-block",
            (NeedsLocalPanel, _) => "problem-needs-panel",
            (MarkerOutsideBca, _) => "problem-marker-outside-bca",
            (WorkedTwice, _) => "problem-worked-twice",
            (CannotBeWorkedFromThere, _) => "problem-worked-from",
            (StationDoesNotFit(_), _) => "problem-does-not-fit",
            (NoWayThrough(_), _) => "problem-no-way-through",
            (TooManyTracks, _) => "problem-too-many-tracks",
            (TrackLongerThanStation, _) => "problem-track-too-long",
            (TrackCutOff, _) => "problem-track-cut-off",
            (NoEntrySignal, _) => "problem-no-entry",
            (MainTrackWithoutExit, _) => "problem-main-without-exit",
            (TrackWithoutExit, _) => "problem-track-without-exit",
            (NoAdvanceSignal, _) => "problem-no-advance",
            (IntermediateInBla, _) => "problem-intermediate-in-bla",
            (PreadvanceInBa, _) => "problem-preadvance-in-ba",
            (SignalOnWrongLine, _) => "problem-signal-on-wrong-line",
            (SignalsTooClose, _) => "problem-signals-too-close",
            (RepeatedSignalName, _) => "problem-repeated-signal",
            (ProtectsNothing, _) => "problem-protects-nothing",
            (PointsUnprotected, _) => "problem-points-unprotected",
            (OffTheOpenLine, Part::Points(..)) => "problem-points-outside",
            (OffTheOpenLine, Part::Halt(_)) => "problem-halt-outside",
            (OffTheOpenLine, Part::Crossing(_)) => "problem-crossing-in-station",
            (OffTheOpenLine, _) => "problem-signal-outside",
            (OffTheLine, Part::Crossing(_)) => "problem-crossing-outside",
            (OffTheLine, _) => "problem-limit-outside",
            (HaltsTooClose, _) => "problem-halts-too-close",
        };
        let id = line.station_of(part);
        let (side, track) = match (self.kind, part) {
            (StationDoesNotFit(side) | NoWayThrough(side), _) => (side, String::new()),
            (_, Part::Signal(Site::Gate(_, gate @ Gate::Entrance(track, _)))) => (gate.side(), track.name().to_owned()),
            (_, Part::Signal(Site::Gate(_, Gate::Exit(track, side)))) => {
                (side, line.track_number(id, track).to_string())
            }
            (_, Part::StationTrack(_, track)) => (Direction::Up, line.track_number(id, track).to_string()),
            _ => (Direction::Up, String::new()),
        };
        let section = line.beside(id, Direction::Up);
        phrase!(
            key,
            station = if let Part::Halt(halt) = part { &line.halt(halt).name } else { &line.station(id).name },
            next = line.name_toward(id, side),
            track = track,
            signal = if let Part::Signal(site) = part { line.signal_name(site) } else { String::new() },
            master = line.station(id).worked_from.map_or("", |master| &line.station(master).name),
            block = section.map_or("", |section| section.block.name()),
            tracks = section.map_or(0, |section| section.tracks),
            room = line.platform_length(id).0.floor(),
            km = line.posted(line.km_of(part)).0,
        )
    }
}

impl ServiceFault {
    pub fn phrase(self, line: &Line, number: u32) -> Phrase {
        let name = |station| line.station(station).name.as_str();
        let (key, station, room) = match self {
            Self::NumberTaken => ("train-number-taken", "", 0.0),
            Self::NoPlaceForWorks => ("train-no-place-for-works", "", 0.0),
            Self::NoWayToWorks => ("train-no-way-to-works", "", 0.0),
            Self::NoRoomForWorks => ("train-no-room-for-works", "", 0.0),
            Self::GoesNowhere => ("train-goes-nowhere", "", 0.0),
            Self::StationClosed(station) => ("train-station-closed", name(station), 0.0),
            Self::StopOffTheWay(station) => ("train-stop-off-the-way", name(station), 0.0),
            Self::HaltOffTheWay(halt) => ("train-stop-off-the-way", line.halt(halt).name.as_str(), 0.0),
            Self::TimeGoesBack(stop) => ("train-time-goes-back", stop.name(line), 0.0),
            Self::NoSuchTrack { station, track } => ("train-no-such-track", name(station), f64::from(track)),
            Self::CallsAtDeadEnd { station, track } => ("train-calls-at-dead-end", name(station), f64::from(track)),
            Self::TooLong { station, room } => ("train-too-long", name(station), room.0.floor()),
        };
        phrase!(key, train = number, station = station, room = room)
    }
}

impl Finding {
    pub fn phrase(self, Document { line, plan }: &Document) -> Phrase {
        let service = |index: usize| &plan.trains[index].first.service;
        match self {
            Self::Line(problem) => problem.phrase(line),
            Self::Train(index, fault) => fault.phrase(line, service(index).number),
            Self::TooManyTrains(index) => phrase!("train-too-many", train = service(index).number),
            Self::WrongParity(index) => {
                phrase!(
                    "train-wrong-parity",
                    train = service(index).number,
                    station = line.station(line.whole().end(line.odd)).name
                )
            }
            Self::Event(index, fault) => {
                let time = plan.events[index].0.written();
                match fault {
                    EventFault::StationClosed(id) => {
                        phrase!("event-station-closed", time = time, station = line.station(id).name)
                    }
                    EventFault::NoSuchTrain(train) => phrase!("event-no-such-train", time = time, train = train),
                    EventFault::NumberTaken(train) => phrase!("event-number-taken", time = time, train = train),
                    EventFault::NoSuchTrack(track) => phrase!("event-no-such-track", time = time, track = track.name()),
                }
            }
        }
    }
}
