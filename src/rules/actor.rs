//! Who does each action, and where.

use super::{Action, Dispatch, Formality, Interlocking, Order, Procedure, Stage, TrainId, World};
use crate::line::{SignalId, SignalKind, StationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Party {
    Station(StationId),
    Ctc,
    Pm,
    Driver(TrainId),
}

impl World<'_> {
    /// Who carries the action out, asked before it happens.
    pub fn actor(self, action: Action) -> Option<Party> {
        let at_signal = |id: SignalId| {
            let signal = self.layout.signal(id);
            self.operator(
                signal.station,
                if signal.kind == SignalKind::Exit { signal.heading } else { signal.heading.opposite() },
            )
        };
        Some(match action {
            Action::Order(_) => Party::Pm,
            Action::Move(train, _) => Party::Driver(train),
            Action::Rebase(_, signal)
            | Action::Interlocking(Interlocking::ClearSignal(signal) | Interlocking::CloseSignal(signal)) => {
                at_signal(signal)
            }
            Action::Interlocking(Interlocking::SetRoute { passage, .. } | Interlocking::CancelRoute(passage)) => {
                self.operator(passage.station, passage.side)
            }
            Action::Interlocking(Interlocking::LockThrough(..) | Interlocking::UnlockThrough(..)) => Party::Ctc,
            Action::Formality(id, step) => self.formality_actor(self.procedure(id)?, step),
            Action::Dispatch(_, Dispatch::AuthoriseNotice { .. }) => Party::Pm,
            Action::Dispatch(departure, step) => {
                let receives =
                    matches!(step, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite | Dispatch::ReportArrival);
                let procedure = self.procedure_of(departure)?;
                procedure.rc_at(if receives { procedure.other_end(departure.from) } else { departure.from })
            }
            Action::EndNotice(train) => self.end_of_notice(train)?.from,
        })
    }

    /// The station at which the action takes place, if it has one.
    pub fn station_of(self, action: Action) -> Option<StationId> {
        match action {
            Action::Interlocking(Interlocking::SetRoute { passage, .. } | Interlocking::CancelRoute(passage)) => {
                Some(passage.station)
            }
            Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id))
            | Action::Rebase(_, id) => Some(self.layout.signal(id).station),
            Action::Interlocking(Interlocking::LockThrough(station, _) | Interlocking::UnlockThrough(station, _))
            | Action::Formality(_, Formality::CloseExits(station) | Formality::TakeControl(station))
            | Action::Order(Order::Staff(station) | Order::SetControl(station, _)) => Some(station),
            Action::Dispatch(departure, Dispatch::ReportArrival) => {
                Some(self.procedure_of(departure)?.entry(departure)?.to)
            }
            _ => match (self.actor(action)?, action) {
                (Party::Station(station), _) => Some(station),
                (_, Action::Dispatch(departure, _)) => Some(departure.from),
                _ => None,
            },
        }
    }

    fn formality_actor(self, procedure: &Procedure, step: Formality) -> Party {
        match (step, procedure.stage) {
            (Formality::Authorise, _) if !self.section_of(procedure.id.stretch).ctc => Party::Pm,
            (Formality::CloseExits(station), _) => self.operator(station, procedure.heading_from(station)),
            (Formality::Propose { by, .. } | Formality::ProposeEnd { by }, _) => Party::Station(by),
            (Formality::Agree | Formality::AgreeEnd, Stage::Proposed { by, .. } | Stage::EndProposed { by }) => {
                Party::Station(procedure.other_end(by))
            }
            _ => Party::Ctc,
        }
    }
}
