//! The workspace as it is in a class: with no timeline and no choice of role, and for a driver only his cab.

use super::session::Session;
use super::{BARS, alerts, cab_panel, drawer, exam_panel, forms, guide_lists, guide_panel, hazard_panel, lesson, line};
use crate::rules::Action;
use crate::sim::Role;
use crate::text::{Happening, say};
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::schematic;
use crate::ui::widgets::{card, note, strong};
use eframe::egui::{Align, CentralPanel, Frame, Layout, Margin, Panel, Popup, RichText, ScrollArea, Ui, vec2};

/// Done and coming steps.
const LISTED: usize = 1;

/// `side` fills the side panel.
pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session, side: impl FnOnce(&mut Ui, &mut Desk, &Session)) {
    let (width, frame) = (ui.available_width(), Frame::new().fill(desk.palette.panel));
    let panel = Panel::right("guide").frame(frame).resizable(false).exact_size((width * 0.29).clamp(330.0, 460.0));
    panel.show(ui, |ui| {
        ScrollArea::vertical().id_salt(session.own_step()).auto_shrink(false).show_aside(ui, |ui| {
            Frame::new().inner_margin(Margin::symmetric(16, 10)).show(ui, |ui| side(ui, desk, session));
        });
    });
    let canvas = Frame::new().fill(desk.palette.canvas);
    let is_driver = matches!(session.seat(), Some(Role::Driver(_))) && !session.run().is_halted();
    if !is_driver {
        let needed = schematic::height_for(&session.scenario.layout.line, session.geometry.spacing).max + BARS;
        drawer::show(ui, desk, session, ui.available_height() - needed);
    }
    let room = ui.available_rect_before_wrap();
    match is_driver {
        true => CentralPanel::default().frame(canvas.inner_margin(12)).show(ui, |ui| cab(ui, desk, session)),
        false => CentralPanel::default().frame(canvas).show(ui, |ui| line(ui, desk, session)),
    };
    alerts::show(ui.ctx(), desk, session, room.with_max_y(room.bottom().min(ui.max_rect().bottom() - 130.0)));
    forms::show(ui.ctx(), desk, session);
}

fn cab(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    Panel::top("driver's controls").frame(Frame::new()).show_separator_line(false).exact_size(40.0).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| cab_panel::tools(ui, desk, session));
    });
    let size = ui.available_size();
    ui.allocate_ui(vec2(size.x, size.y.min(0.42 * size.x)), |ui| cab_panel::show(ui, desk, session));
}

pub fn keys(ui: &Ui, desk: &mut Desk, session: &Session) {
    if session.form.is_none() && !Popup::is_any_open(ui.ctx()) && !ui.ctx().text_edit_focused() {
        super::transport::keys(ui.ctx(), session, desk);
    }
}

/// What a seat has to do: the guide, or in an exam all that it could.
pub fn seat_guide(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if let Some(mishap) = session.run().record().final_hazard() {
        ui.label(strong(say!(desk, "hazard-stopped"), 19.0).color(desk.palette.red));
        ui.label(strong(desk.language.hazard(session.run().world(), mishap), 14.5));
        ui.label(say!(desk, "classroom-halted"));
    } else if session.is_examining() {
        exam_panel::show(ui, desk, session);
    } else {
        match &session.briefing.focus {
            Some(focus) => guide_panel::task(ui, desk, session, focus, LISTED),
            None => idle(ui, desk, session),
        }
        guide_lists::show(ui, desk, session);
    }
}

fn idle(ui: &mut Ui, desk: &Desk, session: &Session) {
    card(desk.palette.raised).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(strong(say!(desk, "classroom-idle"), 15.5));
        let hint = RichText::new(say!(desk, "classroom-idle-hint")).size(13.0);
        ui.label(super::controls::reminder(desk, session).unwrap_or(hint));
    });
    ui.label(strong(session.title(desk.language), 14.0));
    ui.label(note(desk.language.words(&session.document.plan.aim)));
}

/// For the instructor, a hazard with its causes.
pub fn hazard(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if let Some(mishap) = session.run().record().final_hazard() {
        hazard_panel::show(ui, desk, session, mishap);
        ui.separator();
    }
}

/// For the instructor, the orders that are called for, and what the lesson has to say.
pub fn prompts(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    guide_lists::orders(ui, desk, session);
    if let Some(saying) = lesson::saying(desk.language, session) {
        ui.add_space(6.0);
        lesson::remark(ui, desk, &saying, 160.0);
    }
}

/// Whether it is kept from the CTC or a driver. A station has its own view to go by.
pub(super) fn is_hidden_from(session: &Session, happening: Happening) -> bool {
    let Some(seat @ (Role::Ctc(_) | Role::Driver(_))) = session.seat() else { return false };
    let (party, is_driver) = (seat.party(session.run().world()), matches!(seat, Role::Driver(_)));
    match happening {
        Happening::Mistake(mistake) => !mistake.by_user,
        Happening::Deed(deed) => match deed.action {
            Action::Order(order) => is_driver || order.is_hidden(),
            _ => deed.actor != party,
        },
        Happening::Movement { train, .. } => is_driver && party != Some(crate::rules::Party::Driver(train)),
        Happening::Regime(_) | Happening::Refusal(_) => is_driver,
        Happening::Hazard(_) => false,
    }
}
