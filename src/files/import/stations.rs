//! Places that are in order, made into a line's stations, halts and points.

use super::kinds::Kind;
use super::order::{Course, Place};
use super::sections::Convention;
use super::{Column, Read, RowError, cells};
use crate::edit::{code_from, tidy_text};
use crate::line::{Direction, Halt, LEAST_SECTION, Level, Line, ProblemKind, Section, Station};
use crate::text::{Phrase, phrase};

fn is_station(place: &Place) -> bool {
    matches!(place.kind, Kind::Station | Kind::Junction)
}

fn about(key: &str, place: &Place) -> Phrase {
    phrase!(key, row = place.entry().row.number, name = place.name)
}

/// A table of a whole network `is_published`, and not the user's own to correct. So what would be a slip in his, such
/// as two stations at one km, is there noted and passed over.
pub fn build(course: Course, is_published: bool, notes: &mut Vec<Phrase>) -> Read<Line> {
    let Course { mut places, km_breaks, is_reversed, .. } = course;
    let convention = Convention::of(&places, is_reversed, notes);
    notes.extend(places.iter().filter_map(|place| match place.kind {
        Kind::Landmark if !place.has_break() => Some(about("import-landmark-left-out", place)),
        Kind::Disused => Some(about("import-disused-left-out", place)),
        _ => None,
    }));
    make_ends_stations(&mut places, notes);
    part_stations(&mut places, is_reversed, is_published, notes)?;
    let stations: Vec<_> = (0..places.len()).filter(|&index| is_station(&places[index])).collect();
    let [first, .., last] = stations[..] else { return Err(RowError { row: None, cause: phrase!("import-too-few") }) };
    let mut line =
        Line { km_breaks, ..Line::empty(tidy_text(&format!("{} – {}", places[first].name, places[last].name))) };
    for &[low, high] in stations.array_windows() {
        line.sections.push(convention.section(&places[low], &places[low + 1..high], &places[high])?);
    }
    for &index in &stations {
        let place = &places[index];
        let mut station =
            Station::standard(code(&line, place, &places, is_published, notes)?, place.name.clone(), place.km);
        station.control = place.entry().value(Column::Control, cells::control)?;
        if place.kind == Kind::Junction {
            station.branch = Some(if index == last { Direction::Down } else { Direction::Up });
            station.loops = station.standard_loops();
        }
        line.stations.push(station);
    }
    let junctions: Vec<_> =
        line.stations.iter().filter(|station| station.branch.is_some()).map(|station| &*station.name).collect();
    notes.extend((!junctions.is_empty()).then(|| phrase!("import-check-branch", station = junctions.join(", "))));
    for place in places.iter().filter(|place| matches!(place.kind, Kind::Halt | Kind::Siding)) {
        let note = if place.kind == Kind::Siding {
            Some(add_points(&mut line, place))
        } else {
            let code = code(&line, place, &places, is_published, notes)?;
            add_halt(&mut line, place, code)
        };
        notes.extend(note);
    }
    check(&line, &places, notes)?;
    Ok(line)
}

/// Trains begin and end only at stations.
fn make_ends_stations(places: &mut [Place], notes: &mut Vec<Phrase>) {
    let mut served = places.iter_mut().filter(|place| !matches!(place.kind, Kind::Landmark | Kind::Disused));
    for end in [served.next(), served.next_back()].into_iter().flatten().filter(|end| !is_station(end)) {
        end.kind = Kind::Station;
        notes.push(about("import-end-is-station", end));
    }
}

/// Sees that there is room for a section between each two.
fn part_stations(places: &mut [Place], is_reversed: bool, is_published: bool, notes: &mut Vec<Phrase>) -> Read<()> {
    let mut stations = places.iter_mut().filter(|place| is_station(place));
    let Some(mut kept) = stations.next() else { return Ok(()) };
    for mut place in stations {
        if place.km.0 - kept.km.0 >= LEAST_SECTION.0 - 1e-9 {
            kept = place;
            continue;
        }
        if !is_published {
            let [earlier, later] =
                if is_reversed { [&place, &kept] } else { [&kept, &place] }.map(|place| place.entry());
            let (found, before) = (later.text(Column::Km), earlier.text(Column::Km));
            return Err(later.error(phrase!("import-km-too-close", found = found, before = before)));
        }
        // People know the station's name, rather than that of the junction beside it.
        if (kept.kind, place.kind) == (Kind::Junction, Kind::Station) {
            std::mem::swap(&mut kept, &mut place);
        }
        place.kind = Kind::Landmark;
        notes.push(phrase!(
            "import-too-close-left-out",
            row = place.entry().row.number,
            name = place.name,
            other = kept.name
        ));
    }
    Ok(())
}

fn code(line: &Line, place: &Place, all: &[Place], is_published: bool, notes: &mut Vec<Phrase>) -> Read<String> {
    let given = place.entry().text(Column::Code);
    if line.is_free_code(given) {
        return Ok(given.to_owned());
    }
    let is_free =
        |code: &str| line.is_free_code(code) && all.iter().all(|other| other.entry().text(Column::Code) != code);
    let made = code_from(&place.name, is_free);
    match given {
        "" => {}
        _ if is_published => notes.push(phrase!("import-code-changed", name = place.name, code = given, made = made)),
        _ => return Err(place.entry().error(phrase!("station-code-taken", code = given))),
    }
    Ok(made)
}

/// Returns the note, if there is no room for it.
fn add_halt(line: &mut Line, place: &Place, code: String) -> Option<Phrase> {
    let is_crowded = line.halts.last().is_some_and(|last| place.km.0 - last.km.0 < LEAST_SECTION.0 - 1e-9);
    if is_crowded || line.open_section_at(place.km).is_none() {
        return Some(about("import-no-room", place));
    }
    // The word that marks it as a halt may be all that tells it from a station.
    let is_taken = line.stations.iter().any(|station| station.name == place.name);
    let name = if is_taken { place.entry().text(Column::Name) } else { &place.name };
    line.halts.push(Halt { code, name: name.to_owned(), km: place.km });
    None
}

/// Returns the note that says what became of the siding.
fn add_points(line: &mut Line, place: &Place) -> Phrase {
    let points = line.open_section_at(place.km).map(|id| &mut line.sections[id.index()].points);
    match points.filter(|points| points.len() < Section::MOST_POINTS && !points.contains(&place.km)) {
        Some(points) => {
            points.push(place.km);
            about("import-siding", place)
        }
        None => about("import-no-room", place),
    }
}

fn check(line: &Line, places: &[Place], notes: &mut Vec<Phrase>) -> Read<()> {
    for problem in line.problems() {
        if problem.level() == Level::Error {
            let place = places.iter().find(|place| problem.part.is_some_and(|part| line.km_of(part) == place.km));
            return Err(RowError { row: place.map(|place| place.entry().row.number), cause: problem.phrase(line) });
        }
        // One place at two km is likely a slip in the table.
        notes.extend((problem.kind == ProblemKind::RepeatedName).then(|| problem.phrase(line)));
    }
    Ok(())
}
