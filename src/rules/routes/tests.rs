use crate::rules::tests::prelude::*;

cases!(routes);

fn routes(seen: &mut Seen) {
    let mut b = Bench::new(plain(Bad), &[(A, C), (A, C)]);
    b.place(FIRST, MAIN);
    let appear = |track| Action::Move(SECOND, Move::Appear(track));
    seen.contrast(Rule::StationTrackTaken, (&b, appear(MAIN)), (&b, appear(LOOP)));
    b.place(SECOND, LOOP);
    let (clear, route) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), b.exit(FIRST, Track::I, false));
    let Action::Interlocking(Interlocking::SetRoute { passage, .. }) = route else { unreachable!() };
    let (cancel, second_route) = (Interlocking::CancelRoute(passage), b.exit(SECOND, Track::I, false));
    let free = b.clone();
    seen.until(Rule::SignalNeedsRoute, &mut b, clear, |b| b.act(route));
    seen.contrast(Rule::NotApplicable, (&free, cancel), (&b, cancel));
    seen.contrast(Rule::RouteConflict, (&b, second_route), (&free, second_route));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(clear));
    let mut too_close = b.clone();
    too_close.act(Action::Move(FIRST, Move::ComeTooClose(b.signal(A, "S1/1"))));
    seen.contrast(Rule::RouteInUse, (&too_close, cancel), (&b, cancel));
    for rule in [Rule::ContraviaNeedsBtv, Rule::NoWrongLineAspect] {
        seen.contrast(rule, (&free, free.exit(FIRST, Track::II, true)), (&free, free.exit(FIRST, Track::I, true)));
    }
}
