use super::ahead::Limit;
use crate::rules::tests::prelude::*;

cases!(speeds, stops);

fn speeds(seen: &mut Seen) {
    for (regime, journey, rules) in [
        (Bt, (A, B), [Rule::BtSpeed, Rule::CheckedPointsSpeed, Rule::MaximumSpeed]),
        (Btv, (B, A), [Rule::ContraviaSpeed, Rule::ContraviaPointsSpeed, Rule::MaximumSpeed]),
    ] {
        let mut b = under(regime, plain(Bad), AB, &[journey]);
        let running = b.place(FIRST, MAIN).play_to(is_advance);
        let alike = [
            (Limit::OnSight, Rule::OnSightSpeed),
            (Limit::Points, Rule::PointsSpeed),
            (Limit::ClosedStation, Rule::ClosedStationSpeed),
        ];
        for (limit, rule) in [Limit::Notice, Limit::CheckedPoints, Limit::Other].into_iter().zip(rules).chain(alike) {
            seen.contrast(rule, (&b, Action::Move(FIRST, Move::Overspeed(limit))), (&b, running));
        }
    }
}

fn stops(seen: &mut Seen) {
    use crate::line::{Crossing, Halt, HaltId, Km};
    let (mut crossed, mut halted) = (plain(Blau), plain(Blau));
    crossed.crossings.push(Crossing { km: Km(4.0), protected: false });
    halted.halts.push(Halt { code: "H".into(), name: "H".into(), km: Km(4.0) });
    for (line, rule) in [(crossed, Rule::StopAtCrossing), (halted, Rule::BookedStop)] {
        let mut b = Bench::new(line, &[(A, B)]);
        b.railway.services[0].halts.extend((rule == Rule::BookedStop).then_some(HaltId(0)));
        b.place(FIRST, MAIN).play_to(is_advance);
        b.play_to(|next| next == Action::Move(FIRST, Move::Halt));
        seen.until(rule, &mut b, Action::Move(FIRST, Move::RunPast), |b| b.act(Action::Move(FIRST, Move::Halt)));
    }
}

/// The rule at each signal ahead, with runs of the same rule given once.
fn rules_ahead(bench: &Bench) -> Vec<Rule> {
    let mut rules: Vec<_> =
        driver::expected_way(bench.world(), bench.train(FIRST)).filter_map(|ahead| Some(ahead.duty?.rule)).collect();
    rules.dedup();
    rules
}

fn limits_ahead(bench: &Bench) -> Vec<u16> {
    let mut limits: Vec<_> = driver::ahead(bench.world(), bench.train(FIRST)).map(|ahead| ahead.limit.0).collect();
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
    let mut b = under(Regime::Bt, line(Bad, false), AB, &[(A, C)]);
    let notify = b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Notice(_, Notifying::Notify { .. })));
    assert_eq!(rules_ahead(&b), [Rule::NoNotice]);
    assert!(!driver::asfa_in_bts(b.world(), b.train(FIRST)));
    let notified =
        [Rule::BtExitWhereNoticeBegins, Rule::BtOpenLineNonexistent, Rule::BtAdvance, Rule::BtEntry, Rule::NoNotice];
    assert_eq!(rules_ahead(b.act(notify)), notified);
    assert!(driver::asfa_in_bts(b.world(), b.train(FIRST)));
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
    assert_eq!(driver::signal_holding(b.world(), b.train(FIRST)), Some(b.signal(B, "E1")));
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
    assert_eq!(b.world().reason(check), Some(Rule::PassContraviaAtClosedStation));
    assert_eq!(limits_ahead(b.act(check))[..3], [10, 30, 120]);
}

#[test]
fn contravia_a_clear_protection_signal_is_only_a_check_and_needs_no_stop() {
    let b = about_to_leave(Regime::Btv, with_points(line(Bad, false), 5.3), AB, (B, A));
    let at_points = driver::ahead(b.world(), b.train(FIRST))
        .find(|ahead| ahead.duty.is_some_and(|duty| duty.rule == Rule::ContraviaProtection))
        .unwrap();
    assert_eq!(
        (at_points.duty.unwrap().treatment, at_points.may_enter, at_points.limit),
        (Treatment::CheckOnly, true, Speed(120))
    );
}

#[test]
fn contravia_points_whose_signal_is_at_stop_are_checked_and_taken_at_10() {
    let mut b = about_to_leave(Regime::Btv, with_points(line(Bad, false), 5.3), AB, (B, A));
    let mut duties = driver::ahead(b.world(), b.train(FIRST)).filter_map(|ahead| ahead.duty);
    let signal = duties.find(|duty| duty.rule == Rule::ContraviaProtection).unwrap().signal;
    drop(duties);
    b.act(Order::Signal { site: b.world().layout.signal(signal).site.unwrap(), fault: Some(SignalFault::AtStop) });
    let check = b.play_to(|action| action == Action::Move(FIRST, Move::PassOnOwnCheck(signal)));
    assert!(b.train(FIRST).standing && b.world().reason(check) == Some(Rule::ContraviaProtection));
    assert_eq!(limits_ahead(b.act(check))[0], 10);
}
