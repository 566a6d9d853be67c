//! What station staff do wrong that no step of theirs, taken out of turn, would amount to.

use super::incidents::{apply_incident, check_incident};
use crate::line::{Chainage, Outlet, Passage, SignalId, StationId};
use crate::rules::equipment;
use crate::rules::rebase::Rebase;
use crate::rules::routes::Interlocking;
use crate::rules::state::{Authority, Party, Railway, State, TrainId, World};
use crate::rules::step::{Blanks, Incident, Order, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural TrainMustFit "train-must-fit" "",
    Procedural SignalsProvedFirst "signals-proved-first" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blunder {
    /// He frees a route by the emergency release, taking its train to be somewhere else, and tells its driver nothing.
    ReleaseRoute(Passage),
    /// Into a track that is too short.
    Misroute(TrainId, Passage),
    /// Over points that are not detected, with no check by him or by the driver.
    RebaseUnchecked(TrainId, SignalId),
    LeaveUnsecured(Outlet, Option<Chainage>),
    /// Trains are let run on a signal that has been worked on and not proved, and it shows vía libre whatever is ahead.
    SkipSignalTest(StationId, SignalId),
}

impl Blunder {
    /// The incident that it sets off, if it needs something provided.
    pub fn order(self) -> Option<Order> {
        let Self::LeaveUnsecured(outlet, rests_at) = self else { return None };
        Some(Incident::Runaway { outlet, rests_at, number: None }.into())
    }
}

fn routing(train: TrainId, passage: Passage) -> Interlocking {
    Interlocking::SetRoute { train, passage, clear: true }
}

impl Step for Blunder {
    type On = ();

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("release-route", blanks.passage().map(Self::ReleaseRoute)),
            ("misroute", blanks.train.zip(blanks.passage()).map(|(train, passage)| Self::Misroute(train, passage))),
            (
                "rebase-unchecked",
                blanks.train.zip(blanks.signal).map(|(train, signal)| Self::RebaseUnchecked(train, signal)),
            ),
            ("leave-unsecured", blanks.outlet().map(|outlet| Self::LeaveUnsecured(outlet, blanks.at))),
            (
                "skip-signal-test",
                blanks.station.zip(blanks.signal).map(|(station, signal)| Self::SkipSignalTest(station, signal)),
            ),
        ];
        verbs_on(Some(()), steps)
    }

    fn blanks(self, (): ()) -> Blanks {
        match self {
            Self::ReleaseRoute(passage) => Blanks::of_passage(passage),
            Self::Misroute(train, passage) => routing(train, passage).blanks(()),
            Self::RebaseUnchecked(train, signal) => Rebase.blanks((train, signal)),
            Self::LeaveUnsecured(outlet, at) => Blanks { at, ..Blanks::of_outlet(outlet) },
            Self::SkipSignalTest(station, signal) => {
                Blanks { station: Some(station), signal: Some(signal), ..Blanks::default() }
            }
        }
    }

    fn actor(self, world: World, (): ()) -> Option<Party> {
        Some(match self {
            Self::ReleaseRoute(passage) | Self::Misroute(_, passage) => world.operator(passage.station, passage.side),
            Self::RebaseUnchecked(_, signal) | Self::SkipSignalTest(_, signal) => world.operator_of(signal),
            Self::LeaveUnsecured(outlet, _) => Party::Station(outlet.station),
        })
    }

    fn station(self, world: World, (): ()) -> Option<StationId> {
        let blanks = self.blanks(());
        blanks.station.or(blanks.signal.map(|id| world.layout.signal(id).station))
    }

    fn reason(self, _: World, (): ()) -> Option<Rule> {
        None
    }

    fn check(self, world: World, (): (), verdict: &mut Verdict) -> Option<()> {
        match self {
            Self::ReleaseRoute(passage) => {
                let route = world
                    .routes()
                    .find(|route| route.passage == passage && !route.entered && world.gives_authority(route))?;
                verdict.require_none(Some(route.train), Rule::TellBeforeChangingRoute);
            }
            Self::Misroute(train, passage) => {
                routing(train, passage).check(world, (), verdict)?;
                verdict.0.iter_mut().find(|breach| breach.rule == Rule::TrackTooShort)?.rule = Rule::TrainMustFit;
            }
            Self::RebaseUnchecked(train, id) => {
                let signal = world.layout.signal(id);
                only_if(
                    signal.kind.guards_route() && world.post(signal.station).points_failed[signal.side() as usize],
                )?;
                verdict.breaks(Rule::PointsLieWrong);
                Rebase.check(world, (train, id), verdict)?;
            }
            Self::LeaveUnsecured(outlet, rests_at) => {
                check_incident(world, Incident::Runaway { outlet, rests_at, number: None }, verdict)?;
                verdict.breaks(Rule::VehiclesSecured);
            }
            Self::SkipSignalTest(station, id) => {
                let signal = world.layout.signal(id);
                only_if(signal.station == station && !signal.absent && !world.troubles().falsely_clear.contains(&id))?;
                verdict.breaks(Rule::SignalsProvedFirst);
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, (): ()) -> Option<()> {
        match self {
            Self::ReleaseRoute(passage) => equipment::cancel_route(railway, state, passage),
            Self::Misroute(train, passage) => {
                routing(train, passage).apply(railway, state, ())?;
                state.truth.troubles.misrouted.push(train);
            }
            Self::RebaseUnchecked(train, signal) => {
                Rebase.apply(railway, state, (train, signal))?;
                state.belief.authorities.last_mut()?.2 = Authority::UncheckedRebase;
            }
            Self::LeaveUnsecured(outlet, rests_at) => {
                apply_incident(railway, state, Incident::Runaway { outlet, rests_at, number: None })?
            }
            Self::SkipSignalTest(_, signal) => state.truth.troubles.falsely_clear.push(signal),
        }
        Some(())
    }

    fn telefonema(self, world: World, (): (), actor: Party) -> Option<Telefonema> {
        let Self::RebaseUnchecked(train, signal) = self else { return None };
        Some(Telefonema { check_points: false, on_sight: false, ..Rebase.telefonema(world, (train, signal), actor)? })
    }
}
