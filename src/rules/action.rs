//! Everything that can happen, as values.

use super::{ProcedureId, Regime, TrainId};
use crate::line::{Control, Passage, SignalId, StationId, StationTrack, Stretch, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Order(Order),
    Move(TrainId, Move),
    Interlocking(Interlocking),
    Formality(ProcedureId, Formality),
    Dispatch(Departure, Dispatch),
    /// Tell the driver that his notice no longer holds where he is.
    EndNotice(TrainId),
    Rebase(TrainId, SignalId),
}

/// A fault, or an aim set by the PM or the CTC. A `track` of `None` means every track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    FailBlock { stretch: Stretch, track: Option<Track> },
    RepairBlock { stretch: Stretch, track: Option<Track> },
    CloseTrack { stretch: Stretch, track: Option<Track> },
    ReopenTrack { stretch: Stretch, track: Option<Track> },
    Establish { regime: Regime, stretch: Stretch, track: Option<Track> },
    Restore { stretch: Stretch, track: Option<Track> },
    Staff(StationId),
    SetControl(StationId, Control),
}

impl Order {
    /// Its name in scenario files and reports.
    pub fn id(self) -> &'static str {
        match self {
            Self::FailBlock { .. } => "fail-block",
            Self::RepairBlock { .. } => "repair-block",
            Self::CloseTrack { .. } => "close-track",
            Self::ReopenTrack { .. } => "reopen-track",
            Self::Establish { regime: Regime::Bt, .. } => "establish-bt",
            Self::Establish { regime: Regime::Btv, .. } => "establish-btv",
            Self::Restore { .. } => "restore",
            Self::Staff(_) => "staff",
            Self::SetControl(..) => "set-control",
        }
    }

    /// One order of each kind, over that stretch or at its first station.
    pub fn each_kind(stretch: Stretch, track: Option<Track>) -> [Self; 9] {
        [
            Self::FailBlock { stretch, track },
            Self::RepairBlock { stretch, track },
            Self::CloseTrack { stretch, track },
            Self::ReopenTrack { stretch, track },
            Self::Establish { regime: Regime::Bt, stretch, track },
            Self::Establish { regime: Regime::Btv, stretch, track },
            Self::Restore { stretch, track },
            Self::Staff(stretch.low),
            Self::SetControl(stretch.low, Control::Local),
        ]
    }

    /// The same order over another stretch, if it has one.
    pub fn over(self, stretch: Stretch, track: Option<Track>) -> Self {
        let moved = Self::each_kind(stretch, track).into_iter().find(|other| other.id() == self.id());
        moved.filter(|_| self.extent().is_some()).unwrap_or(self)
    }

    /// The same order at another station, if it has one.
    pub fn at(self, station: StationId) -> Self {
        match self {
            Self::Staff(_) => Self::Staff(station),
            Self::SetControl(_, control) => Self::SetControl(station, control),
            _ => self,
        }
    }

    pub fn station(self) -> Option<StationId> {
        match self {
            Self::Staff(station) | Self::SetControl(station, _) => Some(station),
            _ => None,
        }
    }

    pub fn extent(self) -> Option<(Stretch, Option<Track>)> {
        match self {
            Self::FailBlock { stretch, track }
            | Self::RepairBlock { stretch, track }
            | Self::CloseTrack { stretch, track }
            | Self::ReopenTrack { stretch, track }
            | Self::Establish { stretch, track, .. }
            | Self::Restore { stretch, track } => Some((stretch, track)),
            Self::Staff(_) | Self::SetControl(..) => None,
        }
    }
}

/// What a train or its driver does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Appear(StationTrack),
    /// The head enters the next place.
    Advance,
    /// The tail leaves the rearmost place.
    ClearTail,
    Halt,
    /// Its booked stop is over.
    Ready,
    /// It can no longer stop at this signal.
    ComeTooClose(SignalId),
    /// Standing at this signal, the driver decides to pass it by himself.
    PassOnOwnCheck(SignalId),
    Leave,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interlocking {
    /// Lock the points, and with `clear` open the signal too.
    SetRoute {
        train: TrainId,
        passage: Passage,
        clear: bool,
    },
    CancelRoute(Passage),
    ClearSignal(SignalId),
    CloseSignal(SignalId),
    LockThrough(StationId, Track),
    UnlockThrough(StationId, Track),
}

/// A step in establishing or ending a BT or BTV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Formality {
    Authorise,
    CloseExits(StationId),
    /// L4.10 or L4.24, naming the last train sent.
    Propose {
        by: StationId,
        last: Option<TrainId>,
    },
    /// L4.11 or L4.25.
    Agree,
    CallForRcs,
    TakeControl(StationId),
    ConfirmFree,
    SecureThroughRoutes,
    /// L4.12 or L4.26.
    Start,
    /// L4.18 or L4.37.
    ProposeEnd {
        by: StationId,
    },
    /// L4.19 or L4.38.
    AgreeEnd,
    /// L4.13 or L4.39.
    End,
}

/// One train leaving one station by one track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Departure {
    pub train: TrainId,
    pub from: StationId,
    pub track: Track,
}

/// A step in one train's cycle under BT or BTV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dispatch {
    Ask,
    Grant,
    Refuse,
    /// After refusing, say that the line can be asked for again.
    Invite,
    Cancel,
    /// The CTC's entry in its own book, in place of asking and granting.
    Book {
        to: StationId,
    },
    /// The PM allows one notice as far as `to`.
    AuthoriseNotice {
        to: StationId,
    },
    Notify {
        to: StationId,
    },
    /// Marche el tren, señal de paso or L2.4.
    Go,
    /// L4.35.
    LogDeparture,
    /// L4.8, L4.36, or the CTC's release in its own book.
    ReportArrival,
}
