//! What fails and is repaired, and tracks that are closed and reopened.

use super::cantons::canton_from;
use super::occupation::{detect, trains_in_or_let_into};
use super::points::{close_route, release_direction};
use crate::line::{Family, Passage, Place, SectionId, SignalId, Stretch, Track};
use crate::rules::state::Position;
use crate::rules::state::{Condition, Fault, Railway, State, TrainId, UNDER_NOTICE, World};
use crate::rules::step::{Order, Rule, Verdict, only_if, rules};

rules! {
    Procedural TrackClosed "track-closed" "1.5.1.17.1",
    Physical NoSuchEquipment "no-such-equipment" "",
    Physical NoTrainThere "no-train-there" "",
}

/// Whether a fault of its own, or of its points, keeps the signal at stop.
pub fn is_faulty(world: World, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    let points_failed = signal.kind.guards_route() && world.post(signal.station).points_failed[signal.side() as usize];
    points_failed || world.signal_fault(id).is_some()
}

/// Whether the block's devices keep an exit signal toward that track at stop.
pub fn devices_hold(world: World, id: SignalId, track: Track) -> bool {
    let signal = world.layout.signal(id);
    let first = Place::Points(Passage::straight(signal.station, signal.heading, track));
    let is_false = |place| world.shows_occupied(place) && world.train_on(place).is_none();
    world.hop(signal.station, signal.heading).is_some_and(|hop| world.block_failed(hop, track))
        || canton_from(world, Some(first), signal.heading).any(is_false)
}

/// Whether an exit signal toward that track would stay at stop whatever the RC did.
pub fn cannot_clear(world: World, id: SignalId, track: Track) -> bool {
    is_faulty(world, id) || devices_hold(world, id, track)
}

/// Each track of each section that the order names.
fn parts(world: World, stretch: Stretch, named: Option<Track>) -> Vec<(SectionId, Track)> {
    let of_track = |track: Track| {
        stretch.sections().filter(move |&id| track.0 < world.line().section(id).tracks).map(move |id| (id, track))
    };
    Order::tracks(world.line(), stretch, named).flat_map(of_track).collect()
}

/// Whether the section has what that fault would be a fault of.
pub fn can_have(world: World, id: SectionId, fault: Fault) -> bool {
    let section = world.line().section(id);
    match fault {
        Fault::Atp => section.block.family() == Family::Bca,
        Fault::Circuit => section.block.family().detects_trains() && section.block.is_in_rcf(),
        Fault::Release => section.block.family() == Family::Bem,
        Fault::LinePoints => !section.points.is_empty(),
        Fault::Vehicles => true,
        Fault::Ctc => id.stretch().stations().any(|station| world.line().centre(station).is_some()),
    }
}

/// The piece of a section that a false occupation shows on.
pub fn falsely_occupied(world: World, section: SectionId, track: Track) -> Place {
    Place::OpenLine { section, track, piece: world.layout.piece_count(section) / 2 }
}

/// A whole train on the open line there, and the place of its last vehicle.
fn train_to_split(world: World, parts: &[(SectionId, Track)]) -> Option<(TrainId, Place)> {
    let is_there =
        |place: &Place| matches!(*place, Place::OpenLine { section, track, .. } if parts.contains(&(section, track)));
    let whole =
        world.trains().iter().filter(|train| world.state.truth.vehicles.iter().all(|&(owner, _)| owner != train.id));
    whole
        .filter(|train| world.errand(train.id).is_none() && train.detention.is_none())
        .find_map(|train| Some((train.id, train.places().next().filter(is_there)?)))
}

pub fn check_fault(world: World, order: Order, verdict: &mut Verdict) -> Option<()> {
    match order {
        Order::FailBlock { stretch, .. } => {
            let has_block = |id| world.line().section(id).block.family() != Family::Bt;
            verdict.require(stretch.sections().any(has_block), Rule::NoSuchEquipment);
        }
        Order::Fault { fault, present: true, stretch, track } => {
            let parts = parts(world, stretch, track);
            verdict.require(parts.iter().any(|&(id, _)| can_have(world, id, fault)), Rule::NoSuchEquipment);
            verdict.require(fault != Fault::Vehicles || train_to_split(world, &parts).is_some(), Rule::NoTrainThere);
        }
        Order::Points { station, side, .. } => only_if(world.line().beside(station, side).is_some())?,
        Order::Signal { site, .. } => {
            verdict.require(!world.layout.signal(world.layout.signal_at(site)?).absent, Rule::NoSuchEquipment)
        }
        _ => {}
    }
    Some(())
}

pub fn apply_fault(railway: &Railway, state: &mut State, order: Order) -> Option<()> {
    let parts = order.extent().map(|(stretch, track)| parts(railway.view(state), stretch, track)).unwrap_or_default();
    let mut alter = |change: &dyn Fn(SectionId, &mut Condition)| {
        parts.iter().for_each(|&(id, track)| change(id, &mut state.truth.tracks[id.index()][usize::from(track.0)]));
    };
    match order {
        Order::FailBlock { .. } => alter(&|id, condition| {
            condition.block_failed = railway.layout.line.section(id).block.family() != Family::Bt
        }),
        Order::RepairBlock { .. } => alter(&|_, condition| condition.block_failed = false),
        Order::CloseTrack { .. } => alter(&|_, condition| condition.closed = true),
        Order::ReopenTrack { .. } => alter(&|_, condition| condition.closed = false),
        Order::NotifySpeed { speed, .. } => {
            alter(&|_, condition| condition.notified_speed = (speed < UNDER_NOTICE).then_some(speed))
        }
        Order::Fault { fault, present, stretch, .. } => set_fault(railway, state, fault, present, stretch, &parts),
        Order::Points { station, side, failed } => {
            state.truth.posts[station.index()].points_failed[side as usize] = failed;
            state.truth.troubles.open_points.retain(|&end| failed || end != (station, side));
        }
        Order::Signal { site, fault } => {
            let signal = railway.layout.signal_at(site)?;
            state.truth.signals.retain(|&(other, _)| other != signal);
            state.truth.troubles.falsely_clear.retain(|&other| other != signal);
            state.truth.signals.extend(fault.map(|fault| (signal, fault)));
        }
        _ => return None,
    }
    close_what_falls(railway, state, order);
    if matches!(order, Order::CloseTrack { .. }) {
        parts.iter().for_each(|&(section, track)| note_caught(railway, state, section, track));
    }
    Some(())
}

fn set_fault(
    railway: &Railway,
    state: &mut State,
    fault: Fault,
    present: bool,
    stretch: Stretch,
    parts: &[(SectionId, Track)],
) {
    match fault {
        Fault::Ctc => stretch.stations().for_each(|station| state.truth.posts[station.index()].ctc_failed = present),
        Fault::Vehicles if present => {
            if let Some((train, place)) = train_to_split(railway.view(state), parts) {
                state.truth.vehicles.push((train, place));
                detect(railway, state, train, place, 1);
            }
        }
        Fault::Vehicles => {
            let is_there = |(_, place): &mut (TrainId, Place)| matches!(*place, Place::OpenLine { section, track, .. } if parts.contains(&(section, track)));
            for (train, place) in state.truth.vehicles.extract_if(.., is_there).collect::<Vec<_>>() {
                detect(railway, state, train, place, -1);
            }
            for &(section, track) in parts {
                let hop = railway.view(state).widen(section.stretch());
                hop.into_iter().for_each(|hop| release_direction(railway, state, hop, track));
            }
        }
        _ => {
            for &(section, track) in parts {
                let world = railway.view(state);
                if !can_have(world, section, fault) || world.has_fault(section.stretch(), track, fault) == present {
                    continue;
                }
                let circuit = railway.layout.circuits(falsely_occupied(world, section, track)).start;
                state.truth.tracks[section.index()][usize::from(track.0)].faults[fault as usize] = present;
                if fault == Fault::Circuit {
                    let count = &mut state.indication.circuits[circuit];
                    *count = count.saturating_add_signed(if present { 1 } else { -1 });
                }
            }
        }
    }
}

/// The trains that have been let go toward a track which has just been closed, and have yet to come to it.
fn note_caught(railway: &Railway, state: &mut State, section: SectionId, track: Track) {
    let world = railway.view(state);
    let Some(hop) = world.widen(section.stretch()) else { return };
    let booked = world.procedure_on(hop, track).into_iter().flat_map(|procedure| procedure.entries_in(hop));
    let under_way =
        world.trains_in(hop).into_iter().filter(|train| world.position(train) == Some(Position::OnLine { hop, track }));
    let bound = trains_in_or_let_into(world, hop, track)
        .chain(booked.map(|entry| entry.train()))
        .chain(under_way.map(|train| train.id));
    let caught: Vec<_> = world
        .in_order(bound)
        .iter()
        .filter(|train| train.has_yet_to_enter(section))
        .map(|train| (train.id, section))
        .collect();
    state.truth.troubles.caught_by_closure.retain(|each| !caught.contains(each));
    state.truth.troubles.caught_by_closure.extend(caught);
}

/// Exit signals go back to stop where the order has taken away what they were opened on.
fn close_what_falls(railway: &Railway, state: &mut State, order: Order) {
    let lost_atp = matches!(order, Order::Fault { fault: Fault::Atp, present: true, .. });
    close_exits(railway, state, |world, hop, track| {
        world.block_failed(hop, track)
            || world.track_closed(hop, track)
            || (lost_atp && world.has_fault(hop, track, Fault::Atp))
    });
}

/// The RC puts back the exit signals toward every track that is blocked (RCF 3.6.1.4.1 c, 3.6.2.2.2).
pub fn close_blocked_exits(railway: &Railway, state: &mut State) {
    close_exits(railway, state, |world, hop, track| world.blockage(hop, track).is_some());
}

/// But not in the face of a train that will pass them anyway.
fn close_exits(railway: &Railway, state: &mut State, is_unusable: impl Fn(World, Stretch, Track) -> bool) {
    let world = railway.view(state);
    let falling: Vec<_> = (world.routes().filter(|route| route.is_exit() && world.committed_to(route).is_none()))
        .map(|route| route.passage)
        .filter(|passage| {
            world.hop(passage.station, passage.side).is_some_and(|hop| is_unusable(world, hop, passage.track))
        })
        .collect();
    falling.into_iter().for_each(|passage| close_route(railway, state, passage));
}
