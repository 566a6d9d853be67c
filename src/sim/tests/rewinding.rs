//! Random users on random lines, who break rules, rewind and save.

use super::properties::{Case, any_line, any_scenario, any_whims, config};
use super::*;
use crate::edit::{Document, Plan, Planned};
use crate::rules::Action;
use proptest::prelude::*;

/// Everything that there is to know of a run.
fn snapshot(run: &Simulation) -> impl PartialEq + use<> {
    let motions: Vec<_> = (0..run.world().services().len() as u32).map(|id| run.motion(TrainId(id))).collect();
    (run.now(), run.world().state.clone(), run.record().clone(), motions)
}

/// A user in free mode who mostly follows the guide. Returns the run as it was before each act.
fn play(timeline: &mut Timeline, whims: &[(u8, u16)]) -> Vec<Simulation> {
    play_in(Mode::Free, timeline, whims)
}

pub fn check_same_past(was: &Simulation, is: &Simulation) -> Result<(), TestCaseError> {
    let [old, new] = [was, is].map(|run| Journal { paths: Vec::new(), ..Journal::of(run) });
    prop_assert_eq!(old, new);
    prop_assert_eq!((was.now(), was.world().state), (is.now(), is.world().state));
    prop_assert_eq!(&was.record().movements, &is.record().movements);
    prop_assert_eq!(was.waiting_orders().collect::<Vec<_>>(), is.waiting_orders().collect::<Vec<_>>());
    for train in was.world().trains() {
        let [(old, old_speed), (new, new_speed)] = [was, is].map(|run| run.motion(train.id).unwrap());
        prop_assert!((old - new).0.abs() < 1e-3 && (old_speed - new_speed).abs() < 1e-3, "{:?}", train);
    }
    Ok(())
}

fn play_in(mode: Mode, timeline: &mut Timeline, whims: &[(u8, u16)]) -> Vec<Simulation> {
    timeline.take(Input::Participation(Participation { mode, ..Participation::default() }));
    let mut moments = Vec::new();
    for &(pause, pick) in whims {
        timeline.run_until(timeline.present().now().after(0.1 + f64::from(pause) * 1.37), |_| false);
        let run = timeline.present().clone();
        let troubles = run.world().layout.signals().filter_map(|(_, signal)| signal.site).take(1);
        let options: Vec<_> = match pick % 8 {
            0 => troubles
                .flat_map(|site| Order::each_kind(run.world().line().whole(), ON_I, site))
                .filter(|order| order.fits(run.world().line()))
                .map(Action::Order)
                .collect(),
            1..=3 => crate::guide::every_choice(run.world()),
            _ => run.users_steps().collect(),
        };
        let possible: Vec<_> =
            options.into_iter().filter(|&action| run.obstacle(action, Mode::Free).is_none()).collect();
        if let Some(&action) = possible.get(usize::from(pick / 8) % possible.len().max(1)) {
            timeline.act(run.input_for(action, None).unwrap_or_else(|_| panic!("{action:?} has no cue")));
            moments.push(run.clone());
        }
    }
    moments
}

pub fn document(scenario: &Scenario, past: Past) -> Document {
    let trains = scenario.trains.iter().map(|train| Planned { first: train.clone(), repeat: None }).collect();
    Document {
        line: scenario.layout.line.clone(),
        plan: Plan { trains, events: scenario.events.clone(), past, ..Plan::default() },
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn rewinding_and_replaying_give_the_identical_state_at_any_speed(
        Case(scenario) in any_scenario(), whims in any_whims(), stride in 0.7..400.0, pick in any::<prop::sample::Index>()
    ) {
        let (mut timeline, _) = Timeline::replay(&scenario, &[]);
        let moments = play(&mut timeline, &whims);
        let (end, last) = (snapshot(timeline.present()), timeline.present().now());
        for moment in [moments.last(), moments.first(), moments.get(pick.index(moments.len().max(1)))].into_iter().flatten() {
            timeline.seek(moment.now());
            prop_assert!(snapshot(timeline.present()) == snapshot(moment), "at {}", moment.now());
        }
        while timeline.is_rewound() {
            timeline.run_until(Clock(f64::min(timeline.present().now().0 + stride, last.0)), |_| false);
        }
        prop_assert!(snapshot(timeline.present()) == end && timeline.other().is_none());
    }

    #[test]
    fn a_saved_run_reopens_and_goes_on_as_it_would_have(Case(scenario) in any_scenario(), whims in any_whims()) {
        let (mut timeline, _) = Timeline::replay(&scenario, &[]);
        play(&mut timeline, &whims);
        let saved = document(&scenario, Vec::new()).with_past(timeline.saved(&[Input::Pause]));
        let plan = crate::files::tests::reread(&saved).plan;
        prop_assert_eq!(&plan.journal, &saved.plan.journal);
        let mut reopened = Timeline::reopen(&scenario, &plan.past, plan.journal.as_ref());
        for each in [&mut timeline, &mut reopened] {
            each.take(Input::Participation(Participation { staffing: Staffing::Automatic, ..Participation::default() }));
            each.run_until(Clock::at(14, 0), |_| false);
        }
        prop_assert!(snapshot(timeline.present()) == snapshot(reopened.present()));
        // Whatever went wrong has somebody's mistake behind it, and can be told.
        let (run, record) = (timeline.present(), timeline.present().record());
        prop_assert!(record.hazards.iter().all(|mishap| !record.causes_of(mishap).is_empty()));
        let debrief = crate::text::Language::Es.debrief(&Default::default(), run);
        prop_assert_eq!(debrief.is_good, record.mistakes.is_empty());
    }

    /// As a later release would open it, whose staff and trains do otherwise: here they are given no say at all.
    #[test]
    fn a_journal_alone_gives_the_same_past_books_and_marks(
        Case(scenario) in any_scenario(), whims in any_whims(), is_exam in any::<bool>(), pick in any::<prop::sample::Index>()
    ) {
        let (mut timeline, _) = Timeline::replay(&scenario, &[]);
        let moments = play_in(if is_exam { Mode::Exam } else { Mode::Free }, &mut timeline, &whims);
        let hand_in = Input::Participation(Participation { mode: Mode::Free, staffing: Staffing::Automatic, ..Participation::default() });
        timeline.take(hand_in);
        timeline.run_until(timeline.present().now().after(10.0 * whims.len() as f64 + 1.0), |_| false);
        let saved = document(&scenario, Vec::new()).with_past(timeline.saved(&[Input::Pause]));
        let plan = crate::files::tests::reread(&saved).plan;
        let mut followed = Timeline::following(&scenario, &plan.past, plan.journal.as_ref().unwrap());
        check_same_past(timeline.present(), followed.present())?;
        prop_assert_eq!(&followed.present().record().differences, &[]);

        // It can be gone back into, and a new future started from there.
        if let Some(moment) = moments.get(pick.index(moments.len().max(1))) {
            followed.seek(moment.now());
            prop_assert_eq!(followed.present().world().trains(), moment.world().trains());
            followed.take(Input::Participation(Participation { staffing: Staffing::Automatic, ..Participation::default() }));
            followed.run_until(Clock::at(40, 0), |_| false);
            if moment.record().mistakes.is_empty() {
                prop_assert_eq!(&followed.present().record().hazards, &[]);
            }
        }
    }

    #[test]
    fn a_generated_exam_can_be_passed_with_full_marks(line in any_line(), seed in 1..10_000u32) {
        let layout = Arc::new(Layout::new(line).unwrap());
        let scenario = set_exam(&layout, seed);
        prop_assume!(scenario.is_some());
        let scenario = scenario.unwrap();
        prop_assert_eq!(document(&scenario, Vec::new()).findings().into_iter().find(|finding| !matches!(finding, crate::edit::Finding::Line(_))), None);
        let run = super::class::sit(&scenario, Role::EveryRc, |run| run.users_steps().next());
        prop_assert!(run.is_over() && run.record().exam.as_ref().is_some_and(|exam| exam.is_passed() && exam.marks() == 100));
    }
}

#[test]
fn acting_differently_keeps_the_other_outcome() {
    let (mut timeline, _) = Timeline::replay(&bundled("ciaf-09-2021").scenario().unwrap(), &[]);
    let participation =
        Participation { staffing: Staffing::Automatic, as_it_happened: true, ..Participation::default() };
    timeline.take(Input::Participation(participation));
    timeline.run_to_end();
    timeline.seek(Clock::at(8, 1));
    assert!(timeline.is_rewound() && !timeline.present().is_halted() && timeline.farthest().is_halted());
    timeline.take(Input::Participation(Participation { as_it_happened: false, ..participation }));
    timeline.run_to_end();
    assert!(timeline.present().is_over() && timeline.other().unwrap().is_halted());
    timeline.swap();
    assert!(timeline.present().is_halted() && timeline.other().unwrap().is_over());
}

#[test]
fn a_long_run_is_rewound_from_copies_to_the_same_state() {
    let trains: Vec<_> = (0..150)
        .map(|index| Timetabled {
            depart: Clock::at(8, 5 * index),
            ..train(2 * index + 1, StationId(0), StationId(3), "08:00")
        })
        .collect();
    let scenario = scenario(crate::line::samples::line(crate::line::BlockSystem::Bad, false), &trains, &[]);
    let (mut timeline, _) = Timeline::replay(&scenario, &[]);
    (1..80).for_each(|tens| timeline.run_until(Clock::at(8, 10 * tens), |_| false));
    for time in [Clock::at(19, 7), Clock::at(12, 31), Clock::at(8, 3)] {
        let mut straight = Simulation::new(&scenario, Staffing::User);
        straight.run_until(time, |_| false);
        timeline.seek(time);
        assert!(snapshot(timeline.present()) == snapshot(&straight));
    }
}
