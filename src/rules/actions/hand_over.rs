//! A hand-over that cannot wait for an empty line, because the CTC no longer works its stations (RCF 4.2.1.4.4, 4.3.1.3.3).

use crate::line::{StationId, StationSet, Stretch};
use crate::rules::catalogue::Verdict;
use crate::rules::{Change, ChangeKind, Entry, Railway, Rule, State, World};

impl<'a> World<'a> {
    pub fn cannot_wait(self, change: &Change) -> bool {
        let span = change.id.stations.span();
        let has_lost_control =
            || self.procedure_on(span, change.id.track).is_some_and(|own| self.loss_of_control(own, span).is_some());
        change.id.kind == ChangeKind::HandOver && (!change.told.is_empty() || has_lost_control())
    }

    /// The entries in the CTC's book that the stations would take over.
    pub fn entries_handed_over(self, change: &Change) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let (span, track) = (change.id.stations.span(), change.id.track);
        self.procedures().filter(move |own| own.id.track == track).flat_map(move |own| own.entries_in(span))
    }

    /// Whether the train has left, or has been given the order to.
    pub fn is_sent(self, entry: &Entry) -> bool {
        let route = self.route_for(entry.train(), entry.departure.from, entry.heading());
        entry.departed || route.is_some_and(|route| self.gives_authority(route))
    }
}

impl Change {
    /// The canton that a hand-over sets up from this station to the next one that joins.
    pub fn canton_from(&self, low: StationId) -> Option<Stretch> {
        let high = self.id.stations.iter().find(|&other| other > low).filter(|_| self.id.stations.contains(low))?;
        Some(Stretch { low, high })
    }
}

/// Each train in the book is under way, and a station that joins will receive it.
pub fn check_trains(world: World, change: &Change, verdict: &mut Verdict) {
    for entry in world.entries_handed_over(change) {
        verdict.require_none((!world.is_sent(entry)).then_some(entry.train()), Rule::SituationTold);
        let stations = change.id.stations;
        let is_seen_to = stations.contains(entry.to)
            && stations.span().contains(entry.stretch())
            && (entry.departed || stations.contains(entry.departure.from));
        verdict.require_none((!is_seen_to).then_some(entry.train()), Rule::ReceiverJoins);
    }
}

pub fn check_told(change: &Change, verdict: &mut Verdict) {
    verdict.require(change.told.len() + 1 == change.id.stations.iter().count(), Rule::SituationTold);
}

/// A driver's notice has him run through the stations inside his run, so those join only once he is in.
pub fn defer_stations_inside_runs(railway: &Railway, state: &mut State) {
    let world = railway.view(state);
    let divide = |change: &Change| {
        let is_inside = |&station: &StationId| {
            world.cannot_wait(change)
                && !change.is_agreed()
                && change.id.stations.span().has_inside(station)
                && world.entries_handed_over(change).any(|entry| entry.stretch().has_inside(station))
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
