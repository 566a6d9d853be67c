//! A journey as a train that the simulator takes.

use super::joining::{entry, exit, least_time};
use super::journeys::{Journey, Mapped};
use super::numbering::{Numbered, published_number};
use super::published::{MINUTE, clock};
use crate::edit::{Document, Finding, Planned};
use crate::line::{Line, Metres};
use crate::sim::{Call, Stop, Timetabled};
use crate::text::{Phrase, phrase};

/// With `extends`, a train from elsewhere runs from where it joins the line, and on to where it leaves it.
/// Fails with the reason why it cannot run there.
pub fn train(
    mapped: Mapped,
    journey: &Journey,
    Numbered { number, label }: Numbered,
    extends: bool,
    mut remark: impl FnMut(Phrase),
) -> Result<Timetabled, Phrase> {
    let line = mapped.line;
    let (entry, exit) = if extends { (entry(mapped, journey), exit(mapped, journey)) } else { (None, None) };
    let (from, depart) = entry.map_or((journey.first().0, journey.start()), |(id, time)| (Stop::Station(id), time));
    let to = exit.map_or(journey.last().0, Stop::Station);
    let calls = journey.calls.iter().filter(|&&(at, visit)| at != from && (at == to || !visit.passes));
    let calls = calls.map(|&(at, visit)| {
        let [arrive, depart] = if at == to { [visit.earliest(), None] } else { [visit.arrive, visit.latest()] };
        Call { at, arrive: arrive.map(clock), depart: depart.map(clock) }
    });
    let mut train = Timetabled::between(line, number, from, to, clock(depart), calls.collect())
        .ok_or_else(|| phrase!("feed-out-no-station-beyond"))?;
    train.service.label = label;
    let is_shortened = fit_to_line(&mut train, line);
    if let Some(fault) = train.fault(line, |id| line.station(id).closed) {
        let mut alone = Document::of_line(line.clone());
        alone.plan.trains.push(Planned { first: train, repeat: None });
        return Err(Finding::Train(0, fault).phrase(&alone));
    }

    entry.into_iter().for_each(|(id, _)| remark(phrase!("feed-note-joins", station = line.station(id).name)));
    exit.into_iter().for_each(|id| remark(phrase!("feed-note-leaves", station = line.station(id).name)));
    let parity = u32::from(line.parity(journey.heading));
    let remarks = [
        (is_shortened, phrase!("feed-note-shortened", metres = train.service.length.0)),
        (is_too_fast(journey, line), phrase!("feed-note-too-fast")),
        (published_number(&journey.number).is_some_and(|n| n % 2 != parity % 2), phrase!("feed-note-parity")),
    ];
    remarks.into_iter().filter(|(applies, _)| *applies).for_each(|(_, phrase)| remark(phrase));
    Ok(train)
}

/// No timetable gives a train's speed or length, so it gets what the line allows. Returns whether it is cut shorter.
fn fit_to_line(train: &mut Timetabled, line: &Line) -> bool {
    let (way, service) = (train.service.journey(), &mut train.service);
    service.speed = way.sections().map(|id| line.section(id).speed).fold(service.speed, Ord::max);
    let room = way.stations().map(|id| line.platform_length(id).0.floor()).fold(f64::INFINITY, f64::min);
    let is_too_long = room < service.length.0 && Timetabled::LENGTHS.contains(&room);
    if is_too_long {
        service.length = Metres(room);
    }
    is_too_long
}

/// Published times are rounded to the minute.
fn is_too_fast(journey: &Journey, line: &Line) -> bool {
    journey.calls.array_windows().any(|[(from, leaving), (to, arriving)]| {
        let times = leaving.latest().zip(arriving.earliest());
        times.is_some_and(|(left, due)| f64::from(due.saturating_sub(left) + MINUTE) < least_time(line, *from, *to))
    })
}
