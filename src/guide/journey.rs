//! Follows one train's way ahead, as far as it has authority, to the first thing that it lacks.

use super::departure::{self, Outcome};
use super::{Advice, Next, Regulation, Task, Wait, attempt};
use crate::line::{Passage, Place, StationId, Stretch, Track, braking};
use crate::rules::{Action, Dispatch, Interlocking, Move, Position, Train, World};

/// Metres added to the stopping distance, so that a route is set before the train must brake.
const ROUTE_MARGIN: f64 = 300.0;
/// The same where telefonemas have to be exchanged first.
const TELEPHONE_MARGIN: f64 = 1200.0;

pub fn advise(regulation: &Regulation, train: &Train, advice: &mut Vec<Advice>) {
    let world = regulation.world;
    for entry in world.entries_of(train.id).filter(|entry| entry.departed) {
        let task = Task::Send { train: train.id, from: entry.departure.from };
        let mut duties = [Dispatch::LogDeparture, Dispatch::ReportArrival]
            .map(|step| Action::Dispatch(entry.departure, step))
            .into_iter()
            .chain(
                matches!(world.position(train), Some(Position::OnLine { .. })).then_some(Action::EndNotice(train.id)),
            );
        let due = duties.find(|&action| world.refusal(action).is_none());
        advice.push(Advice {
            task,
            next: due.map_or(Next::Wait(Wait::Running { train: train.id, to: entry.to }), Next::Step),
        });
    }
    advice.extend(at_signal(world, train));
    advice.extend(way_ahead(regulation, train));
}

/// What gets a train past a signal that will not clear and that no route is waiting for.
fn at_signal(world: World, train: &Train) -> Option<Advice> {
    let signal = world.signal_holding(train)?;
    if world.own_check_rule(train, signal).is_some() {
        let next = attempt(world, Action::Move(train.id, Move::PassOnOwnCheck(signal)));
        return Some(Advice { task: Task::Run(train.id), next });
    }
    let Position::OnLine { hop, .. } = world.position(train)? else { return None };
    let rebase = Action::Rebase(train.id, signal);
    let task = Task::Send { train: train.id, from: hop.start(train.heading) };
    world.refusal(rebase).is_none().then_some(Advice { task, next: Next::Step(rebase) })
}

fn way_ahead(regulation: &Regulation, train: &Train) -> Option<Advice> {
    let world = regulation.world;
    let mut position = world.position(train)?;
    loop {
        position = match position {
            Position::InStation { station, track }
                if world.booked_through(station, track.lane()) == Some(train.id) && has_left(world, train, station) =>
            {
                Position::OnLine { hop: world.hop(station, train.heading)?, track: track.lane() }
            }
            Position::InStation { station, .. } if station == world.service(train.id).to => {
                let leave = Action::Move(train.id, Move::Leave);
                return world
                    .refusal(leave)
                    .is_none()
                    .then_some(Advice { task: Task::Run(train.id), next: Next::Step(leave) });
            }
            Position::InStation { station, track } => match departure::advise(regulation, train, station, track)? {
                Outcome::Authorised(track) => Position::OnLine { hop: world.hop(station, train.heading)?, track },
                Outcome::Needs(advice) => return Some(advice),
            },
            Position::OnLine { hop, track } => {
                let station = hop.end(train.heading);
                if world.booked_through(station, track) == Some(train.id) {
                    position = Position::OnLine { hop: world.hop(station, train.heading)?, track };
                    continue;
                }
                match world.route_for(train.id, station, train.heading.opposite()) {
                    Some(route) if route.passage.track == track && world.gives_authority(route) => {
                        Position::InStation { station, track: route.passage.station_track }
                    }
                    _ => return arrival(regulation, train, hop, track),
                }
            }
        };
    }
}

/// Whether the train has set out on the entry that takes it through the station.
fn has_left(world: World, train: &Train, station: StationId) -> bool {
    world.entries_of(train.id).any(|entry| entry.departed && entry.stretch().has_inside(station))
}

fn arrival(regulation: &Regulation, train: &Train, hop: Stretch, track: Track) -> Option<Advice> {
    let (world, heading) = (regulation.world, train.heading);
    let station = hop.end(heading);
    let task = Task::of_arrival(world, train.id, station);
    let running = Next::Wait(Wait::Running { train: train.id, to: station });
    let next = match world.route_for(train.id, station, heading.opposite()) {
        Some(route) if route.passage.track != track => departure::withdraw_from(world, train, station)?,
        Some(route) => attempt(world, Action::Interlocking(Interlocking::ClearSignal(world.signal_of(route)?))),
        None if !is_approaching(world, train, station)
            || world.next_to_arrive(hop, track, heading) != Some(train.id) =>
        {
            running
        }
        None => match regulation.station_track_for(train, hop, track) {
            Some(station_track) => departure::set_route(
                world,
                train,
                Passage { station, side: heading.opposite(), station_track, track },
                true,
            ),
            None => Next::Wait(Wait::NoRoom { at: station }),
        },
    };
    Some(Advice { task, next })
}

fn is_approaching(world: World, train: &Train, station: StationId) -> bool {
    let entrance = Place::Points(Passage::straight(station, train.heading.opposite(), Track::I));
    let distance =
        world.layout.end_of(entrance, train.heading.opposite()) - world.layout.end_of(train.head, train.heading);
    let speed = world.service(train.id).speed.min(world.layout.line_speed(train.head));
    let margin = if world.entries_of(train.id).next().is_some() { TELEPHONE_MARGIN } else { ROUTE_MARGIN };
    distance.0.abs() <= braking::stopping_distance(speed.metres_per_second()).0 + margin
}
