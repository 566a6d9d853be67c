//! Each action as a sentence, with its actor as subject.

use super::{Language, Phrase, phrase, say};
use crate::line::{BlockSystem, StationId};
use crate::rules::{
    Action, ChangeId, ChangeKind, ChangeStep, Clearance, ClearanceStep, Departure, Dispatch, Formality, Interlocking,
    Move, Party, ProcedureId, Rule, World,
};

impl Language {
    /// One sentence for an action, with its actor as subject. `reason` tells the kinds of order to go apart.
    pub fn action(self, world: World, action: Action, actor: Option<Party>, reason: Option<Rule>) -> String {
        let signal = |id| world.layout.signal(id).name.clone();
        let mut phrase = match action {
            Action::Order(order) => return self.order(world, order),
            Action::Move(train, Move::PassOnOwnCheck(id)) => {
                phrase!("step-own-check", train = world.number(train), signal = self.signal(world, id))
            }
            Action::Move(train, Move::MissSignal(id)) => {
                phrase!("step-miss-signal", train = world.number(train), signal = self.signal(world, id))
            }
            Action::Move(train, Move::Appear(_)) => {
                phrase!("step-appear", train = world.number(train), station = world.name(world.booked(train).from))
            }
            Action::Move(train, Move::Leave) => {
                phrase!("step-leave", train = world.number(train), station = world.name(world.service(train).to))
            }
            Action::Move(train, Move::CheckBoard(station)) => {
                phrase!("step-check-board", train = world.number(train), station = world.name(station))
            }
            Action::Move(train, Move::RunPast) => phrase!("step-run-past", train = world.number(train)),
            Action::Move(train, Move::StopNeedlessly) => phrase!("step-stop-needlessly", train = world.number(train)),
            Action::Move(train, Move::Overspeed(_)) => phrase!("step-overspeed", train = world.number(train)),
            Action::Move(train, _) => phrase!("step-move", train = world.number(train)),
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. })
                if world.booked(train).works.is_some() =>
            {
                phrase!(
                    "step-works-route",
                    train = world.number(train),
                    platform = world.line().track_number(passage.station, passage.station_track),
                    track = passage.track.name()
                )
            }
            Action::Interlocking(step) => interlocking(world, step),
            Action::Formality(id, step) => formality(world, id, step, actor),
            Action::Dispatch(departure, step) => dispatch(world, departure, step, reason),
            Action::EndNotice(train) => phrase!("step-end-notice", train = world.number(train)),
            Action::Rebase(train, id) => {
                let key = match reason {
                    Some(Rule::GoWithNoSignal) => "step-go",
                    Some(Rule::CtcGoWithNoSignal) => "step-go-on-sight",
                    _ => "step-rebase",
                };
                phrase!(key, train = world.number(train), signal = signal(id))
            }
            Action::Evb(train, step) => phrase!(
                format!("step-{}", step.id()),
                train = world.number(train),
                span = world.span(world.booked(train).journey())
            ),
            Action::LiftHold(hold) => phrase!("step-lift-hold", track = hold.track.name()),
            Action::Change(id, step) => change(world, id, step, actor),
            Action::Clearance(departure, step) => clearance(world, departure, step),
            Action::Tell(train, station) => {
                phrase!("step-tell", train = world.number(train), station = world.name(station))
            }
        };
        let subject = match actor {
            Some(Party::Station(station)) => world.name(station),
            Some(Party::Ctc(area)) => say!(self, "subject-ctc", ctc = world.line().area_name(area)),
            Some(Party::Works(_)) => say!(self, "subject-works"),
            Some(Party::Driver(_)) => say!(self, "subject-driver"),
            Some(Party::Pm) | None => say!(self, "subject-pm"),
        };
        phrase.arguments.push(("actor", subject));
        self.say(&phrase)
    }

    /// The same for an action that has yet to happen.
    pub fn step(self, world: World, action: Action) -> String {
        self.action(world, action, world.actor(action), crate::guide::reason(world, action))
    }
}

fn interlocking(world: World, step: Interlocking) -> Phrase {
    let signal = |id| &world.layout.signal(id).name;
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let key = match (passage.side == world.service(train).heading(), clear) {
                (true, true)
                    if world
                        .line()
                        .beside(passage.station, passage.side)
                        .is_some_and(|own| own.block.is_unstaffed()) =>
                {
                    "step-set-off"
                }
                (true, true) => "step-exit-route-clear",
                (true, false) => "step-exit-route",
                (false, true) if world.lacks_signal(passage, passage.side.opposite()) => "step-entry-by-radio",
                (false, _) => "step-entry-route",
            };
            let platform = world.line().track_number(passage.station, passage.station_track);
            phrase!(key, train = world.number(train), platform = platform, track = passage.track.name())
        }
        Interlocking::CancelRoute(passage) => {
            phrase!("step-cancel-route", platform = world.line().track_number(passage.station, passage.station_track))
        }
        Interlocking::ClearSignal(id) if world.layout.signal(id).absent => {
            phrase!(if world.layout.signal(id).kind == crate::line::SignalKind::Exit {
                "step-clear-no-signal"
            } else {
                "step-authorise-by-radio"
            })
        }
        Interlocking::CloseSignal(id) if world.layout.signal(id).absent => phrase!("step-withdraw-by-radio"),
        Interlocking::ClearSignal(id) => phrase!("step-clear-signal", signal = signal(id)),
        Interlocking::CloseSignal(id) => phrase!("step-close-signal", signal = signal(id)),
        Interlocking::LockThrough(station, _) => phrase!("step-lock-through", station = world.name(station)),
        Interlocking::UnlockThrough(station, _) => phrase!("step-unlock-through", station = world.name(station)),
    }
}

fn formality(world: World, id: ProcedureId, step: Formality, actor: Option<Party>) -> Phrase {
    let (key, station) = match step {
        Formality::Authorise => ("step-authorise", None),
        Formality::CloseExits(station) if actor == Some(Party::Station(station)) => ("step-close-own-exits", None),
        Formality::CloseExits(station) => ("step-close-exits", Some(station)),
        Formality::Propose { .. } => ("step-propose", None),
        Formality::Agree => ("step-agree", None),
        Formality::CallForRcs => ("step-call-for-rcs", None),
        Formality::TakeControl(station) => ("step-take-control", Some(station)),
        Formality::ConfirmFree => ("step-confirm-free", None),
        Formality::SecureThroughRoutes => ("step-secure-through", None),
        Formality::Start => ("step-start", None),
        Formality::ProposeEnd { .. } => ("step-propose-end", None),
        Formality::AgreeEnd => ("step-agree-end", None),
        Formality::End => ("step-end", None),
        Formality::CallEnd => ("step-call-end", None),
        Formality::AnswerEnd(_) => ("step-agree-end", None),
        Formality::ReportFailure => ("step-report-failure", None),
    };
    phrase!(
        key,
        track = id.track.name(),
        span = world.span(id.stretch),
        station = station.map(|station| world.name(station)).unwrap_or_default()
    )
}

fn dispatch(world: World, departure: Departure, step: Dispatch, reason: Option<Rule>) -> Phrase {
    let next = next_station(world, departure);
    let (key, to) = match step {
        Dispatch::Ask => ("step-ask", next),
        Dispatch::Grant => ("step-grant", next),
        Dispatch::Refuse => ("step-refuse", next),
        Dispatch::Invite => ("step-invite", next),
        Dispatch::Cancel => ("step-cancel", next),
        Dispatch::Book { to } if reason == Some(Rule::CtcChecksContravia) => ("step-check-line", to),
        Dispatch::Book { to } => ("step-book", to),
        Dispatch::AuthoriseNotice { to } => ("step-authorise-notice", to),
        Dispatch::Notify { to } if matches!(reason, Some(Rule::CtcBtvStationByStation | Rule::NoticeCarriesGo)) => {
            ("step-notify-and-go", to)
        }
        Dispatch::Notify { to } => ("step-notify", to),
        Dispatch::Go if reason == Some(Rule::SenalDePaso) => ("step-senal-de-paso", next),
        Dispatch::Go => ("step-go", next),
        Dispatch::NotifyUnderWay => ("step-notify-under-way", next),
        Dispatch::VouchForArrival => ("step-vouch", next),
        Dispatch::LogDeparture => ("step-log-departure", next),
        Dispatch::ReportArrival if reason == Some(Rule::ArrivalComplete) => ("step-report-arrival", next),
        Dispatch::ReportArrival => ("step-log-arrival", next),
    };
    phrase!(key, train = world.number(departure.train), to = world.name(to), track = departure.track.name())
}

fn next_station(world: World, departure: Departure) -> StationId {
    world.hop_of(departure).map_or(departure.from, |hop| hop.end(world.service(departure.train).heading()))
}

fn change(world: World, id: ChangeId, step: ChangeStep, actor: Option<Party>) -> Phrase {
    let (station, leaves) = (id.stations.span().low, id.kind == ChangeKind::Withdraw);
    let key = match step {
        ChangeStep::Authorise if leaves => "step-authorise-withdrawal",
        ChangeStep::Authorise => "step-authorise-join",
        ChangeStep::Ask(_) if leaves => "step-ask-to-leave",
        ChangeStep::Ask(_) => "step-ask-to-join",
        ChangeStep::Answer(_) => "step-answer-change",
        ChangeStep::TellSituation(low) => {
            let high = id.stations.iter().find(|&other| other > low).unwrap_or(low);
            return phrase!("step-tell-situation", from = world.name(low), to = world.name(high));
        }
        ChangeStep::HandOver => "step-hand-over",
        ChangeStep::PassControl(_) if !leaves => "step-take-ml",
        ChangeStep::PassControl(_) if actor == Some(Party::Station(station)) => "step-cease",
        ChangeStep::PassControl(_) => "step-take-ml-back",
    };
    phrase!(key, station = world.name(station), track = id.track.name())
}

fn clearance(world: World, departure: Departure, step: ClearanceStep) -> Phrase {
    let block =
        world.line().beside(departure.from, world.service(departure.train).heading()).map(|section| section.block);
    let key = match step {
        ClearanceStep::Obtain(Clearance::CtcConsent) => "step-ctc-consent",
        ClearanceStep::Obtain(Clearance::NonShunting) => "step-non-shunting",
        ClearanceStep::Obtain(Clearance::AtpOff) => "step-atp-off",
        ClearanceStep::Obtain(Clearance::ElectricAsked) => "step-electric-ask",
        ClearanceStep::Obtain(Clearance::ElectricHeld) if block == Some(BlockSystem::Bem) => "step-electric-grant",
        ClearanceStep::Obtain(Clearance::ElectricHeld) => "step-electric-take",
        ClearanceStep::Obtain(Clearance::RebaseConsent) => "step-rebase-consent",
        ClearanceStep::Obtain(Clearance::HoldAsked) => "step-ask-hold",
        ClearanceStep::Obtain(Clearance::HoldAgreed) => "step-agree-hold",
        ClearanceStep::Obtain(Clearance::LastTrainChecked) => "step-check-last-train",
        ClearanceStep::Obtain(Clearance::SeenClear) => "step-see-clear",
        ClearanceStep::Obtain(Clearance::RouteConfirmed) => "step-confirm-route",
        ClearanceStep::Obtain(Clearance::UnblockAsked) => "step-ask-unblock",
        ClearanceStep::Obtain(Clearance::RadioAsked) => "step-radio-ask",
        ClearanceStep::Obtain(Clearance::RadioAuthorised) => "step-radio-authorise",
        ClearanceStep::Obtain(Clearance::RadioReadBack) => "step-radio-read-back",
        ClearanceStep::Obtain(Clearance::TokenFetched) => "step-fetch-token",
        ClearanceStep::Obtain(Clearance::TokenHeld) => "step-take-token",
        ClearanceStep::Obtain(Clearance::FlightAsked) => "step-flight-ask",
        ClearanceStep::Obtain(Clearance::FlightGranted) => "step-flight-grant",
        ClearanceStep::Obtain(Clearance::IntervalKept) => "step-keep-interval",
        ClearanceStep::Obtain(Clearance::Requested) => "step-request-canton",
        ClearanceStep::Release if block == Some(BlockSystem::Radio) => "step-radio-arrival",
        ClearanceStep::Release if block == Some(BlockSystem::Token) => "step-hand-in-token",
        ClearanceStep::Release if block == Some(BlockSystem::TimeInterval) => "step-flight-arrival",
        ClearanceStep::Withdraw => "step-give-back",
        ClearanceStep::Release => "step-release",
        ClearanceStep::Unblock => "step-unblock",
        ClearanceStep::ConfirmArrival => "step-report-arrival",
    };
    let (from, to) = (world.name(departure.from), world.name(next_station(world, departure)));
    phrase!(key, train = world.number(departure.train), from = from, to = to, track = departure.track.name())
}
