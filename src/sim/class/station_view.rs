//! What the RC of one station can know: its own tracks, the panel for the line on either side, and its book.

use crate::line::{Direction, Place, SignalId, SignalKind, StationId, Stretch};
use crate::rules::{Action, Party, State, World, equipment};
use crate::sim::record::Deed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StationView {
    pub post: StationId,
    /// The stations that it works, with the hop beyond them each way.
    pub reach: Stretch,
}

impl StationView {
    pub fn from(world: World, post: StationId) -> Self {
        let mut station_view = Self { post, reach: Stretch { low: post, high: post } };
        let worked = world.line().station_ids().filter(|&id| station_view.has_station(world, id));
        let hops = worked.flat_map(|id| Direction::BOTH.map(|side| world.hop(id, side))).flatten();
        let cantons = world
            .procedures()
            .map(|procedure| procedure.id.stretch)
            .filter(|stretch| stretch.low == post || stretch.high == post);
        station_view.reach = hops.chain(cantons).fold(station_view.reach, Stretch::union);
        station_view
    }

    pub fn has_station(self, world: World, id: StationId) -> bool {
        id == self.post || world.line().station(id).worked_from == Some(self.post)
    }

    pub fn has_signal(self, world: World, id: SignalId) -> bool {
        let signal = world.layout.signal(id);
        (signal.kind.guards_route() || signal.kind == SignalKind::Advance) && self.has_station(world, signal.station)
    }

    fn panel_shows(self, world: World, place: Place) -> bool {
        let Place::OpenLine { section, track, .. } = place else {
            return place.station().is_some_and(|id| self.has_station(world, id));
        };
        let stretch = section.stretch();
        self.reach.contains(stretch)
            && world.family(stretch, track).detects_trains()
            && !world.block_failed(stretch, track)
    }

    /// The state without whatever the RC could not tell.
    pub fn state(self, world: World) -> State {
        let (mut state, line) = (world.state.clone(), world.line());
        let is_here = |place: Place| place.station().is_some_and(|id| self.has_station(world, id));
        let places = world.trains().iter().flat_map(|train| train.places());
        let doubtful = line.whole().sections().flat_map(|id| {
            line.section(id).each_track().map(move |track| equipment::falsely_occupied(world, id, track))
        });
        for place in places.chain(doubtful).chain(world.state.truth.vehicles.iter().map(|&(_, place)| place)) {
            if !self.panel_shows(world, place) {
                state.indication.circuits[world.layout.circuits(place)].fill(0);
            }
        }
        state.truth.trains.retain(|train| train.places().any(is_here));
        state.truth.vehicles.clear();
        let is_in_reach = |at| line.locate(at).is_some_and(|(section, _)| self.reach.contains(section.stretch()));
        state.truth.troubles.obstructions.retain(|&(at, _)| is_in_reach(at));
        state.truth.troubles.failed_crossings.retain(|&at| is_in_reach(at));
        state.truth.troubles.shunts.retain(|shunt| self.reach.has_station(shunt.outlet.station));
        state.belief.recoveries.socorros.retain(|socorro| socorro.of.hop.overlaps(self.reach));
        state.belief.recoveries.set_backs.retain(|set_back| set_back.of.hop.overlaps(self.reach));
        for (id, tracks) in line.whole().sections().zip(&mut state.truth.tracks) {
            if !self.reach.contains(id.stretch()) {
                *tracks = Default::default();
                state.indication.block_directions[id.index()] = Default::default();
            }
            // From the panel, a false occupation and a real one look alike.
            tracks.iter_mut().for_each(|track| track.faults[crate::rules::Fault::Circuit as usize] = false);
        }
        state.belief.procedures.retain(|procedure| procedure.id.stretch.overlaps(self.reach));
        state.belief.clearances.retain(|held| held.hop.overlaps(self.reach));
        state.belief.evbs.retain(|evb| evb.hop.overlaps(self.reach));
        state.indication.electric.retain(|held| held.hop.overlaps(self.reach));
        state.indication.through.retain(|&(station, _)| self.has_station(world, station));
        state
    }

    /// Whether the RC did it, saw it or was told of it. Telefonemas received are in the book.
    pub fn knows_of(self, world: World, deed: &Deed) -> bool {
        match deed.action {
            Action::Order(order) if order.is_hidden() => false,
            Action::Order(order) => match order.extent() {
                Some((stretch, _)) => stretch.overlaps(self.reach),
                None => deed.station.is_some_and(|id| self.has_station(world, id)),
            },
            _ => deed.actor == Some(Party::Station(self.post)) || deed.station == Some(self.post),
        }
    }
}
