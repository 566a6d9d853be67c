use crate::rules::tests::prelude::*;

cases!(routes, station_tracks);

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

fn station_tracks(seen: &mut Seen) {
    use crate::line::samples::{with_dead_end, with_length};
    let approaching = |line, to| {
        let mut b = Bench::new(line, &[(A, to)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 2);
        b
    };
    let [passing, ending] = [C, B].map(|to| approaching(with_dead_end(plain(Bad), B, Direction::Up), to));
    let into_loop = passing.entry(FIRST, B, Track::I, LOOP);
    seen.contrast(Rule::TrackEnds, (&passing, into_loop), (&ending, into_loop));
    let from_the_buffer_stop = approaching(with_dead_end(plain(Bad), B, Direction::Down), B);
    seen.contrast(Rule::NotApplicable, (&from_the_buffer_stop, into_loop), (&ending, into_loop));

    let [passing, ending] = [C, B].map(|to| approaching(with_length(plain(Bad), B, LOOP, 199.0), to));
    seen.contrast(Rule::TrackTooShort, (&ending, into_loop), (&passing, into_loop));
    let [short, exact] = [199.0, 200.0].map(|metres| Bench::new(with_length(plain(Bad), A, LOOP, metres), &[(A, C)]));
    let appear = Action::Move(FIRST, Move::Appear(LOOP));
    seen.contrast(Rule::TrackTooShort, (&short, appear), (&exact, appear));
}
