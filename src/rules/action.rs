//! Everything that can happen, as values.

use super::{ChangeId, EvbStep, Order, ProcedureId, TrainId};
use crate::line::{Direction, Passage, SignalId, StationId, StationTrack, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Order(Order),
    Move(TrainId, Move),
    Interlocking(Interlocking),
    Formality(ProcedureId, Formality),
    Dispatch(Departure, Dispatch),
    /// Tell the driver that his notice no longer holds where he is.
    EndNotice(TrainId),
    /// Also the order to go from a track with no exit signal.
    Rebase(TrainId, SignalId),
    Change(ChangeId, ChangeStep),
    Clearance(Departure, ClearanceStep),
    /// L4.40: tell the driver whether an AC station is open or closed.
    Tell(TrainId, StationId),
    LiftHold(Hold),
    /// For that works train.
    Evb(TrainId, EvbStep),
}

impl Action {
    /// Whether it is a train's running, as against anybody's decision.
    pub fn is_motion(self) -> bool {
        matches!(self, Self::Move(_, step) if !matches!(step, Move::PassOnOwnCheck(_) | Move::MissSignal(_) | Move::CheckBoard(_) | Move::RunPast | Move::StopNeedlessly | Move::Overspeed(_)))
    }
}

/// The next station's word, by L4.3, to send nothing toward `from` on that track until further notice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hold {
    pub from: StationId,
    pub heading: Direction,
    pub track: Track,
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
    /// Its booked stop, or its work, is over.
    Ready,
    /// It can no longer stop at this signal.
    ComeTooClose(SignalId),
    /// Standing at this signal, the driver decides to pass it by himself.
    PassOnOwnCheck(SignalId),
    /// He goes past it as if it were clear, and does not know that he has.
    MissSignal(SignalId),
    /// Held at a closed station, he looks for its C or EC board.
    CheckBoard(StationId),
    /// At the controls, he runs on where he was to stop.
    RunPast,
    /// He stops at a signal that is nonexistent for him.
    StopNeedlessly,
    Overspeed(Limit),
    Leave,
}

/// What sets a maximum speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Limit {
    Notice,
    OnSight,
    Points,
    CheckedPoints,
    /// Which the train runs through contravía.
    ClosedStation,
    /// The train or the line.
    Other,
}

impl Move {
    /// Whether it follows from how the train is driven.
    pub fn comes_of_driving(self) -> bool {
        matches!(
            self,
            Self::Advance | Self::ClearTail | Self::Halt | Self::Ready | Self::StopNeedlessly | Self::Overspeed(_)
        )
    }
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
    /// L4.21: the CTC restores the block that it had handed over.
    CallEnd,
    /// L4.22.
    AnswerEnd(StationId),
    /// The block has failed under a BTV, or a BT is ordered there: the other station and the PM are told.
    ReportFailure,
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
    /// L4.17 by radio, to a driver who was under way on signals when they failed.
    NotifyUnderWay,
    /// The RC of an end station tells the CTC that the train is in.
    VouchForArrival,
    /// L4.35.
    LogDeparture,
    /// L4.8, L4.36, or the CTC's release in its own book.
    ReportArrival,
}

/// A step in stations' taking over, joining or leaving a BT or BTV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeStep {
    Authorise,
    /// L4.15, L4.27, L4.43 or L4.30.
    Ask(StationId),
    /// By the station that takes part on that side: L4.16, L4.28, L4.44 or L4.31.
    Answer(Direction),
    /// The CTC has lost control: it says what there is in the new canton that begins at this station.
    TellSituation(StationId),
    /// L4.14 or L4.29.
    HandOver,
    /// The station takes ML and closes its exit signals, or gives ML back.
    PassControl(StationId),
}

/// Something obtained for one departure, apart from the grant of a BT or BTV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clearance {
    /// For a station in ML to open its signal toward one in MC.
    CtcConsent,
    /// L4.41, or the CTC's own note of the same.
    NonShunting,
    /// The driver is told to run under BSL.
    AtpOff,
    ElectricAsked,
    /// A BEM's line, granted or taken.
    ElectricHeld,
    /// L5.1.
    RebaseConsent,
    /// L4.2 and L4.3.
    HoldAsked,
    HoldAgreed,
    /// With no axle counters to say so, that the last train has arrived complete.
    LastTrainChecked,
    /// Another exit signal, seen at vía libre with the RC's own eyes.
    SeenClear,
    /// By whoever has set the points that the CTC cannot work.
    RouteConfirmed,
    /// The telefonema before a BEM's artificial release.
    UnblockAsked,
    /// By radio: the driver's request, the controller's numbered authorisation, and its read-back.
    RadioAsked,
    RadioAuthorised,
    RadioReadBack,
    /// The staff is brought back by road, and so is in hand.
    TokenFetched,
    TokenHeld,
    /// By time: the line is asked for and granted for a flight, and each later train keeps the interval.
    FlightAsked,
    FlightGranted,
    IntervalKept,
    /// The simplified electric block has locked the canton at the driver's request.
    Requested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClearanceStep {
    Obtain(Clearance),
    /// Gives back those that the train has not used.
    Withdraw,
    /// The arrival that frees the line: a BEM's, given electrically, or that of a permit's holder.
    Release,
    /// Both RCs work its artificial release.
    Unblock,
    /// L4.8 or L4.4, for a train that does not shunt track circuits.
    ConfirmArrival,
}
