//! The orders worth offering for each thing: none that would change nothing.

use crate::line::{Direction, Family, SectionId, SignalId, SignalKind, Speed, StationId, StationSet, Stretch, Track};
use crate::rules::Incident;
use crate::rules::{Charge, Fault, Order, Regime, SignalFault, UNDER_NOTICE, World, equipment, telephone};
use strum::IntoEnumIterator;

const LOWER_SPEEDS: [Speed; 3] = [Speed(30), Speed(60), Speed(100)];

fn parts(world: World, stretch: Stretch, track: Option<Track>) -> Vec<(SectionId, Track)> {
    let all = stretch.sections().flat_map(|id| world.line().section(id).each_track().map(move |track| (id, track)));
    all.filter(|&(_, other)| track.is_none_or(|track| track == other)).collect()
}

fn offered(candidates: impl IntoIterator<Item = (bool, Order)>) -> Vec<Order> {
    candidates.into_iter().filter_map(|(is_offered, order)| is_offered.then_some(order)).collect()
}

pub fn on_line(world: World, stretch: Stretch, track: Option<Track>) -> Vec<Order> {
    let parts = parts(world, stretch, track);
    let with_block = || parts.iter().filter(|&&(id, _)| world.line().section(id).block.family() != Family::Bt);
    let failed = |wanted| with_block().any(|&(id, track)| world.block_failed(id.stretch(), track) == wanted);
    let closed = |wanted| parts.iter().any(|&(id, track)| world.track_closed(id.stretch(), track) == wanted);
    let has_block = with_block().next().is_some();
    offered([
        (failed(false), Order::FailBlock { stretch, track }),
        (failed(true), Order::RepairBlock { stretch, track }),
        (closed(false), Order::CloseTrack { stretch, track }),
        (closed(true), Order::ReopenTrack { stretch, track }),
        (has_block, Order::Establish { regime: Regime::Bt, stretch, track }),
        (has_block, Order::Establish { regime: Regime::Btv, stretch, track }),
        (has_block, Order::Restore { stretch, track }),
    ])
}

/// The lesser faults, and a lower speed where drivers are being notified.
pub fn lesser(world: World, stretch: Stretch, track: Option<Track>) -> Vec<Order> {
    let parts = parts(world, stretch, track);
    let faults = Fault::iter().flat_map(|fault| {
        [true, false].map(|present| {
            let changes = |&(id, track): &(SectionId, Track)| {
                equipment::can_have(world, id, fault) && world.has_fault(id.stretch(), track, fault) != present
            };
            (parts.iter().any(changes), Order::Fault { fault, present, stretch, track })
        })
    });
    let notifies = parts.iter().any(|&(id, track)| world.procedure_on(id.stretch(), track).is_some_and(|p| !p.nominal));
    let speeds = LOWER_SPEEDS.into_iter().chain([UNDER_NOTICE]).map(|speed| {
        let differs = |&(id, track): &(SectionId, Track)| {
            telephone::notified_speed(world, id.stretch(), track).unwrap_or(UNDER_NOTICE) != speed
        };
        ((notifies || speed == UNDER_NOTICE) && parts.iter().any(differs), Order::NotifySpeed { stretch, track, speed })
    });
    offered(faults.chain(speeds))
}

pub fn at_signal(world: World, id: SignalId) -> Vec<Order> {
    let signal = world.layout.signal(id);
    let Some(site) = signal.site.filter(|_| !signal.absent && signal.kind != SignalKind::Marker) else {
        return Vec::new();
    };
    let is_false = world.troubles().falsely_clear.contains(&id);
    let faults = [Some(SignalFault::AtStop), Some(SignalFault::Dark), None]
        .map(|fault| (is_false || fault != world.signal_fault(id), Order::Signal { site, fault }));
    offered(faults.into_iter().chain([(!is_false, Incident::FalseClear(site).into())]))
}

pub fn on_points(world: World<'_>, station: StationId) -> impl Iterator<Item = Order> {
    let sides =
        [Direction::Down, Direction::Up].into_iter().filter(move |&side| world.line().beside(station, side).is_some());
    sides.map(move |side| Order::Points { station, side, failed: !world.post(station).points_failed[side as usize] })
}

/// To join or leave each BT or BTV that the station is on. From the CTC, it takes over with the others that have an RC.
pub fn taking_part(world: World, station: StationId) -> Vec<Order> {
    let procedures = world.procedures().filter(|p| !p.nominal && p.is_in_force() && p.id.stretch.has_station(station));
    let mut orders = Vec::new();
    for procedure in procedures {
        let (alone, track) = (StationSet::only(station), Some(procedure.id.track));
        let with_others = procedure.id.stretch.stations().filter(|&id| id == station || world.post(id).has_rc);
        let order = match procedure.charge {
            Charge::Ctc => Order::Join { stations: StationSet::of(with_others).unwrap_or(alone), track },
            Charge::Stations if procedure.leaves_out(station) => Order::Join { stations: alone, track },
            Charge::Stations => Order::Withdraw { stations: alone, track },
        };
        orders.extend((!orders.contains(&order)).then_some(order));
    }
    orders
}
