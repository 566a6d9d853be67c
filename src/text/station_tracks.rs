//! A station's tracks, put into words.

use super::{Language, say};
use crate::edit::{ReadyLayout, TrackField};
use crate::line::{Direction, Line, StationId, StationTrack};

impl Language {
    pub fn ready_layout(self, layout: ReadyLayout) -> String {
        let key = match layout {
            ReadyLayout::Assumed => "ready-assumed",
            ReadyLayout::MainsOnly => "ready-mains-only",
            ReadyLayout::LoopEachSide => "ready-loop-each-side",
            ReadyLayout::WithBay => "ready-with-bay",
            ReadyLayout::Goods => "ready-goods",
            ReadyLayout::Large => "ready-large",
        };
        say!(self, key)
    }

    /// A station's end goes by the next station that way, as in «lado Brezo».
    pub fn buffer_stop(self, line: &Line, id: StationId, end: Option<Direction>) -> String {
        match end {
            None => say!(self, "track-runs-through"),
            Some(end) if line.beside(id, end).is_none() => say!(self, "track-buffer-at-line-end"),
            Some(end) => say!(self, "track-buffer-toward", station = line.name_toward(id, end)),
        }
    }

    /// Its length, whether it has a platform, and where it has a buffer stop.
    pub fn track_facts(self, line: &Line, id: StationId, track: StationTrack) -> Vec<String> {
        let details = line.station(id).details(track);
        let platform = say!(self, if details.has_platform { "track-with-platform" } else { "track-no-platform" });
        let buffer_stop = details.buffer_stop.map(|end| self.buffer_stop(line, id, Some(end)));
        [format!("{} m", line.useful_length(id, track).0.round()), platform].into_iter().chain(buffer_stop).collect()
    }

    pub(super) fn track_field(self, line: &Line, id: StationId, field: TrackField) -> (&'static str, String) {
        match field {
            TrackField::Number(number) => ("field-track-number", number.to_string()),
            TrackField::Length(length) => {
                ("field-useful-length", length.map(|length| length.0.to_string()).unwrap_or_default())
            }
            TrackField::Platform(has) => ("field-platform", self.yes_or_no(has)),
            TrackField::BufferStop(end) => ("field-track-ends", self.buffer_stop(line, id, end)),
        }
    }
}
