//! What lies flat or far off: the sky, the hills, the ground, roads and the tracks.

use super::survey::{FARTHEST, NEAREST, Spot, Survey, aside_at};
use crate::ui::theme::{Palette, rgb};
use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, pos2};

/// Half the Iberian gauge.
const HALF_GAUGE: f32 = 0.85;
const SLEEPERS_EVERY: f64 = 1.6;
const SLEEPERS_UNTIL: f64 = 260.0;
/// Bands stand for gradients, which a drawing for a report could not have.
const BANDS: u8 = 14;

pub struct Scenery {
    sky: [Color32; 2],
    hills: [Color32; 2],
    /// Near and far.
    ground: [Color32; 2],
    ballast: Color32,
    sleeper: Color32,
    rail: Color32,
    road: Color32,
    pub foliage: Color32,
    pub concrete: Color32,
}

const DUSK: Scenery = Scenery {
    sky: [rgb(0x152647), rgb(0x8a7a8c)],
    hills: [rgb(0x4a5273), rgb(0x333f58)],
    ground: [rgb(0x1c2a20), rgb(0x323f3c)],
    ballast: rgb(0x3b3c44),
    sleeper: rgb(0x5d5e68),
    rail: rgb(0xc9cedb),
    road: rgb(0x2a2c33),
    foliage: rgb(0x17301f),
    concrete: rgb(0x74788a),
};

const DAY: Scenery = Scenery {
    sky: [rgb(0x6fa8e8), rgb(0xe2eefa)],
    hills: [rgb(0xa9bdd6), rgb(0x8aa6a8)],
    ground: [rgb(0x8fa35e), rgb(0xb3bd8c)],
    ballast: rgb(0x8d8880),
    sleeper: rgb(0xbdb9b0),
    rail: rgb(0x3d3f47),
    road: rgb(0x5c5e66),
    foliage: rgb(0x47703f),
    concrete: rgb(0xd5d2ca),
};

impl Scenery {
    pub fn of(palette: &Palette) -> &'static Self {
        if palette.canvas.r() > 128 { &DAY } else { &DUSK }
    }

    /// The colour as the air leaves it at that distance.
    pub fn hazed(&self, colour: Color32, ahead: f64) -> Color32 {
        colour.lerp_to_gamma(self.hills[1], (ahead / 1400.0).clamp(0.0, 0.75) as f32)
    }
}

/// From 0 to 1, and the same each time for the same number.
pub fn scatter(number: i64, salt: u64) -> f32 {
    use std::hash::BuildHasher;
    (foldhash::quality::FixedState::with_seed(salt).hash_one(number) % 1000) as f32 / 1000.0
}

/// The corners may go round either way.
pub fn fill(painter: &Painter, mut corners: Vec<Pos2>, colour: Color32) {
    let turns = corners.iter().zip(corners.iter().cycle().skip(1));
    if turns.map(|(a, b)| a.x * b.y - b.x * a.y).sum::<f32>() < 0.0 {
        corners.reverse();
    }
    painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
}

/// A level strip from one spot to another, between two distances to their right.
pub fn strip(
    painter: &Painter,
    survey: &Survey,
    ends: [Spot; 2],
    [left, right]: [f32; 2],
    height: f32,
    colour: Color32,
) {
    let corner = |spot: Spot, by: f32| survey.at(Spot { aside: spot.aside + by, ..spot }, height);
    fill(
        painter,
        vec![corner(ends[0], left), corner(ends[1], left), corner(ends[1], right), corner(ends[0], right)],
        colour,
    );
}

pub fn paint(painter: &Painter, survey: &Survey, scenery: &Scenery) {
    let area = survey.area;
    gradient(painter, area.with_max_y(survey.horizon), scenery.sky);
    hills(painter, survey, scenery);
    gradient(painter, area.with_min_y(survey.horizon), [scenery.ground[1], scenery.ground[0]]);
    let lengths: Vec<_> = survey.tracks.iter().flat_map(|axis| lengths_in_sight(axis)).collect();
    lengths.iter().for_each(|&ends| strip(painter, survey, ends, [-2.2, 2.2], 0.0, scenery.ballast));
    for (ahead, _) in survey.every(SLEEPERS_EVERY, SLEEPERS_UNTIL) {
        let thickness =
            survey.at(Spot { ahead, aside: 0.0 }, 0.0).y - survey.at(Spot { ahead: ahead + 0.55, aside: 0.0 }, 0.0).y;
        // Those too thin to see would only shimmer.
        let stroke =
            Stroke::new(thickness.max(0.6), scenery.sleeper.gamma_multiply((thickness * 2.5 - 0.1).clamp(0.0, 1.0)));
        for aside in survey.tracks.iter().filter_map(|axis| aside_at(axis, ahead)).filter(|_| stroke.color.a() > 0) {
            painter.line_segment([-1.3, 1.3].map(|by| survey.at(Spot { ahead, aside: aside + by }, 0.0)), stroke);
        }
    }
    for crossing in &survey.cab.world.line().crossings {
        let ahead = survey.cab.distance_to(crossing.km.into());
        if (NEAREST..FARTHEST).contains(&ahead) {
            strip(
                painter,
                survey,
                [ahead, ahead + 9.0].map(|ahead| Spot { ahead, aside: 0.0 }),
                [-300.0, 300.0],
                0.0,
                scenery.road,
            );
        }
    }
    for (ends, side) in lengths.iter().flat_map(|&ends| [(ends, -HALF_GAUGE), (ends, HALF_GAUGE)]) {
        let width = (0.1 * survey.scale(ends[0].ahead).min(survey.scale(ends[1].ahead) * 1.5)).clamp(0.5, 3.0);
        let rail = ends.map(|spot| survey.at(Spot { aside: spot.aside + side, ..spot }, 0.1));
        painter.line_segment(rail, Stroke::new(width, scenery.hazed(scenery.rail, ends[0].ahead)));
    }
}

/// The axis in lengths that are short enough to be drawn straight.
fn lengths_in_sight(axis: &[Spot]) -> Vec<[Spot; 2]> {
    let (first, last) = (axis[0].ahead.max(NEAREST), axis[axis.len() - 1].ahead.min(FARTHEST));
    let regular = [-6.0, 0.0, 10.0, 25.0, 60.0, 130.0, 280.0, 600.0, 1400.0].into_iter();
    let mut stops: Vec<_> = regular
        .chain(axis.iter().map(|spot| spot.ahead))
        .filter(|at| first < *at && *at < last)
        .chain([first, last])
        .collect();
    stops.sort_by(f64::total_cmp);
    let spots: Vec<_> =
        stops.into_iter().filter_map(|ahead| Some(Spot { ahead, aside: aside_at(axis, ahead)? })).collect();
    spots.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn gradient(painter: &Painter, area: Rect, [top, bottom]: [Color32; 2]) {
    for band in (0..BANDS).map(|band| f32::from(band) / f32::from(BANDS)) {
        painter.rect_filled(
            area.with_min_y(area.top() + band * area.height()),
            0.0,
            top.lerp_to_gamma(bottom, band * band),
        );
    }
}

fn hills(painter: &Painter, survey: &Survey, scenery: &Scenery) {
    let area = survey.area;
    for (range, (colour, height)) in (0..).zip(scenery.hills.into_iter().zip([0.17, 0.08])) {
        for peak in 0..8 {
            let x = area.left() + area.width() * (peak as f32 + scatter(peak, range) - 0.5) / 7.0;
            let (top, half) = (height * area.height() * (0.45 + 0.55 * scatter(peak, range + 7)), area.width() * 0.2);
            let outline = [(-1.0, 0.0), (-0.3, 0.85), (0.0, 1.0), (0.35, 0.8), (1.0, 0.0)];
            fill(
                painter,
                outline.map(|(across, up)| pos2(x + across * half, survey.horizon + 1.0 - up * top)).into(),
                colour,
            );
        }
    }
}
