//! A published day fitted to a line: its trains, and an account of everything else.

use super::journeys::{Journey, Mapped};
use super::matching::{self, Found};
use super::published::{Published, Trip};
use super::remarks::Remarks;
use super::{merging, numbering, trains};
use crate::edit::{Plan, Planned};
use crate::line::Line;
use crate::sim::{Stop, Timetabled};
use crate::text::{Phrase, phrase};
use std::collections::{BTreeMap, BTreeSet};

/// What the user has decided.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decisions {
    /// The place that a stop is, by its index, or that it is not on the line.
    pub settled: BTreeMap<usize, Option<Stop>>,
    /// A train from elsewhere runs only between its first and last calls on the line.
    pub calls_only: bool,
    /// Those of the trains that stay in the timetable beside the new ones.
    pub numbers_in_use: BTreeSet<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Fitted {
    /// In order of departure.
    pub trains: Vec<FittedTrain>,
    /// The doubtful ones, then the line's in order, then those that its trains call at next to them.
    pub stops: Vec<FittedStop>,
    pub left_out: Remarks,
    /// What was assumed of the trains, or is odd about them.
    pub remarks: Remarks,
    pub notes: Vec<Phrase>,
}

#[derive(Clone, Debug)]
pub struct FittedTrain {
    pub train: Timetabled,
    pub route: String,
}

#[derive(Clone, Debug)]
pub struct FittedStop {
    /// Among the published stops.
    pub index: usize,
    pub title: String,
    pub code: String,
    pub found: Found,
    /// What the user has said, or else what was found.
    pub place: Option<Stop>,
    pub is_settled: bool,
}

impl FittedStop {
    pub fn is_in_doubt(&self) -> bool {
        matches!(self.found, Found::Doubtful(_)) && !self.is_settled
    }
}

impl FittedTrain {
    pub fn planned(&self) -> Planned {
        Planned { first: self.train.clone(), repeat: None }
    }
}

pub fn fit(published: &Published, line: &Line, decisions: &Decisions) -> Result<Fitted, Phrase> {
    let found = matching::find(published, line);
    let place = |(index, found): (usize, &Found)| decisions.settled.get(&index).copied().unwrap_or(found.place());
    let places: Vec<_> = found.iter().enumerate().map(place).collect();
    let mapped = Mapped { line, published, places: &places };
    let stops = stops_of_interest(mapped, found, decisions);
    let mut fitted = Fitted { stops, notes: published.notes.clone(), ..Fitted::default() };

    let journeys = fitted.take_journeys(mapped);
    let (trips, room) = (journeys.len(), Plan::MOST_TRAINS.saturating_sub(decisions.numbers_in_use.len()));
    let journeys = merging::merge(journeys, line, room);
    let journeys = journeys.ok_or_else(|| phrase!("feed-too-many-trains", most = Plan::MOST_TRAINS))?;
    if journeys.len() < trips {
        fitted.notes.push(phrase!("feed-merged", trips = trips, count = journeys.len()));
    }
    fitted.add_trains(mapped, &journeys, decisions);
    fitted.note_places_unserved(line);
    Ok(fitted)
}

impl Fitted {
    fn take_journeys(&mut self, mapped: Mapped) -> Vec<Journey> {
        let Published { trips, is_typed, .. } = mapped.published;
        let (mut journeys, mut unused, mut elsewhere) = (Vec::new(), Vec::new(), 0);
        for trip in trips {
            // A national feed's other trains are only counted.
            if !is_typed && !trip.visits.is_empty() && trip.visits.iter().all(|visit| mapped.place(visit).is_none()) {
                elsewhere += 1;
            } else if let Some(flaw) = &trip.flaw {
                self.left_out.add((**flaw).clone(), &trip.title());
            } else {
                let parts = mapped.journeys(trip, |remark| self.remarks.add(remark, &trip.title()));
                unused.extend(parts.is_empty().then_some(trip));
                journeys.extend(parts);
            }
        }
        // A train that is imported may also be sold as a trip that only touches the line.
        let imported: BTreeSet<_> = journeys.iter().map(|journey| &journey.number).collect();
        for trip in unused.iter().filter(|trip| *is_typed || trip.number.is_empty() || !imported.contains(&trip.number))
        {
            self.left_out.add(why_unused(mapped, trip), &trip.title());
        }
        self.notes.extend((elsewhere > 0).then(|| phrase!("feed-elsewhere", count = elsewhere)));
        // A stop that is in doubt may be on the line, so nothing is assumed about getting there.
        let doubts = self.stops.iter().filter(|stop| stop.is_in_doubt());
        let doubts: BTreeSet<_> = doubts.map(|stop| stop.index).collect();
        for end in journeys.iter_mut().flat_map(|journey| [&mut journey.before, &mut journey.after]) {
            end.take_if(|visit| doubts.contains(&(visit.stop as usize)));
        }
        journeys
    }

    fn add_trains(&mut self, mapped: Mapped, journeys: &[Journey], decisions: &Decisions) {
        let numbers = numbering::numbers(journeys, mapped.line, decisions.numbers_in_use.clone());
        let mut seen = BTreeSet::new();
        for (journey, numbered) in journeys.iter().zip(numbers) {
            let title = if journey.number.is_empty() { numbered.number.to_string() } else { journey.number.clone() };
            let mut remark = |remark| self.remarks.add(remark, &title);
            if !journey.other_numbers.is_empty() {
                remark(phrase!("feed-note-coupled", others = journey.other_numbers.join(", ")));
            }
            if !seen.insert(title.clone()) {
                remark(phrase!("feed-note-repeated"));
            }
            // A table names a few places beyond the line, and the user can tell which of them is a slip.
            for visit in [journey.before, journey.after].into_iter().flatten().filter(|_| mapped.published.is_typed) {
                remark(phrase!("feed-note-call-left-out", stop = mapped.published.stops[visit.stop as usize].title()));
            }
            match trains::train(mapped, journey, numbered, !decisions.calls_only, remark) {
                Ok(train) => self.trains.push(FittedTrain { train, route: journey.route.clone() }),
                Err(reason) => self.left_out.add(reason, &journey.title),
            }
        }
        self.trains.sort_by(|a, b| a.train.depart.0.total_cmp(&b.train.depart.0));
        let unnumbered = journeys.iter().filter(|journey| journey.number.is_empty()).count();
        self.notes.extend((unnumbered > 0).then(|| phrase!("feed-unnumbered", count = unnumbered)));
    }

    /// A name that differs outright is like no other, so the user has to be told what was not found.
    fn note_places_unserved(&mut self, line: &Line) {
        let is_unserved = |&place: &Stop| self.stops.iter().all(|stop| stop.place != Some(place));
        let names: Vec<_> = Stop::all(line).into_iter().filter(is_unserved).map(|place| place.name(line)).collect();
        self.notes.extend((!names.is_empty()).then(|| phrase!("feed-unserved", names = names.join(", "))));
    }
}

fn why_unused(mapped: Mapped, trip: &Trip) -> Phrase {
    let places: Vec<_> = trip.visits.iter().filter_map(|visit| mapped.place(visit)).collect();
    match places.first() {
        _ if trip.visits.is_empty() => phrase!("feed-out-no-times"),
        None => phrase!("feed-out-no-call"),
        Some(first) if places.iter().all(|place| place == first) => {
            phrase!("feed-out-one-call", stop = first.name(mapped.line))
        }
        Some(_) => phrase!("feed-out-no-run"),
    }
}

fn stops_of_interest(mapped: Mapped, found: Vec<Found>, decisions: &Decisions) -> Vec<FittedStop> {
    let Mapped { line, published, places } = mapped;
    let mut is_wanted = vec![published.is_typed; found.len()];
    let is_known = |stop: u32| found[stop as usize] != Found::Nothing || places[stop as usize].is_some();
    for [a, b] in published.trips.iter().flat_map(|trip| trip.visits.array_windows()) {
        for (stop, neighbour) in [(a.stop, b.stop), (b.stop, a.stop)] {
            is_wanted[stop as usize] |= is_known(stop) || places[neighbour as usize].is_some();
        }
    }
    let stops = found.into_iter().enumerate().filter_map(|(index, found)| {
        let is_settled = decisions.settled.contains_key(&index);
        let title = (is_wanted[index] || is_settled).then(|| published.stops[index].title())?;
        let code = published.stops[index].codes.first().cloned().unwrap_or_default();
        Some(FittedStop { index, title, code, found, place: places[index], is_settled })
    });
    let mut stops: Vec<_> = stops.collect();
    // By what was found, so that a row does not move as the user settles it.
    let rank = |stop: &FittedStop| match stop.found {
        Found::Doubtful(_) => f64::NEG_INFINITY,
        Found::ByCode(place) | Found::ByName(place) => place.km(line).0,
        Found::Nothing => f64::INFINITY,
    };
    stops.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    stops
}
