//! Parts as values, which can be taken out of a line and put back elsewhere.

use super::adding::{self, STATION_SPACING};
use super::{Outcome, Refused, StationField, TrackField, code_from, copy, fields, in_range, names, station_tracks};
use crate::line::{
    Crossing, Crossover, Direction, Gate, Halt, Km, KmBreak, Line, Metres, OpenSignal, Part, Section, SectionId, Site,
    Speed, SpeedLimit, Station, StationEnd, StationId, StationSignal, StationTrack, Track,
};

/// How far on a duplicate lands: a station beyond the end of the line, and anything smaller.
const NEXT_STATION: Metres = Metres(8000.0);
const NEXT_ITEM: Metres = Metres(1000.0);

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Station(Box<Station>),
    Halt(Halt),
    Signal(OpenSignal),
    Points(Km),
    Crossing(Crossing),
    Limit(SpeedLimit),
    KmBreak(KmBreak),
    /// A part that has no km of its own.
    Fixed(Part),
}

impl Item {
    pub fn of(line: &Line, part: Part) -> Self {
        match part {
            Part::Station(id) => Self::Station(Box::new(line.station(id).clone())),
            Part::Halt(id) => Self::Halt(line.halt(id).clone()),
            Part::Signal(Site::Open(id, index)) => Self::Signal(line.open_signals(id)[index].clone()),
            Part::Points(..) => Self::Points(line.km_of(part)),
            Part::Crossing(index) => Self::Crossing(line.crossings[index]),
            Part::Limit(index) => Self::Limit(line.limits[index]),
            Part::KmBreak(index) => Self::KmBreak(line.km_breaks[index]),
            _ => Self::Fixed(part),
        }
    }

    pub fn km(&self) -> Option<Km> {
        match self {
            Self::Station(station) => Some(station.km),
            Self::Halt(Halt { km, .. })
            | Self::Signal(OpenSignal { km, .. })
            | Self::Points(km)
            | Self::Crossing(Crossing { km, .. })
            | Self::KmBreak(KmBreak { km, .. })
            | Self::Limit(SpeedLimit { from: km, .. }) => Some(*km),
            Self::Fixed(_) => None,
        }
    }

    pub fn at(mut self, to: Km) -> Self {
        match &mut self {
            Self::Station(station) => station.km = to,
            Self::Halt(Halt { km, .. })
            | Self::Signal(OpenSignal { km, .. })
            | Self::Points(km)
            | Self::Crossing(Crossing { km, .. }) => *km = to,
            Self::Limit(limit) => {
                (limit.from, limit.to) = (to, (Metres::from(limit.to) - limit.from.into() + to.into()).km())
            }
            // It jumps by as much as before, so the posts beyond it stay as they are.
            Self::KmBreak(km_break) => *km_break = KmBreak { km: to, becomes: to.plus(km_break.lead()) },
            Self::Fixed(_) => {}
        }
        self
    }

    fn shifted(self, by: Metres) -> Self {
        match self.km() {
            Some(km) => self.at((Metres::from(km) + by).km()),
            None => self,
        }
    }

    /// Its name in the line as that now is.
    pub(super) fn locate(&self, line: &Line) -> Option<Part> {
        let mut sections = line.whole().sections();
        match self {
            Self::Station(station) => {
                line.station_ids().find(|&id| line.station(id).code == station.code).map(Part::Station)
            }
            Self::Halt(halt) => line.halt_ids().find(|&id| line.halt(id).code == halt.code).map(Part::Halt),
            Self::Signal(signal) => {
                let section = line.section_at(signal.km)?;
                Some(Part::Signal(Site::Open(
                    section,
                    line.open_signals(section).iter().position(|other| other == signal)?,
                )))
            }
            Self::Points(place) => sections
                .find_map(|id| Some(Part::Points(id, line.section(id).points.iter().position(|km| km == place)?))),
            Self::Crossing(crossing) => line.crossings.iter().position(|other| other == crossing).map(Part::Crossing),
            Self::Limit(limit) => line.limits.iter().position(|other| other == limit).map(Part::Limit),
            Self::KmBreak(new) => line.km_breaks.iter().position(|other| other == new).map(Part::KmBreak),
            Self::Fixed(part) => line.has(*part).then_some(*part),
        }
    }
}

/// The section's signals, which from now on are its own.
pub fn own_signals(line: &mut Line, id: SectionId) -> &mut Vec<OpenSignal> {
    let signals = line.open_signals(id).into_owned();
    line.sections[id.index()].signals.insert(signals)
}

fn push<T>(list: &mut Vec<T>, most: usize, value: T) -> Outcome<()> {
    if list.len() >= most {
        return Err(Refused::TooMany);
    }
    list.push(value);
    Ok(())
}

/// Returns the item as it went in: a name or code that is taken gets a number.
pub fn insert(line: &mut Line, item: Item) -> Outcome<Item> {
    let km = in_range(item.km().filter(|_| !line.is_empty()).ok_or(Refused::NothingToActOn)?)?;
    let open_section = line.open_section_at(km).ok_or(Refused::NotOnOpenLine);
    let renamed = |code: &mut String, name: &mut String| {
        if !line.is_free_code(code) {
            *name = names::unrepeated(line, name);
            *code = code_from(name, |code| line.is_free_code(code));
        }
    };
    let mut item = item.at(km);
    match &mut item {
        Item::Station(station) => {
            renamed(&mut station.code, &mut station.name);
            station.worked_from = None;
            return adding::insert_station(line, (**station).clone());
        }
        Item::Halt(halt) => {
            open_section?;
            renamed(&mut halt.code, &mut halt.name);
            push(&mut line.halts, Line::MOST_OF_A_KIND, halt.clone())?;
        }
        Item::Signal(signal) => {
            let section = open_section?;
            signal.track = signal.track.min(Track(line.section(section).tracks - 1));
            let signals = own_signals(line, section);
            if signals.iter().any(|other| (other.track, other.heading, other.km) == (signal.track, signal.heading, km))
            {
                return Err(Refused::AlreadyThere);
            }
            push(signals, Line::MOST_OF_A_KIND, signal.clone())?;
        }
        Item::Points(_) => push(&mut line.sections[open_section?.index()].points, Section::MOST_POINTS, km)?,
        Item::Crossing(crossing) => push(&mut line.crossings, Line::MOST_OF_A_KIND, *crossing)?,
        Item::Limit(limit) => {
            if in_range(limit.to)? <= km || !Speed::RANGE.contains(&limit.speed.0) {
                return Err(Refused::OutOfRange);
            }
            push(&mut line.limits, Line::MOST_OF_A_KIND, *limit)?;
        }
        Item::KmBreak(km_break) => {
            in_range(Km(km_break.becomes.0))?;
            if line.km_break_at(km).is_some() {
                return Err(Refused::AlreadyThere);
            }
            push(&mut line.km_breaks, Line::MOST_KM_BREAKS, *km_break)?;
        }
        Item::Fixed(_) => {}
    }
    Ok(item)
}

pub fn delete(line: &mut Line, parts: &[Part]) -> Outcome<()> {
    let mut parts = parts.to_vec();
    // An end section goes with its outer station, which nothing else would hold.
    for side in Direction::BOTH {
        let mut end = line.whole().end(side);
        while let Some(id) = line.section_beside(end, side.opposite()).filter(|&id| parts.contains(&Part::Section(id)))
        {
            parts.retain(|&part| part != Part::Section(id));
            parts.push(Part::Station(end));
            end = id.stretch().start(side);
        }
    }
    parts.sort();
    parts.dedup();
    let mut outcome = Err(Refused::NothingToActOn);
    // From the last index back, and the stations last, so that each name still holds in its turn.
    for &part in parts.iter().rev() {
        match remove(line, part) {
            Err(why) => outcome = outcome.map_err(|_| why),
            done => outcome = done,
        }
    }
    if line.stations.len() < 2 {
        *line = Line {
            description: line.description.clone(),
            odd: line.odd,
            runs_on_left: line.runs_on_left,
            ..Line::empty(line.name.clone())
        };
    }
    outcome
}

fn remove(line: &mut Line, part: Part) -> Outcome<()> {
    match part {
        Part::Station(id) => remove_station(line, id),
        Part::StationTrack(_, StationTrack::Main(_)) => return Err(Refused::MainTrack),
        Part::StationTrack(id, StationTrack::Loop(flank, rank)) => station_tracks::remove_loop(line, id, flank, rank),
        Part::StationTrack(id, StationTrack::Branch) => line.stations[id.index()].branch = None,
        Part::Crossover(id, crossover) => _ = StationField::Crossover(crossover, false).set(line, id)?,
        Part::Section(_) => return Err(Refused::InnerSection),
        Part::Signal(Site::Gate(id, gate)) => {
            _ = fields::set_gate(line, id, StationSignal { gate, kind: None, name: None })
        }
        Part::Signal(Site::Open(id, index)) => _ = own_signals(line, id).remove(index),
        Part::Points(id, index) => {
            // The signals are named by index in the list that these points are part of.
            own_signals(line, id);
            line.sections[id.index()].points.remove(index);
        }
        Part::Halt(id) => _ = line.halts.remove(id.0),
        Part::Crossing(index) => _ = line.crossings.remove(index),
        Part::Limit(index) => _ = line.limits.remove(index),
        Part::KmBreak(index) => _ = line.km_breaks.remove(index),
    }
    Ok(())
}

fn remove_station(line: &mut Line, id: StationId) {
    let is_inner = line.whole().has_inside(id);
    line.stations.remove(id.index());
    if line.sections.is_empty() {
        return;
    }
    let gone = line.sections.remove(id.index().min(line.sections.len() - 1));
    if is_inner {
        line.sections[id.index() - 1].points.extend(gone.points);
    } else if let [first, .., last] = &line.stations[..] {
        let remains = |km: Km| first.km < km && km < last.km;
        line.halts.retain(|halt| remains(halt.km));
        line.crossings.retain(|crossing| remains(crossing.km));
        line.limits.retain(|limit| limit.overlaps(first.km, last.km));
        // One before the first station still says what the posts read.
        line.km_breaks.retain(|km_break| km_break.km <= last.km);
    }
}

pub fn replace(line: &mut Line, part: Part, item: Item) -> Outcome<Item> {
    if !matches!(part, Part::Halt(_) | Part::Points(..) | Part::Crossing(_) | Part::Limit(_) | Part::KmBreak(_)) {
        return Err(Refused::NothingToActOn);
    }
    remove(line, part)?;
    match item {
        Item::Halt(halt) => {
            let halt =
                Halt { code: fields::free_code(line, &halt.code)?, name: fields::some_text(&halt.name)?, ..halt };
            insert(line, Item::Halt(halt))
        }
        item => insert(line, item),
    }
}

/// The nearest km to `km` on any open line.
pub fn nearest_open_km(line: &Line, km: Km) -> Km {
    let landings = line.whole().sections().map(|id| line.onto_open_line(id, km.into()).km());
    landings.min_by(|a, b| (a.0 - km.0).abs().total_cmp(&(b.0 - km.0).abs())).unwrap_or(km)
}

pub fn shift(line: &mut Line, parts: &[Part], by: Metres, onto: Option<Track>) -> Outcome<Vec<Item>> {
    let stations: Vec<_> = line.station_ids().filter(|&id| parts.contains(&Part::Station(id))).collect();
    let by = stations.iter().fold(by, |by, &id| leeway(line, id, &stations, by));
    let mut loose: Vec<_> = parts.iter().copied().filter(|&part| Item::of(line, part).km().is_some()).collect();
    // Signals go along with their stations anyway.
    loose.retain(|part| !matches!(part, Part::Station(_)) && (stations.is_empty() || !matches!(part, Part::Signal(_))));
    loose.sort();
    loose.dedup();
    let taken: Vec<_> = loose.iter().map(|&part| (part, Item::of(line, part).shifted(by))).collect();
    loose.iter().rev().try_for_each(|&part| remove(line, part))?;

    let mut moved = Vec::new();
    for &id in &stations {
        line.stations[id.index()].km = in_range((Metres::from(line.station(id).km) + by).km())?;
        moved.push(Item::Fixed(Part::Station(id)));
    }
    for (part, mut item) in taken {
        let km = item.km().ok_or(Refused::NothingToActOn)?;
        if let Item::Signal(signal) = &mut item {
            signal.track = onto.unwrap_or(signal.track);
        }
        let km = match part {
            Part::Signal(Site::Open(section, _)) => line.onto_open_line(section, km.into()).km(),
            Part::Limit(_) | Part::Crossing(_) | Part::KmBreak(_) => km,
            _ => nearest_open_km(line, km),
        };
        moved.push(insert(line, item.at(km))?);
    }
    if stations.is_empty() {
        moved.extend(shift_gates(line, parts, by));
    }
    if moved.is_empty() { Err(Refused::NothingToActOn) } else { Ok(moved) }
}

/// As much of the move as keeps the station clear of the neighbour that it moves toward.
fn leeway(line: &Line, id: StationId, moving: &[StationId], by: Metres) -> Metres {
    let side = if by.0 < 0.0 { Direction::Down } else { Direction::Up };
    let neighbour = line.section_beside(id, side).map(|section| section.stretch().end(side));
    neighbour.filter(|other| !moving.contains(other)).map_or(by, |other| {
        let gap = (Metres::from(line.station(other).km) - line.station(id).km.into()).0 * side.sign();
        Metres(by.0.abs().min((gap - STATION_SPACING.0).max(0.0)) * side.sign())
    })
}

/// The signals of one end of a station stand abreast, so they move together.
fn shift_gates(line: &mut Line, parts: &[Part], by: Metres) -> Vec<Item> {
    let before = line.clone();
    let mut moved = Vec::new();
    for &part in parts {
        let Part::Signal(Site::Gate(id, gate)) = part else { continue };
        let (side, outward) = (gate.side(), Metres(by.0 * gate.side().sign()));
        let (was, now) = (before.end(id, side), line.end(id, side));
        let wanted = match gate {
            Gate::Exit(..) => StationEnd { exit: was.exit + outward, entry: was.entry + outward },
            Gate::Entrance(..) => StationEnd { entry: was.entry + outward, ..now },
        };
        line.stations[id.index()].ends[side as usize] = Some(line.fit_end(id, side, wanted));
        moved.push(Item::Fixed(part));
    }
    moved
}

pub fn flip(line: &mut Line, parts: &[Part]) -> Outcome<Vec<Item>> {
    let flipped: Vec<_> = parts.iter().filter_map(|&part| flip_one(line, part)).collect();
    if flipped.is_empty() { Err(Refused::CannotFlip) } else { Ok(flipped) }
}

fn flip_one(line: &mut Line, part: Part) -> Option<Item> {
    match part {
        Part::Signal(Site::Open(id, index)) => {
            let signal = &mut own_signals(line, id)[index];
            signal.heading = signal.heading.opposite();
            Some(Item::Signal(signal.clone()))
        }
        Part::Signal(Site::Gate(id, from @ Gate::Exit(track, heading))) => {
            let (gate, signal) = (Gate::Exit(track, heading.opposite()), line.signal_at(id, from));
            if !line.gates(id).contains(&gate) || line.signal_at(id, gate).kind.is_some() {
                return None;
            }
            remove(line, part).ok()?;
            Some(fields::set_gate(line, id, StationSignal { gate, ..signal }))
        }
        Part::Station(id) | Part::StationTrack(id, StationTrack::Branch) => {
            let branch = line.stations[id.index()].branch.as_mut()?;
            *branch = branch.opposite();
            Some(Item::Fixed(part))
        }
        Part::StationTrack(id, track) => {
            let end = line.station(id).details(track).buffer_stop?;
            TrackField::BufferStop(Some(end.opposite())).set(line, id, track).ok()
        }
        Part::Crossover(id, crossover) => {
            let flipped =
                adding::add_crossover(line, id, Crossover { from: crossover.to, to: crossover.from, ..crossover });
            flipped.ok().filter(|_| remove(line, part).is_ok())
        }
        _ => None,
    }
}

pub fn paste(line: &mut Line, items: &[Item], km: Km) -> Outcome<Vec<Item>> {
    let by = Metres::from(km) - items.first().and_then(Item::km).ok_or(Refused::NothingToActOn)?.into();
    let mut items: Vec<_> = items.iter().map(|item| item.clone().shifted(by)).collect();
    // Stations first, since they make the line that the rest stands on.
    items.sort_by_key(|item| !matches!(item, Item::Station(_)));
    items.into_iter().map(|item| insert(line, item)).collect()
}

pub fn duplicate(line: &mut Line, parts: &[Part]) -> Outcome<Vec<Item>> {
    let items = copy(line, parts);
    let km_of = |item: Option<&Item>| item.and_then(Item::km).map(Metres::from).ok_or(Refused::NothingToActOn);
    let (first, last) = (km_of(items.first())?, km_of(items.last())?);
    let end = Metres::from(line.station(line.whole().high).km);
    let next = line.stations.iter().map(|station| Metres::from(station.km)).find(|&at| at > last);
    let landings = if items.iter().any(|item| matches!(item, Item::Station(_))) {
        vec![
            next.map_or(end + NEXT_STATION, |next| Metres((last.0 + next.0 - (last - first).0) / 2.0)),
            end + NEXT_STATION,
        ]
    } else {
        vec![last + NEXT_ITEM, first - (last - first) - NEXT_ITEM]
    };
    let attempt = |&at: &Metres| {
        let mut copy = line.clone();
        paste(&mut copy, &items, at.km()).map(|pasted| (copy, pasted))
    };
    let (copy, pasted) = attempt(&landings[0]).or_else(|_| attempt(&landings[1]))?;
    *line = copy;
    Ok(pasted)
}
