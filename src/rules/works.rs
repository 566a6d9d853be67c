//! A works train, and the EVB under which it has a track to itself (RCF 3.3.3): today's block by occupation.

use super::{Party, Service, Train, TrainId, World};
use crate::line::{Direction, Line, Metres, Passage, Place, StationId, StationTrack, Stretch, Track};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Works {
    pub track: Track,
    /// For how long it has the track, from its departure time.
    pub minutes: u32,
    /// It comes back to the station that it left, and does not go on to the other.
    pub returns: bool,
}

impl Works {
    pub const MINUTES: RangeInclusive<u32> = 1..=1440;
    pub const USUAL_MINUTES: u32 = 30;
}

/// The steps of an EVB, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EvbStep {
    /// L3.7.
    Request,
    Authorise,
    /// L3.9 and L3.10, between two RCs.
    Propose,
    Agree,
    /// L3.8.
    Grant,
    /// L3.11.
    HandBack,
    /// L3.12 and L3.13, between two RCs.
    ReportEnd,
    AgreeEnd,
}

impl EvbStep {
    pub const ALL: [Self; 8] = [
        Self::Request,
        Self::Authorise,
        Self::Propose,
        Self::Agree,
        Self::Grant,
        Self::HandBack,
        Self::ReportEnd,
        Self::AgreeEnd,
    ];

    /// Its verb in saved runs.
    pub fn id(self) -> &'static str {
        match self {
            Self::Request => "evb-request",
            Self::Authorise => "evb-authorise",
            Self::Propose => "evb-propose",
            Self::Agree => "evb-agree",
            Self::Grant => "evb-grant",
            Self::HandBack => "evb-hand-back",
            Self::ReportEnd => "evb-report-end",
            Self::AgreeEnd => "evb-agree-end",
        }
    }
}

/// An EVB as the books have it, from its request to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Evb {
    pub train: TrainId,
    pub hop: Stretch,
    pub track: Track,
    /// The last that has been taken.
    pub step: EvbStep,
}

impl Service {
    /// For a works train: the points by which it leaves, and those by which it comes off the line.
    /// A loop comes first, to leave the main tracks to other trains.
    #[inline]
    pub fn ways_of_works(&self, line: &Line) -> Option<[Passage; 2]> {
        let (Works { track, returns, .. }, heading) = (self.works?, self.heading());
        let best = |station, side, wanted: Option<StationTrack>| {
            let tracks = line.station_tracks(station).filter(|&own| wanted.is_none_or(|wanted| wanted == own));
            let passages = tracks.map(|station_track| Passage { station, side, station_track, track });
            passages
                .filter(|&own| line.has_passage(own))
                .min_by_key(|own| (!own.station_track.is_loop(), own.diverges()))
        };
        let out = best(self.from, heading, self.first_track(line))?;
        Some([out, if returns { out } else { best(self.to, heading.opposite(), None)? }])
    }
}

impl<'a> World<'a> {
    pub fn evbs(self) -> impl Iterator<Item = &'a Evb> {
        self.state.belief.evbs.iter()
    }

    pub fn evb_of(self, train: TrainId) -> Option<&'a Evb> {
        self.evbs().find(|evb| evb.train == train)
    }

    pub fn evb_on(self, stretch: Stretch, track: Track) -> Option<&'a Evb> {
        self.evbs().find(|evb| evb.track == track && evb.hop.overlaps(stretch))
    }

    /// Whether ordinary trains have to do without the track: it is closed, or given over to works.
    pub fn is_out_of_use(self, stretch: Stretch, track: Track) -> bool {
        self.track_closed(stretch, track) || self.evb_on(stretch, track).is_some()
    }

    pub fn has_worked(self, train: TrainId) -> bool {
        self.state.truth.worked.contains(&train)
    }

    /// The RC who grants the train's EVB, and the one at the other end.
    pub fn evb_rcs(self, train: TrainId) -> [Party; 2] {
        let booked = self.booked(train);
        [self.operator(booked.from, booked.heading()), self.operator(booked.to, booked.heading().opposite())]
    }

    /// The station at which the step is taken.
    pub fn evb_station(self, train: TrainId, step: EvbStep) -> StationId {
        if matches!(step, EvbStep::Agree | EvbStep::AgreeEnd) { self.booked(train).to } else { self.booked(train).from }
    }

    /// Whether the train's work is at the end of the place: the first joint at or beyond the middle of its section.
    #[inline]
    pub fn is_work_site(self, train: &Train, place: Place) -> bool {
        let Place::OpenLine { section, .. } = place else { return false };
        self.booked(train.id).works.is_some() && !self.has_worked(train.id) && {
            let [low, high] = self.line().open_line(section);
            let middle = Metres((low.0 + high.0) / 2.0);
            let is_beyond = |end: Direction| (self.layout.end_of(place, end) - middle).0 * train.heading.sign() >= 0.0;
            is_beyond(train.heading) && !is_beyond(train.heading.opposite())
        }
    }
}
