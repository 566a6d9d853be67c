//! The next step in a station's joining or leaving a BT or BTV.

use super::prospects::crosses_fixed_route;
use super::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::line::{Direction, Passage};
use crate::rules::{Action, Breach, Change, ChangeKind, ChangeStep, Interlocking, Position, Regime, Rule, World};

/// Every step that the change could have, in order.
pub fn steps(world: World, change: &Change) -> Vec<Action> {
    let (id, stations) = (change.id, change.id.stations.iter());
    let own = |step| Action::Change(id, step);
    let locks =
        world.left_out_by(change).map(|station| Action::Interlocking(Interlocking::LockThrough(station, id.track)));
    let (asks, passes) =
        (stations.clone().map(ChangeStep::Ask).map(own), stations.map(ChangeStep::PassControl).map(own));
    let situation = id.stations.iter().map(ChangeStep::TellSituation).map(own);
    let answers =
        [ChangeStep::Answer(Direction::Down), ChangeStep::Answer(Direction::Up), ChangeStep::HandOver].map(own);
    [own(ChangeStep::Authorise)]
        .into_iter()
        .chain(locks)
        .chain(asks)
        .chain(situation)
        .chain(answers)
        .chain(passes)
        .collect()
}

pub fn advise(world: World, change: &Change) -> Option<Advice> {
    let action = steps(world, change).into_iter().find(|&action| makes_sense(world, action))?;
    // A train left in a station that takes no part could not be sent on from it.
    let joins_later = |station| {
        world.changes().any(|other| {
            other.id.kind == ChangeKind::Join
                && other.id.stations.contains(station)
                && other.id.track == change.id.track
        })
    };
    let needs_its_station = |train| Wait::Rule(Breach { rule: Rule::ReceiverJoins, train: Some(train) });
    let stays = world.trains().iter().find_map(|train| match world.position(train)? {
        Position::InStation { station, track } if world.left_out_by(change).any(|own| own == station) => {
            if world.cannot_wait(change)
                && (joins_later(station) || world.entries_of(train.id).any(|entry| world.is_sent(entry)))
            {
                return None;
            }
            let hop = world.hop(station, train.heading)?;
            let way_out = Passage {
                station,
                side: train.heading,
                station_track: track,
                track: world.section_of(hop).usual_track(train.heading),
            };
            let needs_track = way_out.lanes().contains(&change.id.track.0) || world.regime_of(change)? == Regime::Btv;
            let wait = if world.cannot_wait(change) {
                needs_its_station(train.id)
            } else {
                Wait::Running { train: train.id, to: hop.end(train.heading) }
            };
            (needs_track && !crosses_fixed_route(world, way_out)).then_some(wait)
        }
        _ => None,
    });
    let booked = || {
        if world.cannot_wait(change) {
            let mut entries = world.entries_handed_over(change);
            return entries
                .find(|entry| !change.id.stations.contains(entry.to))
                .map(|entry| needs_its_station(entry.train()));
        }
        let extent = world.extent_of(change)?;
        let entry =
            world.procedures().filter(|p| p.id.track == change.id.track).find_map(|p| p.entries_in(extent).next())?;
        matches!(action, Action::Interlocking(_)).then_some(Wait::Running { train: entry.train(), to: entry.to })
    };
    let next = match stays
        .or_else(booked)
        .filter(|_| !change.is_agreed() && action != Action::Change(change.id, ChangeStep::Authorise))
    {
        Some(wait) => Next::Wait(wait),
        None => attempt(world, action),
    };
    Some(Advice { task: Task::Change(change.id), next })
}
