//! The check and the effect of each family of actions, side by side.
//!
//! A `check` returns `None` when the action makes no sense in this state. An `apply` may assume
//! that the action is physically possible, but not that it is lawful.

mod dispatch;
mod formalities;
mod interlocking;
mod movement;
mod notices;
mod orders;
mod rebase;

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
        };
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
        let done = match action {
            Action::Order(order) => orders::apply(self, state, order),
            Action::Move(train, step) => movement::apply(self, state, train, step),
            Action::Interlocking(step) => interlocking::apply(self, state, step),
            Action::Formality(id, step) => formalities::apply(self, state, id, step),
            Action::Dispatch(departure, step) => dispatch::apply(self, state, departure, step),
            Action::EndNotice(train) => notices::end(self, state, train),
            Action::Rebase(train, signal) => rebase::apply(self, state, train, signal),
        };
        done.ok_or(Rule::NotApplicable.into())
    }
}

/// For use with `?` on a condition without which an action makes no sense.
fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}
