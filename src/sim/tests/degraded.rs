use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Control, Opening, Speed};
use crate::rules::{Action, Dispatch, Move, Rule};

fn rules_used(run: &Simulation, rule: Rule) -> usize {
    run.record().deeds.iter().filter(|deed| deed.rule == Some(rule)).count()
}

#[test]
fn bt_between_two_stations() {
    let trains = [train(1, A, C, "08:20"), train(2, C, A, "08:20"), train(3, A, C, "09:30")];
    let run = run(line(Bad, false), &trains, &[bt(AB), repair("09:00", AB)].concat());
    assert_eq!(run.codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
    assert_eq!(run.signals(0, A), "-S1/1 -23 -41 -59 E'1 E1");
    assert_eq!(run.signals(0, B), "S1/1 125 145 165 E'1 E1");
    assert_eq!(run.signals(2, A), "S1/1 23 41 59 E'1 E1");
    let leg = run.leg(0, A);
    assert!((leg.max_speed - 120.0).abs() < 1e-6 && leg.asfa_in_bts && leg.regime == Some(Regime::Bt));
    let boxes: Vec<_> = run.record().book(Party::Station(B)).map(|(_, m)| m.under_way.as_ref().map(Vec::len)).collect();
    assert_eq!(boxes, [None, Some(0), Some(0), Some(1), Some(0), Some(0), None]);
}

#[test]
fn bt_is_agreed_only_once_the_last_train_has_arrived() {
    let mut slow = train(2, B, A, "07:55");
    slow.service.speed = Speed(60);
    let run = run(line(Blau, false), &[slow], &bt(AB));
    let [proposal, agreement] = Vec::from_iter(&run.record().messages)[..] else { panic!("{}", run.codes()) };
    assert_eq!((proposal.telefonema.from, proposal.telefonema.train), (Party::Station(B), Some(TrainId(0))));
    assert!(Some(agreement.time) > run.leg(0, B).arrived);
    assert!(!run.leg(0, B).asfa_in_bts);
}

#[test]
fn one_notice_spans_stations_with_the_pms_leave_and_the_train_gets_senal_de_paso() {
    let run = run(line(Bad, false), &[train(1, A, D, "08:20")], &bt(AC));
    assert_eq!(run.codes(), "L4.10 L4.10 L4.11 L4.11 L4.5 L4.6 L4.33 L4.17 L4.5 L4.6 L4.8 L4.8");
    assert_eq!((rules_used(&run, Rule::MarcheElTren), rules_used(&run, Rule::SenalDePaso)), (1, 1));
    assert!(run.signals(0, B).starts_with("-S1/1") && run.signals(0, C).starts_with("S1/1"));
    assert_eq!(run.record().regimes.iter().map(|change| change.cantons.clone()).collect::<Vec<_>>(), [[AB, BC]]);
}

#[test]
fn on_banalised_double_track_each_hop_has_its_own_notice() {
    let run = run(line(Bab, false), &[train(1, A, C, "08:20")], &bt(AC));
    assert_eq!(run.senders(Formula::BtNotice), [Party::Station(A), Party::Station(B)]);
}

#[test]
fn a_full_station_refuses_the_line_and_later_invites_the_request() {
    let trains = [train(1, B, C, "08:19"), train(3, A, C, "08:19")];
    let shut = [
        ("08:00", Order::CloseTrack { stretch: BC, track: None }),
        ("09:00", Order::ReopenTrack { stretch: BC, track: None }),
    ];
    let run = run(line(Bau, false), &trains, &[bt(AB), shut].concat());
    assert_eq!(run.codes(), "L4.10 L4.11 L4.5 L4.7 L4.5 L4.6 L4.17 L4.8");
}

#[test]
fn closing_the_track_cancels_a_grant() {
    let shut = [
        ("08:19", Order::CloseTrack { stretch: AB, track: None }),
        ("09:00", Order::ReopenTrack { stretch: AB, track: None }),
    ];
    let run = run(line(Bau, false), &[train(1, A, B, "08:20")], &[bt(AB), shut].concat());
    assert_eq!(run.codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.9 withdrawal L4.5 L4.6 L4.17 L4.8");
}

#[test]
fn bad_is_restored_with_a_train_under_way_and_blad_after_it() {
    let events = [bt(AB), repair("08:21", AB)].concat();
    let bad = run(line(Bad, false), &[train(1, A, B, "08:20")], &events);
    assert!(bad.codes().ends_with("L4.17 L4.18 L4.19 L4.20 L4.8"), "{}", bad.codes());
    assert_eq!(bad.signals(0, A), "-S1/1 23 41 59 E'1 E1");
    let blad = run(line(Blad, false), &[train(1, A, B, "08:20")], &events);
    assert!(blad.codes().ends_with("L4.17 L4.8 L4.18 L4.19"), "{}", blad.codes());
}

#[test]
fn restoration_waits_for_the_repair_and_trains_run_meanwhile() {
    let events = [
        ("08:10", Order::Restore { stretch: AB, track: None }),
        ("09:00", Order::RepairBlock { stretch: AB, track: None }),
    ];
    let run = run(line(Bau, false), &[train(1, A, B, "08:20")], &[bt(AB), events].concat());
    assert_eq!(run.leg(0, A).regime, Some(Regime::Bt));
    assert_eq!(run.record().messages.last().unwrap().time.spoken(), "09:00");
}

#[test]
fn bt_under_the_ctc_is_one_canton() {
    let trains = [train(1, A, D, "08:20"), train(3, A, D, "08:22")];
    let run = run(line(Bad, true), &trains, &[bt(AC), repair("10:30", AC)].concat());
    assert_eq!(run.codes(), "L4.12 entry L4.17 L2.4 release entry L4.17 L2.4 release L4.13");
    assert_eq!(run.record().regimes[0].cantons, [AC]);
    assert!(run.signals(0, A).starts_with("-S1/1") && run.signals(0, B).starts_with("S1/1 -125"));
    assert!(Some(run.leg(1, A).departed) > run.leg(0, B).arrived);
    assert_eq!(rules_used(&run, Rule::PassAtUnstaffedStation), 2);
}

#[test]
fn who_is_in_charge_follows_ml_and_mc() {
    let with_ml = |block, stations: &[StationId]| {
        let mut line = line(block, true);
        stations.iter().for_each(|station| line.stations[station.index()].control = Some(Control::Local));
        line
    };
    let one_end = run(with_ml(Bau, &[A]), &[], &bt(AB));
    assert_eq!((one_end.codes().as_str(), one_end.world().post(A).control), ("L4.12", Control::Central));
    assert_eq!(run(with_ml(Bau, &[A, B]), &[], &bt(AB)).codes(), "L4.10 L4.11");
    assert_eq!(run(with_ml(Bau, &[A, C]), &[], &bt(AC)).codes(), "L4.12");
    assert_eq!(run(with_ml(Bad, &[A]), &[], &btv(AB)).codes(), "L4.26");
    assert_eq!(run(with_ml(Bad, &[A, B]), &[], &btv(AC)).codes(), "L4.24 L4.25 L4.26");
}

#[test]
fn a_stretch_across_the_end_of_the_ctc_has_both_kinds_of_bt() {
    let mut mixed = line(Bad, true);
    mixed.sections[1].ctc = false;
    let run = run(mixed, &[train(1, A, C, "08:20")], &bt(AC));
    assert_eq!(run.senders(Formula::BtNotice), [Party::Ctc(Default::default()), Party::Station(B)]);
}

#[test]
fn btv_between_two_stations() {
    let end = [("09:30", Order::Restore { stretch: AB, track: ON_I })];
    let run =
        run(line(Bad, false), &[train(2, B, A, "08:20"), train(1, A, B, "08:22")], &[&btv(AB)[..], &end].concat());
    assert_eq!(run.codes(), "L4.24 L4.25 L4.5 L4.6 L4.32 L4.8 L4.5 L4.6 L4.8 L4.37 L4.38");
    let wrong = run.leg(0, B);
    assert!(wrong.track == Track::I && wrong.contravia && !wrong.asfa_in_bts && (wrong.max_speed - 120.0).abs() < 1e-6);
    assert_eq!((run.signals(0, B).as_str(), run.signals(1, A).as_str()), ("-S2/2 R2", "S1/1 23 41 59 E'1 E1"));
    assert!(run.leg(1, A).max_speed > 150.0 && Some(run.leg(1, A).departed) > wrong.arrived);
}

#[test]
fn under_btv_a_train_follows_another_in_bad_but_not_in_blad() {
    for (block, follows) in [(Bad, true), (Blad, false)] {
        let run = run(line(block, false), &[train(1, A, B, "08:20"), train(3, A, B, "08:22")], &btv(AB));
        assert_eq!(Some(run.leg(1, A).departed) < run.leg(0, A).arrived, follows);
    }
}

#[test]
fn btv_under_the_ctc_goes_station_by_station() {
    let end = [("09:30", Order::Restore { stretch: AC, track: ON_I })];
    let run = run(line(Bad, true), &[train(2, C, A, "08:20")], &[&btv(AC)[..], &end].concat());
    assert_eq!(run.codes(), "L4.26 L4.32 L4.35 L4.36 L4.32 L4.35 L4.36 L4.39");
    assert_eq!((run.signals(0, C).as_str(), run.signals(0, B).as_str()), ("-S2/2 R2", "-S2/1 R2"));
}

#[test]
fn with_the_block_failed_a_btv_gives_normal_direction_trains_the_bt_notice() {
    let fail = [("08:10", Order::FailBlock { stretch: AB, track: None })];
    let run = run(line(Bad, false), &[train(1, A, B, "08:20")], &[&btv(AB)[..], &fail].concat());
    assert_eq!(run.codes(), "L4.24 L4.25 failure L4.5 L4.6 L4.17 L4.8");
}

#[test]
fn a_bt_beside_the_ctcs_bt_makes_one_canton_with_it() {
    let further = bt(BC).map(|(_, order)| ("08:10", order));
    let run = run(line(Bad, true), &[train(1, A, C, "08:20"), train(3, A, C, "08:22")], &[bt(AB), further].concat());
    assert_eq!(run.record().regimes.iter().map(|change| change.cantons.clone()).collect::<Vec<_>>(), [[AB], [AC]]);
    assert!(Some(run.leg(1, A).departed) > run.leg(0, B).arrived && run.signals(0, B).starts_with("S1/1"));
}

#[test]
fn bt_ordered_over_the_ctcs_btv_ends_that_first() {
    let run = run(
        line(Bad, true),
        &[train(1, A, B, "08:20")],
        &[btv(AB), bt(AB).map(|(_, order)| ("08:10", order))].concat(),
    );
    assert_eq!(run.codes(), "L4.26 L4.39 L4.12 entry L4.17 L2.4 release");
}

#[test]
fn a_btv_outlasts_the_notices_given_for_it() {
    let end = [("08:12", Order::Restore { stretch: AC, track: ON_I })];
    let run = run(line(Bad, false), &[train(2, C, A, "08:10")], &[&btv(AC)[..], &end].concat());
    assert!(run.leg(0, B).contravia && run.codes().ends_with("L4.8 L4.37 L4.38"), "{}", run.codes());
}

#[test]
fn a_train_goes_back_to_its_reopened_track_after_stopping_to_be_told() {
    let reopen = [("08:11", Order::ReopenTrack { stretch: AC, track: None })];
    let run = run(line(Bad, false), &[train(2, C, A, "08:10")], &[&btv(AC)[..], &reopen].concat());
    assert!(run.codes().ends_with("L4.34") && run.leg(0, B).track == Track::II, "{}", run.codes());
}

#[test]
fn a_refused_order_is_recorded_and_the_run_goes_on() {
    let run = run(line(Bab, false), &[train(1, A, B, "08:20")], &btv(AB));
    assert_eq!(run.record().refusals.iter().map(|r| r.breach.rule).collect::<Vec<_>>(), [Rule::BtvNeedsPlainDouble]);
}

#[test]
fn a_closed_station_takes_no_part() {
    let run = run(with_closed(line(Bau, false), B, Opening::Ac), &[train(1, A, C, "08:20")], &bt(AB));
    assert_eq!(run.record().regimes[0].cantons, [AC]);
    assert!(run.signals(0, B).starts_with("S1/1 -125"));
}

#[test]
fn at_dark_protection_signals_the_driver_checks_the_points_and_crawls() {
    let mut run = Simulation::new(
        &scenario(with_points(line(Bau, false), 5.3), &[train(1, A, B, "08:20")], &bt(AB)),
        Staffing::Automatic,
    );
    run.run_until(Clock(f64::INFINITY), |run| rules_used(run, Rule::BtProtection) == 1);
    run.run_until(run.now().after(90.0), |_| false);
    assert!((run.motion(TrainId(0)).unwrap().1 - 10.0).abs() < 1e-6);
    run.run_to_end();
    assert_eq!(run.signals(0, A), "-S1/1 -23 -41 ?P53 -59 E'1 E1");
}

#[test]
fn a_train_caught_by_the_failure_waits_three_minutes_at_each_signal_and_goes_on_sight() {
    let run = run(line(Bad, false), &[train(1, A, B, "07:59")], &bt(AB));
    let deeds = &run.record().deeds;
    let passing = deeds.iter().position(|deed| deed.rule == Some(Rule::PassPermissiveSignal)).unwrap();
    let halt = deeds.iter().take(passing).rfind(|deed| deed.action == Action::Move(TrainId(0), Move::Halt)).unwrap();
    assert!((deeds[passing].time.0 - halt.time.0 - 180.0).abs() < 1e-6);
    assert_eq!(run.signals(0, A), "S1/1 23 41 59 E'1 E1");
}

#[test]
fn guided_staff_leave_degraded_steps_to_the_user() {
    let mut run = Simulation::new(&scenario(line(Bau, false), &[train(1, A, B, "08:20")], &bt(AB)), Staffing::User);
    run.run_to_end();
    assert_eq!(run.codes(), "");
    while let Some(step) = { run.users_steps().next() } {
        run.do_step(step);
        run.run_to_end();
    }
    assert_eq!(run.codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8");
    assert!(run.record().deeds.iter().any(|deed| matches!(deed.action, Action::Dispatch(_, Dispatch::Go))));
}
