//! A line with the scenario that is planned on it, whatever is still wrong with either.

use crate::line::{Layout, Level, Line, Problem, StationId, Track, Words};
use crate::rules::{Incident, ServiceKind};
use crate::rules::{Order, Service, Target};
use crate::sim::{Clock, Input, Journal, NamedStep, Past, Remark, Scenario, ServiceFault, Timetabled};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub line: Line,
    pub plan: Plan,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    pub title: Words,
    pub description: Words,
    pub trains: Vec<Planned>,
    pub events: Vec<(Clock, Order)>,
    /// What a lesson sets out to teach. The description is then its briefing.
    pub aim: Words,
    pub remarks: Vec<Remark>,
    pub mistakes: Vec<(Clock, NamedStep)>,
    /// What a user has done so far: a saved run, or the scene that a lesson begins in.
    pub past: Past,
    /// All that happened up to the last of those inputs. It holds only for this very line, timetable and events.
    pub journal: Option<Arc<Journal>>,
}

/// One train, or a service of several alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Planned {
    pub first: Timetabled,
    pub repeat: Option<Repeat>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub minutes: u32,
    /// The first train included.
    pub count: u32,
}

/// Something wrong with a document. Trains and events go by their index in the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finding {
    Line(Problem),
    Train(usize, ServiceFault),
    /// The service runs past the last hour, the last number or the most trains that there can be.
    TooManyTrains(usize),
    WrongParity(usize),
    Event(usize, EventFault),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventFault {
    NoSuchTrain(u32),
    NumberTaken(u32),
    StationClosed(StationId),
    NoSuchTrack(Track),
}

impl Repeat {
    pub const MINUTES: RangeInclusive<u32> = 1..=1440;
    pub const COUNTS: RangeInclusive<u32> = 1..=1000;
}

impl Plan {
    pub const MOST_TRAINS: usize = 10_000;
    pub const MOST_EVENTS: usize = 10_000;
    pub const MOST_REMARKS: usize = 200;
    pub const MOST_INPUTS: usize = 100_000;

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn timetable(&self) -> impl Iterator<Item = Timetabled> {
        self.trains.iter().flat_map(Planned::trains)
    }

    /// The first train of each entry.
    pub fn services(&self) -> impl Iterator<Item = &Service> + Clone {
        self.trains.iter().map(|planned| &planned.first.service)
    }

    pub fn is_lesson(&self) -> bool {
        !self.aim.es.is_empty() || !self.remarks.is_empty()
    }

    pub fn is_saved_run(&self) -> bool {
        matches!(self.past.last(), Some((_, Input::Pause)))
    }

    /// The first number from which so many trains of that parity can be numbered, leaving one entry out.
    pub fn free_number(&self, parity: u8, count: u32, except: Option<usize>) -> u32 {
        let others = self.trains.iter().enumerate().filter(|&(index, _)| Some(index) != except);
        let taken: BTreeSet<_> = others.flat_map(|(_, planned)| planned.numbers()).collect();
        let first = 1000 + u32::from(parity);
        (first..).step_by(2).find(|&from| (0..count).all(|i| !taken.contains(&(from + 2 * i)))).unwrap_or(first)
    }
}

impl Planned {
    pub fn count(&self) -> u32 {
        self.repeat.map_or(1, |repeat| repeat.count)
    }

    /// They go up by two, which keeps the parity.
    fn numbers(&self) -> impl Iterator<Item = u32> + use<> {
        (self.first.service.number..).step_by(2).take(self.count() as usize)
    }

    fn departure(&self, index: u32) -> Clock {
        self.first.depart.after(60.0 * f64::from(index) * f64::from(self.repeat.map_or(0, |repeat| repeat.minutes)))
    }

    pub fn last_departure(&self) -> Clock {
        self.departure(self.count() - 1)
    }

    fn trains(&self) -> impl Iterator<Item = Timetabled> {
        (0..).zip(self.numbers()).map(|(index, number)| {
            let mut train = self.first.clone();
            train.postpone(self.departure(index).0 - self.first.depart.0);
            // A label that is the number with zeros before it goes up with it.
            let padded = train.service.label.as_mut().filter(|label| label.parse() == Ok(train.service.number));
            padded.into_iter().for_each(|label| *label = format!("{number:00$}", label.len()));
            train.service.number = number;
            train
        })
    }
}

impl Finding {
    pub fn level(self) -> Level {
        match self {
            Self::Line(problem) => problem.level(),
            Self::WrongParity(_) => Level::Warning,
            Self::Train(..) | Self::TooManyTrains(_) | Self::Event(..) => Level::Error,
        }
    }

    pub fn article(self) -> Option<&'static str> {
        match self {
            Self::Line(problem) => problem.article(),
            Self::WrongParity(_) | Self::Train(_, ServiceFault::NumberTaken) => Some("1.5.1.5"),
            Self::Train(..) | Self::TooManyTrains(_) | Self::Event(..) => None,
        }
    }
}

impl Document {
    pub fn of_line(line: Line) -> Self {
        Self { line, plan: Plan::default() }
    }

    pub fn with_past(&self, (past, journal): (Past, Journal)) -> Self {
        Self { line: self.line.clone(), plan: Plan { past, journal: Some(journal.into()), ..self.plan.clone() } }
    }

    /// Whether the two differ in nothing but words, and so would run alike.
    pub(super) fn runs_like(&self, other: &Self) -> bool {
        let wordless = |line: &Line| {
            let mut line = Line { name: String::new(), description: Words::default(), ..line.clone() };
            for station in &mut line.stations {
                (station.code, station.name, station.consigna) = Default::default();
            }
            line.halts.iter_mut().for_each(|halt| (halt.code, halt.name) = Default::default());
            line
        };
        let (ours, theirs) = (&self.plan, &other.plan);
        (&ours.trains, &ours.events, &ours.mistakes, &ours.past)
            == (&theirs.trains, &theirs.events, &theirs.mistakes, &theirs.past)
            && wordless(&self.line) == wordless(&other.line)
    }

    /// The errors and then the warnings; within each, the line's before the plan's.
    pub fn findings(&self) -> Vec<Finding> {
        let mut found: Vec<_> = self.line.problems().into_iter().map(Finding::Line).collect();
        let mut taken = BTreeSet::new();
        for (index, planned) in self.plan.trains.iter().enumerate() {
            let service = &planned.first.service;
            let too_many = taken.len() + planned.count() as usize > Plan::MOST_TRAINS
                || planned.last_departure() > Clock::LAST
                || planned.numbers().any(|number| !Timetabled::NUMBERS.contains(&number));
            if too_many {
                found.push(Finding::TooManyTrains(index));
                continue;
            }
            let clashes = planned.numbers().filter(|&number| !taken.insert(number)).count() > 0;
            let fault = clashes
                .then_some(ServiceFault::NumberTaken)
                .or_else(|| planned.first.fault(&self.line, |id| self.stays_closed(id)));
            // A published number stays as it is.
            let is_published = service.label.is_some() || !planned.first.calls.is_empty();
            let wrong_parity =
                !is_published && service.number % 2 != u32::from(self.line.parity(service.heading())) % 2;
            found.extend(
                fault.map(|fault| Finding::Train(index, fault)).or(wrong_parity.then_some(Finding::WrongParity(index))),
            );
        }
        for (index, &(_, order)) in self.plan.events.iter().enumerate() {
            found.extend(self.event_fault(order).map(|fault| Finding::Event(index, fault)));
        }
        found.sort_by_key(|finding| finding.level());
        found
    }

    fn stays_closed(&self, station: StationId) -> bool {
        self.line.station(station).closed
            && self.plan.events.iter().all(|&(_, order)| order != Order::SetClosed(station, false))
    }

    fn incident_fault(&self, incident: Incident) -> Option<EventFault> {
        let is_timetabled =
            |number| self.plan.trains.iter().any(|planned| planned.numbers().any(|other| other == number));
        let provided = |order: Order| order.service(&self.line);
        let runs_away = |number| {
            let mut services = self.plan.events.iter().filter_map(|&(_, order)| provided(order));
            Service::SPARE_NUMBERS.contains(&number)
                || services.any(|each| (each.number, each.kind) == (number, ServiceKind::Runaway))
        };
        let unknown = incident.train().filter(|&number| !is_timetabled(number) && !runs_away(number));
        let taken = provided(incident.into()).map(|service| service.number).filter(|&number| is_timetabled(number));
        unknown.map(EventFault::NoSuchTrain).or(taken.map(EventFault::NumberTaken))
    }

    fn event_fault(&self, order: Order) -> Option<EventFault> {
        let line = &self.line;
        let lacking = |track: Option<Track>, stretch| {
            track.filter(|track| track.0 >= line.most_tracks(stretch)).map(EventFault::NoSuchTrack)
        };
        if let Order::Incident(incident) = order
            && let Some(fault) = self.incident_fault(incident)
        {
            return Some(fault);
        }
        match (order, order.target()) {
            (_, Target::Line(stretch, track)) => lacking(track, stretch),
            (_, Target::Stations(stations, track)) => stations
                .iter()
                .find(|&id| self.stays_closed(id))
                .map(EventFault::StationClosed)
                .or(lacking(track, line.whole())),
            (Order::Points { .. } | Order::SetClosed(..), _)
            | (_, Target::Signal(_) | Target::Particulars)
            | (Order::Incident(Incident::Runaway { .. }), _) => None,
            (_, Target::Station(station)) => self.stays_closed(station).then_some(EventFault::StationClosed(station)),
        }
    }

    /// What the simulator takes, or the first error that prevents it.
    pub fn scenario(&self) -> Result<Scenario, Finding> {
        if let Some(&error) = self.findings().first().filter(|finding| finding.level() == Level::Error) {
            return Err(error);
        }
        Ok(Scenario {
            layout: Arc::new(Layout::draft(self.line.clone())),
            trains: self.plan.timetable().collect(),
            events: self.plan.events.clone(),
            mistakes: self.plan.mistakes.clone(),
        })
    }
}
