//! The edit that puts a finding right, where one is obvious.

use super::items::nearest_open_km;
use super::{Document, Edit, Finding, Item, PlanChange, SectionField, SignalField, StationField, TrackField, names};
use crate::line::{
    Control, Gate, Halt, Line, Metres, OpenSignal, Opening, Part, Problem, ProblemKind, SignalKind, Site,
};
use crate::sim::ServiceFault;

/// How far before its entry signal a new advance signal goes, where there is room.
const ADVANCE_DISTANCE: f64 = 1500.0;

impl Document {
    pub fn fix_for(&self, finding: Finding) -> Option<Edit> {
        let edit = match finding {
            Finding::Line(problem) => of_line(&self.line, problem)?,
            Finding::Train(index, fault) => self.of_train(index, fault)?,
            Finding::WrongParity(index) => self.of_train(index, ServiceFault::NumberTaken)?,
            Finding::Event(index, _) => Edit::Plan(PlanChange::RemoveEvent(index)),
            Finding::TooManyTrains(_) => return None,
        };
        self.edited(&edit).is_ok_and(|(fixed, _)| fixed != *self).then_some(edit)
    }

    fn of_train(&self, index: usize, fault: ServiceFault) -> Option<Edit> {
        let mut planned = self.plan.trains[index].clone();
        let (count, service) = (planned.count(), &mut planned.first.service);
        match fault {
            ServiceFault::NumberTaken => {
                service.number = self.plan.free_number(self.line.parity(service.heading()), count, Some(index));
            }
            ServiceFault::StopOffTheWay(stop) => service.stops.retain(|&other| other != stop),
            ServiceFault::HaltOffTheWay(halt) => service.halts.retain(|&other| other != halt),
            ServiceFault::TooLong { room, .. } => service.length = Metres(room.0.floor()),
            ServiceFault::CallsAtDeadEnd { station, .. } => service.berths.retain(|&(at, _)| at != station),
            ServiceFault::NoSuchTrack { .. } => service.starts_on = None,
            ServiceFault::NoPlaceForWorks | ServiceFault::NoWayToWorks | ServiceFault::NoRoomForWorks => {
                service.works = None
            }
            ServiceFault::GoesNowhere | ServiceFault::TimeGoesBack(_) | ServiceFault::StationClosed(_) => return None,
        }
        Some(Edit::Plan(PlanChange::SetTrain(index, planned)))
    }
}

fn of_line(line: &Line, Problem { part, kind }: Problem) -> Option<Edit> {
    use ProblemKind::*;
    let part = part?;
    let station = |field| Edit::Stations(vec![line.station_of(part)], field);
    Some(match (kind, part) {
        (BlockDoesNotFitTracks, Part::Section(id)) => {
            Edit::Sections(vec![id], SectionField::Tracks(line.section(id).tracks))
        }
        (CentralWithoutCtc, _) => station(StationField::Control(Control::Local)),
        (PermanentButClosed, _) => station(StationField::Opening(Opening::Ac)),
        (ClosedWhereLineChanges | ClosedNc, _) => station(StationField::Closed(false)),
        (RepeatedName, Part::Station(id)) => {
            station(StationField::Name(names::unrepeated(line, &line.station(id).name)))
        }
        (RepeatedName, Part::Halt(id)) => {
            let halt = line.halt(id).clone();
            Edit::Replace(part, Item::Halt(Halt { name: names::unrepeated(line, &halt.name), ..halt }))
        }
        (ManualBlockFromAfar, Part::Section(id)) => Edit::Sections(vec![id], SectionField::Ctc(false)),
        (NeedsLocalPanel, _) => station(StationField::HasMl(true)),
        (WorkedTwice | CannotBeWorkedFromThere | ManualBlockFromAfar, _) => station(StationField::WorkedFrom(None)),
        (StationDoesNotFit(side), Part::Station(id)) => station(StationField::End(side, Some(line.end(id, side)))),
        (NoWayThrough(_), _) => station(StationField::AllCrossovers),
        (TooManyTracks, Part::Station(id)) => {
            Edit::Delete(vec![Part::StationTrack(id, line.station_tracks(id).filter(|track| track.is_loop()).last()?)])
        }
        (TrackLongerThanStation, Part::StationTrack(id, track)) => {
            Edit::StationTrack(id, track, TrackField::Length(None))
        }
        (TrackCutOff, _) => Edit::Flip(vec![part]),
        (NoEntrySignal, Part::Signal(site)) => Edit::Signal(site, SignalField::Kind(SignalKind::Entry)),
        (MainTrackWithoutExit | TrackWithoutExit, Part::Signal(site)) => {
            Edit::Signal(site, SignalField::Kind(SignalKind::Exit))
        }
        (NoAdvanceSignal, Part::Signal(Site::Gate(station, gate @ Gate::Entrance(track, heading)))) => {
            let section = line.section_beside(station, gate.side())?;
            let (signals, entry) = (line.open_signals(section), Metres::from(line.km_of(part)));
            let met = Line::signals_met(&signals, track, heading);
            let near = |signal: &OpenSignal| (entry - signal.km.into()).0.abs() < 2.0 * ADVANCE_DISTANCE;
            match met
                .iter()
                .rfind(|(_, signal)| signal.kind != SignalKind::Protection)
                .filter(|(_, signal)| near(signal))
            {
                Some(&(index, _)) => Edit::Signal(Site::Open(section, index), SignalField::Kind(SignalKind::Advance)),
                None => {
                    let km = line.onto_open_line(section, entry - Metres(ADVANCE_DISTANCE * heading.sign())).km();
                    Edit::Add(Item::Signal(OpenSignal { kind: SignalKind::Advance, track, heading, km, name: None }))
                }
            }
        }
        (PreadvanceInBa, Part::Signal(site)) => Edit::Signal(site, SignalField::Kind(SignalKind::Intermediate)),
        (RepeatedSignalName, Part::Signal(site)) => Edit::Signal(site, SignalField::Name(String::new())),
        (PointsUnprotected, Part::Points(id, _)) => {
            let mut missing = line.standard_signals(id);
            missing.retain(|signal| signal.kind == SignalKind::Protection && !line.open_signals(id).contains(signal));
            Edit::Paste(missing.iter().cloned().map(Item::Signal).collect(), missing.first()?.km)
        }
        (OffTheOpenLine, Part::Signal(_)) => Edit::Delete(vec![part]),
        (OffTheOpenLine, _) => Edit::Replace(part, Item::of(line, part).at(nearest_open_km(line, line.km_of(part)))),
        (SignalOnWrongLine, _) => Edit::Flip(vec![part]),
        (IntermediateInBla | MarkerOutsideBca | SignalsTooClose | ProtectsNothing | OffTheLine, _) => {
            Edit::Delete(vec![part])
        }
        _ => return None,
    })
}
