//! The size at which the user likes the whole window drawn. The schematic has a zoom of its own.

use super::command::{Command, Desk};
use super::widgets::menu_item;
use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers, Ui, Vec2};
use serde::{Deserialize, Serialize};

const LARGER: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Plus);
/// The key that has the plus on an English keyboard.
const LARGER_UNSHIFTED: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Equals);
const SMALLER: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Minus);
const USUAL: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Num0);

const STEP: i64 = 10;
/// With fewer points than this, the simulation has no room for its signals.
const LEAST_ROOM: Vec2 = Vec2::new(1020.0, 570.0);

/// In percent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "i64")]
pub struct Zoom(i64);

impl Default for Zoom {
    fn default() -> Self {
        Self(100)
    }
}

impl From<i64> for Zoom {
    fn from(percent: i64) -> Self {
        Self(percent.clamp(50, 250))
    }
}

impl Zoom {
    pub fn factor(self) -> f32 {
        self.0 as f32 / 100.0
    }

    /// No larger than the window has room for.
    pub fn fitting(self, context: &Context) -> Self {
        let most = (context.content_rect().size() * context.zoom_factor() / LEAST_ROOM).min_elem();
        Self(self.0.min(((most * 100.0) as i64 / STEP * STEP).max(100)))
    }

    fn changes(self, context: &Context) -> [(&'static str, KeyboardShortcut, Self); 3] {
        [
            ("menu-larger", LARGER, Self::from(self.0 + STEP).fitting(context)),
            ("menu-smaller", SMALLER, Self::from(self.fitting(context).0 - STEP)),
            ("menu-usual-size", USUAL, Self::default()),
        ]
    }
}

/// egui's own zoom would not be remembered.
pub fn take_over_keys(context: &Context) {
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

pub fn keys(context: &Context, desk: &mut Desk, zoom: Zoom) {
    let is_pressed = |shortcut| context.input_mut(|input| input.consume_shortcut(&shortcut));
    for (_, shortcut, changed) in zoom.changes(context) {
        if is_pressed(shortcut) || (shortcut == LARGER && is_pressed(LARGER_UNSHIFTED)) {
            desk.send(Command::SetZoom(changed));
        }
    }
}

pub fn menu(ui: &mut Ui, desk: &mut Desk, zoom: Zoom) {
    for (key, shortcut, changed) in zoom.changes(ui.ctx()) {
        ui.add_enabled_ui(changed != zoom, |ui| menu_item(ui, desk, key, Some(shortcut), Command::SetZoom(changed)));
    }
}
