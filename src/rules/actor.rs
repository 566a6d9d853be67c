//! Who does each action, and where.

use super::{
    Action, ChangeId, ChangeKind, ChangeStep, Charge, Clearance, ClearanceStep, Departure, Dispatch, EvbStep,
    Formality, Interlocking, Procedure, Stage, TrainId, World,
};
use crate::line::{Area, BlockSystem, Centre, Passage, SignalId, StationId, Stretch};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Party {
    Station(StationId),
    Ctc(Area),
    Pm,
    Driver(TrainId),
    /// The Encargado de trabajos who has that train.
    Works(TrainId),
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
            None if procedure.handed_over => Party::Station(station),
            None => self.operator(station, procedure.heading_from(station)),
        }
    }

    /// Who carries the action out, asked before it happens.
    pub fn actor(self, action: Action) -> Option<Party> {
        let at_signal = |id: SignalId| {
            let signal = self.layout.signal(id);
            self.operator(signal.station, signal.side())
        };
        Some(match action {
            Action::Order(_) => Party::Pm,
            Action::Move(train, _) => Party::Driver(train),
            // With no panel of his own, the RC has the CTC open the signal for him (RCF 4.4.2.2.2 b).
            Action::Interlocking(Interlocking::ClearSignal(id))
                if self.has_no_panel(self.layout.signal(id).station, self.layout.signal(id).side()) =>
            {
                self.line().centre(self.layout.signal(id).station)?.into()
            }
            Action::Interlocking(Interlocking::SetRoute { train, passage, clear: true })
                if self.sets_off_alone(train, passage) =>
            {
                Party::Driver(train)
            }
            Action::Change(id, step) => self.change_actor(id, step)?,
            Action::Clearance(departure, step) => self.clearance_actor(departure, step)?,
            Action::Tell(..) | Action::Evb(_, EvbStep::Authorise) => Party::Pm,
            Action::Evb(train, EvbStep::Request | EvbStep::HandBack) => Party::Works(train),
            Action::Evb(train, EvbStep::Agree | EvbStep::AgreeEnd) => self.evb_rcs(train)[1],
            Action::Evb(train, _) => self.evb_rcs(train)[0],
            Action::LiftHold(hold) => self.operator(hold.from, hold.heading),
            Action::Dispatch(departure, Dispatch::VouchForArrival) => {
                Party::Station(self.procedure_of(departure)?.entry(departure)?.to)
            }
            Action::Rebase(_, signal)
            | Action::Interlocking(Interlocking::ClearSignal(signal) | Interlocking::CloseSignal(signal)) => {
                at_signal(signal)
            }
            Action::Interlocking(Interlocking::SetRoute { passage, .. } | Interlocking::CancelRoute(passage)) => {
                self.operator(passage.station, passage.side)
            }
            Action::Interlocking(Interlocking::LockThrough(station, _) | Interlocking::UnlockThrough(station, _)) => {
                self.operator(station, crate::line::Direction::Up)
            }
            Action::Formality(id, step) => self.formality_actor(self.procedure(id)?, step),
            Action::Dispatch(_, Dispatch::AuthoriseNotice { .. }) => Party::Pm,
            Action::Dispatch(departure, step) => {
                let receives =
                    matches!(step, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite | Dispatch::ReportArrival);
                let procedure = self.procedure_of(departure)?;
                let far_end = procedure.id.stretch.end(self.service(departure.train).heading());
                self.rc_at(procedure, if receives { far_end } else { departure.from })
            }
            Action::EndNotice(train) => self.end_of_notice(train)?.from,
        })
    }

    /// Whether the route is an exit toward a block that needs no RC.
    pub fn sets_off_alone(self, train: TrainId, passage: Passage) -> bool {
        let hop = self.hop(passage.station, passage.side).filter(|_| passage.side == self.service(train).heading());
        hop.is_some_and(|hop| {
            self.section_of(hop).block.is_unstaffed() && self.procedure_on(hop, passage.track).is_none()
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
            | Action::Formality(_, Formality::AnswerEnd(station))
            | Action::Tell(_, station)
            | Action::Change(_, ChangeStep::Ask(station) | ChangeStep::PassControl(station)) => Some(station),
            Action::Order(order) => order.station(),
            Action::Evb(train, step) => Some(self.evb_station(train, step)),
            Action::Change(id, ChangeStep::Answer(side)) => Some(self.extent_of(self.change(id)?)?.end(side)),
            Action::Clearance(departure, step) if step.is_receivers(self.section_of(self.hop_of(departure)?).block) => {
                Some(self.hop_of(departure)?.end(self.service(departure.train).heading()))
            }
            Action::Clearance(departure, _) => Some(departure.from),
            Action::Dispatch(departure, Dispatch::ReportArrival | Dispatch::VouchForArrival) => {
                Some(self.procedure_of(departure)?.entry(departure)?.to)
            }
            Action::Dispatch(departure, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite) => {
                Some(self.procedure_of(departure)?.other_end(departure.from))
            }
            Action::Dispatch(departure, _) => Some(departure.from),
            Action::Formality(_, Formality::Propose { by, .. } | Formality::ProposeEnd { by }) => Some(by),
            Action::Formality(id, Formality::Agree | Formality::AgreeEnd) => match self.procedure(id)?.stage {
                Stage::Proposed { by, .. } | Stage::EndProposed { by, .. } => Some(self.procedure(id)?.other_end(by)),
                _ => None,
            },
            _ => match self.actor(action)? {
                Party::Station(station) => Some(station),
                _ => None,
            },
        }
    }

    /// Who authorises degraded working there.
    fn authority_over(self, stretch: Stretch) -> Party {
        match self.line().centre_over(stretch) {
            Some(Centre::Ctc(area)) => Party::Ctc(area),
            _ => Party::Pm,
        }
    }

    fn change_actor(self, id: ChangeId, step: ChangeStep) -> Option<Party> {
        let extent = self.extent_of(self.change(id)?)?;
        Some(match step {
            ChangeStep::Authorise => self.authority_over(extent),
            ChangeStep::TellSituation(_) | ChangeStep::HandOver => self.line().centre_over(extent)?.into(),
            ChangeStep::PassControl(station) if id.kind == ChangeKind::Withdraw => {
                self.line().centre(station).map_or(Party::Station(station), Party::from)
            }
            ChangeStep::Ask(station) | ChangeStep::PassControl(station) => Party::Station(station),
            ChangeStep::Answer(side) => {
                self.rc_at(self.procedure_on(self.hop(extent.end(side), side.opposite())?, id.track)?, extent.end(side))
            }
        })
    }

    fn clearance_actor(self, departure: Departure, step: ClearanceStep) -> Option<Party> {
        let ([sender, receiver], block) = (self.ends_of(departure)?, self.section_of(self.hop_of(departure)?).block);
        let of_permit = match step {
            ClearanceStep::Obtain(clearance) => self.permit_actor(departure, Some(clearance)),
            ClearanceStep::Release => self.permit_actor(departure, None),
            _ => None,
        };
        if of_permit.is_some() {
            return of_permit;
        }
        Some(match step {
            // With nobody at the station to see it, the driver says so (RCF 4.5.2.1.3).
            ClearanceStep::ConfirmArrival if matches!(receiver, Party::Ctc(_)) || sender == receiver => {
                Party::Driver(departure.train)
            }
            _ if step.is_receivers(block) => receiver,
            _ => sender,
        })
    }

    fn formality_actor(self, procedure: &Procedure, step: Formality) -> Party {
        match (step, procedure.stage) {
            (Formality::Authorise, _) => self.authority_over(procedure.id.stretch),
            (Formality::CallEnd, _) => self.line().centre_over(procedure.id.stretch).map_or(Party::Pm, Party::from),
            (Formality::AnswerEnd(station), _) => self.rc_at(procedure, station),
            (Formality::ReportFailure, _) => {
                self.rc_at(procedure, procedure.id.stretch.start(procedure.id.track.normal_direction()))
            }
            (Formality::CloseExits(station), _) => self.operator(station, procedure.heading_from(station)),
            (Formality::Propose { by, .. } | Formality::ProposeEnd { by }, _) => self.rc_at(procedure, by),
            (Formality::Agree | Formality::AgreeEnd, Stage::Proposed { by, .. } | Stage::EndProposed { by, .. }) => {
                self.rc_at(procedure, procedure.other_end(by))
            }
            _ => self.rc_at(procedure, procedure.id.stretch.low),
        }
    }
}

impl ClearanceStep {
    /// Whether it is for the far end of the hop to do.
    fn is_receivers(self, block: BlockSystem) -> bool {
        match self {
            Self::Obtain(Clearance::ElectricHeld) => block == BlockSystem::Bem,
            Self::Obtain(own) => matches!(
                own,
                Clearance::CtcConsent
                    | Clearance::RebaseConsent
                    | Clearance::HoldAgreed
                    | Clearance::UnblockAsked
                    | Clearance::FlightGranted
            ),
            Self::Release | Self::Unblock | Self::ConfirmArrival => true,
            Self::Withdraw => false,
        }
    }
}
