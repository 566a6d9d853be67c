//! Which place on the line each published stop is: by code, else by name. A likeness is only ever a question.

use super::names::{Name, plain_code};
use super::published::{Published, PublishedStop};
use crate::line::Line;
use crate::sim::Stop;
use crate::text::{Phrase, phrase};
use foldhash::HashMap;
use std::collections::BTreeSet;

/// Stops of one name that are no farther apart are one station's platforms.
const STATION_KM: f64 = 1.0;
/// What a straight line may exceed the line's km by, which may be rough, before a stop is taken for a namesake.
const SPARE_KM: f64 = 20.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Found {
    ByCode(Stop),
    ByName(Stop),
    /// It may be one of these, and only the user can say.
    Doubtful(Vec<Stop>),
    Nothing,
}

impl Found {
    pub fn place(&self) -> Option<Stop> {
        match *self {
            Self::ByCode(place) | Self::ByName(place) => Some(place),
            Self::Doubtful(_) | Self::Nothing => None,
        }
    }
}

struct Matcher<'a> {
    line: &'a Line,
    stops: &'a [PublishedStop],
    stop_names: Vec<Name>,
    places: Vec<(Stop, Name)>,
    found: Vec<Found>,
}

/// For each of the published stops.
pub fn find(published: &Published, line: &Line) -> Vec<Found> {
    let stops = &*published.stops;
    let mut matcher = Matcher {
        line,
        stops,
        stop_names: stops.iter().map(|stop| Name::of(&stop.name)).collect(),
        places: Stop::all(line).into_iter().map(|place| (place, Name::of(place.name(line)))).collect(),
        found: vec![Found::Nothing; stops.len()],
    };
    matcher.by_code();
    matcher.by_name(published.is_typed);
    matcher.doubt_namesakes(published.is_typed);
    matcher.by_likeness(published.is_typed);
    matcher.found
}

/// The index of the stop that a user means by a code or a name.
pub fn stop_called(published: &Published, text: &str) -> Result<usize, Phrase> {
    let stops = published.stops.iter().enumerate().map(|(index, stop)| (index, &stop.codes[..], stop.name.as_str()));
    the_one_called(stops.collect(), text).ok_or_else(|| phrase!("feed-no-such-stop", stop = text))
}

pub fn place_called(line: &Line, text: &str) -> Result<Stop, Phrase> {
    let places: Vec<_> = Stop::all(line).into_iter().map(|place| (place, [place.code(line).to_owned()])).collect();
    let places = places.iter().map(|(place, code)| (*place, &code[..], place.name(line)));
    the_one_called(places.collect(), text).ok_or_else(|| phrase!("feed-no-such-place", place = text))
}

/// Each comes with its codes and its name. `None` too if the text suits several.
fn the_one_called<T: Copy>(all: Vec<(T, &[String], &str)>, text: &str) -> Option<T> {
    let (code, name) = (plain_code(text), Name::of(text));
    let mut found: Vec<_> = all.iter().filter(|(_, codes, _)| codes.iter().any(|c| plain_code(c) == code)).collect();
    if found.is_empty() {
        found.extend(all.iter().filter(|(.., other)| Name::of(other) == name));
    }
    if let [&(one, ..)] = found[..] { Some(one) } else { None }
}

impl Matcher<'_> {
    fn named<'a>(&'a self, wanted: &'a Name) -> impl Iterator<Item = Stop> {
        self.places.iter().filter(move |(_, name)| name == wanted && !name.is_empty()).map(|&(place, _)| place)
    }

    /// The stops that are matched, with their places.
    fn matched(&self) -> Vec<(usize, Stop)> {
        self.found.iter().enumerate().filter_map(|(stop, found)| Some((stop, found.place()?))).collect()
    }

    fn by_code(&mut self) {
        let coded = self.places.iter().map(|(place, name)| (plain_code(place.code(self.line)), (*place, name)));
        let coded: HashMap<_, _> = coded.collect();
        let hits = self.stops.iter().enumerate().filter_map(|(index, stop)| {
            stop.codes.iter().find_map(|code| Some((index, code, *coded.get(&plain_code(code))?)))
        });
        let hits: Vec<_> = hits.collect();
        // Short codes coincide by chance, unless so many do that the line plainly uses the publisher's.
        let shares_codes = hits.len() > 1 && 2 * hits.len() > self.places.len().min(self.stops.len());
        for (index, code, (place, place_name)) in hits {
            let (stop, stop_name) = (&self.stops[index], &self.stop_names[index]);
            let others: Vec<_> = self.named(stop_name).filter(|_| stop_name != place_name).collect();
            let is_national = code.len() > 3 && code.bytes().all(|byte| byte.is_ascii_digit());
            let has_no_name = stop.name.is_empty() || stop.name == *code;
            let is_sure = shares_codes || is_national || has_no_name || stop_name.resembles(place_name);
            self.found[index] = if is_sure && others.is_empty() {
                Found::ByCode(place)
            } else if is_sure {
                Found::Doubtful([place].into_iter().chain(others).collect())
            } else if others.is_empty() {
                Found::Doubtful(vec![place])
            } else {
                Found::Nothing
            };
        }
    }

    fn by_name(&mut self, is_typed: bool) {
        let coded = self.matched();
        for index in 0..self.stops.len() {
            let places: Vec<_> = self.named(&self.stop_names[index]).collect();
            if places.is_empty() || self.found[index] != Found::Nothing {
                continue;
            }
            let stop = &self.stops[index];
            let is_same_name = |place: &&Stop| place.name(self.line).to_lowercase() == stop.name.to_lowercase();
            let exact: Vec<_> = places.iter().filter(is_same_name).copied().collect();
            let is_elsewhere = |other: usize| stop.km_to(&self.stops[other]).is_none_or(|km| km > STATION_KM);
            let is_taken = |place| coded.iter().any(|&(other, taken)| taken == place && is_elsewhere(other));
            self.found[index] = match (&places[..], &exact[..]) {
                (&[place], _) | (_, &[place]) if !is_typed && is_taken(place) => Found::Nothing,
                (&[place], _) | (_, &[place]) => Found::ByName(place),
                _ => Found::Doubtful(places),
            };
        }
    }

    /// A country has several places of one name.
    fn doubt_namesakes(&mut self, is_typed: bool) {
        let matched = self.matched();
        let far = matched.iter().filter(|&&(stop, place)| self.is_too_far(stop, place, &matched));
        let far: BTreeSet<_> = far.map(|&(stop, _)| stop).collect();
        for &(stop, place) in matched.iter().filter(|_| !is_typed) {
            let has_rival = matched.iter().any(|&(other, same)| {
                let is_apart = || self.stops[stop].km_to(&self.stops[other]).is_none_or(|km| km > STATION_KM);
                other != stop && same == place && !far.contains(&other) && is_apart()
            });
            if matches!(self.found[stop], Found::ByName(_)) && (has_rival || far.contains(&stop)) {
                self.found[stop] = Found::Doubtful(vec![place]);
            }
        }
    }

    /// Whether the stop lies too far from most of those that are matched to be that place.
    fn is_too_far(&self, stop: usize, place: Stop, matched: &[(usize, Stop)]) -> bool {
        let verdicts = matched.iter().filter(|&&(_, other)| other != place).filter_map(|&(other, other_place)| {
            let by_rail = (place.km(self.line).0 - other_place.km(self.line).0).abs();
            Some(self.stops[stop].km_to(&self.stops[other])? > by_rail + SPARE_KM)
        });
        let (against, all) = verdicts.fold((0, 0), |(against, all), is_far| (against + usize::from(is_far), all + 1));
        all > 1 && 2 * against > all
    }

    fn by_likeness(&mut self, is_typed: bool) {
        let matched = self.matched();
        let is_free = |place: Stop| is_typed || matched.iter().all(|&(_, taken)| taken != place);
        let free: Vec<_> = self.places.iter().filter(|(place, _)| is_free(*place)).collect();
        for stop in 0..self.stops.len() {
            let alike = free.iter().filter(|(_, name)| self.stop_names[stop].resembles(name)).map(|(place, _)| *place);
            if self.found[stop] == Found::Nothing {
                let alike: Vec<_> = alike.filter(|&place| !self.is_too_far(stop, place, &matched)).collect();
                self.found[stop] = if alike.is_empty() { Found::Nothing } else { Found::Doubtful(alike) };
            }
        }
    }
}
