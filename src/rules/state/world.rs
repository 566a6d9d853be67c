//! The state seen with its line and timetable, and how the open stations divide the line.

use super::{Post, Railway, Service, State, TrainId};
use crate::line::{
    Control, Direction, Layout, Line, Metres, Passage, Place, Section, StationId, StationTrack, Stretch, Track,
};

#[derive(Clone, Copy)]
pub struct World<'a> {
    pub layout: &'a Layout,
    pub(in crate::rules) railway: &'a Railway,
    pub state: &'a State,
}

impl<'a> World<'a> {
    pub fn line(self) -> &'a Line {
        &self.layout.line
    }

    pub fn railway(self) -> &'a Railway {
        self.railway
    }

    pub fn services(self) -> &'a [Service] {
        &self.railway.services
    }

    pub fn longest_train(self) -> Metres {
        self.railway.longest_train
    }

    /// The train as the timetable has it.
    pub fn timetabled(self, train: TrainId) -> &'a Service {
        &self.railway.services[train.index()]
    }

    /// The train as it now runs, which on an errand or for a works train may be back the way that it came.
    pub fn service(self, train: TrainId) -> &'a Service {
        if let Some(errand) = self.errand(train) {
            return &errand.service.0;
        }
        let service = self.timetabled(train);
        if service.works.is_none() || !self.has_worked(train) {
            return service;
        }
        self.railway.homeward.iter().find(|(id, _)| *id == train).map_or(service, |(_, service)| service)
    }

    pub fn train_numbered(self, number: u32) -> Option<TrainId> {
        self.railway.train_numbered(number)
    }

    pub fn post(self, station: StationId) -> Post {
        self.state.truth.posts[station.index()]
    }

    /// Whether the station is left with nobody who can work it.
    pub fn is_cut_off(self, station: StationId) -> bool {
        let post = self.post(station);
        post.ctc_failed && !post.closed && post.control == Control::Central
    }

    /// The nearest open station at or beyond `station` in that direction.
    pub fn open_station_from(self, station: StationId, heading: Direction) -> Option<StationId> {
        let onward = |&at: &StationId| Some(self.line().section_beside(at, heading)?.stretch().end(heading));
        std::iter::successors(Some(station), onward).find(|&at| !self.post(at).closed)
    }

    /// The stretch carried out to open stations at both ends.
    pub fn widen(self, stretch: Stretch) -> Option<Stretch> {
        let low = self.open_station_from(stretch.low, Direction::Down)?;
        Some(Stretch { low, high: self.open_station_from(stretch.high, Direction::Up)? })
    }

    /// From the line's first open station to its last, if it has two.
    pub fn open_extent(self) -> Option<Stretch> {
        let mut open = self.line().station_ids().filter(|&id| !self.post(id).closed);
        Some(Stretch { low: open.next()?, high: open.next_back()? })
    }

    pub fn every_hop(self) -> impl Iterator<Item = Stretch> + 'a {
        self.open_extent().into_iter().flat_map(move |whole| self.hops(whole, Direction::Up))
    }

    /// The hop that lies on that side of the station.
    pub fn hop(self, station: StationId, side: Direction) -> Option<Stretch> {
        self.widen(self.line().section_beside(station, side)?.stretch())
    }

    /// The next open station that way, or the last of the line.
    pub fn station_beyond(self, station: StationId, heading: Direction) -> StationId {
        self.hop(station, heading).map_or(self.line().whole().end(heading), |hop| hop.end(heading))
    }

    /// The stretch, carried on to the next open station at each end.
    pub fn one_hop_wider(self, stretch: Stretch) -> Stretch {
        let [high, low] = Direction::BOTH.map(|side| self.station_beyond(stretch.end(side), side));
        Stretch { low, high }
    }

    /// The hops of a stretch whose ends are open, in the order of `heading`.
    pub fn hops(self, stretch: Stretch, heading: Direction) -> impl Iterator<Item = Stretch> + 'a {
        std::iter::successors(self.hop(stretch.start(heading), heading), move |hop| self.hop(hop.end(heading), heading))
            .take_while(move |hop| stretch.contains(*hop))
    }

    pub fn has_open_inner_station(self, stretch: Stretch) -> bool {
        stretch.inner_stations().any(|station| !self.post(station).closed)
    }

    /// A hop's sections agree in tracks, signalled directions and CTC, so the first speaks for all.
    pub fn section_of(self, hop: Stretch) -> &'a Section {
        self.line().section(hop.first_section())
    }

    /// A hop's open line, with the way through each closed station in it.
    pub fn places_of(self, hop: Stretch, track: Track) -> impl Iterator<Item = Place> + 'a {
        let open_line = hop.sections().flat_map(move |section| self.layout.pieces(section, track));
        open_line.chain(hop.inner_stations().flat_map(move |station| self.through_places(station, track)))
    }

    /// The station track of a through route, and its points.
    pub fn through_places(self, station: StationId, track: Track) -> [Place; 3] {
        let station_track =
            if self.post(station).closed { self.line().closed_way(station, track) } else { StationTrack::Main(track) };
        let [up, down] = Direction::BOTH.map(|side| Passage { station, side, station_track, track });
        [Place::Points(down), up.platform(), Place::Points(up)]
    }

    pub fn next_place(self, place: Place, heading: Direction) -> Option<Place> {
        self.layout.next(place, heading, &self.state.truth.diverging)
    }
}
