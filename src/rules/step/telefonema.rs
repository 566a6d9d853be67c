//! The formulas of the telefonemas, in the RCF's numbering, and what goes in their blanks.

use crate::line::Chainage;
use crate::line::{SignalId, StationId, Stretch, Track};
use crate::rules::state::{Notice, Party, TrainId};

/// How well the wording is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    /// Printed in F-RCF-03/2021.
    Official,
    /// From a secondary source.
    Reported,
    /// This project's own.
    Unofficial,
}

macro_rules! formulas {
    ($($formula:ident $id:literal $code:literal $status:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Formula { $($formula,)* }

        impl Formula {
            pub const ALL: &[Self] = &[$(Self::$formula,)*];

            /// Its wording is the message `telefonema-<id>`.
            pub fn id(self) -> &'static str {
                match self { $(Self::$formula => $id,)* }
            }

            pub fn code(self) -> &'static str {
                match self { $(Self::$formula => $code,)* }
            }

            pub fn status(self) -> Status {
                match self { $(Self::$formula => Status::$status,)* }
            }
        }
    };
}

formulas! {
    Go "go" "L2.4" Reported,
    GoOnSight "go-on-sight" "L4.1" Reported,
    AskHold "ask-hold" "L4.2" Unofficial,
    AgreeHold "agree-hold" "L4.3" Unofficial,
    DriverArrived "driver-arrived" "L4.4" Reported,
    Ask "ask" "L4.5" Reported,
    Grant "grant" "L4.6" Reported,
    Refuse "refuse" "L4.7" Reported,
    Arrival "arrival" "L4.8" Reported,
    Cancel "cancel" "L4.9" Unofficial,
    ProposeBt "propose-bt" "L4.10" Unofficial,
    AgreeBt "agree-bt" "L4.11" Unofficial,
    StartBt "start-bt" "L4.12" Unofficial,
    EndBt "end-bt" "L4.13" Unofficial,
    HandOverBt "hand-over-bt" "L4.14" Unofficial,
    AskToJoinBt "ask-to-join-bt" "L4.15" Unofficial,
    AgreeJoinBt "agree-join-bt" "L4.16" Unofficial,
    BtNotice "bt-notice" "L4.17" Reported,
    ProposeBtEnd "propose-bt-end" "L4.18" Unofficial,
    AgreeBtEnd "agree-bt-end" "L4.19" Unofficial,
    BlockRestored "block-restored" "L4.20" Reported,
    CallBtEnd "call-bt-end" "L4.21" Unofficial,
    AnswerBtEnd "answer-bt-end" "L4.22" Unofficial,
    CtcBlockRestored "ctc-block-restored" "L4.23" Reported,
    ProposeBtv "propose-btv" "L4.24" Official,
    AgreeBtv "agree-btv" "L4.25" Official,
    StartBtv "start-btv" "L4.26" Official,
    AskToJoinBtv "ask-to-join-btv" "L4.27" Official,
    AgreeJoinBtv "agree-join-btv" "L4.28" Official,
    HandOverBtv "hand-over-btv" "L4.29" Official,
    AskToLeaveBtv "ask-to-leave-btv" "L4.30" Unofficial,
    AgreeLeaveBtv "agree-leave-btv" "L4.31" Unofficial,
    ContraviaNotice "contravia-notice" "L4.32" Official,
    LongContraviaNotice "long-contravia-notice" "L4.33" Official,
    LongBtNotice "long-bt-notice" "L4.33" Unofficial,
    NormalDirection "normal-direction" "L4.34" Official,
    LeftContravia "left-contravia" "L4.35" Official,
    ArrivedContravia "arrived-contravia" "L4.36" Official,
    ProposeBtvEnd "propose-btv-end" "L4.37" Unofficial,
    AgreeBtvEnd "agree-btv-end" "L4.38" Unofficial,
    EndBtv "end-btv" "L4.39" Unofficial,
    StationClosed "station-closed" "L4.40" Reported,
    StationOpen "station-open" "L4.40" Reported,
    NonShunting "non-shunting" "L4.41" Unofficial,
    AskToLeaveBt "ask-to-leave-bt" "L4.43" Unofficial,
    AgreeLeaveBt "agree-leave-bt" "L4.44" Unofficial,
    RebaseConsent "rebase-consent" "L5.1" Unofficial,
    Rebase "rebase" "L5.2" Reported,
    BookEntry "book-entry" "entry" Unofficial,
    BookRelease "book-release" "release" Unofficial,
    BookAnnulment "book-annulment" "annulment" Unofficial,
    NoticeWithdrawn "notice-withdrawn" "withdrawal" Unofficial,
    NonShuntingAnnulled "non-shunting-annulled" "annulment" Unofficial,
    BtvBlockFailed "btv-block-failed" "failure" Unofficial,
    Situation "situation" "situation" Unofficial,
    AtpOff "atp-off" "atp" Unofficial,
    LiftHold "lift-hold" "lift" Unofficial,
    Unblock "unblock" "unblock" Unofficial,
    EvbRequest "evb-request" "L3.7" Unofficial,
    EvbGrant "evb-grant" "L3.8" Unofficial,
    EvbPropose "evb-propose" "L3.9" Unofficial,
    EvbAgree "evb-agree" "L3.10" Unofficial,
    EvbHandBack "evb-hand-back" "L3.11" Unofficial,
    EvbReportEnd "evb-report-end" "L3.12" Unofficial,
    EvbAgreeEnd "evb-agree-end" "L3.13" Unofficial,
    RadioAsk "radio-ask" "radio" Reported,
    RadioAuthorise "radio-authorise" "radio" Reported,
    RadioReadBack "radio-read-back" "radio" Reported,
    RadioArrival "radio-arrival" "radio" Unofficial,
    FlightAsk "flight-ask" "flight" Unofficial,
    FlightGrant "flight-grant" "flight" Unofficial,
    FlightArrival "flight-arrival" "flight" Unofficial,
    AskShunt "ask-shunt" "L3.21" Unofficial,
    AgreeShunt "agree-shunt" "L3.22" Unofficial,
    ShuntBack "shunt-back" "L3.23" Unofficial,
    AskSetBack "ask-set-back" "L3.24" Unofficial,
    SetBack "set-back" "L3.25" Unofficial,
    AskToCancelSetBack "ask-to-cancel-set-back" "L3.26" Unofficial,
    RelaySetBackCancel "relay-set-back-cancel" "L3.27" Unofficial,
    AcceptSetBackCancel "accept-set-back-cancel" "L3.28" Unofficial,
    RefuseSetBackCancel "refuse-set-back-cancel" "L3.29" Unofficial,
    ResumeAfterSetBack "resume-after-set-back" "L3.30" Unofficial,
    SetBackCancelled "set-back-cancelled" "L3.31" Unofficial,
    AskSocorro "ask-socorro" "L3.32" Unofficial,
    RelaySocorro "relay-socorro" "L3.33" Unofficial,
    AnnounceRescue "announce-rescue" "L3.34" Unofficial,
    NotifyRescue "notify-rescue" "L3.35" Unofficial,
    NotifySearch "notify-search" "L3.36" Unofficial,
    CancelSocorro "cancel-socorro" "L3.37" Unofficial,
    RelaySocorroCancel "relay-socorro-cancel" "L3.38" Unofficial,
    MayGoOn "may-go-on" "L3.39" Unofficial,
    MustStay "must-stay" "L3.40" Unofficial,
    ResumeAfterExit "resume-after-exit" "L5.4" Unofficial,
    CrossingNotice "crossing-notice" "L5.5" Unofficial,
    CrossingLeave "crossing-leave" "L5.6" Unofficial,
    SetBackTold "set-back-told" "set-back" Unofficial,
    TrainIn "train-in" "train-in" Unofficial,
    StopOrder "stop-order" "stop" Unofficial,
    Resume "resume" "resume" Unofficial,
    OverrunReport "overrun-report" "overrun" Unofficial,
    OrderWithdrawn "order-withdrawn" "withdrawal" Unofficial,
    DivisionReport "division-report" "division" Unofficial,
    RunawayWarning "runaway-warning" "runaway" Unofficial,
}

impl Formula {
    pub fn has_number(self) -> bool {
        self.code().starts_with('L')
    }

    /// Whether its number comes from counting or from analogy, and from no source.
    pub fn number_is_inferred(self) -> bool {
        matches!(
            self,
            Self::Ask
                | Self::Grant
                | Self::Refuse
                | Self::Cancel
                | Self::Rebase
                | Self::LongBtNotice
                | Self::GoOnSight
                | Self::AgreeHold
                | Self::StationClosed
                | Self::StationOpen
                | Self::RebaseConsent
                | Self::EvbPropose
                | Self::EvbAgree
                | Self::AskShunt
                | Self::AgreeShunt
                | Self::ShuntBack
                | Self::AskSetBack
                | Self::AskToCancelSetBack
                | Self::RelaySetBackCancel
                | Self::RefuseSetBackCancel
                | Self::ResumeAfterSetBack
                | Self::SetBackCancelled
                | Self::AskSocorro
                | Self::RelaySocorro
                | Self::AnnounceRescue
                | Self::NotifyRescue
                | Self::NotifySearch
                | Self::RelaySocorroCancel
                | Self::ResumeAfterExit
                | Self::CrossingLeave
        )
    }
}

/// A time that a telefonema quotes. Only a run has a clock to read it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Departure(TrainId, StationId),
    Arrival(TrainId, StationId),
    EndOfWorks(TrainId),
}

/// A formula with what goes in its blanks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Telefonema {
    pub formula: Formula,
    pub from: Party,
    /// Just `from`, for an entry in one's own book.
    pub to: Vec<Party>,
    pub track: Track,
    /// The stations that it names, in the order in which it names them.
    pub between: (StationId, StationId),
    pub train: Option<TrainId>,
    /// In telling the situation: the canton's trains apart from `train`.
    pub other_trains: Vec<TrainId>,
    pub moment: Option<Moment>,
    /// A rescue engine.
    pub engine: Option<TrainId>,
    /// The km that it names.
    pub at: Option<Chainage>,
    pub contravia: bool,
    pub notice: Option<Notice>,
    /// The station track of a «Marche el tren».
    pub go_from_track: Option<u8>,
    /// The signal that is to be passed, or that a train is to run on sight as far as.
    pub signal: Option<SignalId>,
    pub on_sight: bool,
    /// The driver is to check the points himself (RCF 5.2.1.2.2).
    pub check_points: bool,
    /// For L4.28: the last train was one that the speaker received, and not one that he sent.
    pub received: bool,
    /// For L4.29: a station is in MC, and is to take ML.
    pub takes_ml: bool,
    /// It sets cantons up, and so tells what there is in them: the stations with no RC that it lists, limits and crossings.
    pub particulars: Option<Vec<StationId>>,
}

impl Telefonema {
    pub fn new(formula: Formula, from: Party, to: Party, track: Track, between: (StationId, StationId)) -> Self {
        let (train, moment, notice, go_from_track, signal) = (None, None, None, None, None);
        Self {
            formula,
            from,
            to: vec![to],
            track,
            between,
            train,
            other_trains: Vec::new(),
            engine: None,
            at: None,
            moment,
            contravia: false,
            notice,
            go_from_track,
            signal,
            on_sight: false,
            check_points: false,
            received: false,
            takes_ml: false,
            particulars: None,
        }
    }

    pub fn about(self, train: TrainId) -> Self {
        Self { train: Some(train), ..self }
    }

    pub fn stretch(&self) -> Stretch {
        Stretch::between(self.between.0, self.between.1)
    }
}
