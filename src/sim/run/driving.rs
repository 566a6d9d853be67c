//! A user in the driver's part, with the train's controls in his own hands.
//!
//! The train then does as he says, whatever the signals show. What he does wrong enters the run as a move that breaks
//! a rule, like any other mistake.

use super::performing::Warrant;
use super::replanning::Look;
use super::simulation::Simulation;
use crate::rules::{CrossingStep, Rescuing, SettingBack, Stopping};

use crate::line::Family;
use crate::rules::{Action, Dispatch, Move, Notifying, Rule, Train, TrainId, driver};
use crate::sim::inputs::{Control, Handle, Role};
use crate::sim::motion::Controls;
use crate::sim::staff::PERMISSIVE_SIGNAL_SECONDS;

impl Simulation {
    /// The train whose driver the user plays, while it is on the line.
    fn own_train(&self) -> Option<&Train> {
        let Role::Driver(number) = self.participation().role else { return None };
        self.world().train(self.world().train_numbered(number)?)
    }

    pub(in crate::sim) fn is_driven(&self, train: TrainId) -> bool {
        self.runners.of(train).is_some_and(|runner| runner.controls.is_some())
    }

    fn controls(&self) -> Option<Controls> {
        self.runners.of(self.own_train()?.id)?.controls
    }

    /// `None` while the train drives itself.
    pub fn handle(&self) -> Option<Handle> {
        self.controls().map(|controls| controls.handle)
    }

    /// Whether the driver has been told something that he has yet to acknowledge.
    pub fn has_news_for_the_driver(&self) -> bool {
        let Some((train, controls)) = self.own_train().zip(self.controls()) else { return false };
        (controls.acknowledged..self.record.notable.len()).any(|index| match self.record.notable[index].action {
            Action::Notice(departure, Notifying::Notify { .. } | Notifying::NotifyUnderWay)
            | Action::Dispatch(departure, Dispatch::Go) => departure.train == train.id,
            Action::EndNotice(id)
            | Action::Rebase(id, _)
            | Action::Crossing((id, _), CrossingStep::Notify | CrossingStep::Authorise)
            | Action::Stop(id, Stopping::Resume | Stopping::Withdraw)
            | Action::Rescue(id, Rescuing::TellDriver { .. })
            | Action::SetBack(id, SettingBack::Authorise | SettingBack::Resume) => id == train.id,
            _ => false,
        })
    }

    /// Whether the train is free to go, and only its brake holds it.
    pub fn is_standing_needlessly(&self) -> bool {
        let is_still = |train: &Train| self.motion(train.id).is_some_and(|(_, speed)| speed == 0.0);
        let is_free = |train| driver::ahead(self.world(), train).next().is_some_and(|ahead| ahead.may_enter);
        self.handle().is_some_and(|handle| handle != Handle::Power)
            && self.own_train().is_some_and(|train| is_still(train) && is_free(train))
    }

    /// Whether the train is moving in the user's hands, or waits only for him.
    pub fn needs_its_driver(&self) -> bool {
        let is_moving = |train: &Train| self.motion(train.id).is_some_and(|(_, speed)| speed > 0.0);
        self.has_news_for_the_driver()
            || self.is_standing_needlessly()
            || (self.handle().is_some() && self.own_train().is_some_and(is_moving))
    }

    /// The train that the user drives, until it has arrived.
    pub(in crate::sim) fn journey_in_hand(&self) -> Option<TrainId> {
        let id = self.own_train()?.id;
        (self.is_driven(id) && self.record.journeys[id.index()].arrived.is_none()).then_some(id)
    }

    pub fn may_work(&self, control: Control) -> bool {
        let Some(train) = self.own_train().filter(|_| !self.is_halted() && !self.is_frozen()) else { return false };
        let (world, is_still) = (self.world(), self.motion(train.id).is_some_and(|(_, speed)| speed == 0.0));
        // There the equipment would take the train out of his hands.
        let has_cab_signal = |id| matches!(world.line().section(id).block.family(), Family::Bca | Family::Continuous);
        match (control, self.controls()) {
            (Control::Take, None) => {
                world.timetabled(train.id).works.is_none()
                    && !world.service(train.id).journey().sections().any(has_cab_signal)
            }
            (Control::Take, _) | (_, None) => false,
            // An automatic driver brakes as hard as he must, which would undo an overrun.
            (Control::Release, _) => {
                self.runners.of(train.id).is_some_and(|runner| runner.is_within_braking_curve(self.now))
            }
            (Control::Acknowledge, _) => self.has_news_for_the_driver(),
            (Control::Handle(Handle::Power), _) => !(is_still && self.has_news_for_the_driver()),
            _ => true,
        }
    }

    pub(in crate::sim) fn work(&mut self, control: Control) -> Option<()> {
        let (id, told) = (self.own_train().filter(|_| self.may_work(control))?.id, self.record.notable.len());
        let is_still = self.motion(id)?.1 == 0.0;
        let controls = &mut self.runners.of_mut(id)?.controls;
        match control {
            Control::Take => {
                let handle = if is_still { Handle::Brake } else { Handle::Coast };
                *controls = Some(Controls {
                    handle,
                    acknowledged: told,
                    fast_since: None,
                    halted_at: None,
                    is_speed_marked: false,
                    is_stop_marked: is_still,
                });
            }
            Control::Release => self.release_controls(),
            Control::Handle(handle) => controls.as_mut()?.handle = handle,
            Control::Acknowledge => controls.as_mut()?.acknowledged = told,
        }
        self.mark_work();
        self.runners.replan(self.railway.view(&self.state), &mut self.record, id, Look::Afresh, self.now)
    }

    pub(in crate::sim) fn release_controls(&mut self) {
        let Some(id) = self.own_train().map(|train| train.id).filter(|&id| self.is_driven(id)) else { return };
        self.runners.of_mut(id).into_iter().for_each(|runner| runner.release_controls());
        self.runners.replan(self.railway.view(&self.state), &mut self.record, id, Look::Afresh, self.now);
    }

    /// A move of the train that the user drives.
    pub(in crate::sim) fn drive_on(&mut self, id: TrainId, step: Move) {
        let action = Action::Move(id, step);
        match step {
            Move::Overspeed(_) | Move::StopNeedlessly => {
                if let Some(controls) = self.runners.of_mut(id).and_then(|runner| runner.controls.as_mut()) {
                    *(if step == Move::StopNeedlessly {
                        &mut controls.is_stop_marked
                    } else {
                        &mut controls.is_speed_marked
                    }) = true;
                }
                return self.force(action, true);
            }
            Move::Advance if self.is_barred(id) => {
                self.own_check_made(id).into_iter().for_each(|check| self.carry_out(check, Warrant::IfLawful));
                if self.is_barred(id) {
                    self.force(Action::Move(id, Move::RunPast), true)
                }
            }
            Move::Halt => {
                let controls = self.runners.of_mut(id).and_then(|runner| runner.controls.as_mut());
                controls.into_iter().for_each(|controls| controls.halted_at = Some(self.now.0));
            }
            _ => {}
        }
        self.carry_out(action, Warrant::IfPossible);
    }

    fn is_barred(&self, id: TrainId) -> bool {
        let world = self.world();
        world.train(id).and_then(|train| driver::ahead(world, train).next()).is_some_and(|ahead| !ahead.may_enter)
    }

    /// One who has stopped where he may go on by himself, and has waited if he must, has made his check.
    fn own_check_made(&self, id: TrainId) -> Option<Action> {
        let (world, halted_at) = (self.world(), self.runners.of(id)?.controls?.halted_at);
        let train = world.train(id)?;
        let signal = driver::signal_holding(world, train)?;
        let must_wait = driver::own_check_rule(world, train, signal)? == Rule::PassPermissiveSignal
            && halted_at.is_some_and(|time| self.now.0 - time < PERMISSIVE_SIGNAL_SECONDS);
        (!must_wait).then_some(Action::Move(id, Move::PassOnOwnCheck(signal)))
    }
}
