//! An exam starts from full marks and each slip takes some away, so no lawful order of
//! steps is worth less than another, and needless steps earn nothing.

use crate::rules::{Duty, Formula, TrainId, Treatment};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Blank, Role};

pub const FULL_MARKS: u32 = 100;

pub const PASS_MARK: u32 = 80;

#[derive(Clone, Debug, PartialEq)]
pub struct Exam {
    pub began: Clock,
    pub role: Role,
    pub handed_in: Option<Clock>,
    pub steps: u32,
    pub slips: Vec<Deduction>,
    pub sheets: Vec<Sheet>,
}

/// A slip with what it cost when it was made, which a saved run keeps.
#[derive(Clone, Debug, PartialEq)]
pub struct Deduction {
    pub time: Clock,
    pub slip: Slip,
    pub cost: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Slip {
    /// By its index among the run's mistakes.
    Rule(usize),
    Form {
        right: Formula,
        written: Formula,
    },
    Blank {
        formula: Formula,
        right: Blank,
        written: Blank,
    },
    Signal(Duty),
    Hazard,
    Unfinished,
}

/// What a driver is asked when he gets a notice, and whether he marked each signal as nonexistent.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    /// The notice, by its index among the run's messages.
    pub message: usize,
    pub train: TrainId,
    pub signals: Vec<(Duty, bool)>,
}

impl Slip {
    pub fn at(self, time: Clock) -> Deduction {
        Deduction { time, cost: self.cost(), slip: self }
    }

    fn cost(&self) -> u32 {
        match self {
            Self::Hazard => FULL_MARKS,
            Self::Unfinished => 50,
            Self::Rule(_) => 25,
            // To take a real signal for nonexistent is the dangerous way to be wrong.
            Self::Signal(duty) if duty.treatment != Treatment::Nonexistent => 25,
            Self::Signal(_) | Self::Form { .. } => 10,
            Self::Blank { .. } => 5,
        }
    }
}

impl Exam {
    pub(in crate::sim) fn new(began: Clock, role: Role) -> Self {
        Self { began, role, handed_in: None, steps: 0, slips: Vec::new(), sheets: Vec::new() }
    }

    pub fn marks(&self) -> u32 {
        FULL_MARKS.saturating_sub(self.slips.iter().map(|deduction| deduction.cost).sum())
    }

    /// Whether a run with so many mistakes and messages has all those that it refers to.
    pub fn fits(&self, mistakes: usize, messages: usize) -> bool {
        self.slips.iter().all(|deduction| !matches!(deduction.slip, Slip::Rule(index) if index >= mistakes))
            && self.sheets.iter().all(|sheet| sheet.message < messages)
    }

    /// Whether the trainee has done anything that could be marked.
    pub fn has_work(&self) -> bool {
        self.steps > 0 || !self.sheets.is_empty()
    }

    pub fn is_passed(&self) -> bool {
        self.handed_in.is_some() && self.has_work() && self.marks() >= PASS_MARK
    }
}
