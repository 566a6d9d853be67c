use crate::rules::tests::prelude::*;

cases!(bt_cycle, btv_cycle, ctc_cycle);

fn bt_cycle(seen: &mut Seen) {
    let mut b = under(Bt, plain(Bad), AC, &[(A, C), (A, B)]);
    b.act(Action::Move(FIRST, Move::Appear(MAIN)));
    let go = dispatch(FIRST, A, Go);
    for rule in [Rule::LineGranted, Rule::ExitRouteSet, Rule::BtNotice, Rule::GoWhenReady] {
        seen.too_early(rule, &b, go);
    }
    let granted = [dispatch(FIRST, A, Ask), dispatch(FIRST, A, Grant)];
    b.act(b.exit(FIRST, Track::I, false));
    let (clear, entry) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), b.entry(FIRST, B, Track::I, MAIN));
    seen.until(Rule::EntryAfterGranting, &mut b.clone(), entry, |b| b.act(granted[0]).act(granted[1]));
    seen.until(Rule::AskAfterGranting, &mut b, dispatch(FIRST, B, Ask), |b| b.act(granted[0]).act(granted[1]));

    let mut nominal = Bench::new(plain(Bad), &[(A, C)]);
    nominal.place(FIRST, MAIN);
    nominal.act(nominal.exit(FIRST, Track::I, false));
    seen.contrast(Rule::BtExitsStayAtStop, (&b, clear), (&nominal, clear));

    b.play_to(|action| action == go);
    let before_go = b.clone();
    seen.contrast(
        Rule::StopBeforeCancelling,
        (b.act(go), dispatch(FIRST, A, Cancel)),
        (&before_go, dispatch(FIRST, A, Cancel)),
    );
    b.advance(FIRST, 2).place(SECOND, LOOP);
    seen.too_early(Rule::ArrivalComplete, &b, dispatch(FIRST, A, ReportArrival));
    seen.too_early(Rule::CantonFree, b.act(dispatch(SECOND, A, Ask)), dispatch(SECOND, A, Grant));

    // Coming off a working block, the train has to stop for its notice.
    let mut running = under(Bt, plain(Bad), BC, &[(A, C)]);
    running.place(FIRST, MAIN).play_to(|action| action == Action::Move(FIRST, Move::Halt));
    seen.too_early(Rule::NoticeAtStandstill, &running, notice(FIRST, B, Notify { to: C }));
}

fn btv_cycle(seen: &mut Seen) {
    let mut b = under(Btv, plain(Bad), AB, &[(B, A), (A, B)]);
    b.place(FIRST, MAIN);
    seen.too_early(Rule::ContraviaNotice, &b, dispatch(FIRST, B, Go));
    b.act(dispatch(FIRST, B, Ask)).act(dispatch(FIRST, B, Grant));
    seen.contrast(
        Rule::ContraviaExitsStayAtStop,
        (&b, b.exit(FIRST, Track::I, true)),
        (&b, b.exit(FIRST, Track::I, false)),
    );
    b.place(SECOND, MAIN).act(dispatch(SECOND, A, Ask));
    seen.too_early(Rule::BtvNoOpposingTrain, &b, dispatch(SECOND, A, Grant));
    seen.too_early(Rule::LineGranted, &b, b.exit(SECOND, Track::I, true));
}

fn ctc_cycle(seen: &mut Seen) {
    let mut bt = under(Bt, line(Bad, true), AC, &[(A, C)]);
    seen.too_early(Rule::CtcBooksTrain, bt.place(FIRST, MAIN), notice(FIRST, A, Notify { to: C }));
    let unlock = Interlocking::UnlockThrough(B, Track::I);
    seen.contrast(Rule::ThroughRoutes, (bt.clone().act(dispatch(FIRST, A, Book { to: C })), unlock), (&bt, unlock));

    let mut b = under(Btv, line(Bad, true), AC, &[(C, A)]);
    b.place(FIRST, MAIN);
    seen.contrast(
        Rule::CtcBtvStationByStation,
        (&b, dispatch(FIRST, C, Book { to: A })),
        (&b, dispatch(FIRST, C, Book { to: B })),
    );
    seen.too_early(Rule::CtcChecksContravia, &b, notice(FIRST, C, Notify { to: B }));
    let mut normal = under(Btv, line(Bad, true), AC, &[(A, C)]);
    normal.place(FIRST, MAIN);
    seen.too_early(Rule::CtcBtvBooksTrain, &normal, normal.exit(FIRST, Track::I, true));
    b.play_to(is_advance);
    b.act(b.entry(FIRST, B, Track::I, MAIN)).advance(FIRST, 8);
    seen.until(Rule::CtcLogsContravia, &mut b, dispatch(FIRST, C, ReportArrival), |b| {
        b.act(dispatch(FIRST, C, LogDeparture))
    });
}

#[test]
fn a_line_that_was_refused_is_granted_only_after_it_is_offered_and_asked_for_again() {
    let mut b = under(Bt, line(Bad, false), AB, &[(A, B)]);
    let step = |step| dispatch(FIRST, A, step);
    b.place(FIRST, MAIN).act(step(Ask));
    assert_eq!(b.world().telefonema(step(Refuse)).map(|sent| sent.formula), Some(Formula::Refuse));
    assert!(b.act(step(Refuse)).world().refusal(step(Grant)).is_some());
    b.act(step(Invite)).act(step(Ask)).act(step(Grant));
}
