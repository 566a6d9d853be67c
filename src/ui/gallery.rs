//! The start screen: lessons, lines and recent files.

use super::choosing::Purpose;
use super::classroom::ClassroomCommand;
use super::command::{Command, Desk, Start, Work};
use super::keyboard::ScrollByKey;
use super::rulebook::Page;
use super::theme::{bold, regular};
use super::widgets::{describe, note, primary, quiet, strong, tab};
use crate::edit::Document;
use crate::files::FileError;
use crate::files::bundled::{self, Chapter};
use crate::line::Line;

use crate::text::say;
use eframe::egui::{
    Align2, CentralPanel, CursorIcon, Frame, Margin, Painter, Rect, Response, RichText, Role, ScrollArea, Sense,
    Stroke, StrokeKind, Ui, pos2, vec2,
};
use std::path::PathBuf;

const WIDEST: f32 = 1240.0;
const GAP: f32 = 14.0;
const PADDING: f32 = 14.0;
const SKETCH_HEIGHT: f32 = 32.0;
const LESSON_HEIGHT: f32 = 38.0;
/// A chapter with more lessons has a tab to itself, so that the lines stay in sight.
const MOST_IN_A_COLUMN: usize = 6;
const COLUMNS_OF_A_LONG_CHAPTER: usize = 4;

#[derive(Default)]
pub struct Gallery {
    course: Vec<(Chapter, Vec<Document>)>,
    lines: Vec<Document>,
    /// Which of `parts` is shown.
    part: usize,
}

impl Gallery {
    pub fn load() -> Result<Self, FileError> {
        Ok(Self { course: bundled::course()?, lines: bundled::lines()?, part: 0 })
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, recent: &[PathBuf]) {
        CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show_main(ui, |ui| {
                let side = ((ui.available_width() - WIDEST) / 2.0).max(32.0);
                let content = ui.available_rect_before_wrap().shrink2(vec2(side, 0.0));
                ui.scope_builder(eframe::egui::UiBuilder::new().max_rect(content), |ui| {
                    Frame::new().inner_margin(Margin::symmetric(0, 20)).show(ui, |ui| self.contents(ui, desk, recent));
                });
            });
        });
    }

    /// The chapters under each tab.
    fn parts(&self) -> impl Iterator<Item = &[(Chapter, Vec<Document>)]> {
        self.course.chunk_by(|a, b| a.1.len().max(b.1.len()) <= MOST_IN_A_COLUMN)
    }

    fn tabs(&mut self, ui: &mut Ui, desk: &Desk) {
        let clicked = self.parts().enumerate().filter_map(|(index, chapters)| {
            let name = say!(desk, if let [(chapter, _)] = chapters { *chapter } else { "course-blocks" });
            tab(ui, desk, format!("{name} ({})", count(chapters)), index == self.part).clicked().then_some(index)
        });
        self.part = clicked.fold(self.part, |_, index| index);
    }

    /// The lessons are numbered right through.
    fn lessons(&self, ui: &mut Ui, desk: &mut Desk) {
        let mut numbers = 1 + self.parts().take(self.part).map(count).sum::<usize>()..;
        let lists: Vec<_> = match self.parts().nth(self.part).unwrap_or_default() {
            [(_, lessons)] => {
                lessons.chunks(lessons.len().div_ceil(COLUMNS_OF_A_LONG_CHAPTER)).map(|some| (None, some)).collect()
            }
            chapters => chapters.iter().map(|(chapter, lessons)| (Some(*chapter), &lessons[..])).collect(),
        };
        ui.columns(lists.len().max(1), |columns| {
            for (ui, (chapter, lessons)) in columns.iter_mut().zip(lists) {
                ui.spacing_mut().item_spacing.y = 4.0;
                if let Some(chapter) = chapter {
                    ui.label(strong(say!(desk, chapter), 13.0).color(desk.palette.accent));
                }
                lessons.iter().zip(&mut numbers).for_each(|(lesson, number)| lesson_card(ui, desk, lesson, number));
            }
        });
    }

    fn contents(&mut self, ui: &mut Ui, desk: &mut Desk, recent: &[PathBuf]) {
        let mut clicked = None;
        super::widgets::split_row(
            ui,
            |ui| {
                for (key, command) in [
                    ("import", Command::ShowImport),
                    ("open", Command::Pick(Purpose::Open)),
                    ("new-line", Command::New),
                    ("classroom-join", ClassroomCommand::AskToJoin.into()),
                ] {
                    if primary(ui, desk, say!(desk, key)).clicked() {
                        clicked = Some(command);
                    }
                }
            },
            |ui| {
                ui.label(strong(super::TITLE, 30.0));
                ui.label(RichText::new(say!(desk, "gallery-subtitle")).weak());
            },
        );
        desk.commands.extend(clicked);
        if !recent.is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.set_row_height(26.0);
                ui.label(strong(say!(desk, "recent-files"), 14.0));
                recent_files(ui, desk, recent);
            });
        }
        heading(ui, desk, "gallery-lessons", |ui| self.tabs(ui, desk));
        self.lessons(ui, desk);
        ui.horizontal(|ui| {
            desk.on_click(ui.button(say!(desk, "gallery-cases")), Command::ShowRulebook(Page::Cases));
            ui.label(note(say!(desk, "gallery-cases-hint")));
        });
        heading(ui, desk, "gallery-lines", |_| ());
        if let Some(line) = shelf(ui, desk, &self.lines) {
            desk.send(Work::bundled(line.clone(), Start::Simulate));
        }
        ui.add_space(10.0);
        ui.label(note(say!(desk, "not-for-operation")));
    }
}

pub fn recent_files(ui: &mut Ui, desk: &mut Desk, recent: &[PathBuf]) {
    for path in recent {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        desk.on_click(quiet(ui, name).on_hover_text(path.display().to_string()), Command::Open(path.clone()));
    }
}

fn count(chapters: &[(Chapter, Vec<Document>)]) -> usize {
    chapters.iter().map(|(_, lessons)| lessons.len()).sum()
}

fn lesson_card(ui: &mut Ui, desk: &mut Desk, lesson: &Document, number: usize) {
    let (title, aim) = (desk.language.title(lesson), desk.language.words(&lesson.plan.aim));
    let galley = ui.painter().layout(title.to_owned(), regular(13.5), desk.palette.text, ui.available_width() - 42.0);
    let response = card(ui, desk, vec2(ui.available_width(), (galley.size().y + 8.0).max(LESSON_HEIGHT)));
    let middle = response.rect.left_center();
    ui.painter().text(middle + vec2(17.0, 0.0), Align2::CENTER_CENTER, number, bold(13.0), desk.palette.weak);
    ui.painter().galley(middle + vec2(34.0, -galley.size().y / 2.0), galley, desk.palette.text);
    describe(&response, Role::Button, || title.to_owned());
    if response.on_hover_text(aim).clicked() {
        desk.send(Work::bundled(lesson.clone(), Start::Lesson));
    }
}

fn heading(ui: &mut Ui, desk: &Desk, key: &str, beside: impl FnOnce(&mut Ui)) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.set_min_height(28.0);
        ui.label(strong(say!(desk, key), 16.0));
        beside(ui);
        ui.label(note(say!(desk, format!("{key}-hint"))));
    });
}

/// A row of cards. Returns the one that was clicked.
fn shelf<'a>(ui: &mut Ui, desk: &Desk, documents: &'a [Document]) -> Option<&'a Document> {
    let count = documents.len().max(1) as f32;
    let width = (ui.available_width() - GAP * (count - 1.0)) / count;
    let texts: Vec<_> = documents
        .iter()
        .map(|document| {
            let lay_out =
                |text: &str, font, colour| ui.painter().layout(text.to_owned(), font, colour, width - 2.0 * PADDING);
            let title = lay_out(desk.language.title(document), bold(16.0), desk.palette.text);
            (title, lay_out(desk.language.summary(document), regular(13.0), desk.palette.weak))
        })
        .collect();
    let text_height = texts.iter().map(|(title, about)| title.size().y + about.size().y).fold(0.0, f32::max);
    let mut clicked = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        for (document, (title, about)) in documents.iter().zip(texts) {
            let response = card(ui, desk, vec2(width, text_height + SKETCH_HEIGHT + 2.0 * PADDING + 14.0));
            describe(&response, Role::Button, || title.text().to_owned());
            let inner = response.rect.shrink(PADDING);
            sketch(ui.painter(), desk, inner.with_max_y(inner.top() + SKETCH_HEIGHT), &document.line);
            let top = inner.left_top() + vec2(0.0, SKETCH_HEIGHT + 8.0);
            ui.painter().galley(top + vec2(0.0, title.size().y + 6.0), about, desk.palette.weak);
            ui.painter().galley(top, title, desk.palette.text);
            clicked = clicked.or(response.clicked().then_some(document));
        }
    });
    clicked
}

fn card(ui: &mut Ui, desk: &Desk, size: eframe::egui::Vec2) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let lit = response.hovered() || response.has_focus();
    let (fill, edge) =
        if lit { (desk.palette.raised, desk.palette.accent) } else { (desk.palette.panel, desk.palette.border) };
    ui.painter().rect(rect, 10.0, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// The line in miniature.
fn sketch(painter: &Painter, desk: &Desk, rect: Rect, line: &Line) {
    let x = |index: usize| rect.left() + 3.0 + (rect.width() - 6.0) * index as f32 / line.sections.len() as f32;
    let y = |track: u8| rect.center().y + 6.0 - 12.0 * f32::from(track);
    for (id, section) in line.whole().sections().zip(&line.sections) {
        for track in section.each_track() {
            let ends = [id.index(), id.index() + 1].map(|index| pos2(x(index), y(track.0)));
            painter.line_segment(ends, Stroke::new(3.0, desk.palette.track));
        }
    }
    for station in line.whole().stations() {
        let (at, top) = (x(station.index()), y(line.main_tracks(station) - 1));
        painter.rect_filled(Rect::from_x_y_ranges(at - 2.5..=at + 2.5, top - 6.0..=y(0) + 6.0), 2.0, desk.palette.text);
    }
}
