//! Writing a run's journal.

use super::simulation::Simulation;
use crate::rules::{Action, Move, Telefonema, TrainId};
use crate::sim::motion::Waypoint;
use crate::sim::record::{BookEntry, Journal, JournalStep};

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

    pub(in crate::sim) fn path_of(&self, train: TrainId) -> &[Waypoint] {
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
