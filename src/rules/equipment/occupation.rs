//! Track circuits, and which trains a stretch of line has or is about to get.

use crate::line::{Direction, Place, Signal, SignalKind, StationId, Stretch, Track};
use crate::rules::state::{Authority, Clearance, Position, Railway, State, Train, TrainId, World};

pub fn detect(railway: &Railway, state: &mut State, train: TrainId, place: Place, change: i8) {
    let is_lost = !railway.services[train.index()].shunts || state.truth.troubles.undetected.contains(&train);
    if matches!(place, Place::OpenLine { .. }) && is_lost {
        return;
    }
    for count in &mut state.indication.circuits[railway.layout.circuits(place)] {
        *count = count.saturating_add_signed(change);
    }
}

/// Trains sent from a station with no route set, which whoever sent them takes to be bound for their usual track.
pub fn sent_unrouted_into<'a>(
    world: World<'a>,
    stretch: Stretch,
    track: Track,
) -> impl Iterator<Item = (TrainId, StationId)> + 'a {
    world.state.belief.authorities.iter().filter_map(move |&(train, id, authority)| {
        let Signal { kind, station, heading, .. } = *world.layout.signal(id);
        let is_sent = kind == SignalKind::Exit && matches!(authority, Authority::Rebase { .. } | Authority::OrderToGo);
        (is_sent && world.route_for(train, station, heading).is_none()).then_some(())?;
        let hop = world.hop(station, heading)?;
        (hop.overlaps(stretch) && world.section_of(hop).usual_track(heading) == track).then_some((train, station))
    })
}

/// A train that is between two stations of the stretch, or has been let in (RCF 4.2.1.4.4).
pub fn train_in_or_let_into(world: World, stretch: Stretch, track: Track) -> Option<TrainId> {
    trains_in_or_let_into(world, stretch, track).next()
}

/// The same, leaving one train out.
pub fn other_train_in(world: World, stretch: Stretch, track: Track, train: TrainId) -> Option<TrainId> {
    trains_in_or_let_into(world, stretch, track).find(|&other| other != train)
}

pub(super) fn trains_in_or_let_into<'a>(
    world: World<'a>,
    stretch: Stretch,
    track: Track,
) -> impl Iterator<Item = TrainId> + 'a {
    let places = world.hops(stretch, Direction::Up).flat_map(move |hop| world.places_of(hop, track));
    let let_in =
        world.routes_into(stretch, track).filter(move |route| world.gives_authority(route)).map(|route| route.train);
    // One that the circuits do not show is known from having been announced.
    let unseen = world.clearances().filter(move |held| {
        held.used
            && held.clearance == Clearance::NonShunting
            && held.departure.track == track
            && held.hop.overlaps(stretch)
    });
    places
        .filter_map(move |place| world.train_shown_on([place]))
        .chain(let_in)
        .chain(sent_unrouted_into(world, stretch, track).map(|(train, _)| train))
        .chain(unseen.map(|held| held.departure.train))
}

/// The foremost train in the hop or, with none there, the one about to be sent into it.
pub fn next_to_arrive(world: World, hop: Stretch, track: Track, heading: Direction) -> Option<TrainId> {
    let progress = |train: &Train| world.layout.end_of(train.head, heading).0 * heading.sign();
    let in_hop = |t: &&Train| {
        t.heading == heading
            && world.position(t) == Some(Position::OnLine { hop, track })
            && world.place_in_queue(t) == 0
    };
    let foremost = world.trains_in(hop).into_iter().filter(in_hop).max_by(|a, b| progress(a).total_cmp(&progress(b)));
    let routed = || world.routes_into(hop, track).find(|route| route.heading == heading).map(|route| route.train);
    let not_yet_in = |&id: &TrainId| world.train(id).is_some_and(|train| !world.has_reached(train, hop.end(heading)));
    let entries = world.procedure_on(hop, track).into_iter().flat_map(|procedure| &procedure.entries);
    let through = || {
        entries
            .filter(|entry| entry.stretch().has_inside(hop.start(heading)))
            .map(|entry| entry.train())
            .find(not_yet_in)
    };
    foremost.map(|train| train.id).or_else(routed).or_else(through)
}
