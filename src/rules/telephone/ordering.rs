//! The orders to establish or end a BT or BTV, and who is put in charge (RCF 4.4.2.1.4 to 6, 4.4.3.1).

use super::modes::{check_control_change, needs_control};
use super::restoring::depends_on_btv;
use super::through_routes::forget_pointless;
use crate::line::{Control, Direction, Stretch, Track};
use crate::rules::state::{
    BtBeneath, Change, Charge, Party, Procedure, ProcedureId, Railway, Regime, Stage, State, World,
};
use crate::rules::step::{Order, Rule, Verdict, rules};

rules! {
    Physical BlockBetweenOpenStations "block-between-open-stations" "4.1.1.1",
    Procedural BtvNeedsPlainDouble "btv-needs-plain-double" "4.4.3.1",
    Physical OneRegimePerTrack "one-regime-per-track" "",
    Physical OtherRegimeEndsFirst "other-regime-ends-first" "",
    Physical NothingToRestore "nothing-to-restore" "",
}

pub fn concerns(procedure: &Procedure, stretch: Stretch, track: Option<Track>) -> bool {
    !procedure.nominal
        && procedure.id.stretch.overlaps(stretch)
        && track.is_none_or(|track| track == procedure.id.track)
}

fn changes_on<'a>(world: World<'a>, stretch: Stretch, track: Option<Track>) -> impl Iterator<Item = &'a Change> {
    let overlaps = move |change: &Change| world.extent_of(change).is_some_and(|extent| extent.overlaps(stretch));
    world.changes().filter(move |change| track.is_none_or(|track| track == change.id.track) && overlaps(change))
}

pub fn check_establishing(world: World, regime: Regime, stretch: Stretch, track: Option<Track>, verdict: &mut Verdict) {
    let Some(stretch) = world.widen(stretch) else { return verdict.breaks(Rule::BlockBetweenOpenStations) };
    if regime == Regime::Btv && stretch.sections().any(|id| world.line().section(id).block.is_two_way()) {
        return verdict.breaks(Rule::BtvNeedsPlainDouble);
    }
    if world.procedures().any(|p| concerns(p, stretch, track) && (p.restoration_ordered || p.stage == Stage::Ended)) {
        return verdict.breaks(Rule::RestorationUnderWay);
    }
    if regime == Regime::Btv
        && Order::tracks(world.line(), stretch, track).all(|track| world.is_out_of_use(stretch, track))
    {
        let is_closed = Order::tracks(world.line(), stretch, track).any(|track| world.track_closed(stretch, track));
        return verdict.breaks(if is_closed { Rule::TrackClosed } else { Rule::EvbInForce });
    }
    if changes_on(world, stretch, track).next().is_some() {
        return verdict.breaks(Rule::ChangeUnderWay);
    }
    let parts = divide(world, regime, stretch, track);
    let goes_beneath =
        regime == Regime::Bt && world.procedures().any(|p| concerns(p, stretch, track) && can_take_bt(p));
    verdict.require(!parts.is_empty() || goes_beneath, Rule::OneRegimePerTrack);
    verdict.require(
        displaced_by(world, Order::Establish { regime, stretch, track }).is_empty(),
        Rule::OtherRegimeEndsFirst,
    );
    for part in parts {
        let ProcedureId { stretch, track } = part.id;
        let in_mc = Direction::BOTH
            .into_iter()
            .any(|side| world.operator(stretch.start(side), side) != Party::Station(stretch.start(side)));
        if regime == Regime::Btv && (part.charge == Charge::Ctc || in_mc) {
            verdict.require(!world.block_failed(stretch, track), Rule::CtcBtvNeedsBlock);
        }
        if part.is_ctc_bt() {
            for station in stretch.stations().filter(|&station| !world.line().is_centre_over(station, stretch)) {
                check_control_change(world, station, Control::Central, verdict);
            }
        }
    }
}

/// The CTC's procedures of the other regime, which have to end before the order can be taken.
pub fn displaced_by(world: World, order: Order) -> Vec<ProcedureId> {
    let Order::Establish { regime, stretch, track } = order else { return Vec::new() };
    let in_the_way = |p: &&Procedure| concerns(p, stretch, track) && p.charge == Charge::Ctc && p.regime != regime;
    world.procedures().filter(in_the_way).map(|procedure| procedure.id).collect()
}

fn can_take_bt(procedure: &Procedure) -> bool {
    (procedure.regime, procedure.charge) == (Regime::Btv, Charge::Stations) && procedure.bt_beneath < BtBeneath::Ordered
}

/// Divides an order into procedures by who is in charge (RCF 4.4.2.1.4 to 6, 4.4.3.2).
fn divide(world: World, regime: Regime, stretch: Stretch, named: Option<Track>) -> Vec<Procedure> {
    let local = |station| {
        world.post(station).control == Control::Local
            && needs_control(world, station, Control::Central).next().is_none()
    };
    let both_local =
        |hop: &Stretch| [hop.low, hop.high].into_iter().all(|end| local(end) || world.line().is_centre_over(end, *hop));
    let centre = |hop: &Stretch| world.line().centre_over(*hop);
    let ctc = |hop: &Stretch| centre(hop).is_some();
    let mut parts = Vec::new();
    for track in Order::tracks(world.line(), stretch, named)
        .filter(|&track| regime == Regime::Bt || !world.is_out_of_use(stretch, track))
    {
        // The stations' BTV takes a BT beneath it, and their BT a BTV over it (RCF 4.4.3.2).
        let serves = |p: &Procedure| p.regime == regime || (regime == Regime::Bt && p.charge == Charge::Stations);
        let covered = |hop| world.procedure_on(hop, track).is_some_and(serves);
        let mut hops: Vec<_> = world
            .hops(stretch, Direction::Up)
            .filter(|&hop| track.0 < world.section_of(hop).tracks && !covered(hop))
            .collect();
        // It keeps its stations, whoever has come to work those in between.
        let of_stations =
            |hop: &Stretch| world.procedure_on(*hop, track).filter(|p| p.charge == Charge::Stations).map(|p| p.id);
        let mut kept: Vec<_> = hops.iter().filter_map(of_stations).collect();
        kept.dedup();
        parts.extend(kept.into_iter().map(|id| Procedure::ordered(id, regime, Charge::Stations)));
        hops.retain(|hop| of_stations(hop).is_none());
        // One station in MC gives the CTC all of a BT's stretch, but only its own hops of a BTV.
        let joinable = |hop: &Stretch| ctc(hop) && (regime == Regime::Bt || !both_local(hop));
        for run in hops.chunk_by(|a, b| a.high == b.low && centre(a) == centre(b) && joinable(a) && joinable(b)) {
            let mut add =
                |stretch, charge| parts.push(Procedure::ordered(ProcedureId { stretch, track }, regime, charge));
            match run {
                [first, .., last] | [first @ last] if ctc(first) && !run.iter().all(both_local) => {
                    add(Stretch { low: first.low, high: last.high }, Charge::Ctc);
                }
                _ => run.iter().for_each(|&hop| add(hop, Charge::Stations)),
            }
        }
    }
    parts
}

pub fn order_establishing(
    railway: &Railway,
    state: &mut State,
    regime: Regime,
    stretch: Stretch,
    track: Option<Track>,
) -> Option<()> {
    let world = railway.view(state);
    let stretch = world.widen(stretch)?;
    for part in divide(world, regime, stretch, track) {
        add_or_convert(state, part);
    }
    let over_it = state.belief.procedures.iter_mut().filter(|p| regime == Regime::Bt && concerns(p, stretch, track));
    for btv in over_it.filter(|p| can_take_bt(p)) {
        let is_known = btv.failure_reported || btv.has_bt_beneath();
        btv.bt_beneath = if is_known { BtBeneath::InForce } else { BtBeneath::Ordered };
    }
    Some(())
}

fn add_or_convert(state: &mut State, new: Procedure) {
    state.forget_long_notices(new.id.stretch, new.id.track);
    match state.procedure_mut(new.id) {
        Some(old) => {
            let (requests, entries) = (std::mem::take(&mut old.requests), std::mem::take(&mut old.entries));
            let bt_beneath = if old.is_in_force() { BtBeneath::InForce } else { BtBeneath::Ordered };
            *old = Procedure { bt_beneath, handed_over: old.handed_over, requests, entries, ..new };
        }
        None => state.belief.procedures.push(new),
    }
}

pub fn check_restoring(world: World, stretch: Stretch, track: Option<Track>, verdict: &mut Verdict) {
    verdict.require(world.procedures().any(|p| concerns(p, stretch, track)), Rule::NothingToRestore);
    verdict.require(!changes_on(world, stretch, track).any(Change::is_agreed), Rule::ChangeUnderWay);
}

pub fn order_restoring(railway: &Railway, state: &mut State, stretch: Stretch, track: Option<Track>) -> Option<()> {
    let world = railway.view(state);
    let needless: Vec<_> =
        world.procedures().filter(|p| concerns(p, stretch, track) && can_be_dropped(world, p)).map(|p| p.id).collect();
    state.belief.procedures.retain(|procedure| !needless.contains(&procedure.id));
    let concerned: Vec<_> =
        state.belief.procedures.iter().filter(|p| concerns(p, stretch, track)).map(|p| p.id).collect();
    concerned.into_iter().try_for_each(|id| order_ending(railway, state, id))?;
    let called_off: Vec<_> = changes_on(railway.view(state), stretch, track).map(|change| change.id).collect();
    state.belief.changes.retain(|change| !called_off.contains(&change.id));
    forget_pointless(railway, state);
    Some(())
}

/// Of a BTV and the BT beneath it, each is ended if what it was for is over. If neither is, the order is for the BTV.
fn order_ending(railway: &Railway, state: &mut State, id: ProcedureId) -> Option<()> {
    let (world, ProcedureId { stretch, track }) = (railway.view(state), id);
    let ends_bt = world.procedure(id)?.bt_beneath != BtBeneath::None && !world.block_failed(stretch, track);
    let keeps_btv = ends_bt && world.is_out_of_use(stretch, Track(1 - track.0));
    let procedure = state.procedure_mut(id)?;
    procedure.restoration_ordered |= !keeps_btv;
    if ends_bt {
        procedure.bt_beneath = if procedure.has_bt_beneath() { BtBeneath::EndOrdered } else { BtBeneath::None };
    }
    Some(())
}

/// Nothing is in the books yet, and the track can do without it.
fn can_be_dropped(world: World, procedure: &Procedure) -> bool {
    let ProcedureId { stretch, track } = procedure.id;
    matches!(procedure.stage, Stage::Ordered | Stage::Authorised)
        && procedure.bt_beneath == BtBeneath::None
        && !procedure.through_secured
        && !world.trains().iter().any(|train| depends_on_btv(world, train, procedure))
        && (procedure.regime == Regime::Btv || !world.block_failed(stretch, track))
}

/// What the block's failing or being repaired does to the procedures over it.
pub fn note_block(state: &mut State, stretch: Stretch, track: Option<Track>, has_failed: bool) {
    for procedure in state.belief.procedures.iter_mut().filter(|p| concerns(p, stretch, track)) {
        procedure.failure_reported &= has_failed;
        // There is no longer a block to go back to.
        if has_failed && procedure.regime_to_end() == Regime::Bt && procedure.is_in_force() {
            procedure.stage = Stage::InForce;
        }
    }
}
