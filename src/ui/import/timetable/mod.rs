//! The preview of a published timetable on the line in hand, in which the day is chosen and doubtful stops are settled.

mod date_field;
mod pages;

use crate::edit::{Document, Planned};
use crate::files::FileError;
use crate::files::timetable::{self, Decisions, Fitted, Source};
use crate::text::{phrase, say};
use crate::ui::choosing::Purpose;
use crate::ui::command::{Command, Desk};
use crate::ui::edit::Field;
use crate::ui::job::{Job, Latest};
use crate::ui::widgets::{note, strong};
use chrono::NaiveDate;
use date_field::DateField;
use eframe::egui::{Label, RichText, Ui, ViewportCommand};
use pages::Pages;
use std::path::PathBuf;
use std::sync::Arc;

pub struct TimetableImport {
    document: Arc<Document>,
    stage: Stage,
}

enum Stage {
    Empty,
    Reading(PathBuf, Job<Result<Source, FileError>>),
    Failed(FileError),
    Read(Box<Preview>),
}

struct Preview {
    source: Arc<Source>,
    /// A table has no dates.
    date: Option<DateField>,
    sheet: Option<usize>,
    decisions: Decisions,
    keeps_trains: bool,
    fitted: Latest<Question, Result<Fitted, FileError>>,
    pages: Pages,
}

#[derive(Clone, PartialEq)]
struct Question {
    date: Option<NaiveDate>,
    sheet: Option<String>,
    decisions: Decisions,
}

impl TimetableImport {
    pub fn on(document: &Document) -> Box<Self> {
        Box::new(Self { document: Arc::new(document.clone()), stage: Stage::Empty })
    }

    /// In the background, since a national feed takes a second or two.
    pub fn read(&mut self, path: PathBuf) {
        self.stage = Stage::Reading(path.clone(), Job::start(move |_| Source::read(&path)));
    }

    pub fn take(&mut self, source: Source) {
        self.stage = Stage::Read(Box::new(Preview {
            date: source.span().zip(source.full_day()).map(|(span, day)| DateField::within(span, day)),
            source: Arc::new(source),
            sheet: None,
            decisions: Decisions::default(),
            keeps_trains: false,
            fitted: Latest::default(),
            pages: Pages::default(),
        }));
    }

    /// Returns the command that imports the trains, if there are any.
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) -> Option<Command> {
        self.finish_reading();
        ui.horizontal(|ui| {
            desk.on_click(ui.button(say!(desk, "import-pick")), Command::Pick(Purpose::Timetable));
            if ui.button(say!(desk, "import-paste")).clicked() {
                ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            if let Stage::Read(preview) = &self.stage {
                ui.label(note(preview.source.path.file_name().unwrap_or_default().to_string_lossy()));
            }
        });
        match &mut self.stage {
            Stage::Empty => _ = ui.label(say!(desk, "feed-how", line = self.document.line.name)),
            Stage::Reading(..) => busy(ui, desk),
            Stage::Failed(error) => trouble(ui, desk, error),
            Stage::Read(preview) => return preview.show(ui, desk, &self.document),
        }
        None
    }

    fn finish_reading(&mut self) {
        let Stage::Reading(path, job) = &self.stage else { return };
        match job.poll() {
            None => {}
            Some(Some(Ok(source))) => self.take(source),
            Some(Some(Err(error))) => self.stage = Stage::Failed(error),
            Some(None) => self.stage = Stage::Failed(FileError::of(path, phrase!("feed-not-a-timetable"))),
        }
    }
}

impl Preview {
    fn show(&mut self, ui: &mut Ui, desk: &Desk, document: &Arc<Document>) -> Option<Command> {
        self.options(ui, desk, document);
        let question = Question {
            date: self.date.as_ref().map(|field| field.date),
            sheet: self.sheet.map(|index| self.source.sheet_names()[index].to_owned()),
            decisions: self.decisions.clone(),
        };
        let has_come = self.fitted.ask(&question, || {
            let (source, document) = (self.source.clone(), document.clone());
            move |Question { date, sheet, decisions }| {
                let published = source.day(date, sheet.as_deref())?;
                timetable::fit(&published, &document.line, &decisions).map_err(|why| FileError::of(&source.path, why))
            }
        });
        if let (true, Some(Ok(fitted))) = (has_come, &self.fitted.answer) {
            self.pages.follow(fitted);
        }
        if self.fitted.is_busy() {
            ui.ctx().request_repaint();
        }
        ui.separator();
        // The dialog keeps its size from one day to the next, so that the buttons stay under the pointer.
        let height = (ui.ctx().content_rect().height() - 330.0).clamp(160.0, 520.0);
        let shown = ui.vertical(|ui| {
            ui.set_height(height);
            match &self.fitted.answer {
                None => busy(ui, desk),
                Some(Err(error)) => trouble(ui, desk, error),
                Some(Ok(fitted)) => {
                    summary(ui, desk, fitted, self.pages.wanted(fitted).count());
                    self.pages.show(ui, desk, &document.line, fitted, &mut self.decisions);
                    return Some(fitted);
                }
            }
            None
        });
        let is_current = !self.fitted.is_busy() && self.decisions == question.decisions;
        let fitted = shown.inner.filter(|_| is_current && self.date.as_ref().is_none_or(DateField::is_valid))?;
        let new: Vec<Planned> = self.pages.wanted(fitted).collect();
        let kept = document.plan.trains.iter().filter(|_| self.keeps_trains).cloned();
        (!new.is_empty()).then(|| Command::ImportTrains(kept.chain(new).collect()))
    }

    fn options(&mut self, ui: &mut Ui, desk: &Desk, document: &Document) {
        let (date, sheet) = (self.date.as_ref().map(|field| field.date), self.sheet);
        self.date.iter_mut().for_each(|field| field.show(ui, desk));
        let names = self.source.sheet_names();
        if names.len() > 1 {
            ui.horizontal(|ui| {
                let (label, all) = (say!(desk, "import-sheet"), (None, say!(desk, "feed-all-sheets")));
                let sheets = names.iter().enumerate().map(|(index, name)| (Some(index), name.to_string()));
                let choices: Vec<_> = [all].into_iter().chain(sheets).collect();
                ui.label(&label);
                self.sheet =
                    Field { name: &label, width: Some(220.0) }.pick(ui, Some(sheet), &choices).unwrap_or(sheet);
            });
        }
        let mut starts_afresh = self.sheet != sheet || self.date.as_ref().map(|field| field.date) != date;
        if self.sheet != sheet {
            // Each sheet numbers its stops in its own way.
            self.decisions.settled.clear();
        }
        ui.horizontal_wrapped(|ui| {
            let mut extends = !self.decisions.calls_only;
            ui.checkbox(&mut extends, say!(desk, "feed-extend")).on_hover_text(say!(desk, "feed-extend-hint"));
            self.decisions.calls_only = !extends;
            let count = document.plan.trains.iter().map(Planned::count).sum::<u32>();
            if count > 0 && ui.checkbox(&mut self.keeps_trains, say!(desk, "feed-keep", count = count)).changed() {
                let kept = document.plan.timetable().filter(|_| self.keeps_trains);
                self.decisions.numbers_in_use = kept.map(|train| train.service.number).collect();
                starts_afresh = true;
            }
        });
        if starts_afresh {
            self.pages.unticked.clear();
        }
    }
}

fn summary(ui: &mut Ui, desk: &Desk, fitted: &Fitted, wanted: usize) {
    ui.horizontal_wrapped(|ui| {
        if fitted.trains.is_empty() {
            ui.label(RichText::new(say!(desk, "feed-no-trains")).color(desk.palette.red));
        } else {
            ui.label(strong(say!(desk, "feed-result", count = wanted), 14.0));
        }
        let doubts = fitted.stops.iter().filter(|stop| stop.is_in_doubt()).count();
        if doubts > 0 {
            ui.label(RichText::new(say!(desk, "feed-doubts", count = doubts)).color(desk.palette.amber));
        }
    });
    for mixed in fitted.notes.iter().filter(|note| note.key == "feed-mixed-days") {
        ui.add(Label::new(RichText::new(desk.say(mixed)).color(desk.palette.amber)).truncate());
    }
}

fn busy(ui: &mut Ui, desk: &Desk) {
    ui.horizontal(|ui| {
        ui.spinner();
        ui.label(say!(desk, "feed-reading"));
    });
}

fn trouble(ui: &mut Ui, desk: &Desk, error: &FileError) {
    let file = error.path.file_name().unwrap_or_default().to_string_lossy();
    let row = error.line.map(|row| say!(desk, "import-at-row", row = row)).unwrap_or_default();
    let place = if file.is_empty() || row.is_empty() { row } else { format!("{file} · {row}") };
    ui.label(RichText::new(format!("{place} {}", error.cause(desk.language)).trim()).color(desk.palette.red));
}
