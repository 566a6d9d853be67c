//! Open-line points, halts, level crossings, km breaks and speed limits.

use super::{Canvas, Element};
use crate::line::{Km, Track};
use crate::text::say;
use crate::ui::theme::{bold, regular};
use eframe::egui::{Align2, Color32, Painter, Pos2, Rangef, Rect, Stroke, pos2, vec2};

pub fn paint_points(painter: &Painter, at: Pos2, colour: Color32) {
    painter.line_segment([at - vec2(6.0, 0.0), at + vec2(6.0, -8.0)], Stroke::new(2.5, colour));
}

/// A platform seen from above.
pub fn paint_halt(painter: &Painter, at: Pos2, colour: Color32) {
    painter.rect_filled(Rect::from_center_size(at, vec2(18.0, 6.0)), 1.5, colour);
}

/// A St Andrew's cross.
pub fn paint_crossing(painter: &Painter, at: Pos2, colour: Color32) {
    for arm in [vec2(7.0, 5.0), vec2(7.0, -5.0)] {
        painter.line_segment([at - arm, at + arm], Stroke::new(2.2, colour));
    }
}

/// Two strokes, as where an axis is cut.
pub fn paint_km_break(painter: &Painter, at: Pos2, colour: Color32) {
    for middle in [at - vec2(3.0, 0.0), at + vec2(3.0, 0.0)] {
        painter.line_segment([middle - vec2(3.0, -6.0), middle + vec2(3.0, -6.0)], Stroke::new(2.0, colour));
    }
}

impl Canvas<'_> {
    pub(super) fn features(&mut self) {
        let line = self.world.line();
        let mut signs = Vec::new();
        for id in line.halt_ids() {
            signs.push((
                Element::Halt(id),
                line.halt(id).km,
                vec![line.halt(id).name.clone(), line.halt(id).code.clone()],
            ));
        }
        for (index, crossing) in line.crossings.iter().enumerate() {
            let has_failed = self.world.troubles().failed_crossings.contains(&crossing.km.into());
            let key = if has_failed { Some("crossing-failed") } else { (!crossing.protected).then_some("unprotected") };
            let texts = key.map_or(Vec::new(), |key| vec![say!(self.language, key), "!".into()]);
            signs.push((Element::Crossing(index), crossing.km, texts));
        }
        for (index, km_break) in line.km_breaks.iter().enumerate() {
            let both = self.language.both_kms(line, km_break.km);
            signs.push((Element::KmBreak(index), km_break.km, vec![say!(self.language, "km", km = both), both]));
        }
        signs.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
        for (index, (element, km, texts)) in signs.iter().enumerate() {
            let next = signs.get(index + 1).map_or(f32::INFINITY, |(_, km, _)| self.view.x((*km).into()));
            self.sign(*element, *km, texts.clone(), next.min(self.view.rect.right()));
        }
        for index in 0..line.limits.len() {
            self.limit(index);
        }
        for id in self.visible.sections() {
            for (index, &km) in line.section(id).points.iter().enumerate() {
                for track in line.section(id).each_track() {
                    let at = pos2(self.view.x(km.into()), self.view.rows.main(track));
                    paint_points(&self.painter, at, self.palette.text);
                    self.element(
                        Element::Points(id, index, track),
                        Rect::from_center_size(at - vec2(0.0, 2.0), vec2(14.0, 14.0)),
                    );
                }
            }
        }
    }

    /// A mark on each track and a symbol under them, with its name if that ends before `limit`.
    fn sign(&mut self, element: Element, km: Km, texts: Vec<String>, limit: f32) {
        let (line, rows) = (self.world.line(), self.view.rows);
        let at = pos2(self.view.x(km.into()), rows.places());
        if !self.view.rect.x_range().contains(at.x) {
            return;
        }
        let tracks = line.section_at(km).map_or(1, |id| line.section(id).tracks);
        // A line from them all the way down would run through the signals' names.
        for y in (0..tracks).map(|track| rows.main(Track(track))) {
            if matches!(element, Element::Halt(_)) {
                self.painter.hline(at.x - 7.0..=at.x + 7.0, y, Stroke::new(5.0, self.palette.text));
            } else if matches!(element, Element::Crossing(_)) {
                for x in [at.x - 2.0, at.x + 2.0] {
                    self.painter.vline(x, y - 6.0..=y + 6.0, Stroke::new(1.2, self.palette.text));
                }
            }
        }
        let colour = match element {
            Element::Crossing(_) if !texts.is_empty() => self.palette.amber,
            _ => self.palette.text,
        };
        let paint = match element {
            Element::Halt(_) => paint_halt,
            Element::KmBreak(_) => paint_km_break,
            _ => paint_crossing,
        };
        paint(&self.painter, at, colour);
        let mut area = Rect::from_center_size(at, vec2(22.0, 17.0));
        if let Some(galley) = self.first_fitting(texts, regular(self.scaled(12.0)), colour, limit - at.x - 26.0) {
            let place = Align2::LEFT_CENTER.anchor_size(at + vec2(13.0, 0.0), galley.size());
            self.painter.galley(place.min, galley, colour);
            area = area.union(place.expand2(vec2(3.0, 0.0)));
        }
        self.element(element, area);
    }

    fn limit(&mut self, index: usize) {
        let (limits, y) = (&self.world.line().limits, self.view.rows.limits());
        let limit = limits[index];
        let span = Rangef::new(self.view.x(limit.from.into()), self.view.x(limit.to.into()));
        let bar = Rect::from_x_y_ranges(span, Rangef::point(y).expand(self.scaled(8.5)))
            .union(Rect::from_center_size(pos2(span.center(), y), vec2(4.0, 1.0)));
        let colour = if limit.temporary { self.palette.amber } else { self.palette.text };
        self.painter.rect_filled(bar, 3.0, colour.gamma_multiply(0.16));
        for x in [span.min, span.max] {
            self.painter.vline(x, bar.y_range(), Stroke::new(1.5, colour));
        }
        // Where limits overlap, each keeps its label short of the next.
        let next = limits.get(index + 1).map_or(f32::INFINITY, |next| self.view.x(next.from.into()));
        let shown = bar.with_max_x(bar.right().min(next)).intersect(self.view.rect);
        let speed = if limit.temporary { format!("LTV {}", limit.speed.0) } else { limit.speed.0.to_string() };
        let on_track = limit.track.map(|track| format!(" · {}", say!(self.language, "on-track", track = track.name())));
        let texts = [format!("{speed} km/h{}", on_track.unwrap_or_default()), speed, limit.speed.0.to_string()];
        if let Some(galley) = self.first_fitting(texts, bold(self.scaled(11.5)), colour, shown.width() - 4.0) {
            self.painter.galley(shown.center() - galley.size() / 2.0, galley, colour);
        }
        self.element(Element::Limit(index), bar.expand2(vec2(2.0, 0.0)));
    }
}
