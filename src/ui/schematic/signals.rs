//! Signals. Each stands on the side of its track on which trains run, its lamp pointing his way.

use super::geometry::{PIECE, PLATFORM};
use super::rows::gap_for_names;
use super::{Canvas, Element, paint_flag};
use crate::line::{Direction, Level, Part, Place, Signal, SignalKind, Track};
use crate::rules::{Aspect, Treatment, equipment, other};
use crate::ui::theme::{Palette, bold, italic, regular};
use eframe::egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};
use std::collections::HashMap;

pub const LAMP: f32 = 7.0;
/// From the foot of the mast to the front of the lamp.
const LENGTH: f32 = 23.0;
pub const OFFSET: f32 = 19.5;
const NAME_OFFSET: f32 = 35.0;

pub fn paint(
    painter: &Painter,
    palette: &Palette,
    lamp: Pos2,
    heading: Direction,
    aspect: Aspect,
    treatment: Treatment,
) {
    paint_mast(painter, palette.track.gamma_multiply(fade(treatment)), lamp, heading, false);
    paint_lamp(painter, palette, lamp, heading, aspect, treatment);
}

fn fade(treatment: Treatment) -> f32 {
    if treatment == Treatment::Nonexistent { 0.4 } else { 1.0 }
}

/// That of an assumed signal is dotted.
pub fn paint_mast(painter: &Painter, colour: Color32, lamp: Pos2, heading: Direction, is_assumed: bool) {
    let back = vec2(-heading.sign() as f32, 0.0);
    let foot = lamp + back * (LENGTH - LAMP);
    for ends in [[lamp + back * LAMP, foot], [foot - vec2(0.0, 5.0), foot + vec2(0.0, 5.0)]] {
        if is_assumed {
            painter.extend(Shape::dotted_line(&ends, colour, 3.3, 0.85));
        } else {
            painter.line_segment(ends, Stroke::new(1.5, colour));
        }
    }
}

/// The bar across a lamp tells its aspect without its colour: level for stop, upright for clear.
fn paint_lamp(
    painter: &Painter,
    palette: &Palette,
    lamp: Pos2,
    heading: Direction,
    aspect: Aspect,
    treatment: Treatment,
) {
    let (fade, back) = (fade(treatment), vec2(-heading.sign() as f32, 0.0));
    let mast = Stroke::new(1.5, palette.track.gamma_multiply(fade));
    let light = |at: Pos2, radius: f32, colour: Color32, bar: Vec2| {
        painter.circle_filled(at, radius, colour.gamma_multiply(fade));
        painter.line_segment([at - bar * radius * 0.62, at + bar * radius * 0.62], Stroke::new(1.8, palette.canvas));
    };
    let slanted = vec2(0.7, -0.7);
    match aspect {
        Aspect::ViaLibre => light(lamp, LAMP, palette.green, Vec2::Y),
        Aspect::ViaLibreCondicional => {
            light(lamp, LAMP - 2.0, palette.green, Vec2::Y);
            painter.circle_stroke(lamp, LAMP, Stroke::new(1.0, palette.green.gamma_multiply(fade)));
        }
        Aspect::AnuncioDePrecaucion => {
            light(lamp + back * 8.5, LAMP - 1.5, palette.yellow, slanted);
            light(lamp - back, LAMP - 1.0, palette.green, Vec2::Y);
        }
        Aspect::AnuncioDeParada => light(lamp, LAMP, palette.yellow, slanted),
        Aspect::MovimientoAutorizado => light(lamp, LAMP, palette.text, vec2(0.7, 0.7)),
        Aspect::Parada(_) => light(lamp, LAMP, palette.red, Vec2::X),
        Aspect::Dark => _ = painter.circle_stroke(lamp, LAMP - 0.75, mast),
    }
    paint_treatment(painter, palette, lamp, treatment);
}

/// A board with an arrow, since it has no aspect.
pub fn paint_marker(painter: &Painter, palette: &Palette, at: Pos2, heading: Direction, treatment: Treatment) {
    let (fade, ahead) = (fade(treatment), heading.sign() as f32);
    painter.rect_filled(Rect::from_center_size(at, Vec2::splat(2.0 * LAMP)), 1.5, palette.button.gamma_multiply(fade));
    let arrow = [vec2(-2.0 * ahead, -3.5), vec2(2.5 * ahead, 0.0), vec2(-2.0 * ahead, 3.5)].map(|offset| at + offset);
    painter.line(arrow.into(), Stroke::new(1.8, Color32::WHITE.gamma_multiply(fade)));
    paint_treatment(painter, palette, at, treatment);
}

fn paint_treatment(painter: &Painter, palette: &Palette, lamp: Pos2, treatment: Treatment) {
    let mark = Stroke::new(2.4, palette.violet);
    match treatment {
        Treatment::Obeyed => {}
        Treatment::Nonexistent => {
            for arm in [vec2(7.0, 7.0), vec2(7.0, -7.0)] {
                painter.line_segment([lamp - arm, lamp + arm], mark);
            }
        }
        Treatment::CheckOnly => _ = painter.circle_stroke(lamp, LAMP + 2.5, Stroke { width: 1.8, ..mark }),
    }
}

/// Where a station could have a signal and has none.
pub fn paint_gap(painter: &Painter, palette: &Palette, at: Pos2) {
    for step in 0..8u8 {
        painter.circle_filled(
            at + Vec2::angled(f32::from(step) * std::f32::consts::FRAC_PI_4) * 5.0,
            0.9,
            palette.track,
        );
    }
}

impl Canvas<'_> {
    pub(super) fn signals(&mut self) {
        let (world, zoom) = (self.world, self.view.zoom);
        let [radius, length, offset] = [LAMP, LENGTH, OFFSET].map(|size| self.scaled(size));
        if PIECE * zoom < length || self.view.rows.gap < 2.0 * offset - 4.0 {
            return;
        }
        let named = PIECE * zoom >= self.scaled(if self.scene.editing.is_some() { 28.0 } else { 32.0 })
            && self.view.rows.gap >= self.scaled(gap_for_names(world.line())) - 0.5;
        let mut names: Vec<Rect> = Vec::new();
        let mut signals: Vec<_> =
            world.layout.signals().filter(|(_, signal)| self.visible.has_station(signal.station)).collect();
        let progress = |signal: &Signal| world.layout.end_of(signal.place, signal.heading).0 * signal.heading.sign();
        signals.retain(|(_, signal)| signal.site.is_some());
        signals.sort_by(|(_, a), (_, b)| progress(b).total_cmp(&progress(a)));
        // For each track and direction, where the last signal drawn ends.
        let mut taken: HashMap<(Track, Direction), f32> = HashMap::new();
        for (id, signal) in signals {
            let y = match signal.place {
                Place::Platform { .. } if PLATFORM * zoom < 2.0 * length + 4.0 => continue,
                place => self.view.path(place)[0].y,
            };
            let (ahead, verge) = (signal.heading.sign() as f32, self.view.rows.verge(signal.heading));
            let spot = self.view.x(world.layout.end_of(signal.place, signal.heading));
            let mut front = spot - ahead * if signal.kind == SignalKind::Exit { 5.0 } else { 2.0 };
            // One that stands too close to the next is drawn further back, and tied to its spot.
            if let Place::OpenLine { track, .. } = signal.place {
                let limit = taken.entry((track, signal.heading)).or_insert(front);
                if (front - *limit) * ahead > 2.0 {
                    front = *limit;
                    let tie =
                        [pos2(spot, y + verge * 3.0), pos2(front - ahead * radius, y + verge * (offset - radius))];
                    self.painter.line_segment(tie, Stroke::new(1.0, self.palette.track));
                }
                *limit = front - ahead * (length + 1.0);
            }
            let is_on_track = match signal.place {
                Place::Platform { station, track }
                    if self.view.rows.is_crowded(world.line().station(station), track) =>
                {
                    front = self.view.track_end(station, track, signal.heading) - ahead * 2.0;
                    true
                }
                _ => false,
            };
            let middle = pos2(front - ahead * length / 2.0, if is_on_track { y } else { y + verge * offset });
            if !self.view.rect.expand(length).contains(middle) {
                continue;
            }
            let mut area = Rect::from_center_size(middle, vec2(length + 4.0, 2.0 * radius + 5.0));
            if is_on_track {
                let size = vec2(2.0 * radius + 2.0, (2.0 * radius).min(self.view.rows.pitch()));
                area = Rect::from_center_size(pos2(front - ahead * radius, y), size);
            }
            if signal.absent {
                // The empty place is shown to an author, and to whoever has a route to set from it.
                paint_gap(&self.painter, self.palette, pos2(front - ahead * radius, middle.y));
                self.element(Element::Signal(id), area);
                continue;
            }
            let treatment = self
                .scene
                .duties
                .iter()
                .find(|duty| duty.signal == id)
                .map_or(Treatment::Obeyed, |duty| duty.treatment);
            let lamp = pos2(front - ahead * radius, middle.y);
            let is_assumed = signal.site.is_some_and(|site| self.is_assumed(Part::Signal(site)));
            let is_seen = self.scene.station_view.is_none_or(|station_view| station_view.has_signal(world, id));
            if !is_seen {
                self.painter.text(lamp, Align2::CENTER_CENTER, "?", regular(12.0), self.palette.weak);
            } else if signal.kind == SignalKind::Marker || other::is_block_board(world, signal) {
                self.symbol(lamp, |painter| paint_marker(painter, self.palette, lamp, signal.heading, treatment));
            } else {
                // Among crowded tracks a lamp is no taller than the room that it has.
                let size = if is_on_track { (area.height() / (2.0 * radius + 2.0)).min(1.0) } else { 1.0 };
                self.sized_symbol(lamp, size, |painter| {
                    let colour = self.palette.track.gamma_multiply(fade(treatment));
                    paint_mast(painter, colour, lamp, signal.heading, is_assumed);
                    paint_lamp(painter, self.palette, lamp, signal.heading, equipment::aspect(world, id), treatment)
                });
            }
            if is_seen && equipment::is_faulty(world, id) {
                self.symbol(lamp, |painter| {
                    paint_flag(painter, self.palette, lamp - vec2(ahead * 15.0, 0.0), Level::Warning)
                });
            }
            if named && !is_on_track {
                let colour = if treatment == Treatment::Obeyed { self.palette.weak } else { self.palette.violet };
                let font = if is_assumed { italic } else { bold };
                let galley = self.painter.layout_no_wrap(signal.name.clone(), font(self.scaled(11.5)), colour);
                let place = Align2::CENTER_CENTER
                    .anchor_size(pos2(middle.x - ahead * 2.0, y + verge * self.scaled(NAME_OFFSET)), galley.size());
                // Beyond the open line lie the station's crossovers.
                let is_clear = match signal.place {
                    Place::OpenLine { section, .. } => {
                        let [low, high] = world.line().open_line(section).map(|end| self.view.x(end));
                        low - 8.0 <= place.left() && place.right() <= high + 8.0
                    }
                    _ => true,
                };
                if is_clear
                    && self.shows_whole(place)
                    && !names.iter().any(|other| other.expand2(vec2(2.0, 0.0)).intersects(place))
                {
                    self.painter.galley(place.min, galley, colour);
                    names.push(place);
                    area = area.union(place.expand2(vec2(2.0, 0.0)));
                }
            }
            self.element(Element::Signal(id), area);
        }
    }
}
