//! Whole runs under the systems that are not in the RCF.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Direction, Speed};
use crate::rules::{Action, Interlocking, driver, other};
use crate::text::{Language, Phrasebook};

#[test]
fn a_radio_authorisation_is_numbered_and_read_back() {
    let run = run(line(Radio, false), &[train(1, A, C, "08:00")], &[]);
    let said = |message: &Message| {
        Language::Es.telefonema(&Phrasebook::default(), run.world(), &message.telefonema, None).text
    };
    let numbers: Vec<_> = run
        .record()
        .messages
        .iter()
        .map(said)
        .filter_map(|text| {
            text.split(['.', ' ']).find(|word| word.len() == 3 && word.parse::<u16>().is_ok()).map(str::to_owned)
        })
        .collect();
    assert!(matches!(&numbers[..], [a, b, c, d] if a == b && c == d && a != c), "{numbers:?}");
    assert_eq!(run.senders(Formula::RadioAuthorise), [Party::Pm; 2]);
}

#[test]
fn the_staff_goes_with_each_train_and_by_road_between_two_that_run_the_same_way() {
    let gap = |second| {
        let run = run(line(Token, false), &[train(1, A, B, "08:00"), second], &[]);
        let legs = [0, 1].map(|index| &run.record().journeys[index].legs[0]);
        (legs[1].departed.0 - legs[0].arrived.unwrap().0, other::token_end(run.world(), AB))
    };
    let (following, opposing) = (gap(train(3, A, B, "08:01")), gap(train(2, B, A, "08:01")));
    // Ten kilometres at 50 km/h.
    assert!((720.0..760.0).contains(&following.0) && opposing.0 < 60.0, "{following:?} {opposing:?}");
    assert_eq!([following.1, opposing.1], [Direction::Up, Direction::Down]);
}

#[test]
fn a_flight_keeps_its_interval_and_has_one_arrival_notice() {
    let trains = [train(1, A, B, "08:00"), train(3, A, B, "08:01"), train(2, B, A, "08:12")];
    let run = run(line_at(TimeInterval, false, &[0.0, 30.0]), &trains, &[]);
    assert!((300.0..320.0).contains(&(run.leg(1, A).departed.0 - run.leg(0, A).departed.0)));
    assert!(Some(run.leg(2, B).departed) > run.leg(1, A).arrived);
    assert_eq!(run.senders(Formula::FlightArrival), [Party::Station(B), Party::Station(A)]);
}

#[test]
fn the_simplified_block_needs_no_message_and_gives_each_direction_its_track() {
    for (from, to, takes_loop) in [(A, C, true), (C, A, false)] {
        let run = run(line(SimplifiedElectric, false), &[train(1, from, to, "08:00")], &[]);
        let mut at_b = run.record().deeds.iter().filter_map(|deed| match deed.action {
            Action::Interlocking(Interlocking::SetRoute { passage, .. }) if passage.station == B => {
                Some(passage.station_track.is_loop())
            }
            _ => None,
        });
        assert_eq!((at_b.next(), run.codes()), (Some(takes_loop), String::new()));
    }
}

/// A fast train behind one at 40 km/h: the least gap between their heads once it has caught up, and the codes that it was given.
fn following(block: crate::line::BlockSystem) -> (f64, Vec<[u16; 2]>) {
    let mut slow = train(1, A, B, "08:00");
    slow.service.speed = Speed(40);
    let mut run =
        Simulation::new(&scenario(line(block, false), &[slow, train(3, A, B, "08:04")], &[]), Staffing::Automatic);
    let (mut least, mut codes) = (f64::INFINITY, Vec::new());
    while run.motion(TrainId(0)).is_some_and(|(at, _)| at.0 < 9000.0) {
        run.run_until(run.now().after(1.0), |_| false);
        let (Some((ahead, _)), Some((at, speed))) = (run.motion(TrainId(0)), run.motion(TrainId(1))) else { continue };
        let (curve, code) = (
            run.braking_curve(TrainId(1)).unwrap(),
            driver::speed_code(run.world(), run.world().train(TrainId(1)).unwrap()),
        );
        assert!(
            curve[40].0.0 <= ahead.0 - 199.0 && curve[40].1 == 0.0 && speed <= curve[0].1 + 0.1,
            "{speed} {:?}",
            curve[0]
        );
        assert!(code.is_none_or(|[permitted, _]| speed <= f64::from(permitted.0) + 0.1), "{speed} {code:?}");
        least = least.min(ahead.0 - at.0);
        codes.extend(code.map(|speeds| speeds.map(|speed| speed.0)).filter(|speeds| !codes.contains(speeds)));
    }
    (least, codes)
}

#[test]
fn atp_steps_a_train_down_behind_another() {
    let (gap, codes) = following(Atp);
    assert!(
        [[90, 90], [90, 60], [60, 30], [30, 0]].iter().all(|code| codes.contains(code)) && gap > 200.0,
        "{codes:?}"
    );
}

#[test]
fn under_moving_block_a_train_closes_up_to_its_braking_distance() {
    // Its length, and the 154 m that it takes to brake from 40 km/h.
    let (gap, codes) = following(Moving);
    assert!((340.0..460.0).contains(&gap) && codes.is_empty(), "{gap}");
}
