//! Marcha a la vista: when a driver runs on sight, and which train he then keeps behind.

use super::state::{Caution, Permit};
use super::{Rule, Train, TrainId, World};
use crate::line::{Family, Metres, Place, SignalId, SignalKind};

/// How far short of the train ahead a driver on sight stops (RCF 2.1.2.7.2 a).
pub const GAP_ON_SIGHT: Metres = Metres(50.0);

impl<'a> World<'a> {
    pub fn runs_on_sight(self, train: TrainId) -> bool {
        self.driver(train).is_some_and(|driver| driver.caution == Caution::OnSight)
    }

    /// With no notice, a signal that divides cantons may be at stop for a train (RCF 2.1.2.7.2 a, 4.5.1.1.2 a.2.3).
    pub fn own_check_is_on_sight(self, train: &Train, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        self.duty(train, id).rule == Rule::NoNotice && (self.has_signal_cantons(signal) || self.divides_bsl(signal))
    }

    /// Whether the signal may be clear with a train just beyond it, so that running on sight has to go on past it.
    pub(super) fn says_nothing_of_the_canton(self, train: &Train, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        let is_in_bsl = matches!(signal.place, Place::OpenLine { section, track, .. } if self.family(section.stretch(), track) == Family::Bsl);
        signal.kind == SignalKind::Protection
            || (is_in_bsl && !signal.kind.guards_route() && self.booked(train.id).works.is_none())
    }

    /// The last of the trains on the place, if one on sight may follow them onto it: between two open stations, and all
    /// running its way.
    pub(super) fn train_to_follow(self, train: &Train, place: Place) -> Option<TrainId> {
        let is_between_stations = place.station().is_none_or(|station| self.post(station).closed);
        let has_vehicles = self.state.truth.vehicles.iter().any(|&(_, at)| at == place);
        let mut there = self.in_order(self.state.truth.whereabouts.beside(place));
        there.retain(|other| other.id != train.id && other.is_on(place));
        // A works train may turn round.
        let runs_its_way = |other: &&Train| other.heading == train.heading && self.booked(other.id).works.is_none();
        (is_between_stations && !has_vehicles && there.iter().all(runs_its_way)).then_some(())?;
        there.iter().map(|other| other.id).find(|&id| there.iter().all(|other| other.behind != Some(id)))
    }

    /// The train that a driver on sight has to stop short of.
    pub fn train_followed(self, train: &'a Train) -> Option<TrainId> {
        let has_leave = |&(own, _, permit): &(TrainId, SignalId, Permit)| own == train.id && permit.is_on_sight();
        (self.runs_on_sight(train.id) || self.state.belief.permits.iter().any(has_leave)).then_some(())?;
        let mut on_sight = self.ahead(train).take_while(|ahead| ahead.may_enter && ahead.caution == Caution::OnSight);
        train.behind.or_else(|| on_sight.find_map(|ahead| self.train_to_follow(train, ahead.place)))
    }

    /// How many trains are ahead of it on the place that its head is on.
    pub fn place_in_queue(self, train: &'a Train) -> usize {
        let ahead = |own: &&'a Train| self.train(own.behind?).filter(|other| other.head == train.head);
        std::iter::successors(Some(train), ahead).count() - 1
    }
}

impl Permit {
    pub(super) fn is_on_sight(self) -> bool {
        matches!(self, Self::Rebase { on_sight: true } | Self::OwnCheck { on_sight: true, .. })
    }
}
