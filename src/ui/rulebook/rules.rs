//! The rules, in the order of their articles.

use super::{Search, cases, entry};
use crate::rules::Rule;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{card, note, strong};
use eframe::egui::{Align, Color32, Margin, RichText, Ui};

/// How each chapter's articles begin, and its title's message. The first that fits is the one.
const CHAPTERS: [(&str, &str); 15] = [
    ("1.", "chapter-basics"),
    ("2.", "chapter-signals"),
    ("3.3.3.", "chapter-evb"),
    ("4.1.", "chapter-control"),
    ("4.2.", "chapter-automatic"),
    ("4.3.", "chapter-bla"),
    ("4.4.1.", "chapter-telephone"),
    ("4.4.2.", "chapter-bt"),
    ("4.4.3.", "chapter-btv"),
    ("4.5.", "chapter-stations"),
    ("4ET", "chapter-bem"),
    ("5.", "chapter-rebase"),
    ("Canosa", "chapter-other-systems"),
    ("F-", "chapter-guides"),
    ("", "chapter-no-article"),
];

fn chapter(rule: Rule) -> &'static str {
    CHAPTERS.iter().find(|(start, _)| rule.article().starts_with(start)).map_or("", |&(_, key)| key)
}

pub fn found(desk: &Desk, search: &Search) -> Vec<Rule> {
    let text = |rule: Rule| {
        [rule.citation(), desk.language.rule(rule), say!(desk, chapter(rule)), rule.criteria().join(" ")].join(" ")
    };
    Rule::by_article().into_iter().filter(|&rule| search.finds(&text(rule))).collect()
}

pub fn show(ui: &mut Ui, desk: &mut Desk, rules: &[Rule], cited: Option<Rule>, is_fresh: bool) {
    for same in rules.chunk_by(|&a, &b| chapter(a) == chapter(b)) {
        ui.label(strong(say!(desk, chapter(same[0])), 15.5));
        for &rule in same {
            let fill =
                if cited == Some(rule) { desk.palette.accent.gamma_multiply(0.18) } else { Color32::TRANSPARENT };
            let article = RichText::new(rule.citation()).size(13.0).color(desk.palette.accent);
            let row = card(fill).inner_margin(Margin::symmetric(8, 4)).show(ui, |ui| {
                entry(
                    ui,
                    160.0,
                    |ui| _ = ui.label(article),
                    |ui| {
                        ui.label(desk.language.rule(rule));
                        if !rule.criteria().is_empty() {
                            ui.label(note(say!(desk, "rulebook-also", sources = rule.criteria().join("; "))));
                        }
                        cases::link_for(ui, desk, rule);
                    },
                );
            });
            if is_fresh && cited == Some(rule) {
                row.response.scroll_to_me(Some(Align::Center));
            }
        }
    }
}
