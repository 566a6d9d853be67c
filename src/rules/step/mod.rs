//! What the subjects are written in: a step, a rule, a telefonema, an order and the terms of a clearance.

mod blanks;
mod incident;
mod order;
mod rule;
mod telefonema;
mod terms;

pub use blanks::Blanks;
pub use incident::{Incident, Particulars};
pub use order::{Order, Target};
pub(super) use rule::rules;
pub use rule::{Breach, Nature, Rule, Verdict};
pub use telefonema::{Formula, Moment, Status, Telefonema};
pub use terms::{Exit, Outbound, Terms, Who};

use crate::line::StationId;
use crate::rules::state::{Party, Railway, State, World};

/// The steps of one part of the regulation. Every question is asked before the step is taken.
pub trait Step: Copy {
    /// What the step is taken on: a departure, a procedure, a train.
    type On: Copy;

    /// Each step's verb in files, which is never changed, with the step that it would make of the blanks.
    fn verbs(blanks: &Blanks) -> Verbs<Self>;

    /// What a file names beside the verb.
    fn blanks(self, on: Self::On) -> Blanks;

    fn actor(self, world: World, on: Self::On) -> Option<Party>;

    /// Where it takes place.
    fn station(self, world: World, on: Self::On) -> Option<StationId> {
        self.actor(world, on)?.station()
    }

    /// The rule that calls for it.
    fn reason(self, world: World, on: Self::On) -> Option<Rule>;

    /// Puts the rules that it would break in the verdict. `None` if it makes no sense in this state.
    fn check(self, world: World, on: Self::On, verdict: &mut Verdict) -> Option<()>;

    /// The step is possible, but need not be lawful.
    fn apply(self, railway: &Railway, state: &mut State, on: Self::On) -> Option<()>;

    /// What it puts in the books.
    fn telefonema(self, _world: World, _on: Self::On, _actor: Party) -> Option<Telefonema> {
        None
    }
}

pub type Verbs<S> = Vec<(&'static str, Option<(<S as Step>::On, S)>)>;

/// For steps that are all taken on the same thing.
pub fn verbs_on<S: Step>(on: Option<S::On>, steps: impl IntoIterator<Item = (&'static str, Option<S>)>) -> Verbs<S> {
    steps.into_iter().map(|(verb, step)| (verb, on.zip(step))).collect()
}

/// For use with `?` on a condition without which an action makes no sense.
pub fn only_if(condition: bool) -> Option<()> {
    condition.then_some(())
}

pub const RULES: &[&[Rule]] = &[rule::RULES];
