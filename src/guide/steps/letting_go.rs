//! The steps that let a train go under BT or BTV, for somebody who takes the line to be his, rightly or not.

use crate::line::{Passage, StationId};
use crate::rules::{Action, Departure, Dispatch, Interlocking, Notifying, Working, World, telephone};

/// All that is left to do for a train that has its entry in the book, on the station track that it is on.
pub fn sending(world: World, departure: Departure) -> Vec<Action> {
    let steps = || {
        let (train, entry) = (world.train(departure.train)?, world.procedure_of(departure)?.entry(departure)?);
        let station_track = world.station_track_of(train, departure.from)?;
        let passage = Passage { station: departure.from, side: train.heading, station_track, track: departure.track };
        let is_routed = world.route_for(train.id, departure.from, train.heading).is_some();
        let route = (!is_routed).then_some(Interlocking::SetRoute { train: train.id, passage, clear: false });
        let unlocked = entry.stretch().inner_stations().filter(|&station| !world.is_through(station, departure.track));
        let locks = unlocked.map(|station| Interlocking::LockThrough(station, departure.track));
        Some(
            locks
                .chain(route)
                .map(Action::Interlocking)
                .chain(letting_go(world, departure, passage, entry.to))
                .collect(),
        )
    };
    steps().unwrap_or_default()
}

/// What lets the train go as far as `to`, once its route is set over the passage.
pub fn letting_go(world: World, departure: Departure, passage: Passage, to: StationId) -> Vec<Action> {
    let Some((train, hop)) = world.train(departure.train).zip(world.hop_of(departure)) else { return Vec::new() };
    let Working::Booked { procedure, notice } = telephone::working(world, hop, departure.track, train.heading) else {
        return Vec::new();
    };
    let signal = world.layout.signal_before(passage, train.heading).filter(|&id| !world.layout.signal(id).absent);
    let opening = signal
        .filter(|&id| world.route_from(id).is_none_or(|route| !route.open))
        .map(|id| Action::Interlocking(Interlocking::ClearSignal(id)));
    let go = Some(Action::Dispatch(departure, Dispatch::Go));
    let steps = match notice {
        None => [opening, go.filter(|_| procedure.nominal)],
        Some(kind) if telephone::holds_notice_for(world, train, departure, kind) => [None, go],
        Some(_) => [
            Some(Action::Notice(departure, Notifying::Notify { to })),
            go.filter(|_| !telephone::notice_carries_go(world, departure)),
        ],
    };
    steps.into_iter().flatten().collect()
}
