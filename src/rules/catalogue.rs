//! All the subjects' rules in one list, and what the AESF's guides and Adif's notice say, each as the rules that carry it out.

use super::step::Rule;
use super::{driver, equipment, nominal, other, rebase, stations, step, telephone, trouble, works};

/// A guide's criteria go by ordinal, its recommendations by `4.[n]`, and a table's cells by row.
#[rustfmt::skip]
pub const CRITERIA: &[(&str, &[Rule])] = &[
    ("F-RCF-01/2021 1º", &[Rule::BtProposal, Rule::BtLastTrainArrived, Rule::NotYetInForce]),
    ("F-RCF-01/2021 2º", &[Rule::CtcStartsBt, Rule::TakingPartNeedsMl]),
    ("F-RCF-01/2021 3º", &[Rule::CtcCallsForRcs, Rule::CtcBtStationsInMc, Rule::CtcBtOneCanton]),
    ("F-RCF-01/2021 4º", &[Rule::BtExitWhereNoticeBegins, Rule::BtExitNonexistent, Rule::BtExitCounts]),
    ("F-RCF-01/2021 5º", &[Rule::BtLongNotice]),
    ("F-RCF-01/2021 6º", &[Rule::BoardFirst, Rule::ChecksMayBeAltered]),
    ("F-RCF-01/2021 7º", &[Rule::BanalisedNoticePerHop]),
    ("F-RCF-01/2021 8º", &[Rule::MarcheElTren, Rule::CtcOrderToGo, Rule::SenalDePaso]),
    ("F-RCF-01/2021 9º", &[Rule::Consigna]),
    ("F-RCF-01/2021 4.[1] b", &[Rule::NoLocalPanel]),
    ("F-RCF-01/2021 4.[3] b", &[Rule::PassAtClosedStation]),
    ("F-RCF-03/2021 1º", &[Rule::BtvProposal, Rule::BtvLastTrainArrived]),
    ("F-RCF-03/2021 2º", &[Rule::CtcStartsBtv, Rule::BtvTakingPartNeedsMl]),
    ("F-RCF-03/2021 3º", &[Rule::CtcBtvNeedsBlock, Rule::CtcBtvStationByStation]),
    ("F-RCF-03/2021 4º", &[Rule::BtvTwoStationsTakeOver, Rule::HandOverBtv, Rule::ThroughRouteFixed, Rule::RebaseWhereNoPart]),
    ("F-RCF-03/2021 5º", &[Rule::ContraviaExitNonexistent, Rule::ContraviaExitCounts]),
    ("F-RCF-03/2021 6º", &[Rule::MarcheElTren, Rule::SenalDePaso, Rule::CtcBtvStationByStation]),
    ("F-RCF-03/2021 7º", &[Rule::BoardFirst, Rule::ChecksMayBeAltered, Rule::PassContraviaAtClosedStation]),
    ("F-RCF-03/2021 4.[1] a", &[Rule::CtcBtvNeedsBlock]),
    ("F-RCF-03/2021 4.[1] b", &[Rule::CtcStartsBtv]),
    ("F-RCF-03/2021 4.[1] d", &[Rule::BtvTwoStationsTakeOver]),
    ("F-RCF-03/2021 4.[1] e", &[Rule::BtvEndStationVouches]),
    ("F-RCF-03/2021 4.[2] a", &[Rule::PassContraviaAtClosedStation]),
    ("F-RCF-03/2021 4.[3]", &[Rule::ContraviaExitNonexistent]),
    ("F-RCF-03/2021 4.[4]", &[Rule::MarcheElTren, Rule::SenalDePaso]),
    ("F-RCF-4/2018 cuadro 1, cantón libre", &[Rule::BaCantonFree, Rule::BlaCantonFree, Rule::BslCantonFree, Rule::BcaCantonFree]),
    ("F-RCF-4/2018 cuadro 1, bloqueo direccional", &[Rule::BaDirection, Rule::BlaDirection, Rule::BslDirection, Rule::BcaDirection]),
    ("F-RCF-4/2018 cuadro 1, itinerario", &[Rule::SignalNeedsRoute]),
    ("F-RCF-4/2018 cuadro 1, orden de marcha", &[Rule::SignalGivesOrderToGo, Rule::CabSignal]),
    ("F-RCF-4/2018 cuadro 1, sin señal de salida", &[Rule::NoExitSignal, Rule::ExitSeenClear, Rule::RouteConfirmed]),
    ("F-RCF-4/2018 cuadro 1, prescripciones", &[Rule::NoNotice, Rule::StopAtSignal, Rule::CabSignal]),
    ("F-RCF-4/2018 cuadro 1, anormalidades", &[Rule::WeighBa, Rule::WeighBla, Rule::WeighBlad, Rule::WeighBsl, Rule::AtpOff, Rule::BauNeedsBt, Rule::BabHold, Rule::BlaNeedsBt]),
    ("F-RCF-4/2018 cuadro 2, expedición", &[Rule::CantonFree, Rule::LineGranted, Rule::ExitRouteSet, Rule::BemCantonFree, Rule::BemLine]),
    ("F-RCF-4/2018 cuadro 2, orden de marcha", &[Rule::NominalBtGo, Rule::SignalGivesOrderToGo]),
    ("F-RCF-4/2018 cuadro 2, sin señal de salida", &[Rule::MarcheWithNoSignal, Rule::NoExitSignal]),
    ("F-RCF-4/2018 cuadro 2, prescripciones", &[Rule::EntryAfterGranting, Rule::EntryByRadio]),
    ("F-RCF-4/2018 cuadro 2, anormalidades", &[Rule::BemNeedsBt]),
    ("F-RCF-4/2018 cuadro 3, aplicación", &[Rule::BtAuthorisation, Rule::BtvAuthorisation, Rule::BtvNeedsPlainDouble, Rule::TakesNoPart]),
    ("F-RCF-4/2018 cuadro 3, establecimiento", &[Rule::CtcStartsBt, Rule::CtcStartsBtv, Rule::BtProposal, Rule::BtvProposal]),
    ("F-RCF-4/2018 cuadro 3, incorporación", &[Rule::HandOverBt, Rule::HandOverBtv, Rule::AskToJoinBt, Rule::AskToJoinBtv]),
    ("F-RCF-4/2018 cuadro 3, retirada", &[Rule::LeaveBt, Rule::LeaveBtv]),
    ("F-RCF-4/2018 cuadro 3, expedición", &[Rule::CantonFree, Rule::LineGranted, Rule::ExitRouteSet, Rule::CtcLogsContravia, Rule::CtcLogsArrival]),
    ("F-RCF-4/2018 cuadro 3, prescripciones", &[Rule::BtExitsStayAtStop, Rule::BtvNoOpposingTrain, Rule::BtvNormalDirection, Rule::ContraviaLongNotice]),
    ("F-RCF-4/2018 cuadro 3, restablecimiento", &[Rule::CtcRestoresWhenFree, Rule::CtcRestoresHandedOver, Rule::CtcTellsDriver, Rule::CtcEndsBtvWhenFree, Rule::AgreeRestoration, Rule::AgreeBtvEnd]),
    ("F-RCF-4/2018 cuadro 4, notificación", &[Rule::BtNotice, Rule::ContraviaNotice]),
    ("F-RCF-4/2018 cuadro 4, orden de marcha", &[Rule::MarcheElTren, Rule::SenalDePaso, Rule::BtvNormalDirection]),
    ("F-RCF-4/2018 cuadro 4, plena vía", &[Rule::BtOpenLineNonexistent, Rule::BtProtection, Rule::ContraviaProtection]),
    ("F-RCF-4/2018 cuadro 4, estaciones", &[Rule::BtAdvance, Rule::BtEntry, Rule::BtExitCounts, Rule::PassAtUnstaffedStation, Rule::ContraviaEntry, Rule::ContraviaFirstPoints, Rule::ContraviaExitCounts, Rule::PassContraviaAtClosedStation]),
    ("F-RCF-4/2018 cuadro 4, normalización", &[Rule::NoticeEndsWithBt, Rule::BackToNormalDirection]),
    ("Aviso de Adif (2019) 1.1", &[Rule::ExitSeenClear]),
    ("Aviso de Adif (2019) 1.2", &[Rule::RouteToNormalTrack]),
    ("Aviso de Adif (2019) 1.3", &[Rule::GoWithNoSignal]),
];

impl Rule {
    pub fn all() -> &'static [Self] {
        static ALL: std::sync::LazyLock<Vec<Rule>> = std::sync::LazyLock::new(|| {
            let subjects = [
                step::RULES,
                equipment::RULES,
                stations::RULES,
                nominal::RULES,
                other::RULES,
                telephone::RULES,
                driver::RULES,
                rebase::RULES,
                trouble::RULES,
            ];
            [&subjects.concat()[..], &[works::RULES]].concat().concat()
        });
        &ALL
    }

    /// Articles that a released version cited and no rule does now. A lesson's remark may still name one.
    pub const FORMERLY_CITED: [&str; 1] = ["1.5.1.13.6"];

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
        let mut rules = Self::all().to_vec();
        rules.sort_by_cached_key(place);
        rules
    }
}
