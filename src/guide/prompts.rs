//! The orders that the situation calls for, which only the user can give.

use crate::line::{Direction, Stretch, Track};
use crate::rules::{Action, Charge, Order, Procedure, Regime, Rule, Stage, World};

pub fn prompts(world: World) -> Vec<Order> {
    let whole = world.line().whole();
    let open = |station, heading| world.open_station_from(station, heading);
    let Some((low, high)) = open(whole.low, Direction::Up).zip(open(whole.high, Direction::Down)) else {
        return Vec::new();
    };
    let hops: Vec<_> = world.hops(Stretch { low, high }, Direction::Up).collect();
    let mut orders = Vec::new();
    for track in (0..Track::NAMES.len() as u8).map(Track) {
        for need in [Need::Bt, Need::Btv, Need::Restore, Need::Repair, Need::Reopen] {
            let needy: Vec<_> = hops.iter().filter(|&&hop| need.arises(world, hop, track)).collect();
            for run in needy.chunk_by(|a, b| a.high == b.low) {
                orders.push(need.order(Stretch { low: run[0].low, high: run[run.len() - 1].high }, track));
            }
        }
    }
    orders.retain(|&order| world.breaches(Action::Order(order)).iter().all(|b| b.rule == Rule::OtherRegimeEndsFirst));
    orders.sort_by_key(|order| !matches!(order, Order::Establish { .. } | Order::Restore { .. }));
    orders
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
        let (failed, closed) = (world.block_failed(hop, track), world.track_closed(hop, track));
        let other_closed = !section.block.is_two_way() && world.track_closed(hop, Track(1 - track.0));
        let procedure = world.procedure_on(hop, track);
        match self {
            Self::Bt => {
                let stalled =
                    |p: &Procedure| (p.regime, p.charge) == (Regime::Btv, Charge::Ctc) && !p.restoration_ordered;
                failed && !closed && procedure.is_none_or(stalled)
            }
            Self::Btv => other_closed && !closed && procedure.is_none_or(|procedure| procedure.regime == Regime::Bt),
            Self::Restore => procedure.is_some_and(|procedure| {
                procedure.stage == Stage::InForce
                    && !procedure.restoration_ordered
                    && !procedure.regime.pick(failed, other_closed)
            }),
            Self::Repair => failed,
            Self::Reopen => closed,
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
