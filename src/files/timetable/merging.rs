//! Trips that are one physical train: a train sold as several, each over a part of its way, or coupled portions.

use super::journeys::Journey;
use super::published::{MINUTE, Seconds, Visit, carry_past_midnight};
use crate::line::Line;
use crate::sim::Stop;

/// One train's trips may disagree this much about a time.
const DISAGREEMENT: Seconds = 3 * MINUTE;
/// A trip that begins within this of where another of its number ended is the same train going on.
const LONGEST_WAIT: Seconds = 30 * MINUTE;

/// In order of departure. `None` if there would be more than `most`.
pub fn merge(mut journeys: Vec<Journey>, line: &Line, most: usize) -> Option<Vec<Journey>> {
    journeys.sort_by(|a, b| (a.start(), b.end(), &a.number).cmp(&(b.start(), a.end(), &b.number)));
    let (mut trains, mut running) = (Vec::<Journey>::new(), Vec::<usize>::new());
    for journey in journeys {
        running.retain(|&index| trains[index].end() + LONGEST_WAIT >= journey.start());
        let mut same = running.iter().filter(|&&index| is_same_train(&trains[index], &journey));
        match same.find_map(|&index| Some((index, joined(&trains[index], &journey, line)?))) {
            Some((index, train)) => trains[index] = train,
            None if trains.len() == most => return None,
            None => {
                running.push(trains.len());
                trains.push(journey);
            }
        }
    }
    Some(trains)
}

fn is_same_train(train: &Journey, later: &Journey) -> bool {
    if train.heading != later.heading {
        return false;
    }
    let shared = || {
        let theirs = |place| later.calls.iter().find(|&&(other, _)| other == place).map(|&(_, visit)| visit);
        let both = train.calls.iter().filter_map(move |&(place, ours)| Some((ours, theirs(place)?)));
        both.filter_map(|(ours, theirs)| gap(ours, theirs))
    };
    if !later.number.is_empty() && (train.number == later.number || train.other_numbers.contains(&later.number)) {
        let goes_on = train.last().0 == later.first().0 && train.end() <= later.start();
        return goes_on || shared().max().is_some_and(|gap| gap <= DISAGREEMENT);
    }
    // Two trains cannot be at the same places at the same times, unless they are coupled.
    shared().all(|gap| gap == 0) && shared().count() > 1
}

/// How far apart two trips are at a place. One that begins or ends there has only one true time.
fn gap(ours: Visit, theirs: Visit) -> Option<Seconds> {
    Some(ours.earliest()?.abs_diff(theirs.earliest()?).min(ours.latest()?.abs_diff(theirs.latest()?)))
}

/// `None` if their times do not make one journey.
fn joined(train: &Journey, other: &Journey, line: &Line) -> Option<Journey> {
    let mut joined = train.clone();
    for &(place, visit) in &other.calls {
        match joined.calls.iter_mut().find(|(known, _)| *known == place) {
            Some((_, known)) if place == train.last().0 && place != other.last().0 => {
                (known.arrive, known.depart) = (known.earliest(), visit.latest().max(known.earliest()))
            }
            Some((_, known)) => known.passes &= visit.passes,
            None => joined.calls.push((place, visit)),
        }
    }
    let progress = |place: Stop| place.km(line).0 * train.heading.sign();
    joined.calls.sort_by(|a, b| progress(a.0).total_cmp(&progress(b.0)));
    let ends = [train, other].into_iter();
    joined.before = ends.clone().filter(|trip| trip.first().0 == joined.first().0).find_map(|trip| trip.before);
    joined.after = ends.filter(|trip| trip.last().0 == joined.last().0).find_map(|trip| trip.after);
    if !other.number.is_empty() && other.number != train.number && !train.other_numbers.contains(&other.number) {
        joined.other_numbers.push(other.number.clone());
    }
    if !train.route.split(", ").any(|route| route == other.route) && !other.route.is_empty() {
        joined.route = format!("{}, {}", train.route, other.route).trim_start_matches(", ").to_owned();
    }
    let mut visits: Vec<_> = joined.calls.iter().map(|&(_, visit)| visit).collect();
    let is_in_order = carry_past_midnight(&mut visits).is_ok() && visits.iter().eq(joined.calls.iter().map(|(_, v)| v));
    is_in_order.then_some(joined)
}
