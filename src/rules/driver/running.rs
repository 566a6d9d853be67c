//! A train's moving from place to place, and what the equipment and the staff notice of it.

use super::ahead::step_ahead;
use super::on_sight::train_to_follow;
use super::stoppages::{note_clearing_points, note_passing};
use crate::line::{Passage, Place, StationTrack};
use crate::rules::equipment;
use crate::rules::state::{Caution, Clearance, Driver, HeldClearance, Railway, State, Train, TrainId};
use crate::rules::state::{Detention, Service};

pub fn appear(railway: &Railway, state: &mut State, id: TrainId, track: StationTrack) {
    let from = railway.services[id.index()].from;
    state.indication.through.retain(|&(station, main)| (station, StationTrack::Main(main)) != (from, track));
    come_onto_the_line(railway, state, id, Place::Platform { station: from, track });
}

/// At a place in its first station.
pub fn come_onto_the_line(railway: &Railway, state: &mut State, id: TrainId, head: Place) {
    let service = railway.view(state).service(id);
    let train = Train {
        id,
        heading: service.heading(),
        head,
        body: Vec::new(),
        reached: service.from,
        served: None,
        paused: None,
        standing: true,
        behind: None,
        detention: None,
        passed: None,
    };
    state.truth.trains.push(train);
    state.belief.drivers.push(Driver {
        train: id,
        notice: None,
        caution: Caution::None,
        told: Vec::new(),
        board_seen: None,
        overran: None,
        overrun_shows: false,
        haste: None,
    });
    enter(railway, state, id, head);
}

pub fn leave_the_line(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    for place in train_mut(state, id)?.places().collect::<Vec<_>>() {
        leave(railway, state, id, place);
    }
    state.truth.trains.retain(|train| train.id != id);
    state.truth.on_wrong_line.retain(|&train| train != id);
    state.belief.drivers.retain(|driver| driver.train != id);
    state.belief.authorities.retain(|&(train, ..)| train != id);
    state.belief.recoveries.warned_of.retain(|&train| train != id);
    state.each_clearance(|held| held.departure.train != id);
    state.lift(id, |_| true);
    state.truth.troubles.caught_by_closure.retain(|&(train, _)| train != id);
    Some(())
}

pub fn train_mut(state: &mut State, id: TrainId) -> Option<&mut Train> {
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
    equipment::detect(railway, state, train, place, 1);
}

fn leave(railway: &Railway, state: &mut State, train: TrainId, place: Place) {
    state.truth.whereabouts.leave(train, place);
    equipment::detect(railway, state, train, place, -1);
}

pub fn end_stop(train: &mut Train) {
    match train.head.station() {
        Some(station) => train.served = Some(station),
        None => train.paused = Some(train.head),
    }
}

pub fn finish_work(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    state.truth.worked.push(id);
    if railway.services[id.index()].works?.returns {
        turn(railway, state, id)?;
    }
    Some(())
}

/// Its tail becomes its head. It has already been given the service on which it goes back.
pub fn turn(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let Service { from, length, .. } = *railway.view(state).service(id);
    let train = train_mut(state, id)?;
    train.body.push(train.head);
    train.body.reverse();
    (train.head, train.heading, train.reached) = (train.body.pop()?, train.heading.opposite(), from);
    train.detention =
        train.detention.map(|stop| Detention { at: stop.at.moved(length, train.heading), was_standing: false });
    (train.paused, train.behind, train.passed) = (None, None, train.detention.map(|stop| stop.at));
    state.belief.authorities.retain(|&(train, ..)| train != id);
    state.driver_mut(id)?.caution = Caution::None;
    note_line(railway, state, id)?;
    for place in railway.view(state).train(id)?.places().collect::<Vec<_>>() {
        pick_up_vehicles(railway, state, id, place);
    }
    Some(())
}

/// A train that has turned couples up to any vehicles that it lost on the way out.
fn pick_up_vehicles(railway: &Railway, state: &mut State, id: TrainId, place: Place) {
    if let Some(index) = state.truth.vehicles.iter().position(|&vehicles| vehicles == (id, place)) {
        state.truth.vehicles.remove(index);
        equipment::detect(railway, state, id, place, -1);
    }
}

pub fn advance(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let world = railway.view(state);
    let (place, caution) = step_ahead(world, world.train(id)?)?;
    let behind =
        world.train(id).filter(|_| caution == Caution::OnSight).and_then(|train| train_to_follow(world, train, place));
    note_passing(railway, state, id, place);
    let train = train_mut(state, id)?;
    let heading = train.heading;
    let passed = railway.layout.signal_ending(train.head, heading);
    train.body.push(std::mem::replace(&mut train.head, place));
    (train.standing, train.behind) = (false, behind);
    enter(railway, state, id, place);
    pick_up_vehicles(railway, state, id, place);
    note_line(railway, state, id)?;
    state.driver_mut(id)?.caution = caution;
    state.belief.authorities.retain(|&(train, signal, _)| (train, Some(signal)) != (id, passed));

    let Place::Points(passage) = place else { return Some(()) };
    if let Some(route) = state.indication.routes.over(passage) {
        (route.open, route.entered) = (false, true);
    }
    let world = railway.view(state);
    if passage.side == heading && !world.post(passage.station).closed {
        let hop = world.hop(passage.station, heading)?;
        state.block_direction_mut(hop, passage.track).get_or_insert(heading);
        // What moves outside the block is in the books by its own telefonemas alone.
        if !railway.view(state).is_outside_block(id) {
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

pub fn clear_tail(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let train = train_mut(state, id)?;
    let (left, heading) = (train.body.remove(0), train.heading);
    leave(railway, state, id, left);
    let is_follower = |&other: &TrainId| {
        state.truth.trains.of(other).is_some_and(|train| (train.behind, train.head) == (Some(id), left))
    };
    let follower = state.truth.whereabouts.beside(left).find(is_follower);
    if let Some(follower) = follower {
        train_mut(state, follower)?.behind = None;
    }
    let Place::Points(passage @ Passage { station, side, track, .. }) = left else { return Some(()) };
    if state.indication.routes.over(passage).is_some_and(|route| route.entered) {
        state.indication.routes.remove(passage);
    }
    note_clearing_points(state, id, side != heading);
    if side == heading {
        return Some(());
    }
    train_mut(state, id)?.reached = station;
    state.driver_mut(id)?.notice.take_if(|notice| notice.to == station);
    let world = railway.view(state);
    if !world.post(station).closed {
        let hop = world.hop(station, side)?;
        let has_left_vehicles = world.vehicles_in(hop, track).is_some();
        if !railway.view(state).is_outside_block(id) {
            state.traffic_mut(hop, track).received[heading as usize] = Some(id);
        }
        // The simplified block's arrival detector frees the canton by itself, for a whole train.
        let is_kept = |held: &HeldClearance| {
            held.clearance.is_exclusive() && (held.clearance != Clearance::Requested || has_left_vehicles)
        };
        state.each_clearance(|held| (held.departure.train, held.hop) != (id, hop) || is_kept(held));
        equipment::release_direction(railway, state, hop, track);
    }
    Some(())
}
