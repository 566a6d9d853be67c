//! The parts of a trip that run on the line: each in one direction, and between two of its places.

use super::published::{Published, Seconds, Trip, Visit};
use crate::line::{Direction, Line};
use crate::sim::Stop;
use crate::text::{Phrase, phrase};

#[derive(Clone, Debug)]
pub struct Journey {
    /// As it is published, or empty.
    pub number: String,
    /// What it is called in notes.
    pub title: String,
    pub route: String,
    /// Of the trips that run coupled to it.
    pub other_numbers: Vec<String>,
    pub heading: Direction,
    /// Two or more, in order. The first and the last have a time.
    pub calls: Vec<(Stop, Visit)>,
    /// Its nearest calls off the line, if it comes from elsewhere or goes on.
    pub before: Option<Visit>,
    pub after: Option<Visit>,
}

impl Journey {
    pub fn first(&self) -> (Stop, Visit) {
        self.calls[0]
    }

    pub fn last(&self) -> (Stop, Visit) {
        self.calls[self.calls.len() - 1]
    }

    pub fn start(&self) -> Seconds {
        self.first().1.latest().unwrap_or(0)
    }

    pub fn end(&self) -> Seconds {
        self.last().1.earliest().unwrap_or(0)
    }
}

/// A published day, and where its stops are on a line.
#[derive(Clone, Copy)]
pub struct Mapped<'a> {
    pub line: &'a Line,
    pub published: &'a Published,
    /// For each published stop.
    pub places: &'a [Option<Stop>],
}

impl Mapped<'_> {
    pub fn place(&self, visit: &Visit) -> Option<Stop> {
        self.places[visit.stop as usize]
    }

    /// In a straight line.
    pub fn km_between(&self, a: u32, b: u32) -> Option<f64> {
        self.published.stops[a as usize].km_to(&self.published.stops[b as usize])
    }

    /// Also tells `remark` of whatever about the trip the user should know.
    pub fn journeys(&self, trip: &Trip, mut remark: impl FnMut(Phrase)) -> Vec<Journey> {
        let visits = &trip.visits;
        let on_line = visits.iter().enumerate().filter_map(|(index, visit)| Some((index, self.place(visit)?)));
        let (mut parts, mut part) = (Vec::new(), Vec::<(usize, Stop)>::new());
        for (index, place) in on_line {
            if let Some(&(last, last_place)) = part.last() {
                let [first_km, last_km, km] = [part[0].1, last_place, place].map(|place| place.km(self.line).0);
                let between = &visits[last + 1..index];
                if !between.is_empty() && self.is_detour(&visits[last..=index], (km - last_km).abs()) {
                    let [from, to] = [last_place, place].map(|place| place.name(self.line));
                    remark(phrase!("feed-note-detour", from = from, to = to));
                    parts.push(std::mem::take(&mut part));
                } else if (last_km - first_km) * (km - last_km) < 0.0 {
                    remark(phrase!("feed-note-reverses", stop = last_place.name(self.line)));
                    parts.push(std::mem::replace(&mut part, vec![(last, last_place)]));
                }
                for visit in between.iter().filter(|_| !part.is_empty()) {
                    remark(phrase!(
                        "feed-note-call-left-out",
                        stop = self.published.stops[visit.stop as usize].title()
                    ));
                }
            }
            part.push((index, place));
        }
        parts.push(part);
        parts.iter().filter_map(|part| self.journey(trip, part)).collect()
    }

    /// Whether the stops between two of the line's lie on another line, as a crow would fly farther than the rails go.
    fn is_detour(&self, visits: &[Visit], by_rail: f64) -> bool {
        let flown: Option<f64> = visits.array_windows().map(|[a, b]| self.km_between(a.stop, b.stop)).sum();
        by_rail == 0.0 || flown.is_some_and(|flown| flown > 1.1 * by_rail + 2.0)
    }

    fn journey(&self, trip: &Trip, part: &[(usize, Stop)]) -> Option<Journey> {
        let is_timed = |&(index, _): &(usize, Stop)| trip.visits[index].earliest().is_some();
        let part = &part[part.iter().position(is_timed)?..=part.iter().rposition(is_timed)?];
        let [(first, from), .., (last, to)] = *part else { return None };
        let calls = part.chunk_by(|a, b| a.1 == b.1).map(|same| {
            let [arriving, leaving] = [same[0], same[same.len() - 1]].map(|(index, _)| trip.visits[index]);
            let both = Visit { arrive: arriving.earliest(), depart: leaving.latest(), ..arriving };
            (same[0].1, if same.len() > 1 { both } else { arriving })
        });
        let off_line = |index: Option<usize>| trip.visits.get(index?).copied().filter(|v| self.place(v).is_none());
        (from != to).then(|| Journey {
            number: trip.number.clone(),
            title: trip.title(),
            route: trip.route.to_string(),
            other_numbers: Vec::new(),
            heading: if from.km(self.line) < to.km(self.line) { Direction::Up } else { Direction::Down },
            calls: calls.collect(),
            before: off_line(first.checked_sub(1)),
            after: off_line(Some(last + 1)),
        })
    }
}
