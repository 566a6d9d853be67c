//! Questions that one run cannot answer: the hazard explorer, and the review of a line.

mod findings;
mod mishaps;
mod mistake_kinds;
mod question;
mod reduction;
mod replay;
pub mod review;
mod search;
mod situation;
mod sweep;
mod transitions;

pub use findings::{Exploration, Finding, Shortfall, explore};
pub use mistake_kinds::MistakeKind;
pub use question::{BARRIERS, Progress, Question, Reduction};
pub use replay::Replay;
pub use sweep::{Setting, Sweep, SweepRow, Unsweepable, sweep};

#[cfg(any(test, feature = "benchmarks"))]
pub use {situation::Situation, transitions::Transitions};

#[cfg(test)]
mod tests;
