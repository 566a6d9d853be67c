//! Adding, describing and removing a station's tracks.

use super::{Document, Item, Outcome, Refused};
use crate::line::{Direction, Flank, Gate, Line, Metres, Part, StationId, StationTrack, TrackDetails};
use crate::rules::Service;
use crate::sim::{Input, NamedStep};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TrackField {
    /// A track that has that number takes this one's in exchange.
    Number(u8),
    Length(Option<Metres>),
    Platform(bool),
    BufferStop(Option<Direction>),
}

impl TrackField {
    pub(super) fn set(self, line: &mut Line, id: StationId, track: StationTrack) -> Outcome<Item> {
        let mut details = line.station(id).details(track);
        match self {
            Self::Number(number) if !TrackDetails::NUMBERS.contains(&number) => return Err(Refused::OutOfRange),
            Self::Number(number) => {
                if let Some(other) = line.track_numbered(id, number) {
                    let exchanged =
                        TrackDetails { number: Some(line.track_number(id, track)), ..line.station(id).details(other) };
                    line.stations[id.index()].describe(exchanged);
                }
                details.number = Some(number);
            }
            Self::Length(Some(length)) if !TrackDetails::LENGTHS.contains(&(length.0.round() as u32)) => {
                return Err(Refused::OutOfRange);
            }
            Self::Length(length) => details.length = length.map(|length| Metres(length.0.round())),
            Self::Platform(has) => details.has_platform = has,
            Self::BufferStop(_) if !track.is_loop() => return Err(Refused::NothingToActOn),
            Self::BufferStop(end) => details.buffer_stop = end,
        }
        line.stations[id.index()].describe(details);
        Ok(Item::Fixed(Part::StationTrack(id, track)))
    }
}

/// Trains and steps name station tracks by number, and keep their tracks when those are numbered anew.
pub fn follow_numbers(Document { line, plan }: &mut Document, old: &Line, id: StationId) {
    let follow = |number: &mut u8| {
        *number = old.track_numbered(id, *number).map_or(*number, |track| line.track_number(id, track));
    };
    let of_train = |service: &mut Service| {
        service.starts_on.iter_mut().filter(|_| service.from == id).for_each(follow);
        service.berths.iter_mut().filter(|(at, _)| *at == id).for_each(|(_, number)| follow(number));
    };
    let of_step = |step: &mut NamedStep| step.platform.iter_mut().filter(|_| step.station == Some(id)).for_each(follow);
    plan.trains.iter_mut().for_each(|planned| of_train(&mut planned.first.service));
    plan.mistakes.iter_mut().for_each(|(_, step)| of_step(step));
    for (_, input) in &mut plan.past {
        match input {
            Input::AddTrain(train) => of_train(&mut train.service),
            Input::Step(step, _) => of_step(step),
            _ => {}
        }
    }
}

pub fn add_loop(line: &mut Line, id: StationId, flank: Flank, buffer_stop: Option<Direction>) -> Outcome<Item> {
    let rank = line.station(id).loops[flank as usize];
    set_loops(line, id, flank, rank + 1)?;
    let track = StationTrack::Loop(flank, rank);
    if buffer_stop.is_some() {
        TrackField::BufferStop(buffer_stop).set(line, id, track)?;
    }
    Ok(Item::Fixed(Part::StationTrack(id, track)))
}

pub fn set_loops(line: &mut Line, id: StationId, flank: Flank, count: u8) -> Outcome<()> {
    if count.saturating_sub(line.station(id).loops[flank as usize]) > line.spare_tracks(id) {
        return Err(Refused::TooManyTracks);
    }
    line.stations[id.index()].loops[flank as usize] = count;
    Ok(())
}

/// The loops beyond it move in, with their details and their signals. Where tracks are described, they keep their numbers.
pub fn remove_loop(line: &mut Line, id: StationId, flank: Flank, removed: u8) {
    let numbered =
        |track| TrackDetails { number: Some(line.track_number(id, track)), ..line.station(id).details(track) };
    let tracks = line.station(id).tracks.is_some().then(|| line.station_tracks(id).map(numbered).collect());
    let station = &mut line.stations[id.index()];
    station.tracks = tracks;
    let is_kept = |track: &mut StationTrack| match track {
        StationTrack::Loop(other_flank, rank) if *other_flank == flank && *rank >= removed => {
            let kept = *rank != removed;
            *rank -= u8::from(kept);
            kept
        }
        _ => true,
    };
    station.loops[flank as usize] -= 1;
    station.tracks.iter_mut().for_each(|tracks| tracks.retain_mut(|details| is_kept(&mut details.track)));
    station.signals.retain_mut(|signal| match &mut signal.gate {
        Gate::Exit(track, _) => is_kept(track),
        Gate::Entrance(..) => true,
    });
}
