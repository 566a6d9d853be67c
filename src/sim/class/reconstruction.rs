//! Keeping what a user has played in free mode as a scenario whose staff make his mistakes.

use crate::rules::{Action, HazardKind};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Cue, Input, NamedStep, Participation, Scenario, Staffing, first_staffing};
use crate::sim::run::Simulation;

pub struct Reconstruction {
    pub scenario: Scenario,
    /// Automatic staff, who keep other times than the user did, make every mistake and come to the same hazard.
    pub ends_alike: bool,
}

/// `None` if the user has done nothing that the guide did not advise.
pub fn reconstruct(scenario: &Scenario, past: &[(Clock, Input)]) -> Option<Reconstruction> {
    let mut run = Simulation::new(scenario, first_staffing(past));
    let (start, mut steps) = (run.now(), Vec::new());
    for (time, input) in past {
        run.run_until(*time, |_| false);
        if let Input::Step(step, _) = input {
            steps.extend(unadvised(&run, step).map(|step| (Clock(time.0.floor()), step)));
        }
        run.take(input);
    }
    steps.first()?;
    let kept = scenario.mistakes.iter().filter(|_| run.participation().as_it_happened).cloned();
    let mut steps: Vec<_> = kept.chain(steps).collect();
    steps.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    run.participate_automatically();
    let outcome = outcome_of(run);
    // Staff may be quicker than the user was, so a step may have to be taken as soon as it can be.
    let timed = |is_early: &dyn Fn(&NamedStep) -> bool| Scenario {
        mistakes: steps.iter().map(|(time, step)| (if is_early(step) { start } else { *time }, step.clone())).collect(),
        ..scenario.with_past(past)
    };
    let drafts = [timed(&|_| false), timed(&|step| step.cue.is_some()), timed(&|_| true)];
    let alike = drafts.iter().position(|draft| outcome_of(as_it_happened(draft)) == outcome);
    Some(Reconstruction { scenario: drafts.into_iter().nth(alike.unwrap_or(0))?, ends_alike: alike.is_some() })
}

/// With the place of its train as its cue, if that is moving.
fn unadvised(run: &Simulation, step: &NamedStep) -> Option<NamedStep> {
    let action = step.action(run.world())?;
    (!action.is_motion() && run.advice().iter().all(|advice| advice.step() != Some(action))).then_some(())?;
    let train = crate::guide::Task::of(run.world(), action).and_then(|task| task.train());
    let cue = train.filter(|_| !matches!(action, Action::Establish(..))).and_then(|id| {
        let (head, _) = run.motion(id).filter(|&(_, speed)| speed > 0.0)?;
        run.world().line().locate(head.into())?;
        Some(Cue { train: run.world().service(id).number, km: head.into() })
    });
    Some(NamedStep { cue, ..step.clone() })
}

pub(super) fn as_it_happened(scenario: &Scenario) -> Simulation {
    let mut run = Simulation::new(scenario, Staffing::Automatic);
    run.take(&Input::Participation(Participation { as_it_happened: true, ..run.participation() }));
    run
}

/// The worst hazard that it comes to, and whether a scripted step is left unmade.
fn outcome_of(mut run: Simulation) -> (Option<HazardKind>, bool) {
    run.run_to_end();
    (run.record().worst_hazard().map(|mishap| mishap.hazard.kind), !run.unmade_mistakes().is_empty())
}

impl Simulation {
    fn participate_automatically(&mut self) {
        self.take(&Input::Participation(Participation { staffing: Staffing::Automatic, ..self.participation() }));
    }
}
