//! Follows one train's way ahead, as far as it has authority, to the first thing that it lacks.

use super::departure::Outcome;
use super::rebase::at_signal;
use super::routes::{routing, withdraw_from};
use super::{departure, errands, trouble, works};
use crate::guide::advice::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::guide::done::is_in_trouble;
use crate::guide::traffic::Planner;
use crate::line::{Passage, Place, StationId, Stretch, Track, braking};
use crate::rules::ErrandKind;
use crate::rules::Route;
use crate::rules::{
    Action, Clearance, ClearanceStep, Departure, Dispatch, Interlocking, Move, Notifying, Position, Train, World,
    equipment, stations,
};

/// Metres added to the stopping distance, so that a route is set before the train must brake.
const ROUTE_MARGIN: f64 = 300.0;

/// The same where telefonemas have to be exchanged first.
const TELEPHONE_MARGIN: f64 = 1200.0;

pub fn advise(planner: &Planner, train: &Train, advice: &mut Vec<Advice>) {
    let world = planner.world;
    if (world.has_blockages() || world.has_dangers() || is_in_trouble(world, train.id))
        && advise_on_trouble(planner, train, advice)
    {
        return;
    }
    if world.timetabled(train.id).works.is_some() {
        return advice.extend(works::advise(world, train));
    }

    owed(world, train, advice);
    for &station in world.railway().part_time_stations() {
        let tell = Action::Tell(train.id, station);
        if stations::must_be_told(world, train, station) && makes_sense(world, tell) {
            advice.push(Advice { task: Task::Inform(train.id, station), next: Next::Step(tell) });
        }
    }
    if train.standing {
        advice.extend(at_signal(world, train));
    }
    advice.extend(way_ahead(planner, train));
}

/// Returns whether that is all there is to say of the train for now.
#[inline(never)]
fn advise_on_trouble(planner: &Planner, train: &Train, advice: &mut Vec<Advice>) -> bool {
    let (world, errand) = (planner.world, planner.world.errand_kind(train.id));
    // An engine is advised together with the train that it fetches.
    if matches!(errand, Some(ErrandKind::Fetching(_))) {
        return true;
    }
    let next = trouble::urgent(world, train).or_else(|| errands::advise(planner, train));
    let Some(next) = next.or_else(|| trouble::detained(world, train)) else { return errand.is_some() };
    if !world.is_outside_block(train.id) {
        let mut due = Vec::new();
        owed(world, train, &mut due);
        advice.extend(due.into_iter().filter(|advice| advice.step().is_some()));
    }
    let task = if next == Next::Step(Action::Move(train.id, Move::Leave)) {
        Task::Run(train.id)
    } else {
        Task::Trouble(train.id)
    };
    advice.push(Advice { task, next });
    true
}

/// What the books and the block need for each departure that the train has made. The last step of each is its arrival.
fn owed(world: World, train: &Train, advice: &mut Vec<Advice>) {
    let next = |departure: Departure, to, steps: &[Action]| {
        let due = steps.iter().copied().find(|&action| world.refusal(action).is_none());
        let held_up = || steps.iter().rfind(|&&action| world.has_reached(train, to) && makes_sense(world, action));
        let waiting =
            || held_up().map_or(Next::Wait(Wait::Running { train: train.id, to }), |&action| attempt(world, action));
        Advice {
            task: Task::Send { train: train.id, from: departure.from },
            next: due.map_or_else(waiting, Next::Step),
        }
    };
    for entry in world.entries_of(train.id).filter(|entry| entry.departed) {
        let dispatch = |step| Action::Dispatch(entry.departure, step);
        let steps = [
            Action::EndNotice(train.id),
            dispatch(Dispatch::LogDeparture),
            Action::Notice(entry.departure, Notifying::NotifyUnderWay),
            dispatch(Dispatch::VouchForArrival),
            dispatch(Dispatch::ReportArrival),
        ];
        let is_on_line = matches!(world.position(train), Some(Position::OnLine { .. }));
        advice.push(next(entry.departure, entry.to, &steps[usize::from(!is_on_line)..]));
    }
    let held = world
        .clearances()
        .filter(|held| held.departure.train == train.id && held.used && held.clearance.is_exclusive());
    for held in held.filter(|held| held.clearance != Clearance::UnblockAsked) {
        let step = |step| Action::Clearance(held.departure, step);
        let steps: &[_] = match held.clearance {
            Clearance::NonShunting => &[step(ClearanceStep::ConfirmArrival)],
            _ => &[ClearanceStep::Unblock, ClearanceStep::Obtain(Clearance::UnblockAsked), ClearanceStep::Release]
                .map(step),
        };
        advice.push(next(held.departure, held.hop.end(train.heading), steps));
    }
}

fn way_ahead(planner: &Planner, train: &Train) -> Option<Advice> {
    let world = planner.world;
    let mut position = world.position(train)?;
    loop {
        position = match position {
            Position::InStation { station, track } if has_left(world, train, station) => {
                Position::OnLine { hop: world.hop(station, train.heading)?, track: track.lane() }
            }
            Position::InStation { station, .. } if station == world.service(train.id).to => {
                let leave = Action::Move(train.id, Move::Leave);
                return world
                    .refusal(leave)
                    .is_none()
                    .then_some(Advice { task: Task::Run(train.id), next: Next::Step(leave) });
            }
            Position::InStation { station, track } => match departure::advise(planner, train, station, track)? {
                Outcome::Authorised(track) => Position::OnLine { hop: world.hop(station, train.heading)?, track },
                Outcome::Needs(advice) => return Some(advice),
            },
            Position::OnLine { hop, track } => {
                let station = hop.end(train.heading);
                if world.is_booked_through(train.id, station) {
                    position = Position::OnLine { hop: world.hop(station, train.heading)?, track };
                    continue;
                }
                match world.route_for(train.id, station, train.heading.opposite()) {
                    Some(route)
                        if route.passage.track == track && world.gives_authority(route) && !is_taken(world, route) =>
                    {
                        Position::InStation { station, track: route.passage.station_track }
                    }
                    _ => return arrival(planner, train, hop, track),
                }
            }
        };
    }
}

/// Whether another train has run, by mistake, onto the track that the entry route leads to.
fn is_taken(world: World, route: &Route) -> bool {
    world.train_shown_on([route.passage.platform()]).is_some_and(|other| other != route.train)
        && world.committed_to(route).is_none()
}

/// Whether the train has set out on the entry that takes it through the station.
fn has_left(world: World, train: &Train, station: StationId) -> bool {
    world.entries_of(train.id).any(|entry| entry.departed && entry.stretch().has_inside(station))
}

fn arrival(planner: &Planner, train: &Train, hop: Stretch, track: Track) -> Option<Advice> {
    let (world, heading) = (planner.world, train.heading);
    let station = hop.end(heading);
    let task = Task::of_arrival(world, train.id, station);
    let running = Next::Wait(Wait::Running { train: train.id, to: station });
    let next = match world.route_for(train.id, station, heading.opposite()) {
        Some(route) if route.passage.track != track || is_taken(world, route) => withdraw_from(world, train, station)?,
        Some(route) => attempt(world, Action::Interlocking(Interlocking::ClearSignal(world.signal_of(route)?))),
        None if !is_approaching(world, train, station)
            || equipment::next_to_arrive(world, hop, track, heading) != Some(train.id) =>
        {
            running
        }
        None => match planner.station_track_for(train, hop, track) {
            Some(station_track) => attempt(
                world,
                routing(world, train, Passage { station, side: heading.opposite(), station_track, track }, true),
            ),
            None => Next::Wait(Wait::NoRoom { at: station }),
        },
    };
    Some(Advice { task, next })
}

pub fn is_approaching(world: World, train: &Train, station: StationId) -> bool {
    let entrance = Place::Points(Passage::straight(station, train.heading.opposite(), Track::I));
    let distance =
        world.layout.end_of(entrance, train.heading.opposite()) - world.layout.end_of(train.head, train.heading);
    let speed = world.service(train.id).speed.min(world.layout.line_speed(train.head));
    let margin = if world.entries_of(train.id).next().is_some() { TELEPHONE_MARGIN } else { ROUTE_MARGIN };
    distance.0.abs() <= braking::stopping_distance(speed.metres_per_second()).0 + margin
}
