//! The driver's controls, for a user who plays that part.

use super::session::{Session, SessionCommand};
use crate::sim::{Control, Handle};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::strong;
use eframe::egui::{Button, Color32, Key, RichText, Ui};

pub const KEYS: [(Control, Key); 4] = [
    (Control::Handle(Handle::Power), Key::W),
    (Control::Handle(Handle::Coast), Key::S),
    (Control::Handle(Handle::Brake), Key::X),
    (Control::Acknowledge, Key::E),
];

/// From right to left.
pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let run = session.run();
    let mut button = |control: Control, is_set: bool, why_not: &str| {
        let name = say!(desk, format!("control-{}", control.id()));
        let key = KEYS.iter().find(|binding| binding.0 == control).map(|(_, key)| format!(" ({})", key.name()));
        let label = name + &key.unwrap_or_default();
        let button = match is_set {
            true => Button::new(strong(label, 14.0).color(Color32::WHITE)).fill(desk.palette.button),
            false => Button::new(label),
        };
        let response = ui.add_enabled(run.may_work(control), button).on_disabled_hover_text(say!(desk, why_not));
        desk.on_click(response, SessionCommand::Drive(control));
    };
    let Some(handle) = run.handle() else { return button(Control::Take, false, "control-not-here") };
    button(Control::Release, false, if run.is_halted() { "hazard-menu" } else { "control-slow-first" });
    for each in Handle::ALL {
        button(Control::Handle(each), each == handle, "control-acknowledge-first");
    }
    if run.may_work(Control::Acknowledge) {
        button(Control::Acknowledge, true, "hazard-menu");
    }
}

/// The guide takes a train that may go for one that is going, so it has to be told who holds this one.
pub fn reminder(desk: &Desk, session: &Session) -> Option<RichText> {
    let key = match session.run() {
        run if run.has_news_for_the_driver() => "control-awaited",
        run if run.is_standing_needlessly() => "control-standing",
        _ => return None,
    };
    Some(strong(say!(desk, key), 13.5).color(desk.palette.amber))
}
