//! Dialogs that belong to no workspace.

use super::choosing::Purpose;
use super::command::{Command, Desk};
use super::drill::Drill;
use super::export::Export;
use super::import::{Import, TimetableImport};
use super::keyboard::ScrollByKey;
use super::manual::Manual;
use super::rulebook::Rulebook;
use super::widgets::{modal, note, primary, strong};
use crate::files::FileError;
use crate::files::recovery::Orphan;
use crate::text::say;
use eframe::egui::{Context, Grid, RichText, ScrollArea, Ui};
use std::path::{Path, PathBuf};

pub enum Dialog {
    /// With the folder of the log.
    About(Option<PathBuf>),
    Help,
    BadFile(FileError),
    BadPhrasebook(FileError),
    NotSaved(FileError),
    /// The file that has changed may be the line of the one that is being saved.
    ChangedSince {
        changed: PathBuf,
        saving_to: PathBuf,
    },
    SettingsNotSaved(String),
    /// A file that is there already.
    Replace(Purpose, PathBuf),
    FolderNotShown(PathBuf),
    /// The name of the work that has changes.
    Unsaved(String),
    ExamUnderWay,
    ExamUnsaved,
    Manual(Manual),
    Recovery(Box<Orphan>),
    Import(Box<Import>),
    Timetable(Box<TimetableImport>),
    TimetableNeedsLine,
    Rulebook(Rulebook),
    Drill(Box<Drill>),
    NotExported(FileError),
}

impl Dialog {
    pub fn show(&mut self, context: &Context, desk: &mut Desk) {
        let (title, leave) = match self {
            Self::About(_) | Self::FolderNotShown(_) => ("menu-about", "close"),
            Self::Help => ("menu-how-to", "close"),
            Self::BadFile(_) | Self::BadPhrasebook(_) => ("bad-file-title", "close"),
            Self::NotSaved(_) => ("not-saved-title", "close"),
            Self::ChangedSince { .. } => ("changed-since-title", "cancel"),
            Self::SettingsNotSaved(_) => ("settings-not-saved", "close"),
            Self::Replace(purpose, _) => (purpose.title(), "cancel"),
            Self::Unsaved(_) => ("unsaved-title", "cancel"),
            Self::ExamUnderWay => ("exam-leave-title", "cancel"),
            Self::ExamUnsaved => ("exam-unsaved-title", "cancel"),
            Self::Manual(_) => ("manual", "close"),
            Self::Recovery(_) => ("recovery-title", "recovery-later"),
            Self::Import(_) => ("import-title", "cancel"),
            Self::Timetable(_) | Self::TimetableNeedsLine => ("feed-import", "cancel"),
            Self::Rulebook(_) => ("rulebook", "close"),
            Self::Drill(_) => ("drill", "close"),
            Self::NotExported(_) => ("not-saved-title", "close"),
        };
        let width = if matches!(
            self,
            Self::Import(_) | Self::Timetable(_) | Self::Help | Self::Rulebook(_) | Self::Drill(_) | Self::Manual(_)
        ) {
            860.0
        } else {
            540.0
        };
        let dismissed =
            modal(context, desk, say!(desk, title).trim_end_matches('…').to_owned(), width, |ui, desk| {
                let choices = self.body(ui, desk);
                ui.add_space(8.0);
                ui.horizontal(|ui| {
                    for (index, (key, command)) in choices.into_iter().enumerate() {
                        let button =
                            if index == 0 { primary(ui, desk, say!(desk, key)) } else { ui.button(say!(desk, key)) };
                        desk.on_click(button, command);
                    }
                    desk.on_click(ui.button(say!(desk, leave)), Command::CloseDialog);
                });
            });
        if dismissed {
            desk.send(Command::CloseDialog);
        }
    }

    /// Returns its buttons, the main one first.
    fn body(&mut self, ui: &mut Ui, desk: &mut Desk) -> Vec<(&'static str, Command)> {
        match self {
            Self::About(log_folder) => about(ui, desk, log_folder.as_deref()),
            Self::FolderNotShown(folder) => _ = ui.label(say!(desk, "about-log-not-shown", folder = folder.display())),
            Self::Help => {
                help(ui, desk);
                return vec![("manual", Command::ShowManual)];
            }
            Self::Rulebook(book) => book.show(ui, desk),
            Self::Drill(drill) => drill.show(ui, desk),
            Self::BadFile(error) | Self::BadPhrasebook(error) | Self::NotExported(error) => bad_file(ui, desk, error),
            Self::NotSaved(error) => {
                bad_file(ui, desk, error);
                ui.label(say!(desk, "not-saved-kept"));
                return vec![("save-elsewhere", Command::Pick(Purpose::Save))];
            }
            Self::ChangedSince { changed, saving_to } => {
                ui.label(note(changed.display().to_string()));
                ui.label(say!(desk, "changed-since-text"));
                let replace = ("changed-since-replace", Command::SaveOverOthers(saving_to.clone()));
                return vec![("save-elsewhere", Command::Pick(Purpose::Save)), replace];
            }
            Self::SettingsNotSaved(cause) => _ = ui.label(cause.as_str()),
            Self::Replace(purpose, path) => {
                ui.label(note(path.display().to_string()));
                ui.label(say!(desk, "save-exists"));
                return vec![
                    ("save-elsewhere", Command::Pick(*purpose)),
                    ("save-replace", purpose.command(path.clone())),
                ];
            }
            Self::Unsaved(name) => {
                ui.label(say!(desk, "unsaved-text", name = name));
                return vec![("save", Command::SaveAndGoOn), ("unsaved-discard", Command::DiscardAndGoOn)];
            }
            Self::ExamUnderWay => {
                ui.label(say!(desk, "exam-leave-text"));
                return vec![("exam-leave", Command::LeaveExam)];
            }
            Self::ExamUnsaved => {
                ui.label(say!(desk, "exam-unsaved-text"));
                return vec![
                    ("export-run", Command::Pick(Purpose::Export(Export::Run))),
                    ("exam-discard", Command::LeaveExam),
                ];
            }
            Self::Manual(manual) => manual.show(ui, desk),
            Self::Recovery(orphan) => {
                let minutes = orphan.written.elapsed().unwrap_or_default().as_secs() / 60;
                let line = &orphan.document.line;
                ui.label(say!(desk, "recovery-text", name = line.name, stations = line.stations.len()));
                if !orphan.document.plan.past.is_empty() {
                    ui.label(strong(say!(desk, "recovery-has-run"), 14.0));
                }
                let (key, count) = [("age-days", minutes / 1440), ("age-hours", minutes / 60)]
                    .into_iter()
                    .find(|&(_, count)| count > 1)
                    .unwrap_or(("age-minutes", minutes.max(1)));
                ui.label(note(say!(desk, key, count = count)));
                orphan.origin.iter().for_each(|path| _ = ui.label(note(path.display().to_string())));
                return vec![("recovery-accept", Command::Recover), ("recovery-discard", Command::DiscardOrphan)];
            }
            Self::Timetable(import) => {
                return import.show(ui, desk).map(|command| ("feed-accept", command)).into_iter().collect();
            }
            Self::TimetableNeedsLine => {
                ui.label(say!(desk, "feed-needs-line"));
                return vec![("import", Command::ShowImport), ("open", Command::Pick(Purpose::Open))];
            }
            Self::Import(import) => {
                return import.show(ui, desk).map(|work| ("import-accept", work.into())).into_iter().collect();
            }
        }
        Vec::new()
    }
}

fn about(ui: &mut Ui, desk: &mut Desk, log_folder: Option<&Path>) {
    ui.label(say!(desk, "about-what", version = env!("CARGO_PKG_VERSION")));
    ui.label(strong(say!(desk, "not-for-operation"), 14.0));
    ui.label(say!(desk, "about-sources"));
    ui.label(note(say!(desk, "about-licence")));
    if let Some(folder) = log_folder {
        ui.separator();
        ui.label(note(say!(desk, "window-see-log", folder = folder.display())));
        desk.on_click(ui.button(say!(desk, "about-log")), Command::ShowFolder(folder.to_owned()));
    }
}

fn help(ui: &mut Ui, desk: &Desk) {
    let [pages, space, enter, delete, shift] =
        ["key-pages", "key-space", "key-enter", "key-delete", "key-shift-click"].map(|key| say!(desk, key));
    let simulating = [
        (enter.as_str(), "keys-step"),
        (space.as_str(), "keys-play"),
        ("N", "skip-event"),
        (", .", "keys-speed"),
        ("A", "let-it-play"),
        ("T", "add-train"),
        ("O", "orders"),
        ("D", "keys-driver"),
        ("M", "keys-marks"),
        ("H", "keys-drawer"),
        ("W S X", "keys-handle"),
        ("E", "control-acknowledge"),
        ("← →", "keys-pan"),
        ("+ −", "keys-zoom"),
        ("F", "fit"),
        (pages.as_str(), "keys-rewind"),
        ("F5", "presentation"),
        ("Ctrl+R", "rulebook"),
        ("Ctrl  + − 0", "keys-window-zoom"),
        ("Tab", "keys-tab"),
    ];
    let editing = [
        ("Ctrl+E", "keys-switch"),
        ("V, 1 … 0, K", "keys-tools"),
        (shift.as_str(), "keys-several"),
        ("← →", "keys-nudge"),
        (delete.as_str(), "delete"),
        ("R", "flip"),
        ("M", "keys-mode"),
        ("L", "standardise"),
        ("Ctrl+D", "duplicate"),
        ("Ctrl+C, X, V", "keys-clipboard"),
        ("Ctrl+Z, Y", "keys-undo"),
        ("Ctrl+S", "save"),
        ("Ctrl+I", "import"),
    ];
    let pages = [
        ("screen-simulate", &["help-schematic", "help-guide", "help-driver", "help-class"][..], &simulating[..]),
        ("screen-edit", &["help-tools", "help-inspector"][..], &editing[..]),
    ];
    let most = ui.ctx().content_rect().height() - 170.0;
    ScrollArea::vertical().max_height(most).min_scrolled_height(most).show_main(ui, |ui| {
        ui.columns(2, |columns| {
            for (ui, (title, paragraphs, keys)) in columns.iter_mut().zip(pages) {
                ui.vertical(|ui| {
                    ui.label(strong(say!(desk, title), 15.0));
                    paragraphs.iter().for_each(|key| _ = ui.label(RichText::new(say!(desk, key)).size(13.0)));
                    ui.separator();
                    Grid::new(title).spacing([16.0, 3.0]).show(ui, |ui| {
                        for &(key, meaning) in keys {
                            ui.label(strong(key, 13.0));
                            ui.label(note(say!(desk, meaning).trim_end_matches('…')));
                            ui.end_row();
                        }
                    });
                });
            }
        });
    });
}

fn bad_file(ui: &mut Ui, desk: &Desk, error: &FileError) {
    let path = error.path.display();
    ui.label(note(match error.line {
        Some(line) => say!(desk, "bad-file-place", path = path, line = line),
        None => path.to_string(),
    }));
    ui.label(error.cause(desk.language));
}
