//! What the AESF's guides and Adif's notice say, each as the rules that carry it out.

use super::Rule::{self, *};

/// A guide's criteria go by ordinal, its recommendations by `4.[n]`, and a table's cells by row.
#[rustfmt::skip]
pub const CRITERIA: &[(&str, &[Rule])] = &[
    ("F-RCF-01/2021 1º", &[BtProposal, BtLastTrainArrived, NotYetInForce]),
    ("F-RCF-01/2021 2º", &[CtcStartsBt, TakingPartNeedsMl]),
    ("F-RCF-01/2021 3º", &[CtcCallsForRcs, CtcBtStationsInMc, CtcBtOneCanton]),
    ("F-RCF-01/2021 4º", &[BtExitWhereNoticeBegins, BtExitNonexistent, BtExitCounts]),
    ("F-RCF-01/2021 5º", &[BtLongNotice]),
    ("F-RCF-01/2021 6º", &[BoardFirst, ChecksMayBeAltered]),
    ("F-RCF-01/2021 7º", &[BanalisedNoticePerHop]),
    ("F-RCF-01/2021 8º", &[MarcheElTren, CtcOrderToGo, SenalDePaso]),
    ("F-RCF-01/2021 9º", &[Consigna]),
    ("F-RCF-01/2021 4.[1] b", &[NoLocalPanel]),
    ("F-RCF-01/2021 4.[3] b", &[PassAtClosedStation]),
    ("F-RCF-03/2021 1º", &[BtvProposal, BtvLastTrainArrived]),
    ("F-RCF-03/2021 2º", &[CtcStartsBtv, BtvTakingPartNeedsMl]),
    ("F-RCF-03/2021 3º", &[CtcBtvNeedsBlock, CtcBtvStationByStation]),
    ("F-RCF-03/2021 4º", &[BtvTwoStationsTakeOver, HandOverBtv, ThroughRouteFixed, RebaseWhereNoPart]),
    ("F-RCF-03/2021 5º", &[ContraviaExitNonexistent, ContraviaExitCounts]),
    ("F-RCF-03/2021 6º", &[MarcheElTren, SenalDePaso, CtcBtvStationByStation]),
    ("F-RCF-03/2021 7º", &[BoardFirst, ChecksMayBeAltered, PassContraviaAtClosedStation]),
    ("F-RCF-03/2021 4.[1] a", &[CtcBtvNeedsBlock]),
    ("F-RCF-03/2021 4.[1] b", &[CtcStartsBtv]),
    ("F-RCF-03/2021 4.[1] d", &[BtvTwoStationsTakeOver]),
    ("F-RCF-03/2021 4.[1] e", &[BtvEndStationVouches]),
    ("F-RCF-03/2021 4.[2] a", &[PassContraviaAtClosedStation]),
    ("F-RCF-03/2021 4.[3]", &[ContraviaExitNonexistent]),
    ("F-RCF-03/2021 4.[4]", &[MarcheElTren, SenalDePaso]),
    ("F-RCF-4/2018 cuadro 1, cantón libre", &[BaCantonFree, BlaCantonFree, BslCantonFree, BcaCantonFree]),
    ("F-RCF-4/2018 cuadro 1, bloqueo direccional", &[BaDirection, BlaDirection, BslDirection, BcaDirection]),
    ("F-RCF-4/2018 cuadro 1, itinerario", &[SignalNeedsRoute]),
    ("F-RCF-4/2018 cuadro 1, orden de marcha", &[SignalGivesOrderToGo, CabSignal]),
    ("F-RCF-4/2018 cuadro 1, sin señal de salida", &[NoExitSignal, ExitSeenClear, RouteConfirmed]),
    ("F-RCF-4/2018 cuadro 1, prescripciones", &[NoNotice, StopAtSignal, CabSignal]),
    ("F-RCF-4/2018 cuadro 1, anormalidades", &[WeighBa, WeighBla, WeighBlad, WeighBsl, AtpOff, BauNeedsBt, BabHold, BlaNeedsBt]),
    ("F-RCF-4/2018 cuadro 2, expedición", &[CantonFree, LineGranted, ExitRouteSet, BemCantonFree, BemLine]),
    ("F-RCF-4/2018 cuadro 2, orden de marcha", &[NominalBtGo, SignalGivesOrderToGo]),
    ("F-RCF-4/2018 cuadro 2, sin señal de salida", &[MarcheWithNoSignal, NoExitSignal]),
    ("F-RCF-4/2018 cuadro 2, prescripciones", &[EntryAfterGranting, EntryByRadio]),
    ("F-RCF-4/2018 cuadro 2, anormalidades", &[BemNeedsBt]),
    ("F-RCF-4/2018 cuadro 3, aplicación", &[BtAuthorisation, BtvAuthorisation, BtvNeedsPlainDouble, TakesNoPart]),
    ("F-RCF-4/2018 cuadro 3, establecimiento", &[CtcStartsBt, CtcStartsBtv, BtProposal, BtvProposal]),
    ("F-RCF-4/2018 cuadro 3, incorporación", &[HandOverBt, HandOverBtv, AskToJoinBt, AskToJoinBtv]),
    ("F-RCF-4/2018 cuadro 3, retirada", &[LeaveBt, LeaveBtv]),
    ("F-RCF-4/2018 cuadro 3, expedición", &[CantonFree, LineGranted, ExitRouteSet, CtcLogsContravia, CtcLogsArrival]),
    ("F-RCF-4/2018 cuadro 3, prescripciones", &[BtExitsStayAtStop, BtvNoOpposingTrain, BtvNormalDirection, ContraviaLongNotice]),
    ("F-RCF-4/2018 cuadro 3, restablecimiento", &[CtcRestoresWhenFree, CtcRestoresHandedOver, CtcTellsDriver, CtcEndsBtvWhenFree, AgreeRestoration, AgreeBtvEnd]),
    ("F-RCF-4/2018 cuadro 4, notificación", &[BtNotice, ContraviaNotice]),
    ("F-RCF-4/2018 cuadro 4, orden de marcha", &[MarcheElTren, SenalDePaso, BtvNormalDirection]),
    ("F-RCF-4/2018 cuadro 4, plena vía", &[BtOpenLineNonexistent, BtProtection, ContraviaProtection]),
    ("F-RCF-4/2018 cuadro 4, estaciones", &[BtAdvance, BtEntry, BtExitCounts, PassAtUnstaffedStation, ContraviaEntry, ContraviaFirstPoints, ContraviaExitCounts, PassContraviaAtClosedStation]),
    ("F-RCF-4/2018 cuadro 4, normalización", &[NoticeEndsWithBt, BackToNormalDirection]),
    ("Aviso de Adif (2019) 1.1", &[ExitSeenClear]),
    ("Aviso de Adif (2019) 1.2", &[RouteToNormalTrack]),
    ("Aviso de Adif (2019) 1.3", &[GoWithNoSignal]),
];

impl Rule {
    pub fn criteria(self) -> Vec<&'static str> {
        CRITERIA.iter().filter(|(_, rules)| rules.contains(&self)).map(|&(source, _)| source).collect()
    }

    /// The RCF's in its own order, then the guides', then those with no article.
    pub fn by_article() -> Vec<Self> {
        let place = |rule: &Self| {
            let article = rule.article();
            let numbers: Vec<u32> =
                article.replace("ET", ".9.").split(['.', ' ']).map_while(|part| part.parse().ok()).collect();
            (article.is_empty(), numbers.is_empty(), numbers, article)
        };
        let mut rules = Self::ALL.to_vec();
        rules.sort_by_cached_key(place);
        rules
    }
}
