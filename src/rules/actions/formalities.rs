//! Establishing a BT or BTV, and going back to the nominal block.

use super::orders::needs_control;
use super::{changes, interlocking, only_if};
use crate::line::{BlockSystem, Control, StationId};
use crate::rules::catalogue::Verdict;
use crate::rules::{
    Action, BtBeneath, Change, Charge, Entry, Evb, EvbStep, Formality, Interlocking, NoticeKind, Procedure,
    ProcedureId, Railway, Regime, Route, Rule, Stage, State, World,
};

fn is_end(procedure: &Procedure, station: StationId) -> bool {
    station == procedure.id.stretch.low || station == procedure.id.stretch.high
}

fn exit_routes<'a>(world: World<'a>, id: ProcedureId, station: StationId) -> impl Iterator<Item = &'a Route> {
    world.routes_into(id.stretch, id.track).filter(move |route| route.passage.station == station && !route.entered)
}

pub fn check(world: World, id: ProcedureId, step: Formality, verdict: &mut Verdict) -> Option<()> {
    let procedure = world.procedure(id).filter(|procedure| !procedure.nominal)?;
    let (regime, stage) = (procedure.regime, procedure.stage);
    let (by_ctc, preparing) = (procedure.charge == Charge::Ctc, matches!(stage, Stage::Ordered | Stage::Authorised));
    let authorised = |verdict: &mut Verdict| {
        verdict.require(stage != Stage::Ordered, regime.pick(Rule::BtAuthorisation, Rule::BtvAuthorisation));
    };

    match step {
        Formality::Authorise => only_if(stage == Stage::Ordered)?,
        Formality::CloseExits(station) => {
            only_if(procedure.is_being_established() && is_end(procedure, station))?;
            only_if(!procedure.exits_closed[procedure.heading_from(station) as usize])?;
            let routed = exit_routes(world, id, station).find_map(|route| world.committed_to(route));
            let unrouted = world.sent_unrouted_into(id.stretch, id.track).find(|&(_, from)| from == station);
            verdict.require_none(routed.or(unrouted.map(|(train, _)| train)), Rule::RouteInUse);
        }
        Formality::Propose { by, last } => {
            only_if(preparing && !by_ctc && is_end(procedure, by))?;
            authorised(verdict);
            let rightful = by == world.proposer(procedure) && last == world.last_train_sent(procedure, by);
            verdict.require(rightful, regime.pick(Rule::BtProposal, Rule::BtvProposal));
            let closed = procedure.exits_closed[procedure.heading_from(by) as usize];
            verdict.require(closed, regime.pick(Rule::BtExitsClosed, Rule::BtvExitsClosed));
        }
        Formality::Agree => {
            only_if(matches!(stage, Stage::Proposed { .. }))?;
            check_no_evb(world, id, verdict);
            let awaited = world
                .traffic(id.stretch, id.track)
                .still_expected()
                .or(procedure.entries.first().map(Entry::train))
                .or(world.vehicles_in(id.stretch, id.track));
            verdict.require_none(awaited, regime.pick(Rule::BtLastTrainArrived, Rule::BtvLastTrainArrived));
            check_ends_closed(world, procedure, verdict);
        }
        Formality::CallForRcs => only_if(preparing && procedure.is_ctc_bt() && !procedure.rcs_called)?,
        Formality::TakeControl(station) => {
            only_if(preparing && procedure.is_ctc_bt() && world.stations_in_ml(procedure).any(|own| own == station))?;
        }
        Formality::ConfirmFree => {
            only_if(preparing && by_ctc && !procedure.confirmed_free)?;
            check_no_evb(world, id, verdict);
            let inside = world.train_in_or_let_into(id.stretch, id.track);
            verdict.require_none(inside, regime.pick(Rule::BtStretchFree, Rule::BtvStretchFree));
            check_ends_closed(world, procedure, verdict);
        }
        Formality::SecureThroughRoutes => {
            only_if(preparing && world.lacks_through_routes(procedure))?;
            verdict.require(world.stations_in_ml(procedure).next().is_none(), Rule::CtcBtStationsInMc);
            verdict.require(procedure.confirmed_free, Rule::BtStretchFree);
        }
        Formality::Start => {
            only_if(preparing && by_ctc)?;
            authorised(verdict);
            check_no_evb(world, id, verdict);
            check_start(world, procedure, verdict);
        }
        Formality::ProposeEnd { by } => {
            only_if(stage == Stage::InForce && !by_ctc && is_end(procedure, by))?;
            verdict.require(!procedure.is_ended_by_ctc(), Rule::CtcRestoresHandedOver);
            check_ending(world, procedure, verdict);
        }
        Formality::AgreeEnd => {
            only_if(matches!(stage, Stage::EndProposed { .. }))?;
            check_ending(world, procedure, verdict);
        }
        Formality::End => {
            only_if(stage == Stage::InForce && by_ctc)?;
            check_ending(world, procedure, verdict);
        }
        Formality::CallEnd => {
            only_if(stage == Stage::InForce && procedure.is_ended_by_ctc())?;
            check_ending(world, procedure, verdict);
        }
        Formality::AnswerEnd(station) => {
            let side = procedure.heading_from(station).opposite();
            only_if(
                is_end(procedure, station) && matches!(stage, Stage::EndCalled(answered) if !answered[side as usize]),
            )?;
        }
        Formality::ReportFailure => {
            only_if(regime == Regime::Btv && !by_ctc && procedure.is_in_force())?;
            let is_news = world.block_failed(id.stretch, id.track) && !procedure.failure_reported;
            only_if(is_news || procedure.bt_beneath == BtBeneath::Ordered)?;
        }
    }
    Some(())
}

impl<'a> World<'a> {
    /// Those that the CTC has to take back before its BT, and can.
    pub fn stations_in_ml(self, procedure: &Procedure) -> impl Iterator<Item = StationId> + use<'a> {
        let stretch = procedure.id.stretch;
        stretch.stations().filter(move |&station| {
            let post = self.post(station);
            !post.closed
                && !post.ctc_failed
                && post.control == Control::Local
                && !self.line().is_centre_over(station, stretch)
        })
    }

    pub fn lacks_through_routes(self, procedure: &Procedure) -> bool {
        procedure.is_ctc_bt() && !procedure.through_secured && self.has_open_inner_station(procedure.id.stretch)
    }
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
    let exits_closed = world.ways_in(procedure).all(|heading| procedure.exits_closed[heading as usize]);
    verdict.require(entries_closed && exits_closed, procedure.regime.pick(Rule::BtEndsClosed, Rule::BtvEndsClosed));
}

/// A canton under EVB is not free, even with no train on it (RCF 1.5.1.13.6).
fn check_no_evb(world: World, id: ProcedureId, verdict: &mut Verdict) {
    let is_in_the_way =
        |evb: &&Evb| evb.step >= EvbStep::Agree && evb.track == id.track && evb.hop.overlaps(id.stretch);
    verdict.require_none(world.evbs().find(is_in_the_way).map(|evb| evb.train), Rule::EvbInForce);
}

fn check_start(world: World, procedure: &Procedure, verdict: &mut Verdict) {
    let ProcedureId { stretch, track } = procedure.id;
    match procedure.regime {
        Regime::Bt => {
            verdict.require(procedure.rcs_called, Rule::CtcCallsForRcs);
            verdict.require(world.stations_in_ml(procedure).next().is_none(), Rule::CtcBtStationsInMc);
            verdict.require(procedure.confirmed_free, Rule::BtStretchFree);
            verdict.require(!world.lacks_through_routes(procedure), Rule::ThroughRoutes);
            for other in world.adjoining_bts(procedure) {
                verdict.require_none(other.entries.first().map(Entry::train), Rule::CtcBtOneCanton);
                verdict.require(!world.is_winding_up(other), Rule::RestorationUnderWay);
            }
        }
        Regime::Btv => {
            verdict.require(!world.block_failed(stretch, track), Rule::CtcBtvNeedsBlock);
            verdict.require(procedure.confirmed_free, Rule::BtvStretchFree);
        }
    }
}

fn check_ending(world: World, procedure: &Procedure, verdict: &mut Verdict) {
    let ProcedureId { stretch, track } = procedure.id;
    let (failed, regime) = (world.block_failed(stretch, track), procedure.regime_to_end());
    verdict.require(regime == Regime::Btv || !failed, Rule::RestoreNeedsRepair);
    verdict.require(world.change_on(stretch, track).is_none_or(|change| !change.is_agreed()), Rule::ChangeUnderWay);
    // The block takes over the trains that are running its way (RCF 4.4.2.4.1 e, 4.4.2.4.2 c, 4.4.3.6).
    let bad = stretch.sections().all(|id| world.line().section(id).block == BlockSystem::Bad);
    let may_run_on = |entry: &Entry| {
        let is_seen = world.service(entry.train()).shunts && !world.has_open_inner_station(entry.stretch());
        let under_bt = (bad || procedure.handed_over) && procedure.charge == Charge::Stations && entry.departed;
        let on_signals = procedure.bt_beneath == BtBeneath::None;
        !failed && is_seen && !procedure.is_contravia(entry.heading()) && regime.pick(under_bt, on_signals)
    };
    let rule = match procedure.charge {
        Charge::Stations => regime.pick(Rule::RestoreAfterLastTrain, Rule::BtvEndsAfterLastTrain),
        Charge::Ctc => procedure.regime.pick(Rule::CtcRestoresWhenFree, Rule::CtcEndsBtvWhenFree),
    };
    let booked = procedure.entries.iter().find(|entry| !may_run_on(entry)).map(Entry::train);
    let dependent =
        world.trains().iter().find(|train| regime == procedure.regime && world.depends_on_btv(train, procedure));
    verdict.require_none(booked.or(dependent.map(|train| train.id)), rule);
}

pub fn apply(railway: &Railway, state: &mut State, id: ProcedureId, step: Formality) -> Option<()> {
    let failed = railway.view(state).block_failed(id.stretch, id.track);
    let procedure = state.procedure_mut(id)?;
    match step {
        Formality::Authorise => procedure.stage = Stage::Authorised,
        Formality::CloseExits(station) => {
            let heading = procedure.heading_from(station);
            procedure.exits_closed[heading as usize] = true;
            let passages: Vec<_> = exit_routes(railway.view(state), id, station).map(|route| route.passage).collect();
            passages.into_iter().for_each(|passage| interlocking::cancel_route(railway, state, passage));
        }
        Formality::Propose { by, last } => procedure.stage = Stage::Proposed { by, last },
        Formality::Agree => procedure.stage = Stage::InForce,
        Formality::Start => start(railway, state, id)?,
        Formality::CallForRcs => procedure.rcs_called = true,
        Formality::TakeControl(station) => state.set_control(station, Control::Central),
        Formality::ConfirmFree => procedure.confirmed_free = true,
        Formality::SecureThroughRoutes => {
            procedure.through_secured = true;
            // The main track is only preferred: one with a train on it is locked when a train needs it.
            for lock in id.stretch.inner_stations().map(|station| Interlocking::LockThrough(station, id.track)) {
                if railway.view(state).refusal(Action::Interlocking(lock)).is_none() {
                    interlocking::apply(railway, state, lock)?;
                }
            }
        }
        Formality::ProposeEnd { by } => {
            let of = procedure.regime_to_end();
            procedure.stage = Stage::EndProposed { by, of };
            procedure.restoration_ordered |= of == procedure.regime;
        }
        Formality::AgreeEnd if procedure.regime_to_end() != procedure.regime => {
            (procedure.stage, procedure.bt_beneath) = (Stage::InForce, BtBeneath::None);
            state.belief.long_notices.retain(|own| {
                own.kind != NoticeKind::Bt || own.track != id.track || !own.stretch().overlaps(id.stretch)
            });
        }
        // With its block failed and everybody told, the BTV has been working as a BT.
        Formality::AgreeEnd if procedure.has_bt_beneath() || (procedure.failure_reported && failed) => {
            procedure.restoration_ordered = procedure.bt_beneath == BtBeneath::EndOrdered;
            (procedure.regime, procedure.stage, procedure.bt_beneath) = (Regime::Bt, Stage::InForce, BtBeneath::None);
            procedure.requests.clear();
            state.belief.long_notices.retain(|own| own.track != id.track || !own.stretch().overlaps(id.stretch));
        }
        Formality::AgreeEnd | Formality::End => end(railway, state, id)?,
        Formality::CallEnd => (procedure.stage, procedure.restoration_ordered) = (Stage::EndCalled([false; 2]), true),
        Formality::AnswerEnd(station) => {
            let side = procedure.heading_from(station).opposite();
            let Stage::EndCalled(answered) = &mut procedure.stage else { return None };
            answered[side as usize] = true;
            if *answered == [true; 2] {
                end(railway, state, id)?;
                // The CTC takes back the ML that it gave (RCF 4.4.2.4.2 c).
                for station in [id.stretch.low, id.stretch.high] {
                    let world = railway.view(state);
                    if !world.line().needs_own_rc(station)
                        && !world.post(station).ctc_failed
                        && needs_control(world, station, Control::Local).next().is_none()
                    {
                        state.set_control(station, Control::Central);
                    }
                }
            }
        }
        Formality::ReportFailure => {
            procedure.failure_reported = failed;
            if procedure.bt_beneath == BtBeneath::Ordered {
                procedure.bt_beneath = BtBeneath::InForce;
            }
        }
    }
    Some(())
}

fn end(railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
    let procedure = state.procedure_mut(id)?;
    procedure.stage = Stage::Ended;
    procedure.requests.clear();
    let is_on_it = |change: &Change| {
        change.id.track == id.track && railway.view(state).extent_of(change).is_some_and(|own| own.overlaps(id.stretch))
    };
    state.belief.changes = state.belief.changes.iter().filter(|change| !is_on_it(change)).cloned().collect();
    state.belief.long_notices.retain(|notice| notice.track != id.track || !notice.stretch().overlaps(id.stretch));
    state.indication.through.retain(|&(station, track)| track != id.track || !id.stretch.has_inside(station));
    forget_finished(state);
    changes::forget_pointless(railway, state);
    Some(())
}

fn start(railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
    let world = railway.view(state);
    let mut started = Procedure { stage: Stage::InForce, ..world.procedure(id)?.clone() };
    for other in world.adjoining_bts(world.procedure(id)?) {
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

pub fn forget_finished(state: &mut State) {
    state.belief.procedures.retain(|procedure| procedure.stage != Stage::Ended || !procedure.entries.is_empty());
}
