//! Retroceso: a train goes back to the station that it left, unless that is cancelled (RCF 3.6.2).

use super::errands::{drop_routes, is_barred_toward, is_home, message, set_out, train_between, write_off};
use crate::line::StationId;
use crate::rules::driver;
use crate::rules::state::{
    Cancelling, Cause, Caution, ErrandKind, Party, Railway, SetBack, SetBackStage, State, Stranding, TrainId, World,
};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural NoSettingBackUnasked "no-setting-back-unasked" "3.6.2.1.1",
    Explanatory SetBackAsked "set-back-asked" "3.6.2.2.1",
    Procedural SetBackAgreed "set-back-agreed" "3.6.2.2.2",
    Procedural SetBackWayFree "set-back-way-free" "3.6.2.2.2",
    Explanatory SetBackAuthorised "set-back-authorised" "3.6.2.2.3",
    Procedural SetBackIn "set-back-in" "3.6.2.2.5",
    Procedural SetBackHoldsTrack "set-back-holds-track" "3.6.2.3.5",
    Explanatory SetBackCancelled "set-back-cancelled" "3.6.2.4.1",
    Procedural SetBackCancelAgreed "set-back-cancel-agreed" "3.6.2.4",
    Procedural WayOnFree "way-on-free" "3.6.2.4.3",
    Explanatory SetBackCancelReported "set-back-cancel-reported" "3.6.2.4.6",
    Physical NoTrackToGoBackTo "no-track-to-go-back-to" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SettingBack {
    Ask,
    /// The PM's.
    Agree,
    Authorise,
    TellCollateral,
    ReportIn,
    AskToCancel,
    /// The PM's.
    AgreeCancel,
    RelayCancel,
    Answer {
        may_go: bool,
    },
    Resume,
    ReportCancelled,
}

impl Step for SettingBack {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("ask-set-back", Self::Ask),
            ("agree-set-back", Self::Agree),
            ("authorise-set-back", Self::Authorise),
            ("tell-of-set-back", Self::TellCollateral),
            ("report-set-back", Self::ReportIn),
            ("ask-to-cancel-set-back", Self::AskToCancel),
            ("agree-set-back-cancel", Self::AgreeCancel),
            ("relay-set-back-cancel", Self::RelayCancel),
            ("accept-set-back-cancel", Self::Answer { may_go: true }),
            ("refuse-set-back-cancel", Self::Answer { may_go: false }),
            ("resume-after-set-back", Self::Resume),
            ("report-set-back-cancelled", Self::ReportCancelled),
        ];
        verbs_on(blanks.train, steps.map(|(verb, step)| (verb, Some(step))))
    }

    fn blanks(self, train: TrainId) -> Blanks {
        Blanks::of_train(train)
    }

    fn actor(self, world: World, train: TrainId) -> Option<Party> {
        let [sender, receiver] = world.rcs_of(world.set_back_of(train)?.of);
        Some(match self {
            Self::Ask | Self::AskToCancel => Party::Driver(train),
            Self::Agree | Self::AgreeCancel => Party::Pm,
            Self::Answer { .. } | Self::ReportCancelled => receiver,
            _ => sender,
        })
    }

    fn station(self, world: World, train: TrainId) -> Option<StationId> {
        let (behind, ahead) = world.set_back_of(train)?.of.way();
        Some(if matches!(self, Self::Answer { .. } | Self::ReportCancelled) { ahead } else { behind })
    }

    fn reason(self, _: World, _: TrainId) -> Option<Rule> {
        Some(match self {
            Self::Ask => Rule::SetBackAsked,
            Self::Agree | Self::TellCollateral => Rule::SetBackAgreed,
            Self::Authorise => Rule::SetBackAuthorised,
            Self::ReportIn => Rule::SetBackIn,
            Self::AskToCancel => Rule::SetBackCancelled,
            Self::AgreeCancel | Self::RelayCancel | Self::Resume => Rule::SetBackCancelAgreed,
            Self::Answer { .. } => Rule::WayOnFree,
            Self::ReportCancelled => Rule::SetBackCancelReported,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        let (train, &SetBack { of, stage, cancelling, .. }) = (world.train(id)?, world.set_back_of(id)?);
        let [sender, receiver] = world.rcs_of(of);
        let has_two_rcs = sender != receiver;
        let has_stopped = world.is_held_by(id, Cause::SettingBack) && world.stranding(train).is_some();
        let check_way_on =
            |verdict: &mut Verdict| verdict.require(!is_barred_toward(world, train, of, of.heading), Rule::WayOnFree);
        match self {
            Self::Ask => only_if(stage == SetBackStage::Wanted && has_stopped)?,
            Self::Agree => only_if(stage == SetBackStage::Asked)?,
            Self::Authorise => {
                only_if(matches!(stage, SetBackStage::Asked | SetBackStage::Agreed) && has_stopped)?;
                only_if(!world.is_held_by(id, Cause::Failure) && world.stoppage(id, Cause::Division).is_none())?;
                verdict.require(stage == SetBackStage::Agreed, Rule::SetBackAgreed);
                verdict.require_none(train_between(world, of, of.heading.opposite()), Rule::SetBackWayFree);
                verdict.require(!is_barred_toward(world, train, of, of.heading.opposite()), Rule::SetBackWayFree);
            }
            Self::TellCollateral => only_if(has_two_rcs && stage == SetBackStage::Authorised)?,
            Self::ReportIn => {
                only_if(matches!(stage, SetBackStage::Authorised | SetBackStage::Told))?;
                verdict
                    .require_none((!is_home(world, train) || world.is_incomplete(id)).then_some(id), Rule::SetBackIn);
            }
            Self::AskToCancel => only_if(cancelling == Some(Cancelling::Wanted) && has_stopped)?,
            Self::AgreeCancel => only_if(cancelling == Some(Cancelling::Asked))?,
            Self::RelayCancel => {
                only_if(has_two_rcs && matches!(cancelling?, Cancelling::Asked | Cancelling::Agreed))?;
                verdict.require(cancelling == Some(Cancelling::Agreed), Rule::SetBackCancelAgreed);
            }
            Self::Answer { may_go } => {
                only_if(cancelling == Some(if has_two_rcs { Cancelling::Relayed } else { Cancelling::Agreed }))?;
                only_if(has_two_rcs || !may_go)?;
                if may_go {
                    check_way_on(verdict);
                }
            }
            Self::Resume => {
                only_if(cancelling? != Cancelling::Wanted)?;
                let needed = if has_two_rcs { Cancelling::Answered { may_go: true } } else { Cancelling::Agreed };
                verdict.require(cancelling == Some(needed), Rule::SetBackCancelAgreed);
                check_way_on(verdict);
            }
            Self::ReportCancelled => only_if(stage == SetBackStage::Resumed && world.has_reached(train, of.way().1))?,
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        let mut set_back = *railway.view(state).set_back_of(id)?;
        let (of, [sender, receiver]) = (set_back.of, railway.view(state).rcs_of(set_back.of));
        match self {
            Self::Ask => set_back.stage = SetBackStage::Asked,
            Self::Agree => set_back.stage = SetBackStage::Agreed,
            Self::Authorise => {
                set_out(railway, state, of, of.heading.opposite(), ErrandKind::SettingBack)?;
                set_back.stage = SetBackStage::Authorised;
            }
            Self::TellCollateral => set_back.stage = SetBackStage::Told,
            Self::ReportIn => write_off(railway, state, of),
            Self::AskToCancel => set_back.cancelling = Some(Cancelling::Asked),
            Self::AgreeCancel => set_back.cancelling = Some(Cancelling::Agreed),
            Self::RelayCancel => set_back.cancelling = Some(Cancelling::Relayed),
            Self::Answer { may_go: true } => set_back.cancelling = Some(Cancelling::Answered { may_go: true }),
            Self::Answer { may_go: false } => {
                set_back.cancelling = None;
                state.lift(id, |cause| cause == Cause::SettingBack);
            }
            Self::Resume => {
                resume(railway, state, of)?;
                (set_back.stage, set_back.cancelling) = (SetBackStage::Resumed, None);
            }
            Self::ReportCancelled => {}
        }
        let is_over =
            matches!(self, Self::ReportIn | Self::ReportCancelled) || (self == Self::Resume && sender == receiver);
        let set_backs = &mut state.belief.recoveries.set_backs;
        *set_backs.iter_mut().find(|each| each.of == of)? = set_back;
        set_backs.retain(|each| each.of != of || !is_over);
        Some(())
    }

    fn telefonema(self, world: World, id: TrainId, actor: Party) -> Option<Telefonema> {
        let of = world.set_back_of(id)?.of;
        let [sender, receiver] = world.rcs_of(of);
        let (formula, to) = match self {
            Self::Agree | Self::AgreeCancel => return None,
            Self::Ask => (Formula::AskSetBack, sender),
            Self::Authorise => (Formula::SetBack, Party::Driver(id)),
            Self::TellCollateral => (Formula::SetBackTold, receiver),
            Self::ReportIn => (Formula::TrainIn, receiver),
            Self::AskToCancel => (Formula::AskToCancelSetBack, sender),
            Self::RelayCancel => (Formula::RelaySetBackCancel, receiver),
            Self::Answer { may_go: true } => (Formula::AcceptSetBackCancel, sender),
            Self::Answer { may_go: false } => {
                (Formula::RefuseSetBackCancel, if sender == receiver { Party::Driver(id) } else { sender })
            }
            Self::Resume => (Formula::ResumeAfterSetBack, Party::Driver(id)),
            Self::ReportCancelled => (Formula::SetBackCancelled, sender),
        };
        Some(Telefonema { at: world.train(id)?.detention.map(|stop| stop.at), ..message(formula, actor, to, of) })
    }
}

/// Whether an obstruction or a shunt lies between the train and the station on that side.
/// He has passed signals that were nonexistent for him, so with no notice he goes on sight as far as the next.
fn resume(railway: &Railway, state: &mut State, of: Stranding) -> Option<()> {
    let id = of.train;
    state.truth.troubles.errands.retain(|errand| errand.train != id);
    drop_routes(railway, state, id);
    state.stop(id, Cause::Preparing, None);
    state.lift(id, |cause| cause != Cause::Preparing);
    driver::turn(railway, state, id)?;
    state.truth.trains.of_mut(id)?.reached = of.way().0;
    let world = railway.view(state);
    let train = world.train(id)?;
    if world.notice_of(train).is_none() {
        let behind = driver::train_to_follow(world, train, train.head);
        state.truth.trains.of_mut(id)?.behind = behind;
        state.driver_mut(id)?.caution = Caution::OnSight;
    }
    Some(())
}
