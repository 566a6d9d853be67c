//! Points, and the routes that lock them (RCF 5.1.2).

use super::occupation::train_in_or_let_into;
use crate::line::{Direction, Passage, Place, Signal, SignalId, SignalKind, StationId, StationTrack, Stretch, Track};
use crate::rules::state::ShuntStage;
use crate::rules::state::{Clearance, Fault, Railway, State, World};
use crate::rules::step::{Breach, Rule, Verdict, rules};

rules! {
    Explanatory RouteLocksPoints "route-locks-points" "5.1.2.1.2",
    Physical SignalNeedsRoute "signal-needs-route" "5.1.2.1.2 a",
    Physical RouteInUse "route-in-use" "5.1.2.1.2 b",
    Physical RouteConflict "route-conflict" "5.1.2.1.2 c",
    Explanatory RouteOfNoUse "route-of-no-use" "",
    Physical StationTrackTaken "station-track-taken" "",
    Physical NoWayOn "no-way-on" "",
    Physical TrackEnds "track-ends" "",
    Physical TrackTooShort "track-too-short" "",
    Physical ShuntHasThePoints "shunt-has-the-points" "3.5.3.2.1",
}

pub fn check_points_free(world: World, passage: Passage, verdict: &mut Verdict) {
    let conflicting =
        world.routes_at(passage.station).find(|route| route.passage.conflicts_with(passage)).map(|route| route.train);
    let on_points = || world.shows_occupied(Place::Points(passage));
    let locked = || passage.lanes().any(|lane| world.is_through(passage.station, Track(lane)));
    if conflicting.is_some() || on_points() || locked() {
        verdict.0.push(Breach { rule: Rule::RouteConflict, train: conflicting });
    }
    verdict.require(!is_shunted_over(world, passage), Rule::ShuntHasThePoints);
}

pub fn is_shunted_over(world: World, passage: Passage) -> bool {
    let mut shunts = world.troubles().shunts.iter();
    shunts.any(|shunt| shunt.stage == ShuntStage::UnderWay && shunt.outlet.straight().conflicts_with(passage))
}

pub fn through_passage(world: World, signal: &Signal) -> Option<Passage> {
    let track = match signal.place {
        Place::Platform { track: StationTrack::Main(track), .. } | Place::OpenLine { track, .. } => track,
        _ => Track::I,
    };
    let [Place::Points(down), platform, Place::Points(up)] = world.through_places(signal.station, track) else {
        return None;
    };
    let is_on_it = signal.kind != SignalKind::Exit || signal.place == platform;
    (is_on_it && world.is_through(signal.station, track)).then_some(if signal.side() == Direction::Up {
        up
    } else {
        down
    })
}

/// The route or the through route that a rebase of this station signal would be over; failing both, the points as they lie.
pub fn passage_after(world: World, id: SignalId) -> Option<Passage> {
    let signal = world.layout.signal(id);
    let lying = || {
        if let Place::Points(lying) = world.next_place(signal.place, signal.heading)? { Some(lying) } else { None }
    };
    world.route_from(id).map(|route| route.passage).or_else(|| through_passage(world, signal)).or_else(lying)
}

pub fn lock_through(state: &mut State, station: StationId, track: Track) {
    Direction::BOTH.into_iter().for_each(|side| throw_points(state, Passage::straight(station, side, track)));
    state.indication.through.push((station, track));
}

pub fn throw_points(state: &mut State, passage: Passage) {
    state.truth.diverging.retain(|lying| !lying.conflicts_with(passage));
    state.truth.diverging.extend(passage.diverges().then_some(passage));
}

pub fn open_route(railway: &Railway, state: &mut State, passage: Passage) -> Option<()> {
    let hop = railway.view(state).hop(passage.station, passage.side)?;
    let route = state.indication.routes.over(passage)?;
    route.open = true;
    if route.is_exit() {
        *state.block_direction_mut(hop, passage.track) = Some(passage.side);
    }
    Some(())
}

pub fn close_route(railway: &Railway, state: &mut State, passage: Passage) {
    state.indication.routes.over(passage).into_iter().for_each(|route| route.open = false);
    if let Some(hop) = railway.view(state).hop(passage.station, passage.side) {
        release_direction(railway, state, hop, passage.track);
    }
}

pub fn cancel_route(railway: &Railway, state: &mut State, passage: Passage) {
    close_route(railway, state, passage);
    let of_the_route = |clearance| matches!(clearance, Clearance::SeenClear | Clearance::RouteConfirmed);
    let train = state.indication.routes.remove(passage).filter(|route| route.is_exit()).map(|route| route.train);
    state.each_clearance(|held| held.used || !of_the_route(held.clearance) || Some(held.departure.train) != train);
}

/// The block direction lapses once no train is on the track or on its way into it.
pub fn release_direction(railway: &Railway, state: &mut State, hop: Stretch, track: Track) {
    if train_in_or_let_into(railway.view(state), hop, track).is_none() {
        *state.block_direction_mut(hop, track) = None;
    }
}

/// Those of the open line in the place's section.
pub fn points_lie_wrong(world: World, place: Place) -> bool {
    matches!(place, Place::OpenLine { section, track, .. } if world.has_fault(section.stretch(), track, Fault::LinePoints))
}
