//! How the trains keep to their timetable.

use super::simulation::Simulation;
use crate::line::Place;
use crate::rules::{Move, Train, TrainId, World};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Stop, Timetabled};
use crate::sim::record::CallMade;

/// Seconds. A train that is less late than this counts as on time.
pub const LATE_FROM: u32 = 60;

/// The booked stop at which the train is about to halt, or from which it is about to start.
pub(super) fn stop_under(world: World, train: &Train, step: Move) -> Option<Stop> {
    (step == Move::Halt || (step == Move::Advance && train.standing)).then_some(())?;
    let service = world.service(train.id);
    match train.head {
        Place::Platform { station, .. } => {
            let is_booked = [service.from, service.to].contains(&station) || service.stops.contains(&station);
            is_booked.then_some(Stop::Station(station))
        }
        Place::OpenLine { section, piece, .. } => {
            let halt = world.layout.joint(section, piece, train.heading).halt;
            halt.filter(|halt| service.halts.contains(halt)).map(Stop::Halt)
        }
        Place::Points(_) => None,
    }
}

impl Simulation {
    pub fn timetabled(&self, train: TrainId) -> &Timetabled {
        &self.timetable[train.index()]
    }

    pub fn has_timed_calls(&self) -> bool {
        self.timetable.iter().flat_map(|train| &train.calls).any(|call| call.times().next().is_some())
    }

    /// With no times until the train gets there.
    pub fn call_made(&self, train: TrainId, at: Stop) -> CallMade {
        let mut calls = self.record.journeys[train.index()].calls.iter().copied();
        calls.find(|call| call.at == at).unwrap_or(CallMade { at, arrived: None, departed: None })
    }

    /// When it reached the end of its run, once it is safely off the open line.
    pub fn arrival(&self, train: TrainId) -> Option<Clock> {
        let arrived = self.record.journeys[train.index()].arrived?;
        let at_halt =
            self.timetabled(train).ends()[1].halt().and_then(|halt| self.call_made(train, Stop::Halt(halt)).arrived);
        Some(at_halt.unwrap_or(arrived))
    }

    /// Each time that the timetable gives it after its first departure, with the one that it has kept so far.
    fn times(&self, train: TrainId) -> impl DoubleEndedIterator<Item = (Clock, Option<Clock>)> {
        let [first, last] = self.timetabled(train).ends();
        self.timetabled(train).calls.iter().filter(move |call| call.at != first).flat_map(move |call| {
            let made = self.call_made(train, call.at);
            // A train does not leave its last stop, so the time there is that of its arrival.
            let (arrive, depart) =
                if call.at == last { (call.arrive.or(call.depart), None) } else { (call.arrive, call.depart) };
            arrive.map(|due| (due, made.arrived)).into_iter().chain(depart.map(|due| (due, made.departed)))
        })
    }

    /// Seconds late at each of its times that it has kept.
    pub fn delays(&self, train: TrainId) -> impl Iterator<Item = Option<u32>> {
        self.times(train).map(|(due, kept)| Some(seconds_late(due, kept?)))
    }

    /// Seconds late at its last timed call, once it has made it.
    pub fn delay(&self, train: TrainId) -> Option<u32> {
        let (due, kept) = self.times(train).next_back()?;
        Some(seconds_late(due, kept?))
    }

    /// Those on the line, with the seconds.
    pub fn late_trains(&self) -> impl Iterator<Item = (TrainId, u32)> {
        let delays = self.world().trains().iter().filter_map(|train| Some((train.id, self.delay_so_far(train.id)?)));
        delays.filter(|&(_, seconds)| seconds >= LATE_FROM)
    }

    /// Seconds late at its latest call, or more if it is overdue at the next. `None` for a train with no timed call.
    pub fn delay_so_far(&self, train: TrainId) -> Option<u32> {
        self.times(train).next()?;
        let timetabled = self.timetabled(train);
        let start = (timetabled.depart, self.call_made(train, timetabled.ends()[0]).departed);
        let times: Vec<_> = [start].into_iter().chain(self.times(train)).collect();
        let made = times.iter().rposition(|(_, kept)| kept.is_some()).map_or(0, |last| last + 1);
        let latest_and_next = times[made.saturating_sub(1)..].iter().take(1 + made.min(1));
        latest_and_next.map(|&(due, kept)| seconds_late(due, kept.unwrap_or(self.now))).max()
    }
}

fn seconds_late(due: Clock, kept: Clock) -> u32 {
    (kept.0 - due.0).max(0.0) as u32
}
