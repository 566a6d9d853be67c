//! What a train needs next in order to leave one station.

use super::exit;
use super::{Advice, Next, Regulation, Task, Wait, attempt};
use crate::line::{BlockSystem, Passage, StationId, StationTrack, Stretch, Track};
use crate::rules::{
    Action, Breach, Charge, ClearanceStep, Departure, Dispatch, Entry, Exit, Interlocking, NoticeKind, Procedure,
    Route, Rule, Train, Working, World,
};

pub enum Outcome {
    Authorised(Track),
    Needs(Advice),
}

/// How the train is to be let onto its track.
#[derive(Clone, Copy)]
pub enum Means<'a> {
    Signals,
    Book(&'a Procedure, Option<NoticeKind>),
}

#[derive(Clone, Copy)]
struct Leaving<'r, 'a> {
    world: World<'a>,
    regulation: &'r Regulation<'a>,
    train: &'r Train,
    hop: Stretch,
    passage: Passage,
    route: Option<&'a Route>,
}

pub fn advise(
    regulation: &Regulation,
    train: &Train,
    station: StationId,
    station_track: StationTrack,
) -> Option<Outcome> {
    let (world, heading) = (regulation.world, train.heading);
    let hop = world.hop(station, heading)?;
    let route = world.route_for(train.id, station, heading);
    if let Some(route) = route.filter(|route| world.committed_to(route).is_some()) {
        let departure = Departure { train: train.id, from: station, track: route.passage.track };
        return Some(if world.still_needs_go(train, world.signal_of(route)?) {
            Outcome::Needs(Advice {
                task: Task::Send { train: train.id, from: station },
                next: attempt(world, Action::Dispatch(departure, Dispatch::Go)),
            })
        } else {
            Outcome::Authorised(departure.track)
        });
    }
    let choice = regulation.track_for(train, hop, station_track);
    let usual = world.section_of(hop).usual_track(heading);
    let routine = match choice {
        Ok((track, Means::Signals)) => {
            exit::is_routine(world, train, Passage { station, side: heading, station_track, track })
        }
        Ok(_) => false,
        Err(_) => {
            world.procedure_on(hop, usual).is_none()
                && !world.block_failed(hop, usual)
                && !world.is_out_of_use(hop, usual)
        }
    };
    let send = Task::Send { train: train.id, from: station };
    let needs = |task, next| Some(Outcome::Needs(Advice { task, next }));

    if let Some(undoing) = undo(world, train, station, choice.ok().map(|(track, _)| track)) {
        return needs(
            if matches!(undoing, Next::Step(Action::Interlocking(_))) { Task::Run(train.id) } else { send },
            undoing,
        );
    }
    let task = if routine { Task::Run(train.id) } else { send };
    let on_notice = matches!(choice, Ok((_, Means::Book(_, Some(_)))));
    // After a restoration, the driver is told that the block is back.
    let restoring = matches!(choice, Err(Breach { rule: Rule::RestorationUnderWay, .. }));
    if !on_notice && !restoring && world.notice_of(train).is_some_and(|notice| notice.stretch().contains(hop)) {
        let inside = train.stands_in(station);
        let running = Next::Wait(Wait::Running { train: train.id, to: station });
        return needs(send, if inside { attempt(world, Action::EndNotice(train.id)) } else { running });
    }
    let (track, means) = match choice {
        Ok(choice) => choice,
        Err(breach) => return needs(task, Next::Wait(Wait::Rule(breach))),
    };
    if let Some(signal) = route.filter(|route| route.open).and_then(|route| world.signal_of(route)) {
        match means {
            _ if on_notice => {
                return needs(task, attempt(world, Action::Interlocking(Interlocking::CloseSignal(signal))));
            }
            Means::Book(procedure, _) if procedure.nominal => {}
            _ if world.cannot_clear(signal, track) => {}
            _ => return Some(Outcome::Authorised(track)),
        }
    }
    let passage = Passage { station, side: heading, station_track, track };
    let leaving = Leaving { world, regulation, train, hop, passage, route };
    let next = match means {
        Means::Signals => leaving.on_signals()?,
        Means::Book(procedure, notice) => leaving.by_the_book(procedure, notice)?,
    };
    // A route that cannot be used would only keep opposing trains out of the station.
    let idle =
        matches!(next, Next::Wait(Wait::Rule(_) | Wait::NoRoom { .. } | Wait::Crossing { .. })) && route.is_some();
    if idle && !world.entries_of(train.id).any(|entry| entry.departure.from == station) {
        return needs(task, attempt(world, Action::Interlocking(Interlocking::CancelRoute(passage))));
    }
    let in_vain =
        on_notice || matches!(next, Next::Wait(wait) if !matches!(wait, Wait::Running { .. } | Wait::Due { .. }));
    let withdraw = reserved(world, train)
        .filter(|own| in_vain && own.from == station)
        .map(|own| Action::Clearance(own, ClearanceStep::Withdraw))
        .find(|&action| world.refusal(action).is_none());
    needs(task, withdraw.map_or(next, Next::Step))
}

/// The requests and grants that the books hold for a train that has yet to use them.
fn unused_bookings<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Departure> + 'a {
    let requests = world.procedures().flat_map(|procedure| &procedure.requests).map(|request| request.departure);
    let entries = world.entries_of(train.id).filter(|entry| !entry.departed).map(|entry| entry.departure);
    requests.filter(|departure| departure.train == train.id).chain(entries)
}

/// The departures, not yet made, for which the train keeps other trains off a hop.
fn reserved<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Departure> + 'a {
    let unused = world.clearances().filter(|held| !held.used && held.clearance.is_exclusive());
    unused.map(|held| held.departure).filter(|departure| departure.train == train.id)
}

/// Takes back what was prepared for another track, or for stations that the train is not on its way to.
fn undo(world: World, train: &Train, station: StationId, chosen: Option<Track>) -> Option<Next> {
    let route = world.route_for(train.id, station, train.heading);
    let booking = unused_bookings(world, train).find(|departure| departure.from == station);
    let astray = |track| Some(track) != chosen;
    if let Some(route) = route.filter(|route| astray(route.passage.track)) {
        return Some(attempt(world, Action::Interlocking(Interlocking::CancelRoute(route.passage))));
    }
    if let Some(booking) = booking.filter(|booking| astray(booking.track)) {
        return Some(attempt(world, Action::Dispatch(booking, Dispatch::Cancel)));
    }
    if let Some(own) = reserved(world, train).find(|own| own.from == station && astray(own.track)) {
        return Some(attempt(world, Action::Clearance(own, ClearanceStep::Withdraw)));
    }
    let next_station = world.hop(station, train.heading)?.end(train.heading);
    if route.is_none() && booking.is_none() { withdraw_from(world, train, next_station) } else { None }
}

/// Takes back something prepared for the train at this station or beyond.
pub fn withdraw_from(world: World, train: &Train, station: StationId) -> Option<Next> {
    let beyond = |other: StationId| !other.is_before(station, train.heading);
    let mut routes: Vec<_> =
        world.routes().filter(|route| route.train == train.id && beyond(route.passage.station)).collect();
    routes.sort_by_key(|route| super::prospects::progress(route.passage.station, train.heading));
    let bookings = unused_bookings(world, train).filter(|departure| beyond(departure.from));
    routes
        .iter()
        .map(|route| Action::Interlocking(Interlocking::CancelRoute(route.passage)))
        .chain(bookings.map(|departure| Action::Dispatch(departure, Dispatch::Cancel)))
        .chain(
            reserved(world, train)
                .filter(|own| beyond(own.from))
                .map(|own| Action::Clearance(own, ClearanceStep::Withdraw)),
        )
        .find(|&action| world.refusal(action).is_none())
        .map(Next::Step)
}

/// Sets the route, after freeing any through route that lies across it.
pub fn routing(world: World, train: &Train, passage: Passage, clear: bool) -> Action {
    Action::Interlocking(match passage.lanes().map(Track).find(|&lane| world.is_through(passage.station, lane)) {
        Some(lane) => Interlocking::UnlockThrough(passage.station, lane),
        None => Interlocking::SetRoute {
            train: train.id,
            passage,
            clear: clear && !world.has_no_panel(passage.station, passage.side),
        },
    })
}

impl Leaving<'_, '_> {
    fn departure(self) -> Departure {
        Departure { train: self.train.id, from: self.passage.station, track: self.passage.track }
    }

    fn dispatch(self, step: Dispatch) -> Next {
        attempt(self.world, Action::Dispatch(self.departure(), step))
    }

    fn next_station(self) -> StationId {
        self.hop.end(self.train.heading)
    }

    fn until_standing(self) -> Option<Next> {
        let running = Wait::Running { train: self.train.id, to: self.passage.station };
        (!self.train.stands_in(self.passage.station)).then_some(Next::Wait(running))
    }

    fn until_due(self) -> Option<Next> {
        let at = self.passage.station;
        let due = Next::Wait(Wait::Due { train: self.train.id, at });
        self.world.must_stop_at(self.train, at).then(|| self.until_standing().unwrap_or(due))
    }

    fn until_room(self, to: StationId) -> Option<Next> {
        self.regulation.until_room(self.train, self.hop, self.passage.track, to).map(Next::Wait)
    }

    fn let_out(self) -> Option<Next> {
        let block = self.world.section_of(self.hop).block;
        let needs_stop = exit::manner(self.world, self.passage) != Exit::OnSignal
            || block.is_unstaffed()
            || block == BlockSystem::Token;
        self.until_standing().filter(|_| needs_stop).or_else(|| exit::advise(self.world, self.train, self.passage))
    }

    fn order_to_go(self) -> Next {
        match self.dispatch(Dispatch::Go) {
            Next::Wait(Wait::Rule(Breach { rule: Rule::GoWhenReady, .. })) => {
                Next::Wait(Wait::Running { train: self.train.id, to: self.passage.station })
            }
            next => next,
        }
    }

    /// The exit signal, where there is one, and then marche el tren or the señal de paso.
    fn under_nominal_bt(self) -> Option<Next> {
        match (exit::manner(self.world, self.passage), self.route) {
            (Exit::WithNoSignal, None) => {
                Some(attempt(self.world, routing(self.world, self.train, self.passage, false)))
            }
            (Exit::WithNoSignal, Some(_)) | (Exit::OnSignal, Some(Route { open: true, .. })) => {
                Some(self.order_to_go())
            }
            _ => self.let_out(),
        }
    }

    fn lock_through(self, entry: &Entry) -> Option<Next> {
        let track = self.passage.track;
        let station = entry.stretch().inner_stations().find(|&station| !self.world.is_through(station, track))?;
        Some(attempt(self.world, Action::Interlocking(Interlocking::LockThrough(station, track))))
    }

    fn until_overtaken(self) -> Option<Next> {
        let by = self.regulation.overtaker(self.train, self.passage.station);
        by.filter(|_| self.passage.station_track.is_loop() && self.route.is_none())
            .map(|by| Next::Wait(Wait::Overtaking { by }))
    }

    fn on_signals(self) -> Option<Next> {
        // A signal that is open has given the train the line already.
        let room = || self.until_room(self.next_station()).filter(|_| self.route.is_none_or(|route| !route.open));
        self.until_due().or_else(|| self.until_overtaken()).or_else(room).or_else(|| self.let_out())
    }

    fn by_the_book(self, procedure: &Procedure, notice: Option<NoticeKind>) -> Option<Next> {
        let obstacle = self.world.canton_obstacle(procedure, self.hop, self.train.id);
        let Some(entry) = procedure.entry(self.departure()) else {
            let wait = obstacle.map(|breach| Next::Wait(Wait::Rule(breach)));
            return Some(match procedure.charge {
                Charge::Stations => self
                    .until_overtaken()
                    .filter(|_| procedure.request(self.departure()).is_none())
                    .unwrap_or_else(|| self.agree_the_line(procedure, wait)),
                Charge::Ctc => wait.unwrap_or_else(|| self.book(procedure)),
            });
        };
        let further_barred = self
            .world
            .hops(entry.stretch(), self.train.heading)
            .any(|hop| matches!(self.world.working(hop, self.passage.track, self.train.heading), Working::Barred(_)));
        if obstacle.is_some() || further_barred {
            return Some(self.dispatch(Dispatch::Cancel));
        }
        match notice {
            Some(kind) => Some(self.send_on_notice(procedure, entry, kind)),
            None if procedure.nominal => self.until_due().or_else(|| self.under_nominal_bt()),
            None => self.until_due().or_else(|| self.lock_through(entry)).or_else(|| self.let_out()),
        }
    }

    /// Another train has asked for the canton, or has it and has not left: they go one at a time.
    fn until_its_turn(self, procedure: &Procedure) -> Option<Next> {
        let asking =
            procedure.requests.iter().filter(|request| !request.refused).map(|request| request.departure.train);
        let leaving = procedure.entries_in(self.hop).filter(|entry| !entry.departed).map(Entry::train);
        let other = asking.chain(leaving).find(|&train| train != self.train.id)?;
        Some(Next::Wait(Wait::Rule(Breach { rule: Rule::CantonFree, train: Some(other) })))
    }

    fn agree_the_line(self, procedure: &Procedure, canton_taken: Option<Next>) -> Next {
        let cannot_receive = canton_taken.or_else(|| self.until_room(procedure.other_end(self.passage.station)));
        match procedure.request(self.departure()) {
            // The sender knows the canton from his own book, but not the other station's tracks.
            None => {
                canton_taken.or_else(|| self.until_its_turn(procedure)).unwrap_or_else(|| self.dispatch(Dispatch::Ask))
            }
            Some(request) if request.refused => cannot_receive.unwrap_or_else(|| self.dispatch(Dispatch::Invite)),
            Some(_) => self.dispatch(if cannot_receive.is_some() { Dispatch::Refuse } else { Dispatch::Grant }),
        }
    }

    fn book(self, procedure: &Procedure) -> Next {
        // A contravía train stops for its next notice anyway, so one hop is closed before the next begins.
        if let Some(wait) = self.until_standing().filter(|_| procedure.is_contravia(self.train.heading)) {
            return wait;
        }
        match self.regulation.ctc_target(self.train, procedure, self.hop) {
            Ok(to) => self.until_its_turn(procedure).unwrap_or_else(|| self.dispatch(Dispatch::Book { to })),
            Err(wait) => Next::Wait(wait),
        }
    }

    fn send_on_notice(self, procedure: &Procedure, entry: &Entry, kind: NoticeKind) -> Next {
        let world = self.world;
        if let Some(lock) = self.lock_through(entry) {
            return lock;
        }
        if self.route.is_none() {
            return attempt(world, routing(world, self.train, self.passage, false));
        }
        if world.holds_notice_for(self.train, self.departure(), kind) {
            return self.until_due().unwrap_or_else(|| self.order_to_go());
        }
        let to = if procedure.charge == Charge::Ctc { entry.to } else { self.farthest_notice(entry.to) };
        if world.notice_for(self.departure(), to).is_some_and(|notice| !world.is_authorised(&notice)) {
            return self.dispatch(Dispatch::AuthoriseNotice { to });
        }
        let carries_go = world.notice_carries_go(self.departure());
        let wait = self.until_standing().or(self.until_due().filter(|_| carries_go));
        wait.unwrap_or_else(|| self.dispatch(Dispatch::Notify { to }))
    }

    /// One notice for as much of the journey as the rules allow saves the train a stop at each station.
    fn farthest_notice(self, first: StationId) -> StationId {
        let (world, heading) = (self.world, self.train.heading);
        let farther = |&from: &StationId| {
            let procedure = world
                .procedure_on(world.hop(from, heading)?, self.passage.track)
                .filter(|p| !world.is_winding_up(p))?;
            let to = procedure.id.stretch.end(heading);
            (world.service(self.train.id).journey().has_station(to) && world.may_reach(self.departure(), to))
                .then_some(to)
        };
        std::iter::successors(Some(first), farther).last().unwrap_or(first)
    }
}
