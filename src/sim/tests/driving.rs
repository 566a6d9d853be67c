//! Where drivers stop, and how fast they go, when a signal does not simply let them pass.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Direction, Gate, Metres, Opening, Speed};
use crate::rules::{Action, Move};

fn slow(mut train: Timetabled, speed: u16) -> Timetabled {
    train.service.speed = Speed(speed);
    train
}

/// The trains' heads and speeds at each second, while all of them are on the line.
fn watch<const N: usize>(scenario: &Scenario) -> Vec<[(f64, f64); N]> {
    let (mut run, mut seen) = (Simulation::new(scenario, Staffing::Automatic), Vec::new());
    while run.has_future() {
        run.run_until(run.now().after(1.0), |_| false);
        let motions = (0..N as u32).filter_map(|id| run.motion(TrainId(id))).map(|(head, speed)| (head.0, speed));
        seen.extend(<[_; N]>::try_from(motions.collect::<Vec<_>>()));
    }
    assert!(run.record().hazards.is_empty() && run.is_over());
    seen
}

#[test]
fn past_a_signal_with_the_letter_p_a_driver_keeps_about_50_m_behind_and_that_is_no_hazard() {
    let seen = watch::<2>(&bundled("on-sight").scenario().unwrap());
    let on_the_line = seen.iter().filter(|[first, second]| second.0 > 1000.0 && first.0 < 6000.0);
    let gaps: Vec<_> =
        on_the_line.map(|[first, second]| (first.0 - Service::STANDARD_LENGTH.0 - second.0, second.1)).collect();
    let least = gaps.iter().map(|&(gap, _)| gap).fold(f64::INFINITY, f64::min);
    assert!((50.0..120.0).contains(&least), "{least}");
    assert!(gaps.iter().all(|&(gap, speed)| gap > 300.0 || speed <= 40.0 + 1e-6));
}

#[test]
fn a_queue_on_sight_closes_up_behind_a_standing_train_and_goes_in_in_its_order() {
    use crate::rules::Fault;
    let trains = [1, 3, 5].map(|number| train(number, A, B, "08:00"));
    let ctc = |present| Order::Fault { fault: Fault::Ctc, present, stretch: BC, track: None };
    let scenario = scenario(line(Bad, true), &trains, &[("07:59", ctc(true)), ("09:00", ctc(false))]);
    let seen = watch::<3>(&scenario);
    let standing = seen.iter().rfind(|all| all.iter().all(|&(head, speed)| head > 1000.0 && speed == 0.0)).unwrap();
    let mut heads = standing.map(|(head, _)| head);
    heads.sort_by(f64::total_cmp);
    assert!(heads.windows(2).all(|pair| (pair[1] - pair[0] - 250.0).abs() < 1.0), "{heads:?}");
}

#[test]
fn under_a_notice_the_driver_stops_at_the_points_and_not_at_their_signal() {
    let scenario = scenario(with_points(line(Bau, false), 5.3), &[train(1, A, B, "08:10")], &bt(AB));
    let seen = watch::<1>(&scenario);
    let near: Vec<_> =
        seen.iter().map(|[sample]| *sample).filter(|(head, _)| (5000.0..5500.0).contains(head)).collect();
    assert!(near.iter().filter(|(_, speed)| *speed == 0.0).all(|(head, _)| (head - 5295.0).abs() < 1e-3));
    assert!(near.iter().any(|(_, speed)| *speed == 0.0));
    assert!(near.iter().all(|&(head, speed)| head < 5295.0 || speed <= 10.0 + 1e-6));
}

#[test]
fn contravia_with_no_signal_into_a_closed_station_is_at_10_over_its_points() {
    let line = without(with_closed(line(Bad, false), B, Opening::Ac), B, Gate::Entrance(Track::I, Direction::Down));
    let [exits, entry] = line.signal_positions(B, Direction::Up).map(|Metres(at)| at);
    let seen = watch::<1>(&scenario(line, &[train(2, C, A, "08:10")], &btv(AC)));
    let over_the_points: Vec<_> = seen.iter().filter(|[(head, _)]| (exits..entry).contains(head)).collect();
    assert!(over_the_points.len() > 10 && over_the_points.iter().all(|[(_, speed)]| (speed - 10.0).abs() < 1e-6));
}

#[test]
fn a_closed_stations_signals_divide_a_bsl_canton_and_not_a_bla_one() {
    let trains = [slow(train(1, A, C, "08:00"), 60), slow(train(3, A, C, "08:01"), 60)];
    for (block, is_divided) in [(Bsl, true), (Blad, false)] {
        let run = run(with_closed(line(block, false), B, Opening::Ac), &trains, &[]);
        assert_eq!(run.leg(1, A).departed < run.leg(0, B).departed, is_divided, "{block:?}");
        assert!(run.leg(1, A).departed > run.leg(0, A).departed.after(540.0));
        assert!(!run.record().deeds.iter().any(|deed| matches!(deed.action, Action::Move(_, Move::PassOnOwnCheck(_)))));
    }
}

#[test]
fn asfa_goes_to_bts_on_a_notice_given_under_way() {
    let failure = [("08:23", Order::FailBlock { stretch: AB, track: ON_I })];
    let trains = [slow(train(1, A, B, "08:20"), 60)];
    assert!(run(line(Bad, false), &trains, &[&btv(AB)[..], &failure].concat()).leg(0, A).asfa_in_bts);
    assert!(!run(line(Bad, false), &trains, &btv(AB)).leg(0, A).asfa_in_bts);
}

#[test]
fn in_bsl_running_on_sight_goes_on_past_the_advance_signal() {
    let closed = with_closed(line_at(Bsl, true, &[0.0, 5.0, 10.0]), B, Opening::Ac);
    let ctc = |present| Order::Fault { fault: crate::rules::Fault::Ctc, present, stretch: BC, track: None };
    let run = run(
        closed,
        &[train(1, A, C, "08:00"), train(3, A, C, "08:01")],
        &[("07:59", ctc(true)), ("09:00", ctc(false))],
    );
    assert!(run.record().deeds.iter().any(|deed| matches!(deed.action, Action::Move(_, Move::PassOnOwnCheck(_)))));
}
