//! A run's record as the things that a person would mention, in order of time.

use super::{Language, say};
use crate::guide::Task;
use crate::line::{StationId, Stretch};
use crate::rules::{Action, Hazard, Move, Rule, TrainId, World};
use crate::sim::{Clock, Deed, Mistake, Record, Refusal, RegimeChange};

#[derive(Clone, Copy)]
pub enum Happening<'a> {
    Deed(&'a Deed),
    Regime(&'a RegimeChange),
    Refusal(&'a Refusal),
    Mistake(&'a Mistake),
    /// A train leaves a station, or else arrives at it.
    Movement {
        train: TrainId,
        station: StationId,
        leaves: bool,
    },
    Hazard(Hazard),
}

impl Happening<'_> {
    pub fn rule(self) -> Option<Rule> {
        match self {
            Self::Deed(deed) => deed.rule,
            Self::Refusal(refusal) => Some(refusal.breach.rule),
            Self::Mistake(mistake) => Some(mistake.breaches[0].rule),
            Self::Regime(_) | Self::Movement { .. } | Self::Hazard(_) => None,
        }
    }

    pub fn is_trouble(self) -> bool {
        matches!(self, Self::Refusal(_) | Self::Mistake(_) | Self::Hazard(_))
    }
}

impl Deed {
    /// Routine routes and plain running are not.
    pub fn is_notable(&self) -> bool {
        match self.action {
            Action::Move(_, step) => {
                matches!(step, Move::Appear(_) | Move::Leave | Move::PassOnOwnCheck(_) | Move::CheckBoard(_))
            }
            Action::Clearance(..) => true,
            _ => !matches!(self.task, Some(Task::Run(_))),
        }
    }
}

pub fn chronicle(record: &Record) -> Vec<(Clock, Happening<'_>)> {
    let deeds = record.deeds.iter().filter(|deed| deed.is_notable()).map(|deed| (deed.time, Happening::Deed(deed)));
    let mut all: Vec<_> = deeds
        .chain(
            record
                .movements()
                .map(|(time, train, station, leaves)| (time, Happening::Movement { train, station, leaves })),
        )
        .chain(record.regimes.iter().map(|change| (change.time, Happening::Regime(change))))
        .chain(record.refusals.iter().map(|refusal| (refusal.time, Happening::Refusal(refusal))))
        .chain(record.mistakes.iter().map(|mistake| (mistake.time, Happening::Mistake(mistake))))
        .chain(record.hazards.iter().map(|mishap| (mishap.time, Happening::Hazard(mishap.hazard))))
        .collect();
    all.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    all
}

impl Language {
    pub fn deed(self, world: World, deed: &Deed) -> String {
        self.action(world, deed.action, deed.actor, deed.rule)
    }

    pub fn happening(self, world: World, happening: Happening) -> String {
        match happening {
            Happening::Deed(deed) => self.deed(world, deed),
            Happening::Hazard(hazard) => self.hazard(world, hazard),
            Happening::Movement { train, station, leaves } => {
                let key = if leaves { "movement-leaves" } else { "movement-arrives" };
                say!(self, key, train = world.number(train), station = world.name(station))
            }
            Happening::Mistake(mistake) => say!(self, "event-mistake", cause = self.breach(world, mistake.breaches[0])),
            Happening::Refusal(refusal) => {
                say!(
                    self,
                    "event-refused",
                    order = self.order(world, refusal.order),
                    cause = self.breach(world, refusal.breach)
                )
            }
            Happening::Regime(change) => {
                let whole = change.cantons.iter().copied().reduce(Stretch::union);
                let extent = whole.map(|stretch| self.extent(world, stretch, Some(change.track))).unwrap_or_default();
                match change.regime {
                    Some(regime) => say!(self, "event-regime", regime = regime.name(), extent = extent),
                    None => say!(self, "event-nominal", extent = extent),
                }
            }
        }
    }
}
