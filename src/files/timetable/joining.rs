//! Where a train from elsewhere joins the line, and where it leaves it.
//!
//! A timetable has only the calls, but the train cannot get on or off between them and the nearest junction that leads
//! its way, or else the line's end. So it is taken to run at least that far, unless its times or the map rule that out.

use super::journeys::{Journey, Mapped};
use super::published::{MINUTE, Seconds, Visit};
use crate::line::{Direction, Line, StationId};
use crate::sim::Stop;

/// What a timetable adds to the least running time, as a factor and for starting and stopping.
const SLACK: f64 = 1.1;
const START_AND_STOP: f64 = 90.0;

/// With the time at which it is to leave there.
pub fn entry(mapped: Mapped, journey: &Journey) -> Option<(StationId, Seconds)> {
    let ((place, call), before) = (journey.first(), journey.before?);
    let (left, due) = (before.latest()?, call.earliest()?);
    let station = way_off(mapped, (place, call), journey.heading.opposite(), before, due.checked_sub(left)?)?;
    let needed = SLACK * least_time(mapped.line, Stop::Station(station), place) + START_AND_STOP;
    Some((station, (due.saturating_sub(needed as Seconds) / MINUTE * MINUTE).max(left)))
}

pub fn exit(mapped: Mapped, journey: &Journey) -> Option<StationId> {
    let (call, after) = (journey.last(), journey.after?);
    way_off(mapped, call, journey.heading, after, after.earliest()?.checked_sub(call.1.latest()?)?)
}

/// The station on that `side` of a call by which the train gets to a call that is `elsewhere`, so much `time` away.
fn way_off(mapped: Mapped, call: (Stop, Visit), side: Direction, elsewhere: Visit, time: Seconds) -> Option<StationId> {
    let (line, (place, visit)) = (mapped.line, call);
    let distance = |other: Stop| (other.km(line).0 - place.km(line).0) * side.sign();
    let leads_off = |id: StationId| line.station(id).branch == Some(side.opposite()) || line.beside(id, side).is_none();
    let ways = line.station_ids().filter(|&id| leads_off(id) && !line.station(id).closed).map(Stop::Station);
    let way = ways.filter(|&way| distance(way) >= 0.0).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
    let Stop::Station(station) = way else { return None };

    // The farthest stop on the way has to bring the train nearer to where it is going.
    let stops = (0..).zip(mapped.places).filter_map(|(stop, place)| Some((stop, distance((*place)?))));
    let passed = stops.filter(|&(_, km)| 0.0 < km && km <= distance(way)).max_by(|a, b| a.1.total_cmp(&b.1));
    let km_left = |stop| mapped.km_between(stop, elsewhere.stop);
    let leads_away = passed.and_then(|(stop, _)| Some(km_left(stop)? > km_left(visit.stop)?)) == Some(true);
    (way != place && !leads_away && least_time(line, place, way) < f64::from(time)).then_some(station)
}

/// Seconds from one place to another at the line's speeds, with none to start or stop.
pub fn least_time(line: &Line, from: Stop, to: Stop) -> f64 {
    let (a, b) = (from.km(line).0, to.km(line).0);
    let sections = line.stations.array_windows().zip(&line.sections).map(|([low, high], section)| {
        let shared = high.km.0.min(a.max(b)) - low.km.0.max(a.min(b));
        3600.0 * shared.max(0.0) / f64::from(section.top_speed().0)
    });
    sections.sum()
}
