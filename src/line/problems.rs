//! What is wrong with a line. One with no error can be laid out and simulated.

use super::signalling::LEAST_SPACING;
use super::{
    BlockSystem, Control, Direction, Family, Gate, LEAST_SECTION, Line, Metres, Opening, Part, Passage, SectionId,
    SignalKind, Site, Station, StationId, StationSignal, StationTrack, Stretch, Track,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    /// `None` is the line as a whole.
    pub part: Option<Part>,
    pub kind: ProblemKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProblemKind {
    NothingDrawn,
    TooCloseToNext,
    BlockDoesNotFitTracks,
    CentralWithoutCtc,
    PermanentButClosed,
    ClosedWhereLineChanges,
    ClosedNc,
    RepeatedName,
    WorkedTwice,
    /// BT or BEM with a CTC, or at a station that another works.
    ManualBlockFromAfar,
    NeedsLocalPanel,
    MarkerOutsideBca,
    CannotBeWorkedFromThere,
    StationDoesNotFit(Direction),
    NoWayThrough(Direction),
    TooManyTracks,
    TrackLongerThanStation,
    /// A dead end whose points are on the side where the line ends.
    TrackCutOff,
    NoEntrySignal,
    MainTrackWithoutExit,
    TrackWithoutExit,
    NoAdvanceSignal,
    IntermediateInBla,
    PreadvanceInBa,
    SignalOnWrongLine,
    SignalsTooClose,
    RepeatedSignalName,
    ProtectsNothing,
    PointsUnprotected,
    /// A signal or points outside their section, or a halt or an unprotected crossing in a station.
    OffTheOpenLine,
    OffTheLine,
    HaltsTooClose,
}

impl Problem {
    pub fn level(self) -> Level {
        use ProblemKind::*;
        match self.kind {
            ClosedNc
            | RepeatedName
            | StationDoesNotFit(_)
            | TrackWithoutExit
            | NoAdvanceSignal
            | RepeatedSignalName
            | ProtectsNothing
            | PointsUnprotected
            | OffTheLine
            | TrackLongerThanStation
            | TrackCutOff => Level::Warning,
            _ => Level::Error,
        }
    }

    pub fn article(self) -> Option<&'static str> {
        use ProblemKind::*;
        match self.kind {
            BlockDoesNotFitTracks => Some("1.5.1.13.2"),
            CentralWithoutCtc => Some("4.1.2.4.1"),
            PermanentButClosed => Some("1.5.1.16.1"),
            ClosedNc => Some("1.5.1.16.2"),
            ManualBlockFromAfar => Some("4.4.1.1"),
            WorkedTwice => Some("4.1.2.5"),
            NoEntrySignal | MainTrackWithoutExit => Some("1.5.1.14.2"),
            TrackWithoutExit => Some("1.5.1.8.3"),
            IntermediateInBla => Some("4.3.1.1"),
            NoAdvanceSignal | PreadvanceInBa | ProtectsNothing | PointsUnprotected => Some("1.5.1.1.3"),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Findings(Vec<Problem>);

impl Findings {
    fn note(&mut self, found: bool, part: Part, kind: ProblemKind) {
        self.0.extend(found.then_some(Problem { part: Some(part), kind }));
    }
}

fn is_repeated<T: PartialEq>(names: &[T], index: usize) -> bool {
    names.iter().filter(|&name| *name == names[index]).count() > 1
}

impl Line {
    /// The errors and then the warnings, each in order along the line.
    pub fn problems(&self) -> Vec<Problem> {
        if self.is_empty() {
            return vec![Problem { part: None, kind: ProblemKind::NothingDrawn }];
        }
        let mut found = Findings::default();
        for station in self.station_ids() {
            self.check_station(station, &mut found);
            self.check_tracks(station, &mut found);
            self.check_gates(station, &mut found);
            if let Some(section) = self.section_beside(station, Direction::Up) {
                self.check_section(section, &mut found);
            }
        }
        self.check_features(&mut found);
        found.0.sort_by_key(|problem| problem.level());
        found.0
    }

    /// Whether a train on the station track can leave by its usual track, under the nominal block.
    pub fn has_way_on(&self, station: StationId, station_track: StationTrack, heading: Direction) -> bool {
        self.beside(station, heading).is_some_and(|section| {
            self.has_passage(Passage { station, side: heading, station_track, track: section.usual_track(heading) })
                && (self.signal_at(station, Gate::Exit(station_track, heading)).kind.is_some()
                    || self.may_leave_unsignalled(station, heading))
        })
    }

    /// Whether trains can count on leaving that side from a track with no exit signal (RCF 4.2.1.3, 1.5.1.8.3).
    /// In BAD another signal has to show vía libre, which it cannot while the next one is a closed entry signal.
    pub fn may_leave_unsignalled(&self, station: StationId, heading: Direction) -> bool {
        self.section_beside(station, heading).is_some_and(|id| match self.section(id).block {
            BlockSystem::Bad => {
                let signals = self.open_signals(id);
                Self::signals_met(&signals, self.section(id).usual_track(heading), heading)
                    .iter()
                    .any(|(_, signal)| signal.kind != SignalKind::Protection)
            }
            block => block == BlockSystem::Bt,
        })
    }

    fn check_station(&self, id: StationId, found: &mut Findings) {
        use ProblemKind::*;
        let (station, part) = (self.station(id), Part::Station(id));
        let is_manual = self.sections_beside(id).any(|section| !section.block.family().detects_trains());
        let starts_local = !station.closed && self.initial_control(id) == Control::Local;
        found.note(station.lacks_ml && (starts_local || self.needs_own_rc(id)), part, NeedsLocalPanel);
        found.note(station.control == Some(Control::Central) && self.centre(id).is_none(), part, CentralWithoutCtc);
        found.note(station.closed && station.opening == Opening::Permanent, part, PermanentButClosed);
        found.note(station.closed && self.changes_at(id), part, ClosedWhereLineChanges);
        found.note(station.closed && station.opening == Opening::Nc, part, ClosedNc);
        found.note(self.stations[..id.index()].iter().any(|s| s.name == station.name), part, RepeatedName);
        if let Some(master) = station.worked_from {
            let joins = |other| self.station(other).closed || self.station(other).worked_from == Some(master);
            let can_work = master != id && !self.station(master).closed && self.station(master).worked_from.is_none();
            found.note(self.touches_ctc(id), part, WorkedTwice);
            found.note(is_manual, part, ManualBlockFromAfar);
            found.note(
                !can_work || !Stretch::between(id, master).inner_stations().all(joins),
                part,
                CannotBeWorkedFromThere,
            );
        }
        for heading in Direction::BOTH {
            let squeezed = station.ends[heading as usize].is_some_and(|wanted| wanted != self.end(id, heading));
            found.note(squeezed, part, StationDoesNotFit(heading));
            // A missing exit signal on a main track has a problem of its own.
            let joined = |station_track, side| {
                self.beside(id, side).is_none_or(|section| {
                    self.has_passage(Passage { station: id, side, station_track, track: section.usual_track(heading) })
                })
            };
            let mut mains = (0..self.main_tracks(id)).map(|index| StationTrack::Main(Track(index)));
            let through = mains.any(|track| Direction::BOTH.into_iter().all(|side| joined(track, side)));
            found.note(!through, part, NoWayThrough(heading));
        }
    }

    fn check_tracks(&self, id: StationId, found: &mut Findings) {
        use ProblemKind::*;
        found.note(self.station_tracks(id).count() > Station::MOST_TRACKS.into(), Part::Station(id), TooManyTracks);
        for details in self.station(id).described_tracks() {
            let part = Part::StationTrack(id, details.track);
            let is_cut_off = details.buffer_stop.is_some_and(|end| self.beside(id, end.opposite()).is_none());
            found.note(
                details.length.is_some_and(|length| length > self.platform_length(id)),
                part,
                TrackLongerThanStation,
            );
            found.note(is_cut_off, part, TrackCutOff);
        }
    }

    fn check_gates(&self, station: StationId, found: &mut Findings) {
        use ProblemKind::*;
        let gates = self.gates(station);
        let names: Vec<_> = gates.iter().map(|&gate| self.gate_name(station, gate)).collect();
        for (index, gate) in gates.into_iter().enumerate() {
            let (part, StationSignal { kind, name, .. }) =
                (Part::Signal(Site::Gate(station, gate)), self.signal_at(station, gate));
            let signalled = |side, track: Track| {
                self.beside(station, side).is_some_and(|s| track.0 < s.tracks && !s.is_contravia(track, gate.heading()))
            };
            // Nominal BT can do without either (RCF 4.4.1.6, 1.5.1.8.3).
            let by_telephone =
                self.beside(station, gate.side()).is_some_and(|section| section.block == BlockSystem::Bt);
            match gate {
                _ if by_telephone && kind != Some(SignalKind::Retroceso) => {}
                Gate::Entrance(track, _) => {
                    found.note(signalled(gate.side(), track) && kind != Some(SignalKind::Entry), part, NoEntrySignal);
                }
                Gate::Exit(StationTrack::Main(track), _) => {
                    let needed = Direction::BOTH.into_iter().any(|side| signalled(side, track));
                    found.note(kind.is_none() && needed, part, MainTrackWithoutExit);
                }
                // Its loop is one direction's main track.
                Gate::Exit(..) if self.is_trailable(station) => found.note(kind.is_none(), part, MainTrackWithoutExit),
                Gate::Exit(..) => found.note(kind.is_none(), part, TrackWithoutExit),
            }
            found.note(name.is_some() && is_repeated(&names, index), part, RepeatedSignalName);
        }
    }

    fn check_section(&self, id: SectionId, found: &mut Findings) {
        use ProblemKind::*;
        let (section, stretch) = (self.section(id), id.stretch());
        // The margin keeps 0.3 - 0.2 from falling short in binary.
        let too_close = self.station(stretch.high).km.0 - self.station(stretch.low).km.0 < LEAST_SECTION.0 - 1e-9;
        let misfit = !section.block.track_counts().contains(&section.tracks);
        found.note(too_close, Part::Station(stretch.low), TooCloseToNext);
        found.note(section.ctc && !section.block.family().detects_trains(), Part::Section(id), ManualBlockFromAfar);
        found.note(misfit, Part::Section(id), BlockDoesNotFitTracks);
        for (index, &km) in section.points.iter().enumerate() {
            found.note(!self.lies_in(km, stretch), Part::Points(id, index), OffTheOpenLine);
        }
        if section.signals.is_some() && !too_close {
            self.check_open_signals(id, found);
        }
    }

    fn check_open_signals(&self, id: SectionId, found: &mut Findings) {
        use ProblemKind::*;
        let (section, signals) = (self.section(id), self.open_signals(id));
        let names = self.open_signal_names(id, &signals);
        let mut unprotected = Vec::new();
        for (track, heading) in section.each_way() {
            let (met, contravia) = (Self::signals_met(&signals, track, heading), section.is_contravia(track, heading));
            for (place, &(index, signal)) in met.iter().enumerate() {
                let part = Part::Signal(Site::Open(id, index));
                let misplaced = match signal.kind {
                    SignalKind::Marker => MarkerOutsideBca,
                    _ if contravia => SignalOnWrongLine,
                    SignalKind::Intermediate => IntermediateInBla,
                    _ => PreadvanceInBa,
                };
                let gap = |other: f64| Metres::from(super::Km((other - signal.km.0) * heading.sign())).0.round();
                let next = met.get(place + 1).map_or(f64::INFINITY, |(_, next)| gap(next.km.0));
                let protects = section
                    .points
                    .iter()
                    .any(|&km| (0.0..next).contains(&gap(self.onto_open_line(id, km.into()).km().0)));
                found.note(!section.admits(signal.kind, track, heading), part, misplaced);
                found.note(!self.is_on_open_line(id, signal.km), part, OffTheOpenLine);
                found.note(next < LEAST_SPACING.0, part, SignalsTooClose);
                found.note(signal.kind == SignalKind::Protection && !protects, part, ProtectsNothing);
                found.note(signal.name.is_some() && is_repeated(&names, index), part, RepeatedSignalName);
            }
            let (station, gate) = (id.stretch().end(heading), Gate::Entrance(track, heading));
            let last = met
                .iter()
                .map(|(_, signal)| signal.kind)
                .rfind(|kind| !matches!(kind, SignalKind::Protection | SignalKind::Marker));
            let announced = last.map_or(!self.has_room_for_advance(id), |kind| kind == SignalKind::Advance);
            found.note(
                !contravia
                    && !announced
                    && section.block.family() != Family::Continuous
                    && self.signal_at(station, gate).kind.is_some(),
                Part::Signal(Site::Gate(station, gate)),
                NoAdvanceSignal,
            );
            unprotected
                .extend((0..section.points.len()).filter(|&i| !self.is_protected(id, section.points[i].into(), &met)));
        }
        for index in 0..section.points.len() {
            found.note(unprotected.contains(&index), Part::Points(id, index), PointsUnprotected);
        }
    }

    fn check_features(&self, found: &mut Findings) {
        use ProblemKind::*;
        let [low, high] =
            [Direction::Down, Direction::Up].map(|side| self.signal_positions(self.whole().end(side), side)[0].km());
        for id in self.halt_ids() {
            let (halt, earlier) = (self.halt(id), &self.halts[..id.0]);
            let close = earlier.last().is_some_and(|last| Metres::from(halt.km) - last.km.into() < LEAST_SPACING);
            let mut names = self.stations.iter().map(|station| &station.name).chain(earlier.iter().map(|h| &h.name));
            found.note(self.open_section_at(halt.km).is_none(), Part::Halt(id), OffTheOpenLine);
            found.note(close, Part::Halt(id), HaltsTooClose);
            found.note(names.any(|name| *name == halt.name), Part::Halt(id), RepeatedName);
        }
        for (index, crossing) in self.crossings.iter().enumerate() {
            let off_the_line = crossing.km < low || crossing.km > high;
            let in_station = !off_the_line && self.open_section_at(crossing.km).is_none();
            found.note(off_the_line, Part::Crossing(index), OffTheLine);
            found.note(in_station && !crossing.protected, Part::Crossing(index), OffTheOpenLine);
        }
        for (index, limit) in self.limits.iter().enumerate() {
            let no_such_track = limit.track.is_some_and(|track| track.0 >= self.most_tracks(self.whole()));
            found.note(!limit.overlaps(low, high) || no_such_track, Part::Limit(index), OffTheLine);
        }
    }
}
