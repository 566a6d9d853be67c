//! What each nominal block, and each way of working stations, asks before a departure.

use super::*;
use crate::line::BlockSystem::Bt;
use Clearance::*;
use ClearanceStep::*;

pub fn bem(seen: &mut Seen) {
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

pub fn nominal_bt(seen: &mut Seen) {
    let mut b = ready(plain(Bt));
    let (clear, go) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), dispatch(FIRST, A, Go));
    b.act(b.exit(FIRST, Track::I, false));
    seen.until(Rule::LineGranted, &mut b, clear, |b| b.act(dispatch(FIRST, A, Ask)).act(dispatch(FIRST, A, Grant)));
    seen.until(Rule::NominalBtGo, &mut b, go, |b| b.act(clear));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(go));
}

pub fn bca_without_atp(seen: &mut Seen) {
    let mut b = ready(line(Bca, true));
    let exit = b.act(fault(Fault::Atp, true)).exit(FIRST, Track::I, true);
    seen.until(Rule::AtpOff, &mut b, exit, |b| b.act(obtain(FIRST, A, AtpOff)));
    // Two markers on, BCA would let the next train follow.
    b.act(exit).advance(FIRST, 4).place(SECOND, MAIN).act(obtain(SECOND, A, AtpOff));
    let second = b.exit(SECOND, Track::I, true);
    seen.too_early(Rule::BslCantonFree, &b, second);
}

pub fn remote_control(seen: &mut Seen) {
    let mut b = ready(line(Bad, true));
    let (exit, to_ml) = (b.exit(FIRST, Track::I, true), Order::SetControl(A, Control::Local));
    seen.contrast(Rule::CtcOutOfOrder, (b.clone().act(fault(Fault::Ctc, true)), exit), (&b, exit));
    let mut toward_ml = b.clone();
    toward_ml.act(Order::Staff(B)).act(Order::SetControl(B, Control::Local));
    seen.contrast(Rule::CtcConsent, (b.act(Order::Staff(A)).act(to_ml), exit), (&toward_ml, exit));
    seen.until(Rule::CtcConsent, &mut b, exit, |b| b.act(obtain(FIRST, A, CtcConsent)));

    let mut bare = line(Bau, true);
    bare.stations[1].lacks_ml = true;
    let mut b = Bench::new(bare, &[]);
    seen.contrast(
        Rule::NoLocalPanel,
        (&b.act(Order::Staff(A)).act(Order::Staff(B)).clone(), Order::SetControl(B, Control::Local)),
        (&b, to_ml),
    );
}

pub fn no_exit_signal(seen: &mut Seen) {
    let on_loop =
        |line| Bench::new(without_exit(line, A, LOOP, Direction::Up), &[(A, B), (A, B)]).place(FIRST, LOOP).clone();
    let go = |b: &Bench| Action::Rebase(FIRST, b.world().signal_holding(b.train(FIRST)).unwrap());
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

pub fn non_shunting(seen: &mut Seen) {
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
