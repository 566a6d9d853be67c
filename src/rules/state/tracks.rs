//! What has failed, which routes are set, and what the panel shows.

use super::{Fault, Route, SignalFault, TrainId, World};
use crate::line::{Direction, Family, Passage, Place, SignalId, StationId, StationTrack, Stretch, Track};

impl<'a> World<'a> {
    pub fn block_failed(self, stretch: Stretch, track: Track) -> bool {
        stretch.sections().any(|id| self.state.truth.tracks[id.index()][usize::from(track.0)].block_failed)
    }

    pub fn track_closed(self, stretch: Stretch, track: Track) -> bool {
        stretch.sections().any(|id| self.state.truth.tracks[id.index()][usize::from(track.0)].closed)
    }

    pub fn has_fault(self, stretch: Stretch, track: Track, fault: Fault) -> bool {
        match fault {
            Fault::Vehicles => self.vehicles_in(stretch, track).is_some(),
            Fault::Ctc => stretch.stations().all(|station| self.post(station).ctc_failed),
            _ => stretch
                .sections()
                .any(|id| self.state.truth.tracks[id.index()][usize::from(track.0)].faults[fault as usize]),
        }
    }

    pub fn signal_fault(self, signal: SignalId) -> Option<SignalFault> {
        self.state.truth.signals.iter().find(|(id, _)| *id == signal).map(|&(_, fault)| fault)
    }

    /// A hop's sections are all of one family, unless they are BA and BLA. A BCA with no ATP is a BSL (RCF 4.2.3.3.1).
    pub fn family(self, hop: Stretch, track: Track) -> Family {
        match self.section_of(hop).block.family() {
            Family::Bca if self.has_fault(hop, track, Fault::Atp) => Family::Bsl,
            family => family,
        }
    }

    pub fn block_direction(self, hop: Stretch, track: Track) -> Option<Direction> {
        self.state.indication.block_directions[hop.first_section().index()][usize::from(track.0)]
    }

    pub fn routes(self) -> impl Iterator<Item = &'a Route> + Clone {
        self.state.indication.routes.iter()
    }

    /// At the stretch's stations.
    pub fn routes_in(self, stretch: Stretch) -> impl Iterator<Item = &'a Route> + Clone {
        self.state.indication.routes.within(stretch).iter()
    }

    pub fn routes_at(self, station: StationId) -> impl Iterator<Item = &'a Route> + Clone {
        self.routes_in(Stretch::at(station))
    }

    /// The route, not yet entered, meant for the train at that end of the station.
    pub fn route_for(self, train: TrainId, station: StationId, side: Direction) -> Option<&'a Route> {
        self.routes_at(station).find(|r| r.train == train && !r.entered && r.passage.side == side)
    }

    pub fn signal_of(self, route: &Route) -> Option<SignalId> {
        self.layout.signal_before(route.passage, route.heading)
    }

    /// Whether no signal stands before the passage.
    pub fn lacks_signal(self, passage: Passage, heading: Direction) -> bool {
        self.layout.signal_before(passage, heading).is_some_and(|id| self.layout.signal(id).absent)
    }

    pub fn route_from(self, signal: SignalId) -> Option<&'a Route> {
        let station = self.layout.signal(signal).station;
        self.routes_at(station).find(|r| !r.entered && self.signal_of(r) == Some(signal))
    }

    /// Routes that lead out of a station onto the track within the stretch.
    pub fn routes_into(self, stretch: Stretch, track: Track) -> impl Iterator<Item = &'a Route> {
        self.routes_in(stretch).filter(move |route| {
            let Passage { station, side, track: onto, .. } = route.passage;
            route.is_exit() && onto == track && station != stretch.end(side)
        })
    }

    /// Whether the main track is locked for through running, as it always is at a closed station.
    pub fn is_through(self, station: StationId, track: Track) -> bool {
        self.post(station).closed || self.state.indication.through.contains(&(station, track))
    }

    /// The train that is on the route, or will pass its signal whatever that shows.
    pub fn committed_to(self, route: &Route) -> Option<TrainId> {
        let permitted = self.signal_of(route).is_some_and(|signal| self.authority(route.train, signal).is_some());
        (route.entered || permitted).then_some(route.train)
    }

    /// Whether the route's train has what it needs to pass the signal.
    pub fn gives_authority(self, route: &Route) -> bool {
        route.open || self.committed_to(route).is_some()
    }

    /// Indication: what the track circuits show.
    #[inline(always)]
    pub fn shows_occupied(self, place: Place) -> bool {
        match &self.state.indication.circuits[self.layout.circuits(place)] {
            &[count] => count > 0,
            lanes => lanes.iter().any(|&count| count > 0),
        }
    }

    /// The train that the panel shows on any of the places.
    pub fn train_shown_on(self, places: impl IntoIterator<Item = Place>) -> Option<TrainId> {
        places.into_iter().filter(|&place| self.shows_occupied(place)).find_map(|place| self.train_on(place))
    }

    /// The train that is on the station track, or has its entry route set to it.
    pub fn holder_of(self, station: StationId, track: StationTrack) -> Option<TrainId> {
        let platform = Place::Platform { station, track };
        let routed =
            || self.routes_at(station).find(|r| !r.is_exit() && r.passage.platform() == platform).map(|r| r.train);
        self.train_shown_on([platform]).or_else(routed)
    }
}
