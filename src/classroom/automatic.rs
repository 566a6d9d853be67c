//! Automatic staff at a seat of their own, across the network. They take the guide's steps, and read everything back.

use super::link::{Link, Presence, Standing};
use super::messages::Failure;
use super::replica::Replica;
use super::roll::{seat_name, seats};
use crate::rules::Treatment;
use crate::sim::{NamedStep, Role, SeatAct, Simulation};
use std::time::Duration;

/// For a host that has gone to be started again.
const PATIENCE: Duration = Duration::from_secs(60);

enum Wish {
    Seat(String),
    Act(Role, SeatAct),
}

pub fn next_act(run: &Simulation, seat: Role) -> Option<SeatAct> {
    let class = run.class().filter(|class| !run.is_halted() && class.holder_of(seat).is_some())?;
    if let Some((index, _)) = class.call_to(seat) {
        return Some(SeatAct::ReadBack(index));
    }
    if let Some(sheet) = matches!(seat, Role::Driver(_)).then(|| run.seen_from(Some(seat)).question()).flatten() {
        let nonexistent = (1..).zip(sheet.signals).filter(|(_, (duty, _))| duty.treatment == Treatment::Nonexistent);
        return Some(SeatAct::Mark(nonexistent.map(|(number, _)| number).collect()));
    }
    let step = run.steps_of(seat).find_map(|action| NamedStep::of(run.world(), action))?;
    class.call_from(seat).is_none().then_some(SeatAct::Step(step, None))
}

fn first_free_seat(replica: &Replica) -> Option<String> {
    let mut names = seats(replica.run()).into_iter().map(|seat| seat_name(&replica.document.line, seat));
    names.find(|name| replica.roll.offers(name) && replica.roll.holder_of(name).is_none())
}

fn wish(standing: &Standing, wants_a_seat: bool) -> Option<Wish> {
    let replica =
        standing.replica.as_ref().filter(|_| standing.presence == Presence::Present && !standing.is_asking)?;
    match standing.seat() {
        Some(seat) => Some(Wish::Act(seat, next_act(replica.run(), seat).filter(|_| replica.roll.is_running)?)),
        None => first_free_seat(replica).filter(|_| wants_a_seat).map(Wish::Seat),
    }
}

/// Until the class ends. With no seat, they take the first that is free.
pub fn play_automatically(link: &Link) -> Result<(), Failure> {
    let mut has_sat = false;
    loop {
        let is_due = |standing: &Standing| standing.presence != Presence::Present || wish(standing, !has_sat).is_some();
        let mut standing = link.wait_until(Duration::from_secs(1), is_due);
        has_sat |= standing.seat().is_some();
        match (standing.presence.clone(), wish(&standing, !has_sat)) {
            (Presence::Finished, _) => return Ok(()),
            (Presence::Failed(failure), _) => return Err(failure),
            (_, Some(Wish::Seat(seat))) => standing.ask_for_seat(seat),
            (_, Some(Wish::Act(seat, act))) => standing.act(seat, act, true),
            (Presence::Present, None) if has_sat || standing.is_asking => {}
            (Presence::Present, None) => return Err(Failure::SeatTaken),
            (waiting, None) => {
                drop(standing);
                if link.wait_until(PATIENCE, |standing| standing.presence != waiting).presence == waiting {
                    return Err(Failure::Unreachable);
                }
            }
        }
    }
}
