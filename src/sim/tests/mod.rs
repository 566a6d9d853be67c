//! Whole runs played by the automatic staff.

mod by_hand;
mod cases;
mod class;
mod degraded;
mod driving;
mod equipment;
mod locality;
mod nominal;
mod other_systems;
pub mod properties;
mod restoring;
mod rewinding;
mod station_tracks;
pub mod timetables;
mod trouble;
mod trouble_at_random;
mod verdicts;
pub mod works;

use super::*;
use crate::line::{Layout, Line, StationId, Stretch, Track};
use crate::rules::{Formula, Order, Party, Regime, Service, TrainId};
use std::sync::Arc;

pub fn train(number: u32, from: StationId, to: StationId, depart: &str) -> Timetabled {
    Timetabled::untimed(Service::standard(number, from, to), depart.parse().unwrap())
}

pub fn scenario(line: Line, trains: &[Timetabled], events: &[(&str, Order)]) -> Scenario {
    let events = events.iter().map(|(time, order)| (time.parse().unwrap(), *order)).collect();
    Scenario { trains: trains.to_vec(), events, mistakes: Vec::new(), layout: Arc::new(Layout::new(line).unwrap()) }
}

/// A run in which every train arrives safely.
fn run(line: Line, trains: &[Timetabled], events: &[(&str, Order)]) -> Simulation {
    let mut simulation = Simulation::new(&scenario(line, trains, events), Staffing::Automatic);
    simulation.run_to_end();
    assert_eq!(simulation.record().hazards, []);
    assert!(simulation.record().journeys.iter().all(|journey| journey.arrived.is_some()), "{:?}", simulation.advice());
    simulation
}

const ON_I: Option<Track> = Some(Track::I);

pub fn bt(stretch: Stretch) -> [(&'static str, Order); 2] {
    [
        ("08:00", Order::FailBlock { stretch, track: ON_I }),
        ("08:01", Order::Establish { regime: Regime::Bt, stretch, track: ON_I }),
    ]
}

pub fn btv(stretch: Stretch) -> [(&'static str, Order); 2] {
    let close = Order::CloseTrack { stretch, track: Some(Track::II) };
    [("08:00", close), ("08:01", Order::Establish { regime: Regime::Btv, stretch, track: ON_I })]
}

fn repair(time: &'static str, stretch: Stretch) -> [(&'static str, Order); 2] {
    [(time, Order::RepairBlock { stretch, track: ON_I }), (time, Order::Restore { stretch, track: ON_I })]
}

/// A lesson or an edge case, by its file's name.
pub fn bundled(name: &str) -> crate::edit::Document {
    let mut cases = crate::files::bundled::cases().unwrap().into_iter();
    cases.find(|(path, _)| path.ends_with(&format!("/{name}.toml"))).unwrap().1
}

impl Simulation {
    /// As a user who may break rules, and with no time passing.
    pub fn make(&mut self, action: crate::rules::Action) -> bool {
        self.input_for(action, None).is_ok_and(|input| self.take(&input))
    }

    fn do_step(&mut self, action: crate::rules::Action) {
        assert!(self.make(action), "{action:?}");
        self.run_until(self.now().after(staff::STEP_SECONDS), |_| false);
    }

    pub fn codes(&self) -> String {
        self.record().messages.iter().map(|message| message.telefonema.formula.code()).collect::<Vec<_>>().join(" ")
    }

    fn senders(&self, formula: Formula) -> Vec<Party> {
        let messages = self.record().messages.iter().map(|message| &message.telefonema);
        messages.filter(|telefonema| telefonema.formula == formula).map(|telefonema| telefonema.from).collect()
    }

    fn leg(&self, train: u32, from: StationId) -> &Leg {
        self.record().journeys[TrainId(train).index()].legs.iter().find(|leg| leg.from == from).unwrap()
    }

    /// The signals of a leg, a minus before each nonexistent one and a question mark before each mere check.
    fn signals(&self, train: u32, from: StationId) -> String {
        use crate::rules::Treatment::*;
        let names = self.leg(train, from).signals.iter().map(|duty| {
            let mark = match duty.treatment {
                Obeyed => "",
                Nonexistent => "-",
                CheckOnly => "?",
            };
            format!("{mark}{}", self.world().layout.signal(duty.signal).name)
        });
        names.collect::<Vec<_>>().join(" ")
    }
}
