//! A point of the search, and the 64-bit print by which it is known.

use super::reduction::Focus;
use crate::line::{Direction, Passage, SectionId, Stretch};
use crate::rules::ServiceKind;
use crate::rules::{Belief, Driver, Indication, Order, Procedure, Stage, State, Train, TrainId, Truth, World};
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
        // The fields are named, so that a new one cannot be left out unnoticed.
        let Self { state: State { truth, indication, belief }, orders_given, waiting, appeared, focus: chosen } = self;
        let Belief {
            procedures,
            changes,
            clearances,
            holds,
            evbs,
            long_notices,
            traffic,
            drivers,
            authorities,
            recoveries,
        } = belief;
        let Indication { circuits: _, routes, through, block_directions, electric } = indication;
        let Truth {
            trains,
            whereabouts: _,
            on_wrong_line: _,
            tracks,
            posts,
            diverging,
            signals,
            vehicles,
            worked,
            troubles,
        } = truth;
        let focus = chosen.map_or(world.line().whole(), |focus| focus.0);
        let trains = trains.iter().map(
            |Train { id, heading, head, body, reached, served, paused, standing, behind, detention, passed }| {
                let stops = (served.is_some() && *served == head.station(), *paused == Some(*head), standing);
                (id, heading, head, body, reached, stops, behind, detention, passed)
            },
        );
        let drivers = drivers.iter().map(
            |Driver { train, notice, caution: _, told, board_seen, overran, overrun_shows, haste }| {
                let overran = overran.filter(|_| *overrun_shows || !troubles.stoppages.is_empty());
                (train, notice, told, board_seen, overran, haste, world.runs_on_sight(*train))
            },
        );
        let procedures = procedures.iter().map(|procedure| match procedure.stage {
            Stage::Proposed { .. } => print(Procedure {
                stage: Stage::Proposed { by: procedure.id.stretch.low, last: None },
                ..procedure.clone()
            }),
            _ => print(procedure),
        });
        let lying = diverging.iter().filter(|&&passage| {
            focus.has_station(passage.station)
                && passage.station != focus.end(passage.side)
                && self.is_yet_to_be_met(world, passage)
        });
        let ordered = orders_to_come.iter().chain(waiting.orders()).filter_map(|order| {
            if let Order::Establish { stretch, .. } = order { world.widen(*stretch) } else { None }
        });
        let begun = world
            .procedures()
            .filter(|procedure| procedure.is_being_established())
            .map(|procedure| procedure.id.stretch);
        // Only on two-way track does it bear on who establishes.
        let two_way = |id: &SectionId| focus.overlaps(id.stretch()) && world.line().section(*id).block.is_two_way();
        let last_trains = ordered
            .chain(begun)
            .flat_map(Stretch::sections)
            .filter(two_way)
            .map(|id| (id, traffic[id.index()].map(|traffic| traffic.latest == Some(Direction::Down))));
        let lists = [
            print_all(trains),
            print_all(drivers),
            print_all(authorities),
            print_all(long_notices),
            print_all(procedures),
            print_all(lying),
            print_all(last_trains),
            print_all(
                (0u32..)
                    .zip(traffic.iter().flatten())
                    .filter_map(|(index, traffic)| Some((index, traffic.still_expected()?))),
            ),
            print_all(routes.iter()),
            print_all(through),
            print_all(clearances.iter().chain(electric)),
            print_all(evbs),
            print_all(worked),
        ];
        let troubled = (0u32..).zip(tracks.iter().flatten()).filter(|(_, condition)| **condition != Default::default());
        let faults = (print_all(troubled), posts, signals, vehicles, troubles, recoveries);
        print((orders_given, waiting, appeared, chosen, lists, faults, block_directions, changes, holds))
    }

    fn is_yet_to_be_met(&self, world: World, Passage { station, side, .. }: Passage) -> bool {
        (0..).map(TrainId).zip(world.services()).any(|(id, service)| {
            // On an errand it may go either way.
            if world.train(id).is_some() && world.errand(id).is_some() {
                return true;
            }
            let is_to_come = service.kind == ServiceKind::Train && !self.has_appeared(id);
            let reached = world.train(id).map(|train| train.reached).or(is_to_come.then_some(service.from));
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
