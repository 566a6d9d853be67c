//! The Simulate workspace.

mod books;
mod briefing;
mod driver_panel;
mod events;
mod forms;
mod graph;
mod guide_panel;
mod menus;
mod session;
mod tooltips;
mod transport;

pub use session::{Session, SessionCommand};
pub use transport::{advance, transport};

use super::command::Desk;
use super::schematic::{self, Element, Scene, legend};
use super::widgets::{quiet, tab};
use crate::text::say;
use eframe::egui::{Align, Button, CentralPanel, Frame, Layout, Margin, Panel, Popup, Ui};
use session::Tab;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &mut Session) {
    let size = ui.available_size();
    let panel = Frame::new().fill(desk.palette.panel);
    Panel::right("guide")
        .frame(panel)
        .resizable(false)
        .exact_size((size.x * 0.28).clamp(330.0, 440.0))
        .show(ui, |ui| guide_panel::show(ui, desk, session));
    Panel::bottom("details")
        .frame(panel)
        .resizable(true)
        .default_size(size.y * 0.36)
        .size_range(120.0..=size.y * 0.6)
        .show(ui, |ui| {
            let padded = panel.inner_margin(Margin::symmetric(14, 8));
            Panel::left("driver")
                .frame(padded)
                .resizable(false)
                .exact_size(ui.available_width() * 0.52)
                .show(ui, |ui| driver_panel::show(ui, desk, session));
            CentralPanel::default().frame(padded).show(ui, |ui| records(ui, desk, session));
        });
    CentralPanel::default().frame(Frame::new().fill(desk.palette.canvas)).show(ui, |ui| line(ui, desk, session));
    forms::show(ui.ctx(), desk, session);
}

fn records(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (each, key) in [(Tab::Graph, "tab-graph"), (Tab::Books, "tab-books"), (Tab::Events, "tab-events")] {
            desk.on_click(tab(ui, desk, say!(desk, key), session.tab == each), SessionCommand::ShowTab(each));
        }
    });
    match session.tab {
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
    let scene =
        Scene { world, heads, viewed: briefing.viewed, duties: &briefing.duties, highlighted: &briefing.highlighted };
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
                legend::brief(ui, desk, briefing.viewed.map(|train| world.number(train)));
            });
        });
    });
    if let Some(x) = session.point_of_interest() {
        camera.keep_in_view(x);
    }
    for (element, response) in schematic::show(ui, desk, &scene, &session.geometry, &mut camera) {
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
        desk.on_click(quiet(ui, say!(desk, "fit")), SessionCommand::Fit);
        for (sign, key, factor) in [("+", "zoom-in", 1.3), ("−", "zoom-out", 1.0 / 1.3)] {
            desk.on_click(quiet(ui, sign.into()).on_hover_text(say!(desk, key)), SessionCommand::Zoom(factor));
        }
    });
}
