//! What the train's own equipment shows and enforces.

use super::ahead::ahead;
use crate::line::{ATP_STEPS, BlockSystem, Family, Place, Section, SignalKind, Speed};
use crate::rules::state::{Clearance, NoticeKind, Position, Train, World};

/// Whether the train runs, or is about to leave, on cab signalling.
pub fn has_cab_signal(world: World, train: &Train) -> bool {
    let (hop, track) = match world.position(train) {
        Some(Position::OnLine { hop, track }) => (Some(hop), track),
        Some(Position::InStation { station, track }) => (
            world.hop(station, train.heading),
            world.route_for(train.id, station, train.heading).map_or(track.lane(), |route| route.passage.track),
        ),
        None => return false,
    };
    let is_off = world
        .clearances()
        .any(|held| (held.departure.train, held.clearance, Some(held.hop)) == (train.id, Clearance::AtpOff, hop));
    world.notice_of(train).is_none()
        && !is_off
        && !world.is_outside_block(train.id)
        && hop.is_some_and(|hop| {
            matches!(world.family(hop, track), Family::Bca | Family::Continuous) && !world.block_failed(hop, track)
        })
}

/// Whether the equipment stops the train, whatever its driver or an RC does.
pub fn is_under_continuous_control(world: World, train: &Train) -> bool {
    let section = match train.head {
        Place::OpenLine { section, .. } => Some(world.line().section(section)),
        _ => train.head.station().and_then(|station| world.line().beside(station, train.heading)),
    };
    section.is_some_and(|section| section.block.family() == Family::Continuous) && has_cab_signal(world, train)
}

/// Whether ATP's codes hold on the place: on its open line, and in the stations beside that.
/// A driver with a notice brakes by them too, since it may end at any moment.
pub fn has_speed_codes(world: World, place: Place) -> bool {
    let is_coded = |section: &Section| section.block == BlockSystem::Atp;
    match place {
        Place::OpenLine { section, .. } => is_coded(world.line().section(section)),
        _ => place.station().is_some_and(|station| world.line().sections_beside(station).any(is_coded)),
    }
}

/// ATP's speed for this circuit, and the one for entering the next.
pub fn speed_code<'a>(world: World<'a>, train: &'a Train) -> Option<[Speed; 2]> {
    let free = ahead(world, train).take_while(|ahead| ahead.may_enter).take(ATP_STEPS.len()).count();
    let step = |free: usize| ATP_STEPS[free.min(ATP_STEPS.len() - 1)];
    (has_speed_codes(world, train.head) && world.notice_of(train).is_none())
        .then(|| [step(free), free.checked_sub(1).map_or(Speed(0), step)])
}

/// ASFA goes to BTS mode where a BT passes intermediate signals (RCF 4.4.2.3.2 a).
pub fn asfa_in_bts(world: World, train: &Train) -> bool {
    world.notice_of(train).filter(|notice| !train.reached.is_before(notice.from, train.heading)).is_some_and(|notice| {
        let mut places = notice.stretch().sections().flat_map(|section| world.layout.pieces(section, notice.track));
        let intermediate = |id| world.layout.signal(id).kind == SignalKind::Intermediate;
        notice.kind == NoticeKind::Bt
            && places.any(|place| world.layout.signal_ending(place, train.heading).is_some_and(intermediate))
    })
}
