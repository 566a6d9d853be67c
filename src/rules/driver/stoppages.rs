//! A train's stopping where no signal or timetable has it stop, and what comes of passing where it should not.

use super::running::train_mut;
use crate::line::{Chainage, Metres, Place, SignalId};
use crate::rules::equipment;
use crate::rules::state::{
    Authority, Cause, Danger, Detention, ErrandKind, ErrandService, Railway, Service, State, Train, TrainId, World,
};
use std::sync::Arc;

/// The train comes to a stand with its head there. Any order to go that it had lapses (RCF 1.5.1.9.1).
pub fn stop_short(railway: &Railway, state: &mut State, id: TrainId, at: Chainage) -> Option<()> {
    pass(state, id, at)?;
    let train = train_mut(state, id)?;
    (train.detention, train.standing) = (Some(Detention { at, was_standing: train.standing }), true);
    let train = train.clone();
    for stoppage in state.truth.troubles.stoppages.iter_mut().filter(|stoppage| stoppage.train == id) {
        stoppage.holds = train.stands_as_far_as(stoppage.at);
    }
    // A driver who tells nobody keeps his, as he believes.
    if railway.view(state).stoppages_of(id).any(|stoppage| stoppage.holds && stoppage.cause != Cause::Lingering) {
        state.belief.authorities.retain(|&(holder, ..)| holder != id);
        equipment::close_blocked_exits(railway, state);
    }
    forget_crossings_behind(railway, state, id)
}

pub fn pass(state: &mut State, id: TrainId, at: Chainage) -> Option<()> {
    let train = train_mut(state, id)?;
    let is_farther = |passed: &Chainage| passed.along(train.heading) > at.along(train.heading);
    train.passed = train.passed.filter(is_farther).or(Some(at));
    Some(())
}

fn forget_crossings_behind(railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
    let (world, train) = (railway.view(state), railway.view(state).train(id)?);
    let is_behind = |cause: &Cause| matches!(*cause, Cause::Crossing(at) if world.line().locate(at).is_none_or(|(_, at)| !world.is_ahead_of(train, at)));
    let behind: Vec<_> = world.stoppages_of(id).map(|stoppage| stoppage.cause).filter(is_behind).collect();
    state.lift(id, |cause| behind.contains(&cause));
    Some(())
}

/// Asked as the head is about to enter the place.
pub fn note_passing(railway: &Railway, state: &mut State, id: TrainId, place: Place) -> Option<()> {
    let world = railway.view(state);
    let train = world.train(id)?;
    let (signal, is_runaway) =
        (world.layout.signal_ending(train.head, train.heading), world.errand_kind(id) == Some(ErrandKind::Runaway));
    let authority = signal.and_then(|signal| world.authority(id, signal));
    let is_unawares = matches!(authority, Some(Authority::Missed | Authority::Overrun | Authority::Unbidden));
    let is_unchecked = is_runaway
        || is_unawares
        || authority == Some(Authority::UncheckedRebase)
        || signal.is_some_and(|signal| world.troubles().falsely_clear.contains(&signal));
    if let Place::Points(passage) = place {
        let derails = is_unchecked && world.troubles().open_points.contains(&(passage.station, passage.side));
        let is_caught = is_runaway
            && passage.side != train.heading
            && world.stoppage(id, Cause::Failure).is_none()
            && world.route_for(id, passage.station, passage.side).is_some();
        state.truth.troubles.derailed.extend(derails.then_some(id));
        if is_caught {
            let errand = state.truth.troubles.errands.iter_mut().find(|errand| errand.train == id)?;
            errand.service = ErrandService(Arc::new(Service { to: passage.station, ..(*errand.service.0).clone() }));
        }
    }
    if railway.view(state).stoppages_of(id).next().is_some() {
        forget_crossings_behind(railway, state, id);
    }
    note_overrun(railway, state, id, signal.filter(|_| is_unawares)?, authority?)
}

/// ASFA's beacon at the signal brakes a train that comes up to it at speed.
fn note_overrun(
    railway: &Railway,
    state: &mut State,
    id: TrainId,
    signal: SignalId,
    authority: Authority,
) -> Option<()> {
    let world = railway.view(state);
    if equipment::lets_pass(world, signal) {
        state.lift(id, |cause| cause == Cause::Overrun(signal));
        return Some(());
    }
    if authority == Authority::Overrun && asfa_guards(world, world.train(id)?, signal) {
        state.stop(id, Cause::Overrun(signal), None);
    }
    let driver = state.driver_mut(id)?;
    (driver.overran, driver.overrun_shows) = (Some(signal), authority != Authority::Missed);
    Some(())
}

/// Whether the train's ASFA would act at the signal, as it now stands.
pub fn asfa_guards(world: World, train: &Train, signal: SignalId) -> bool {
    world.service(train.id).has_asfa
        && !world.layout.signal(signal).absent
        && !equipment::lets_pass(world, signal)
        && super::duties::duty(world, train, signal).treatment == super::duties::Treatment::Obeyed
}

/// Asked as the tail has left a station's points.
pub fn note_clearing_points(state: &mut State, id: TrainId, is_coming_in: bool) -> Option<()> {
    let driver = state.driver_mut(id)?;
    driver.haste = None;
    let is_forgotten = is_coming_in && !driver.overrun_shows;
    driver.overran.take_if(|_| is_forgotten);
    let train = state.truth.trains.of(id)?;
    state.truth.troubles.caught_by_closure.retain(|&(caught, section)| caught != id || train.has_yet_to_enter(section));
    Some(())
}

/// Those on the place that the train is not known to have passed.
pub fn dangers_on<'a>(world: World<'a>, train: &'a Train, place: Place) -> impl Iterator<Item = Danger> + 'a {
    let end = world.layout.end_of(place, train.heading).0 * train.heading.sign();
    let is_within = move |danger: &Danger| danger.is_on(place) && danger.at.along(train.heading) <= end;
    world.dangers().filter(move |danger| is_within(danger) && world.is_ahead_of(train, danger.at))
}

/// With no clock to tell: where on its present place the train stops, or else the danger that it comes to there.
pub fn untimed_interruption(world: World, train: &Train) -> Option<super::Move> {
    (train.detention.is_none() && (world.has_dangers() || !world.troubles().stoppages.is_empty())).then_some(())?;
    let heading = train.heading;
    let [start, end] = [heading.opposite(), heading].map(|end| Chainage::from(world.layout.end_of(train.head, end)));
    let later = |a: Chainage, b: Chainage| if a.along(heading) < b.along(heading) { b } else { a };
    let here =
        if train.standing { end } else { later(start.moved(Metres(1.0), heading), train.passed.unwrap_or(start)) };
    let stops = world.stoppages_of(train.id).map(|stoppage| stoppage.at.map_or(here, |at| later(at, here)));
    let stops = stops.filter(|&at| later(at, end) == end).map(|at| (at, super::Move::StopShort(at)));
    let dangers = dangers_on(world, train, train.head).filter(|_| !train.standing);
    let both = stops.chain(dangers.map(|danger| (danger.at, super::Move::Reach(danger.at))));
    both.min_by(|a, b| a.0.along(heading).total_cmp(&b.0.along(heading))).map(|(_, step)| step)
}
