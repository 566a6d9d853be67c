//! Faults, and the aims that the PM or the CTC sets.

use super::incident::Incident;
use crate::line::{Control, Direction, Line, Part, Site, Speed, StationId, StationSet, Stretch, Track};
use crate::rules::state::Service;
use crate::rules::state::{Fault, Regime, SignalFault};
use strum::IntoEnumIterator;

/// A `track` of `None` means every track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    FailBlock {
        stretch: Stretch,
        track: Option<Track>,
    },
    RepairBlock {
        stretch: Stretch,
        track: Option<Track>,
    },
    CloseTrack {
        stretch: Stretch,
        track: Option<Track>,
    },
    ReopenTrack {
        stretch: Stretch,
        track: Option<Track>,
    },
    /// A lesser fault comes, or goes.
    Fault {
        fault: Fault,
        present: bool,
        stretch: Stretch,
        track: Option<Track>,
    },
    /// The speed that notices are to carry; 120 km/h or more is none.
    NotifySpeed {
        stretch: Stretch,
        track: Option<Track>,
        speed: Speed,
    },
    Establish {
        regime: Regime,
        stretch: Stretch,
        track: Option<Track>,
    },
    Restore {
        stretch: Stretch,
        track: Option<Track>,
    },
    Join {
        stations: StationSet,
        track: Option<Track>,
    },
    Withdraw {
        stations: StationSet,
        track: Option<Track>,
    },
    Staff(StationId),
    SetControl(StationId, Control),
    /// The station's RC takes ML with no leave from the CTC (RCF 4.1.2.2.3).
    EmergencyMl(StationId),
    SetClosed(StationId, bool),
    /// The points at one end of a station lose their detection, or get it back.
    Points {
        station: StationId,
        side: Direction,
        failed: bool,
    },
    /// `None` repairs it.
    Signal {
        site: Site,
        fault: Option<SignalFault>,
    },
    Incident(Incident),
}

/// What an order is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Line(Stretch, Option<Track>),
    Stations(StationSet, Option<Track>),
    Station(StationId),
    Signal(Site),
    /// A train or a km, which an incident has among its particulars.
    Particulars,
}

impl Fault {
    /// The names of its coming and of its going.
    pub fn ids(self) -> [&'static str; 2] {
        match self {
            Self::Atp => ["fail-atp", "repair-atp"],
            Self::Circuit => ["fail-circuit", "repair-circuit"],
            Self::Release => ["fail-release", "repair-release"],
            Self::LinePoints => ["fail-line-points", "repair-line-points"],
            Self::Vehicles => ["split-train", "recover-vehicles"],
            Self::Ctc => ["fail-ctc", "repair-ctc"],
        }
    }
}

impl Order {
    /// What a notice's lower speed starts as.
    pub const USUAL_LOWER_SPEED: Speed = Speed(60);

    /// Its name in scenario files and reports.
    pub fn id(self) -> &'static str {
        match self {
            Self::FailBlock { .. } => "fail-block",
            Self::RepairBlock { .. } => "repair-block",
            Self::CloseTrack { .. } => "close-track",
            Self::ReopenTrack { .. } => "reopen-track",
            Self::Fault { fault, present, .. } => fault.ids()[usize::from(!present)],
            Self::NotifySpeed { .. } => "notify-speed",
            Self::Establish { regime, .. } => regime.pick("establish-bt", "establish-btv"),
            Self::Restore { .. } => "restore",
            Self::Join { .. } => "join",
            Self::Withdraw { .. } => "withdraw",
            Self::Staff(_) => "staff",
            Self::SetControl(..) => "set-control",
            Self::EmergencyMl(_) => "emergency-ml",
            Self::SetClosed(_, true) => "close-station",
            Self::SetClosed(_, false) => "open-station",
            Self::Points { failed: true, .. } => "fail-points",
            Self::Points { failed: false, .. } => "repair-points",
            Self::Signal { fault: Some(SignalFault::AtStop), .. } => "stick-signal",
            Self::Signal { fault: Some(SignalFault::Dark), .. } => "darken-signal",
            Self::Signal { fault: None, .. } => "repair-signal",
            Self::Incident(incident) => incident.id(),
        }
    }

    /// One order of each name but the incidents': over the stretch, for its two ends, at its first station, or on the signal.
    pub fn each_kind(stretch: Stretch, track: Option<Track>, site: Site) -> Vec<Self> {
        let (station, stations) =
            (stretch.low, StationSet::of([stretch.low, stretch.high]).unwrap_or(StationSet::only(stretch.low)));
        let mut kinds = vec![
            Self::FailBlock { stretch, track },
            Self::RepairBlock { stretch, track },
            Self::CloseTrack { stretch, track },
            Self::ReopenTrack { stretch, track },
            Self::Establish { regime: Regime::Bt, stretch, track },
            Self::Establish { regime: Regime::Btv, stretch, track },
            Self::Restore { stretch, track },
            Self::Staff(station),
            Self::SetControl(station, Control::Local),
            Self::EmergencyMl(station),
            Self::Join { stations, track },
            Self::Withdraw { stations: StationSet::only(station), track },
            Self::SetClosed(station, true),
            Self::SetClosed(station, false),
            Self::NotifySpeed { stretch, track, speed: Self::USUAL_LOWER_SPEED },
        ];
        kinds.extend(
            [Some(SignalFault::AtStop), Some(SignalFault::Dark), None].map(|fault| Self::Signal { site, fault }),
        );
        kinds.extend([true, false].map(|failed| Self::Points { station, side: Direction::Up, failed }));
        kinds.extend(
            Fault::iter().flat_map(|fault| [true, false].map(|present| Self::Fault { fault, present, stretch, track })),
        );
        kinds
    }

    pub fn target(self) -> Target {
        match self {
            Self::FailBlock { stretch, track }
            | Self::RepairBlock { stretch, track }
            | Self::CloseTrack { stretch, track }
            | Self::ReopenTrack { stretch, track }
            | Self::Fault { stretch, track, .. }
            | Self::NotifySpeed { stretch, track, .. }
            | Self::Establish { stretch, track, .. }
            | Self::Restore { stretch, track } => Target::Line(stretch, track),
            Self::Join { stations, track } | Self::Withdraw { stations, track } => Target::Stations(stations, track),
            Self::Staff(station)
            | Self::SetControl(station, _)
            | Self::EmergencyMl(station)
            | Self::SetClosed(station, _)
            | Self::Points { station, .. } => Target::Station(station),
            Self::Signal { site, .. } => Target::Signal(site),
            Self::Incident(incident) => incident.target(),
        }
    }

    /// The same order about something else of the same sort. A target of another sort changes nothing.
    pub fn aimed_at(mut self, target: Target) -> Self {
        match (&mut self, target) {
            (
                Self::FailBlock { stretch, track }
                | Self::RepairBlock { stretch, track }
                | Self::CloseTrack { stretch, track }
                | Self::ReopenTrack { stretch, track }
                | Self::Fault { stretch, track, .. }
                | Self::NotifySpeed { stretch, track, .. }
                | Self::Establish { stretch, track, .. }
                | Self::Restore { stretch, track },
                Target::Line(new, on),
            ) => (*stretch, *track) = (new, on),
            (Self::Join { stations, track } | Self::Withdraw { stations, track }, Target::Stations(new, on)) => {
                (*stations, *track) = (new, on)
            }
            (
                Self::Staff(station)
                | Self::SetControl(station, _)
                | Self::EmergencyMl(station)
                | Self::SetClosed(station, _)
                | Self::Points { station, .. },
                Target::Station(new),
            ) => *station = new,
            (Self::Signal { site, .. }, Target::Signal(new)) => *site = new,
            (Self::Incident(incident), _) => incident.aim_at(target),
            _ => {}
        }
        self
    }

    pub fn extent(self) -> Option<(Stretch, Option<Track>)> {
        if let Target::Line(stretch, track) = self.target() { Some((stretch, track)) } else { None }
    }

    pub fn station(self) -> Option<StationId> {
        if let Target::Station(station) = self.target() { Some(station) } else { None }
    }

    /// Whether the line has what the order is about.
    pub fn fits(self, line: &Line) -> bool {
        let has = |station| line.has(Part::Station(station));
        let is_track = |track: Option<Track>| track.is_none_or(|track| usize::from(track.0) < Track::NAMES.len());
        match (self, self.target()) {
            (Self::Incident(incident), _) if !incident.fits(line) => false,
            (_, Target::Particulars) => true,
            (Self::Points { station, side, .. }, _) => has(station) && line.beside(station, side).is_some(),
            (_, Target::Line(stretch, track)) => stretch.low < stretch.high && has(stretch.high) && is_track(track),
            (_, Target::Stations(stations, track)) => has(stations.span().high) && is_track(track),
            (_, Target::Station(station)) => has(station),
            (_, Target::Signal(site)) => line.has(Part::Signal(site)) && line.has_signal_at(site),
        }
    }

    /// Whether it is a fault that no panel tells from something else.
    pub fn is_hidden(self) -> bool {
        matches!(self, Self::Fault { fault: Fault::Circuit | Fault::Vehicles, .. })
            || matches!(self, Self::Incident(incident) if incident.is_hidden())
    }

    /// The order that undoes it, if it is a fault or a closure.
    pub fn remedy(self) -> Option<Self> {
        match self {
            Self::FailBlock { stretch, track } => Some(Self::RepairBlock { stretch, track }),
            Self::CloseTrack { stretch, track } => Some(Self::ReopenTrack { stretch, track }),
            Self::Fault { fault, present: true, stretch, track } => {
                Some(Self::Fault { fault, present: false, stretch, track })
            }
            Self::SetClosed(station, true) => Some(Self::SetClosed(station, false)),
            Self::Points { station, side, failed: true } => Some(Self::Points { station, side, failed: false }),
            Self::Signal { site, fault: Some(_) } => Some(Self::Signal { site, fault: None }),
            Self::Incident(incident) => incident.remedy(),
            _ => None,
        }
    }

    /// The engine, the vehicles or the gang that it calls for.
    pub fn service(self, line: &Line) -> Option<Service> {
        if let Self::Incident(incident) = self { incident.service(line) } else { None }
    }

    /// The tracks that it names and that exist somewhere on the stretch.
    pub fn tracks(line: &Line, stretch: Stretch, named: Option<Track>) -> impl Iterator<Item = Track> + use<> {
        (0..line.most_tracks(stretch)).map(Track).filter(move |&track| named.is_none_or(|named| named == track))
    }
}
