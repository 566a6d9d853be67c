//! What a user can do to a run. A run is its scenario and these, each with its time.

use super::class_input::ClassInput;
use super::controls::Control;
use super::named_step::NamedStep;
use super::roles::{Participation, Staffing};
use super::scenario::Timetabled;
use crate::rules::{Railway, Service};

use crate::line::{StationId, Track};
use crate::rules::{Formula, Order};
use crate::sim::clock::Clock;

/// The user's inputs, in order.
pub type Past = Vec<(Clock, Input)>;

pub fn first_staffing(past: &[(Clock, Input)]) -> Staffing {
    let is_held =
        matches!(past.first(), Some((_, Input::Participation(Participation { staffing: Staffing::Frozen, .. }))));
    if is_held { Staffing::Frozen } else { Staffing::User }
}

/// A telefonema as the trainee wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct Filled {
    pub formula: Formula,
    pub blanks: Vec<Blank>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blank {
    /// `None` strikes it out.
    Train(Option<u32>),
    From(StationId),
    To(StationId),
    Track(Track),
    Time(Option<Clock>),
    Platform(u8),
    Contravia(bool),
    OnSight(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Order(Order),
    /// In an exam, with its telefonema as the trainee filled it in.
    Step(NamedStep, Option<Filled>),
    AddTrain(Timetabled),
    /// In the driver's part.
    Drive(Control),
    Participation(Participation),
    /// The driver's answer: which of the signals that he is asked about are nonexistent, counted from 1.
    Mark(Vec<u16>),
    Class(ClassInput),
    /// A lesson begins here; what came before only sets the scene.
    Begin,
    /// A saved run was left here.
    Pause,
}

impl Input {
    /// The engine, the vehicles or the gang that it calls for.
    pub fn service(&self, railway: &Railway) -> Option<Service> {
        match self {
            Self::Order(order) => order.service(&railway.layout.line),
            Self::Step(named_step, _) => named_step.service(railway),
            _ => None,
        }
    }

    /// Whether it happens on the railway, and not at the instructor's desk.
    pub fn is_act(&self) -> bool {
        !matches!(self, Self::Participation(_) | Self::Begin | Self::Pause)
    }
}
