//! The rule that calls for each step.

use crate::line::Stretch;
use crate::rules::{
    Action, Charge, Departure, Dispatch, Formality, Formula, Interlocking, Move, Procedure, Rule, Working, World,
};

/// Asked before the action happens.
pub fn reason(world: World, action: Action) -> Option<Rule> {
    match action {
        Action::Formality(id, step) => Some(of_formality(world.procedure(id)?, step)),
        Action::Dispatch(departure, step) => of_dispatch(world, departure, step),
        Action::Interlocking(step) => of_interlocking(world, step),
        Action::EndNotice(_) => Some(match world.telefonema(action)?.formula {
            Formula::BlockRestored => Rule::NoticeEndsWithBt,
            Formula::NormalDirection => Rule::BackToNormalDirection,
            _ => Rule::StopBeforeCancelling,
        }),
        Action::Rebase(..) => Some(Rule::RebaseWayFree),
        Action::Move(train, Move::PassOnOwnCheck(signal)) => world.own_check_rule(world.train(train)?, signal),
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
    };
    procedure.regime.pick(bt, btv)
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
        Dispatch::Grant if on_signals => Rule::BtvNoOpposingTrain,
        Dispatch::Grant => Rule::CantonFree,
        Dispatch::Refuse => Rule::RefuseTheLine,
        Dispatch::Invite => Rule::InviteAgain,
        Dispatch::Cancel => Rule::CancelRequest,
        Dispatch::AuthoriseNotice { to } => world.notice_for(departure, to)?.kind.long_notice_rule(),
        Dispatch::Notify { .. } if by_ctc && contravia => Rule::CtcBtvStationByStation,
        Dispatch::Notify { to } => world.notice_for(departure, to)?.kind.rule(),
        Dispatch::Go if by_ctc => Rule::CtcOrderToGo,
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
        Interlocking::LockThrough(..) | Interlocking::UnlockThrough(..) => return Some(Rule::ThroughRoutes),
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
    let heading = world.service(train).heading();
    Some(match world.working(world.hop(passage.station, passage.side)?, passage.track, heading) {
        Working::Booked { notice: None, .. } => Rule::BtvNormalDirection,
        Working::Booked { .. } if passage.side == heading => Rule::ExitRouteSet,
        Working::Booked { .. } if world.lacks_signal(passage, heading) => Rule::ContraviaFirstPoints,
        Working::Booked { .. } => Rule::EntryRoute,
        _ if matches!(step, Interlocking::ClearSignal(_)) => Rule::SignalGivesOrderToGo,
        Working::Signals | Working::Barred(_) => Rule::RouteLocksPoints,
    })
}
