//! What a failure costs a timetable.

use crate::analysis::Progress;
use crate::analysis::review::{Basis, Cost, Day, Delays};
use crate::line::samples::line_at;
use crate::line::{BlockSystem, Layout, StationId, Stretch};
use crate::rules::{Order, Regime, TrainId};
use crate::sim::tests::{scenario, train};
use crate::sim::{Call, Clock, STEP_SECONDS, Simulation, Staffing, Stop};
use std::sync::Arc;

const ENDS: [StationId; 2] = [StationId(0), StationId(3)];

/// Under the CTC, with four trains close together at 8 and none until noon.
fn morning() -> (Arc<Layout>, Basis, Day) {
    let layout = Arc::new(Layout::new(line_at(BlockSystem::Bad, true, &[0.0, 10.0, 40.0, 50.0])).unwrap());
    let times = ["8:05", "8:10", "8:15", "8:20", "12:10"];
    let trains = (0..).zip(times).map(|(index, time)| train(1 + 2 * index, ENDS[0], ENDS[1], time)).collect();
    let basis = Basis { telefonema_seconds: STEP_SECONDS as u16, ..Basis::of([].into_iter()) };
    (layout, basis, Day { trains, events: Vec::new(), minutes_failed: 120 })
}

#[test]
fn a_cell_is_what_the_same_failure_costs_in_a_run_of_its_own() {
    let (layout, basis, day) = morning();
    let delays = Delays::of(&layout, &basis, day.clone(), &Progress::default()).unwrap();
    let (stretch, hour, cost) = delays.worst().unwrap();
    assert_eq!(
        (stretch, hour, &delays.hours[..]),
        (Stretch::between(StationId(1), StationId(2)), 8, &[8, 9, 10, 11, 12][..])
    );
    assert_eq!(delays.costs[1].1[1..3], [Cost::default(), Cost::default()]);

    let track = None;
    let events = [
        ("8:00", Order::FailBlock { stretch, track }),
        ("8:00", Order::Establish { regime: Regime::Bt, stretch, track }),
        ("10:00", Order::RepairBlock { stretch, track }),
        ("10:00", Order::Restore { stretch, track }),
    ];
    let last_arrival = |events| {
        let mut run = Simulation::new(&scenario(layout.line.clone(), &day.trains, events), Staffing::Automatic);
        run.run_to_end();
        run.arrival(TrainId(3)).map_or(0.0, |Clock(time)| time)
    };
    assert_eq!(cost.delayed[0], (TrainId(3), (last_arrival(&events) - last_arrival(&[])) as u32));
    assert_eq!((cost.delayed.len(), cost.stranded, cost.is_bt_refused), (4, 0, false));
}

#[test]
fn rcs_who_part_a_long_canton_save_minutes() {
    let (layout, basis, day) = morning();
    let delays = Delays::of(&layout, &basis, day, &Progress::default()).unwrap();
    let choices = delays.staffed(&layout, &basis, Stretch::between(ENDS[0], ENDS[1]), 8, 4).unwrap();
    let (nobody, most) = (&choices[0], &choices[choices.len() - 1]);
    assert_eq!([nobody.staffed.len(), most.staffed.len()], [0, 4]);
    // What three RCs can do does not depend on whether there is a fourth.
    let with_three = delays.staffed(&layout, &basis, Stretch::between(ENDS[0], ENDS[1]), 8, 3).unwrap();
    assert!(
        with_three
            .iter()
            .map(|choice| &choice.staffed)
            .eq(choices[..choices.len() - 1].iter().map(|choice| &choice.staffed))
    );
    assert!(
        most.cost.stranded == 0 && most.cost.minutes() + 10 < nobody.cost.minutes(),
        "{:?} {:?}",
        most.cost,
        nobody.cost
    );
}

#[test]
fn a_delay_that_is_made_up_later_still_counts() {
    let (layout, basis, day) = morning();
    let call =
        |station, time: &str| Call { at: Stop::Station(StationId(station)), arrive: time.parse().ok(), depart: None };
    let mut timed = day.trains[0].clone();
    [call(2, "8:25"), call(3, "10:00")].into_iter().for_each(|call| timed.set_call(&layout.line, call));
    let delays = Delays::of(&layout, &basis, Day { trains: vec![timed], ..day }, &Progress::default()).unwrap();
    assert_eq!((delays.usual.delays(TrainId(0)).flatten().sum::<u32>(), delays.costs[1].1[0].delayed.len()), (0, 1));
    assert_eq!(delays.costs[2].1[0], Cost::default());
}

#[test]
fn a_cancelled_map_is_no_map() {
    let ((layout, basis, day), progress) = (morning(), Progress::default());
    progress.cancel();
    assert!(Delays::of(&layout, &basis, day, &progress).is_none());
}
