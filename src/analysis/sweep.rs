//! The same scenario under every way of working the stations of its BT or BTV.

use super::{Exploration, Progress, Question, explore};
use crate::line::{Control, Layout, Level, Opening, StationId, Stretch};
use crate::rules::{Order, Procedure};
use crate::sim::{Clock, Scenario, Simulation, Staffing};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Open(Control),
    Closed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsweepable {
    NoProcedure,
    TooManyStations,
}

pub struct Sweep {
    pub stretch: Stretch,
    pub rows: Vec<SweepRow>,
    /// Combinations that the line or its trains do not allow.
    pub impossible: usize,
    /// Those that were not got to, before it was cancelled.
    pub left_out: usize,
}

pub struct SweepRow {
    /// For each station of the stretch.
    pub settings: Vec<Setting>,
    /// As automatic staff play it.
    pub run: Simulation,
    /// The run once everything ordered is in force, if it ever is.
    pub established: Option<Simulation>,
    /// With one mistake.
    pub exploration: Exploration,
}

impl Sweep {
    pub const MOST_STATIONS: usize = 5;
    const SETTINGS: [Setting; 3] = [Setting::Open(Control::Local), Setting::Open(Control::Central), Setting::Closed];

    /// That of the first BT or BTV that the scenario orders.
    pub fn stretch_of(scenario: &Scenario) -> Result<Stretch, Unsweepable> {
        let mut orders = scenario
            .events
            .iter()
            .filter_map(|&(_, order)| if let Order::Establish { stretch, .. } = order { Some(stretch) } else { None });
        let stretch = orders.next().ok_or(Unsweepable::NoProcedure)?;
        if stretch.stations().count() > Self::MOST_STATIONS { Err(Unsweepable::TooManyStations) } else { Ok(stretch) }
    }
}

pub fn sweep(scenario: &Scenario, question: &Question, progress: &Progress) -> Result<Sweep, Unsweepable> {
    let stretch = Sweep::stretch_of(scenario)?;
    let stations: Vec<_> = stretch.stations().collect();
    let mut sweep = Sweep { stretch, rows: Vec::new(), impossible: 0, left_out: 0 };
    for number in 0..3usize.pow(stations.len() as u32) {
        let settings: Vec<_> =
            (0..stations.len() as u32).rev().map(|digit| Sweep::SETTINGS[number / 3usize.pow(digit) % 3]).collect();
        match set(scenario, &stations, &settings) {
            None => sweep.impossible += 1,
            Some(_) if progress.is_cancelled() => sweep.left_out += 1,
            Some(scenario) => sweep.rows.push(row(&scenario, settings, question, progress)),
        }
    }
    Ok(sweep)
}

fn set(scenario: &Scenario, stations: &[StationId], settings: &[Setting]) -> Option<Scenario> {
    let mut line = scenario.layout.line.clone();
    for (id, setting) in stations.iter().zip(settings) {
        let station = &mut line.stations[id.index()];
        (station.closed, station.control) = match *setting {
            Setting::Open(control) => (false, Some(control)),
            Setting::Closed => (true, None),
        };
        if station.closed && station.opening == Opening::Permanent {
            station.opening = Opening::Ac;
        }
    }
    let is_sound = line.problems().iter().all(|problem| problem.level() != Level::Error)
        && scenario.trains.iter().all(|train| train.fault(&line, |id| line.station(id).closed).is_none());
    is_sound.then(|| Scenario { layout: Arc::new(Layout::draft(line)), ..scenario.clone() })
}

fn row(scenario: &Scenario, settings: Vec<Setting>, question: &Question, progress: &Progress) -> SweepRow {
    let mut run = Simulation::new(scenario, Staffing::Automatic);
    let is_established = |run: &Simulation| {
        let mut ordered = run.world().procedures().filter(|procedure| !procedure.nominal).peekable();
        ordered.peek().is_some() && ordered.all(Procedure::is_in_force)
    };
    let established = run.run_until(Clock::LAST, is_established).then(|| run.clone());
    if established.is_none() {
        run = Simulation::new(scenario, Staffing::Automatic);
    }
    run.run_to_end();
    SweepRow {
        settings,
        run,
        established,
        exploration: explore(scenario, &Question { most_mistakes: 1, ..question.clone() }, progress),
    }
}
