//! A run's record as a list of sentences in order of time.

use super::{Language, say};
use crate::guide::Task;
use crate::line::Stretch;
use crate::rules::{Action, Move, Rule, World};
use crate::sim::{Clock, Deed, Record, Refusal, RegimeChange};

#[derive(Clone, Debug, PartialEq)]
pub struct Happening {
    pub time: Clock,
    pub text: String,
    pub rule: Option<Rule>,
    pub is_trouble: bool,
}

impl Deed {
    /// Whether a person would mention it: routine routes and plain running are left out.
    pub fn is_notable(&self) -> bool {
        match self.action {
            Action::Move(_, step) => matches!(step, Move::Appear(_) | Move::Leave | Move::PassOnOwnCheck(_)),
            _ => !matches!(self.task, Some(Task::Run(_))),
        }
    }
}

impl Language {
    pub fn deed(self, world: World, deed: &Deed) -> String {
        self.action(world, deed.action, deed.actor, deed.rule)
    }

    pub fn chronicle(self, world: World, record: &Record) -> Vec<Happening> {
        let happening = |time, text, rule, is_trouble| Happening { time, text, rule, is_trouble };
        let deeds = record.deeds.iter().filter(|deed| deed.is_notable());
        let mut all: Vec<_> = deeds
            .map(|deed| happening(deed.time, self.deed(world, deed), deed.rule, false))
            .chain(
                record
                    .regimes
                    .iter()
                    .map(|change| happening(change.time, self.regime_change(world, change), None, false)),
            )
            .chain(record.refusals.iter().map(|r| happening(r.time, self.refusal(world, r), Some(r.breach.rule), true)))
            .chain(record.hazards.iter().map(|&(time, hazard)| happening(time, self.hazard(world, hazard), None, true)))
            .collect();
        all.sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
        all
    }

    pub fn refusal(self, world: World, refusal: &Refusal) -> String {
        say!(
            self,
            "event-refused",
            order = self.order(world, refusal.order),
            cause = self.breach(world, refusal.breach)
        )
    }

    fn regime_change(self, world: World, change: &RegimeChange) -> String {
        let whole = change.cantons.iter().copied().reduce(|a, b| Stretch { low: a.low, high: b.high });
        let extent = whole.map(|stretch| self.extent(world, stretch, Some(change.track))).unwrap_or_default();
        match change.regime {
            Some(regime) => say!(self, "event-regime", regime = regime.name(), extent = extent),
            None => say!(self, "event-nominal", extent = extent),
        }
    }
}
