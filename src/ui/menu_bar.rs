//! The bar across the top: menus, screens, the clock and the language.

use super::command::{Command, Desk};
use super::settings::Settings;
use super::simulate::{self, Session, SessionCommand};
use super::widgets::{quiet, tab};
use crate::text::{Language, say};
use eframe::egui::{Align, Button, Frame, Key, KeyboardShortcut, Layout, Margin, MenuBar, Modifiers, Panel, Ui, vec2};

const OPEN: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::O);
const GALLERY: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::G);
const QUIT: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Q);
const HELP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F1);

/// `session` is the run on screen; `has_run` also counts one behind the gallery.
pub fn show(ui: &mut Ui, desk: &mut Desk, settings: &Settings, has_run: bool, session: Option<&Session>) {
    let gallery = Command::ShowGallery(session.is_some() || !has_run);
    for (shortcut, command) in
        [(OPEN, Command::PickFile), (GALLERY, gallery), (QUIT, Command::Quit), (HELP, Command::ShowHelp)]
    {
        if ui.input_mut(|input| input.consume_shortcut(&shortcut)) {
            desk.send(command);
        }
    }
    let frame = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(10, 7));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 30.0;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(9.0, 5.0);
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.menu_button(say!(desk, "menu-file"), |ui| file_menu(ui, desk, settings, session.is_some()));
            ui.menu_button(say!(desk, "menu-view"), |ui| view_menu(ui, desk, settings));
            ui.menu_button(say!(desk, "menu-help"), |ui| {
                item(ui, desk, "menu-how-to", Some(HELP), Command::ShowHelp);
                item(ui, desk, "menu-about", None, Command::ShowAbout);
            });
            ui.add_space(18.0);
            desk.on_click(tab(ui, desk, say!(desk, "screen-gallery"), session.is_none()), Command::ShowGallery(true));
            if has_run {
                desk.on_click(
                    tab(ui, desk, say!(desk, "screen-simulate"), session.is_some()),
                    Command::ShowGallery(false),
                );
            }
            if let Some(session) = session {
                ui.add_space((ui.max_rect().center().x - 110.0 - ui.cursor().left()).max(16.0));
                simulate::transport(ui, desk, session);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let other = desk.language.pick(Language::En, Language::Es);
                desk.on_click(quiet(ui, say!(other, "language-name")), Command::SetLanguage(other));
            });
        });
    });
}

fn item(ui: &mut Ui, desk: &mut Desk, key: &str, shortcut: Option<KeyboardShortcut>, command: impl Into<Command>) {
    let keys = shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    desk.on_click(ui.add(Button::new(say!(desk, key)).shortcut_text(keys)), command);
}

fn file_menu(ui: &mut Ui, desk: &mut Desk, settings: &Settings, running: bool) {
    item(ui, desk, "open", Some(OPEN), Command::PickFile);
    if !settings.recent_files.is_empty() {
        ui.menu_button(say!(desk, "recent-files"), |ui| super::gallery::recent_files(ui, desk, &settings.recent_files));
    }
    if running {
        item(ui, desk, "menu-restart", None, SessionCommand::Restart);
        item(ui, desk, "menu-gallery", Some(GALLERY), Command::ShowGallery(true));
    }
    ui.separator();
    item(ui, desk, "menu-quit", Some(QUIT), Command::Quit);
}

fn view_menu(ui: &mut Ui, desk: &mut Desk, settings: &Settings) {
    for language in [Language::Es, Language::En] {
        desk.on_click(
            ui.radio(desk.language == language, say!(language, "language-name")),
            Command::SetLanguage(language),
        );
    }
    ui.separator();
    for (light, key) in [(false, "menu-dark"), (true, "menu-light")] {
        desk.on_click(ui.radio(settings.light_theme == light, say!(desk, key)), Command::SetLightTheme(light));
    }
    ui.separator();
    let mut large = settings.presentation_size;
    let response = ui.checkbox(&mut large, say!(desk, "menu-presentation"));
    desk.on_click(response, Command::SetPresentationSize(large));
}
