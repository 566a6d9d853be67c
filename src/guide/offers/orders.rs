//! The orders that the situation calls for, which only the user can give.

use crate::line::{Direction, Place, SignalId, SignalKind, StationId, StationSet, Stretch, Track};
use crate::rules::{Action, BtBeneath, Charge, Fault, Order, Procedure, Regime, Rule, Stage, Train, World, telephone};

pub fn orders_called_for(world: World) -> Vec<Order> {
    let hops: Vec<_> = world.every_hop().collect();
    let mut orders = Vec::new();
    for track in (0..Track::NAMES.len() as u8).map(Track) {
        for need in [Need::Bt, Need::Btv, Need::Restore, Need::Repair, Need::Reopen] {
            let needy: Vec<_> = hops.iter().filter(|&&hop| need.arises(world, hop, track)).collect();
            for run in needy.chunk_by(|a, b| a.high == b.low) {
                orders.push(need.order(Stretch { low: run[0].low, high: run[run.len() - 1].high }, track));
            }
        }
    }
    orders.extend(world.procedures().flat_map(|procedure| staffing(world, procedure)));
    orders.retain(|&order| world.breaches(Action::Order(order)).iter().all(|b| b.rule == Rule::OtherRegimeEndsFirst));
    orders.extend(super::trouble::orders_for_trouble(world));
    // The BTs of two tracks call for the same RCs.
    let mut seen = std::collections::HashSet::new();
    orders.retain(|&order| seen.insert(order));
    orders.sort_by_key(|order| !matches!(order, Order::Establish { .. } | Order::Restore { .. }));
    orders
}

/// RCs for the ends of the CTC's BT, which has called for them; and the joining of those who are there.
pub fn staffing(world: World, procedure: &Procedure) -> Vec<Order> {
    let (stretch, track) = (procedure.id.stretch, Some(procedure.id.track));
    let (ends, staffed) = ([stretch.low, stretch.high], |&id: &StationId| world.post(id).has_rc);
    let has_lost_control = telephone::loss_of_control(world, procedure, stretch).is_some();
    let is_needed = |id: &StationId| match has_lost_control {
        true => !world.post(*id).closed && (ends.contains(id) || has_work_on_the_spot(world, procedure, *id)),
        false => procedure.regime == Regime::Bt && ends.contains(id),
    };
    let unstaffed: Vec<_> = stretch.stations().filter(|id| is_needed(id) && !staffed(id)).map(Order::Staff).collect();
    let is_changing = world
        .change_on(stretch, procedure.id.track)
        .is_some_and(|change| !telephone::hand_over_cannot_wait(world, change));
    match procedure.charge {
        _ if procedure.stage != Stage::InForce || is_changing => Vec::new(),
        Charge::Ctc if !unstaffed.is_empty() => unstaffed,
        Charge::Ctc => StationSet::of(stretch.stations().filter(staffed))
            .map(|stations| Order::Join { stations, track })
            .into_iter()
            .collect(),
        // A train that ends at a station with no part in the block, or has to leave from one, needs it to join.
        Charge::Stations => {
            let needs = |train: &Train, id| {
                world.service(train.id).to == id || (train.stands_in(id) && !world.is_booked_through(train.id, id))
            };
            let needed = stretch
                .inner_stations()
                .filter(|&id| !world.post(id).closed && world.trains().iter().any(|train| needs(train, id)));
            needed
                .map(|id| {
                    if staffed(&id) { Order::Join { stations: StationSet::only(id), track } } else { Order::Staff(id) }
                })
                .collect()
        }
    }
}

/// Whether the station has points to put straight, or a train to send or receive.
fn has_work_on_the_spot(world: World, procedure: &Procedure, station: StationId) -> bool {
    let stands_there =
        |train: &Train| train.head.station() == Some(station) && !world.is_booked_through(train.id, station);
    procedure.entries.iter().any(|entry| entry.to == station)
        || world.trains().iter().any(stands_there)
        || (!world.is_through(station, procedure.id.track)
            && world.state.truth.diverging.iter().any(|passage| passage.station == station))
}

fn has_lesser_fault(world: World, hop: Stretch, track: Track) -> bool {
    let leads_in = |&(id, _): &(SignalId, _)| {
        let signal = world.layout.signal(id);
        let is_of_track = matches!(signal.place, Place::OpenLine { track: other_track, .. } if other_track == track && !signal.kind.guards_route());
        (signal.kind == SignalKind::Exit || is_of_track) && world.hop(signal.station, signal.side()) == Some(hop)
    };
    let points_failed =
        Direction::BOTH.into_iter().any(|side| world.post(hop.start(side)).points_failed[side as usize]);
    points_failed || world.has_fault(hop, track, Fault::Circuit) || world.state.truth.signals.iter().any(leads_in)
}

#[derive(Clone, Copy)]
enum Need {
    Bt,
    Btv,
    Restore,
    Repair,
    Reopen,
}

impl Need {
    fn arises(self, world: World, hop: Stretch, track: Track) -> bool {
        let section = world.section_of(hop);
        if track.0 >= section.tracks {
            return false;
        }
        let (failed, closed) = (world.block_failed(hop, track), world.is_out_of_use(hop, track));
        let other_closed = !section.block.is_two_way() && world.is_out_of_use(hop, Track(1 - track.0));
        let procedure = world.procedure_on(hop, track);
        match self {
            Self::Bt => {
                let stalled =
                    |p: &Procedure| (p.regime, p.charge) == (Regime::Btv, Charge::Ctc) && !p.restoration_ordered;
                failed && !closed && procedure.is_none_or(stalled)
            }
            Self::Btv => other_closed && !closed && procedure.is_none_or(|procedure| procedure.regime == Regime::Bt),
            Self::Restore => procedure.is_some_and(|procedure| {
                let needs_bt = failed || has_lesser_fault(world, hop, track);
                let has_needless_bt = procedure.bt_beneath == BtBeneath::InForce && !needs_bt;
                procedure.stage == Stage::InForce
                    && !procedure.nominal
                    && !procedure.restoration_ordered
                    && (has_needless_bt || !procedure.regime.pick(needs_bt, other_closed))
            }),
            Self::Repair => failed,
            Self::Reopen => world.track_closed(hop, track),
        }
    }

    fn order(self, stretch: Stretch, track: Track) -> Order {
        let track = Some(track);
        match self {
            Self::Bt => Order::Establish { regime: Regime::Bt, stretch, track },
            Self::Btv => Order::Establish { regime: Regime::Btv, stretch, track },
            Self::Restore => Order::Restore { stretch, track },
            Self::Repair => Order::RepairBlock { stretch, track },
            Self::Reopen => Order::ReopenTrack { stretch, track },
        }
    }
}
