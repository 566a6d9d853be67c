//! Trains moving from place to place, and what the equipment and the staff notice of it.

use super::{interlocking, only_if};
use crate::line::{Gate, Passage, Place, SignalKind, StationId, StationTrack};
use crate::rules::catalogue::Verdict;
use crate::rules::state::{Caution, Driver, Permit};
use crate::rules::{
    Breach, Clearance, Fault, Held, Limit, Move, NoticeKind, Railway, Rule, State, Train, TrainId, World,
};

pub fn check(world: World, id: TrainId, step: Move, verdict: &mut Verdict) -> Option<()> {
    world.services().get(id.index())?;
    let service = world.service(id);
    if let Move::Appear(track) = step {
        only_if(
            world.train(id).is_none()
                && world.line().gates(service.from).contains(&Gate::Exit(track, service.heading())),
        )?;
        only_if(!world.post(service.from).closed && !world.post(service.to).closed)?;
        verdict.require_none(world.holder_of(service.from, track), Rule::StationTrackTaken);
        // A through route that no train is booked over gives way to one that is to start there.
        if let StationTrack::Main(main) = track
            && world.is_through(service.from, main)
        {
            verdict.require(
                !world.is_left_out(service.from, main)
                    && world.changes().all(|change| {
                        change.id.track != main || !world.left_out_by(change).any(|own| own == service.from)
                    }),
                world.regime_at(service.from, main).pick(Rule::BtThroughRouteFixed, Rule::ThroughRouteFixed),
            );
            let passing = world.train_shown_on(world.through_places(service.from, main));
            verdict.require_none(world.booked_through(service.from, main).or(passing), Rule::RouteConflict);
        }
        return Some(());
    }
    let train = world.train(id)?;
    match step {
        Move::Appear(_) => None,
        Move::Advance => {
            verdict.require(world.ahead(train).next()?.may_enter, Rule::StopAtSignal);
            Some(())
        }
        Move::ClearTail => only_if(!train.body.is_empty()),
        // Behind another train it only creeps up, and has not come to the end of its place.
        Move::Halt => only_if(!train.standing && train.behind.is_none()),
        Move::Ready => only_if(world.is_dwelling(train)),
        Move::ComeTooClose(signal) => {
            let own = world.layout.signal(signal);
            let bare_points =
                own.absent && own.kind == SignalKind::Protection && world.duty(train, signal).rule == Rule::NoNotice;
            only_if((bare_points || world.lets_pass(signal)) && world.permit(id, signal).is_none())
        }
        Move::PassOnOwnCheck(signal) => {
            only_if(world.signal_holding(train) == Some(signal))?;
            verdict.require(world.own_check_rule(train, signal).is_some(), Rule::StopAtSignal);
            verdict.require(
                world.own_check_rule(train, signal).is_some() || !world.is_under_continuous_control(train),
                Rule::CabAuthority,
            );
            let own = world.layout.signal(signal);
            if own.kind.guards_route() && world.post(own.station).closed {
                verdict.require(knows_it_is_closed(world, id, own.station), Rule::BoardFirst);
            }
            let lie_wrong = matches!(own.place, Place::OpenLine { section, track, .. } if world.has_fault(section.stretch(), track, Fault::LinePoints));
            verdict.require(own.kind != SignalKind::Protection || !lie_wrong, Rule::PointsLieWrong);
            if world.duty(train, signal).rule == Rule::NoNotice && !world.own_check_is_on_sight(train, signal) {
                verdict.require_none(
                    world.canton_after(signal).find_map(|place| world.train_on(place)),
                    Rule::TrainInCantonAhead,
                );
            }
            Some(())
        }
        Move::MissSignal(signal) => {
            only_if(world.signal_holding(train) == Some(signal))?;
            verdict.breaks(Rule::StopAtSignal);
            verdict.require(!world.is_under_continuous_control(train), Rule::CabAuthority);
            Some(())
        }
        Move::RunPast => {
            only_if(!world.ahead(train).next()?.may_enter)?;
            let broken = [world.against_running_past(train), world.against_not_stopping(train)];
            verdict.0.extend(broken.into_iter().flatten().map(Breach::from));
            Some(())
        }
        Move::StopNeedlessly => {
            verdict.breaks(world.stops_needlessly(train)?.rule);
            Some(())
        }
        Move::Overspeed(limit) => {
            verdict.breaks(match (limit, world.notice_of(train).map(|notice| notice.kind)) {
                (Limit::Notice, Some(NoticeKind::Contravia)) => Rule::ContraviaSpeed,
                (Limit::Notice, _) => Rule::BtSpeed,
                (Limit::CheckedPoints, Some(NoticeKind::Contravia)) => Rule::ContraviaPointsSpeed,
                (Limit::CheckedPoints, _) => Rule::CheckedPointsSpeed,
                (Limit::OnSight, _) => Rule::OnSightSpeed,
                (Limit::Points, _) => Rule::PointsSpeed,
                (Limit::ClosedStation, _) => Rule::ClosedStationSpeed,
                (Limit::Other, _) => Rule::MaximumSpeed,
            });
            Some(())
        }
        Move::CheckBoard(station) => {
            let signal = world.layout.signal(world.signal_holding(train)?);
            only_if(
                signal.kind.guards_route()
                    && signal.station == station
                    && world.post(station).closed
                    && !knows_it_is_closed(world, id, station),
            )
        }
        Move::Leave => {
            let is_owed = world.entries_of(id).next().is_some()
                || world.evb_of(id).is_some()
                || world.clearances().any(|held| held.departure.train == id && held.clearance.is_exclusive());
            only_if(train.stands_in(service.to) && train.body.is_empty() && !is_owed)
        }
    }
}

/// From its board, or from the PM, who may let him look for the board later (RCF 4.5.1.1.3).
fn knows_it_is_closed(world: World, train: TrainId, station: StationId) -> bool {
    world
        .driver(train)
        .is_some_and(|driver| driver.board_seen == Some(station) || driver.told.contains(&(station, true)))
}

fn train_mut(state: &mut State, id: TrainId) -> Option<&mut Train> {
    state.truth.trains.of_mut(id)
}

/// After the train's head has moved or turned.
fn note_line(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let Train { head, heading, .. } = *state.truth.trains.of(id)?;
    let is_wrong = matches!(head, Place::OpenLine { section, track, .. } if railway.layout.line.section(section).is_contravia(track, heading));
    let trains = &mut state.truth.on_wrong_line;
    match (trains.binary_search(&id), is_wrong) {
        (Err(index), true) => trains.insert(index, id),
        (Ok(index), false) => _ = trains.remove(index),
        _ => {}
    }
    Some(())
}

fn enter(railway: &Railway, state: &mut State, train: TrainId, place: Place) {
    state.truth.whereabouts.enter(train, place);
    detect(railway, state, train, place, 1);
}

fn leave(railway: &Railway, state: &mut State, train: TrainId, place: Place) {
    state.truth.whereabouts.leave(train, place);
    detect(railway, state, train, place, -1);
}

pub fn detect(railway: &Railway, state: &mut State, train: TrainId, place: Place, change: i8) {
    if matches!(place, Place::OpenLine { .. }) && !railway.services[train.index()].shunts {
        return;
    }
    for count in &mut state.indication.circuits[railway.layout.circuits(place)] {
        *count = count.saturating_add_signed(change);
    }
}

pub fn apply(railway: &Railway, state: &mut State, id: TrainId, step: Move) -> Option<()> {
    match step {
        Move::Appear(track) => {
            let service = &railway.services[id.index()];
            let (head, heading) = (Place::Platform { station: service.from, track }, service.heading());
            let train = Train {
                id,
                heading,
                head,
                body: Vec::new(),
                reached: service.from,
                served: None,
                paused: None,
                standing: true,
                behind: None,
            };
            state.truth.trains.push(train);
            state
                .indication
                .through
                .retain(|&(station, main)| (station, StationTrack::Main(main)) != (service.from, track));
            state.belief.drivers.push(Driver {
                train: id,
                notice: None,
                caution: Caution::None,
                told: Vec::new(),
                board_seen: None,
            });
            enter(railway, state, id, head);
        }
        Move::Advance => advance(railway, state, id)?,
        Move::ClearTail => clear_tail(railway, state, id)?,
        Move::CheckBoard(station) => state.driver_mut(id)?.board_seen = Some(station),
        Move::Halt => train_mut(state, id)?.standing = true,
        Move::Ready
            if railway.view(state).train(id).is_some_and(|own| railway.view(state).is_work_site(own, own.head)) =>
        {
            finish_work(railway, state, id)?
        }
        Move::Ready => end_stop(train_mut(state, id)?),
        Move::RunPast => {
            let train = train_mut(state, id)?;
            end_stop(train);
            let passed = railway.layout.signal_ending(train.head, train.heading);
            state.belief.permits.extend(passed.map(|signal| (id, signal, Permit::Missed)));
        }
        Move::StopNeedlessly | Move::Overspeed(_) => {}
        Move::ComeTooClose(signal) => state.belief.permits.push((id, signal, Permit::TooClose)),
        Move::MissSignal(signal) => state.belief.permits.push((id, signal, Permit::Missed)),
        Move::PassOnOwnCheck(signal) => {
            let world = railway.view(state);
            let train = world.train(id)?;
            let permit = match world.own_check_rule(train, signal) {
                Some(rule) => Permit::OwnCheck {
                    on_sight: world.own_check_is_on_sight(train, signal),
                    over_points: rule != Rule::PassPermissiveSignal,
                },
                // Under a notice he takes it for one of those that he may pass after checking the points.
                None if world.notice_of(train).is_some() => Permit::OwnCheck { on_sight: false, over_points: true },
                None => Permit::Missed,
            };
            state.belief.permits.push((id, signal, permit));
        }
        Move::Leave => {
            let head = train_mut(state, id)?.head;
            leave(railway, state, id, head);
            state.truth.trains.retain(|train| train.id != id);
            state.belief.drivers.retain(|driver| driver.train != id);
            state.belief.permits.retain(|&(train, ..)| train != id);
            state.each_clearance(|held| held.departure.train != id);
        }
    }
    Some(())
}

fn end_stop(train: &mut Train) {
    match train.head.station() {
        Some(station) => train.served = Some(station),
        None => train.paused = Some(train.head),
    }
}

/// One that comes back turns where it stands: its tail becomes its head.
fn finish_work(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    state.truth.worked.push(id);
    let booked = &railway.services[id.index()];
    if booked.works?.returns {
        let train = train_mut(state, id)?;
        train.body.push(train.head);
        train.body.reverse();
        (train.head, train.heading, train.reached, train.paused) =
            (train.body.pop()?, train.heading.opposite(), booked.to, None);
        state.belief.permits.retain(|&(train, ..)| train != id);
        state.driver_mut(id)?.caution = Caution::None;
        note_line(railway, state, id)?;
        for place in railway.view(state).train(id)?.places().collect::<Vec<_>>() {
            pick_up_vehicles(railway, state, id, place);
        }
    }
    Some(())
}

/// A works train that has turned couples up to any vehicles that it lost on the way out.
fn pick_up_vehicles(railway: &Railway, state: &mut State, id: TrainId, place: Place) {
    if let Some(index) = state.truth.vehicles.iter().position(|&own| own == (id, place)) {
        state.truth.vehicles.remove(index);
        detect(railway, state, id, place, -1);
    }
}

fn advance(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let world = railway.view(state);
    let (place, caution) = world.step_ahead(world.train(id)?)?;
    let behind =
        world.train(id).filter(|_| caution == Caution::OnSight).and_then(|own| world.train_to_follow(own, place));
    let train = train_mut(state, id)?;
    let heading = train.heading;
    let passed = railway.layout.signal_ending(train.head, heading);
    train.body.push(std::mem::replace(&mut train.head, place));
    (train.standing, train.behind) = (false, behind);
    enter(railway, state, id, place);
    pick_up_vehicles(railway, state, id, place);
    note_line(railway, state, id)?;
    state.driver_mut(id)?.caution = caution;
    state.belief.permits.retain(|&(train, signal, _)| (train, Some(signal)) != (id, passed));

    let Place::Points(passage) = place else { return Some(()) };
    if let Some(route) = state.indication.routes.over(passage) {
        (route.open, route.entered) = (false, true);
    }
    let world = railway.view(state);
    if passage.side == heading && !world.post(passage.station).closed {
        let hop = world.hop(passage.station, heading)?;
        state.block_direction_mut(hop, passage.track).get_or_insert(heading);
        // A works train is in the books by its EVB alone.
        if railway.services[id.index()].works.is_none() {
            let traffic = state.traffic_mut(hop, passage.track);
            (traffic.sent[heading as usize], traffic.latest) = (Some(id), Some(heading));
        }
        let entries = state.belief.procedures.iter_mut().flat_map(|procedure| &mut procedure.entries);
        entries.filter(|e| e.train() == id && e.departure.from == passage.station).for_each(|e| e.departed = true);
        // What it holds for another track is of no more use.
        state.each_clearance(|held| {
            let is_this = (held.departure.train, held.departure.from) == (id, passage.station);
            held.used |= is_this;
            !is_this || held.departure.track == passage.track
        });
    }
    Some(())
}

fn clear_tail(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let train = train_mut(state, id)?;
    let (left, heading) = (train.body.remove(0), train.heading);
    leave(railway, state, id, left);
    let is_follower =
        |&other: &TrainId| state.truth.trains.of(other).is_some_and(|own| (own.behind, own.head) == (Some(id), left));
    let follower = state.truth.whereabouts.beside(left).find(is_follower);
    if let Some(follower) = follower {
        train_mut(state, follower)?.behind = None;
    }
    let Place::Points(passage @ Passage { station, side, track, .. }) = left else { return Some(()) };
    if state.indication.routes.over(passage).is_some_and(|route| route.entered) {
        state.indication.routes.remove(passage);
    }
    if side == heading {
        return Some(());
    }
    train_mut(state, id)?.reached = station;
    state.driver_mut(id)?.notice.take_if(|notice| notice.to == station);
    let world = railway.view(state);
    if !world.post(station).closed {
        let hop = world.hop(station, side)?;
        let has_left_vehicles = world.vehicles_in(hop, track).is_some();
        if railway.services[id.index()].works.is_none() {
            state.traffic_mut(hop, track).received[heading as usize] = Some(id);
        }
        // The simplified block's arrival detector frees the canton by itself, for a whole train.
        let is_kept = |held: &Held| {
            held.clearance.is_exclusive() && (held.clearance != Clearance::Requested || has_left_vehicles)
        };
        state.each_clearance(|held| (held.departure.train, held.hop) != (id, hop) || is_kept(held));
        interlocking::release_direction(railway, state, hop, track);
    }
    Some(())
}
