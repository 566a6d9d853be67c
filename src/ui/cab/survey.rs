//! The line as the driver has it before him, in metres, and its perspective.

use super::Cab;
use crate::line::{Direction, Metres, Passage, Place, StationId, StationTrack, Stretch, Track};
use crate::ui::schematic::{Geometry, Projection};
use eframe::egui::{Pos2, Rect, pos2};

/// How far behind the head and ahead of it anything is drawn.
pub const NEAREST: f64 = -11.0;
pub const FARTHEST: f64 = 5000.0;
/// Between two running tracks. It is more than the real one, to leave the signals between them clear.
const TRACK_SPACING: f32 = 5.8;
const EYE_HEIGHT: f32 = 2.7;
/// The eye is set back, so that the signal at which the train stands is still in view.
const EYE_BEHIND_HEAD: f64 = 15.0;
/// Distance is shortened beyond this, and by this power, or a signal could not be made out until too late to stop.
const TRUE_UNTIL: f64 = 12.0;
const SHORTENING: f64 = 0.5;

/// A point on the ground.
#[derive(Clone, Copy)]
pub struct Spot {
    pub ahead: f64,
    /// To the right of track I.
    pub aside: f32,
}

pub struct Survey<'a> {
    pub cab: Cab<'a>,
    pub area: Rect,
    pub horizon: f32,
    /// The stations and sections that come into sight.
    pub stretch: Stretch,
    /// The axis of each length of track, from near to far.
    pub tracks: Vec<Vec<Spot>>,
    /// The schematic's own plan of the tracks.
    plan: Projection<'a>,
    eye_aside: f32,
}

/// How far aside the axis is at that distance, if it gets there.
pub fn aside_at(axis: &[Spot], ahead: f64) -> Option<f32> {
    let pair = axis.windows(2).find(|pair| (pair[0].ahead..=pair[1].ahead).contains(&ahead))?;
    let share = (ahead - pair[0].ahead) / (pair[1].ahead - pair[0].ahead).max(1e-6);
    Some(pair[0].aside + (pair[1].aside - pair[0].aside) * share as f32)
}

impl<'a> Survey<'a> {
    pub fn new(cab: Cab<'a>, geometry: &'a Geometry, area: Rect) -> Self {
        let ends = [NEAREST, FARTHEST]
            .map(|ahead| geometry.world_from_metres(Metres(cab.head.0 + ahead * cab.train.heading.sign())));
        let mut survey = Self {
            cab,
            area,
            horizon: area.top() + 0.47 * area.height(),
            stretch: geometry.stretch_covering(ends[0].min(ends[1]), ends[0].max(ends[1])),
            tracks: Vec::new(),
            plan: Projection::plan(cab.world.layout, geometry),
            eye_aside: 0.0,
        };
        survey.eye_aside = survey.aside_of(cab.way(), 0.0).unwrap_or_else(|| survey.aside_of_place(cab.train.head));
        survey.tracks = survey.stretch.stations().flat_map(|station| survey.tracks_from(station)).collect();
        survey
    }

    /// The station's tracks and points, and the open line above it.
    fn tracks_from(&self, station: StationId) -> Vec<Vec<Spot>> {
        let (line, plan) = (self.cab.world.line(), self.plan);
        let mut paths = Vec::new();
        for track in line.station_tracks(station) {
            paths.push(plan.path(Place::Platform { station, track }));
            let buffer_stop = line.station(station).details(track).buffer_stop;
            for side in Direction::BOTH
                .into_iter()
                .filter(|&side| line.beside(station, side).is_some() && buffer_stop != Some(side))
            {
                let straight = Passage { station, side, station_track: track, track: track.lane() };
                paths.push(match track {
                    StationTrack::Main(_) if line.has_passage(straight) => plan.path(Place::Points(straight)),
                    _ => plan.lead(station, track, side).into(),
                });
            }
        }
        let crossovers =
            line.possible_crossovers(station).into_iter().filter(|&crossover| line.has_crossover(station, crossover));
        paths.extend(crossovers.map(|crossover| plan.crossover(station, crossover).into()));
        if let Some(section) = line.section_beside(station, Direction::Up) {
            let ends = |track| line.open_line(section).map(|end| pos2(plan.x(end), plan.rows.main(track))).into();
            paths.extend(line.section(section).each_track().map(ends));
        }
        paths
            .iter()
            .map(|path| self.axis(path))
            .filter(|axis| axis[0].ahead < FARTHEST && axis[axis.len() - 1].ahead > NEAREST)
            .collect()
    }

    fn axis(&self, path: &[Pos2]) -> Vec<Spot> {
        let spot = |at: &Pos2| Spot {
            ahead: self.cab.distance_to(self.plan.metres_at(at.x)),
            aside: self.aside_of_level(at.y),
        };
        let mut axis: Vec<_> = path.iter().map(spot).collect();
        axis.sort_by(|a, b| a.ahead.total_cmp(&b.ahead));
        axis
    }

    /// The driver's right is downward on the schematic when he runs toward its right.
    fn aside_of_level(&self, y: f32) -> f32 {
        (y - self.plan.rows.main(Track::I)) / self.plan.rows.gap * TRACK_SPACING * self.cab.train.heading.sign() as f32
    }

    /// For a station track or a piece of open line.
    pub fn aside_of_place(&self, place: Place) -> f32 {
        self.aside_of_level(self.plan.path(place)[0].y)
    }

    /// Where whichever of the places reaches that distance lies.
    pub fn aside_of(&self, places: impl IntoIterator<Item = Place>, ahead: f64) -> Option<f32> {
        places.into_iter().find_map(|place| aside_at(&self.axis(&self.plan.path(place)), ahead))
    }

    /// The leftmost track at that distance, and the rightmost.
    pub fn outermost(&self, ahead: f64) -> Option<[f32; 2]> {
        let each = self.tracks.iter().filter_map(|axis| aside_at(axis, ahead));
        each.map(|aside| [aside; 2]).reduce(|all, bounds| [all[0].min(bounds[0]), all[1].max(bounds[1])])
    }

    /// Points of the screen to a metre, at that distance.
    pub fn scale(&self, ahead: f64) -> f32 {
        let shortened = TRUE_UNTIL * ((1.0 + ahead.max(0.0) / TRUE_UNTIL).powf(SHORTENING) - 1.0) / SHORTENING;
        1.3 * self.area.height() / (EYE_BEHIND_HEAD + ahead.clamp(NEAREST, 0.0) + shortened) as f32
    }

    /// A point so many metres above the spot.
    pub fn at(&self, spot: Spot, height: f32) -> Pos2 {
        let scale = self.scale(spot.ahead);
        pos2(self.area.center().x + (spot.aside - self.eye_aside) * scale, self.horizon + (EYE_HEIGHT - height) * scale)
    }

    /// The distances in sight at which there is a multiple of `step` metres of the line, each with its number.
    pub fn every(&self, step: f64, until: f64) -> impl Iterator<Item = (f64, i64)> + use<> {
        let travelled = self.cab.head.0 * self.cab.train.heading.sign();
        let numbers = ((travelled + NEAREST) / step).ceil() as i64..=((travelled + until) / step).floor() as i64;
        numbers.map(move |number| (number as f64 * step - travelled, number))
    }
}
