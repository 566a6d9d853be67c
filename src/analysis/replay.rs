//! A trace as a run of the simulator, with times put back in.

use super::transitions::railway_of;
use crate::rules::{Action, Move, Service};
use crate::sim::NamedStep;
use crate::sim::{Clock, Input, Mode, Participation, Scenario, Staffing, Timeline, Timetabled};

const DUE: Clock = Clock::at(8, 2);

pub struct Replay {
    /// The scenario's orders are among the timeline's inputs.
    pub scenario: Scenario,
    pub timeline: Timeline,
}

impl Replay {
    /// It goes as far as the simulator can follow the trace.
    pub fn of(scenario: &Scenario, trace: &[Action]) -> Self {
        let searched = railway_of(scenario, true);
        let untimed =
            |train: &Timetabled| Timetabled::untimed(Service { end_halts: [None; 2], ..train.service.clone() }, DUE);
        let trains = scenario.trains.iter().map(untimed).collect();
        let scenario = Scenario { layout: scenario.layout.clone(), trains, events: Vec::new(), mistakes: Vec::new() };
        let held = Input::Participation(Participation {
            staffing: Staffing::Frozen,
            mode: Mode::Free,
            ..Participation::default()
        });
        let (mut timeline, _) = Timeline::replay(&scenario, &[(DUE.after(-120.0), held)]);
        for (index, &action) in trace.iter().enumerate() {
            let run = timeline.present();
            // The search has engines and runaways from the start, and the run only once they are called for.
            let renamed = |(step, signal): (NamedStep, _)| step.past_action(run.railway(), signal);
            let action = NamedStep::of_past(&searched, action).and_then(renamed).unwrap_or(action);
            let time = match action {
                Action::Move(train, step @ (Move::Advance | Move::ClearTail | Move::Halt | Move::StopShort(_))) => {
                    run.time_for(train, step)
                }
                _ => run.now().after(crate::sim::STEP_SECONDS),
            };
            timeline.run_until(time, |_| false);
            let Ok(mut input) = timeline.present().input_for(action, None) else { break };
            if let (Input::Step(named_step, _), Action::Move(train, Move::Advance)) = (&mut input, action) {
                let running = trace[index + 1..].iter().take_while(
                    |next| matches!(next, Action::Move(id, Move::Advance | Move::ClearTail) if *id == train),
                );
                named_step.ahead =
                    Some(running.filter(|&&next| next == action).count() as u16).filter(|&places| places > 0);
            }
            timeline.take(input);
        }
        Self { scenario, timeline }
    }
}
