//! The extent of each BT and BTV, the captions under the tracks, and the tracks' names.

use super::Canvas;
use crate::line::{Direction, Place, SectionId, Stretch, Track};
use crate::rules::Blockage;
use crate::rules::{Clearance, Fault, Procedure, Stage, World, other, telephone};
use crate::text::{Language, say};
use crate::ui::theme::bold;
use eframe::egui::{Align2, Color32, FontId, Galley, Rangef, Rect, Stroke, StrokeKind, pos2};
use std::sync::Arc;

const GUTTER: f32 = 26.0;

/// What a procedure's book says of a canton, in a few words.
pub fn canton_state(language: Language, world: World, procedure: &Procedure, canton: Stretch) -> String {
    let trains: Vec<_> = procedure.entries_in(canton).map(|entry| world.number(entry.train())).collect();
    match procedure.stage {
        _ if procedure.is_being_established() => say!(language, "canton-establishing"),
        Stage::Ended => say!(language, "canton-ended", trains = language.list(trains)),
        _ if trains.is_empty() => say!(language, "canton-free"),
        _ if procedure.entries_in(canton).any(|entry| entry.departed) => {
            say!(language, "canton-occupied", trains = language.list(trains))
        }
        _ => say!(language, "canton-granted", trains = language.list(trains)),
    }
}

/// What is amiss with a track, or is holding it apart from a book.
pub fn track_notes(language: Language, world: World, section: Stretch, track: Track) -> Vec<String> {
    let has = |fault| world.has_fault(section, track, fault);
    let is = |blockage| world.blockage(section, track) == Some(blockage);
    let conditions = [
        (is(Blockage::Obstruction), "note-obstruction"),
        (is(Blockage::Socorro), "note-socorro"),
        (is(Blockage::SettingBack), "note-set-back"),
        (is(Blockage::Shunt), "note-shunt"),
        (is(Blockage::Runaway), "note-runaway"),
        (world.block_failed(section, track), "block-failed"),
        (world.track_closed(section, track), "track-closed"),
        (has(Fault::Atp) && !world.block_failed(section, track), "note-no-atp"),
        (has(Fault::Circuit), "note-false-occupation"),
        (has(Fault::Release), "note-no-release"),
        (has(Fault::LinePoints), "note-points-wrong"),
        (has(Fault::Vehicles), "note-vehicles"),
    ];
    let held = world
        .clearances()
        .filter(|held| held.departure.track == track && held.hop.contains(section))
        .filter_map(|held| {
            let key = match held.clearance {
                Clearance::ElectricAsked => "note-bem-asked",
                Clearance::ElectricHeld => "note-bem-held",
                Clearance::NonShunting => "note-non-shunting",
                Clearance::RadioAuthorised => "note-authorised",
                Clearance::TokenHeld => "note-token-with",
                Clearance::FlightGranted | Clearance::IntervalKept => "note-in-flight",
                Clearance::Requested => "note-locked",
                _ => return None,
            };
            Some(say!(language, key, train = world.number(held.departure.train)))
        });
    let holds = world.state.belief.holds.iter().filter(|hold| {
        hold.track == track && world.hop(hold.from, hold.heading).is_some_and(|hop| hop.contains(section))
    });
    let one_way = holds.map(|hold| say!(language, "note-only-from", station = world.name(hold.from)));
    let hop = world.widen(section).filter(|&hop| {
        world.section_of(hop).block == crate::line::BlockSystem::Token && other::permits_on(world, hop).next().is_none()
    });
    let token =
        hop.map(|hop| say!(language, "note-token-at", station = world.name(hop.end(other::token_end(world, hop)))));
    let works = world.evb_on(section, track).map(|evb| {
        let key = match (evb.step < crate::rules::EvbStep::Grant, world.recoveries().gangs.contains(&evb.train)) {
            (true, false) => "note-evb-asked",
            (false, false) => "note-evb",
            (true, true) => "note-gang-asked",
            (false, true) => "note-gang",
        };
        say!(language, key, train = world.number(evb.train))
    });
    let speed =
        telephone::notified_speed(world, section, track).map(|speed| say!(language, "note-speed", speed = speed.0));
    conditions
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, key)| say!(language, key))
        .chain(works)
        .chain(held)
        .chain(token)
        .chain(one_way)
        .chain(speed)
        .collect()
}

impl Canvas<'_> {
    /// The first of the texts that is no wider than `room`.
    pub(super) fn first_fitting(
        &self,
        texts: impl IntoIterator<Item = String>,
        font: FontId,
        colour: Color32,
        room: f32,
    ) -> Option<Arc<Galley>> {
        texts
            .into_iter()
            .map(|text| self.painter.layout_no_wrap(text, font.clone(), colour))
            .find(|galley| galley.size().x <= room)
    }

    /// A label that the panel's edge, or the tracks' names, would cut is left out.
    pub(super) fn shows_whole(&self, label: Rect) -> bool {
        let left = if label.bottom() > self.view.rows.header_bottom() { GUTTER } else { 0.0 };
        self.view.rect.left() + left <= label.left() && label.right() <= self.view.rect.right()
    }

    pub(super) fn regime_bands(&self) {
        let (world, line) = (self.world, self.world.line());
        let tracks = line.most_tracks(line.whole());
        for track in (0..tracks).map(Track) {
            let state = |id: &SectionId| {
                let stretch = id.stretch();
                let canton =
                    world.procedure_on(stretch, track).zip(world.widen(stretch)).map(|(p, hop)| p.canton_of(hop));
                (canton, track_notes(self.language, world, stretch, track))
            };
            let sections: Vec<_> = self.visible.sections().collect();
            for run in sections.chunk_by(|a, b| state(a) == state(b)) {
                let stretch = Stretch { low: run[0].stretch().low, high: run[run.len() - 1].stretch().high };
                self.band(stretch, track, self.view.rows.caption(track, tracks), state(&run[0]));
            }
        }
    }

    fn band(&self, stretch: Stretch, track: Track, caption: f32, (canton, faults): (Option<Stretch>, Vec<String>)) {
        let (world, palette, language) = (self.world, self.palette, self.language);
        let procedure = world.procedure_on(stretch, track).zip(canton);

        // Clear of the station tracks' numbers.
        let inset = 8.0 * self.view.zoom.min(1.0);
        let span = self.view.station_x(stretch.low) + inset..=self.view.station_x(stretch.high) - inset;
        let on_track = say!(language, "on-track", track = track.name());
        let (colour, texts) = match procedure {
            Some((procedure, canton)) => {
                let y = self.view.rows.main(track);
                let area = Rect::from_x_y_ranges(
                    span.clone(),
                    Rangef::point(y).expand(self.view.rows.gap.min(self.scaled(88.0)) / 2.0),
                );
                let fill = palette.violet.gamma_multiply(if procedure.is_in_force() { 0.13 } else { 0.04 });
                if !procedure.nominal {
                    self.painter.rect(
                        area,
                        8.0,
                        fill,
                        Stroke::new(1.0, palette.violet.gamma_multiply(0.35)),
                        StrokeKind::Inside,
                    );
                }
                let (regime, state) = (procedure.regime.name(), canton_state(language, world, procedure, canton));
                let short = format!("{regime} · {on_track} · {state}");
                let full = [short.clone()].into_iter().chain(faults).collect::<Vec<_>>().join(" · ");
                (palette.violet, vec![full, short, format!("{regime} · {on_track}"), regime.to_owned()])
            }
            None if faults.is_empty() => return,
            None => (palette.amber, vec![format!("{on_track} · {}", faults.join(" · ")), faults[0].clone()]),
        };
        let strip = Rect::from_x_y_ranges(span, Rangef::point(caption).expand(self.scaled(9.5)));
        self.painter.rect_filled(strip, 5.0, colour.gamma_multiply(0.14));
        let shown = strip.intersect(self.view.rect.with_min_x(self.view.rect.left() + GUTTER));
        if let Some(galley) = self.first_fitting(texts, bold(self.scaled(12.0)), colour, shown.width() - 6.0) {
            self.painter.galley(shown.center() - galley.size() / 2.0, galley, colour);
        }
    }

    /// Over what the RC of one station cannot see.
    pub(super) fn haze(&self) {
        let Some(station_view) = self.scene.station_view else { return };
        let layout = self.world.layout;
        let [right, left] = Direction::BOTH.map(|side| {
            let (end, is_own) =
                (station_view.reach.end(side), station_view.has_station(self.world, station_view.reach.end(side)));
            let far = Place::Points(crate::line::Passage::straight(end, side.opposite(), Track::I));
            if is_own { side.sign() as f32 * f32::INFINITY } else { self.view.x(layout.end_of(far, side.opposite())) }
        });
        let all = self
            .view
            .rect
            .with_min_y(self.view.rows.header_bottom())
            .with_max_y(self.view.rows.systems() - self.scaled(10.0));
        for area in [all.with_max_x(left), all.with_min_x(right)].into_iter().filter(Rect::is_positive) {
            self.painter.rect_filled(area, 0.0, self.palette.canvas.gamma_multiply(0.62));
        }
    }

    pub(super) fn track_names(&self) {
        let line = self.world.line();
        let gutter =
            self.view.rect.with_max_x(self.view.rect.left() + GUTTER).with_min_y(self.view.rows.header_bottom());
        self.painter.rect_filled(gutter, 0.0, self.palette.canvas);
        for track in (0..line.most_tracks(self.visible)).map(Track) {
            self.painter.text(
                pos2(gutter.center().x, self.view.rows.main(track)),
                Align2::CENTER_CENTER,
                track.name(),
                bold(self.scaled(12.0).min(16.0)),
                self.palette.weak,
            );
        }
    }
}
