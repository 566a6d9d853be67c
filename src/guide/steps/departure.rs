//! What a train needs next in order to leave one station.

use super::clearances;
use super::leaving::Leaving;
use super::routes::{reserved, undo};
use crate::guide::advice::{Advice, Next, Task, Wait, attempt};
use crate::guide::traffic::{Means, Planner};
use crate::line::{Passage, StationId, StationTrack, Track};
use crate::rules::{Action, ClearanceStep, Departure, Dispatch, Interlocking, Rule, Train, equipment, nominal};

pub enum Outcome {
    Authorised(Track),
    Needs(Advice),
}

pub fn advise(planner: &Planner, train: &Train, station: StationId, station_track: StationTrack) -> Option<Outcome> {
    let (world, heading) = (planner.world, train.heading);
    let hop = world.hop(station, heading)?;
    let route = world.route_for(train.id, station, heading);
    if let Some(route) = route.filter(|route| world.committed_to(route).is_some()) {
        let departure = Departure { train: train.id, from: station, track: route.passage.track };
        return Some(if nominal::still_needs_go(world, train, world.signal_of(route)?) {
            Outcome::Needs(Advice {
                task: Task::Send { train: train.id, from: station },
                next: attempt(world, Action::Dispatch(departure, Dispatch::Go)),
            })
        } else {
            Outcome::Authorised(departure.track)
        });
    }
    let choice = planner.track_for(train, hop, station_track);
    let usual = world.section_of(hop).usual_track(heading);
    let is_routine = || match choice {
        Ok((track, Means::Signals)) => {
            clearances::is_routine(world, train, Passage { station, side: heading, station_track, track })
        }
        Ok(_) => false,
        Err(_) => {
            world.procedure_on(hop, usual).is_none()
                && !world.block_failed(hop, usual)
                && !world.is_out_of_use(hop, usual)
                && world.blockage(hop, usual).is_none()
        }
    };
    let send = Task::Send { train: train.id, from: station };
    let needs = |task, next| Some(Outcome::Needs(Advice { task, next }));

    if let Some(undoing) = undo(world, train, station, choice.ok().map(|(track, _)| track)) {
        return needs(
            if matches!(undoing, Next::Step(Action::Interlocking(_))) { Task::Run(train.id) } else { send },
            undoing,
        );
    }
    let task = || if is_routine() { Task::Run(train.id) } else { send };
    let on_notice = matches!(choice, Ok((_, Means::Book(_, Some(_)))));
    // After a restoration, the driver is told that the block is back.
    let restoring = choice.is_err_and(|wait| wait.cites(Rule::RestorationUnderWay));
    if !on_notice && !restoring && world.notice_of(train).is_some_and(|notice| notice.stretch().contains(hop)) {
        let inside = train.stands_in(station);
        let running = Next::Wait(Wait::Running { train: train.id, to: station });
        return needs(send, if inside { attempt(world, Action::EndNotice(train.id)) } else { running });
    }
    let (track, means) = match choice {
        Ok(choice) => choice,
        Err(wait) => return needs(task(), Next::Wait(wait)),
    };
    if let Some(signal) = route.filter(|route| route.open).and_then(|route| world.signal_of(route)) {
        match means {
            _ if on_notice => {
                return needs(task(), attempt(world, Action::Interlocking(Interlocking::CloseSignal(signal))));
            }
            Means::Book(procedure, _) if procedure.nominal => {}
            _ if equipment::cannot_clear(world, signal, track) => {}
            _ => return Some(Outcome::Authorised(track)),
        }
    }
    let passage = Passage { station, side: heading, station_track, track };
    let leaving = Leaving { world, planner, train, hop, passage, route };
    let next = match means {
        Means::Signals => leaving.on_signals()?,
        Means::Book(procedure, notice) => leaving.by_the_book(procedure, notice)?,
    };
    // A route that cannot be used would only keep opposing trains out of the station.
    let idle =
        matches!(next, Next::Wait(Wait::Rule(_) | Wait::Precaution(..) | Wait::NoRoom { .. } | Wait::Crossing { .. }))
            && route.is_some();
    if idle && !world.entries_of(train.id).any(|entry| entry.departure.from == station) {
        return needs(task(), attempt(world, Action::Interlocking(Interlocking::CancelRoute(passage))));
    }
    let in_vain =
        on_notice || matches!(next, Next::Wait(wait) if !matches!(wait, Wait::Running { .. } | Wait::Due { .. }));
    let withdraw = reserved(world, train)
        .filter(|departure| in_vain && departure.from == station)
        .map(|departure| Action::Clearance(departure, ClearanceStep::Withdraw))
        .find(|&action| world.refusal(action).is_none());
    needs(task(), withdraw.map_or(next, Next::Step))
}
