//! A lesson's remarks. When each is due follows from the record alone, so rewinding takes them back too.

use crate::line::{StationId, Words};
use crate::rules::{Formula, HazardKind, Moment, Rule};
use crate::sim::clock::Clock;
use crate::sim::inputs::Role;

use crate::sim::run::Simulation;
use strum::IntoEnumIterator;

#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    pub when: Trigger,
    pub text: Words,
}

/// Each is the first time that the thing happens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    Time(Clock),
    /// Any with the same number.
    Telefonema(Formula),
    /// A step is taken under this article.
    Article(&'static str),
    Leaves(u32, StationId),
    Arrives(u32, StationId),
    Mistake,
    Hazard(HazardKind),
    /// Every train has arrived, and nothing is left to do.
    End,
}

impl Trigger {
    pub fn each_kind(time: Clock, train: u32, station: StationId) -> Vec<Self> {
        let triggers = [
            Self::Time(time),
            Self::Telefonema(Formula::BtNotice),
            Self::Article(Rule::CantonFree.article()),
            Self::Leaves(train, station),
            Self::Arrives(train, station),
            Self::End,
            Self::Mistake,
        ];
        triggers.into_iter().chain(HazardKind::iter().map(Self::Hazard)).collect()
    }

    /// When it came about, if it has.
    pub fn time(self, run: &Simulation) -> Option<Clock> {
        let (record, train) = (run.record(), |number| run.world().train_numbered(number));
        // A reconstruction's remarks tell of its own mistakes, and would be untrue of the user's.
        let is_own_story = !run.is_reconstruction() || record.mistakes.iter().all(|mistake| !mistake.by_user);
        match self {
            Self::Mistake | Self::Hazard(_) if !is_own_story => None,
            Self::End if !record.mistakes.is_empty() => None,
            Self::Time(time) => (time <= run.now()).then_some(time),
            Self::Telefonema(formula) => record
                .messages
                .iter()
                .find(|message| message.telefonema.formula.code() == formula.code())
                .map(|message| message.time),
            Self::Article(article) => record
                .deeds
                .iter()
                .find(|deed| deed.rule.is_some_and(|rule| rule.article() == article))
                .map(|deed| deed.time),
            Self::Leaves(number, station) => record.time_of(Moment::Departure(train(number)?, station)),
            Self::Arrives(number, station) => record.time_of(Moment::Arrival(train(number)?, station)),
            Self::Mistake => record.mistakes.first().map(|mistake| mistake.time),
            Self::Hazard(kind) => {
                record.hazards.iter().find(|mishap| mishap.hazard.kind == kind).map(|mishap| mishap.time)
            }
            Self::End => record.deeds.last().filter(|_| run.is_over()).map(|deed| deed.time),
        }
    }

    /// When it was shown, if it has been. The RC of one station is told only the outcome, since he cannot see the rest.
    pub fn shown(self, run: &Simulation) -> Option<Clock> {
        self.time(run).filter(|_| self.is_outcome() || !matches!(run.participation().role, Role::Station(_)))
    }

    /// Whether its remark tells how the lesson comes out.
    pub fn is_outcome(self) -> bool {
        matches!(self, Self::Hazard(_) | Self::End)
    }
}
