//! The route that is locked straight through a station which takes no part (RCF 4.4.2.1.5 b, 4.4.3.3.9).

use crate::line::{Direction, Passage, StationId, StationTrack, Track};
use crate::rules::state::{Change, ChangeId, ChangeKind, Procedure, Railway, Regime, State, World};
use crate::rules::step::{Breach, Rule, Verdict, only_if, rules};
use crate::rules::{equipment, stations};

rules! {
    Procedural ThroughRoutes "through-routes" "4.4.2.1.5 b",
    Procedural BtThroughRouteFixed "bt-through-route-fixed" "4.4.2.1.5 b",
    Procedural BtvThroughRoute "btv-through-route" "4.4.3.2",
    Procedural ThroughRouteFixed "through-route-fixed" "4.4.3.3.9",
}

/// The open stations that will take no part once the change is made.
pub fn left_out_by<'a>(world: World<'a>, change: &'a Change) -> impl Iterator<Item = StationId> + 'a {
    let ChangeId { kind, stations, .. } = change.id;
    let inner =
        stations.span().inner_stations().filter(move |&id| kind == ChangeKind::HandOver && !stations.contains(id));
    inner.chain(stations.iter().filter(move |_| kind == ChangeKind::Withdraw)).filter(move |&id| !world.post(id).closed)
}

fn changes_leaving_out<'a>(world: World<'a>, station: StationId, track: Track) -> impl Iterator<Item = &'a Change> {
    world
        .changes()
        .filter(move |change| change.id.track == track && left_out_by(world, change).any(|other| other == station))
}

pub fn needs_through_route(world: World, station: StationId, track: Track) -> bool {
    let is_around = |p: &Procedure| p.id.track == track && p.is_one_canton() && p.id.stretch.has_inside(station);
    world.procedures().any(is_around) || changes_leaving_out(world, station, track).next().is_some()
}

/// The rule that calls for it.
pub fn through_route_rule(regime: Regime) -> Rule {
    regime.pick(Rule::ThroughRoutes, Rule::BtvThroughRoute)
}

fn fixed_route_rule(world: World, station: StationId, track: Track) -> Rule {
    world.regime_at(station, track).pick(Rule::BtThroughRouteFixed, Rule::ThroughRouteFixed)
}

pub fn check_locking(world: World, station: StationId, track: Track, verdict: &mut Verdict) -> Option<()> {
    only_if(needs_through_route(world, station, track) && !world.is_through(station, track))?;
    // Points that lie straight can be left so.
    if world.state.truth.diverging.iter().any(|passage| passage.station == station) {
        stations::check_reach(world, station, Direction::Up, true, verdict);
    }
    for side in Direction::BOTH {
        equipment::check_points_free(world, Passage::straight(station, side, track), verdict);
    }
    verdict.require_none(world.holder_of(station, StationTrack::Main(track)), Rule::StationTrackTaken);
    Some(())
}

pub fn check_unlocking(world: World, station: StationId, track: Track, verdict: &mut Verdict) -> Option<()> {
    only_if(world.state.indication.through.contains(&(station, track)))?;
    let is_fixed =
        world.is_left_out(station, track) || changes_leaving_out(world, station, track).any(Change::is_agreed);
    verdict.require(!is_fixed, fixed_route_rule(world, station, track));
    verdict.require_none(world.booked_through(station, track), through_route_rule(world.regime_at(station, track)));
    verdict.require_none(world.train_shown_on(world.through_places(station, track)), Rule::RouteInUse);
    Some(())
}

/// A through route that no train is booked over gives way to one that is to start there.
pub fn check_starting_on_through_route(world: World, station: StationId, track: Track, verdict: &mut Verdict) {
    let is_fixed = world.is_left_out(station, track) || changes_leaving_out(world, station, track).next().is_some();
    verdict.require(!is_fixed, fixed_route_rule(world, station, track));
    let passing = world.train_shown_on(world.through_places(station, track));
    verdict.require_none(world.booked_through(station, track).or(passing), Rule::RouteConflict);
}

/// A way over the points that crosses a fixed through route cannot be set while the BT or BTV lasts.
pub fn against_crossing(world: World, passage: Passage) -> Option<Breach> {
    only_if(passage.diverges())?;
    let lane = passage.lanes().map(Track).find(|&lane| world.is_left_out(passage.station, lane))?;
    Some(fixed_route_rule(world, passage.station, lane).into())
}

/// Drops the changes whose procedures have gone, and the through routes that were set for them.
pub fn forget_pointless(railway: &Railway, state: &mut State) {
    let world = railway.view(state);
    state.belief.changes = world.changes().filter(|change| world.extent_of(change).is_some()).cloned().collect();
    let is_needed = |&(station, track): &(StationId, Track)| needs_through_route(railway.view(state), station, track);
    state.indication.through = state.indication.through.iter().copied().filter(is_needed).collect();
}
