//! Stations that join, leave, open and close.

use super::*;
use crate::line::StationSet;

fn set(stations: &[StationId]) -> StationSet {
    StationSet::of(stations.iter().copied()).unwrap()
}

fn join(stations: &[StationId]) -> Order {
    Order::Join { stations: set(stations), track: ON_I }
}

fn withdraw(station: StationId) -> Order {
    Order::Withdraw { stations: set(&[station]), track: ON_I }
}

fn change(kind: ChangeKind, stations: &[StationId], step: ChangeStep) -> Action {
    Action::Change(ChangeId { kind, stations: set(stations), track: Track::I }, step)
}

pub fn handing_over(seen: &mut Seen) {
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
    b.play_out().act(Order::RepairBlock { stretch: AC, track: None });
    seen.contrast(Rule::CtcRestoresHandedOver, (&b, formality(AB, ProposeEnd { by: A })), (&b, formality(AB, CallEnd)));
}

pub fn handing_over_a_btv(seen: &mut Seen) {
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

pub fn losing_control(seen: &mut Seen) {
    let fail_ctc = Order::Fault { fault: Fault::Ctc, present: true, stretch: AC, track: None };
    let mut b = under(Bt, line(Bad, true), AC, &[(A, B), (A, C)]);
    b.act(Order::Staff(A)).act(Order::Staff(B)).act(Order::Staff(C)).place(FIRST, MAIN);
    let (to_ml, book) = (Order::SetControl(A, Control::Local), dispatch(FIRST, A, Book { to: B }));
    seen.until(Rule::CtcBtStationsInMc, &mut b.clone(), to_ml, |b| b.act(fail_ctc));
    seen.contrast(Rule::CtcOutOfOrder, (b.clone().act(fail_ctc), book), (&b, book));
    seen.until(Rule::EmergencyMl, b.clone().act(Order::EmergencyMl(A)), book, |b| {
        b.act(Order::SetControl(A, Control::Central))
    });

    b.play_to(is_advance);
    b.advance(FIRST, 2).act(fail_ctc).act(join(&[A, C]));
    let hand_over = |stations| change(ChangeKind::HandOver, stations, ChangeStep::HandOver);
    let mut with_b = b.clone();
    seen.too_early(Rule::SituationTold, with_b.act(join(&[B])), hand_over(&[A, B, C]));
    with_b.play_to(|action| action == hand_over(&[A, B, C]));
    seen.contrast(Rule::ReceiverJoins, (&b, hand_over(&[A, C])), (&with_b, hand_over(&[A, B, C])));
}

pub fn joining_and_leaving(seen: &mut Seen) {
    use Rule::*;
    for (regime, [leaving, joining, free]) in [
        (Bt, [WithdrawAuthorisation, JoinAuthorisation, BtChangeNeedsFreeCantons]),
        (Btv, [BtvWithdrawAuthorisation, BtvJoinAuthorisation, BtvChangeNeedsFreeCantons]),
    ] {
        let mut b = under(regime, plain(Bad), AC, &[(A, C)]);
        seen.contrast(
            regime.pick(OnlyIntermediateWithdraws, BtvOnlyIntermediateWithdraws),
            (&b, withdraw(C)),
            (&b, withdraw(B)),
        );
        let mut busy = b.clone();
        busy.place(FIRST, MAIN).play_to(is_advance);
        let ask = change(ChangeKind::Withdraw, &[B], ChangeStep::Ask(B));
        seen.too_early(regime.pick(BtLeavingNeedsFreeCantons, BtvLeavingNeedsFreeCantons), busy.act(withdraw(B)), ask);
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

pub fn opening_and_closing(seen: &mut Seen) {
    let mut part_time = plain(Bau);
    part_time.stations[1].opening = Opening::Ac;
    let (mut b, close) = (Bench::new(part_time.clone(), &[(A, C)]), Order::SetClosed(B, true));
    seen.contrast(Rule::CannotClose, (&b, Order::SetClosed(C, true)), (&b, close));
    b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 2);
    seen.until(Rule::StationChangeNeedsFreeLine, &mut b, close, Bench::play_out);

    let mut b = under(Bt, part_time, AC, &[(A, C)]);
    seen.until(Rule::WithdrawBeforeClosing, &mut b, close, |b| b.act(withdraw(B)).play_out());

    let mut b = under(Bt, with_closed(plain(Bau), B, Opening::Ac), AC, &[(A, C)]);
    let look = b.place(FIRST, MAIN).play_to(|action| action == Action::Move(FIRST, Move::CheckBoard(B)));
    let pass = Action::Move(FIRST, Move::PassOnOwnCheck(b.signal(B, "S1/1")));
    for remedy in [look, Action::Tell(FIRST, B)] {
        seen.until(Rule::BoardFirst, &mut b.clone(), pass, |b| b.act(remedy));
    }
}
