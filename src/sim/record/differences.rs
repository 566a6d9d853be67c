//! Where a reopened run could not go as it was saved.

use super::deeds::Deed;
use crate::rules::Breach;
use crate::sim::clock::Clock;
use crate::sim::inputs::Input;

/// Something in a saved run that does not go today as it went then.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// As it was saved.
    pub time: Clock,
    pub subject: Subject,
    pub kind: DifferenceKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Deed(Deed),
    /// One that names nothing that could be done now.
    Input(Input),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DifferenceKind {
    TakenAt(Clock),
    /// It is carried out all the same.
    NowForbidden(Breach),
    WithoutEffect(Breach),
}

impl From<Deed> for Subject {
    fn from(deed: Deed) -> Self {
        Self::Deed(deed)
    }
}
