//! Trains at stations whose tracks are short, end at a buffer stop or have no platform.

use super::*;
use crate::line::BlockSystem::{Bad, Bau};
use crate::line::samples::*;
use crate::line::{Direction, Metres, Place, StationTrack, TrackDetails};
use crate::rules::{Action, Interlocking, Move};

const MAIN: StationTrack = StationTrack::Main(Track::I);
const LOOP: StationTrack = StationTrack::LOOP;

fn long(mut train: Timetabled, metres: f64) -> Timetabled {
    train.service.length = Metres(metres);
    train
}

fn calling(mut train: Timetabled, station: StationId) -> Timetabled {
    train.service.stops.push(station);
    train
}

/// The number of the track that each train took there.
fn tracks_at(run: &Simulation, station: StationId) -> Vec<u8> {
    let of_train = |id| {
        run.record().deeds.iter().find_map(|deed| match deed.action {
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. })
                if (train, passage.station) == (id, station) =>
            {
                Some(run.world().line().track_number(station, passage.station_track))
            }
            _ => None,
        })
    };
    (0..run.record().journeys.len() as u32).map(TrainId).filter_map(of_train).collect()
}

#[test]
fn only_a_train_that_starts_or_ends_there_uses_a_dead_end() {
    let line = with_dead_end(line(Bau, false), B, Direction::Up);
    let trains = [
        train(1, A, B, "08:00"),
        train(2, B, A, "08:30"),
        calling(train(3, A, C, "09:00"), B),
        train(4, C, B, "09:30"),
    ];
    assert_eq!(tracks_at(&run(line, &trains, &[]), B), [3, 3, 1, 1]);
}

#[test]
fn a_train_that_calls_takes_the_platform_and_one_that_does_not_the_main_track() {
    let line = with_track(line(Bad, false), B, TrackDetails { has_platform: false, ..TrackDetails::standard(MAIN) });
    let trains = [calling(train(1, A, C, "08:00"), B), train(3, A, C, "08:30")];
    assert_eq!(tracks_at(&run(line, &trains, &[]), B), [3, 1]);
}

#[test]
fn at_a_crossing_the_short_train_takes_the_short_loop() {
    let line = with_length(line_at(Bau, false, &[0.0, 10.0, 20.0]), B, LOOP, 250.0);
    let run = run(line, &[long(train(1, A, C, "08:00"), 600.0), train(2, C, A, "08:02")], &[]);
    assert_eq!(tracks_at(&run, B), [1, 3]);
    assert!(run.leg(1, C).departed < run.leg(0, A).arrived.unwrap());
}

#[test]
fn long_trains_do_not_meet_where_neither_fits() {
    let line = with_length(with_length(line_at(Bau, false, &[0.0, 10.0, 20.0]), B, LOOP, 250.0), B, MAIN, 300.0);
    let run = run(line, &[long(train(1, A, C, "08:00"), 600.0), long(train(2, C, A, "08:01"), 600.0)], &[]);
    assert!(run.leg(1, C).departed >= run.leg(0, B).arrived.unwrap());
}

#[test]
fn a_train_is_refused_only_where_it_has_to_stand() {
    let line = with_length(with_length(line(Bau, false), B, LOOP, 400.0), B, MAIN, 300.0);
    let fault = |train: Timetabled, metres| long(train, metres).fault(&line, |_| false);
    let too_long = |room| Some(ServiceFault::TooLong { station: B, room: Metres(room) });
    assert_eq!(fault(train(1, A, C, "08:00"), 750.0), None);
    assert_eq!(fault(calling(train(1, A, C, "08:00"), B), 400.0), None);
    for standing in [calling(train(1, A, C, "08:00"), B), train(1, A, B, "08:00"), train(1, B, C, "08:00")] {
        assert_eq!(fault(standing, 401.0), too_long(400.0));
    }
    let mut from_main = train(1, B, C, "08:00");
    from_main.service.starts_on = Some(1);
    assert_eq!(fault(from_main, 400.0), too_long(300.0));

    let mut on_dead_end = calling(train(1, A, C, "08:00"), B);
    on_dead_end.service.berths.push((B, 3));
    let fault = on_dead_end.fault(&with_dead_end(line, B, Direction::Up), |_| false);
    assert_eq!(fault, Some(ServiceFault::CallsAtDeadEnd { station: B, track: 3 }));
}

#[test]
fn a_train_on_a_track_that_is_too_short_is_still_on_the_points() {
    let next_move = |metres| {
        let line = with_length(line(Bad, false), B, MAIN, metres);
        let line = with_length(line, B, LOOP, metres);
        let line = with_length(line, B, StationTrack::Main(Track::II), metres);
        let mut run = Simulation::new(&scenario(line, &[train(1, A, C, "08:00")], &[]), Staffing::Automatic);
        let head = |run: &Simulation| run.world().train(TrainId(0)).map(|train| train.head);
        while head(&run) != Some(Place::Platform { station: B, track: MAIN }) {
            run.run_until(run.now().after(0.2), |_| false);
        }
        // Which comes first: the tail leaving the entry points, or the head passing the exit signal.
        let seen = run.record().deeds.len();
        run.records_running = true;
        run.run_to_end();
        run.record().deeds.iter().skip(seen).find_map(|deed| match deed.action {
            Action::Move(_, step @ (Move::ClearTail | Move::Advance)) => Some(step),
            _ => None,
        })
    };
    assert_eq!([190.0, 210.0].map(next_move), [Some(Move::Advance), Some(Move::ClearTail)]);
}

#[test]
fn a_bt_is_restored_although_a_train_in_it_cannot_stand_clear() {
    let line = with_length(with_length(line(Bau, false), B, LOOP, 100.0), B, MAIN, 100.0);
    for minute in ["08:08", "08:10", "08:12", "08:14"] {
        run(line.clone(), &[train(1, A, C, "08:05")], &[bt(AC), repair(minute, AC)].concat());
    }
}
