//! Which drivers look ahead again after an action.

use super::simulation::Simulation;
use crate::guide::{Done, Scope};
use crate::line::Stretch;
use crate::rules::{Action, Interlocking, Move, TrainId, World};
use smallvec::SmallVec;

/// How much of what he saw a driver looks at again.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Afresh,
    /// Beyond what was plain.
    Farther,
    /// He has made this move, and nothing else has changed.
    After(Move),
    /// Only at the train that he follows.
    AtTrainAhead,
}

impl Simulation {
    /// Whether it is an everyday move, by a driver whose last look still holds. After a mistake nothing is sure to.
    pub(super) fn has_seen_all_before(&self, done: Done) -> bool {
        done.scope <= Scope::Everyday && done.train.is_some_and(|id| self.last_look_holds(id))
    }

    fn last_look_holds(&self, train: TrainId) -> bool {
        self.runners.is_sure(train) && self.record.mistakes.is_empty() && self.following.is_none() && !self.is_frozen()
    }

    /// A *restless* driver, who is a user or follows a moving train on sight, also looks again at actions that are far off,
    /// unless the line is quiet.
    pub(super) fn replan_after(&mut self, done: Done, took_place: bool, is_quiet: bool) {
        let mover = if let Action::Move(id, step) = done.action { Some((id, step)) } else { None };
        if mover.is_none() || !self.runners.held().is_empty() {
            self.replan_others(done, is_quiet);
        }
        if let Some((id, step)) = mover {
            let look = if took_place && self.has_seen_all_before(done) { Look::After(step) } else { Look::Afresh };
            self.runners.replan(self.railway.view(&self.state), &mut self.record, id, look, self.now);
        }
    }

    #[inline(never)]
    fn replan_others(&mut self, done: Done, is_quiet: bool) {
        let world = self.railway.view(&self.state);
        let full_look = |id| (id, if self.last_look_holds(id) { Look::Farther } else { Look::Afresh });
        let mut looks = SmallVec::<[(TrainId, Look); 8]>::new();
        match done.action {
            // These can only free a train that is held.
            Action::Move(..) | Action::Interlocking(Interlocking::SetRoute { .. }) => {
                let mover = if let Action::Move(id, _) = done.action { Some(id) } else { None };
                let noticed = self.runners.has_restless().then(|| noticed_by_the_restless(world, done, is_quiet));
                for held in self.runners.held().iter().filter(|held| Some(held.train) != mover) {
                    let is_near = held.stretch.touches(done.stretch) && done.bears_on(held.track);
                    if !is_near && noticed.is_none_or(|noticed| !held.stretch.touches(noticed)) {
                        continue;
                    } else if is_near || self.runners.driven() == Some(held.train) {
                        looks.push(full_look(held.train));
                    } else if self.runners.has_gained_room(held, self.now) {
                        looks.push((held.train, Look::AtTrainAhead));
                    }
                }
            }
            _ if done.scope == Scope::WholeLine || !self.record.mistakes.is_empty() => return self.replan_all(),
            _ => {
                let is_near =
                    |&id: &TrainId| self.runners.is_restless(id) || self.runners.can_see(world, id, done.stretch);
                looks.extend(world.trains().iter().map(|train| train.id).filter(is_near).map(full_look));
            }
        }
        for &(id, look) in &looks {
            self.runners.replan(world, &mut self.record, id, look, self.now);
        }
    }

    pub(in crate::sim) fn replan_all(&mut self) {
        let world = self.railway.view(&self.state);
        for train in world.trains() {
            self.runners.replan(world, &mut self.record, train.id, Look::Afresh, self.now);
        }
    }

    /// In a frozen run, a train goes no farther than so many places beyond the one that it is on.
    pub(in crate::sim) fn let_run(&mut self, id: TrainId, places: usize) -> Option<()> {
        self.runners.keep_distance(self.railway.view(&self.state), id, self.now);
        let (world, runner) = (self.railway.view(&self.state), self.runners.of_mut(id)?);
        self.record.note_motion(runner, self.now);
        runner.replan(runner.zones_within(world, world.train(id)?, places), self.now);
        Some(())
    }

    /// Nothing is amiss anywhere, and every train is at rest. It decides only how often a restless driver looks, but his
    /// times follow from that, and are kept as they have been released.
    pub(super) fn is_quiet(&mut self) -> bool {
        let world = self.railway.view(&self.state);
        is_ordinary(world) && self.current_advice.ledger(world).are_all_resting()
    }
}

/// On a quiet line, plain running is noticed only from the next hop.
fn noticed_by_the_restless(world: World, done: Done, is_quiet: bool) -> Stretch {
    match done.action {
        _ if is_quiet && done.scope <= Scope::Everyday => world.one_hop_wider(done.stretch),
        action if is_quiet && action.is_motion() => done.stretch,
        _ => world.line().whole(),
    }
}

/// Nothing has failed or been closed, and nobody holds or is agreeing anything.
fn is_ordinary(world: World) -> bool {
    let (truth, belief) = (&world.state.truth, &world.state.belief);
    let is_as_drawn = |id| {
        let post = world.post(id);
        post.closed == world.line().station(id).closed && !post.ctc_failed && post.points_failed == [false; 2]
    };
    let is_plain = |train| world.timetabled(train).works.is_none() && world.timetabled(train).shunts;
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
            .all(|driver| driver.told.is_empty() && driver.notice.is_none() && is_plain(driver.train))
}
