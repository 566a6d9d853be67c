//! A hand-over that cannot wait for an empty line, because the CTC no longer works its stations (RCF 4.2.1.4.4, 4.3.1.3.3).

use super::working::loss_of_control;
use crate::line::{StationId, StationSet};
use crate::rules::state::{Change, ChangeKind, Entry, Railway, State, World};
use crate::rules::step::{Breach, Rule, Verdict, rules};

rules! {
    Procedural SituationTold "situation-told" "4.2.1.4.4",
    Procedural ReceiverJoins "receiver-joins" "4.2.1.4.4",
}

pub fn hand_over_cannot_wait(world: World, change: &Change) -> bool {
    let span = change.id.stations.span();
    let has_lost_control = || {
        world
            .procedure_on(span, change.id.track)
            .is_some_and(|procedure| loss_of_control(world, procedure, span).is_some())
    };
    change.id.kind == ChangeKind::HandOver && (!change.told.is_empty() || has_lost_control())
}

/// The entries in the CTC's book that the stations would take over.
pub fn entries_handed_over<'a>(world: World<'a>, change: &Change) -> impl Iterator<Item = &'a Entry> + use<'a> {
    let (span, track) = (change.id.stations.span(), change.id.track);
    world
        .procedures()
        .filter(move |procedure| procedure.id.track == track)
        .flat_map(move |procedure| procedure.entries_in(span))
}

/// Whether the train has left, or has been given the order to.
pub fn is_sent(world: World, entry: &Entry) -> bool {
    let route = world.route_for(entry.train(), entry.departure.from, entry.heading());
    entry.departed || route.is_some_and(|route| world.gives_authority(route))
}

/// Each train in the book is under way, and a station that joins will receive it.
pub fn check_trains(world: World, change: &Change, verdict: &mut Verdict) {
    for entry in entries_handed_over(world, change) {
        verdict.require_none((!is_sent(world, entry)).then_some(entry.train()), Rule::SituationTold);
        let stations = change.id.stations;
        let is_seen_to = stations.contains(entry.to)
            && stations.span().contains(entry.stretch())
            && (entry.departed || stations.contains(entry.departure.from));
        verdict.require_none((!is_seen_to).then_some(entry.train()), Rule::ReceiverJoins);
    }
}

/// A train in the book that no station which joins would receive.
pub fn against_missing_receiver(world: World, change: &Change) -> Option<Breach> {
    let entry = entries_handed_over(world, change).find(|entry| !change.id.stations.contains(entry.to))?;
    Some(Breach { rule: Rule::ReceiverJoins, train: Some(entry.train()) })
}

pub fn check_told(change: &Change, verdict: &mut Verdict) {
    verdict.require(change.told.len() + 1 == change.id.stations.iter().count(), Rule::SituationTold);
}

/// A driver's notice has him run through the stations inside his run, so those join only once he is in.
pub fn defer_stations_inside_runs(railway: &Railway, state: &mut State) {
    let world = railway.view(state);
    let divide = |change: &Change| {
        let is_inside = |&station: &StationId| {
            hand_over_cannot_wait(world, change)
                && !change.is_agreed()
                && change.id.stations.span().has_inside(station)
                && entries_handed_over(world, change).any(|entry| entry.stretch().has_inside(station))
        };
        let (later, now): (Vec<_>, Vec<_>) = change.id.stations.iter().partition(is_inside);
        let mut first = change.clone();
        first.asked.retain(|station| now.contains(station));
        first.id.stations = StationSet::of(now).unwrap_or(change.id.stations);
        let track = change.id.track;
        [first]
            .into_iter()
            .chain(later.into_iter().map(move |id| Change::new(ChangeKind::Join, StationSet::only(id), track)))
    };
    state.belief.changes = world.changes().flat_map(divide).collect();
}
