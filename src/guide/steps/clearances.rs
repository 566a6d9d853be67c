//! Getting a train past a station's exit under the nominal block: on its signal, by rebase, or with no signal.

use super::routes::routing;
use crate::guide::advice::{Next, Wait, attempt};
use crate::line::{Control, Passage};
use crate::rules::{
    Action, Breach, Clearance, ClearanceStep, Departure, Exit, Interlocking, Rule, Train, World, clearances, equipment,
    rebase,
};

pub fn manner(world: World, passage: Passage) -> Exit {
    match world.layout.signal_before(passage, passage.side) {
        Some(id) if world.layout.signal(id).absent => Exit::WithNoSignal,
        Some(id) if equipment::cannot_clear(world, id, passage.track) => Exit::ByRebase,
        _ => Exit::OnSignal,
    }
}

fn departure(train: &Train, passage: Passage) -> Departure {
    Departure { train: train.id, from: passage.station, track: passage.track }
}

/// Whether there is nothing in it for a user to learn. Where the CTC ends, its consent is an everyday matter.
pub fn is_routine(world: World, train: &Train, passage: Passage) -> bool {
    let is_everyday = |&clearance: &Clearance| {
        clearance == Clearance::CtcConsent && world.line().standard_control(passage.station) == Control::Local
    };
    manner(world, passage) == Exit::OnSignal
        && clearances::required(world, departure(train, passage), Exit::OnSignal).iter().all(is_everyday)
}

/// Nothing is obtained until all of it can be, since some clearances keep other trains off the line.
pub fn advise(world: World, train: &Train, passage: Passage) -> Option<Next> {
    let (departure, exit) = (departure(train, passage), manner(world, passage));
    let signal = world.layout.signal_before(passage, train.heading)?;
    let is_routed = world.route_for(train.id, passage.station, train.heading).is_some();
    let action = match exit {
        _ if !is_routed => routing(world, train, passage, exit == Exit::OnSignal),
        Exit::OnSignal => Action::Interlocking(Interlocking::ClearSignal(signal)),
        Exit::ByRebase | Exit::WithNoSignal => Action::Rebase(train.id, signal),
    };
    let mut breaches = match (exit, action) {
        (_, Action::Interlocking(Interlocking::UnlockThrough(..))) => return Some(attempt(world, action)),
        (Exit::OnSignal, Action::Interlocking(Interlocking::SetRoute { clear: false, .. })) => world
            .breaches(Action::Interlocking(Interlocking::ClearSignal(signal)))
            .into_iter()
            .filter(|b| b.rule != Rule::SignalNeedsRoute)
            .collect(),
        (Exit::OnSignal, _) => Vec::new(),
        _ => rebase::against_rebase(world, train, passage),
    };
    breaches.extend(world.breaches(action));

    let missing: Vec<_> = clearances::missing(world, departure, exit).collect();
    let obtaining = || missing.iter().map(|&clearance| Action::Clearance(departure, ClearanceStep::Obtain(clearance)));
    breaches.retain(|breach| missing.iter().all(|clearance| clearances::terms(*clearance).rule != breach.rule));
    let awaits_an_earlier_step = |breach: &Breach| matches!(breach.rule, Rule::NotApplicable | Rule::ExitRouteSet);
    breaches
        .extend(obtaining().filter_map(|step| world.refusal(step)).filter(|breach| !awaits_an_earlier_step(breach)));
    if let Some(&breach) = breaches.first() {
        return Some(Next::Wait(Wait::Rule(breach)));
    }
    if missing.is_empty() {
        return Some(Next::Step(action));
    }
    // A route that was set before the RC had looked at the other signals has to be set again after.
    let start_again = Action::Interlocking(Interlocking::CancelRoute(passage));
    let lawful = obtaining().chain([action, start_again]).find(|&step| world.refusal(step).is_none());
    Some(attempt(world, lawful.unwrap_or(action)))
}
