use super::*;
use crate::line::BlockSystem::{self, *};
use crate::line::samples::*;
use crate::line::{Place, Speed, StationTrack};
use crate::rules::{Action, Move};
use strum::IntoEnumIterator;

fn overlap(a: &Leg, b: &Leg) -> bool {
    Some(a.departed) < b.arrived && Some(b.departed) < a.arrived
}

#[test]
fn trains_follow_each_other_only_in_ba_and_bca() {
    for block in BlockSystem::iter().filter(|block| block.is_in_rcf()) {
        let run = run(line(block, false), &[train(1, A, D, "08:00"), train(3, A, D, "08:03")], &[]);
        assert_eq!(overlap(run.leg(0, B), run.leg(1, B)), matches!(block, Bau | Bad | Bab | Bca), "{block:?}");
        assert!((run.leg(0, B).max_speed - 160.0).abs() < 1e-6);
        assert_eq!(run.codes().is_empty(), block != Bt);
    }
}

#[test]
fn opposing_trains_cross_at_a_loop_on_single_track() {
    for block in [Bau, Blau] {
        let run = run(line(block, true), &[train(1, A, D, "08:00"), train(2, D, A, "08:00")], &[]);
        assert!(overlap(run.leg(0, A), run.leg(1, D)));
        assert!([(A, B), (B, C), (C, D)].iter().all(|&(low, high)| !overlap(run.leg(0, low), run.leg(1, high))));
    }
}

#[test]
fn a_fast_train_overtakes_a_slow_one_at_a_loop() {
    for block in safe_blocks().into_iter().filter(|block| !block.is_unstaffed()) {
        let mut slow = train(1, A, D, "08:00");
        slow.service.speed = Speed(60);
        let run = run(line(block, false), &[slow, train(3, A, D, "08:05")], &[]);
        assert!(run.record().journeys[1].arrived < run.record().journeys[0].arrived, "{block:?}");
    }
}

#[test]
fn a_train_keeps_its_time_and_its_booked_stop() {
    let mut stopping = train(1, A, C, "08:00");
    stopping.service.stops.push(B);
    let run = run(line(Bad, false), &[stopping], &[]);
    assert_eq!(run.leg(0, A).departed.to_string(), "08:00:02");
    let halt = run.record().deeds.iter().find(|deed| deed.action == Action::Move(TrainId(0), Move::Halt)).unwrap();
    assert!((run.leg(0, B).departed.0 - halt.time.0 - 32.0).abs() < 1e-6);
}

#[test]
fn on_banalised_track_trains_go_round_a_closure_and_on_plain_track_they_wait() {
    let close = [
        ("07:00", Order::CloseTrack { stretch: AB, track: ON_I }),
        ("09:00", Order::ReopenTrack { stretch: AB, track: ON_I }),
    ];
    let round = run(line(Bab, false), &[train(1, A, C, "08:00")], &close);
    assert_eq!((round.leg(0, A).track, round.leg(0, A).contravia, round.leg(0, B).track), (Track::II, false, Track::I));
    let wait = run(line(Bad, false), &[train(1, A, C, "08:00")], &close);
    assert_eq!(wait.leg(0, A).departed.spoken(), "09:00");
}

#[test]
fn a_train_that_nothing_will_let_out_is_stranded_and_the_run_ends() {
    let scenario = scenario(
        line(Bad, false),
        &[train(1, A, C, "08:00")],
        &[("07:00", Order::FailBlock { stretch: BC, track: None })],
    );
    let mut run = Simulation::new(&scenario, Staffing::Automatic);
    run.run_to_end();
    assert_eq!(run.record().journeys[0].arrived, None);
    assert_eq!(run.world().trains()[0].head, Place::Platform { station: B, track: StationTrack::Main(Track::I) });
}

#[test]
fn a_queue_gets_off_the_line_for_a_bt_without_jamming_the_single_track_beyond() {
    let mut line = line(Bau, false);
    (line.sections[0].block, line.sections[0].tracks) = (Bad, 2);
    let up = [1, 3, 5].map(|number| train(number, A, D, "08:00"));
    let down = [2, 4].map(|number| train(number, C, A, "07:30"));
    let events = [
        ("07:00", Order::CloseTrack { stretch: BC, track: None }),
        ("08:30", Order::Establish { regime: Regime::Bt, stretch: AB, track: ON_I }),
        ("09:00", Order::ReopenTrack { stretch: BC, track: None }),
    ];
    let run = run(line, &[&up[..], &down].concat(), &events);
    assert!(run.record().regimes[0].time < Clock::at(9, 0) && run.leg(2, B).departed > Clock::at(9, 0));
}

#[test]
fn a_train_longer_than_the_open_line_waits_in_the_station_and_not_across_its_points() {
    let close = |time, order: fn(Stretch, Option<Track>) -> Order| (time, order(BC, ON_I));
    let events = [
        close("07:00", |stretch, track| Order::CloseTrack { stretch, track }),
        close("09:00", |stretch, track| Order::ReopenTrack { stretch, track }),
    ];
    let trains = [train(1, A, C, "08:00"), train(3, A, C, "08:05"), train(5, A, C, "08:10"), train(7, A, C, "08:15")];
    let run = run(line_at(Bad, false, &[0.0, 0.6, 9.0]), &trains, &events);
    assert!((0..4).map(|train| run.leg(train, A)).all(|leg| leg.arrived < Some(leg.departed.after(180.0))));
}

#[test]
fn times_are_read_strictly_and_run_past_midnight() {
    assert_eq!("8:05".parse(), Ok(Clock::at(8, 5)));
    assert_eq!(
        "25:00:09".parse::<Clock>().map(|time| (time.to_string(), time.spoken())),
        Ok(("25:00:09".into(), "01:00".into()))
    );
    for bad in ["", "8", "8:5", "08:60", "-1:00", "+8:00", "8:00:00:00", "1000:00", "８:00"] {
        assert!(bad.parse::<Clock>().is_err(), "{bad}");
    }
}
