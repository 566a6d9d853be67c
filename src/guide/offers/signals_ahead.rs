//! The signals that a driver has before him.

use crate::line::{Place, Signal, SignalKind};
use crate::rules::{Duty, Train, World, driver};

/// With no notice to end it, the list stops after this many stations.
const STATIONS_AHEAD: u16 = 2;

/// At each signal on the way ahead; at every exit signal of a station whose track is not yet known.
pub fn duties_of(world: World, train: &Train) -> Vec<Duty> {
    let mut duties = Vec::new();
    for duty in driver::expected_way(world, train).filter_map(|ahead| ahead.duty) {
        let Signal { kind, station, .. } = *world.layout.signal(duty.signal);
        let track_is_known = world.station_track_of(train, station).is_some()
            || world.post(station).closed
            || world.entries_of(train.id).any(|entry| entry.stretch().has_inside(station));
        if kind != SignalKind::Exit || track_is_known {
            duties.push(duty);
            continue;
        }
        let platforms = world.line().station_tracks(station).map(|track| Place::Platform { station, track });
        let exits = platforms.filter_map(|place| world.layout.signal_ending(place, train.heading));
        duties.extend(
            exits.filter(|&id| !world.layout.signal(id).absent).map(|signal| driver::duty(world, train, signal)),
        );
    }
    duties
}

/// Those of the duties that are near enough to list.
pub fn listed<'a>(world: World, train: &Train, duties: &'a [Duty]) -> &'a [Duty] {
    let last = world.notice_of(train).map(|notice| notice.to);
    let within = |duty: &Duty| {
        let station = world.layout.signal(duty.signal).station;
        match last {
            Some(last) => !last.is_before(station, train.heading),
            None => station.0.abs_diff(train.reached.0) <= STATIONS_AHEAD,
        }
    };
    &duties[..duties.partition_point(within)]
}

/// Each real signal as far as the end of the notice, with one standing for all the exit signals of a station.
pub fn signals_under_notice(world: World, train: &Train) -> Vec<Duty> {
    let mut duties = listed(world, train, &duties_of(world, train)).to_vec();
    duties.retain(|duty| !world.layout.signal(duty.signal).absent);
    duties.dedup_by(|a, b| {
        let [a, b] = [a, b].map(|duty| world.layout.signal(duty.signal));
        (a.kind, b.kind, a.station) == (SignalKind::Exit, SignalKind::Exit, b.station)
    });
    duties
}
