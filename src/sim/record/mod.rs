//! What happened in a run. It is kept apart from the state, which has no times in it.
//!
//! Its long lists share their contents with every copy, so that the timeline can keep many.

mod classwork;
mod deeds;
mod differences;
mod journal;
mod journeys;
mod marks;

pub use classwork::{Classwork, Ending, Exchange, Speaker, Trainee};
pub use deeds::{BookEntry, Deed, Message, Mishap, Mistake, Movement, Refusal, RegimeChange, ScriptOutcome};
pub use differences::{Difference, DifferenceKind, Subject};
pub use journal::{Journal, JournalStep};
pub use journeys::{CallMade, Leg};
pub use marks::{Deduction, Exam, FULL_MARKS, PASS_MARK, Sheet, Slip};

use crate::line::{Direction, Place, SignalKind, Stretch};
use crate::rules::RescueStage;
use crate::rules::{
    Action, Ahead, Charge, Moment, Move, Party, Procedure, ProcedureId, Train, TrainId, World, driver, telephone,
};
use crate::sim::clock::Clock;
use crate::sim::inputs::Stop;
use crate::sim::motion::Runner;
use imbl::Vector;
use journeys::Journey;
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
    /// The latest, under way or closed.
    pub class: Option<Classwork>,
    /// By train.
    pub journeys: Vec<Arc<Journey>>,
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
        self.messages
            .iter()
            .rposition(|message| message.telefonema.train == Some(train) && message.telefonema.notice.is_some())
    }

    /// The hour that was last quoted for the end of a gang's works.
    pub fn hour_of_works(&self, gang: TrainId) -> Option<Clock> {
        let is_of_it = |message: &&Message| matches!(self.deeds[message.deed].action, Action::Evb(id, _) if id == gang);
        self.messages.iter().rfind(is_of_it)?.quoted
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
        let parties =
            self.messages.iter().flat_map(|message| message.telefonema.to.iter().chain([&message.telefonema.from]));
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

    pub(in crate::sim) fn note_motion(&mut self, runner: &Runner, now: Clock) {
        Arc::make_mut(&mut self.journeys[runner.train.index()]).note_motion(runner, now);
    }

    /// The train has turned, or an engine has been coupled: what it had begun to run over, it runs back over.
    pub(in crate::sim) fn note_turn(&mut self, runner: &Runner, now: Clock) {
        self.note_motion(runner, now);
        let legs = Arc::make_mut(&mut self.journeys[runner.train.index()]).legs.iter_mut().rev();
        legs.take_while(|leg| leg.arrived.is_none()).for_each(|leg| leg.came_back = !leg.came_back);
    }

    /// An engine has been placed in a station, or vehicles have rolled onto its points.
    pub(in crate::sim) fn note_provided(&mut self, world: World, train: &Train, runner: &Runner, now: Clock) {
        let journey = Arc::make_mut(&mut self.journeys[train.id.index()]);
        journey.arrived = None;
        if let Place::Points(passage) = train.head {
            journey.legs.extend(Leg::begun(world, train, passage, now));
        }
        self.note_motion(runner, now);
    }

    /// The train halts there, or else starts.
    pub(in crate::sim) fn note_call(&mut self, train: TrainId, at: Stop, step: Move, now: Clock) {
        let calls = &mut Arc::make_mut(&mut self.journeys[train.index()]).calls;
        let mut call = calls.pop_if(|call| call.at == at).unwrap_or(CallMade { at, arrived: None, departed: None });
        (if step == Move::Halt { &mut call.arrived } else { &mut call.departed }).get_or_insert(now);
        calls.push(call);
    }

    pub(in crate::sim) fn note_deed(&mut self, deed: Deed, booked: Option<BookEntry>) {
        if let Some(BookEntry { telefonema, quoted, under_way }) = booked {
            self.messages.push_back(Message { time: deed.time, deed: self.deeds.len(), telefonema, quoted, under_way });
        }
        self.notable.extend(deed.is_notable().then_some(deed));
        self.deeds.push_back(deed);
    }

    /// Notes a move that is about to happen.
    pub(in crate::sim) fn note_move(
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
                    journey.legs.push(Leg::begun(world, train, passage, now)?);
                    note(passage.station, true);
                }
                let leg = journey.legs.last_mut()?;
                // A notice may be given under way.
                leg.asfa_in_bts = leg.asfa_in_bts || driver::asfa_in_bts(world, train);
                leg.signals.extend(ahead.duty.filter(|duty| {
                    let signal = world.layout.signal(duty.signal);
                    !signal.absent && signal.kind != SignalKind::Marker
                }));
            }

            (Move::ClearTail, Some(&Place::Points(passage))) if passage.side != train.heading => {
                journey.legs.iter_mut().rfind(|leg| leg.end() == passage.station)?.arrived = Some(now);
                note(passage.station, false);
                if passage.station == world.service(train.id).to {
                    journey.arrived = Some(now);
                    let rescue =
                        world.socorro_of(train.id)?.rescue.filter(|rescue| rescue.stage == RescueStage::Coupled)?;
                    let engine = Arc::make_mut(&mut self.journeys[rescue.engine.index()]);
                    engine.arrived = Some(now);
                    engine.legs.last_mut()?.arrived = Some(now);
                }
            }
            _ => {}
        }
        Some(())
    }

    /// Notes that a procedure has just come into force or ended, together with its like on either side.
    pub(in crate::sim) fn note_regime(&mut self, world: World, id: ProcedureId, now: Clock) {
        let in_force =
            |hop| world.procedure_on(hop, id.track).filter(|procedure| procedure.is_in_force() && !procedure.nominal);
        let regime = in_force(id.stretch).map(|procedure| procedure.regime);
        let mut cantons = match in_force(id.stretch) {
            Some(procedure) if procedure.charge == Charge::Ctc => telephone::cantons(world, procedure),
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
