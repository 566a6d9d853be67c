//! The check and the effect of each family of actions, side by side.
//!
//! A `check` returns `None` when the action makes no sense in this state. An `apply` may assume
//! that the action is physically possible, but not that it is lawful.

mod changes;
mod clearances;
mod dispatch;
mod evb;
mod faults;
mod formalities;
mod hand_over;
mod interlocking;
mod movement;
mod notices;
mod opening;
mod orders;
mod permits;
mod rebase;

pub use clearances::Exit;

use super::catalogue::{Nature, Verdict};
use super::{Action, Breach, Railway, Rule, State, World};

impl World<'_> {
    /// The rules that the action would break, the most telling first.
    pub fn breaches(self, action: Action) -> Vec<Breach> {
        let mut verdict = Verdict::default();
        let sensible = match action {
            Action::Order(order) => orders::check(self, order, &mut verdict),
            Action::Move(train, step) => movement::check(self, train, step, &mut verdict),
            Action::Interlocking(step) => interlocking::check(self, step, &mut verdict),
            Action::Formality(id, step) => formalities::check(self, id, step, &mut verdict),
            Action::Dispatch(departure, step) => dispatch::check(self, departure, step, &mut verdict),
            Action::EndNotice(train) => notices::check_end(self, train, &mut verdict),
            Action::Rebase(train, signal) => rebase::check(self, train, signal, &mut verdict),
            Action::Change(id, step) => changes::check(self, id, step, &mut verdict),
            Action::Clearance(departure, step) => clearances::check(self, departure, step, &mut verdict),
            Action::Tell(train, station) => opening::check_telling(self, train, station),
            Action::Evb(train, step) => evb::check(self, train, step, &mut verdict),
            Action::LiftHold(hold) => clearances::check_lifting(self, hold, &mut verdict),
        };
        // What was found before the action turned out to make no sense is beside the point, unless it explains why.
        if sensible.is_none() && !matches!(action, Action::Dispatch(..)) {
            verdict.0.clear();
        }
        verdict.require(sensible.is_some(), Rule::NotApplicable);
        verdict.0
    }

    pub fn refusal(self, action: Action) -> Option<Breach> {
        self.breaches(action).first().copied()
    }
}

impl Railway {
    /// Carries the action out, lawful or not. Only working equipment and plain fact can stop it.
    pub fn perform(&self, state: &mut State, action: Action) -> Result<(), Breach> {
        let breaches = self.view(state).breaches(action);
        if let Some(&breach) = breaches.iter().find(|breach| breach.rule.nature() == Nature::Physical) {
            return Err(breach);
        }
        self.apply(state, action).ok_or(Rule::NotApplicable.into())
    }

    /// The effect alone, for an action that is known to be possible.
    pub fn apply(&self, state: &mut State, action: Action) -> Option<()> {
        match action {
            Action::Order(order) => orders::apply(self, state, order),
            Action::Move(train, step) => movement::apply(self, state, train, step),
            Action::Interlocking(step) => interlocking::apply(self, state, step),
            Action::Formality(id, step) => formalities::apply(self, state, id, step),
            Action::Dispatch(departure, step) => dispatch::apply(self, state, departure, step),
            Action::EndNotice(train) => notices::end(self, state, train),
            Action::Rebase(train, signal) => rebase::apply(self, state, train, signal),
            Action::Change(id, step) => changes::apply(self, state, id, step),
            Action::Clearance(departure, step) => clearances::apply(self, state, departure, step),
            Action::Tell(train, station) => opening::tell(state, train, station),
            Action::Evb(train, step) => evb::apply(self, state, train, step),
            Action::LiftHold(hold) => clearances::lift(state, hold),
        }
    }
}

/// For use with `?` on a condition without which an action makes no sense.
fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}
