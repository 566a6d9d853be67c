//! The figures against sums done by hand, and against a section that is kept full.

use super::*;
use crate::analysis::review::probe;
use crate::line::{BlockSystem, Control};
use crate::rules::Order;
use WayOfWorking::*;

fn flow(line: Line, basis: Basis, way: WayOfWorking) -> Option<Flow> {
    Capacity::of(&laid(line), &basis).0[0].1[way as usize]
}

fn ten_km(block: BlockSystem, ctc: bool) -> Line {
    line_at(block, ctc, &[0.0, 10.0])
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not within {share} of {expected}");
}

/// From the exit signal at km 0.375, at 0.5 m/s²: 47.3 s until the tail is off the points at 30 km/h, 50 s up to 120 km/h, 217.3 s at
/// that speed, and 30.9 s of braking until the tail is inside at km 9.625. L4.5, L4.6, L4.17 and L4.8 are telefonemas, and the route
/// and the order to go take 10 s each.
#[test]
fn a_bt_cycle_is_its_telefonemas_and_its_run() {
    for seconds in [10, 30, 90] {
        let found = flow(ten_km(Bad, false), Basis { telefonema_seconds: seconds, ..basis() }, BtStaffed).unwrap();
        let cycle = 47.3 + 50.0 + 217.3 + 30.9 + 4.0 * f64::from(seconds) + 20.0;
        assert_near(found.headway, cycle, 0.002);
        assert_near(found.trains_per_hour, 2.0 * 3600.0 / cycle, 0.002);
    }
}

/// At 60 km/h, 16.67 m/s, a train needs 447 m to stop. It holds a 1,800 m canton for that, the canton and its own 200 m.
#[test]
fn on_signals_the_headway_is_the_braking_distance_a_canton_and_the_train() {
    let mut line = line_at(Bad, false, &[0.0, 10.0]);
    line.sections[0].speed = crate::line::Speed(60);
    // The first canton also has the 125 m of points, and a start from a stand: 2 s for the route, and 32.1 s lost until it is up to speed.
    let (running, first) = ((447.0 + 1800.0 + 200.0) / 16.667, 2.0 + 32.1 + (125.0 + 1800.0 + 200.0) / 16.667);
    assert_near(flow(line, basis(), Normal).unwrap().headway, f64::max(running, first), 0.015);
}

#[test]
fn a_way_of_working_that_is_not_possible_has_no_figure() {
    let possible = |block, ctc| WayOfWorking::ALL.map(|way| flow(ten_km(block, ctc), basis(), way).is_some());
    assert_eq!(possible(Bad, true), [true; 4]);
    assert_eq!(possible(Bau, false), [true, false, true, false]);
    assert_eq!(possible(Bt, false), [true, false, true, false]);
    assert_eq!(Capacity::of(&laid(with_closed(line(Bau, false), B, Opening::Nc)), &basis()).0[0], (AC, [None; 4]));
}

#[test]
fn trains_on_one_track_take_turns_between_stations_where_they_can_cross() {
    let trains = |line: Line, way| flow(line, basis(), way).unwrap().trains_per_hour;
    let mut plain = line(Bad, false);
    plain.stations[1].crossovers = Some(Vec::new());
    assert!(trains(plain, TrackClosed) < 0.7 * trains(line(Bad, false), TrackClosed));
    assert!(trains(loopless(line(Bau, false), B), Normal) < 0.7 * trains(line(Bau, false), Normal));
    let mut triple = line(Bab, false);
    triple.sections.iter_mut().for_each(|section| section.tracks = 3);
    assert_near(trains(triple, TrackClosed), trains(line(Bab, false), Normal), 0.01);
}

#[test]
fn the_bottleneck_is_the_slowest_hop() {
    let capacity = Capacity::of(&laid(line_at(Blau, true, &[0.0, 6.0, 20.0, 27.0])), &basis());
    assert_eq!(
        WayOfWorking::ALL.map(|way| capacity.bottleneck(way).map(|(hop, _)| hop)),
        [Some(BC), Some(BC), Some(BC), None]
    );
}

/// More trains are due each way than can pass; on one track they are let out by turns.
fn saturated(line: Line, orders: &[Order], shares_a_track: bool) -> f64 {
    const EACH_WAY: usize = 12;
    let (basis, mut trains) = (basis(), Vec::new());
    let mut run = basis.run_on(&laid(line));
    run.play_out(orders.iter().copied());
    for heading in Direction::BOTH.repeat(EACH_WAY) {
        let train = basis.send(&mut run, AB, heading, 0.0);
        if shares_a_track {
            run.run_until(crate::sim::Clock::LAST, |run| !run.record().journeys[train.index()].legs.is_empty());
        }
        trains.push(train);
    }
    run.run_to_end();
    let mut arrivals: Vec<_> =
        trains.iter().map(|train| run.record().journeys[train.index()].arrived.unwrap().0).collect();
    arrivals.sort_by(f64::total_cmp);
    3600.0 * (2 * EACH_WAY - 4) as f64 / (arrivals[2 * EACH_WAY - 1] - arrivals[3])
}

#[test]
fn a_saturated_section_passes_about_as_many_trains() {
    let staffed = [A, B].map(|end| [Order::Staff(end), Order::SetControl(end, Control::Local)]).concat();
    let mut ratios = Vec::new();
    for (block, ctc) in
        [(Bad, true), (Bad, false), (Blad, true), (Bau, true), (Blau, false), (Bab, true), (Bt, false), (Bem, false)]
    {
        for way in WayOfWorking::ALL {
            let (line, failure) = (ten_km(block, ctc), probe::bt(AB, None));
            let Some(expected) = flow(line.clone(), basis(), way) else { continue };
            let orders = match way {
                Normal => Vec::new(),
                BtUnderCtc => failure.into(),
                BtStaffed => [&staffed[..], &failure].concat(),
                TrackClosed => probe::closure(&laid(line.clone()), AB, Track::II),
            };
            let shares_a_track = way == TrackClosed || line.sections[0].tracks == 1;
            ratios.push((block, way, saturated(line, &orders, shares_a_track) / expected.trains_per_hour));
        }
    }
    assert!(ratios.len() > 20 && ratios.iter().all(|(.., ratio)| (0.9..=1.1).contains(ratio)), "{ratios:.2?}");
}
