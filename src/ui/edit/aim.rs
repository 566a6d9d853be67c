//! What a click with the tool in hand would do where the pointer is, and its ghost on the schematic.

use super::tools::Tool;
use crate::edit::{Edit, Item, SectionField, SignalField, nearest_open_km};
use crate::line::{
    Crossing, Direction, Flank, Gate, Km, KmBreak, Line, Metres, OpenSignal, Part, Place, Posted, SectionId,
    SignalKind, Site, Speed, SpeedLimit, StationId, StationTrack, Track,
};
use crate::rules::{Aspect, Treatment};
use crate::ui::schematic::{Projection, features, signals};
use crate::ui::theme::Palette;
use eframe::egui::{Color32, Painter, Pos2, Shape, Stroke, pos2, vec2};

/// What a click with the limit tool lays, and the speed that a new limit starts with.
const LIMIT_LENGTH: Metres = Metres(2000.0);
const LIMIT_SPEED: Speed = Speed(60);

/// Within so many points, a station's empty place draws a signal to it.
const GATE_PULL: f32 = 20.0;
/// Within so many points, a station draws a km break to it.
const STATION_PULL: f32 = 12.0;

pub struct Aim {
    pub edit: Edit,
    pub ghost: Ghost,
}

pub enum Ghost {
    Tracks(Vec<Vec<Pos2>>),
    Signal(Pos2, Direction),
    Symbol(fn(&Painter, Pos2, Color32), Pos2),
}

impl Ghost {
    pub fn paint(&self, painter: &Painter, palette: &Palette, colour: Color32) {
        match self {
            Self::Tracks(paths) => paths
                .iter()
                .for_each(|path| painter.extend(Shape::dashed_line(path, Stroke::new(3.0, colour), 7.0, 4.0))),
            Self::Signal(lamp, heading) => {
                signals::paint(painter, palette, *lamp, *heading, Aspect::Dark, Treatment::Obeyed);
                painter.circle_filled(*lamp, signals::LAMP, colour);
            }
            Self::Symbol(paint, at) => paint(painter, *at, colour),
        }
    }
}

/// To a round posted km: finer when zoomed in, and to the metre with Alt held.
pub fn snap(view: &Projection, at: Metres, free: bool) -> Km {
    let step = if free {
        1.0
    } else if view.zoom > 1.8 {
        10.0
    } else {
        100.0
    };
    let lead = view.layout.line.lead_at(at.km());
    (Metres(((at + lead).0 / step).round() * step) - lead).km()
}

pub fn limit(from: Km, to: Km, temporary: bool) -> Edit {
    let (from, to) = if from < to { (from, to) } else { (to, from) };
    Edit::Add(Item::Limit(SpeedLimit { from, to, speed: LIMIT_SPEED, track: None, temporary }))
}

pub fn nearest_track(view: &Projection, y: f32, tracks: u8) -> Track {
    Track(view.rows.level_at(y).round().clamp(0.0, f32::from(tracks - 1)) as u8)
}

/// `km` is the pointer's, snapped.
pub fn aim(tool: Tool, view: &Projection, pointer: Pos2, km: Km) -> Option<Aim> {
    let line = &view.layout.line;
    let distance = |id: &StationId| (view.station_x(*id) - pointer.x).abs();
    let station = line.station_ids().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let on_tracks =
        |km: Km| pos2(view.x(km.into()), view.rows.main(nearest_track(view, pointer.y, tracks_at(line, km))));
    let open_km = nearest_open_km(line, km);
    let (edit, ghost) = match tool {
        Tool::Select => return None,
        Tool::Track => match line.section_at(km) {
            Some(section) => return another_track(view, section),
            None => (Edit::AddStation { km, junction: false }, station_ghost(view, km)),
        },
        Tool::Station | Tool::Junction => {
            (Edit::AddStation { km, junction: tool == Tool::Junction }, station_ghost(view, km))
        }
        Tool::Halt => (Edit::AddHalt(open_km), Ghost::Symbol(features::paint_halt, on_tracks(open_km))),
        Tool::Points => (Edit::Add(Item::Points(open_km)), Ghost::Symbol(features::paint_points, on_tracks(open_km))),
        Tool::Crossing => {
            let km = if line.lies_in(km, line.whole()) { km } else { open_km };
            (
                Edit::Add(Item::Crossing(Crossing { km, protected: true })),
                Ghost::Symbol(features::paint_crossing, on_tracks(km)),
            )
        }
        Tool::KmBreak => {
            // The count most often starts again at a station, whose km need not be round.
            let is_at_station = distance(&station) < STATION_PULL;
            let km = if is_at_station { line.station(station).km } else { km };
            let km = if is_at_station || line.lies_in(km, line.whole()) { km } else { open_km };
            let edit = Edit::Add(Item::KmBreak(KmBreak { km, becomes: Posted(0.0) }));
            (edit, Ghost::Symbol(features::paint_km_break, on_tracks(km)))
        }
        Tool::Limit { temporary } => {
            let to = (Metres::from(km) + LIMIT_LENGTH).km();
            let [from, end] = [km, to].map(|km| pos2(view.x(km.into()), view.rows.limits()));
            (limit(km, to, temporary), Ghost::Tracks(vec![vec![from, end]]))
        }
        Tool::Loop { dead_end } => {
            let is_odd = view.rows.level_at(pointer.y) < f32::from(line.main_tracks(station) - 1) / 2.0;
            let flank = if is_odd { Flank::Odd } else { Flank::Even };
            let track = StationTrack::Loop(flank, line.station(station).loops[flank as usize]);
            let [[high, high_foot], [low, low_foot]] = Direction::BOTH.map(|side| view.lead(station, track, side));
            // The buffer stop goes at the end that the pointer is nearer to.
            let nearer = if pointer.x < view.station_x(station) { Direction::Down } else { Direction::Up };
            let buffer_stop = dead_end.then_some(nearer);
            let foot = |side, foot| (buffer_stop != Some(side)).then_some(foot);
            let path = [foot(Direction::Down, low_foot), Some(low), Some(high), foot(Direction::Up, high_foot)];
            (Edit::AddLoop(station, flank, buffer_stop), Ghost::Tracks(vec![path.into_iter().flatten().collect()]))
        }
        Tool::Crossover => {
            let away = |&crossover: &_| {
                let [from, to] = view.crossover(station, crossover);
                (line.has_crossover(station, crossover), from.lerp(to, 0.4).distance(pointer) as u32)
            };
            let crossover = line.possible_crossovers(station).into_iter().min_by_key(away)?;
            (Edit::AddCrossover(station, crossover), Ghost::Tracks(vec![view.crossover(station, crossover).into()]))
        }
        Tool::Signal(kind) => return signal(view, pointer, km, station, kind),
    };
    Some(Aim { edit, ghost })
}

fn tracks_at(line: &Line, km: Km) -> u8 {
    let end = if km < line.stations[0].km { line.whole().low } else { line.whole().high };
    line.section_at(km).map_or(line.main_tracks(end), |id| line.section(id).tracks)
}

fn another_track(view: &Projection, id: SectionId) -> Option<Aim> {
    let (line, tracks) = (&view.layout.line, view.layout.line.section(id).tracks);
    let ends = line.open_line(id).map(|end| pos2(view.x(end), view.rows.main(Track(tracks))));
    let has_room = usize::from(tracks) < Track::NAMES.len();
    has_room.then(|| Aim {
        edit: Edit::Sections(vec![id], SectionField::Tracks(tracks + 1)),
        ghost: Ghost::Tracks(vec![ends.into()]),
    })
}

/// An upright across the tracks, and beyond an end of the line the track that will lead to it.
fn station_ghost(view: &Projection, km: Km) -> Ghost {
    let (line, x) = (&view.layout.line, view.x(km.into()));
    let levels: Vec<_> = (0..tracks_at(line, km)).map(|track| view.rows.main(Track(track))).collect();
    let bottom = levels.iter().copied().fold(f32::MIN, f32::max);
    let mut paths = vec![vec![pos2(x, view.rows.header_bottom()), pos2(x, bottom + 24.0)]];
    let [low, high] =
        [Direction::Down, Direction::Up].map(|side| view.x(line.signal_positions(line.whole().end(side), side)[0]));
    paths.extend(
        levels.iter().filter(|_| x < low || x > high).map(|&y| vec![pos2(x.max(low).min(high), y), pos2(x, y)]),
    );
    Ghost::Tracks(paths)
}

fn lamp(view: &Projection, at: Pos2, heading: Direction) -> Ghost {
    Ghost::Signal(
        at + view.rows.scale
            * vec2(-heading.sign() as f32 * (signals::LAMP + 2.0), view.rows.verge(heading) * signals::OFFSET),
        heading,
    )
}

fn signal(view: &Projection, pointer: Pos2, km: Km, station: StationId, kind: Option<SignalKind>) -> Option<Aim> {
    let line = &view.layout.line;
    let at_gate = gate_signal(view, pointer, station, kind);
    let is_by_gate =
        matches!(at_gate, Some(Aim { ghost: Ghost::Signal(lamp, _), .. }) if lamp.distance(pointer) < GATE_PULL);
    if kind.map_or(is_by_gate || line.open_section_at(km).is_none(), SignalKind::guards_route) {
        return at_gate;
    }
    let km = nearest_open_km(line, km);
    let section = line.section(line.section_at(km)?);
    let track = nearest_track(view, pointer.y, section.tracks);
    let offset = pointer.y - view.rows.main(track);
    // The side of the track tells the direction; on the rail itself, it is the usual one.
    let on_side = |&heading: &Direction| offset.abs() > 6.0 && offset * view.rows.verge(heading) > 0.0;
    let heading = Direction::BOTH.into_iter().find(on_side).unwrap_or(track.normal_direction());
    let usual = if section.admits(SignalKind::Intermediate, track, heading) {
        SignalKind::Intermediate
    } else if section.admits(SignalKind::Marker, track, heading) {
        SignalKind::Marker
    } else {
        SignalKind::Advance
    };
    let edit = Edit::Add(Item::Signal(OpenSignal { kind: kind.unwrap_or(usual), track, heading, km, name: None }));
    Some(Aim { edit, ghost: lamp(view, pos2(view.x(km.into()), view.rows.main(track)), heading) })
}

/// The nearest place in the station that can take that kind and does not have it already.
fn gate_signal(view: &Projection, pointer: Pos2, station: StationId, kind: Option<SignalKind>) -> Option<Aim> {
    let line = &view.layout.line;
    let foot = |gate: Gate| {
        let y = match gate {
            Gate::Exit(track, _) => view.path(Place::Platform { station, track })[0].y,
            Gate::Entrance(track, _) => view.rows.main(track),
        };
        pos2(view.x(line.km_of(Part::Signal(Site::Gate(station, gate))).into()), y)
    };
    let takes = |&gate: &Gate| {
        let has = line.signal_at(station, gate).kind;
        kind.map_or(has.is_none(), |kind| gate.kinds().contains(&kind) && has != Some(kind))
    };
    let gate = line.gates(station).into_iter().filter(takes).min_by_key(|&gate| foot(gate).distance(pointer) as u32)?;
    let edit = Edit::Signal(
        Site::Gate(station, gate),
        SignalField::Kind(kind.unwrap_or(line.standard_kind_at(station, gate))),
    );
    Some(Aim { edit, ghost: lamp(view, foot(gate), gate.heading()) })
}
