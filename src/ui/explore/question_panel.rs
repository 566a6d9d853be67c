//! The question: how many mistakes, which ones, and with which trains.

use super::explorer::{Explorer, ExplorerCommand};
use crate::analysis::{BARRIERS, MistakeKind, Question, Reduction, Sweep};
use crate::text::say;
use crate::ui::choosing::Purpose;
use crate::ui::command::{Command, Desk};
use crate::ui::edit::Field;
use crate::ui::widgets::{note, primary, strong};
use eframe::egui::{Button, CollapsingHeader, DragValue, RichText, Ui};
use strum::IntoEnumIterator;

pub fn buttons(ui: &mut Ui, desk: &mut Desk, explorer: &Explorer) {
    if let Some(progress) = explorer.progress() {
        ui.horizontal(|ui| {
            desk.on_click(ui.button(say!(desk, "cancel")), ExplorerCommand::Cancel);
            ui.spinner();
        });
        ui.label(note(say!(desk, "explore-progress", states = progress.states(), mistakes = progress.stage())));
        return;
    }
    let chosen = explorer.chosen();
    let has_trains = !chosen.trains.is_empty();
    ui.horizontal_wrapped(|ui| {
        let search = ui.add_enabled_ui(has_trains, |ui| primary(ui, desk, say!(desk, "explore-search"))).inner;
        desk.on_click(search.on_disabled_hover_text(say!(desk, "explore-needs-trains")), ExplorerCommand::Search);
        let obstacle = Sweep::stretch_of(&chosen).err().map(|cause| desk.language.unsweepable(cause));
        let sweep = ui.add_enabled(has_trains && obstacle.is_none(), Button::new(say!(desk, "sweep-start")));
        let why_not = obstacle.unwrap_or_else(|| say!(desk, "explore-needs-trains"));
        desk.on_click(
            sweep.on_hover_text(say!(desk, "sweep-about")).on_disabled_hover_text(why_not),
            ExplorerCommand::Sweep,
        );
    });
    let save = ui.add_enabled(explorer.has_results(), Button::new(say!(desk, "explore-save")));
    desk.on_click(save, Command::Pick(Purpose::SaveExploration));
}

pub fn fields(ui: &mut Ui, desk: &Desk, explorer: &mut Explorer) {
    let (question, line) = (&mut explorer.question, &explorer.scenario.layout.line);
    ui.heading(say!(desk, "explore-question"));
    ui.horizontal(|ui| {
        ui.set_min_height(28.0);
        ui.label(say!(desk, "explore-most"));
        ui.spacing_mut().item_spacing.x = 2.0;
        Question::MISTAKES
            .for_each(|count| _ = ui.selectable_value(&mut question.most_mistakes, count, count.to_string()));
    });
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.add_enabled_ui(question.most_mistakes > 0, |ui| {
        MistakeKind::iter().filter(|kind| kind.is_usual()).for_each(|kind| tick(ui, desk, question, kind));
        let others = || MistakeKind::iter().filter(|kind| !kind.is_usual());
        let tried = others().filter(|kind| question.mistake_kinds.contains(kind)).count();
        let title = format!("{} ({tried}/{})", say!(desk, "explore-other-mistakes"), others().count());
        CollapsingHeader::new(RichText::new(title).size(13.0)).id_salt("beyond the block").show(ui, |ui| {
            ui.label(note(say!(desk, "explore-beyond-the-block")));
            others().for_each(|kind| tick(ui, desk, question, kind));
        });
    });
    ui.add_space(6.0);
    ui.label(strong(say!(desk, "explore-trains"), 14.0));
    if explorer.scenario.trains.is_empty() {
        ui.label(note(say!(desk, "explore-needs-trains")));
    }
    for (train, is_in) in explorer.scenario.trains.iter().zip(&mut explorer.included).take(Question::MOST_TRAINS) {
        let [from, to] = [train.service.from, train.service.to].map(|id| &line.station(id).name);
        ui.checkbox(is_in, RichText::new(format!("{} · {from} → {to}", train.service.name())).size(13.0));
    }
    ui.add_space(6.0);
    CollapsingHeader::new(say!(desk, "explore-more")).show(ui, |ui| more(ui, desk, question));
}

fn tick(ui: &mut Ui, desk: &Desk, question: &mut Question, mistake_kind: MistakeKind) {
    let mut is_tried = question.mistake_kinds.contains(&mistake_kind);
    let tick = ui.checkbox(&mut is_tried, RichText::new(desk.language.mistake_kind(mistake_kind)).size(13.0));
    if tick.on_hover_text(say!(desk, format!("meaning-{}", mistake_kind.id()))).changed() {
        question.mistake_kinds = MistakeKind::iter()
            .filter(|kind| if *kind == mistake_kind { is_tried } else { question.mistake_kinds.contains(kind) })
            .collect();
    }
}

fn more(ui: &mut Ui, desk: &Desk, question: &mut Question) {
    let name = say!(desk, "explore-waive");
    ui.label(note(&name));
    let short = |rule| desk.language.rule(rule).chars().take(120).collect::<String>();
    let rules = BARRIERS.map(|rule| (Some(rule), format!("{} · {}…", rule.citation(), short(rule).trim_end())));
    let choices: Vec<_> = [(None, say!(desk, "explore-waive-none"))].into_iter().chain(rules).collect();
    question.waived =
        Field { name: &name, width: None }.pick(ui, Some(question.waived), &choices).unwrap_or(question.waived);
    let name = say!(desk, "explore-reduction");
    ui.label(note(&name));
    let choices = Reduction::ALL.map(|choice| (choice, say!(desk, format!("reduction-{}", choice.id()))));
    question.reduction =
        Field { name: &name, width: None }.pick(ui, Some(question.reduction), &choices).unwrap_or(question.reduction);
    ui.horizontal(|ui| {
        let label = ui.label(note(say!(desk, "explore-memory")));
        ui.add(DragValue::new(&mut question.megabytes).range(Question::MEGABYTES).speed(10).suffix(" MB"))
            .labelled_by(label.id);
    });
}
