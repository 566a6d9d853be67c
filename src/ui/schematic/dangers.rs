//! Obstructions and shunts, where they lie on their tracks.

use super::Canvas;

use crate::line::{Metres, Place, Track};
use crate::rules::{DangerKind, ShuntStage};

use eframe::egui::{Color32, Painter, Pos2, Rect, Stroke, StrokeKind, pos2, vec2};

/// A disc with a bar, like a portable stop signal.
pub fn paint_obstruction(painter: &Painter, at: Pos2, colour: Color32) {
    painter.circle(at, 7.5, colour, Stroke::new(1.0, Color32::WHITE));
    painter.hline(at.x - 4.5..=at.x + 4.5, at.y, Stroke::new(2.6, Color32::WHITE));
}

/// A vehicle with an arrow each way.
pub fn paint_shunt(painter: &Painter, at: Pos2, colour: Color32) {
    painter.rect(
        Rect::from_center_size(at, vec2(20.0, 13.0)),
        2.0,
        colour,
        Stroke::new(1.0, Color32::BLACK),
        StrokeKind::Inside,
    );
    for way in [-1.0, 1.0] {
        let arrow = [vec2(3.0 * way, -3.5), vec2(7.0 * way, 0.0), vec2(3.0 * way, 3.5)];
        painter.line(arrow.map(|offset| at + offset).into(), Stroke::new(1.6, Color32::BLACK));
    }
}

impl Canvas<'_> {
    pub(super) fn dangers(&self) {
        let (world, palette) = (self.world, self.palette);
        let point = |at: Metres, track: Track| pos2(self.view.x(at), self.view.rows.main(track));
        for danger in world.dangers() {
            let Some(at) = danger.track.map(|track| point(danger.at.metres(), track)) else { continue };
            self.symbol(at, |painter| match danger.kind {
                DangerKind::Shunt => paint_shunt(painter, at, palette.amber),
                _ => paint_obstruction(painter, at, palette.red),
            });
        }
        let inside = world
            .troubles()
            .shunts
            .iter()
            .filter(|shunt| shunt.stage == ShuntStage::UnderWay && !shunt.outside && !shunt.has_overrun);
        for outlet in inside.map(|shunt| shunt.outlet) {
            let [near, far] = [outlet.side.opposite(), outlet.side]
                .map(|end| world.layout.end_of(Place::Points(outlet.straight()), end).0);
            let at = point(Metres(near.midpoint(far)), outlet.track);
            self.symbol(at, |painter| paint_shunt(painter, at, palette.amber));
        }
    }
}
