//! Where things go along the line. Stations always get the room that their tracks need.

use super::rows::has_crowded_tracks;
use crate::line::{Direction, Layout, Metres, Passage, Place, StationId, StationTrack, Stretch, Track};
use eframe::egui::{Rangef, remap, remap_clamp};

/// Widths at zoom 1, in points.
pub const PLATFORM: f32 = 100.0;
pub const PIECE: f32 = 48.0;
const LOOP_POINTS: f32 = 26.0;
/// What a crowded track runs on beyond its end, so that its signal can stand on it clear of a train.
pub const SIGNAL_STUB: f32 = 19.0;
pub const CROSSOVER: f32 = 28.0;
const LEAST_SECTION: f32 = 96.0;
/// To scale: the points that a metre takes, what each open line gets besides, and the room beyond the line's ends.
pub const SCALE: f32 = 0.02;
const OPEN_LINE: f32 = 50.0;
const SPARE_ROOM: f32 = 320.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    /// Every canton is as wide as the next.
    Even,
    /// Distance counts, so that what is dragged stays where it is dropped.
    ToScale,
}

/// The horizontal map between the line's metres and the drawing's own units.
pub struct Geometry {
    pub spacing: Spacing,
    /// From the end of a station's tracks to where its loops have joined the main ones.
    pub loop_points: f32,
    knots: Vec<(Metres, f32)>,
    centres: Vec<f32>,
}

impl Geometry {
    pub fn new(layout: &Layout, spacing: Spacing) -> Self {
        let line = &layout.line;
        let loop_points = LOOP_POINTS + if has_crowded_tracks(line) { SIGNAL_STUB } else { 0.0 };
        let mut geometry = Self { spacing, loop_points, knots: Vec::new(), centres: Vec::new() };
        for station in line.station_ids() {
            let points = loop_points + CROSSOVER * f32::from(line.main_tracks(station) - 1) + 4.0;
            let platform = Place::Platform { station, track: StationTrack::Main(Track::I) };
            geometry.extend(layout.end_of(platform, Direction::Down), points, points - 4.0);
            geometry.extend(layout.end_of(platform, Direction::Up), PLATFORM, PLATFORM - 750.0 * SCALE);
            let [.., (_, left), (_, right)] = geometry.knots[..] else { continue };
            geometry.centres.push((left + right) / 2.0);
            let Some(section) = line.section_beside(station, Direction::Up) else { continue };
            let beyond = Place::Points(Passage::straight(station, Direction::Up, Track::I));
            geometry.extend(layout.end_of(beyond, Direction::Up), points, points - 4.0);
            if spacing == Spacing::ToScale {
                geometry.extend(line.open_line(section)[1], 0.0, OPEN_LINE);
                continue;
            }
            let count = f32::from(layout.piece_count(section));
            // A finely divided section is drawn as wide as one of a few cantons.
            let width = if line.section(section).block.grain().is_some() {
                7.0 * PIECE / count
            } else {
                PIECE.max(LEAST_SECTION / count)
            };
            for piece in layout.pieces(section, Track::I) {
                geometry.extend(layout.end_of(piece, Direction::Up), width, 0.0);
            }
        }
        geometry
    }

    /// `even` is the span's whole width when spacing is even, and `padding` what it gets beyond its scale width.
    fn extend(&mut self, to: Metres, even: f32, padding: f32) {
        let x = match (self.knots.last(), self.spacing) {
            (None, Spacing::Even) => 0.0,
            (None, Spacing::ToScale) => to.0 as f32 * SCALE,
            (Some(&(_, x)), Spacing::Even) => x + even,
            (Some(&(from, x)), Spacing::ToScale) => x + padding + (to - from).0 as f32 * SCALE,
        };
        self.knots.push((to, x));
    }

    /// From one end of the line to the other.
    pub fn span(&self) -> Rangef {
        Rangef::new(self.knots[0].1, self.knots[self.knots.len() - 1].1)
    }

    /// What the camera may show.
    pub fn reach(&self) -> Rangef {
        self.span().expand(if self.spacing == Spacing::ToScale { SPARE_ROOM } else { 0.0 })
    }

    pub fn centre(&self, station: StationId) -> f32 {
        self.centres[station.index()]
    }

    pub fn world_from_metres(&self, at: Metres) -> f32 {
        let after = self.knots.partition_point(|&(metres, _)| metres < at).clamp(1, self.knots.len() - 1);
        let ((from, left), (to, right)) = (self.knots[after - 1], self.knots[after]);
        let beyond = (at.0 - to.0).max(0.0) + (at.0 - from.0).min(0.0);
        let beyond = if self.spacing == Spacing::ToScale { beyond as f32 * SCALE } else { 0.0 };
        remap_clamp(at.0, from.0..=to.0, f64::from(left)..=f64::from(right)) as f32 + beyond
    }

    pub fn metres_from_world(&self, x: f32) -> Metres {
        let inside = self.span().clamp(x);
        let after = self.knots.partition_point(|&(_, knot)| knot < inside).clamp(1, self.knots.len() - 1);
        let ((from, left), (to, right)) = (self.knots[after - 1], self.knots[after]);
        Metres(
            remap(f64::from(inside), f64::from(left)..=f64::from(right), from.0..=to.0)
                + f64::from((x - inside) / SCALE),
        )
    }

    /// The shortest stretch that covers everything between two positions.
    pub fn stretch_covering(&self, left: f32, right: f32) -> Stretch {
        let last = self.centres.len() - 1;
        let low = self.centres.partition_point(|&x| x <= left).saturating_sub(1).min(last - 1);
        let high = self.centres.partition_point(|&x| x < right).clamp(low + 1, last);
        Stretch { low: StationId(low as u16), high: StationId(high as u16) }
    }
}
