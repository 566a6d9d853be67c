//! What the editor works on, and every change that it can make. Knows no screen and no file.

mod adding;
mod document;
mod fields;
mod fixes;
mod history;
mod items;
mod km_breaks;
mod names;
mod ready_layouts;
mod reconcile;
mod station_tracks;

pub use document::{Document, EventFault, Finding, Plan, Planned, Repeat};
pub use fields::{LineField, PlanChange, SectionField, SignalField, StationField};
pub use history::History;
pub use items::{Item, nearest_open_km};
pub use names::{code_from, tidy_text};
pub use ready_layouts::ReadyLayout;
pub use station_tracks::TrackField;

use crate::line::{
    Crossover, Direction, Flank, Km, KmBreak, Line, Metres, Part, SectionId, Site, StationId, StationTrack, Track,
};

/// One step of undo.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// On an empty canvas, a section with a station at each end.
    DrawTrack(Km, Km),
    /// Beyond an end of the line, it extends it.
    AddStation {
        km: Km,
        junction: bool,
    },
    AddHalt(Km),
    /// An open-line signal, points, a level crossing, a speed limit or a km break.
    Add(Item),
    /// With the end at which it has a buffer stop, if it is a dead end.
    AddLoop(StationId, Flank, Option<Direction>),
    AddCrossover(StationId, Crossover),
    /// `onto` takes open-line signals to another track.
    Move {
        parts: Vec<Part>,
        by: Metres,
        onto: Option<Track>,
    },
    /// Puts a halt, points, a level crossing, a speed limit or a km break in the place of another.
    Replace(Part, Item),
    /// Replaces the break of that index, and keeps the posted km beyond it where `Replace` keeps the distances.
    CorrectKmBreak(usize, KmBreak),
    Flip(Vec<Part>),
    Delete(Vec<Part>),
    Duplicate(Vec<Part>),
    /// The first of the items lands at the km.
    Paste(Vec<Item>, Km),
    /// Standard signalling for those stations and sections.
    Standardise(Vec<Part>),
    Line(LineField),
    Stations(Vec<StationId>, StationField),
    StationTrack(StationId, StationTrack, TrackField),
    Sections(Vec<SectionId>, SectionField),
    Signal(Site, SignalField),
    Plan(PlanChange),
}

/// Why an edit cannot be made. The document stays as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    NothingToActOn,
    TooCloseToStation,
    NotOnOpenLine,
    OutOfRange,
    TooMany,
    TooManyTracks,
    NeedsText,
    CodeTaken,
    InnerSection,
    MainTrack,
    CannotFlip,
    AlreadyThere,
    SkipsKmInUse,
}

type Outcome<T> = Result<T, Refused>;

impl Document {
    /// The document after the edit, and the parts that the edit made or moved.
    pub fn edited(&self, edit: &Edit) -> Outcome<(Self, Vec<Part>)> {
        let mut new = self.clone();
        let (old, line) = (&self.line, &mut new.line);
        if !edit.parts().iter().all(|&part| old.has(part)) {
            return Err(Refused::NothingToActOn);
        }
        let touched = match edit {
            Edit::DrawTrack(from, to) => adding::draw_track(line, *from, *to)?,
            Edit::AddStation { km, junction } => vec![adding::add_new_station(line, *km, *junction)?],
            Edit::AddHalt(km) => vec![items::insert(line, Item::Halt(names::new_halt(old, *km)))?],
            Edit::Add(item) => vec![items::insert(line, item.clone())?],
            Edit::AddLoop(station, flank, end) => vec![station_tracks::add_loop(line, *station, *flank, *end)?],
            Edit::AddCrossover(station, crossover) => vec![adding::add_crossover(line, *station, *crossover)?],
            Edit::Move { parts, by, onto } => items::shift(line, parts, *by, *onto)?,
            Edit::Replace(part, item) => vec![items::replace(line, *part, item.clone())?],
            Edit::CorrectKmBreak(index, new) => vec![km_breaks::correct(line, *index, *new)?],
            Edit::Flip(parts) => items::flip(line, parts)?,
            Edit::Delete(parts) => items::delete(line, parts).map(|()| Vec::new())?,
            Edit::Duplicate(parts) => items::duplicate(line, parts)?,
            Edit::Paste(items, km) => items::paste(line, items, *km)?,
            Edit::Standardise(parts) => adding::standardise(line, parts),
            Edit::Line(field) => field.set(line).map(|()| Vec::new())?,
            Edit::Stations(ids, field) => ids.iter().map(|&id| field.set(line, id)).collect::<Outcome<_>>()?,
            Edit::Sections(ids, field) => ids.iter().map(|&id| field.set(line, id)).collect::<Outcome<_>>()?,
            Edit::StationTrack(id, track, field) => vec![field.set(line, *id, *track)?],
            Edit::Signal(site, field) => vec![field.set(line, *site)?],
            Edit::Plan(change) => change.apply(&mut new.plan, old).map(|()| Vec::new())?,
        };
        if let Edit::StationTrack(id, _, TrackField::Number(_)) = *edit {
            station_tracks::follow_numbers(&mut new, old, id);
        }
        reconcile::with_old(&mut new, old);
        if new.plan.journal.is_some() && !self.runs_like(&new) {
            new.plan.journal = None;
        }
        let parts = touched.iter().filter_map(|item| item.locate(&new.line)).collect();
        Ok((new, parts))
    }
}

impl Edit {
    /// The parts that have to exist for it to make sense.
    fn parts(&self) -> Vec<Part> {
        match self {
            Self::Move { parts, .. }
            | Self::Flip(parts)
            | Self::Delete(parts)
            | Self::Duplicate(parts)
            | Self::Standardise(parts) => parts.clone(),
            Self::AddLoop(station, ..) | Self::AddCrossover(station, _) => vec![Part::Station(*station)],
            Self::Replace(part, _) => vec![*part],
            Self::CorrectKmBreak(index, _) => vec![Part::KmBreak(*index)],
            Self::Stations(ids, _) => ids.iter().copied().map(Part::Station).collect(),
            Self::Sections(ids, _) => ids.iter().copied().map(Part::Section).collect(),
            Self::StationTrack(id, track, _) => vec![Part::StationTrack(*id, *track)],
            Self::Signal(site, _) => vec![Part::Signal(*site)],
            _ => Vec::new(),
        }
    }
}

/// What of the parts can be copied, in order of km.
pub fn copy(line: &Line, parts: &[Part]) -> Vec<Item> {
    let mut items: Vec<_> = parts.iter().map(|&part| Item::of(line, part)).filter(|item| item.km().is_some()).collect();
    items.sort_by(|a, b| a.km().partial_cmp(&b.km()).unwrap_or(std::cmp::Ordering::Equal));
    items
}

fn in_range(km: Km) -> Outcome<Km> {
    if Km::RANGE.contains(&km.0) { Ok(Metres::from(km).km()) } else { Err(Refused::OutOfRange) }
}

#[cfg(test)]
pub mod tests;
