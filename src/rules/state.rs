//! The discrete state, in three parts: what is so, what the equipment shows, what people believe.

use super::roster::{OfTrain, Roster, Routes, Whereabouts};
use super::{Change, Clearance, Departure, Evb, Fault, Hold, Procedure, Railway, SignalFault, Works};
use crate::line::{
    Control, Direction, HaltId, Line, Metres, Passage, Place, SignalId, Speed, StationId, StationTrack, Stretch, Track,
};

/// A train's index in the timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TrainId(pub u32);

impl TrainId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A train as the timetable describes it, apart from its times.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub number: u32,
    pub from: StationId,
    pub to: StationId,
    pub stops: Vec<StationId>,
    pub halts: Vec<HaltId>,
    pub speed: Speed,
    pub length: Metres,
    /// Whether the open line's track circuits detect it.
    pub shunts: bool,
    /// The track of its first station that it is to start from, by its number.
    pub starts_on: Option<u8>,
    pub works: Option<Works>,
}

impl Service {
    pub const STANDARD_SPEED: Speed = Speed(160);
    pub const STANDARD_LENGTH: Metres = Metres(200.0);

    pub fn standard(number: u32, from: StationId, to: StationId) -> Self {
        Self {
            number,
            from,
            to,
            stops: Vec::new(),
            halts: Vec::new(),
            speed: Self::STANDARD_SPEED,
            length: Self::STANDARD_LENGTH,
            shunts: true,
            starts_on: None,
            works: None,
        }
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
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub truth: Truth,
    pub indication: Indication,
    pub belief: Belief,
}

/// One value for each track of each section.
pub type PerTrack<T> = Vec<[T; Track::NAMES.len()]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Truth {
    pub trains: Roster<Train>,
    pub(super) whereabouts: Whereabouts,
    /// The trains whose heads are on open line against its one direction, lowest first.
    pub(super) on_wrong_line: Vec<TrainId>,
    pub tracks: PerTrack<Condition>,
    pub posts: Vec<Post>,
    /// Points stay as the last route left them; all others lie straight.
    pub diverging: Vec<Passage>,
    pub signals: Vec<(SignalId, SignalFault)>,
    /// What trains have left behind on the line.
    pub vehicles: Vec<(TrainId, Place)>,
    /// The works trains whose work is done.
    pub worked: Vec<TrainId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Train {
    pub id: TrainId,
    pub heading: Direction,
    pub head: Place,
    /// The other places that it is on, rearmost first.
    pub body: Vec<Place>,
    /// The last station that the whole train has entered.
    pub reached: StationId,
    /// The last station at which its booked stop is over.
    pub served: Option<StationId>,
    /// The last place on the open line at which a stop that it had to make is over.
    pub paused: Option<Place>,
    pub standing: bool,
    /// The train that it has followed, on sight, onto the place that its head is on, while that one is still there.
    pub behind: Option<TrainId>,
}

impl OfTrain for Train {
    fn train(&self) -> TrainId {
        self.id
    }
}

impl Train {
    pub fn places(&self) -> impl Iterator<Item = Place> + '_ {
        self.body.iter().copied().chain([self.head])
    }

    pub fn is_on(&self, place: Place) -> bool {
        self.places().any(|own| own == place)
    }

    pub fn stands_in(&self, station: StationId) -> bool {
        self.standing && matches!(self.head, Place::Platform { station: at, .. } if at == station)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Condition {
    pub block_failed: bool,
    pub closed: bool,
    /// By fault, for those that are a track's.
    pub faults: [bool; Fault::ALL.len()],
    pub notified_speed: Option<Speed>,
    /// Under token working, the staff belongs at the hop's higher end.
    pub token_is_high: bool,
}

/// Who works a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Post {
    pub control: Control,
    pub has_rc: bool,
    pub closed: bool,
    pub ctc_failed: bool,
    /// Its RC has taken ML in an emergency, with no leave from the CTC.
    pub in_emergency: bool,
    /// By side.
    pub points_failed: [bool; 2],
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Indication {
    /// How many trains each track circuit detects.
    pub circuits: Vec<u8>,
    pub routes: Routes,
    /// Main tracks locked for trains to run straight through.
    pub through: Vec<(StationId, Track)>,
    /// Kept at the first section of each hop.
    pub block_directions: PerTrack<Option<Direction>>,
    /// The BEMs' lines that are asked for or held.
    pub electric: Vec<Held>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Held {
    pub departure: Departure,
    pub hop: Stretch,
    pub clearance: Clearance,
    /// The train has left on it.
    pub used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    pub passage: Passage,
    pub heading: Direction,
    /// The train that the RC means it for. The signal would show the same to any other.
    pub train: TrainId,
    /// The RC has asked for the signal to clear.
    pub open: bool,
    /// A train has passed the signal; its tail will release the route.
    pub entered: bool,
}

impl Route {
    pub fn is_exit(&self) -> bool {
        self.heading == self.passage.side
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Belief {
    pub procedures: Vec<Procedure>,
    pub changes: Vec<Change>,
    pub clearances: Vec<Held>,
    pub holds: Vec<Hold>,
    pub evbs: Vec<Evb>,
    /// Notices over several stations that the PM has authorised.
    pub long_notices: Vec<Notice>,
    /// Kept at the first section of each hop.
    pub traffic: PerTrack<Traffic>,
    pub drivers: Roster<Driver>,
    /// Of two for one train and signal, the first counts.
    pub permits: Vec<(TrainId, SignalId, Permit)>,
}

/// The last trains that the stations at the ends of a track have seen leave and arrive, by direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Traffic {
    pub sent: [Option<TrainId>; 2],
    pub received: [Option<TrainId>; 2],
    pub latest: Option<Direction>,
}

impl Traffic {
    pub fn still_expected(&self) -> Option<TrainId> {
        std::iter::zip(self.sent, self.received).find_map(|(sent, received)| sent.filter(|_| sent != received))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Driver {
    pub train: TrainId,
    pub notice: Option<Notice>,
    pub caution: Caution,
    /// What he has been told of AC stations: whether each is closed.
    pub told: Vec<(StationId, bool)>,
    /// The last station whose C or EC board he has seen.
    pub board_seen: Option<StationId>,
}

impl OfTrain for Driver {
    fn train(&self) -> TrainId {
        self.train
    }
}

/// What the last signal passed leaves the driver bound to until the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Caution {
    None,
    OnSight,
    /// The entry signal showed anuncio de parada.
    SlowOverExitPoints,
}

/// Why a driver may pass one signal whatever it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Permit {
    /// Marche el tren or señal de paso.
    OrderToGo,
    Rebase {
        on_sight: bool,
    },
    /// He has stopped, and goes on as the rules let him by himself.
    OwnCheck {
        on_sight: bool,
        over_points: bool,
    },
    /// He takes it for clear.
    Missed,
    /// The train is too close to stop, so the signal stays as he saw it.
    TooClose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NoticeKind {
    /// L4.17.
    Bt,
    /// L4.32.
    Contravia,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Notice {
    pub kind: NoticeKind,
    pub track: Track,
    pub from: StationId,
    pub to: StationId,
    /// The stations in between that take part in the block.
    pub taking_part: Vec<StationId>,
    /// The closed stations that it is routed through by a loop.
    pub over_loops: Vec<StationId>,
    /// If it is lower than the usual one.
    pub speed: Option<Speed>,
}

impl Notice {
    pub fn stretch(&self) -> Stretch {
        Stretch::between(self.from, self.to)
    }

    pub fn names(&self, station: StationId) -> bool {
        station == self.from || self.taking_part.contains(&station)
    }

    /// From the points that leave the first station to those that enter the last.
    pub fn covers(&self, place: Place) -> bool {
        let stretch = self.stretch();
        match place {
            Place::OpenLine { section, .. } => stretch.contains(section.stretch()),
            Place::Platform { station, .. } => stretch.has_inside(station),
            Place::Points(Passage { station, side, .. }) => {
                stretch.has_station(station) && station != stretch.end(side)
            }
        }
    }
}

impl State {
    pub fn at_start(railway: &Railway) -> Self {
        let (layout, line) = (&railway.layout, &railway.layout.line);
        let sections = line.sections.len();
        let post = |id| {
            let (station, control) = (line.station(id), line.initial_control(id));
            let has_rc = !station.closed && (station.rc || control == Control::Local || line.needs_own_rc(id));
            Post {
                control,
                has_rc,
                closed: station.closed,
                ctc_failed: false,
                in_emergency: false,
                points_failed: [false; 2],
            }
        };
        let mut state = Self {
            truth: Truth {
                trains: Roster::default(),
                whereabouts: Whereabouts::default(),
                on_wrong_line: Vec::new(),
                tracks: vec![Default::default(); sections],
                posts: line.whole().stations().map(post).collect(),
                diverging: Vec::new(),
                signals: Vec::new(),
                vehicles: Vec::new(),
                worked: Vec::new(),
            },
            indication: Indication {
                circuits: vec![0; layout.circuit_count()],
                routes: Routes::none(line),
                through: Vec::new(),
                block_directions: vec![Default::default(); sections],
                electric: Vec::new(),
            },
            belief: Belief {
                procedures: Vec::new(),
                changes: Vec::new(),
                clearances: Vec::new(),
                holds: Vec::new(),
                evbs: Vec::new(),
                long_notices: Vec::new(),
                traffic: vec![Default::default(); sections],
                drivers: Roster::default(),
                permits: Vec::new(),
            },
        };
        line.station_ids().for_each(|station| state.lay_points_of(line, station));
        state.add_nominal_bt(railway, line.whole());
        state
    }

    /// Straight, unless the station is closed and routed over a loop.
    pub(super) fn lay_points_of(&mut self, line: &Line, station: StationId) {
        self.truth.diverging.retain(|passage| passage.station != station);
        let station_track = line.closed_way(station, Track::I);
        let passages = Direction::BOTH.map(|side| Passage { station, side, station_track, track: Track::I });
        self.truth
            .diverging
            .extend(passages.into_iter().filter(|p| p.diverges() && self.truth.posts[station.index()].closed));
    }

    /// By agreement with the CTC, which ends any emergency.
    pub(super) fn set_control(&mut self, station: StationId, control: Control) {
        let post = &mut self.truth.posts[station.index()];
        (post.control, post.in_emergency) = (control, false);
    }

    pub(super) fn driver_mut(&mut self, train: TrainId) -> Option<&mut Driver> {
        self.belief.drivers.of_mut(train)
    }

    pub(super) fn block_direction_mut(&mut self, hop: Stretch, track: Track) -> &mut Option<Direction> {
        &mut self.indication.block_directions[hop.first_section().index()][usize::from(track.0)]
    }

    pub(super) fn traffic_mut(&mut self, hop: Stretch, track: Track) -> &mut Traffic {
        &mut self.belief.traffic[hop.first_section().index()][usize::from(track.0)]
    }
}
