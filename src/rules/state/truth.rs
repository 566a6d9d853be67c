//! What is so: where the trains are, what has failed, and who works each station.

use super::{Detention, Troubles};
use super::{OfTrain, Roster, State, TrainId, Whereabouts};
use crate::line::Chainage;
use crate::line::SectionId;
use crate::line::{Control, Direction, Line, Passage, Place, SignalId, Speed, StationId, Track};

/// One value for each track of each section.
pub type PerTrack<T> = Vec<[T; Track::NAMES.len()]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Truth {
    pub trains: Roster<Train>,
    pub whereabouts: Whereabouts,
    /// The trains whose heads are on open line against its one direction, lowest first.
    pub on_wrong_line: Vec<TrainId>,
    pub tracks: PerTrack<Condition>,
    pub posts: Vec<Post>,
    /// Points stay as the last route left them; all others lie straight.
    pub diverging: Vec<Passage>,
    pub signals: Vec<(SignalId, SignalFault)>,
    /// What trains have left behind on the line.
    pub vehicles: Vec<(TrainId, Place)>,
    /// The works trains whose work is done.
    pub worked: Vec<TrainId>,
    pub troubles: Troubles,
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
    pub detention: Option<Detention>,
    /// The farthest point that its head is known to have come to, since it last turned.
    pub passed: Option<Chainage>,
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
        self.places().any(|other| other == place)
    }

    pub fn has_yet_to_enter(&self, section: SectionId) -> bool {
        let start = section.stretch().start(self.heading);
        !start.is_before(self.head.stretch().end(self.heading), self.heading)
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
    pub faults: [bool; <Fault as strum::EnumCount>::COUNT],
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumIter, strum::EnumCount)]
pub enum Fault {
    /// A false occupation, halfway along a section.
    Circuit,
    /// Open-line points that lie wrong.
    LinePoints,
    /// A train leaves its last vehicles on the line.
    Vehicles,
    /// BCA's cab signalling.
    Atp,
    /// A BEM that will not release.
    Release,
    /// The stations of the stretch can no longer be worked from afar.
    Ctc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SignalFault {
    AtStop,
    Dark,
}

impl State {
    /// Straight, unless the station is closed and routed over a loop.
    pub(in crate::rules) fn lay_points_of(&mut self, line: &Line, station: StationId) {
        self.truth.diverging.retain(|passage| passage.station != station);
        let station_track = line.closed_way(station, Track::I);
        let passages = Direction::BOTH.map(|side| Passage { station, side, station_track, track: Track::I });
        self.truth
            .diverging
            .extend(passages.into_iter().filter(|p| p.diverges() && self.truth.posts[station.index()].closed));
    }

    /// By agreement with the CTC, which ends any emergency.
    pub(in crate::rules) fn set_control(&mut self, station: StationId, control: Control) {
        let post = &mut self.truth.posts[station.index()];
        (post.control, post.in_emergency) = (control, false);
    }
}
