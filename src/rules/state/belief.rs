//! What people believe: what the stations have seen, and what each driver has been told.

use super::Recoveries;
use super::{Change, Evb, HeldClearance, Hold, OfTrain, PerTrack, Procedure, Roster, State, Train, TrainId, World};
use crate::line::{Direction, Passage, Place, Signal, SignalId, Speed, StationId, Stretch, Track};

/// RCF 4.4.2.3.2 a and 4.4.3.5.6 b.1.
pub const UNDER_NOTICE: Speed = Speed(120);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Belief {
    pub procedures: Vec<Procedure>,
    pub changes: Vec<Change>,
    pub clearances: Vec<HeldClearance>,
    pub holds: Vec<Hold>,
    pub evbs: Vec<Evb>,
    /// Notices over several stations that the PM has authorised.
    pub long_notices: Vec<Notice>,
    /// Kept at the first section of each hop.
    pub traffic: PerTrack<Traffic>,
    pub drivers: Roster<Driver>,
    /// Of two for one train and signal, the first counts.
    pub authorities: Vec<(TrainId, SignalId, Authority)>,
    pub recoveries: Recoveries,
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
    /// The signal that he has passed at stop, until he is told to go on or, if nobody has noticed, comes into a station.
    pub overran: Option<SignalId>,
    /// Whether the RC is to notice that on his panel. Of a signal that was taken for clear, nobody does.
    pub overrun_shows: bool,
    /// The speed that he keeps, heedless of sight and of points, until he has cleared the next ones.
    pub haste: Option<Speed>,
}

impl Driver {
    /// Whether the RC has a train to stop, which has passed a signal at stop.
    pub fn is_seen_astray(&self) -> bool {
        self.overran.is_some() && self.overrun_shows
    }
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
pub enum Authority {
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
    /// He comes up to it at speed, having overlooked it or braked too late.
    Overrun,
    /// He starts from it with no order to go.
    Unbidden,
    /// A rebase for which nobody has checked the points.
    UncheckedRebase,
    /// The train is too close to stop, so the signal stays as he saw it.
    TooClose,
}

impl Authority {
    pub(in crate::rules) fn is_on_sight(self) -> bool {
        matches!(self, Self::Rebase { on_sight: true } | Self::OwnCheck { on_sight: true, .. })
    }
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

    /// Whether it says anything of the signal.
    pub fn governs(&self, signal: &Signal) -> bool {
        match signal.place {
            Place::OpenLine { track, .. } => track == self.track && self.covers(signal.place),
            _ => self.stretch().has_station(signal.station) && signal.station != self.to,
        }
    }
}

impl State {
    pub(in crate::rules) fn driver_mut(&mut self, train: TrainId) -> Option<&mut Driver> {
        self.belief.drivers.of_mut(train)
    }

    pub(in crate::rules) fn traffic_mut(&mut self, hop: Stretch, track: Track) -> &mut Traffic {
        &mut self.belief.traffic[hop.first_section().index()][usize::from(track.0)]
    }

    pub(in crate::rules) fn forget_long_notices(&mut self, stretch: Stretch, track: Track) {
        self.belief.long_notices.retain(|notice| notice.track != track || !notice.stretch().overlaps(stretch));
    }
}

impl<'a> World<'a> {
    pub fn driver(self, train: TrainId) -> Option<&'a Driver> {
        self.state.belief.drivers.of(train)
    }

    pub fn notice_of(self, train: &Train) -> Option<&'a Notice> {
        self.driver(train.id)?.notice.as_ref()
    }

    pub fn authority(self, train: TrainId, signal: SignalId) -> Option<Authority> {
        self.state
            .belief
            .authorities
            .iter()
            .find(|granted| (granted.0, granted.1) == (train, signal))
            .map(|&(.., authority)| authority)
    }

    pub fn runs_on_sight(self, train: TrainId) -> bool {
        self.driver(train).is_some_and(|driver| driver.caution == Caution::OnSight)
    }

    pub fn traffic(self, hop: Stretch, track: Track) -> Traffic {
        self.state.belief.traffic[hop.first_section().index()][usize::from(track.0)]
    }
}
