//! What happened in a run. It is kept apart from the state, which has no times in it.
//!
//! Its long lists share their contents with every copy, so that the timeline can keep many.

use super::exam::Exam;
use super::runner::Runner;
use super::{BookEntry, Clock, Difference, ScriptOutcome};
use crate::guide::{self, Task};
use crate::line::{Direction, Metres, Place, SignalKind, StationId, Stretch, Track};
use crate::rules::{
    Action, Ahead, Breach, Charge, Duty, Hazard, Moment, Move, Order, Party, Procedure, ProcedureId, Regime, Rule,
    Telefonema, Train, TrainId, World,
};
use imbl::Vector;
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// Every action in order, but for trains' plain running between their departures and arrivals.
    pub deeds: Vector<Deed>,
    /// Those of them that a person would mention.
    pub notable: Vector<Deed>,
    pub messages: Vector<Message>,
    pub movements: Vector<Movement>,
    pub regimes: Vec<RegimeChange>,
    pub refusals: Vec<Refusal>,
    pub mistakes: Vec<Mistake>,
    pub hazards: Vec<Mishap>,
    /// For the first so many of the scenario's mistakes.
    pub scripted: Vec<ScriptOutcome>,
    /// For each act of the user's: how many deeds came before it.
    pub deeds_before_acts: Vec<usize>,
    /// In a run that has been reopened.
    pub differences: Vec<Difference>,
    /// The latest, under way or handed in.
    pub exam: Option<Exam>,
    /// By train.
    pub journeys: Vec<Arc<Journey>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deed {
    pub time: Clock,
    pub action: Action,
    pub task: Option<Task>,
    /// Who did it, where, and by which rule: the state that told is gone.
    pub actor: Option<Party>,
    pub station: Option<StationId>,
    pub rule: Option<Rule>,
}

/// A train leaves a station, or else arrives at one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Movement {
    pub time: Clock,
    pub train: TrainId,
    pub station: StationId,
    pub leaves: bool,
}

/// An action that broke rules, and was carried out.
#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    pub time: Clock,
    pub deed: Deed,
    pub breaches: Vec<Breach>,
    pub by_user: bool,
    /// The stretch that it bears on.
    scope: Option<Stretch>,
}

/// A hazard, with when and where it came about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mishap {
    pub time: Clock,
    pub hazard: Hazard,
    pub place: Place,
}

impl Deed {
    /// Routine routes and plain running are not.
    pub fn is_notable(&self) -> bool {
        match self.action {
            Action::Move(_, step) => matches!(step, Move::Appear(_) | Move::Leave) || !self.action.is_motion(),
            Action::Clearance(..) => true,
            _ => !matches!(self.task, Some(Task::Run(_))),
        }
    }

    /// Asked before it happens.
    pub(super) fn of(world: World, time: Clock, action: Action) -> Self {
        let (actor, station) = (world.actor(action), world.station_of(action));
        Self { time, action, task: Task::of(world, action), actor, station, rule: guide::reason(world, action) }
    }

    fn train(&self) -> Option<TrainId> {
        match self.action {
            Action::Move(train, _) | Action::Rebase(train, _) | Action::EndNotice(train) => Some(train),
            _ => self.task?.train(),
        }
    }
}

impl Mistake {
    pub(super) fn of(world: World, time: Clock, action: Action, breaches: Vec<Breach>, by_user: bool) -> Self {
        let scope = match action {
            Action::Formality(id, _) => Some(id.stretch),
            Action::Change(id, _) => world.change(id).and_then(|change| world.extent_of(change)),
            Action::Order(order) => order.extent().map(|(stretch, _)| stretch),
            _ => None,
        };
        Self { time, deed: Deed::of(world, time, action), breaches, by_user, scope }
    }

    fn bears_on(&self, Mishap { hazard, place, .. }: &Mishap) -> bool {
        let mut trains = self.deed.train().into_iter().chain(self.breaches.iter().filter_map(|breach| breach.train));
        let is_there = |scope: Stretch| match *place {
            Place::OpenLine { section, .. } => scope.contains(section.stretch()),
            _ => place.station().is_some_and(|station| scope.has_station(station)),
        };
        trains.any(|train| hazard.trains.contains(&train)) || self.scope.is_some_and(is_there)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub time: Clock,
    /// The index of the deed that it is.
    pub deed: usize,
    pub telefonema: Telefonema,
    /// The time that it quotes.
    pub quoted: Option<Clock>,
    /// The trains-under-way box once it was written; empty is the letter L.
    pub under_way: Option<Vec<TrainId>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RegimeChange {
    pub time: Clock,
    pub track: Track,
    /// `None` is the nominal block.
    pub regime: Option<Regime>,
    pub cantons: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refusal {
    pub time: Clock,
    pub order: Order,
    pub breach: Breach,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Journey {
    pub legs: Vec<Leg>,
    pub arrived: Option<Clock>,
    /// The head's position, at every change of acceleration, and at every move that it does not make at a steady speed.
    pub path: Vec<Waypoint>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    pub time: Clock,
    pub position: Metres,
    /// In km/h.
    pub speed: f64,
}

impl Journey {
    pub(super) fn note_motion(&mut self, runner: &Runner, now: Clock) {
        let since = self.path.last().map_or(now, |last| last.time);
        for point in runner.waypoints(since, now) {
            if self.path.last().is_none_or(|last| (last.time, last.position) != (point.time, point.position)) {
                let is_steady =
                    matches!(self.path[..], [.., a, b] if point.speed > 0.0 && [a.speed, b.speed] == [point.speed; 2]);
                self.path.pop_if(|_| is_steady);
                self.path.push(point);
            }
            for leg in self.legs.iter_mut().rev().take_while(|leg| leg.arrived.is_none()) {
                leg.max_speed = leg.max_speed.max(point.speed);
            }
        }
    }
}

/// From the head passing one station's exit signal until the whole train is inside the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub from: StationId,
    pub to: StationId,
    pub track: Track,
    pub regime: Option<Regime>,
    pub contravia: bool,
    /// A works train has turned, and so arrives at `from`.
    pub came_back: bool,
    pub departed: Clock,
    pub arrived: Option<Clock>,
    /// In km/h.
    pub max_speed: f64,
    pub asfa_in_bts: bool,
    pub signals: Vec<Duty>,
}

impl Leg {
    pub fn end(&self) -> StationId {
        if self.came_back { self.from } else { self.to }
    }
}

impl Record {
    /// The hazard that has stopped the clock.
    pub fn final_hazard(&self) -> Option<&Mishap> {
        self.hazards.iter().find(|mishap| mishap.hazard.kind.stops_the_clock())
    }

    pub fn worst_hazard(&self) -> Option<&Mishap> {
        self.final_hazard().or(self.hazards.first())
    }

    /// The mistakes behind a hazard, by index: those about its trains or its stretch, and failing any such, all.
    pub fn causes_of(&self, mishap: &Mishap) -> Vec<usize> {
        let all = 0..self.mistakes.partition_point(|mistake| mistake.time <= mishap.time);
        let near: Vec<_> = all.clone().filter(|&index| self.mistakes[index].bears_on(mishap)).collect();
        if near.is_empty() { all.collect() } else { near }
    }

    /// The index of the last message that gave the train a notice.
    pub fn notice_given(&self, train: TrainId) -> Option<usize> {
        self.messages.iter().rposition(|own| own.telefonema.train == Some(train) && own.telefonema.notice.is_some())
    }

    /// When it happened, if it has.
    pub fn time_of(&self, moment: Moment) -> Option<Clock> {
        let legs = |train: TrainId| self.journeys[train.index()].legs.iter();
        match moment {
            Moment::Departure(train, station) => legs(train).find(|leg| leg.from == station).map(|leg| leg.departed),
            Moment::Arrival(train, station) => legs(train).find(|leg| leg.end() == station)?.arrived,
            Moment::EndOfWorks(_) => None,
        }
    }

    /// Whether the deed, the latest of its train, was a departure from a station or an arrival at one.
    pub fn is_leg_event(&self, deed: &Deed) -> bool {
        let Action::Move(train, _) = deed.action else { return false };
        self.journeys[train.index()]
            .legs
            .last()
            .is_some_and(|leg| leg.departed == deed.time || leg.arrived == Some(deed.time))
    }

    /// Those who have a telefonema in their book.
    pub fn keepers(&self) -> BTreeSet<Party> {
        let parties = self.messages.iter().flat_map(|own| own.telefonema.to.iter().chain([&own.telefonema.from]));
        parties.copied().filter(|party| !matches!(party, Party::Driver(_) | Party::Works(_))).collect()
    }

    /// When each canton was under a BT or BTV.
    pub fn degraded_periods(&self, now: Clock) -> Vec<(Clock, Clock, Stretch)> {
        let mut periods = Vec::new();
        for (index, change) in self.regimes.iter().enumerate().filter(|(_, change)| change.regime.is_some()) {
            for &canton in &change.cantons {
                let mut later = self.regimes[index + 1..].iter().filter(|later| later.track == change.track);
                let end = later.find(|later| later.cantons.iter().any(|other| other.overlaps(canton)));
                periods.push((change.time, end.map_or(now, |end| end.time), canton));
            }
        }
        periods
    }

    /// One party's book, numbered from 1.
    pub fn book(&self, party: Party) -> impl Iterator<Item = (usize, &Message)> {
        (1..).zip(self.messages.iter().filter(move |m| m.telefonema.from == party || m.telefonema.to.contains(&party)))
    }

    pub(super) fn note_motion(&mut self, runner: &Runner, now: Clock) {
        Arc::make_mut(&mut self.journeys[runner.train.index()]).note_motion(runner, now);
    }

    pub(super) fn note_deed(&mut self, deed: Deed, booked: Option<BookEntry>) {
        if let Some(BookEntry { telefonema, quoted, under_way }) = booked {
            self.messages.push_back(Message { time: deed.time, deed: self.deeds.len(), telefonema, quoted, under_way });
        }
        self.notable.extend(deed.is_notable().then_some(deed));
        self.deeds.push_back(deed);
    }

    /// Notes a move that is about to happen.
    pub(super) fn note_move(
        &mut self,
        world: World,
        train: &Train,
        step: Move,
        ahead: Option<Ahead>,
        now: Clock,
    ) -> Option<()> {
        let journey = Arc::make_mut(&mut self.journeys[train.id.index()]);
        let mut note =
            |station, leaves| self.movements.push_back(Movement { time: now, train: train.id, station, leaves });
        match (step, train.body.first()) {
            (Move::Advance, _) => {
                let ahead = ahead?;
                if let Place::Points(passage) = ahead.place
                    && passage.side == train.heading
                {
                    let stretch = world.line().section_beside(passage.station, train.heading)?.stretch();
                    let booked = |p: &&Procedure| {
                        !p.nominal && (p.is_in_force() || p.entries.iter().any(|entry| entry.train() == train.id))
                    };
                    note(passage.station, true);
                    journey.legs.push(Leg {
                        from: passage.station,
                        to: stretch.end(train.heading),
                        track: passage.track,
                        regime: world
                            .procedure_on(stretch, passage.track)
                            .filter(booked)
                            .filter(|_| world.booked(train.id).works.is_none())
                            .map(|procedure| procedure.regime),
                        contravia: world.section_of(stretch).is_contravia(passage.track, train.heading),
                        came_back: false,
                        departed: now,
                        arrived: None,
                        max_speed: 0.0,
                        asfa_in_bts: false,
                        signals: Vec::new(),
                    });
                }
                let leg = journey.legs.last_mut()?;
                // A notice may be given under way.
                leg.asfa_in_bts = leg.asfa_in_bts || world.asfa_in_bts(train);
                leg.signals.extend(ahead.duty.filter(|duty| {
                    let signal = world.layout.signal(duty.signal);
                    !signal.absent && signal.kind != SignalKind::Marker
                }));
            }
            (Move::Ready, _) if world.is_work_site(train, train.head) => {
                journey.legs.last_mut()?.came_back = world.booked(train.id).works?.returns
            }
            (Move::ClearTail, Some(&Place::Points(passage))) if passage.side != train.heading => {
                journey.legs.iter_mut().rfind(|leg| leg.end() == passage.station)?.arrived = Some(now);
                note(passage.station, false);
                if passage.station == world.service(train.id).to {
                    journey.arrived = Some(now);
                }
            }
            _ => {}
        }
        Some(())
    }

    /// Notes that a procedure has just come into force or ended, together with its like on either side.
    pub(super) fn note_regime(&mut self, world: World, id: ProcedureId, now: Clock) {
        let in_force =
            |hop| world.procedure_on(hop, id.track).filter(|procedure| procedure.is_in_force() && !procedure.nominal);
        let regime = in_force(id.stretch).map(|procedure| procedure.regime);
        let mut cantons = match in_force(id.stretch) {
            Some(procedure) if procedure.charge == Charge::Ctc => world.cantons(procedure),
            Some(first) => {
                let run = |side| {
                    let next = move |last: &&Procedure| {
                        in_force(world.hop(last.id.stretch.end(side), side)?)
                            .filter(|p| (p.regime, p.charge) == (first.regime, first.charge))
                    };
                    std::iter::successors(Some(first), next).map(|procedure| procedure.id.stretch)
                };
                Direction::BOTH.into_iter().flat_map(run).collect()
            }
            None => world.hops(id.stretch, Direction::Up).collect(),
        };
        // Neighbouring pairs of stations that agree in the same moment make one change.
        while let Some(index) = self.regimes.iter().position(|change| {
            (change.time, change.track, change.regime) == (now, id.track, regime)
                && change.cantons.iter().any(|a| cantons.iter().any(|&b| a.touches(b)))
        }) {
            cantons.extend(self.regimes.remove(index).cantons);
        }
        cantons.sort();
        cantons.dedup();
        self.regimes.push(RegimeChange { time: now, track: id.track, regime, cantons });
    }
}
