//! A signal as it looks beside the track (RCF Book 2): its mast, its head with three lamps, and its plates.

use crate::line::{SignalId, SignalKind};
use crate::rules::{Aspect, Treatment, World, equipment, other};
use crate::ui::theme::{bold, rgb};
use eframe::egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, pos2, vec2};

pub const VIOLET: Color32 = rgb(0xc792f8);
const GREEN: Color32 = rgb(0x35e08a);
const RED: Color32 = rgb(0xff4a4f);
const YELLOW: Color32 = rgb(0xffc93c);
const HOUSING: Color32 = rgb(0x0b0c10);
const UNLIT: Color32 = rgb(0x272b34);
const STEEL: Color32 = rgb(0x8b93a3);

/// What there is to see of one signal.
#[derive(Clone, Copy)]
pub struct Look {
    kind: Kind,
    /// `None` from behind.
    aspect: Option<Aspect>,
    has_letter_p: bool,
    mark: Treatment,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Light,
    /// A retroceso signal, which stands low.
    Low,
    /// It has no lamps.
    Board,
}

impl Look {
    pub fn front(world: World, id: SignalId, mark: Treatment) -> Self {
        Self {
            aspect: Some(equipment::aspect(world, id)),
            has_letter_p: equipment::has_letter_p(world, id),
            mark,
            ..Self::back(world, id)
        }
    }

    pub fn back(world: World, id: SignalId) -> Self {
        let signal = world.layout.signal(id);
        let kind = match signal.kind {
            _ if signal.kind == SignalKind::Marker || other::is_block_board(world, signal) => Kind::Board,
            SignalKind::Retroceso => Kind::Low,
            _ => Kind::Light,
        };
        Self { kind, aspect: None, has_letter_p: false, mark: Treatment::Obeyed }
    }

    /// From the top. Their places tell the aspect as well as their colours do.
    fn lamps(self) -> Vec<Option<Color32>> {
        let lit = |is_lit: bool, colour| is_lit.then_some(colour);
        let aspect = self.aspect.unwrap_or(Aspect::Dark);
        let red = lit(matches!(aspect, Aspect::Parada(_)), RED);
        match self.kind {
            Kind::Board => Vec::new(),
            Kind::Low => vec![red, lit(!matches!(aspect, Aspect::Parada(_) | Aspect::Dark), Color32::WHITE)],
            Kind::Light => vec![
                lit(
                    matches!(aspect, Aspect::ViaLibre | Aspect::ViaLibreCondicional | Aspect::AnuncioDePrecaucion),
                    GREEN,
                ),
                red,
                lit(matches!(aspect, Aspect::AnuncioDeParada | Aspect::AnuncioDePrecaucion), YELLOW),
            ],
        }
    }

    /// `height` is that of a full signal, from its `foot` to its top, and `head` the share of it that is the head.
    /// Returns where the head is.
    pub fn paint(self, painter: &Painter, foot: Pos2, height: f32, head: f32) -> Rect {
        let (lamps, pitch) = (self.lamps(), height * head / 3.3);
        let top = foot.y - height * if self.kind == Kind::Low { 0.62 } else { 1.0 };
        let size = if self.kind == Kind::Board {
            Vec2::splat(1.7 * pitch)
        } else {
            vec2(1.35, lamps.len() as f32 + 0.3) * pitch
        };
        let housing = Rect::from_min_size(pos2(foot.x - size.x / 2.0, top), size);
        painter.vline(foot.x, housing.center().y..=foot.y, Stroke::new((0.22 * pitch).max(0.8), STEEL));
        let (fill, rounding) = match (self.aspect, self.kind) {
            (None, _) => (rgb(0x4d5462), if self.kind == Kind::Board { 1.0 } else { size.x / 2.0 }),
            (_, Kind::Board) => (rgb(0x2462d4), 1.0),
            _ => (HOUSING, size.x / 2.0),
        };
        painter.rect(housing, rounding, fill, Stroke::new((0.06 * pitch).min(1.2), STEEL), StrokeKind::Inside);
        if self.aspect.is_none() {
            return housing;
        }
        if self.kind == Kind::Board {
            let arrow = [vec2(-0.5, -0.3), vec2(0.0, 0.4), vec2(0.5, -0.3)].map(|by| housing.center() + by * pitch);
            painter.line(arrow.into(), Stroke::new(0.22 * pitch, Color32::WHITE));
        }
        for (rank, lamp) in (0u8..).zip(lamps) {
            self.lamp(painter, pos2(foot.x, top + pitch * (f32::from(rank) + 0.65)), 0.4 * pitch, lamp);
        }
        if self.has_letter_p && pitch > 4.0 {
            let plate = Rect::from_center_size(pos2(foot.x, housing.bottom() + 0.62 * pitch), Vec2::splat(pitch));
            painter.rect_filled(plate, 1.0, rgb(0xf2f3f5));
            painter.text(plate.center(), Align2::CENTER_CENTER, "P", bold((0.85 * pitch).round()), HOUSING);
        }
        self.paint_mark(painter, housing);
        housing
    }

    fn lamp(self, painter: &Painter, at: Pos2, radius: f32, colour: Option<Color32>) {
        let Some(colour) = colour else {
            painter.circle_filled(at, radius, UNLIT);
            return;
        };
        // A lamp carries much farther than the outline of its head.
        let radius = radius.max(1.7);
        painter.circle_filled(at, 1.9 * radius, colour.gamma_multiply(0.18));
        painter.circle_filled(at, radius, colour);
        // The real lamp flashes; a ring says so in a still picture.
        if self.aspect == Some(Aspect::ViaLibreCondicional) {
            painter.circle_stroke(at, 1.5 * radius, Stroke::new(1.0, colour));
        }
    }

    fn paint_mark(self, painter: &Painter, housing: Rect) {
        let (centre, reach) = (housing.center(), (housing.height() * 0.48).max(4.0));
        let stroke = Stroke::new((reach * 0.13).clamp(1.3, 4.0), VIOLET);
        match self.mark {
            Treatment::Obeyed => {}
            Treatment::CheckOnly => _ = painter.circle_stroke(centre, reach * 1.15, stroke),
            Treatment::Nonexistent => {
                for arm in [vec2(0.8, 1.0) * reach, vec2(0.8, -1.0) * reach] {
                    painter.line_segment([centre - arm, centre + arm], stroke);
                }
            }
        }
    }
}
