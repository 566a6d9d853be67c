use crate::rules::tests::prelude::*;
use EvbStep::{HandBack, Request};
use std::sync::Arc;

cases!(evb);

fn evb(seen: &mut Seen) {
    let (works, third) = (Works { track: Track::I, minutes: 30, returns: true }, TrainId(2));
    let service = |number, works| Service { works, ..Service::standard(number, A, B) };
    let mut line = plain(Bad);
    line.stations[0].loops = [2, 0];
    let railway = Railway::new(
        Arc::new(Layout::new(line).unwrap()),
        [service(1, Some(works)), service(3, None), service(5, Some(works))],
    );
    let (mut b, step) = (Bench { state: State::at_start(&railway), railway }, |step| Action::Evb(FIRST, step));
    let idle =
        b.place(FIRST, LOOP).place(SECOND, MAIN).place(third, StationTrack::Loop(crate::line::Flank::Odd, 1)).clone();
    let (ordinary, another) = (b.exit(SECOND, Track::I, true), Action::Evb(third, Request));
    seen.contrast(Rule::EvbInForce, (b.clone().act(step(Request)), ordinary), (&idle, ordinary));
    seen.contrast(Rule::EvbOneHolder, (b.clone().act(step(Request)), another), (&idle, another));

    b.act(ordinary).advance(SECOND, 2).act(step(Request));
    seen.until(Rule::EvbAuthorised, &mut b, step(EvbStep::Propose), |b| b.act(step(EvbStep::Authorise)));
    seen.too_early(Rule::EvbTrackFree, b.act(step(EvbStep::Propose)), step(EvbStep::Agree));
    seen.too_early(Rule::EvbAgreed, &b, step(EvbStep::Grant));
    let (rebase, route) = (Action::Rebase(FIRST, b.signal(A, "S1/3")), b.exit(FIRST, Track::I, false));
    seen.too_early(Rule::EvbGranted, &b, rebase);
    b.play_to(|action| action == route);
    seen.contrast(Rule::EvbSignalsClosed, (&b, b.exit(FIRST, Track::I, true)), (&b, route));
    seen.until(Rule::EvbRoute, &mut b, rebase, |b| b.act(route));
    seen.too_early(Rule::EvbHandBack, b.act(rebase).advance(FIRST, 2), step(HandBack));
}
