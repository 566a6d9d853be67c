//! What is asked of a search, and how it is watched from another thread.

use super::MistakeKind;
use crate::rules::Rule;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use strum::IntoEnumIterator;

/// The rules that keep trains apart by forbidding something to a person. Equipment cannot be switched off.
pub const BARRIERS: [Rule; 18] = [
    Rule::CantonFree,
    Rule::LineGranted,
    Rule::ArrivalComplete,
    Rule::BtLastTrainArrived,
    Rule::BtStretchFree,
    Rule::CtcBooksTrain,
    Rule::RestoreAfterLastTrain,
    Rule::CtcRestoresWhenFree,
    Rule::BtvNoOpposingTrain,
    Rule::BtvLastTrainArrived,
    Rule::BtvStretchFree,
    Rule::CtcChecksContravia,
    Rule::BtvEndsAfterLastTrain,
    Rule::CtcEndsBtvWhenFree,
    Rule::BtNotice,
    Rule::ExitRouteSet,
    Rule::RebaseWayFree,
    Rule::StopAtSignal,
];

/// Which orderings are left out as making no difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Reduction {
    /// Those of plain running and paperwork, and those away from the hop that is being looked at.
    ByHop,
    /// Only those of plain running and paperwork.
    Running,
    None,
}

impl Reduction {
    pub const ALL: [Self; 3] = [Self::ByHop, Self::Running, Self::None];

    pub fn id(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub most_mistakes: u8,
    pub mistake_kinds: Vec<MistakeKind>,
    /// Breaking this rule, and no other, counts as lawful.
    pub waived: Option<Rule>,
    pub reduction: Reduction,
    pub megabytes: usize,
}

impl Question {
    pub const MISTAKES: RangeInclusive<u8> = 0..=3;
    pub const MEGABYTES: RangeInclusive<usize> = 1..=64_000;
    pub const USUAL_MEGABYTES: usize = 1000;
    pub const MOST_TRAINS: usize = 64;

    pub fn with_mistakes(most_mistakes: u8) -> Self {
        let mistake_kinds = MistakeKind::iter().filter(|mistake_kind| mistake_kind.is_usual()).collect();
        Self {
            most_mistakes,
            mistake_kinds,
            waived: None,
            reduction: Reduction::ByHop,
            megabytes: Self::USUAL_MEGABYTES,
        }
    }
}

#[derive(Default)]
pub struct Progress {
    states: AtomicUsize,
    /// The number of mistakes that is being tried.
    stage: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn states(&self) -> usize {
        self.states.load(Ordering::Relaxed)
    }

    pub fn stage(&self) -> usize {
        self.stage.load(Ordering::Relaxed)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(super) fn count(&self, states: usize) {
        self.states.fetch_add(states, Ordering::Relaxed);
    }

    pub(super) fn reach(&self, stage: usize) {
        self.stage.store(stage, Ordering::Relaxed);
    }
}
