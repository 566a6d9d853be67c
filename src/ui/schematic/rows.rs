//! Where things go across the line: the headers, the tracks, and the captions under them.

use super::Spacing;
use crate::line::{BlockSystem, Direction, Family, Flank, Line, Section, Station, StationId, StationTrack, Track};
use eframe::egui::{Rangef, Rect};

/// Sizes are at scale 1.
const HEADER: f32 = 70.0;
const BAND_ROW: f32 = 21.0;
/// Room for a signal and its name beside the outermost tracks.
const VERGE: f32 = 43.0;
const LEAST_GAP: f32 = 22.0;
const GAP_FOR_SIGNALS: f32 = 2.0 * super::signals::OFFSET - 4.0;
const FULL_GAP: f32 = 92.0;
const LOOP_SHARE: f32 = 0.72;
/// The gaps that the loops beyond each side's first may take together, and the least share that each is left.
const OUTER_LOOPS: f32 = 2.9;
const LEAST_LOOP_SHARE: f32 = 0.25;
const MOST_SCALE: f32 = 1.8;
/// The zoom at which signals of scale 1 just have room along the line for their names.
const ZOOM_FOR_NAMES: f32 = 0.8;

/// The least gap between tracks at which signals keep their names. Only banalised tracks have them facing both ways.
pub fn gap_for_names(line: &Line) -> f32 {
    if line.sections.iter().any(|section| section.tracks > 1 && section.block.is_two_way()) { 80.0 } else { 62.0 }
}

/// How many of the station's tracks lie on that side of its main tracks.
fn tracks_on(station: &Station, flank: Flank) -> u8 {
    station.loops[flank as usize] + u8::from(flank == Flank::Odd && station.branch.is_some())
}

/// The share of a gap between one loop and the next. Many close up, or one large station would flatten the whole line.
fn outer_share(line: &Line) -> f32 {
    let most = |flank| line.stations.iter().map(|station| tracks_on(station, flank)).max().unwrap_or(0);
    let outer: u8 = Flank::BOTH.into_iter().map(|flank| most(flank).saturating_sub(1)).sum();
    (OUTER_LOOPS / f32::from(outer.max(1))).clamp(LEAST_LOOP_SHARE, LOOP_SHARE)
}

pub fn has_crowded_tracks(line: &Line) -> bool {
    outer_share(line) < LOOP_SHARE
}

/// How many gaps a station track lies from track I, toward track II.
fn level(line: &Line, station: StationId, track: StationTrack, outer_share: f32) -> f32 {
    let outward = |rank: u8| LOOP_SHARE + outer_share * f32::from(rank);
    match track {
        StationTrack::Main(track) => f32::from(track.0),
        StationTrack::Loop(Flank::Odd, rank) => -outward(rank),
        StationTrack::Loop(Flank::Even, rank) => f32::from(line.main_tracks(station) - 1) + outward(rank),
        StationTrack::Branch => -outward(line.station(station).loops[Flank::Odd as usize]),
    }
}

/// The levels that the line's tracks take.
fn levels(line: &Line) -> Rangef {
    let share = outer_share(line);
    let each =
        line.station_ids().flat_map(|id| line.station_tracks(id).map(move |track| level(line, id, track, share)));
    each.fold(Rangef::new(-LOOP_SHARE, 0.0), |all, level| Rangef::new(all.min.min(level), all.max.max(level)))
}

/// How many caption rows there are for what only some block systems have, for halts and level crossings, and for speed limits.
fn feature_rows(line: &Line, spacing: Spacing) -> [u8; 3] {
    let has_extras = |section: &Section| {
        matches!(section.block.family(), Family::Bca | Family::Continuous)
            || matches!(section.block, BlockSystem::Token | BlockSystem::SimplifiedElectric)
    };
    let systems = spacing == Spacing::Even && line.sections.iter().any(has_extras);
    [systems, !line.halts.is_empty() || !line.crossings.is_empty(), !line.limits.is_empty()].map(u8::from)
}

/// The height that does not depend on the gap.
fn fixed_height(line: &Line, spacing: Spacing) -> f32 {
    // Nothing fails on a line that is being drawn, so it needs no captions.
    let captions = if spacing == Spacing::ToScale { 0 } else { line.most_tracks(line.whole()) };
    HEADER + 2.0 * VERGE + BAND_ROW * f32::from(captions + feature_rows(line, spacing).iter().sum::<u8>())
}

/// From the height at which the line's tracks just fit, to that at which it shows all its detail.
pub fn height_for(line: &Line, spacing: Spacing) -> Rangef {
    let (fixed, gaps) = (fixed_height(line, spacing), levels(line).span());
    Rangef::new(fixed + gaps * LEAST_GAP, fixed + gaps * gap_for_names(line) + 4.0)
}

/// The least height at which its signals are drawn.
pub fn height_for_signals(line: &Line, spacing: Spacing) -> f32 {
    fixed_height(line, spacing) + levels(line).span() * GAP_FOR_SIGNALS + 4.0
}

/// The vertical arrangement, which fits the panel.
#[derive(Clone, Copy)]
pub struct Rows {
    /// How much larger than their least size the symbols and labels are drawn.
    pub scale: f32,
    pub header_top: f32,
    /// Between two running tracks.
    pub gap: f32,
    outer_share: f32,
    track_one: f32,
    /// 1 where track I is drawn under track II, as it is when trains keep right.
    hand: f32,
    tracks_bottom: f32,
    feature_rows: [u8; 3],
}

impl Rows {
    pub fn fitting(rect: Rect, line: &Line, spacing: Spacing, zoom: f32) -> Self {
        let scale = (rect.height() / height_for(line, spacing).max).min(zoom / ZOOM_FOR_NAMES).clamp(1.0, MOST_SCALE);
        // In steps, so that type keeps to a few sizes while the camera glides.
        let scale = (scale * 20.0).floor() / 20.0;
        let (fixed, levels) = (scale * fixed_height(line, spacing), levels(line));
        // Far out, tracks close up, or the crossovers would tower over the line.
        let gap =
            ((rect.height() - fixed) / levels.span()).min(FULL_GAP * zoom / 0.7).clamp(LEAST_GAP, scale * FULL_GAP);
        let header_top = rect.top() + ((rect.height() - fixed - gap * levels.span()) / 2.0).max(0.0);
        let (top, hand) = (header_top + scale * (HEADER + VERGE), if line.runs_on_left { -1.0 } else { 1.0 });
        let track_one = top + gap * if line.runs_on_left { -levels.min } else { levels.max };
        Self {
            scale,
            header_top,
            gap,
            outer_share: outer_share(line),
            track_one,
            hand,
            tracks_bottom: top + gap * levels.span(),
            feature_rows: feature_rows(line, spacing),
        }
    }

    pub fn header_bottom(&self) -> f32 {
        self.header_top + self.scale * HEADER
    }

    pub fn main(&self, track: Track) -> f32 {
        self.track_one - self.hand * self.gap * f32::from(track.0)
    }

    pub fn station_track(&self, line: &Line, station: StationId, track: StationTrack) -> f32 {
        self.track_one - self.hand * self.gap * level(line, station, track, self.outer_share)
    }

    /// From one loop to the next.
    pub fn pitch(&self) -> f32 {
        self.gap * self.outer_share
    }

    /// Whether the track lies so close to others that its signals and its number have to be drawn on it.
    pub fn is_crowded(&self, station: &Station, track: StationTrack) -> bool {
        let flank = match track {
            StationTrack::Main(_) => return false,
            StationTrack::Loop(flank, _) => flank,
            StationTrack::Branch => Flank::Odd,
        };
        self.outer_share < LOOP_SHARE && tracks_on(station, flank) > 1
    }

    /// How many gaps from track I, toward track II, a height on the screen is.
    pub fn level_at(&self, y: f32) -> f32 {
        (self.track_one - y) / self.gap * self.hand
    }

    /// 1 if the signals for that direction stand under their track, and -1 if over it.
    pub fn verge(&self, heading: Direction) -> f32 {
        self.hand * heading.sign() as f32
    }

    /// The middle of a row under the tracks.
    fn under(&self, row: u8) -> f32 {
        self.tracks_bottom + self.scale * (VERGE + BAND_ROW * (f32::from(row) + 0.5)) - 1.0
    }

    pub fn systems(&self) -> f32 {
        self.under(0)
    }

    pub fn places(&self) -> f32 {
        self.under(self.feature_rows[0])
    }

    pub fn limits(&self) -> f32 {
        self.under(self.feature_rows[0] + self.feature_rows[1])
    }

    /// The caption of one of so many tracks; they come in the order in which the tracks are drawn.
    pub fn caption(&self, track: Track, tracks: u8) -> f32 {
        let row = if self.hand > 0.0 { tracks - 1 - track.0 } else { track.0 };
        self.under(self.feature_rows.iter().sum::<u8>() + row)
    }
}
