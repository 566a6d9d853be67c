//! The drawing of a line that the workspaces share. It reports what is under the pointer, and leaves
//! tooltips and menus to the workspace.

mod camera;
mod geometry;
mod labels;
pub mod legend;
mod overview;
mod signals;
mod stations;
mod tracks;
mod trains;

pub use camera::Camera;
pub use geometry::{Geometry, height_for};
pub use labels::canton_state;
pub use overview::overview;
pub use stations::role;

use super::command::Desk;
use super::theme::Palette;
use super::widgets::describe;
use crate::line::{Metres, SectionId, SignalId, StationId, StationTrack, Stretch, Track};
use crate::rules::{Duty, TrainId, World};
use crate::text::{Language, say};
use eframe::egui::{CursorIcon, Painter, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui};
use geometry::Rows;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Station(StationId),
    StationTrack(StationId, StationTrack),
    Track(SectionId, Track),
    Signal(SignalId),
    Train(TrainId),
}

/// What to draw.
pub struct Scene<'a> {
    pub world: World<'a>,
    pub heads: Vec<(TrainId, Metres)>,
    /// The train whose driver's view is shown, and his duties at the signals ahead.
    pub viewed: Option<TrainId>,
    pub duties: &'a [Duty],
    pub highlighted: &'a [Element],
}

/// One frame of drawing.
struct Canvas<'a> {
    ui: &'a Ui,
    painter: Painter,
    rect: Rect,
    palette: &'static Palette,
    language: Language,
    scene: &'a Scene<'a>,
    world: World<'a>,
    geometry: &'a Geometry,
    camera: &'a Camera,
    rows: Rows,
    visible: Stretch,
    responses: Vec<(Element, Response)>,
}

pub fn show(
    ui: &mut Ui,
    desk: &Desk,
    scene: &Scene,
    geometry: &Geometry,
    camera: &mut Camera,
) -> Vec<(Element, Response)> {
    let (rect, background) = ui.allocate_exact_size(ui.available_size(), Sense::DRAG);
    camera.steer(ui, &background, geometry);
    let mut canvas = Canvas {
        ui,
        painter: ui.painter_at(rect),
        rect,
        palette: desk.palette,
        language: desk.language,
        scene,
        world: scene.world,
        geometry,
        camera,
        rows: Rows::fitting(rect, scene.world.line(), camera.zoom()),
        visible: camera.visible(geometry),
        responses: Vec::new(),
    };
    canvas.regime_bands();
    canvas.tracks();
    canvas.stations();
    canvas.platform_numbers();
    canvas.signals();
    canvas.track_names();
    canvas.trains();
    canvas.responses
}

impl Canvas<'_> {
    fn x(&self, at: Metres) -> f32 {
        self.rect.center().x + self.camera.screen_from_world(self.geometry.world_from_metres(at))
    }

    fn station_x(&self, station: StationId) -> f32 {
        self.rect.center().x + self.camera.screen_from_world(self.geometry.centre(station))
    }

    /// Makes the area clickable, names it for screen readers, and rings it if the guide points at it.
    fn element(&mut self, element: Element, area: Rect) {
        if !self.rect.intersects(area) {
            return;
        }
        let response = self.ui.interact(area.intersect(self.rect), self.ui.scope_id().with(element), Sense::click());
        describe(&response, Role::Button, || element.name(self.language, self.world));
        if self.scene.highlighted.contains(&element) {
            self.painter.rect_stroke(area, 7.0, Stroke::new(2.0, self.palette.accent), StrokeKind::Outside);
        } else if response.hovered() || response.has_focus() {
            self.painter.rect_stroke(area, 7.0, Stroke::new(1.0, self.palette.weak), StrokeKind::Outside);
        }
        self.responses.push((element, response.on_hover_cursor(CursorIcon::PointingHand)));
    }
}

impl Element {
    pub fn name(self, language: Language, world: World) -> String {
        match self {
            Self::Station(station) => say!(language, "element-station", station = world.name(station)),
            Self::StationTrack(station, track) => {
                say!(
                    language,
                    "element-station-track",
                    station = world.name(station),
                    track = world.layout.track_number(station, track)
                )
            }
            Self::Track(section, track) => {
                say!(language, "element-track", track = track.name(), span = world.span(section.stretch()))
            }
            Self::Signal(signal) => say!(language, "element-signal", signal = language.signal(world, signal)),
            Self::Train(train) => say!(language, "task-run", train = world.number(train)),
        }
    }
}
