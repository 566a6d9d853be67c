//! The next step in a station's joining or leaving a BT or BTV.

use crate::guide::advice::{Advice, Next, Task, Wait, attempt, makes_sense};
use crate::line::{Direction, Passage};
use crate::rules::{Action, Change, ChangeKind, ChangeStep, Interlocking, Position, Regime, Rule, World, telephone};

/// Every step that the change could have, in order.
pub fn joining_steps(world: World, change: &Change) -> Vec<Action> {
    let (id, stations) = (change.id, change.id.stations.iter());
    let of_change = |step| Action::Change(id, step);
    let locks = telephone::left_out_by(world, change)
        .map(|station| Action::Interlocking(Interlocking::LockThrough(station, id.track)));
    let (asks, passes) =
        (stations.clone().map(ChangeStep::Ask).map(of_change), stations.map(ChangeStep::PassControl).map(of_change));
    let situation = id.stations.iter().map(ChangeStep::TellSituation).map(of_change);
    let answers =
        [ChangeStep::Answer(Direction::Down), ChangeStep::Answer(Direction::Up), ChangeStep::HandOver].map(of_change);
    [of_change(ChangeStep::Authorise)]
        .into_iter()
        .chain(locks)
        .chain(asks)
        .chain(situation)
        .chain(answers)
        .chain(passes)
        .collect()
}

pub fn advise(world: World, change: &Change) -> Option<Advice> {
    let action = joining_steps(world, change).into_iter().find(|&action| makes_sense(world, action))?;
    // A train left in a station that takes no part could not be sent on from it.
    let joins_later = |station| {
        world.changes().any(|other| {
            other.id.kind == ChangeKind::Join
                && other.id.stations.contains(station)
                && other.id.track == change.id.track
        })
    };
    let stays = world.trains().iter().find_map(|train| match world.position(train)? {
        Position::InStation { station, track } if telephone::left_out_by(world, change).any(|id| id == station) => {
            if telephone::hand_over_cannot_wait(world, change)
                && (joins_later(station) || world.entries_of(train.id).any(|entry| telephone::is_sent(world, entry)))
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
            let needs_track =
                way_out.lanes().contains(&change.id.track.0) || telephone::regime_of(world, change)? == Regime::Btv;
            let wait = if telephone::hand_over_cannot_wait(world, change) {
                Wait::Precaution(Rule::ReceiverJoins, Some(train.id))
            } else {
                Wait::Running { train: train.id, to: hop.end(train.heading) }
            };
            (needs_track && telephone::against_crossing(world, way_out).is_none()).then_some(wait)
        }
        _ => None,
    });
    let booked = || {
        if telephone::hand_over_cannot_wait(world, change) {
            return telephone::against_missing_receiver(world, change).map(Wait::Rule);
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
