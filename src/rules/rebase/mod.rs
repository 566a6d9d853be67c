//! Getting a train past a signal that will not clear (RCF 5.2.1).

mod authorising;
mod courses;

pub use authorising::{Rebase, against_rebase};
pub use courses::{Course, CourseKind, Dilemma, lesser_faults};

pub const RULES: &[&[super::step::Rule]] = &[authorising::RULES];

#[cfg(test)]
pub(super) mod tests;
