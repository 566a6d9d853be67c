//! The findings, by severity and kind.

use super::ReviewerCommand;
use crate::analysis::review::{Concern, Review, Severity};
use crate::text::review::Group;
use crate::text::say;
use crate::ui::command::{Command, Desk};
use crate::ui::widgets::{citation, note, split_row, strong};
use eframe::egui::{Button, CollapsingHeader, RichText, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, review: &Review, selected: Option<usize>) {
    ui.label(strong(desk.language.tally(&review.concerns), 14.5));
    desk.language.assumed_equipment(&review.layout.line).into_iter().for_each(|text| _ = ui.label(note(text)));
    let mut has_heading = false;
    for Group { title, why, concerns, first } in desk.language.groups(&review.concerns) {
        let Concern { severity, kind, is_assumed, .. } = concerns[0];
        if is_assumed && !std::mem::replace(&mut has_heading, true) {
            ui.separator();
            ui.label(strong(say!(desk, "assumed-findings"), 14.5));
            ui.label(note(say!(desk, "assumed-findings-why")));
        }
        let colour = match severity {
            Severity::Error => desk.palette.red,
            Severity::Warning => desk.palette.amber,
            Severity::Note => desk.palette.accent,
        };
        let header =
            CollapsingHeader::new(strong(title, 13.5).color(colour)).id_salt((severity.id(), kind.id(), is_assumed));
        header.default_open(severity != Severity::Note || concerns.len() <= 3).show(ui, |ui| {
            why.into_iter().for_each(|why| _ = ui.label(note(why)));
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, concern) in (first..).zip(concerns) {
                row(ui, desk, review, concern, index, selected == Some(index));
            }
        });
    }
}

fn row(ui: &mut Ui, desk: &mut Desk, review: &Review, concern: &Concern, index: usize, is_selected: bool) {
    let text = RichText::new(desk.language.concern(&review.layout.line, concern)).size(13.0);
    let (mut select, mut edit) = (false, false);
    let right = |ui: &mut Ui| {
        match concern.kind.rule() {
            Some(rule) => citation(ui, desk, rule),
            None => _ = ui.label(note(concern.citation())),
        }
        edit = is_selected && concern.part.is_some() && ui.button(say!(desk, "review-in-editor")).clicked();
    };
    split_row(ui, right, |ui| select = ui.add(Button::selectable(is_selected, text).wrap()).clicked());
    desk.commands.extend(select.then(|| ReviewerCommand::Select(index).into()));
    desk.commands.extend(concern.part.filter(|_| edit).map(Command::EditPart));
}
