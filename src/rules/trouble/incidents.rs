//! When each incident can happen, and what it sets off.

use super::errands::{berths, train_between};
use super::runaways::roll_away;
use super::socorro::{check_way_free, register};
use crate::line::{Direction, Place, StationId};
use crate::rules::equipment;
use crate::rules::state::{
    Cancelling, Cause, ErrandKind, Railway, Rescue, RescueStage, ServiceKind, SetBack, SetBackStage, Shunt, ShuntStage,
    State, Stranding, Train, TrainId, World,
};
use crate::rules::step::{Incident, Order, Rule, Verdict, only_if, rules};

rules! {
    Physical NotBetweenStations "not-between-stations" "",
    Physical NoSocorroYet "no-socorro-yet" "",
    Physical NumberInUse "number-in-use" "",
    Physical StillGoingOn "still-going-on" "",
    Physical WorksNeedOneHop "works-need-one-hop" "3.3.3.2.1",
}

fn provided(world: World, incident: Incident) -> Option<TrainId> {
    world.railway().provided(&Order::Incident(incident).service(world.line())?)
}

/// Between stations, and able to stop before the next.
fn out_on_the_line(world: World, train: &Train) -> Option<Stranding> {
    let of = world.stranding(train)?;
    let is_let_in = |&(holder, id, _): &(TrainId, _, _)| {
        let signal = world.layout.signal(id);
        holder == train.id && signal.kind.guards_route() && signal.station == of.way().1
    };
    (!world.state.belief.authorities.iter().any(is_let_in)).then_some(of)
}

fn side_of(of: Stranding, station: StationId) -> Option<Direction> {
    Direction::BOTH.into_iter().find(|&side| of.hop.end(side) == station)
}

pub fn station_of_incident(world: World, incident: Incident) -> Option<StationId> {
    let by_km = || Some(world.line().locate(incident.chainage()?)?.0.stretch().low);
    let by_train = || Some(world.train(world.train_numbered(incident.train()?)?)?.reached);
    Order::Incident(incident).station().or_else(by_train).or_else(by_km)
}

pub fn check_incident(world: World, incident: Incident, verdict: &mut Verdict) -> Option<()> {
    only_if(Order::Incident(incident).fits(world.line()))?;
    let id = incident.train().and_then(|number| world.train_numbered(number));
    let (train, troubles) = (id.and_then(|id| world.train(id)), world.troubles());
    let is_ordinary = |id: TrainId| world.timetabled(id).kind == ServiceKind::Train && !world.is_outside_block(id);
    match incident {
        Incident::FailTrain { .. } => only_if(is_ordinary(id?) && world.socorro_of(id?).is_none())?,
        Incident::RepairTrain(_) => only_if(is_ordinary(id?) && world.stoppage(id?, Cause::Failure).is_some())?,
        Incident::DivideTrain(_) => {
            only_if(is_ordinary(id?) && world.stoppage(id?, Cause::Division).is_none())?;
            verdict.require(
                train.is_some_and(|train| train.detention.is_none() && world.stranding(train).is_some()),
                Rule::NotBetweenStations,
            );
        }
        Incident::SendRescue { station, .. } => check_rescue(world, incident, id?, station, verdict)?,
        Incident::SetBack { .. } => {
            only_if(is_ordinary(id?) && world.set_back_of(id?).is_none())?;
            let Some(of) = train.and_then(|train| out_on_the_line(world, train)) else {
                verdict.breaks(Rule::NotBetweenStations);
                return Some(());
            };
            only_if(!world.is_held_by(of.train, Cause::Failure) && world.socorro_of(of.train).is_none())?;
            verdict.require(!berths(world, of, of.heading.opposite()).is_empty(), Rule::NoTrackToGoBackTo);
            verdict.require_none(train_between(world, of, of.heading.opposite()), Rule::SetBackWayFree);
        }
        Incident::CancelSetBack(_) => {
            let set_back = world
                .set_back_of(id?)
                .filter(|each| each.stage != SetBackStage::Resumed && each.cancelling.is_none())?;
            verdict.require(
                set_back.stage < SetBackStage::Authorised || out_on_the_line(world, train?).is_some(),
                Rule::NotBetweenStations,
            );
        }
        Incident::Obstruction { at, track, present } => {
            only_if(troubles.obstructions.contains(&(at, track)) != present)?
        }
        Incident::Crossing { at, failed } => only_if(troubles.failed_crossings.contains(&at) != failed)?,
        Incident::Shunt { outlet, .. } => {
            only_if(!world.post(outlet.station).closed && world.hop(outlet.station, outlet.side).is_some())?;
            verdict.require(world.shunt_at(outlet).is_none(), Rule::StillGoingOn);
        }
        Incident::Runaway { outlet, .. } => {
            world.hop(outlet.station, outlet.side)?;
            verdict.require(provided(world, incident).is_some(), Rule::NumberInUse);
            verdict.require_none(provided(world, incident).filter(|&id| world.train(id).is_some()), Rule::StillGoingOn);
        }
        Incident::Works { hop, .. } => {
            let is_one_hop = !world.post(hop.low).closed && world.hop(hop.low, Direction::Up) == Some(hop);
            verdict.require(is_one_hop && world.section_of(hop).block.is_in_rcf(), Rule::WorksNeedOneHop);
            verdict.require(!world.recoveries().gangs.contains(&provided(world, incident)?), Rule::StillGoingOn);
        }
        Incident::FalseClear(site) => {
            verdict.require(!world.layout.signal(world.layout.signal_at(site)?).absent, Rule::NoSuchEquipment)
        }
        Incident::Detection { lost, .. } => only_if(troubles.undetected.contains(&id?) != lost)?,
        Incident::OpenPoints { station, side } => only_if(!troubles.open_points.contains(&(station, side)))?,
    }
    Some(())
}

/// Vehicles that have run away and come to rest are fetched in the same way (RCF 3.6.1.2.5).
fn check_rescue(
    world: World,
    incident: Incident,
    id: TrainId,
    station: StationId,
    verdict: &mut Verdict,
) -> Option<()> {
    let (socorro, failure) = (world.socorro_of(id), world.stoppage(id, Cause::Failure));
    only_if(socorro.is_some() || failure.is_some())?;
    only_if(socorro.and_then(|socorro| socorro.rescue).is_none_or(|rescue| rescue.stage == RescueStage::Ordered))?;
    let engine = provided(world, incident);
    verdict.require(engine.is_some(), Rule::NumberInUse);
    let is_elsewhere = |each: &crate::rules::state::Socorro| {
        each.of.train != id && each.rescue.is_some_and(|r| Some(r.engine) == engine)
    };
    verdict.require(!world.recoveries().socorros.iter().any(is_elsewhere), Rule::StillGoingOn);
    let stopped = world.train(id).filter(|_| socorro.is_some() || failure.is_some_and(|failure| failure.holds));
    let is_unmanned = world.errand_kind(id) == Some(ErrandKind::Runaway);
    let Some((train, of)) =
        stopped.and_then(|train| Some((train, world.stranding(train)?))).filter(|_| socorro.is_some() || is_unmanned)
    else {
        let is_in_station = stopped.is_some_and(|train| world.stranding(train).is_none());
        verdict.breaks(if is_in_station { Rule::NotBetweenStations } else { Rule::NoSocorroYet });
        return Some(());
    };
    let nearer_end = |side| if side == train.heading { Some(train.head) } else { train.places().next() };
    let is_open_line = |place: Place| place.station().is_none_or(|station| world.post(station).closed);
    let side = side_of(of, station).filter(|&side| nearer_end(side).is_some_and(is_open_line));
    verdict.require(side.is_some(), Rule::RescueFromCollateral);
    if let Some(side) = side {
        check_way_free(world, of, side, verdict);
        verdict.require(engine_berth(world, of, side).is_some(), Rule::NoTrackToGoBackTo);
    }
    Some(())
}

/// A track that the engine can leave from, and that would take the train.
fn engine_berth(world: World, of: Stranding, side: Direction) -> Option<crate::line::StationTrack> {
    let gates = world.line().gates(of.hop.end(side));
    berths(world, of, side).into_iter().find(|&track| gates.contains(&crate::line::Gate::Exit(track, side.opposite())))
}

pub fn apply_incident(railway: &Railway, state: &mut State, incident: Incident) -> Option<()> {
    let world = railway.view(state);
    let (id, provided) = (incident.train().and_then(|number| world.train_numbered(number)), provided(world, incident));
    fn keep<T: PartialEq>(list: &mut Vec<T>, item: T, present: bool) {
        list.retain(|other| *other != item);
        list.extend(present.then_some(item));
    }
    match incident {
        Incident::FailTrain { at, .. } => state.stop(id?, Cause::Failure, Some(at)),
        Incident::RepairTrain(_) => super::stopping::make_good(railway, state, id?, Cause::Failure),
        Incident::DivideTrain(_) => state.stop(id?, Cause::Division, None),
        Incident::SendRescue { station, .. } => {
            if world.socorro_of(id?).is_none() {
                register(railway, state, id?)?;
            }
            let (world, of) = (railway.view(state), railway.view(state).socorro_of(id?)?.of);
            let (side, berth) = (side_of(of, station)?, engine_berth(world, of, side_of(of, station)?));
            let socorro = state.belief.recoveries.socorros.iter_mut().find(|socorro| socorro.of == of)?;
            socorro.rescue = Some(Rescue { engine: provided?, side, berth, stage: RescueStage::Ordered });
        }
        Incident::SetBack { asked, .. } => {
            let of = world.stranding(world.train(id?)?)?;
            let berth = *berths(world, of, of.heading.opposite()).first()?;
            let stage = if asked { SetBackStage::Wanted } else { SetBackStage::Asked };
            state.belief.recoveries.set_backs.push(SetBack { of, berth, stage, cancelling: None });
            state.stop(of.train, Cause::SettingBack, None);
        }
        Incident::CancelSetBack(_) if world.set_back_of(id?)?.stage < SetBackStage::Authorised => {
            state.belief.recoveries.set_backs.retain(|set_back| Some(set_back.of.train) != id);
            state.lift(id?, |cause| cause == Cause::SettingBack);
        }
        Incident::CancelSetBack(_) => {
            let set_back =
                state.belief.recoveries.set_backs.iter_mut().find(|set_back| Some(set_back.of.train) == id)?;
            set_back.cancelling = Some(Cancelling::Wanted);
            state.stop(id?, Cause::SettingBack, None);
        }
        Incident::Obstruction { at, track, present } => {
            keep(&mut state.truth.troubles.obstructions, (at, track), present)
        }
        Incident::Crossing { at, failed } => keep(&mut state.truth.troubles.failed_crossings, at, failed),
        Incident::Shunt { outlet, minutes, outside } => state.truth.troubles.shunts.push(Shunt {
            outlet,
            minutes,
            outside,
            stage: ShuntStage::Wanted,
            has_overrun: false,
        }),
        Incident::Runaway { outlet, rests_at, .. } => roll_away(railway, state, provided?, outlet, rests_at)?,
        Incident::Works { .. } => {
            keep(&mut state.truth.worked, provided?, false);
            state.belief.recoveries.gangs.push(provided?);
        }
        Incident::FalseClear(site) => {
            keep(&mut state.truth.troubles.falsely_clear, railway.layout.signal_at(site)?, true)
        }
        Incident::Detection { lost, .. } => {
            let id = id?;
            let vehicles = state.truth.vehicles.iter().filter(|&&(owner, _)| owner == id).map(|&(_, place)| place);
            let places: Vec<_> = world.train(id).into_iter().flat_map(Train::places).chain(vehicles).collect();
            places.iter().for_each(|&place| equipment::detect(railway, state, id, place, -1));
            keep(&mut state.truth.troubles.undetected, id, lost);
            places.iter().for_each(|&place| equipment::detect(railway, state, id, place, 1));
        }
        // Their detector keeps the signals at stop, as it would if it were only the detector that had failed.
        Incident::OpenPoints { station, side } => {
            state.truth.troubles.open_points.push((station, side));
            state.truth.posts[station.index()].points_failed[side as usize] = true;
        }
    }
    equipment::close_blocked_exits(railway, state);
    Some(())
}
