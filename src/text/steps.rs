//! Each action as a sentence, with its actor as subject.

use super::{Language, Phrase, phrase, say};
use crate::line::BlockSystem;
use crate::rules::{
    Action, ChangeId, ChangeKind, ChangeStep, Clearance, ClearanceStep, Departure, Dispatch, Establishing,
    Interlocking, Move, Party, ProcedureId, Restoring, Rule, World,
};
use crate::rules::{EvbStep, ServiceKind};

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
                phrase!("step-appear", train = world.number(train), station = world.name(world.timetabled(train).from))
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
            Action::Move(_, Move::StopShort(_) | Move::Reach(_) | Move::Trip(_) | Move::Overturn)
            | Action::Rescue(..)
            | Action::SetBack(..)
            | Action::Stop(..)
            | Action::Crossing(..)
            | Action::Shunt(..)
            | Action::Lapse(..)
            | Action::Blunder(_) => self.by_its_blanks(world, action),
            Action::Move(train, _) => phrase!("step-move", train = world.number(train)),
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. })
                if world.timetabled(train).works.is_some() =>
            {
                phrase!(
                    "step-works-route",
                    train = world.number(train),
                    platform = world.line().track_number(passage.station, passage.station_track),
                    track = passage.track.name()
                )
            }
            Action::Interlocking(step) => interlocking(world, step, reason),
            Action::Establish(id, _) | Action::Restore(id, _) => of_procedure(world, id, action, actor),
            Action::Dispatch(departure, _) | Action::Notice(departure, _) | Action::Clearance(departure, _) => {
                of_departure(world, departure, action, reason)
            }
            Action::EndNotice(train) => phrase!("step-end-notice", train = world.number(train)),
            Action::Rebase(train, id) => {
                let key = match reason {
                    Some(Rule::GoWithNoSignal) => "step-go",
                    Some(Rule::CtcGoWithNoSignal) => "step-go-on-sight",
                    _ => "step-rebase",
                };
                phrase!(key, train = world.number(train), signal = signal(id))
            }
            Action::Evb(gang, step @ (EvbStep::Request | EvbStep::Grant))
                if world.timetabled(gang).kind == ServiceKind::Gang =>
            {
                let key = if step == EvbStep::Request { "step-gang-request" } else { "step-gang-grant" };
                phrase!(key, span = world.span(world.timetabled(gang).journey()))
            }
            Action::Evb(train, _) => phrase!(
                key_of(action, None),
                train = world.number(train),
                span = world.span(world.timetabled(train).journey())
            ),
            Action::LiftHold(hold) => phrase!("step-lift-hold", track = hold.track.name()),
            Action::Change(id, step) => change(world, id, step, actor),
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
        self.action(world, action, world.actor(action), world.reason(action))
    }
}

fn interlocking(world: World, step: Interlocking, reason: Option<Rule>) -> Phrase {
    let signal = |id| &world.layout.signal(id).name;
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            // A train may have turned since, so the step goes by the reason that it had.
            let is_exit = match reason {
                Some(Rule::RescueOrderToGo) => true,
                Some(Rule::SetBackEntry | Rule::RunawayRoutedClear) => false,
                _ => passage.side == world.timetabled(train).heading(),
            };
            let key = match (is_exit, clear) {
                (true, true)
                    if world
                        .line()
                        .beside(passage.station, passage.side)
                        .is_some_and(|section| section.block.is_unstaffed()) =>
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

/// A step's sentence is `step-` and its verb, unless the case calls for another.
pub(super) fn key_of(action: Action, special: Option<&str>) -> String {
    special.map_or_else(|| format!("step-{}", action.verb().unwrap_or_default()), str::to_owned)
}

fn of_procedure(world: World, id: ProcedureId, action: Action, actor: Option<Party>) -> Phrase {
    let special = match action {
        Action::Establish(_, Establishing::CloseExits(station)) if actor == Some(Party::Station(station)) => {
            Some("step-close-own-exits")
        }
        Action::Restore(_, Restoring::AnswerEnd(_)) => Some("step-agree-end"),
        _ => None,
    };
    let station = action.blanks().station.map(|station| world.name(station)).unwrap_or_default();
    phrase!(key_of(action, special), track = id.track.name(), span = world.span(id.stretch), station = station)
}

fn of_departure(world: World, departure: Departure, action: Action, reason: Option<Rule>) -> Phrase {
    let Departure { train, from, track } = departure;
    let heading = world.timetabled(train).heading();
    let block = world.line().beside(from, heading).map(|section| section.block);
    let special = match (action, reason) {
        (Action::Dispatch(_, Dispatch::Book { .. }), Some(Rule::CtcChecksContravia)) => Some("step-check-line"),
        (Action::Dispatch(_, Dispatch::Go), Some(Rule::SenalDePaso)) => Some("step-senal-de-paso"),
        (Action::Dispatch(_, Dispatch::ReportArrival), _) if reason != Some(Rule::ArrivalComplete) => {
            Some("step-log-arrival")
        }
        (Action::Notice(..), Some(Rule::CtcBtvStationByStation | Rule::NoticeCarriesGo)) => Some("step-notify-and-go"),
        (Action::Clearance(_, step), _) => match (step, block) {
            (ClearanceStep::Obtain(Clearance::ElectricHeld), _) if block != Some(BlockSystem::Bem) => {
                Some("step-electric-take")
            }
            (ClearanceStep::Release, Some(BlockSystem::Radio)) => Some("step-radio-arrival"),
            (ClearanceStep::Release, Some(BlockSystem::Token)) => Some("step-hand-in-token"),
            (ClearanceStep::Release, Some(BlockSystem::TimeInterval)) => Some("step-flight-arrival"),
            (ClearanceStep::ConfirmArrival, _) => Some("step-report-arrival"),
            _ => None,
        },
        _ => None,
    };
    let to = action.blanks().to.or(world.hop(from, heading).map(|hop| hop.end(heading))).unwrap_or(from);
    phrase!(
        key_of(action, special),
        train = world.number(train),
        from = world.name(from),
        to = world.name(to),
        track = track.name()
    )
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
