//! Keeps the advice up to date as a run goes on.
//!
//! In *routine* nothing is amiss anywhere and every train is at rest (see `claims`). A train's advice then
//! depends only on the stretch around it, so an action calls for new advice only to the trains that are near.
//! Otherwise all of it is worked out again. The result is the same either way.

use super::advice::{Advice, Next, Task, Wait};
use super::steps::{advise_under, journey};
use super::traffic::{Planner, may_queue};
use crate::line::{StationId, Stretch};
use crate::rules::{Action, Interlocking, Move, Train, TrainId, World};

type Trains = smallvec::SmallVec<[TrainId; 4]>;

#[derive(Clone, Debug, Default)]
pub struct CurrentAdvice {
    /// That of [`super::steps::advise`], less the trains that only have to run on.
    advice: Vec<Advice>,
    is_routine: bool,
    /// In routine: the trains whose advice others can change.
    watching: Vec<Watch>,
    /// In routine, by train: the station that it was last advised only to run on to.
    running_to: Vec<Option<StationId>>,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    train: TrainId,
    /// Where others can change it.
    stretch: Stretch,
    /// It has a route to be set, and waits for nothing.
    is_free: bool,
}

/// An action that has been carried out.
#[derive(Clone, Copy, Debug)]
pub struct Done {
    pub action: Action,
    /// Its train, and all that it can have changed, if it is an everyday action.
    everyday: Option<(TrainId, Stretch)>,
    /// A head or a tail has only gone on along the open line, which can free a train but stop none.
    is_along_the_line: bool,
}

impl Done {
    /// Asked before it happens.
    pub fn of(world: World, action: Action) -> Self {
        let everyday = match action {
            Action::Move(id, Move::Appear(_)) => Some((id, Stretch::at(world.service(id).from))),
            Action::Move(id, Move::Advance | Move::ClearTail | Move::Halt | Move::Ready | Move::Leave) => {
                world.train(id).map(|train| (id, world.extent_of_train(train)))
            }
            Action::Interlocking(Interlocking::SetRoute { train, passage, clear: true }) => {
                Some((train, Stretch::at(passage.station)))
            }
            _ => None,
        };
        let is_along_the_line = match action {
            Action::Move(id, Move::Advance) => world.train(id).and_then(|train| {
                world.next_place(train.head, train.heading).filter(|_| train.head.station().is_none())
            }),
            Action::Move(id, Move::ClearTail) => world.train(id).and_then(|train| train.body.first().copied()),
            _ => None,
        }
        .is_some_and(|place| place.station().is_none());
        Self { action, everyday: everyday.filter(|&(id, _)| is_everyday(world, id)), is_along_the_line }
    }

    /// Whether it can have changed anything on the stretch.
    pub fn bears_on(self, stretch: Stretch) -> bool {
        self.everyday.is_none_or(|(_, reach)| reach.touches(stretch))
    }

    /// Whether it takes a station track, which may leave some train with no rest.
    fn takes_a_berth(self, world: World) -> bool {
        match self.action {
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. }) => {
                let heading = world.service(train).heading();
                let queues = |hop| may_queue(world, heading, hop, passage.track);
                passage.side != heading || !world.hop(passage.station, heading).is_some_and(queues)
            }
            action => matches!(action, Action::Move(_, Move::Appear(_))),
        }
    }
}

impl CurrentAdvice {
    pub fn advice(&self) -> &[Advice] {
        &self.advice
    }

    pub fn is_routine(&self) -> bool {
        self.is_routine
    }

    /// `done` is all that has happened since the last time. Returns the trains whose advice may have changed,
    /// or `None` if any may have.
    pub fn update(&mut self, world: World, done: &[Done]) -> Option<Trains> {
        let mut changed = Trains::new();
        if self.is_routine && done.iter().all(|&each| self.follow(world, each, &mut changed).is_some()) {
            return Some(changed).filter(|trains| trains.iter().all(|&id| world.train(id).is_some()));
        }
        *self = Self::afresh(world);
        None
    }

    pub fn afresh(world: World) -> Self {
        let planner = Planner::survey(world);
        let mut advice = advise_under(&planner);
        advice.retain(|&advice| runs_on_to(world, advice).is_none());
        let mut routine = Self { is_routine: true, ..Self::default() };
        let waits =
            |train: &&Train| train.standing || advice.iter().any(|advice| advice.task.train() == Some(train.id));
        let is_routine = is_ordinary(world)
            && planner.are_all_resting()
            && world.trains().iter().filter(waits).all(|train| routine.advise_again(world, train.id, false).is_some());
        Self { advice, ..if is_routine { routine } else { Self::default() } }
    }

    /// Adds the trains that are advised again to `changed`; `None` if routine is over.
    fn follow(&mut self, world: World, done: Done, changed: &mut Trains) -> Option<()> {
        let (mover, _) = done.everyday?;
        let is_moved = |watch: &&Watch| {
            watch.train != mover && !(watch.is_free && done.is_along_the_line) && done.bears_on(watch.stretch)
        };
        let others: Trains = self.watching.iter().filter(is_moved).map(|watch| watch.train).collect();
        let running_to = self.running_to.get(mover.index()).copied().flatten();
        let is_unchanged = match done.action {
            Action::Move(_, Move::ClearTail) => {
                running_to.is_some() || self.watching.iter().all(|watch| watch.train != mover)
            }
            Action::Move(_, Move::Advance) => {
                running_to.zip(world.train(mover)).is_some_and(|(to, train)| is_far_from(world, train, to))
            }
            _ => false,
        };
        if !is_unchanged {
            self.advise_again(world, mover, done.takes_a_berth(world))?;
            changed.push(mover);
        }
        others.iter().try_for_each(|&id| self.advise_again(world, id, false))?;
        changed.extend(others);
        Some(())
    }

    fn advise_again(&mut self, world: World, id: TrainId, checks_rest: bool) -> Option<()> {
        self.watching.retain(|watch| watch.train != id);
        let Some(train) = world.train(id) else {
            self.advice.retain(|advice| advice.task.train() != Some(id));
            return Some(());
        };
        let place = world.span_of(id, &self.advice, |advice| advice.task.train());
        self.advice.drain(place.clone());
        let window = surroundings(world, train);
        let (planner, others) = (Planner::within(world, window), self.advice.len());
        journey::advise(&planner, train, &mut self.advice);
        let running_to = match self.advice[others..] {
            [only] => runs_on_to(world, only),
            _ => None,
        };
        self.advice.pop_if(|_| running_to.is_some());
        self.running_to.resize(self.running_to.len().max(id.index() + 1), None);
        self.running_to[id.index()] = running_to;
        if train.standing || self.advice.len() > others {
            let is_free = matches!(self.advice[others..], [Advice { next: Next::Step(Action::Interlocking(_)), .. }]);
            self.watching.push(Watch { train: id, stretch: window, is_free });
            self.advice[place.start..].rotate_left(others - place.start);
        }
        ((!checks_rest || planner.are_all_resting()) && planner.has_sufficed()).then_some(())
    }
}

/// If the advice is only to go on toward a station that is still far off, which no other train can change.
fn runs_on_to(world: World, advice: Advice) -> Option<StationId> {
    let (Task::Run(id), Next::Wait(Wait::Running { to, .. })) = (advice.task, advice.next) else { return None };
    let train = world.train(id)?;
    (is_far_from(world, train, to) && world.route_for(id, to, train.heading.opposite()).is_none()).then_some(to)
}

fn is_far_from(world: World, train: &Train, station: StationId) -> bool {
    !train.standing && train.head.station() != Some(station) && !journey::is_approaching(world, train, station)
}

/// From the station behind the train to the one beyond the first that it has no route out of.
fn surroundings(world: World, train: &Train) -> Stretch {
    let (extent, heading) = (world.extent_of_train(train), train.heading);
    let mut front = world.open_station_from(extent.end(heading), heading).unwrap_or(extent.end(heading));
    let is_routed_out = |station| world.routes_at(station).any(|route| route.train == train.id && route.is_exit());
    while is_routed_out(front) && front != world.station_beyond(front, heading) {
        front = world.station_beyond(front, heading);
    }
    Stretch::between(
        world.station_beyond(extent.start(heading), heading.opposite()),
        world.station_beyond(front, heading),
    )
}

/// Nothing has failed or been closed, and nobody holds or is agreeing anything.
fn is_ordinary(world: World) -> bool {
    let (truth, belief) = (&world.state.truth, &world.state.belief);
    let is_as_drawn = |id| {
        let post = world.post(id);
        post.closed == world.line().station(id).closed && !post.ctc_failed && post.points_failed == [false; 2]
    };
    let is_unwritten =
        belief.procedures.is_empty() && belief.changes.is_empty() && belief.holds.is_empty() && belief.evbs.is_empty();
    is_unwritten
        && belief.authorities.is_empty()
        && world.clearances().next().is_none()
        && world.state.indication.through.is_empty()
        && truth.signals.is_empty()
        && truth.vehicles.is_empty()
        && truth
            .tracks
            .iter()
            .flatten()
            .all(|track| !track.block_failed && !track.closed && !track.faults.contains(&true))
        && world.line().station_ids().all(is_as_drawn)
        && belief
            .drivers
            .iter()
            .all(|driver| driver.told.is_empty() && driver.notice.is_none() && is_everyday(world, driver.train))
}

/// The block can turn against a train that its circuits do not show, whatever its driver saw when he last looked.
fn is_everyday(world: World, train: TrainId) -> bool {
    world.timetabled(train).works.is_none() && world.timetabled(train).shunts
}
