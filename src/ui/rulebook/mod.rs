//! The rulebook: every rule and telefonema, searchable, and a case to play for each that has one.

mod braking;
mod cases;
mod rules;
mod systems;
mod telefonemas;

use super::command::Desk;
use super::widgets::{describe, note, tab};
use crate::files::import::plain;
use crate::rules::Rule;
use crate::text::say;
use crate::ui::keyboard::ScrollByKey;
use eframe::egui::{Role, ScrollArea, TextEdit, Ui, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Rules,
    Telefonemas,
    Cases,
    Systems,
    Braking,
}

pub struct Rulebook {
    page: Page,
    query: String,
    /// The rule that it was opened at.
    cited: Option<Rule>,
    is_fresh: bool,
    braking: braking::Braking,
}

/// Every word has to be found, whatever its case and accents.
struct Search(Vec<String>);

impl Search {
    fn finds(&self, text: &str) -> bool {
        let words = searchable(text);
        // A number is found only from its start, so that 4.2 is not in 4.4.2.
        let has = |wanted: &String| words.iter().any(|word| word.starts_with(wanted.as_str()));
        self.0.iter().all(has)
    }
}

fn searchable(text: &str) -> Vec<String> {
    let is_number = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let forms = |word: &str| {
        if is_number(word) { word.trim_matches([',', '(', ')', '«', '»']).to_lowercase() } else { plain(word) }
    };
    text.split_whitespace().map(forms).collect::<Vec<_>>().join(" ").split_whitespace().map(str::to_owned).collect()
}

impl Rulebook {
    pub fn at(page: Page, cited: Option<Rule>) -> Self {
        Self { page, query: String::new(), cited, is_fresh: true, braking: Default::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let search = Search(searchable(&self.query));
        let (rules, formulas, cases) =
            (rules::found(desk, &search), telefonemas::found(desk, &search), cases::found(desk, &search));
        let usage = systems::found(desk, &search);
        let pages = [
            (Page::Rules, "rulebook-rules", rules.len()),
            (Page::Telefonemas, "rulebook-telefonemas", formulas.len()),
            (Page::Cases, "rulebook-cases", cases.len()),
            (Page::Systems, "rulebook-systems", usage.len()),
            (Page::Braking, "rulebook-braking", 1),
        ];
        ui.horizontal(|ui| {
            for (page, key, count) in pages {
                if tab(ui, desk, say!(desk, key, count = count), self.page == page).clicked() {
                    self.page = page;
                }
            }
            let name = say!(desk, "rulebook-search");
            let field = ui.add(
                TextEdit::singleline(&mut self.query)
                    .hint_text(&name)
                    .margin(vec2(6.0, 5.0))
                    .desired_width(f32::INFINITY),
            );
            describe(&field, Role::TextInput, || name.clone());
            if self.is_fresh {
                field.request_focus();
            }
        });
        match self.page {
            Page::Rules => _ = ui.label(note(say!(desk, "rulebook-own-words"))),
            Page::Telefonemas => telefonemas::phrasebook_bar(ui, desk),
            Page::Cases => _ = ui.label(note(say!(desk, "rulebook-about-cases"))),
            Page::Systems => _ = ui.label(note(say!(desk, "rulebook-about-systems"))),
            Page::Braking => _ = ui.label(note(say!(desk, "rulebook-about-braking"))),
        }
        ui.separator();
        let height = (ui.ctx().content_rect().height() - 150.0 - ui.min_rect().height()).max(120.0);
        let area = ScrollArea::vertical().id_salt((self.page, &self.query)).auto_shrink(false).animated(false);
        area.max_height(height).min_scrolled_height(height).show_main(ui, |ui| {
            ui.set_width(ui.available_width() - 10.0);
            if pages.iter().any(|&(page, _, count)| page == self.page && count == 0) {
                ui.label(say!(desk, "rulebook-nothing"));
            }
            match self.page {
                Page::Rules => rules::show(ui, desk, &rules, self.cited, self.is_fresh),
                Page::Telefonemas => telefonemas::show(ui, desk, &formulas),
                Page::Cases => cases::show(ui, desk, &cases),
                Page::Systems => systems::show(ui, desk, &usage),
                Page::Braking => self.braking.show(ui, desk, height),
            }
        });
        self.is_fresh &= ui.is_sizing_pass();
    }
}

/// A narrow column, and then the rest of the row.
fn entry(ui: &mut Ui, width: f32, heading: impl FnOnce(&mut Ui), body: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.vertical(|ui| {
            ui.set_width(width);
            heading(ui)
        });
        ui.vertical(|ui| {
            ui.set_width(ui.available_width());
            body(ui)
        });
    });
}
