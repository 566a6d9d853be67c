use crate::rules::tests::prelude::*;

cases!(restoring, restoring_what_was_handed_over);

fn restoring(seen: &mut Seen) {
    let (repair, propose) = (Order::RepairBlock { stretch: AB, track: None }, formality(AB, ProposeEnd { by: A }));
    seen.until(Rule::RestoreNeedsRepair, &mut under(Bt, plain(Bad), AB, &[]), propose, |b| b.act(repair));
    let under_way = |regime, line, journey| {
        let mut b = under(regime, line, AB, &[journey]);
        b.place(FIRST, MAIN).play_to(is_advance);
        b.advance(FIRST, 2).act(repair).clone()
    };
    seen.until(Rule::RestoreAfterLastTrain, &mut under_way(Bt, plain(Blad), (A, B)), propose, Bench::play_out);
    seen.until(
        Rule::CtcRestoresWhenFree,
        &mut under_way(Bt, line(Bad, true), (A, B)),
        formality(AB, End),
        Bench::play_out,
    );
    let mut bad = under_way(Bt, plain(Bad), (A, B));
    seen.until(Rule::NoticeEndsWithBt, &mut bad, Action::EndNotice(FIRST), |b| {
        b.act(propose).act(formality(AB, AgreeEnd))
    });
    for (ctc, rule, end) in
        [(false, Rule::BtvEndsAfterLastTrain, propose), (true, Rule::CtcEndsBtvWhenFree, formality(AB, End))]
    {
        seen.contrast(
            rule,
            (&under_way(Btv, line(Bad, ctc), (B, A)), end),
            (&under_way(Btv, line(Bad, ctc), (A, B)), end),
        );
    }
}

fn restoring_what_was_handed_over(seen: &mut Seen) {
    let mut b = under(Bt, line(Bad, true), AB, &[]);
    b.act(Order::Staff(A)).act(Order::Staff(B)).act(join(&[A, B]));
    b.play_out().act(Order::RepairBlock { stretch: AC, track: None });
    seen.contrast(Rule::CtcRestoresHandedOver, (&b, formality(AB, ProposeEnd { by: A })), (&b, formality(AB, CallEnd)));
    assert_eq!(b.world().post(B).control, Control::Local);
    b.act(formality(AB, CallEnd)).act(formality(AB, AnswerEnd(A))).act(formality(AB, AnswerEnd(B)));
    assert_eq!((b.world().procedures().count(), b.world().post(B).control), (0, Control::Central));
}
