//! What does not change as steps are taken: the line and its trains.

use super::{State, World};
use crate::line::{
    Direction, HaltId, Layout, Line, Metres, Opening, Passage, Speed, Stand, StationId, StationTrack, Stretch, Track,
};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A train's index in the timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TrainId(pub u32);

impl TrainId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// All but a timetable's trains are provided for the order that calls for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ServiceKind {
    Train,
    RescueEngine,
    Runaway,
    /// Works with no train. It holds an EVB, and is never on the line.
    Gang,
}

/// A train as the timetable describes it, apart from its times.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub number: u32,
    pub kind: ServiceKind,
    /// How it is shown, if not as its number.
    pub label: Option<String>,
    pub from: StationId,
    pub to: StationId,
    /// Where its run begins and ends, if at a halt. It then comes empty from `from`, or goes on empty to `to`.
    pub end_halts: [Option<HaltId>; 2],
    pub stops: Vec<StationId>,
    pub halts: Vec<HaltId>,
    pub speed: Speed,
    pub length: Metres,
    /// Whether the open line's track circuits detect it.
    pub shunts: bool,
    pub has_asfa: bool,
    /// The track of its first station that it is to start from, by its number.
    pub starts_on: Option<u8>,
    /// The tracks that it is to call at, by their numbers.
    pub berths: Vec<(StationId, u8)>,
    pub works: Option<Works>,
}

impl Service {
    pub const STANDARD_SPEED: Speed = Speed(160);

    pub const STANDARD_LENGTH: Metres = Metres(200.0);
    /// For what is provided with no number of its own. No timetable can have these.
    pub const SPARE_NUMBERS: RangeInclusive<u32> = 1_000_000..=999_999_999;

    pub fn standard(number: u32, from: StationId, to: StationId) -> Self {
        Self {
            number,
            kind: ServiceKind::Train,
            label: None,
            from,
            to,
            end_halts: [None; 2],
            stops: Vec::new(),
            halts: Vec::new(),
            speed: Self::STANDARD_SPEED,
            length: Self::STANDARD_LENGTH,
            shunts: true,
            has_asfa: true,
            starts_on: None,
            berths: Vec::new(),
            works: None,
        }
    }

    /// Its number as people see it.
    pub fn name(&self) -> String {
        self.label.clone().unwrap_or_else(|| self.number.to_string())
    }

    pub fn berth(&self, station: StationId) -> Option<u8> {
        self.berths.iter().find(|&&(at, _)| at == station).map(|&(_, track)| track)
    }

    pub fn first_track(&self, line: &Line) -> Option<StationTrack> {
        line.track_numbered(self.from, self.starts_on?)
    }

    pub fn heading(&self) -> Direction {
        Direction::of_travel(self.from, self.to)
    }

    pub fn journey(&self) -> Stretch {
        Stretch::between(self.from, self.to)
    }

    /// Why it has to stand in the station, if it has.
    pub fn stand_at(&self, station: StationId) -> Option<Stand> {
        match station {
            _ if station == self.from => Some(Stand::Starts),
            _ if station == self.to => Some(Stand::Ends),
            _ => self.stops.contains(&station).then_some(Stand::Calls),
        }
    }

    /// Whether it would have to stand on that track, and is too long for it.
    #[inline]
    pub fn is_too_long_for(&self, layout: &Layout, station: StationId, track: StationTrack) -> bool {
        !layout.fits(station, track, self.length) && self.stand_at(station).is_some()
    }

    /// For a works train: the points by which it leaves, and those by which it comes off the line.
    /// A loop comes first, to leave the main tracks to other trains.
    #[inline]
    pub fn ways_of_works(&self, line: &Line) -> Option<[Passage; 2]> {
        let (Works { track, returns, .. }, heading) = (self.works?, self.heading());
        let best = |station, side, wanted: Option<StationTrack>| {
            let tracks = line
                .station_tracks(station)
                .filter(|&station_track| wanted.is_none_or(|wanted| wanted == station_track));
            let passages = tracks.map(|station_track| Passage { station, side, station_track, track });
            passages.filter(|&passage| line.has_passage(passage)).min_by_key(|passage| {
                let is_short = !line.useful_length(station, passage.station_track).holds(self.length);
                (is_short, !passage.station_track.is_loop(), passage.diverges())
            })
        };
        let out = best(self.from, heading, self.first_track(line))?;
        Some([out, if returns { out } else { best(self.to, heading.opposite(), None)? }])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Works {
    pub track: Track,
    /// For how long it has the track, from its departure time.
    pub minutes: u32,
    /// It comes back to the station that it left, and does not go on to the other.
    pub returns: bool,
}

impl Works {
    pub const MINUTES: RangeInclusive<u32> = 1..=1440;

    pub const USUAL_MINUTES: u32 = 30;
}

/// What does not change as actions happen.
#[derive(Clone, Debug)]
pub struct Railway {
    pub layout: Arc<Layout>,
    pub services: Vec<Service>,
    /// What each works train that comes back is on its way home.
    pub(super) homeward: Vec<(TrainId, Service)>,
    pub(super) longest_train: Metres,
    /// By station and direction, the longest train that calls there and the longest that ends there.
    longest_standing: Vec<[[Metres; 2]; 2]>,
    part_time_stations: Vec<StationId>,
}

impl Railway {
    pub fn new(layout: Arc<Layout>, services: impl IntoIterator<Item = Service>) -> Self {
        let line = &layout.line;
        let part_time_stations = line.station_ids().filter(|&id| line.station(id).opening == Opening::Ac).collect();
        let longest_standing = vec![[[Metres(0.0); 2]; 2]; line.stations.len()];
        let mut railway = Self {
            layout,
            services: Vec::new(),
            homeward: Vec::new(),
            longest_train: Metres(0.0),
            longest_standing,
            part_time_stations,
        };
        services.into_iter().for_each(|service| _ = railway.add(service));
        railway
    }

    pub fn add(&mut self, service: Service) -> TrainId {
        let id = TrainId(self.services.len() as u32);
        if service.works.is_some_and(|works| works.returns) {
            self.homeward.push((id, Service { from: service.to, to: service.from, ..service.clone() }));
        }
        self.longest_train.0 = self.longest_train.0.max(service.length.0);
        for &station in service.stops.iter().chain([&service.to]).filter(|&&station| station != service.from) {
            let longest = &mut self.longest_standing[station.index()][service.heading() as usize];
            let longest = &mut longest[usize::from(station == service.to)];
            longest.0 = longest.0.max(service.length.0);
        }
        self.services.push(service);
        id
    }

    /// The one that has been provided for it.
    pub fn provided(&self, wanted: &Service) -> Option<TrainId> {
        self.train_numbered(wanted.number).filter(|id| self.services[id.index()].kind == wanted.kind)
    }

    /// Whether it has to be added. It cannot be if another train has its number.
    pub fn lacks(&self, wanted: &Service) -> bool {
        self.train_numbered(wanted.number).is_none()
    }

    pub fn provide(&mut self, wanted: Option<Service>) {
        if let Some(service) = wanted.filter(|wanted| self.lacks(wanted)) {
            self.add(service);
        }
    }

    /// Of the trains of that direction, the longest that calls at the station and the longest that ends there.
    pub fn longest_standing(&self, station: StationId, heading: Direction) -> [Metres; 2] {
        self.longest_standing[station.index()][heading as usize]
    }

    /// The AC stations.
    pub fn part_time_stations(&self) -> &[StationId] {
        &self.part_time_stations
    }

    pub fn train_numbered(&self, number: u32) -> Option<TrainId> {
        (0..).map(TrainId).zip(&self.services).find(|(_, service)| service.number == number).map(|(id, _)| id)
    }

    pub fn view<'a>(&'a self, state: &'a State) -> World<'a> {
        World { layout: &self.layout, railway: self, state }
    }
}
