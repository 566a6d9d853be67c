//! An order is an aim: it waits while only a train, or other work under way, stands in its way.

use crate::guide;
use crate::line::Track;
use crate::rules::{Action, Breach, Order, Rule, Target, World};

/// What the order would wait for. `None` if it can be taken, or has to be refused.
pub fn cause(world: World, order: Order) -> Option<Breach> {
    use Rule::*;
    let breaches = world.breaches(Action::Order(order));
    if let (Order::SetClosed(station, true), []) = (order, &breaches[..]) {
        return guide::relying_on(world, station)
            .map(|train| Breach { rule: StationChangeNeedsFreeLine, train: Some(train) });
    }
    let will_pass = |breach: &Breach| {
        matches!(
            breach.rule,
            RestorationUnderWay | OtherRegimeEndsFirst | StationChangeNeedsFreeLine | NoTrainThere | NotYetInForce
        )
    };
    // A change in who takes part may do away with the other objections too.
    let change = breaches.iter().find(|breach| breach.rule == ChangeUnderWay);
    change.or(breaches.first().filter(|_| breaches.iter().all(will_pass))).copied()
}

/// Whether the two are each other's opposite.
pub fn undoes(order: Order, waiting: Order) -> bool {
    waiting.remedy() == Some(order) || order.remedy() == Some(waiting)
}

/// Whether the order is a restoration that leaves the other with no purpose.
pub fn calls_off(order: Order, waiting: Order) -> bool {
    let Order::Restore { stretch, track } = order else { return false };
    let shares = |on: Option<Track>| on.is_none() || track.is_none() || on == track;
    match (waiting, waiting.target()) {
        (Order::Establish { .. }, Target::Line(own, on)) => own.overlaps(stretch) && shares(on),
        (_, Target::Stations(stations, on)) => stretch.contains(stations.span()) && shares(on),
        _ => false,
    }
}
