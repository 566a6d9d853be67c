//! Establishing a BT (RCF 4.4.2.1) or a BTV (RCF 4.4.3.1, 4.4.3.2), between two stations or by the CTC.

use super::modes::stations_in_ml;
use super::restoring::is_winding_up;
use super::through_routes::check_locking;
use crate::line::{Control, Direction, StationId, Stretch};
use crate::rules::state::{
    BtBeneath, Charge, Entry, Party, Procedure, ProcedureId, Railway, Regime, Route, Stage, State, TrainId, World,
};
use crate::rules::step::{Blanks, Formula, Moment, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};
use crate::rules::{equipment, stations, works};

rules! {
    Procedural BtAuthorisation "bt-authorisation" "4.4.2.1.1",
    Procedural BtExitsClosed "bt-exits-closed" "4.4.2.1.4 a",
    Procedural BtProposal "bt-proposal" "4.4.2.1.4 a",
    Procedural BtLastTrainArrived "bt-last-train-arrived" "4.4.2.1.4 b",
    Procedural CtcCallsForRcs "ctc-calls-for-rcs" "4.4.2.1.5",
    Procedural BtStretchFree "bt-stretch-free" "4.4.2.1.5 a",
    Explanatory CtcStartsBt "ctc-starts-bt" "4.4.2.1.5 c",
    Procedural BtEndsClosed "bt-ends-closed" "4.4.2.3.1 a",
    Procedural BtvAuthorisation "btv-authorisation" "4.4.3.1",
    Procedural BtvProposal "btv-proposal" "4.4.3.2",
    Procedural BtvStretchFree "btv-stretch-free" "4.4.3.2",
    Procedural BtvFailureReported "btv-failure-reported" "4.4.3.2",
    Procedural BtvExitsClosed "btv-exits-closed" "4.4.3.2.1 a",
    Procedural BtvLastTrainArrived "btv-last-train-arrived" "4.4.3.2.1 b",
    Explanatory CtcStartsBtv "ctc-starts-btv" "4.4.3.2.2 a",
    Procedural BtvEndsClosed "btv-ends-closed" "4.4.3.5.1",
    Procedural CtcBtOneCanton "ctc-bt-one-canton" "F-RCF-01/2021 4.[1] c",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Establishing {
    Authorise,
    CloseExits(StationId),
    /// L4.10 or L4.24, naming the last train sent.
    Propose {
        by: StationId,
        last: Option<TrainId>,
    },
    /// L4.11 or L4.25.
    Agree,
    CallForRcs,
    TakeControl(StationId),
    ConfirmFree,
    SecureThroughRoutes,
    /// L4.12 or L4.26.
    Start,
    /// The block has failed under a BTV, or a BT is ordered there: the other station and the PM are told.
    ReportFailure,
}

impl Step for Establishing {
    type On = ProcedureId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("authorise", Some(Self::Authorise)),
            ("close-exits", blanks.station.map(Self::CloseExits)),
            ("propose", blanks.station.map(|by| Self::Propose { by, last: blanks.train })),
            ("agree", Some(Self::Agree)),
            ("call-for-rcs", Some(Self::CallForRcs)),
            ("take-control", blanks.station.map(Self::TakeControl)),
            ("confirm-free", Some(Self::ConfirmFree)),
            ("secure-through", Some(Self::SecureThroughRoutes)),
            ("start", Some(Self::Start)),
            ("report-failure", Some(Self::ReportFailure)),
        ];
        verbs_on(blanks.procedure(), steps)
    }

    fn blanks(self, id: ProcedureId) -> Blanks {
        match self {
            Self::Propose { by, last } => Blanks { train: last, ..Blanks::of_procedure(id, Some(by)) },
            Self::CloseExits(station) | Self::TakeControl(station) => Blanks::of_procedure(id, Some(station)),
            _ => Blanks::of_procedure(id, None),
        }
    }

    fn actor(self, world: World, id: ProcedureId) -> Option<Party> {
        let procedure = world.procedure(id)?;
        Some(match (self, procedure.stage) {
            (Self::Authorise, _) => stations::authoriser_of(world, id.stretch),
            (Self::CloseExits(station), _) => world.operator(station, procedure.heading_from(station)),
            (Self::Propose { by, .. }, _) => world.rc_at(procedure, by),
            (Self::Agree, Stage::Proposed { by, .. }) => world.rc_at(procedure, procedure.other_end(by)),
            (Self::ReportFailure, _) => world.rc_at(procedure, id.stretch.start(id.track.normal_direction())),
            _ => world.rc_at(procedure, id.stretch.low),
        })
    }

    fn station(self, world: World, id: ProcedureId) -> Option<StationId> {
        match self {
            Self::CloseExits(station) | Self::TakeControl(station) | Self::Propose { by: station, .. } => Some(station),
            Self::Agree => world.procedure(id)?.answering_station(),
            _ => self.actor(world, id)?.station(),
        }
    }

    fn reason(self, world: World, id: ProcedureId) -> Option<Rule> {
        let procedure = world.procedure(id)?;
        let pick = |bt, btv| procedure.regime.pick(bt, btv);
        Some(match self {
            Self::Authorise => pick(Rule::BtAuthorisation, Rule::BtvAuthorisation),
            Self::CloseExits(_) if procedure.charge == Charge::Ctc || procedure.exits_closed.contains(&true) => {
                pick(Rule::BtEndsClosed, Rule::BtvEndsClosed)
            }
            Self::CloseExits(_) => pick(Rule::BtExitsClosed, Rule::BtvExitsClosed),
            Self::Propose { .. } => pick(Rule::BtProposal, Rule::BtvProposal),
            Self::Agree => pick(Rule::BtLastTrainArrived, Rule::BtvLastTrainArrived),
            Self::CallForRcs => Rule::CtcCallsForRcs,
            Self::TakeControl(_) => Rule::CtcBtStationsInMc,
            Self::ConfirmFree => pick(Rule::BtStretchFree, Rule::BtvStretchFree),
            Self::SecureThroughRoutes => Rule::ThroughRoutes,
            Self::Start => pick(Rule::CtcStartsBt, Rule::CtcStartsBtv),
            Self::ReportFailure => Rule::BtvFailureReported,
        })
    }

    fn check(self, world: World, id: ProcedureId, verdict: &mut Verdict) -> Option<()> {
        let procedure = world.procedure(id).filter(|procedure| !procedure.nominal)?;
        let (regime, stage) = (procedure.regime, procedure.stage);
        let (by_ctc, preparing) =
            (procedure.charge == Charge::Ctc, matches!(stage, Stage::Ordered | Stage::Authorised));
        let authorised = |verdict: &mut Verdict| {
            verdict.require(stage != Stage::Ordered, regime.pick(Rule::BtAuthorisation, Rule::BtvAuthorisation));
        };

        match self {
            Self::Authorise => only_if(stage == Stage::Ordered)?,
            Self::CloseExits(station) => {
                only_if(procedure.is_being_established() && procedure.ends_at(station))?;
                only_if(!procedure.exits_closed[procedure.heading_from(station) as usize])?;
                let routed = exit_routes(world, id, station).find_map(|route| world.committed_to(route));
                let unrouted =
                    equipment::sent_unrouted_into(world, id.stretch, id.track).find(|&(_, from)| from == station);
                verdict.require_none(routed.or(unrouted.map(|(train, _)| train)), Rule::RouteInUse);
            }
            Self::Propose { by, last } => {
                only_if(preparing && !by_ctc && procedure.ends_at(by))?;
                authorised(verdict);
                let rightful = by == proposer(world, procedure) && last == last_train_sent(world, procedure, by);
                verdict.require(rightful, regime.pick(Rule::BtProposal, Rule::BtvProposal));
                let closed = procedure.exits_closed[procedure.heading_from(by) as usize];
                verdict.require(closed, regime.pick(Rule::BtExitsClosed, Rule::BtvExitsClosed));
            }
            Self::Agree => {
                only_if(matches!(stage, Stage::Proposed { .. }))?;
                works::check_no_evb(world, id, verdict);
                let awaited = world
                    .traffic(id.stretch, id.track)
                    .still_expected()
                    .or(procedure.entries.first().map(Entry::train))
                    .or(world.vehicles_in(id.stretch, id.track));
                verdict.require_none(awaited, regime.pick(Rule::BtLastTrainArrived, Rule::BtvLastTrainArrived));
                check_ends_closed(world, procedure, verdict);
            }
            Self::CallForRcs => only_if(preparing && procedure.is_ctc_bt() && !procedure.rcs_called)?,
            Self::TakeControl(station) => {
                only_if(
                    preparing && procedure.is_ctc_bt() && stations_in_ml(world, procedure).any(|id| id == station),
                )?;
            }
            Self::ConfirmFree => {
                only_if(preparing && by_ctc && !procedure.confirmed_free)?;
                works::check_no_evb(world, id, verdict);
                let inside = equipment::train_in_or_let_into(world, id.stretch, id.track);
                verdict.require_none(inside, regime.pick(Rule::BtStretchFree, Rule::BtvStretchFree));
                check_ends_closed(world, procedure, verdict);
            }
            Self::SecureThroughRoutes => {
                only_if(preparing && lacks_through_routes(world, procedure))?;
                verdict.require(stations_in_ml(world, procedure).next().is_none(), Rule::CtcBtStationsInMc);
                verdict.require(procedure.confirmed_free, Rule::BtStretchFree);
            }
            Self::Start => {
                only_if(preparing && by_ctc)?;
                authorised(verdict);
                works::check_no_evb(world, id, verdict);
                check_start(world, procedure, verdict);
            }
            Self::ReportFailure => {
                only_if(regime == Regime::Btv && !by_ctc && procedure.is_in_force())?;
                let is_news = world.block_failed(id.stretch, id.track) && !procedure.failure_reported;
                only_if(is_news || procedure.bt_beneath == BtBeneath::Ordered)?;
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
        let failed = railway.view(state).block_failed(id.stretch, id.track);
        let procedure = state.procedure_mut(id)?;
        match self {
            Self::Authorise => procedure.stage = Stage::Authorised,
            Self::CloseExits(station) => {
                let heading = procedure.heading_from(station);
                procedure.exits_closed[heading as usize] = true;
                let passages: Vec<_> =
                    exit_routes(railway.view(state), id, station).map(|route| route.passage).collect();
                passages.into_iter().for_each(|passage| equipment::cancel_route(railway, state, passage));
            }
            Self::Propose { by, last } => procedure.stage = Stage::Proposed { by, last },
            Self::Agree => procedure.stage = Stage::InForce,
            Self::Start => start(railway, state, id)?,
            Self::CallForRcs => procedure.rcs_called = true,
            Self::TakeControl(station) => state.set_control(station, Control::Central),
            Self::ConfirmFree => procedure.confirmed_free = true,
            Self::SecureThroughRoutes => {
                procedure.through_secured = true;
                // The main track is only preferred: one with a train on it is locked when a train needs it.
                for station in id.stretch.inner_stations() {
                    if Verdict::allows(|verdict| check_locking(railway.view(state), station, id.track, verdict)) {
                        equipment::lock_through(state, station, id.track);
                    }
                }
            }
            Self::ReportFailure => {
                procedure.failure_reported = failed;
                if procedure.bt_beneath == BtBeneath::Ordered {
                    procedure.bt_beneath = BtBeneath::InForce;
                }
            }
        }
        Some(())
    }

    fn telefonema(self, world: World, id: ProcedureId, actor: Party) -> Option<Telefonema> {
        use Formula::*;
        let (procedure, ProcedureId { stretch, track }) = (world.procedure(id)?, id);
        let message = |bt, btv, to| {
            Telefonema::new(procedure.regime.pick(bt, btv), actor, to, track, (stretch.low, stretch.high))
        };
        Some(match (self, procedure.stage) {
            (Self::Propose { by, last }, _) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Departure(train, by)),
                particulars: (procedure.regime == Regime::Bt).then(|| stretch.inner_stations().collect()),
                ..message(ProposeBt, ProposeBtv, world.rc_at(procedure, procedure.other_end(by)))
            },
            (Self::Agree, Stage::Proposed { by, last }) => Telefonema {
                train: last,
                moment: last.map(|train| Moment::Arrival(train, procedure.other_end(by))),
                ..message(AgreeBt, AgreeBtv, world.rc_at(procedure, by))
            },
            (Self::Start, _) => {
                let whole = with_adjoining_bts(world, procedure);
                Telefonema { between: (whole.low, whole.high), ..message(StartBt, StartBtv, actor) }
            }

            (Self::ReportFailure, _) => {
                let other = world.rc_at(procedure, stretch.end(track.normal_direction()));
                Telefonema { to: vec![other, Party::Pm], ..message(BtvBlockFailed, BtvBlockFailed, actor) }
            }
            _ => return None,
        })
    }
}

/// The station that opens the exchange of telefonemas (RCF 4.4.2.1.4 a, 4.4.3.2).
pub fn proposer(world: World, procedure: &Procedure) -> StationId {
    let ProcedureId { stretch, track } = procedure.id;
    let unused = if world.section_of(stretch).block.is_two_way() { Direction::Up } else { track.normal_direction() };
    stretch
        .start(procedure.regime.pick(world.traffic(stretch, track).latest.unwrap_or(unused), track.normal_direction()))
}

pub fn last_train_sent(world: World, procedure: &Procedure, by: StationId) -> Option<TrainId> {
    let heading = procedure.heading_from(by);
    world.traffic(world.hop(by, heading)?, procedure.id.track).sent[heading as usize]
}

/// The directions in which trains can enter the stretch on signals, and so must be shut out.
pub fn ways_in<'a>(world: World<'a>, procedure: &Procedure) -> impl Iterator<Item = Direction> + use<'a> {
    let ProcedureId { stretch, track } = procedure.id;
    Direction::BOTH.into_iter().filter(move |&heading| {
        world.hops(stretch, heading).next().is_some_and(|hop| !world.section_of(hop).is_contravia(track, heading))
    })
}

pub fn lacks_through_routes(world: World, procedure: &Procedure) -> bool {
    procedure.is_ctc_bt() && !procedure.through_secured && world.has_open_inner_station(procedure.id.stretch)
}

fn exit_routes<'a>(world: World<'a>, id: ProcedureId, station: StationId) -> impl Iterator<Item = &'a Route> {
    world.routes_into(id.stretch, id.track).filter(move |route| route.passage.station == station && !route.entered)
}

fn check_ends_closed(world: World, procedure: &Procedure, verdict: &mut Verdict) {
    let ProcedureId { stretch, track } = procedure.id;
    let leads_off_the_track = |route: &&Route| {
        let station = route.passage.station;
        !route.is_exit()
            && route.passage.track == track
            && stretch.has_station(station)
            && station != stretch.start(route.heading)
    };
    let entries_closed = world.routes().filter(leads_off_the_track).all(|route| !route.open);
    let exits_closed = ways_in(world, procedure).all(|heading| procedure.exits_closed[heading as usize]);
    verdict.require(entries_closed && exits_closed, procedure.regime.pick(Rule::BtEndsClosed, Rule::BtvEndsClosed));
}

fn check_start(world: World, procedure: &Procedure, verdict: &mut Verdict) {
    let ProcedureId { stretch, track } = procedure.id;
    match procedure.regime {
        Regime::Bt => {
            verdict.require(procedure.rcs_called, Rule::CtcCallsForRcs);
            verdict.require(stations_in_ml(world, procedure).next().is_none(), Rule::CtcBtStationsInMc);
            verdict.require(procedure.confirmed_free, Rule::BtStretchFree);
            verdict.require(!lacks_through_routes(world, procedure), Rule::ThroughRoutes);
            for other in adjoining_bts(world, procedure) {
                verdict.require_none(other.entries.first().map(Entry::train), Rule::CtcBtOneCanton);
                verdict.require(!is_winding_up(world, other), Rule::RestorationUnderWay);
            }
        }
        Regime::Btv => {
            verdict.require(!world.block_failed(stretch, track), Rule::CtcBtvNeedsBlock);
            verdict.require(procedure.confirmed_free, Rule::BtvStretchFree);
        }
    }
}

/// The CTC's BTs in force that touch this one, and that it will take in when it starts.
pub fn adjoining_bts<'a>(world: World<'a>, procedure: &'a Procedure) -> impl Iterator<Item = &'a Procedure> {
    let ProcedureId { stretch, track } = procedure.id;
    world.procedures().filter(move |other| {
        let touches = other.id.stretch.high == stretch.low || other.id.stretch.low == stretch.high;
        procedure.is_ctc_bt()
            && other.is_ctc_bt()
            && other.is_in_force()
            && other.id.track == track
            && touches
            && world.line().centre_over(other.id.stretch) == world.line().centre_over(stretch)
    })
}

pub fn with_adjoining_bts<'a>(world: World<'a>, procedure: &'a Procedure) -> Stretch {
    adjoining_bts(world, procedure).fold(procedure.id.stretch, |whole, other| whole.union(other.id.stretch))
}

fn start(railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
    let world = railway.view(state);
    let mut started = Procedure { stage: Stage::InForce, ..world.procedure(id)?.clone() };
    for other in adjoining_bts(world, world.procedure(id)?) {
        started.id.stretch = started.id.stretch.union(other.id.stretch);
        started.restoration_ordered |= other.restoration_ordered;
        started.entries.extend(&other.entries);
    }
    state
        .belief
        .procedures
        .retain(|other| other.id.track != id.track || !started.id.stretch.contains(other.id.stretch));
    state.belief.procedures.push(started);
    Some(())
}
