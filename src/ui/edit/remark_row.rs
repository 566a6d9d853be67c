//! One row of a lesson's remarks: when it comes, and what it says.

use super::fields::Field;
use super::timetable::Cells;
use crate::edit::{Document, PlanChange};
use crate::line::{StationId, Words};
use crate::rules::{Formula, Rule};
use crate::sim::{Clock, Remark, Timetabled, Trigger};
use crate::text::{Language, say};

/// What a new remark's trigger starts from: the moment at which the lesson opens, and its first train.
fn starting_point(Document { plan, .. }: &Document) -> (Clock, u32, StationId) {
    let train = plan.trains.first().map(|planned| &planned.first);
    let time = plan.past.last().map(|&(time, _)| Clock(time.0.ceil())).or(plan.events.first().map(|&(time, _)| time));
    let time = time.or(train.map(|train| train.depart)).unwrap_or(Clock::at(8, 0)).after(60.0);
    (time, train.map_or(1001, |train| train.service.number), train.map_or(StationId(0), |train| train.service.from))
}

pub fn new_remark(language: Language, document: &Document) -> PlanChange {
    let text = Words { es: say!(language, "remark-new"), en: say!(language, "remark-new") };
    PlanChange::SetRemark(document.plan.remarks.len(), Remark { when: Trigger::Time(starting_point(document).0), text })
}

fn name(trigger: Trigger) -> &'static str {
    match trigger {
        Trigger::Time(_) => "when-time",
        Trigger::Telefonema(_) => "when-telefonema",
        Trigger::Article(_) => "when-article",
        Trigger::Leaves(..) => "when-leaves",
        Trigger::Arrives(..) => "when-arrives",
        Trigger::Mistake => "when-mistake",
        Trigger::Hazard(crate::rules::HazardKind::HeadOn) => "when-head-on",
        Trigger::Hazard(crate::rules::HazardKind::CatchingUp) => "when-catching-up",
        Trigger::Hazard(crate::rules::HazardKind::ConflictingMove) => "when-conflicting-move",
        Trigger::Hazard(crate::rules::HazardKind::UnprotectedContravia) => "when-unprotected-contravia",
        Trigger::Hazard(crate::rules::HazardKind::SharedCanton) => "when-shared-canton",
        Trigger::Hazard(crate::rules::HazardKind::Derailment) => "kind-derailment",
        Trigger::Hazard(crate::rules::HazardKind::Obstruction) => "kind-obstruction",
        Trigger::Hazard(crate::rules::HazardKind::Crossing) => "kind-crossing",
        Trigger::Hazard(crate::rules::HazardKind::Shunt) => "kind-shunt",
        Trigger::Hazard(crate::rules::HazardKind::Fouling) => "kind-fouling",
        Trigger::Hazard(crate::rules::HazardKind::ClosedTrack) => "kind-closed-track",
        Trigger::End => "when-end",
    }
}

pub fn show(cells: &mut Cells, document: &Document, old: &Remark) -> Option<Remark> {
    let (time, train, station) = starting_point(document);
    let kinds = Trigger::each_kind(time, train, station)
        .into_iter()
        .map(|trigger| if name(trigger) == name(old.when) { old.when } else { trigger });
    let kind = cells.next(|field, ui, desk| {
        field.pick(ui, Some(old.when), &kinds.map(|trigger| (trigger, say!(desk, name(trigger)))).collect::<Vec<_>>())
    });
    let among = |cells: &mut Cells, mut choices: Vec<(Trigger, String)>| {
        choices.dedup_by(|a, b| a.1 == b.1);
        cells.next(|field, ui, _| field.pick(ui, Some(old.when), &choices))
    };
    let of_train = |cells: &mut Cells, make: fn(u32, StationId) -> Trigger, train, at| {
        let renumbered = cells.whole(Some(train), Timetabled::NUMBERS).map(|train| make(train, at));
        renumbered.or(cells.station(&document.line, at).map(|at| make(train, at)))
    };
    let changed = match old.when {
        Trigger::Time(time) => cells.time(time).map(Trigger::Time),
        Trigger::Telefonema(_) => {
            let numbered = Formula::ALL.iter().filter(|formula| formula.has_number());
            among(cells, numbered.map(|&formula| (Trigger::Telefonema(formula), formula.code().to_owned())).collect())
        }
        Trigger::Article(_) => {
            let cited = Rule::by_article().into_iter().map(Rule::article).filter(|article| !article.is_empty());
            among(cells, cited.map(|article| (Trigger::Article(article), article.to_owned())).collect())
        }
        Trigger::Leaves(train, at) => of_train(cells, Trigger::Leaves, train, at),
        Trigger::Arrives(train, at) => of_train(cells, Trigger::Arrives, train, at),
        Trigger::Mistake | Trigger::Hazard(_) | Trigger::End => None,
    };
    cells.skip_all_but(1);
    let text = cells.next(|field: Field, ui, desk| field.words(ui, desk, &old.text));
    let when = kind.or(changed);
    (when.is_some() || text.is_some())
        .then(|| Remark { when: when.unwrap_or(old.when), text: text.unwrap_or_else(|| old.text.clone()) })
}
