use crate::rules::tests::prelude::*;

cases!(establishing_between_stations, establishing_by_the_ctc, block_failing_under_btv);

fn establishing_between_stations(seen: &mut Seen) {
    for (regime, [authorisation, closing, proposal, arrival]) in [
        (Bt, [Rule::BtAuthorisation, Rule::BtExitsClosed, Rule::BtProposal, Rule::BtLastTrainArrived]),
        (Btv, [Rule::BtvAuthorisation, Rule::BtvExitsClosed, Rule::BtvProposal, Rule::BtvLastTrainArrived]),
    ] {
        let mut b = Bench::new(plain(Bad), &[(A, C), (A, C)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 3).act(establish(regime, AB));
        let propose = |by, last| formality(AB, Propose { by, last });
        let right = propose(A, Some(FIRST));
        seen.too_early(authorisation, &b, right);
        seen.until(closing, b.act(formality(AB, Authorise)), right, |b| b.act(formality(AB, CloseExits(A))));
        seen.contrast(proposal, (&b, propose(B, None)), (&b, right));
        seen.contrast(proposal, (&b, propose(A, None)), (&b, right));
        b.act(right).place(SECOND, MAIN);
        seen.too_early(arrival, &b, formality(AB, Agree));
        seen.too_early(regime.pick(Rule::NotYetInForce, Rule::BtvNotYetInForce), &b, dispatch(SECOND, A, Ask));
    }
    let mut single = Bench::new(plain(Bau), &[]);
    single
        .order_bt(AB)
        .act(formality(AB, CloseExits(A)))
        .act(formality(AB, Authorise))
        .act(formality(AB, Propose { by: A, last: None }));
    seen.until(Rule::BtEndsClosed, &mut single, formality(AB, Agree), |b| b.act(formality(AB, CloseExits(B))));
}

fn establishing_by_the_ctc(seen: &mut Seen) {
    for (regime, free) in [(Bt, Rule::BtStretchFree), (Btv, Rule::BtvStretchFree)] {
        let mut b = Bench::new(line(Bad, true), &[(A, D)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 3).act(establish(regime, AC));
        seen.too_early(free, &b, formality(AC, Start));
        seen.too_early(regime.pick(Rule::BtEndsClosed, Rule::BtvEndsClosed), &b, formality(AC, ConfirmFree));
        seen.too_early(free, b.act(formality(AC, CloseExits(A))), formality(AC, ConfirmFree));
    }
    let mut b = Bench::new(line(Bad, true), &[(A, C)]);
    b.order_bt(AC);
    seen.too_early(Rule::CtcBtNotYetInForce, b.clone().place(FIRST, MAIN), dispatch(FIRST, A, Book { to: C }));
    seen.too_early(Rule::CtcCallsForRcs, &b, formality(AC, Start));
    seen.too_early(Rule::ThroughRoutes, &b, formality(AC, Start));

    let mut growing = under(Bt, line(Bad, true), AB, &[(A, B)]);
    growing.place(FIRST, MAIN).play_to(is_advance);
    seen.too_early(Rule::CtcBtOneCanton, growing.order_bt(BC), formality(BC, Start));
}

fn block_failing_under_btv(seen: &mut Seen) {
    let mut b = under(Btv, plain(Bad), AB, &[(A, B)]);
    b.place(FIRST, MAIN).act(Order::FailBlock { stretch: AB, track: None });
    seen.until(Rule::BtvFailureReported, &mut b, dispatch(FIRST, A, Ask), |b| b.act(formality(AB, ReportFailure)));

    let mut two_ctcs = line(Bad, true);
    two_ctcs.stations[0].ctc_area = "Norte".into();
    let (working, btv) = (Bench::new(two_ctcs, &[]), establish(Btv, AB));
    seen.contrast(
        Rule::CtcBtvNeedsBlock,
        (working.clone().act(Order::FailBlock { stretch: AB, track: None }), btv),
        (&working, btv),
    );
}
