//! Each station's name, mode and part in the block, and each section's block between them.

use super::{Canvas, Element};
use crate::line::{Area, Centre, Control, Direction, Opening, Part, StationId, Stretch};
use crate::rules::{Regime, World, telephone};
use crate::text::{Language, say};
use crate::ui::theme::{bold, regular};
use eframe::egui::{Align2, Color32, Rect, pos2, vec2};

/// An average letter's width, as a share of the type size.
const LETTER_WIDTH: f32 = 0.58;
/// A name longer than this does not make the others shrink.
const LONG_NAME: usize = 24;

/// Whether an RC is there, whether the station takes part in a BT or BTV, and who works it from afar.
pub fn role(language: Language, world: World, station: StationId) -> Vec<String> {
    let involved = || world.procedures().filter(|p| p.is_in_force() && !p.nominal && p.id.stretch.has_station(station));
    let bounds_canton = involved()
        .find(|p| telephone::cantons(world, p).iter().any(|canton| canton.low == station || canton.high == station));
    let part = match bounds_canton {
        Some(procedure) if procedure.is_ctc_bt() => Some("station-ends-canton"),
        Some(procedure) => Some(if procedure.regime == Regime::Bt { "station-in-bt" } else { "station-in-btv" }),
        None => involved().next().map(|_| "station-takes-no-part"),
    };
    let (post, authored) = (world.post(station), world.line().station(station));
    let rc = say!(
        language,
        match (post.closed, authored.opening) {
            (true, Opening::Ac) if authored.lit_board => "station-board-ec",
            (true, Opening::Ac) => "station-board-c",
            _ if world.is_cut_off(station) => "station-cut-off",
            _ if is_unstaffed(world, station) => "station-unstaffed",
            _ if post.has_rc => "station-rc",
            _ => "station-no-rc",
        }
    );
    let centre = match world.line().centre(station) {
        Some(Centre::Station(master)) => Some(say!(language, "station-worked-from", station = world.name(master))),
        Some(Centre::Ctc(area)) if area != Area::default() => Some(world.line().area_name(area)),
        _ => None,
    };
    [rc].into_iter()
        .chain(part.map(|key| say!(language, key)))
        .chain(centre)
        .chain(authored.lacks_ml.then(|| say!(language, "station-no-ml")))
        .collect()
}

/// A BT brings an RC to a station that otherwise needs nobody.
pub(super) fn is_unstaffed(world: World, station: StationId) -> bool {
    world.line().is_unstaffed(station) && !world.procedures().any(|procedure| procedure.id.stretch.has_station(station))
}

impl Canvas<'_> {
    pub(super) fn stations(&mut self) {
        let size = self.name_size();
        let (mut headers, mut named_until) = (Vec::new(), f32::NEG_INFINITY);
        for station in self.visible.stations() {
            headers.push(self.header(station, size, &mut named_until));
        }
        for (section, ends) in self.visible.sections().zip(headers.windows(2)) {
            let section = self.world.line().section(section);
            let key = match section.ctc {
                _ if !section.block.is_in_rcf() => "not-in-rcf",
                true => "with-ctc",
                false => "without-ctc",
            };
            let ctc = say!(self.language, key);
            let name = self.language.block_name(section.block);
            let texts = [format!("{name} · {ctc}"), if section.ctc { format!("{name} CTC") } else { name }];
            if let Some(galley) = self.first_fitting(
                texts,
                regular(self.scaled(12.0)),
                self.palette.weak,
                ends[1].left() - ends[0].right() - 24.0,
            ) {
                let centre = pos2(
                    (ends[0].center().x + ends[1].center().x) / 2.0,
                    self.view.rows.header_top + self.scaled(37.0),
                );
                let place = Align2::CENTER_CENTER.anchor_size(centre, galley.size());
                if self.shows_whole(place) && ends.iter().all(|header| !header.intersects(place)) {
                    self.painter.galley(place.min, galley, self.palette.weak);
                }
            }
        }
    }

    /// What its badge says, with its fill and its ink.
    pub(super) fn mode(&self, id: StationId) -> (String, Color32, Color32) {
        let (post, palette) = (self.world.post(id), self.palette);
        match post.control {
            _ if post.closed => {
                let kind = if self.world.line().station(id).opening == Opening::Nc { "NC" } else { "AC" };
                (say!(self.language, "station-closed", kind = kind), palette.raised, palette.text)
            }
            Control::Local => ("ML".into(), palette.button, Color32::WHITE),
            Control::Central => ("MC".into(), palette.raised, palette.text),
        }
    }

    /// One size for all the names, so that none looks more important; `None` if only codes fit.
    fn name_size(&self) -> Option<f32> {
        let line = self.world.line();
        let letters = |station| line.station(station).name.chars().count().min(LONG_NAME) as f32;
        let fitting = |stretch: Stretch| {
            let room = self.view.station_x(stretch.high) - self.view.station_x(stretch.low) - 10.0;
            room / (LETTER_WIDTH * letters(stretch.low).max(letters(stretch.high)))
        };
        let most = line.whole().sections().map(|id| fitting(id.stretch())).fold(f32::INFINITY, f32::min);
        [self.scaled(18.0), 17.0, 14.0, 12.0].into_iter().find(|&size| size <= most)
    }

    /// Where not even the codes fit, one is shown if it is clear of `named_until`, the end of the last.
    fn header(&mut self, id: StationId, size: Option<f32>, named_until: &mut f32) -> Rect {
        let (world, palette, x, top) = (self.world, self.palette, self.view.station_x(id), self.view.rows.header_top);
        let (station, post) = (world.line().station(id), world.post(id));
        let neighbours = Direction::BOTH
            .into_iter()
            .filter_map(|side| Some(world.line().section_beside(id, side)?.stretch().end(side)));
        let mut room =
            neighbours.map(|other| (self.view.station_x(other) - x).abs()).fold(f32::INFINITY, f32::min) - 10.0;
        if self.view.rect.x_range().contains(x) && (id == world.line().whole().low || id == world.line().whole().high) {
            room = room.min(2.0 * (x - self.view.rect.left()).min(self.view.rect.right() - x).max(44.0) - 8.0);
        }
        let mut area =
            Rect::from_center_size(pos2(x, top + self.scaled(30.0)), vec2(room.clamp(2.0, 30.0), self.scaled(50.0)));

        let name = size.and_then(|size| {
            [size, 12.0]
                .into_iter()
                .find_map(|size| self.first_fitting([station.name.clone()], bold(size), palette.text, room))
        });
        let code_room = if size.is_some() { room } else { 2.0 * (x - *named_until - 6.0) };
        let name = name
            .or_else(|| self.first_fitting([station.code.clone()], bold(self.scaled(11.0)), palette.text, code_room));
        *named_until = name.as_ref().map_or(*named_until, |name| x + name.size().x / 2.0);
        let kms = [Language::both_kms, Language::km]
            .map(|write| say!(self.language, "km", km = write(self.language, world.line(), station.km)));
        let (mode, fill, ink) = self.mode(id);
        let badge = self
            .first_fitting([mode], bold(self.scaled(12.0)), ink, room - 8.0)
            .filter(|_| post.closed || !is_unstaffed(world, id));
        let badge_width = badge.as_ref().map_or(0.0, |galley| (galley.size().x + self.scaled(16.0)).min(room));
        let km = self
            .first_fitting(kms, regular(self.scaled(12.0)), palette.weak, room - badge_width - 6.0)
            .filter(|_| size.is_some());
        let km_width = km.as_ref().map_or(0.0, |galley| galley.size().x + 6.0);
        let left = x - (badge_width + km_width) / 2.0;
        let pill = Rect::from_min_size(pos2(left, top + self.scaled(28.0)), vec2(badge_width, self.scaled(19.0)));
        let title = name.as_ref().map_or(pill, |name| {
            Align2::CENTER_CENTER.anchor_size(pos2(x, top + self.scaled(14.0)), name.size()).union(pill)
        });
        if self.shows_whole(title) {
            self.painter.rect_filled(pill, pill.height() / 2.0, fill);
        }
        let mut role = role(self.language, world, id);
        role.extend(self.is_assumed(Part::Station(id)).then(|| say!(self.language, "assumed-short")));
        let to_the_edge = (x - self.view.rect.left()).min(self.view.rect.right() - x);
        let role = self
            .first_fitting(
                [role.join(" · "), role[..role.len().min(2)].join(" · "), role[0].clone()],
                regular(self.scaled(12.0)),
                palette.weak,
                room.min(2.0 * to_the_edge - 16.0),
            )
            .filter(|_| size.is_some());

        let km_centre = pos2(pill.right() + 3.0 + km_width / 2.0, pill.center().y);
        for (galley, centre) in [
            (name, pos2(x, top + self.scaled(14.0))),
            (badge, pill.center()),
            (km, km_centre),
            (role, pos2(x, top + self.scaled(59.0))),
        ] {
            let Some(galley) = galley else { continue };
            let place = Align2::CENTER_CENTER.anchor_size(centre, galley.size());
            if self.shows_whole(place.union(title)) {
                self.painter.galley(place.min, galley, palette.text);
            }
            area = area.union(place);
        }
        let area = area.union(pill).expand2(vec2(4.0, 1.0));
        self.element(Element::Station(id), area);
        if self.scene.editing.is_some() && badge_width > 0.0 && !post.closed {
            self.element(Element::Badge(id), pill.expand(1.0));
        }
        area
    }
}
