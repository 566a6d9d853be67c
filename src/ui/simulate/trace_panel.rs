//! In the guide's place while one ordering of events is replayed: all its steps, and how far it has got.

use super::session::{Session, SessionCommand};
use crate::sim::{Participation, Staffing};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{note, strong};
use eframe::egui::{Align, Button, RichText, Ui};

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    ui.label(strong(session.title(desk.language), 15.5));
    ui.label(note(say!(desk, "trace-about")));
    let (steps, now) = (desk.language.steps_of(session.timeline.farthest()), session.run().now());
    let present = steps.iter().rposition(|step| step.time <= now);
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().button_padding.y = 2.0;
    ui.spacing_mut().interact_size.y = 18.0;
    for (index, step) in steps.iter().enumerate() {
        let text = match step.is_mistake {
            true => strong(&step.text, 13.0).color(desk.palette.amber),
            false if step.time > now => RichText::new(&step.text).size(13.0).weak(),
            false => RichText::new(&step.text).size(13.0),
        };
        let row = ui.add(Button::selectable(present == Some(index), text).wrap());
        if present == Some(index) && session.playback.playing {
            row.scroll_to_me(Some(Align::Center));
        }
        desk.on_click(row, SessionCommand::Seek(step.time.after(0.5)));
    }
}

pub fn take_over(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let button = ui.add_enabled(!session.run().is_halted(), Button::new(say!(desk, "trace-take-over")));
    let participation = Participation { staffing: Staffing::User, ..session.run().participation() };
    desk.on_click(
        button.on_hover_text(say!(desk, "trace-take-over-help")),
        SessionCommand::Participation(participation),
    );
}
