//! Keeps the advice up to date as a run goes on.
//!
//! A train's advice depends on the stretch around it, and on the claims that were consulted in giving it. After each
//! action it is given again if either has been touched, whether or not anything has failed.

use super::advice::{Advice, Next, Task, Wait};
use super::done::{Done, Scope, extent_with_bookings, is_everyday, is_in_trouble};
use super::steps::{advise_on_procedures, journey};
use super::traffic::{Ledger, Planner, appearance};
use crate::line::{StationId, Stretch, Track};
use crate::rules::{Action, Change, Interlocking, Move, Train, TrainId, World, telephone};

type Trains = smallvec::SmallVec<[TrainId; 4]>;

#[derive(Clone, Debug, Default)]
pub struct CurrentAdvice {
    /// That of `steps::advise`, less the trains that only have to run on.
    advice: Vec<Advice>,
    /// `None` once the way of working has changed, until it is next needed.
    ledger: Option<Ledger>,
    working: WayOfWorking,
    /// The trains whose advice others can change.
    watching: Vec<Watch>,
    /// By train: the station that it was last advised only to run on to.
    running_to: Vec<Option<StationId>>,
    /// Since the last update.
    stale: Stale,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    train: TrainId,
    /// Where others can change it.
    stretch: Stretch,
    /// The only track on which they can, for a train in a queue.
    track: Option<Track>,
    /// It has a route to be set, and waits for nothing.
    is_free: bool,
}

#[derive(Clone, Debug, Default)]
struct Stale {
    is_everything: bool,
    /// Where the procedures' own advice may have changed.
    procedures: Option<Stretch>,
    trains: Trains,
}

impl Stale {
    fn add(&mut self, train: TrainId) {
        if !self.trains.contains(&train) {
            self.trains.push(train);
        }
    }
}

/// As much of it as a step about one train can change: its arrival may be all that a procedure was waiting for.
#[derive(Clone, Debug, Default, PartialEq)]
struct WayOfWorking {
    procedures: usize,
    holds: usize,
    changes: Vec<Change>,
    /// For each procedure that is winding up, the first train that still needs it.
    last_users: Vec<Option<TrainId>>,
}

impl WayOfWorking {
    fn of(world: World) -> Self {
        let last_user = |procedure| {
            world.trains().iter().find(|train| telephone::depends_on_btv(world, train, procedure)).map(|train| train.id)
        };
        let (belief, ending) = (&world.state.belief, world.procedures().filter(|p| p.restoration_ordered));
        Self {
            procedures: belief.procedures.len(),
            holds: belief.holds.len(),
            changes: belief.changes.clone(),
            last_users: ending.map(last_user).collect(),
        }
    }
}

impl CurrentAdvice {
    pub fn advice(&self) -> &[Advice] {
        &self.advice
    }

    /// The move that brings a train onto the line, if its first station has room.
    pub fn appearance(&mut self, world: World, train: TrainId) -> Option<Action> {
        appearance(world, self.ledger(world), train)
    }

    pub fn ledger(&mut self, world: World) -> &Ledger {
        self.ledger.get_or_insert_with(|| {
            (self.working, self.stale.is_everything) = (WayOfWorking::of(world), true);
            Ledger::survey(world)
        })
    }

    /// For a change that is no action, such as a train added to the timetable.
    pub fn forget(&mut self) {
        self.ledger = None;
    }

    /// Takes note of what the action has made stale. `world` is as it has left it.
    pub fn note(&mut self, world: World, done: Done) {
        let may_have_changed = done.scope == Scope::Nearby || !self.working.last_users.is_empty();
        if done.scope == Scope::WholeLine || (may_have_changed && self.working != WayOfWorking::of(world)) {
            self.forget();
        }
        let Some(ledger) = &mut self.ledger else { return };
        let claims = match (done.scope, done.train) {
            (Scope::AlongTheLine, Some(train)) => ledger.follow_along(world, train),
            (Scope::OverPoints, Some(train)) => ledger.follow_over_points(world, train, done.stretch),
            (Scope::Everyday, Some(train)) => ledger.follow(world, train, done.stretch),
            (_, train) => Some(ledger.revise(world, train, done.stretch)),
        };
        let (stretch, can_only_free) = (
            claims.map_or(done.stretch, |claims| claims.union(done.stretch)),
            done.scope == Scope::AlongTheLine && claims.is_none(),
        );
        let is_touched = |watch: &&Watch| {
            is_in_trouble(world, watch.train)
                || (watch.stretch.touches(stretch) && done.bears_on(watch.track) && !(watch.is_free && can_only_free))
        };
        let touched = self.watching.iter().filter(is_touched).map(|watch| watch.train);
        touched.for_each(|train| self.stale.add(train));
        if let Some(train) = done.train.filter(|&train| !self.is_unchanged_by(world, done, train)) {
            self.stale.add(train);
        }
        if self.working.procedures + self.working.holds > 0 || world.has_blockages() {
            self.stale.procedures = Some(self.stale.procedures.map_or(done.stretch, |stale| stale.union(done.stretch)));
        }
    }

    /// Whether the train has only gone on as it was advised to.
    fn is_unchanged_by(&self, world: World, done: Done, train: TrainId) -> bool {
        let running_to = self.running_to.get(train.index()).copied().flatten();
        match done.action {
            _ if done.scope > Scope::Everyday => false,
            Action::Move(_, Move::ClearTail) => {
                running_to.is_some() || self.watching.iter().all(|watch| watch.train != train)
            }
            Action::Move(_, Move::Advance) => {
                running_to.zip(world.train(train)).is_some_and(|(to, train)| is_far_from(world, train, to))
            }
            _ => false,
        }
    }

    pub fn is_up_to_date(&self) -> bool {
        self.ledger.is_some()
            && !self.stale.is_everything
            && self.stale.procedures.is_none()
            && self.stale.trains.is_empty()
    }

    /// Gives the stale advice again. Returns whose it was, unless it was that of a procedure or of a train that has left.
    pub fn update(&mut self, world: World) -> Option<Trains> {
        self.ledger(world);
        let Stale { is_everything, procedures, mut trains } = std::mem::take(&mut self.stale);
        if is_everything {
            (self.advice, self.watching) = (Vec::new(), Vec::new());
            trains = world.trains().iter().map(|train| train.id).collect();
        }
        let stretch = if is_everything { Some(world.line().whole()) } else { procedures };
        let mut is_only_theirs = !stretch.is_some_and(|stretch| self.advise_procedures_again(world, stretch));
        for &id in trains.iter().filter(|&&id| world.train(id).is_none()) {
            self.watching.retain(|watch| watch.train != id);
            self.advice.retain(|advice| advice.task.train() != Some(id));
            is_only_theirs = false;
        }
        trains.iter().filter_map(|&id| world.train(id)).for_each(|train| _ = self.advise_again(world, train));
        (is_only_theirs && !is_everything).then_some(trains)
    }

    /// Returns whether that has changed anything.
    fn advise_procedures_again(&mut self, world: World, stretch: Stretch) -> bool {
        let count = self.advice.iter().take_while(|advice| advice.task.train().is_none()).count();
        let advice = advise_on_procedures(world, stretch, &self.advice[..count]);
        let has_changed = advice != self.advice[..count];
        if has_changed {
            self.advice.splice(..count, advice);
        }
        has_changed
    }

    fn advise_again(&mut self, world: World, train: &Train) -> Option<()> {
        let (id, planner) = (train.id, Planner::new(world, self.ledger.as_ref()?));
        if let Some(index) = self.watching.iter().position(|watch| watch.train == id) {
            self.watching.swap_remove(index);
        }
        let place = world.span_of(id, &self.advice, |advice| advice.task.train());
        self.advice.drain(place.clone());
        let others = self.advice.len();
        journey::advise(&planner, train, &mut self.advice);
        let (consulted, is_everyday) = (planner.claims.consulted(), is_everyday(world, id));
        let running_to = self.advice[others..].last().and_then(|&last| runs_on_to(world, last));
        self.advice.pop_if(|_| running_to.is_some());
        let is_watched = train.standing || self.advice.len() > others || consulted.is_some() || !is_everyday;
        self.running_to.resize(self.running_to.len().max(id.index() + 1), None);
        self.running_to[id.index()] = running_to.filter(|_| !is_watched);
        if is_watched {
            let is_a_route =
                |next| matches!(next, Next::Step(Action::Interlocking(Interlocking::SetRoute { clear: true, .. })));
            let is_free = is_everyday && matches!(self.advice[others..], [only] if is_a_route(only.next));
            let around = surroundings(world, train);
            let has_nothing = extent_with_bookings(world, train) == world.extent_of_train(train)
                && world.routes_in(around).all(|route| route.train != id || route.entered);
            // A works train chooses its station track by itself, with no claim.
            let is_queuing = consulted.is_none()
                && world.timetabled(id).works.is_none()
                && !is_in_trouble(world, id)
                && train.head.station().is_none()
                && has_nothing;
            self.watching.push(Watch {
                train: id,
                stretch: consulted.map_or(around, |more| more.union(around)),
                track: train.head.running_track().filter(|_| is_queuing),
                is_free,
            });
            self.advice[place.start..].rotate_left(others - place.start);
        }
        Some(())
    }
}

/// If the advice is only to go on toward a station that is still far off.
pub fn runs_on_to(world: World, advice: Advice) -> Option<StationId> {
    let (Task::Run(id), Next::Wait(Wait::Running { to, .. })) = (advice.task, advice.next) else { return None };
    let train = world.train(id)?;
    (is_far_from(world, train, to) && world.route_for(id, to, train.heading.opposite()).is_none()).then_some(to)
}

fn is_far_from(world: World, train: &Train, station: StationId) -> bool {
    !train.standing && train.head.station() != Some(station) && !journey::is_approaching(world, train, station)
}

/// From the open station behind the train to the first that it has no route into, or the next beyond one that it has.
fn surroundings(world: World, train: &Train) -> Stretch {
    let (extent, heading) = (extent_with_bookings(world, train), train.heading);
    let extent = world.widen(extent).unwrap_or(world.line().whole());
    let mut front = extent.end(heading);
    let is_let_in = |station| {
        train.head.station() == Some(station)
            || world.routes_at(station).any(|route| route.train == train.id)
            || world.entries_of(train.id).any(|entry| entry.stretch().has_station(station))
    };
    while is_let_in(front) && front != world.station_beyond(front, heading) {
        front = world.station_beyond(front, heading);
    }
    Stretch::between(extent.start(heading), front)
}
