//! Dialogs that belong to no workspace.

use super::command::{Command, Desk};
use super::widgets::{modal, note, primary, strong};
use crate::files::FileError;
use crate::text::{Language, say};
use eframe::egui::{Context, Grid, Key, TextEdit, Ui};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Nobody cancels a dialog this fast: it never appeared.
const TOO_QUICK: Duration = Duration::from_millis(400);

pub enum Picked {
    File(PathBuf),
    Nothing,
    NoDialog,
}

pub fn pick_file(language: Language) -> Picked {
    let asked = Instant::now();
    let dialog = rfd::FileDialog::new()
        .set_title(say!(language, "open-title"))
        .add_filter(say!(language, "open-filter"), &["toml"]);
    match dialog.pick_file() {
        Some(path) => Picked::File(path),
        None if asked.elapsed() < TOO_QUICK => Picked::NoDialog,
        None => Picked::Nothing,
    }
}

pub enum Dialog {
    About,
    Help,
    BadFile(FileError),
    SettingsNotSaved(String),
    TypePath(String),
}

impl Dialog {
    pub fn show(&mut self, context: &Context, desk: &mut Desk) {
        let title = say!(
            desk,
            match self {
                Self::About => "menu-about",
                Self::Help => "menu-how-to",
                Self::BadFile(_) => "bad-file-title",
                Self::SettingsNotSaved(_) => "settings-not-saved",
                Self::TypePath(_) => "open-title",
            }
        );
        let dismissed = modal(context, desk, title, 540.0, |ui, desk| {
            match self {
                Self::About => about(ui, desk),
                Self::Help => help(ui, desk),
                Self::BadFile(error) => bad_file(ui, desk, error),
                Self::SettingsNotSaved(cause) => _ = ui.label(cause.as_str()),
                Self::TypePath(path) => type_path(ui, desk, path),
            }
            ui.add_space(8.0);
            desk.on_click(ui.button(say!(desk, "close")), Command::CloseDialog);
        });
        if dismissed {
            desk.send(Command::CloseDialog);
        }
    }
}

fn about(ui: &mut Ui, desk: &Desk) {
    ui.label(say!(desk, "about-what", version = env!("CARGO_PKG_VERSION")));
    ui.label(strong(say!(desk, "not-for-operation"), 14.0));
    ui.label(say!(desk, "about-sources"));
    ui.label(note(say!(desk, "about-licence")));
}

fn help(ui: &mut Ui, desk: &Desk) {
    for key in ["help-schematic", "help-guide", "help-driver"] {
        ui.label(say!(desk, key));
    }
    ui.separator();
    let space = say!(desk, "key-space");
    let enter = say!(desk, "key-enter");
    let keys = [
        (enter.as_str(), "keys-step"),
        (space.as_str(), "keys-play"),
        ("N", "skip-event"),
        (", .", "keys-speed"),
        ("A", "let-it-play"),
        ("T", "add-train"),
        ("O", "orders"),
        ("D", "keys-driver"),
        ("← →", "keys-pan"),
        ("+ −", "keys-zoom"),
        ("F", "fit"),
        ("Tab", "keys-tab"),
    ];
    Grid::new("keys").spacing([16.0, 3.0]).show(ui, |ui| {
        for (key, meaning) in keys {
            ui.label(strong(key, 13.0));
            ui.label(note(say!(desk, meaning).trim_end_matches('…')));
            ui.end_row();
        }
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

fn type_path(ui: &mut Ui, desk: &mut Desk, path: &mut String) {
    let label = ui.label(say!(desk, "open-no-dialog"));
    let field = ui.add(TextEdit::singleline(path).desired_width(f32::INFINITY)).labelled_by(label.id);
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    if (primary(ui, desk, say!(desk, "open-typed")).clicked() || entered) && !path.trim().is_empty() {
        desk.send(Command::Open(path.trim().trim_matches('"').into()));
    }
}
