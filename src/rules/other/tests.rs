use crate::rules::tests::prelude::*;
use Clearance::*;
use ClearanceStep::*;

cases!(radio, token, time_interval, simplified_electric, continuous);

const OPPOSING: TrainId = TrainId(2);

/// With a train waiting at B too.
fn facing(block: BlockSystem) -> Bench {
    ready(plain(block)).place(OPPOSING, MAIN).clone()
}

fn radio(seen: &mut Seen) {
    let mut b = facing(Radio);
    let (exit, second) = (b.exit(FIRST, Track::I, true), obtain(OPPOSING, B, RadioAuthorised));
    let idle = b.act(obtain(OPPOSING, B, RadioAsked)).clone();
    seen.too_early(Rule::RadioAuthorisation, &b, exit);
    b.act(obtain(FIRST, A, RadioAsked)).act(obtain(FIRST, A, RadioAuthorised));
    seen.contrast(Rule::RadioCantonFree, (&b, second), (&idle, second));
    seen.until(Rule::RadioReadBack, &mut b, exit, |b| b.act(obtain(FIRST, A, RadioReadBack)));
    seen.contrast(
        Rule::OtherOutOfOrder,
        (b.clone().act(Order::FailBlock { stretch: AB, track: None }), exit),
        (&b, exit),
    );
    seen.too_early(Rule::RadioArrival, b.act(exit).advance(FIRST, 2), clearance(FIRST, A, Release));
    let [action, other] = [LOOP, MAIN].map(|track| b.entry(FIRST, B, Track::I, track));
    seen.contrast(Rule::TrailablePoints, (&b, other), (&b, action));
}

fn token(seen: &mut Seen) {
    let mut b = facing(Token);
    let (exit, take) = (b.exit(FIRST, Track::I, true), obtain(FIRST, A, TokenHeld));
    seen.contrast(Rule::TokenIsHere, (b.clone().act(obtain(OPPOSING, B, TokenFetched)), take), (&b, take));
    seen.until(Rule::TokenNeeded, &mut b, exit, |b| b.act(take));
    seen.too_early(Rule::TokenTravels, b.act(exit).advance(FIRST, 2), clearance(FIRST, A, Release));
}

fn time_interval(seen: &mut Seen) {
    let mut b = facing(TimeInterval);
    let (exit, against) = (b.exit(FIRST, Track::I, true), obtain(OPPOSING, B, FlightGranted));
    let idle = b.place(TrainId(1), LOOP).act(obtain(OPPOSING, B, FlightAsked)).clone();
    seen.until(Rule::FlightAgreed, &mut b, exit, |b| {
        b.act(obtain(FIRST, A, FlightAsked)).act(obtain(FIRST, A, FlightGranted))
    });
    seen.contrast(Rule::FlightOneWay, (&b, against), (&idle, against));
    seen.until(Rule::IntervalKept, &mut b, obtain(TrainId(1), A, IntervalKept), |b| b.act(exit).advance(FIRST, 3));
    let mut alone = ready(plain(TimeInterval));
    alone.play_to(|action| action == exit);
    seen.too_early(Rule::FlightArrival, alone.act(exit).advance(FIRST, 2), clearance(FIRST, A, Release));
}

fn simplified_electric(seen: &mut Seen) {
    let mut b = facing(SimplifiedElectric);
    let (exit, second, idle) = (b.exit(FIRST, Track::I, true), obtain(OPPOSING, B, Requested), b.clone());
    seen.until(Rule::SimplifiedRequest, &mut b, exit, |b| b.act(obtain(FIRST, A, Requested)));
    seen.contrast(Rule::SimplifiedCantonFree, (&b, second), (&idle, second));
    let entry = b.act(exit).advance(FIRST, 2).entry(FIRST, B, Track::I, LOOP);
    seen.too_early(Rule::SimplifiedEntry, &b, entry);
}

fn continuous(seen: &mut Seen) {
    for block in [Atp, Moving] {
        let mut b = ready(plain(block));
        let exit = b.place(TrainId(1), LOOP).exit(TrainId(1), Track::I, true);
        seen.until(Rule::CabAuthority, b.clear_exit(FIRST, Track::I).advance(FIRST, 2), exit, |b| b.advance(FIRST, 2));
        let passing = Action::Move(TrainId(1), Move::PassOnOwnCheck(b.signal(A, "S1/3")));
        assert_eq!(b.railway.perform(&mut b.state, passing).map_err(|breach| breach.rule), Err(Rule::CabAuthority));
    }
}
