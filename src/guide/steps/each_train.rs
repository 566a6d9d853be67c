//! Sending a train through the book, from asking for the line to the order to go.

use super::clearances::manner;
use super::leaving::Leaving;
use super::routes::routing;
use crate::guide::advice::{Next, Wait, attempt};
use crate::rules::{
    Action, Breach, Charge, Dispatch, Entry, Exit, Interlocking, NoticeKind, Procedure, Route, Rule, telephone,
};

impl Leaving<'_, '_> {
    pub fn by_the_book(self, procedure: &Procedure, notice: Option<NoticeKind>) -> Option<Next> {
        let obstacle = telephone::canton_obstacle(self.world, procedure, self.hop, self.train.id);
        let Some(entry) = procedure.entry(self.departure()) else {
            let wait = obstacle.map(|breach| Next::Wait(Wait::Rule(breach)));
            return Some(match procedure.charge {
                Charge::Stations => self
                    .until_overtaken()
                    .filter(|_| procedure.request(self.departure()).is_none())
                    .unwrap_or_else(|| self.agree_the_line(procedure, wait)),
                Charge::Ctc => wait.unwrap_or_else(|| self.book(procedure)),
            });
        };
        let further_barred =
            telephone::bar_along(self.world, entry.stretch(), self.passage.track, self.train.heading).is_some();
        if obstacle.is_some() || further_barred {
            return Some(self.dispatch(Dispatch::Cancel));
        }
        match notice {
            Some(kind) => Some(self.send_on_notice(procedure, entry, kind)),
            None if procedure.nominal => self.until_due().or_else(|| self.under_nominal_bt()),
            None => self.until_due().or_else(|| self.lock_through(entry)).or_else(|| self.let_out()),
        }
    }

    fn dispatch(self, step: Dispatch) -> Next {
        attempt(self.world, Action::Dispatch(self.departure(), step))
    }

    /// Another train has asked for the canton, or has it and has not left: they go one at a time.
    fn until_its_turn(self, procedure: &Procedure) -> Option<Next> {
        let asking =
            procedure.requests.iter().filter(|request| !request.refused).map(|request| request.departure.train);
        let leaving = procedure.entries_in(self.hop).filter(|entry| !entry.departed).map(Entry::train);
        let other = asking.chain(leaving).find(|&train| train != self.train.id)?;
        Some(Next::Wait(Wait::Precaution(Rule::CantonFree, Some(other))))
    }

    fn agree_the_line(self, procedure: &Procedure, canton_taken: Option<Next>) -> Next {
        let cannot_receive = canton_taken.or_else(|| self.until_room(procedure.other_end(self.passage.station)));
        match procedure.request(self.departure()) {
            // The sender knows the canton from his own book, but not the other station's tracks.
            None => {
                canton_taken.or_else(|| self.until_its_turn(procedure)).unwrap_or_else(|| self.dispatch(Dispatch::Ask))
            }
            Some(request) if request.refused => cannot_receive.unwrap_or_else(|| self.dispatch(Dispatch::Invite)),
            Some(_) => self.dispatch(if cannot_receive.is_some() { Dispatch::Refuse } else { Dispatch::Grant }),
        }
    }

    fn book(self, procedure: &Procedure) -> Next {
        // A contravía train stops for its next notice anyway, so one hop is closed before the next begins.
        if let Some(wait) = self.until_standing().filter(|_| procedure.is_contravia(self.train.heading)) {
            return wait;
        }
        match self.planner.ctc_target(self.train, procedure, self.hop) {
            Ok(to) => self.until_its_turn(procedure).unwrap_or_else(|| self.dispatch(Dispatch::Book { to })),
            Err(wait) => Next::Wait(wait),
        }
    }

    fn lock_through(self, entry: &Entry) -> Option<Next> {
        let track = self.passage.track;
        let station = entry.stretch().inner_stations().find(|&station| !self.world.is_through(station, track))?;
        Some(attempt(self.world, Action::Interlocking(Interlocking::LockThrough(station, track))))
    }

    fn send_on_notice(self, procedure: &Procedure, entry: &Entry, kind: NoticeKind) -> Next {
        let world = self.world;
        if let Some(lock) = self.lock_through(entry) {
            return lock;
        }
        if self.route.is_none() {
            return attempt(world, routing(world, self.train, self.passage, false));
        }
        if telephone::holds_notice_for(world, self.train, self.departure(), kind) {
            return self.until_due().unwrap_or_else(|| self.order_to_go());
        }
        self.give_notice(procedure, entry)
    }
}

impl Leaving<'_, '_> {
    /// The exit signal, where there is one, and then marche el tren or the señal de paso.
    fn under_nominal_bt(self) -> Option<Next> {
        match (manner(self.world, self.passage), self.route) {
            (Exit::WithNoSignal, None) => {
                Some(attempt(self.world, routing(self.world, self.train, self.passage, false)))
            }
            (Exit::WithNoSignal, Some(_)) | (Exit::OnSignal, Some(Route { open: true, .. })) => {
                Some(self.order_to_go())
            }
            _ => self.let_out(),
        }
    }

    fn order_to_go(self) -> Next {
        match self.dispatch(Dispatch::Go) {
            Next::Wait(Wait::Rule(Breach { rule: Rule::GoWhenReady, .. })) => {
                Next::Wait(Wait::Running { train: self.train.id, to: self.passage.station })
            }
            next => next,
        }
    }
}
