//! Each procedure for a train in trouble under each way of working, and how each mistake ends.

use super::*;

use crate::line::BlockSystem::{self, *};
use crate::line::samples::*;
use crate::line::{Chainage, Crossing, Direction, Km, Outlet, Speed};
use crate::rules::{Action, HazardKind, Incident, Lapse, Rule};

const AT: Chainage = Chainage(6000);
const OUT_OF_B: Outlet = Outlet { station: B, side: Direction::Down, track: Track::I };

/// Every block of the RCF, then BT and BTV, with and without a CTC where there can be one.
fn each_way_of_working() -> Vec<(Line, Vec<(&'static str, Order)>)> {
    let nominal = [Bau, Bad, Bab, Blau, Blad, Blab, Bsl, Bca, BlockSystem::Bt, Bem].map(|block| (block, Vec::new()));
    let ways = nominal.into_iter().chain([(Bau, bt(AB).into()), (Bad, bt(AB).into()), (Bad, btv(AB).into())]);
    let lines = ways.flat_map(|(block, events): (BlockSystem, Vec<_>)| {
        let ctcs = [false, true].into_iter().filter(move |&ctc| !ctc || block.family().detects_trains());
        ctcs.map(move |ctc| (line(block, ctc), events.clone()))
    });
    let crossed = |(mut line, events): (Line, _)| {
        line.crossings.push(Crossing { km: Km(6.0), protected: true });
        (line, events)
    };
    lines.map(crossed).collect()
}

/// A train leaves A for B at 08:20, and another at 08:45.
fn under_each(incidents: &[(&'static str, Incident)], check: impl Fn(&Simulation, bool)) {
    for (line, mut events) in each_way_of_working() {
        events.extend(incidents.iter().map(|&(time, incident)| (time, incident.into())));
        let (name, has_ctc) = (format!("{:?} {events:?}", line.sections[0].block), line.sections[0].ctc);
        let mut run = Simulation::new(
            &scenario(line, &[train(1, A, B, "08:20"), train(3, A, B, "08:45")], &events),
            Staffing::Automatic,
        );
        run.run_to_end();
        assert!(
            run.have_all_arrived() && run.record().hazards.is_empty() && run.record().refusals.is_empty(),
            "{name}: {:?}",
            run.advice()
        );
        check(&run, has_ctc);
    }
}

impl Simulation {
    /// The telefonemas of chapters 3 and 5 of the RCF, less the rebases.
    fn codes_of_trouble(&self) -> String {
        let is_of_trouble = |code: &&str| code.starts_with("L3") || ["L5.4", "L5.5", "L5.6"].contains(code);
        self.codes().split(' ').filter(is_of_trouble).collect::<Vec<_>>().join(" ")
    }

    fn ended_at(&self, train: u32) -> StationId {
        self.world().service(self.world().train_numbered(train).unwrap()).to
    }

    fn follows_only_once_in(&self) -> bool {
        Some(self.leg(1, A).departed) >= self.record().journeys[0].arrived
            || self.leg(1, A).track != self.leg(0, A).track
    }
}

#[test]
fn a_failed_train_is_fetched_from_either_side() {
    for station in [A, B] {
        let rescue = Incident::SendRescue { train: 1, station, engine: 9001 };
        under_each(&[("08:10", Incident::FailTrain { train: 1, at: AT }), ("08:35", rescue)], |run, has_ctc| {
            assert_eq!(run.codes_of_trouble(), if has_ctc { "L3.32 L3.35" } else { "L3.32 L3.33 L3.34 L3.35" });
            assert_eq!([run.ended_at(1), run.ended_at(9001)], [station; 2]);
            assert!(run.follows_only_once_in() && run.said(Formula::AskSocorro)[0].contains("km 6,0"));
            // The engine is told of the nearer end of a train 200 m long.
            assert!(run.said(Formula::NotifyRescue)[0].contains(if station == A { "km 5,8" } else { "km 6,0" }));
        });
    }
}

#[test]
fn a_repaired_train_goes_on_only_when_told_to() {
    under_each(
        &[("08:10", Incident::FailTrain { train: 1, at: AT }), ("08:40", Incident::RepairTrain(1))],
        |run, has_ctc| {
            assert_eq!(
                run.codes_of_trouble(),
                if has_ctc { "L3.32 L3.37 L3.39" } else { "L3.32 L3.33 L3.37 L3.38 L3.39 L3.39" }
            );
            assert_eq!(run.ended_at(1), B);
        },
    );
}

#[test]
fn nothing_that_has_stopped_is_let_go_toward_a_known_danger() {
    let obstruction = |at, present| Incident::Obstruction { at: Chainage(at), track: Track::I, present };
    let (failure, shunt) = (
        ("08:10", Incident::FailTrain { train: 1, at: AT }),
        Incident::Shunt { outlet: OUT_OF_B, minutes: 30, outside: true },
    );
    let rescue = |station| Incident::SendRescue { train: 1, station, engine: 9001 };
    for incidents in [
        vec![
            failure,
            ("08:35", obstruction(6020, true)),
            ("08:40", Incident::RepairTrain(1)),
            ("09:30", obstruction(6020, false)),
        ],
        vec![failure, ("08:35", obstruction(8000, true)), ("08:40", rescue(B)), ("09:30", obstruction(8000, false))],
        vec![
            failure,
            ("08:35", obstruction(1000, true)),
            ("08:36", shunt),
            ("08:40", rescue(B)),
            ("09:30", obstruction(1000, false)),
        ],
        vec![("08:22:30", Incident::DivideTrain(1)), ("08:24:30", shunt)],
    ] {
        under_each(&incidents, |run, _| assert!(!run.codes_of_trouble().contains("L3.40")));
    }
}

#[test]
fn a_divided_train_is_joined_before_it_is_towed() {
    let rescue = Incident::SendRescue { train: 1, station: B, engine: 9001 };
    let failure = Incident::FailTrain { train: 1, at: Chainage(0) };
    under_each(&[("08:22:30", Incident::DivideTrain(1)), ("08:22:31", failure), ("08:30", rescue)], |run, _| {
        let is_rejoining = |action| matches!(action, Action::Stop(_, crate::rules::Stopping::Rejoin));
        assert!(run.record().deeds.iter().any(|deed| is_rejoining(deed.action)) && run.ended_at(1) == B);
    });
}

#[test]
fn a_gang_may_go_in_to_an_obstruction_and_a_runaway_among_them_is_a_hazard() {
    let events = [
        ("08:00", Incident::Obstruction { at: Chainage(1000), track: Track::I, present: true }),
        ("08:02", Incident::Works { hop: AB, track: Track::I, minutes: 40 }),
        ("08:15", Incident::Runaway { outlet: OUT_OF_B, rests_at: Some(AT), number: None }),
    ];
    let events = events.map(|(time, incident)| (time, incident.into()));
    let mut run = Simulation::new(&scenario(line(Bau, false), &[], &events), Staffing::Automatic);
    run.run_to_end();
    assert_eq!(run.record().worst_hazard().map(|mishap| mishap.hazard.kind), Some(HazardKind::ClosedTrack));
}

#[test]
fn a_train_sets_back_or_has_that_cancelled() {
    let asking = ("08:22:30", Incident::SetBack { train: 1, asked: true });
    under_each(&[asking], |run, _| {
        assert_eq!((run.codes_of_trouble().as_str(), run.ended_at(1)), ("L3.24 L3.25", A));
        assert!(run.leg(0, A).came_back && run.follows_only_once_in());
    });
    under_each(&[asking, ("08:26:30", Incident::CancelSetBack(1))], |run, has_ctc| {
        let cancelling = if has_ctc { "L3.26 L3.30" } else { "L3.26 L3.27 L3.28 L3.30 L3.31" };
        assert_eq!((run.codes_of_trouble(), run.ended_at(1)), (format!("L3.24 L3.25 {cancelling}"), B));
    });
}

#[test]
fn every_train_is_told_of_a_failed_crossing_and_stops_short_of_it() {
    under_each(&[("08:10", Incident::Crossing { at: AT, failed: true })], |run, _| {
        assert_eq!(run.codes_of_trouble(), "L5.5 L5.6 L5.5 L5.6");
        assert!(run.record().journeys[0].path.iter().any(|point| (point.position.0, point.speed) == (5980.0, 0.0)));
    });
}

#[test]
fn no_train_is_sent_into_an_obstruction_a_shunt_or_works() {
    let obstruction = |present| Incident::Obstruction { at: AT, track: Track::I, present };
    for incidents in [
        vec![("08:10", obstruction(true)), ("08:40", obstruction(false))],
        vec![("08:10", Incident::Shunt { outlet: OUT_OF_B, minutes: 30, outside: true })],
        vec![("08:10", Incident::Works { hop: AB, track: Track::I, minutes: 31 })],
    ] {
        under_each(&incidents, |run, _| {
            assert!(run.leg(0, A).departed >= Clock::at(8, 40) || run.leg(0, A).track != Track::I)
        });
    }
}

#[test]
fn a_divided_train_stops_at_once_and_is_joined_up() {
    under_each(&[("08:22:30", Incident::DivideTrain(1))], |run, _| {
        assert_eq!(run.senders(Formula::DivisionReport), [Party::Driver(TrainId(0))]);
        assert!(run.record().journeys[0].arrived > Some(Clock::at(8, 35)));
    });
}

#[test]
fn a_radio_order_stops_a_train_short_of_an_obstruction_only_if_it_comes_in_time() {
    let ending = |head: f64| {
        let mut run =
            Simulation::new(&scenario(line(Bau, false), &[train(1, A, B, "08:00")], &[]), Staffing::Automatic);
        while run.motion(TrainId(0)).is_none_or(|(at, _)| at.0 < head) {
            run.run_until(run.now().after(0.5), |_| false);
        }
        run.play_out([Incident::Obstruction { at: AT, track: Track::I, present: true }.into()]);
        run.record().hazards.first().map(|mishap| (mishap.hazard.kind, mishap.encounter))
    };
    assert_eq!(ending(4400.0), None);
    // The order would come after he has seen it. From 160 km/h he loses 9 km/h in the 111 m that his reaction leaves.
    assert_eq!(ending(5500.0), Some((HazardKind::Obstruction, Some(Encounter::Collision(Speed(151))))));
}

/// A fault of B's points keeps its entry signal at stop, and the driver who is coming to it makes the mistake.
fn overrun(has_asfa: bool, lapse: impl Fn(crate::line::SignalId) -> Lapse) -> Simulation {
    let mut coming = train(3, A, B, "08:05");
    (coming.service.has_asfa, coming.service.speed) = (has_asfa, Speed(72));

    let stuck = Order::Points { station: B, side: Direction::Down, failed: true };
    let mut run = Simulation::new(&scenario(line(Blad, false), &[coming], &[("08:00", stuck)]), Staffing::Automatic);
    run.run_until(Clock::at(8, 7), |_| false);
    let signal = crate::rules::driver::signals_to_stop_at(run.world(), &run.world().trains()[0]).next().unwrap();
    assert!(run.make(Action::Lapse(TrainId(0), lapse(signal))));
    run.run_to_end();
    run
}

#[test]
fn how_far_a_train_overruns_follows_from_its_speed_its_braking_and_asfa() {
    // B's entry signal is at 9,500 m. From 20 m/s the emergency brake needs 200 m, and the beacon is 300 m before it.
    let stood_at = |run: Simulation| {
        let mut stops = run.record().deeds.iter().filter_map(|deed| match deed.action {
            Action::Move(_, crate::rules::Move::StopShort(at)) => Some(at.0),
            _ => None,
        });
        assert!(run.have_all_arrived() && run.record().mistakes[0].breaches[0].rule == Rule::StopAtSignal);
        stops.next()
    };
    assert_eq!(stood_at(overrun(true, Lapse::Overlook)), Some(9400));
    assert_eq!(stood_at(overrun(false, |signal| Lapse::BrakeLate(signal, 80))), Some(9580));
    // Braking 30 m late, he is under 60 km/h at the beacon, and is braked at the signal, from 4.9 m/s.
    assert_eq!(stood_at(overrun(true, |signal| Lapse::BrakeLate(signal, 30))), Some(9512));
    // With no ASFA he runs on until the RC has noticed, and raised him by radio.
    assert!(stood_at(overrun(false, Lapse::Overlook)) > Some(10_200));
}

/// How each of the CIAF's reports ended: in a collision, in a near miss, or with no other train.
#[test]
fn each_incident_ends_as_its_report_did_and_with_no_hazard_as_the_rules_require() {
    let (collision, near_miss) = (Some("closing_speed"), Some("distance_left"));
    for (name, kind, ending) in [
        ("12-2019", Some(HazardKind::HeadOn), collision),
        ("0040-2017", Some(HazardKind::ConflictingMove), near_miss),
        ("0064-2009", Some(HazardKind::SharedCanton), near_miss),
        ("09-2021", Some(HazardKind::HeadOn), near_miss),
        ("19-2020", Some(HazardKind::HeadOn), near_miss),
        ("70-2022", Some(HazardKind::ConflictingMove), near_miss),
        ("0036-2016", Some(HazardKind::Shunt), near_miss),
        ("108-2022", Some(HazardKind::HeadOn), near_miss),
        ("46-2022", Some(HazardKind::UnprotectedContravia), near_miss),
        ("0045-2012", Some(HazardKind::SharedCanton), near_miss),
        ("0004-2016", Some(HazardKind::CatchingUp), near_miss),
        ("0022-2009", Some(HazardKind::ConflictingMove), collision),
        ("0068-2009", Some(HazardKind::Derailment), None),
        ("0074-2012", None, None),
        ("0007-2012", Some(HazardKind::CatchingUp), collision),
        ("0018-2010", Some(HazardKind::CatchingUp), collision),
        ("0030-2009", Some(HazardKind::HeadOn), collision),
    ] {
        let mut runs =
            vec![Simulation::new(&bundled(&format!("ciaf-{name}")).scenario().unwrap(), Staffing::Automatic); 2];
        runs[1].take(&Input::Participation(Participation {
            staffing: Staffing::Automatic,
            as_it_happened: true,
            ..Participation::default()
        }));
        runs.iter_mut().for_each(Simulation::run_to_end);
        assert!(
            runs[0].is_over() && runs[0].record().hazards.is_empty() && runs[0].record().refusals.is_empty(),
            "{name}"
        );
        let worst = runs[1].record().worst_hazard();
        let outcome =
            (worst.map(|mishap| mishap.hazard.kind), worst.and_then(|mishap| Some(mishap.encounter?.figure().0)));
        assert!(runs[1].unmade_mistakes().is_empty() && !runs[1].record().mistakes.is_empty(), "{name}");
        assert_eq!(outcome, (kind, ending), "{name}");
    }
}

#[test]
fn a_train_sent_wrongly_into_a_bt_canton_is_not_let_go_on_but_set_back() {
    let mut run = Simulation::new(&bundled("ciaf-0045-2012").scenario().unwrap(), Staffing::Automatic);
    run.take(&Input::Participation(Participation {
        staffing: Staffing::Automatic,
        as_it_happened: true,
        ..Participation::default()
    }));
    run.run_to_end();
    assert!(run.senders(Formula::StopOrder).len() == 1 && run.senders(Formula::SetBack).len() == 1 && run.is_over());
}

#[test]
fn an_exam_with_an_incident_can_be_set_on_each_block_and_is_the_same_for_a_seed() {
    for block in [Bau, Bad, Blau, BlockSystem::Bt] {
        let layout = Arc::new(Layout::new(line(block, false)).unwrap());
        let events = |seed| set_exam_with_incident(&layout, seed).unwrap().events;
        for seed in 1..6 {
            assert!(
                events(seed) == events(seed)
                    && events(seed).iter().any(|(_, order)| matches!(order, Order::Incident(_)))
            );
        }
    }
}
