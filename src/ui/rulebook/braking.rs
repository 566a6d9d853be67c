//! Why blocks exist: how far a train takes to stop, beside a car.

use crate::line::Speed;
use crate::line::braking::{DECELERATION, REACTION};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::strong;
use eframe::egui::{Slider, Ui};
use egui_plot::{Legend, Line, LineStyle, Plot};

/// Canosa's car, whose driver reacts at once.
const CAR: Brakes = Brakes { reaction: 0.0, deceleration: 5.0 };

#[derive(Clone, Copy)]
struct Brakes {
    reaction: f64,
    deceleration: f64,
}

pub struct Braking {
    speed: Speed,
    train: Brakes,
}

impl Brakes {
    /// Metres run, and the speed in km/h, from the need to stop until a stand.
    fn curve(self, speed: Speed) -> Vec<[f64; 2]> {
        let from = speed.metres_per_second();
        let point = |step: u8| {
            let now = from * (1.0 - f64::from(step) / 50.0);
            [from * self.reaction + (from * from - now * now) / (2.0 * self.deceleration), now * 3.6]
        };
        [[0.0, from * 3.6]].into_iter().chain((0..=50).map(point)).collect()
    }

    fn seconds(self, speed: Speed) -> f64 {
        self.reaction + speed.metres_per_second() / self.deceleration
    }
}

impl Default for Braking {
    fn default() -> Self {
        Self { speed: Speed(100), train: Brakes { reaction: REACTION, deceleration: DECELERATION } }
    }
}

impl Braking {
    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, height: f32) {
        ui.spacing_mut().slider_width = 260.0;
        ui.add(Slider::new(&mut self.speed.0, Speed::RANGE).text(say!(desk, "braking-speed")));
        ui.add(
            Slider::new(&mut self.train.deceleration, 0.2..=1.5)
                .step_by(0.1)
                .custom_formatter(|value, _| desk.language.decimal(value))
                .custom_parser(|text| text.trim().replace(',', ".").parse().ok())
                .text(say!(desk, "braking-deceleration")),
        );
        ui.add(Slider::new(&mut self.train.reaction, 0.0..=15.0).integer().text(say!(desk, "braking-reaction")));
        self.train.deceleration = self.train.deceleration.max(0.2);
        self.train.reaction = self.train.reaction.max(0.0);
        let [train, car] = [self.train, CAR].map(|brakes| brakes.curve(self.speed));
        let [far, near] = [&train, &car].map(|curve| curve.last().map_or(0.0, |[metres, _]| metres.round()));
        let [long, short] = [self.train, CAR].map(|brakes| brakes.seconds(self.speed).round());
        ui.label(strong(say!(desk, "braking-result", far = far, long = long, near = near, short = short), 14.5));
        let plot = Plot::new("braking")
            .height((height - 150.0).max(120.0))
            .legend(Legend::default())
            .include_y(0.0)
            .grid_color(desk.palette.border);
        plot.allow_drag(false)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .x_axis_label("m")
            .y_axis_label("km/h")
            .show(ui, |plot| {
                plot.line(Line::new(say!(desk, "braking-train"), train).color(desk.palette.accent).width(2.5));
                plot.line(
                    Line::new(say!(desk, "braking-car"), car)
                        .color(desk.palette.amber)
                        .width(2.5)
                        .style(LineStyle::dashed_dense()),
                );
            });
    }
}
