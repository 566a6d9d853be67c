//! Socorro: a train that cannot go on is fetched from either side, unless its driver cancels the request (RCF 3.6.3).

use super::errands::{
    assign, berths, drop_routes, is_barred_toward, is_home, message, note_clear, set_out, train_between, write_off,
};
use crate::line::{Chainage, Direction, Gate, Metres, Place, StationId, StationTrack};
use crate::rules::state::{
    Cancelling, Cause, ErrandKind, Party, Railway, Rescue, RescueStage, ServiceKind, Socorro, State, Train, TrainId,
    World,
};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};
use crate::rules::{driver, equipment};

rules! {
    Explanatory SocorroAsked "socorro-asked" "3.6.3.1.1",
    Procedural SocorroHoldsTrain "socorro-holds-train" "3.6.3.1.2",
    Procedural SocorroHoldsTrack "socorro-holds-track" "3.6.3.1.3",
    Procedural SocorroRelayed "socorro-relayed" "3.6.3.1.3",
    Physical RescueFromCollateral "rescue-from-collateral" "3.6.3.2.1",
    Procedural RescueWayFree "rescue-way-free" "3.6.3.2.4",
    Procedural RescueAnnounced "rescue-announced" "3.6.3.2.4",
    Procedural RescuedTrainIn "rescued-train-in" "3.6.3.2.5",
    Procedural RescueNotified "rescue-notified" "3.6.3.3.1",
    Explanatory RescueOrderToGo "rescue-order-to-go" "3.6.3.3.2",
    Explanatory SocorroCancelled "socorro-cancelled" "3.6.3.4.1",
    Procedural SocorroCancelAgreed "socorro-cancel-agreed" "3.6.3.4.2",
    Procedural RescueUnderWay "rescue-under-way" "3.6.3.4.2",
}

/// How far short of the train an engine stops before it couples up.
const BEFORE_COUPLING: Metres = Metres(5.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rescuing {
    Ask,
    Relay,
    PlaceEngine(StationId, StationTrack),
    Announce,
    Notify,
    Couple,
    ReportIn,
    AskToCancel,
    RelayCancel,
    /// The collateral RC's answer.
    Answer {
        may_go: bool,
    },
    TellDriver {
        may_go: bool,
    },
}

impl Step for Rescuing {
    /// The train that has failed.
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let placing =
            blanks.station.zip(blanks.station_track).map(|(station, track)| Self::PlaceEngine(station, track));
        let steps = [
            ("ask-socorro", Some(Self::Ask)),
            ("relay-socorro", Some(Self::Relay)),
            ("place-engine", placing),
            ("announce-rescue", Some(Self::Announce)),
            ("notify-rescue", Some(Self::Notify)),
            ("couple", Some(Self::Couple)),
            ("report-rescued", Some(Self::ReportIn)),
            ("cancel-socorro", Some(Self::AskToCancel)),
            ("relay-socorro-cancel", Some(Self::RelayCancel)),
            ("accept-socorro-cancel", Some(Self::Answer { may_go: true })),
            ("refuse-socorro-cancel", Some(Self::Answer { may_go: false })),
            ("tell-to-go-on", Some(Self::TellDriver { may_go: true })),
            ("tell-to-stay", Some(Self::TellDriver { may_go: false })),
        ];
        verbs_on(blanks.train, steps)
    }

    fn blanks(self, train: TrainId) -> Blanks {
        match self {
            Self::PlaceEngine(station, track) => {
                Blanks { station: Some(station), station_track: Some(track), ..Blanks::of_train(train) }
            }
            _ => Blanks::of_train(train),
        }
    }

    fn actor(self, world: World, train: TrainId) -> Option<Party> {
        if matches!(self, Self::Ask | Self::AskToCancel) {
            return Some(Party::Driver(train));
        }
        let socorro = world.socorro_of(train)?;
        let [sender, receiver] = world.rcs_of(socorro.of);
        Some(match self {
            Self::Couple => Party::Driver(socorro.rescue?.engine),
            Self::Relay | Self::RelayCancel | Self::TellDriver { .. } => sender,
            Self::Answer { .. } => receiver,
            _ => world.rc_beyond(socorro.of.hop, socorro.of.track, socorro.rescue?.side),
        })
    }

    fn station(self, world: World, train: TrainId) -> Option<StationId> {
        let socorro = world.socorro_of(train)?;
        match self {
            Self::Ask | Self::AskToCancel | Self::Couple => None,
            Self::Relay | Self::RelayCancel | Self::TellDriver { .. } => Some(socorro.of.way().0),
            Self::Answer { .. } => Some(socorro.of.way().1),
            _ => Some(socorro.of.hop.end(socorro.rescue?.side)),
        }
    }

    fn reason(self, _: World, _: TrainId) -> Option<Rule> {
        Some(match self {
            Self::Ask => Rule::SocorroAsked,
            Self::Relay => Rule::SocorroRelayed,
            Self::PlaceEngine(..) => Rule::RescueFromCollateral,
            Self::Announce => Rule::RescueAnnounced,
            Self::Notify | Self::Couple => Rule::RescueNotified,
            Self::ReportIn => Rule::RescuedTrainIn,
            Self::AskToCancel => Rule::SocorroCancelled,
            Self::Answer { may_go: false } | Self::TellDriver { may_go: false } => Rule::RescueUnderWay,
            Self::RelayCancel | Self::Answer { .. } | Self::TellDriver { .. } => Rule::SocorroCancelAgreed,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        let train = world.train(id)?;
        if self == Self::Ask {
            let has_driver = world.service(id).kind == ServiceKind::Train;
            only_if(has_driver && world.is_held_by(id, Cause::Failure) && world.socorro_of(id).is_none())?;
            return world.stranding(train).map(drop);
        }
        let &Socorro { of, relayed, rescue, cancelling } = world.socorro_of(id)?;
        let ([sender, receiver], stage) = (world.rcs_of(of), rescue.map(|rescue| rescue.stage));
        let has_two_rcs = sender != receiver;
        let check_sending = |verdict: &mut Verdict| {
            verdict.require(relayed || !has_two_rcs, Rule::SocorroRelayed);
            check_way_free(world, of, rescue?.side, verdict);
            Some(())
        };
        let check_none_out = |may_go: bool, verdict: &mut Verdict| {
            super::threat_to(world, train).filter(|_| may_go).into_iter().for_each(|rule| verdict.breaks(rule));
            verdict.require_none(
                rescue.filter(|r| may_go && r.stage >= RescueStage::Notified).map(|r| r.engine),
                Rule::RescueUnderWay,
            )
        };
        match self {
            Self::Ask => {}
            Self::Relay => only_if(has_two_rcs && !relayed)?,
            Self::PlaceEngine(station, track) => {
                let Rescue { engine, side, .. } = rescue.filter(|rescue| rescue.stage == RescueStage::Ordered)?;
                only_if(
                    station == of.hop.end(side)
                        && world.train(engine).is_none()
                        && berths(world, of, side).contains(&track),
                )?;
                only_if(world.line().gates(station).contains(&Gate::Exit(track, side.opposite())))?;
            }
            Self::Announce => {
                only_if(has_two_rcs && stage == Some(RescueStage::Placed))?;
                check_sending(verdict)?;
            }
            Self::Notify => {
                only_if(matches!(stage?, RescueStage::Placed | RescueStage::Announced))?;
                check_sending(verdict)?;
                verdict.require(stage == Some(RescueStage::Announced) || !has_two_rcs, Rule::RescueAnnounced);
            }
            Self::Couple => {
                only_if(stage? == RescueStage::Notified && world.is_held_by(rescue?.engine, Cause::Coupling))?
            }
            Self::ReportIn => {
                only_if(stage? == RescueStage::Coupled)?;
                let is_whole_train_in = is_home(world, train) && !world.is_incomplete(id);
                verdict.require_none((!is_whole_train_in).then_some(id), Rule::RescuedTrainIn);
            }
            Self::AskToCancel => only_if(cancelling.is_none() && world.stoppage(id, Cause::Failure).is_none())?,
            Self::RelayCancel => only_if(has_two_rcs && cancelling == Some(Cancelling::Asked))?,
            Self::Answer { may_go } => {
                only_if(cancelling == Some(Cancelling::Relayed))?;
                check_none_out(may_go, verdict);
            }
            Self::TellDriver { may_go } => {
                only_if(cancelling? != Cancelling::Refused)?;
                let is_agreed = matches!(cancelling?, Cancelling::Answered { may_go: agreed } if agreed || !may_go);
                verdict.require(is_agreed || !has_two_rcs, Rule::SocorroCancelAgreed);
                check_none_out(may_go, verdict);
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        if self == Self::Ask {
            return register(railway, state, id);
        }
        let mut socorro = *railway.view(state).socorro_of(id)?;
        let of = socorro.of;
        let reaching = |stage| socorro.rescue.map(|rescue| Rescue { stage, ..rescue });
        match self {
            Self::Ask => {}
            Self::Relay => socorro.relayed = true,
            Self::PlaceEngine(station, track) => {
                let Rescue { engine, side, .. } = socorro.rescue?;
                assign(railway, state, engine, ErrandKind::Fetching(id), (station, of.hop.start(side)));
                driver::come_onto_the_line(railway, state, engine, Place::Platform { station, track });
                state.truth.trains.of_mut(engine)?.served = Some(station);
                socorro.rescue = Some(Rescue { berth: Some(track), ..reaching(RescueStage::Placed)? });
            }
            Self::Announce => socorro.rescue = reaching(RescueStage::Announced),
            Self::Notify => {
                let Rescue { engine, side, .. } = socorro.rescue?;
                let at = nearer_end(railway.view(state), railway.view(state).train(id)?, side)?;
                state.stop(engine, Cause::Coupling, Some(at.moved(BEFORE_COUPLING, side)));
                note_clear(railway, state, engine, of, side)?;
                socorro.rescue = reaching(RescueStage::Notified);
            }
            // From here on the two are one train, which goes by the number of the one that failed.
            Self::Couple => {
                let Rescue { engine, side, .. } = socorro.rescue?;
                dismiss(railway, state, engine)?;
                assign(railway, state, engine, ErrandKind::Towed, (of.hop.start(side), of.hop.end(side)));
                set_out(railway, state, of, side, ErrandKind::Towed)?;
                (socorro.rescue, socorro.cancelling) = (reaching(RescueStage::Coupled), Some(Cancelling::Refused));
            }
            Self::ReportIn => write_off(railway, state, of),
            Self::AskToCancel => socorro.cancelling = Some(Cancelling::Asked),
            Self::RelayCancel => socorro.cancelling = Some(Cancelling::Relayed),
            Self::Answer { may_go } => socorro.cancelling = Some(Cancelling::Answered { may_go }),
            // With no engine on its way he has nothing to wait for, and may ask again.
            Self::TellDriver { may_go: false } => {
                socorro.cancelling =
                    socorro.rescue.filter(|r| r.stage >= RescueStage::Notified).map(|_| Cancelling::Refused)
            }
            Self::TellDriver { may_go: true } => call_off(railway, state, socorro),
        }
        let socorros = &mut state.belief.recoveries.socorros;
        *socorros.iter_mut().find(|each| each.of == of)? = socorro;
        socorros.retain(|each| each.of != of || !matches!(self, Self::ReportIn | Self::TellDriver { may_go: true }));
        Some(())
    }

    fn telefonema(self, world: World, id: TrainId, actor: Party) -> Option<Telefonema> {
        let (train, socorro) = (world.train(id)?, world.socorro_of(id));
        let (of, rescue) =
            (socorro.map(|socorro| socorro.of).or(world.stranding(train))?, socorro.and_then(|s| s.rescue));
        let [sender, receiver] = world.rcs_of(of);
        let other = if actor == sender { receiver } else { sender };
        let is_located = world.service(id).kind == ServiceKind::Train && !world.troubles().undetected.contains(&id);
        let answer = |may_go| if may_go { Formula::MayGoOn } else { Formula::MustStay };
        let (formula, to) = match self {
            Self::PlaceEngine(..) | Self::Couple => return None,
            Self::Ask => (Formula::AskSocorro, sender),
            Self::Relay => (Formula::RelaySocorro, other),
            Self::Announce => (Formula::AnnounceRescue, other),
            Self::Notify => {
                (if is_located { Formula::NotifyRescue } else { Formula::NotifySearch }, Party::Driver(rescue?.engine))
            }
            Self::ReportIn => (Formula::TrainIn, other),
            Self::AskToCancel => (Formula::CancelSocorro, sender),
            Self::RelayCancel => (Formula::RelaySocorroCancel, other),
            Self::Answer { may_go } => (answer(may_go), other),
            Self::TellDriver { may_go } => (answer(may_go), Party::Driver(id)),
        };
        let message = Telefonema { at: train.detention.map(|stop| stop.at), ..message(formula, actor, to, of) };
        Some(match (self, rescue) {
            (Self::Announce | Self::Notify | Self::ReportIn, Some(Rescue { engine, side, .. })) => Telefonema {
                engine: Some(engine),
                between: (of.hop.end(side), of.hop.start(side)),
                at: nearer_end(world, train, side),
                ..message
            },
            _ => message,
        })
    }
}

/// Its head, or its tail by its length (RCF 3.6.3.2.2).
fn nearer_end(world: World, train: &Train, side: Direction) -> Option<Chainage> {
    let head = train.detention?.at;
    Some(if side == train.heading { head } else { head.moved(world.service(train.id).length, side) })
}

pub(super) fn register(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let of = railway.view(state).stranding(railway.view(state).train(id)?)?;
    // It takes the place of any retroceso that had yet to begin.
    state.belief.recoveries.set_backs.retain(|set_back| set_back.of.train != id);
    state.belief.recoveries.socorros.push(Socorro { of, relayed: false, rescue: None, cancelling: None });
    state.stop(id, Cause::Socorro, None);
    state.lift(id, |cause| cause == Cause::SettingBack);
    equipment::close_blocked_exits(railway, state);
    Some(())
}

pub(super) fn check_way_free(world: World, of: crate::rules::state::Stranding, side: Direction, verdict: &mut Verdict) {
    verdict.require_none(train_between(world, of, side), Rule::RescueWayFree);
    let is_barred = world.train(of.train).is_some_and(|train| is_barred_toward(world, train, of, side));
    verdict.require(!is_barred, Rule::RescueWayFree);
}

fn dismiss(railway: &Railway, state: &mut State, engine: TrainId) -> Option<()> {
    driver::leave_the_line(railway, state, engine)?;
    drop_routes(railway, state, engine);
    Some(())
}

/// An engine that is already out goes on, toward a train that will no longer be standing.
fn call_off(railway: &Railway, state: &mut State, Socorro { of, rescue, .. }: Socorro) {
    if let Some(Rescue { engine, side, .. }) = rescue {
        if railway.view(state).train(engine).is_some_and(|train| train.stands_in(of.hop.end(side))) {
            dismiss(railway, state, engine);
        }
        let errands = state.truth.troubles.errands.iter_mut();
        errands.filter(|errand| errand.train == engine).for_each(|errand| errand.clear_of.clear());
    }
    state.lift(of.train, |cause| cause == Cause::Socorro);
}
