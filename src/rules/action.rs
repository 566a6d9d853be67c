//! Everything that can happen, as one type, and the questions that the rest of the program asks of it.

use super::clearances::ClearanceStep;
use super::driver::Move;
use super::nominal::LiftHold;
use super::rebase::Rebase;
use super::routes::Interlocking;
use super::state::Service;
use super::state::{ChangeId, Departure, EvbStep, Hold, Party, ProcedureId, Railway, State, TrainId, World};
use super::stations::Tell;
use super::step::{Blanks, Breach, Nature, Order, Rule, Step, Telefonema, Verdict};
use super::telephone::{ChangeStep, Dispatch, EndNotice, Establishing, Notifying, Restoring};
use super::trouble::{Blunder, CrossingStep, Lapse, Rescuing, SettingBack, Shunting, Stopping};
use crate::line::{Chainage, Outlet};
use crate::line::{SignalId, StationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Order(Order),
    Evb(TrainId, EvbStep),
    Tell(TrainId, StationId),
    LiftHold(Hold),
    Clearance(Departure, ClearanceStep),
    Establish(ProcedureId, Establishing),
    Change(ChangeId, ChangeStep),
    Dispatch(Departure, Dispatch),
    Notice(Departure, Notifying),
    EndNotice(TrainId),
    Restore(ProcedureId, Restoring),
    Move(TrainId, Move),
    Interlocking(Interlocking),
    Rebase(TrainId, SignalId),
    Rescue(TrainId, Rescuing),
    SetBack(TrainId, SettingBack),
    Stop(TrainId, Stopping),
    Crossing((TrainId, Chainage), CrossingStep),
    Shunt(Outlet, Shunting),
    Lapse(TrainId, Lapse),
    Blunder(Blunder),
}

/// Calls a method of [`Step`] on the subject's own step, with what it is taken on.
macro_rules! ask {
    ($action:expr, |$step:ident, $on:ident| $question:expr) => {
        match $action {
            Action::Order($step) => {
                let $on = ();
                $question
            }
            Action::Interlocking($step) => {
                let $on = ();
                $question
            }
            Action::Evb($on, $step) => $question,
            Action::Clearance($on, $step) => $question,
            Action::Establish($on, $step) => $question,
            Action::Change($on, $step) => $question,
            Action::Dispatch($on, $step) => $question,
            Action::Notice($on, $step) => $question,
            Action::Restore($on, $step) => $question,
            Action::Move($on, $step) => $question,
            Action::Rescue($on, $step) => $question,
            Action::SetBack($on, $step) => $question,
            Action::Stop($on, $step) => $question,
            Action::Crossing($on, $step) => $question,
            Action::Shunt($on, $step) => $question,
            Action::Lapse($on, $step) => $question,
            Action::Blunder($step) => {
                let $on = ();
                $question
            }
            Action::LiftHold($on) => {
                let $step = LiftHold;
                $question
            }
            Action::EndNotice($on) => {
                let $step = EndNotice;
                $question
            }
            Action::Tell(train, station) => {
                let ($step, $on) = (Tell, (train, station));
                $question
            }
            Action::Rebase(train, signal) => {
                let ($step, $on) = (Rebase, (train, signal));
                $question
            }
        }
    };
}

impl Action {
    /// Every verb, with the action that it would make of the blanks.
    pub fn verbs(blanks: &Blanks) -> impl Iterator<Item = (&'static str, Option<Self>)> + use<> {
        fn of<S: Step>(blanks: &Blanks, action: fn(S::On, S) -> Action) -> Vec<(&'static str, Option<Action>)> {
            S::verbs(blanks).into_iter().map(|(verb, meant)| (verb, meant.map(|(on, step)| action(on, step)))).collect()
        }
        let subjects = [
            of(blanks, |(), step| Self::Interlocking(step)),
            of(blanks, Self::Establish),
            of(blanks, Self::Restore),
            of(blanks, Self::Dispatch),
            of(blanks, Self::Notice),
            of(blanks, |train, EndNotice| Self::EndNotice(train)),
            of(blanks, |(train, signal), Rebase| Self::Rebase(train, signal)),
            of(blanks, Self::Change),
            of(blanks, Self::Clearance),
            of(blanks, |(train, station), Tell| Self::Tell(train, station)),
            of(blanks, |hold, LiftHold| Self::LiftHold(hold)),
            of(blanks, Self::Move),
            of(blanks, Self::Evb),
            of(blanks, Self::Rescue),
            of(blanks, Self::SetBack),
            of(blanks, Self::Stop),
            of(blanks, Self::Crossing),
            of(blanks, Self::Shunt),
            of(blanks, Self::Lapse),
            of(blanks, |(), step| Self::Blunder(step)),
        ];
        subjects.into_iter().flatten()
    }

    pub fn blanks(self) -> Blanks {
        ask!(self, |step, on| step.blanks(on))
    }

    /// `None` for an order, and for what no file names.
    pub fn verb(self) -> Option<&'static str> {
        Self::verbs(&self.blanks()).find(|&(_, meant)| meant == Some(self)).map(|(verb, _)| verb)
    }

    /// The engine, the vehicles or the gang that the railway has to be provided with first.
    pub fn service(self, line: &crate::line::Line) -> Option<Service> {
        match self {
            Self::Order(order) => order.service(line),
            Self::Blunder(blunder) => blunder.order()?.service(line),
            _ => None,
        }
    }

    /// Whether it is a train's running, as against anybody's decision.
    pub fn is_motion(self) -> bool {
        matches!(self, Self::Move(_, step) if !matches!(step, Move::PassOnOwnCheck(_) | Move::MissSignal(_) | Move::CheckBoard(_) | Move::RunPast | Move::StopNeedlessly | Move::Overspeed(_)))
    }
}

/// Each is asked before the action happens.
impl World<'_> {
    /// The rules that the action would break, the most telling first.
    pub fn breaches(self, action: Action) -> Vec<Breach> {
        let (mut verdict, is_sensible) = self.judge(action);
        verdict.require(is_sensible, Rule::NotApplicable);
        verdict.0
    }

    /// The first of them.
    pub fn refusal(self, action: Action) -> Option<Breach> {
        let (verdict, is_sensible) = self.judge(action);
        verdict.0.first().copied().or((!is_sensible).then(|| Rule::NotApplicable.into()))
    }

    /// Also whether it makes sense.
    fn judge(self, action: Action) -> (Verdict, bool) {
        let mut verdict = Verdict::default();
        let sensible = ask!(action, |step, on| step.check(self, on, &mut verdict));
        // What was found before the action turned out to make no sense is beside the point. But a train that cannot be
        // sent through the book is told why.
        if sensible.is_none() && !matches!(action, Action::Dispatch(..) | Action::Notice(..)) {
            verdict.0.clear();
        }
        (verdict, sensible.is_some())
    }

    pub fn actor(self, action: Action) -> Option<Party> {
        ask!(action, |step, on| step.actor(self, on))
    }

    /// The station at which it takes place, if it has one.
    pub fn station_of(self, action: Action) -> Option<StationId> {
        ask!(action, |step, on| Step::station(step, self, on))
    }

    /// The rule that calls for it.
    pub fn reason(self, action: Action) -> Option<Rule> {
        ask!(action, |step, on| step.reason(self, on))
    }

    pub fn telefonema(self, action: Action) -> Option<Telefonema> {
        let actor = self.actor(action)?;
        ask!(action, |step, on| step.telefonema(self, on, actor))
    }
}

impl Railway {
    /// Carries the action out, lawful or not. Only working equipment and plain fact can stop it.
    pub fn perform(&self, state: &mut State, action: Action) -> Result<(), Breach> {
        let breaches = self.view(state).breaches(action);
        if let Some(&breach) = breaches.iter().find(|breach| breach.rule.nature() == Nature::Physical) {
            return Err(breach);
        }
        self.apply(state, action).ok_or(Rule::NotApplicable.into())
    }

    /// The effect alone, for an action that is known to be possible.
    pub fn apply(&self, state: &mut State, action: Action) -> Option<()> {
        ask!(action, |step, on| step.apply(self, state, on))
    }
}
