//! Where things go. The drawing is not to scale: every piece of track gets the room its signals need.

use crate::line::{Direction, Layout, Line, Metres, Passage, Place, StationId, StationTrack, Stretch, Track};
use eframe::egui::{Rangef, Rect, remap_clamp};

/// Widths at zoom 1, in points.
pub const PLATFORM: f32 = 100.0;
pub const PIECE: f32 = 48.0;
pub const LOOP_POINTS: f32 = 26.0;
pub const CROSSOVER: f32 = 28.0;
const LEAST_SECTION: f32 = 96.0;

/// The horizontal map from the line's metres to the drawing's own units.
pub struct Geometry {
    knots: Vec<(Metres, f32)>,
    centres: Vec<f32>,
}

impl Geometry {
    pub fn new(layout: &Layout) -> Self {
        let line = &layout.line;
        let mut geometry = Self { knots: Vec::new(), centres: Vec::new() };
        for station in line.whole().stations() {
            let points = LOOP_POINTS + CROSSOVER * f32::from(line.main_tracks(station) - 1) + 4.0;
            let platform = Place::Platform { station, track: StationTrack::Loop };
            geometry.extend(layout.end_of(platform, Direction::Down), points);
            geometry.extend(layout.end_of(platform, Direction::Up), PLATFORM);
            geometry.centres.push(geometry.width() - PLATFORM / 2.0);
            let Some(section) = line.section_beside(station, Direction::Up) else { continue };
            geometry.extend(
                layout.end_of(Place::Points(Passage::straight(station, Direction::Up, Track::I)), Direction::Up),
                points,
            );
            let width = PIECE.max(LEAST_SECTION / f32::from(layout.piece_count(section)));
            for piece in layout.pieces(section, Track::I) {
                geometry.extend(layout.end_of(piece, Direction::Up), width);
            }
        }
        geometry
    }

    fn extend(&mut self, to: Metres, width: f32) {
        self.knots.push((to, self.knots.last().map_or(0.0, |&(_, x)| x + width)));
    }

    pub fn width(&self) -> f32 {
        self.knots.last().map_or(0.0, |&(_, x)| x)
    }

    pub fn centre(&self, station: StationId) -> f32 {
        self.centres[station.index()]
    }

    pub fn world_from_metres(&self, at: Metres) -> f32 {
        let after = self.knots.partition_point(|&(metres, _)| metres < at).clamp(1, self.knots.len() - 1);
        let ((from, left), (to, right)) = (self.knots[after - 1], self.knots[after]);
        remap_clamp(at.0, from.0..=to.0, f64::from(left)..=f64::from(right)) as f32
    }

    /// The shortest stretch that covers everything between two positions.
    pub fn stretch_covering(&self, left: f32, right: f32) -> Stretch {
        let last = self.centres.len() - 1;
        let low = self.centres.partition_point(|&x| x <= left).saturating_sub(1).min(last - 1);
        let high = self.centres.partition_point(|&x| x < right).clamp(low + 1, last);
        Stretch { low: StationId(low as u16), high: StationId(high as u16) }
    }
}

const HEADER: f32 = 72.0;
const BAND_ROW: f32 = 21.0;
/// Room for a signal and its name beside the outermost tracks.
const VERGE: f32 = 38.0;
const LEAST_GAP: f32 = 22.0;
const FULL_GAP: f32 = 80.0;
const LOOP_SHARE: f32 = 0.72;

/// The least gap between tracks at which signals keep their names. Only banalised tracks have them facing both ways.
pub fn gap_for_names(line: &Line) -> f32 {
    if line.sections.iter().any(|section| section.tracks > 1 && section.block.is_two_way()) { 68.0 } else { 54.0 }
}

/// The height that does not depend on the gap, and how many gaps there are.
fn budget(line: &Line) -> (f32, f32) {
    let tracks = f32::from(line.most_tracks(line.whole()));
    (HEADER + 2.0 * VERGE + BAND_ROW * tracks, tracks - 1.0 + LOOP_SHARE)
}

/// From the height at which the line's tracks just fit, to that at which it shows all its detail.
pub fn height_for(line: &Line) -> Rangef {
    let (fixed, gaps) = budget(line);
    Rangef::new(fixed + gaps * LEAST_GAP, fixed + gaps * gap_for_names(line) + 4.0)
}

/// The vertical arrangement, which fits the panel.
pub struct Rows {
    pub header_top: f32,
    /// Between two running tracks.
    pub gap: f32,
    track_one: f32,
}

impl Rows {
    pub fn fitting(rect: Rect, line: &Line, zoom: f32) -> Self {
        let (fixed, gaps) = budget(line);
        // Far out, tracks close up, or the crossovers would tower over the line.
        let gap = ((rect.height() - fixed) / gaps).min(FULL_GAP * zoom / 0.8).clamp(LEAST_GAP, FULL_GAP);
        let header_top = rect.top() + ((rect.height() - fixed - gap * gaps) / 2.0).max(0.0);
        Self { header_top, gap, track_one: header_top + HEADER + VERGE + gap * (gaps - LOOP_SHARE) }
    }

    pub fn header_bottom(&self) -> f32 {
        self.header_top + HEADER
    }

    pub fn main(&self, track: Track) -> f32 {
        self.track_one - self.gap * f32::from(track.0)
    }

    pub fn station_track(&self, track: StationTrack) -> f32 {
        match track {
            StationTrack::Main(track) => self.main(track),
            StationTrack::Loop => self.track_one + self.gap * LOOP_SHARE,
        }
    }

    /// The middle of the `row`th caption under the tracks.
    pub fn caption(&self, row: usize) -> f32 {
        self.station_track(StationTrack::Loop) + VERGE + BAND_ROW * (row as f32 + 0.5) - 2.0
    }
}
