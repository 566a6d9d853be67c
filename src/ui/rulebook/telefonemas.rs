//! The telefonemas' forms with their status, and the phrasebook that can replace them.

use super::{Search, entry};
use crate::rules::{Formula, Status};
use crate::text::{Language, Wording, say};
use crate::ui::choosing::Purpose;
use crate::ui::command::{Command, Desk};
use crate::ui::theme::italic;
use crate::ui::widgets::{caveats, note, strong};
use eframe::egui::{RichText, Ui};

fn wording(desk: &Desk, formula: Formula) -> Wording {
    let book = &desk.phrasebook;
    Wording { text: book.form(Language::Es, formula), has_own_addition: false, is_custom: book.text(formula).is_some() }
}

pub fn found(desk: &Desk, search: &Search) -> Vec<Formula> {
    let (book, language) = (&desk.phrasebook, desk.language);
    let text = |formula| {
        [language.code(book, formula), book.form(Language::Es, formula), book.form(language, formula)].join(" ")
    };
    Formula::ALL.iter().copied().filter(|&formula| search.finds(&text(formula))).collect()
}

pub fn phrasebook_bar(ui: &mut Ui, desk: &mut Desk) {
    ui.horizontal_wrapped(|ui| {
        desk.on_click(ui.button(say!(desk, "phrasebook-load")), Command::Pick(Purpose::LoadPhrasebook));
        desk.on_click(ui.button(say!(desk, "phrasebook-export")), Command::Pick(Purpose::SavePhrasebook));
        if desk.phrasebook.name.is_empty() {
            ui.label(note(say!(desk, "phrasebook-none")));
        } else {
            desk.on_click(ui.button(say!(desk, "phrasebook-unload")), Command::UsePhrasebook(None));
            ui.label(note(say!(
                desk,
                "phrasebook-in-use",
                name = desk.phrasebook.name,
                count = desk.phrasebook.replacements.len()
            )));
        }
    });
}

pub fn show(ui: &mut Ui, desk: &Desk, formulas: &[Formula]) {
    for &formula in formulas {
        let wording = wording(desk, formula);
        entry(
            ui,
            130.0,
            |ui| _ = ui.label(strong(desk.language.code(&desk.phrasebook, formula), 14.0)),
            |ui| {
                ui.label(RichText::new(format!("«{}»", wording.text)).font(italic(14.0)));
                if desk.language != Language::Es {
                    ui.label(note(desk.phrasebook.form(desk.language, formula)));
                }
                if formula.status() == Status::Official && !wording.is_custom {
                    ui.label(RichText::new(say!(desk, "status-official")).size(11.5).color(desk.palette.green))
                        .on_hover_text(say!(desk, "status-official-help"));
                }
                caveats(ui, desk, &wording.caveats(formula));
            },
        );
        ui.separator();
    }
}
