//! What only some blocks have: a braking curve ahead of each train, a staff, and detectors.

use super::Canvas;
use crate::line::{BlockSystem, Metres, Place, Track};
use crate::rules::{driver, other};
use crate::ui::theme::regular;
use eframe::egui::{Align2, Color32, Painter, Pos2, Shape, Stroke, pos2, vec2};

/// Of a curve, at the train's top speed. It has a row of its own under the tracks.
const CURVE_HEIGHT: f32 = 17.0;

/// A rod with a ring at one end.
pub fn paint_staff(painter: &Painter, at: Pos2, colour: Color32) {
    painter.line_segment([at - vec2(11.0, 0.0), at + vec2(4.0, 0.0)], Stroke::new(2.6, colour));
    painter.circle_stroke(at + vec2(7.5, 0.0), 3.5, Stroke::new(2.0, colour));
}

pub fn paint_detector(painter: &Painter, at: Pos2, colour: Color32) {
    let corners = [vec2(0.0, -5.0), vec2(5.0, 0.0), vec2(0.0, 5.0), vec2(-5.0, 0.0)].map(|offset| at + offset);
    painter.add(Shape::convex_polygon(corners.into(), colour, Stroke::NONE));
}

/// A braking curve in small, for the legend.
pub fn paint_curve(painter: &Painter, at: Pos2, colour: Color32) {
    let points = [vec2(-11.0, -6.0), vec2(0.0, -6.0), vec2(6.0, -3.0), vec2(9.0, 2.0), vec2(9.0, 8.0)];
    painter.line(points.map(|offset| at + offset).into(), Stroke::new(1.8, colour));
}

impl Canvas<'_> {
    pub(super) fn braking_curves(&self) {
        // A station's RC does not see into the cab.
        for (id, curve) in self.scene.curves.iter().filter(|_| self.scene.station_view.is_none()) {
            let (Some(train), Some(&(end, last_speed))) = (self.world.train(*id), curve.last()) else { continue };
            let (top, height) = (curve.iter().map(|&(_, speed)| speed).fold(90.0, f64::max), self.scaled(CURVE_HEIGHT));
            // Along the track that it is on, or is leaving by.
            let mut way =
                std::iter::once(train.head).chain(driver::ahead(self.world, train).take(2).map(|ahead| ahead.place));
            let y =
                self.view.path(way.find(|place| matches!(place, Place::OpenLine { .. })).unwrap_or(train.head))[0].y;
            let foot = self.view.rows.systems() + height / 2.0;
            let point = |&(at, speed): &(Metres, f64)| pos2(self.view.x(at), foot - height * (speed / top) as f32);
            self.painter.add(Shape::line(curve.iter().map(point).collect(), Stroke::new(1.8, self.palette.accent)));
            if last_speed == 0.0 {
                self.painter.vline(self.view.x(end), y - 8.0..=y + 8.0, Stroke::new(3.0, self.palette.accent));
            }
        }
    }

    pub(super) fn staffs_and_detectors(&self) {
        let (world, y) = (self.world, self.view.rows.main(Track::I));
        for hop in world.every_hop().filter(|hop| hop.overlaps(self.visible)) {
            let ends = [hop.first_section(), hop.sections().next_back().unwrap_or(hop.first_section())];
            let [low, high] = [world.line().open_line(ends[0])[0], world.line().open_line(ends[1])[1]];
            match world.section_of(hop).block {
                BlockSystem::Token => {
                    let holder = other::permits_on(world, hop)
                        .find_map(|held| self.scene.heads.iter().find(|(id, _)| *id == held.departure.train));
                    let at_rest = self.view.station_x(hop.end(other::token_end(world, hop)));
                    let at = pos2(holder.map_or(at_rest, |&(_, head)| self.view.x(head)), self.view.rows.systems());
                    self.symbol(at, |painter| paint_staff(painter, at, self.palette.amber));
                }
                BlockSystem::SimplifiedElectric if self.view.x(high) - self.view.x(low) > 120.0 => {
                    let places = [
                        (low, -18.0, "PDS·PDL"),
                        (Metres((low.0 + high.0) / 2.0), 0.0, "PDP"),
                        (high, 18.0, "PDS·PDL"),
                    ];
                    for (at, shift, name) in places {
                        let centre = pos2(self.view.x(at), y);
                        self.symbol(centre, |painter| paint_detector(painter, centre, self.palette.amber));
                        let name =
                            self.painter.layout_no_wrap(name.into(), regular(self.scaled(10.5)), self.palette.amber);
                        let label = Align2::CENTER_CENTER
                            .anchor_size(pos2(centre.x + shift, self.view.rows.systems()), name.size());
                        if self.shows_whole(label) {
                            self.painter.galley(label.min, name, self.palette.amber);
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
