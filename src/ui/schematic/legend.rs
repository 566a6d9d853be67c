//! What each symbol means, drawn by the code that draws the schematic.

use super::tracks::{self, Look};
use super::{Scene, features, signals, station_tracks, systems};
use crate::line::{Direction, Level};
use crate::rules::{Aspect, StopCause, Treatment};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::note;
use eframe::egui::{Color32, Painter, Pos2, ScrollArea, Sense, Ui, vec2};

#[derive(Clone, Copy)]
enum Symbol {
    Track(Look),
    Direction,
    Signal(Aspect, Treatment),
    NoSignal,
    Marker,
    Faulty,
    Feature(fn(&Painter, Pos2, Color32)),
}

const AT_STOP: Aspect = Aspect::Parada(StopCause::NoRoute);
const LOOKS: [(Look, &str); 6] = [
    (Look::Free, "legend-free"),
    (Look::Route, "legend-route"),
    (Look::Occupied, "legend-occupied"),
    (Look::Granted, "legend-granted"),
    (Look::Failed, "block-failed"),
    (Look::Closed, "track-closed"),
];

fn entry(ui: &mut Ui, desk: &Desk, symbol: Symbol, meaning: String) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        let (rect, _) = ui.allocate_exact_size(vec2(24.0, 18.0), Sense::hover());
        let (painter, palette) = (ui.painter(), desk.palette);
        match symbol {
            Symbol::Track(look) => {
                tracks::paint(painter, palette, &[rect.left_center(), rect.right_center()], look, 1.0)
            }
            Symbol::Direction => tracks::paint_direction(painter, palette.accent, rect.center(), Direction::Up),
            Symbol::NoSignal => signals::paint_gap(painter, palette, rect.center()),
            Symbol::Marker => signals::paint_marker(painter, palette, rect.center(), Direction::Up, Treatment::Obeyed),
            Symbol::Faulty => super::paint_flag(painter, palette, rect.center(), Level::Warning),
            Symbol::Feature(paint) => paint(painter, rect.center(), palette.text),
            Symbol::Signal(aspect, treatment) => {
                signals::paint(
                    painter,
                    palette,
                    rect.right_center() - vec2(7.0, 0.0),
                    Direction::Up,
                    aspect,
                    treatment,
                );
            }
        }
        ui.label(note(meaning));
    });
}

/// The few that matter most, as many as fit in one row.
pub fn brief(ui: &mut Ui, desk: &Desk, scene: &Scene) {
    let world = scene.world;
    let viewed_train = scene
        .viewed
        .filter(|_| scene.duties.iter().any(|duty| duty.treatment == Treatment::Nonexistent))
        .map(|train| world.number(train));
    let conditions = || world.state.truth.tracks.iter().flatten();
    let in_use = |look| match look {
        Look::Free | Look::Assumed => false,
        Look::Route | Look::Occupied => true,
        Look::Granted => world.procedures().next().is_some(),
        Look::Failed => conditions().any(|condition| condition.block_failed),
        Look::Closed => conditions().any(|condition| condition.closed),
    };
    let nonexistent = viewed_train.map(|train| {
        (Symbol::Signal(AT_STOP, Treatment::Nonexistent), say!(desk, "legend-nonexistent-for", train = train))
    });
    let looks =
        LOOKS.iter().rev().filter(|(look, _)| in_use(*look)).map(|&(look, key)| (Symbol::Track(look), say!(desk, key)));
    let curve = (!scene.curves.is_empty()).then(|| (Symbol::Feature(systems::paint_curve), say!(desk, "legend-curve")));
    for (symbol, meaning) in nonexistent.into_iter().chain(looks).chain(curve) {
        let width =
            ui.painter().layout_no_wrap(meaning.clone(), crate::ui::theme::regular(12.5), desk.palette.weak).size().x;
        if width + 36.0 < ui.available_width() {
            entry(ui, desk, symbol, meaning);
        }
    }
}

pub fn full(ui: &mut Ui, desk: &Desk) {
    let most = ui.ctx().content_rect().height() * 0.55;
    ScrollArea::vertical().max_height(most).min_scrolled_height(most).show(ui, |ui| every_symbol(ui, desk));
}

fn every_symbol(ui: &mut Ui, desk: &Desk) {
    use Aspect::*;
    ui.spacing_mut().item_spacing.y = 3.0;
    for (look, key) in LOOKS {
        entry(ui, desk, Symbol::Track(look), say!(desk, key));
    }
    entry(ui, desk, Symbol::Direction, say!(desk, "legend-direction"));
    ui.separator();
    for aspect in
        [ViaLibre, ViaLibreCondicional, AnuncioDePrecaucion, AnuncioDeParada, AT_STOP, MovimientoAutorizado, Dark]
    {
        entry(ui, desk, Symbol::Signal(aspect, Treatment::Obeyed), desk.language.aspect(aspect));
    }
    entry(ui, desk, Symbol::Signal(AT_STOP, Treatment::Nonexistent), say!(desk, "legend-nonexistent"));
    entry(ui, desk, Symbol::Signal(Dark, Treatment::CheckOnly), say!(desk, "legend-check-only"));
    entry(ui, desk, Symbol::NoSignal, say!(desk, "legend-no-signal"));
    entry(ui, desk, Symbol::Marker, say!(desk, "legend-marker"));
    entry(ui, desk, Symbol::Faulty, say!(desk, "legend-faulty"));
    ui.label(note(say!(desk, "legend-facing")));
    ui.separator();
    let platform = |painter: &Painter, at, colour| station_tracks::paint_platform(painter, at, 20.0, colour);
    entry(ui, desk, Symbol::Feature(platform), say!(desk, "legend-platform"));
    entry(ui, desk, Symbol::Feature(station_tracks::paint_buffer_stop), say!(desk, "legend-buffer-stop"));
    entry(ui, desk, Symbol::Track(Look::Assumed), say!(desk, "legend-assumed-track"));
    let mast =
        |painter: &Painter, at, colour| signals::paint_mast(painter, colour, at + vec2(10.0, 0.0), Direction::Up, true);
    entry(ui, desk, Symbol::Feature(mast), say!(desk, "legend-assumed-signal"));
    entry(ui, desk, Symbol::Feature(features::paint_points), say!(desk, "legend-points"));
    entry(ui, desk, Symbol::Feature(tracks::paint_vehicles), say!(desk, "note-vehicles"));
    entry(ui, desk, Symbol::Feature(features::paint_halt), say!(desk, "legend-halt"));
    entry(ui, desk, Symbol::Feature(features::paint_crossing), say!(desk, "legend-crossing"));
    entry(ui, desk, Symbol::Feature(systems::paint_curve), say!(desk, "legend-curve"));
    entry(ui, desk, Symbol::Feature(systems::paint_staff), say!(desk, "legend-staff"));
    entry(ui, desk, Symbol::Feature(systems::paint_detector), say!(desk, "legend-detector"));
}
