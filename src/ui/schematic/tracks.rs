//! Tracks and points, with routes, occupation, grants and the block direction on them.

use super::geometry::{CROSSOVER, LOOP_POINTS};
use super::{Canvas, Element};
use crate::line::{Direction, Passage, Place, SectionId, StationId, StationTrack, Track};
use crate::ui::theme::Palette;
use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};

/// A length that holds a whole number of every look's dashes or dots.
const DASH_PERIOD: f32 = 91.0;

/// Each differs from the others in more than its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Free,
    Route,
    Occupied,
    Granted,
    Failed,
    Closed,
}

pub fn paint(painter: &Painter, palette: &Palette, points: &[Pos2], look: Look) {
    let solid = |width, colour| _ = painter.add(Shape::line(points.to_vec(), Stroke::new(width, colour)));
    let dashed =
        |width, colour, dash, gap| painter.extend(Shape::dashed_line(points, Stroke::new(width, colour), dash, gap));
    match look {
        Look::Free => solid(2.5, palette.track),
        Look::Route => {
            solid(6.0, palette.green);
            solid(1.5, palette.canvas);
        }
        Look::Occupied => solid(6.0, palette.red),
        Look::Granted => dashed(6.0, palette.violet, 9.0, 4.0),
        Look::Failed => dashed(2.5, palette.yellow, 10.0, 3.0),
        Look::Closed => painter.extend(Shape::dotted_line(points, palette.track, 7.0, 1.3)),
    }
}

pub fn paint_direction(painter: &Painter, colour: Color32, at: Pos2, heading: Direction) {
    let ahead = heading.sign() as f32;
    let points = [vec2(6.0 * ahead, 0.0), vec2(-4.0 * ahead, -6.0 * ahead), vec2(-4.0 * ahead, 6.0 * ahead)];
    painter.add(Shape::convex_polygon(points.iter().rev().map(|&offset| at + offset).collect(), colour, Stroke::NONE));
}

impl Canvas<'_> {
    /// The place's line on screen; a passage's runs from the station track outward.
    pub(super) fn path(&self, place: Place) -> Vec<Pos2> {
        let end = |heading| self.x(self.world.layout.end_of(place, heading));
        let level = |y| vec![pos2(end(Direction::Down), y), pos2(end(Direction::Up), y)];
        let Passage { station, side, station_track, track } = match place {
            Place::Platform { track, .. } => return level(self.rows.station_track(track)),
            Place::OpenLine { track, .. } => return level(self.rows.main(track)),
            Place::Points(passage) => passage,
        };
        let (inner, lane) = (end(side.opposite()), station_track.lane());
        let out =
            |slot: u8| inner + side.sign() as f32 * self.camera.zoom() * (LOOP_POINTS + CROSSOVER * f32::from(slot));
        let top = self.world.line().main_tracks(station) - 1;
        // Crossovers climb from the left of the ladder, and descend from its top.
        let slot = |level: Track| if lane < track { level.0 } else { top - level.0 };
        let mut points = vec![pos2(inner, self.rows.station_track(station_track)), pos2(out(0), self.rows.main(lane))];
        if lane != track {
            points.extend([pos2(out(slot(lane)), self.rows.main(lane)), pos2(out(slot(track)), self.rows.main(track))]);
        }
        points.push(pos2(end(side), self.rows.main(track)));
        points.dedup();
        points
    }

    fn draw(&self, place: Place, look: Look) {
        paint(&self.painter, self.palette, &self.path(place), look);
    }

    pub(super) fn tracks(&mut self) {
        for station in self.visible.stations() {
            self.station_tracks(station);
        }
        for section in self.visible.sections() {
            for track in self.world.line().section(section).each_track() {
                self.open_line(section, track);
            }
        }
        for &(station, track) in &self.world.state.indication.through {
            for passage in Direction::BOTH.map(|side| Passage::straight(station, side, track)) {
                self.draw(Place::Points(passage), Look::Route);
                self.draw(passage.platform(), Look::Route);
            }
        }
        for route in self.world.routes() {
            self.draw(Place::Points(route.passage), Look::Route);
            if !route.is_exit() {
                self.draw(route.passage.platform(), Look::Route);
            }
        }
        for place in self.world.trains().iter().flat_map(|train| train.places()) {
            if self.world.shows_occupied(place) {
                self.draw(place, Look::Occupied);
            }
        }
    }

    fn station_tracks(&mut self, station: StationId) {
        let layout = self.world.layout;
        for station_track in layout.station_tracks(station) {
            let platform = self.path(Place::Platform { station, track: station_track });
            paint(&self.painter, self.palette, &platform, Look::Free);
            self.element(
                Element::StationTrack(station, station_track),
                Rect::from_points(&platform).expand2(vec2(0.0, 6.0)),
            );
            for (side, end) in [(Direction::Down, platform[0]), (Direction::Up, platform[1])] {
                let Some(section) = self.world.line().section_beside(station, side) else {
                    self.painter.vline(end.x, end.y - 6.0..=end.y + 6.0, Stroke::new(2.5, self.palette.track));
                    continue;
                };
                for track in self.world.line().section(section).each_track() {
                    // The loop's other passages only repeat lines that the main tracks draw.
                    if station_track != StationTrack::Loop || track == Track::I {
                        self.draw(Place::Points(Passage { station, side, station_track, track }), Look::Free);
                    }
                }
            }
        }
    }

    fn open_line(&mut self, section: SectionId, track: Track) {
        let (world, stretch) = (self.world, section.stretch());
        let granted =
            world.procedure_on(stretch, track).and_then(|p| p.entries_in(stretch).next()).map(|entry| entry.heading());
        let look = match granted {
            Some(_) => Look::Granted,
            None if world.track_closed(stretch, track) => Look::Closed,
            None if world.block_failed(stretch, track) => Look::Failed,
            None => Look::Free,
        };
        let pieces: Vec<_> = world.layout.pieces(section, track).map(|piece| (piece, self.path(piece))).collect();
        let whole = Rect::from_points(&pieces.iter().flat_map(|(_, path)| path).copied().collect::<Vec<_>>());
        let shown = whole.intersect(self.rect.expand(20.0));
        if shown.width() > 0.0 {
            // Whole dashes are cut off the left, so that they do not crawl as the view pans.
            let start = whole.left() + ((shown.left() - whole.left()) / DASH_PERIOD).floor() * DASH_PERIOD;
            paint(&self.painter, self.palette, &[pos2(start, whole.top()), pos2(shown.right(), whole.top())], look);
        }
        let two_way = world.line().section(section).block.is_two_way() && !world.block_failed(stretch, track);
        let direction = world.widen(stretch).and_then(|hop| world.block_direction(hop, track)).filter(|_| two_way);
        let arrow = granted
            .map(|heading| (heading, self.palette.violet))
            .or(direction.map(|heading| (heading, self.palette.accent)));
        let roomy = whole.width() / pieces.len() as f32 > 18.0;
        for (piece, path) in pieces.iter().filter(|_| roomy) {
            let middle = path[0].lerp(path[1], 0.5);
            if let Some((heading, colour)) = arrow {
                paint_direction(&self.painter, colour, middle, heading);
            }
            for (heading, end) in [(Direction::Down, path[0]), (Direction::Up, path[1])] {
                if world.layout.signal_ending(*piece, heading).is_some() {
                    self.painter.vline(end.x, end.y - 4.0..=end.y + 4.0, Stroke::new(1.5, self.palette.track));
                }
            }
        }
        for &km in world.line().section(section).points.iter().filter(|_| roomy) {
            let at = pos2(self.x(km.into()), whole.top());
            self.painter
                .line_segment([at - vec2(6.0, 0.0), at + vec2(6.0, -8.0)], Stroke::new(2.5, self.palette.track));
        }
        self.element(Element::Track(section, track), whole.expand2(vec2(0.0, 7.0)));
    }
}
