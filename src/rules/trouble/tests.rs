use crate::line::{Chainage, Crossing, Km, Metres, Outlet};
use crate::rules::tests::prelude::*;

cases!(socorro, cancelling_socorro, setting_back, cancelling_a_retroceso, dangers, shunts, lapses, blunders, incidents);

const AT: Chainage = Chainage(5000);
const OUT_OF_B: Outlet = Outlet { station: B, side: Direction::Down, track: Track::I };
const THIRD: TrainId = TrainId(2);

impl From<Incident> for Action {
    fn from(incident: Incident) -> Self {
        Self::Order(incident.into())
    }
}

impl Bench {
    fn provide_for(&mut self, action: impl Into<Action>) -> &mut Self {
        self.railway.provide(action.into().service(&self.railway.layout.line));
        self
    }

    fn play_through(&mut self, wanted: Action) -> &mut Self {
        self.play_to(|action| action == wanted);
        self.act(wanted)
    }
}

/// The first train has left A for B, and is on the open line.
fn under_way(block: BlockSystem) -> Bench {
    ready(plain(block)).clear_exit(FIRST, Track::I).advance(FIRST, 2).clone()
}

/// It has gone on far enough for the second to follow it out, and that one has.
fn followed(mut bench: Bench) -> Bench {
    bench.advance(FIRST, 2).place(SECOND, MAIN).clear_exit(SECOND, Track::I).advance(SECOND, 2);
    bench
}

fn rescuing(step: Rescuing) -> Action {
    Action::Rescue(FIRST, step)
}

fn rescue_from(station: StationId) -> Incident {
    Incident::SendRescue { train: 1, station, engine: 9001 }
}

/// Its driver has asked for socorro.
fn failed(mut bench: Bench) -> Bench {
    bench
        .provide_for(rescue_from(A))
        .act(Incident::FailTrain { train: 1, at: AT })
        .play_through(rescuing(Rescuing::Ask));
    bench
}

fn socorro(seen: &mut Seen) {
    let mut b = failed(under_way(Bad));
    let (behind, mut sound) = (failed(followed(under_way(Bad))), under_way(Bad));
    sound.advance(FIRST, 2).place(SECOND, MAIN);
    let following = sound.exit(SECOND, Track::I, true);
    seen.contrast(Rule::SocorroHoldsTrack, (b.clone().place(SECOND, MAIN), following), (&sound, following));
    seen.contrast(Rule::RescueFromCollateral, (&b, rescue_from(C)), (&b, rescue_from(B)));
    seen.contrast(Rule::RescueWayFree, (&behind, rescue_from(A)), (&behind, rescue_from(B)));
    sound.provide_for(rescue_from(A)).act(Incident::FailTrain { train: 1, at: AT });
    seen.contrast(Rule::NoSocorroYet, (&sound, rescue_from(A)), (&b, rescue_from(A)));
    seen.contrast(
        Rule::NumberInUse,
        (&b, Incident::SendRescue { train: 1, station: A, engine: 2 }),
        (&b, rescue_from(A)),
    );

    b.act(rescue_from(A)).act(rescuing(Rescuing::PlaceEngine(A, LOOP)));
    seen.until(Rule::SocorroRelayed, &mut b, rescuing(Rescuing::Announce), |b| b.act(rescuing(Rescuing::Relay)));
    seen.too_early(Rule::RescueAnnounced, &b, rescuing(Rescuing::Notify));
    seen.too_early(Rule::RescueNotified, &b, Action::Rebase(TrainId(3), b.signal(A, "S1/3")));
    seen.too_early(Rule::RescuedTrainIn, b.play_through(rescuing(Rescuing::Couple)), rescuing(Rescuing::ReportIn));
    assert!(b.play_out().world().trains().is_empty() && b.world().recoveries().is_empty());
}

fn cancelling_socorro(seen: &mut Seen) {
    let (mut b, go_on) = (failed(under_way(Bad)), rescuing(Rescuing::TellDriver { may_go: true }));
    let mut fetched = b.clone();
    b.act(Incident::RepairTrain(1));
    seen.contrast(
        Rule::SocorroHoldsTrain,
        (&b, Action::Lapse(FIRST, Lapse::StartUnbidden)),
        (&b, rescuing(Rescuing::AskToCancel)),
    );
    seen.too_early(Rule::SocorroCancelAgreed, b.act(rescuing(Rescuing::AskToCancel)), go_on);

    fetched.act(rescue_from(B)).play_through(rescuing(Rescuing::Notify)).act(Incident::RepairTrain(1));
    fetched.play_through(rescuing(Rescuing::RelayCancel));
    let answer = |may_go| (&fetched, rescuing(Rescuing::Answer { may_go }));
    seen.contrast(Rule::RescueUnderWay, answer(true), answer(false));
}

const SET_BACK: Incident = Incident::SetBack { train: 1, asked: false };

fn going_back(step: SettingBack) -> Action {
    Action::SetBack(FIRST, step)
}

fn setting_back(seen: &mut Seen) {
    let mut b = under_way(Bad);
    seen.contrast(Rule::NotBetweenStations, (&ready(plain(Bad)), SET_BACK), (&b, SET_BACK));
    seen.contrast(Rule::SetBackWayFree, (&followed(b.clone()), SET_BACK), (&b, SET_BACK));
    let mut full = Bench::new(plain(Bau), &[(A, B), (A, B), (A, B)]);
    full.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 2).place(SECOND, MAIN);
    seen.contrast(Rule::NoTrackToGoBackTo, (full.clone().place(THIRD, LOOP), SET_BACK), (&full, SET_BACK));

    let following = b.advance(FIRST, 2).place(SECOND, MAIN).exit(SECOND, Track::I, true);
    seen.contrast(Rule::SetBackHoldsTrack, (b.clone().act(SET_BACK), following), (&b, following));
    b.act(SET_BACK).act(Action::Move(FIRST, Move::StopShort(AT)));
    seen.too_early(Rule::SetBackAgreed, &b, going_back(SettingBack::Authorise));
    b.play_through(going_back(SettingBack::Authorise));
    seen.too_early(Rule::SetBackIn, &b, going_back(SettingBack::ReportIn));
    assert!(b.play_out().world().trains().is_empty() && b.world().recoveries().is_empty());
}

fn cancelling_a_retroceso(seen: &mut Seen) {
    let mut b = under_way(Bad);
    b.act(SET_BACK).play_through(going_back(SettingBack::TellCollateral)).act(Incident::CancelSetBack(1));
    b.play_through(going_back(SettingBack::RelayCancel));
    seen.too_early(Rule::SetBackCancelAgreed, &b, going_back(SettingBack::Resume));
    let (accept, obstruct) =
        (SettingBack::Answer { may_go: true }, Incident::Obstruction { at: AT, track: Track::I, present: true });
    seen.contrast(Rule::WayOnFree, (b.clone().act(obstruct), going_back(accept)), (&b, going_back(accept)));
}

fn dangers(seen: &mut Seen) {
    let mut line = plain(Bau);
    line.crossings.push(Crossing { km: Km(5.0), protected: true });
    let b = ready(line);
    let (leaving, runaway) =
        (b.exit(FIRST, Track::I, true), Incident::Runaway { outlet: OUT_OF_B, rests_at: None, number: None });
    let obstruct = Incident::Obstruction { at: AT, track: Track::I, present: true };
    seen.contrast(Rule::TrackObstructed, (b.clone().act(obstruct), leaving), (&b, leaving));
    seen.too_early(Rule::CrossingNotice, b.clone().act(Incident::Crossing { at: AT, failed: true }), leaving);
    let leave = Action::Crossing((FIRST, AT), CrossingStep::Authorise);
    let mut held = b.clone();
    held.act(Incident::Crossing { at: AT, failed: true }).play_to(|action| action == leave);
    seen.contrast(Rule::CrossingLeave, (&held, Action::Lapse(FIRST, Lapse::StartUnbidden)), (&held, leave));

    let mut loose = b.clone();
    loose.provide_for(runaway).act(runaway).act(Action::Stop(TrainId(3), Stopping::WarnOfRunaway));
    seen.contrast(Rule::RunawayHoldsTrack, (&loose, leaving), (&b, leaving));
}

fn shunts(seen: &mut Seen) {
    let (order, step) =
        (|outside| Incident::Shunt { outlet: OUT_OF_B, minutes: 10, outside }, |step| Action::Shunt(OUT_OF_B, step));
    let (mut b, mut inside) = (ready(plain(Bau)), Bench::new(plain(Bau), &[(A, B), (B, A)]));
    let leaving = b.exit(FIRST, Track::I, true);
    seen.contrast(Rule::StillGoingOn, (b.clone().act(order(true)), order(true)), (&b, order(true)));
    b.act(order(true)).act(step(Shunting::Ask));
    seen.too_early(Rule::ShuntAgreed, &b, step(Shunting::Start));
    seen.contrast(Rule::ShuntWayFree, (b.clone().act(leaving), step(Shunting::Agree)), (&b, step(Shunting::Agree)));
    seen.contrast(Rule::ShuntHoldsTrack, (b.clone().act(step(Shunting::Agree)), leaving), (&b, leaving));

    inside.place(SECOND, MAIN).act(order(false));
    let (start, route) = (step(Shunting::Start), inside.exit(SECOND, Track::I, false));
    seen.contrast(Rule::ShuntGivesWay, (under_way(Bau).act(order(false)), start), (&inside, start));
    seen.contrast(Rule::ShuntHasThePoints, (inside.clone().act(start), route), (&inside, route));
    inside.act(start);
    seen.contrast(Rule::ShuntLimit, (&inside, step(Shunting::Overrun)), (&inside, step(Shunting::Finish)));
}

fn lapses(seen: &mut Seen) {
    let (lapse, stopping) = (|lapse| Action::Lapse(FIRST, lapse), |step| Action::Stop(FIRST, step));
    let (waiting, advance) = (ready(plain(Bau)), Action::Move(FIRST, Move::Advance));
    let let_go = waiting.clone().clear_exit(FIRST, Track::I).clone();
    seen.contrast(Rule::NoOrderToGo, (&waiting, lapse(Lapse::StartUnbidden)), (&let_go, advance));
    seen.contrast(Rule::ReportStop, (&let_go, lapse(Lapse::Linger(None))), (&let_go, advance));

    let mut stopped = under_way(Bau);
    stopped.act(stopping(Stopping::OrderStop)).act(Action::Move(FIRST, Move::StopShort(Chainage(900))));
    let unbidden = lapse(Lapse::StartUnbidden);
    seen.contrast(Rule::StopByRadio, (&stopped, unbidden), (&stopped, stopping(Stopping::Resume)));
    let lingering = let_go.clone().force(lapse(Lapse::Linger(None))).clone();
    seen.contrast(Rule::OrderToGoLapsed, (&lingering, unbidden), (&let_go, advance));
    seen.contrast(Rule::NoSettingBackUnasked, (&stopped, lapse(Lapse::SetBackUnasked)), (&stopped, SET_BACK));

    // It runs out past its exit signal, with or without an opposing train on the way.
    let overrun = |mut b: Bench| {
        b.force(lapse(Lapse::Overlook(b.signal(A, "S1/1"))))
            .act(advance)
            .act(Action::Move(FIRST, Move::StopShort(Chainage(400))));
        b.act(stopping(Stopping::ReportOverrun)).clone()
    };
    let opposed = overrun(waiting.clone().place(THIRD, MAIN).clear_exit(THIRD, Track::I).clone());
    seen.contrast(Rule::ReportOverrun, (&opposed, unbidden), (&overrun(waiting.clone()), stopping(Stopping::Resume)));
    seen.contrast(
        Rule::ResumeWayFree,
        (&opposed, stopping(Stopping::Resume)),
        (&overrun(waiting), stopping(Stopping::Resume)),
    );
}

fn blunders(seen: &mut Seen) {
    let (mut b, rebase) = held(plain(Bad), stuck_exit());
    let (withdraw, passage) = (Action::Stop(FIRST, Stopping::Withdraw), Passage::straight(A, Direction::Up, Track::I));
    b.play_through(rebase);
    let (release, cancel) = (Action::Blunder(Blunder::ReleaseRoute(passage)), Interlocking::CancelRoute(passage));
    seen.contrast(Rule::TellBeforeChangingRoute, (&b, release), (b.clone().act(withdraw), cancel));
    let mut moving = b.clone();
    moving.state.truth.trains.of_mut(FIRST).unwrap().standing = false;
    seen.contrast(Rule::StopBeforeWithdrawing, (&moving, withdraw), (&b, withdraw));

    let (signal, unsecured) = (b.signal(B, "E1"), Action::Blunder(Blunder::LeaveUnsecured(OUT_OF_B, None)));
    let (site, runaway) = (
        b.railway.layout.signal(signal).site.unwrap(),
        Incident::Runaway { outlet: OUT_OF_B, rests_at: None, number: None },
    );
    b.provide_for(unsecured);
    seen.contrast(Rule::VehiclesSecured, (&b, unsecured), (&b, runaway));
    seen.contrast(
        Rule::SignalsProvedFirst,
        (&b, Action::Blunder(Blunder::SkipSignalTest(B, signal))),
        (&b, Incident::FalseClear(site)),
    );

    let short = crate::edit::Edit::StationTrack(B, LOOP, crate::edit::TrackField::Length(Some(Metres(100.0))));
    let line = crate::edit::Document::of_line(plain(Bau)).edited(&short).unwrap().0.line;
    let b = ready(line).clear_exit(FIRST, Track::I).advance(FIRST, 2).clone();
    let into_the_loop = Passage { station: B, side: Direction::Down, station_track: LOOP, track: Track::I };
    seen.contrast(
        Rule::TrainMustFit,
        (&b, Action::Blunder(Blunder::Misroute(FIRST, into_the_loop))),
        (&b, b.entry(FIRST, B, Track::I, MAIN)),
    );
}

fn incidents(seen: &mut Seen) {
    let (works, mut b) = (|hop| Incident::Works { hop, track: Track::I, minutes: 30 }, ready(plain(Bad)));
    b.provide_for(works(AB)).provide_for(works(Stretch::between(A, C)));
    seen.contrast(Rule::WorksNeedOneHop, (&b, works(Stretch::between(A, C))), (&b, works(AB)));
}
