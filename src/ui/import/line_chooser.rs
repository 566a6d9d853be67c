//! Choosing one line of a table that holds several.

use crate::files::import::{self, Column, Mapping, Sheet, TableLine, plain};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::describe;
use eframe::egui::{ComboBox, Role, TextEdit, Ui};

/// With more lines than this, they can be searched for.
const FEW_LINES: usize = 12;
/// Of a line's places, so many are named in the list.
const PLACES_SHOWN: usize = 3;

#[derive(Default)]
pub struct LineChooser {
    choices: Vec<Choice>,
    search: String,
}

struct Choice {
    line: TableLine,
    some_places: String,
    /// Its id, its name and all its places: few people know a line's number, but all know a station on it.
    keywords: String,
}

impl LineChooser {
    pub fn of(sheet: &Sheet, mapping: &Mapping) -> Self {
        let mut chooser = Self::default();
        chooser.refresh(sheet, mapping);
        chooser
    }

    pub fn refresh(&mut self, sheet: &Sheet, mapping: &Mapping) {
        let names = mapping.index_of(Column::Name);
        let choice = |line: TableLine| {
            let places: Vec<_> = line.rows.iter().filter_map(|&row| Some(sheet.rows[row].text(names?))).collect();
            let keywords = plain(&format!("{} {}", line.label(), places.join(" ")));
            Choice { some_places: places[..places.len().min(PLACES_SHOWN)].join(", "), keywords, line }
        };
        self.choices = import::lines_of(sheet, mapping).into_iter().map(choice).collect();
    }

    pub fn count(&self) -> usize {
        self.choices.len()
    }

    pub fn chosen(&self, mapping: &Mapping) -> Option<&TableLine> {
        self.choices.iter().map(|choice| &choice.line).find(|line| Some(&line.id) == mapping.line.as_ref())
    }

    /// Returns the id of a line that has just been picked, or that the search has come down to.
    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, mapping: &Mapping) -> Option<String> {
        if self.count() < 2 {
            return None;
        }
        let name = say!(desk, "import-line");
        ui.label(&name);
        let is_searched = self.count() > FEW_LINES && self.search_field(ui, desk);
        let search = plain(&self.search);
        let is_found = |choice: &&Choice| self.count() <= FEW_LINES || choice.keywords.contains(&search);
        let found: Vec<_> = self.choices.iter().filter(is_found).collect();
        let exact = found.iter().find(|choice| choice.line.id == self.search.trim());
        let mut picked = exact.or(found.first().filter(|_| found.len() == 1)).filter(|_| is_searched);
        let chosen = self.chosen(mapping);
        let shown = chosen.map_or_else(|| say!(desk, "import-lines", count = found.len()), TableLine::label);
        let list = ComboBox::from_id_salt("line").width(320.0).height(360.0).truncate().selected_text(shown);
        let list = list.show_ui(ui, |ui| {
            for choice in &found {
                let Choice { line, some_places, .. } = choice;
                let text = say!(
                    desk,
                    "import-line-choice",
                    line = line.label(),
                    count = line.rows.len(),
                    places = some_places
                );
                if ui.selectable_label(chosen.is_some_and(|chosen| chosen.id == line.id), text).clicked() {
                    picked = Some(choice);
                }
            }
        });
        describe(&list.response, Role::ComboBox, || name.clone());
        picked.map(|choice| choice.line.id.clone())
    }

    /// Returns whether its text has changed.
    fn search_field(&mut self, ui: &mut Ui, desk: &Desk) -> bool {
        let name = say!(desk, "import-search");
        let field = ui.add(TextEdit::singleline(&mut self.search).hint_text(&name).desired_width(200.0));
        describe(&field, Role::TextInput, || name.clone());
        field.changed()
    }
}
