//! How far a driver's notice should reach, and when to give it.

use super::leaving::Leaving;
use crate::guide::advice::{Next, attempt};
use crate::line::StationId;
use crate::rules::{Action, Charge, Entry, Notifying, Procedure, telephone};

impl Leaving<'_, '_> {
    pub fn give_notice(self, procedure: &Procedure, entry: &Entry) -> Next {
        let (world, departure) = (self.world, self.departure());
        let to = if procedure.charge == Charge::Ctc { entry.to } else { self.farthest_notice(entry.to) };
        if telephone::notice_for(world, departure, to)
            .is_some_and(|notice| !telephone::is_notice_authorised(world, &notice))
        {
            return attempt(world, Action::Notice(departure, Notifying::AuthoriseNotice { to }));
        }
        let wait =
            self.until_standing().or(self.until_due().filter(|_| telephone::notice_carries_go(world, departure)));
        wait.unwrap_or_else(|| attempt(world, Action::Notice(departure, Notifying::Notify { to })))
    }

    /// One notice for as much of the journey as the rules allow saves the train a stop at each station.
    fn farthest_notice(self, first: StationId) -> StationId {
        let (world, heading) = (self.world, self.train.heading);
        let farther = |&from: &StationId| {
            let procedure = world
                .procedure_on(world.hop(from, heading)?, self.passage.track)
                .filter(|p| !telephone::is_winding_up(world, p))?;
            let to = procedure.id.stretch.end(heading);
            (world.service(self.train.id).journey().has_station(to)
                && telephone::may_reach(world, self.departure(), to))
            .then_some(to)
        };
        std::iter::successors(Some(first), farther).last().unwrap_or(first)
    }
}
