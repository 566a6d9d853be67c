//! The one transform between the line and the screen, for one frame.

use super::geometry::{CROSSOVER, SIGNAL_STUB};
use super::rows::Rows;
use super::{Camera, Geometry};
use crate::line::{Crossover, Direction, Layout, Metres, Passage, Place, StationId, StationTrack, Track};
use eframe::egui::{Pos2, Rect, pos2};

#[derive(Clone, Copy)]
pub struct Projection<'a> {
    pub rect: Rect,
    pub layout: &'a Layout,
    pub geometry: &'a Geometry,
    pub rows: Rows,
    pub zoom: f32,
    /// Where on the screen the drawing's zero is.
    origin: f32,
}

impl<'a> Projection<'a> {
    pub fn new(rect: Rect, layout: &'a Layout, geometry: &'a Geometry, camera: &Camera) -> Self {
        let (zoom, origin) = (camera.zoom(), rect.center().x + camera.screen_from_world(0.0));
        Self { rect, layout, geometry, rows: Rows::fitting(rect, &layout.line, geometry.spacing, zoom), zoom, origin }
    }

    /// The whole line at its own size, for whatever needs its shape and has no screen.
    pub fn plan(layout: &'a Layout, geometry: &'a Geometry) -> Self {
        let rect = Rect::from_min_max(Pos2::ZERO, pos2(1000.0, 1000.0));
        Self {
            rect,
            layout,
            geometry,
            rows: Rows::fitting(rect, &layout.line, geometry.spacing, 1.0),
            zoom: 1.0,
            origin: 0.0,
        }
    }

    pub fn x(&self, at: Metres) -> f32 {
        self.origin + self.zoom * self.geometry.world_from_metres(at)
    }

    pub fn metres_at(&self, x: f32) -> Metres {
        self.geometry.metres_from_world((x - self.origin) / self.zoom)
    }

    pub fn station_x(&self, station: StationId) -> f32 {
        self.origin + self.zoom * self.geometry.centre(station)
    }

    pub fn station_y(&self, station: StationId, track: StationTrack) -> f32 {
        self.rows.station_track(&self.layout.line, station, track)
    }

    /// The `slot`th upright of the ladder of points at one end of a station.
    fn ladder(&self, station: StationId, side: Direction, slot: u8) -> f32 {
        let inner = self.x(self.layout.end_of(Place::Platform { station, track: StationTrack::Main(Track::I) }, side));
        inner + side.sign() as f32 * self.zoom * (self.geometry.loop_points + CROSSOVER * f32::from(slot))
    }

    /// Going outward, crossovers climb from the foot of the ladder, and descend from its top.
    pub fn crossover(&self, station: StationId, Crossover { side, from, to }: Crossover) -> [Pos2; 2] {
        let top = self.layout.line.main_tracks(station) - 1;
        [from, to].map(|level| {
            pos2(self.ladder(station, side, if from < to { level.0 } else { top - level.0 }), self.rows.main(level))
        })
    }

    /// Where a station track is drawn to end.
    pub fn track_end(&self, station: StationId, track: StationTrack, side: Direction) -> f32 {
        let stub = if self.rows.is_crowded(self.layout.line.station(station), track) { SIGNAL_STUB } else { 0.0 };
        self.x(self.layout.end_of(Place::Platform { station, track }, side)) + side.sign() as f32 * self.zoom * stub
    }

    /// From a station track's end to where it has joined the nearest main track.
    pub fn lead(&self, station: StationId, track: StationTrack, side: Direction) -> [Pos2; 2] {
        let lane = track.lane().min(Track(self.layout.line.main_tracks(station) - 1));
        [
            pos2(self.track_end(station, track, side), self.station_y(station, track)),
            pos2(self.ladder(station, side, 0), self.rows.main(lane)),
        ]
    }

    /// The place's line on screen; a passage's runs from the station track outward.
    pub fn path(&self, place: Place) -> Vec<Pos2> {
        let end = |heading| self.x(self.layout.end_of(place, heading));
        let level = |y| vec![pos2(end(Direction::Down), y), pos2(end(Direction::Up), y)];
        let passage @ Passage { station, side, station_track, track } = match place {
            Place::Platform { station, track } => {
                let end = |side| pos2(self.track_end(station, track, side), self.station_y(station, track));
                return vec![end(Direction::Down), end(Direction::Up)];
            }
            Place::OpenLine { track, .. } => return level(self.rows.main(track)),
            Place::Points(passage) => passage,
        };
        let crossovers = self.layout.line.crossovers_of(passage).flat_map(|each| self.crossover(station, each));
        let mut points: Vec<_> = self.lead(station, station_track, side).into_iter().chain(crossovers).collect();
        points.sort_by(|a, b| (a.x * side.sign() as f32).total_cmp(&(b.x * side.sign() as f32)));
        points.push(pos2(end(side), self.rows.main(track)));
        points.dedup();
        points
    }
}
