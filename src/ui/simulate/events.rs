//! What has happened, in order.

use super::session::Session;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{citation, note, split_row};
use eframe::egui::{Label, RichText, ScrollArea, Ui};

const ROW: f32 = 18.0;
const ROOM_FOR_ARTICLES: f32 = 520.0;

pub fn show(ui: &mut Ui, desk: &Desk, session: &Session) {
    let (world, record) = (session.simulation.world(), session.simulation.record());
    let happenings = crate::text::chronicle(record);
    if happenings.is_empty() {
        ui.label(note(say!(desk, "events-empty")));
        return;
    }
    ui.spacing_mut().item_spacing.y = 2.0;
    ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show_rows(ui, ROW, happenings.len(), |ui, rows| {
        ui.set_width(ui.available_width() - 8.0);
        for &(time, happening) in &happenings[rows] {
            ui.horizontal_top(|ui| {
                ui.set_height(ROW);
                ui.add_sized([56.0, ROW - 2.0], Label::new(note(time.to_string())));
                let colour = if happening.is_trouble() { desk.palette.red } else { desk.palette.text };
                let text = RichText::new(desk.language.happening(world, happening)).size(13.0).color(colour);
                let rule = happening.rule().filter(|_| ui.available_width() > ROOM_FOR_ARTICLES);
                split_row(
                    ui,
                    |ui| rule.into_iter().for_each(|rule| citation(ui, desk, rule)),
                    |ui| _ = ui.add(Label::new(text).truncate()),
                );
            });
        }
    });
}
