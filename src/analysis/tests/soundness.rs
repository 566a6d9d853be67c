//! Whatever hazard the simulator comes to, with its clock and its regulation, the search finds too.

use super::super::mistake_kinds::{self, Attempt};
use super::*;
use crate::rules::{Nature, World};
use crate::sim::{Simulation, Staffing};
use proptest::test_runner::TestRunner;
use std::cell::Cell;
use strum::IntoEnumIterator;

fn attempts(world: World) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    world.trains().iter().for_each(|train| mistake_kinds::about_train(world, train, &mut attempts));
    world.procedures().for_each(|procedure| mistake_kinds::about_procedure(world, procedure, &mut attempts));
    attempts
}

/// The run once a user has made the mistake, if it is possible and does break a rule.
fn after(run: &Simulation, (_, actions): &Attempt) -> Option<Simulation> {
    let mut later = run.clone();
    for &action in actions {
        later.breaches(action).iter().all(|breach| breach.rule.nature() != Nature::Physical).then_some(())?;
        later.make(action).then_some(())?;
    }
    (later.record().mistakes.len() > run.record().mistakes.len()).then_some(later)
}

/// For each mistake, at every `stride`th moment at which it can be made: the run just after it.
fn with_one_more_mistake(run: &Simulation, stride: usize) -> Vec<(MistakeKind, Simulation)> {
    let (mut run, mut made) = (run.clone(), Vec::new());
    run.run_until(Clock::at(12, 0), |now| {
        made.extend(attempts(now.world()).iter().filter_map(|attempt| Some((attempt.0, after(now, attempt)?))));
        false
    });
    made.into_iter().step_by(stride).collect()
}

/// The hazards of runs with up to two mistakes, each with those mistakes.
fn simulated(scenario: &Scenario, most_mistakes: u8) -> Vec<(HazardKind, Vec<MistakeKind>)> {
    let mut runs = vec![(Vec::new(), Simulation::new(scenario, Staffing::Automatic))];
    for (made, stride) in [(0, 2), (1, 23)].into_iter().take(most_mistakes.into()) {
        let latest =
            runs.iter().filter(|(mistake_kinds, _)| mistake_kinds.len() == made).step_by(if made == 0 { 1 } else { 5 });
        let next = latest.flat_map(|(mistake_kinds, run)| {
            with_one_more_mistake(run, stride)
                .into_iter()
                .map(move |(mistake_kind, run)| ([&mistake_kinds[..], &[mistake_kind]].concat(), run))
        });
        runs.extend(next.collect::<Vec<_>>());
    }
    let mut found = Vec::new();
    for (mistake_kinds, mut run) in runs {
        run.run_until(Clock::at(12, 0), |_| false);
        // Staff who act on a wrong grant make a mistake of their own.
        let is_within = |time| run.record().mistakes.iter().all(|mistake| mistake.by_user || mistake.time > time);
        for mishap in run.record().hazards.iter().filter(|mishap| is_within(mishap.time)) {
            let hazard = (mishap.hazard.kind, mistake_kinds.clone());
            found.extend((!found.contains(&hazard)).then_some(hazard));
        }
    }
    found
}

#[test]
fn whatever_hazard_a_run_reaches_the_search_finds_under_each_reduction() {
    let compared = Reduction::ALL.map(|_| Cell::new(0));
    let outcome = TestRunner::new(config(60)).run(&(small_scenario(), 1..=2u8), |(Case(scenario), most_mistakes)| {
        let reached = simulated(&scenario, most_mistakes);
        for (reduction, compared) in std::iter::zip(Reduction::ALL, &compared).filter(|_| !reached.is_empty()) {
            let question = Question {
                mistake_kinds: MistakeKind::iter().filter(|kind| !kind.is_mishap()).collect(),
                reduction,
                megabytes: 12,
                ..Question::with_mistakes(most_mistakes)
            };
            let found = ask(&scenario, &question);
            // A search that stops short says so, and says up to how many mistakes it is whole.
            let is_searched = |mistake_kinds: &[MistakeKind]| {
                found.shortfall.is_none_or(|(_, stopped)| mistake_kinds.len() < stopped.into())
            };
            for (kind, mistake_kinds) in reached.iter().filter(|(_, mistake_kinds)| is_searched(mistake_kinds)) {
                let explains = |finding: &Finding| {
                    finding.kind == *kind
                        && finding.mistake_kinds.iter().all(|mistake_kind| mistake_kinds.contains(mistake_kind))
                        && finding.mistake_kinds.len() <= mistake_kinds.len()
                };
                prop_assert!(
                    found.findings.iter().any(explains),
                    "{reduction:?} misses {kind:?} by {mistake_kinds:?}: {:?}",
                    sets(&found)
                );
                compared.set(compared.get() + 1);
            }
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(compared.iter().all(|count| count.get() >= 30), "{compared:?}");
}

/// Two trains that leave within minutes of each other and of the trouble, on a line of two or three stations.
fn small_scenario() -> impl Strategy<Value = Case> {
    let lines = crate::sim::tests::properties::standard_line(1..3);
    crate::sim::tests::properties::scenario_on(lines, 2..3, 0..3, 600).prop_map(|Case(mut scenario)| {
        scenario.events.truncate(6);
        Case(scenario)
    })
}

#[test]
fn an_order_that_waits_holds_back_no_later_one() {
    let busy = scenario(line(Bau, false), &[train(1, B, C, "08:30"), train(2, C, B, "08:30")], &bt(BC));
    let mut with_idle = busy.clone();
    with_idle
        .events
        .push((Clock::at(7, 50), Order::Fault { fault: Fault::Vehicles, present: true, stretch: AB, track: ON_I }));
    let [without, with] = [busy, with_idle].map(|scenario| sets(&ask(&scenario, &Question::with_mistakes(1))));
    assert!(without.len() > 3);
    assert_eq!(without, with);
}
