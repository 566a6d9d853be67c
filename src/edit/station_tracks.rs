//! Adding, describing and removing a station's tracks.

use super::{Item, Outcome, Refused};
use crate::line::{Direction, Flank, Gate, Line, Metres, Part, StationId, StationTrack, TrackDetails};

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
