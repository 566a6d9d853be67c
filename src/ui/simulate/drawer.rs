//! The drawer under the schematic: the cab, the train graph, the books and the events.

use super::graph::Graph;
use super::session::{Session, SessionCommand};
use super::{books, cab_panel, events};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::arrow_steps;
use crate::ui::widgets::{describe, note, quiet, tab};
use eframe::egui::{
    Align, Button, CentralPanel, CursorIcon, Frame, Key, Layout, Margin, Panel, Rangef, Role, Sense, Stroke, Ui,
};
use serde::{Deserialize, Serialize};

const TABS_HEIGHT: f32 = 36.0;
const LEAST_HEIGHT: f32 = 170.0;
/// From this width there is room for the cab and another tab side by side.
const ROOM_FOR_TWO: f32 = 1300.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    #[default]
    Cab,
    Graph,
    Books,
    Events,
}

/// How the user has left it. It is among the settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Drawer {
    pub tab: Tab,
    pub hidden: bool,
    /// On a wide screen, the cab stays in view beside any other tab.
    pub with_cab: bool,
    /// In points. With none, it has what the schematic can spare.
    pub height: Option<u16>,
}

impl Drawer {
    pub fn showing(self, tab: Tab) -> Self {
        Self { tab, hidden: false, ..self }
    }
}

/// `spare` is the height that would leave the schematic all that it needs.
pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session, spare: f32) {
    let all =
        [(Tab::Cab, "tab-cab"), (Tab::Graph, "tab-graph"), (Tab::Books, "tab-books"), (Tab::Events, "tab-events")];
    // The cab and the graph would tell a station's RC where the trains are.
    let offered = &all[if session.briefing.station_view.is_some() { 2 } else { 0 }..];
    let (drawer, room) = (session.drawer, ui.available_size());
    let shown = offered.iter().find(|(tab, _)| *tab == drawer.tab).unwrap_or(&offered[0]).0;
    let may_pair = room.x >= ROOM_FOR_TWO && shown != Tab::Cab && offered.len() == all.len() && session.cab().is_some();
    let is_open = !drawer.hidden && (shown != Tab::Cab || session.cab().is_some());

    let heights = Rangef::new(LEAST_HEIGHT, (room.y - 150.0).max(LEAST_HEIGHT));
    let dragged = ui.data(|data| data.get_temp::<f32>(ui.scope_id().with("drawer height")));
    let height = heights.clamp(dragged.or(drawer.height.map(f32::from)).unwrap_or(spare.min(0.37 * room.y)));
    let frame = Frame::new().fill(desk.palette.panel).inner_margin(Margin::symmetric(12, 4));
    let panel =
        Panel::bottom("drawer").frame(frame).resizable(false).exact_size(if is_open { height } else { TABS_HEIGHT });
    let area = panel.show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for &(each, key) in offered {
                desk.on_click(
                    tab(ui, desk, say!(desk, key), shown == each && !drawer.hidden),
                    SessionCommand::SetDrawer(drawer.showing(each)),
                );
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                // The driver's controls need the whole row.
                if drawer.hidden || shown != Tab::Cab || session.run().handle().is_none() {
                    let toggle = quiet(ui, say!(desk, if drawer.hidden { "drawer-show" } else { "drawer-hide" }));
                    desk.on_click(toggle, SessionCommand::SetDrawer(Drawer { hidden: !drawer.hidden, ..drawer }));
                }
                if may_pair && is_open {
                    let pair = ui.add(Button::selectable(drawer.with_cab, say!(desk, "drawer-with-cab")));
                    desk.on_click(pair, SessionCommand::SetDrawer(Drawer { with_cab: !drawer.with_cab, ..drawer }));
                }
                if !drawer.hidden && (shown == Tab::Cab || (may_pair && drawer.with_cab)) {
                    cab_panel::tools(ui, desk, session);
                }
            });
        });
        if is_open && may_pair && drawer.with_cab {
            let cab = Panel::left("cab beside").frame(Frame::new().inner_margin(Margin { right: 12, ..Margin::ZERO }));
            cab.resizable(false)
                .exact_size(0.6 * ui.available_width())
                .show(ui, |ui| cab_panel::show(ui, desk, session));
        }
        if is_open {
            CentralPanel::default().frame(Frame::new()).show(ui, |ui| contents(ui, desk, session, shown));
        }
    });
    if is_open {
        handle(ui, desk, drawer, area.response.rect, heights);
    }
}

/// The drawer's top edge, which is dragged or moved with the arrows.
fn handle(ui: &Ui, desk: &mut Desk, drawer: Drawer, area: eframe::egui::Rect, heights: Rangef) {
    let (id, edge) =
        (ui.scope_id().with("drawer height"), area.with_min_y(area.top() - 3.0).with_max_y(area.top() + 3.0));
    let handle = ui.interact(edge, id, Sense::drag()).on_hover_cursor(CursorIcon::ResizeVertical);
    describe(&handle, Role::Splitter, || say!(desk, "drawer-resize"));
    let ink = if handle.hovered() || handle.dragged() { desk.palette.accent } else { desk.palette.track };
    ui.painter().hline(Rangef::point(area.center().x).expand(22.0), area.top() + 1.0, Stroke::new(3.0, ink));
    let steps = arrow_steps(ui, &handle, [Key::ArrowUp, Key::ArrowDown]);
    if let Some(pointer) = handle.interact_pointer_pos().filter(|_| handle.dragged()) {
        ui.data_mut(|data| data.insert_temp(id, area.bottom() - pointer.y));
    } else if handle.drag_stopped() || steps != 0.0 {
        ui.data_mut(|data| data.remove::<f32>(id));
        let height = Some(heights.clamp(area.height() - 20.0 * steps) as u16);
        desk.send(SessionCommand::SetDrawer(Drawer { height, ..drawer }));
    }
}

fn contents(ui: &mut Ui, desk: &mut Desk, session: &Session, tab: Tab) {
    match tab {
        Tab::Cab => cab_panel::show(ui, desk, session),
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
