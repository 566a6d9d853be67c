//! How far the canton beyond a signal reaches (RCF 1.5.1.13).

use super::points::through_passage;
use crate::line::{Direction, Family, Place, Signal, SignalId, SignalKind};
use crate::rules::state::World;

/// The places from `first` to the signal that ends their canton.
pub fn canton_from<'a>(world: World<'a>, first: Option<Place>, heading: Direction) -> impl Iterator<Item = Place> + 'a {
    std::iter::successors(first, move |&place| {
        if ends_canton(world, place, heading) { None } else { world.next_place(place, heading) }
    })
}

pub fn canton_after<'a>(world: World<'a>, id: SignalId) -> impl Iterator<Item = Place> + 'a {
    let signal = world.layout.signal(id);
    canton_from(world, world.next_place(signal.place, signal.heading), signal.heading)
}

pub fn ends_canton(world: World, place: Place, heading: Direction) -> bool {
    if is_continuously_spaced(world, place) {
        return true;
    }
    let Some(signal) = world.layout.signal_ending(place, heading).map(|id| world.layout.signal(id)) else {
        return false;
    };
    if let (SignalKind::Marker, Place::OpenLine { section, track, .. }) = (signal.kind, place) {
        return world.widen(section.stretch()).is_some_and(|hop| world.family(hop, track) == Family::Bca);
    }
    if !signal.kind.guards_route() {
        return signal.kind != SignalKind::Protection && has_signal_cantons(world, signal);
    }
    if !world.post(signal.station).closed {
        return true;
    }
    // Where BA gives way to BLA at a closed station, the BLA's canton begins at its exit signal.
    let behind = world.line().beside(signal.station, heading.opposite());
    let begins_bla = signal.kind == SignalKind::Exit
        && !signal.absent
        && behind.is_some_and(|section| section.block.has_signal_cantons());
    begins_bla || divides_bsl(world, signal) || has_signal_cantons(world, signal)
}

/// Whether each piece there is a canton of its own, which the cab keeps a train out of.
pub fn is_continuously_spaced(world: World, place: Place) -> bool {
    matches!(place, Place::OpenLine { section, .. } if world.line().section(section).block.family() == Family::Continuous)
}

/// A BSL canton lies between signals that can show stop (RCF 1.5.1.13.5), as a closed station's can. With no exit
/// signal there, nothing would guard the line beyond, so the canton runs on.
pub fn divides_bsl(world: World, signal: &Signal) -> bool {
    let is_closed = signal.kind.guards_route() && !signal.absent && world.post(signal.station).closed;
    let exit = || {
        let (hop, passage) = (world.hop(signal.station, signal.heading)?, through_passage(world, signal)?);
        (world.family(hop, passage.track) == Family::Bsl).then_some(())?;
        world.layout.signal_ending(passage.platform(), signal.heading)
    };
    is_closed && exit().is_some_and(|id| !world.layout.signal(id).absent)
}

pub fn has_signal_cantons(world: World, signal: &Signal) -> bool {
    let section = match signal.place {
        Place::OpenLine { section, .. } => Some(section),
        _ => world.line().section_beside(signal.station, signal.heading),
    };
    section.is_some_and(|id| world.line().section(id).block.has_signal_cantons())
}
