use crate::rules::tests::prelude::*;
use Clearance::*;

cases!(modes, remote_control, opening_and_closing);

fn modes(seen: &mut Seen) {
    let (to_ml, to_mc) = (Order::SetControl(B, Control::Local), Order::SetControl(B, Control::Central));
    seen.contrast(Rule::McNeedsCtc, (&Bench::new(plain(Bad), &[]), to_mc), (&Bench::new(in_ml(Bad), &[]), to_mc));
    let mut b = Bench::new(line(Bad, true), &[]);
    seen.until(Rule::MlNeedsRc, &mut b, to_ml, |b| b.act(Order::Staff(B)));
    seen.contrast(Rule::CtcBtStationsInMc, (b.clone().order_bt(AB), to_ml), (b.order_btv(AB), to_ml));
    for (regime, rule) in [(Bt, Rule::TakingPartNeedsMl), (Btv, Rule::BtvTakingPartNeedsMl)] {
        let pair = under(regime, in_ml(Bad), AB, &[]);
        seen.contrast(rule, (&pair, to_mc), (&pair, Order::SetControl(C, Control::Central)));
    }
}

fn remote_control(seen: &mut Seen) {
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

fn opening_and_closing(seen: &mut Seen) {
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
