//! The stops that a train makes whatever the signals show (RCF 1.5.1.6, 5.2.6.2.3).

use crate::line::Place;
use crate::rules::state::{Train, World};
use crate::rules::step::{Rule, rules};
use crate::rules::works;

rules! {
    Procedural BookedStop "booked-stop" "1.5.1.6",
    Procedural StopAtCrossing "stop-at-crossing" "5.2.6.2.3",
}

/// Whether the train has yet to make its stop at the end of the place: at its work, at a halt where it calls,
/// or before an unprotected level crossing (RCF 5.2.6.2.3).
#[inline]
pub fn must_pause_on(world: World, train: &Train, place: Place) -> bool {
    let Place::OpenLine { section, piece, .. } = place else { return false };
    let joint = world.layout.joint(section, piece, train.heading);
    if works::is_work_site(world, train, place) {
        return true;
    }
    let calls = joint.halt.is_some_and(|halt| world.service(train.id).halts.contains(&halt));
    (calls || joint.unprotected_crossing) && train.paused != Some(place)
}

/// Whether the train is standing at a stop that only time will end.
pub fn is_dwelling(world: World, train: &Train) -> bool {
    match train.head {
        _ if !train.standing || train.detention.is_some() => false,
        Place::Platform { station, .. } => station != world.service(train.id).to && world.must_stop_at(train, station),
        place => must_pause_on(world, train, place),
    }
}

/// The rule that has a running train stop at the end of its place, whatever the signals show.
pub fn against_not_stopping(world: World, train: &Train) -> Option<Rule> {
    match train.head {
        _ if train.standing => None,
        Place::Platform { station, .. } => world.must_stop_at(train, station).then_some(Rule::BookedStop),
        Place::OpenLine { section, piece, .. } if must_pause_on(world, train, train.head) => {
            let is_crossing = world.layout.joint(section, piece, train.heading).unprotected_crossing;
            Some(if is_crossing { Rule::StopAtCrossing } else { Rule::BookedStop })
        }
        _ => None,
    }
}
