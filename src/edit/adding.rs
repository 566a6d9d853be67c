//! New track, stations and station equipment.

use super::{Item, Outcome, Refused, StationField, in_range, names};
use crate::line::{BlockSystem, Crossover, Direction, Gate, Km, Line, Metres, Part, Section, Station, StationId};

/// The editor keeps stations this far apart, so that each has tracks of some use.
pub const STATION_SPACING: Metres = Metres(500.0);

pub fn draw_track(line: &mut Line, from: Km, to: Km) -> Outcome<Vec<Item>> {
    if !line.is_empty() {
        return Err(Refused::AlreadyThere);
    }
    for km in if from < to { [from, to] } else { [to, from] } {
        add_new_station(line, km, false)?;
    }
    Ok(vec![Item::Fixed(Part::Section(line.whole().first_section()))])
}

pub fn add_new_station(line: &mut Line, km: Km, junction: bool) -> Outcome<Item> {
    let (code, name) = names::new_place(line);
    let mut station = Station::standard(code, name, km);
    if junction {
        let is_last = line.stations.last().is_some_and(|last| last.km < km);
        station.branch = Some(if is_last { Direction::Down } else { Direction::Up });
        station.loops = station.standard_loops();
    }
    let neighbour = line.stations.iter().rfind(|other| other.km < km).or(line.stations.first());
    station.ctc_area = neighbour.map(|other| other.ctc_area.clone()).unwrap_or_default();
    insert_station(line, station)
}

/// The section that it splits, or the one that it prolongs, gives the new one its block.
pub fn insert_station(line: &mut Line, mut station: Station) -> Outcome<Item> {
    station.km = in_range(station.km)?;
    if line.stations.len() >= Line::MOST_STATIONS {
        return Err(Refused::TooMany);
    }
    if line.stations.iter().any(|other| (Metres::from(other.km) - station.km.into()).0.abs() < STATION_SPACING.0) {
        return Err(Refused::TooCloseToStation);
    }
    let index = line.stations.iter().position(|other| other.km > station.km).unwrap_or(line.stations.len());
    if !line.is_empty() {
        let model = line.sections.get(index.saturating_sub(1)).or(line.sections.last());
        let section = model.map_or(Section::standard(BlockSystem::Bad, true), |model| Section {
            points: Vec::new(),
            signals: None,
            ..*model
        });
        line.sections.insert(index.min(line.sections.len()), section);
    }
    line.stations.insert(index, station.clone());
    Ok(Item::Station(Box::new(station)))
}

pub fn add_crossover(line: &mut Line, station: StationId, crossover: Crossover) -> Outcome<Item> {
    if line.has_crossover(station, crossover) || !line.possible_crossovers(station).contains(&crossover) {
        return Err(Refused::AlreadyThere);
    }
    StationField::Crossover(crossover, true).set(line, station)?;
    Ok(Item::Fixed(Part::Crossover(station, crossover)))
}

pub fn standardise(line: &mut Line, parts: &[Part]) -> Vec<Item> {
    for &part in parts {
        match part {
            Part::Station(id) => {
                let station = &mut line.stations[id.index()];
                (station.signals, station.ends) = (Vec::new(), [None; 2]);
            }
            Part::Section(id) => {
                line.sections[id.index()].signals = None;
                for heading in Direction::BOTH {
                    let signals = &mut line.stations[id.stretch().end(heading).index()].signals;
                    signals.retain(|signal| !matches!(signal.gate, Gate::Entrance(_, side) if side == heading));
                }
            }
            _ => {}
        }
    }
    parts.iter().filter(|part| matches!(part, Part::Station(_) | Part::Section(_))).copied().map(Item::Fixed).collect()
}
