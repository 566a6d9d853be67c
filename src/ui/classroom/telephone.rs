//! A seat's telephone: the call that rings or waits, and the last thing that was said on it.

use super::ClassroomCommand;
use crate::sim::{Ending, Role, SeatAct, Simulation};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{self, card, note, primary, strong};
use eframe::egui::{Margin, RichText, Stroke, Ui};

/// Returns whether there is a call, which then has the panel to itself.
pub fn call(ui: &mut Ui, desk: &mut Desk, run: &Simulation, seat: Role) -> bool {
    let Some(class) = run.class() else { return false };
    let Some((index, exchange)) = class.call_to(seat).or(class.call_from(seat)) else { return false };
    let (is_incoming, (telefonema, quoted)) = (exchange.listener.seat == seat, &exchange.heard);
    let colour = if is_incoming { desk.palette.amber } else { desk.palette.accent };
    // Slowly, so that it is seen from the corner of an eye and harms nobody.
    let is_lit = !is_incoming || ui.input(|input| input.time).fract() < 0.6;
    let edge = Stroke::new(2.5, if is_lit { colour } else { desk.palette.border });
    card(desk.palette.canvas).stroke(edge).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(strong(say!(desk, if is_incoming { "phone-rings" } else { "phone-waits" }), 19.0).color(colour));
        let other = desk.language.speaker(run, class, if is_incoming { exchange.caller } else { exchange.listener });
        ui.label(strong(say!(desk, if is_incoming { "phone-from" } else { "phone-calling" }, name = other), 14.0));
        card(desk.palette.panel).inner_margin(Margin::same(9)).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.label(note(desk.language.code(&desk.phrasebook, telefonema.formula)));
            widgets::telefonema(ui, desk, run.world(), telefonema, *quoted);
        });
        ui.label(
            RichText::new(say!(desk, if is_incoming { "phone-rings-hint" } else { "phone-waits-hint" })).size(13.0),
        );
        if is_incoming {
            let read_back = primary(ui, desk, say!(desk, "phone-read-back"));
            desk.on_click(read_back, ClassroomCommand::Answer(SeatAct::ReadBack(index)));
            desk.on_click(
                ui.button(say!(desk, "phone-challenge")),
                ClassroomCommand::Answer(SeatAct::Challenge(index)),
            );
        } else {
            desk.on_click(ui.button(say!(desk, "phone-hang-up")), ClassroomCommand::Answer(SeatAct::HangUp));
        }
    });
    true
}

/// How the seat's last call ended, or else the last telefonema that automatic staff gave it.
pub fn last_word(ui: &mut Ui, desk: &Desk, run: &Simulation, seat: Role) -> Option<()> {
    let (class, party, world) = (run.class()?, seat.party(run.world())?, run.world());
    let exchange = class.exchanges.iter().rfind(|each| each.caller.seat == seat || each.listener.seat == seat);
    let ended = exchange.and_then(|exchange| Some((exchange, exchange.ending?)));
    let message = run.record().book(party).last().map(|(_, message)| message);
    let later = message.filter(|message| ended.is_none_or(|(_, (time, _))| time < message.time));
    match (later, ended) {
        (Some(message), _) if message.telefonema.from != party => {
            let (code, party) = (
                desk.language.code(&desk.phrasebook, message.telefonema.formula),
                desk.language.role(world, message.telefonema.from),
            );
            ui.label(strong(
                say!(desk, "phone-received", time = message.time.spoken(), code = code, party = party),
                13.0,
            ));
            widgets::telefonema(ui, desk, world, &message.telefonema, message.quoted);
        }
        (None, Some((exchange, (_, ending)))) => {
            let colour = if matches!(ending, Ending::ReadBack(_)) { desk.palette.green } else { desk.palette.amber };
            let code = desk.language.code(&desk.phrasebook, exchange.heard.0.formula);
            let text = format!("{code} · {}", desk.language.ending(run, class, exchange)?);
            ui.label(RichText::new(text).size(13.0).color(colour));
        }
        _ => return None,
    }
    ui.separator();
    Some(())
}
