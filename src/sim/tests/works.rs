//! Works trains under EVB.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Metres, Speed};
use crate::rules::Works;

pub fn works_train(track: Track, returns: bool) -> Timetabled {
    let mut works = train(9001, A, B, "08:00");
    (works.service.works, works.service.speed) = (Some(Works { track, minutes: 40, returns }), Speed(60));
    works
}

#[test]
fn a_works_train_holds_the_track_until_its_time_and_clears_at_either_end() {
    for (returns, end) in [(true, A), (false, B)] {
        let run = run(line(Bau, false), &[works_train(Track::I, returns), train(2, B, A, "08:10")], &[]);
        let (leg, granted) = (
            run.leg(0, A),
            run.record().messages.iter().find(|message| message.telefonema.formula == Formula::EvbGrant),
        );
        assert_eq!((leg.end(), granted.unwrap().quoted), (end, Some(Clock::at(8, 40))));
        assert!((Clock::at(8, 35)..Clock::at(8, 42)).contains(&leg.arrived.unwrap()), "{leg:?}");
        assert!(Some(run.leg(1, B).departed) > leg.arrived);
        assert_eq!(run.codes(), "L3.7 L3.9 L3.10 L3.8 L5.2 L5.2 L3.11 L3.12 L3.13");
    }
}

#[test]
fn a_ctc_grants_it_alone_and_intermediate_signals_are_nonexistent() {
    let run = run(line(Bad, true), &[works_train(Track::I, false)], &[]);
    assert_eq!(run.codes(), "L3.7 L3.8 L5.2 L5.2 L3.11");
    let nonexistent: Vec<_> = run.signals(0, A).split(' ').map(|name| name.starts_with('-')).collect();
    assert_eq!(nonexistent, [false, true, true, true, false, false], "{}", run.signals(0, A));
}

#[test]
fn works_need_one_section_of_an_rcf_block_with_room_and_a_way_in() {
    let fault = |line: Line, train: &Timetabled| train.fault(&line, |_| false);
    let (mut far, mut long) = (works_train(Track::I, true), works_train(Track::I, true));
    (far.service.to, long.service.length) = (C, Metres(300.0));
    assert_eq!(fault(line(Bad, false), &far), Some(ServiceFault::NoPlaceForWorks));
    assert_eq!(fault(line(Token, false), &long), Some(ServiceFault::NoPlaceForWorks));
    assert_eq!(fault(line(Bau, false), &works_train(Track::II, true)), Some(ServiceFault::NoWayToWorks));
    assert_eq!(fault(line_at(Bau, false, &[0.0, 1.4]), &long), Some(ServiceFault::NoRoomForWorks));
    assert_eq!(fault(line(Bau, false), &long), None);
}

#[test]
fn a_bt_is_not_established_under_an_evb() {
    for (ctc, established) in [(false, "L4.11"), (true, "L4.12")] {
        let stretch = Stretch::between(A, B);
        let events = bt(stretch).map(|(_, order)| ("08:10", order));
        let codes = run(line(Bad, ctc), &[works_train(Track::I, true)], &events).codes();
        assert!(codes.find(established).unwrap() > codes.find("L3.11").unwrap(), "{codes}");
    }
}

#[test]
fn a_btv_leaves_out_the_track_under_evb() {
    let order = |track| [("08:10", Order::Establish { regime: Regime::Btv, stretch: Stretch::between(A, B), track })];
    let (refused, either) = (order(ON_I), order(None));
    let run = |events| run(line(Bad, false), &[works_train(Track::I, true)], events);
    assert_eq!(run(&refused).record().refusals[0].breach.rule, crate::rules::Rule::EvbInForce);
    assert_eq!(run(&either).world().procedures().map(|procedure| procedure.id.track).collect::<Vec<_>>(), [Track::II]);
}

#[test]
fn a_works_train_that_comes_back_picks_up_the_vehicles_that_it_lost() {
    let split = Order::Fault {
        fault: crate::rules::Fault::Vehicles,
        present: true,
        stretch: Stretch::between(A, B),
        track: ON_I,
    };
    let mut run = Simulation::new(
        &scenario(line(Bad, true), &[works_train(Track::I, true)], &[("08:02", split)]),
        Staffing::Automatic,
    );
    run.run_until(Clock::at(8, 20), |_| false);
    assert_eq!(run.world().state.truth.vehicles.len(), 1);
    run.run_to_end();
    assert_eq!((run.world().state.truth.vehicles.len(), run.codes().ends_with("L3.11")), (0, true));
}

#[test]
fn an_hour_that_has_gone_by_is_set_afresh() {
    let (mut slow, mut works) = (train(1, A, B, "07:50"), works_train(Track::I, true));
    slow.service.speed = Speed(10);
    works.service.works.iter_mut().for_each(|works| works.minutes = 15);
    let run = run(line(Bau, true), &[slow, works], &[]);
    let granted = run.record().messages.iter().find(|message| message.telefonema.formula == Formula::EvbGrant).unwrap();
    assert!(granted.time > Clock::at(8, 15));
    assert_eq!(granted.quoted, Some(granted.time.after(900.0)));
}

#[test]
fn a_train_does_not_wait_for_the_station_track_that_a_works_train_keeps() {
    let mut line = line_at(Bad, false, &[0.0, 3.0]);
    line.stations[0].loops = [0, 0];
    let (mut slow, mut works) = (train(2, B, A, "08:00"), works_train(Track::II, false));
    slow.service.speed = Speed(30);
    (works.service.from, works.service.to, works.depart) = (B, A, Clock::at(8, 4));
    let run = run(line, &[slow, works], &[]);
    assert!(run.leg(0, B).arrived < Some(run.leg(1, B).departed));
}
