use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{StationTrack, Track};
use crate::rules::tests::{Bench, FIRST, dispatch, formality, notice, under};
use crate::rules::{Action, Dispatch, Establishing, Interlocking, Notifying, Order, Regime, Rule};

fn steps(bench: &Bench) -> Vec<Action> {
    advise(bench.world()).iter().filter_map(Advice::step).collect()
}

#[test]
fn the_outlook_gives_a_trains_whole_cycle_with_its_reasons() {
    let mut b = under(Regime::Bt, line(Bad, false), AB, &[(A, C)]);
    b.place(FIRST, StationTrack::Main(Track::I));
    let coming_steps = coming_steps(&b.railway, &b.state, Task::Send { train: FIRST, from: A });
    let reasons: Vec<_> =
        coming_steps.iter().filter_map(|(action, state)| b.railway.view(state).reason(*action)).collect();
    assert_eq!(
        reasons,
        [
            Rule::LineGranted,
            Rule::CantonFree,
            Rule::ExitRouteSet,
            Rule::BtNotice,
            Rule::MarcheElTren,
            Rule::EntryRoute,
            Rule::ArrivalComplete
        ]
    );
}

#[test]
fn steps_taken_out_of_the_guides_order_are_not_asked_for_again() {
    let mut b = Bench::new(line(Bad, false), &[(A, C)]);
    b.order_bt(AB).act(formality(AB, Establishing::Authorise));
    assert_eq!(steps(&b), [formality(AB, Establishing::CloseExits(A))]);
    b.act(formality(AB, Establishing::CloseExits(A)));
    assert_eq!(steps(&b), [formality(AB, Establishing::Propose { by: A, last: None })]);

    b.play_out().place(FIRST, StationTrack::LOOP);
    let loop_exit = b.world().layout.signal_ending(b.train(FIRST).head, b.train(FIRST).heading).unwrap();
    let is_route = |action: &Action| matches!(action, Action::Interlocking(Interlocking::SetRoute { .. }));
    let route = choices_at_signal(b.world(), loop_exit).into_iter().find(is_route).unwrap();
    b.act(route).act(dispatch(FIRST, A, Dispatch::Ask)).act(dispatch(FIRST, A, Dispatch::Grant));
    assert_eq!(steps(&b), [notice(FIRST, A, Notifying::Notify { to: B })]);
}

#[test]
fn prompts_lead_from_a_fault_to_restoration() {
    let (stretch, track) = (AC, Some(Track::I));
    let (repair, bt) = (Order::RepairBlock { stretch, track }, Order::Establish { regime: Regime::Bt, stretch, track });
    let mut b = Bench::new(line(Bad, false), &[]);
    assert_eq!(orders_called_for(b.world()), []);
    assert_eq!(orders_called_for(b.act(Order::FailBlock { stretch, track }).world()), [bt, repair]);
    assert_eq!(orders_called_for(b.act(bt).play_out().world()), [repair]);
    assert_eq!(orders_called_for(b.act(repair).world()), [Order::Restore { stretch, track }]);
}

#[test]
fn a_closed_track_prompts_a_btv_on_the_other_only_where_one_can_exist() {
    let close = Order::CloseTrack { stretch: AB, track: Some(Track::I) };
    let btv = Order::Establish { regime: Regime::Btv, stretch: AB, track: Some(Track::II) };
    assert!(orders_called_for(Bench::new(line(Bad, false), &[]).act(close).world()).contains(&btv));
    assert!(!orders_called_for(Bench::new(line(Bab, false), &[]).act(close).world()).contains(&btv));
}

#[test]
fn a_train_that_no_circuit_shows_is_never_an_everyday_one() {
    let is_everyday = |shunts| {
        let mut b = Bench::new(line(Bau, false), &[(A, B)]);
        b.railway.services[0].shunts = shunts;
        is_everyday(b.place(FIRST, StationTrack::LOOP).world(), FIRST)
    };
    assert!(is_everyday(true) && !is_everyday(false));
}

#[test]
fn the_rcs_that_two_tracks_call_for_are_offered_once() {
    let (stretch, track, mut b) = (AB, None, Bench::new(line(Bad, true), &[]));
    b.act(Order::FailBlock { stretch, track }).act(Order::Establish { regime: Regime::Bt, stretch, track }).play_out();
    let mut orders = orders_called_for(b.world());
    orders.retain(|order| matches!(order, Order::Staff(_)));
    assert_eq!(orders.iter().filter(|&&order| order == Order::Staff(B)).count(), 1, "{orders:?}");
}
