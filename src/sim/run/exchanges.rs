//! The telephone between trainees. A step whose telefonema is for another trainee waits until that one reads it back.

use super::simulation::Simulation;
use crate::guide;
use crate::rules::{Action, Telefonema};
use crate::sim::inputs::{Filled, Mode, NamedStep};
use crate::sim::record::{Ending, Exchange, Speaker};

impl Simulation {
    pub(super) fn step_from(
        &mut self,
        caller: Speaker,
        action: Action,
        step: &NamedStep,
        written: Option<&Filled>,
    ) -> Option<()> {
        self.as_trainee(caller, |run| run.mark_step(action, written));
        let telefonema = self.world().telefonema(action);
        let Some((listener, right)) = telefonema.and_then(|right| Some((self.listener_to(&right, caller)?, right)))
        else {
            // Automatic staff put right what is badly written, as they do in an exam.
            return self.act(action, None).then_some(());
        };
        let quoted = self.quoted_time(&right).or(right.moment.map(|_| self.now));
        let is_wrong = written.is_some_and(|written| !self.slips_in(&right, written).is_empty());
        let exchange = Exchange {
            placed: self.now,
            caller,
            listener,
            step: step.clone(),
            written: written.cloned(),
            heard: written.map_or((right.clone(), quoted), |written| written.over(self.world(), right.clone(), quoted)),
            correction: is_wrong.then_some((right, quoted)),
            was_lawful: self.refusal(action).is_none(),
            ending: None,
        };
        self.class_mut()?.exchanges.push_back(exchange);
        Some(())
    }

    /// The first of its addressees that a trainee plays.
    fn listener_to(&self, telefonema: &Telefonema, caller: Speaker) -> Option<Speaker> {
        let class = self.class()?;
        let others = || class.held_seats().filter(|&seat| seat != caller.seat);
        let seat_of = |&party| others().find(|seat| seat.party(self.world()) == Some(party));
        let seat = telefonema.to.iter().find_map(seat_of)?;
        Some(Speaker { seat, trainee: class.holder_of(seat)? })
    }

    pub(super) fn read_back(&mut self, index: usize) -> Option<()> {
        let (exchange, entry) = (self.class()?.exchanges.get(index)?.clone(), self.record.messages.len());
        // A caller who was right when he rang must not be at fault for the time that the listener took.
        let strictness = if exchange.was_lawful { Mode::Guided } else { Mode::Free };
        let meant = exchange.step.action(self.world()).filter(|&action| self.obstacle(action, strictness).is_none());
        let Some(meant) = meant else { return self.end_exchange(index, Ending::Lapsed) };
        let action = self.taken_for(&exchange, meant).unwrap_or(meant);
        self.act(action, None);
        if let Some(message) = self.record.messages.get_mut(entry) {
            (message.telefonema, message.quoted) = match &exchange.written {
                Some(written) => {
                    written.over(self.railway.view(&self.state), message.telefonema.clone(), message.quoted)
                }
                None => (message.telefonema.clone(), exchange.heard.1),
            };
        }
        self.end_exchange(index, Ending::ReadBack(entry))
    }

    /// A badly written telefonema may be just that of another step, and then that step is what the two have agreed.
    fn taken_for(&self, exchange: &Exchange, meant: Action) -> Option<Action> {
        let (world, written) = (self.world(), exchange.written.as_ref().filter(|_| exchange.correction.is_some())?);
        let says_so = |&action: &Action| {
            self.obstacle(action, Mode::Free).is_none()
                && self.is_of_seat(exchange.caller.seat, action)
                && world.telefonema(action).is_some_and(|telefonema| {
                    telefonema.to == exchange.heard.0.to && self.slips_in(&telefonema, written).is_empty()
                })
        };
        guide::choices_at_station(world, world.station_of(meant)?).into_iter().find(says_so)
    }

    pub(super) fn end_exchange(&mut self, index: usize, ending: Ending) -> Option<()> {
        let now = self.now;
        self.class_mut()?.exchanges.get_mut(index)?.ending = Some((now, ending));
        Some(())
    }
}
