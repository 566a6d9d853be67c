//! Where a train calls, and when.

use super::scenario::Timetabled;
use crate::line::{Direction, HaltId, Km, Line, StationId};
use crate::rules::Service;
use crate::sim::clock::Clock;

/// The share of its top speed that a train is reckoned to keep when it runs empty to its first halt.
const EMPTY_RUNNING: f64 = 0.6;

/// Seconds that it allows for starting, stopping and standing there.
const EMPTY_MARGIN: f64 = 150.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stop {
    Station(StationId),
    Halt(HaltId),
}

/// A train stops at each of its calls, and never leaves one before its `depart`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub at: Stop,
    pub arrive: Option<Clock>,
    pub depart: Option<Clock>,
}

impl Stop {
    /// In order of km.
    pub fn all(line: &Line) -> Vec<Self> {
        let mut stops: Vec<_> = line.station_ids().map(Self::Station).chain(line.halt_ids().map(Self::Halt)).collect();
        stops.sort_by(|a, b| a.km(line).0.total_cmp(&b.km(line).0));
        stops
    }

    pub fn km(self, line: &Line) -> Km {
        match self {
            Self::Station(id) => line.station(id).km,
            Self::Halt(id) => line.halt(id).km,
        }
    }

    pub fn code(self, line: &Line) -> &str {
        match self {
            Self::Station(id) => &line.station(id).code,
            Self::Halt(id) => &line.halt(id).code,
        }
    }

    pub fn name(self, line: &Line) -> &str {
        match self {
            Self::Station(id) => &line.station(id).name,
            Self::Halt(id) => &line.halt(id).name,
        }
    }

    pub fn halt(self) -> Option<HaltId> {
        if let Self::Halt(id) = self { Some(id) } else { None }
    }

    /// The station itself or, for a halt, the first on that side which is not closed.
    fn station_toward(self, line: &Line, side: Direction) -> Option<StationId> {
        let km = match self {
            Self::Station(id) => return Some(id),
            Self::Halt(id) => line.halt(id).km,
        };
        let is_beyond =
            |&id: &StationId| (line.station(id).km.0 - km.0) * side.sign() > 0.0 && !line.station(id).closed;
        let mut beyond = line.station_ids().filter(is_beyond);
        if side == Direction::Up { beyond.next() } else { beyond.next_back() }
    }
}

impl Call {
    pub fn untimed(at: Stop) -> Self {
        Self { at, arrive: None, depart: None }
    }

    pub fn times(self) -> impl DoubleEndedIterator<Item = Clock> {
        self.arrive.into_iter().chain(self.depart)
    }
}

impl Timetabled {
    pub fn untimed(service: Service, depart: Clock) -> Self {
        Self { service, depart, calls: Vec::new() }
    }

    /// A standard train. `None` if a halt at which it begins or ends has no open station beyond it.
    pub fn between(line: &Line, number: u32, from: Stop, to: Stop, depart: Clock, calls: Vec<Call>) -> Option<Self> {
        let mut train = Self::untimed(Service::standard(number, StationId(0), StationId(0)), depart);
        train.set_ends(line, from, to)?;
        calls.into_iter().for_each(|call| train.set_call(line, call));
        Some(train)
    }

    /// Where its run begins, and where it ends.
    pub fn ends(&self) -> [Stop; 2] {
        let Service { from, to, end_halts: [first, last], .. } = self.service;
        [first.map_or(Stop::Station(from), Stop::Halt), last.map_or(Stop::Station(to), Stop::Halt)]
    }

    /// A train can only leave the line at a station, so one that begins or ends at a halt runs empty to the next.
    pub fn set_ends(&mut self, line: &Line, from: Stop, to: Stop) -> Option<()> {
        let heading = if from.km(line) < to.km(line) { Direction::Up } else { Direction::Down };
        let stations = (from.station_toward(line, heading.opposite())?, to.station_toward(line, heading)?);
        (from != to || from.halt().is_none()).then_some(())?;
        let service = &mut self.service;
        ((service.from, service.to), service.end_halts) = (stations, [from.halt(), to.halt()]);
        [from, to].into_iter().for_each(|end| self.stop_at(end));
        Some(())
    }

    pub fn stop_at(&mut self, stop: Stop) {
        fn add<T: Ord>(list: &mut Vec<T>, item: T) {
            if let Err(index) = list.binary_search(&item) {
                list.insert(index, item);
            }
        }
        match stop {
            Stop::Station(id) if id == self.service.from || id == self.service.to => {}
            Stop::Station(id) => add(&mut self.service.stops, id),
            Stop::Halt(id) => add(&mut self.service.halts, id),
        }
    }

    pub fn stops_at(&self, stop: Stop) -> bool {
        match stop {
            Stop::Station(id) => self.ends().contains(&stop) || self.service.stops.contains(&id),
            Stop::Halt(id) => self.service.halts.contains(&id),
        }
    }

    pub fn call_at(&self, stop: Stop) -> Option<Call> {
        self.calls.iter().copied().find(|call| call.at == stop)
    }

    /// In place of any other at that stop.
    pub fn set_call(&mut self, line: &Line, call: Call) {
        self.stop_at(call.at);
        self.calls.retain(|other| other.at != call.at);
        self.calls.push(call);
        self.sort_calls(line);
    }

    fn sort_calls(&mut self, line: &Line) {
        let progress = |call: &Call| call.at.km(line).0 * self.service.heading().sign();
        self.calls.sort_by(|a, b| progress(a).total_cmp(&progress(b)));
    }

    /// After an edit of the train or of the line: drops the calls and tracks that are no longer there.
    pub fn tidy(&mut self, line: &Line) {
        let [from, to] = self.ends();
        if self.set_ends(line, from, to).is_none() {
            self.service.end_halts = [None; 2];
        }
        let calls = std::mem::take(&mut self.calls);
        self.calls = calls.into_iter().filter(|call| self.stops_at(call.at)).collect();
        self.sort_calls(line);
        let is_called_at = |station| self.calls.iter().any(|call| call.at == Stop::Station(station));
        self.service.berths.retain(|&(at, number)| is_called_at(at) && line.track_numbered(at, number).is_some());
        self.service.berths.sort();
    }

    /// Every time of it, so many seconds later.
    pub fn postpone(&mut self, seconds: f64) {
        self.depart = self.depart.after(seconds);
        for time in self.calls.iter_mut().flat_map(|call| call.arrive.iter_mut().chain(&mut call.depart)) {
            *time = Clock((time.0 + seconds).clamp(0.0, Clock::LAST.0));
        }
    }

    /// When it is due out of its first station.
    pub fn sets_out(&self, line: &Line) -> Clock {
        let Some(halt) = self.service.end_halts[0] else { return self.depart };
        let metres = 1000.0 * (line.halt(halt).km.0 - line.station(self.service.from).km.0).abs();
        let section = line.beside(self.service.from, self.service.heading());
        let speed = section.map_or(self.service.speed, |section| section.top_speed().min(self.service.speed));
        Clock((self.depart.0 - metres / (EMPTY_RUNNING * speed.metres_per_second()) - EMPTY_MARGIN).floor().max(0.0))
    }

    /// Each time that it is to be at a stop, in order.
    pub fn planned_times(&self) -> impl Iterator<Item = (Stop, Clock)> {
        let first = self.ends()[0];
        let later = self.calls.iter().filter(move |call| call.at != first);
        [(first, self.depart)].into_iter().chain(later.flat_map(|call| call.times().map(|time| (call.at, time))))
    }

    /// The time before which it does not leave that stop.
    pub fn due_out_of(&self, stop: Stop) -> Option<Clock> {
        if stop == self.ends()[0] { Some(self.depart) } else { self.call_at(stop)?.depart }
    }

    /// The first call with a time that is earlier than the one before it. It may arrive at its first stop beforehand.
    pub fn call_out_of_order(&self) -> Option<Stop> {
        let mut times = self.planned_times();
        times.try_fold(self.depart, |before, (at, time)| if time < before { Err(at) } else { Ok(time) }).err()
    }
}
