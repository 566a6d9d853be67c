//! Who does each action, and where.

use super::{Action, Charge, Dispatch, Formality, Interlocking, Order, Procedure, Stage, TrainId, World};
use crate::line::{Area, Centre, SignalId, SignalKind, StationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Party {
    Station(StationId),
    Ctc(Area),
    Pm,
    Driver(TrainId),
}

impl From<Centre> for Party {
    fn from(centre: Centre) -> Self {
        match centre {
            Centre::Ctc(area) => Self::Ctc(area),
            Centre::Station(station) => Self::Station(station),
        }
    }
}

impl World<'_> {
    /// The RC who speaks for the station in the procedure.
    pub fn rc_at(self, procedure: &Procedure, station: StationId) -> Party {
        match self.line().centre_over(procedure.id.stretch).filter(|_| procedure.charge == Charge::Ctc) {
            Some(centre) => centre.into(),
            None => self.operator(station, procedure.heading_from(station)),
        }
    }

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
            Action::Interlocking(Interlocking::LockThrough(station, _) | Interlocking::UnlockThrough(station, _)) => {
                self.line().centre(station)?.into()
            }
            Action::Formality(id, step) => self.formality_actor(self.procedure(id)?, step),
            Action::Dispatch(_, Dispatch::AuthoriseNotice { .. }) => Party::Pm,
            Action::Dispatch(departure, step) => {
                let receives =
                    matches!(step, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite | Dispatch::ReportArrival);
                let procedure = self.procedure_of(departure)?;
                self.rc_at(procedure, if receives { procedure.other_end(departure.from) } else { departure.from })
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
            Action::Dispatch(departure, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite) => {
                Some(self.procedure_of(departure)?.other_end(departure.from))
            }
            Action::Dispatch(departure, _) => Some(departure.from),
            Action::Formality(_, Formality::Propose { by, .. } | Formality::ProposeEnd { by }) => Some(by),
            Action::Formality(id, Formality::Agree | Formality::AgreeEnd) => match self.procedure(id)?.stage {
                Stage::Proposed { by, .. } | Stage::EndProposed { by } => Some(self.procedure(id)?.other_end(by)),
                _ => None,
            },
            _ => match self.actor(action)? {
                Party::Station(station) => Some(station),
                _ => None,
            },
        }
    }

    fn formality_actor(self, procedure: &Procedure, step: Formality) -> Party {
        match (step, procedure.stage) {
            (Formality::Authorise, _) => match self.line().centre_over(procedure.id.stretch) {
                Some(Centre::Ctc(area)) => Party::Ctc(area),
                _ => Party::Pm,
            },
            (Formality::CloseExits(station), _) => self.operator(station, procedure.heading_from(station)),
            (Formality::Propose { by, .. } | Formality::ProposeEnd { by }, _) => self.rc_at(procedure, by),
            (Formality::Agree | Formality::AgreeEnd, Stage::Proposed { by, .. } | Stage::EndProposed { by }) => {
                self.rc_at(procedure, procedure.other_end(by))
            }
            _ => self.rc_at(procedure, procedure.id.stretch.low),
        }
    }
}
