//! Tracks and points, with routes, occupation, grants and the block direction on them.

use super::{Canvas, Element};
use crate::line::{Direction, Place, SectionId, Track};
use crate::rules::World;
use crate::ui::theme::Palette;
use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};

/// A length that holds a whole number of every look's dashes or dots.
const DASH_PERIOD: f32 = 91.0;

/// Each differs from the others in more than its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Free,
    /// Free, and nobody has said that it is there.
    Assumed,
    Route,
    Occupied,
    Granted,
    Failed,
    Closed,
}

pub fn paint(painter: &Painter, palette: &Palette, points: &[Pos2], look: Look, scale: f32) {
    let stroke = |width: f32, colour| Stroke::new(width * scale, colour);
    let solid = |width, colour| _ = painter.add(Shape::line(points.to_vec(), stroke(width, colour)));
    let dashed =
        |width, colour, dash, gap| painter.extend(Shape::dashed_line(points, stroke(width, colour), dash, gap));
    match look {
        Look::Free => solid(3.0, palette.track),
        Look::Assumed => solid(1.2, palette.track),
        Look::Route => {
            solid(6.0, palette.green);
            solid(1.5, palette.canvas);
        }
        Look::Occupied => solid(6.0, palette.red),
        Look::Granted => dashed(6.0, palette.violet, 9.0, 4.0),
        Look::Failed => dashed(3.0, palette.yellow, 10.0, 3.0),
        Look::Closed => painter.extend(Shape::dotted_line(points, palette.track, 7.0, 1.4 * scale)),
    }
}

/// How a section's track is drawn where no train is on it, and the way that it is granted, if it is.
pub fn look_of(world: World, section: SectionId, track: Track) -> (Look, Option<Direction>) {
    let stretch = section.stretch();
    let granted =
        world.procedure_on(stretch, track).and_then(|p| p.entries_in(stretch).next()).map(|entry| entry.heading());
    let look = match granted {
        Some(_) => Look::Granted,
        None if world.is_out_of_use(stretch, track) => Look::Closed,
        None if world.block_failed(stretch, track) => Look::Failed,
        None => Look::Free,
    };
    (look, granted)
}

pub fn paint_direction(painter: &Painter, colour: Color32, at: Pos2, heading: Direction) {
    let ahead = heading.sign() as f32;
    let points = [vec2(6.0 * ahead, 0.0), vec2(-4.0 * ahead, -6.0 * ahead), vec2(-4.0 * ahead, 6.0 * ahead)];
    painter.add(Shape::convex_polygon(points.iter().rev().map(|&offset| at + offset).collect(), colour, Stroke::NONE));
}

pub fn paint_vehicles(painter: &Painter, at: Pos2, colour: Color32) {
    for offset in [-5.5, 5.5] {
        painter.rect_filled(Rect::from_center_size(at + vec2(offset, 0.0), vec2(9.0, 11.0)), 1.5, colour);
    }
}

impl Canvas<'_> {
    fn draw(&self, place: Place, look: Look) {
        paint(&self.painter, self.palette, &self.view.path(place), look, self.view.rows.scale);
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
        let world = self.world;
        let over_loop = self
            .visible
            .stations()
            .filter(|&id| world.post(id).closed && world.line().closed_way(id, Track::I).is_loop());
        for (station, track) in world.state.indication.through.iter().copied().chain(over_loop.map(|id| (id, Track::I)))
        {
            world.through_places(station, track).into_iter().for_each(|place| self.draw(place, Look::Route));
        }
        for route in world.routes().filter(|route| {
            self.scene.station_view.is_none_or(|station_view| station_view.has_station(world, route.passage.station))
        }) {
            self.draw(Place::Points(route.passage), Look::Route);
            if !route.is_exit() {
                self.draw(route.passage.platform(), Look::Route);
            }
        }
        let tracks =
            self.visible.sections().flat_map(|id| world.line().section(id).each_track().map(move |track| (id, track)));
        let open_line = tracks.flat_map(|(id, track)| world.layout.pieces(id, track));
        let in_stations =
            world.trains().iter().flat_map(|train| train.places()).filter(|place| place.station().is_some());
        for place in open_line.chain(in_stations).filter(|&place| world.shows_occupied(place)) {
            self.draw(place, Look::Occupied);
        }
        let vehicles = || world.state.truth.vehicles.iter().map(|&(_, place)| place);
        for path in vehicles().map(|place| self.view.path(place)) {
            paint_vehicles(&self.painter, path[0].lerp(path[1], 0.5), self.palette.text);
        }
    }

    fn open_line(&mut self, section: SectionId, track: Track) {
        let (world, stretch) = (self.world, section.stretch());
        let (look, granted) = look_of(world, section, track);
        let pieces: Vec<_> = world.layout.pieces(section, track).map(|piece| (piece, self.view.path(piece))).collect();
        let whole = Rect::from_points(&pieces.iter().flat_map(|(_, path)| path).copied().collect::<Vec<_>>());
        let shown = whole.intersect(self.view.rect.expand(20.0));
        if shown.width() > 0.0 {
            // Whole dashes are cut off the left, so that they do not crawl as the view pans.
            let start = whole.left() + ((shown.left() - whole.left()) / DASH_PERIOD).floor() * DASH_PERIOD;
            paint(
                &self.painter,
                self.palette,
                &[pos2(start, whole.top()), pos2(shown.right(), whole.top())],
                look,
                self.view.rows.scale,
            );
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
                self.symbol(middle, |painter| paint_direction(painter, colour, middle, heading));
            }
            for (heading, end) in [(Direction::Down, path[0]), (Direction::Up, path[1])] {
                if world.layout.signal_ending(*piece, heading).is_some_and(|id| !world.layout.signal(id).absent) {
                    self.painter.vline(end.x, end.y - 4.0..=end.y + 4.0, Stroke::new(1.5, self.palette.track));
                }
            }
        }
        self.element(Element::Track(section, track), whole.expand2(vec2(0.0, 7.0)));
    }
}
