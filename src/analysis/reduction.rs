//! Which steps are *sure*: taken at once, with no other ordering tried.
//!
//! A hazard happens in one place. So the search is made once for each hop, the *focus*: there and at
//! its two stations everything is interleaved and anything may go wrong, while trains are brought
//! there and taken away as soon as the rules allow. A train's delay elsewhere is then stood for by
//! its appearing later. Within the focus, a train waits only where that can matter: in a station,
//! at the last signal before one, and on points that another train is about to take with no route.

use crate::guide::{Advice, Task};
use crate::line::{Direction, Passage, Place, SignalKind, StationId, Stretch};
use crate::rules::{
    Action, ChangeStep, ClearanceStep, Dispatch, Establishing, Interlocking, Move, Notifying, Position, Procedure,
    Regime, Train, TrainId, World, driver, telephone, works,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Focus(pub Stretch);

impl Focus {
    /// Whether the hop is the focus, or shares a canton with it.
    fn has_hop(self, world: World, hop: Stretch) -> bool {
        let shares = |canton: Stretch| canton.overlaps(self.0);
        shares(hop)
            || world.procedures().any(|procedure| {
                procedure.is_in_force() && procedure.id.stretch.overlaps(hop) && shares(procedure.canton_of(hop))
            })
    }

    fn has_way_out(self, world: World, station: StationId, side: Direction) -> bool {
        world.hop(station, side).is_some_and(|hop| self.has_hop(world, hop))
    }

    /// Whether the train is in the focus, or about to be sent into it.
    pub fn has_train(self, world: World, train: &Train) -> bool {
        if world.timetabled(train.id).works.is_some() {
            return self.has_hop(world, world.timetabled(train.id).journey());
        }
        let is_booked = || world.entries_of(train.id).any(|entry| self.has_hop(world, entry.stretch()));
        match world.position(train) {
            Some(Position::InStation { station, .. }) => self.has_way_out(world, station, train.heading) || is_booked(),
            Some(Position::OnLine { hop, .. }) => self.has_hop(world, hop),
            None => false,
        }
    }

    /// `may_err` is whether a mistake can still be made.
    pub fn is_sure_move(self, world: World, train: &Train, step: Move, may_err: bool) -> bool {
        let others = || world.trains().iter().filter(|other| other.id != train.id);
        let could_start = |other| may_err || driver::ahead(world, other).next().is_some_and(|ahead| ahead.may_enter);
        match (step, train.head) {
            // Working takes time, during which anything may happen.
            (Move::Ready, place) if works::is_work_site(world, train, place) => !self.has_train(world, train),
            (Move::StopShort(_), _) => !may_overshoot(world, train),
            (Move::Advance, Place::Points(passage)) => {
                let fouls = |other| {
                    unrouted_points(world, other).is_some_and(|other_passage| other_passage.conflicts_with(passage))
                        && could_start(other)
                };
                !(self.0.has_station(passage.station) && others().any(fouls))
            }
            // One that has been let go is on no track circuit yet.
            (Move::Advance, Place::Platform { station, .. }) => {
                world.is_booked_through(train.id, station) || !self.has_way_out(world, station, train.heading)
            }
            (Move::Advance, Place::OpenLine { section, track, piece }) if self.0.overlaps(section.stretch()) => {
                // A train on sight would stop short of one at the last signal, but not of one that is farther off.
                let is_first =
                    piece == if train.heading == Direction::Up { 0 } else { world.layout.piece_count(section) - 1 };
                let is_shared = world.line().section(section).block.is_two_way()
                    || world
                        .procedure_on(section.stretch(), track)
                        .is_some_and(|procedure| procedure.regime == Regime::Btv);
                let is_contravia = world.line().section(section).is_contravia(track, train.heading);
                let faces = |other: &Train| {
                    other.heading != train.heading && other.stands_in(section.stretch().end(train.heading))
                };
                // With no route to wait for, it has nowhere else to wait.
                unrouted_points(world, train).is_none()
                    && !(is_first
                        && is_shared
                        && others().any(|other| faces(other) && (is_contravia || could_start(other))))
            }
            _ => true,
        }
    }

    pub fn is_sure_step(self, world: World, advice: &Advice) -> bool {
        let Some(action) = advice.step() else { return false };
        // An EVB bears on its track from either end, whichever way its train is facing.
        if let Task::Works(train) = advice.task {
            return !self.has_hop(world, world.timetabled(train).journey());
        }
        let heading = |train: TrainId| world.service(train).heading();
        // A train that has been through the focus stays in its station for another to come up behind it.
        let is_followed = |train, from| {
            let follows =
                |other: &Train| other.id != train && other.heading == heading(train) && self.has_train(world, other);
            self.0.has_station(from) && world.trains().iter().any(follows)
        };
        let is_sure_departure =
            |train, from| !self.has_way_out(world, from, heading(train)) && !is_followed(train, from);
        match (action, advice.task) {
            // Another train may be sent out ahead of it first.
            (Action::Move(train, Move::PassOnOwnCheck(signal)), _) => {
                let signal = world.layout.signal(signal);
                signal.kind != SignalKind::Exit || !is_followed(train, signal.station)
            }
            (Action::Move(train, Move::Leave), _) => !is_followed(train, world.service(train).to),
            (Action::Move(..) | Action::Tell(..) | Action::Change(_, ChangeStep::Authorise), _) => true,
            (
                Action::Establish(_, Establishing::Authorise | Establishing::CallForRcs | Establishing::ReportFailure),
                _,
            ) => true,
            _ if is_paperwork(action) => true,
            (
                Action::Clearance(_, ClearanceStep::Release | ClearanceStep::Unblock | ClearanceStep::ConfirmArrival),
                _,
            ) => true,
            (Action::Establish(id, _) | Action::Restore(id, _), _) => !id.stretch.overlaps(self.0),
            (Action::Dispatch(departure, Dispatch::Ask | Dispatch::Book { .. }), _) => {
                is_sure_departure(departure.train, departure.from)
            }
            // Once asked for, a departure is carried on up to the step that lets the train go.
            (Action::Dispatch(departure, Dispatch::Grant), _)
                if is_calm(world, departure.from, heading(departure.train)) =>
            {
                true
            }
            (Action::Notice(departure, Notifying::Notify { .. }), _)
                if is_calm(world, departure.from, heading(departure.train))
                    && !telephone::notice_carries_go(world, departure) =>
            {
                true
            }
            (Action::Dispatch(departure, _) | Action::Notice(departure, _) | Action::Clearance(departure, _), _) => {
                !self.has_way_out(world, departure.from, heading(departure.train))
            }
            (Action::Interlocking(Interlocking::SetRoute { train, passage, clear }), _) => {
                let is_begun = passage.side != heading(train)
                    || world.entries_of(train).any(|entry| entry.departure.from == passage.station);
                // One that has been let go with no route may start before it gets one.
                let is_let_go = || {
                    let here = world.train(train);
                    here.is_some_and(|here| driver::ahead(world, here).next().is_some_and(|ahead| ahead.may_enter))
                };
                if is_begun {
                    !self.has_way_out(world, passage.station, passage.side)
                        || (!clear
                            && passage.side == heading(train)
                            && is_calm(world, passage.station, passage.side)
                            && !is_let_go())
                } else {
                    is_sure_departure(train, passage.station)
                }
            }
            (_, Task::Change(id)) => world
                .change(id)
                .and_then(|change| world.extent_of(change))
                .is_some_and(|stretch| !stretch.overlaps(self.0)),
            (_, task) => task.train().and_then(|id| world.train(id)).is_some_and(|train| !self.has_train(world, train)),
        }
    }
}

/// Whether the train, braking hard on a station's points, may come to a stand only beyond them.
pub fn may_overshoot(world: World, train: &Train) -> bool {
    matches!(train.head, Place::Points(_))
        && !train.standing
        && world.stoppages_of(train.id).any(|stoppage| stoppage.cause.is_emergency())
        && driver::ahead(world, train).next().is_some_and(|ahead| ahead.may_enter)
}

/// It only frees the canton, or writes down what has happened.
fn is_paperwork(action: Action) -> bool {
    matches!(
        action,
        Action::Notice(_, Notifying::AuthoriseNotice { .. })
            | Action::Dispatch(_, Dispatch::LogDeparture | Dispatch::VouchForArrival | Dispatch::ReportArrival)
    )
}

/// The points that come next for the train, if no route is set over them for it.
fn unrouted_points(world: World, train: &Train) -> Option<Passage> {
    let Place::Points(next) = world.next_place(train.head, train.heading)? else { return None };
    world.route_for(train.id, next.station, next.side).is_none().then_some(next)
}

/// Whether no BT or BTV is being established, changed or ended on that side of the station.
fn is_calm(world: World, station: StationId, side: Direction) -> bool {
    world.hop(station, side).is_some_and(|hop| {
        let is_in_flux = |procedure: &Procedure| {
            procedure.id.stretch.overlaps(hop)
                && (procedure.is_being_established() || telephone::is_winding_up(world, procedure))
        };
        !world.procedures().any(is_in_flux) && world.changes().next().is_none()
    })
}
