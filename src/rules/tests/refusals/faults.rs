//! Lesser faults, and when a rebase will do.

use super::*;
use crate::line::{Gate, Site};
use Clearance::*;

pub fn what_can_fail(seen: &mut Seen) {
    let no_atp = fault(Fault::Atp, true);
    seen.contrast(Rule::NoSuchEquipment, (&ready(plain(Bad)), no_atp), (&ready(plain(Bca)), no_atp));
    let mut b = under(Bt, plain(Bau), AB, &[(A, B)]);
    seen.until(Rule::NoTrainThere, &mut b, fault(Fault::Vehicles, true), |b| {
        b.place(FIRST, MAIN).play_to(is_advance);
        b.advance(FIRST, 3)
    });
    b.act(fault(Fault::Vehicles, true)).play_out();
    seen.until(Rule::ArrivalComplete, &mut b, dispatch(FIRST, A, ReportArrival), |b| {
        b.act(fault(Fault::Vehicles, false))
    });
}

/// A train with its route set, at an exit signal that the fault keeps at stop; and its rebase.
fn held(line: Line, fault: Order) -> (Bench, Action) {
    let mut b = ready(line);
    b.act(b.exit(FIRST, Track::I, false)).act(fault);
    let rebase = Action::Rebase(FIRST, b.signal(A, "S1/1"));
    (b, rebase)
}

pub fn rebase_or_bt(seen: &mut Seen) {
    let stuck =
        Order::Signal { site: Site::Gate(A, Gate::Exit(MAIN, Direction::Up)), fault: Some(SignalFault::AtStop) };
    let failed = Order::FailBlock { stretch: AB, track: None };
    for (rule, refused, allowed) in [
        (Rule::BauNeedsBt, held(plain(Bau), stuck), held(line(Bau, true), stuck)),
        (Rule::BabNeedsBt, held(plain(Bab), failed), held(line(Bab, true), failed)),
        (Rule::BlaNeedsBt, held(plain(Blau), stuck), held(line(Blau, true), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blab), stuck), held(plain(Blad), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blad), fault(Fault::Circuit, true)), held(plain(Blad), stuck)),
        (Rule::BslNeedsBt, held(plain(Bsl), fault(Fault::Circuit, true)), held(plain(Bsl), stuck)),
        // Its stations in ML leave it a line with CTC.
        (Rule::BauNeedsBt, held(plain(Bau), stuck), held(in_ml(Bau), stuck)),
        (Rule::BabHold, held(plain(Bab), stuck), held(in_ml(Bab), stuck)),
        (Rule::BlaNeedsBt, held(plain(Blau), stuck), held(in_ml(Blau), stuck)),
        (Rule::BemNeedsBt, held(plain(Bem), stuck), held(plain(Bad), failed)),
    ] {
        seen.contrast(rule, (&refused.0, refused.1), (&allowed.0, allowed.1));
    }

    let (mut b, rebase) = held(plain(Bab), stuck);
    seen.until(Rule::BabHold, &mut b, rebase, |b| b.act(obtain(FIRST, A, HoldAsked)).act(obtain(FIRST, A, HoldAgreed)));
    let opposing = b.play_out().place(TrainId(2), LOOP).exit(TrainId(2), Track::I, true);
    let (lift, held_back) = (Action::LiftHold(Hold { from: A, heading: Direction::Up, track: Track::I }), b.clone());
    seen.until(Rule::BabHoldLifted, &mut b, lift, |b| b.act(stuck.remedy().unwrap()));
    seen.contrast(Rule::BabHeld, (&held_back, opposing), (b.act(lift), opposing));

    let mut two_ctcs = line(Bau, true);
    two_ctcs.stations[0].ctc_area = "Norte".into();
    let (mut b, rebase) = held(two_ctcs, stuck);
    seen.until(Rule::RebaseConsent, &mut b, rebase, |b| b.act(obtain(FIRST, A, RebaseConsent)));

    let mut b = ready(plain(BlockSystem::Bt));
    let go = b.act(stuck).play_to(|action| action == dispatch(FIRST, A, Go));
    assert!(b.world().still_needs_go(b.train(FIRST), b.signal(A, "S1/1")));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(go));

    let (mut b, rebase) = held(line(Blau, true), fault(Fault::Circuit, true));
    seen.until(Rule::LastTrainChecked, &mut b, rebase, |b| b.act(obtain(FIRST, A, LastTrainChecked)));

    let (mut b, rebase) = held(line(Bad, true), stuck);
    b.act(Order::Staff(A)).act(Order::SetControl(A, Control::Local));
    seen.until(Rule::RebaseConsent, &mut b, rebase, |b| b.act(obtain(FIRST, A, RebaseConsent)));
}

pub fn wrong_points(seen: &mut Seen) {
    let mut b = under(Bt, with_points(plain(Bau), 5.3), AB, &[(A, B)]);
    let pass = b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Move(_, Move::PassOnOwnCheck(_))));
    seen.contrast(Rule::PointsLieWrong, (b.clone().act(fault(Fault::LinePoints, true)), pass), (&b, pass));
}

pub fn block_failing_under_btv(seen: &mut Seen) {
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

pub fn speeds(seen: &mut Seen) {
    use Rule::*;
    for (regime, journey, rules) in [
        (Bt, (A, B), [BtSpeed, CheckedPointsSpeed, MaximumSpeed]),
        (Btv, (B, A), [ContraviaSpeed, ContraviaPointsSpeed, MaximumSpeed]),
    ] {
        let mut b = under(regime, plain(Bad), AB, &[journey]);
        let running = b.place(FIRST, MAIN).play_to(is_advance);
        let alike =
            [(Limit::OnSight, OnSightSpeed), (Limit::Points, PointsSpeed), (Limit::ClosedStation, ClosedStationSpeed)];
        for (limit, rule) in [Limit::Notice, Limit::CheckedPoints, Limit::Other].into_iter().zip(rules).chain(alike) {
            seen.contrast(rule, (&b, Action::Move(FIRST, Move::Overspeed(limit))), (&b, running));
        }
    }
}

pub fn stops(seen: &mut Seen) {
    use crate::line::{Crossing, Halt, HaltId, Km};
    let (mut crossed, mut halted) = (plain(Blau), plain(Blau));
    crossed.crossings.push(Crossing { km: Km(4.0), protected: false });
    halted.halts.push(Halt { code: "H".into(), name: "H".into(), km: Km(4.0) });
    for (line, rule) in [(crossed, Rule::StopAtCrossing), (halted, Rule::BookedStop)] {
        let mut b = Bench::new(line, &[(A, B)]);
        b.railway.services[0].halts.extend((rule == Rule::BookedStop).then_some(HaltId(0)));
        b.place(FIRST, MAIN).play_to(is_advance);
        b.play_to(|next| next == Action::Move(FIRST, Move::Halt));
        seen.until(rule, &mut b, Action::Move(FIRST, Move::RunPast), |b| b.act(Action::Move(FIRST, Move::Halt)));
    }
}
