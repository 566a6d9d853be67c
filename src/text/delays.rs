//! How late the trains are.

use super::debrief::{Item, Section};
use super::{Language, say};
use crate::rules::TrainId;
use crate::sim::{LATE_FROM, Simulation};

impl Language {
    pub fn punctuality(self, seconds: u32) -> String {
        say!(self, if seconds < LATE_FROM { "delay-on-time" } else { "delay-late" }, minutes = seconds / 60)
    }

    /// Where and when the train ended its run, once it has.
    pub fn arrival(self, run: &Simulation, train: TrainId) -> Option<String> {
        let (world, time) = (run.world(), run.arrival(train)?);
        let end = match run.timetabled(train).ends()[1] {
            halt if halt.halt().is_some() => halt.name(world.line()).to_owned(),
            _ => world.name(world.service(train).to),
        };
        let arrival = say!(self, "cli-arrived", train = world.number(train), station = end, time = time);
        Some(run.delay(train).map_or(arrival.clone(), |seconds| {
            format!("{} ({}).", arrival.trim_end_matches('.'), self.punctuality(seconds))
        }))
    }

    /// For a debrief. `None` if no train has a timed call.
    pub(super) fn delays(self, run: &Simulation) -> Option<Section> {
        let world = run.world();
        let has_set_out = |&train: &TrainId| run.departure_time(train) <= run.now();
        let trains = run.trains_by_departure().into_iter().filter(has_set_out);
        let delays: Vec<_> =
            trains.filter_map(|train| Some((train, run.delay(train).or(run.delay_so_far(train))?))).collect();
        let late = || delays.iter().copied().filter(|&(_, seconds)| seconds >= LATE_FROM);
        let item = |(train, seconds): (TrainId, u32)| {
            let key = if run.delay(train).is_some() { "delay-ended" } else { "delay-under-way" };
            let [from, to] = run.timetabled(train).ends().map(|end| end.name(world.line()));
            Item {
                time: run.arrival(train).unwrap_or(run.now()),
                text: say!(self, key, train = world.number(train), from = from, to = to, minutes = seconds / 60),
                details: Vec::new(),
            }
        };
        let minutes: u32 = late().map(|(_, seconds)| seconds / 60).sum();
        run.has_timed_calls().then(|| Section {
            title: say!(self, "review-delays"),
            note: Some(say!(self, "delay-summary", late = late().count(), trains = delays.len(), minutes = minutes)),
            items: late().map(item).collect(),
        })
    }
}
