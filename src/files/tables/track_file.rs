//! A station's `tracks`.

use super::station_file::ENDS;
use crate::files::syntax::keys::{Keys, column, name_of};
use crate::files::syntax::table::{Read, Table, Value};
use crate::line::{Flank, Line, Metres, Station, StationId, StationTrack, Track, TrackDetails};
use crate::text::phrase;

const KEYS: [&str; 5] = ["place", "number", "length", "platform", "dead_end"];
/// More than a station may have, so that a line with that problem can be saved and opened to mend it.
const MOST_ENTRIES: usize = 30;

/// Where a track lies. A loop's rank comes from the order of the list.
const PLACES: [(&str, StationTrack); 7] = [
    ("I", StationTrack::Main(Track(0))),
    ("II", StationTrack::Main(Track(1))),
    ("III", StationTrack::Main(Track(2))),
    ("IV", StationTrack::Main(Track(3))),
    ("odd", StationTrack::Loop(Flank::Odd, 0)),
    ("even", StationTrack::Loop(Flank::Even, 0)),
    ("branch", StationTrack::Branch),
];

pub fn read(line: &mut Line, id: StationId, table: &Table) -> Read<()> {
    let Some(list) = table.get("tracks") else { return Ok(()) };
    let (name, mains) = (&line.station(id).name, line.main_tracks(id));
    if table.has("loops") {
        return Err(list.error(phrase!("station-loops-and-tracks", station = name)));
    }
    let (mut loops, mut tracks) = ([0; 2], Vec::<TrackDetails>::new());
    for entry in table.tables("tracks", MOST_ENTRIES, &KEYS)? {
        let place = entry.require("place")?.choice(&PLACES)?;
        let fault = |key: &str| entry.error(phrase!(key, station = name, place = name_of(&PLACES, place)));
        let track = match place {
            StationTrack::Main(main) if main.0 >= mains => return Err(fault("station-no-such-main")),
            StationTrack::Branch if line.station(id).branch.is_none() => return Err(fault("station-no-branch")),
            StationTrack::Loop(flank, _) => {
                loops[flank as usize] += 1;
                StationTrack::Loop(flank, loops[flank as usize] - 1)
            }
            _ if entry.has("dead_end") => return Err(fault("station-dead-end-not-loop")),
            _ if tracks.iter().any(|other| other.track == place) => return Err(fault("station-place-repeated")),
            _ => place,
        };
        if loops.iter().any(|&count| count >= Station::MOST_TRACKS) {
            return Err(entry.error(phrase!("problem-too-many-tracks", station = name)));
        }
        let details = details(&entry, track)?;
        if let Some(number) = details.number.filter(|_| tracks.iter().any(|other| other.number == details.number)) {
            return Err(entry.error(phrase!("station-number-repeated", station = name, number = number)));
        }
        tracks.push(details);
    }
    let station = &mut line.stations[id.index()];
    (station.loops, station.tracks) = (loops, Some(tracks));
    line.tidy_tracks(id);
    Ok(())
}

fn details(entry: &Table, track: StationTrack) -> Read<TrackDetails> {
    let length = entry.optional("length", |metres| metres.whole(TrackDetails::LENGTHS))?;
    Ok(TrackDetails {
        track,
        number: entry.optional("number", |number| number.whole(TrackDetails::NUMBERS))?,
        length: length.map(|metres| Metres(metres.into())),
        has_platform: entry.optional("platform", Value::flag)?.unwrap_or(true),
        buffer_stop: entry.optional("dead_end", |end| end.choice(&ENDS))?,
    })
}

/// Every track with its number, so that the list reads as the station's plan does.
pub fn write(line: &Line, id: StationId) -> Option<String> {
    let station = line.station(id);
    let entry = |track| {
        let TrackDetails { length, has_platform, buffer_stop, .. } = station.details(track);
        let place = if let StationTrack::Loop(flank, _) = track { StationTrack::Loop(flank, 0) } else { track };
        (Keys::default().put("number", line.track_number(id, track)).text("place", name_of(&PLACES, place)))
            .maybe("length", length.map(|length| length.0))
            .unless("platform", has_platform, true)
            .text("dead_end", buffer_stop.map_or("", |end| name_of(&ENDS, end)))
    };
    station.tracks.is_some().then(|| column(line.station_tracks(id).map(entry)))
}
