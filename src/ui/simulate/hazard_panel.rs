//! In the guide's place once a hazard has stopped the clock: what it is, and the rules broken on the way to it.

use super::session::{Session, SessionCommand};
use crate::sim::{Mishap, Mistake};
use crate::text::debrief::Item;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{citation, note, primary, strong};
use eframe::egui::{RichText, TextWrapMode, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session, mishap: &Mishap) {
    let (world, record) = (session.run().world(), session.run().record());
    ui.label(strong(say!(desk, "hazard-stopped"), 19.0).color(desk.palette.red));
    ui.label(strong(desk.language.hazard(world, mishap), 14.5));
    let causes: Vec<&Mistake> = record.causes_of(mishap).into_iter().map(|index| &record.mistakes[index]).collect();
    if session.is_examining() {
        let hand_in = primary(ui, desk, say!(desk, "exam-see-marks"));
        return desk.on_click(hand_in, SessionCommand::HandIn);
    }
    if let Some(first) = causes.first().filter(|first| first.by_user) {
        desk.on_click(primary(ui, desk, say!(desk, "hazard-go-back")), SessionCommand::Seek(first.time));
    }
    ui.separator();
    ui.label(strong(say!(desk, "hazard-causes"), 14.0));
    if causes.is_empty() {
        let mut incidents = record.deeds.iter().filter(|deed| deed.incident().is_some()).peekable();
        ui.label(say!(desk, if incidents.peek().is_some() { "hazard-after-incident" } else { "hazard-no-mistake" }));
        for deed in incidents {
            ui.label(strong(format!("{} · {}", deed.time.spoken(), desk.language.deed(world, deed)), 13.0));
        }
    }
    for mistake in causes {
        item(ui, desk, &desk.language.mistake(world, mistake));
    }
}

pub fn item(ui: &mut Ui, desk: &Desk, Item { time, text, details }: &Item) {
    ui.label(strong(format!("{time} · {text}"), 13.0));
    for (text, rule) in details {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            ui.label(if rule.is_some() { note(text) } else { RichText::new(text).size(13.0) });
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            rule.iter().for_each(|&rule| citation(ui, desk, rule));
        });
    }
    ui.add_space(3.0);
}
