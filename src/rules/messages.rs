//! The telefonema that each action puts in the books.

use super::{
    Action, Change, ChangeId, ChangeKind, ChangeStep, Charge, Clearance, ClearanceStep, Departure, Dispatch, Entry,
    EvbStep, Formality, Formula, Hold, Moment, NoticeKind, Party, Position, Procedure, ProcedureId, Stage, Telefonema,
    Train, TrainId, World,
};
use crate::line::{Control, Direction, SignalId, SignalKind, StationTrack, Stretch, Track};

impl World<'_> {
    /// The telefonema that the action is, asked before it happens.
    pub fn telefonema(self, action: Action) -> Option<Telefonema> {
        let actor = self.actor(action)?;
        match action {
            Action::Formality(id, step) => self.formality_telefonema(self.procedure(id)?, step, actor),
            Action::Dispatch(departure, step) => self.dispatch_telefonema(departure, step, actor),
            Action::EndNotice(train) => self.end_of_notice(train),
            Action::Rebase(train, signal) => self.rebase_telefonema(self.train(train)?, signal, actor),
            Action::Change(id, step) => self.change_telefonema(self.change(id)?, step, actor),
            Action::Clearance(departure, step) => self.clearance_telefonema(departure, step, actor),
            Action::Tell(train, station) => {
                let formula = if self.post(station).closed { Formula::StationClosed } else { Formula::StationOpen };
                Some(Telefonema {
                    train: Some(train),
                    ..Telefonema::new(formula, actor, Party::Driver(train), Track::I, (station, station))
                })
            }
            Action::LiftHold(Hold { from, heading, track }) => {
                let to = self.hop(from, heading).map_or(from, |hop| hop.end(heading));
                Some(Telefonema::new(
                    Formula::LiftHold,
                    actor,
                    self.operator(to, heading.opposite()),
                    track,
                    (from, to),
                ))
            }
            Action::Evb(train, step) => self.evb_telefonema(train, step, actor),
            Action::Order(_) | Action::Move(..) | Action::Interlocking(_) => None,
        }
    }

    fn formality_telefonema(self, procedure: &Procedure, step: Formality, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let ProcedureId { stretch, track } = procedure.id;
        let regime = if matches!(step, Formality::ProposeEnd { .. } | Formality::AgreeEnd) {
            procedure.regime_to_end()
        } else {
            procedure.regime
        };
        let message =
            |bt, btv, to| Telefonema::new(regime.pick(bt, btv), actor, to, track, (stretch.low, stretch.high));
        Some(match (step, procedure.stage) {
            (Formality::Propose { by, last }, _) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Departure(train, by)),
                particulars: (procedure.regime == super::Regime::Bt).then(|| stretch.inner_stations().collect()),
                ..message(ProposeBt, ProposeBtv, self.rc_at(procedure, procedure.other_end(by)))
            },
            (Formality::Agree, Stage::Proposed { by, last }) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Arrival(train, procedure.other_end(by))),
                ..message(AgreeBt, AgreeBtv, self.rc_at(procedure, by))
            },
            (Formality::Start, _) => {
                let whole = self.with_adjoining_bts(procedure);
                Telefonema { between: (whole.low, whole.high), ..message(StartBt, StartBtv, actor) }
            }
            (Formality::ProposeEnd { by }, _) => {
                message(ProposeBtEnd, ProposeBtvEnd, self.rc_at(procedure, procedure.other_end(by)))
            }
            (Formality::AgreeEnd, Stage::EndProposed { by, .. }) => {
                message(AgreeBtEnd, AgreeBtvEnd, self.rc_at(procedure, by))
            }
            (Formality::End, _) => message(EndBt, EndBtv, actor),
            (Formality::CallEnd, _) => Telefonema {
                to: vec![Party::Station(stretch.low), Party::Station(stretch.high)],
                ..message(CallBtEnd, CallBtEnd, actor)
            },
            (Formality::AnswerEnd(_), _) => {
                message(AnswerBtEnd, AnswerBtEnd, self.actor(Action::Formality(procedure.id, Formality::CallEnd))?)
            }
            (Formality::ReportFailure, _) => {
                let other = self.rc_at(procedure, stretch.end(track.normal_direction()));
                Telefonema { to: vec![other, Party::Pm], ..message(BtvBlockFailed, BtvBlockFailed, actor) }
            }
            _ => return None,
        })
    }

    fn dispatch_telefonema(self, departure: Departure, step: Dispatch, actor: Party) -> Option<Telefonema> {
        let Departure { train, from, track } = departure;
        let (procedure, heading) = (self.procedure_of(departure)?, self.service(train).heading());
        let to = match step {
            Dispatch::Book { to } | Dispatch::Notify { to } | Dispatch::AuthoriseNotice { to } => to,
            _ => procedure
                .entry(departure)
                .map_or(procedure.canton_of(self.hop_of(departure)?).end(heading), |entry| entry.to),
        };
        let (by_ctc, contravia) = (procedure.charge == Charge::Ctc, procedure.is_contravia(heading));
        let message = |formula, addressee| Telefonema {
            train: Some(train),
            contravia,
            ..Telefonema::new(formula, actor, addressee, track, (from, to))
        };
        // A train that the CTC sent may have left from a station that takes no part in the stations' block.
        let [sender, receiver] =
            [heading.opposite(), heading].map(|side| self.rc_at(procedure, procedure.id.stretch.end(side)));
        let driver = Party::Driver(train);
        // With nobody there to check points that the panel cannot prove, the driver does (RCF 4.4.2.3.1 c, 5.2.1.2.2).
        let check_points = self.post(from).points_failed[heading as usize] && !self.post(from).has_rc;
        let leaving = Some(Moment::Departure(train, from));
        let station_track = || Some(self.line().track_number(from, self.station_track_of(self.train(train)?, from)?));
        Some(match step {
            Dispatch::Ask => Telefonema { moment: leaving, ..message(Formula::Ask, receiver) },
            Dispatch::Grant => message(Formula::Grant, sender),
            Dispatch::Refuse => message(Formula::Refuse, sender),
            // L4.35 is the CTC's entry for a contravía train (RCF 4.4.3.5.5 a).
            Dispatch::Book { .. } | Dispatch::Cancel if by_ctc && contravia => return None,
            Dispatch::Cancel => message(if by_ctc { Formula::BookAnnulment } else { Formula::Cancel }, receiver),
            Dispatch::Book { .. } => message(Formula::BookEntry, actor),
            Dispatch::AuthoriseNotice { .. } => {
                let notice = self.notice_for(departure, to)?;
                let formula =
                    if notice.kind == NoticeKind::Bt { Formula::LongBtNotice } else { Formula::LongContraviaNotice };
                let mut told: Vec<_> =
                    [from].into_iter().chain(notice.taking_part).map(|at| self.operator(at, heading)).collect();
                told.dedup();
                Telefonema { to: told, train: None, ..message(formula, sender) }
            }
            Dispatch::Notify { .. } | Dispatch::NotifyUnderWay => {
                let notice = self.notice_for(departure, to)?;
                let formula = if notice.kind == NoticeKind::Bt { Formula::BtNotice } else { Formula::ContraviaNotice };
                let go_from_track = station_track().filter(|_| self.notice_carries_go(departure));
                // What the CTC said of the stations with no RC is passed on to a contravía driver (RCF 4.4.3.3.8).
                let left_out = notice
                    .stretch()
                    .inner_stations()
                    .filter(|&id| self.is_left_out(id, track) && !self.post(id).closed);
                let particulars = contravia.then(|| left_out.collect());
                Telefonema {
                    notice: Some(notice),
                    go_from_track,
                    particulars,
                    check_points: check_points && go_from_track.is_some(),
                    ..message(formula, driver)
                }
            }
            Dispatch::Go
                if by_ctc
                    || actor != Party::Station(from)
                    || self
                        .train(train)
                        .and_then(|own| self.exit_signal_of(own, departure))
                        .is_some_and(|id| self.layout.signal(id).absent) =>
            {
                Telefonema { go_from_track: station_track(), check_points, ..message(Formula::Go, driver) }
            }
            Dispatch::Go | Dispatch::Invite | Dispatch::VouchForArrival => return None,
            Dispatch::LogDeparture => Telefonema { moment: leaving, ..message(Formula::LeftContravia, actor) },
            Dispatch::ReportArrival if !by_ctc => message(Formula::Arrival, sender),
            Dispatch::ReportArrival => Telefonema {
                moment: Some(Moment::Arrival(train, to)),
                ..message(if contravia { Formula::ArrivedContravia } else { Formula::BookRelease }, actor)
            },
        })
    }

    pub(super) fn end_of_notice(self, id: TrainId) -> Option<Telefonema> {
        let train = self.train(id)?;
        let (notice, hop) = (self.notice_of(train)?, self.notified_hop(train)?);
        let heading = train.heading;
        let station = self.operator(hop.start(heading), heading);
        let usual = self.section_of(hop).usual_track(heading);
        let (formula, from) = match notice.kind {
            NoticeKind::Bt if self.block_is_back(hop, notice.track) => {
                match self.teller_of_restoration(hop, notice.track) {
                    Party::Pm => (Formula::BlockRestored, Party::Pm),
                    centre => (Formula::CtcBlockRestored, centre),
                }
            }
            NoticeKind::Contravia if !self.is_out_of_use(hop, usual) => (Formula::NormalDirection, station),
            NoticeKind::Bt | NoticeKind::Contravia => (Formula::NoticeWithdrawn, station),
        };
        let lapsing = if notice.kind == NoticeKind::Bt { self.stretch_lapsing(train)? } else { hop };
        let message = Telefonema::new(
            formula,
            from,
            Party::Driver(id),
            notice.track,
            (lapsing.start(heading), lapsing.end(heading)),
        );
        Some(Telefonema { train: Some(id), ..message })
    }

    fn rebase_telefonema(self, train: &Train, id: SignalId, actor: Party) -> Option<Telefonema> {
        let (signal, on_sight) = (self.layout.signal(id), self.rebase_is_on_sight(train, id));
        let track = match self.position(train)? {
            Position::OnLine { track, .. } => track,
            Position::InStation { .. } => self.passage_after(id)?.track,
        };
        let between = (signal.station, self.hop(signal.station, signal.side())?.end(signal.side()));
        let message = |formula| Telefonema {
            train: Some(train.id),
            ..Telefonema::new(formula, actor, Party::Driver(train.id), track, between)
        };
        let is_unsignalled_exit =
            signal.absent && self.booked(train.id).works.is_none() && signal.kind == SignalKind::Exit;
        Some(match (is_unsignalled_exit, on_sight) {
            (true, false) => {
                let platform = self.line().track_number(signal.station, self.station_track_of(train, signal.station)?);
                Telefonema { go_from_track: Some(platform), ..message(Formula::Go) }
            }
            (true, true) => {
                let last = self.canton_after(id).last()?;
                Telefonema { signal: self.layout.signal_ending(last, train.heading), ..message(Formula::GoOnSight) }
            }
            (false, _) => {
                let check_points =
                    signal.kind.guards_route() && self.post(signal.station).points_failed[signal.side() as usize];
                Telefonema { signal: Some(id), on_sight, check_points, ..message(Formula::Rebase) }
            }
        })
    }

    fn evb_telefonema(self, train: TrainId, step: EvbStep, actor: Party) -> Option<Telefonema> {
        let (booked, [grantor, other]) = (self.booked(train), self.evb_rcs(train));
        let (formula, to) = match step {
            EvbStep::Request => (Formula::EvbRequest, grantor),
            EvbStep::Authorise => return None,
            EvbStep::Propose => (Formula::EvbPropose, other),
            EvbStep::Agree => (Formula::EvbAgree, grantor),
            EvbStep::Grant => (Formula::EvbGrant, Party::Works(train)),
            EvbStep::HandBack => (Formula::EvbHandBack, grantor),
            EvbStep::ReportEnd => (Formula::EvbReportEnd, other),
            EvbStep::AgreeEnd => (Formula::EvbAgreeEnd, grantor),
        };
        Some(Telefonema {
            train: Some(train),
            moment: (step <= EvbStep::Grant).then_some(Moment::EndOfWorks(train)),
            ..Telefonema::new(formula, actor, to, booked.works?.track, (booked.from, booked.to))
        })
    }

    fn change_telefonema(self, change: &Change, step: ChangeStep, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let (ChangeId { kind, stations, track }, extent, regime) =
            (change.id, self.extent_of(change)?, self.regime_of(change)?);
        let (station, left_out) = (stations.span().low, |stretch: Stretch| {
            stretch.inner_stations().filter(|&id| kind == ChangeKind::Withdraw || !stations.contains(id)).collect()
        });
        let message = |bt, btv, to| Telefonema {
            to,
            ..Telefonema::new(regime.pick(bt, btv), actor, actor, track, (extent.low, extent.high))
        };
        let collaterals = || {
            Direction::BOTH
                .into_iter()
                .rev()
                .filter_map(|side| self.actor(Action::Change(change.id, ChangeStep::Answer(side))))
                .collect()
        };
        Some(match (step, kind) {
            (ChangeStep::Ask(_), ChangeKind::HandOver) => {
                message(AskToJoinBt, AskToJoinBtv, vec![self.line().centre_over(extent)?.into()])
            }
            (ChangeStep::Ask(_), ChangeKind::Join) => message(AskToJoinBt, AskToJoinBtv, collaterals()),
            (ChangeStep::Ask(_), ChangeKind::Withdraw) => {
                let platform = self.line().track_number(station, StationTrack::Main(track));
                Telefonema {
                    go_from_track: Some(platform),
                    particulars: Some(left_out(extent)),
                    ..message(AskToLeaveBt, AskToLeaveBtv, collaterals())
                }
            }
            (ChangeStep::Answer(_), ChangeKind::Withdraw) => {
                message(AgreeLeaveBt, AgreeLeaveBtv, vec![Party::Station(station)])
            }
            (ChangeStep::Answer(side), _) => {
                let traffic = self.traffic(self.hop(extent.end(side), side.opposite())?, track);
                let received = traffic.latest == Some(side);
                let train = traffic.latest.and_then(|heading| traffic.sent[heading as usize]);
                Telefonema {
                    train,
                    received,
                    particulars: Some(left_out(extent)),
                    ..message(AgreeJoinBt, AgreeJoinBtv, vec![Party::Station(station)])
                }
            }
            (ChangeStep::TellSituation(low), _) => {
                let canton = change.canton_from(low)?;
                let mut entries: Vec<_> =
                    self.entries_handed_over(change).filter(|entry| entry.stretch().overlaps(canton)).collect();
                let last = entries.pop();
                let heading = last.map_or(Direction::Up, Entry::heading);
                Telefonema {
                    train: last.map(Entry::train),
                    other_trains: entries.into_iter().map(Entry::train).collect(),
                    between: (canton.start(heading), canton.end(heading)),
                    ..message(Situation, Situation, vec![Party::Station(canton.low), Party::Station(canton.high)])
                }
            }
            (ChangeStep::HandOver, _) => Telefonema {
                train: self.entries_handed_over(change).last().map(Entry::train),
                takes_ml: stations
                    .iter()
                    .any(|id| self.post(id).control == Control::Central && !self.line().station(id).lacks_ml),
                particulars: Some(left_out(extent)),
                ..message(HandOverBt, HandOverBtv, stations.iter().map(Party::Station).collect())
            },
            (ChangeStep::Authorise | ChangeStep::PassControl(_), _) => return None,
        })
    }

    fn clearance_telefonema(self, departure: Departure, step: ClearanceStep, actor: Party) -> Option<Telefonema> {
        let (Departure { train, from, track }, [sender, receiver]) = (departure, self.ends_of(departure)?);
        let (formula, to) = match step {
            ClearanceStep::Obtain(Clearance::NonShunting) if sender != receiver => (Formula::NonShunting, receiver),
            ClearanceStep::Obtain(Clearance::AtpOff) => (Formula::AtpOff, Party::Driver(train)),
            ClearanceStep::Obtain(Clearance::RebaseConsent) => (Formula::RebaseConsent, sender),
            ClearanceStep::Obtain(Clearance::HoldAsked) => (Formula::AskHold, receiver),
            ClearanceStep::Obtain(Clearance::HoldAgreed) => (Formula::AgreeHold, sender),
            ClearanceStep::Obtain(Clearance::UnblockAsked) => (Formula::Unblock, sender),
            ClearanceStep::Withdraw
                if sender != receiver && self.holds(departure, Clearance::NonShunting).is_some() =>
            {
                (Formula::NonShuntingAnnulled, receiver)
            }
            ClearanceStep::Obtain(Clearance::RadioAsked) => (Formula::RadioAsk, Party::Pm),
            ClearanceStep::Obtain(Clearance::RadioAuthorised) => (Formula::RadioAuthorise, Party::Driver(train)),
            ClearanceStep::Obtain(Clearance::RadioReadBack) => (Formula::RadioReadBack, Party::Pm),
            ClearanceStep::Obtain(Clearance::FlightAsked) => (Formula::FlightAsk, receiver),
            ClearanceStep::Obtain(Clearance::FlightGranted) => (Formula::FlightGrant, sender),
            ClearanceStep::Release => match self.permit_of(departure)? {
                held if held.clearance == Clearance::RadioAuthorised => (Formula::RadioArrival, Party::Pm),
                held if held.clearance.is_of_flight() && self.permits_on(held.hop).count() == 1 => {
                    (Formula::FlightArrival, sender)
                }
                _ => return None,
            },
            ClearanceStep::ConfirmArrival => (
                if actor == receiver { Formula::Arrival } else { Formula::DriverArrived },
                if actor == receiver { sender } else { receiver },
            ),
            _ => return None,
        };
        let between = (from, self.hop_of(departure)?.end(self.service(train).heading()));
        Some(Telefonema { train: Some(train), ..Telefonema::new(formula, actor, to, track, between) })
    }
}
