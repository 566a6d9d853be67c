//! A train that is held at a signal which will not clear.

use crate::guide::advice::{Advice, Task, attempt, makes_sense};
use crate::line::SignalKind;
use crate::rules::{Action, Clearance, ClearanceStep, Departure, Move, Position, Train, World, driver};

/// What gets a train past a signal that will not clear, unless it is an exit signal that a route is waiting at.
pub fn at_signal(world: World, train: &Train) -> Option<Advice> {
    let id = driver::signal_holding(world, train)?;
    let signal = world.layout.signal(id);
    let first =
        |steps: [Action; 2]| Some(attempt(world, steps.into_iter().find(|&action| makes_sense(world, action))?));
    if driver::own_check_rule(world, train, id).is_some() {
        let steps =
            [Move::CheckBoard(signal.station), Move::PassOnOwnCheck(id)].map(|step| Action::Move(train.id, step));
        return Some(Advice { task: Task::Run(train.id), next: first(steps)? });
    }
    let (hop, track) = match world.position(train)? {
        Position::OnLine { hop, track } => (hop, track),
        Position::InStation { station, track } if world.is_booked_through(train.id, station) => {
            (world.hop(station, train.heading)?, track.lane())
        }
        Position::InStation { .. } => return None,
    };
    let (departure, rebase) =
        (Departure { train: train.id, from: hop.start(train.heading), track }, Action::Rebase(train.id, id));
    let without_atp = Action::Clearance(departure, ClearanceStep::Obtain(Clearance::AtpOff));
    let next = first([rebase, if signal.kind == SignalKind::Marker { without_atp } else { rebase }])?;
    let booked = world.entries_of(train.id).find(|entry| entry.stretch().contains(hop));
    Some(Advice {
        task: Task::Send { train: train.id, from: booked.map_or(departure.from, |entry| entry.departure.from) },
        next,
    })
}
