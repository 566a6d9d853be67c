//! The short cuts that a run takes while nothing is amiss change nothing.

use super::properties::{Case, any_scenario, config};
use super::*;
use crate::guide::CurrentAdvice;
use crate::line::samples::line_at;
use crate::line::{BlockSystem, Opening, Speed};
use proptest::prelude::*;

/// Busy double track, with closed stations, stops and overtaking.
fn any_busy_day() -> impl Strategy<Value = Case> {
    let blocks = vec![BlockSystem::Bad, BlockSystem::Bad, BlockSystem::Bab, BlockSystem::Blad, BlockSystem::Bca];
    let sections = prop::collection::vec((prop_oneof![0.8..3.0, 3.0..9.0], 0..8u8), 4..12);
    let trains = prop::collection::vec((0..12u16, 0..12u16, 0..2400u32, 0..4usize, any::<u16>()), 4..20);
    (proptest::sample::select(blocks), sections, trains).prop_map(|(block, sections, trains)| {
        let kms: Vec<f64> =
            (0..=sections.len()).map(|count| sections[..count].iter().map(|section| section.0).sum()).collect();
        let mut line = line_at(block, true, &kms);
        for (station, _) in line.stations.iter_mut().zip(&sections).skip(1).filter(|(_, section)| section.1 == 0) {
            (station.opening, station.closed) = (Opening::Ac, true);
        }
        let open: Vec<_> = line.station_ids().filter(|&id| !line.station(id).closed).collect();
        let trains = (1..).zip(trains).map(|(number, (from, to, time, speed, stops))| {
            let [from, to] =
                [from, from + 1 + to % (open.len() as u16 - 1)].map(|index| open[usize::from(index) % open.len()]);
            let stops =
                Stretch::between(from, to).inner_stations().filter(|id| speed < 2 && stops >> id.0 & 1 == 1).collect();
            let (speed, length) = (Speed([60, 100, 140, 200][speed]), crate::line::Metres(100.0));
            let service = Service { stops, speed, length, ..Service::standard(number, from, to) };
            Timetabled { service, depart: Clock::at(23, 40).after(f64::from(time)) }
        });
        Case(scenario(line, &trains.collect::<Vec<_>>(), &[]))
    })
}

/// Returns how many of its moments were routine.
fn check(scenario: &Scenario) -> Result<usize, TestCaseError> {
    let (mut run, mut routine) = (Simulation::new(scenario, Staffing::Automatic), 0);
    while run.run_until(Clock::at(40, 0), |_| true) {
        if run.current_advice.is_routine() {
            routine += 1;
            let afresh = CurrentAdvice::afresh(run.world());
            prop_assert_eq!((run.advice(), true), (afresh.advice(), afresh.is_routine()), "at {}", run.now());
            for train in run.world().trains() {
                let (mut runner, id) = (run.runners.of(train.id).unwrap().clone(), train.id);
                // One that has come through a trouble may still be running on what it saw then.
                let is_checked = runner.held_at.is_some() || scenario.events.is_empty();
                prop_assert_eq!(
                    runner.look_ahead(run.world(), train).filter(|_| is_checked),
                    None,
                    "{:?} at {}",
                    id,
                    run.now()
                );
            }
        }
    }
    Ok(routine)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn on_a_busy_line_past_midnight(Case(scenario) in any_busy_day()) {
        prop_assert!(check(&scenario)? > 0);
    }

    #[test]
    fn on_any_line_between_its_troubles(Case(scenario) in any_scenario()) {
        check(&scenario)?;
    }
}
