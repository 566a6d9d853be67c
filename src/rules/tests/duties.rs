use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Opening, Speed};

/// The rule at each signal ahead, with runs of the same rule given once.
fn rules_ahead(bench: &Bench) -> Vec<Rule> {
    let mut rules: Vec<_> =
        bench.world().expected_way(bench.train(FIRST)).filter_map(|ahead| Some(ahead.duty?.rule)).collect();
    rules.dedup();
    rules
}

fn limits_ahead(bench: &Bench) -> Vec<u16> {
    let mut limits: Vec<_> = bench.world().ahead(bench.train(FIRST)).map(|ahead| ahead.limit.0).collect();
    limits.dedup();
    limits
}

fn about_to_leave(regime: Regime, line: Line, stretch: Stretch, journey: (StationId, StationId)) -> Bench {
    let mut bench = under(regime, line, stretch, &[journey]);
    bench.place(FIRST, MAIN).play_to(is_advance);
    bench
}

#[test]
fn signals_are_nonexistent_by_the_notice_and_not_by_the_state_of_the_line() {
    use Rule::*;
    let mut b = under(Regime::Bt, line(Bad, false), AB, &[(A, C)]);
    let notify = b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Dispatch(_, Dispatch::Notify { .. })));
    assert_eq!(rules_ahead(&b), [NoNotice]);
    assert!(!b.world().asfa_in_bts(b.train(FIRST)));
    let notified = [BtExitWhereNoticeBegins, BtOpenLineNonexistent, BtAdvance, BtEntry, NoNotice];
    assert_eq!(rules_ahead(b.act(notify)), notified);
    assert!(b.world().asfa_in_bts(b.train(FIRST)));
    assert_eq!(rules_ahead(b.act(Order::RepairBlock { stretch: AB, track: None })), notified);
}

#[test]
fn a_station_that_takes_no_part_keeps_its_exit_signal() {
    let exits =
        |bench: &Bench| rules_ahead(bench).into_iter().filter(|rule| rule.id().contains("exit")).collect::<Vec<_>>();
    assert_eq!(
        exits(&about_to_leave(Regime::Bt, line(Bad, true), AC, (A, C))),
        [Rule::BtExitWhereNoticeBegins, Rule::BtExitCounts]
    );
    assert_eq!(
        exits(&about_to_leave(Regime::Bt, line(Bad, false), AC, (A, C))),
        [Rule::BtExitWhereNoticeBegins, Rule::BtExitNonexistent]
    );
    let closed = with_closed(line(Bad, false), B, Opening::Ac);
    assert_eq!(
        exits(&about_to_leave(Regime::Btv, closed, AC, (C, A))),
        [Rule::ContraviaExitNonexistent, Rule::ContraviaExitCounts]
    );
}

#[test]
fn under_bt_an_advance_signal_at_stop_is_passed_and_an_entry_signal_is_not() {
    let mut b = under(Regime::Bt, line(Bad, false), AB, &[(A, B)]);
    let go = b.place(FIRST, MAIN).play_to(|action| action == dispatch(FIRST, A, Dispatch::Go));
    b.act(go).advance(FIRST, 6).act(Action::Move(FIRST, Move::Halt));
    assert_eq!(b.world().signal_holding(b.train(FIRST)), Some(b.signal(B, "E1")));
    for step in [Move::Advance, Move::PassOnOwnCheck(b.signal(B, "E1"))] {
        assert_eq!(b.world().refusal(Action::Move(FIRST, step)), Some(Rule::StopAtSignal.into()));
    }
}

#[test]
fn a_notice_caps_the_speed_and_lower_limits_still_hold() {
    let mut slow_beyond = line(Bad, false);
    slow_beyond.sections[1].speed = Speed(90);
    assert_eq!(limits_ahead(&about_to_leave(Regime::Bt, slow_beyond, AC, (A, C))), [30, 120, 90]);
}

#[test]
fn contravia_through_a_closed_station_is_at_10_over_the_points_and_30_between() {
    let mut b = about_to_leave(Regime::Btv, with_closed(line(Bad, false), B, Opening::Ac), AC, (C, A));
    let check = b.play_to(|action| matches!(action, Action::Move(_, Move::PassOnOwnCheck(_))));
    assert_eq!(guide::reason(b.world(), check), Some(Rule::PassContraviaAtClosedStation));
    assert_eq!(limits_ahead(b.act(check))[..3], [10, 30, 120]);
}

#[test]
fn contravia_a_clear_protection_signal_is_only_a_check_and_needs_no_stop() {
    let b = about_to_leave(Regime::Btv, with_points(line(Bad, false), 5.3), AB, (B, A));
    let at_points = b
        .world()
        .ahead(b.train(FIRST))
        .find(|ahead| ahead.duty.is_some_and(|duty| duty.rule == Rule::ContraviaProtection))
        .unwrap();
    assert_eq!(
        (at_points.duty.unwrap().treatment, at_points.may_enter, at_points.limit),
        (Treatment::CheckOnly, true, Speed(120))
    );
}
