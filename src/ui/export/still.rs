//! One moment of a run, held still to be drawn.

use super::svg;
use crate::analysis::review::{Card, Trial};
use crate::guide;
use crate::line::{Passage, Place, SectionId, Stretch};
use crate::rules::{TrainId, World};
use crate::sim::{Simulation, Timeline};
use crate::text::{Language, say};
use crate::ui::cab::Cab;
use crate::ui::command::Desk;
use crate::ui::schematic::{self, Camera, Geometry, Scene, Spacing, legend};
use eframe::egui::{Frame, Margin, Panel, Rangef, Rect, Ui, vec2};
use maud::Markup;

/// Around the stations' centres, in points.
const MARGINS: f32 = 200.0;
const LEGEND_HEIGHT: f32 = 30.0;
/// What a row of a report's schematic holds, and the narrowest that one is drawn.
const ROW_WIDTH: f32 = 1150.0;

pub struct Still {
    pub run: Simulation,
    pub viewed: Option<TrainId>,
    /// Where there is something to see.
    pub stretch: Stretch,
}

/// The hop that the place is on, or the sections beside its station.
pub fn around(world: World, place: Place) -> Stretch {
    let section = |index: u16| SectionId(index.min(world.line().whole().high.0 - 1)).stretch();
    match place {
        Place::OpenLine { section, .. } => world.widen(section.stretch()).unwrap_or(section.stretch()),
        Place::Platform { station, .. } | Place::Points(Passage { station, .. }) => {
            section(station.0.saturating_sub(1)).union(section(station.0))
        }
    }
}

impl Still {
    /// The hazard; or else the first train to hold a notice, with its signals crossed out; or else, with no trouble at all, the first departure.
    pub fn most_telling(timeline: &Timeline) -> Self {
        let (record, world) = (timeline.farthest().record(), timeline.farthest().world());
        if let Some(mishap) = record.worst_hazard() {
            let mut replay = timeline.clone();
            replay.seek(mishap.time.after(1.0));
            return Self { run: replay.present().clone(), viewed: None, stretch: around(world, mishap.place) };
        }
        let notice = record.messages.iter().find_map(|message| {
            Some((message.time, message.telefonema.train?, message.telefonema.notice.as_ref()?.stretch()))
        });
        let is_troubled = record.deeds.iter().any(|deed| matches!(deed.action, crate::rules::Action::Order(_)));
        let departures = record
            .movements
            .iter()
            .filter(|_| !is_troubled)
            .map(|movement| (movement.time.after(60.0), movement.train, world.service(movement.train).journey()));
        let troubled = world.procedures().map(|procedure| procedure.id.stretch).reduce(Stretch::union);
        let Some((time, train, stretch)) = notice.or(departures.min_by(|a, b| a.0.0.total_cmp(&b.0.0))) else {
            return Self {
                run: timeline.farthest().clone(),
                viewed: None,
                stretch: troubled.unwrap_or(world.line().whole()),
            };
        };
        let mut replay = timeline.clone();
        replay.seek(time.after(1.0));
        Self { run: replay.present().clone(), viewed: Some(train), stretch }
    }

    /// A card's drawing for one direction.
    pub fn of_trial(card: &Card, trial: &Trial) -> Self {
        Self { run: trial.moment.clone(), viewed: Some(trial.train), stretch: card.stretch }
    }

    pub fn caption(&self, language: Language) -> String {
        match self.viewed {
            Some(train) => {
                say!(language, "still-of-train", time = self.run.now(), train = self.run.world().number(train))
            }
            None => say!(language, "still-at", time = self.run.now()),
        }
    }

    /// For a stretch that may be too long to be seen whole.
    pub fn keep_train_in_view(&self, geometry: &Geometry, camera: &mut Camera) {
        if let Some((head, _)) = self.viewed.and_then(|train| self.run.motion(train)) {
            let setting = Rangef::new(geometry.centre(self.stretch.low), geometry.centre(self.stretch.high));
            camera.keep_in_view(geometry.world_from_metres(head), Some(setting));
        }
    }

    pub fn draw(&self, ui: &mut Ui, desk: &Desk, geometry: &Geometry, camera: &mut Camera) -> schematic::Drawn {
        let world = self.run.world();
        let duties =
            self.viewed.and_then(|id| world.train(id)).map(|train| guide::duties_of(world, train)).unwrap_or_default();
        let scene = Scene::of(&self.run, self.viewed, &duties);
        let legend = Panel::bottom("still legend")
            .frame(Frame::new().inner_margin(Margin::symmetric(12, 4)))
            .show_separator_line(false);
        legend.show(ui, |ui| ui.horizontal(|ui| legend::brief(ui, desk, &scene)));
        schematic::show(ui, desk, &scene, geometry, camera)
    }

    /// The view from the cab of the viewed train. Returns whether there is one.
    pub fn draw_cab(&self, ui: &Ui, desk: &Desk, geometry: &Geometry, area: Rect) -> bool {
        let (world, viewed) = (self.run.world(), self.viewed.and_then(|id| self.run.world().train(id)));
        let duties = viewed.map(|train| guide::duties_of(world, train)).unwrap_or_default();
        let cab = viewed.and_then(|train| Cab::of(&self.run, train.id, &duties, true));
        cab.map(|cab| cab.windscreen(ui, desk, geometry, area)).is_some()
    }

    pub fn cab_to_svg(&self, language: Language) -> Option<Markup> {
        let (geometry, mut is_drawn) = (Geometry::new(self.run.world().layout, Spacing::Even), false);
        let drawing = svg::draw("cab", vec2(720.0, 300.0), language, |ui, desk| {
            is_drawn = self.draw_cab(ui, desk, &geometry, ui.max_rect())
        });
        is_drawn.then_some(drawing)
    }

    pub fn to_svg(&self, language: Language) -> Markup {
        self.part_to_svg(language, "schematic", self.stretch)
    }

    /// Its stretch in pieces that stay legible across a page. `name` keeps them apart from the page's other drawings.
    pub fn rows_to_svg(&self, language: Language, name: &str) -> impl Iterator<Item = Markup> {
        self.rows().into_iter().map(move |row| self.part_to_svg(language, name, row))
    }

    fn part_to_svg(&self, language: Language, name: &str, stretch: Stretch) -> Markup {
        let layout = self.run.world().layout;
        let geometry = Geometry::new(layout, Spacing::Even);
        let width = (geometry.centre(stretch.high) - geometry.centre(stretch.low) + MARGINS).max(ROW_WIDTH * 0.8);
        let size = vec2(width, schematic::height_for(&layout.line, Spacing::Even).max + LEGEND_HEIGHT + 20.0).round();
        let name = format!("{name}-{}-", stretch.low.0);
        svg::draw(&name, size, language, |ui, desk| _ = self.draw(ui, desk, &geometry, &mut Camera::showing(stretch)))
    }

    fn rows(&self) -> Vec<Stretch> {
        let geometry = Geometry::new(self.run.world().layout, Spacing::Even);
        let mut rows: Vec<Stretch> = Vec::new();
        for section in self.stretch.sections().map(SectionId::stretch) {
            match rows.last_mut() {
                Some(row) if geometry.centre(section.high) - geometry.centre(row.low) <= ROW_WIDTH => {
                    row.high = section.high
                }
                _ => rows.push(section),
            }
        }
        rows
    }
}
