//! One train's continuous side: where it is, and when it will make its next discrete move.

use super::by_hand::{AT_THE_SIGNAL, Controls};
use super::lookahead::{Lookahead, Zones, cut_short, distance_of, top_speed, zone, zones_for_head};
use super::profile::{Point, Profile, TOLERANCE, Zone};
use super::stopping::{self, stand_for};
use crate::rules::{Cause, Stoppage};

use crate::line::{ATP_STEPS, Direction, Metres, Place, SignalId, Speed, StationId, Track, braking};
use crate::rules::{Ahead, GAP_ON_SIGHT, Maximum, Move, OfTrain, Train, TrainId, Treatment, World, driver, works};
use crate::sim::clock::Clock;
use crate::sim::inputs::{APPEARS_BEFORE, Handle};

use smallvec::{SmallVec, smallvec};

use std::sync::Arc;

/// Seconds at the platform for a booked stop.
const DWELL: f64 = 30.0;

/// Seconds that a works train allows for starting, stopping and being let in.
const COMING_OFF_THE_LINE: f64 = 240.0;

/// Metres ahead for which a braking curve is worked out.
const SIGHT: f64 = 24_000.0;

#[derive(Clone, Debug)]
pub struct Runner {
    pub train: TrainId,
    pub heading: Direction,
    length: f64,
    /// For each place that the train is on, rearmost first: its limit, and where it ends.
    occupied: Zones,
    /// For the same places, what a user who drives is held to.
    maxima: SmallVec<[Maximum; 6]>,
    /// The places ahead, as far as the driver last looked.
    lookahead: Lookahead,
    /// The limits that the profile was planned for.
    zones: Zones,
    profile: Profile,
    /// Where a signal, and not the driver's horizon, ends the profile: the station that it is at or near. A change near there may extend it.
    pub held_at: Option<StationId>,
    pub next: Option<(Clock, Move)>,
    /// On sight behind another train: how far it may go, by where that one was when the driver last looked.
    pub room_until: Option<f64>,
    /// How many doubts had been cast on drivers' looks when this one last looked afresh.
    pub looked_after: Option<u64>,
    /// Whether anything but signals and its timetable may break into its running, when its driver last looked afresh.
    pub is_wary: bool,
    /// While the user drives it.
    pub controls: Option<Controls>,
    /// When its present stop may end.
    ready_at: Clock,
    /// For a works train: when its time on the track is up.
    pub end_of_works: Option<Clock>,
    /// While the run follows a journal: the path that the train keeps to, whatever its driver would do today.
    path: Option<Arc<[Waypoint]>>,
}

/// The cab's indications.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cab {
    /// The Velocidad Límite: any above 0 is the order to go.
    pub limit: Speed,
    /// To the end of the train's authority, once that is within its sight.
    pub distance: Option<Metres>,
}

impl OfTrain for Runner {
    fn train(&self) -> TrainId {
        self.train
    }
}

impl Runner {
    pub fn appear(world: World, train: &Train, now: Clock, due: Clock) -> Self {
        let until = distance_of(world, train.head, train.heading);
        Self {
            train: train.id,
            heading: train.heading,
            length: world.service(train.id).length.0,
            occupied: smallvec![Zone { until, limit: top_speed(world, train, train.head) }],
            maxima: smallvec![driver::usual_maximum(world, train, train.head)],
            lookahead: Lookahead::default(),
            zones: Zones::new(),
            profile: Profile::plan(Point { time: now.0, distance: until, speed: 0.0 }, &[]),
            held_at: Some(train.reached),
            next: None,
            room_until: None,
            looked_after: None,
            is_wary: false,
            controls: None,
            ready_at: due,
            path: None,
            end_of_works: world
                .timetabled(train.id)
                .works
                .map(|works| due.max(now.after(APPEARS_BEFORE)).after(60.0 * f64::from(works.minutes))),
        }
    }

    /// The hour to quote for an EVB. One that has gone by while the train waited for the track is set afresh.
    pub fn hour_of_works(&self, world: World, now: Clock) -> Option<Clock> {
        let afresh = now.after(60.0 * f64::from(world.timetabled(self.train).works?.minutes));
        self.end_of_works.filter(|&end| end > now).or(Some(afresh))
    }

    pub fn position(&self, now: Clock) -> Metres {
        Metres(self.profile.at(now.0).distance * self.heading.sign())
    }

    /// How far a train that follows on sight may come, with this one where it is at that time.
    pub fn room_behind(&self, time: Clock) -> f64 {
        self.profile.at(time.0).distance - self.length - GAP_ON_SIGHT.0
    }

    /// In km/h.
    pub fn speed(&self, now: Clock) -> f64 {
        self.profile.at(now.0).speed * 3.6
    }

    /// The lowest under the train.
    pub fn maximum(&self) -> Option<Maximum> {
        self.maxima.iter().copied().min_by_key(|maximum| maximum.speed)
    }

    /// Whether an automatic driver could still keep to every limit and signal.
    pub fn is_within_braking_curve(&self, now: Clock) -> bool {
        let here = self.profile.at(now.0);
        here.speed <= permitted(&self.zones, here.distance) + TOLERANCE
    }

    pub fn cab(&self, now: Clock) -> Cab {
        let here = self.profile.at(now.0).distance;
        let ahead: Vec<_> = self.zones.iter().filter(|zone| zone.until > here + TOLERANCE).collect();
        let limit = permitted(&self.zones, here);
        Cab {
            limit: Speed((limit * 3.6).round() as u16),
            distance: self.held_at.map(|_| Metres(ahead.last().map_or(0.0, |zone| zone.until - here))),
        }
    }

    /// It ends at a stand, unless the authority goes on out of sight.
    pub fn braking_curve(&self, world: World, train: &Train, now: Clock) -> Vec<(Metres, f64)> {
        let here = self.profile.at(now.0).distance;
        let mut lookahead = Lookahead::default();
        let held_at = lookahead.extend(world, train, |_| here + SIGHT);
        let zones = lookahead.zones(&self.occupied, self.length);
        let end = zones.last().map_or(here, |zone| zone.until).min(if held_at.is_some() {
            f64::INFINITY
        } else {
            here + SIGHT / 2.0
        });
        let point = |index: u8| {
            // Closer together toward the end, where the curve is steep.
            let at = end - (end - here) * (1.0 - f64::from(index) / 40.0).powi(2);
            (Metres(at * self.heading.sign()), permitted(&zones, at) * 3.6)
        };
        (0..=40).map(point).collect()
    }

    /// At each change of acceleration between two times, and at the second.
    pub fn waypoints(&self, after: Clock, now: Clock) -> impl Iterator<Item = Waypoint> + '_ {
        self.profile.changes(after.0, now.0).chain([self.profile.at(now.0)]).map(|point| Waypoint {
            time: Clock(point.time),
            position: Metres(point.distance * self.heading.sign()),
            speed: point.speed * 3.6,
        })
    }

    pub fn keep_to(&mut self, path: &[Waypoint], now: Clock) {
        self.path = Some(path.into());
        self.take_up_path(now);
    }

    /// The path from now on, as far as the train keeps its heading.
    fn take_up_path(&mut self, now: Clock) -> Option<()> {
        let path = self.path.as_deref()?;
        let onward = path[path.partition_point(|point| point.time <= now).checked_sub(1)?..].iter();
        self.profile = Profile::through(onward.map(|point| Point {
            time: point.time.0,
            distance: point.position.0 * self.heading.sign(),
            speed: point.speed / 3.6,
        }))?;
        Some(())
    }

    /// The driver takes over where the path has brought the train, and has yet to look ahead.
    pub fn leave_path(&mut self, now: Clock) {
        (self.path, self.zones) = (None, Zones::new());
        self.profile = Profile::through([self.profile.at(now.0)]).unwrap_or(self.profile.clone());
    }

    pub fn farthest_seen(&self) -> Option<Place> {
        self.lookahead.places().next_back()
    }

    /// The one running track, if there is one, of its head, of all that its driver has seen, and of the place after that.
    pub fn track_seen(&self, world: World, train: &Train) -> Option<Track> {
        let beyond = world.next_place(self.farthest_seen().unwrap_or(train.head), train.heading);
        train
            .head
            .running_track()
            .filter(|&track| self.lookahead.places().chain(beyond).all(|place| place.running_track() == Some(track)))
    }

    /// The next place, if it was plain when the driver last looked.
    pub fn plain_ahead(&self) -> Option<Ahead> {
        self.lookahead.next_if_plain()
    }

    /// Follows a move that is about to happen. `ahead` is where an advance leads.
    pub fn follow(&mut self, world: World, train: &Train, step: Move, ahead: Option<Ahead>, now: Clock) {
        match step {
            Move::Advance => {
                if let Some(ahead) = ahead {
                    self.occupied.push(zone(world, train, ahead));
                    self.maxima.push(ahead.maximum);
                }
                self.lookahead.pass();
            }
            Move::ClearTail if !self.occupied.is_empty() => _ = (self.occupied.remove(0), self.maxima.remove(0)),
            Move::Halt => self.ready_at = now.after(DWELL).max(self.leaves_work_at(world, train).unwrap_or(now)),

            _ => {}
        }
    }

    /// Its present stop does not end before then.
    pub fn keep_until(&mut self, time: Clock) {
        self.ready_at = self.ready_at.max(time);
    }

    /// Early enough to be off the line by its time.
    fn leaves_work_at(&self, world: World, train: &Train) -> Option<Clock> {
        let (Place::OpenLine { section, .. }, true) = (train.head, works::is_work_site(world, train, train.head))
        else {
            return None;
        };
        let [low, high] = world.line().open_line(section);
        let way =
            if world.timetabled(train.id).works?.returns == (train.heading == Direction::Up) { low } else { high };
        let running =
            (way - world.layout.end_of(train.head, train.heading)).0.abs() / top_speed(world, train, train.head);
        Some(self.end_of_works?.after(-running - COMING_OFF_THE_LINE))
    }

    /// For the places that it is on, once the train has turned or is driven at another speed.
    pub fn take_new_limits(&mut self, world: World, train: &Train) {
        let haste =
            world.driver(train.id).and_then(|driver| driver.haste).map_or(f64::INFINITY, Speed::metres_per_second);
        let zone = |place| Zone {
            until: distance_of(world, place, train.heading),
            limit: top_speed(world, train, place).min(haste),
        };
        self.occupied = train.places().map(zone).collect();
        self.maxima = train.places().map(|place| driver::usual_maximum(world, train, place)).collect();
    }

    /// The train has turned, and its tail has become its head.
    pub fn turn(&mut self, world: World, train: &Train, now: Clock) {
        self.heading = train.heading;
        self.take_new_limits(world, train);
        let tail = self.length - self.profile.at(now.0).distance;
        let distance = self.occupied.last().map_or(tail, |head| tail.min(head.until));
        (self.profile, self.zones) = (Profile::plan(Point { time: now.0, distance, speed: 0.0 }, &[]), Zones::new());
        self.take_up_path(now);
    }

    /// The signals at proceed that the train could no longer stop at.
    pub fn too_close_to(&self, world: World, train: &Train, now: Clock) -> Vec<SignalId> {
        let here = self.profile.at(now.0);
        let reach = here.distance + braking::stopping_distance(here.speed).0;
        let mut signal_at = distance_of(world, train.head, train.heading);
        let (mut signals, mut before) = (Vec::new(), train.head);
        // ATP's codes step down over the circuits before a signal, so there braking begins that many joints earlier.
        let mut joints = vec![here.distance, signal_at];
        for ahead in driver::ahead(world, train).take_while(|ahead| ahead.may_enter) {
            let is_coded = here.speed > 0.0 && driver::has_speed_codes(world, before);
            if reach <= if is_coded { joints[joints.len().saturating_sub(ATP_STEPS.len())] } else { signal_at } {
                break;
            }
            let counts = ahead.duty.is_none_or(|duty| duty.treatment != Treatment::Nonexistent);
            signals.extend(
                world
                    .layout
                    .signal_ending(std::mem::replace(&mut before, ahead.place), train.heading)
                    .filter(|_| counts),
            );
            signal_at = distance_of(world, ahead.place, train.heading);
            joints.push(signal_at);
        }
        signals
    }

    /// The limits up to where the driver must be able to stop, if they are not those he planned for.
    pub fn look_ahead(&mut self, world: World, train: &Train) -> Option<Zones> {
        self.lookahead.forget();
        self.look_farther(world, train)
    }

    /// The same for a driver whose head has moved up, and who knows that what he saw plain still is.
    pub fn look_farther(&mut self, world: World, train: &Train) -> Option<Zones> {
        let head_end = distance_of(world, train.head, train.heading);
        // Far enough that the train enters its next place, and plans again, before it must brake.
        self.held_at = self.lookahead.extend(world, train, |fastest| head_end + braking::stopping_distance(fastest).0);
        self.look_behind()
    }

    /// The same for a driver whose tail has moved up, and who knows that nothing ahead has changed.
    pub fn look_behind(&self) -> Option<Zones> {
        if let (Some(zone), None) = (self.lookahead.only_zone(&self.occupied), self.room_until) {
            return (self.zones[..] != [zone]).then(|| Zones::from_slice(&[zone]));
        }
        Some(cut_short(self.lookahead.zones(&self.occupied, self.length), self.room_until))
            .filter(|zones| *zones != self.zones)
    }

    /// The limits of what the driver has just seen, for a train that has a stoppage, if they are not those he planned for.
    pub fn look_to_stop(&self, world: World, train: &Train, now: Clock) -> Option<Zones> {
        let zones = cut_short(self.lookahead.zones(&self.occupied, self.length), self.room_until);
        Some(self.ending_in_stoppage(world, train, zones, now)).filter(|zones| *zones != self.zones)
    }

    fn ending_in_stoppage(&self, world: World, train: &Train, zones: Zones, now: Clock) -> Zones {
        let here = self.profile.at(now.0);
        let stand = stand_for(train, world.stoppages_of(train.id), here);
        let zones = cut_short(zones, stand.map(|stand| stand.distance));
        match zones.last().filter(|_| stand.is_some_and(|stand| stand.is_emergency)) {
            Some(last) => smallvec![Zone { until: last.until, limit: here.speed }],
            None => zones,
        }
    }

    /// The run that its driver has in mind, however far that goes.
    pub fn whole_plan(&self, world: World, train: &Train, now: Clock) -> Profile {
        let (here, mut lookahead) = (self.profile.at(now.0), Lookahead::default());
        if self.controls.is_some() && world.stoppages_of(train.id).next().is_none() {
            return self.profile.clone();
        }
        lookahead.extend(world, train, |_| here.distance + SIGHT);
        Profile::plan(here, &self.ending_in_stoppage(world, train, lookahead.zones(&self.occupied, self.length), now))
    }

    /// When the planned run brings the head there.
    pub fn time_at(&self, position: Metres) -> Option<Clock> {
        self.profile.time_at(position.0 * self.heading.sign()).map(Clock)
    }

    pub fn zones_within(&self, world: World, train: &Train, places: usize) -> Zones {
        let ahead = driver::ahead(world, train).take(places).map(|ahead| zone(world, train, ahead));
        let places: Vec<_> = self.occupied.iter().copied().chain(ahead).collect();
        let stops = world.stoppages_of(train.id).filter_map(|stoppage| stoppage.at).map(|at| at.along(self.heading));
        cut_short(zones_for_head(&places, self.length), stops.chain(self.room_until).reduce(f64::min))
    }

    /// A tail that the planned run would not clear is taken as clear when the train stops.
    pub fn time_for(&self, world: World, train: &Train, step: Move) -> Clock {
        let distance = match step {
            Move::Advance => Some(distance_of(world, train.head, train.heading)),
            Move::ClearTail => self.occupied.first().map(|rear| rear.until + self.length),
            _ => None,
        };
        Clock(distance.and_then(|distance| self.profile.time_at(distance)).unwrap_or(self.profile.end().time))
    }

    pub fn replan(&mut self, zones: Zones, now: Clock) {
        if self.path.is_none() && self.controls.is_none() {
            self.profile = Profile::plan(self.profile.at(now.0), &zones);
        }
        self.zones = zones;
    }

    /// For a train that the user drives.
    pub fn obey_controls(&mut self, world: World, train: &Train, now: Clock) {
        if let Some(controls) = self.controls.as_mut().filter(|_| self.path.is_none()) {
            let here = self.profile.at(now.0);
            // Stopping short of a crossing is left to him.
            let is_imposed = |stoppage: &&Stoppage| stoppage.holds || !matches!(stoppage.cause, Cause::Crossing(_));
            let stand = stand_for(train, world.stoppages_of(train.id).filter(is_imposed), here);
            let room = self.room_until.into_iter().chain(stand.map(|stand| stand.distance)).reduce(f64::min);
            self.profile = controls.plan(world, train, here, room);
            controls.is_stop_marked &= controls.handle == Handle::Brake || self.profile.end().distance == here.distance;
        }
    }

    pub fn release_controls(&mut self) {
        (self.controls, self.zones) = (None, Zones::new());
    }

    /// Where the head goes into the next place. Until it goes over the points that its driver stops to check, a train
    /// is still at their signal.
    fn threshold(world: World, train: &Train, ahead: Option<Ahead>) -> f64 {
        let points =
            ahead.and_then(|ahead| driver::place_to_check(world, train, ahead)).map(|at| at.0 * train.heading.sign());
        points.unwrap_or(distance_of(world, train.head, train.heading))
    }

    fn next_by_hand(&mut self, world: World, train: &Train, now: Clock) -> Option<(Clock, Move)> {
        let (ahead, maximum, end) = (driver::ahead(world, train).next(), self.maximum()?, self.profile.end());
        let (threshold, controls) = (Self::threshold(world, train, ahead), self.controls.as_mut()?);
        let rear = self.occupied.first().filter(|_| !train.body.is_empty());
        let is_at_the_end = end.distance <= threshold + TOLERANCE && threshold - end.distance <= AT_THE_SIGNAL;
        let is_in_station = matches!(train.head, Place::Platform { .. })
            && train.body.is_empty()
            && end.distance <= threshold + TOLERANCE;
        // He was right to brake, even if the way is cleared before he comes to a stand.
        controls.is_stop_marked |= controls.handle == Handle::Brake && ahead.is_some_and(|ahead| !ahead.may_enter);
        let stop = match train.standing {
            false if is_at_the_end && !controls.is_stop_marked && driver::stops_needlessly(world, train).is_some() => {
                Some((end.time, Move::StopNeedlessly))
            }
            false => ((is_at_the_end || is_in_station) && train.behind.is_none()).then_some((end.time, Move::Halt)),
            true => driver::is_dwelling(world, train).then_some((self.ready_at.0, Move::Ready)),
        };
        let moves = [
            rear.and_then(|rear| self.profile.time_at(rear.until + self.length)).map(|time| (time, Move::ClearTail)),
            ahead.and_then(|_| self.profile.time_leaving(threshold)).map(|time| (time, Move::Advance)),
            controls.overspeed(&self.profile, maximum.speed, now.0).map(|time| (time, Move::Overspeed(maximum.cause))),
            stop,
        ];
        moves
            .into_iter()
            .flatten()
            .map(|(time, step)| (Clock(time).max(now), step))
            .min_by(|a, b| a.0.0.total_cmp(&b.0.0))
    }

    /// The next move that the path implies. Departures and arrivals are left to the journal, which has them in their order.
    fn next_on_path(&self, world: World, train: &Train, now: Clock) -> Option<(Clock, Move)> {
        // A running train's move comes just before a step of the same instant, and a start just after it.
        let when = |time: f64| Clock(time - if train.standing { 0.0 } else { TOLERANCE }).max(now);
        let is_points = |place: Place, side| matches!(place, Place::Points(passage) if passage.side == side);
        let rear = train.body.first().filter(|&&place| !is_points(place, train.heading.opposite()));
        let tail = rear.and(self.occupied.first()).and_then(|rear| self.profile.time_at(rear.until + self.length));
        let ahead = driver::ahead(world, train).next().filter(|ahead| !is_points(ahead.place, train.heading));
        let head = ahead.and_then(|_| self.profile.time_leaving(Self::threshold(world, train, ahead)));
        let moves = tail.map(|time| (when(time), Move::ClearTail)).into_iter();
        moves.chain(head.map(|time| (when(time), Move::Advance))).min_by(|a, b| a.0.0.total_cmp(&b.0.0))
    }

    pub fn schedule(&mut self, world: World, train: &Train, now: Clock) {
        if self.path.is_some() {
            return self.next = self.next_on_path(world, train, now);
        }
        self.next = if self.controls.is_some() {
            self.next_by_hand(world, train, now)
        } else {
            self.next_move(world, train, now)
        };
        if self.is_wary || self.controls.is_some() {
            self.next = self.interruption(world, train, now).or(self.next);
        }
    }

    /// What breaks into its running before its next move.
    #[inline(never)]
    fn interruption(&self, world: World, train: &Train, now: Clock) -> Option<(Clock, Move)> {
        let (profile, leeway) = (&self.profile, if self.controls.is_some() { AT_THE_SIGNAL } else { 0.0 });
        let places = [train.head].into_iter().chain(self.lookahead.places());
        let all = [
            stopping::overturning(train, profile, now.0),
            stopping::asfa_trip(world, train, profile, now.0),
            stopping::danger_reached(world, train, places, profile, now.0),
            stopping::stop_short(world, train, profile, leeway),
        ];
        let (time, step) = all.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (time, head_end) = (Clock(time).max(now), distance_of(world, train.head, train.heading));
        let comes_first = |(other, next): (Clock, Move)| match next {
            // Only at the end of its place has it halted at a signal or a platform.
            Move::Halt if self.controls.is_none() && profile.end().distance < head_end - TOLERANCE => false,
            Move::Advance => other.0 < time.0 - TOLERANCE,
            _ => other.0 <= time.0 + TOLERANCE,
        };
        (!self.next.is_some_and(comes_first)).then_some((time, step))
    }

    fn next_move(&self, world: World, train: &Train, now: Clock) -> Option<(Clock, Move)> {
        let head_end = distance_of(world, train.head, train.heading);
        let when = |distance| self.profile.time_at(distance).map(|time| Clock(time).max(now));
        let tail =
            self.occupied.first().filter(|_| !train.body.is_empty()).and_then(|rear| when(rear.until + self.length));

        let head = match (self.lookahead.has_way(), train.standing) {
            (true, _) if self.room_until.is_some_and(|room| room <= head_end) => None,
            (true, _) => when(head_end).map(|time| (time, Move::Advance)),
            (false, false) if train.behind.is_some() => None,
            (false, false) => Some((Clock(self.profile.end().time).max(now), Move::Halt)),
            (false, true) => driver::is_dwelling(world, train).then_some((self.ready_at.max(now), Move::Ready)),
        };
        match (tail, head) {
            (Some(tail), Some((head, _))) if tail.0 <= head.0 + TOLERANCE => Some((tail, Move::ClearTail)),
            (tail, head) => head.or(tail.map(|time| (time, Move::ClearTail))),
        }
    }
}

/// The highest speed there, in m/s, from which every limit ahead and the final stop can be met.
fn permitted(zones: &[Zone], here: f64) -> f64 {
    let ahead: Vec<_> = zones.iter().filter(|zone| zone.until > here + TOLERANCE).collect();
    let next_limits = ahead.iter().skip(1).map(|zone| zone.limit).chain([0.0]);
    let brakeable = std::iter::zip(&ahead, next_limits)
        .map(|(zone, next)| f64::sqrt(next * next + 2.0 * braking::DECELERATION * (zone.until - here)));
    brakeable.fold(ahead.first().map_or(0.0, |zone| zone.limit), f64::min)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    pub time: Clock,
    pub position: Metres,
    /// In km/h.
    pub speed: f64,
}
