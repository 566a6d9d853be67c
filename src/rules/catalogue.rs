//! Every rule, as a value with its article. Its explanation is the message `rule-<id>`.

use super::TrainId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    /// The equipment or plain fact prevents the action.
    Physical,
    /// Only the rulebook forbids the action: doing it is a mistake.
    Procedural,
    /// It forbids nothing to an RC, and explains a step or what a driver does.
    Explanatory,
}

macro_rules! catalogue {
    ($($nature:ident { $($rule:ident $id:literal $article:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { $($($rule,)*)* }

        impl Rule {
            pub const ALL: &[Self] = &[$($(Self::$rule,)*)*];

            pub fn id(self) -> &'static str {
                match self { $($(Self::$rule => $id,)*)* }
            }

            /// A number of the RCF, or a guide's name and paragraph, or a part of Canosa's lecture. Empty where no article says it.
            pub fn article(self) -> &'static str {
                match self { $($(Self::$rule => $article,)*)* }
            }

            pub fn nature(self) -> Nature {
                match self { $($(Self::$rule => Nature::$nature,)*)* }
            }
        }
    };
}

catalogue! {
    Physical {
        NotApplicable "not-applicable" "",
        SignalNeedsRoute "signal-needs-route" "5.1.2.1.2 a",
        RouteInUse "route-in-use" "5.1.2.1.2 b",
        RouteConflict "route-conflict" "5.1.2.1.2 c",
        OtherOutOfOrder "other-out-of-order" "Canosa: bloqueo telefónico",
        TokenIsHere "token-is-here" "Canosa: pilotaje",
        TokenTravels "token-travels" "Canosa: pilotaje",
        SimplifiedCantonFree "simplified-canton-free" "Canosa: simplificado",
        SimplifiedRequest "simplified-request" "Canosa: simplificado",
        SimplifiedEntry "simplified-entry" "Canosa: simplificado",
        TrailablePoints "trailable-points" "Canosa: simplificado",
        CabAuthority "cab-authority" "Canosa: cantones móviles",
        EvbOneHolder "evb-one-holder" "3.3.3.2.6",
        StationTrackTaken "station-track-taken" "",
        BaCantonFree "ba-canton-free" "4.2.1.2 a",
        BaDirection "ba-direction" "4.2.1.2 b",
        BaOutOfOrder "ba-out-of-order" "4.2.1.4",
        BlaCantonFree "bla-canton-free" "4.3.1.2 a",
        BlaDirection "bla-direction" "4.3.1.2 b",
        BlaOutOfOrder "bla-out-of-order" "4.3.1.3",
        BslCantonFree "bsl-canton-free" "4.2.2.2 a",
        BslDirection "bsl-direction" "4.2.2.2 c",
        BslOutOfOrder "bsl-out-of-order" "4.2.2.3",
        BcaCantonFree "bca-canton-free" "4.2.3.2 a",
        BcaDirection "bca-direction" "4.2.3.2 b",
        BcaOutOfOrder "bca-out-of-order" "4.2.3.3.1",
        BemCantonFree "bem-canton-free" "4ET1.1.2.2 a",
        BemLine "bem-line" "4ET1.1.2.1",
        BemOutOfOrder "bem-out-of-order" "4ET1.1.3.1",
        BemWillNotRelease "bem-will-not-release" "4ET1.1.2.4.1",
        CtcOutOfOrder "ctc-out-of-order" "4.1.2.5",
        NoLocalPanel "no-local-panel" "4.4.2.2.2",
        NoSuchEquipment "no-such-equipment" "",
        NoTrainThere "no-train-there" "",
        ChangeUnderWay "change-under-way" "",
        NothingToJoin "nothing-to-join" "",
        OnlyIntermediateWithdraws "only-intermediate-withdraws" "4.4.2.2.3",
        BtvOnlyIntermediateWithdraws "btv-only-intermediate-withdraws" "4.4.3.4",
        CannotClose "cannot-close" "1.5.1.16.1",
        NoWrongLineAspect "no-wrong-line-aspect" "",
        NoExitSignal "no-exit-signal" "4.2.1.3.1",
        NoWayOn "no-way-on" "",
        McNeedsCtc "mc-needs-ctc" "4.1.2.4.1",
        MlNeedsRc "ml-needs-rc" "4.1.2.5",
        BlockBetweenOpenStations "block-between-open-stations" "4.1.1.1",
        OneRegimePerTrack "one-regime-per-track" "",
        OtherRegimeEndsFirst "other-regime-ends-first" "",
        RestorationUnderWay "restoration-under-way" "",
        NothingToRestore "nothing-to-restore" "",
    }
    Procedural {
        StopAtSignal "stop-at-signal" "2.1.2.7.1",
        TrainInCantonAhead "train-in-canton-ahead" "",
        TrackClosed "track-closed" "1.5.1.17.1",
        NcStationClosed "nc-station-closed" "1.5.1.16.2",
        ContraviaNeedsBtv "contravia-needs-btv" "4.4.3.1",
        BtvNeedsPlainDouble "btv-needs-plain-double" "4.4.3.1",
        CtcBtvNeedsBlock "ctc-btv-needs-block" "4.4.3.2.2",
        CtcBtStationsInMc "ctc-bt-stations-in-mc" "F-RCF-01/2021 4.[1] a",
        TakingPartNeedsMl "taking-part-needs-ml" "4.4.2.1.6",
        BtvTakingPartNeedsMl "btv-taking-part-needs-ml" "4.4.3.6.2",
        EmergencyMl "emergency-ml" "4.1.2.2.3",
        RadioCantonFree "radio-canton-free" "Canosa: centralizado",
        RadioAuthorisation "radio-authorisation" "Canosa: centralizado",
        RadioReadBack "radio-read-back" "Canosa: centralizado",
        RadioArrival "radio-arrival" "Canosa: centralizado",
        TokenNeeded "token-needed" "Canosa: pilotaje",
        FlightAgreed "flight-agreed" "Canosa: tiempo",
        FlightOneWay "flight-one-way" "Canosa: tiempo",
        IntervalKept "interval-kept" "Canosa: tiempo",
        FlightArrival "flight-arrival" "Canosa: tiempo",
        EvbInForce "evb-in-force" "3.3.3.1",
        EvbTrackFree "evb-track-free" "3.3.3.2.3",
        EvbAuthorised "evb-authorised" "3.3.3.2.5",
        EvbAgreed "evb-agreed" "3.3.3.3.3",
        EvbGranted "evb-granted" "3.3.3.3.4",
        EvbRoute "evb-route" "3.3.3.4.3",
        EvbSignalsClosed "evb-signals-closed" "3.3.3.4.5",
        EvbHandBack "evb-hand-back" "3.3.3.5.1",
        BtAuthorisation "bt-authorisation" "4.4.2.1.1",
        BtvAuthorisation "btv-authorisation" "4.4.3.1",
        BtExitsClosed "bt-exits-closed" "4.4.2.1.4 a",
        BtvExitsClosed "btv-exits-closed" "4.4.3.2.1 a",
        BtEndsClosed "bt-ends-closed" "4.4.2.3.1 a",
        BtvEndsClosed "btv-ends-closed" "4.4.3.5.1",
        BtProposal "bt-proposal" "4.4.2.1.4 a",
        BtvProposal "btv-proposal" "4.4.3.2",
        BtLastTrainArrived "bt-last-train-arrived" "4.4.2.1.4 b",
        BtvLastTrainArrived "btv-last-train-arrived" "4.4.3.2.1 b",
        CtcCallsForRcs "ctc-calls-for-rcs" "4.4.2.1.5",
        BtStretchFree "bt-stretch-free" "4.4.2.1.5 a",
        BtvStretchFree "btv-stretch-free" "4.4.3.2",
        CtcBtOneCanton "ctc-bt-one-canton" "F-RCF-01/2021 4.[1] c",
        ThroughRoutes "through-routes" "4.4.2.1.5 b",
        NotYetInForce "not-yet-in-force" "4.4.2.1.4 c",
        CtcBtNotYetInForce "ctc-bt-not-yet-in-force" "4.4.2.1.5 d",
        BtvNotYetInForce "btv-not-yet-in-force" "4.4.3.2",
        CantonFree "canton-free" "4.4.1.2 a",
        BtvNoOpposingTrain "btv-no-opposing-train" "4.4.3.5.2 a",
        LineGranted "line-granted" "4.4.1.2 b",
        CtcBooksTrain "ctc-books-train" "4.4.2.1.5 d",
        CtcBtvBooksTrain "ctc-btv-books-train" "4.4.3.2.2 b",
        CtcChecksContravia "ctc-checks-contravia" "4.4.3.5.5 b",
        AskAfterGranting "ask-after-granting" "4.4.1.3.1 a",
        ExitRouteSet "exit-route-set" "4.4.1.2 c",
        BtExitsStayAtStop "bt-exits-stay-at-stop" "4.4.2.3.1 b",
        ContraviaExitsStayAtStop "contravia-exits-stay-at-stop" "4.4.3.5.3",
        EntryAfterGranting "entry-after-granting" "4.4.1.6.1 a",
        BtNotice "bt-notice" "4.4.2.3.1 d",
        ContraviaNotice "contravia-notice" "4.4.3.5.3 c",
        NoticeAtStandstill "notice-at-standstill" "1.4.1.1.10",
        BtLongNotice "bt-long-notice" "F-RCF-01/2021 4.[3] a",
        ContraviaLongNotice "contravia-long-notice" "4.4.3.5.4",
        BanalisedNoticePerHop "banalised-notice-per-hop" "F-RCF-01/2021 4.[4]",
        CtcBtvStationByStation "ctc-btv-station-by-station" "F-RCF-03/2021 4.[1] c",
        GoWhenReady "go-when-ready" "1.5.1.9.1",
        StopBeforeCancelling "stop-before-cancelling" "4.4.1.5.1",
        CtcLogsContravia "ctc-logs-contravia" "4.4.3.5.5 a",
        ArrivalComplete "arrival-complete" "4.4.1.4",
        NoticeEndsWithBt "notice-ends-with-bt" "4.4.2.4.1 f",
        RestoreNeedsRepair "restore-needs-repair" "4.4.2.4",
        RestoreAfterLastTrain "restore-after-last-train" "4.4.2.4.1 a",
        CtcRestoresWhenFree "ctc-restores-when-free" "4.4.2.1.5 e",
        BtvEndsAfterLastTrain "btv-ends-after-last-train" "4.4.3.6.2 a",
        CtcEndsBtvWhenFree "ctc-ends-btv-when-free" "4.4.3.6.3",
        RebaseWayFree "rebase-way-free" "5.2.1.2.1",
        PointsLieWrong "points-lie-wrong" "5.2.1.2.1 b",
        RebaseConsent "rebase-consent" "5.2.1.2.1 f",
        CtcConsent "ctc-consent" "4.1.2.4.3",
        BabHold "bab-hold" "4.2.1.4.1",
        BabHeld "bab-held" "4.2.1.4.1",
        BabHoldLifted "bab-hold-lifted" "4.2.1.4.1",
        BslNeedsBt "bsl-needs-bt" "4.2.2.3",
        BabNeedsBt "bab-needs-bt" "4.2.1.4.1",
        BauNeedsBt "bau-needs-bt" "4.2.1.4.3",
        BlaNeedsBt "bla-needs-bt" "4.3.1.3.1",
        BemNeedsBt "bem-needs-bt" "4ET1.1.3.1",
        LastTrainChecked "last-train-checked" "4.3.1.3.2 b",
        ExitSeenClear "exit-seen-clear" "4.2.1.3.2 a",
        RouteToNormalTrack "route-to-normal-track" "4.2.1.3.2 b",
        RouteConfirmed "route-confirmed" "4.2.1.3.3 b",
        AtpOff "atp-off" "4.2.3.3.3",
        NonShuntingAnnounced "non-shunting-announced" "4.5.2.1.1",
        NonShuntingAhead "non-shunting-ahead" "4.5.2.1.2",
        BemArrival "bem-arrival" "4ET1.1.2.3",
        BemUnblock "bem-unblock" "4ET1.1.2.4",
        NominalBtGo "nominal-bt-go" "1.5.1.8.1",
        TwoStationsTakeOver "two-stations-take-over" "F-RCF-01/2021 4.[1] b",
        BtvTwoStationsTakeOver "btv-two-stations-take-over" "F-RCF-03/2021 4.[1] d",
        JoinNeedsRc "join-needs-rc" "4.4.2.2.1",
        BtvJoinNeedsRc "btv-join-needs-rc" "4.4.3.3",
        AskToJoin "ask-to-join" "4.4.2.2.1 a",
        JoinAuthorisation "join-authorisation" "4.4.2.2.1 d",
        WithdrawAuthorisation "withdraw-authorisation" "4.4.2.2.3 a",
        BtvJoinAuthorisation "btv-join-authorisation" "4.4.3.3.1",
        BtvWithdrawAuthorisation "btv-withdraw-authorisation" "4.4.3.4.1",
        BtChangeNeedsFreeCantons "bt-change-needs-free-cantons" "4.4.2.2.1 f",
        BtvChangeNeedsFreeCantons "btv-change-needs-free-cantons" "4.4.3.3.3",
        BtHandOverNeedsFreeCantons "bt-hand-over-needs-free-cantons" "4.4.2.2.1 b",
        BtvHandOverNeedsFreeCantons "btv-hand-over-needs-free-cantons" "4.4.3.3.7",
        BtLeavingNeedsFreeCantons "bt-leaving-needs-free-cantons" "4.4.2.2.3 b",
        BtvLeavingNeedsFreeCantons "btv-leaving-needs-free-cantons" "4.4.3.4.1",
        SituationTold "situation-told" "4.2.1.4.4",
        ReceiverJoins "receiver-joins" "4.2.1.4.4",
        ChangeAgreed "change-agreed" "4.4.2.2.1 g",
        BtvChangeAgreed "btv-change-agreed" "4.4.3.3.4",
        ThroughRouteFixed "through-route-fixed" "4.4.3.3.9",
        BtThroughRouteFixed "bt-through-route-fixed" "4.4.2.1.5 b",
        BtvThroughRoute "btv-through-route" "4.4.3.2",
        TakesNoPart "takes-no-part" "4.4.1.1",
        CtcRestoresHandedOver "ctc-restores-handed-over" "4.4.2.4.2 a",
        BtvFailureReported "btv-failure-reported" "4.4.3.2",
        WithdrawBeforeClosing "withdraw-before-closing" "1.5.1.16.1",
        StationChangeNeedsFreeLine "station-change-needs-free-line" "4ET1.1.3.2",
        BoardFirst "board-first" "4.5.1.1.2",
        MaximumSpeed "maximum-speed" "1.5.1.10.1",
        BtSpeed "bt-speed" "4.4.2.3.2 a",
        ContraviaSpeed "contravia-speed" "4.4.3.5.6 b.1",
        CheckedPointsSpeed "checked-points-speed" "4.4.2.3.2",
        ContraviaPointsSpeed "contravia-points-speed" "4.4.3.5.6 b.2",
        ClosedStationSpeed "closed-station-speed" "4.4.3.5.6 b.3",
        OnSightSpeed "on-sight-speed" "2.1.2.7.2 a",
        PointsSpeed "points-speed" "3.1.2.3",
        BookedStop "booked-stop" "1.5.1.6",
        StopAtCrossing "stop-at-crossing" "5.2.6.2.3",
    }
    Explanatory {
        RouteLocksPoints "route-locks-points" "5.1.2.1.2",
        EvbRequested "evb-requested" "3.3.3.3.1",
        EvbRebase "evb-rebase" "3.3.3.4.4",
        EvbNonexistent "evb-nonexistent" "3.3.3.4.7 c",
        EvbEnded "evb-ended" "3.3.3.5.3",
        RouteOfNoUse "route-of-no-use" "",
        SignalGivesOrderToGo "signal-gives-order-to-go" "1.5.1.8.1",
        CtcStartsBt "ctc-starts-bt" "4.4.2.1.5 c",
        CtcStartsBtv "ctc-starts-btv" "4.4.3.2.2 a",
        CtcShortRun "ctc-short-run" "",
        RefuseTheLine "refuse-the-line" "4.4.1.3.2",
        InviteAgain "invite-again" "4.4.1.3.4",
        CancelRequest "cancel-request" "4.4.1.5.2",
        EntryRoute "entry-route" "4.4.2.3.1 c",
        ContraviaEntryRoute "contravia-entry-route" "4.4.3.5.3 b",
        BtvNormalDirection "btv-normal-direction" "4.4.3.5.2",
        MarcheElTren "marche-el-tren" "1.5.1.8.1",
        SenalDePaso "senal-de-paso" "2.1.6.3",
        CtcOrderToGo "ctc-order-to-go" "F-RCF-01/2021 4.[1] e",
        CtcLogsArrival "ctc-logs-arrival" "4.4.3.5.5 b",
        BackToNormalDirection "back-to-normal-direction" "4.4.3.5.4",
        AgreeRestoration "agree-restoration" "4.4.2.4.1 c",
        AgreeBtvEnd "agree-btv-end" "4.4.3.6.2 b",
        NoNotice "no-notice" "2.1.1.2",
        BtExitNonexistent "bt-exit-nonexistent" "4.4.2.3.2 b",
        BtExitWhereNoticeBegins "bt-exit-where-notice-begins" "F-RCF-01/2021 4.[2]",
        BtExitCounts "bt-exit-counts" "4.4.2.3.2 b",
        BtOpenLineNonexistent "bt-open-line-nonexistent" "4.4.2.3.2 a",
        BtAdvance "bt-advance" "4.4.2.3.2 b",
        BtEntry "bt-entry" "4.4.2.3.2 b",
        BtProtection "bt-protection" "4.4.2.3.2 a",
        ContraviaExitNonexistent "contravia-exit-nonexistent" "4.4.3.5.6 b.1",
        ContraviaExitCounts "contravia-exit-counts" "4.4.3.5.6 b.1",
        ContraviaProtection "contravia-protection" "4.4.3.5.6 b.2",
        ContraviaEntry "contravia-entry" "4.4.3.5.6 b.3",
        ContraviaFirstPoints "contravia-first-points" "4.4.3.5.6 b.3",
        UnprotectedPoints "unprotected-points" "4.4.2.3.2 a",
        EntryByRadio "entry-by-radio" "4.4.1.6.1 c",
        CabSignal "cab-signal" "1.5.1.8.2",
        MarkerWithoutAtp "marker-without-atp" "1.5.1.13.5",
        MostRestrictive "most-restrictive" "5.1.3.7",
        WeighBa "weigh-ba" "4.2.1.4.2",
        WeighBla "weigh-bla" "4.3.1.3.2 a",
        WeighBlad "weigh-blad" "4.3.1.3.1",
        TokenReturned "token-returned" "Canosa: pilotaje",
        WeighBsl "weigh-bsl" "4.2.2.3",
        RebaseOfFaultySignal "rebase-of-faulty-signal" "5.2.1.1.1",
        RebaseWhereNoPart "rebase-where-no-part" "F-RCF-03/2021 4.[2] b",
        GoWithNoSignal "go-with-no-signal" "4.2.1.3.2 c",
        CtcGoWithNoSignal "ctc-go-with-no-signal" "4.2.1.3.3 c",
        NonShuntingArrived "non-shunting-arrived" "4.5.2.1.3",
        NonShuntingArrivalNotice "non-shunting-arrival-notice" "4.5.2.1.4",
        HandOverBt "hand-over-bt" "4.4.2.2.1 b",
        HandOverBtv "hand-over-btv" "4.4.3.3.7",
        AskToJoinBt "ask-to-join-bt" "4.4.2.2.1 e",
        AskToJoinBtv "ask-to-join-btv" "4.4.3.3.2",
        LeaveBt "leave-bt" "4.4.2.2.3 b",
        LeaveBtv "leave-btv" "4.4.3.4",
        GiveBackMl "give-back-ml" "4.4.2.2.3 e",
        BtvGiveBackMl "btv-give-back-ml" "4.4.3.4.4",
        TakeMl "take-ml" "4.4.2.2.1 c",
        NoticeCarriesGo "notice-carries-go" "4.4.3.5.4",
        BtvTakeMl "btv-take-ml" "4.4.3.3.4",
        AnswerCtcRestoration "answer-ctc-restoration" "4.4.2.4.2 b",
        EndStationVouches "end-station-vouches" "F-RCF-01/2021 4.[1] d",
        BtvEndStationVouches "btv-end-station-vouches" "F-RCF-03/2021 4.[1] e",
        NoticeUnderWay "notice-under-way" "4.4.3.2",
        StationStateTold "station-state-told" "4.5.1.2",
        ChecksMayBeAltered "checks-may-be-altered" "4.5.1.1.3",
        CtcTellsDriver "ctc-tells-driver" "4.4.2.4.2 d",
        MarcheWithNoSignal "marche-with-no-signal" "1.5.1.8.3",
        Consigna "consigna" "F-RCF-01/2021 4.[5]",
        PassAtUnstaffedStation "pass-at-unstaffed-station" "4.4.2.3.2 b",
        PassAtClosedStation "pass-at-closed-station" "4.5.1.1.2",
        PassContraviaAtClosedStation "pass-contravia-at-closed-station" "4.4.3.5.6 b.3",
        PassPermissiveSignal "pass-permissive-signal" "2.1.2.7.2 a",
    }
}

impl Rule {
    /// Articles that a released version cited and no rule does now. A lesson's remark may still name one.
    pub const FORMERLY_CITED: [&str; 1] = ["1.5.1.13.6"];

    pub fn is_not_yet_in_force(self) -> bool {
        matches!(self, Self::NotYetInForce | Self::CtcBtNotYetInForce | Self::BtvNotYetInForce)
    }

    /// The article with the title of its source, as in `RCF 4.4.1.2 a`.
    pub fn citation(self) -> String {
        let article = self.article();
        if article.starts_with(|c: char| c.is_ascii_digit()) { format!("RCF {article}") } else { article.to_owned() }
    }
}

/// A rule that an action would break, and the train that is in the way, if one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    pub rule: Rule,
    pub train: Option<TrainId>,
}

impl From<Rule> for Breach {
    fn from(rule: Rule) -> Self {
        Self { rule, train: None }
    }
}

/// Gathers the breaches of one action, the most telling first.
#[derive(Default)]
pub(super) struct Verdict(pub Vec<Breach>);

impl Verdict {
    pub fn breaks(&mut self, rule: Rule) {
        self.0.push(rule.into());
    }

    pub fn require(&mut self, holds: bool, rule: Rule) {
        if !holds {
            self.breaks(rule);
        }
    }

    pub fn require_none(&mut self, in_the_way: Option<TrainId>, rule: Rule) {
        self.0.extend(in_the_way.map(|train| Breach { rule, train: Some(train) }));
    }
}
