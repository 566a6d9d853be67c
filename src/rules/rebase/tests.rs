use crate::rules::tests::prelude::*;
use Clearance::*;

cases!(rebase, rebase_or_bt, wrong_points);

fn rebase(seen: &mut Seen) {
    // Only where signals divide cantons does a driver who passes one by himself run on sight.
    let behind_a_train = |block| {
        let mut b = Bench::new(with_closed(plain(block), B, Opening::Ac), &[(A, C), (A, C)]);
        b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Interlocking(Interlocking::SetRoute { passage, .. }) if passage.station == C));
        let exit = b.place(SECOND, MAIN).exit(SECOND, Track::I, false);
        let site = crate::line::Site::Gate(B, crate::line::Gate::Exit(MAIN, Direction::Up));
        let miss = Action::Move(SECOND, Move::MissSignal(b.signal(A, "S1/1")));
        b.act(exit).force(miss);
        b.act(Order::Signal { site, fault: Some(SignalFault::AtStop) }).act(Action::Tell(SECOND, B));
        while let Some(step) = guide::next_move(b.world(), b.train(SECOND)) {
            b.act(step);
        }
        let pass = Action::Move(SECOND, Move::PassOnOwnCheck(b.signal(B, "S1/1")));
        (b, pass)
    };
    let (refused, allowed) = (behind_a_train(Blad), behind_a_train(Bsl));
    seen.contrast(Rule::TrainInCantonAhead, (&refused.0, refused.1), (&allowed.0, allowed.1));

    let mut b = Bench::new(line(Blad, true), &[(A, B), (A, B)]);
    b.place(FIRST, MAIN)
        .clear_exit(FIRST, Track::I)
        .advance(FIRST, 4)
        .act(Order::FailBlock { stretch: AB, track: None })
        .place(SECOND, MAIN);
    b.act(b.exit(SECOND, Track::I, false));
    let (rebase, entry) = (Action::Rebase(SECOND, b.signal(A, "S1/1")), b.entry(FIRST, B, Track::I, MAIN));
    seen.until(Rule::RebaseWayFree, &mut b, rebase, |b| {
        b.act(entry).advance(FIRST, 2).act(obtain(SECOND, A, Clearance::LastTrainChecked))
    });
}

fn rebase_or_bt(seen: &mut Seen) {
    let stuck = stuck_exit();
    let failed = Order::FailBlock { stretch: AB, track: None };
    for (rule, refused, allowed) in [
        (Rule::BauNeedsBt, held(plain(Bau), stuck), held(line(Bau, true), stuck)),
        (Rule::BabNeedsBt, held(plain(Bab), failed), held(line(Bab, true), failed)),
        (Rule::BlaNeedsBt, held(plain(Blau), stuck), held(line(Blau, true), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blab), stuck), held(plain(Blad), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blad), fault(Fault::Circuit, true)), held(plain(Blad), stuck)),
        (Rule::BslNeedsBt, held(plain(Bsl), fault(Fault::Circuit, true)), held(plain(Bsl), stuck)),
        // Its stations in ML leave it a line with CTC.
        (Rule::BauNeedsBt, held(plain(Bau), stuck), held(in_ml(Bau), stuck)),
        (Rule::BabHold, held(plain(Bab), stuck), held(in_ml(Bab), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blau), stuck), held(in_ml(Blau), stuck)),
        (Rule::BemNeedsBt, held(plain(Bem), stuck), held(plain(Bad), failed)),
    ] {
        seen.contrast(rule, (&refused.0, refused.1), (&allowed.0, allowed.1));
    }

    let mut two_ctcs = line(Bau, true);
    two_ctcs.stations[0].ctc_area = "Norte".into();
    let (mut b, rebase) = held(two_ctcs, stuck);
    seen.until(Rule::RebaseConsent, &mut b, rebase, |b| b.act(obtain(FIRST, A, RebaseConsent)));

    let mut b = ready(plain(BlockSystem::Bt));
    let go = b.act(stuck).play_to(|action| action == dispatch(FIRST, A, Go));
    assert!(nominal::still_needs_go(b.world(), b.train(FIRST), b.signal(A, "S1/1")));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(go));

    let (mut b, rebase) = held(line(Blau, true), fault(Fault::Circuit, true));
    seen.until(Rule::LastTrainChecked, &mut b, rebase, |b| b.act(obtain(FIRST, A, LastTrainChecked)));

    let (mut b, rebase) = held(line(Bad, true), stuck);
    b.act(Order::Staff(A)).act(Order::SetControl(A, Control::Local));
    seen.until(Rule::RebaseConsent, &mut b, rebase, |b| b.act(obtain(FIRST, A, RebaseConsent)));
}

fn wrong_points(seen: &mut Seen) {
    let mut b = under(Bt, with_points(plain(Bau), 5.3), AB, &[(A, B)]);
    let pass = b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Move(_, Move::PassOnOwnCheck(_))));
    seen.contrast(Rule::PointsLieWrong, (b.clone().act(fault(Fault::LinePoints, true)), pass), (&b, pass));
}
