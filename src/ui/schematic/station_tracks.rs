//! A station's own tracks, with their points, buffer stops, platforms and numbers.

use super::geometry::PLATFORM;
use super::tracks::{Look, paint};
use super::{Canvas, Element};
use crate::line::{Direction, Flank, Part, Passage, Place, StationId, StationTrack};
use crate::ui::theme::regular;
use eframe::egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};

/// The share of a station's drawn length that a platform takes.
const PLATFORM_SHARE: f32 = 0.4;
/// The zoom from which a track has room for its number beside its platform.
const LABELLED: f32 = 0.79;

pub fn paint_buffer_stop(painter: &Painter, at: Pos2, colour: Color32) {
    painter.vline(at.x, at.y - 6.0..=at.y + 6.0, Stroke::new(2.5, colour));
}

pub fn paint_platform(painter: &Painter, middle: Pos2, width: f32, colour: Color32) {
    painter.rect_filled(Rect::from_center_size(middle, vec2(width, 3.5)), 1.0, colour);
}

impl Canvas<'_> {
    pub(super) fn station_tracks(&mut self, station: StationId) {
        let (line, view) = (self.world.line(), self.view);
        let draw = |canvas: &Self, points: &[Pos2], look| {
            paint(&canvas.painter, canvas.palette, points, look, view.rows.scale)
        };
        // The main tracks follow from the sections, and the rest may be assumed.
        let side_look = if self.is_assumed(Part::Station(station)) { Look::Assumed } else { Look::Free };
        for track in line.station_tracks(station) {
            let plain = |canvas: &Self, points: &[Pos2]| {
                draw(canvas, points, if track.is_loop() { side_look } else { Look::Free })
            };
            let platform = view.path(Place::Platform { station, track });
            plain(self, &platform);
            self.platform(station, track, &platform);
            self.element(Element::StationTrack(station, track), Rect::from_points(&platform).expand2(vec2(0.0, 6.0)));
            for (side, end) in [(Direction::Down, platform[0]), (Direction::Up, platform[1])] {
                let [_, joins] = view.lead(station, track, side);
                let straight = Passage { station, side, station_track: track, track: track.lane() };
                if track == StationTrack::Branch && line.station(station).branch != Some(side) {
                    let away = vec2(side.sign() as f32 * 22.0 * view.zoom.min(1.0), (end.y - joins.y).signum() * 12.0);
                    self.painter.extend(Shape::dashed_line(
                        &[end, end + away],
                        Stroke::new(2.5, self.palette.track),
                        5.0,
                        3.0,
                    ));
                } else if line.beside(station, side).is_none() || !line.station(station).is_joined(track, side) {
                    self.buffer_stop(end);
                } else if !matches!(track, StationTrack::Main(_)) {
                    plain(self, &[end, joins]);
                } else if line.has_passage(straight) {
                    plain(self, &view.path(Place::Points(straight)));
                } else {
                    // A main track that does not go on ends at its last crossover.
                    let laid =
                        line.possible_crossovers(station).into_iter().filter(|&c| line.has_crossover(station, c));
                    let last = laid
                        .filter(|c| (c.side, c.from) == (side, track.lane()))
                        .map(|c| view.crossover(station, c)[0])
                        .next();
                    plain(self, &[end, last.unwrap_or(joins)]);
                    last.is_none().then(|| self.buffer_stop(joins));
                }
            }
        }
        for crossover in line.possible_crossovers(station).into_iter().filter(|&c| line.has_crossover(station, c)) {
            let [from, to] = view.crossover(station, crossover);
            draw(self, &[from, to], side_look);
            if self.scene.editing.is_some() {
                // Two that cross are told apart by their first halves.
                let half = Rect::from_two_pos(from.lerp(to, 0.1), from.lerp(to, 0.47));
                self.element(Element::Crossover(station, crossover), half.expand2(vec2(4.0, 0.0)));
            }
        }
    }

    fn buffer_stop(&self, at: Pos2) {
        paint_buffer_stop(&self.painter, at, self.palette.track);
    }

    /// 1 if the track's number and platform go under it, and -1 if over it.
    fn outer_side(&self, track: StationTrack) -> f32 {
        let is_odd = matches!(track, StationTrack::Loop(Flank::Odd, _) | StationTrack::Branch);
        self.view.rows.verge(if is_odd { Direction::Up } else { Direction::Down })
    }

    /// Only where the tracks are described, since elsewhere nobody has said which have one.
    fn platform(&self, id: StationId, track: StationTrack, ends: &[Pos2]) {
        let station = self.world.line().station(id);
        if station.tracks.is_some() && station.details(track).has_platform {
            let middle = ends[0].lerp(ends[1], 0.5) + vec2(0.0, self.scaled(6.5) * self.outer_side(track));
            paint_platform(&self.painter, middle, PLATFORM * PLATFORM_SHARE * self.view.zoom, self.palette.weak);
        }
    }

    /// Each station track's number, and its own length, where they have room between the two exit signals.
    pub(super) fn track_labels(&self) {
        let (line, rows) = (self.world.line(), self.view.rows);
        for station in self.visible.stations() {
            // A crowded track has no signal's name to be known by, so it keeps its number from farther out.
            let least_zoom = |track| if rows.is_crowded(line.station(station), track) { 0.5 } else { LABELLED };
            let tracks = line.station_tracks(station).filter(|&track| self.view.zoom >= self.scaled(least_zoom(track)));
            tracks.for_each(|track| self.track_label(station, track));
        }
    }

    fn track_label(&self, id: StationId, track: StationTrack) {
        let (line, rows) = (self.world.line(), self.view.rows);
        let is_crowded = rows.is_crowded(line.station(id), track);
        let aside = if is_crowded { 0.0 } else { self.scaled(18.0).min(rows.gap * 0.45) * self.outer_side(track) };
        // On the track it keeps clear of the platforms, at the end where the nearest main track has no signal beside it.
        let end = if matches!(track, StationTrack::Loop(Flank::Even, _)) { 1.0 } else { -1.0 };
        let has_room = self.view.zoom >= self.scaled(LABELLED);
        let along = if is_crowded && has_room { end * PLATFORM * PLATFORM_SHARE * 0.8 * self.view.zoom } else { 0.0 };
        let at = pos2(self.view.station_x(id) + along, self.view.station_y(id, track) + aside);
        let number = line.track_number(id, track);
        let with_length = line
            .station(id)
            .details(track)
            .length
            .filter(|_| !is_crowded)
            .map(|length| format!("{number} · {} m", length.0));
        let size = self.scaled(10.5).min(if is_crowded { rows.pitch().floor() } else { f32::INFINITY });
        for text in with_length.into_iter().chain([number.to_string()]).filter(|_| size >= 8.0) {
            let galley = self.painter.layout_no_wrap(text, regular(size), self.palette.track);
            let label = Align2::CENTER_CENTER.anchor_size(at, galley.size());
            let mut signals = self.responses.iter().filter(|(element, _)| matches!(element, Element::Signal(_)));
            if self.shows_whole(label) && !signals.any(|(_, drawn)| drawn.rect.intersects(label)) {
                if is_crowded {
                    let gap = Rect::from_center_size(at, vec2(label.width() + 6.0, self.scaled(7.0)));
                    self.painter.rect_filled(gap, 0.0, self.palette.canvas);
                }
                return self.painter.galley(label.min, galley, self.palette.track);
            }
        }
    }
}
