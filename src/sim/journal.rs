//! What a saved run keeps of its past, so that opening it depends on no later release's staff, rules or trains.

use super::exam::Exam;
use super::{Clock, Mishap, Refusal, ScriptOutcome, Simulation, Waypoint};
use crate::rules::{Action, Breach, Move, Telefonema, TrainId};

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

/// What a step put in the books.
#[derive(Clone, Debug, PartialEq)]
pub struct BookEntry {
    pub telefonema: Telefonema,
    pub quoted: Option<Clock>,
    pub under_way: Option<Vec<TrainId>>,
}

impl Journal {
    pub fn of(run: &Simulation) -> Self {
        let record = run.record();
        let (mut messages, mut mistakes) = (record.messages.iter().peekable(), record.mistakes.iter().peekable());
        let steps = record.deeds.iter().enumerate().map(|(index, deed)| {
            let mistake = mistakes.next_if(|mistake| (mistake.time, mistake.deed.action) == (deed.time, deed.action));
            let booked = messages.next_if(|message| message.deed == index).map(|message| BookEntry {
                // The moment only told which time to quote.
                telefonema: Telefonema { moment: None, ..message.telefonema.clone() },
                quoted: message.quoted,
                under_way: message.under_way.clone(),
            });
            JournalStep {
                time: deed.time,
                acts: record.deeds_before_acts.partition_point(|&before| before <= index),
                action: deed.action,
                booked,
                breaches: mistake.map(|mistake| mistake.breaches.clone()).unwrap_or_default(),
                by_user: mistake.is_some_and(|mistake| mistake.by_user),
            }
        });
        let paths = (0..record.journeys.len() as u32).map(TrainId).map(|train| (train, run.path_so_far(train)));
        Self {
            // Being too close to stop follows from the paths too.
            steps: steps.filter(|step| !matches!(step.action, Action::Move(_, Move::ComeTooClose(_)))).collect(),
            paths: paths.filter(|(_, path)| !path.is_empty()).collect(),
            refusals: record.refusals.clone(),
            hazards: record.hazards.clone(),
            scripted: record.scripted.clone(),
            exam: record.exam.clone(),
        }
    }

    pub(super) fn path_of(&self, train: TrainId) -> &[Waypoint] {
        self.paths.iter().find(|(id, _)| *id == train).map_or(&[], |(_, path)| path)
    }
}

impl Simulation {
    fn path_so_far(&self, train: TrainId) -> Vec<Waypoint> {
        let mut journey = (*self.record.journeys[train.index()]).clone();
        self.runners.of(train).into_iter().for_each(|runner| journey.note_motion(runner, self.now));
        journey.path
    }
}
