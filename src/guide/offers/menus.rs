//! What a user might try at a signal or a station, lawful or not.

#[cfg(test)]
use super::trouble::choices_about_train;
use super::trouble::{choices_in_trouble_at, steps_about};
use crate::guide::advice::{Task, makes_sense};
use crate::guide::steps::{advise, establishing_steps, joining_steps, restoring_steps};
use crate::line::{Passage, Place, SignalId, SignalKind, StationId, Track};
use crate::rules::Shunting;
use crate::rules::{
    Action, Change, ChangeStep, Clearance, ClearanceStep, Departure, Dispatch, Establishing, EvbStep, Interlocking,
    Move, Notifying, Party, Restoring, Train, Working, World, driver, other, telephone,
};
use strum::IntoEnumIterator;

pub(super) fn sensible(world: World, actions: impl IntoIterator<Item = Action>) -> Vec<Action> {
    let mut kept = Vec::new();
    for action in actions {
        if !kept.contains(&action) && makes_sense(world, action) {
            kept.push(action);
        }
    }
    kept
}

pub fn choices_at_signal(world: World, id: SignalId) -> Vec<Action> {
    let signal = world.layout.signal(id);
    let station = signal.station;
    let passages: Vec<_> = match signal.place {
        Place::Platform { track: station_track, .. } => {
            let tracks =
                world.hop(station, signal.heading).into_iter().flat_map(|hop| world.section_of(hop).each_track());
            tracks.map(|track| Passage { station, side: signal.heading, station_track, track }).collect()
        }
        Place::OpenLine { track, .. } if signal.kind.guards_route() => {
            let passage = |station_track| Passage { station, side: signal.heading.opposite(), station_track, track };
            world.line().station_tracks(station).map(passage).collect()
        }
        _ => Vec::new(),
    };
    let mut steps = vec![Interlocking::ClearSignal(id), Interlocking::CloseSignal(id)];
    let is_unworked = signal.kind == SignalKind::Exit
        && world.line().beside(station, signal.heading).is_some_and(|section| section.block.is_unstaffed());
    steps.retain(|_| !is_unworked || world.route_from(id).is_some());
    steps.extend(world.route_from(id).map(|route| Interlocking::CancelRoute(route.passage)));
    let trains = || world.trains().iter().filter(|train| train.heading == signal.heading);
    for train in trains() {
        // An exit route is set on its own, since under BT its signal must stay at stop.
        let clear = signal.kind != SignalKind::Exit
            && world.timetabled(train.id).works.is_none()
            && !world.has_no_panel(station, signal.side());
        let routing = |&passage| Interlocking::SetRoute {
            train: train.id,
            passage,
            clear: clear || other::sets_off_alone(world, train.id, passage),
        };
        steps.extend(passages.iter().map(routing));
    }
    let leaving = trains().filter(|train| {
        world.exit_signal_of(train, Departure { train: train.id, from: station, track: Track::I }) == Some(id)
    });
    let departures = leaving.flat_map(|train| {
        passages.iter().map(|passage| Departure { train: train.id, from: station, track: passage.track })
    });
    let on_signals = departures.filter(|&departure| {
        world.hop_of(departure).is_some_and(|hop| {
            matches!(
                telephone::working(world, hop, departure.track, signal.heading),
                Working::Signals | Working::Booked { notice: None, .. }
            )
        })
    });
    let clearances = on_signals.flat_map(|departure| {
        Clearance::iter().map(move |clearance| Action::Clearance(departure, ClearanceStep::Obtain(clearance)))
    });
    let rebases = trains().map(|train| Action::Rebase(train.id, id));
    sensible(world, steps.into_iter().map(Action::Interlocking).chain(clearances).chain(rebases))
}

/// The formalities and telefonemas of whoever works the station.
pub fn choices_at_station(world: World, station: StationId) -> Vec<Action> {
    let mut actions = Vec::new();
    for procedure in world.procedures().filter(|procedure| procedure.id.stretch.has_station(station)) {
        let proposal =
            Establishing::Propose { by: station, last: telephone::last_train_sent(world, procedure, station) };
        actions.extend(establishing_steps(world, procedure));
        actions.push(Action::Establish(procedure.id, proposal));
        actions.push(Action::Restore(procedure.id, Restoring::ProposeEnd { by: station }));
        actions.push(Action::Establish(procedure.id, Establishing::ReportFailure));
        actions.extend(restoring_steps(procedure, station));
        let booked =
            procedure.requests.iter().map(|r| r.departure).chain(procedure.entries.iter().map(|e| e.departure));
        for departure in booked {
            use Dispatch::*;
            let dispatch = |step| Action::Dispatch(departure, step);
            actions.extend([Grant, Refuse, Invite, LogDeparture].map(dispatch));
            actions.push(Action::Notice(departure, Notifying::NotifyUnderWay));
            actions.extend([VouchForArrival, ReportArrival].map(dispatch));
        }
    }
    let concerns = |change: &&Change| world.extent_of(change).is_some_and(|extent| extent.has_station(station));
    actions.extend(world.changes().filter(concerns).flat_map(|change| joining_steps(world, change)));
    for held in world.clearances().filter(|held| held.hop.has_station(station)) {
        use ClearanceStep::*;
        let follows =
            [Clearance::ElectricHeld, Clearance::HoldAgreed, Clearance::UnblockAsked, Clearance::FlightGranted]
                .map(Obtain);
        actions.extend(
            follows
                .into_iter()
                .chain([Withdraw, Release, Unblock, ConfirmArrival])
                .map(|step| Action::Clearance(held.departure, step)),
        );
    }
    actions.extend(world.trains().iter().map(|train| Action::Tell(train.id, station)));
    for train in world.trains().iter().map(|train| train.id).chain(world.recoveries().gangs.iter().copied()) {
        let steps = EvbStep::iter().map(|step| Action::Evb(train, step));
        actions.extend(steps.filter(|&action| world.station_of(action) == Some(station)));
    }
    actions.extend(world.state.belief.holds.iter().copied().map(Action::LiftHold));
    actions.extend(choices_in_trouble_at(world, station));
    let advised: Vec<_> = advise(world).iter().filter_map(|advice| advice.step()).collect();
    for train in world.trains().iter().filter(|train| is_at_hand(world, train, station)) {
        let Some(hop) = world.hop(station, train.heading) else { continue };
        for track in world.section_of(hop).each_track() {
            let departure = Departure { train: train.id, from: station, track };
            actions.extend(ways_to_send(world, departure, &advised));
        }
        actions.extend(world.is_in(train, station).then_some(Action::EndNotice(train.id)));
    }
    let elsewhere = |action| match world.actor(action) {
        Some(Party::Station(actor)) => actor != station && world.station_of(action) != Some(station),
        _ => false,
    };
    actions.retain(|&action| !elsewhere(action));
    sensible(world, actions)
}

/// What a driver could do at the signal that holds him.
pub fn choices_of_driver(world: World, train: &Train) -> Vec<Action> {
    let at = |id| [Move::CheckBoard(world.layout.signal(id).station), Move::PassOnOwnCheck(id)];
    sensible(
        world,
        driver::signal_holding(world, train).into_iter().flat_map(at).map(|step| Action::Move(train.id, step)),
    )
}

/// All that the menus offer.
#[cfg(test)]
pub fn every_choice(world: World) -> Vec<Action> {
    let at_stations = world.line().whole().stations().flat_map(|id| choices_at_station(world, id));
    let at_signals = world.layout.signals().flat_map(|(id, _)| choices_at_signal(world, id));
    at_stations
        .chain(at_signals)
        .chain(world.trains().iter().flat_map(|train| choices_about_train(world, train)))
        .chain(world.trains().iter().flat_map(|train| choices_of_driver(world, train)))
        .collect()
}

/// Whether the train is in the station or is next due there.
fn is_at_hand(world: World, train: &Train, station: StationId) -> bool {
    train.reached == station
        || world.hop(train.reached, train.heading).is_some_and(|hop| hop.end(train.heading) == station)
        || world.entries_of(train.id).any(|entry| entry.to == station)
}

fn ways_to_send(world: World, departure: Departure, advised: &[Action]) -> Vec<Action> {
    let (Some(procedure), Some(hop)) = (world.procedure_of(departure), world.hop_of(departure)) else {
        return Vec::new();
    };
    let service = world.service(departure.train);
    let canton_end = procedure.canton_of(hop).end(service.heading());
    let as_far_as_it_goes = if service.to.is_before(canton_end, service.heading()) { service.to } else { canton_end };
    let to = procedure.entry(departure).map_or(as_far_as_it_goes, |entry| entry.to);
    let is_of_it = |action: &&Action| matches!(action, Action::Dispatch(other, _) | Action::Notice(other, _) if *other == departure);
    let [ask, book, go, cancel] = [Dispatch::Ask, Dispatch::Book { to }, Dispatch::Go, Dispatch::Cancel]
        .map(|step| Action::Dispatch(departure, step));
    [ask, book, Action::Notice(departure, Notifying::Notify { to }), go, cancel]
        .iter()
        .chain(advised.iter().filter(is_of_it))
        .copied()
        .collect()
}

/// The mistakes that lie nearest to hand during a task: each would be refused now.
pub fn temptations(world: World, task: Task) -> Vec<Action> {
    let mut actions = Vec::new();
    match task {
        Task::Establish(id) => {
            actions.extend([Establishing::Agree, Establishing::Start].map(|step| Action::Establish(id, step)))
        }
        Task::Send { train, from } => {
            let heading = world.service(train).heading();
            for other in world.trains().iter().filter(|other| other.heading == heading && other.stands_in(from)) {
                let tracks = world.hop(from, heading).into_iter().flat_map(|hop| world.section_of(hop).each_track());
                actions.extend(
                    tracks.map(|track| Action::Dispatch(Departure { train: other.id, from, track }, Dispatch::Go)),
                );
            }
            let exit = world
                .route_for(train, from, heading)
                .and_then(|route| world.signal_of(route))
                .filter(|&id| !world.layout.signal(id).absent);
            actions.extend(exit.map(|signal| Action::Interlocking(Interlocking::ClearSignal(signal))));
            let under_way = world.entries_of(train).filter(|entry| entry.departed && entry.departure.from == from);
            actions.extend(under_way.map(|entry| Action::Dispatch(entry.departure, Dispatch::ReportArrival)));
        }
        Task::Works(train) => actions.extend([EvbStep::Grant, EvbStep::HandBack].map(|step| Action::Evb(train, step))),
        Task::Trouble(train) => actions.extend(steps_about(world, train)),
        Task::Shunt(outlet) => actions.push(Action::Shunt(outlet, Shunting::Start)),
        Task::Gang(gang) => actions.push(Action::Evb(gang, EvbStep::Grant)),
        Task::Change(id) => actions.push(Action::Change(id, ChangeStep::HandOver)),
        Task::Restore(_) | Task::Run(_) | Task::Report(_) | Task::Inform(..) | Task::Lift(_) => {}
    }
    let mut actions = sensible(world, actions);
    actions.retain(|&action| world.refusal(action).is_some());
    actions
}
