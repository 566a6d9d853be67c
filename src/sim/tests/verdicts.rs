//! What comes of a scenario's mistakes: each is made where it was meant, is believed in, or is said not to have been made.

use super::*;
use crate::line::BlockSystem::{self, *};
use crate::line::samples::*;
use crate::line::{Direction, Speed};
use crate::rules::{Action, Dispatch, HazardKind, Move};

fn at(speed: u16, starts_on: u8, mut train: Timetabled) -> Timetabled {
    (train.service.speed, train.service.starts_on) = (Speed(speed), Some(starts_on));
    train
}

fn named_step(verb: &'static str, train: u32) -> NamedStep {
    NamedStep { verb, train: Some(train), ..NamedStep::default() }
}

fn leaving_a(verb: &'static str, train: u32) -> NamedStep {
    let (platform, side) = (Some(3), Some(Direction::Up));
    NamedStep { station: Some(A), to: Some(B), track: ON_I, platform, side, ..named_step(verb, train) }
}

fn as_it_happened(
    block: BlockSystem,
    trains: &[Timetabled],
    events: &[(&str, Order)],
    mistakes: &[(&str, NamedStep)],
) -> Simulation {
    let mistakes = mistakes.iter().map(|(time, named_step)| (time.parse().unwrap(), named_step.clone())).collect();
    let mut run =
        Simulation::new(&Scenario { mistakes, ..scenario(line(block, false), trains, events) }, Staffing::Automatic);
    run.take(&Input::Participation(Participation { as_it_happened: true, ..run.participation() }));
    run.run_to_end();
    run
}

fn kinds(run: &Simulation) -> Vec<HazardKind> {
    run.record().hazards.iter().map(|mishap| mishap.hazard.kind).collect()
}

#[test]
fn two_trains_in_one_bt_canton_are_a_hazard_although_they_never_meet() {
    let trains = [at(100, 1, train(1, A, B, "08:10")), at(60, 3, train(3, A, B, "08:15"))];
    let unasked = ["set-route", "notify", "go"].map(|verb| ("08:15:10", leaving_a(verb, 3)));
    let run = as_it_happened(Bad, &trains, &bt(AB), &unasked);
    assert_eq!((kinds(&run), run.is_halted()), (vec![HazardKind::SharedCanton], false));
    assert!(run.record().journeys[0].arrived.unwrap() > run.record().hazards[0].time);
}

#[test]
fn a_driver_who_misses_a_signal_runs_on_as_if_it_had_been_clear() {
    let trains = [at(10, 1, train(1, A, B, "08:00")), at(160, 3, train(3, A, B, "08:02"))];
    let run = as_it_happened(Blad, &trains, &[], &[("08:06", named_step("pass-signal", 3))]);
    assert_eq!(kinds(&run), [HazardKind::SharedCanton, HazardKind::CatchingUp]);
}

#[test]
fn staff_send_a_train_on_a_wrong_grant_and_on_an_early_arrival_notice() {
    let trains = [at(30, 1, train(1, A, B, "08:10")), at(30, 3, train(3, A, B, "08:15"))];
    for mistakes in [
        vec![("08:16", leaving_a("ask", 3)), ("08:16", leaving_a("grant", 3))],
        vec![("08:16", leaving_a("report-arrival", 1))],
    ] {
        let run = as_it_happened(Bad, &trains, &bt(AB), &mistakes);
        assert_eq!(kinds(&run).first(), Some(&HazardKind::SharedCanton), "{mistakes:?}");
        assert!(!run.record().deeds.iter().any(|deed| matches!(deed.action, Action::Dispatch(_, Dispatch::Cancel))));
    }
}

#[test]
fn a_mistake_that_is_never_made_is_named_and_lands_on_no_later_signal() {
    // The train passes Brezo on clear signals, and then stands at Cerro's exit signal.
    let closure = [("07:00", Order::CloseTrack { stretch: Stretch { low: C, high: D }, track: None })];
    for time in ["08:02", "10:00"] {
        let to = if time == "08:02" { D } else { B };
        let run = as_it_happened(Bad, &[train(1, A, to, "08:00")], &closure, &[(time, named_step("pass-signal", 1))]);
        assert_eq!(run.unmade_mistakes(), [(time.parse().unwrap(), &named_step("pass-signal", 1))]);
        assert!(!run.record().deeds.iter().any(|deed| matches!(deed.action, Action::Move(_, Move::PassOnOwnCheck(_)))));
    }
}
