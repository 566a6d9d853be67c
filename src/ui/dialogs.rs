//! Dialogs that belong to no workspace.

use super::command::{Command, Desk};
use super::drill::Drill;
use super::export::Export;
use super::import::Import;
use super::keyboard::ScrollByKey;
use super::manual::Manual;
use super::rulebook::Rulebook;
use super::widgets::{modal, note, primary, strong};
use crate::files::FileError;
use crate::files::recovery::Orphan;
use crate::text::{Language, say};
use eframe::egui::{Context, Grid, Key, RichText, ScrollArea, TextEdit, Ui};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Nobody cancels a dialog this fast: it never appeared.
const TOO_QUICK: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Import,
    Save,
    LoadPhrasebook,
    SavePhrasebook,
    Export(Export),
    SaveExploration,
    SaveDossier,
    /// An earlier version of the line.
    Compare,
}

pub enum Picked {
    File(PathBuf),
    Nothing,
    NoDialog,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "open-title",
            Self::Import => "import-title",
            Self::Save => "save-title",
            Self::LoadPhrasebook => "phrasebook-load",
            Self::SavePhrasebook => "phrasebook-export",
            Self::Export(export) => export.name(),
            Self::SaveExploration => "explore-save",
            Self::SaveDossier => "review-save",
            Self::Compare => "compare-with-file",
        }
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Save | Self::SavePhrasebook | Self::Export(_) | Self::SaveExploration | Self::SaveDossier)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Export(export) => export.extension(),
            Self::SaveExploration | Self::SaveDossier => "html",
            _ => "toml",
        }
    }

    /// The path, as a file of the kind that is written.
    pub fn complete(self, path: PathBuf) -> PathBuf {
        let has_it = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(self.extension()));
        if has_it { path } else { path.with_added_extension(self.extension()) }
    }

    /// What is done with the file.
    pub fn command(self, path: PathBuf) -> Command {
        match self {
            Self::Open | Self::Import => Command::Open(path),
            Self::Save => Command::SaveAs(path),
            Self::LoadPhrasebook => Command::UsePhrasebook(Some(path)),
            Self::SavePhrasebook => Command::ExportPhrasebook(path),
            Self::Export(export) => Command::Export(export, path),
            Self::SaveExploration => Command::SaveExploration(path),
            Self::SaveDossier => Command::SaveDossier(path),
            Self::Compare => Command::CompareWith(path),
        }
    }
}

/// `suggested` is where to save, or else a file in the folder to start from.
pub fn pick_file(language: Language, purpose: Purpose, suggested: &std::path::Path) -> Picked {
    let asked = Instant::now();
    let mut dialog = rfd::FileDialog::new().set_title(say!(language, purpose.title()).trim_end_matches('…'));
    if let Some(folder) = suggested.parent().filter(|folder| folder.is_dir()) {
        dialog = dialog.set_directory(folder);
    }
    let lines = if matches!(purpose, Purpose::Open | Purpose::Save | Purpose::Compare) {
        say!(language, "open-filter")
    } else {
        purpose.extension().to_uppercase()
    };
    let picked = match purpose {
        Purpose::Open | Purpose::LoadPhrasebook | Purpose::Compare => dialog.add_filter(lines, &["toml"]).pick_file(),
        Purpose::Import => dialog
            .add_filter(say!(language, "import-filter"), &["csv", "tsv", "txt", "xlsx", "CSV", "XLSX"])
            .pick_file(),
        Purpose::Save
        | Purpose::SavePhrasebook
        | Purpose::Export(_)
        | Purpose::SaveExploration
        | Purpose::SaveDossier => dialog
            .add_filter(lines, &[purpose.extension()])
            .set_file_name(suggested.file_name().unwrap_or_default().to_string_lossy())
            .save_file(),
    };
    match picked {
        Some(path) => Picked::File(path),
        None if asked.elapsed() < TOO_QUICK => Picked::NoDialog,
        None => Picked::Nothing,
    }
}

pub enum Dialog {
    About,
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
    TypePath(Purpose, String),
    /// The name of the work that has changes.
    Unsaved(String),
    ExamUnderWay,
    ExamUnsaved,
    Manual(Manual),
    Recovery(Box<Orphan>),
    Import(Box<Import>),
    Rulebook(Rulebook),
    Drill(Box<Drill>),
    NotExported(FileError),
}

impl Dialog {
    pub fn show(&mut self, context: &Context, desk: &mut Desk) {
        let (title, leave) = match self {
            Self::About => ("menu-about", "close"),
            Self::Help => ("menu-how-to", "close"),
            Self::BadFile(_) | Self::BadPhrasebook(_) => ("bad-file-title", "close"),
            Self::NotSaved(_) => ("not-saved-title", "close"),
            Self::ChangedSince { .. } => ("changed-since-title", "cancel"),
            Self::SettingsNotSaved(_) => ("settings-not-saved", "close"),
            Self::TypePath(purpose, _) => (purpose.title(), "cancel"),
            Self::Unsaved(_) => ("unsaved-title", "cancel"),
            Self::ExamUnderWay => ("exam-leave-title", "cancel"),
            Self::ExamUnsaved => ("exam-unsaved-title", "cancel"),
            Self::Manual(_) => ("manual", "close"),
            Self::Recovery(_) => ("recovery-title", "recovery-later"),
            Self::Import(_) => ("import-title", "cancel"),
            Self::Rulebook(_) => ("rulebook", "close"),
            Self::Drill(_) => ("drill", "close"),
            Self::NotExported(_) => ("not-saved-title", "close"),
        };
        let width =
            if matches!(self, Self::Import(_) | Self::Help | Self::Rulebook(_) | Self::Drill(_) | Self::Manual(_)) {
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
            Self::About => about(ui, desk),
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
            Self::TypePath(purpose, path) => return type_path(ui, desk, *purpose, path),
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
                let (key, count) = [("age-days", minutes / 1440), ("age-hours", minutes / 60)]
                    .into_iter()
                    .find(|&(_, count)| count > 1)
                    .unwrap_or(("age-minutes", minutes.max(1)));
                ui.label(note(say!(desk, key, count = count)));
                orphan.origin.iter().for_each(|path| _ = ui.label(note(path.display().to_string())));
                return vec![("recovery-accept", Command::Recover), ("recovery-discard", Command::DiscardOrphan)];
            }
            Self::Import(import) => {
                return import.show(ui, desk).map(|work| ("import-accept", work.into())).into_iter().collect();
            }
        }
        Vec::new()
    }
}

fn about(ui: &mut Ui, desk: &Desk) {
    ui.label(say!(desk, "about-what", version = env!("CARGO_PKG_VERSION")));
    ui.label(strong(say!(desk, "not-for-operation"), 14.0));
    ui.label(say!(desk, "about-sources"));
    ui.label(note(say!(desk, "about-licence")));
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
        ("Tab", "keys-tab"),
    ];
    let editing = [
        ("Ctrl+E", "keys-switch"),
        ("V, 1 … 0", "keys-tools"),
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

fn type_path(ui: &mut Ui, desk: &mut Desk, purpose: Purpose, path: &mut String) -> Vec<(&'static str, Command)> {
    let label = ui.label(say!(desk, if purpose.writes() { "save-type-path" } else { "open-no-dialog" }));
    let field = ui.add(TextEdit::singleline(path).desired_width(f32::INFINITY)).labelled_by(label.id);
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let typed = PathBuf::from(path.trim().trim_matches('"'));
    let (key, command) = match purpose {
        _ if path.trim().is_empty() => return Vec::new(),
        _ if purpose.writes() && purpose.complete(typed.clone()).exists() => {
            ui.label(RichText::new(say!(desk, "save-exists")).color(desk.palette.amber));
            // Replacing a file takes a click, and never a hasty Enter.
            return vec![("save-replace", purpose.command(purpose.complete(typed)))];
        }
        _ if purpose.writes() => ("save-typed", purpose.command(purpose.complete(typed))),
        _ => ("open-typed", purpose.command(typed)),
    };
    if entered {
        desk.send(command);
        return Vec::new();
    }
    vec![(key, command)]
}
