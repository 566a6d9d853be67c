//! The preview of a station table, in which its line is chosen and its columns can be reassigned.

mod line_chooser;
mod timetable;

pub use timetable::TimetableImport;

use super::choosing::Purpose;
use super::command::{Command, Desk, Start, Work};
use super::edit::Field;
use super::widgets::{describe, note, quiet, strong};
use crate::edit::Document;
use crate::files::import::{self, Column, Imported, Mapping, RowError, Sheet};
use crate::text::say;
use eframe::egui::{ComboBox, Grid, Label, RichText, Role, ScrollArea, Ui, ViewportCommand};
use line_chooser::LineChooser;
use strum::IntoEnumIterator;

const COLUMN_WIDTH: f32 = 104.0;
const COLUMNS_IN_SIGHT: usize = 6;
/// Rows shown from the top, and on either side of one with an error.
const FIRST_ROWS: usize = 60;
const ROWS_AROUND: usize = 2;

pub struct Import {
    /// None until a file is picked or a table pasted.
    sheets: Vec<Sheet>,
    sheet: usize,
    mapping: Mapping,
    chooser: LineChooser,
    /// In a wide table those that are read come first, or they could be out of sight.
    column_order: Vec<usize>,
    outcome: Result<Imported, RowError>,
    /// The row with the error has yet to be scrolled to.
    is_fresh: bool,
    /// The row that has, or last had, an error: its cells can be retyped.
    open_row: Option<usize>,
}

impl Import {
    pub fn of(sheets: Vec<Sheet>) -> Box<Self> {
        let sheet = sheets.iter().position(|sheet| Mapping::detect(sheet).is_complete()).unwrap_or(0);
        Box::new(Self::on_sheet(sheets, sheet))
    }

    fn on_sheet(sheets: Vec<Sheet>, sheet: usize) -> Self {
        let empty = Sheet::default();
        let table = sheets.get(sheet).unwrap_or(&empty);
        let mapping = Mapping::detect(table);
        let (chooser, outcome) = (LineChooser::of(table, &mapping), import::to_line(table, &mapping));
        let mut column_order: Vec<_> = (0..mapping.columns.len()).collect();
        if column_order.len() > COLUMNS_IN_SIGHT {
            column_order.sort_by_key(|&index| mapping.columns[index].is_none());
        }
        Self { sheets, sheet, mapping, chooser, column_order, outcome, is_fresh: true, open_row: None }
    }

    fn read_again(&mut self) {
        let sheet = &self.sheets[self.sheet];
        self.chooser.refresh(sheet, &self.mapping);
        if self.chooser.chosen(&self.mapping).is_none() {
            self.mapping.line = None;
        }
        self.outcome = import::to_line(sheet, &self.mapping);
    }

    /// Returns the line, if the table makes one as it is now read.
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) -> Option<Work> {
        ui.horizontal(|ui| {
            desk.on_click(ui.button(say!(desk, "import-pick")), Command::Pick(Purpose::Import));
            if ui.button(say!(desk, "import-paste")).clicked() {
                ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            self.sheet_picker(ui, desk);
        });
        if self.sheets.is_empty() {
            ui.label(say!(desk, "import-how"));
            return None;
        }
        let before = self.mapping.clone();
        ui.horizontal(|ui| {
            if let Some(line) = self.chooser.show(ui, desk, &self.mapping) {
                (self.mapping.line, self.mapping.sorts, self.open_row) = (Some(line), None, None);
            }
            let mut sorts = self.mapping.sorts.unwrap_or(self.outcome.as_ref().is_ok_and(|read| read.is_sorted));
            if ui
                .checkbox(&mut sorts, say!(desk, "import-sort"))
                .on_hover_text(say!(desk, "import-sort-hint"))
                .changed()
            {
                self.mapping.sorts = Some(sorts);
            }
        });
        ui.label(note(say!(desk, "import-check")));
        let height = (ui.ctx().content_rect().height() - 480.0).max(100.0);
        let retyped = ScrollArea::both()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true])
            .show(ui, |ui| self.table(ui, desk));
        self.is_fresh = retyped.inner.is_some();
        if let Some((row, column, text)) = &retyped.inner {
            self.sheets[self.sheet].rows[*row].retype(*column, text);
        }
        if self.mapping != before || retyped.inner.is_some() {
            self.read_again();
        }
        ui.separator();
        match &self.outcome {
            Ok(Imported { line, notes, .. }) => {
                let length = line.station(line.whole().high).km.0 - line.station(line.whole().low).km.0;
                ui.label(strong(
                    say!(
                        desk,
                        "import-result",
                        name = line.name,
                        stations = line.stations.len(),
                        km = format!("{length:.1}")
                    ),
                    14.0,
                ));
                ScrollArea::vertical()
                    .id_salt("notes")
                    .max_height(120.0)
                    .min_scrolled_height(120.0)
                    .auto_shrink([false, true])
                    .show(ui, |ui| {
                        notes.iter().for_each(|each| _ = ui.label(note(desk.say(each)).color(desk.palette.amber)));
                    });
                Some(Work {
                    document: Document::of_line(line.clone()),
                    home: None,
                    is_unsaved: true,
                    start: Start::Edit,
                })
            }
            Err(RowError { cause, .. }) if cause.key == "import-which-line" => {
                ui.label(strong(say!(desk, "import-choose-line", count = self.chooser.count()), 14.0));
                None
            }
            Err(RowError { row, cause }) => {
                let place = row.map(|row| say!(desk, "import-at-row", row = row) + " ").unwrap_or_default();
                ui.label(RichText::new(place + &desk.say(cause)).color(desk.palette.red));
                if !self.mapping.is_complete() {
                    ui.label(say!(desk, "import-pick-columns"));
                } else if row.is_some() {
                    ui.label(note(say!(desk, "import-retype")));
                }
                None
            }
        }
    }

    fn sheet_picker(&mut self, ui: &mut Ui, desk: &Desk) {
        if self.sheets.len() < 2 {
            return;
        }
        let (label, mut chosen) = (ui.label(say!(desk, "import-sheet")), self.sheet);
        let picker = ComboBox::from_id_salt("sheet")
            .show_index(ui, &mut chosen, self.sheets.len(), |index| &self.sheets[index].name);
        if picker.labelled_by(label.id).changed() {
            *self = Self::on_sheet(std::mem::take(&mut self.sheets), chosen);
        }
    }

    /// Returns the row and column of a cell that has been retyped, and its new text.
    fn table(&mut self, ui: &mut Ui, desk: &Desk) -> Option<(usize, usize, String)> {
        let mut retyped = None;
        let sheet = &self.sheets[self.sheet];
        let name = |column: Option<Column>| {
            column.map_or_else(|| say!(desk, "column-unused"), |column| say!(desk, format!("column-{}", column.id())))
        };
        let faulty = self
            .outcome
            .as_ref()
            .err()
            .and_then(|error| sheet.rows.iter().position(|row| Some(row.number) == error.row));
        self.open_row = faulty.filter(|&row| row >= self.mapping.first_row).or(self.open_row);
        let mut listed: Vec<_> = match self.chooser.chosen(&self.mapping) {
            Some(line) => self.mapping.first_row.checked_sub(1).into_iter().chain(line.rows.iter().copied()).collect(),
            None => (0..sheet.rows.len()).collect(),
        };
        let is_sorted = self.outcome.as_ref().is_ok_and(|read| read.is_sorted);
        if let Some(column) = self.mapping.index_of(Column::Km).filter(|_| is_sorted) {
            let km = |index: usize| import::typed_km(sheet.rows[index].text(column)).map_or(f64::INFINITY, |km| km.0);
            let headers = listed.partition_point(|&index| index < self.mapping.first_row);
            listed[headers..].sort_by(|&a, &b| km(a).total_cmp(&km(b)));
        }
        let order = &self.column_order;
        Grid::new("table").striped(true).spacing([6.0, 2.0]).show(ui, |ui| {
            ui.label(note(say!(desk, "import-row")));
            for &index in order {
                let mapped = self.mapping.columns[index];
                let text = if mapped.is_some() { strong(name(mapped), 13.0) } else { note(name(mapped)) };
                let picker = ComboBox::from_id_salt(index)
                    .width(COLUMN_WIDTH)
                    .height(320.0)
                    .selected_text(text)
                    .show_ui(ui, |ui| {
                        for column in Column::iter().map(Some).chain([None]) {
                            if ui.selectable_label(column == mapped, name(column)).clicked() {
                                self.mapping.assign(index, column);
                            }
                        }
                    });
                describe(&picker.response, Role::ComboBox, || say!(desk, "import-column", number = index + 1));
            }
            ui.end_row();
            let is_shown = |&(place, &index): &(usize, &usize)| {
                place < FIRST_ROWS || faulty.is_some_and(|faulty| faulty.abs_diff(index) <= ROWS_AROUND)
            };
            for (_, &index) in listed.iter().enumerate().filter(is_shown) {
                let row = &sheet.rows[index];
                ui.spacing_mut().button_padding.y = 1.0;
                let number = quiet(ui, row.number.to_string()).on_hover_text(say!(desk, "import-start-here"));
                if number.clicked() {
                    self.mapping.first_row = index;
                }
                if faulty == Some(index) && self.is_fresh {
                    number.scroll_to_me(None);
                }
                for &place in order {
                    let column = &self.mapping.columns[place];
                    let text = row.cells.get(place).map_or("", |cell| &cell.text);
                    let colour = match column {
                        _ if faulty == Some(index) => desk.palette.red,
                        Some(_) if index >= self.mapping.first_row => desk.palette.text,
                        _ => desk.palette.weak.gamma_multiply(0.7),
                    };
                    ui.scope(|ui| {
                        ui.set_width(COLUMN_WIDTH + if *column == Some(Column::Name) { 50.0 } else { 0.0 });
                        if self.open_row == Some(index) && column.is_some() {
                            let field = Field { name: &name(*column), width: None };
                            retyped = field.text(ui, text).map(|text| (index, place, text)).or(retyped.take());
                        } else {
                            ui.add(Label::new(RichText::new(text).size(13.0).color(colour)).truncate());
                        }
                    });
                }
                ui.end_row();
            }
        });
        if listed.len() > FIRST_ROWS {
            ui.label(note(say!(desk, "import-more-rows", count = listed.len())));
        }
        retyped
    }
}
