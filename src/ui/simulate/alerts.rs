//! Refusals, mistakes and messages. They float over the schematic, so that the guide's buttons stay where they were.

use super::session::{Alert, Session, SessionCommand};
use crate::rules::{Action, Breach, World};
use crate::text::debrief::Item;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{card, citation, note, split_row, strong};
use eframe::egui::{Align2, Area, Context, Id, Rect, ScrollArea, Stroke, Ui, vec2};

const WIDTH: f32 = 480.0;

pub fn show(context: &Context, desk: &mut Desk, session: &Session, over: Rect) {
    let Some(alert) = &session.alert else { return };
    let (world, record) = (session.run().world(), session.run().record());
    let colour = match alert {
        Alert::Refused(..) | Alert::Hazard(_) => desk.palette.red,
        Alert::Mistakes(_) | Alert::Differences => desk.palette.amber,
        Alert::Message(_) => desk.palette.accent,
    };
    // It covers the drawer sooner than the schematic, unless the drawer has the driver's controls.
    let pivot = if session.run().handle().is_some() { Align2::CENTER_BOTTOM } else { Align2::CENTER_TOP };
    let area = Area::new(Id::unique("alerts")).pivot(pivot).fixed_pos(over.center_bottom() - vec2(0.0, 30.0));
    area.show(context, |ui| {
        card(desk.palette.panel).stroke(Stroke::new(1.5, colour)).shadow(ui.visuals().popup_shadow).show(ui, |ui| {
            ui.set_width(WIDTH);
            match *alert {
                Alert::Refused(action, breach) => refusal(ui, desk, world, action, breach),
                Alert::Mistakes(first) => {
                    let items = record.mistakes.iter().skip(first).map(|mistake| desk.language.mistake(world, mistake));
                    let title = if session.run().handle().is_some() { "driving-mistake" } else { "let-through" };
                    list(ui, desk, say!(desk, title), items);
                }
                Alert::Hazard(index) => {
                    if let Some(mishap) = record.hazards.get(index) {
                        ui.label(strong(desk.language.hazard(world, mishap), 14.0).color(desk.palette.red));
                        let causes = record.causes_of(mishap).into_iter().map(|cause| &record.mistakes[cause]);
                        list(
                            ui,
                            desk,
                            say!(desk, "hazard-causes"),
                            causes.map(|mistake| desk.language.mistake(world, mistake)),
                        );
                    }
                }
                Alert::Differences => {
                    let items = record.differences.iter().map(|difference| desk.language.difference(world, difference));
                    list(ui, desk, say!(desk, "differences-title"), items);
                }
                Alert::Message(ref phrase) => _ = ui.label(desk.say(phrase)),
            }
            desk.on_click(ui.button(say!(desk, "understood")), SessionCommand::Dismiss);
        });
    });
}

fn list(ui: &mut Ui, desk: &Desk, title: String, items: impl Iterator<Item = Item>) {
    ui.label(strong(title, 14.0).color(desk.palette.amber));
    ScrollArea::vertical().max_height(130.0).min_scrolled_height(130.0).show(ui, |ui| {
        items.for_each(|item| super::hazard_panel::item(ui, desk, &item));
    });
}

fn refusal(ui: &mut Ui, desk: &Desk, world: World, action: Action, breach: Breach) {
    let title = strong(say!(desk, "refused"), 14.0).color(desk.palette.red);
    split_row(ui, |ui| citation(ui, desk, breach.rule), |ui| _ = ui.label(title));
    ui.label(match action {
        Action::Order(order) => {
            format!("{}: {}", desk.language.command(order), desk.language.order_extent(world, order))
        }
        _ => desk.language.step(world, action),
    });
    ui.label(note(desk.language.breach(world, breach)));
}
