//! Stopping a train, and letting it go on: by radio, after a signal passed at stop, or when it has parted
//! (RCF 3.6.1, 5.2.1.4, 5.2.2.1.2).

use super::errands::{rc_of, train_between};
use crate::line::{Family, Place, SignalKind, StationId, Stretch, Track};
use crate::rules::state::{
    Authority, Blockage, Cause, Caution, DangerKind, ErrandKind, Party, Position, Railway, SetBackStage, State, Train,
    TrainId, World,
};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};
use crate::rules::telephone::Working;
use crate::rules::{equipment, telephone};

rules! {
    Explanatory TrainDivided "train-divided" "3.6.1.1.2",
    Procedural TrackObstructed "track-obstructed" "3.6.1.3.1",
        Procedural StopByRadio "stop-by-radio" "3.6.1.4.1 a",
    Procedural ReportOverrun "report-overrun" "5.2.1.4.1",
    Procedural ResumeWayFree "resume-way-free" "5.2.1.4.1",
    Procedural TellBeforeChangingRoute "tell-before-changing-route" "5.2.2.1.2",
    Physical StopBeforeWithdrawing "stop-before-withdrawing" "",
    Explanatory TrainHasFailed "train-has-failed" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stopping {
    OrderStop,
    ReportOverrun,
    Resume,
    /// Of a rebase or an order to go, with the driver's enterado.
    Withdraw,
    ReportDivision,
    Rejoin,
    /// The driver is ready for his new way.
    MoveOff,
    WarnOfRunaway,
    /// For works with no train.
    FinishWork,
}

impl Step for Stopping {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("order-stop", Self::OrderStop),
            ("report-overrun", Self::ReportOverrun),
            ("resume", Self::Resume),
            ("withdraw-order", Self::Withdraw),
            ("report-division", Self::ReportDivision),
            ("rejoin", Self::Rejoin),
            ("move-off", Self::MoveOff),
            ("warn-of-runaway", Self::WarnOfRunaway),
            ("finish-work", Self::FinishWork),
        ];
        verbs_on(blanks.train, steps.map(|(verb, step)| (verb, Some(step))))
    }

    fn blanks(self, train: TrainId) -> Blanks {
        Blanks::of_train(train)
    }

    fn actor(self, world: World, id: TrainId) -> Option<Party> {
        match self {
            Self::FinishWork => Some(Party::Works(id)),
            Self::ReportOverrun | Self::ReportDivision | Self::Rejoin | Self::MoveOff => Some(Party::Driver(id)),
            Self::OrderStop | Self::Resume | Self::Withdraw | Self::WarnOfRunaway => rc_of(world, world.train(id)?),
        }
    }

    fn reason(self, world: World, id: TrainId) -> Option<Rule> {
        Some(match self {
            Self::OrderStop => Rule::StopByRadio,
            Self::ReportOverrun => Rule::ReportOverrun,
            Self::Resume if world.stoppages_of(id).any(|stoppage| matches!(stoppage.cause, Cause::Overrun(_))) => {
                Rule::ResumeWayFree
            }
            Self::Resume => Rule::StopByRadio,
            Self::Withdraw => Rule::TellBeforeChangingRoute,
            Self::ReportDivision | Self::Rejoin => Rule::TrainDivided,
            Self::WarnOfRunaway => Rule::RunawayWarning,
            Self::MoveOff | Self::FinishWork => return None,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        if self == Self::FinishWork {
            let is_granted = world.evb_of(id)?.step == crate::rules::state::EvbStep::Grant;
            return only_if(world.recoveries().gangs.contains(&id) && is_granted && !world.has_worked(id));
        }
        let (train, is_runaway) = (world.train(id)?, world.errand_kind(id) == Some(ErrandKind::Runaway));
        only_if(is_runaway == (self == Self::WarnOfRunaway))?;
        let mut holding = world.stoppages_of(id).filter(|stoppage| stoppage.holds);
        match self {
            Self::OrderStop => {
                let is_stopping = world.stoppages_of(id).any(|stoppage| stoppage.cause.is_emergency());
                let is_held =
                    holding.any(|stoppage| stoppage.cause != Cause::Lingering && stoppage.cause != Cause::Preparing);
                only_if(!is_stopping && !is_held && !train.stands_in(world.service(id).to))?;
            }
            Self::ReportOverrun => {
                only_if(holding.any(|each| matches!(each.cause, Cause::Overrun(_)) && !each.reported))?
            }
            Self::Resume => {
                let is_moot_set_back = || world.is_held_by(id, Cause::SettingBack) && world.stranding(train).is_none();
                let is_known = holding.any(|each| {
                    each.cause == Cause::Radio || (matches!(each.cause, Cause::Overrun(_)) && each.reported)
                });
                only_if(is_known || is_moot_set_back())?;
                verdict.0.extend(threat_to(world, train).map(crate::rules::step::Breach::from));
                check_after_overrun(world, train, verdict)?;
            }
            Self::Withdraw => {
                let is_given = |&(holder, _, authority): &(TrainId, _, Authority)| {
                    holder == id
                        && matches!(
                            authority,
                            Authority::OrderToGo | Authority::Rebase { .. } | Authority::UncheckedRebase
                        )
                };
                only_if(world.state.belief.authorities.iter().any(is_given) || world.is_held_by(id, Cause::Lingering))?;
                verdict.require(train.standing, Rule::StopBeforeWithdrawing);
            }
            Self::ReportDivision => only_if(holding.any(|each| each.cause == Cause::Division && !each.reported))?,
            Self::Rejoin => only_if(holding.any(|each| each.cause == Cause::Division && each.reported))?,
            Self::MoveOff => {
                only_if(world.is_held_by(id, Cause::Preparing))?;
                verdict.0.extend(threat_to(world, train).map(crate::rules::step::Breach::from));
                verdict.require(super::crossings::crossing_to_tell(world, train).is_none(), Rule::CrossingNotice);
            }
            Self::WarnOfRunaway => only_if(!world.recoveries().warned_of.contains(&id))?,
            Self::FinishWork => {}
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        match self {
            Self::OrderStop => state.stop(id, Cause::Radio, None),
            Self::ReportOverrun | Self::ReportDivision => {
                let stoppages = state.truth.troubles.stoppages.iter_mut().filter(|each| each.train == id && each.holds);
                stoppages
                    .filter(|each| (each.cause == Cause::Division) == (self == Self::ReportDivision))
                    .for_each(|each| each.reported = true);
            }
            Self::Resume => resume(railway, state, id)?,
            Self::Withdraw => {
                state.belief.authorities.retain(|&(holder, ..)| holder != id);
                state.lift(id, |cause| cause == Cause::Lingering);
                equipment::close_blocked_exits(railway, state);
            }
            Self::Rejoin => make_good(railway, state, id, Cause::Division),
            Self::MoveOff => state.lift(id, |cause| cause == Cause::Preparing),
            Self::WarnOfRunaway => {
                state.belief.recoveries.warned_of.push(id);
                equipment::close_blocked_exits(railway, state);
            }
            Self::FinishWork => state.truth.worked.push(id),
        }
        Some(())
    }

    fn telefonema(self, world: World, id: TrainId, actor: Party) -> Option<Telefonema> {
        let train = world.train(id)?;
        let overrun = world
            .stoppages_of(id)
            .find_map(|each| if let Cause::Overrun(signal) = each.cause { Some(signal) } else { None });
        let passed = world.driver(id)?.overran;
        let (hop, track) = match world.position(train)? {
            Position::OnLine { hop, track } => (hop, track),
            Position::InStation { station, track } => {
                let hop = world.hop(station, train.heading).or(world.hop(station, train.heading.opposite()))?;
                (hop, track.lane().min(Track(world.section_of(hop).tracks - 1)))
            }
        };
        let (formula, to) = match self {
            Self::Rejoin | Self::MoveOff | Self::FinishWork => return None,
            Self::OrderStop => (Formula::StopOrder, Party::Driver(id)),
            Self::ReportOverrun => (Formula::OverrunReport, rc_of(world, train)?),
            Self::Resume if passed.is_some_and(|id| world.layout.signal(id).kind == SignalKind::Exit) => {
                (Formula::ResumeAfterExit, Party::Driver(id))
            }
            Self::Resume => (Formula::Resume, Party::Driver(id)),
            Self::Withdraw => (Formula::OrderWithdrawn, Party::Driver(id)),
            Self::ReportDivision => (Formula::DivisionReport, rc_of(world, train)?),
            Self::WarnOfRunaway => (Formula::RunawayWarning, world.rc_beyond(hop, track, train.heading)),
        };
        let message = Telefonema::new(formula, actor, to, track, (hop.start(train.heading), hop.end(train.heading)));
        Some(Telefonema {
            train: (self != Self::WarnOfRunaway).then_some(id),
            signal: overrun.or(passed),
            at: train.detention.map(|stop| stop.at),
            on_sight: self == Self::Resume && passed.is_some(),
            ..message
        })
    }
}

/// The train goes on by itself, unless that would be toward a known danger.
pub(super) fn make_good(railway: &Railway, state: &mut State, id: TrainId, mended: Cause) {
    let world = railway.view(state);
    if world.train(id).is_some_and(|train| train.detention.is_some() && threat_to(world, train).is_some()) {
        state.stop(id, Cause::Preparing, None);
    }
    state.lift(id, |cause| cause == mended);
}

/// The hop that the train is in, and the next if nothing would stop it before that.
fn bound_for(world: World, train: &Train) -> Vec<(Stretch, Track)> {
    let onward = |station: StationId, lane: Track| {
        let route = world.route_for(train.id, station, train.heading).filter(|route| world.gives_authority(route));
        let through =
            world.is_booked_through(train.id, station).then_some(lane).filter(|_| world.errand(train.id).is_none());
        world.hop(station, train.heading).zip(route.map(|route| route.passage.track).or(through))
    };
    match world.position(train) {
        Some(Position::OnLine { hop, track }) => {
            [Some((hop, track)), onward(hop.end(train.heading), track)].into_iter().flatten().collect()
        }
        Some(Position::InStation { station, track }) => onward(station, track.lane()).into_iter().collect(),
        None => Vec::new(),
    }
}

/// The rule by which the train has to be stopped, for what is known to lie in its way.
pub fn threat_to(world: World, train: &Train) -> Option<Rule> {
    (world.has_blockages() && world.errand_kind(train.id) != Some(ErrandKind::Runaway)).then_some(())?;
    let goal = world.stoppage(train.id, Cause::Coupling).and_then(|stoppage| stoppage.at);
    bound_for(world, train).into_iter().find_map(|(hop, track)| {
        let lies_ahead = |kind| {
            world.dangers().any(|danger| {
                (danger.kind, danger.track) == (kind, Some(track))
                    && hop.contains(danger.section.stretch())
                    && world.is_ahead_of(train, danger.at)
                    && goal.is_none_or(|goal| danger.at.along(train.heading) < goal.along(train.heading))
            })
        };
        // No shunt is let out against a running train, but one that has stopped may have turned toward it.
        let is_shunted = train.detention.is_some()
            && lies_ahead(DangerKind::Shunt)
            && world.blockages(hop, track).any(|blockage| blockage == Blockage::Shunt);
        let mut runaways = world.recoveries().warned_of.iter().filter_map(|&id| world.train(id));
        let is_faced = runaways.any(|runaway| {
            (runaway.heading != train.heading || runaway.detention.is_some())
                && world.errand_kind(train.id) != Some(ErrandKind::Fetching(runaway.id))
                && world.reach_of_runaway(runaway).is_some_and(|(reach, on)| on == track && reach.overlaps(hop))
                && world.is_ahead_of(train, world.layout.end_of(runaway.head, train.heading).into())
        });
        lies_ahead(DangerKind::Obstruction)
            .then_some(Rule::TrackObstructed)
            .or(is_shunted.then_some(Rule::ShuntHoldsTrack))
            .or(is_faced.then_some(Rule::RunawayHoldsTrack))
    })
}

/// A train that is where no signal let it be goes on only if the RC could have sent it there.
fn check_after_overrun(world: World, train: &Train, verdict: &mut Verdict) -> Option<()> {
    if world.errand_kind(train.id) == Some(ErrandKind::SettingBackUnasked) {
        let between = world.stranding(train).and_then(|of| train_between(world, of, train.heading));
        verdict.require_none(between, Rule::SetBackWayFree);
    }
    if let Some(of) = world.stranding(train).filter(|_| !world.is_outside_block(train.id)) {
        let procedure = world.procedure_on(of.hop, of.track).filter(|procedure| procedure.is_in_force());
        let is_booked = world.entries_of(train.id).any(|entry| entry.stretch().contains(of.hop));
        verdict.require(is_booked || procedure.is_none(), Rule::ResumeWayFree);
    }
    let Some(signal) = world.driver(train.id)?.overran.map(|id| world.layout.signal(id)) else { return Some(()) };
    if let Place::Points(passage) = train.head {
        let mut crossing = world.routes_at(passage.station).filter(|route| route.passage.conflicts_with(passage));
        verdict
            .require_none(crossing.find(|route| route.train != train.id).map(|route| route.train), Rule::ResumeWayFree);
    }
    match world.position(train)? {
        Position::InStation { station, track } => verdict
            .require_none(world.holder_of(station, track).filter(|&other| other != train.id), Rule::ResumeWayFree),
        Position::OnLine { hop, track } if signal.kind == SignalKind::Exit => {
            match telephone::working(world, hop, track, train.heading) {
                Working::Barred(rule) => verdict.breaks(rule),
                Working::Booked { procedure, .. } => {
                    verdict.0.extend(telephone::canton_obstacle(world, procedure, hop, train.id));
                }
                Working::Signals => {
                    let may_follow = |other: &TrainId| {
                        world.family(hop, track) == Family::Ba
                            && world.train(*other).is_some_and(|other| other.heading == train.heading)
                    };
                    let other =
                        equipment::other_train_in(world, hop, track, train.id).filter(|other| !may_follow(other));
                    verdict.require_none(other, Rule::ResumeWayFree);
                }
            }
        }
        Position::OnLine { .. } => {}
    }
    Some(())
}

/// A retroceso that the train has stopped too late for, inside a station, comes to nothing; and so does its cancelling.
fn resume(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let is_in_station = railway.view(state).stranding(railway.view(state).train(id)?).is_none();
    if is_in_station {
        let set_backs = &mut state.belief.recoveries.set_backs;
        set_backs.retain(|each| each.of.train != id || each.stage >= SetBackStage::Authorised);
        set_backs.iter_mut().filter(|each| each.of.train == id).for_each(|each| each.cancelling = None);
    }
    state.lift(id, |cause| {
        matches!(cause, Cause::Radio | Cause::Overrun(_) | Cause::Lingering)
            || (is_in_station && cause == Cause::SettingBack)
    });
    let driver = state.driver_mut(id)?;
    driver.haste = None;
    if driver.overran.take().is_some() {
        driver.caution = Caution::OnSight;
    }
    Some(())
}
