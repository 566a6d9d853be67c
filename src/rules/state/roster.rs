//! Lists that find a train, or the trains and routes at a place, without going through them all.

use super::{Route, TrainId};
use crate::line::{Line, Passage, Place, Stretch};

use smallvec::SmallVec;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

/// Something that each train on the line has one of.
pub trait OfTrain {
    fn train(&self) -> TrainId;
}

const ABSENT: u16 = u16::MAX;

/// In order of appearance.
#[derive(Clone, Debug)]
pub struct Roster<T> {
    items: Vec<T>,
    /// By train: its place among the items.
    slots: SmallVec<[u16; 8]>,
}

impl<T> Default for Roster<T> {
    fn default() -> Self {
        Self { items: Vec::new(), slots: SmallVec::new() }
    }
}

impl<T: OfTrain> Roster<T> {
    /// Lower for the train that appeared earlier.
    pub fn rank(&self, train: TrainId) -> Option<usize> {
        self.slots.get(train.index()).filter(|&&slot| slot != ABSENT).map(|&slot| slot.into())
    }

    pub fn of(&self, train: TrainId) -> Option<&T> {
        self.items.get(self.rank(train)?)
    }

    pub fn of_mut(&mut self, train: TrainId) -> Option<&mut T> {
        let rank = self.rank(train)?;
        self.items.get_mut(rank)
    }

    pub fn push(&mut self, item: T) {
        self.slots.resize(self.slots.len().max(item.train().index() + 1), ABSENT);
        self.slots[item.train().index()] = self.items.len() as u16;
        self.items.push(item);
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.items.iter().for_each(|item| self.slots[item.train().index()] = ABSENT);
        self.items.retain(keep);
        self.renumber();
    }

    /// Forgets the order of appearance.
    pub fn sort_by_train(&mut self) {
        self.items.sort_by_key(T::train);
        self.renumber();
    }

    fn renumber(&mut self) {
        (0..).zip(&self.items).for_each(|(slot, item)| self.slots[item.train().index()] = slot);
    }
}

impl<T> Deref for Roster<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: PartialEq> PartialEq for Roster<T> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl<T: Eq> Eq for Roster<T> {}

impl<T: Hash> Hash for Roster<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.items.hash(hasher);
    }
}

/// One entry for each place that a train is on, in the line's order of stations and sections.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Whereabouts(SmallVec<[u32; 8]>);

/// Stations are the even zones, and sections the odd ones between them.
fn zone(place: Place) -> u32 {
    match place {
        Place::OpenLine { section, .. } => 2 * u32::from(section.0) + 1,
        Place::Platform { station, .. } => 2 * u32::from(station.0),
        Place::Points(passage) => 2 * u32::from(passage.station.0),
    }
}

/// An entry has the zone above these bits, and the train in them.
const TRAIN_BITS: u32 = 16;

impl Whereabouts {
    pub(in crate::rules) fn enter(&mut self, train: TrainId, place: Place) {
        let entry = zone(place) << TRAIN_BITS | train.0;
        self.0.insert(self.0.partition_point(|&other| other < entry), entry);
    }

    pub(in crate::rules) fn leave(&mut self, train: TrainId, place: Place) {
        if let Ok(index) = self.0.binary_search(&(zone(place) << TRAIN_BITS | train.0)) {
            self.0.remove(index);
        }
    }

    /// In the place's station or section, on any track. A train may come more than once.
    pub(in crate::rules) fn beside(&self, place: Place) -> impl Iterator<Item = TrainId> + '_ {
        self.in_zones(zone(place), zone(place))
    }

    /// In the stretch's stations and sections. A train may come more than once.
    pub(in crate::rules) fn within(&self, stretch: Stretch) -> impl Iterator<Item = TrainId> + '_ {
        self.in_zones(2 * u32::from(stretch.low.0), 2 * u32::from(stretch.high.0))
    }

    fn in_zones(&self, first: u32, last: u32) -> impl Iterator<Item = TrainId> + '_ {
        let onward = &self.0[self.0.partition_point(|entry| entry >> TRAIN_BITS < first)..];
        let inside = onward.iter().take_while(move |&entry| entry >> TRAIN_BITS <= last);
        inside.map(|entry| TrainId(entry & ((1 << TRAIN_BITS) - 1)))
    }
}

/// In the line's order of stations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Routes {
    all: Vec<Route>,
    /// For each station, and for the end of the line: how many come before it.
    firsts: SmallVec<[u16; 8]>,
}

impl Routes {
    pub(in crate::rules) fn none(line: &Line) -> Self {
        Self { all: Vec::new(), firsts: smallvec::smallvec![0; line.stations.len() + 1] }
    }

    fn span(&self, stretch: Stretch) -> std::ops::Range<usize> {
        self.firsts[stretch.low.index()].into()..self.firsts[stretch.high.index() + 1].into()
    }

    pub(in crate::rules) fn within(&self, stretch: Stretch) -> &[Route] {
        &self.all[self.span(stretch)]
    }

    fn index_of(&self, passage: Passage) -> Option<usize> {
        self.span(Stretch::at(passage.station)).find(|&index| self.all[index].passage == passage)
    }

    pub(in crate::rules) fn over(&mut self, passage: Passage) -> Option<&mut Route> {
        self.index_of(passage).map(|index| &mut self.all[index])
    }

    pub(in crate::rules) fn add(&mut self, route: Route) {
        let later = &mut self.firsts[route.passage.station.index() + 1..];
        self.all.insert(later[0].into(), route);
        later.iter_mut().for_each(|first| *first += 1);
    }

    pub(in crate::rules) fn remove(&mut self, passage: Passage) -> Option<Route> {
        let index = self.index_of(passage)?;
        self.firsts[passage.station.index() + 1..].iter_mut().for_each(|first| *first -= 1);
        Some(self.all.remove(index))
    }
}

impl Deref for Routes {
    type Target = [Route];

    fn deref(&self) -> &[Route] {
        &self.all
    }
}
