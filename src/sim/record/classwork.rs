//! Who sat where in a class, and what they said to each other.

use super::marks::Exam;
use crate::rules::Telefonema;
use crate::sim::clock::Clock;
use crate::sim::inputs::{Filled, Mode, NamedStep, Role};
use imbl::Vector;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Classwork {
    pub mode: Mode,
    pub opened: Clock,
    pub closed: Option<Clock>,
    /// All who have had a seat.
    pub trainees: Vec<Trainee>,
    pub exchanges: Vector<Exchange>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trainee {
    pub name: String,
    pub seat: Option<Role>,
    /// Each seat that the trainee has had, with the indices of the run's mistakes in that time.
    pub tenures: Vec<(Role, Range<usize>)>,
    /// Without the rules broken, which are read off the run's mistakes.
    pub work: Exam,
}

/// A telefonema from one trainee to another. It counts only once it has been read back.
#[derive(Clone, Debug, PartialEq)]
pub struct Exchange {
    pub placed: Clock,
    pub caller: Speaker,
    pub listener: Speaker,
    pub step: NamedStep,
    pub written: Option<Filled>,
    /// What the listener gets, with the time that it quotes.
    pub heard: (Telefonema, Option<Clock>),
    /// What it should have been, if it is badly written.
    pub correction: Option<(Telefonema, Option<Clock>)>,
    pub was_lawful: bool,
    /// `None` while it rings.
    pub ending: Option<(Clock, Ending)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speaker {
    pub seat: Role,
    /// By index.
    pub trainee: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// It is in the books as the run's message of this index.
    ReadBack(usize),
    Challenged,
    HungUp,
    /// Things had changed by the time that it was read back.
    Lapsed,
}

impl Classwork {
    pub fn holder_of(&self, seat: Role) -> Option<usize> {
        self.trainees.iter().position(|trainee| trainee.seat == Some(seat))
    }

    pub fn held_seats(&self) -> impl Iterator<Item = Role> {
        self.trainees.iter().filter_map(|trainee| trainee.seat)
    }

    /// Oldest first, each with its index.
    pub fn ringing(&self) -> impl Iterator<Item = (usize, &Exchange)> {
        self.exchanges.iter().enumerate().filter(|(_, exchange)| exchange.ending.is_none())
    }

    pub fn call_to(&self, seat: Role) -> Option<(usize, &Exchange)> {
        self.ringing().find(|(_, exchange)| exchange.listener.seat == seat)
    }

    pub fn call_from(&self, seat: Role) -> Option<(usize, &Exchange)> {
        self.ringing().find(|(_, exchange)| exchange.caller.seat == seat)
    }
}
