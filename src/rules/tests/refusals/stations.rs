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
    seen.too_early(Rule::AskToJoin, b.act(both), step(ChangeStep::HandOver));
    seen.too_early(Rule::ChangeAgreed, &b, step(ChangeStep::PassControl(A)));
    b.play_to(|action| action == step(ChangeStep::PassControl(A)));
    seen.too_early(Rule::ChangeUnderWay, b.place(FIRST, MAIN), dispatch(FIRST, A, Ask));

    b.play_out().place(SECOND, MAIN);
    let (unlock, ask) = (Interlocking::UnlockThrough(B, Track::I), dispatch(SECOND, A, Ask));
    seen.contrast(Rule::ThroughRouteFixed, (&b, unlock), (&under(Bt, line(Bad, true), AC, &[]), unlock));
    seen.until(Rule::TakesNoPart, &mut b, ask, |b| {
        b.act(Order::Staff(B)).act(join(&[B])).play_to(|action| action == ask);
        b
    });
    b.play_out().act(Order::RepairBlock { stretch: AC, track: None });
    seen.contrast(Rule::CtcRestoresHandedOver, (&b, formality(AB, ProposeEnd { by: A })), (&b, formality(AB, CallEnd)));
}

pub fn joining_and_leaving(seen: &mut Seen) {
    use Rule::*;
    for (regime, [leaving, joining, free]) in [
        (Bt, [WithdrawAuthorisation, JoinAuthorisation, BtChangeNeedsFreeCantons]),
        (Btv, [BtvWithdrawAuthorisation, BtvJoinAuthorisation, BtvChangeNeedsFreeCantons]),
    ] {
        let mut b = under(regime, plain(Bad), AC, &[(A, C)]);
        seen.contrast(OnlyIntermediateWithdraws, (&b, withdraw(C)), (&b, withdraw(B)));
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
