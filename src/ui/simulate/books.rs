//! Each RC's book of telefonemas, with its trains-under-way boxes.

use super::session::{Session, SessionCommand};
use crate::rules::{Party, World, telephone};
use crate::sim::Message;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::scroll_by_arrows;
use crate::ui::widgets::{self, note, pill, split_row, strong};
use eframe::egui::{ComboBox, Rect, Role, ScrollArea, Ui, vec2};
use std::collections::BTreeSet;

/// Of an entry that has not been seen yet.
const USUAL_HEIGHT: f32 = 60.0;
const LAID_OUT_BEYOND: f32 = 1000.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (world, record) = (session.run().world(), session.run().record());
    let played = session.briefing.station_view.as_ref().map(|(station_view, _)| Party::Station(station_view.post));
    let played = played.or(session.seat().and_then(|seat| seat.party(world)));
    let keepers: BTreeSet<Party> =
        played.map_or_else(|| record.keepers().into_iter().chain(session.book).collect(), |party| [party].into());
    let Some(keeper) = played.or(session.book).or(record.messages.last().map(|message| message.telefonema.from)) else {
        ui.label(note(say!(desk, "books-empty")));
        return;
    };
    ui.horizontal_wrapped(|ui| {
        let name = |party| desk.language.role(world, party);
        let names: Vec<_> = keepers.iter().map(|&party| (party, name(party))).collect();
        let shown = ComboBox::from_id_salt("book").selected_text(name(keeper)).show_ui(ui, |ui| {
            for (party, name) in names {
                desk.on_click(ui.selectable_label(party == keeper, name), SessionCommand::ShowBook(party));
            }
        });
        widgets::describe(&shown.response, Role::ComboBox, || say!(desk, "books-whose"));
        boxes(ui, desk, world, keeper);
    });
    ScrollArea::vertical().id_salt(keeper).auto_shrink(false).stick_to_bottom(true).show(ui, |ui| {
        scroll_by_arrows(ui, || say!(desk, "list-entries"));
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.set_width(ui.available_width() - 8.0);
        if record.book(keeper).next().is_none() {
            ui.label(note(say!(desk, "books-empty")));
        }
        for (number, message) in record.book(keeper) {
            // A day's book is too long to lay out in every frame, so an entry out of sight only takes its room.
            let id = ui.scope_id().with(number);
            let height = ui.data(|data| data.get_temp(id)).unwrap_or(USUAL_HEIGHT);
            let (room, top) = (Rect::from_min_size(ui.cursor().min, vec2(1.0, height)), ui.cursor().top());
            if !ui.clip_rect().expand(LAID_OUT_BEYOND).intersects(room) {
                ui.add_space(height);
                continue;
            }
            ui.push_id(number, |ui| {
                ui.separator();
                entry(ui, desk, world, keeper, number, message);
            });
            let height = ui.cursor().top() - top;
            ui.data_mut(|data| data.insert_temp(id, height));
        }
    });
}

fn boxes(ui: &mut Ui, desk: &Desk, world: World, keeper: Party) {
    for procedure in world.procedures().filter(|procedure| !procedure.is_being_established()) {
        for canton in telephone::cantons(world, procedure) {
            if [canton.low, canton.high].into_iter().any(|end| world.rc_at(procedure, end) == keeper) {
                let trains = world.under_way_box(procedure.entries_in(canton).map(|entry| entry.train()));
                let text = format!("{} · {}: {trains}", world.span(canton), procedure.id.track.name());
                pill(ui, &text, desk.palette.violet.gamma_multiply(0.16), desk.palette.violet)
                    .on_hover_text(say!(desk, "books-box-help"));
            }
        }
    }
}

fn entry(ui: &mut Ui, desk: &Desk, world: World, keeper: Party, number: usize, message: &Message) {
    let telefonema = &message.telefonema;
    let parties = if telefonema.from == keeper {
        desk.language.addressees(world, telefonema)
    } else {
        say!(desk, "from-party", party = desk.language.party(world, telefonema.from))
    };
    let heading = say!(
        desk,
        "books-entry",
        number = number,
        time = message.time,
        code = desk.language.code(&desk.phrasebook, telefonema.formula),
        parties = parties
    );
    let under_way = |ui: &mut Ui| {
        if let Some(trains) = message.under_way.as_ref().filter(|_| keeper != Party::Pm) {
            let text = say!(
                desk,
                if trains.is_empty() { "books-box-free" } else { "books-box" },
                trains = world.under_way_box(trains.iter().copied())
            );
            ui.label(strong(text, 12.0).color(desk.palette.violet)).on_hover_text(say!(desk, "books-box-help"));
        }
    };
    split_row(ui, under_way, |ui| _ = ui.label(note(heading)));
    widgets::telefonema(ui, desk, world, telefonema, message.quoted);
}
