//! The order in which things happen in a run.

use super::following::Recorded;
use super::performing::Warrant;
use super::simulation::Simulation;
use crate::guide::Scope;
use crate::rules::{Action, Order};
use crate::sim::clock::Clock;
use crate::sim::inputs::APPEARS_BEFORE;
use crate::sim::record::Refusal;
use crate::sim::staff::Answer;

#[derive(Clone, Copy)]
enum Event {
    Order,
    /// A train or a mistake is due, if it can be.
    Due,
    Act(Action),
    LookAgain,
    Recorded(Recorded),
}

impl Simulation {
    /// Whether anything will happen if the user does nothing.
    pub fn has_future(&self) -> bool {
        self.next_event().is_some() || (self.following.is_some() && !self.is_halted())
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
        let order = self.agenda.front().filter(|_| !self.is_frozen()).map(|&(time, _)| (time, Event::Order));
        let earlier = |first: (Clock, Event), other: (Clock, Event)| if other.0 < first.0 { other } else { first };
        if let Some(following) = &self.following {
            let recorded = self.next_recorded(following).map(|(time, recorded)| (time, Event::Recorded(recorded)));
            // Two hazards may come of one move.
            let may_happen = |&(time, _): &(Clock, Event)| !self.is_halted() || time <= self.now;
            return order.filter(|_| !self.is_halted()).into_iter().chain(recorded).reduce(earlier).filter(may_happen);
        }
        if self.is_halted() || self.is_frozen() {
            return None;
        }
        let mut appearances = self.coming.iter().map(|&train| self.departure_time(train).after(-APPEARS_BEFORE));
        // Of two at once, the first that is offered goes first.
        let mut first = order;
        let mut offer = |time: Clock, event| {
            if first.is_none_or(|(soonest, _)| time < soonest) {
                first = Some((time, event));
            }
        };
        appearances.find(|&time| time > self.now).into_iter().for_each(|time| offer(time, Event::Due));
        self.next_scripted_time().into_iter().for_each(|time| offer(time, Event::Due));
        self.runners.next().into_iter().for_each(|(time, id, step)| offer(time, Event::Act(Action::Move(id, step))));
        self.staff.next().into_iter().for_each(|(time, action)| offer(time, Event::Act(action)));
        self.runners.next_look().into_iter().for_each(|time| offer(time, Event::LookAgain));
        first
    }

    fn step(&mut self, time: Clock, event: Event) {
        self.now = self.now.max(time);
        if self.is_reconstruction() {
            self.aim_script();
        }
        match event {
            Event::Order => {
                if let Some((_, order)) = self.agenda.pop_front() {
                    self.give(order);
                }
            }
            Event::Due => {}
            // Only speeds change, so nothing that waits on the state has to be tried again.
            Event::LookAgain => {
                return self.runners.look_again(self.railway.view(&self.state), &mut self.record, self.now);
            }
            Event::Act(Action::Move(train, step)) if step.comes_of_driving() && self.is_driven(train) => {
                self.drive_on(train, step)
            }
            Event::Act(action) if self.is_taken_on_belief(action) => self.force(action, false),
            Event::Act(action) => self.carry_out(action, Warrant::IfLawful),
            Event::Recorded(recorded) => _ = self.take_recorded(recorded),
        }
        self.settle();
    }

    pub(in crate::sim) fn give(&mut self, order: Order) {
        let world = self.railway.view(&self.state);
        if self.following.is_some() {
            return self.orders.hold(world, order);
        }
        match self.orders.give(world, order) {
            Answer::CarryOut(orders) => {
                orders.into_iter().for_each(|order| self.carry_out(Action::Order(order), Warrant::IfLawful))
            }
            Answer::Refuse(breach) => self.record.refusals.push(Refusal { time: self.now, order, breach }),
        }
    }

    /// Lets everything happen that was only waiting for the state to change.
    pub(in crate::sim) fn settle(&mut self) {
        // With no action, it is the user who has changed something, such as the part played.
        let follows_action = self.unadvised.is_some();
        if self.following.is_none() {
            if !self.orders.orders().is_empty() {
                self.orders.take_all().into_iter().for_each(|order| self.give(order));
            }
            if self.is_next_due(0) {
                self.bring_on_trains();
            }
            if self.is_reconstruction() {
                self.play_script();
            }
        }
        // Two trains may be advised the same step, but not an everyday one.
        let is_everyday = self.unadvised.take() <= Some(Scope::Everyday) && follows_action;
        let is_plain = is_everyday && self.believed.is_none() && self.convictions.is_empty();
        if !is_plain || !self.current_advice.is_up_to_date() {
            self.take_up_advice(is_plain);
        }
    }

    /// If the change `is_plain`, staff look only at the trains whose advice has been given again.
    fn take_up_advice(&mut self, is_plain: bool) {
        let changed = self.current_advice.update(self.railway.view(&self.state));
        self.believed = self.believed_advice();
        let (world, advice) =
            (self.railway.view(&self.state), self.believed.as_deref().unwrap_or(self.current_advice.advice()));
        let mut take_up = |only| self.staff.take_up(world, advice, only, &self.record, self.now);
        match changed.filter(|_| is_plain) {
            Some(trains) => trains.iter().copied().map(Some).for_each(take_up),
            None => take_up(None),
        }
    }

    /// Of the trains that are still to come, after so many.
    fn is_next_due(&self, skipped: usize) -> bool {
        let is_due = |&train| self.departure_time(train).after(-APPEARS_BEFORE) <= self.now;
        self.coming.get(skipped).is_some_and(is_due) && !self.is_frozen()
    }

    fn bring_on_trains(&mut self) {
        // What keeps one train off the line keeps its like off too.
        let (mut index, mut kept_off) = (0, Vec::new());
        while self.is_next_due(index) {
            let train = self.coming[index];
            let service = self.world().service(train);
            let kind = (service.from, service.to, service.starts_on, service.works);
            if kept_off.contains(&kind) {
                index += 1;
            } else if let Some(action) = self.current_advice.appearance(self.railway.view(&self.state), train) {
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
