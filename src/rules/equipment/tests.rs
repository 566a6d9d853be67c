use crate::rules::tests::prelude::*;
use {Aspect::*, StopCause::*};

cases!(missing_equipment, what_can_fail);

fn missing_equipment(seen: &mut Seen) {
    let mut b = Bench::new(without_exit(plain(Bau), A, LOOP, Direction::Up), &[(A, B), (A, B)]);
    b.place(FIRST, MAIN).place(SECOND, LOOP);
    seen.contrast(Rule::NoExitSignal, (&b, b.exit(SECOND, Track::I, true)), (&b, b.exit(FIRST, Track::I, true)));

    // Trains off the branch run toward A, so one from A that takes it can go no further.
    let mut junction = plain(Bau);
    junction.stations[1].branch = Some(Direction::Down);
    let [through, ending] = [C, B].map(|to| {
        let mut b = Bench::new(junction.clone(), &[(A, to)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I);
        b
    });
    let onto_branch = through.entry(FIRST, B, Track::I, StationTrack::Branch);
    seen.contrast(Rule::NoWayOn, (&through, onto_branch), (&ending, onto_branch));
}

fn what_can_fail(seen: &mut Seen) {
    let no_atp = fault(Fault::Atp, true);
    seen.contrast(Rule::NoSuchEquipment, (&ready(plain(Bad)), no_atp), (&ready(plain(Bca)), no_atp));
    let mut b = under(Bt, plain(Bau), AB, &[(A, B)]);
    seen.until(Rule::NoTrainThere, &mut b, fault(Fault::Vehicles, true), |b| {
        b.place(FIRST, MAIN).play_to(is_advance);
        b.advance(FIRST, 3)
    });
    b.act(fault(Fault::Vehicles, true)).play_out();
    seen.until(Rule::ArrivalComplete, &mut b, dispatch(FIRST, A, ReportArrival), |b| {
        b.act(fault(Fault::Vehicles, false))
    });
}

const A_TO_B: [(StationId, &str); 6] = [(A, "S1/1"), (B, "23"), (B, "41"), (B, "59"), (B, "E'1"), (B, "E1")];

#[test]
fn signals_close_behind_a_train_and_clear_again_in_turn() {
    let mut b = Bench::new(line(Bad, false), &[(A, C)]);
    b.place(FIRST, MAIN).clear_exit(FIRST, Track::I);
    assert_eq!(b.aspects(&A_TO_B), [ViaLibre, ViaLibre, ViaLibre, ViaLibre, AnuncioDeParada, Parada(NoRoute)]);
    b.advance(FIRST, 1);
    assert_eq!(b.aspects(&A_TO_B)[0], Parada(NoRoute));
    b.advance(FIRST, 4);
    assert_eq!(b.aspects(&A_TO_B)[1..4], [ViaLibre, AnuncioDeParada, Parada(Occupied(Some(FIRST)))]);
}

#[test]
fn the_advance_signal_announces_a_diverging_entry() {
    let mut b = Bench::new(line(Bad, false), &[(A, C)]);
    b.place(FIRST, MAIN).clear_exit(FIRST, Track::I);
    let (mut straight, mut diverging) = (b.clone(), b.clone());
    straight.act(b.entry(FIRST, B, Track::I, MAIN));
    diverging.act(b.entry(FIRST, B, Track::I, StationTrack::LOOP));
    assert_eq!(straight.aspects(&A_TO_B[4..]), [ViaLibre, AnuncioDeParada]);
    assert_eq!(diverging.aspects(&A_TO_B[4..]), [AnuncioDePrecaucion, AnuncioDeParada]);
}

#[test]
fn two_way_signals_clear_only_in_the_block_direction_which_mistake_kinds_with_the_train() {
    let mut b = Bench::new(line(Bau, false), &[(A, B)]);
    let both_ways = [(B, "41"), (A, "40")];
    assert_eq!(b.aspects(&both_ways), [Parada(BlockDirection); 2]);
    b.place(FIRST, MAIN).clear_exit(FIRST, Track::I);
    assert_eq!(b.aspects(&both_ways), [ViaLibre, Parada(BlockDirection)]);
    assert_eq!(b.play_out().world().block_direction(AB, Track::I), None);
}

#[test]
fn a_failure_closes_the_exit_darkens_the_line_and_spares_the_other_track() {
    let mut b = Bench::new(line(Bad, false), &[(A, C)]);
    b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).act(Order::FailBlock { stretch: AB, track: ON_I });
    assert!(matches!(b.aspects(&A_TO_B)[0], Aspect::Parada(_) | Aspect::Dark));
    assert_eq!(b.aspects(&A_TO_B[1..5]), [Dark, Dark, Dark, Parada(BlockFailed)]);
    assert_eq!(b.aspects(&[(A, "58")]), [ViaLibre]);
}

#[test]
fn blas_advance_signal_never_shows_stop_and_its_preavanzada_is_conditional() {
    let mut fast = line(Blad, false);
    fast.sections[0].speed = Speed(200);
    let mut b = Bench::new(fast, &[]);
    assert_eq!(b.aspects(&A_TO_B[3..5]), [ViaLibreCondicional, AnuncioDeParada]);
    assert_eq!(b.act(Order::FailBlock { stretch: AB, track: None }).aspects(&A_TO_B[3..5]), [Dark, AnuncioDeParada]);
}
