//! Going over a run: its drawings on the left, and on the right its marks, mistakes, notices and books.

use super::graph::Graph;
use super::hazard_panel::item;
use super::session::{Session, SessionCommand, View};
use crate::text::debrief::{Book, Debrief};
use crate::text::say;
use crate::ui::choosing::Purpose;
use crate::ui::command::{Command, Desk};
use crate::ui::export::{Export, Still};
use crate::ui::keyboard::ScrollByKey;
use crate::ui::schematic::{self, Spacing};
use crate::ui::theme::italic;
use crate::ui::widgets::{note, primary, quiet, strong, verdict};
use eframe::egui::{Align, CentralPanel, Frame, Layout, Margin, Panel, RichText, ScrollArea, Ui};

/// The caption, the legend and the margins.
const AROUND_SCHEMATIC: f32 = 76.0;

/// Worked out once, when the debrief opens or its language changes.
pub struct Prepared {
    language: crate::text::Language,
    debrief: Debrief,
    still: Still,
    camera: schematic::Camera,
}

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let kept = session.briefing.debrief.take().filter(|prepared| prepared.language == desk.language);
    let mut prepared = kept.unwrap_or_else(|| {
        let still = Still::most_telling(&session.timeline);
        let debrief = desk.language.debrief(&desk.phrasebook, session.timeline.farthest());
        Prepared { language: desk.language, debrief, camera: schematic::Camera::showing(still.stretch), still }
    });
    let padded = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(16, 10));
    Panel::top("debrief heading").frame(padded).show(ui, |ui| heading(ui, desk, session));
    let (size, canvas) = (ui.available_size(), padded.fill(desk.palette.canvas));
    Panel::right("debrief").frame(padded).resizable(false).exact_size((size.x * 0.4).clamp(380.0, 620.0)).show(
        ui,
        |ui| {
            ScrollArea::vertical().auto_shrink(false).show_main(ui, |ui| findings(ui, desk, &prepared.debrief));
        },
    );
    let height =
        schematic::height_for(&session.scenario.layout.line, Spacing::Even).max.min(size.y * 0.55) + AROUND_SCHEMATIC;
    Panel::top("debrief schematic").frame(canvas).resizable(false).exact_size(height).show(ui, |ui| {
        ui.label(note(prepared.still.caption(desk.language)));
        prepared.still.keep_train_in_view(&session.geometry, &mut prepared.camera);
        prepared.still.draw(ui, desk, &session.geometry, &mut prepared.camera);
    });
    if prepared.still.viewed.is_some() {
        let cab = Panel::left("debrief cab").frame(canvas).resizable(false).exact_size(0.45 * ui.available_width());
        cab.show(ui, |ui| {
            prepared.still.draw_cab(
                ui,
                desk,
                &session.geometry,
                ui.max_rect().with_max_y(ui.max_rect().bottom().min(ui.max_rect().top() + 0.7 * ui.available_width())),
            )
        });
    }
    CentralPanel::default().frame(canvas).show(ui, |ui| Graph::whole(&session.timeline).show(ui, desk));
    session.briefing.debrief = Some(prepared);
}

fn heading(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            desk.on_click(primary(ui, desk, say!(desk, "debrief-close")), SessionCommand::Show(View::Desk));
            for export in [Export::Books, Export::Report] {
                desk.on_click(ui.button(say!(desk, export.name())), Command::Pick(Purpose::Export(export)));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let title = format!("{} · {}", say!(desk, "debrief"), session.title(desk.language));
                ui.add(eframe::egui::Label::new(strong(title, 19.0)).truncate());
            });
        });
    });
    if session.run().record().class.is_some() {
        ui.horizontal(|ui| {
            desk.on_click(ui.button(say!(desk, "classroom-save")), Command::Save);
            for export in [Export::Marks, Export::MarksTable] {
                desk.on_click(ui.button(say!(desk, export.name())), Command::Pick(Purpose::Export(export)));
            }
        });
    }
}

fn findings(ui: &mut Ui, desk: &mut Desk, debrief: &Debrief) {
    ui.set_width(ui.available_width() - 8.0);
    ui.horizontal_wrapped(|ui| {
        verdict(ui, desk, debrief.is_good);
        ui.label(strong(&debrief.verdict, 15.5));
    });
    for section in &debrief.sections {
        ui.separator();
        ui.label(strong(&section.title, 15.0));
        section.note.iter().for_each(|text| _ = ui.label(note(text)));
        for each in &section.items {
            let mut clicked = false;
            crate::ui::widgets::split_row(
                ui,
                |ui| {
                    clicked = quiet(ui, say!(desk, "debrief-go-there"))
                        .on_hover_text(say!(desk, "debrief-go-there-help"))
                        .clicked()
                },
                |ui| item(ui, desk, each),
            );
            desk.commands.extend(clicked.then(|| SessionCommand::Seek(each.time).into()));
        }
    }
    for Book { keeper, rows } in &debrief.books {
        ui.separator();
        ui.label(strong(say!(desk, "debrief-book", keeper = keeper), 15.0));
        for [number, time, code, from, to, text, under_way, caveats] in rows {
            let under_way = if under_way.is_empty() {
                String::new()
            } else {
                format!(" · {}", say!(desk, "books-box", trains = under_way))
            };
            let parties = format!("{from} → {to}{under_way}");
            ui.label(note(say!(desk, "books-entry", number = number, time = time, code = code, parties = parties)));
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(format!("«{text}»")).font(italic(13.5)));
                ui.label(RichText::new(caveats).size(11.5).color(desk.palette.amber));
            });
        }
    }
}
