//! In the editor: each canton as a stripe along its track, with its length.

use super::Canvas;
use crate::line::{Direction, Metres, Passage, Place, SectionId, Track};
use crate::rules::equipment;
use crate::ui::theme::regular;
use eframe::egui::{Align2, Rangef, Stroke, pos2};

const OFFSET: f32 = 4.5;

impl Canvas<'_> {
    /// From and to, in the order of travel.
    fn cantons_of(&self, section: SectionId, track: Track, heading: Direction) -> Vec<[Metres; 2]> {
        let (world, layout) = (self.world, self.world.layout);
        let start = Place::Points(Passage::straight(section.stretch().start(heading), heading, track));
        let in_section =
            |place: &Place| *place == start || matches!(*place, Place::OpenLine { section: id, .. } if id == section);
        let last_of = |first: Place| {
            equipment::canton_from(world, Some(first), heading).take_while(in_section).last().unwrap_or(first)
        };
        let firsts =
            std::iter::successors(Some(start), |&first| world.next_place(last_of(first), heading).filter(in_section));
        firsts.map(|first| [layout.end_of(first, heading.opposite()), layout.end_of(last_of(first), heading)]).collect()
    }

    /// Drawn last, so that a length can give way to whatever else is there.
    pub(super) fn cantons(&self) {
        for id in self.visible.sections() {
            let section = self.world.line().section(id);
            for (track, heading) in section.each_way().filter(|&(track, heading)| !section.is_contravia(track, heading))
            {
                let (y, verge) = (self.view.rows.main(track), self.view.rows.verge(heading));
                for [from, to] in self.cantons_of(id, track, heading) {
                    let span = Rangef::new(self.view.x(from), self.view.x(to)).as_positive();
                    if span.span() < 8.0 {
                        continue;
                    }
                    self.painter.hline(
                        span.shrink(2.0),
                        y + verge * OFFSET,
                        Stroke::new(2.0, self.palette.accent.gamma_multiply(0.7)),
                    );
                    let km = self.language.decimal((to - from).0.abs() / 1000.0);
                    // The first canton begins among the station's points, where there is no room.
                    let [low, high] = self.world.line().open_line(id).map(|end| self.view.x(end));
                    let span = span.intersection(Rangef::new(low, high));
                    let Some(galley) = self.first_fitting([km], regular(10.5), self.palette.accent, span.span() - 6.0)
                    else {
                        continue;
                    };
                    // On two-way track the far side belongs to the other direction.
                    let side = if section.block.is_two_way() { verge * 15.0 } else { -verge * 14.0 };
                    let place = Align2::CENTER_CENTER.anchor_size(pos2(span.center(), y + side), galley.size());

                    let is_clear = !self
                        .responses
                        .iter()
                        .any(|(element, other)| element.is_solid() && other.rect.intersects(place));
                    if is_clear && self.shows_whole(place) && self.view.rows.gap > 34.0 {
                        self.painter.galley(place.min, galley, self.palette.accent);
                    }
                }
            }
        }
    }
}
