//! Leaving a track that has no exit signal, which only BAD allows (RCF 4.2.1.3).

use crate::line::{BlockSystem, Passage, Stretch, Track};
use crate::rules::equipment;
use crate::rules::equipment::Aspect;
use crate::rules::state::{Route, Train, World};
use crate::rules::step::{Breach, Exit, Outbound, Rule, Terms, only_if, rules};

rules! {
    Physical NoExitSignal "no-exit-signal" "4.2.1.3.1",
    Procedural ExitSeenClear "exit-seen-clear" "4.2.1.3.2 a",
    Procedural RouteToNormalTrack "route-to-normal-track" "4.2.1.3.2 b",
    Explanatory GoWithNoSignal "go-with-no-signal" "4.2.1.3.2 c",
    Procedural RouteConfirmed "route-confirmed" "4.2.1.3.3 b",
    Explanatory CtcGoWithNoSignal "ctc-go-with-no-signal" "4.2.1.3.3 c",
}

pub fn against_leaving_unsignalled(world: World, hop: Stretch) -> Option<Breach> {
    (world.section_of(hop).block != BlockSystem::Bad).then_some(Rule::NoExitSignal.into())
}

/// Another exit signal, seen at vía libre with the RC's own eyes.
pub const SEEN_CLEAR: Terms = Terms {
    is_needed: |outbound, exit| exit == Exit::WithNoSignal && outbound.is_local(),
    check: |outbound @ &Outbound { world, hop, departure, .. }, verdict| {
        // With this train's route set, no other signal of that side could be showing anything.
        only_if(outbound.route().is_none() && outbound.is_standing())?;
        verdict.0.extend(against_via_libre(world, world.train(departure.train)?, hop, departure.track));
        Some(())
    },
    ..Terms::plain("see-clear", Rule::ExitSeenClear)
};

/// By whoever has set the points that the CTC cannot work.
pub const ROUTE_CONFIRMED: Terms = Terms {
    is_needed: |outbound, exit| exit == Exit::WithNoSignal && !outbound.is_local(),
    check: |outbound, verdict| {
        verdict.require(outbound.route().is_some(), Rule::ExitRouteSet);
        Some(())
    },
    ..Terms::plain("confirm-route", Rule::RouteConfirmed)
};

/// What keeps every other exit signal of that side from showing vía libre, if the RC opened it.
fn against_via_libre(world: World, train: &Train, hop: Stretch, track: Track) -> Option<Breach> {
    let (side, station) = (train.heading, hop.start(train.heading));
    let passages =
        world.line().station_tracks(station).map(|station_track| Passage { station, side, station_track, track });
    let would_show_it = |passage: Passage| {
        let mut state = world.state.clone();
        equipment::throw_points(&mut state, passage);
        state.indication.routes.add(Route { passage, heading: side, train: train.id, open: true, entered: false });
        let is_free = world.routes().all(|route| !route.passage.conflicts_with(passage));
        is_free
            && world
                .layout
                .signal_before(passage, side)
                .is_some_and(|id| equipment::aspect(world.railway().view(&state), id) == Aspect::ViaLibre)
    };
    let is_seen = passages
        .filter(|&passage| world.line().has_passage(passage) && !world.lacks_signal(passage, side))
        .any(would_show_it);
    (!is_seen)
        .then(|| Breach { rule: Rule::ExitSeenClear, train: equipment::other_train_in(world, hop, track, train.id) })
}
