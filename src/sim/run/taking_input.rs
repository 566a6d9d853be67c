//! What a run does with each input of the user's.

use super::simulation::Simulation;
use crate::guide::{self, Task};
use crate::rules::{Action, Breach, Move, Nature, Rule};
use crate::sim::inputs::{Filled, Input, Mode, NamedStep, Participation, Staffing};
use crate::sim::record::{Deed, Difference, DifferenceKind, Exam, Mistake};

impl Simulation {
    /// The rules that the action would break now. Unlike the rulebook alone, it knows braking distances.
    pub fn breaches(&self, action: Action) -> Vec<Breach> {
        if let Some(wanted) = action.service(self.world().line()).filter(|wanted| self.railway.lacks(wanted)) {
            let mut provided = self.clone();
            provided.provide(Some(wanted));
            return provided.breaches(action);
        }
        if matches!(action, Action::Order(order) if self.orders.accepts(self.world(), order)) {
            return Vec::new();
        }
        let holds = self.too_close_before(action);
        if holds.is_empty() {
            return self.world().breaches(action);
        }
        let mut state = self.world().state.clone();
        holds.into_iter().for_each(|hold| _ = self.railway().perform(&mut state, hold));
        self.railway().view(&state).breaches(action)
    }

    pub fn refusal(&self, action: Action) -> Option<Breach> {
        self.breaches(action).first().copied()
    }

    /// What keeps a user in that mode from doing it.
    pub fn obstacle(&self, action: Action, mode: Mode) -> Option<Breach> {
        let binds = |breach: &Breach| mode == Mode::Guided || breach.rule.nature() == Nature::Physical;
        self.breaches(action).into_iter().find(binds).or(self.is_halted().then(|| Rule::NotApplicable.into()))
    }

    pub fn input_for(&self, action: Action, filled: Option<Filled>) -> Result<Input, Breach> {
        match (self.obstacle(action, Mode::Free), action) {
            (Some(breach), _) => Err(breach),
            (None, Action::Order(order)) => Ok(Input::Order(order)),
            (None, _) => Ok(Input::Step(NamedStep::of(self.world(), action).ok_or(Rule::NotApplicable)?, filled)),
        }
    }

    /// Returns whether it could be done.
    pub(in crate::sim) fn take(&mut self, input: &Input) -> bool {
        self.compare_with_journal(input);
        self.aim_script();
        self.provide(input.service(&self.railway));
        if input.is_act() {
            self.record.deeds_before_acts.push(self.record.deeds.len());
        }
        let done = match input {
            Input::Order(order) => self.act(Action::Order(*order), None),
            Input::Step(named_step, filled) => self.step_by(named_step, filled.as_ref()).is_some(),
            Input::AddTrain(train) => self.fault_of(train).is_none().then(|| self.timetable(train.clone())).is_some(),
            Input::Drive(control) => self.work(*control).is_some(),
            Input::Participation(participation) => {
                self.participate(*participation);
                true
            }
            Input::Mark(marked) => self.answer(marked).is_some(),
            Input::Class(input) => self.take_from_class(input).is_some(),
            Input::Begin => {
                self.record.exam =
                    (self.participation().mode == Mode::Exam).then(|| Exam::new(self.now(), self.participation().role));
                self.record.mistakes.iter_mut().for_each(|mistake| mistake.by_user = false);
                true
            }
            Input::Pause => true,
        };
        self.settle();
        self.run_until(self.now(), |_| false);
        self.stop_at_journals_end();
        done
    }

    pub(super) fn participate(&mut self, participation: Participation) {
        match (self.participation().mode, participation.mode) {
            (Mode::Exam, Mode::Exam) if self.participation().role == participation.role => {}
            (_, Mode::Exam) => self.record.exam = Some(Exam::new(self.now(), participation.role)),
            // An exam that is left before its first step is called off.
            (Mode::Exam, Mode::Guided) if !self.record.exam.as_ref().is_some_and(Exam::has_work) => {
                self.record.exam = None
            }
            (Mode::Exam, _) => self.hand_in(),
            _ => {}
        }
        if participation.role != self.participation().role || participation.staffing != Staffing::User {
            self.release_controls();
        }
        let was_held = self.is_frozen();
        (self.staff.participation, self.staff.seats) = (participation, None);
        if was_held && !self.is_frozen() {
            self.replan_all();
        }
    }

    fn step_by(&mut self, named_step: &NamedStep, filled: Option<&Filled>) -> Option<()> {
        let action = named_step.action(self.world()).filter(|action| self.is_frozen() || !action.is_motion())?;
        self.act(action, filled).then_some(())?;
        if let (Action::Move(train, Move::Advance), None) = (action, &self.following) {
            self.let_run(train, named_step.ahead.unwrap_or(0).into());
        }
        if matches!(action, Action::Move(_, Move::ClearTail)) && self.following.is_none() {
            self.runners.followers().into_iter().for_each(|follower| _ = self.let_run(follower, 0));
        }
        Some(())
    }

    pub(super) fn act(&mut self, action: Action, filled: Option<&Filled>) -> bool {
        if self.obstacle(action, Mode::Free).is_some() {
            return false;
        }
        let (world, is_lawful) = (self.world(), self.refusal(action).is_none());
        let advised = self.advice().iter().any(|advice| advice.step() == Some(action));
        if let (Some(Task::Run(train)), Some(station), false) =
            (Task::of(world, action), world.station_of(action), advised)
        {
            self.staff.hand_over(train, station);
        }
        self.mark_step(action, filled);
        match action {
            Action::Order(order) if is_lawful && !self.is_frozen() => self.give(order),
            _ if advised && guide::takes_time(action) && !self.is_frozen() => self.staff.set_about(action),
            // The journal has what came of it.
            _ if self.following.is_some() => {}
            _ => self.force(action, true),
        }
        true
    }

    /// Carries it out whatever rules it breaks, and records those.
    pub(in crate::sim) fn force(&mut self, action: Action, by_user: bool) {
        let corrected = self.correction_against(action).filter(|_| by_user);
        self.record.differences.extend(corrected.map(|breach| Difference {
            time: self.now,
            subject: Deed::of(self.railway.view(&self.state), self.now, action).into(),
            kind: DifferenceKind::NowForbidden(breach),
        }));
        let breaches = if corrected.is_some() { Vec::new() } else { self.breaches(action) };
        self.convince(action, by_user, !breaches.is_empty());
        if !breaches.is_empty() {
            let mistake = Mistake::of(self.world(), self.now(), action, breaches, by_user);
            self.record.mistakes.push(mistake);
            self.mark_mistake();
        }
        self.carry_out(action, super::performing::Warrant::IfPossible);
    }
}
