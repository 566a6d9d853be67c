//! A step as a file names it: by train numbers, stations and tracks, which outlast the program's own ids.

use crate::line::{Chainage, Speed};
use crate::line::{Direction, SignalId, StationId, StationTrack, Track};
use crate::rules::Service;
use crate::rules::{Action, Blanks, Interlocking, Railway, TrainId, World, driver};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedStep {
    /// One of [`NamedStep::verbs`].
    pub verb: &'static str,
    pub train: Option<u32>,
    pub station: Option<StationId>,
    pub to: Option<StationId>,
    /// The ends of a BT or BTV, or the stations that join or leave one.
    pub stations: Vec<StationId>,
    pub track: Option<Track>,
    /// A station track, by its number.
    pub platform: Option<u8>,
    pub side: Option<Direction>,
    /// For a train that advances in a frozen run: how many more places it runs on before it has to stop.
    pub ahead: Option<u16>,
    /// For a step at a signal: that signal's name, if only one will do.
    pub signal: Option<String>,
    pub km: Option<Chainage>,
    pub speed: Option<Speed>,
    pub metres: Option<u16>,
    /// For a scripted step.
    pub cue: Option<Cue>,
}

/// A scripted step waits until the head of that train has come to the km.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cue {
    pub train: u32,
    pub km: Chainage,
}

impl NamedStep {
    pub const MOST_METRES_LATE: u16 = 5000;

    pub fn verbs() -> Vec<&'static str> {
        Action::verbs(&Blanks::default()).map(|(verb, _)| verb).collect()
    }

    /// `None` for an order.
    pub fn of(world: World, action: Action) -> Option<Self> {
        let blanks = match action {
            Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id)) => {
                Blanks::of_passage(world.route_from(id)?.passage)
            }
            _ => action.blanks(),
        };
        let signal = blanks.signal.map(|id| world.layout.signal(id).name.clone());
        let step = Self::naming(world.railway(), action.verb()?, blanks);
        // The signal that holds a train needs no name.
        let signal = signal.filter(|name| step.takes_a_signal() && !step.is_at_a_signal() && !name.is_empty());
        let station = step.station.or(action
            .blanks()
            .signal
            .filter(|_| step.is_before_a_signal())
            .map(|id| world.layout.signal(id).station));
        Some(Self { signal, station, ..step }).filter(|step| step.action(world) == Some(action))
    }

    /// As a journal names it, with no state to go by: a step at a signal comes with that signal.
    pub fn of_past(railway: &Railway, action: Action) -> Option<(Self, Option<SignalId>)> {
        Some((Self::naming(railway, action.verb()?, action.blanks()), action.blanks().signal))
    }

    /// The reverse of [`NamedStep::of_past`].
    pub fn past_action(&self, railway: &Railway, signal: Option<SignalId>) -> Option<Action> {
        self.meaning(&Blanks { signal, ..self.blanks(railway) })
    }

    /// Whether it is about the signal that holds its train.
    pub fn is_at_a_signal(&self) -> bool {
        ["rebase", "rebase-unchecked", "pass-signal", "miss-signal"].contains(&self.verb)
    }

    /// Whether it is about a signal at stop that its train is coming to.
    fn is_before_a_signal(&self) -> bool {
        ["overlook-signal", "brake-late"].contains(&self.verb)
    }

    /// Whether a file may give it a signal's name.
    pub fn takes_a_signal(&self) -> bool {
        self.is_at_a_signal() || self.is_before_a_signal() || self.verb == "skip-signal-test"
    }

    /// The vehicles that it sets loose, if it does.
    pub fn service(&self, railway: &Railway) -> Option<Service> {
        self.past_action(railway, None)?.service(&railway.layout.line)
    }

    pub fn action(&self, world: World) -> Option<Action> {
        let blanks = self.blanks(world.railway());
        let is_named = |&id: &SignalId| self.signal.as_ref().is_none_or(|name| *name == world.layout.signal(id).name);
        let signal = if self.verb == "come-too-close" {
            let train = world.train(blanks.train?)?;
            world.layout.signal_ending(train.head, train.heading)
        } else if self.is_at_a_signal() {
            driver::signal_holding(world, world.train(blanks.train?)?).filter(is_named)
        } else if self.is_before_a_signal() {
            let is_there =
                |&id: &SignalId| self.station.is_none_or(|station| station == world.layout.signal(id).station);
            driver::signals_to_stop_at(world, world.train(blanks.train?)?).next().filter(is_named).filter(is_there)
        } else if self.takes_a_signal() {
            let of_the_station = world.layout.signals().filter(|(_, signal)| Some(signal.station) == self.station);
            of_the_station.map(|(id, _)| id).find(is_named)
        } else {
            let route = world.routes().find(|route| Some(route.passage) == blanks.passage() && !route.entered);
            route.and_then(|route| world.signal_of(route))
        };
        self.meaning(&Blanks { signal, ..blanks })
    }

    /// Whether it names all that its verb needs.
    pub fn is_complete(&self) -> bool {
        let blanks =
            self.blanks_with(self.train.map(TrainId), self.station.and(self.platform).map(|_| StationTrack::Branch));
        let has_signal = self.is_at_a_signal()
            || self.is_before_a_signal()
            || self.signal.is_some()
            || self.verb == "come-too-close";
        let signal = (has_signal || blanks.passage().is_some()).then_some(SignalId::FIRST);
        self.meaning(&Blanks { signal, ..blanks }).is_some()
    }

    fn meaning(&self, blanks: &Blanks) -> Option<Action> {
        Action::verbs(blanks).find(|&(verb, _)| verb == self.verb)?.1
    }

    fn naming(railway: &Railway, verb: &'static str, blanks: Blanks) -> Self {
        let Blanks { train, station, to, stations, track, station_track, side, signal: _, at, speed, metres } = blanks;
        let service = train.map(|id| &railway.services[id.index()]);
        // A train appears on a track of its first station.
        let station = station.or(station_track.and(service).map(|service| service.from));
        let platform =
            station.zip(station_track).map(|(station, track)| railway.layout.line.track_number(station, track));
        Self {
            verb,
            train: service.map(|service| service.number),
            station,
            to,
            stations,
            track,
            platform,
            side,
            km: at,
            speed,
            metres,
            ..Self::default()
        }
    }

    fn blanks(&self, railway: &Railway) -> Blanks {
        let station_track = self
            .station
            .zip(self.platform)
            .and_then(|(station, number)| railway.layout.line.track_numbered(station, number));
        self.blanks_with(self.train.and_then(|number| railway.train_numbered(number)), station_track)
    }

    fn blanks_with(&self, train: Option<TrainId>, station_track: Option<StationTrack>) -> Blanks {
        let Self { station, to, track, side, km: at, speed, metres, .. } = *self;
        Blanks {
            train,
            station,
            to,
            stations: self.stations.clone(),
            track,
            station_track,
            side,
            signal: None,
            at,
            speed,
            metres,
        }
    }
}
