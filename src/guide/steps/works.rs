//! A works train's way through its EVB: obtaining it, going out, coming off the line, and handing it back.

use super::rebase::at_signal;
use super::routes::routing;
use crate::guide::advice::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::line::{Passage, Place};
use crate::rules::{Action, EvbStep, Interlocking, Move, Position, Train, World, driver, works};
use crate::rules::{Stopping, TrainId};
use strum::IntoEnumIterator;

pub fn advise(world: World, train: &Train) -> Option<Advice> {
    let leave = Action::Move(train.id, Move::Leave);
    if world.refusal(leave).is_none() {
        return Some(Advice { task: Task::Run(train.id), next: Next::Step(leave) });
    }
    let on_open_line = driver::signal_holding(world, train).filter(|&id| !world.layout.signal(id).kind.guards_route());
    let held = on_open_line.filter(|_| !driver::is_dwelling(world, train)).and_then(|_| at_signal(world, train));
    match held {
        Some(advice) if matches!(advice.task, Task::Run(_)) => Some(advice),
        _ => Some(Advice {
            task: Task::Works(train.id),
            next: held.map(|advice| advice.next).or_else(|| next(world, train))?,
        }),
    }
}

fn next(world: World, train: &Train) -> Option<Next> {
    let (id, service) = (train.id, world.timetabled(train.id));
    let [out, home] = service.ways_of_works(world.line())?;
    let of_no_use = world.routes().find(|route| {
        route.train == id && !route.entered && (route.heading != train.heading || route.passage.track != out.track)
    });
    if let Some(route) = of_no_use {
        return Some(attempt(world, Action::Interlocking(Interlocking::CancelRoute(route.passage))));
    }
    let running = Next::Wait(Wait::Running { train: id, to: world.service(id).to });
    match (world.position(train)?, world.has_worked(id)) {
        (Position::InStation { .. }, false) if world.evb_of(id).is_none_or(|evb| evb.step != EvbStep::Grant) => {
            formality(world, id)
        }
        (Position::InStation { station, .. }, false) if world.must_stop_at(train, station) => {
            Some(Next::Wait(Wait::Due { train: id, at: station }))
        }
        (Position::InStation { track, .. }, false) => Some(
            let_past(world, train, Passage { station_track: track, ..out }).unwrap_or(Next::Wait(Wait::Working(id))),
        ),
        (Position::OnLine { .. }, false) => Some(Next::Wait(Wait::Working(id))),
        (Position::OnLine { track, .. }, true) => {
            let passages =
                world.line().station_tracks(home.station).map(|station_track| Passage { station_track, track, ..home });
            let is_free = |passage: &Passage| {
                world.line().has_passage(*passage)
                    && world.layout.fits(passage.station, passage.station_track, service.length)
                    && world.holder_of(passage.station, passage.station_track).is_none()
            };
            let passage = [Passage { track, ..home }].into_iter().chain(passages).find(is_free).unwrap_or(home);
            // Its route would keep other trains off the points, so it is set once the train is at the signal.
            Some(
                let_past(world, train, passage)
                    .filter(|_| matches!(train.head, Place::OpenLine { .. }))
                    .unwrap_or(running),
            )
        }
        (Position::InStation { station, .. }, true) if train.stands_in(station) => formality(world, id),
        (Position::InStation { .. }, true) => Some(running),
    }
}

/// The route and then the rebase, for a train that a station's signal holds.
fn let_past(world: World, train: &Train, passage: Passage) -> Option<Next> {
    let signal = driver::signal_holding(world, train).filter(|&id| world.layout.signal(id).kind.guards_route())?;
    let is_routed = world.route_for(train.id, passage.station, passage.side).is_some();
    Some(attempt(
        world,
        if is_routed { Action::Rebase(train.id, signal) } else { routing(world, train, passage, false) },
    ))
}

fn formality(world: World, id: TrainId) -> Option<Next> {
    let is_due = |&step: &EvbStep| works::evb_has_step(world, id, step) || step > EvbStep::HandBack;
    let mut steps = EvbStep::iter().filter(is_due).map(|step| Action::Evb(id, step));
    steps.find(|&action| makes_sense(world, action)).map(|action| attempt(world, action))
}

pub fn advise_gang(world: World, gang: TrainId) -> Option<Advice> {
    let finish = Action::Stop(gang, Stopping::FinishWork);
    let next = if makes_sense(world, finish) { Next::Step(finish) } else { formality(world, gang)? };
    Some(Advice { task: Task::Gang(gang), next })
}
