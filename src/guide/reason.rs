//! The rule that calls for each step.

use crate::line::{Family, SignalId, SignalKind, Stretch};
use crate::rules::{
    Action, ChangeKind, ChangeStep, Charge, Clearance, ClearanceStep, Departure, Dispatch, EvbStep, Formality, Formula,
    Interlocking, Move, Party, Procedure, Regime, Rule, Working, World,
};

/// Asked before the action happens.
pub fn reason(world: World, action: Action) -> Option<Rule> {
    match action {
        Action::Formality(id, step) => Some(of_formality(world.procedure(id)?, step)),
        Action::Dispatch(departure, step) => of_dispatch(world, departure, step),
        Action::Interlocking(step) => of_interlocking(world, step),
        Action::EndNotice(_) => Some(match world.telefonema(action)?.formula {
            Formula::CtcBlockRestored => Rule::CtcTellsDriver,
            Formula::BlockRestored => Rule::NoticeEndsWithBt,
            Formula::NormalDirection => Rule::BackToNormalDirection,
            _ => Rule::StopBeforeCancelling,
        }),
        Action::Evb(_, step) => Some(match step {
            EvbStep::Request => Rule::EvbRequested,
            EvbStep::Authorise => Rule::EvbAuthorised,
            EvbStep::Propose => Rule::EvbAgreed,
            EvbStep::Agree => Rule::EvbTrackFree,
            EvbStep::Grant => Rule::EvbGranted,
            EvbStep::HandBack => Rule::EvbHandBack,
            EvbStep::ReportEnd | EvbStep::AgreeEnd => Rule::EvbEnded,
        }),
        Action::Rebase(train, signal) if world.duty(world.train(train)?, signal).rule == Rule::EvbRebase => {
            Some(Rule::EvbRebase)
        }
        Action::Rebase(_, signal) => of_rebase(world, signal),
        Action::Change(id, ChangeStep::HandOver) if world.cannot_wait(world.change(id)?) => Some(Rule::SituationTold),
        Action::Change(id, step) => Some(of_change(id.kind, world.regime_of(world.change(id)?)?, step)),
        Action::Clearance(departure, step) => Some(of_clearance(world, departure, step)),
        Action::Tell(train, station) if world.must_be_told(world.train(train)?, station) => {
            Some(Rule::StationStateTold)
        }
        Action::Tell(..) => Some(Rule::ChecksMayBeAltered),
        Action::LiftHold(_) => Some(Rule::BabHoldLifted),
        Action::Move(_, Move::CheckBoard(_)) => Some(Rule::BoardFirst),
        Action::Move(train, Move::PassOnOwnCheck(signal)) => match world.own_check_rule(world.train(train)?, signal)? {
            Rule::PassAtClosedStation
                if world.driver(train)?.board_seen != Some(world.layout.signal(signal).station) =>
            {
                Some(Rule::ChecksMayBeAltered)
            }
            rule => Some(rule),
        },
        Action::Move(..) | Action::Order(_) => None,
    }
}

fn of_formality(procedure: &Procedure, step: Formality) -> Rule {
    use Rule::*;
    let (bt, btv) = match step {
        Formality::Authorise => (BtAuthorisation, BtvAuthorisation),
        Formality::CloseExits(_) if procedure.charge == Charge::Ctc || procedure.exits_closed.contains(&true) => {
            (BtEndsClosed, BtvEndsClosed)
        }
        Formality::CloseExits(_) => (BtExitsClosed, BtvExitsClosed),
        Formality::Propose { .. } => (BtProposal, BtvProposal),
        Formality::Agree => (BtLastTrainArrived, BtvLastTrainArrived),
        Formality::CallForRcs => (CtcCallsForRcs, CtcCallsForRcs),
        Formality::TakeControl(_) => (CtcBtStationsInMc, CtcBtStationsInMc),
        Formality::ConfirmFree => (BtStretchFree, BtvStretchFree),
        Formality::SecureThroughRoutes => (ThroughRoutes, ThroughRoutes),
        Formality::Start => (CtcStartsBt, CtcStartsBtv),
        Formality::ProposeEnd { .. } => (RestoreAfterLastTrain, BtvEndsAfterLastTrain),
        Formality::AgreeEnd => (AgreeRestoration, AgreeBtvEnd),
        Formality::End => (CtcRestoresWhenFree, CtcEndsBtvWhenFree),
        Formality::CallEnd => (CtcRestoresHandedOver, CtcRestoresHandedOver),
        Formality::AnswerEnd(_) => (AnswerCtcRestoration, AnswerCtcRestoration),
        Formality::ReportFailure => (BtvFailureReported, BtvFailureReported),
    };
    let is_ending = matches!(step, Formality::ProposeEnd { .. } | Formality::AgreeEnd);
    if is_ending { procedure.regime_to_end() } else { procedure.regime }.pick(bt, btv)
}

fn of_dispatch(world: World, departure: Departure, step: Dispatch) -> Option<Rule> {
    let (procedure, train) = (world.procedure_of(departure)?, world.train(departure.train)?);
    let (by_ctc, contravia) = (procedure.charge == Charge::Ctc, procedure.is_contravia(train.heading));
    let on_signals = matches!(
        world.working(world.hop_of(departure)?, departure.track, train.heading),
        Working::Booked { notice: None, .. }
    );
    Some(match step {
        Dispatch::Book { to }
            if procedure.is_ctc_bt() && Stretch::between(departure.from, to) != procedure.id.stretch =>
        {
            Rule::CtcShortRun
        }
        Dispatch::Ask | Dispatch::Book { .. } => procedure.booking_rule(train.heading),
        Dispatch::Grant if on_signals && !procedure.nominal => Rule::BtvNoOpposingTrain,
        Dispatch::Grant => Rule::CantonFree,
        Dispatch::Refuse => Rule::RefuseTheLine,
        Dispatch::Invite => Rule::InviteAgain,
        Dispatch::Cancel => Rule::CancelRequest,
        Dispatch::AuthoriseNotice { to } => world.notice_for(departure, to)?.kind.long_notice_rule(),
        Dispatch::Notify { .. } if by_ctc && contravia => Rule::CtcBtvStationByStation,
        Dispatch::Notify { .. } if world.notice_carries_go(departure) => Rule::NoticeCarriesGo,
        Dispatch::Notify { to } => world.notice_for(departure, to)?.kind.rule(),
        Dispatch::Go if procedure.nominal && world.layout.signal(world.exit_signal_of(train, departure)?).absent => {
            Rule::MarcheWithNoSignal
        }
        Dispatch::Go if procedure.nominal => Rule::NominalBtGo,
        Dispatch::NotifyUnderWay => Rule::NoticeUnderWay,
        Dispatch::VouchForArrival => procedure.regime.pick(Rule::EndStationVouches, Rule::BtvEndStationVouches),
        Dispatch::Go if by_ctc || world.rc_at(procedure, departure.from) != Party::Station(departure.from) => {
            Rule::CtcOrderToGo
        }
        Dispatch::Go if train.standing => Rule::MarcheElTren,
        Dispatch::Go => Rule::SenalDePaso,
        Dispatch::LogDeparture => Rule::CtcLogsContravia,
        Dispatch::ReportArrival if !by_ctc => Rule::ArrivalComplete,
        Dispatch::ReportArrival if contravia => Rule::CtcLogsArrival,
        Dispatch::ReportArrival => procedure.booking_rule(train.heading),
    })
}

fn of_interlocking(world: World, step: Interlocking) -> Option<Rule> {
    let (train, passage) = match step {
        Interlocking::LockThrough(station, track) | Interlocking::UnlockThrough(station, track) => {
            return Some(world.regime_at(station, track).pick(Rule::ThroughRoutes, Rule::BtvThroughRoute));
        }
        Interlocking::CancelRoute(passage) => {
            let route = world.routes().find(|route| route.passage == passage)?;
            return Some(
                match world.working(world.hop(passage.station, passage.side)?, passage.track, route.heading) {
                    Working::Barred(rule) if route.is_exit() => rule,
                    _ => Rule::RouteOfNoUse,
                },
            );
        }
        Interlocking::CloseSignal(_) => return Some(Rule::RouteOfNoUse),
        Interlocking::SetRoute { train, passage, .. } => (train, passage),
        Interlocking::ClearSignal(id) => world.route_from(id).map(|route| (route.train, route.passage))?,
    };
    if world.booked(train).works.is_some() {
        return Some(Rule::EvbRoute);
    }
    let heading = world.service(train).heading();
    Some(match world.working(world.hop(passage.station, passage.side)?, passage.track, heading) {
        _ if passage.side != heading && world.has_no_panel(passage.station, passage.side) => Rule::NoLocalPanel,
        Working::Booked { procedure, notice: None } if !procedure.nominal => Rule::BtvNormalDirection,
        Working::Booked { .. } if passage.side == heading => Rule::ExitRouteSet,
        Working::Booked { procedure, .. } if procedure.nominal => {
            if world.lacks_signal(passage, heading) {
                Rule::EntryByRadio
            } else {
                Rule::EntryAfterGranting
            }
        }
        Working::Booked { .. } if world.lacks_signal(passage, heading) => Rule::ContraviaFirstPoints,
        Working::Booked { procedure, .. } if procedure.is_contravia(heading) => Rule::ContraviaEntryRoute,
        Working::Booked { .. } => Rule::EntryRoute,
        _ if passage.side == heading && !world.line().beside(passage.station, heading)?.block.is_in_rcf() => {
            let permit = world.permit_of(Departure { train, from: passage.station, track: passage.track });
            permit.map_or(Rule::CabAuthority, |held| held.clearance.rule())
        }
        _ if passage.side == heading && world.lacks_signal(passage, heading) => Rule::RouteToNormalTrack,
        _ if passage.side == heading && !matches!(step, Interlocking::SetRoute { clear: false, .. }) => {
            Rule::SignalGivesOrderToGo
        }
        Working::Signals | Working::Barred(_) => Rule::RouteLocksPoints,
    })
}

fn of_rebase(world: World, id: SignalId) -> Option<Rule> {
    let signal = world.layout.signal(id);
    Some(match world.route_from(id) {
        None if signal.kind.guards_route()
            && world.through_passage(signal).is_some()
            && world.operator(signal.station, signal.side()) != Party::Station(signal.station) =>
        {
            Rule::RebaseWhereNoPart
        }
        _ if signal.kind == SignalKind::Exit && signal.absent => {
            if world.operator(signal.station, signal.heading) == Party::Station(signal.station) {
                Rule::GoWithNoSignal
            } else {
                Rule::CtcGoWithNoSignal
            }
        }
        Some(route) if signal.kind == SignalKind::Exit => {
            let (Ok(rule) | Err(rule)) = world
                .rebase_terms(world.hop(signal.station, signal.heading)?, world.devices_hold(id, route.passage.track));
            rule
        }
        _ => Rule::RebaseOfFaultySignal,
    })
}

fn of_change(kind: ChangeKind, regime: Regime, step: ChangeStep) -> Rule {
    use Rule::*;
    match (step, kind) {
        (ChangeStep::Authorise, ChangeKind::Withdraw) => regime.pick(WithdrawAuthorisation, BtvWithdrawAuthorisation),
        (ChangeStep::Authorise, _) => regime.pick(JoinAuthorisation, BtvJoinAuthorisation),
        (ChangeStep::Ask(_), ChangeKind::HandOver) => AskToJoin,
        (ChangeStep::Ask(_), ChangeKind::Join) => regime.pick(AskToJoinBt, AskToJoinBtv),
        (ChangeStep::Ask(_) | ChangeStep::Answer(_), ChangeKind::Withdraw) => regime.pick(LeaveBt, LeaveBtv),
        (ChangeStep::Answer(_), _) => regime.pick(BtChangeNeedsFreeCantons, BtvChangeNeedsFreeCantons),
        (ChangeStep::TellSituation(_), _) => SituationTold,
        (ChangeStep::HandOver, _) => regime.pick(HandOverBt, HandOverBtv),
        (ChangeStep::PassControl(_), ChangeKind::Withdraw) => regime.pick(GiveBackMl, BtvGiveBackMl),
        (ChangeStep::PassControl(_), ChangeKind::HandOver) => regime.pick(TakeMl, BtvTakeMl),
        (ChangeStep::PassControl(_), ChangeKind::Join) => regime.pick(ChangeAgreed, BtvTakeMl),
    }
}

fn of_clearance(world: World, departure: Departure, step: ClearanceStep) -> Rule {
    match step {
        ClearanceStep::Obtain(Clearance::LastTrainChecked)
            if world.hop_of(departure).is_some_and(|hop| world.family(hop, departure.track) != Family::Bla) =>
        {
            Rule::WeighBsl
        }
        ClearanceStep::Obtain(Clearance::TokenFetched) => Rule::TokenReturned,
        ClearanceStep::Obtain(Clearance::RadioAuthorised) => Rule::RadioCantonFree,
        ClearanceStep::Obtain(clearance) => clearance.rule(),
        ClearanceStep::Withdraw if world.holds(departure, Clearance::NonShunting).is_some() => {
            Rule::NonShuntingAnnounced
        }
        ClearanceStep::Withdraw => Rule::RouteOfNoUse,
        ClearanceStep::Release => world
            .permit_of(departure)
            .and_then(|held| held.clearance.permit_rules())
            .map_or(Rule::BemArrival, |[_, rule]| rule),
        ClearanceStep::Unblock => Rule::BemUnblock,
        ClearanceStep::ConfirmArrival => match world.actor(Action::Clearance(departure, step)) {
            Some(Party::Driver(_)) => Rule::NonShuntingArrived,
            _ => Rule::NonShuntingArrivalNotice,
        },
    }
}
