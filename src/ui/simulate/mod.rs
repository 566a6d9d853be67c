//! The Simulate workspace.

mod alerts;
mod books;
mod briefing;
mod cast_bar;
mod debrief;
mod driver_panel;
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
mod session;
mod telefonema_form;
mod timeline_bar;
mod tooltips;
mod trace_panel;
mod transport;

pub use graph::Graph;
pub use presentation::HEIGHT as PRESENTATION_HEIGHT;
pub use session::{Alert, Session, SessionCommand, Tab, View};
pub use transport::{advance, transport};

use super::command::Desk;
use super::schematic::{self, Element, Scene, legend};
use super::widgets::{note, quiet, tab};
use crate::text::say;
use eframe::egui::{Align, Button, CentralPanel, Frame, Layout, Margin, Panel, Popup, Rangef, Rect, Ui};

/// Below this width the driver's view is a tab, and not a panel of its own.
const TWO_PANELS: f32 = 880.0;
const ROOM_FOR_REMARKS: f32 = 600.0;
/// The tool bar, the legend and the timeline.
const BARS: f32 = 106.0;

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
    if session.view != View::Presentation || !matches!(session.alert, Some(Alert::Mistakes(_))) {
        alerts::show(ui.ctx(), desk, session, schematic.unwrap_or(whole.with_max_y(whole.center().y)));
    }
    forms::show(ui.ctx(), desk, session);
}

/// Returns the room that the schematic and the lesson's remarks take.
fn work(ui: &mut Ui, desk: &mut Desk, session: &mut Session) -> Rect {
    let size = ui.available_size();
    let panel = Frame::new().fill(desk.palette.panel);
    // In a low window the schematic needs the strip's room, and the remark goes above the guide.
    let (saying, in_guide) = match lesson::saying(desk.language, session) {
        saying if size.y < ROOM_FOR_REMARKS => (None, saying),
        saying => (saying, None),
    };
    Panel::right("guide")
        .frame(panel)
        .resizable(false)
        .exact_size((size.x * 0.28).clamp(340.0, 440.0))
        .show(ui, |ui| guide_panel::show(ui, desk, session, in_guide.as_ref()));
    let thin = panel.inner_margin(Margin::symmetric(10, 2));
    Panel::bottom("timeline").frame(thin).resizable(false).show(ui, |ui| timeline_bar::show(ui, desk, session));

    let spare = size.y - BARS - if saying.is_some() { lesson::STRIP_HEIGHT } else { 0.0 };
    // The schematic gets the height that its signals need before the panels below get any.
    let needed = schematic::height_for(&session.scenario.layout.line, session.geometry.spacing);
    let height = if session.enlarged { spare - needed.min } else { (spare - needed.max).min(size.y * 0.38) }.max(110.0);
    let one_panel = session.enlarged || session.briefing.sight.is_some() || ui.available_width() < TWO_PANELS;
    let details = Panel::bottom(("details", height as u32)).frame(panel).resizable(true).default_size(height);
    details.size_range(110.0..=(size.y * 0.75).max(height)).show(ui, |ui| {
        let padded = panel.inner_margin(Margin::symmetric(14, 8));
        if !one_panel {
            let driver = Panel::left("driver").frame(padded).resizable(false).exact_size(ui.available_width() * 0.53);
            driver.show(ui, |ui| driver_panel::show(ui, desk, session));
        }
        CentralPanel::default().frame(padded).show(ui, |ui| tabs(ui, desk, session, one_panel));
    });
    let above = ui.available_rect_before_wrap();
    if let Some(saying) = &saying {
        let strip =
            Panel::bottom("remark").frame(panel.fill(desk.palette.raised).inner_margin(Margin::symmetric(14, 4)));
        strip.resizable(false).exact_size(lesson::STRIP_HEIGHT).show(ui, |ui| lesson::strip(ui, desk, saying));
    }
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| line(ui, desk, session));
    above.with_max_y(above.bottom() + if saying.is_some() { 34.0 } else { 0.0 })
}

fn tabs(ui: &mut Ui, desk: &mut Desk, session: &Session, with_driver: bool) {
    let all = [
        (Tab::Driver, "tab-driver"),
        (Tab::Graph, "tab-graph"),
        (Tab::Books, "tab-books"),
        (Tab::Events, "tab-events"),
    ];
    // The cab and the graph would tell a station's RC where the trains are.
    let offered = &all[if session.briefing.sight.is_some() { 2 } else { usize::from(!with_driver) }..];
    let shown = offered.iter().find(|(tab, _)| *tab == session.tab).unwrap_or(&offered[0]).0;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(each, key) in offered {
            desk.on_click(tab(ui, desk, say!(desk, key), shown == each), SessionCommand::ShowTab(each));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if quiet(ui, say!(desk, if session.enlarged { "reduce" } else { "enlarge" })).clicked() {
                desk.send(SessionCommand::ShowTab(shown));
                desk.send(SessionCommand::Enlarge(!session.enlarged));
            }
        });
    });
    match shown {
        Tab::Driver => driver_panel::show(ui, desk, session),
        Tab::Graph => {
            if session.timeline.other().is_some() {
                ui.horizontal(|ui| {
                    ui.label(note(say!(desk, "graph-other")));
                    desk.on_click(
                        ui.link(note(say!(desk, "graph-forget")).color(desk.palette.accent)),
                        SessionCommand::ForgetOther,
                    );
                });
            }
            Graph::live(session).show(ui, desk)
        }
        Tab::Books => books::show(ui, desk, session),
        Tab::Events => events::show(ui, desk, session),
    }
}

fn line(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let bar = Frame::new().inner_margin(Margin::symmetric(12, 5));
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
    let (briefing, sight) = (&session.briefing, session.briefing.sight.as_ref().map(|&(sight, _)| sight));
    let whole = Scene::of(session.run(), briefing.viewed, &briefing.duties);
    Scene { world: session.known_world(), highlighted: &briefing.highlighted, sight, ..whole }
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
        match element {
            Element::Train(train) if response.clicked() => desk.send(SessionCommand::Select(Some(train))),
            _ => menus::attach(&response, desk, session, element),
        }
    }
    session.camera = camera;
}

fn tools(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    if session.takes_orders() {
        desk.on_click(ui.button(say!(desk, "add-train")), SessionCommand::AskForTrain(None));
        desk.on_click(ui.button(say!(desk, "orders")), SessionCommand::AskForOrder(None));
    }
    if let Some((sight, _)) = &session.briefing.sight {
        ui.add(
            eframe::egui::Label::new(note(say!(
                desk,
                "as-seen-from",
                station = session.run().world().name(sight.post)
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
        let may_hint = session.takes_orders() && !session.timeline.is_rewound();
        if session.awaits_user() && may_hint && ui.available_width() > 210.0 {
            ui.add_space(12.0);
            ui.label(note(say!(desk, "clock-waits")).color(desk.palette.accent))
                .on_hover_text(say!(desk, "clock-waits-help"));
        }
    });
}
