//! Carrying one action out: on the state, on the trains' motion, and in the record.

use super::punctuality::stop_under;
use super::simulation::Simulation;
use crate::guide::{Done, Scope, Task};
use crate::rules::{
    Action, Ahead, ChangeStep, Establishing, EvbStep, Interlocking, Move, Nature, ProcedureId, Regime, Restoring, Rule,
    Telefonema, driver, hazard,
};
use crate::rules::{Blunder, Order, Rescuing, Shunting, Stopping};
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
        ) || matches!(action, Action::Order(order) if order.remedy().is_some())
            || matches!(
                action,
                Action::Order(Order::Incident(_))
                    | Action::Rescue(_, Rescuing::Ask)
                    | Action::Stop(_, Stopping::WarnOfRunaway)
                    | Action::Shunt(_, Shunting::Agree | Shunting::Start)
                    | Action::Blunder(Blunder::ReleaseRoute(_))
            );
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
        if !matches!(action, Action::Move(..)) {
            self.too_close_before(action).into_iter().for_each(|hold| _ = self.perform(hold, Warrant::IfPossible));
        }
        let is_quiet = self.runners.has_restless() && self.is_quiet();
        // The holds may have overtaken a step that staff had in hand.
        let (before, done) = (self.actions, self.perform(action, warrant));
        if !self.is_frozen() || self.following.is_some() {
            self.replan_after(done, self.actions > before, is_quiet);
        }
    }

    fn perform(&mut self, action: Action, warrant: Warrant) -> Done {
        let done = Done::of(self.world(), action);
        // The rules have already said that the train may go there, and nothing has taken that back.
        let ahead = match action {
            Action::Move(id, Move::Advance) if self.has_seen_all_before(done) => {
                self.runners.of(id).and_then(Runner::plain_ahead)
            }
            _ => None,
        };
        debug_assert!(ahead.is_none() || self.world().breaches(action).is_empty());
        let took_effect =
            (ahead.is_some() || !self.is_forbidden(action, warrant)) && self.take_effect(done, ahead, warrant);
        if let (false, Warrant::Recorded(booked)) = (took_effect, warrant) {
            self.keep_without_effect(action, booked);
        }
        done
    }

    fn is_forbidden(&self, action: Action, warrant: Warrant) -> bool {
        self.world().breaches(action).iter().any(|breach| match warrant {
            Warrant::IfLawful => true,
            Warrant::IfPossible => breach.rule.nature() == Nature::Physical,
            Warrant::Recorded(_) => breach.rule == Rule::NotApplicable,
        })
    }

    fn advised_task(&self, done: Done) -> Option<Task> {
        let advice = self.current_advice.advice();
        // Nobody else is advised an everyday train's step.
        let among = match done.train.filter(|_| done.scope <= Scope::Everyday && self.current_advice.is_up_to_date()) {
            Some(train) => self.world().span_of(train, advice, |advice| advice.task.train()),
            None => 0..advice.len(),
        };
        advice[among].iter().find(|advice| advice.step() == Some(done.action)).map(|advice| advice.task)
    }

    /// `ahead` is where an advance leads, if that is known. Returns whether the action made sense.
    fn take_effect(&mut self, done: Done, ahead: Option<Ahead>, warrant: Warrant) -> bool {
        let (action, movements) = (done.action, self.record.movements.len());
        self.tell_runner(action, ahead);
        if !matches!(action, Action::Move(_, Move::Advance | Move::ClearTail)) {
            return self.take_noted_effect(done, warrant);
        }
        let is_a_deed = self.records_running || self.record.movements.len() > movements;
        if is_a_deed {
            self.record.note_deed(Deed::of(self.world(), self.now, action), None);
        }
        let made_sense = self.apply(done);
        // No path goes beyond the move that stops the clock, so a journal needs the move itself.
        if made_sense && !is_a_deed && (self.is_halted() || matches!(warrant, Warrant::Recorded(None))) {
            self.record.note_deed(Deed::of(self.world(), self.now, action), None);
        }
        made_sense
    }

    /// Asked before it happens.
    fn tell_runner(&mut self, action: Action, ahead: Option<Ahead>) -> Option<()> {
        let (world, now) = (self.railway.view(&self.state), self.now);
        match action {
            Action::Move(id, step) => {
                let (train, runner) = (world.train(id)?, self.runners.of_mut(id)?);
                let ahead =
                    if step == Move::Advance { ahead.or_else(|| driver::ahead(world, train).next()) } else { None };
                self.record.note_motion(runner, now);
                self.record.note_move(world, train, step, ahead, now);
                runner.follow(world, train, step, ahead, now);
                if let Some(stop) = stop_under(world, train, step) {
                    self.record.note_call(id, stop, step, now);
                    self.timetable[id.index()].due_out_of(stop).into_iter().for_each(|due| runner.keep_until(due));
                }
            }
            Action::Evb(id, step) if step <= EvbStep::Grant => {
                let runner = self.runners.of_mut(id)?;
                runner.end_of_works = runner.hour_of_works(world, now);
            }
            _ => {}
        }
        Some(())
    }

    /// The state, and what follows from it alone.
    fn apply(&mut self, done: Done) -> bool {
        (self.actions, self.unadvised) = (self.actions + 1, self.unadvised.max(Some(done.scope)));
        let made_sense = self.railway.apply(&mut self.state, done.action).is_some();
        let world = self.railway.view(&self.state);
        self.current_advice.note(world, done);
        if done.scope > Scope::Everyday {
            self.runners.cast_doubt();
            self.fit_runners(done.action, done.train);
        }
        if made_sense && self.following.is_none() {
            for (hazard, place) in hazard::hazards_after(self.world(), done.action) {
                let encounter = self.encounter_of(hazard, done.action);
                self.record.hazards.push(Mishap { time: self.now, hazard, place, encounter });
            }
        }
        made_sense
    }

    /// For any action but plain running.
    #[inline(never)]
    fn take_noted_effect(&mut self, done: Done, warrant: Warrant) -> bool {
        let (world, now, action) = (self.world(), self.now, done.action);
        let (mut deed, telefonema) = (Deed::of(world, now, action), world.telefonema(action));
        deed.task = self.advised_task(done).or(deed.task);
        let redrawn = match action {
            Action::Change(id, ChangeStep::Answer(_) | ChangeStep::HandOver) => {
                world.change(id).and_then(|change| world.extent_of(change))
            }
            _ => None,
        };
        if !self.apply(done) {
            return false;
        }
        let booked = match warrant {
            Warrant::Recorded(booked) => booked.cloned(),
            _ => telefonema.map(|telefonema| self.book_entry(telefonema)),
        };
        self.record.note_deed(deed, booked);
        let world = self.railway.view(&self.state);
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
        true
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
