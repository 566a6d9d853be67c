//! The mistakes that no block is a defence against: a driver's, and those made with points, vehicles and signals.

use super::mistake_kinds::{Attempt, MistakeKind};

use crate::guide;
use crate::line::{Chainage, Metres, Outlet, Place, SignalKind, Speed, Stretch};
use crate::rules::{Action, Blunder, ErrandKind, Interlocking, Lapse, Move, Shunting, Train, World, driver};

/// A search has no speeds, so these only name the mistake.
const ON_SIGHT_AT: Speed = Speed(40);
const OVER_POINTS_AT: Speed = Speed(100);
/// More moves than any canton takes.
const MOST_MOVES: usize = 400;

pub fn about_train(world: World, train: &Train, attempts: &mut Vec<Attempt>) {
    let id = train.id;
    let (lapse, moving) = (|lapse| Action::Lapse(id, lapse), |step| Action::Move(id, step));
    let mut attempt = |kind, steps: &[Action]| attempts.push((kind, steps.to_vec()));
    if let Some(signal) = driver::signal_holding(world, train) {
        let posted = world.layout.signal(signal);
        if posted.kind != SignalKind::Exit {
            attempt(MistakeKind::OverranSignal, &[lapse(Lapse::Overlook(signal))]);
        }
        attempt(MistakeKind::UncheckedPoints, &[Action::Blunder(Blunder::RebaseUnchecked(id, signal))]);
        attempt(MistakeKind::UnprovedSignal, &[Action::Blunder(Blunder::SkipSignalTest(posted.station, signal))]);
        if driver::own_check_rule(world, train, signal).is_some() && driver::own_check_is_on_sight(world, train, signal)
        {
            attempt(
                MistakeKind::TooFastOnSight,
                &[moving(Move::PassOnOwnCheck(signal)), lapse(Lapse::Hurry(ON_SIGHT_AT))],
            );
        }
        // Once a route is open its train runs in at once, so these begin with the route.
        for passage in guide::entries_ahead(world, train).into_iter().filter(|_| posted.kind.guards_route()) {
            let route = Action::Interlocking(Interlocking::SetRoute { train: id, passage, clear: true });
            attempt(MistakeKind::Misrouted, &[Action::Blunder(Blunder::Misroute(id, passage))]);
            if world.refusal(route).is_none() {
                let release = Action::Blunder(Blunder::ReleaseRoute(passage));
                attempt(MistakeKind::ReleasedRoute, &[route, moving(Move::ComeTooClose(signal)), release]);
                let speeding =
                    [route, lapse(Lapse::Hurry(OVER_POINTS_AT)), moving(Move::Advance), moving(Move::Overturn)];
                attempt(MistakeKind::TooFastOverPoints, &speeding);
            }
        }
    }
    if train.behind.is_some() {
        attempt(MistakeKind::TooFastOnSight, &[lapse(Lapse::Hurry(ON_SIGHT_AT))]);
    }
    if let Place::Platform { station, .. } = train.head
        && let Some(route) = world.route_for(id, station, train.heading).filter(|route| world.gives_authority(route))
    {
        let seen = world.signal_of(route).filter(|&signal| world.authority(id, signal).is_none());
        let steps = seen.map(|signal| moving(Move::ComeTooClose(signal))).into_iter();
        let steps: Vec<_> = steps.chain([Action::Blunder(Blunder::ReleaseRoute(route.passage))]).collect();
        attempt(MistakeKind::ReleasedRoute, &steps);
    }
    if train.detention.is_some() || train.head.station().is_some() {
        attempt(MistakeKind::StartedUnbidden, &[lapse(Lapse::StartUnbidden)]);
    }
    attempt(MistakeKind::SetBackUnasked, &[lapse(Lapse::SetBackUnasked)]);
    if has_just_left(train) && !train.standing {
        let start = Chainage::from(world.layout.end_of(train.head, train.heading.opposite()));
        let stop = Move::StopShort(start.moved(Metres(1.0), train.heading));
        attempt(MistakeKind::SetBackUnasked, &[lapse(Lapse::Linger(None)), moving(stop), lapse(Lapse::SetBackUnasked)]);
    }
    if guide::warning_for(world, train).is_some() {
        attempts.extend(running_into_danger(world, train).map(|moves| (MistakeKind::LateWarning, moves)));
    }
}

/// With its tail still on a station's points, it would meet no signal if it set back.
pub fn has_just_left(train: &Train) -> bool {
    matches!((train.head, train.body.last()), (Place::OpenLine { .. }, Some(Place::Points(_))))
}

/// The train's moves as far as the danger that it is heading for, if nothing else stops it first.
fn running_into_danger(world: World, train: &Train) -> Option<Vec<Action>> {
    let (railway, mut state, mut moves) = (world.railway(), world.state.clone(), Vec::new());
    while moves.len() < MOST_MOVES {
        let world = railway.view(&state);
        let step = guide::next_move(world, world.train(train.id)?)?;
        moves.push(step);
        if matches!(step, Action::Move(_, Move::Reach(_))) {
            return Some(moves);
        }
        railway.apply(&mut state, step)?;
    }
    None
}

/// Vehicles that roll into the stretch from either end, and shunts that overrun into it.
pub fn about_stretch(world: World, stretch: Stretch, attempts: &mut Vec<Attempt>) {
    let leads_in = |outlet: &Outlet| outlet.station != stretch.end(outlet.side);
    let has_run_away = world.troubles().errands.iter().any(|errand| errand.kind == ErrandKind::Runaway);
    for outlet in stretch.stations().flat_map(|station| guide::outlets(world, station)).filter(leads_in) {
        attempts.push((MistakeKind::ShuntOverran, vec![Action::Shunt(outlet, Shunting::Overrun)]));
        if !has_run_away {
            attempts.push((MistakeKind::LeftUnsecured, vec![Action::Blunder(Blunder::LeaveUnsecured(outlet, None))]));
        }
    }
}
