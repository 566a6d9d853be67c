//! A point of the search, and the 64-bit print by which it is known.

use super::reduction::Focus;
use crate::line::{Direction, Passage, SectionId, Stretch};
use crate::rules::{Order, Procedure, Stage, State, TrainId, World};
use crate::sim::OrderQueue;
use std::hash::{BuildHasher, Hash};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    pub state: State,
    pub orders_given: usize,
    pub waiting: OrderQueue,
    /// A bit for each train that has come onto the line.
    pub appeared: u64,
    /// Chosen by the first transition, unless there are no reductions.
    pub focus: Option<Focus>,
}

fn print(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// The same in whatever order they come.
fn print_all<T: Hash>(values: impl IntoIterator<Item = T>) -> u64 {
    values.into_iter().map(print).fold(0, u64::wrapping_add)
}

impl Situation {
    pub fn has_appeared(&self, train: TrainId) -> bool {
        self.appeared >> train.0 & 1 == 1
    }

    pub fn exact_print(&self) -> u64 {
        print(self)
    }

    /// Leaves out whatever can no longer bear on anything: speeds, the order of lists, and history that no step will read.
    pub fn essential_print(&self, world: World, orders_to_come: &[Order]) -> u64 {
        let State { truth, indication, belief } = &self.state;
        let focus = self.focus.map_or(world.line().whole(), |focus| focus.0);
        let trains = truth.trains.iter().map(|train| {
            let is_ready = train.served.is_some() && train.served == train.head.station();
            let stops = (is_ready, train.paused == Some(train.head), train.standing);
            (train.id, train.head, &train.body, train.reached, stops, world.runs_on_sight(train.id))
        });
        let drivers = belief.drivers.iter().map(|own| (own.train, &own.notice, &own.told, own.board_seen));
        let procedures = belief.procedures.iter().map(|own| {
            let stage = match own.stage {
                Stage::Proposed { .. } => Stage::Proposed { by: own.id.stretch.low, last: None },
                stage => stage,
            };
            let Procedure { id, regime, charge, exits_closed, rcs_called, confirmed_free, through_secured, .. } = own;
            let flags = (own.replaces_bt, own.handed_over, own.failure_reported, own.restoration_ordered);
            (
                (id, regime, charge, stage),
                (exits_closed, rcs_called, confirmed_free, through_secured),
                flags,
                &own.requests,
                &own.entries,
            )
        });
        let lying = truth.diverging.iter().filter(|&&passage| {
            focus.has_station(passage.station)
                && passage.station != focus.end(passage.side)
                && self.is_yet_to_be_met(world, passage)
        });
        let ordered = orders_to_come
            .iter()
            .filter_map(|own| if let Order::Establish { stretch, .. } = own { world.widen(*stretch) } else { None });
        let begun = world.procedures().filter(|own| own.is_being_established()).map(|own| own.id.stretch);
        // Only on two-way track does it bear on who establishes.
        let two_way = |id: &SectionId| focus.overlaps(id.stretch()) && world.line().section(*id).block.is_two_way();
        let last_trains = ordered
            .chain(begun)
            .flat_map(Stretch::sections)
            .filter(two_way)
            .map(|id| (id, belief.traffic[id.index()].map(|own| own.latest == Some(Direction::Down))));
        let lists = [
            print_all(trains),
            print_all(drivers),
            print_all(&belief.permits),
            print_all(procedures),
            print_all(lying),
            print_all(last_trains),
            print_all(
                (0u32..)
                    .zip(belief.traffic.iter().flatten())
                    .filter_map(|(index, own)| Some((index, own.still_expected()?))),
            ),
            print_all(indication.routes.iter()),
            print_all(&indication.through),
            print_all(world.clearances()),
            print_all(world.evbs()),
            print_all(&truth.worked),
        ];
        let troubled = (0u32..).zip(truth.tracks.iter().flatten()).filter(|(_, own)| **own != Default::default());
        let faults = (print_all(troubled), &truth.posts, &truth.signals, &truth.vehicles);
        print((
            (self.orders_given, &self.waiting),
            self.appeared,
            self.focus,
            lists,
            faults,
            &indication.block_directions,
            &belief.changes,
            &belief.holds,
        ))
    }

    fn is_yet_to_be_met(&self, world: World, Passage { station, side, .. }: Passage) -> bool {
        (0..).map(TrainId).zip(world.services()).any(|(id, service)| {
            let reached =
                world.train(id).map(|train| train.reached).or((!self.has_appeared(id)).then_some(service.from));
            reached.is_some_and(|reached| {
                let rest =
                    if service.works.is_some() { service.journey() } else { Stretch::between(reached, service.to) };
                rest.has_station(station) && station != rest.end(side)
            })
        })
    }

    /// Roughly, with what the allocator adds.
    pub fn bytes(&self) -> usize {
        let State { truth, indication, belief } = &self.state;
        let lists = size_of_val(&truth.tracks[..]) + size_of_val(&belief.traffic[..]) + indication.circuits.len();
        size_of::<Self>() + 400 + lists + 320 * truth.trains.len() + 200 * belief.procedures.len()
    }
}
