//! Where the rules have been corrected since runs were saved with no journal. Such a run does not say which of its
//! acts were mistakes, and one that was right when it was done must not become one, nor cost an exam its marks.

use super::simulation::Simulation;
use crate::rules::{Action, Breach, Procedure, Regime, Rule};
use crate::sim::record::RegimeChange;

impl Simulation {
    /// Whether this is the past of a run that was saved with no journal.
    pub(in crate::sim) fn is_before_journals(&self) -> bool {
        self.without_journal_until.is_some_and(|saved| self.now <= saved)
    }

    /// The first rule that forbids the act, if only a correction has made it so.
    pub(in crate::sim) fn correction_against(&self, action: Action) -> Option<Breach> {
        let breaches = self.is_before_journals().then(|| self.breaches(action))?;
        let is_new = |breach: &Breach| {
            let of_bt = [
                Rule::BtExitsStayAtStop,
                Rule::BtNotice,
                Rule::LineGranted,
                Rule::EntryAfterGranting,
                Rule::CantonFree,
                Rule::BtvEndsAfterLastTrain,
            ];
            breach.rule == Rule::SituationTold || (of_bt.contains(&breach.rule) && self.is_under_a_bt_once_lost(action))
        };
        breaches.first().copied().filter(|_| breaches.iter().all(is_new))
    }

    /// A BTV used to take away the BT that it was laid over.
    fn is_under_a_bt_once_lost(&self, action: Action) -> bool {
        let world = self.world();
        let was_lost = |procedure: &Procedure| {
            let is_of_it = |change: &&RegimeChange| {
                change.track == procedure.id.track
                    && change.cantons.iter().any(|canton| canton.overlaps(procedure.id.stretch))
            };
            let latest = self.record.regimes.iter().rev().filter(is_of_it).take(2).map(|change| change.regime);
            !world.block_failed(procedure.id.stretch, procedure.id.track)
                && (procedure.has_bt_beneath() || latest.eq([Some(Regime::Bt), Some(Regime::Btv)]))
        };
        world.station_of(action).is_some_and(|station| {
            world.procedures().any(|procedure| procedure.id.stretch.has_station(station) && was_lost(procedure))
        })
    }
}
