//! Which rules a scenario shows at work.

use crate::guide::{self, Next};
use crate::rules::Action;
use crate::rules::{Rule, driver};
use crate::sim::inputs::{Scenario, Staffing};
use crate::sim::record::Deed;
use crate::sim::run::Simulation;
use std::collections::BTreeSet;

/// Those that the window would cite while automatic staff played it: for a step, a wait, a refusal,
/// an option, or a driver's duty at a signal.
pub fn rules_met(scenario: &Scenario) -> BTreeSet<Rule> {
    let (mut run, mut rules) = (Simulation::new(scenario, Staffing::Automatic), BTreeSet::new());
    run.run_until(crate::sim::clock::Clock::LAST, |run| {
        let world = run.world();
        let waits = run
            .advice()
            .iter()
            .filter_map(|advice| if let Next::Wait(wait) = advice.next { wait.citation() } else { None });
        rules.extend(waits.map(|(rule, _)| rule).chain(run.waiting_orders().map(|(_, breach)| breach.rule)));
        rules.extend(guide::dilemmas(world).into_iter().flat_map(|dilemma| dilemma.courses).map(|course| course.rule));
        rules.extend(world.trains().iter().filter_map(|train| Some(driver::ahead(world, train).next()?.duty?.rule)));
        let mut stations = world.procedures().flat_map(|procedure| procedure.id.stretch.stations());
        rules.extend(stations.any(|id| !world.line().station(id).consigna.is_empty()).then_some(Rule::Consigna));
        false
    });
    rules.extend(run.record().deeds.iter().filter_map(|deed| deed.rule));
    if !scenario.mistakes.is_empty() {
        let mut as_it_happened = super::reconstruction::as_it_happened(scenario);
        as_it_happened.run_to_end();
        let of_trouble = |deed: &&Deed| matches!(deed.action, Action::Stop(..));
        rules.extend(as_it_happened.record().deeds.iter().filter(of_trouble).filter_map(|deed| deed.rule));
    }
    rules.extend(run.record().refusals.iter().map(|refusal| refusal.breach.rule));
    rules
}
