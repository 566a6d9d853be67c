//! Trains, each a tag whose point is its head.

use super::{Canvas, Element};
use crate::line::{Metres, Passage, Place};
use crate::rules::{Train, TrainId};
use crate::ui::theme::bold;
use eframe::egui::{Color32, Pos2, Rect, Shape, Stroke, pos2, vec2};

const HALF_HEIGHT: f32 = 8.5;
const NOSE: f32 = 8.0;
/// About half a tag, which is where its number is.
const MIDDLE: f32 = 22.0;

impl Canvas<'_> {
    pub(super) fn trains(&mut self) {
        let heads = self
            .scene
            .heads
            .iter()
            .filter_map(|&(id, at)| Some((id, self.head_of(self.world.train(id)?, self.view.x(at)), at)));
        self.tags(heads.collect());
    }

    /// Each train with its head on the screen and on the line.
    pub(super) fn tags(&mut self, mut heads: Vec<(TrainId, Pos2, Metres)>) {
        let world = self.world;
        let endangered: Vec<_> = self.scene.hazards.iter().flat_map(|mishap| mishap.hazard.trains).collect();
        // The train in front keeps its place, and the viewed one has first claim to room for its number.
        let progress = |&(id, _, at): &(TrainId, Pos2, Metres)| at.0 * world.service(id).heading().sign();
        heads.sort_by(|a, b| progress(b).total_cmp(&progress(a)));
        heads.sort_by_key(|&(id, ..)| !endangered.contains(&id) && Some(id) != self.scene.viewed);
        let (mut tags, [half_height, nose]) = (Vec::<Rect>::new(), [HALF_HEIGHT, NOSE].map(|size| self.scaled(size)));
        for (id, mut head, _) in heads {
            let (back, is_endangered) = (-world.service(id).heading().sign() as f32, endangered.contains(&id));
            // The mark tells a train in a hazard without its colour.
            let name = if is_endangered { format!("! {}", world.number(id)) } else { world.number(id) };
            let (fill, ink) = if is_endangered {
                (self.palette.red, Color32::WHITE)
            } else {
                (self.palette.text, self.palette.canvas)
            };
            let delay = self.scene.delays.iter().find(|&&(late, _)| late == id && !is_endangered);
            let (name, fill) =
                delay.map_or((name.clone(), fill), |(_, minutes)| (format!("{name} +{minutes}"), self.palette.amber));
            let number = self.painter.layout_no_wrap(name, bold(self.scaled(12.0)), ink);
            let tag = |head: Pos2, length: f32| {
                Rect::from_two_pos(head - vec2(0.0, half_height), head + vec2(back * length, half_height))
            };
            let full = number.size().x + nose + 8.0;
            let is_taken = |head| tags.iter().any(|other| other.expand(1.0).intersects(tag(head, full)));
            // Both numbers of a hazard have to be read, so the second train stands off.
            while is_endangered && is_taken(head) {
                head.x += back;
            }
            let numbered = !is_taken(head);
            let length = if numbered { full } else { nose + 3.0 };
            let mut outline: Vec<_> = [(0.0, 0.0), (nose, -1.0), (length, -1.0), (length, 1.0), (nose, 1.0)]
                .map(|(along, across)| head + vec2(back * along, across * half_height))
                .into();
            if back < 0.0 {
                outline.reverse();
            }
            let edge = match self.scene.viewed == Some(id) {
                true => Stroke::new(2.5, self.palette.accent),
                false => Stroke::new(1.0, self.palette.canvas),
            };
            let area = tag(head, length);
            if !numbered && tags.iter().any(|other| other.intersects(area)) {
                self.element(Element::Train(id), area.expand(2.0));
                continue;
            }
            self.painter.add(Shape::convex_polygon(outline, fill, edge));
            let label = Rect::from_center_size(head + vec2(back * (nose + length - 2.0) / 2.0, 0.0), number.size());
            if numbered && self.view.rect.contains_rect(label) {
                self.painter.galley(label.min, number, ink);
            }
            tags.push(area);
            self.element(Element::Train(id), area.expand(2.0));
        }
    }

    /// A tag keeps to the level of a track, where no signal or label is, and so steps across the points.
    fn head_of(&self, train: &Train, x: f32) -> Pos2 {
        let level = |place| self.view.path(place)[0].y;
        let Place::Points(passage @ Passage { side, track, .. }) = train.head else {
            return pos2(x, level(train.head));
        };
        let platform_end = self.view.x(self.world.layout.end_of(passage.platform(), side));
        let middle = x - train.heading.sign() as f32 * self.scaled(MIDDLE);
        let is_inside = (middle - platform_end) * (side.sign() as f32) < 0.0
            || side != train.heading && (x - platform_end).abs() < self.scaled(NOSE);
        pos2(x, if is_inside { level(passage.platform()) } else { self.view.rows.main(track) })
    }
}
