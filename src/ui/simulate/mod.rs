//! The Simulate workspace.

mod alerts;
mod books;
mod briefing;
mod cab_panel;
pub mod class_desk;
mod controls;
mod debrief;
mod drawer;
mod events;
mod exam_panel;
mod forms;
mod graph;
mod guide_lists;
mod guide_panel;
mod hazard_panel;
mod lesson;
mod menus;
mod offers;
mod playback;
mod presentation;
mod role_bar;
mod session;
mod telefonema_form;
mod timeline_bar;
mod tooltips;
mod trace_panel;
mod transport;
mod trouble_menus;

pub use drawer::Drawer;
#[cfg(feature = "benchmarks")]
pub use drawer::Tab;
pub use graph::Graph;
pub use playback::SPEEDS;
pub use presentation::HEIGHT as PRESENTATION_HEIGHT;
pub use session::{Alert, ClassChange, Outlook, Session, SessionCommand, View};
pub use transport::{advance, transport};

use super::command::Desk;
use super::schematic::{self, Element, Scene, legend};
use super::widgets::{note, quiet};
use crate::text::say;
use eframe::egui::{Align, Button, CentralPanel, Frame, Layout, Margin, Panel, Popup, Rangef, Rect, Ui};

/// The tool bar and the legend.
const BARS: f32 = 72.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let whole = ui.available_rect_before_wrap();
    let schematic = match session.view {
        View::Desk => Some(work(ui, desk, session)),
        View::Debrief => {
            debrief::show(ui, desk, session);
            None
        }
        View::Presentation => {
            presentation::show(ui, desk, session);
            None
        }
    };
    // The other views tell of mistakes themselves.
    if session.view == View::Desk || !matches!(session.alert, Some(Alert::Mistakes(_))) {
        alerts::show(ui.ctx(), desk, session, schematic.unwrap_or(whole.with_max_y(whole.center().y)));
    }
    forms::show(ui.ctx(), desk, session);
}

/// Returns the room that the schematic takes.
fn work(ui: &mut Ui, desk: &mut Desk, session: &mut Session) -> Rect {
    let (width, panel) = (ui.available_width(), Frame::new().fill(desk.palette.panel));
    let guide = Panel::right("guide").frame(panel).resizable(false).exact_size((width * 0.26).clamp(330.0, 440.0));
    guide.show(ui, |ui| guide_panel::show(ui, desk, session));
    let thin = panel.inner_margin(Margin::symmetric(10, 2));
    Panel::bottom("timeline").frame(thin).resizable(false).show(ui, |ui| timeline_bar::show(ui, desk, session));
    let needed = schematic::height_for(&session.scenario.layout.line, session.geometry.spacing).max + BARS;
    drawer::show(ui, desk, session, ui.available_height() - needed);
    let above = ui.available_rect_before_wrap();
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| line(ui, desk, session));
    above
}

fn line(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let bar = Frame::new().inner_margin(Margin::symmetric(12, 3));
    Panel::top("tools")
        .frame(bar)
        .show_separator_line(false)
        .show(ui, |ui| ui.horizontal(|ui| tools(ui, desk, session)));
    let (mut camera, scene) = (session.camera.clone(), scene(session));
    Panel::bottom("legend").frame(bar).show_separator_line(false).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            schematic::overview(
                ui,
                desk,
                &scene,
                &session.geometry,
                &mut camera,
                (ui.available_width() * 0.28).min(320.0),
            );
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                Popup::menu(&quiet(ui, say!(desk, "legend"))).show(|ui| legend::full(ui, desk));
                legend::brief(ui, desk, &scene);
            });
        });
    });
    session.camera = camera;
    drawing(ui, desk, session);
}

fn scene(session: &Session) -> Scene<'_> {
    let (briefing, station_view) =
        (&session.briefing, session.briefing.station_view.as_ref().map(|&(station_view, _)| station_view));
    let whole = Scene::of(session.run(), briefing.viewed, if session.shows_marks() { &briefing.duties } else { &[] });
    Scene { world: session.known_world(), highlighted: &briefing.highlighted, station_view, ..whole }
}

fn drawing(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let (mut camera, scene) = (session.camera.clone(), scene(session));
    if let Some(x) = session.point_of_interest() {
        let ends = session
            .briefing
            .task()
            .and_then(|task| briefing::subject(session.run().world(), task))
            .map(|subject| subject.ends);
        let setting =
            ends.map(|(a, b)| Rangef::new(session.geometry.centre(a), session.geometry.centre(b)).as_positive());
        camera.keep_in_view(x, setting);
    }
    for (element, response) in schematic::show(ui, desk, &scene, &session.geometry, &mut camera).elements {
        let response = response.on_hover_ui(|ui| tooltips::show(ui, desk, session, element));
        if let Element::Train(train) = element
            && response.clicked()
        {
            desk.send(SessionCommand::Select(Some(train)));
        }
        menus::attach(&response, desk, session, element);
    }
    session.camera = camera;
}

fn tools(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if session.takes_orders() {
        desk.on_click(ui.button(say!(desk, "add-train")), SessionCommand::AskForTrain(None));
        desk.on_click(ui.button(say!(desk, "orders")), SessionCommand::AskForOrder(None));
    }
    if let Some((station_view, _)) = &session.briefing.station_view {
        ui.add(
            eframe::egui::Label::new(note(say!(
                desk,
                "as-seen-from",
                station = session.run().world().name(station_view.post)
            )))
            .truncate(),
        );
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let following = session.camera.following;
        let follow =
            ui.add(Button::selectable(following, say!(desk, "follow"))).on_hover_text(say!(desk, "follow-help"));
        desk.on_click(follow, SessionCommand::Follow(!following));
        schematic::zoom_buttons(ui, desk, SessionCommand::Fit, SessionCommand::Zoom);
        let may_hint = session.takes_orders() && !session.timeline.is_rewound() && session.outlook.is_none();
        if session.awaits_user() && may_hint && ui.available_width() > 210.0 {
            ui.add_space(12.0);
            ui.label(note(say!(desk, "clock-waits")).color(desk.palette.accent))
                .on_hover_text(say!(desk, "clock-waits-help"));
        }
    });
}
