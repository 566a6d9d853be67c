//! An order is an aim: it waits while only a train, or other work under way, stands in its way.

use crate::guide;
use crate::line::Track;
use crate::rules::{Action, Breach, Order, ProcedureId, Rule, Target, World, telephone};

/// The orders that wait. The simulator and the explorer both use it, so in neither does one hold a later one back.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct OrderQueue(Vec<Order>);

/// What is to be done about an order that has just been given.
pub enum Answer {
    /// The order itself; or, while it waits, the restorations that make way for it.
    CarryOut(Vec<Order>),
    Refuse(Breach),
}

impl OrderQueue {
    pub fn orders(&self) -> &[Order] {
        &self.0
    }

    /// Empties the queue, for each order to be given again once the state has changed.
    pub fn take_all(&mut self) -> Vec<Order> {
        std::mem::take(&mut self.0)
    }

    /// Whether the order would wait, or would call off one that does.
    pub fn accepts(&self, world: World, order: Order) -> bool {
        cause_of_waiting(world, order).is_some() || self.0.iter().any(|&waiting| undoes(order, waiting))
    }

    pub fn give(&mut self, world: World, order: Order) -> Answer {
        if self.is_spent_in_calling_off(world, order) {
            return Answer::CarryOut(Vec::new());
        }
        if cause_of_waiting(world, order).is_none() {
            return world.refusal(Action::Order(order)).map_or(Answer::CarryOut(vec![order]), Answer::Refuse);
        }
        self.push(order);
        let is_to_be_ended = |&id: &ProcedureId| world.procedure(id).is_some_and(|p| !p.restoration_ordered);
        let displaced = telephone::displaced_by(world, order).into_iter().filter(is_to_be_ended);
        Answer::CarryOut(displaced.map(|id| Order::Restore { stretch: id.stretch, track: Some(id.track) }).collect())
    }

    /// For a run that follows a journal: the order waits until the journal says what became of it.
    pub(in crate::sim) fn hold(&mut self, world: World, order: Order) {
        if !self.is_spent_in_calling_off(world, order) {
            self.push(order);
        }
    }

    pub(in crate::sim) fn remove(&mut self, order: Order) {
        self.0.retain(|&waiting| waiting != order);
    }

    fn push(&mut self, order: Order) {
        if !self.0.contains(&order) {
            self.0.push(order);
        }
    }

    /// Drops the waiting orders that this one cancels. Returns whether that leaves it nothing to do.
    fn is_spent_in_calling_off(&mut self, world: World, order: Order) -> bool {
        let has_undone = self.0.extract_if(.., |&mut waiting| undoes(order, waiting)).count() > 0;
        self.0.retain(|&waiting| !calls_off(order, waiting));
        has_undone && world.refusal(Action::Order(order)).is_some_and(|breach| breach.rule == Rule::NotApplicable)
    }
}

/// What the order would wait for. `None` if it can be taken, or has to be refused.
pub fn cause_of_waiting(world: World, order: Order) -> Option<Breach> {
    let breaches = world.breaches(Action::Order(order));
    if let (Order::SetClosed(station, true), []) = (order, &breaches[..]) {
        return guide::relying_on(world, station)
            .map(|train| Breach { rule: Rule::StationChangeNeedsFreeLine, train: Some(train) });
    }
    let will_pass = |breach: &Breach| {
        matches!(
            breach.rule,
            Rule::NotYetInForce
                | Rule::CtcBtNotYetInForce
                | Rule::BtvNotYetInForce
                | Rule::RestorationUnderWay
                | Rule::OtherRegimeEndsFirst
                | Rule::StationChangeNeedsFreeLine
                | Rule::NoTrainThere
                | Rule::NoSocorroYet
                | Rule::RescueWayFree
                | Rule::SetBackWayFree
                | Rule::NoTrackToGoBackTo
                | Rule::StillGoingOn
        )
    };
    // A change in who takes part may do away with the other objections too.
    let change = breaches.iter().find(|breach| breach.rule == Rule::ChangeUnderWay);
    change.or(breaches.first().filter(|_| breaches.iter().all(will_pass))).copied()
}

/// Whether the two are each other's opposite.
fn undoes(order: Order, waiting: Order) -> bool {
    waiting.remedy() == Some(order) || order.remedy() == Some(waiting)
}

/// Whether the order is a restoration that leaves the other with no purpose.
fn calls_off(order: Order, waiting: Order) -> bool {
    let Order::Restore { stretch, track } = order else { return false };
    let shares = |on: Option<Track>| on.is_none() || track.is_none() || on == track;
    match (waiting, waiting.target()) {
        (Order::Establish { .. }, Target::Line(other_stretch, on)) => other_stretch.overlaps(stretch) && shares(on),
        (_, Target::Stations(stations, on)) => stretch.contains(stations.span()) && shares(on),
        _ => false,
    }
}
