//! Advice that is kept up to date, and what a driver remembers of his last look, equal what is worked out afresh.

use super::properties::{Case, any_scenario, any_whims, config, scenario_on, standard_line};
use super::*;
use crate::guide;
use crate::line::samples::line_at;
use crate::line::{BlockSystem, Opening, Speed};
use crate::rules::Action;
use proptest::prelude::*;

/// A busy line, with closed stations, stops and overtaking.
fn any_busy_day() -> impl Strategy<Value = Case> {
    let blocks = vec![BlockSystem::Bad, BlockSystem::Bau, BlockSystem::Bab, BlockSystem::Blad, BlockSystem::Bca];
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
            Timetabled::untimed(service, Clock::at(23, 40).after(f64::from(time)))
        });
        Case(scenario(line, &trains.collect::<Vec<_>>(), &[]))
    })
}

/// Long enough for most of it to be far from any one trouble.
fn any_long_troubled_day() -> impl Strategy<Value = Case> {
    scenario_on(standard_line(8..16), 6..20, 1..5, 3600)
}

/// So many trains on so few stations that they queue, and follow each other on sight.
fn any_crowded_day() -> impl Strategy<Value = Case> {
    scenario_on(standard_line(3..8), 20..40, 1..3, 3000)
}

pub fn check_moment(run: &Simulation) -> Result<(), TestCaseError> {
    let (world, mut afresh) = (run.world(), guide::advise(run.world()));
    afresh.retain(|&advice| guide::runs_on_to(world, advice).is_none());
    prop_assert_eq!(run.current_advice.advice(), afresh, "at {}", run.now());
    for train in world.trains().iter().filter(|_| run.record().mistakes.is_empty()) {
        let (mut runner, id) = (run.runners.of(train.id).unwrap().clone(), train.id);
        if (runner.held_at.is_some() || run.runners.is_sure(id)) && world.stoppages_of(id).next().is_none() {
            prop_assert_eq!(runner.look_ahead(world, train), None, "{:?} at {}", id, run.now());
        }
    }
    Ok(())
}

/// At each whim the user takes some step that the equipment allows, lawful or not.
fn check(scenario: &Scenario, whims: &[(u8, u16)]) -> Result<(), TestCaseError> {
    let mut run = Simulation::new(scenario, Staffing::Automatic);
    let run_until = |run: &mut Simulation, limit| {
        while run.run_until(limit, |_| true) {
            check_moment(run)?;
        }
        check_moment(run)
    };
    for &(pause, pick) in whims {
        let limit = run.now().after(f64::from(pause));
        run_until(&mut run, limit)?;
        let is_possible = |&action: &Action| run.obstacle(action, Mode::Free).is_none();
        let possible: Vec<_> = guide::every_choice(run.world()).into_iter().filter(is_possible).collect();
        possible.get(usize::from(pick) % possible.len().max(1)).into_iter().for_each(|&action| run.do_step(action));
    }
    run_until(&mut run, Clock::at(40, 0))
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn on_a_busy_line_past_midnight(Case(scenario) in any_busy_day()) {
        check(&scenario, &[])?;
    }

    #[test]
    fn through_any_trouble(Case(scenario) in prop_oneof![any_scenario(), any_long_troubled_day(), any_crowded_day()]) {
        check(&scenario, &[])?;
    }

    #[test]
    fn whatever_a_user_does(Case(scenario) in prop_oneof![any_scenario(), any_long_troubled_day()], whims in any_whims()) {
        check(&scenario, &whims)?;
    }
}
