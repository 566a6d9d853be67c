//! Timed calls, delay, and runs that begin or end at a halt.

use super::properties::{Case, any_scenario, check_safe_and_complete, config, finish};
use super::*;
use crate::line::samples::line_at;
use crate::line::{BlockSystem, Halt, HaltId, Km};
use proptest::prelude::*;

const FIRST: TrainId = TrainId(0);
const HOZ: Stop = Stop::Halt(HaltId(0));
const STATIONS: [Stop; 3] = [Stop::Station(StationId(0)), Stop::Station(StationId(1)), Stop::Station(StationId(2))];

/// Three stations 10 km apart, and a halt at km 14.
pub fn line_with_a_halt(block: BlockSystem) -> Line {
    let halt = Halt { code: "H".into(), name: "Hoz".into(), km: Km(14.0) };
    Line { halts: vec![halt], ..line_at(block, false, &[0.0, 10.0, 20.0]) }
}

fn call(at: Stop, arrive: &str, depart: &str) -> Call {
    Call { at, arrive: arrive.parse().ok(), depart: depart.parse().ok() }
}

/// It has time to spare at the middle station, and little after it.
pub fn stopping_train(line: &Line) -> Timetabled {
    let [a, b, c] = STATIONS;
    Timetabled::between(line, 1, a, c, Clock::at(8, 10), vec![call(c, "8:32", ""), call(b, "8:18", "8:25")]).unwrap()
}

#[track_caller]
fn assert_within(time: Option<Clock>, from: &str, seconds: f64) {
    let past = time.unwrap().0 - from.parse::<Clock>().unwrap().0;
    assert!((0.0..seconds).contains(&past), "{}", time.unwrap());
}

#[test]
fn a_train_waits_for_its_time_and_is_never_early_in_the_count() {
    let line = line_with_a_halt(BlockSystem::Bad);
    let run = run(line.clone(), &[stopping_train(&line), train(2, StationId(2), StationId(0), "8:10")], &[]);
    assert_within(run.call_made(FIRST, STATIONS[1]).departed, "8:25", 5.0);
    assert!(run.call_made(FIRST, STATIONS[2]).arrived < Some(Clock::at(8, 32)));
    assert_eq!([run.delay(FIRST), run.delay(TrainId(1))], [Some(0), None]);
}

#[test]
fn a_held_train_grows_late_as_it_waits_and_ends_so() {
    let (line, stretch) = (line_with_a_halt(BlockSystem::Bad), Stretch::between(StationId(1), StationId(2)));
    let events =
        [("8:00", Order::CloseTrack { stretch, track: None }), ("8:45", Order::ReopenTrack { stretch, track: None })];
    let mut run = Simulation::new(&scenario(line.clone(), &[stopping_train(&line)], &events), Staffing::Automatic);
    let mut late_at = |hours, minutes| {
        run.run_until(Clock::at(hours, minutes), |_| false);
        (run.late_trains().collect::<Vec<_>>(), run.delay(FIRST))
    };
    assert_eq!([late_at(8, 24), late_at(8, 35)], [(vec![], None), (vec![(FIRST, 600)], None)]);
    let delay = late_at(10, 0).1.unwrap();
    assert_eq!(f64::from(delay), (run.call_made(FIRST, STATIONS[2]).arrived.unwrap().0 - Clock::at(8, 32).0).floor());
    assert!((18 * 60..21 * 60).contains(&delay), "{delay}");
}

#[test]
fn a_train_comes_empty_to_its_first_halt_and_goes_on_empty_from_its_last() {
    for block in [BlockSystem::Bau, BlockSystem::Bt] {
        let (line, [a, _, c]) = (line_with_a_halt(block), STATIONS);
        let ending = Timetabled::between(&line, 1, a, HOZ, Clock::at(8, 0), Vec::new()).unwrap();
        let beginning = Timetabled::between(&line, 2, HOZ, a, Clock::at(9, 0), Vec::new()).unwrap();
        assert_eq!([Stop::Station(ending.service.to), Stop::Station(beginning.service.from)], [c, c]);
        let run = run(line, &[ending, beginning], &[]);
        assert_eq!(run.arrival(FIRST), run.call_made(FIRST, HOZ).arrived);
        assert!(run.arrival(FIRST) < run.record().journeys[0].arrived);
        assert_within(run.call_made(TrainId(1), HOZ).departed, "9:00", 1.0);
    }
}

#[test]
fn a_train_calls_at_the_track_that_it_is_given() {
    let line = line_with_a_halt(BlockSystem::Bad);
    let track_taken = |berths| {
        let mut train = stopping_train(&line);
        train.service.berths = berths;
        let mut run = Simulation::new(&scenario(line.clone(), &[train], &[]), Staffing::Automatic);
        run.run_until(Clock::at(8, 24), |_| false);
        line.track_number(
            StationId(1),
            run.world().station_track_of(run.world().train(FIRST).unwrap(), StationId(1)).unwrap(),
        )
    };
    assert_eq!([track_taken(vec![]), track_taken(vec![(StationId(1), 3)])], [1, 3]);
}

/// Some of each train's stops get a time, and some a track.
fn with_calls(mut scenario: Scenario, picks: &[u8]) -> Scenario {
    let (line, mut picks) = (&scenario.layout.line, picks.iter().copied().cycle());
    for train in scenario.trains.iter_mut().filter(|train| train.service.works.is_none()) {
        let stops = Stop::all(line).into_iter().filter(|&stop| train.stops_at(stop) && stop != train.ends()[0]);
        for (at, pick) in stops.collect::<Vec<_>>().into_iter().zip(&mut picks) {
            let km = (at.km(line).0 - train.ends()[0].km(line).0).abs();
            train.set_call(
                line,
                Call { at, arrive: None, depart: (pick % 3 > 0).then(|| train.depart.after((90.0 * km).floor())) },
            );
            if let (Stop::Station(station), 0) = (at, pick % 2) {
                train.service.berths.push((station, 1 + pick / 2 % 4));
            }
        }
        train.tidy(line);
    }
    scenario
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn times_and_tracks_strand_no_train_and_none_leaves_early(Case(scenario) in any_scenario(), picks in any::<[u8; 7]>()) {
        let mut run = Simulation::new(&with_calls(scenario, &picks), Staffing::Automatic);
        finish(&mut run);
        check_safe_and_complete(&run)?;
        for id in run.trains_by_departure() {
            for call in run.timetabled(id).calls.iter().filter(|call| call.at != run.timetabled(id).ends()[1]) {
                prop_assert!(run.call_made(id, call.at).departed >= call.depart.or(Some(Clock(0.0))), "{:?}", call);
            }
        }
    }
}
