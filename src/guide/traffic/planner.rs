//! Which station track a train takes, and when it had better wait although the rules would let it go.

use super::appearing::station_track;
use super::claims::{Claims, Latitude};
use super::preference::{is_unsignalled, own_main};
use super::queues::is_troubled;
use super::reach::Spot;
use crate::guide::advice::Wait;
use crate::line::{StationId, StationTrack, Stretch, Track};
use crate::rules::{Train, TrainId, World, equipment};
use smallvec::smallvec;
use std::cell::OnceCell;

/// How much faster, in km/h, a train has to be for another to wait for it.
const WORTH_OVERTAKING: u16 = 20;

pub struct Planner<'a> {
    pub world: World<'a>,
    /// Surveyed only once they are needed.
    claims: OnceCell<Claims<'a>>,
    /// See [`Planner::within`].
    window: Option<Stretch>,
    /// Whether it looks beyond the next station, to keep the line from jamming.
    has_foresight: bool,
}

impl<'a> Planner<'a> {
    pub fn survey(world: World<'a>) -> Self {
        Self { world, claims: OnceCell::new(), window: None, has_foresight: true }
    }

    /// For one stretch of a line on which nothing is amiss, and every train was at rest until now.
    pub fn within(world: World<'a>, window: Stretch) -> Self {
        Self { window: Some(window), ..Self::survey(world) }
    }

    pub fn is_local(&self) -> bool {
        self.window.is_some()
    }

    pub fn claims(&self) -> &Claims<'a> {
        self.claims.get_or_init(|| match self.window {
            Some(window) => Claims::survey_within(self.world, window),
            None => Claims::survey(self.world),
        })
    }

    pub fn are_all_resting(&self) -> bool {
        self.claims().are_all_resting()
    }

    /// Whether a survey of the whole line would have given the answers that this one has.
    pub fn has_sufficed(&self) -> bool {
        self.claims.get().is_none_or(|claims| !claims.has_strayed() && claims.are_all_resting())
    }

    /// It holds back no train that the rules would let go.
    pub fn none(world: World<'a>) -> Self {
        Self { world, claims: Claims::at_face_value(world).into(), window: None, has_foresight: false }
    }

    /// A train that is in others' way takes any way out; one at rest waits for a good one.
    fn or_any<T>(&self, train: &Train, find: impl Fn(Latitude) -> Option<T>) -> Option<T> {
        find(Latitude::Usual).or_else(|| if self.claims().is_resting(train.id) { None } else { find(Latitude::Any) })
    }

    /// What keeps the train from being sent along the track, straight through to `to`.
    pub fn until_room(&self, train: &Train, first: Stretch, track: Track, to: StationId) -> Option<Wait> {
        let way = Stretch::between(first.start(train.heading), to);
        if let Some(with) = self.would_foul(train, first) {
            return Some(Wait::Crossing { with });
        }
        let mut last = first;
        for hop in self.world.hops(way, train.heading) {
            let through = Spot::Station(hop.start(train.heading), StationTrack::Main(track));
            if hop != first && self.claims().obstacle(train.id, through).is_some() {
                return Some(Wait::NoRoom { at: hop.start(train.heading) });
            }
            if let Some(with) = self.claims().obstacle(train.id, Spot::Line(hop, track)) {
                return Some(Wait::Crossing { with });
            }
            last = hop;
        }
        let find = |latitude| self.claims().way_among(train.id, smallvec![Spot::Line(last, track)], latitude);
        (self.has_foresight && self.or_any(train, find).is_none()).then_some(Wait::NoRoom { at: to })
    }

    /// An opposing train that is booked through the next station, where the hop is too short to hold this one.
    /// Waiting for that route to be freed, this one would stand on the points that the other needs.
    fn would_foul(&self, train: &Train, hop: Stretch) -> Option<TrainId> {
        let world = self.world;
        let [low, high] = world.line().open_line(hop.first_section());
        let tracks = world.section_of(hop).each_track().filter(|_| high - low < world.service(train.id).length);
        let mut booked = tracks.filter_map(|track| world.booked_through(hop.end(train.heading), track));
        booked.find(|&other| world.service(other).heading() != train.heading)
    }

    pub fn station_track_for(&self, train: &Train, hop: Stretch, arrival: Track) -> Option<StationTrack> {
        let (world, heading, from) = (self.world, train.heading, Spot::Line(hop, arrival));
        let station = hop.end(heading);
        if !self.has_foresight {
            let next_spots = [Latitude::Usual, Latitude::Any]
                .into_iter()
                .map(|latitude| self.claims().next_spots(train.id, from, latitude));
            let mut free = next_spots.into_iter().find(|small_vec| !small_vec.is_empty())?;
            free.retain(|&mut spot| self.claims().obstacle(train.id, spot).is_none());
            return station_track(Some(free));
        }
        let about_to_leave = |other| {
            let exit = world.routes_at(station).find(|r| r.train == other && r.is_exit());
            exit.is_some_and(|route| route.heading == heading && world.gives_authority(route))
        };
        let next_spots = self.claims().next_spots(train.id, from, Latitude::Usual);
        if next_spots.first().and_then(|&first| self.claims().obstacle(train.id, first)).is_some_and(about_to_leave) {
            return None;
        }
        // The train that will wait for a crossing leaves the main track to the one that runs through.
        let crosses = world.line().main_tracks(station) == 1
            && world
                .hop(station, heading)
                .is_some_and(|on| self.claims().obstacle(train.id, Spot::Line(on, arrival)).is_some());
        let gives_way = crosses || self.faster_trains(train, station).next().is_some();
        let aside = |&spot: &Spot| {
            matches!(spot, Spot::Station(_, track) if track.is_loop() && world.holder_of(station, track).is_none() && !is_unsignalled(world, station, track, heading))
                && self.claims().could_yield(train.id, spot)
        };
        let siding = next_spots.into_iter().filter(|_| gives_way).find(aside).map(|spot| smallvec![spot]);
        station_track(siding.or_else(|| self.or_any(train, |latitude| self.claims().way(train.id, from, latitude))))
    }

    /// The faster trains that are in the station or close behind, with nothing to stop them there.
    fn faster_trains(&self, train: &Train, station: StationId) -> impl Iterator<Item = &'a Train> {
        let (world, heading) = (self.world, train.heading);
        let usual = move |hop| world.section_of(hop).usual_track(heading);
        let hops =
            world.hop(station, heading.opposite()).zip(world.hop(station, heading)).filter(|&(behind, ahead)| {
                station != world.service(train.id).to
                    && [behind, ahead].into_iter().all(|hop| !is_troubled(world, hop, usual(hop)))
            });
        let main = Spot::Station(station, StationTrack::Main(own_main(world, station, heading)));
        self.claims().trains.iter().copied().filter(move |other| {
            let Some((behind, ahead)) = hops.filter(|_| other.heading == heading) else { return false };
            let pace = |id| world.service(id).speed.min(world.section_of(ahead).speed).0;
            if pace(other.id) < pace(train.id) + WORTH_OVERTAKING || world.must_stop_at(other, station) {
                return false;
            }
            match self.claims().front(other.id) {
                Some(Spot::Station(at, _)) if at == station => return true,
                Some(Spot::Station(at, _)) if at == behind.start(heading) && !world.must_stop_at(other, at) => {}
                Some(Spot::Line(hop, _)) if hop == behind => {}
                _ => return false,
            }
            equipment::next_to_arrive(world, behind, usual(behind), heading)
                .is_none_or(|id| id == other.id || id == train.id)
                && self.claims().obstacle(other.id, main).is_none_or(|holder| holder == train.id)
        })
    }

    /// A faster train, close behind, that can get past this one at the station.
    pub fn overtaker(&self, train: &Train, station: StationId) -> Option<TrainId> {
        let behind = self
            .world
            .hop(station, train.heading.opposite())
            .filter(|_| self.has_foresight && self.claims().is_resting(train.id))?;
        let approach = Spot::Line(behind, self.world.section_of(behind).usual_track(train.heading));
        let gets_past = |other: &&Train| match self.claims().front(other.id) {
            Some(front @ Spot::Station(at, _)) if at == station => {
                self.claims().way(other.id, front, Latitude::Usual).is_some()
            }
            _ => self.claims().way(other.id, approach, Latitude::Usual).is_some(),
        };
        self.faster_trains(train, station).find(gets_past).map(|other| other.id)
    }
}
