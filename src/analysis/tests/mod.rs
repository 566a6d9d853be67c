//! Reasons to believe the explorer.

mod reference;
mod soundness;

use super::*;
use crate::line::BlockSystem::{self, *};
use crate::line::samples::*;
use crate::line::{Control, Stretch, Track};
use crate::rules::{Action, Fault, HazardKind, Order, Regime, Rule};
use crate::sim::tests::properties::{Case, any_scenario, config};
use crate::sim::tests::{bt, btv, bundled, scenario, train};
use crate::sim::{Clock, Scenario, Timetabled};
use proptest::prelude::*;
use strum::IntoEnumIterator;

const ON_I: Option<Track> = Some(Track::I);

fn ask(scenario: &Scenario, question: &Question) -> Exploration {
    explore(scenario, question, &Progress::default())
}

fn sets(exploration: &Exploration) -> Vec<(HazardKind, Vec<MistakeKind>)> {
    exploration.findings.iter().map(|finding| (finding.kind, finding.mistake_kinds.clone())).collect()
}

/// From the trouble to the restoration, over the whole of a line of short sections.
fn degraded(block: BlockSystem, ctc: bool, regime: Regime, stations: usize, opposed: bool) -> Scenario {
    let line = line_at(block, ctc, &[0.0, 4.0, 8.0][..stations]);
    let Stretch { low, high } = line.whole();
    let trouble = regime.pick(bt(line.whole()), btv(line.whole()));
    let ending = [trouble[0].1.remedy().unwrap(), Order::Restore { stretch: line.whole(), track: ON_I }]
        .map(|order| ("09:00", order));
    let second = if opposed { train(2, high, low, "08:11") } else { train(3, low, high, "08:11") };
    scenario(line, &[train(1, low, high, "08:10"), second], &[&trouble[..], &ending].concat())
}

#[track_caller]
fn check_replays(scenario: &Scenario, exploration: &Exploration) {
    for finding in &exploration.findings {
        let replay = Replay::of(scenario, &finding.trace);
        let record = replay.timeline.present().record();
        // A search and a run give a runaway different ids.
        let named = |railway, action| crate::sim::NamedStep::of_past(railway, action).ok_or(action);
        let (searched, played) = (super::transitions::railway_of(scenario, true), replay.timeline.present().railway());
        assert_eq!(
            Vec::from_iter(record.deeds.iter().map(|deed| named(played, deed.action))),
            Vec::from_iter(finding.trace.iter().map(|&action| named(&searched, action)))
        );
        assert_eq!(
            record.worst_hazard().map(|mishap| mishap.hazard.kind),
            Some(finding.kind),
            "{:?}",
            finding.mistake_kinds
        );
        assert!(record.mistakes.len() >= finding.mistake_kinds.len());
    }
}

#[test]
fn with_no_mistakes_only_the_lessons_on_the_time_interval_and_on_a_runaway_have_a_hazard() {
    for lesson in crate::files::bundled::course().unwrap().into_iter().flat_map(|(_, lessons)| lessons) {
        let found = ask(&lesson.scenario().unwrap(), &Question::with_mistakes(0));
        // With no clock, the vehicles may roll away at the worst moment.
        let has_runaway = lesson.plan.events.iter().any(|(_, order)| order.id() == "runaway");
        let is_unsafe = lesson.line.sections[0].block == TimeInterval || has_runaway;
        assert!(found.is_clean() != is_unsafe && found.states > 2, "{}: {found:?}", lesson.plan.title.en);
    }
}

#[test]
fn it_finds_the_mechanism_of_each_incident_by_itself() {
    use MistakeKind::*;
    for (name, kind, mistake_kind, rule) in [
        ("0064-2009", HazardKind::SharedCanton, SentWithoutGrant, Rule::LineGranted),
        ("0040-2017", HazardKind::ConflictingMove, SignalTakenForNonexistent, Rule::StopAtSignal),
        ("12-2019", HazardKind::HeadOn, UncheckedRoute, Rule::ContraviaNeedsBtv),
        ("19-2020", HazardKind::HeadOn, RebaseIntoOccupied, Rule::RebaseWayFree),
        ("09-2021", HazardKind::HeadOn, RebaseIntoOccupied, Rule::RebaseWayFree),
        ("0045-2012", HazardKind::SharedCanton, StartedUnbidden, Rule::NoOrderToGo),
        ("70-2022", HazardKind::ConflictingMove, ReleasedRoute, Rule::TellBeforeChangingRoute),
        ("108-2022", HazardKind::HeadOn, ReleasedRoute, Rule::TellBeforeChangingRoute),
        ("0004-2016", HazardKind::CatchingUp, SignalPassed, Rule::StopAtSignal),
        ("0022-2009", HazardKind::ConflictingMove, OverranSignal, Rule::StopAtSignal),
        ("0007-2012", HazardKind::CatchingUp, TooFastOnSight, Rule::OnSightSpeed),
        ("46-2022", HazardKind::UnprotectedContravia, SetBackUnasked, Rule::NoSettingBackUnasked),
        ("0030-2009", HazardKind::HeadOn, SetBackUnasked, Rule::NoSettingBackUnasked),
        ("0036-2016", HazardKind::Shunt, ShuntOverran, Rule::ShuntLimit),
        ("0074-2012", HazardKind::HeadOn, LeftUnsecured, Rule::VehiclesSecured),
        ("0068-2009", HazardKind::Derailment, UncheckedPoints, Rule::PointsLieWrong),
        ("0018-2010", HazardKind::CatchingUp, UnprovedSignal, Rule::SignalsProvedFirst),
    ] {
        let scenario = Scenario { mistakes: Vec::new(), ..bundled(&format!("ciaf-{name}")).scenario().unwrap() };
        let found =
            ask(&scenario, &Question { mistake_kinds: MistakeKind::iter().collect(), ..Question::with_mistakes(1) });
        let finding =
            found.findings.iter().find(|finding| finding.kind == kind && finding.mistake_kinds == [mistake_kind]);
        let replay = Replay::of(&scenario, &finding.unwrap_or_else(|| panic!("{name}: {:?}", sets(&found))).trace);
        let mut breaches = replay.timeline.present().record().mistakes.iter().flat_map(|mistake| &mistake.breaches);
        assert!(breaches.any(|breach| breach.rule == rule), "{name}");
        check_replays(&scenario, &found);
    }
}

#[test]
fn switching_off_a_rule_that_keeps_trains_apart_gives_a_hazard_unless_another_holds() {
    use Regime::*;
    let [bt, ctc_bt] = [false, true].map(|ctc| degraded(Bau, ctc, Bt, 2, true));
    let [btv, ctc_btv] = [false, true].map(|ctc| degraded(Bad, ctc, Btv, 2, true));
    let with_a_loop = degraded(Bau, true, Bt, 3, true);
    // With the second rule, the first alone is harmless, and that one is what still has to be broken.
    let cases = [
        (Rule::CantonFree, &bt, None),
        (Rule::LineGranted, &bt, None),
        (Rule::ArrivalComplete, &bt, None),
        (Rule::BtLastTrainArrived, &bt, None),
        (Rule::BtStretchFree, &ctc_bt, None),
        (Rule::CtcBooksTrain, &ctc_bt, None),
        (Rule::RestoreAfterLastTrain, &bt, None),
        (Rule::CtcRestoresWhenFree, &ctc_bt, None),
        (Rule::BtvNoOpposingTrain, &btv, None),
        (Rule::BtvLastTrainArrived, &btv, None),
        (Rule::BtvStretchFree, &ctc_btv, None),
        (Rule::CtcChecksContravia, &ctc_btv, None),
        (Rule::BtvEndsAfterLastTrain, &btv, None),
        (Rule::CtcEndsBtvWhenFree, &ctc_btv, None),
        (Rule::BtNotice, &bt, Some(Rule::CantonFree)),
        (Rule::ExitRouteSet, &with_a_loop, None),
        (Rule::RebaseWayFree, &ctc_bt, None),
        (Rule::StopAtSignal, &bt, None),
    ];
    assert_eq!(cases.map(|(rule, ..)| rule), BARRIERS);
    for (rule, scenario, other_barrier) in cases {
        let without = |rule| ask(scenario, &Question { waived: Some(rule), ..Question::with_mistakes(0) });
        let found = without(rule);
        assert!(
            found.is_complete() && found.findings.is_empty() == other_barrier.is_some(),
            "{rule:?}: {:?}",
            sets(&found)
        );
        assert!(other_barrier.is_none_or(|other| !without(other).findings.is_empty()));
        check_replays(scenario, &found);
    }
}

#[test]
fn with_no_reduction_it_counts_the_same_situations_as_stateright() {
    for (scenario, mistakes) in
        [(degraded(Bau, false, Regime::Bt, 2, true), 0), (degraded(Bad, true, Regime::Btv, 2, true), 1)]
    {
        let question = Question { reduction: Reduction::None, ..Question::with_mistakes(mistakes) };
        let states = ask(&scenario, &question).states;
        assert!(states > 1000);
        assert_eq!(states, reference::count_situations(Transitions::new(&scenario, &question), 1));
    }
}

#[test]
fn reductions_leave_the_hazards_the_same() {
    for (scenario, mistakes, fuller) in [
        (degraded(Bau, false, Regime::Bt, 2, true), 1, Reduction::None),
        (degraded(Bad, false, Regime::Btv, 2, true), 2, Reduction::None),
        (degraded(Bad, true, Regime::Bt, 2, false), 2, Reduction::None),
        (degraded(Bad, true, Regime::Btv, 2, true), 1, Reduction::None),
        (degraded(Bad, true, Regime::Btv, 3, true), 1, Reduction::Running),
        (degraded(Bad, false, Regime::Btv, 3, true), 2, Reduction::Running),
        (degraded(Blau, true, Regime::Bt, 3, true), 2, Reduction::Running),
        (degraded(Bab, true, Regime::Bt, 3, false), 1, Reduction::Running),
    ] {
        let question = Question::with_mistakes(mistakes);
        let (reduced, full) = (ask(&scenario, &question), ask(&scenario, &Question { reduction: fuller, ..question }));
        assert!(full.is_complete() && reduced.states < full.states && !full.findings.is_empty());
        assert_eq!(sets(&reduced), sets(&full));
        check_replays(&scenario, &reduced);
        check_replays(&scenario, &full);
    }
    // It needs the contravía train to linger on its first piece of line. The unreduced search, too slow to run here, finds it.
    let found = sets(&ask(&degraded(Bad, true, Regime::Btv, 3, true), &Question::with_mistakes(1)));
    assert!(found.contains(&(HazardKind::UnprotectedContravia, vec![MistakeKind::EarlyArrival])));
}

#[test]
fn each_other_system_fails_where_the_lecture_says_that_its_safety_rests() {
    use MistakeKind::*;
    let single_failures = |block| {
        let trains = [train(1, A, B, "08:00"), train(3, A, B, "08:05"), train(2, B, A, "08:00")];
        let scenario = scenario(line_at(block, false, &[0.0, 3.0]), &trains, &[]);
        let mistake_kinds = MistakeKind::iter().filter(|kind| !kind.is_mishap()).collect();
        let found = ask(&scenario, &Question { mistake_kinds, ..Question::with_mistakes(1) });
        assert!(found.is_complete() && found.trains_arrive, "{block:?}");
        check_replays(&scenario, &found);
        let sets: std::collections::BTreeSet<_> =
            found.findings.into_iter().map(|finding| finding.mistake_kinds).collect();
        Vec::from_iter(sets)
    };
    let has = |sets: &[Vec<MistakeKind>], mistake_kinds: [MistakeKind; 4]| {
        mistake_kinds.map(|mistake_kind| sets.contains(&vec![mistake_kind]))
    };
    let of_people = [SentWithoutGrant, GrantedOccupied, EarlyArrival, SignalPassed];
    assert_eq!(has(&single_failures(Radio), of_people), [true; 4]);
    assert_eq!(has(&single_failures(Token), of_people), [true, false, false, true]);
    assert_eq!(has(&single_failures(SimplifiedElectric), of_people), [false, false, false, true]);
    assert_eq!(single_failures(TimeInterval)[0], []);
    assert_eq!([single_failures(Atp).len(), single_failures(Moving).len()], [0, 0]);
}

#[test]
fn a_block_by_occupation_rests_on_people_alone() {
    for returns in [true, false] {
        let works = crate::sim::tests::works::works_train(crate::line::Track::I, returns);
        let scenario = scenario(line_at(Bt, false, &[0.0, 5.0]), &[works, train(3, A, B, "08:05")], &[]);
        let found = ask(&scenario, &Question::with_mistakes(1));
        assert!(
            found.is_complete()
                && found.trains_arrive
                && found.findings.iter().all(|finding| finding.mistake_kinds.len() == 1)
        );
        for (mistake_kind, step) in [
            (MistakeKind::GrantedOccupied, crate::rules::EvbStep::Grant),
            (MistakeKind::EarlyArrival, crate::rules::EvbStep::HandBack),
        ] {
            // One that turns halfway stays clear of a train that waits at the far station.
            if returns && mistake_kind == MistakeKind::GrantedOccupied {
                continue;
            }
            let of_the_evb = |finding: &&Finding| {
                finding.mistake_kinds == [mistake_kind]
                    && finding.trace.contains(&Action::Evb(crate::rules::TrainId(0), step))
            };
            assert!(found.findings.iter().any(|finding| of_the_evb(&finding)), "{mistake_kind:?}: {:?}", sets(&found));
        }
        check_replays(&scenario, &found);
    }
}

#[test]
fn only_minimal_sets_are_given_with_single_failures_first_and_only_the_mistakes_switched_on() {
    let scenario = degraded(Bau, false, Regime::Bt, 2, true);
    let mistake_kinds = vec![
        MistakeKind::GrantedOccupied,
        MistakeKind::SentIntoOccupied,
        MistakeKind::EarlyArrival,
        MistakeKind::MissingNotice,
    ];
    let found = ask(&scenario, &Question { mistake_kinds, ..Question::with_mistakes(2) });
    let pair = vec![MistakeKind::GrantedOccupied, MistakeKind::SentIntoOccupied];
    let of_kind = |kind| [(kind, vec![MistakeKind::EarlyArrival]), (kind, pair.clone())];
    assert_eq!(sets(&found), [HazardKind::HeadOn, HazardKind::SharedCanton].map(of_kind).concat());
}

#[test]
fn both_rcs_have_to_err_to_restore_too_soon() {
    let question = Question { mistake_kinds: vec![MistakeKind::RestoredTooSoon], ..Question::with_mistakes(2) };
    let found = ask(&degraded(Bau, false, Regime::Bt, 2, true), &question);
    assert!(!found.findings.is_empty() && found.findings.iter().all(|finding| finding.mistake_kinds.len() == 2));
}

#[test]
fn a_verdict_says_what_could_not_have_been_found() {
    let question = Question {
        mistake_kinds: vec![MistakeKind::IncompleteArrival, MistakeKind::MissingNotice],
        ..Question::with_mistakes(1)
    };
    let mut scenario = degraded(Bad, false, Regime::Bt, 2, false);
    let account =
        |scenario: &Scenario| crate::text::Language::En.account(scenario, &question, &ask(scenario, &question));
    assert!(account(&scenario).verdict.ends_with("no chance to occur: Arrival notice for an incomplete train."));
    scenario.trains.pop();
    assert!(!account(&scenario).is_good && !account(&scenario).verdict.contains("No hazard"));
}

#[test]
fn a_train_sent_with_no_route_is_still_known_to_have_been_sent() {
    let question = Question { mistake_kinds: vec![MistakeKind::UncheckedRoute], ..Question::with_mistakes(1) };
    let found = ask(&degraded(Bad, false, Regime::Bt, 2, false), &question);
    let is_established_over_it = |trace: &[Action]| {
        let mut after_the_rebase = trace.iter().skip_while(|action| !matches!(action, Action::Rebase(..)));
        after_the_rebase.any(|action| matches!(action, Action::Establish(_, crate::rules::Establishing::Agree)))
    };
    assert!(!found.findings.is_empty() && !found.findings.iter().any(|finding| is_established_over_it(&finding.trace)));
}

#[test]
fn an_arrival_notice_for_an_incomplete_train_sends_the_next_into_its_vehicles() {
    let mut scenario = degraded(Bad, false, Regime::Bt, 2, false);
    let [split, recover] =
        [true, false].map(|present| Order::Fault { fault: Fault::Vehicles, present, stretch: AB, track: ON_I });
    scenario.events.extend([("08:30", split), ("08:40", recover)].map(|(time, order)| (time.parse().unwrap(), order)));
    let found =
        ask(&scenario, &Question { mistake_kinds: vec![MistakeKind::IncompleteArrival], ..Question::with_mistakes(1) });
    assert_eq!(sets(&found), [(HazardKind::CatchingUp, vec![MistakeKind::IncompleteArrival])]);
    check_replays(&scenario, &found);
}

#[test]
fn no_hazard_is_not_claimed_if_the_search_stops_short_or_the_trains_never_arrive() {
    let whole = degraded(Bau, false, Regime::Bt, 3, true);
    let short = ask(&whole, &Question { megabytes: 1, reduction: Reduction::None, ..Question::with_mistakes(0) });
    assert_eq!((short.shortfall, short.is_clean(), short.dead_end), (Some((Shortfall::Memory, 0)), false, None));
    let cancelled = Progress::default();
    cancelled.cancel();
    assert_eq!(explore(&whole, &Question::with_mistakes(0), &cancelled).shortfall, Some((Shortfall::Cancelled, 0)));

    // A track with no exit signal lets no train out under BAU.
    let no_exit = without_exit(line(Bau, false), A, crate::line::StationTrack::LOOP, crate::line::Direction::Up);
    let mut stuck = train(1, A, B, "08:00");
    stuck.service.starts_on = Some(3);
    let found = ask(&scenario(no_exit, &[stuck], &[]), &Question::with_mistakes(0));
    assert!(found.is_complete() && found.findings.is_empty() && !found.is_clean() && found.dead_end.is_some());
}

#[test]
fn a_failure_that_is_never_put_right_is_a_dead_end_only_in_some_orderings() {
    let scenario = scenario(line(Bau, false), &[train(1, A, B, "08:00")], &bt(AB)[..1]);
    let found = ask(&scenario, &Question::with_mistakes(0));
    assert!(found.is_clean() && found.dead_end.unwrap().contains(&Action::Order(bt(AB)[0].1)));
    assert_eq!(ask(&degraded(Bau, false, Regime::Bt, 2, true), &Question::with_mistakes(0)).dead_end, None);
}

#[test]
fn the_sweep_tells_who_is_in_charge_under_each_combination() {
    let found =
        sweep(&degraded(Bad, true, Regime::Bt, 3, false), &Question::with_mistakes(0), &Progress::default()).unwrap();
    assert_eq!((found.rows.len(), found.impossible), (12, 15));
    let table = crate::text::Language::En.sweep_table(&found).1;
    let row = |settings: [Setting; 3]| &table.rows[found.rows.iter().position(|row| row.settings == settings).unwrap()];
    let [ml, mc] = [Control::Local, Control::Central].map(Setting::Open);
    assert_eq!(row([ml, ml, ml])[1..3], ["RC of A\nRC of B\nRC of C", "A – B\nB – C"]);
    assert_eq!(row([ml, mc, ml])[1..3], ["RC of the CTC", "A – C"]);
    assert_eq!(row([ml, Setting::Closed, ml])[1..3], ["RC of A\nRC of C", "A – C"]);
    assert!(row([ml, ml, ml])[3].contains("B S1/1") && !row([ml, mc, ml])[3].contains("B S1/1"));
    assert!(
        row([mc, mc, mc])[4].contains("Occupied canton granted")
            && !row([ml, ml, ml])[4].contains("Occupied canton granted")
    );
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn on_random_lines_only_mistakes_give_hazards_and_every_trace_replays(Case(mut scenario) in any_scenario()) {
        scenario.trains = scenario.trains.into_iter().take(2).collect::<Vec<Timetabled>>();
        scenario.events.truncate(4);
        let found = ask(&scenario, &Question { megabytes: 8, ..Question::with_mistakes(1) });
        prop_assert!(found.findings.iter().all(|finding| !finding.mistake_kinds.is_empty()), "{:#?}", found.findings[0].trace.iter().filter(|action| !action.is_motion()).map(|action| format!("{action:?}")).collect::<Vec<_>>());
        check_replays(&scenario, &found);
    }
}
