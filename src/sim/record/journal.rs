//! What a saved run keeps of its past, so that opening it depends on no later release's staff, rules or trains.

use super::deeds::{BookEntry, Mishap, Refusal, ScriptOutcome};
use super::marks::Exam;
use crate::rules::{Action, Breach, TrainId};
use crate::sim::clock::Clock;
use crate::sim::motion::Waypoint;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Journal {
    /// Everything that anybody did, and each departure and arrival. Plain running follows from the paths.
    pub steps: Vec<JournalStep>,
    /// For each train that came onto the line.
    pub paths: Vec<(TrainId, Vec<Waypoint>)>,
    pub refusals: Vec<Refusal>,
    pub hazards: Vec<Mishap>,
    pub scripted: Vec<ScriptOutcome>,
    pub exam: Option<Exam>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct JournalStep {
    pub time: Clock,
    /// How many of the user's acts came before it.
    pub acts: usize,
    pub action: Action,
    pub booked: Option<BookEntry>,
    /// The rules that it broke.
    pub breaches: Vec<Breach>,
    /// It broke them as the user's mistake, and not the staff's.
    pub by_user: bool,
}
