//! What a user might do about a train in trouble, what he might make go wrong, and the orders that trouble calls for.

use super::menus::sensible;
use crate::guide::advice::makes_sense;
use crate::line::{Direction, Outlet, Passage, SignalId, Speed, StationId};
use crate::rules::{
    Action, Blunder, Cause, CrossingStep, ErrandKind, Incident, Lapse, Order, Position, Rescuing, Rule, SettingBack,
    Shunting, Stopping, Train, TrainId, World, driver, trouble,
};

/// What the menus offer. A scenario can give any figure.
const HASTES: [Speed; 2] = [Speed(40), Speed(100)];
const LATE_BY: [u16; 2] = [50, 300];

/// Every step of a socorro, a retroceso or a stop, whether or not it makes sense now.
pub(super) fn steps_about(world: World, id: TrainId) -> Vec<Action> {
    let answers = [true, false].into_iter().flat_map(|may_go| {
        let rescuing =
            [Rescuing::Answer { may_go }, Rescuing::TellDriver { may_go }].map(|step| Action::Rescue(id, step));
        rescuing.into_iter().chain([Action::SetBack(id, SettingBack::Answer { may_go })])
    });
    let rescue = world.socorro_of(id).and_then(|socorro| Some((socorro.of, socorro.rescue?.side)));
    let placings = rescue.into_iter().flat_map(|(of, side)| {
        trouble::berths(world, of, side).into_iter().map(move |track| Rescuing::PlaceEngine(of.hop.end(side), track))
    });
    let rescuing = {
        use Rescuing::*;
        [Ask, Relay, Announce, Notify, ReportIn, AskToCancel, RelayCancel].into_iter().chain(placings)
    };
    let setting_back = {
        use SettingBack::*;
        [
            Ask,
            Agree,
            Authorise,
            TellCollateral,
            ReportIn,
            AskToCancel,
            AgreeCancel,
            RelayCancel,
            Resume,
            ReportCancelled,
        ]
    };
    let stopping = [Stopping::ReportOverrun, Stopping::ReportDivision, Stopping::Resume, Stopping::WarnOfRunaway];
    let untold = world.train(id).and_then(|train| trouble::crossing_to_tell(world, train));
    let told =
        world.stoppages_of(id).filter_map(|each| if let Cause::Crossing(at) = each.cause { Some(at) } else { None });
    (rescuing.map(|step| Action::Rescue(id, step)))
        .chain(setting_back.map(|step| Action::SetBack(id, step)))
        .chain(answers)
        .chain(stopping.map(|step| Action::Stop(id, step)))
        .chain(untold.map(|at| Action::Crossing((id, at), CrossingStep::Notify)))
        .chain(told.map(|at| Action::Crossing((id, at), CrossingStep::Authorise)))
        .collect()
}

/// The steps of whoever deals with the train, with the RC's call to stop it or to take back what it was given.
pub fn choices_about_train(world: World, train: &Train) -> Vec<Action> {
    let calls = [Stopping::OrderStop, Stopping::Withdraw].map(|step| Action::Stop(train.id, step));
    sensible(world, calls.into_iter().chain(steps_about(world, train.id)))
}

/// Those of the station's RC. He calls only the trains that are his to call.
pub(super) fn choices_in_trouble_at(world: World, station: StationId) -> Vec<Action> {
    let around = world.one_hop_wider(crate::line::Stretch::at(station));
    let is_his = |&action: &Action| {
        world.station_of(action).is_none_or(|at| at == station)
            && !matches!(world.actor(action), Some(crate::rules::Party::Driver(_)))
    };
    let of_trains = world.trains_in(around).into_iter().flat_map(|train| {
        let is_out = !train.standing || train.head.station().is_none();
        let call = Action::Stop(train.id, if is_out { Stopping::OrderStop } else { Stopping::Withdraw });
        steps_about(world, train.id).into_iter().chain([call])
    });
    let steps = [Shunting::Ask, Shunting::Agree, Shunting::Start, Shunting::ReportBack];
    let of_shunts =
        world.troubles().shunts.iter().flat_map(|shunt| steps.map(|step| Action::Shunt(shunt.outlet, step)));
    of_trains.chain(of_shunts).filter(is_his).collect()
}

/// What its driver could do wrong now, and what an RC could do wrong to it.
pub fn mistakes_about_train(world: World, train: &Train) -> Vec<Action> {
    let (id, signal) = (train.id, driver::signals_to_stop_at(world, train).next());
    let at_signal = signal.into_iter().flat_map(|signal| {
        [Lapse::Overlook(signal)].into_iter().chain(LATE_BY.map(|metres| Lapse::BrakeLate(signal, metres)))
    });
    let others = [Lapse::Linger(None), Lapse::StartUnbidden, Lapse::SetBackUnasked];
    let lapses = at_signal.chain(HASTES.map(Lapse::Hurry)).chain(others).map(|lapse| Action::Lapse(id, lapse));
    let released = world.routes().filter(|route| route.train == id).map(|route| Blunder::ReleaseRoute(route.passage));
    let unchecked = driver::signal_holding(world, train).map(|signal| Blunder::RebaseUnchecked(id, signal));
    let misrouted = entries_ahead(world, train).into_iter().map(|passage| Blunder::Misroute(id, passage));
    sensible(world, lapses.chain(released.chain(unchecked).chain(misrouted).map(Action::Blunder)))
}

/// Each way into the station that the train is coming to.
pub fn entries_ahead(world: World, train: &Train) -> Vec<Passage> {
    let Some(Position::OnLine { hop, track }) = world.position(train) else { return Vec::new() };
    let (station, side) = (hop.end(train.heading), train.heading.opposite());
    world.line().station_tracks(station).map(|station_track| Passage { station, side, station_track, track }).collect()
}

pub fn outlets(world: World, station: StationId) -> Vec<Outlet> {
    let at = |side| {
        world.line().beside(station, side).into_iter().flat_map(|s| s.each_track()).map(move |track| Outlet {
            station,
            side,
            track,
        })
    };
    Direction::BOTH.into_iter().rev().flat_map(at).collect()
}

pub fn mistakes_at_station(world: World, station: StationId) -> Vec<Action> {
    let at =
        |outlet| [Action::Shunt(outlet, Shunting::Overrun), Action::Blunder(Blunder::LeaveUnsecured(outlet, None))];
    sensible(world, outlets(world, station).into_iter().flat_map(at))
}

pub fn mistakes_at_signal(world: World, id: SignalId) -> Vec<Action> {
    sensible(world, [Action::Blunder(Blunder::SkipSignalTest(world.layout.signal(id).station, id))])
}

/// One that no train has, or else that of an engine which is idle.
pub fn engine_number(world: World) -> u32 {
    let is_busy = |id| world.recoveries().socorros.iter().any(|socorro| socorro.rescue.is_some_and(|r| r.engine == id));
    let is_free = |number: &u32| {
        world
            .train_numbered(*number)
            .is_none_or(|id| world.timetabled(id).kind == crate::rules::ServiceKind::RescueEngine && !is_busy(id))
    };
    (Incident::USUAL_ENGINE..).find(is_free).unwrap_or(Incident::USUAL_ENGINE)
}

/// A train that has failed inside a station gets no socorro, and can only be repaired.
pub fn repair_in_station(world: World, train: &Train) -> Option<Incident> {
    let is_needed = world.is_held_by(train.id, Cause::Failure)
        && world.stranding(train).is_none()
        && world.errand(train.id).is_none();
    is_needed.then(|| Incident::RepairTrain(world.service(train.id).number))
}

/// An engine from either side for a train that cannot move, and a retroceso for one that cannot go on.
pub fn orders_for_trouble(world: World) -> Vec<Order> {
    let mut orders = Vec::new();
    for train in world.trains().iter().filter(|train| train.detention.is_some()) {
        let number = world.service(train.id).number;
        let Some(of) = world.stranding(train) else {
            orders.extend(repair_in_station(world, train));
            continue;
        };
        let socorro = world.socorro_of(train.id);
        let is_at_rest = world.errand_kind(train.id) == Some(ErrandKind::Runaway);
        if socorro.map_or(is_at_rest, |socorro| socorro.rescue.is_none() && socorro.cancelling.is_none()) {
            let (behind, ahead) = of.way();
            orders.extend([behind, ahead].map(|station| Incident::SendRescue {
                train: number,
                station,
                engine: engine_number(world),
            }));
            orders.extend(
                world.stoppage(train.id, Cause::Failure).filter(|_| !is_at_rest).map(|_| Incident::RepairTrain(number)),
            );
        } else if world
            .refusal(Action::Stop(train.id, Stopping::Resume))
            .is_some_and(|breach| breach.rule != Rule::NotApplicable)
        {
            orders.push(Incident::SetBack { train: number, asked: false });
        }
    }
    // A train that has followed the failed one stands in the way of an engine from behind.
    for socorro in world.recoveries().socorros.iter().filter(|socorro| socorro.rescue.is_none()) {
        let follower = trouble::train_between(world, socorro.of, socorro.of.heading.opposite());
        let set_back = follower.map(|id| Incident::SetBack { train: world.service(id).number, asked: false });
        orders.extend(set_back.filter(|&order| makes_sense(world, Action::Order(order.into()))));
    }
    let (obstructions, crossings) = (&world.troubles().obstructions, &world.troubles().failed_crossings);
    orders.extend(obstructions.iter().map(|&(at, track)| Incident::Obstruction { at, track, present: false }));
    orders.extend(crossings.iter().map(|&at| Incident::Crossing { at, failed: false }));
    orders.into_iter().map(Order::Incident).collect()
}
