//! A socorro, a retroceso or a runaway, step by step until the train is in a station.

use super::journey::is_approaching;
use super::rebase::at_signal;
use super::routes::{routing, withdraw_from};
use super::trouble::{detained, urgent};
use crate::guide::advice::{Next, Wait, attempt, makes_sense};
use crate::guide::traffic::Planner;
use crate::line::{Passage, StationTrack};
use crate::rules::{
    Action, Cancelling, ErrandKind, Interlocking, Move, Position, RescueStage, Rescuing, Rule, SetBack, SetBackStage,
    SettingBack, Socorro, Stopping, Train, World, driver, equipment, trouble,
};

/// `None` if the train has no such trouble, or its driver has only to run on.
pub fn advise(planner: &Planner, train: &Train) -> Option<Next> {
    let (world, id) = (planner.world, train.id);
    let first = |steps: &[Action]| steps.iter().copied().find(|&action| makes_sense(world, action)).map(Next::Step);
    first(&[Action::Stop(id, Stopping::WarnOfRunaway), Action::Rescue(id, Rescuing::Ask)]).or_else(|| {
        match (world.socorro_of(id), world.set_back_of(id)) {
            (Some(socorro), _) => rescue(planner, train, socorro),
            (_, Some(set_back)) => setting_back(planner, train, set_back),
            _ if world.errand_kind(id) == Some(ErrandKind::Runaway) && train.detention.is_some() => {
                withdraw_from(world, train, train.reached).or(Some(Next::Wait(Wait::Help(id))))
            }
            _ => world.errand(id).and_then(|_| detained(world, train).or_else(|| bring_in(planner, train, None))),
        }
    })
}

fn rescue(planner: &Planner, train: &Train, &Socorro { of, rescue, cancelling, .. }: &Socorro) -> Option<Next> {
    let world = planner.world;
    let step = |step| Action::Rescue(train.id, step);
    let first = |steps: &[Rescuing]| {
        steps
            .iter()
            .map(|&each| step(each))
            .find(|&action| makes_sense(world, action))
            .map(|action| attempt(world, action))
    };
    let may_go = rescue.is_none_or(|rescue| rescue.stage < RescueStage::Notified)
        && cancelling != Some(Cancelling::Answered { may_go: false });
    let cancel =
        [Rescuing::AskToCancel, Rescuing::RelayCancel, Rescuing::Answer { may_go }, Rescuing::TellDriver { may_go }];
    let freeing =
        || withdraw_from(world, train, of.way().1).filter(|_| world.errand_kind(train.id) != Some(ErrandKind::Towed));
    // A train that is mended but has no way on can still be fetched.
    let is_to_be_fetched = may_go && rescue.is_some() && trouble::threat_to(world, train).is_some();
    let cancelling = || first(&cancel).filter(|_| !is_to_be_fetched);
    if let Some(next) = first(&[Rescuing::Relay]).or_else(cancelling).or_else(freeing) {
        return Some(next);
    }
    let Some(rescue) = rescue else { return Some(Next::Wait(Wait::Help(train.id))) };
    let station = of.hop.end(rescue.side);
    match rescue.stage {
        RescueStage::Ordered => {
            let free = rescue.berth.into_iter().chain(trouble::berths(world, of, rescue.side));
            let mut placings = free.map(|track| step(Rescuing::PlaceEngine(station, track)));
            Some(
                placings
                    .find(|&action| makes_sense(world, action))
                    .map_or(Next::Wait(Wait::NoRoom { at: station }), Next::Step),
            )
        }
        RescueStage::Placed | RescueStage::Announced => first(&[Rescuing::Announce, Rescuing::Notify]),
        RescueStage::Notified => {
            first(&[Rescuing::Couple]).or_else(|| send_engine(world, world.train(rescue.engine)?, of.track))
        }
        RescueStage::Coupled => (detained(world, train).or_else(|| bring_in(planner, train, rescue.berth)))
            .or_else(|| first(&[Rescuing::ReportIn])),
    }
}

fn send_engine(world: World, engine: &Train, track: crate::line::Track) -> Option<Next> {
    let running = Next::Wait(Wait::Running { train: engine.id, to: world.service(engine.id).to });
    let leaving = || {
        let Position::InStation { station, track: station_track } = world.position(engine)? else { return None };
        let (signal, passage) =
            (driver::signal_holding(world, engine)?, Passage { station, side: engine.heading, station_track, track });
        let is_routed = world.route_for(engine.id, station, engine.heading).is_some() || is_through(world, passage);
        Some(attempt(
            world,
            if is_routed { Action::Rebase(engine.id, signal) } else { routing(world, engine, passage, false) },
        ))
    };
    let held = || at_signal(world, engine).map(|advice| advice.next);
    urgent(world, engine).or_else(|| detained(world, engine)).or_else(leaving).or_else(held).or(Some(running))
}

fn is_through(world: World, passage: Passage) -> bool {
    !passage.diverges() && world.is_through(passage.station, passage.track)
}

fn setting_back(planner: &Planner, train: &Train, &SetBack { of, berth, stage, .. }: &SetBack) -> Option<Next> {
    let world = planner.world;
    let step = |step| Action::SetBack(train.id, step);
    let first = |steps: &[SettingBack]| {
        steps
            .iter()
            .map(|&each| step(each))
            .find(|&action| makes_sense(world, action))
            .map(|action| attempt(world, action))
    };
    // The way on may have been found barred, either by the collateral RC or by one who has both ends.
    let is_barred = |each| world.breaches(step(each)).iter().any(|breach| breach.rule == Rule::WayOnFree);
    let answer = SettingBack::Answer {
        may_go: !is_barred(SettingBack::Answer { may_go: true }) && !is_barred(SettingBack::Resume),
    };
    match stage {
        SetBackStage::Resumed => first(&[SettingBack::ReportCancelled]),
        stage if stage < SetBackStage::Authorised => first(&[SettingBack::Ask, SettingBack::Agree])
            .or_else(|| withdraw_from(world, train, of.way().1).filter(|_| train.detention.is_some()))
            .or_else(|| first(&[SettingBack::Authorise])),
        _ => first(&[
            SettingBack::TellCollateral,
            SettingBack::AskToCancel,
            SettingBack::AgreeCancel,
            SettingBack::RelayCancel,
            answer,
            SettingBack::Resume,
        ])
        .or_else(|| detained(world, train))
        .or_else(|| bring_in(planner, train, Some(berth)))
        .or_else(|| first(&[SettingBack::ReportIn])),
    }
}

/// Into the station ahead: on the track that has been kept for it, or else on any. `None` once it stands there and
/// its books have yet to be cleared.
fn bring_in(planner: &Planner, train: &Train, kept: Option<StationTrack>) -> Option<Next> {
    let (world, id, heading) = (planner.world, train.id, train.heading);
    let leave = Action::Move(id, Move::Leave);
    let Some(of) = world.stranding(train) else {
        let running = Next::Wait(Wait::Running { train: id, to: world.service(id).to });
        let is_in = train.stands_in(world.service(id).to) && train.body.is_empty();
        return if is_in { world.refusal(leave).is_none().then_some(Next::Step(leave)) } else { Some(running) };
    };
    let (station, is_runaway) = (of.hop.end(heading), world.errand_kind(id) == Some(ErrandKind::Runaway));
    let running = Next::Wait(Wait::Running { train: id, to: station });
    let passage = |station_track| Passage { station, side: heading.opposite(), station_track, track: of.track };
    let held = at_signal(world, train).map(|advice| advice.next).filter(|next| matches!(next, Next::Step(_)));
    let next = match world.route_for(id, station, heading.opposite()) {
        _ if held.is_some() => held?,
        Some(route) if !world.gives_authority(route) && !is_runaway => {
            attempt(world, Action::Interlocking(Interlocking::ClearSignal(world.signal_of(route)?)))
        }
        Some(_) => running,
        None if world.is_through(station, of.track) => running,
        // Nothing will stop a runaway at the signal, so its route is set at once.
        None if !is_runaway && !is_approaching(world, train, station) => running,
        None if equipment::next_to_arrive(world, of.hop, of.track, heading) != Some(id) => running,
        None => {
            let free = trouble::berths(world, of, heading);
            let unclaimed = free.iter().copied().find(|&track| planner.is_unclaimed(id, station, track));
            match kept.filter(|track| free.contains(track)).or(unclaimed).or(free.first().copied()) {
                Some(track) => attempt(world, routing(world, train, passage(track), !is_runaway)),
                None => Next::Wait(Wait::NoRoom { at: station }),
            }
        }
    };
    Some(next)
}
