//! Trains, each a tag whose point is its head.

use super::{Canvas, Element};
use crate::line::Place;
use crate::ui::theme::bold;
use eframe::egui::{Pos2, Rect, Shape, Stroke, pos2, remap_clamp, vec2};

const HALF_HEIGHT: f32 = 8.5;
const NOSE: f32 = 8.0;
/// Around a train in a hazard.
const RING: f32 = 24.0;

impl Canvas<'_> {
    pub(super) fn trains(&mut self) {
        let mut tags: Vec<Rect> = Vec::new();
        let mut heads = self.scene.heads.clone();
        // The viewed train has first claim to room for its number.
        heads.sort_by_key(|&(id, _)| Some(id) != self.scene.viewed);
        let endangered: Vec<_> = self.scene.hazards.iter().flat_map(|mishap| mishap.hazard.trains).collect();
        if !endangered.is_empty() {
            let progress = |&(id, at): &(_, crate::line::Metres)| at.0 * self.world.service(id).heading().sign();
            heads.sort_by(|a, b| progress(b).total_cmp(&progress(a)));
        }
        for (train, at) in heads
            .iter()
            .filter(|(id, _)| endangered.contains(id))
            .filter_map(|&(id, at)| Some((self.world.train(id)?, at)))
        {
            let head = self.point_on(train.head, self.view.x(at));
            self.painter.circle(head, RING, self.palette.red.gamma_multiply(0.2), Stroke::new(2.0, self.palette.red));
            super::paint_flag(&self.painter, self.palette, head - vec2(0.0, RING), crate::line::Level::Error);
        }
        for (id, at) in heads {
            let Some(train) = self.world.train(id) else { continue };
            let (mut head, back) = (self.point_on(train.head, self.view.x(at)), -train.heading.sign() as f32);
            let is_endangered = endangered.contains(&id);
            // Both numbers of a hazard have to be read, so the second train stands off.
            while is_endangered && tags.iter().any(|other| other.expand2(vec2(2.0, HALF_HEIGHT)).contains(head)) {
                head.x += back;
            }
            let number = self.painter.layout_no_wrap(self.world.number(id), bold(12.0), self.palette.canvas);
            let tag = |length: f32| {
                Rect::from_two_pos(head - vec2(0.0, HALF_HEIGHT), head + vec2(back * length, HALF_HEIGHT))
            };
            let full = number.size().x + NOSE + 8.0;
            let numbered = !tags.iter().any(|other| other.intersects(tag(full)));
            let length = if numbered { full } else { NOSE + 3.0 };
            let mut outline: Vec<_> = [(0.0, 0.0), (NOSE, -1.0), (length, -1.0), (length, 1.0), (NOSE, 1.0)]
                .map(|(along, across)| head + vec2(back * along, across * HALF_HEIGHT))
                .into();
            if back < 0.0 {
                outline.reverse();
            }
            let edge = if is_endangered {
                Stroke::new(2.5, self.palette.red)
            } else if self.scene.viewed == Some(id) {
                Stroke::new(2.5, self.palette.accent)
            } else {
                Stroke::new(1.0, self.palette.canvas)
            };
            self.painter.add(Shape::convex_polygon(outline, self.palette.text, edge));
            if numbered {
                let middle = head + vec2(back * (NOSE + length - 2.0) / 2.0, 0.0);
                self.painter.galley(middle - number.size() / 2.0, number, self.palette.canvas);
            }
            tags.push(tag(length));
            self.element(Element::Train(id), tag(length).expand(2.0));
        }
    }

    pub(super) fn point_on(&self, place: Place, x: f32) -> Pos2 {
        let mut path = self.view.path(place);
        path.sort_by(|a, b| a.x.total_cmp(&b.x));
        let after = path.partition_point(|point| point.x < x).min(path.len() - 1);
        let (from, to) = (path[after.saturating_sub(1)], path[after]);
        pos2(x, if from.x < to.x { remap_clamp(x, from.x..=to.x, from.y..=to.y) } else { to.y })
    }
}
