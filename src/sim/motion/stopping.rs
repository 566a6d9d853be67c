//! Where a stoppage brings a train to a stand, and what else breaks into its running.

use super::profile::{Point, Profile, TOLERANCE};

use crate::line::braking::{DECELERATION, EMERGENCY_DECELERATION};
use crate::line::{Chainage, Metres, Place, Speed};
use crate::rules::{Authority, Cause, DangerKind, Move, Stoppage, Train, World, driver};

// The RCF gives none of these figures.
/// Metres before a signal at which ASFA checks a train's speed.
const BEACON_BEFORE: f64 = 300.0;
const ALLOWED_AT_BEACON: Speed = Speed(60);
/// Over points that lead off the straight.
const OVERTURNS_ABOVE: Speed = Speed(70);
/// Metres at which a driver sees what is on his track.
pub const VISIBLE_AT: f64 = 200.0;

#[derive(Clone, Copy, Debug)]
pub struct Stand {
    pub distance: f64,
    pub is_emergency: bool,
}

/// The nearest that any of the stoppages calls for, and that the brakes allow.
pub fn stand_for<'a>(train: &Train, stoppages: impl Iterator<Item = &'a Stoppage>, here: Point) -> Option<Stand> {
    let stand = |stoppage: &Stoppage| {
        let is_emergency = stoppage.at.is_none() && stoppage.cause.is_emergency();
        let rate = if is_emergency { EMERGENCY_DECELERATION } else { DECELERATION };
        let soonest = here.distance + here.speed * here.speed / (2.0 * rate);
        let wanted = stoppage.at.filter(|_| train.detention.is_none()).map(|at| at.along(train.heading));
        Stand { distance: wanted.map_or(soonest, |wanted| wanted.max(soonest)), is_emergency }
    };
    stoppages.map(stand).min_by(|a, b| a.distance.total_cmp(&b.distance))
}

/// When and where the planned run ends in a stoppage. One for a crossing is met by stopping within `leeway` of it.
pub fn stop_short(world: World, train: &Train, profile: &Profile, leeway: f64) -> Option<(f64, Move)> {
    let end = profile.end();
    let here = Chainage::from(Metres(end.distance * train.heading.sign()));
    let met = |stoppage: &Stoppage| match (stoppage.at, stoppage.cause) {
        (Some(at), cause) if at.along(train.heading) > here.along(train.heading) => {
            (matches!(cause, Cause::Crossing(_)) && at.along(train.heading) - end.distance <= leeway).then_some(at)
        }
        _ => Some(here),
    };
    let at = world.stoppages_of(train.id).filter(|_| train.detention.is_none()).find_map(met)?;
    Some((end.time, Move::StopShort(at)))
}

/// When the train comes upon the first danger of the places that its planned run reaches: within sight of something
/// on its track, or onto a crossing.
pub fn danger_reached(
    world: World,
    train: &Train,
    places: impl Iterator<Item = Place>,
    profile: &Profile,
    now: f64,
) -> Option<(f64, Move)> {
    world.has_dangers().then_some(())?;
    let dangers = places.flat_map(|place| driver::dangers_on(world, train, place));
    let reached = dangers.filter_map(|danger| {
        let distance = danger.at.along(train.heading);
        (profile.at(now).distance <= distance + TOLERANCE).then_some(())?;
        profile.time_leaving(distance)?;
        let sight = if matches!(danger.kind, DangerKind::Crossing(_)) { 0.0 } else { VISIBLE_AT };
        Some((profile.time_at(distance - sight)?, Move::Reach(danger.at)))
    });
    reached.min_by(|a, b| a.0.total_cmp(&b.0))
}

/// When ASFA finds the train too fast before a signal that its driver is about to overrun.
pub fn asfa_trip(world: World, train: &Train, profile: &Profile, now: f64) -> Option<(f64, Move)> {
    let mut authorities = world.state.belief.authorities.iter();
    let &(_, signal, _) = authorities.find(|&&(id, _, authority)| (id, authority) == (train.id, Authority::Overrun))?;
    let beacon = super::lookahead::distance_of(world, world.layout.signal(signal).place, train.heading) - BEACON_BEFORE;
    let time = profile.time_at(beacon).filter(|_| profile.at(now).distance <= beacon + TOLERANCE)?;
    let is_braked = world.stoppage(train.id, Cause::Overrun(signal)).is_some_and(|stoppage| stoppage.at.is_none());
    let is_too_fast = profile.at(time).speed > ALLOWED_AT_BEACON.metres_per_second();
    (is_too_fast && !is_braked && driver::asfa_guards(world, train, signal)).then_some((time, Move::Trip(signal)))
}

pub fn overturning(train: &Train, profile: &Profile, now: f64) -> Option<(f64, Move)> {
    let is_diverging = matches!(train.head, Place::Points(passage) if passage.diverges());
    (is_diverging && profile.at(now).speed > OVERTURNS_ABOVE.metres_per_second()).then_some((now, Move::Overturn))
}
