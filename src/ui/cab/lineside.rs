//! What stands by the line or on it, painted from the farthest to the nearest.

use super::landscape::{Scenery, fill, scatter, strip};
use super::signal_head::Look;
use super::survey::{FARTHEST, NEAREST, Spot, Survey};
use crate::line::{Direction, Metres, Opening, Place, Signal, SignalId, SignalKind, StationId, StationTrack, Track};
use crate::rules::DangerKind;
use crate::rules::{Action, Dispatch, Party, Train};
use crate::ui::theme::{bold, rgb};
use eframe::egui::{Align2, Color32, Painter, Rect, Stroke, StrokeKind, vec2};

/// In metres. Signals and boards are larger than life, so that they can be read on a projector.
const SIGNAL_HEIGHT: f32 = 6.6;
const FROM_THE_TRACK: f32 = 2.35;
const PLATFORM_HEIGHT: f32 = 0.7;
const HALT_LENGTH: f64 = 160.0;
const TREES_EVERY: f64 = 22.0;
const TREES_UNTIL: f64 = 1100.0;
/// Seconds for which the RC goes on showing his signal.
const HAND_SIGNAL_LASTS: f64 = 40.0;
const WHITE: Color32 = rgb(0xf2f3f5);
const BLACK: Color32 = rgb(0x14161b);
const RED: Color32 = rgb(0xe0393e);

enum Thing<'a> {
    Signal(SignalId),
    /// With its fill and its ink.
    Board(String, Color32, Color32),
    /// It runs back from its spot for so many metres, on the right or the left of it.
    Platform {
        length: f64,
        side: f32,
    },
    Train(&'a Train),
    Vehicles,
    BufferStop,
    Crossing {
        is_protected: bool,
    },
    /// Giving marche el tren or the señal de paso.
    Rc,
    Tree(f32),
}

pub fn paint(painter: &Painter, survey: &Survey, scenery: &Scenery) {
    let mut things: Vec<_> = trees(survey).chain(signals(survey)).chain(trains(survey)).collect();
    things.extend(survey.stretch.stations().flat_map(|station| station_things(survey, station)));
    things.extend(features(survey).into_iter().chain(rc(survey)));
    things.retain(|(spot, thing)| {
        spot.ahead > NEAREST && (spot.ahead < FARTHEST || matches!(thing, Thing::Platform { .. }))
    });
    things.sort_by(|a, b| b.0.ahead.total_cmp(&a.0.ahead));
    things.into_iter().for_each(|(spot, thing)| thing.paint(painter, survey, scenery, spot));
}

/// So many metres beyond the outermost track, on the right or the left.
fn beside(survey: &Survey, ahead: f64, side: f32, by: f32) -> Option<Spot> {
    Some(Spot { ahead, aside: survey.outermost(ahead)?[usize::from(side > 0.0)] + side * by })
}

fn trees<'a>(survey: &'a Survey) -> impl Iterator<Item = (Spot, Thing<'a>)> {
    survey.every(TREES_EVERY, TREES_UNTIL).map(|(ahead, number)| {
        let side = if scatter(number, 1) < 0.5 { -1.0 } else { 1.0 };
        // Clear of the widest station, so that none has to move as the tracks spread.
        (Spot { ahead, aside: side * (21.0 + 45.0 * scatter(number, 2)) }, Thing::Tree(5.0 + 5.0 * scatter(number, 3)))
    })
}

/// 1 for the driver's right. With several tracks a signal is on the outer side of its own (RCF 2.1.1.4).
pub fn side_of(survey: &Survey, signal: &Signal) -> f32 {
    let (line, aside) = (survey.cab.world.line(), survey.aside_of_place(signal.place));
    let (tracks, is_loop) = match signal.place {
        Place::OpenLine { section, .. } => (line.section(section).tracks, false),
        place => {
            (line.main_tracks(signal.station), !matches!(place, Place::Platform { track: StationTrack::Main(_), .. }))
        }
    };
    let main = |track| {
        survey.aside_of_place(Place::Platform { station: signal.station, track: StationTrack::Main(Track(track)) })
    };
    let running_side = if line.runs_on_left == (signal.heading == survey.cab.train.heading) { -1.0 } else { 1.0 };
    let outward = aside - (main(0) + main(tracks - 1)) / 2.0;
    if (tracks > 1 || is_loop) && outward.abs() > 0.1 { outward.signum() } else { running_side }
}

fn signals<'a>(survey: &'a Survey) -> impl Iterator<Item = (Spot, Thing<'a>)> {
    let near = survey
        .cab
        .world
        .layout
        .signals()
        .filter(|(_, signal)| !signal.absent && survey.stretch.has_station(signal.station))
        // The eye is set back, and would see the signal that the train has just put to stop as if it were passing it so.
        .filter(|(_, signal)| {
            signal.heading != survey.cab.train.heading || !survey.cab.train.body.contains(&signal.place)
        });
    near.map(|(id, signal)| {
        let aside = survey.aside_of_place(signal.place) + FROM_THE_TRACK * side_of(survey, signal);
        // One that faces the other way stands a little off, where the two directions have theirs at one spot.
        let off = if signal.heading == survey.cab.train.heading { 0.0 } else { 6.0 };
        (Spot { ahead: survey.cab.distance_to_signal(id) + off, aside }, Thing::Signal(id))
    })
}

fn trains<'a>(survey: &'a Survey) -> impl Iterator<Item = (Spot, Thing<'a>)> {
    let (cab, world) = (survey.cab, survey.cab.world);
    let others = world.trains_in(survey.stretch).into_iter().filter(move |other| other.id != cab.train.id);
    let trains = others.filter_map(move |other| {
        let head = cab.distance_to(cab.run.motion(other.id)?.0);
        let tail =
            head - world.service(other.id).length.0 * if other.heading == cab.train.heading { 1.0 } else { -1.0 };
        let ahead = head.min(tail).max(NEAREST + 0.1);
        let aside = survey.aside_of(other.places(), ahead).unwrap_or(survey.aside_of_place(other.head));
        (head.max(tail) > ahead).then_some((Spot { ahead, aside }, Thing::Train(other)))
    });
    let dangers = world.dangers().filter_map(move |danger| {
        let aside = survey.aside_of_place(Place::OpenLine { section: danger.section, track: danger.track?, piece: 0 });
        let thing = if danger.kind == DangerKind::Shunt {
            Thing::Vehicles
        } else {
            Thing::Board("!".into(), rgb(0xd6332b), WHITE)
        };
        Some((Spot { ahead: cab.distance_to(danger.at.metres()), aside }, thing))
    });
    trains.chain(dangers).chain(world.state.truth.vehicles.iter().map(move |&(_, place)| {
        let ahead = cab.distance_to(world.layout.end_of(place, cab.train.heading.opposite())) + 30.0;
        (Spot { ahead, aside: survey.aside_of_place(place) }, Thing::Vehicles)
    }))
}

fn platform<'a>(survey: &Survey, name: &str, [near, far]: [f64; 2]) -> Vec<(Spot, Thing<'a>)> {
    let mut things = Vec::new();
    for side in [-1.0, 1.0] {
        things.extend(beside(survey, far, side, 3.2).map(|spot| (spot, Thing::Platform { length: far - near, side })));
    }
    let board = |spot| (spot, Thing::Board(name.to_owned(), rgb(0x1d4e89), WHITE));
    things
        .extend([near + 25.0, far - 10.0].into_iter().filter_map(|ahead| beside(survey, ahead, -1.0, 7.5)).map(board));
    things
}

fn station_things<'a>(survey: &Survey, id: StationId) -> Vec<(Spot, Thing<'a>)> {
    let (cab, line, heading) = (survey.cab, survey.cab.world.line(), survey.cab.train.heading);
    let (station, positions) =
        (line.station(id), |side: Direction| line.signal_positions(id, side).map(|at| cab.distance_to(at)));
    let ([near, entry], [far, _]) = (positions(heading.opposite()), positions(heading));
    let mut things = platform(survey, &station.name, [near + 1.0, far - 1.0]);
    // A lit EC board is at the entry, and a C board on the platform (RCF 4.5.1.1.2).
    if cab.world.post(id).closed && station.opening == Opening::Ac {
        let (ahead, text) = if station.lit_board { (entry + 4.0, "EC") } else { ((near + far) / 2.0, "C") };
        things.extend(beside(survey, ahead, 1.0, 5.0).map(|spot| (spot, Thing::Board(text.into(), WHITE, BLACK))));
    }
    let stops_short =
        |&track: &_| line.beside(id, heading).is_none() || station.details(track).buffer_stop == Some(heading);
    let ends = line
        .station_tracks(id)
        .filter(stops_short)
        .map(|track| survey.aside_of_place(Place::Platform { station: id, track }));
    things.extend(ends.map(|aside| (Spot { ahead: far + 2.0, aside }, Thing::BufferStop)));
    things
}

/// Halts, level crossings and the boards at which speed limits begin.
fn features<'a>(survey: &Survey) -> Vec<(Spot, Thing<'a>)> {
    let (cab, line) = (survey.cab, survey.cab.world.line());
    let mut things = Vec::new();
    for halt in &line.halts {
        let ahead = cab.distance_to(halt.km.into());
        things.extend(platform(survey, &halt.name, [ahead - HALT_LENGTH, ahead + 20.0]));
    }
    for (crossing, side) in line.crossings.iter().flat_map(|crossing| [(crossing, -1.0), (crossing, 1.0)]) {
        let spot = beside(survey, cab.distance_to(crossing.km.into()), side, 4.0);
        let is_protected = crossing.protected && !cab.world.troubles().failed_crossings.contains(&crossing.km.into());
        things.extend(spot.map(|spot| (spot, Thing::Crossing { is_protected })));
    }
    for limit in &line.limits {
        let start = Metres::from(if cab.train.heading == Direction::Up { limit.from } else { limit.to });
        let board = Thing::Board(limit.speed.0.to_string(), if limit.temporary { rgb(0xffc93c) } else { WHITE }, BLACK);
        things.extend(beside(survey, cab.distance_to(start), 1.0, 3.6).map(|spot| (spot, board)));
    }
    things
}

/// The station's RC, if he has just given this train the order to go by hand.
fn rc<'a>(survey: &Survey) -> Option<(Spot, Thing<'a>)> {
    let (cab, record) = (survey.cab, survey.cab.run.record());
    let mut recent = record.notable.iter().rev().take_while(|deed| deed.time.after(HAND_SIGNAL_LASTS) > cab.run.now());
    let station = recent.find_map(|deed| match deed.action {
        Action::Dispatch(departure, Dispatch::Go)
            if departure.train == cab.train.id && deed.actor == Some(Party::Station(departure.from)) =>
        {
            Some(departure.from)
        }
        _ => None,
    })?;
    let platform = cab.way().find(|place| matches!(place, Place::Platform { station: at, .. } if *at == station));
    let exit = cab.world.layout.signal_ending(platform?, cab.train.heading)?;
    let signal =
        Some(cab.world.layout.signal(exit)).filter(|signal| signal.kind == SignalKind::Exit && !signal.absent)?;
    let aside = survey.aside_of_place(signal.place) - FROM_THE_TRACK * side_of(survey, signal);
    Some((Spot { ahead: cab.distance_to_signal(exit) + 14.0, aside }, Thing::Rc))
}

impl Thing<'_> {
    fn paint(self, painter: &Painter, survey: &Survey, scenery: &Scenery, spot: Spot) {
        let (metre, foot, cab) = (survey.scale(spot.ahead), survey.at(spot, 0.0), survey.cab);
        let at = |right: f32, up: f32| foot + vec2(right, -up) * metre;
        let block =
            |width: f32, [low, high]: [f32; 2]| Rect::from_min_max(at(-width / 2.0, high), at(width / 2.0, low));
        let post = |height: f32| {
            painter.vline(foot.x, at(0.0, height).y..=foot.y, Stroke::new(0.14 * metre, scenery.concrete))
        };
        match self {
            Self::Tree(height) => {
                let colour = scenery.hazed(scenery.foliage, spot.ahead);
                painter.rect_filled(block(0.5, [0.0, 0.4 * height]), 0.0, colour);
                for (right, up, radius) in [(0.0, 0.68, 0.3), (-0.2, 0.48, 0.22), (0.21, 0.5, 0.24)] {
                    painter.circle_filled(at(right * height, up * height), radius * height * metre, colour);
                }
            }
            Self::Signal(id) if cab.world.layout.signal(id).heading == cab.train.heading => {
                // A screen has far fewer points than the eye, so a signal that is far off is drawn larger than life.
                let enlarged = (1.0 + spot.ahead / 160.0).clamp(1.0, 2.6) as f32;
                Look::front(cab.world, id, cab.mark_on(id)).paint(
                    painter,
                    foot,
                    enlarged * SIGNAL_HEIGHT * metre,
                    0.46,
                );
                label(painter, at(0.0, 1.6), &cab.world.layout.signal(id).name, 0.62 * metre, WHITE, BLACK);
            }
            Self::Signal(id) => _ = Look::back(cab.world, id).paint(painter, foot, SIGNAL_HEIGHT * metre, 0.46),
            Self::Board(text, fill, ink) => {
                post(3.0);
                if !label(painter, at(0.0, 3.4), &text, 0.95 * metre, fill, ink) {
                    painter.rect_filled(block(0.55 * text.chars().count() as f32 + 0.6, [2.8, 4.0]), 0.0, fill);
                }
            }
            Self::Platform { length, side } => {
                let ends = [spot.ahead - length, spot.ahead]
                    .map(|ahead| Spot { ahead: ahead.clamp(NEAREST, FARTHEST), ..spot });
                let colour = scenery.hazed(scenery.concrete, ends[0].ahead);
                let wall = [(0, 0.0), (1, 0.0), (1, PLATFORM_HEIGHT), (0, PLATFORM_HEIGHT)]
                    .map(|(end, up)| survey.at(ends[end], up));
                fill(painter, wall.into(), colour.lerp_to_gamma(BLACK, 0.45));
                strip(painter, survey, ends, [0.0, 6.0 * side], PLATFORM_HEIGHT, colour);
                strip(painter, survey, ends, [0.3 * side, 0.55 * side], PLATFORM_HEIGHT, rgb(0xc9a942));
            }
            Self::Train(train) => {
                let is_coming = train.heading != cab.train.heading;
                paint_flank(painter, survey, spot, cab.world.service(train.id).length.0);
                if spot.ahead > NEAREST + 0.2 {
                    painter.rect_filled(block(3.0, [0.3, 4.1]), 0.6 * metre, rgb(0xe4e7ee));
                    painter.rect_filled(block(2.4, [2.3, 3.5]), 0.25 * metre, BLACK);
                    for right in [-0.95, 0.95] {
                        painter.circle_filled(
                            at(right, 1.4),
                            (0.24 * metre).max(1.2),
                            if is_coming { rgb(0xffe9a8) } else { RED },
                        );
                    }
                }
            }
            Self::Vehicles => _ = painter.rect_filled(block(2.9, [0.4, 3.6]), 1.0, rgb(0x7a4a32)),
            Self::BufferStop => {
                painter.rect_filled(block(1.9, [0.0, 1.0]), 0.0, BLACK);
                painter.rect(block(2.8, [1.0, 1.6]), 0.0, RED, Stroke::new(0.1 * metre, WHITE), StrokeKind::Inside);
            }
            Self::Crossing { is_protected } => {
                post(3.6);
                for arm in [0.5, -0.5] {
                    painter.line_segment([at(-0.9, 3.2 - arm), at(0.9, 3.2 + arm)], Stroke::new(0.26 * metre, RED));
                }
                // The barrier lies along the track, across the road.
                for (from, colour) in
                    [0.0, 2.0, 4.0, 6.0].into_iter().zip([RED, WHITE].into_iter().cycle()).filter(|_| is_protected)
                {
                    let ends = [from, from + 2.0].map(|by| survey.at(Spot { ahead: spot.ahead + by, ..spot }, 1.1));
                    painter.line_segment(ends, Stroke::new(0.24 * metre, colour));
                }
            }
            // With the red cap and the rolled red flag (RCF 2.1.6.2.4, 2.1.6.3.5).
            Self::Rc => {
                let uniform = rgb(0x274a86);
                painter.rect_filled(block(1.0, [0.0, 2.6]), 0.3 * metre, uniform);
                painter.circle_filled(at(0.0, 2.95), 0.36 * metre, rgb(0xe8bd98));
                painter.rect_filled(block(0.9, [3.1, 3.45]), 0.1 * metre, RED);
                painter.line_segment([at(0.4, 2.3), at(0.95, 3.2)], Stroke::new(0.28 * metre, uniform));
                painter.line_segment([at(0.95, 3.1), at(0.95, 4.4)], Stroke::new(0.24 * metre, RED));
            }
        }
    }
}

/// The side of a train, as far as it is in sight.
fn paint_flank(painter: &Painter, survey: &Survey, near: Spot, length: f64) {
    let toward_eye = (survey.area.center().x - survey.at(near, 0.0).x).signum() * 1.5;
    let ends = [near.ahead, near.ahead + length].map(|ahead| Spot { ahead, aside: near.aside + toward_eye });
    for (low, high, colour) in [(0.3, 4.0, rgb(0xb9bfcc)), (2.2, 3.2, BLACK), (1.3, 1.6, RED)] {
        fill(
            painter,
            [(0, low), (1, low), (1, high), (0, high)].map(|(end, up)| survey.at(ends[end], up)).into(),
            colour,
        );
    }
}

/// Text on a plate, unless it would be too small to read.
fn label(painter: &Painter, at: eframe::egui::Pos2, text: &str, size: f32, fill: Color32, ink: Color32) -> bool {
    let is_legible = size >= 6.5 && !text.is_empty();
    if is_legible {
        let galley = painter.layout_no_wrap(text.to_owned(), bold(size.round().min(30.0)), ink);
        let place = Align2::CENTER_CENTER.anchor_size(at, galley.size());
        painter.rect_filled(place.expand2(vec2(0.3 * size, 0.0)), 1.5, fill);
        painter.galley(place.min, galley, ink);
    }
    is_legible
}
