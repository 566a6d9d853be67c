use crate::rules::tests::prelude::*;
use BlockSystem::Bt;
use Clearance::*;
use ClearanceStep::*;

cases!(bab_hold, nominal_block, bem, nominal_bt, bca_without_atp, no_exit_signal, non_shunting);

fn nominal_block(seen: &mut Seen) {
    for (block, [canton, direction, out_of_order]) in [
        (Bau, [Rule::BaCantonFree, Rule::BaDirection, Rule::BaOutOfOrder]),
        (Blau, [Rule::BlaCantonFree, Rule::BlaDirection, Rule::BlaOutOfOrder]),
        (Bsl, [Rule::BslCantonFree, Rule::BslDirection, Rule::BslOutOfOrder]),
        (Bca, [Rule::BcaCantonFree, Rule::BcaDirection, Rule::BcaOutOfOrder]),
    ] {
        let mut b = Bench::new(plain(block), &[(A, B), (A, B), (B, A)]);
        b.place(FIRST, MAIN).place(SECOND, LOOP).place(TrainId(2), LOOP);
        let [first, second, opposing] = [FIRST, SECOND, TrainId(2)].map(|train| b.exit(train, Track::I, true));
        let idle = b.clone();
        seen.contrast(
            out_of_order,
            (idle.clone().act(Order::FailBlock { stretch: AB, track: None }), first),
            (&idle, first),
        );
        seen.contrast(
            Rule::TrackClosed,
            (idle.clone().act(Order::CloseTrack { stretch: AB, track: None }), first),
            (&idle, first),
        );
        seen.contrast(direction, (b.act(first), opposing), (&idle, opposing));
        b.advance(FIRST, if matches!(block, Bau | Bca) { 2 } else { 3 });
        let entry = b.entry(FIRST, B, Track::I, MAIN);
        seen.until(canton, &mut b, second, |b| {
            if matches!(block, Bau | Bca) { b.advance(FIRST, 1) } else { b.act(entry).advance(FIRST, 2) }
        });
    }
    let past = |opening| Bench::new(with_closed(plain(Bau), B, opening), &[(A, C)]).place(FIRST, MAIN).clone();
    let (nc, ac) = (past(Opening::Nc), past(Opening::Ac));
    seen.contrast(Rule::NcStationClosed, (&nc, nc.exit(FIRST, Track::I, true)), (&ac, ac.exit(FIRST, Track::I, true)));
}

fn bem(seen: &mut Seen) {
    for (block, steps) in [(Bem, &[ElectricAsked, ElectricHeld][..]), (BemToma, &[ElectricHeld])] {
        let mut b = ready(plain(block));
        b.place(TrainId(2), LOOP);
        let (exit, opposing, idle) = (b.exit(FIRST, Track::I, true), obtain(TrainId(2), B, steps[0]), b.clone());
        seen.until(Rule::BemLine, &mut b, exit, |b| steps.iter().fold(b, |b, &step| b.act(obtain(FIRST, A, step))));
        seen.contrast(Rule::BemCantonFree, (&b, opposing), (&idle, opposing));
        seen.contrast(
            Rule::BemOutOfOrder,
            (b.clone().act(Order::FailBlock { stretch: AB, track: None }), exit),
            (&b, exit),
        );

        let (release, unblock) = (clearance(FIRST, A, Release), clearance(FIRST, A, Unblock));
        seen.too_early(Rule::BemArrival, b.act(exit).advance(FIRST, 2), release);
        b.play_to(|action| action == release);
        seen.contrast(Rule::BemWillNotRelease, (b.clone().act(fault(Fault::Release, true)), release), (&b, release));
        seen.too_early(Rule::BemUnblock, b.act(fault(Fault::Release, true)), unblock);
    }
}

fn nominal_bt(seen: &mut Seen) {
    let mut b = ready(plain(Bt));
    let (clear, go) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), dispatch(FIRST, A, Go));
    b.act(b.exit(FIRST, Track::I, false));
    seen.until(Rule::LineGranted, &mut b, clear, |b| b.act(dispatch(FIRST, A, Ask)).act(dispatch(FIRST, A, Grant)));
    seen.until(Rule::NominalBtGo, &mut b, go, |b| b.act(clear));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(go));
}

fn bca_without_atp(seen: &mut Seen) {
    let mut b = ready(line(Bca, true));
    let exit = b.act(fault(Fault::Atp, true)).exit(FIRST, Track::I, true);
    seen.until(Rule::AtpOff, &mut b, exit, |b| b.act(obtain(FIRST, A, AtpOff)));
    // Two markers on, BCA would let the next train follow.
    b.act(exit).advance(FIRST, 4).place(SECOND, MAIN).act(obtain(SECOND, A, AtpOff));
    let second = b.exit(SECOND, Track::I, true);
    seen.too_early(Rule::BslCantonFree, &b, second);
}

fn no_exit_signal(seen: &mut Seen) {
    let on_loop =
        |line| Bench::new(without_exit(line, A, LOOP, Direction::Up), &[(A, B), (A, B)]).place(FIRST, LOOP).clone();
    let go = |b: &Bench| Action::Rebase(FIRST, driver::signal_holding(b.world(), b.train(FIRST)).unwrap());
    let mut b = on_loop(plain(Bad));
    let (route, look) = (b.exit(FIRST, Track::I, false), obtain(FIRST, A, SeenClear));
    // With a train in the second canton, the other signal shows only anuncio de parada.
    let mut busy = b.clone();
    busy.place(SECOND, MAIN).clear_exit(SECOND, Track::I).advance(SECOND, 3);
    seen.until(Rule::ExitSeenClear, &mut busy, look, |b| b.advance(SECOND, 1));
    let dark = |name| Order::Signal {
        site: b.railway.layout.signal(b.signal(if name == "23" { B } else { A }, name)).site.unwrap(),
        fault: Some(SignalFault::Dark),
    };
    for faults in [
        vec![dark("S1/1"), dark("S1/2")],
        vec![dark("23")],
        vec![Order::Points { station: A, side: Direction::Up, failed: true }],
    ] {
        let mut faulty = b.clone();
        faults.into_iter().for_each(|fault| _ = faulty.act(fault));
        seen.contrast(Rule::ExitSeenClear, (&faulty, look), (&b, look));
    }
    let short = on_loop(line_at(Bad, false, &[0.0, 2.0]));
    seen.contrast(Rule::ExitSeenClear, (&short, look), (&b, look));
    seen.until(Rule::ExitSeenClear, &mut b, route, |b| b.act(look));
    let (unrouted, going) = (b.clone(), go(&b));
    seen.contrast(Rule::RouteToNormalTrack, (&unrouted, going), (b.act(route), going));
    for block in [Bau, Bab, Blau, Blad, Blab, Bsl, Bca, Bem] {
        let mut other = on_loop(plain(block));
        other.act(route);
        seen.contrast(Rule::NoExitSignal, (&other, go(&other)), (&b, go(&b)));
    }
    let mut by_ctc = on_loop(line(Bad, true));
    let go = go(by_ctc.act(route));
    seen.until(Rule::RouteConfirmed, &mut by_ctc, go, |b| b.act(obtain(FIRST, A, RouteConfirmed)));
}

fn non_shunting(seen: &mut Seen) {
    let mut b = ready(plain(Bad));
    b.railway.services[0].shunts = false;
    let exit = b.exit(FIRST, Track::I, true);
    seen.until(Rule::NonShuntingAnnounced, &mut b, exit, |b| b.act(obtain(FIRST, A, NonShunting)));
    b.act(exit).advance(FIRST, 2).place(SECOND, MAIN);
    let second = b.exit(SECOND, Track::I, true);
    assert_eq!(b.world().breaches(second).len(), 1, "the equipment would let it follow");
    seen.too_early(Rule::NonShuntingAhead, &b, second);
    seen.too_early(Rule::ArrivalComplete, &b, clearance(FIRST, A, ConfirmArrival));
}

fn bab_hold(seen: &mut Seen) {
    let stuck = stuck_exit();
    let (mut b, rebase) = held(plain(Bab), stuck);
    seen.until(Rule::BabHold, &mut b, rebase, |b| b.act(obtain(FIRST, A, HoldAsked)).act(obtain(FIRST, A, HoldAgreed)));
    let opposing = b.play_out().place(TrainId(2), LOOP).exit(TrainId(2), Track::I, true);
    let (lift, held_back) = (Action::LiftHold(Hold { from: A, heading: Direction::Up, track: Track::I }), b.clone());
    seen.until(Rule::BabHoldLifted, &mut b, lift, |b| b.act(stuck.remedy().unwrap()));
    seen.contrast(Rule::BabHeld, (&held_back, opposing), (b.act(lift), opposing));
}
