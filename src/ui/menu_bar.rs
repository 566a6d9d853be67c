//! The bar across the top: menus, screens, the clock and the language.

use super::choosing::Purpose;
use super::command::{Command, Desk, Screen};
use super::edit::{self, Editor};
use super::rulebook::Page;
use super::settings::Settings;
use super::simulate::{self, Session, SessionCommand};
use super::widgets::{menu_item, quiet, strong, tab};
use crate::text::{Language, say};
use eframe::egui::{
    Align, ComboBox, Frame, Key, KeyboardShortcut, Layout, Margin, MenuBar, Modifiers, Panel, Ui, vec2,
};

const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

/// In a narrower bar the workspaces are a drop-down list.
const ROOM_FOR_TABS: f32 = 1150.0;

const NEW: KeyboardShortcut = command(Key::N);
const OPEN: KeyboardShortcut = command(Key::O);
const IMPORT: KeyboardShortcut = command(Key::I);
const SAVE: KeyboardShortcut = command(Key::S);
const SAVE_AS: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::S);
const GALLERY: KeyboardShortcut = command(Key::G);
const SWITCH: KeyboardShortcut = command(Key::E);
const QUIT: KeyboardShortcut = command(Key::Q);
const RULEBOOK: KeyboardShortcut = command(Key::R);
const HELP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F1);

/// What the window has in hand, and which part of it is on screen.
#[derive(Clone, Copy)]
pub struct Showing<'a> {
    pub screen: Screen,
    pub editor: Option<&'a Editor>,
    /// The one on screen.
    pub session: Option<&'a Session>,
}

pub fn keys(ui: &Ui, desk: &mut Desk, screen: Screen) {
    let or = |wanted, other| Command::Show(if screen == wanted { other } else { wanted });
    let bindings = [
        (NEW, Command::New),
        (OPEN, Command::Pick(Purpose::Open)),
        (IMPORT, Command::ShowImport),
        (SAVE_AS, Command::Pick(Purpose::Save)),
        (SAVE, Command::Save),
        (GALLERY, or(Screen::Gallery, Screen::Simulate)),
        (SWITCH, or(Screen::Edit, Screen::Simulate)),
        (QUIT, Command::Quit),
        (HELP, Command::ShowHelp),
        (RULEBOOK, Command::ShowRulebook(Page::Rules)),
    ];
    for (shortcut, command) in bindings {
        if ui.input_mut(|input| input.consume_shortcut(&shortcut)) {
            desk.send(command);
        }
    }
}

pub fn show(ui: &mut Ui, desk: &mut Desk, settings: &Settings, showing: Showing) {
    let Showing { screen, editor, session } = showing;
    let frame = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(10, 7));
    Panel::top("menu bar").frame(frame).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 30.0;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = vec2(9.0, 5.0);
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.menu_button(say!(desk, "menu-file"), |ui| file_menu(ui, desk, settings, showing));
            ui.menu_button(say!(desk, "menu-view"), |ui| view_menu(ui, desk, settings));
            ui.menu_button(say!(desk, "menu-class"), |ui| super::class::menu(ui, desk, session));
            ui.menu_button(say!(desk, "menu-help"), |ui| {
                menu_item(ui, desk, "menu-how-to", Some(HELP), Command::ShowHelp);
                menu_item(ui, desk, "manual", None, Command::ShowManual);
                menu_item(ui, desk, "rulebook", Some(RULEBOOK), Command::ShowRulebook(Page::Rules));
                menu_item(ui, desk, "menu-about", None, Command::ShowAbout);
            });
            ui.add_space(10.0);
            let screens = [
                (Screen::Gallery, "screen-gallery"),
                (Screen::Edit, "screen-edit"),
                (Screen::Simulate, "screen-simulate"),
                (Screen::Explore, "screen-explore"),
                (Screen::Review, "screen-review"),
            ];
            let here = screens
                .into_iter()
                .find(|&(each, _)| each == screen)
                .map(|(_, key)| say!(desk, key))
                .unwrap_or_default();
            let mut tabs = |ui: &mut Ui| {
                for (each, key) in screens.into_iter().take(if editor.is_some() { screens.len() } else { 1 }) {
                    desk.on_click(tab(ui, desk, say!(desk, key), screen == each), Command::Show(each));
                }
            };
            if editor.is_some() && ui.max_rect().width() < ROOM_FOR_TABS {
                ComboBox::from_id_salt("workspace").width(0.0).selected_text(strong(here, 14.0)).show_ui(ui, tabs);
            } else {
                tabs(ui);
            }
            ui.add_space((ui.max_rect().center().x - 190.0 - ui.cursor().left()).max(8.0));
            match (screen, editor, session) {
                (Screen::Edit, Some(editor), _) => edit::actions(ui, desk, editor),
                (_, _, Some(session)) if session.view == simulate::View::Desk => simulate::transport(ui, desk, session),
                _ => {}
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let other = desk.language.pick(Language::En, Language::Es);
                desk.on_click(quiet(ui, say!(other, "language-name")), Command::SetLanguage(other));
                if ui.available_width() > 110.0 {
                    desk.on_click(quiet(ui, say!(desk, "rulebook")), Command::ShowRulebook(Page::Rules));
                }
            });
        });
    });
}

fn file_menu(ui: &mut Ui, desk: &mut Desk, settings: &Settings, showing: Showing) {
    menu_item(ui, desk, "new-line", Some(NEW), Command::New);
    menu_item(ui, desk, "open", Some(OPEN), Command::Pick(Purpose::Open));
    if !settings.recent_files.is_empty() {
        ui.menu_button(say!(desk, "recent-files"), |ui| super::gallery::recent_files(ui, desk, &settings.recent_files));
    }
    menu_item(ui, desk, "import", Some(IMPORT), Command::ShowImport);
    menu_item(ui, desk, "feed-import", None, Command::ShowTimetableImport);
    if showing.editor.is_some() {
        ui.separator();
        menu_item(ui, desk, "save", Some(SAVE), Command::Save);
        menu_item(ui, desk, "save-as", Some(SAVE_AS), Command::Pick(Purpose::Save));
    }
    ui.separator();
    if showing.session.is_some() {
        menu_item(ui, desk, "menu-restart", None, SessionCommand::Restart);
    }
    if showing.screen != Screen::Gallery {
        menu_item(ui, desk, "menu-gallery", Some(GALLERY), Command::Show(Screen::Gallery));
    }
    menu_item(ui, desk, "menu-quit", Some(QUIT), Command::Quit);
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
    super::zoom::menu(ui, desk, settings.zoom);
    let mut large = settings.presentation_size;
    let response = ui.checkbox(&mut large, say!(desk, "menu-presentation"));
    desk.on_click(response, Command::SetPresentationSize(large));
}
