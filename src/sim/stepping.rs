//! The order in which things happen in a run.

use super::performing::Warrant;
use super::simulation::APPEARS_BEFORE;
use super::{Clock, Cue, Refusal, Simulation, waiting};
use crate::guide;
use crate::rules::{Action, Nature, Order, Rule};

#[derive(Clone, Copy)]
enum Event {
    Order,
    /// A train or a mistake is due, if it can be.
    Due,
    Act(Action),
}

impl Simulation {
    /// Whether anything will happen if the user does nothing.
    pub fn has_future(&self) -> bool {
        self.next_event().is_some()
    }

    pub fn run_to_end(&mut self) {
        self.run_until(Clock(f64::INFINITY), |run| run.now > Clock::LAST.after(Clock::DAY));
    }

    /// Runs to `limit`, or until `stop` says so after an event. Returns whether it was stopped.
    pub fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Self) -> bool) -> bool {
        let mut next = self.next_event();
        while let Some((time, event)) = next.filter(|&(time, _)| time <= limit) {
            self.step(time, event);
            next = self.next_event();
            // What is due in the same instant belongs together.
            if next.is_none_or(|(time, _)| time > self.now) && stop(self) {
                return true;
            }
        }
        if limit.0.is_finite() && !self.is_halted() {
            self.now = self.now.max(limit);
        }
        false
    }

    fn next_event(&self) -> Option<(Clock, Event)> {
        if self.is_halted() || self.is_held() {
            return None;
        }
        let order = self.agenda.front().map(|&(time, _)| (time, Event::Order));
        let mut appearances = self.coming.iter().map(|&train| self.departure_time(train).after(-APPEARS_BEFORE));
        let due = appearances.find(|&time| time > self.now).map(|time| (time, Event::Due));
        let mistake = self.next_mistake().map(|&(time, _)| (time, Event::Due)).filter(|&(time, _)| time > self.now);
        let moves = self.runners.next().map(|(time, id, step)| (time, Action::Move(id, step))).into_iter();
        let acts = moves.chain(self.staff.next()).map(|(time, action)| (time, Event::Act(action)));
        order
            .into_iter()
            .chain(due)
            .chain(mistake)
            .chain(acts)
            .reduce(|first, other| if other.0 < first.0 { other } else { first })
    }

    fn next_mistake(&self) -> Option<&(Clock, Cue)> {
        self.mistakes.get(self.mistakes_made).filter(|_| self.cast().as_it_happened)
    }

    fn possible_mistake(&self) -> Option<Action> {
        let action = self.next_mistake().filter(|&&(time, _)| time <= self.now)?.1.action(self.world())?;
        let is_possible = self.breaches(action).iter().all(|breach| breach.rule.nature() != Nature::Physical);
        (is_possible && !action.is_motion()).then_some(action)
    }

    fn step(&mut self, time: Clock, event: Event) {
        self.now = self.now.max(time);
        match event {
            Event::Order => {
                if let Some((_, order)) = self.agenda.pop_front() {
                    self.give(order);
                }
            }
            Event::Due => {}
            Event::Act(action) => self.carry_out(action, Warrant::IfLawful),
        }
        self.settle();
    }

    pub(super) fn give(&mut self, order: Order) {
        let action = Action::Order(order);
        let undone = self.waiting_orders.extract_if(.., |&mut other| waiting::undoes(order, other)).count() > 0;
        self.waiting_orders.retain(|&other| !waiting::calls_off(order, other));
        if undone && self.world().refusal(action).is_some_and(|breach| breach.rule == Rule::NotApplicable) {
            return;
        }
        if waiting::cause(self.world(), order).is_some() {
            for id in self.world().displaced_by(order) {
                if self.world().procedure(id).is_some_and(|procedure| !procedure.restoration_ordered) {
                    self.carry_out(
                        Action::Order(Order::Restore { stretch: id.stretch, track: Some(id.track) }),
                        Warrant::IfLawful,
                    );
                }
            }
            if !self.waiting_orders.contains(&order) {
                self.waiting_orders.push(order);
            }
        } else if let Some(breach) = self.world().refusal(action) {
            self.record.refusals.push(Refusal { time: self.now, order, breach });
        } else {
            self.carry_out(action, Warrant::IfLawful);
        }
    }

    /// Lets everything happen that was only waiting for the state to change.
    pub(super) fn settle(&mut self) {
        // With no action, it is the user who has changed something, such as the part played.
        let follows_action = !self.unadvised.is_empty();
        for order in std::mem::take(&mut self.waiting_orders) {
            self.give(order);
        }
        self.bring_on_trains();
        while let Some(action) = self.possible_mistake() {
            self.mistakes_made += 1;
            self.force(action, false);
        }
        let world = self.railway.view(&self.state);
        let changed = self.advisor.update(world, &self.unadvised);
        let mut take_up = |only| self.staff.take_up(world, self.advisor.advice(), only, &self.record, self.now);
        match changed.filter(|_| follows_action) {
            Some(trains) => trains.into_iter().map(Some).for_each(take_up),
            None => take_up(None),
        }
        self.unadvised.clear();
    }

    fn bring_on_trains(&mut self) {
        let is_due = |run: &Self, train| run.departure_time(train).after(-APPEARS_BEFORE) <= run.now && !run.is_held();
        // What keeps one train off the line keeps its like off too.
        let (mut index, mut kept_off) = (0, Vec::new());
        while let Some(&train) = self.coming.get(index).filter(|&&train| is_due(self, train)) {
            let service = self.world().service(train);
            let kind = (service.from, service.to, service.starts_on, service.works);
            if kept_off.contains(&kind) {
                index += 1;
            } else if let Some(action) = guide::appearance(self.world(), train) {
                self.coming.remove(index);
                self.carry_out(action, Warrant::IfLawful);
                kept_off.clear();
            } else {
                kept_off.push(kind);
                index += 1;
            }
        }
    }
}
