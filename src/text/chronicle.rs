//! A run's record as the things that a person would mention, in order of time.

use super::{Language, say};
use crate::line::{StationId, Stretch};
use crate::rules::{Rule, TrainId, World};
use crate::sim::Mishap;
use crate::sim::{Clock, Deed, Mistake, Movement, Record, Refusal, RegimeChange};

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
    Hazard(&'a Mishap),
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

/// A day has tens of thousands of movements, which are in order already and so are not copied.
pub struct Chronicle<'a> {
    /// All but the movements, in order of time.
    pub others: Vec<(Clock, Happening<'a>)>,
    record: &'a Record,
}

impl From<&Movement> for Happening<'_> {
    fn from(&Movement { train, station, leaves, .. }: &Movement) -> Self {
        Self::Movement { train, station, leaves }
    }
}

impl<'a> Chronicle<'a> {
    pub fn of(record: &'a Record) -> Self {
        let mut others: Vec<_> = (record.notable.iter().map(|deed| (deed.time, Happening::Deed(deed))))
            .chain(record.regimes.iter().map(|change| (change.time, Happening::Regime(change))))
            .chain(record.refusals.iter().map(|refusal| (refusal.time, Happening::Refusal(refusal))))
            .chain(record.mistakes.iter().map(|mistake| (mistake.time, Happening::Mistake(mistake))))
            .chain(record.hazards.iter().map(|mishap| (mishap.time, Happening::Hazard(mishap))))
            .collect();
        others.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        Self { others, record }
    }

    pub fn count(&self) -> usize {
        self.others.len() + self.record.movements.len()
    }

    /// All of it in order, from that index on.
    pub fn from(&self, index: usize) -> impl Iterator<Item = (Clock, Happening<'a>)> + '_ {
        let movements = &self.record.movements;
        // In one instant, a deed comes before a movement, and anything else after it.
        let precedes = move |other: usize, movement: usize| match (self.others.get(other), movements.get(movement)) {
            (Some(&(time, happening)), Some(next)) => {
                time < next.time || (time == next.time && matches!(happening, Happening::Deed(_)))
            }
            (happening, _) => happening.is_some(),
        };
        let (mut other, mut most) = (index.saturating_sub(movements.len()), index.min(self.others.len()));
        while other < most {
            let middle = other.midpoint(most);
            if precedes(middle, index - middle - 1) { other = middle + 1 } else { most = middle }
        }
        let mut movement = index - other;
        std::iter::from_fn(move || {
            if precedes(other, movement) {
                other += 1;
                return Some(self.others[other - 1]);
            }
            movement += 1;
            movements.get(movement - 1).map(|movement| (movement.time, movement.into()))
        })
    }
}

pub fn chronicle(record: &Record) -> Vec<(Clock, Happening<'_>)> {
    Chronicle::of(record).from(0).collect()
}

impl Language {
    pub fn deed(self, world: World, deed: &Deed) -> String {
        self.action(world, deed.action, deed.actor, deed.rule)
    }

    pub fn happening(self, world: World, happening: Happening) -> String {
        match happening {
            Happening::Deed(deed) => self.deed(world, deed),
            Happening::Hazard(mishap) => self.hazard(world, mishap),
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
