//! The cells of an event that is an incident: what it is about, and then its figures.

use super::fields::Field;
use super::timetable::Cells;

use crate::line::{Chainage, Direction, Line, Track};
use crate::rules::{Incident, Order, Particulars, Target, Works};
use crate::sim::Timetabled;
use crate::text::say;

/// A field that is named for what it holds, whatever its column is.
pub fn number(cells: &mut Cells, key: &str, value: u32, range: std::ops::RangeInclusive<u32>) -> Option<u32> {
    cells.next(|field, ui, desk| {
        let name = say!(desk, key);
        ui.weak(&name);
        Field { name: &name, width: field.width.map(|_| ui.available_width()) }.whole(ui, desk, Some(value), range)
    })
}

pub fn km(cells: &mut Cells, line: &Line, key: &str, at: Chainage) -> Option<Chainage> {
    cells.next(|field, ui, desk| {
        let name = say!(desk, key);
        ui.weak(&name);
        let typed =
            Field { name: &name, width: field.width.map(|_| ui.available_width()) }.km(ui, desk, line, at.km())?;
        let [low, high] = [line.whole().low, line.whole().high].map(|end| Chainage::from(line.station(end).km));
        Some(Chainage::from(typed).max(low).min(high))
    })
}

/// After the cells of its target.
pub fn show(cells: &mut Cells, line: &Line, old: Incident) -> Option<Incident> {
    let (mut new, target) = (old, Order::Incident(old).target());
    let Particulars { train, engine, at, side, track, minutes, .. } = new.particulars();
    fn set<T: Copy>(blank: Option<&mut T>, cell: impl FnOnce(T) -> Option<T>) {
        if let Some(value) = blank {
            *value = cell(*value).unwrap_or(*value);
        }
    }
    set(train, |train| number(cells, "field-train", train, Timetabled::NUMBERS));
    set(engine, |engine| number(cells, "field-engine", engine, Timetabled::NUMBERS));
    set(at, |at| match old {
        Incident::Crossing { .. } => cells.next(|field, ui, desk| {
            let named = line
                .crossings
                .iter()
                .map(|each| (each.km.into(), say!(desk, "km", km = desk.language.km(line, each.km))));
            field.pick(ui, Some(at), &named.collect::<Vec<_>>())
        }),
        Incident::Obstruction { .. } => Some(line.locate(km(cells, line, "field-at-km", at)?)?.1),
        _ => km(cells, line, "field-at-km", at),
    });
    if let Target::Station(station) = target {
        set(side, |side| {
            cells.next(|field, ui, desk| {
                let sides = Direction::BOTH.into_iter().filter(|&side| line.beside(station, side).is_some());
                let names: Vec<_> =
                    sides.map(|side| (side, say!(desk, "toward", station = line.name_toward(station, side)))).collect();
                Field { name: &say!(desk, "field-end"), ..field }.pick(ui, Some(side), &names)
            })
        });
    }
    set(track, |track| {
        cells.skip_all_but(2);
        let tracks: Vec<_> =
            (0..line.most_tracks(line.whole())).map(Track).map(|track| (track, track.name().to_owned())).collect();
        cells.next(|field, ui, _| field.pick(ui, Some(track), &tracks))
    });
    set(minutes, |minutes| number(cells, "field-minutes", minutes, Works::MINUTES));
    (new != old).then_some(new)
}
