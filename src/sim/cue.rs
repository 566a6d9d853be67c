//! A step as a file names it: by train numbers, stations and tracks, which outlast the program's own ids.

use crate::line::{Direction, Line, Passage, SignalId, StationId, StationSet, StationTrack, Stretch, Track};
use crate::rules::{
    Action, ChangeId, ChangeKind, ChangeStep, Clearance, ClearanceStep, Departure, Dispatch, EvbStep, Formality, Hold,
    Interlocking, Limit, Move, ProcedureId, Railway, TrainId, World,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cue {
    /// One of [`Cue::verbs`].
    pub verb: &'static str,
    pub train: Option<u32>,
    pub station: Option<StationId>,
    pub to: Option<StationId>,
    /// The ends of a BT or BTV, or the stations that join or leave one.
    pub stations: Vec<StationId>,
    pub track: Option<Track>,
    /// A station track, by its number.
    pub platform: Option<u8>,
    pub side: Option<Direction>,
    /// For a train that advances in a held run: how many more places it runs on before it has to stop.
    pub ahead: Option<u16>,
    /// For a scripted step at the signal that holds the train: that signal's name, if only one will do.
    pub signal: Option<String>,
}

/// What a cue's names stand for in one state.
#[derive(Default)]
struct Referents {
    train: Option<TrainId>,
    platform: Option<StationTrack>,
    passage: Option<Passage>,
    signal_of_route: Option<SignalId>,
    signal_holding: Option<SignalId>,
}

impl Cue {
    pub fn verbs() -> Vec<&'static str> {
        Self::default().meanings(Referents::default()).into_iter().map(|(verb, _)| verb).collect()
    }

    /// `None` for an order.
    pub fn of(world: World, action: Action) -> Option<Self> {
        let cue = Self::naming(world.railway(), action)?;
        let cue = match action {
            Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id)) => {
                Self::over(world.line(), world.route_from(id)?.passage)
            }
            _ => cue,
        };
        cue.with_verb_for(action, cue.referents(world))
    }

    /// As a journal names it, with no state to go by: a step at a signal comes with that signal.
    pub fn of_past(railway: &Railway, action: Action) -> Option<(Self, Option<SignalId>)> {
        let signal = match action {
            Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id))
            | Action::Move(_, Move::PassOnOwnCheck(id) | Move::MissSignal(id))
            | Action::Rebase(_, id) => Some(id),
            _ => None,
        };
        let cue = Self::naming(railway, action)?;
        Some((cue.with_verb_for(action, cue.fixed_referents(railway, signal))?, signal))
    }

    /// The reverse of [`Cue::of_past`].
    pub fn past_action(&self, railway: &Railway, signal: Option<SignalId>) -> Option<Action> {
        self.meanings(self.fixed_referents(railway, signal)).into_iter().find(|&(verb, _)| verb == self.verb)?.1
    }

    fn with_verb_for(&self, action: Action, referents: Referents) -> Option<Self> {
        let (verb, _) = self.meanings(referents).into_iter().find(|&(_, meant)| meant == Some(action))?;
        Some(Self { verb, ..self.clone() })
    }

    /// Whether it is about the signal that holds its train.
    pub fn is_at_a_signal(&self) -> bool {
        ["rebase", "pass-signal", "miss-signal"].contains(&self.verb)
    }

    pub fn action(&self, world: World) -> Option<Action> {
        self.meanings(self.referents(world)).into_iter().find(|&(verb, _)| verb == self.verb)?.1
    }

    /// Whether it names all that its verb needs.
    pub fn is_complete(&self) -> bool {
        let platform = self.station.and(self.platform).map(|_| StationTrack::Branch);
        let passage = self.passage(platform);
        let referents = Referents {
            train: self.train.map(TrainId),
            platform,
            passage,
            signal_of_route: passage.map(|_| SignalId::FIRST),
            signal_holding: self.train.map(|_| SignalId::FIRST),
        };
        self.meanings(referents).into_iter().any(|(verb, action)| verb == self.verb && action.is_some())
    }

    fn over(line: &Line, Passage { station, side, station_track, track }: Passage) -> Self {
        Self {
            station: Some(station),
            track: Some(track),
            platform: Some(line.track_number(station, station_track)),
            side: Some(side),
            ..Self::default()
        }
    }

    fn naming(railway: &Railway, action: Action) -> Option<Self> {
        let (line, service) = (&railway.layout.line, |id: TrainId| &railway.services[id.index()]);
        let train = |id| Self { train: Some(service(id).number), ..Self::default() };
        let over = |passage| Self::over(line, passage);
        let at = |station, track| Self { station: Some(station), track: Some(track), ..Self::default() };
        let leaving = |own: Departure| Self { train: train(own.train).train, ..at(own.from, own.track) };
        Some(match action {
            Action::Move(id, Move::CheckBoard(station)) | Action::Tell(id, station) => {
                Self { station: Some(station), ..train(id) }
            }
            Action::Move(id, Move::Appear(track)) => {
                let station = service(id).from;
                Self { station: Some(station), platform: Some(line.track_number(station, track)), ..train(id) }
            }
            Action::Move(id, _) | Action::EndNotice(id) | Action::Rebase(id, _) | Action::Evb(id, _) => train(id),
            Action::Interlocking(step) => match step {
                Interlocking::SetRoute { train: id, passage, .. } => Self { train: train(id).train, ..over(passage) },
                Interlocking::CancelRoute(passage) => over(passage),
                Interlocking::ClearSignal(_) | Interlocking::CloseSignal(_) => Self::default(),
                Interlocking::LockThrough(station, track) | Interlocking::UnlockThrough(station, track) => {
                    at(station, track)
                }
            },
            Action::Formality(ProcedureId { stretch, track }, step) => {
                let cue = Self { stations: vec![stretch.low, stretch.high], track: Some(track), ..Self::default() };
                match step {
                    Formality::Propose { by, last } => {
                        Self { station: Some(by), train: last.and_then(|id| train(id).train), ..cue }
                    }
                    Formality::CloseExits(station)
                    | Formality::TakeControl(station)
                    | Formality::AnswerEnd(station)
                    | Formality::ProposeEnd { by: station } => Self { station: Some(station), ..cue },
                    _ => cue,
                }
            }
            Action::Dispatch(
                own,
                Dispatch::Book { to } | Dispatch::Notify { to } | Dispatch::AuthoriseNotice { to },
            ) => Self { to: Some(to), ..leaving(own) },
            Action::Dispatch(own, _) | Action::Clearance(own, _) => leaving(own),
            Action::Change(id, step) => {
                let cue = Self { stations: id.stations.iter().collect(), track: Some(id.track), ..Self::default() };
                match step {
                    ChangeStep::Ask(station)
                    | ChangeStep::TellSituation(station)
                    | ChangeStep::PassControl(station) => Self { station: Some(station), ..cue },
                    ChangeStep::Answer(side) => Self { side: Some(side), ..cue },
                    ChangeStep::Authorise | ChangeStep::HandOver => cue,
                }
            }
            Action::LiftHold(hold) => Self { side: Some(hold.heading), ..at(hold.from, hold.track) },
            Action::Order(_) => return None,
        })
    }

    fn passage(&self, platform: Option<StationTrack>) -> Option<Passage> {
        Some(Passage { station: self.station?, side: self.side?, station_track: platform?, track: self.track? })
    }

    /// Those that no state bears on, with the signal as it is given.
    fn fixed_referents(&self, railway: &Railway, signal: Option<SignalId>) -> Referents {
        let line = &railway.layout.line;
        let platform =
            self.station.zip(self.platform).and_then(|(station, number)| line.track_numbered(station, number));
        let train = self.train.and_then(|number| railway.train_numbered(number));
        Referents { train, platform, passage: self.passage(platform), signal_of_route: signal, signal_holding: signal }
    }

    fn referents(&self, world: World) -> Referents {
        let fixed = self.fixed_referents(world.railway(), None);
        let route = world.routes().find(|route| Some(route.passage) == fixed.passage && !route.entered);
        let is_named = |&id: &SignalId| self.signal.as_ref().is_none_or(|name| *name == world.layout.signal(id).name);
        Referents {
            signal_of_route: route.and_then(|route| world.signal_of(route)),
            signal_holding: fixed.train.and_then(|id| world.signal_holding(world.train(id)?)).filter(is_named),
            ..fixed
        }
    }

    /// Every verb, with the action that it would make of these names. Saved files rely on the verbs.
    #[rustfmt::skip]
    fn meanings(&self, Referents { train, platform, passage, signal_of_route, signal_holding }: Referents) -> Vec<(&'static str, Option<Action>)> {
        use {ChangeKind::*, Clearance::*};
        let Self { station, to, track, side, .. } = *self;
        let locking = |step: Option<Interlocking>| step.map(Action::Interlocking);
        let route = |clear| locking(Some(Interlocking::SetRoute { train: train?, passage: passage?, clear }));
        let formality = |step: Option<Formality>| match self.stations[..] {
            [a, b] if a != b => Some(Action::Formality(ProcedureId { stretch: Stretch::between(a, b), track: track? }, step?)),
            _ => None,
        };
        let motion = |step| train.map(|train| Action::Move(train, step));
        let departure = || Some(Departure { train: train?, from: station?, track: track? });
        let dispatch = |step: Option<Dispatch>| Some(Action::Dispatch(departure()?, step?));
        let clearance = |step| Some(Action::Clearance(departure()?, step));
        let obtain = |own| clearance(ClearanceStep::Obtain(own));
        let change = |kind, step: Option<ChangeStep>| {
            Some(Action::Change(ChangeId { kind, stations: StationSet::of(self.stations.iter().copied())?, track: track? }, step?))
        };
        let evb = EvbStep::ALL.map(|step| (step.id(), train.map(|train| Action::Evb(train, step))));
        [
            ("set-route", route(false)),
            ("set-route-and-clear", route(true)),
            ("cancel-route", locking(passage.map(Interlocking::CancelRoute))),
            ("clear-signal", locking(signal_of_route.map(Interlocking::ClearSignal))),
            ("close-signal", locking(signal_of_route.map(Interlocking::CloseSignal))),
            ("lock-through", locking(station.zip(track).map(|(at, track)| Interlocking::LockThrough(at, track)))),
            ("unlock-through", locking(station.zip(track).map(|(at, track)| Interlocking::UnlockThrough(at, track)))),
            ("authorise", formality(Some(Formality::Authorise))),
            ("close-exits", formality(station.map(Formality::CloseExits))),
            ("propose", formality(station.map(|by| Formality::Propose { by, last: train }))),
            ("agree", formality(Some(Formality::Agree))),
            ("call-for-rcs", formality(Some(Formality::CallForRcs))),
            ("take-control", formality(station.map(Formality::TakeControl))),
            ("confirm-free", formality(Some(Formality::ConfirmFree))),
            ("secure-through", formality(Some(Formality::SecureThroughRoutes))),
            ("start", formality(Some(Formality::Start))),
            ("propose-end", formality(station.map(|by| Formality::ProposeEnd { by }))),
            ("agree-end", formality(Some(Formality::AgreeEnd))),
            ("end", formality(Some(Formality::End))),
            ("call-end", formality(Some(Formality::CallEnd))),
            ("answer-end", formality(station.map(Formality::AnswerEnd))),
            ("report-failure", formality(Some(Formality::ReportFailure))),
            ("ask", dispatch(Some(Dispatch::Ask))),
            ("grant", dispatch(Some(Dispatch::Grant))),
            ("refuse", dispatch(Some(Dispatch::Refuse))),
            ("invite", dispatch(Some(Dispatch::Invite))),
            ("cancel", dispatch(Some(Dispatch::Cancel))),
            ("book", dispatch(to.map(|to| Dispatch::Book { to }))),
            ("authorise-notice", dispatch(to.map(|to| Dispatch::AuthoriseNotice { to }))),
            ("notify", dispatch(to.map(|to| Dispatch::Notify { to }))),
            ("go", dispatch(Some(Dispatch::Go))),
            ("notify-under-way", dispatch(Some(Dispatch::NotifyUnderWay))),
            ("vouch", dispatch(Some(Dispatch::VouchForArrival))),
            ("log-departure", dispatch(Some(Dispatch::LogDeparture))),
            ("report-arrival", dispatch(Some(Dispatch::ReportArrival))),
            ("end-notice", train.map(Action::EndNotice)),
            ("rebase", train.zip(signal_holding).map(|(train, signal)| Action::Rebase(train, signal))),
            ("ask-to-take-over", change(HandOver, station.map(ChangeStep::Ask))),
            ("tell-situation", change(HandOver, station.map(ChangeStep::TellSituation))),
            ("hand-over", change(HandOver, Some(ChangeStep::HandOver))),
            ("take-over", change(HandOver, station.map(ChangeStep::PassControl))),
            ("authorise-join", change(Join, Some(ChangeStep::Authorise))),
            ("ask-to-join", change(Join, station.map(ChangeStep::Ask))),
            ("agree-join", change(Join, side.map(ChangeStep::Answer))),
            ("take-ml", change(Join, station.map(ChangeStep::PassControl))),
            ("authorise-withdrawal", change(Withdraw, Some(ChangeStep::Authorise))),
            ("ask-to-leave", change(Withdraw, station.map(ChangeStep::Ask))),
            ("agree-leave", change(Withdraw, side.map(ChangeStep::Answer))),
            ("give-back-ml", change(Withdraw, station.map(ChangeStep::PassControl))),
            ("ctc-consent", obtain(CtcConsent)),
            ("non-shunting", obtain(NonShunting)),
            ("atp-off", obtain(AtpOff)),
            ("electric-ask", obtain(ElectricAsked)),
            ("electric-grant", obtain(ElectricHeld)),
            ("rebase-consent", obtain(RebaseConsent)),
            ("ask-hold", obtain(HoldAsked)),
            ("agree-hold", obtain(HoldAgreed)),
            ("check-last-train", obtain(LastTrainChecked)),
            ("see-clear", obtain(SeenClear)),
            ("confirm-route", obtain(RouteConfirmed)),
            ("ask-unblock", obtain(UnblockAsked)),
            ("radio-ask", obtain(RadioAsked)),
            ("radio-authorise", obtain(RadioAuthorised)),
            ("radio-read-back", obtain(RadioReadBack)),
            ("fetch-token", obtain(TokenFetched)),
            ("take-token", obtain(TokenHeld)),
            ("flight-ask", obtain(FlightAsked)),
            ("flight-grant", obtain(FlightGranted)),
            ("keep-interval", obtain(IntervalKept)),
            ("request-canton", obtain(Requested)),
            ("give-back", clearance(ClearanceStep::Withdraw)),
            ("release", clearance(ClearanceStep::Release)),
            ("unblock", clearance(ClearanceStep::Unblock)),
            ("confirm-arrival", clearance(ClearanceStep::ConfirmArrival)),
            ("tell", train.zip(station).map(|(train, at)| Action::Tell(train, at))),
            ("lift-hold", station.zip(side).zip(track).map(|((from, heading), track)| Action::LiftHold(Hold { from, heading, track }))),
            ("appear", platform.and_then(|track| motion(Move::Appear(track)))),
            ("advance", motion(Move::Advance)),
            ("clear-tail", motion(Move::ClearTail)),
            ("halt", motion(Move::Halt)),
            ("ready", motion(Move::Ready)),
            ("leave", motion(Move::Leave)),
            ("run-past", motion(Move::RunPast)),
            ("stop-needlessly", motion(Move::StopNeedlessly)),
            ("exceed-notice-speed", motion(Move::Overspeed(Limit::Notice))),
            ("exceed-sight-speed", motion(Move::Overspeed(Limit::OnSight))),
            ("exceed-points-speed", motion(Move::Overspeed(Limit::Points))),
            ("exceed-checked-points-speed", motion(Move::Overspeed(Limit::CheckedPoints))),
            ("exceed-closed-station-speed", motion(Move::Overspeed(Limit::ClosedStation))),
            ("exceed-speed", motion(Move::Overspeed(Limit::Other))),
            ("check-board", train.zip(station).map(|(train, at)| Action::Move(train, Move::CheckBoard(at)))),
            ("miss-signal", train.zip(signal_holding).map(|(train, id)| Action::Move(train, Move::MissSignal(id)))),
            ("pass-signal", train.zip(signal_holding).map(|(train, id)| Action::Move(train, Move::PassOnOwnCheck(id)))),
        ].into_iter().chain(evb).collect()
    }
}
