//! The drawing of a line that the workspaces share. It reports what is under the pointer, and leaves
//! tooltips and menus to the workspace.

mod camera;
mod cantons;
mod dangers;
pub mod features;
mod geometry;
mod labels;
pub mod legend;
mod overview;
mod panel;
mod projection;
mod rows;
pub mod signals;
mod station_tracks;
mod stations;
mod systems;
mod tracks;
mod trains;

pub use camera::Camera;
pub use geometry::{Geometry, SCALE, Spacing};
pub use labels::{canton_state, track_notes};
pub use overview::overview;
pub use projection::Projection;
pub use rows::{height_for, height_for_signals};
pub use stations::role;

use super::command::{Command, Desk};
use super::theme::Palette;
use super::widgets::{describe, quiet};
use crate::line::{
    Crossover, HaltId, Layout, Level, Metres, Part, SectionId, SignalId, StationId, StationTrack, Stretch, Track,
};
use crate::rules::{Duty, TrainId, World};
use crate::sim::{Mishap, Simulation, StationView};
use crate::text::{Language, say};
use eframe::egui::emath::TSTransform;
use eframe::egui::layers::ShapeIdx;
use eframe::egui::{CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui};

pub const ZOOM_STEP: f32 = 1.3;
/// With more trains than this, only the viewed one has its braking curve drawn.
const MOST_CURVES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Station(StationId),
    /// A station's ML or MC. Only the editor tells it from its station.
    Badge(StationId),
    StationTrack(StationId, StationTrack),
    /// Only in the editor.
    Crossover(StationId, Crossover),
    Track(SectionId, Track),
    Signal(SignalId),
    Points(SectionId, usize, Track),
    Halt(HaltId),
    Crossing(usize),
    Limit(usize),
    KmBreak(usize),
    Train(TrainId),
}

/// What to draw.
pub struct Scene<'a> {
    pub world: World<'a>,
    pub heads: Vec<(TrainId, Metres)>,
    /// The trains that are late, with the minutes.
    pub delays: Vec<(TrainId, u32)>,
    /// The train whose driver's view is shown, and his duties at the signals ahead.
    pub viewed: Option<TrainId>,
    pub duties: &'a [Duty],
    pub highlighted: &'a [Element],
    pub editing: Option<Marks<'a>>,
    /// Whether assumed equipment is told from that which the author has entered.
    pub marks_assumed: bool,
    /// Routes and aspects beyond it are not drawn.
    pub station_view: Option<StationView>,
    pub hazards: &'a [Mishap],
    /// For trains on cab signalling: the speed that is allowed at each point ahead.
    pub curves: Vec<(TrainId, Vec<(Metres, f64)>)>,
}

impl<'a> Scene<'a> {
    pub fn still(world: World<'a>) -> Self {
        Self {
            world,
            heads: Vec::new(),
            delays: Vec::new(),
            viewed: None,
            duties: &[],
            highlighted: &[],
            editing: None,
            marks_assumed: false,
            station_view: None,
            hazards: &[],
            curves: Vec::new(),
        }
    }

    pub fn of(run: &'a Simulation, viewed: Option<TrainId>, duties: &'a [Duty]) -> Self {
        let heads = run.world().trains().iter().filter_map(|train| Some((train.id, run.motion(train.id)?.0)));
        let is_drawn = |&id: &TrainId| run.world().trains().len() <= MOST_CURVES || viewed == Some(id);
        let curves = run
            .world()
            .trains()
            .iter()
            .map(|train| train.id)
            .filter(is_drawn)
            .filter_map(|id| Some((id, run.braking_curve(id)?)));
        Self {
            heads: heads.collect(),
            delays: run.late_trains().map(|(train, seconds)| (train, seconds / 60)).collect(),
            curves: curves.collect(),
            viewed,
            duties,
            hazards: run.standing_hazards(),
            ..Self::still(run.world())
        }
    }
}

/// What the editor marks on the line.
#[derive(Clone, Copy)]
pub struct Marks<'a> {
    pub selected: &'a [Part],
    pub flagged: &'a [(Part, Level)],
}

/// One frame of drawing.
struct Canvas<'a> {
    ui: &'a Ui,
    painter: Painter,
    palette: &'static Palette,
    language: Language,
    scene: &'a Scene<'a>,
    world: World<'a>,
    view: Projection<'a>,
    visible: Stretch,
    responses: Vec<(Element, Response)>,
}

/// The canvas itself, and each thing drawn on it, the topmost last.
pub struct Drawn {
    pub background: Response,
    pub elements: Vec<(Element, Response)>,
}

pub fn show(ui: &mut Ui, desk: &Desk, scene: &Scene, geometry: &Geometry, camera: &mut Camera) -> Drawn {
    let sense = if scene.editing.is_some() { Sense::CLICK | Sense::DRAG } else { Sense::DRAG };
    let (rect, background) = ui.allocate_exact_size(ui.available_size(), sense);
    // In the editor, a drag is the tool's to interpret.
    if scene.editing.is_none() {
        camera.drag(background.drag_delta().x);
    }
    camera.steer(ui, rect, geometry);
    let mut canvas = Canvas {
        ui,
        painter: ui.painter_at(rect),
        palette: desk.palette,
        language: desk.language,
        scene,
        world: scene.world,
        view: Projection::new(rect, scene.world.layout, geometry, camera),
        visible: camera.visible(geometry),
        responses: Vec::new(),
    };
    if let Some(wrapping) =
        panel::Wrapping::fitting(rect, scene.world.line()).filter(|_| camera.is_too_far_out(geometry))
    {
        canvas.panel(wrapping);
        return Drawn { background, elements: canvas.responses };
    }
    canvas.regime_bands();
    canvas.tracks();
    canvas.features();
    canvas.stations();
    canvas.signals();
    canvas.track_labels();
    if scene.editing.is_some() {
        canvas.cantons();
    }
    canvas.haze();
    canvas.track_names();
    canvas.braking_curves();
    canvas.staffs_and_detectors();
    canvas.dangers();
    canvas.trains();
    Drawn { background, elements: canvas.responses }
}

impl Canvas<'_> {
    /// A length or a type size, at the drawing's scale.
    fn scaled(&self, size: f32) -> f32 {
        size * self.view.rows.scale
    }

    fn is_assumed(&self, part: Part) -> bool {
        self.scene.marks_assumed && self.world.line().is_assumed(part)
    }

    /// Paints a symbol at the drawing's scale, around its `centre`.
    fn symbol(&self, centre: Pos2, paint: impl FnOnce(&Painter)) {
        self.sized_symbol(centre, 1.0, paint);
    }

    /// The same at a share of its usual `size`.
    fn sized_symbol(&self, centre: Pos2, size: f32, paint: impl FnOnce(&Painter)) {
        let (context, layer, scale) = (self.painter.ctx(), self.painter.layer_id(), self.scaled(size));
        let next = || context.graphics_mut(|graphics| graphics.entry(layer).next_idx().0);
        let first = next();
        paint(&self.painter);
        let (painted, growth) = (first..next(), TSTransform::new(centre.to_vec2() * (1.0 - scale), scale));
        context.graphics_mut(|graphics| {
            painted.for_each(|index| {
                graphics
                    .entry(layer)
                    .mutate_shape(ShapeIdx(index), |clipped_shape| clipped_shape.shape.transform(growth))
            })
        });
    }

    /// Makes the area clickable, names it for screen readers, and marks it if it is picked out.
    fn element(&mut self, element: Element, area: Rect) {
        if !self.view.rect.intersects(area) {
            return;
        }
        let response =
            self.ui.interact(area.intersect(self.view.rect), self.ui.scope_id().with(element), Sense::click());
        describe(&response, Role::Button, || element.name(self.language, self.world));
        let part = element.part(self.world.layout).filter(|_| !matches!(element, Element::Badge(_)));
        let marks = self.scene.editing.zip(part);
        if self.scene.highlighted.contains(&element)
            || marks.is_some_and(|(marks, part)| marks.selected.contains(&part))
        {
            self.painter.rect_stroke(area, 7.0, Stroke::new(2.0, self.palette.accent), StrokeKind::Outside);
        } else if response.hovered() || response.has_focus() {
            self.painter.rect_stroke(area, 7.0, Stroke::new(1.0, self.palette.weak), StrokeKind::Outside);
        }
        let flag = marks.and_then(|(marks, part)| marks.flagged.iter().find(|(flagged, _)| *flagged == part));
        if let Some(&(_, level)) = flag {
            paint_flag(&self.painter, self.palette, area.right_top(), level);
        }
        self.responses.push((element, response.on_hover_cursor(CursorIcon::PointingHand)));
    }
}

/// A disc for an error, and a triangle for a warning.
pub fn paint_flag(painter: &Painter, palette: &Palette, at: Pos2, level: Level) {
    let corners = [(0.0, -8.0), (7.5, 6.0), (-7.5, 6.0)].map(|offset| at + eframe::egui::Vec2::from(offset));
    match level {
        Level::Error => painter.circle_filled(at, 7.0, palette.red),
        Level::Warning => {
            painter.add(eframe::egui::Shape::convex_polygon(corners.into(), palette.yellow, Stroke::NONE))
        }
    };
    painter.vline(at.x, at.y - 3.8..=at.y + 1.2, Stroke::new(1.8, palette.canvas));
    painter.circle_filled(at + eframe::egui::vec2(0.0, 3.6), 1.1, palette.canvas);
}

impl Element {
    /// What stands for the part in a drawing.
    pub fn of(layout: &Layout, part: Part) -> Option<Self> {
        Some(match part {
            Part::Station(id) | Part::Crossover(id, _) => Self::Station(id),
            Part::StationTrack(id, track) => Self::StationTrack(id, track),
            Part::Section(id) => Self::Track(id, Track::I),
            Part::Signal(site) => Self::Signal(layout.signal_at(site)?),
            Part::Points(id, index) => Self::Points(id, index, Track::I),
            Part::Halt(id) => Self::Halt(id),
            Part::Crossing(index) => Self::Crossing(index),
            Part::Limit(index) => Self::Limit(index),
            Part::KmBreak(index) => Self::KmBreak(index),
        })
    }

    /// What the author would call it.
    pub fn part(self, layout: &Layout) -> Option<Part> {
        Some(match self {
            Self::Station(id) | Self::Badge(id) => Part::Station(id),
            Self::StationTrack(id, track) => Part::StationTrack(id, track),
            Self::Crossover(id, crossover) => Part::Crossover(id, crossover),
            Self::Track(id, _) => Part::Section(id),
            Self::Signal(id) => Part::Signal(layout.signal(id).site?),
            Self::Points(id, index, _) => Part::Points(id, index),
            Self::Halt(id) => Part::Halt(id),
            Self::Crossing(index) => Part::Crossing(index),
            Self::Limit(index) => Part::Limit(index),
            Self::KmBreak(index) => Part::KmBreak(index),
            Self::Train(_) => return None,
        })
    }

    /// Whether it is a thing that stands on or by the track, and not the track itself.
    pub fn is_solid(self) -> bool {
        !matches!(self, Self::Track(..) | Self::StationTrack(..) | Self::Crossover(..))
    }

    pub fn name(self, language: Language, world: World) -> String {
        match self {
            Self::Badge(station) => say!(language, "element-badge", station = world.name(station)),
            Self::Track(section, track) => {
                say!(language, "element-track", track = track.name(), span = world.span(section.stretch()))
            }
            Self::Signal(id) if !world.layout.signal(id).absent => {
                say!(language, "element-signal", signal = language.signal(world, id))
            }
            Self::Train(train) => say!(language, "task-run", train = world.number(train)),
            _ => self.part(world.layout).map(|part| language.part(world.line(), part)).unwrap_or_default(),
        }
    }
}

/// From right to left.
pub fn zoom_buttons<C: Into<Command>>(ui: &mut Ui, desk: &mut Desk, fit: C, zoom: fn(f32) -> C) {
    desk.on_click(quiet(ui, say!(desk, "fit")), fit);
    for (sign, key, factor) in [("+", "zoom-in", ZOOM_STEP), ("−", "zoom-out", 1.0 / ZOOM_STEP)] {
        desk.on_click(quiet(ui, sign.into()).on_hover_text(say!(desk, key)), zoom(factor));
    }
}
