//! Setting a train's route, and taking back what was prepared for it in vain.

use crate::guide::advice::{Next, attempt};
use crate::guide::traffic::progress;
use crate::line::{Passage, StationId, Stretch, Track};
use crate::rules::{Action, ClearanceStep, Departure, Dispatch, Interlocking, Train, World};

/// Sets the route, after freeing any through route that lies across it.
pub fn routing(world: World, train: &Train, passage: Passage, clear: bool) -> Action {
    Action::Interlocking(match passage.lanes().map(Track).find(|&lane| world.is_through(passage.station, lane)) {
        Some(lane) => Interlocking::UnlockThrough(passage.station, lane),
        None => Interlocking::SetRoute {
            train: train.id,
            passage,
            clear: clear && !world.has_no_panel(passage.station, passage.side),
        },
    })
}

/// The requests and grants that the books hold for a train that has yet to use them.
fn unused_bookings<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Departure> + 'a {
    let requests = world.procedures().flat_map(|procedure| &procedure.requests).map(|request| request.departure);
    let entries = world.entries_of(train.id).filter(|entry| !entry.departed).map(|entry| entry.departure);
    requests.filter(|departure| departure.train == train.id).chain(entries)
}

/// The departures, not yet made, for which the train keeps other trains off a hop.
pub fn reserved<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Departure> + 'a {
    let unused = world.clearances().filter(|held| !held.used && held.clearance.is_exclusive());
    unused.map(|held| held.departure).filter(|departure| departure.train == train.id)
}

/// Takes back what was prepared for another track, or for stations that the train is not on its way to.
pub fn undo(world: World, train: &Train, station: StationId, chosen: Option<Track>) -> Option<Next> {
    let route = world.route_for(train.id, station, train.heading);
    let booking = unused_bookings(world, train).find(|departure| departure.from == station);
    let astray = |track| Some(track) != chosen;
    if let Some(route) = route.filter(|route| astray(route.passage.track)) {
        return Some(attempt(world, Action::Interlocking(Interlocking::CancelRoute(route.passage))));
    }
    if let Some(booking) = booking.filter(|booking| astray(booking.track)) {
        return Some(attempt(world, Action::Dispatch(booking, Dispatch::Cancel)));
    }
    if let Some(departure) =
        reserved(world, train).find(|departure| departure.from == station && astray(departure.track))
    {
        return Some(attempt(world, Action::Clearance(departure, ClearanceStep::Withdraw)));
    }
    let next_station = world.hop(station, train.heading)?.end(train.heading);
    if route.is_none() && booking.is_none() { withdraw_from(world, train, next_station) } else { None }
}

/// Takes back something prepared for the train at this station or beyond.
pub fn withdraw_from(world: World, train: &Train, station: StationId) -> Option<Next> {
    let beyond = |other: StationId| !other.is_before(station, train.heading);
    let (onward, mut routes) = (Stretch::between(station, world.line().whole().end(train.heading)), Vec::new());
    world.routes_in(onward).filter(|route| route.train == train.id).for_each(|route| routes.push(route));
    routes.sort_by_key(|route| progress(route.passage.station, train.heading));
    let bookings = unused_bookings(world, train).filter(|departure| beyond(departure.from));
    routes
        .iter()
        .map(|route| Action::Interlocking(Interlocking::CancelRoute(route.passage)))
        .chain(bookings.map(|departure| Action::Dispatch(departure, Dispatch::Cancel)))
        .chain(
            reserved(world, train)
                .filter(|departure| beyond(departure.from))
                .map(|departure| Action::Clearance(departure, ClearanceStep::Withdraw)),
        )
        .find(|&action| world.refusal(action).is_none())
        .map(Next::Step)
}
