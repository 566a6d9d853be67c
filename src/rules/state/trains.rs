//! Where the trains are.

use super::{Departure, Train, TrainId, World};
use crate::line::{Passage, Place, SignalId, StationId, StationTrack, Stretch, Track};
use smallvec::SmallVec;
use std::ops::Range;

/// Where a train's head is, as an RC would say it. A *hop* joins two neighbouring open stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    InStation { station: StationId, track: StationTrack },
    OnLine { hop: Stretch, track: Track },
}

impl<'a> World<'a> {
    pub fn trains(self) -> &'a [Train] {
        &self.state.truth.trains
    }

    pub fn train(self, id: TrainId) -> Option<&'a Train> {
        self.state.truth.trains.of(id)
    }

    /// Those with any part in the stretch's stations or sections, in order of appearance.
    pub fn trains_in(self, stretch: Stretch) -> SmallVec<[&'a Train; 8]> {
        self.in_order(self.state.truth.whereabouts.within(stretch))
    }

    /// Each of them once, in order of appearance.
    pub fn in_order(self, trains: impl Iterator<Item = TrainId>) -> SmallVec<[&'a Train; 8]> {
        let mut ranks: SmallVec<[usize; 16]> = trains.filter_map(|id| self.state.truth.trains.rank(id)).collect();
        ranks.sort_unstable();
        ranks.dedup();
        ranks.iter().map(|&rank| &self.trains()[rank]).collect()
    }

    /// Where the train's items are, or would go, in a list that is in the trains' order of appearance.
    pub fn span_of<T>(self, train: TrainId, items: &[T], owner: impl Fn(&T) -> Option<TrainId>) -> Range<usize> {
        let rank = |train: Option<TrainId>| train.and_then(|id| self.state.truth.trains.rank(id));
        let start = items.partition_point(|item| rank(owner(item)) < rank(Some(train)));
        start..start + items[start..].iter().take_while(|item| owner(item) == Some(train)).count()
    }

    /// From the last station that the whole train has entered to the one that its head is in or is coming to.
    pub fn extent_of_train(self, train: &Train) -> Stretch {
        train.head.stretch().union(Stretch::at(train.reached))
    }

    pub fn is_incomplete(self, train: TrainId) -> bool {
        self.state.truth.vehicles.iter().any(|&(owner, _)| owner == train)
    }

    /// The train that has left vehicles there.
    pub fn vehicles_in(self, stretch: Stretch, track: Track) -> Option<TrainId> {
        let is_there = |place| matches!(place, Place::OpenLine { section, track: on, .. } if on == track && stretch.contains(section.stretch()));
        self.state.truth.vehicles.iter().find(|&&(_, place)| is_there(place)).map(|&(owner, _)| owner)
    }

    /// Truth: the train that is there, or whose vehicles are.
    pub fn train_on(self, place: Place) -> Option<TrainId> {
        let vehicles = || self.state.truth.vehicles.iter().find(|&&(_, at)| at == place).map(|&(owner, _)| owner);
        let there = self
            .state
            .truth
            .whereabouts
            .beside(place)
            .filter(|&id| self.train(id).is_some_and(|train| train.is_on(place)));
        there.min_by_key(|&id| self.state.truth.trains.rank(id)).or_else(vehicles)
    }

    pub fn position(self, train: &Train) -> Option<Position> {
        let on_line = |station, track| Some(Position::OnLine { hop: self.hop(station, train.heading)?, track });
        match train.head {
            Place::OpenLine { section, track, .. } => on_line(section.stretch().start(train.heading), track),
            Place::Points(passage) if passage.side == train.heading => on_line(passage.station, passage.track),
            Place::Points(Passage { station, station_track: track, .. }) | Place::Platform { station, track } => {
                if self.post(station).closed {
                    on_line(station, track.lane())
                } else {
                    Some(Position::InStation { station, track })
                }
            }
        }
    }

    /// The station track that the train is on or is routed to.
    pub fn station_track_of(self, train: &Train, station: StationId) -> Option<StationTrack> {
        match self.position(train)? {
            Position::InStation { station: at, track } if at == station => Some(track),
            _ => Some(self.route_for(train.id, station, train.heading.opposite())?.passage.station_track),
        }
    }

    /// The exit signal, or the place for one, that the train is at or is routed to.
    pub fn exit_signal_of(self, train: &Train, departure: Departure) -> Option<SignalId> {
        let track = self.station_track_of(train, departure.from)?;
        self.layout.signal_ending(Place::Platform { station: departure.from, track }, train.heading)
    }

    /// Whether the whole train has entered the station, now or earlier.
    pub fn has_reached(self, train: &Train, station: StationId) -> bool {
        !train.reached.is_before(station, train.heading)
    }

    /// Whether the train is as far into the station as it can be: all of it, or its head, at a stand on a track that is too short.
    pub fn is_in(self, train: &Train, station: StationId) -> bool {
        let is_too_short = |track| !self.layout.fits(station, track, self.service(train.id).length);
        train.reached == station
            || (train.stands_in(station) && self.station_track_of(train, station).is_some_and(is_too_short))
    }

    /// Whether the timetable still holds the train at that station.
    pub fn must_stop_at(self, train: &Train, station: StationId) -> bool {
        let service = self.service(train.id);
        let booked = station == service.from || service.stops.contains(&station);
        station == service.to || (booked && train.served != Some(station))
    }

    /// How many trains are ahead of it on the place that its head is on.
    pub fn place_in_queue(self, train: &'a Train) -> usize {
        let ahead = |follower: &&'a Train| self.train(follower.behind?).filter(|other| other.head == train.head);
        std::iter::successors(Some(train), ahead).count() - 1
    }

    /// The first train in this one's way before that station, as the points lie.
    pub fn train_before(self, train: &Train, station: StationId) -> Option<TrainId> {
        let next = |&place: &Place| self.next_place(place, train.heading);
        let way = std::iter::successors(next(&train.head), next);
        way.take_while(|place| place.station() != Some(station)).find_map(|place| self.train_on(place))
    }
}
