//! An action that has been carried out, and how much of the line it can have changed.

use super::advice::Task;
use crate::line::{Place, Stretch, Track};
use crate::rules::{Action, Interlocking, Move, Procedure, Train, TrainId, World};

#[derive(Clone, Copy, Debug)]
pub struct Done {
    pub action: Action,
    pub train: Option<TrainId>,
    pub scope: Scope,
    /// It has changed nothing elsewhere.
    pub stretch: Stretch,
    /// Nor on any other track than this, if it is an everyday action that keeps to one.
    track: Option<Track>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    /// An everyday train's head or tail goes on along the open line, which can free another train but stop none.
    AlongTheLine,
    /// Its head or tail comes off points, which gives it no spot and takes none away.
    OverPoints,
    /// Any other move of such a train, or its route with the signal opened. It takes nothing back from another.
    Everyday,
    /// Anything else that is done about one train or at one station.
    Nearby,
    /// It changes how a track is worked, and with that which way is best for any train that will come to it.
    WholeLine,
}

impl Done {
    /// Asked before it happens.
    pub fn of(world: World, action: Action) -> Self {
        let mut done = Self::everyday(world, action).or_else(|| Self::nearby(world, action)).unwrap_or(Self {
            action,
            train: None,
            scope: Scope::WholeLine,
            stretch: world.line().whole(),
            track: None,
        });
        // What happens anywhere in a BT or BTV bears on all of it.
        let place = done.stretch;
        for procedure in
            world.procedures().filter(|procedure| !procedure.nominal && procedure.id.stretch.touches(place))
        {
            done.stretch = done.stretch.union(procedure.id.stretch);
        }
        done
    }

    /// Whether it can matter to a train that has to do only with that track, if it has.
    pub fn bears_on(self, track: Option<Track>) -> bool {
        self.track.zip(track).is_none_or(|(ours, theirs)| ours == theirs)
    }

    fn everyday(world: World, action: Action) -> Option<Self> {
        // The place is the one that is taken or freed.
        let (id, stretch, scope, place) = match action {
            Action::Move(id, Move::Appear(_)) => {
                (id, Stretch::at(world.services().get(id.index())?.from), Scope::Everyday, None)
            }
            Action::Move(id, step @ (Move::Advance | Move::ClearTail | Move::Halt | Move::Ready | Move::Leave)) => {
                let train = world.train(id)?;
                let place = match step {
                    Move::Advance => Some(entered_rightly(world, train)?),
                    Move::ClearTail => train.body.first().copied(),
                    _ => None,
                };
                let left = if step == Move::Advance { Some(train.head) } else { place };
                let scope = match (left, place) {
                    (Some(Place::Points(passage)), _) if !world.post(passage.station).closed => Scope::OverPoints,
                    (Some(Place::OpenLine { .. }), Some(Place::OpenLine { .. })) => Scope::AlongTheLine,
                    _ => Scope::Everyday,
                };
                (id, world.extent_of_train(train), scope, place)
            }
            Action::Interlocking(Interlocking::SetRoute { train, passage, clear: true }) => {
                (world.train(train)?.id, Stretch::at(passage.station), Scope::Everyday, Some(Place::Points(passage)))
            }
            _ => return None,
        };
        let track = place.and_then(Place::running_track);
        is_everyday(world, id).then_some(Self { action, train: Some(id), scope, stretch, track })
    }

    fn nearby(world: World, action: Action) -> Option<Self> {
        let (id, station) = match action {
            Action::Move(id, _) | Action::Rebase(id, _) if is_in_trouble(world, id) => return None,
            Action::Move(id, Move::Advance) => entered_rightly(world, world.train(id)?).map(|_| (Some(id), None))?,
            Action::Move(id, _) | Action::EndNotice(id) => (Some(id), None),
            Action::Tell(id, station) => (Some(id), Some(station)),
            Action::Rebase(id, signal) => (Some(id), Some(world.layout.signal(signal).station)),
            Action::Dispatch(departure, _) | Action::Notice(departure, _) | Action::Clearance(departure, _) => {
                (Some(departure.train), Some(departure.from))
            }
            Action::Interlocking(_) => match Task::of(world, action) {
                Some(Task::Trouble(_)) => return None,
                task => (task.and_then(Task::train), world.station_of(action)),
            },
            _ => return None,
        };
        let train = id.and_then(|id| world.train(id)).map(|train| extent_with_bookings(world, train));
        let around = station.map(Stretch::at).into_iter().chain(train).reduce(Stretch::union)?;
        Some(Self { action, train: id, scope: Scope::Nearby, stretch: world.one_hop_wider(around), track: None })
    }
}

/// The next place, unless it is on a route that was set for another train.
fn entered_rightly(world: World, train: &Train) -> Option<Place> {
    let place = world.next_place(train.head, train.heading)?;
    let Place::Points(passage) = place else { return Some(place) };
    world.routes_at(passage.station).all(|route| route.passage != passage || route.train == train.id).then_some(place)
}

/// Where the train is, and all that the books and the block hold for it.
pub fn extent_with_bookings(world: World, train: &Train) -> Stretch {
    let held = world.clearances().filter(|held| held.departure.train == train.id).map(|held| held.hop);
    let booked = world.entries_of(train.id).map(|entry| entry.stretch());
    booked.chain(held).fold(world.extent_of_train(train), Stretch::union)
}

/// Whether the train runs on the block's signals and nothing else. The block can turn against one that its circuits
/// do not show, whatever its driver saw when he last looked.
pub fn is_everyday(world: World, train: TrainId) -> bool {
    let (service, belief) = (world.timetabled(train), &world.state.belief);
    let is_in_book = |procedure: &Procedure| {
        procedure.entries.iter().any(|entry| entry.train() == train)
            || procedure.requests.iter().any(|request| request.departure.train == train)
    };
    service.works.is_none()
        && service.shunts
        && !is_in_trouble(world, train)
        && world.driver(train).is_none_or(|driver| driver.notice.is_none())
        && !world.runs_on_sight(train)
        && !belief.procedures.iter().any(is_in_book)
        && belief.authorities.iter().all(|&(holder, ..)| holder != train)
        && world.clearances().all(|held| held.departure.train != train)
}

/// Whether it has to stop, is on an errand, or is driven or detected amiss. Whatever it does may then change how a
/// track is worked.
#[inline]
pub fn is_in_trouble(world: World, train: TrainId) -> bool {
    let troubles = world.troubles();
    troubles.stoppages.iter().any(|stoppage| stoppage.train == train)
        || world.errand(train).is_some()
        || world.set_back_of(train).is_some()
        || troubles.undetected.contains(&train)
        || world.driver(train).is_some_and(|driver| driver.haste.is_some() || driver.is_seen_astray())
}
