//! One failure played from beginning to end by the guide, with a train each way.

use super::{Basis, crossing, probe};
use crate::line::{BlockSystem, Direction, Layout, Stretch, Track};
use crate::rules::{Order, TrainId};
use crate::sim::{Clock, Leg, Simulation};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// On every track, if none is named.
    BlockFails(Option<Track>),
    Closed(Track),
}

impl Trouble {
    /// The block on every track, and on each; then the closure of each, where there is another.
    pub fn each_on(layout: &Layout, stretch: Stretch) -> Vec<Self> {
        let count = layout.line.most_tracks(stretch);
        let tracks = (0..count).filter(|_| count > 1).map(Track);
        let failures = tracks.clone().map(Some).map(Self::BlockFails);
        [Self::BlockFails(None)].into_iter().chain(failures).chain(tracks.map(Self::Closed)).collect()
    }

    pub fn orders(self, layout: &Layout, stretch: Stretch) -> Vec<Order> {
        match self {
            // A line's own BT has no equipment to fail.
            Self::BlockFails(_) if stretch.sections().all(|id| layout.line.section(id).block == BlockSystem::Bt) => {
                Vec::new()
            }
            Self::BlockFails(track) => probe::bt(stretch, track).into(),
            Self::Closed(track) => probe::closure(layout, stretch, track),
        }
    }
}

pub struct Card {
    /// Carried on to open stations.
    pub stretch: Stretch,
    pub trouble: Trouble,
    /// Once the orders have been carried out.
    pub established: Simulation,
    pub trials: [Trial; 2],
    /// Up to the restoration.
    pub run: Simulation,
}

/// One train's way through.
pub struct Trial {
    pub heading: Direction,
    pub train: TrainId,
    /// Its part of the run's deeds.
    pub deeds: Range<usize>,
    /// When it first holds a notice; or else when it enters the stretch, or can go no farther.
    pub moment: Simulation,
}

impl Trial {
    pub fn has_notice(&self) -> bool {
        let world = self.moment.world();
        world.train(self.train).is_some_and(|train| world.notice_of(train).is_some())
    }
}

impl Card {
    pub fn of(layout: &Arc<Layout>, basis: &Basis, stretch: Stretch, trouble: Trouble) -> Self {
        let mut run = basis.run_on(layout);
        let stretch = run.world().widen(stretch).unwrap_or(stretch);
        let orders = trouble.orders(layout, stretch);
        // Only a train that comes from farther off has to cross over.
        let beside = Direction::BOTH.map(|side| run.world().hop(stretch.end(side), side));
        let crosses = matches!(trouble, Trouble::Closed(_));
        let journey = beside.into_iter().flatten().filter(|_| crosses).fold(stretch, Stretch::union);
        run.play_out(orders.iter().copied());
        let established = run.clone();
        let trials = Direction::BOTH.map(|heading| {
            // A train that is stuck must not stand in the other's way.
            let (before, first) = (run.clone(), run.record().deeds.len());
            let train = basis.send(&mut run, journey, heading, 0.0);
            run.run_until(Clock::LAST, |run| {
                let has_notice = run.world().train(train).is_some_and(|train| run.world().notice_of(train).is_some());
                has_notice || legs_on(run, train, stretch).next().is_some()
            });
            let moment = run.clone();
            run.run_to_end();
            if run.record().journeys[train.index()].arrived.is_none() {
                return Trial { heading, train, deeds: first..first, moment: std::mem::replace(&mut run, before) };
            }
            Trial { heading, train, deeds: first..run.record().deeds.len(), moment }
        });
        if established.world().procedures().any(|procedure| !procedure.nominal) {
            run.play_out(
                orders.iter().filter_map(|order| order.remedy()).chain([Order::Restore { stretch, track: None }]),
            );
        }
        Self { stretch, trouble, established, trials, run }
    }

    /// For a closure, the longer stretch that has crossovers at both ends, if this one has not.
    pub fn workable_stretch(&self) -> Option<Stretch> {
        let stretch = crossing::between_crossings(self.run.world(), self.stretch, self.run.world().longest_train());
        (matches!(self.trouble, Trouble::Closed(_)) && stretch != self.stretch).then_some(stretch)
    }

    /// `None` if the train never got through.
    pub fn legs_of(&self, trial: &Trial) -> Option<Vec<&Leg>> {
        let is_same = self.run.world().services().get(trial.train.index())?.heading() == trial.heading;
        is_same.then(|| legs_on(&self.run, trial.train, self.stretch).collect())
    }
}

fn legs_on(run: &Simulation, train: TrainId, stretch: Stretch) -> impl Iterator<Item = &Leg> {
    let legs = run.record().journeys[train.index()].legs.iter();
    legs.filter(move |leg| stretch.contains(Stretch::between(leg.from, leg.to)))
}
