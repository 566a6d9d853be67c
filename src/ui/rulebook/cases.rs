//! The bundled scenarios that show the rules at work.

use super::{Search, entry};
use crate::edit::Document;
use crate::files::bundled;
use crate::rules::Rule;
use crate::sim::rules_met;
use crate::text::say;
use crate::ui::command::{Desk, Start, Work};
use crate::ui::widgets::strong;
use eframe::egui::{Button, RichText, Ui};
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// Each with the rules that come up when it is played, and its path. A test holds that they all load.
static CASES: LazyLock<Vec<(Document, BTreeSet<Rule>, &str)>> = LazyLock::new(|| {
    let played =
        |(path, document): (_, Document)| Some((document.clone(), rules_met(&document.scenario().ok()?), path));
    bundled::cases().unwrap_or_default().into_iter().filter_map(played).collect()
});

pub fn found(desk: &Desk, search: &Search) -> Vec<&'static Document> {
    let text = |case: &Document| format!("{} {}", desk.language.title(case), desk.language.summary(case));
    CASES.iter().map(|(case, ..)| case).filter(|case| search.finds(&text(case))).collect()
}

/// To the first case in which the rule comes up.
pub fn link_for(ui: &mut Ui, desk: &mut Desk, rule: Rule) {
    CASES.iter().find(|(_, rules, _)| rules.contains(&rule)).into_iter().for_each(|(case, ..)| link(ui, desk, case));
}

pub fn by_path(path: &str) -> Option<&'static Document> {
    CASES.iter().find(|(.., file)| file.strip_suffix(".toml") == Some(path)).map(|(case, ..)| case)
}

pub fn link(ui: &mut Ui, desk: &mut Desk, case: &Document) {
    let text = RichText::new(say!(desk, "rulebook-play", case = desk.language.title(case)))
        .size(12.5)
        .color(desk.palette.accent);
    if ui.link(text).clicked() {
        desk.send(Work::bundled(case.clone(), Start::Lesson));
    }
}

pub fn show(ui: &mut Ui, desk: &mut Desk, cases: &[&Document]) {
    for &case in cases {
        let (language, mut clicked) = (desk.language, false);
        let button = Button::new(strong(language.title(case), 13.5)).wrap();
        entry(
            ui,
            250.0,
            |ui| clicked = ui.add(button).clicked(),
            |ui| _ = ui.label(RichText::new(language.summary(case)).size(13.0)),
        );
        if clicked {
            desk.send(Work::bundled(case.clone(), Start::Lesson));
        }
        ui.separator();
    }
}
