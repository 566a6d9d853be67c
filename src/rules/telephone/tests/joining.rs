use crate::rules::tests::prelude::*;

cases!(handing_over, handing_over_a_btv, joining_and_leaving);

fn handing_over(seen: &mut Seen) {
    let mut b = under(Bt, line(Bad, true), AC, &[(A, C), (A, B)]);
    let (both, step) = (join(&[A, C]), |step| change(ChangeKind::HandOver, &[A, C], step));
    seen.until(Rule::JoinNeedsRc, &mut b, both, |b| b.act(Order::Staff(A)).act(Order::Staff(C)));
    seen.contrast(Rule::TwoStationsTakeOver, (&b, join(&[A])), (&b, both));
    seen.contrast(Rule::NothingToJoin, (&b, join(&[D])), (&b, both));
    let mut busy = b.clone();
    busy.place(FIRST, MAIN).play_to(is_advance);
    seen.too_early(Rule::BtHandOverNeedsFreeCantons, busy.act(both), step(ChangeStep::HandOver));
    seen.too_early(Rule::AskToJoin, b.act(both), step(ChangeStep::HandOver));
    seen.too_early(Rule::ChangeAgreed, &b, step(ChangeStep::PassControl(A)));
    b.play_to(|action| action == step(ChangeStep::PassControl(A)));
    seen.too_early(Rule::ChangeUnderWay, b.place(FIRST, MAIN), dispatch(FIRST, A, Ask));

    b.play_out().place(SECOND, MAIN);
    let (unlock, ask) = (Interlocking::UnlockThrough(B, Track::I), dispatch(SECOND, A, Ask));
    seen.contrast(Rule::BtThroughRouteFixed, (&b, unlock), (&under(Bt, line(Bad, true), AC, &[]), unlock));
    seen.until(Rule::TakesNoPart, &mut b, ask, |b| {
        b.act(Order::Staff(B)).act(join(&[B])).play_to(|action| action == ask);
        b
    });
}

fn handing_over_a_btv(seen: &mut Seen) {
    let mut b = under(Btv, line(Bad, true), AC, &[(A, B)]);
    let (both, step) = (join(&[A, C]), |step| change(ChangeKind::HandOver, &[A, C], step));
    seen.until(Rule::BtvJoinNeedsRc, &mut b, both, |b| b.act(Order::Staff(A)).act(Order::Staff(C)));
    seen.contrast(Rule::BtvTwoStationsTakeOver, (&b, join(&[A])), (&b, both));
    let mut busy = b.clone();
    busy.place(FIRST, MAIN).play_to(is_advance);
    seen.too_early(Rule::BtvHandOverNeedsFreeCantons, busy.act(both), step(ChangeStep::HandOver));
    seen.too_early(Rule::BtvThroughRoute, b.act(both), step(ChangeStep::HandOver));
    seen.too_early(Rule::BtvChangeAgreed, &b, step(ChangeStep::PassControl(A)));
    let unlock = Interlocking::UnlockThrough(B, Track::I);
    let locked = b.act(Interlocking::LockThrough(B, Track::I)).clone();
    seen.contrast(Rule::ThroughRouteFixed, (b.play_out(), unlock), (&locked, unlock));
}

fn joining_and_leaving(seen: &mut Seen) {
    for (regime, [leaving, joining, free]) in [
        (Bt, [Rule::WithdrawAuthorisation, Rule::JoinAuthorisation, Rule::BtChangeNeedsFreeCantons]),
        (Btv, [Rule::BtvWithdrawAuthorisation, Rule::BtvJoinAuthorisation, Rule::BtvChangeNeedsFreeCantons]),
    ] {
        let mut b = under(regime, plain(Bad), AC, &[(A, C)]);
        seen.contrast(
            regime.pick(Rule::OnlyIntermediateWithdraws, Rule::BtvOnlyIntermediateWithdraws),
            (&b, withdraw(C)),
            (&b, withdraw(B)),
        );
        let mut busy = b.clone();
        busy.place(FIRST, MAIN).play_to(is_advance);
        let ask = change(ChangeKind::Withdraw, &[B], ChangeStep::Ask(B));
        seen.too_early(
            regime.pick(Rule::BtLeavingNeedsFreeCantons, Rule::BtvLeavingNeedsFreeCantons),
            busy.act(withdraw(B)),
            ask,
        );
        seen.too_early(leaving, b.act(withdraw(B)), change(ChangeKind::Withdraw, &[B], ChangeStep::Ask(B)));
        assert_eq!(b.play_out().world().procedures().map(|p| p.id.stretch).collect::<Vec<_>>(), [AC]);
        b.place(FIRST, MAIN).play_to(is_advance);
        seen.too_early(joining, b.act(join(&[B])), change(ChangeKind::Join, &[B], ChangeStep::Ask(B)));
        let answer = change(ChangeKind::Join, &[B], ChangeStep::Answer(Direction::Down));
        b.play_to(is_advance);
        seen.too_early(free, &b, answer);
        assert_eq!(b.play_out().world().procedures().map(|p| p.id.stretch).collect::<Vec<_>>(), [AB, BC]);
    }
}
