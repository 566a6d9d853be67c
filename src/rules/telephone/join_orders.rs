//! The orders for stations to join or leave a BT or BTV, and which stations may (RCF 4.4.2.2, 4.4.3.3, 4.4.3.4).

use super::ctc_failure::{defer_stations_inside_runs, hand_over_cannot_wait};
use super::modes::needs_control;
use super::restoring::is_winding_up;
use super::working::not_yet_in_force_rule;
use crate::line::{BlockSystem, Control, Direction, StationId, StationSet};
use crate::rules::state::{
    Change, ChangeId, ChangeKind, Charge, Procedure, ProcedureId, Railway, Regime, Stage, State, World,
};
use crate::rules::step::{Order, Rule, Verdict, rules};

rules! {
    Procedural JoinNeedsRc "join-needs-rc" "4.4.2.2.1",
    Physical OnlyIntermediateWithdraws "only-intermediate-withdraws" "4.4.2.2.3",
    Procedural BtvJoinNeedsRc "btv-join-needs-rc" "4.4.3.3",
    Physical BtvOnlyIntermediateWithdraws "btv-only-intermediate-withdraws" "4.4.3.4",
    Procedural TwoStationsTakeOver "two-stations-take-over" "F-RCF-01/2021 4.[1] b",
    Procedural BtvTwoStationsTakeOver "btv-two-stations-take-over" "F-RCF-03/2021 4.[1] d",
    Physical NothingToJoin "nothing-to-join" "",
    Physical ChangeUnderWay "change-under-way" "",
}

fn can_be_widened(world: World, change: &Change, ProcedureId { stretch, track }: ProcedureId) -> bool {
    change.id.track == track
        && stretch.contains(change.id.stations.span())
        && hand_over_cannot_wait(world, change)
        && !change.is_agreed()
}

/// The changes that an order to join or withdraw comes to. What refuses it goes in the verdict.
fn changes_for(world: World, order: Order, verdict: &mut Verdict) -> Vec<Change> {
    let (Order::Join { stations, track } | Order::Withdraw { stations, track }) = order else { return Vec::new() };
    let named =
        |procedure: &Procedure| StationSet::of(stations.iter().filter(|&id| procedure.id.stretch.has_station(id)));
    let on_track = world
        .procedures()
        .filter(|p| !p.nominal && p.stage != Stage::Ended && track.is_none_or(|track| track == p.id.track));
    let mut changes = Vec::new();
    for (procedure, named) in on_track.filter_map(|procedure| Some((procedure, named(procedure)?))) {
        let (ProcedureId { stretch, track }, before) = (procedure.id, changes.len());
        let each = |kind, ids: &mut dyn Iterator<Item = StationId>| {
            ids.map(|id| Change::new(kind, StationSet::only(id), track)).collect::<Vec<_>>()
        };
        match (order, procedure.charge) {
            (Order::Join { .. }, Charge::Ctc) => {
                // More stations can be brought into a hand-over that is waiting for them.
                let waiting = world.changes().filter(|change| can_be_widened(world, change, procedure.id));
                let stations = named.iter().chain(waiting.flat_map(|change| change.id.stations.iter()));
                let is_deferred = |id| {
                    world.change(ChangeId { kind: ChangeKind::Join, stations: StationSet::only(id), track }).is_some()
                };
                let named = StationSet::of(stations.filter(|&id| !is_deferred(id))).unwrap_or(named);
                let two_stations = procedure.regime.pick(Rule::TwoStationsTakeOver, Rule::BtvTwoStationsTakeOver);
                verdict.require(named.iter().count() > 1, two_stations);
                // What was left would have an end in ML.
                verdict.require(procedure.regime == Regime::Btv || named.span() == stretch, Rule::CtcBtStationsInMc);
                changes.push(Change::new(ChangeKind::HandOver, named, track));
            }
            (Order::Join { .. }, _) => {
                changes.extend(each(ChangeKind::Join, &mut named.iter().filter(|&id| stretch.has_inside(id))))
            }
            (_, Charge::Stations) => {
                let above = world.bounded_by(stretch.high, Direction::Up, track);
                let goes_on =
                    above.is_some_and(|p| !p.nominal && (p.charge, p.regime) == (Charge::Stations, procedure.regime));
                let leaves = goes_on && named.contains(stretch.high) && !world.line().changes_at(stretch.high);
                changes.extend(each(ChangeKind::Withdraw, &mut leaves.then_some(stretch.high).into_iter()));
                verdict.require(!leaves || above.is_some_and(Procedure::is_in_force), not_yet_in_force_rule(procedure));
            }
            _ => {}
        }
        if changes.len() > before {
            verdict.require(procedure.is_in_force(), not_yet_in_force_rule(procedure));
            verdict.require(!is_winding_up(world, procedure), Rule::RestorationUnderWay);
        }
    }
    changes.retain(|new| world.change(new.id).is_none());
    changes
}

pub fn check_change_order(world: World, order: Order, verdict: &mut Verdict) {
    let changes = changes_for(world, order, verdict);
    if let Order::Withdraw { stations, track } = order {
        let mut named = world.procedures().filter(|p| track.is_none_or(|track| track == p.id.track));
        let regime =
            named.find(|p| stations.iter().any(|id| p.id.stretch.has_station(id))).map_or(Regime::Bt, |p| p.regime);
        return verdict.require(
            !changes.is_empty(),
            regime.pick(Rule::OnlyIntermediateWithdraws, Rule::BtvOnlyIntermediateWithdraws),
        );
    }
    verdict.require(!changes.is_empty(), Rule::NothingToJoin);
    for change in &changes {
        let is_handing_over = |other: &Change| {
            other.id.track == change.id.track
                && other.id.kind == ChangeKind::HandOver
                && !is_replaced(world, other, change)
        };
        let overlaps = |other: &Change| other.id.stations.span().overlaps(change.id.stations.span());
        verdict.require(!world.changes().any(|other| is_handing_over(other) && overlaps(other)), Rule::ChangeUnderWay);
        for station in change.id.stations.iter() {
            verdict.require(
                world.post(station).has_rc,
                world.regime_at(station, change.id.track).pick(Rule::JoinNeedsRc, Rule::BtvJoinNeedsRc),
            );
            let on_bau = world.line().sections_beside(station).all(|section| section.block == BlockSystem::Bau);
            verdict.require(!world.line().station(station).lacks_ml || on_bau, Rule::NoLocalPanel);
            let is_handed = |p: &Procedure| {
                changes.iter().any(|c| c.id.track == p.id.track && c.id.stations.span() == p.id.stretch)
            };
            verdict.require(needs_control(world, station, Control::Central).all(is_handed), Rule::CtcBtStationsInMc);
        }
    }
}

pub fn order_change(railway: &Railway, state: &mut State, order: Order) {
    let changes = changes_for(railway.view(state), order, &mut Verdict::default());
    for mut change in changes {
        let world = railway.view(state);
        let replaced = world.changes().position(|old| is_replaced(world, old, &change));
        match replaced {
            Some(index) => {
                change.asked = std::mem::take(&mut state.belief.changes[index].asked);
                state.belief.changes[index] = change;
            }
            None => state.belief.changes.push(change),
        }
    }
    defer_stations_inside_runs(railway, state);
}

fn is_replaced(world: World, old: &Change, new: &Change) -> bool {
    new.id.kind == ChangeKind::HandOver
        && can_be_widened(world, old, ProcedureId { stretch: new.id.stations.span(), track: new.id.track })
}
