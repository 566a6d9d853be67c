//! Carrying one action out: on the state, on the trains' motion, and in the record.

use super::simulation::Simulation;
use crate::guide::Done;
use crate::rules::{
    Action, Breach, ChangeStep, Establishing, EvbStep, Interlocking, Move, Nature, ProcedureId, Regime, Restoring,
    Rule, Telefonema, TrainId, driver, hazard,
};
use crate::sim::motion::Runner;
use crate::sim::record::{BookEntry, Deed, Mishap};

/// On what terms an action is carried out.
#[derive(Clone, Copy, PartialEq)]
pub enum Warrant<'a> {
    IfLawful,
    /// Whatever procedure it breaks.
    IfPossible,
    /// It happened, and put this in the books, whatever today's rules say of it.
    Recorded(Option<&'a BookEntry>),
}

impl Simulation {
    /// Before anything that may put a signal back, trains too close to stop keep what they have seen.
    pub(in crate::sim) fn too_close_before(&self, action: Action) -> Vec<Action> {
        let restrictive = matches!(
            action,
            Action::Establish(_, Establishing::CloseExits(_))
                | Action::Restore(_, Restoring::End | Restoring::AgreeEnd | Restoring::AnswerEnd(_))
                | Action::Interlocking(
                    Interlocking::CancelRoute(_) | Interlocking::CloseSignal(_) | Interlocking::UnlockThrough(..)
                )
        ) || matches!(action, Action::Order(order) if order.remedy().is_some());
        if !restrictive || self.is_frozen() {
            return Vec::new();
        }
        let world = self.world();
        let trains = world.trains().iter();
        trains
            .filter_map(|train| Some((train, self.runners.of(train.id)?)))
            .flat_map(|(train, runner)| {
                runner
                    .too_close_to(world, train, self.now)
                    .into_iter()
                    .map(|id| Action::Move(train.id, Move::ComeTooClose(id)))
            })
            .filter(|&hold| world.refusal(hold).is_none())
            .collect()
    }

    pub(in crate::sim) fn carry_out(&mut self, action: Action, warrant: Warrant) {
        for hold in self.too_close_before(action) {
            self.perform(hold, Warrant::IfPossible);
        }
        // The holds may have overtaken a step that staff had in hand.
        let (before, done) = (self.actions, self.perform(action, warrant));
        if !self.is_frozen() || self.following.is_some() {
            self.replan_after(done, self.actions > before);
        }
    }

    /// The trains that the action may bear on look ahead again.
    fn replan_after(&mut self, done: Done, took_place: bool) {
        let mover = match done.action {
            Action::Move(id, _) => Some(id),
            Action::Interlocking(Interlocking::SetRoute { .. }) => None,
            _ => return self.replan_all(),
        };
        // These can only free a train that is held.
        let is_near = |stretch| !self.current_advice.is_routine() || done.bears_on(stretch);
        let held = self.runners.held().iter().filter(|&&(id, stretch)| Some(id) != mover && is_near(stretch));
        let trains: smallvec::SmallVec<[TrainId; 8]> = held.map(|&(id, _)| id).chain(mover).collect();
        for id in trains {
            let only = match done.action {
                Action::Move(train, step) if train == id && took_place && self.current_advice.is_routine() => {
                    Some(step)
                }
                _ => None,
            };
            self.runners.replan(self.railway.view(&self.state), &mut self.record, id, only, self.now);
        }
    }

    pub(in crate::sim) fn replan_all(&mut self) {
        let world = self.railway.view(&self.state);
        for train in world.trains() {
            self.runners.replan(world, &mut self.record, train.id, None, self.now);
        }
    }

    /// In a frozen run, a train goes no farther than so many places beyond the one that it is on.
    pub(in crate::sim) fn let_run(&mut self, id: TrainId, places: usize) -> Option<()> {
        self.runners.keep_distance(self.railway.view(&self.state), id, self.now);
        let (world, runner) = (self.railway.view(&self.state), self.runners.of_mut(id)?);
        self.record.note_motion(runner, self.now);
        runner.replan(runner.zones_within(world, world.train(id)?, places), self.now);
        Some(())
    }

    fn perform(&mut self, action: Action, warrant: Warrant) -> Done {
        let (world, now) = (self.railway.view(&self.state), self.now);
        let done = Done::of(world, action);
        let is_routine = self.current_advice.is_routine() && self.unadvised.is_empty() && !self.is_frozen();
        let is_routine = is_routine && self.following.is_none();
        // The rules have already said that the train may go there, and in routine nothing takes that back.
        let plain = match action {
            Action::Move(id, Move::Advance) if is_routine => self.runners.of(id).and_then(Runner::plain_ahead),
            _ => None,
        };
        let forbids = |breach: &Breach| match warrant {
            Warrant::IfLawful => true,
            Warrant::IfPossible => breach.rule.nature() == Nature::Physical,
            Warrant::Recorded(_) => breach.rule == Rule::NotApplicable,
        };
        debug_assert!(plain.is_none() || world.breaches(action).is_empty());
        if plain.is_none() && world.breaches(action).iter().any(forbids) {
            if let Warrant::Recorded(booked) = warrant {
                self.keep_without_effect(action, booked);
            }
            return done;
        }
        let is_running = matches!(action, Action::Move(_, Move::Advance | Move::ClearTail));
        let deed = || {
            let advised = self
                .current_advice
                .advice()
                .iter()
                .find(|advice| advice.step() == Some(action))
                .map(|advice| advice.task);
            let deed = Deed::of(world, now, action);
            Deed { task: advised.or(deed.task), ..deed }
        };
        let (telefonema, movements) =
            ((!is_running).then(|| world.telefonema(action)).flatten(), self.record.movements.len());
        let redrawn = match action {
            Action::Change(id, ChangeStep::Answer(_) | ChangeStep::HandOver) => {
                world.change(id).and_then(|change| world.extent_of(change))
            }
            _ => None,
        };
        if let Action::Move(id, step) = action
            && let (Some(train), Some(runner)) = (world.train(id), self.runners.of_mut(id))
        {
            let look = || plain.or_else(|| driver::ahead(world, train).next());
            let ahead = (step == Move::Advance).then(look).flatten();
            self.record.note_motion(runner, now);
            self.record.note_move(world, train, step, ahead, now);
            runner.follow(world, train, step, ahead, now);
        }
        if let Action::Evb(id, step) = action
            && let Some(runner) = self.runners.of_mut(id).filter(|_| step <= EvbStep::Grant)
        {
            runner.end_of_works = runner.hour_of_works(world, now);
        }
        let deed = (!is_running || self.records_running || self.record.movements.len() > movements).then(deed);
        self.unadvised.push(done);
        self.actions += 1;
        if self.railway.apply(&mut self.state, action).is_none() {
            if let Warrant::Recorded(booked) = warrant {
                self.keep_without_effect(action, booked);
            }
            return done;
        }
        let booked = match warrant {
            Warrant::Recorded(booked) => booked.cloned(),
            _ => telefonema.map(|telefonema| self.book_entry(telefonema)),
        };
        deed.into_iter().for_each(|deed| self.record.note_deed(deed, booked.clone()));
        let world = self.railway.view(&self.state);
        if self.following.is_none() {
            let hazards = hazard::hazards_after(world, action).into_iter();
            self.record.hazards.extend(hazards.map(|(hazard, place)| Mishap { time: now, hazard, place }));
        }
        // No path goes beyond the move that stops the clock, so a journal needs the move itself.
        if deed.is_none() && (self.is_halted() || warrant == Warrant::Recorded(None)) {
            self.record.note_deed(Deed::of(world, now, action), None);
        }
        match action {
            Action::Move(id, Move::Appear(_)) => {
                self.coming.retain(|&other| other != id);
                if let Some(train) = world.train(id) {
                    let mut runner = Runner::appear(world, train, now, self.departure_time(id));
                    self.following.iter().for_each(|following| runner.keep_to(following.journal.path_of(id), now));
                    self.runners.add(runner);
                }
            }
            Action::Move(id, Move::Leave) => self.runners.remove(id),
            // Only the BT beneath it has ended.
            Action::Restore(id, Restoring::AgreeEnd)
                if world
                    .procedure(id)
                    .is_some_and(|procedure| procedure.regime == Regime::Btv && procedure.is_in_force()) => {}
            Action::Establish(id, Establishing::Agree | Establishing::Start)
            | Action::Restore(id, Restoring::AgreeEnd | Restoring::End) => {
                self.record.note_regime(world, id, now);
            }
            Action::Restore(id, Restoring::AnswerEnd(_)) if world.procedure(id).is_none_or(|p| !p.is_in_force()) => {
                self.record.note_regime(world, id, now)
            }
            Action::Change(id, _) => {
                if let Some(stretch) = redrawn.filter(|_| world.change(id).is_some_and(|change| change.settled)) {
                    self.record.note_regime(world, ProcedureId { stretch, track: id.track }, now);
                }
            }
            _ => {}
        }
        done
    }

    /// A step of the journal that no longer makes sense stays in the record and in the books.
    fn keep_without_effect(&mut self, action: Action, booked: Option<&BookEntry>) {
        if !action.is_motion() {
            let deed = Deed::of(self.world(), self.now, action);
            let actor = deed.actor.or(booked.map(|entry| entry.telefonema.from));
            self.record.note_deed(Deed { actor, ..deed }, booked.cloned());
        }
    }

    fn book_entry(&self, telefonema: Telefonema) -> BookEntry {
        let procedure = self.world().procedure_on(telefonema.stretch(), telefonema.track);
        let under_way = procedure.filter(|procedure| !procedure.is_being_established()).map(|procedure| {
            procedure.entries_in(procedure.canton_of(telefonema.stretch())).map(|entry| entry.train()).collect()
        });
        // Whoever reports a train that has not come believes that it has just done so.
        let quoted = self.quoted_time(&telefonema).or(telefonema.moment.map(|_| self.now));
        BookEntry { telefonema, quoted, under_way }
    }
}
