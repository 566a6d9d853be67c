//! Refusals and hazards. They float over the schematic, so that the guide's buttons stay where they were.

use super::session::{Session, SessionCommand};
use crate::rules::Action;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{card, citation, note, split_row, strong};
use eframe::egui::{Align2, Area, Context, Id, Rect, Stroke, vec2};

const WIDTH: f32 = 440.0;

pub fn show(context: &Context, desk: &mut Desk, session: &Session, over: Rect) {
    let (world, hazards) = (session.simulation.world(), &session.simulation.record().hazards);
    if session.refused.is_none() && hazards.is_empty() {
        return;
    }
    let area =
        Area::new(Id::unique("alerts")).pivot(Align2::CENTER_TOP).fixed_pos(over.center_bottom() - vec2(0.0, 30.0));
    area.show(context, |ui| {
        card(desk.palette.panel).stroke(Stroke::new(1.5, desk.palette.red)).shadow(ui.visuals().popup_shadow).show(
            ui,
            |ui| {
                ui.set_width(WIDTH);
                for &(_, hazard) in hazards {
                    ui.label(strong(desk.language.hazard(world, hazard), 14.0).color(desk.palette.red));
                }
                let Some((action, breach)) = session.refused else { return };
                let title = strong(say!(desk, "refused"), 14.0).color(desk.palette.red);
                split_row(ui, |ui| citation(ui, desk, breach.rule), |ui| _ = ui.label(title));
                ui.label(match action {
                    Action::Order(order) => {
                        format!("{}: {}", desk.language.command(order), desk.language.order_extent(world, order))
                    }
                    _ => desk.language.step(world, action),
                });
                ui.label(note(desk.language.breach(world, breach)));
                desk.on_click(ui.button(say!(desk, "understood")), SessionCommand::DismissRefusal);
            },
        );
    });
}
