//! A state seen together with its line and timetable, and the plain facts that follow from them.

use super::state::{Driver, Permit, Post, Traffic};
use super::{Clearance, Fault, Party, Route, Service, SignalFault, State, Train, TrainId};
use crate::line::{
    Control, Direction, Layout, Line, Metres, Opening, Passage, Place, Section, Signal, SignalId, SignalKind, Speed,
    StationId, StationTrack, Stretch, Track,
};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// What does not change as actions happen.
#[derive(Clone, Debug)]
pub struct Railway {
    pub layout: Arc<Layout>,
    pub services: Vec<Service>,
    /// What each works train that comes back is on its way home.
    homeward: Vec<(TrainId, Service)>,
    longest_train: Metres,
}

impl Railway {
    pub fn new(layout: Arc<Layout>, services: impl IntoIterator<Item = Service>) -> Self {
        let mut railway = Self { layout, services: Vec::new(), homeward: Vec::new(), longest_train: Metres(0.0) };
        services.into_iter().for_each(|service| _ = railway.add(service));
        railway
    }

    pub fn add(&mut self, service: Service) -> TrainId {
        let id = TrainId(self.services.len() as u32);
        if service.works.is_some_and(|works| works.returns) {
            self.homeward.push((id, Service { from: service.to, to: service.from, ..service.clone() }));
        }
        self.longest_train.0 = self.longest_train.0.max(service.length.0);
        self.services.push(service);
        id
    }

    pub fn train_numbered(&self, number: u32) -> Option<TrainId> {
        (0..).map(TrainId).zip(&self.services).find(|(_, service)| service.number == number).map(|(id, _)| id)
    }

    pub fn view<'a>(&'a self, state: &'a State) -> World<'a> {
        World { layout: &self.layout, railway: self, state }
    }
}

#[derive(Clone, Copy)]
pub struct World<'a> {
    pub layout: &'a Layout,
    pub(super) railway: &'a Railway,
    pub state: &'a State,
}

/// Where a train's head is, as an RC would say it. A *hop* joins two neighbouring open stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    InStation { station: StationId, track: StationTrack },
    OnLine { hop: Stretch, track: Track },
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
    pub fn booked(self, train: TrainId) -> &'a Service {
        &self.railway.services[train.index()]
    }

    /// The train as it now runs, which for a works train may be back the way that it came.
    pub fn service(self, train: TrainId) -> &'a Service {
        let booked = self.booked(train);
        if booked.works.is_none() || !self.has_worked(train) {
            return booked;
        }
        self.railway.homeward.iter().find(|(id, _)| *id == train).map_or(booked, |(_, service)| service)
    }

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

    pub fn train_numbered(self, number: u32) -> Option<TrainId> {
        self.railway.train_numbered(number)
    }

    pub fn driver(self, train: TrainId) -> Option<&'a Driver> {
        self.state.belief.drivers.of(train)
    }

    pub fn post(self, station: StationId) -> Post {
        self.state.truth.posts[station.index()]
    }

    /// The RC who works the signals and the block on that side of the station (RCF 4.1.3.1).
    pub fn operator(self, station: StationId, side: Direction) -> Party {
        let is_remote = self.post(station).control == Control::Central && !self.has_no_panel(station, side);
        let centre = self.line().centre_of_side(station, side).filter(|_| is_remote);
        centre.map_or(Party::Station(station), Party::from)
    }

    /// Whether the station has joined a BT on that side with no ML, so that its RC works the points by hand (RCF 4.4.2.2.2).
    pub fn has_no_panel(self, station: StationId, side: Direction) -> bool {
        self.line().station(station).lacks_ml
            && self.procedures().any(|p| p.handed_over && p.id.stretch.start(side) == station)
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

    /// From the last station that the whole train has entered to the one that its head is in or is coming to.
    pub fn extent_of_train(self, train: &Train) -> Stretch {
        let head = match train.head {
            Place::OpenLine { section, .. } => section.stretch(),
            Place::Platform { station, .. } | Place::Points(Passage { station, .. }) => Stretch::at(station),
        };
        head.union(Stretch::at(train.reached))
    }

    /// The hops of a stretch whose ends are open, in the order of `heading`.
    pub fn hops(self, stretch: Stretch, heading: Direction) -> impl Iterator<Item = Stretch> + 'a {
        std::iter::successors(self.hop(stretch.start(heading), heading), move |hop| self.hop(hop.end(heading), heading))
            .take_while(move |hop| stretch.contains(*hop))
    }

    /// A hop's sections agree in tracks, signalled directions and CTC, so the first speaks for all.
    pub fn section_of(self, hop: Stretch) -> &'a Section {
        self.line().section(hop.first_section())
    }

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

    /// The lowest that notices over the stretch are to carry.
    pub fn notified_speed(self, stretch: Stretch, track: Track) -> Option<Speed> {
        stretch
            .sections()
            .filter_map(|id| self.state.truth.tracks[id.index()][usize::from(track.0)].notified_speed)
            .min()
    }

    pub fn signal_fault(self, signal: SignalId) -> Option<SignalFault> {
        self.state.truth.signals.iter().find(|(id, _)| *id == signal).map(|&(_, fault)| fault)
    }

    pub fn is_incomplete(self, train: TrainId) -> bool {
        self.state.truth.vehicles.iter().any(|&(owner, _)| owner == train)
    }

    /// The train that has left vehicles there.
    pub fn vehicles_in(self, stretch: Stretch, track: Track) -> Option<TrainId> {
        let is_there = |place| matches!(place, Place::OpenLine { section, track: on, .. } if on == track && stretch.contains(section.stretch()));
        self.state.truth.vehicles.iter().find(|&&(_, place)| is_there(place)).map(|&(owner, _)| owner)
    }

    pub fn has_closed_nc_station(self, stretch: Stretch) -> bool {
        stretch.inner_stations().any(|id| self.post(id).closed && self.line().station(id).opening == Opening::Nc)
    }

    pub fn block_direction(self, hop: Stretch, track: Track) -> Option<Direction> {
        self.state.indication.block_directions[hop.first_section().index()][usize::from(track.0)]
    }

    pub fn traffic(self, hop: Stretch, track: Track) -> Traffic {
        self.state.belief.traffic[hop.first_section().index()][usize::from(track.0)]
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

    /// Whether the main track is locked for through running, as it always is at a closed station.
    pub fn is_through(self, station: StationId, track: Track) -> bool {
        self.post(station).closed || self.state.indication.through.contains(&(station, track))
    }

    pub fn permit(self, train: TrainId, signal: SignalId) -> Option<Permit> {
        self.state.belief.permits.iter().find(|own| (own.0, own.1) == (train, signal)).map(|&(.., permit)| permit)
    }

    /// The train that is on the route, or will pass its signal whatever that shows.
    pub fn committed_to(self, route: &Route) -> Option<TrainId> {
        let permitted = self.signal_of(route).is_some_and(|signal| self.permit(route.train, signal).is_some());
        (route.entered || permitted).then_some(route.train)
    }

    /// Whether the route's train has what it needs to pass the signal.
    pub fn gives_authority(self, route: &Route) -> bool {
        route.open || self.committed_to(route).is_some()
    }

    /// Indication: what the track circuits show.
    #[inline]
    pub fn shows_occupied(self, place: Place) -> bool {
        self.state.indication.circuits[self.layout.circuits(place)].iter().any(|&count| count > 0)
    }

    /// Truth: the train that is there, or whose vehicles are.
    pub fn train_on(self, place: Place) -> Option<TrainId> {
        let vehicles = || self.state.truth.vehicles.iter().find(|&&(_, at)| at == place).map(|&(owner, _)| owner);
        let there =
            self.state.truth.whereabouts.beside(place).filter(|&id| self.train(id).is_some_and(|own| own.is_on(place)));
        there.min_by_key(|&id| self.state.truth.trains.rank(id)).or_else(vehicles)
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

    /// A hop's open line, with the way through each closed station in it.
    pub fn places_of(self, hop: Stretch, track: Track) -> impl Iterator<Item = Place> + 'a {
        let open_line = hop.sections().flat_map(move |section| self.layout.pieces(section, track));
        open_line.chain(hop.inner_stations().flat_map(move |station| self.through_places(station, track)))
    }

    /// Routes that lead out of a station onto the track within the stretch.
    pub fn routes_into(self, stretch: Stretch, track: Track) -> impl Iterator<Item = &'a Route> {
        self.routes_in(stretch).filter(move |route| {
            let Passage { station, side, track: onto, .. } = route.passage;
            route.is_exit() && onto == track && station != stretch.end(side)
        })
    }

    /// Trains sent from a station with no route set, which whoever sent them takes to be bound for their usual track.
    pub fn sent_unrouted_into(self, stretch: Stretch, track: Track) -> impl Iterator<Item = (TrainId, StationId)> + 'a {
        self.state.belief.permits.iter().filter_map(move |&(train, id, permit)| {
            let Signal { kind, station, heading, .. } = *self.layout.signal(id);
            let is_sent = kind == SignalKind::Exit && matches!(permit, Permit::Rebase { .. } | Permit::OrderToGo);
            (is_sent && self.route_for(train, station, heading).is_none()).then_some(())?;
            let hop = self.hop(station, heading)?;
            (hop.overlaps(stretch) && self.section_of(hop).usual_track(heading) == track).then_some((train, station))
        })
    }

    /// A train that is between two stations of the stretch, or has been let in (RCF 4.2.1.4.4).
    pub fn train_in_or_let_into(self, stretch: Stretch, track: Track) -> Option<TrainId> {
        self.trains_in_or_let_into(stretch, track).next()
    }

    /// The same, leaving one train out.
    pub fn other_train_in(self, stretch: Stretch, track: Track, train: TrainId) -> Option<TrainId> {
        self.trains_in_or_let_into(stretch, track).find(|&other| other != train)
    }

    fn trains_in_or_let_into(self, stretch: Stretch, track: Track) -> impl Iterator<Item = TrainId> + 'a {
        let places = self.hops(stretch, Direction::Up).flat_map(move |hop| self.places_of(hop, track));
        let let_in =
            self.routes_into(stretch, track).filter(move |route| self.gives_authority(route)).map(|route| route.train);
        // One that the circuits do not show is known from having been announced.
        let unseen = self.clearances().filter(move |held| {
            held.used
                && held.clearance == Clearance::NonShunting
                && held.departure.track == track
                && held.hop.overlaps(stretch)
        });
        places
            .filter_map(move |place| self.train_shown_on([place]))
            .chain(let_in)
            .chain(self.sent_unrouted_into(stretch, track).map(|(train, _)| train))
            .chain(unseen.map(|held| held.departure.train))
    }

    /// The station track of a through route, and its points.
    pub fn through_places(self, station: StationId, track: Track) -> [Place; 3] {
        let station_track =
            if self.post(station).closed { self.line().closed_way(station, track) } else { StationTrack::Main(track) };
        let [up, down] = Direction::BOTH.map(|side| Passage { station, side, station_track, track });
        [Place::Points(down), up.platform(), Place::Points(up)]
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

    /// Whether the timetable still holds the train at that station.
    pub fn must_stop_at(self, train: &Train, station: StationId) -> bool {
        let service = self.service(train.id);
        let booked = station == service.from || service.stops.contains(&station);
        station == service.to || (booked && train.served != Some(station))
    }

    /// Whether the train has yet to make its stop at the end of the place: at its work, at a halt where it calls,
    /// or before an unprotected level crossing (RCF 5.2.6.2.3).
    #[inline]
    pub fn must_pause_on(self, train: &Train, place: Place) -> bool {
        let Place::OpenLine { section, piece, .. } = place else { return false };
        let joint = self.layout.joint(section, piece, train.heading);
        if self.is_work_site(train, place) {
            return true;
        }
        let calls = joint.halt.is_some_and(|halt| self.service(train.id).halts.contains(&halt));
        (calls || joint.unprotected_crossing) && train.paused != Some(place)
    }

    /// Whether the train is standing at a stop that only time will end.
    pub fn is_dwelling(self, train: &Train) -> bool {
        match train.head {
            _ if !train.standing => false,
            Place::Platform { station, .. } => {
                station != self.service(train.id).to && self.must_stop_at(train, station)
            }
            place => self.must_pause_on(train, place),
        }
    }

    /// Whether the whole train has entered the station, now or earlier.
    pub fn has_reached(self, train: &Train, station: StationId) -> bool {
        !train.reached.is_before(station, train.heading)
    }

    pub fn next_place(self, place: Place, heading: Direction) -> Option<Place> {
        self.layout.next(place, heading, &self.state.truth.diverging)
    }
}
