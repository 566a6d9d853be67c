//! Taking a file or pasted cells to the importer that they are for: the stations' or the timetable's.

use super::App;
use crate::edit::{Edit, PlanChange, Planned};
use crate::files::import::{self, Sheet};
use crate::files::timetable::{self, Source};
use crate::text::phrase;
use crate::ui::command::Screen;
use crate::ui::dialogs::Dialog;
use crate::ui::edit::{EditorCommand, Notice, PlanTab};
use crate::ui::import::{Import, TimetableImport};
use eframe::egui::Context;
use std::path::Path;

impl App {
    /// Returns whether the file is one to import, and not a line or a scenario.
    pub(super) fn import_file(&mut self, path: &Path) -> bool {
        if timetable::feed_at(path).is_some() {
            self.show_timetable_import(|import| import.read(path.to_owned()));
        } else if import::is_table(path) {
            match import::read_file(path) {
                Ok(sheets) => self.import_sheets(path, sheets),
                Err(error) => self.dialog = Some(Dialog::BadFile(error)),
            }
        } else {
            return false;
        }
        true
    }

    /// An importer that is open takes them. Otherwise what they hold decides.
    pub(super) fn import_sheets(&mut self, path: &Path, sheets: Vec<Sheet>) {
        let is_timetable = match self.dialog {
            Some(Dialog::Timetable(_)) => true,
            // A timetable with the km of its stations gives a line as well.
            _ if self.editor.is_none() || matches!(self.dialog, Some(Dialog::Import(_))) => {
                timetable::is_timetable(&sheets) && !sheets.iter().any(|s| import::Mapping::detect(s).is_complete())
            }
            _ => timetable::is_timetable(&sheets),
        };
        if is_timetable {
            self.show_timetable_import(|import| import.take(Source::of_sheets(path, sheets)));
        } else {
            self.dialog = Some(Dialog::Import(Import::of(sheets)));
        }
    }

    pub(super) fn show_timetable_import(&mut self, begin: impl FnOnce(&mut TimetableImport)) {
        let document = self.editor.as_ref().map(|editor| editor.document()).filter(|work| !work.line.is_empty());
        self.dialog = Some(document.map_or(Dialog::TimetableNeedsLine, |document| {
            let mut import = TimetableImport::on(document);
            begin(&mut import);
            Dialog::Timetable(import)
        }));
    }

    pub(super) fn import_trains(&mut self, context: &Context, trains: Vec<Planned>) {
        let count = trains.iter().map(Planned::count).sum::<u32>();
        (self.dialog, self.screen) = (None, Screen::Edit);
        self.edit(context, EditorCommand::Do(Edit::Plan(PlanChange::SetTrains(trains))));
        if let Some(editor) = &mut self.editor {
            editor.plan_tab = Some(PlanTab::Trains);
            editor.notice.get_or_insert(Notice::Done(phrase!("feed-imported", count = count)));
        }
    }
}
