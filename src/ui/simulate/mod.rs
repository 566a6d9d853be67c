//! The Simulate workspace.

mod alerts;
mod books;
mod briefing;
mod driver_panel;
mod events;
mod forms;
mod graph;
mod guide_lists;
mod guide_panel;
mod menus;
mod offers;
mod session;
mod tooltips;
mod transport;

pub use session::{Session, SessionCommand};
pub use transport::{advance, transport};

use super::command::Desk;
use super::schematic::{self, Element, Scene, legend};
use super::widgets::{quiet, tab};
use crate::text::say;
use eframe::egui::{Align, Button, CentralPanel, Frame, Layout, Margin, Panel, Popup, Rangef, Ui};
use session::Tab;

/// Below this width the driver's view is a tab, and not a panel of its own.
const TWO_PANELS: f32 = 880.0;
/// The tool bar and the legend.
const BARS: f32 = 72.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let size = ui.available_size();
    let panel = Frame::new().fill(desk.palette.panel);
    Panel::right("guide")
        .frame(panel)
        .resizable(false)
        .exact_size((size.x * 0.28).clamp(340.0, 440.0))
        .show(ui, |ui| guide_panel::show(ui, desk, session));
    // The schematic gets the height that its signals need before the panels below get any.
    let needed = schematic::height_for(&session.scenario.layout.line, session.geometry.spacing);
    let height =
        if session.enlarged { size.y - BARS - needed.min } else { (size.y - BARS - needed.max).min(size.y * 0.38) }
            .max(130.0);
    let one_panel = session.enlarged || ui.available_width() < TWO_PANELS;
    let details = Panel::bottom(("details", height as u32)).frame(panel).resizable(true).default_size(height);
    details.size_range(110.0..=(size.y * 0.75).max(height)).show(ui, |ui| {
        let padded = panel.inner_margin(Margin::symmetric(14, 8));
        if !one_panel {
            let driver = Panel::left("driver").frame(padded).resizable(false).exact_size(ui.available_width() * 0.53);
            driver.show(ui, |ui| driver_panel::show(ui, desk, session));
        }
        CentralPanel::default().frame(padded).show(ui, |ui| tabs(ui, desk, session, one_panel));
    });
    let drawn =
        CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| line(ui, desk, session));
    alerts::show(ui.ctx(), desk, session, drawn.response.rect);
    forms::show(ui.ctx(), desk, session);
}

fn tabs(ui: &mut Ui, desk: &mut Desk, session: &Session, with_driver: bool) {
    let shown = if session.tab == Tab::Driver && !with_driver { Tab::Graph } else { session.tab };
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let all = [
            (Tab::Driver, "tab-driver"),
            (Tab::Graph, "tab-graph"),
            (Tab::Books, "tab-books"),
            (Tab::Events, "tab-events"),
        ];
        for &(each, key) in &all[usize::from(!with_driver)..] {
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
        Tab::Graph => graph::show(ui, desk, session),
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
    let mut camera = session.camera.clone();
    let (simulation, briefing) = (&session.simulation, &session.briefing);
    let world = simulation.world();
    let heads = world.trains().iter().filter_map(|train| Some((train.id, simulation.motion(train.id)?.0))).collect();
    let scene = Scene {
        world,
        heads,
        viewed: briefing.viewed,
        duties: &briefing.duties,
        highlighted: &briefing.highlighted,
        editing: None,
    };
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
    if let Some(x) = session.point_of_interest() {
        let ends = briefing.task().and_then(|task| briefing::subject(world, task)).map(|subject| subject.ends);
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
    desk.on_click(ui.button(say!(desk, "add-train")), SessionCommand::AskForTrain(None));
    desk.on_click(ui.button(say!(desk, "orders")), SessionCommand::AskForOrder(None));
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let following = session.camera.following;
        let follow =
            ui.add(Button::selectable(following, say!(desk, "follow"))).on_hover_text(say!(desk, "follow-help"));
        desk.on_click(follow, SessionCommand::Follow(!following));
        schematic::zoom_buttons(ui, desk, SessionCommand::Fit, SessionCommand::Zoom);
    });
}
