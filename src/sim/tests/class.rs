//! Lessons, roles, mistakes and marking.

use super::*;
use crate::line::samples::*;
use crate::rules::{Action, Dispatch, Establishing, HazardKind, Restoring, Rule, Treatment};
use crate::sim::{Blank, Exam, Filled, Slip};

fn participation(scenario: &Scenario, role: Role, mode: Mode) -> Simulation {
    let mut run = Simulation::new(scenario, Staffing::User);
    run.take(&Input::Participation(Participation { role, mode, ..Participation::default() }));
    run
}

fn lesson(name: &str) -> Scenario {
    bundled(name).scenario().unwrap()
}

fn until_work(run: &mut Simulation) -> bool {
    let has_work = |run: &Simulation| run.users_steps().next().is_some() || run.question().is_some();
    has_work(run) || run.run_until(Clock(f64::INFINITY), has_work)
}

fn hand_in(run: &mut Simulation) -> Exam {
    run.take(&Input::Participation(Participation { mode: Mode::Free, ..run.participation() }));
    run.record().exam.clone().unwrap()
}

fn well_written(run: &Simulation, action: Action) -> Option<Filled> {
    run.world()
        .telefonema(action)
        .map(|telefonema| Filled { formula: telefonema.formula, blanks: run.blanks_of(&telefonema) })
}

/// A trainee who takes the steps that `pick` gives, writes each telefonema well, marks the right signals, and hands in.
pub fn sit(scenario: &Scenario, role: Role, mut pick: impl FnMut(&Simulation) -> Option<Action>) -> Simulation {
    let mut run = participation(scenario, role, Mode::Exam);
    while until_work(&mut run) {
        let input = match (run.question(), pick(&run)) {
            (Some(sheet), _) => {
                let signals =
                    (1..).zip(sheet.signals).filter(|(_, (duty, _))| duty.treatment == Treatment::Nonexistent);
                Input::Mark(signals.map(|(number, _)| number).collect())
            }
            (None, Some(action)) => run.input_for(action, well_written(&run, action)).unwrap(),
            (None, None) => break,
        };
        assert!(run.take(&input));
        run.run_until(run.now().after(10.0), |_| false);
    }
    hand_in(&mut run);
    run
}

/// Takes the guide's steps until the one that is wanted is next.
fn follow_until(run: &mut Simulation, wanted: impl Fn(Action) -> bool) -> Action {
    loop {
        assert!(until_work(run));
        let step = run.users_steps().next().unwrap();
        if wanted(step) {
            return step;
        }
        run.do_step(step);
    }
}

#[test]
fn every_lesson_is_played_to_its_stated_outcome_and_has_every_remark_come_up() {
    let lessons: Vec<_> =
        crate::files::bundled::course().unwrap().into_iter().flat_map(|(_, lessons)| lessons).collect();
    assert_eq!((lessons.len(), lessons.iter().filter(|document| !document.plan.mistakes.is_empty()).count()), (51, 18));
    for lesson in lessons {
        let (plan, scenario) = (&lesson.plan, lesson.scenario().unwrap());
        let texts = [&plan.title, &plan.description, &plan.aim]
            .into_iter()
            .chain(plan.remarks.iter().map(|remark| &remark.text));
        assert!(texts.into_iter().all(|words| words.es != words.en), "{}", plan.title.en);
        let mut runs = vec![Simulation::new(&scenario, Staffing::Automatic); 2];
        runs[1].take(&Input::Participation(Participation {
            staffing: Staffing::Automatic,
            as_it_happened: true,
            ..Participation::default()
        }));
        runs.iter_mut().for_each(Simulation::run_to_end);
        let outcomes = |run| {
            plan.remarks.iter().filter(|remark| remark.when.is_outcome() && remark.when.time(run).is_some()).count()
        };
        let is_unsafe = scenario.layout.line.sections[0].block == crate::line::BlockSystem::TimeInterval;
        assert!(runs[0].is_over() != is_unsafe && runs[0].record().mistakes.is_empty(), "{}", plan.title.en);
        // How each incident ends is held in `trouble`.
        assert_eq!(runs[1].record().mistakes.is_empty(), plan.mistakes.is_empty(), "{}", plan.title.en);
        assert!(!plan.mistakes.is_empty() || runs[1].is_halted() == is_unsafe, "{}", plan.title.en);
        assert_eq!(
            [outcomes(&runs[0]), outcomes(&runs[1])],
            [1, usize::from(plan.mistakes.is_empty() || !runs[1].record().hazards.is_empty())],
            "{}: {:?}",
            plan.title.en,
            runs[1].record().hazards
        );
        for remark in &plan.remarks {
            assert!(runs.iter().any(|run| remark.when.time(run).is_some()), "{}: {:?}", plan.title.en, remark.when);
        }
    }
}

#[test]
fn each_incident_is_traced_to_the_rules_that_its_report_turns_on() {
    for (name, kind, rules) in [
        ("ciaf-0064-2009", HazardKind::SharedCanton, &[Rule::CantonFree, Rule::LineGranted][..]),
        ("ciaf-0040-2017", HazardKind::ConflictingMove, &[Rule::StopAtSignal]),
        ("ciaf-12-2019", HazardKind::HeadOn, &[Rule::RouteToNormalTrack, Rule::ExitSeenClear, Rule::ContraviaNeedsBtv]),
        ("ciaf-19-2020", HazardKind::HeadOn, &[Rule::RebaseWayFree]),
        ("ciaf-09-2021", HazardKind::HeadOn, &[Rule::RebaseWayFree]),
    ] {
        let mut run = Simulation::new(&lesson(name), Staffing::Automatic);
        run.take(&Input::Participation(Participation { as_it_happened: true, ..run.participation() }));
        run.run_to_end();
        let (record, mishap) = (run.record(), *run.record().worst_hazard().unwrap());
        let broken: Vec<_> = record
            .causes_of(&mishap)
            .into_iter()
            .flat_map(|index| &record.mistakes[index].breaches)
            .map(|breach| breach.rule)
            .collect();
        assert!(mishap.hazard.kind == kind && rules.iter().all(|rule| broken.contains(rule)), "{name}: {broken:?}");
        assert!(!run.has_future() && (run.now() == mishap.time) == kind.stops_the_clock());
    }
}

#[test]
fn free_mode_lets_through_what_guided_mode_refuses_but_not_what_the_equipment_does() {
    for mode in [Mode::Guided, Mode::Free] {
        let mut run = participation(&lesson("bt-stations"), Role::EveryRc, mode);
        let Action::Establish(id, _) =
            follow_until(&mut run, |step| matches!(step, Action::Establish(_, Establishing::Propose { .. })))
        else {
            panic!()
        };
        run.do_step(run.clone().users_steps().next().unwrap());
        let too_soon = Action::Establish(id, Establishing::Agree);
        assert_eq!(
            run.obstacle(too_soon, mode).map(|breach| breach.rule),
            (mode == Mode::Guided).then_some(Rule::BtLastTrainArrived)
        );
        assert_eq!(
            run.obstacle(Action::Order(Order::SetControl(A, crate::line::Control::Central)), mode).unwrap().rule,
            Rule::McNeedsCtc
        );
        if mode == Mode::Free {
            run.do_step(too_soon);
            assert!(run.world().procedure(id).unwrap().is_in_force() && run.record().mistakes[0].by_user);
        }
    }
}

#[test]
fn each_role_is_left_its_own_steps_and_staff_play_the_rest() {
    for (name, role, steps) in [
        ("bt-stations", Role::Station(A), 7),
        ("bt-stations", Role::Station(B), 5),
        ("bt-ctc", Role::Ctc(C), 20),
        ("bt-ctc", Role::Driver(1001), 1),
    ] {
        let mut actors = Vec::new();
        let run = sit(&lesson(name), role, |run| {
            run.users_steps().next().inspect(|&step| actors.push(run.world().actor(step)))
        });
        assert!(run.is_over() && actors.iter().all(|&actor| actor == role.party(run.world())), "{role:?}");
        let exam = run.record().exam.as_ref().unwrap();
        assert_eq!((exam.steps, exam.marks(), exam.is_passed()), (steps, 100, true), "{role:?}");
    }
}

#[test]
fn a_station_knows_only_its_own_tracks_panel_and_procedures() {
    let mut run = Simulation::new(&lesson("bt-stations"), Staffing::Automatic);
    run.run_until(Clock::at(8, 7), |_| false);
    let (world, under_bt, on_signals) = (run.world(), TrainId(1), TrainId(2));
    let knows = |post, train| {
        let state = StationView::from(world, post).state(world);
        let seen = run.railway().view(&state);
        (seen.train(train).is_some(), seen.shows_occupied(world.train(train).unwrap().head), seen.procedures().count())
    };
    // Under BT only the book has the train; where the block works, the panel shows an occupation with no train.
    assert_eq!([knows(B, under_bt), knows(B, on_signals)], [(false, false, 1), (false, true, 1)]);
    assert_eq!([knows(A, on_signals), knows(D, on_signals)], [(false, false, 1), (false, false, 0)]);
}

#[test]
fn any_lawful_order_of_steps_earns_full_marks() {
    let by_guide = sit(&lesson("bt-stations"), Role::EveryRc, |run| run.users_steps().next());
    // The route is set before the line is asked for, and Brezo is the one to propose the restoration.
    let otherwise = sit(&lesson("bt-stations"), Role::EveryRc, |run| {
        let step = run.users_steps().next()?;
        let instead = crate::guide::every_choice(run.world()).into_iter().find(|&other| match (step, other) {
            (
                Action::Dispatch(departure, Dispatch::Ask),
                Action::Interlocking(crate::rules::Interlocking::SetRoute { train, passage, .. }),
            ) => (train, passage.station, passage.track) == (departure.train, departure.from, departure.track),
            (Action::Restore(_, Restoring::ProposeEnd { .. }), Action::Restore(_, Restoring::ProposeEnd { .. })) => {
                other != step
            }
            _ => false,
        });
        instead.filter(|&other| run.refusal(other).is_none()).or(Some(step))
    });
    assert_ne!(by_guide.senders(Formula::ProposeBtEnd), otherwise.senders(Formula::ProposeBtEnd));
    for run in [by_guide, otherwise] {
        assert_eq!(run.record().exam.as_ref().map(|exam| (exam.marks(), exam.is_passed())), Some((100, true)));
    }
}

#[test]
fn a_wrong_form_a_wrong_blank_and_leaving_early_each_cost_marks() {
    let mut run = participation(&lesson("bt-stations"), Role::EveryRc, Mode::Exam);
    let propose = follow_until(&mut run, |step| matches!(step, Action::Establish(_, Establishing::Propose { .. })));
    let blanks = vec![Blank::Train(Some(1001)), Blank::From(B), Blank::To(A), Blank::Time(Some(Clock::at(7, 56)))];
    run.take(&run.input_for(propose, Some(Filled { formula: Formula::ProposeBt, blanks })).unwrap());
    let agree = follow_until(&mut run, |_| true);
    run.take(&run.input_for(agree, Some(Filled { formula: Formula::AgreeBtv, blanks: Vec::new() })).unwrap());
    let exam = hand_in(&mut run);
    let slips: Vec<_> = exam.slips.iter().map(|deduction| deduction.slip.clone()).collect();
    let wrong_train =
        Slip::Blank { formula: Formula::ProposeBt, right: Blank::Train(Some(1099)), written: Blank::Train(Some(1001)) };
    assert_eq!(
        slips,
        [wrong_train, Slip::Form { right: Formula::AgreeBt, written: Formula::AgreeBtv }, Slip::Unfinished]
    );
    assert_eq!((exam.marks(), exam.is_passed()), (35, false));
}

#[test]
fn only_the_trainees_own_acts_count() {
    let marks = |role| {
        let mut run = Simulation::new(&lesson("ciaf-0064-2009"), Staffing::User);
        run.take(&Input::Participation(Participation {
            role,
            mode: Mode::Exam,
            as_it_happened: role == Role::Station(B),
            ..Participation::default()
        }));
        while until_work(&mut run) && !(role == Role::Station(A) && run.now() > Clock::at(8, 8)) {
            run.do_step(run.clone().users_steps().next().unwrap());
            if role == Role::Station(A) && run.record().journeys[0].legs.len() == 1 {
                run.run_until(Clock::at(8, 9), |_| false);
                lesson("ciaf-0064-2009")
                    .mistakes
                    .into_iter()
                    .for_each(|(_, named_step)| assert!(run.take(&Input::Step(named_step, None))));
                break;
            }
        }
        (hand_in(&mut run).marks(), run.record().mistakes.len())
    };
    // Alba's mistakes cost Brezo nothing. They cost Alba everything, although the hazard has yet to come.
    assert_eq!([marks(Role::Station(B)), marks(Role::Station(A))], [(100, 2), (0, 2)]);
}

#[test]
fn a_driver_loses_more_for_ignoring_a_real_signal_than_for_obeying_a_nonexistent_one() {
    let mut run = participation(&lesson("bt-stations"), Role::Driver(1001), Mode::Exam);
    assert!(until_work(&mut run));
    let names: Vec<_> = run
        .question()
        .unwrap()
        .signals
        .iter()
        .map(|(duty, _)| run.world().layout.signal(duty.signal).name.clone())
        .collect();
    assert_eq!(names, ["S1/1", "23", "43", "E'1", "E1", "S1/1"]);
    run.take(&Input::Mark(vec![2, 3, 5]));
    assert_eq!((run.question(), hand_in(&mut run).marks()), (None, 100 - 10 - 25));
}

#[test]
fn a_seed_gives_the_same_exam_every_time_on_each_bundled_line() {
    for document in crate::files::bundled::lines().unwrap() {
        let layout = document.scenario().unwrap().layout;
        let papers = [7, 7, 8, 9]
            .map(|seed| set_exam(&layout, seed).map(|scenario| (scenario.trains, scenario.events)).unwrap());
        assert!(papers[0] == papers[1] && papers[1] != papers[2] && papers[2] != papers[3]);
    }
}

#[test]
fn no_two_steps_or_orders_share_a_name() {
    let orders = Order::each_kind(AB, None, crate::line::Site::Open(AB.first_section(), 0)).into_iter().map(Order::id);
    let names: Vec<_> = orders.chain(NamedStep::verbs()).collect();
    assert_eq!(names.iter().collect::<std::collections::BTreeSet<_>>().len(), names.len());
}
