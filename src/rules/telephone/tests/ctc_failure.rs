use crate::rules::tests::prelude::*;

cases!(losing_control);

fn losing_control(seen: &mut Seen) {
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
