//! A mistake breaks a rule but is physically possible, and its hazard shows in the truth alone.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::rules::hazard::HazardKind;

fn hazards(bench: &Bench, train: TrainId) -> Vec<HazardKind> {
    hazard::hazards_of(bench.world(), bench.train(train)).map(|hazard| hazard.kind).collect()
}

/// BT from A to B, with the first train out on the line.
fn one_under_way(second: (StationId, StationId)) -> Bench {
    let mut b = under(Regime::Bt, line(Bau, false), AB, &[(A, B), second]);
    let go = b.place(FIRST, MAIN).play_to(|action| action == dispatch(FIRST, A, Dispatch::Go));
    b.act(go).advance(FIRST, 3).place(SECOND, StationTrack::LOOP);
    b
}

#[test]
fn granting_a_taken_canton_ends_head_on() {
    let mut b = one_under_way((B, A));
    b.act(dispatch(SECOND, B, Dispatch::Ask)).force(dispatch(SECOND, B, Dispatch::Grant));
    b.act(b.exit(SECOND, Track::I, false)).force(notice(SECOND, B, Notifying::Notify { to: A })).force(dispatch(
        SECOND,
        B,
        Dispatch::Go,
    ));
    assert_eq!(hazards(b.advance(SECOND, 1), SECOND), []);
    assert_eq!(hazards(b.advance(SECOND, 1), SECOND), [HazardKind::HeadOn]);
}

#[test]
fn after_an_early_arrival_notice_every_step_looks_lawful_and_one_train_catches_the_other() {
    let mut b = one_under_way((A, B));
    b.force(dispatch(FIRST, A, Dispatch::ReportArrival)).act(dispatch(SECOND, A, Dispatch::Ask)).act(dispatch(
        SECOND,
        A,
        Dispatch::Grant,
    ));
    b.act(b.exit(SECOND, Track::I, false)).act(notice(SECOND, A, Notifying::Notify { to: B })).act(dispatch(
        SECOND,
        A,
        Dispatch::Go,
    ));
    assert_eq!(hazards(b.advance(SECOND, 2), SECOND), []);
    assert_eq!(hazards(b.advance(SECOND, 1), SECOND), [HazardKind::CatchingUp]);
}

#[test]
fn passing_an_exit_signal_at_stop_fouls_another_trains_points() {
    let mut b = Bench::new(line(Bau, false), &[(A, B), (A, B)]);
    b.place(FIRST, MAIN).place(SECOND, StationTrack::LOOP).clear_exit(FIRST, Track::I).advance(FIRST, 1);
    assert_eq!(hazards(b.force(Action::Move(SECOND, Move::Advance)), SECOND), [HazardKind::ConflictingMove]);
}

#[test]
fn working_equipment_cannot_be_overridden() {
    let mut b = Bench::new(line(Bau, false), &[(A, B), (B, A)]);
    b.place(FIRST, MAIN).place(SECOND, MAIN).clear_exit(FIRST, Track::I);
    let (before, opposing) = (b.state.clone(), b.exit(SECOND, Track::I, true));
    assert_eq!(b.railway.perform(&mut b.state, opposing), Err(Breach { rule: Rule::BaDirection, train: Some(FIRST) }));
    assert_eq!(b.state, before);
}
