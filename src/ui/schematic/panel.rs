//! A long line seen whole. It wraps into rows, as a control room's panel does, and keeps its stations' names and
//! modes, its regimes and its trains. Signals are left to a closer look.

use super::stations::is_unstaffed;
use super::tracks::{self, Look};
use super::{Canvas, Element};
use crate::line::{Direction, Line, Metres, Place, SectionId, StationId, Stretch, Track};
use crate::ui::theme::bold;
use eframe::egui::text::LayoutJob;
use eframe::egui::{Align, Align2, Pos2, Rangef, Rect, Stroke, pos2, remap_clamp, vec2};

const LEAST_PITCH: f32 = 84.0;
const BETWEEN_TRACKS: f32 = 20.0;
/// A row less its tracks: with a name of one line and the mode beside the tracks, and with room for two lines and a gap.
const ROW: Rangef = Rangef { min: 20.0, max: 84.0 };
/// Half the length of a station's tracks, as a share of the distance between two stations.
const STATION: f32 = 0.13;

/// Each row ends with the station that begins the next.
#[derive(Clone, Copy)]
pub struct Wrapping {
    area: Rect,
    sections_per_row: u16,
    rows: u16,
    tracks: u8,
}

impl Wrapping {
    /// The one that gives stations the most room. `None` if the line does not fit even so.
    pub fn fitting(area: Rect, line: &Line) -> Option<Self> {
        let (sections, tracks) = (line.whole().high.0, line.most_tracks(line.whole()));
        let with = |rows: u16| {
            let sections_per_row = sections.div_ceil(rows);
            Self { area, sections_per_row, rows: sections.div_ceil(sections_per_row), tracks }
        };
        let fitting = (1..=sections.min(20))
            .map(with)
            .filter(|wrapping| wrapping.pitch() >= LEAST_PITCH && wrapping.spare() >= ROW.min);
        fitting.max_by(|a, b| a.roominess().total_cmp(&b.roominess()))
    }

    fn roominess(self) -> f32 {
        (self.pitch() / (2.0 * LEAST_PITCH)).min(self.spare() / ROW.max)
    }

    /// From one station to the next.
    fn pitch(self) -> f32 {
        self.area.width() / f32::from(self.sections_per_row + 1)
    }

    fn row_height(self) -> f32 {
        self.area.height() / f32::from(self.rows)
    }

    fn spare(self) -> f32 {
        self.row_height() - BETWEEN_TRACKS * f32::from(self.tracks)
    }

    fn stretch(self, line: &Line, row: u16) -> Stretch {
        let low = row * self.sections_per_row;
        Stretch { low: StationId(low), high: StationId((low + self.sections_per_row).min(line.whole().high.0)) }
    }

    fn row_of(self, section: SectionId) -> u16 {
        section.0 / self.sections_per_row
    }

    fn x(self, row: u16, station: StationId) -> f32 {
        self.area.left() + self.pitch() * (f32::from(station.0 - row * self.sections_per_row) + 0.5)
    }

    fn tracks_top(self, row: u16) -> f32 {
        let above = self.spare().min(ROW.max) * 0.72 + (self.spare() - ROW.max).max(0.0) / 2.0;
        self.area.top() + self.row_height() * f32::from(row) + above.max(17.0)
    }

    fn y(self, line: &Line, row: u16, track: Track) -> f32 {
        let rank = if line.runs_on_left { track.0 } else { self.tracks - 1 - track.0 };
        self.tracks_top(row) + BETWEEN_TRACKS * (f32::from(rank) + 0.5)
    }

    /// Where a point of the section is drawn.
    fn at(self, line: &Line, section: SectionId, track: Track, at: Metres) -> Pos2 {
        let (row, ends) = (self.row_of(section), [section.stretch().low, section.stretch().high]);
        let ([from, to], [left, right]) =
            (ends.map(|id| Metres::from(line.station(id).km).0 as f32), ends.map(|id| self.x(row, id)));
        pos2(remap_clamp(at.0 as f32, from..=to, left..=right), self.y(line, row, track))
    }
}

impl Canvas<'_> {
    pub(super) fn panel(&mut self, wrapping: Wrapping) {
        let line = self.world.line();
        for row in 0..wrapping.rows {
            for section in wrapping.stretch(line, row).sections() {
                line.section(section).each_track().for_each(|track| self.panel_track(wrapping, section, track));
            }
            wrapping.stretch(line, row).stations().for_each(|station| self.panel_station(wrapping, row, station));
        }
        let heads = self.scene.heads.iter().filter_map(|&(id, at)| {
            let train = self.world.train(id)?;
            let (section, track) = match train.head {
                Place::OpenLine { section, track, .. } => (section, track),
                Place::Points(passage) => (line.section_beside(passage.station, passage.side)?, passage.track),
                Place::Platform { station, track } => {
                    let side = Direction::BOTH
                        .into_iter()
                        .rev()
                        .max_by_key(|&side| (at.0 - Metres::from(line.station(station).km).0) * side.sign() > 0.0)?;
                    (
                        line.section_beside(station, side).or(line.section_beside(station, side.opposite()))?,
                        track.lane(),
                    )
                }
            };
            Some((id, wrapping.at(line, section, track.min(Track(wrapping.tracks - 1)), at), at))
        });
        self.tags(heads.collect());
    }

    fn panel_track(&mut self, wrapping: Wrapping, section: SectionId, track: Track) {
        let (world, line, stretch) = (self.world, self.world.line(), section.stretch());
        let at = |metres| wrapping.at(line, section, track, metres);
        let ends = [stretch.low, stretch.high].map(|id| at(line.station(id).km.into()));
        let band = Rect::from_points(&ends).expand2(vec2(0.0, BETWEEN_TRACKS / 2.0 - 1.0));
        let regime =
            world.procedure_on(stretch, track).filter(|procedure| !procedure.nominal).map(|procedure| procedure.regime);
        if regime.is_some() {
            self.painter.rect_filled(band, 0.0, self.palette.violet.gamma_multiply(0.2));
        }
        tracks::paint(&self.painter, self.palette, &ends, tracks::look_of(world, section, track).0, 0.8);
        for piece in world.layout.pieces(section, track).filter(|&piece| world.shows_occupied(piece)) {
            let piece = Direction::BOTH.map(|heading| at(world.layout.end_of(piece, heading)));
            tracks::paint(&self.painter, self.palette, &piece, Look::Occupied, 0.8);
        }
        // A train there would hide it, and the band says as much.
        let is_clear = || world.trains_in(stretch).is_empty();
        if let Some(regime) = regime.filter(|_| is_clear()) {
            let name = self.painter.layout_no_wrap(regime.name().into(), bold(12.0), self.palette.violet);
            let label = Align2::CENTER_CENTER.anchor_size(band.center(), name.size());
            self.painter.rect_filled(label.expand2(vec2(4.0, 0.0)), 4.0, self.palette.canvas);
            self.painter.galley(label.min, name, self.palette.violet);
        }
        self.element(Element::Track(section, track), band);
    }

    fn panel_station(&mut self, wrapping: Wrapping, row: u16, id: StationId) {
        let (line, x, top) = (self.world.line(), wrapping.x(row, id), wrapping.tracks_top(row));
        let tracks = Rangef::new(top + 2.0, top + BETWEEN_TRACKS * f32::from(wrapping.tracks) - 2.0);
        let mut area = Rect::from_x_y_ranges(Rangef::point(x).expand(wrapping.pitch() * STATION), tracks);
        self.painter.rect_stroke(area, 4.0, Stroke::new(1.2, self.palette.weak), eframe::egui::StrokeKind::Middle);

        let (mode, fill, ink) = self.mode(id);
        let is_roomy = wrapping.spare() >= 0.6 * ROW.max;
        let mut name = LayoutJob::simple(
            line.station(id).name.clone(),
            bold(if is_roomy { 13.5 } else { 11.5 }),
            self.palette.text,
            wrapping.pitch() - 8.0,
        );
        let badge = self.first_fitting([mode], bold(if is_roomy { 11.0 } else { 9.5 }), ink, wrapping.pitch() - 20.0);
        let badge = badge.filter(|_| self.world.post(id).closed || !is_unstaffed(self.world, id));
        // In a low row the mode stands beside the name, and otherwise under the tracks.
        let beside = badge.as_ref().filter(|_| !is_roomy).map_or(0.0, |badge| badge.size().x + 8.0);
        (name.halign, name.wrap.max_rows) = (Align::Center, 1 + usize::from(is_roomy));
        name.wrap.max_width -= beside;
        let name = self.painter.layout_job(name);
        let label = Align2::CENTER_BOTTOM.anchor_size(pos2(x - beside / 2.0, top - 2.0), name.size());
        self.painter.galley(label.center_top(), name, self.palette.text);
        if let Some(badge) = badge {
            let pill = match is_roomy {
                true => Align2::CENTER_TOP.anchor_size(pos2(x, tracks.max + 3.0), badge.size() + vec2(12.0, 1.0)),
                false => Align2::LEFT_CENTER
                    .anchor_size(label.right_center() + vec2(2.0, 0.0), badge.size() + vec2(6.0, 0.0)),
            };
            self.painter.rect_filled(pill, pill.height() / 2.0, fill);
            self.painter.galley(pill.center() - badge.size() / 2.0, badge, ink);
        }
        area = area.union(label);
        // The station that ends a row is worked where it begins the next.
        if id == line.whole().high || id != wrapping.stretch(line, row).high {
            self.element(Element::Station(id), area);
        }
    }
}
