//! What each signal shows. Aspects are never stored: they follow from the indications.

use super::cantons::{canton_after, has_signal_cantons};
use super::points::through_passage;
use crate::line::{Direction, Family, Passage, Place, Signal, SignalId, SignalKind, Stretch, Track};
use crate::rules::state::{Authority, Fault, NoticeKind, SignalFault, TrainId, World};
use crate::rules::step::{Rule, rules};

rules! {
    Explanatory MostRestrictive "most-restrictive" "5.1.3.7",
    Physical NoWrongLineAspect "no-wrong-line-aspect" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    ViaLibre,
    ViaLibreCondicional,
    AnuncioDePrecaucion,
    AnuncioDeParada,
    MovimientoAutorizado,
    Parada(StopCause),
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopCause {
    NoRoute,
    KeptClosed,
    Occupied(Option<TrainId>),
    BlockDirection,
    BlockFailed,
    /// The signal itself has failed.
    Faulty,
    /// Its points are not detected as lying right.
    Points,
}

pub fn aspect(world: World, id: SignalId) -> Aspect {
    if let Some(aspect) = restriction(world, id) {
        return aspect;
    }
    let signal = world.layout.signal(id);
    let next = next_announced_signal(world, signal);
    let next_at_stop = next.is_none_or(|next| restriction(world, next).is_some());
    match signal.kind {
        SignalKind::Retroceso => Aspect::MovimientoAutorizado,
        _ if world.troubles().falsely_clear.contains(&id) => Aspect::ViaLibre,
        SignalKind::Protection | SignalKind::Marker => Aspect::ViaLibre,
        // Failed, one that has no stop aspect counts as showing the worst that it can (RCF 5.1.3.7).
        SignalKind::Advance if world.signal_fault(id).is_some() => Aspect::AnuncioDeParada,
        SignalKind::Preadvance if world.signal_fault(id).is_some() => Aspect::ViaLibreCondicional,
        SignalKind::Preadvance if next.is_some_and(|next| aspect(world, next) == Aspect::ViaLibre) => Aspect::ViaLibre,
        SignalKind::Preadvance => Aspect::ViaLibreCondicional,
        _ if next_at_stop => Aspect::AnuncioDeParada,
        _ if next.and_then(|next| world.route_from(next)).is_some_and(|r| r.passage.diverges()) => {
            Aspect::AnuncioDePrecaucion
        }
        _ => Aspect::ViaLibre,
    }
}

/// Whether its aspect is other than stop or dark, which takes no look at the next signal.
pub fn lets_pass(world: World, id: SignalId) -> bool {
    restriction(world, id).is_none()
}

fn next_announced_signal(world: World, signal: &Signal) -> Option<SignalId> {
    let step = |&place: &Place| world.next_place(place, signal.heading);
    std::iter::successors(step(&signal.place), step)
        .filter_map(|place| world.layout.signal_ending(place, signal.heading))
        .find(|&id| {
            let next = world.layout.signal(id);
            // With no entry signal to repeat it, a stop inside the station has to be announced from here.
            let is_open_gap = next.absent && next.kind == SignalKind::Entry && restriction(world, id).is_none();
            !is_open_gap && !matches!(next.kind, SignalKind::Protection | SignalKind::Preadvance | SignalKind::Marker)
        })
}

/// Parada or dark, if the signal shows either.
fn restriction(world: World, id: SignalId) -> Option<Aspect> {
    let signal = world.layout.signal(id);
    let has_stop = can_show_stop(world, id);
    let aspect = match signal.place {
        _ if has_stop && world.signal_fault(id) == Some(SignalFault::Dark) => Some(Aspect::Dark),
        _ if has_stop && world.signal_fault(id).is_some() => Some(Aspect::Parada(StopCause::Faulty)),
        Place::OpenLine { section, track, .. } if !signal.kind.guards_route() => {
            open_line_restriction(world, id, section.stretch(), track)
        }
        _ => route_signal_stop(world, id).map(Aspect::Parada),
    }?;
    let held = world
        .state
        .belief
        .authorities
        .iter()
        .any(|&(_, signal, authority)| (signal, authority) == (id, Authority::TooClose));
    (!held && !world.troubles().falsely_clear.contains(&id)).then_some(aspect)
}

/// BA's intermediate and advance signals, which a driver may pass by himself (RCF 2.1.2.7.2).
pub fn has_letter_p(world: World, id: SignalId) -> bool {
    matches!(world.layout.signal(id).kind, SignalKind::Intermediate | SignalKind::Advance) && can_show_stop(world, id)
}

fn can_show_stop(world: World, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    signal.kind != SignalKind::Preadvance && (signal.kind != SignalKind::Advance || has_stop_aspect(world, signal))
}

/// Only BA's advance signal ends a canton, and not on the wrong line (RCF 4.3.1.1, 4.2.2.1).
fn has_stop_aspect(world: World, advance: &Signal) -> bool {
    let contravia = matches!(advance.place, Place::OpenLine { section, track, .. } if world.line().section(section).is_contravia(track, advance.heading));
    has_signal_cantons(world, advance) && !contravia
}

fn open_line_restriction(world: World, id: SignalId, section: Stretch, track: Track) -> Option<Aspect> {
    let signal = world.layout.signal(id);
    let failed = world.block_failed(section, track);
    let hop = world.widen(section).unwrap_or(section);
    match signal.kind {
        _ if signal.absent => Some(Aspect::Dark),
        SignalKind::Advance if !has_stop_aspect(world, signal) => None,
        SignalKind::Advance if failed => Some(Aspect::Parada(StopCause::BlockFailed)),
        _ if failed => Some(Aspect::Dark),
        SignalKind::Marker if world.family(hop, track) != Family::Bca => Some(Aspect::Dark),
        SignalKind::Preadvance => None,
        SignalKind::Protection if world.has_fault(section, track, Fault::LinePoints) => {
            Some(Aspect::Parada(StopCause::Points))
        }
        SignalKind::Protection => occupation(world, canton_after(world, id).take(1)).map(Aspect::Parada),
        _ if !block_faces(world, world.widen(section), track, signal.heading) => {
            Some(Aspect::Parada(StopCause::BlockDirection))
        }
        _ => occupation(world, canton_after(world, id)).map(Aspect::Parada),
    }
}

fn block_faces(world: World, hop: Option<Stretch>, track: Track, heading: Direction) -> bool {
    hop.is_some_and(|hop| {
        if world.section_of(hop).block.is_two_way() {
            world.block_direction(hop, track) == Some(heading)
        } else {
            track.normal_direction() == heading
        }
    })
}

/// A train that is really there comes before a false occupation.
fn occupation(world: World, places: impl Iterator<Item = Place>) -> Option<StopCause> {
    let trains = places.filter(|&place| world.shows_occupied(place)).map(|place| world.train_on(place));
    trains.reduce(Option::or).map(StopCause::Occupied)
}

fn route_signal_stop(world: World, id: SignalId) -> Option<StopCause> {
    let signal = world.layout.signal(id);
    let passage = match (world.route_from(id), through_passage(world, signal)) {
        (Some(route), _) if route.open => route.passage,
        (Some(_), _) => return Some(StopCause::KeptClosed),
        // Where there is no signal, nothing holds a train on a through route (RCF 4.5.1.1.2 b.1).
        (None, Some(_)) if signal.absent && (signal.kind == SignalKind::Exit || world.post(signal.station).closed) => {
            return None;
        }
        (None, Some(passage)) if through_faces(world, passage, signal.heading) => passage,
        // The CTC opens the signal for a contravía train that is booked through (RCF 4.4.3.3.9).
        (None, Some(passage))
            if signal.kind != SignalKind::Exit && opens_for_contravia(world, passage, signal.heading) =>
        {
            passage
        }
        (None, Some(_)) => return Some(StopCause::BlockDirection),
        (None, None) => return Some(StopCause::NoRoute),
    };
    if world.post(signal.station).points_failed[signal.side() as usize] && !signal.absent {
        return Some(StopCause::Points);
    }
    if signal.kind != SignalKind::Exit {
        return occupation(world, [Place::Points(passage), passage.platform()].into_iter());
    }
    let hop = world.hop(signal.station, signal.heading);
    if hop.is_none_or(|hop| world.block_failed(hop, passage.track)) {
        return Some(StopCause::BlockFailed);
    }
    occupation(world, canton_after(world, id))
        .filter(|_| hop.is_some_and(|hop| world.family(hop, passage.track).detects_trains()))
}

fn opens_for_contravia(world: World, Passage { station, track, .. }: Passage, heading: Direction) -> bool {
    let booked =
        world.booked_through(station, track).filter(|_| !world.post(station).closed && !world.is_cut_off(station));
    let notice = booked
        .and_then(|id| world.train(id))
        .filter(|train| train.heading == heading)
        .and_then(|train| world.notice_of(train));
    notice.is_some_and(|notice| notice.kind == NoticeKind::Contravia)
}

/// A through route's signals work by themselves, for the way that the coming train runs.
fn through_faces(world: World, Passage { station, track, .. }: Passage, heading: Direction) -> bool {
    let (behind, ahead) = (world.hop(station, heading.opposite()), world.hop(station, heading));
    let inside = |place| {
        world.trains_in(Stretch::at(station)).iter().any(|train| train.heading == heading && train.is_on(place))
    };
    let coming =
        block_faces(world, behind, track, heading) || world.through_places(station, track).into_iter().any(inside);
    coming
        && ahead.is_some_and(|hop| {
            !world.section_of(hop).is_contravia(track, heading)
                && world.block_direction(hop, track) != Some(heading.opposite())
        })
}
