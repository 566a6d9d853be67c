//! The view from the cab, and the strip of the signals ahead. Both are drawn from the layout, and mark signals by the
//! same duties as the schematic does, so the two cannot disagree.

mod instruments;
mod landscape;
mod lineside;
pub mod signal_head;
mod strip;
mod survey;

pub use strip::strip;

use super::command::Desk;
use super::schematic::Geometry;
use super::widgets::describe;
use crate::line::{Metres, Place, SignalId};
use crate::rules::{Duty, Train, TrainId, Treatment, World, driver};
use crate::sim::Simulation;
use crate::text::say;
use eframe::egui::{Rect, Role, Sense, Stroke, StrokeKind, Ui};
use survey::Survey;

/// What one driver has before him.
#[derive(Clone, Copy)]
pub struct Cab<'a> {
    run: &'a Simulation,
    world: World<'a>,
    train: &'a Train,
    head: Metres,
    duties: &'a [Duty],
    /// Whether it is shown what each signal is to him.
    shows_marks: bool,
}

impl<'a> Cab<'a> {
    pub fn of(run: &'a Simulation, train: TrainId, duties: &'a [Duty], shows_marks: bool) -> Option<Self> {
        let (world, (head, _)) = (run.world(), run.motion(train)?);
        Some(Self { run, world, train: world.train(train)?, head, duties, shows_marks })
    }

    /// In metres; negative for what has been passed.
    fn distance_to(self, at: Metres) -> f64 {
        (at - self.head).0 * self.train.heading.sign()
    }

    fn distance_to_signal(self, id: SignalId) -> f64 {
        let signal = self.world.layout.signal(id);
        self.distance_to(self.world.layout.end_of(signal.place, signal.heading))
    }

    fn mark_on(self, id: SignalId) -> Treatment {
        let duty = self.duties.iter().find(|duty| duty.signal == id).filter(|_| self.shows_marks);
        duty.map_or(Treatment::Obeyed, |duty| duty.treatment)
    }

    /// The places that the train is on and is bound for.
    fn way(self) -> impl Iterator<Item = Place> + 'a {
        self.train.places().chain(driver::expected_way(self.world, self.train).take(3).map(|ahead| ahead.place))
    }

    /// The view through the windscreen, with the instruments over it.
    pub fn windscreen(self, ui: &Ui, desk: &Desk, geometry: &Geometry, area: Rect) {
        let (painter, survey) = (ui.painter_at(area), Survey::new(self, geometry, area));
        let scenery = landscape::Scenery::of(desk.palette);
        landscape::paint(&painter, &survey, scenery);
        lineside::paint(&painter, &survey, scenery);
        ui.painter().rect_stroke(area, 2.0, Stroke::new(1.0, desk.palette.border), StrokeKind::Outside);
        let view = ui.interact(area, ui.scope_id().with("windscreen"), Sense::hover());
        describe(&view, Role::Image, || say!(desk, "cab-view", train = self.world.number(self.train.id)));
        instruments::show(ui, desk, &survey);
    }
}
