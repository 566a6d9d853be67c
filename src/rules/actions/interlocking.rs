//! Routes, points and the signals that guard them.

use super::clearances::{self, Exit};
use super::{only_if, permits};
use crate::line::{BlockSystem, Direction, Family, Passage, Place, SignalId, StationId, StationTrack, Stretch, Track};
use crate::rules::blocks::exit_rules;
use crate::rules::catalogue::Verdict;
use crate::rules::{
    Breach, Charge, Clearance, Departure, Interlocking, NoticeKind, Party, Position, Procedure, Railway, Route, Rule,
    State, Train, TrainId, Working, World,
};

/// Whether whoever has to take the step can reach the equipment.
fn check_reach(world: World, step: Interlocking, verdict: &mut Verdict) {
    let (station, side, on_signal) = match step {
        Interlocking::SetRoute { passage, clear, .. } => {
            verdict.require(!clear || !world.has_no_panel(passage.station, passage.side), Rule::NoLocalPanel);
            (passage.station, passage.side, false)
        }
        Interlocking::ClearSignal(id) => (world.layout.signal(id).station, world.layout.signal(id).side(), true),
        // Points that lie straight can be left so, and whatever is set can be put back on the spot.
        Interlocking::LockThrough(station, _) if world.state.truth.diverging.iter().any(|p| p.station == station) => {
            (station, Direction::Up, true)
        }
        _ => return,
    };
    let is_remote = on_signal && world.line().centre_of_side(station, side).is_some()
        || world.operator(station, side) != Party::Station(station);
    verdict.require(!(is_remote && world.is_cut_off(station)), Rule::CtcOutOfOrder);
}

pub fn check(world: World, step: Interlocking, verdict: &mut Verdict) -> Option<()> {
    check_reach(world, step, verdict);
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let train = world.train(train)?;
            only_if(world.line().has_passage(passage) && world.can_be_routed_over(train, passage))?;
            if clear {
                check_clearing(world, passage, train.heading, Some(train.id), verdict)?;
            }
            check_points_free(world, passage, verdict);
            let departure = Departure { train: train.id, from: passage.station, track: passage.track };
            let on_bad_signals = world.booked(train.id).works.is_none()
                && world.hop_of(departure).is_some_and(|hop| {
                    let working = world.working(hop, passage.track, train.heading);
                    world.section_of(hop).block == BlockSystem::Bad
                        && matches!(working, Working::Signals | Working::Booked { notice: None, .. })
                });
            if passage.side == train.heading && world.lacks_signal(passage, train.heading) && on_bad_signals {
                verdict.require(
                    world.missing(departure, Exit::WithNoSignal).all(|own| own != Clearance::SeenClear),
                    Rule::ExitSeenClear,
                );
            }
            if passage.side != train.heading {
                permits::check_entry(world, passage, Some(train.id), false, verdict)?;
                verdict.require_none(world.holder_of(passage.station, passage.station_track), Rule::StationTrackTaken);
                let onward = |track| world.line().has_passage(Passage { side: train.heading, track, ..passage });
                let goes_on = (0..world.line().main_tracks(passage.station)).map(Track).any(onward);
                verdict.require(goes_on || passage.station == world.service(train.id).to, Rule::NoWayOn);
            }
        }
        Interlocking::CancelRoute(passage) => {
            let route = world.routes().find(|route| route.passage == passage)?;
            // An exit route was set for the station track that this route leads to.
            let onward = world.route_for(route.train, passage.station, route.heading).filter(|_| !route.is_exit());
            verdict.require_none(world.committed_to(route).or(onward.map(|onward| onward.train)), Rule::RouteInUse);
        }
        Interlocking::ClearSignal(id) => {
            let (signal, route) = (world.layout.signal(id), world.route_from(id));
            only_if(signal.kind.guards_route() && !world.post(signal.station).closed && route.is_none_or(|r| !r.open))?;
            let passage = route.map_or_else(|| likely_passage(world, id), |route| Some(route.passage))?;
            check_clearing(world, passage, signal.heading, route.map(|route| route.train), verdict)?;
            verdict.require(route.is_some(), Rule::SignalNeedsRoute);
        }
        Interlocking::CloseSignal(id) => {
            verdict
                .require_none(world.committed_to(world.route_from(id).filter(|route| route.open)?), Rule::RouteInUse);
        }
        Interlocking::LockThrough(station, track) => {
            let in_canton =
                |p: &Procedure| p.id.track == track && p.is_one_canton() && p.id.stretch.has_inside(station);
            let to_be_left_out =
                |change| world.left_out_by(change).any(|own| own == station && change.id.track == track);
            only_if(
                (world.procedures().any(in_canton) || world.changes().any(to_be_left_out))
                    && !world.is_through(station, track),
            )?;
            for side in Direction::BOTH {
                check_points_free(world, Passage::straight(station, side, track), verdict);
            }
            verdict.require_none(world.holder_of(station, StationTrack::Main(track)), Rule::StationTrackTaken);
        }
        Interlocking::UnlockThrough(station, track) => {
            only_if(world.state.indication.through.contains(&(station, track)))?;
            let regime = world.regime_at(station, track);
            let agreed = world.changes().any(|change| {
                change.is_agreed() && change.id.track == track && world.left_out_by(change).any(|own| own == station)
            });
            verdict.require(
                !world.is_left_out(station, track) && !agreed,
                regime.pick(Rule::BtThroughRouteFixed, Rule::ThroughRouteFixed),
            );
            verdict.require_none(
                world.booked_through(station, track),
                regime.pick(Rule::ThroughRoutes, Rule::BtvThroughRoute),
            );
            verdict.require_none(world.train_shown_on(world.through_places(station, track)), Rule::RouteInUse);
        }
    }
    Some(())
}

impl World<'_> {
    /// The train whose entry in the book takes it straight through the station.
    pub fn booked_through(self, station: StationId, track: Track) -> Option<TrainId> {
        let mut entries = self.procedures().flat_map(|procedure| &procedure.entries);
        entries.find(|e| e.departure.track == track && e.stretch().has_inside(station)).map(|entry| entry.train())
    }

    pub fn is_booked_through(self, train: TrainId, station: StationId) -> bool {
        self.entries_of(train).any(|entry| entry.stretch().has_inside(station))
    }

    /// Whether the train is the next to come to that passage's signal, and has no route there yet.
    pub fn can_be_routed_over(self, train: &Train, passage: Passage) -> bool {
        let Passage { station, side, station_track, track } = passage;
        if self.post(station).closed || self.route_for(train.id, station, side).is_some() {
            return false;
        }
        if side == train.heading {
            return station != self.service(train.id).to
                && self.station_track_of(train, station) == Some(station_track);
        }
        self.hop(station, side).and_then(|hop| self.next_to_arrive(hop, track, train.heading)) == Some(train.id)
    }

    /// The foremost train in the hop or, with none there, the one about to be sent into it.
    pub fn next_to_arrive(self, hop: Stretch, track: Track, heading: Direction) -> Option<TrainId> {
        let progress = |train: &Train| self.layout.end_of(train.head, heading).0 * heading.sign();
        let in_hop = |t: &&Train| {
            t.heading == heading
                && self.position(t) == Some(Position::OnLine { hop, track })
                && self.place_in_queue(t) == 0
        };
        let foremost =
            self.trains_in(hop).into_iter().filter(in_hop).max_by(|a, b| progress(a).total_cmp(&progress(b)));
        let routed = || self.routes_into(hop, track).find(|route| route.heading == heading).map(|route| route.train);
        let not_yet_in = |&id: &TrainId| self.train(id).is_some_and(|train| !self.has_reached(train, hop.end(heading)));
        let entries = self.procedure_on(hop, track).into_iter().flat_map(|procedure| &procedure.entries);
        let through = || {
            entries
                .filter(|entry| entry.stretch().has_inside(hop.start(heading)))
                .map(|entry| entry.train())
                .find(not_yet_in)
        };
        foremost.map(|train| train.id).or_else(routed).or_else(through)
    }
}

/// The way that a signal with no route would most naturally lead.
fn likely_passage(world: World, id: SignalId) -> Option<Passage> {
    let signal = world.layout.signal(id);
    let Place::Points(straight) = world.layout.next(signal.place, signal.heading, &[])? else { return None };
    if straight.side != signal.heading || matches!(straight.station_track, StationTrack::Main(_)) {
        return Some(straight);
    }
    let track = world.section_of(world.hop(signal.station, signal.heading)?).usual_track(signal.heading);
    Some(Passage { track, ..straight })
}

fn check_points_free(world: World, passage: Passage, verdict: &mut Verdict) {
    let conflicting =
        world.routes_at(passage.station).find(|route| route.passage.conflicts_with(passage)).map(|route| route.train);
    let on_points = || world.shows_occupied(Place::Points(passage));
    let locked = || passage.lanes().any(|lane| world.is_through(passage.station, Track(lane)));
    if conflicting.is_some() || on_points() || locked() {
        verdict.0.push(Breach { rule: Rule::RouteConflict, train: conflicting });
    }
}

/// What the book asks before a train is let into the station.
pub fn check_receiving(world: World, passage: Passage, train: Option<TrainId>, verdict: &mut Verdict) -> Option<()> {
    let hop = world.hop(passage.station, passage.side)?;
    let agreed = world.procedure_on(hop, passage.track).filter(|p| p.is_in_force() && p.charge == Charge::Stations);
    let granted = agreed.is_none_or(|procedure| procedure.entries.iter().any(|entry| Some(entry.train()) == train));
    verdict.require(granted, Rule::EntryAfterGranting);
    Some(())
}

/// What the way of working asks before a train is let out, on its signal or past it.
pub fn check_sending(world: World, passage: Passage, train: Option<TrainId>, verdict: &mut Verdict) -> Option<()> {
    let (hop, track, heading) = (world.hop(passage.station, passage.side)?, passage.track, passage.side);
    match world.working(hop, track, heading) {
        Working::Signals => {}
        Working::Barred(rule) => verdict.breaks(rule),
        Working::Booked { notice: Some(NoticeKind::Bt), .. } => verdict.breaks(Rule::BtExitsStayAtStop),
        Working::Booked { notice: Some(NoticeKind::Contravia), .. } => verdict.breaks(Rule::ContraviaExitsStayAtStop),
        Working::Booked { procedure, notice: None } => {
            let departure = train.map(|train| Departure { train, from: passage.station, track });
            verdict.0.extend(train.and_then(|train| world.canton_obstacle(procedure, hop, train)));
            verdict.require(
                departure.and_then(|departure| procedure.entry(departure)).is_some(),
                procedure.booking_rule(heading),
            );
        }
    }
    // A driver who holds an authorisation cannot know that another does too.
    let is_authorised = world.permits_on(hop).any(|held| Some(held.departure.train) == train);
    // Nor does a staff that is elsewhere hold any train back.
    verdict
        .0
        .extend(world.kept_off_by(hop, track, train).filter(|own| !is_authorised && own.rule != Rule::TokenIsHere));
    Some(())
}

fn check_clearing(
    world: World,
    passage: Passage,
    heading: Direction,
    train: Option<TrainId>,
    verdict: &mut Verdict,
) -> Option<()> {
    let is_for_works = train.is_some_and(|own| world.booked(own).works.is_some());
    verdict.require(!is_for_works, Rule::EvbSignalsClosed);
    if passage.side != heading {
        permits::check_entry(world, passage, train, true, verdict)?;
        return check_receiving(world, passage, train, verdict);
    }
    let (hop, track) = (world.hop(passage.station, heading)?, passage.track);
    verdict.require(!world.lacks_signal(passage, heading), Rule::NoExitSignal);
    check_sending(world, passage, train, verdict)?;
    let section = world.line().beside(passage.station, heading)?;
    verdict.require(!section.is_contravia(track, heading), Rule::NoWrongLineAspect);
    let departure = train.map(|train| Departure { train, from: passage.station, track });
    let without_atp = departure.is_some_and(|departure| world.holds(departure, Clearance::AtpOff).is_some());
    let family =
        if without_atp || world.family(hop, track) == Family::Bsl { Family::Bsl } else { section.block.family() };
    verdict.require(family == Family::Bt || !world.block_failed(hop, track), world.out_of_order_rule(hop));
    if let Some(rules) = exit_rules(family) {
        if section.block.is_two_way() && world.block_direction(hop, track) == Some(heading.opposite()) {
            verdict.0.push(Breach { rule: rules.direction, train: world.train_in_or_let_into(hop, track) });
        }
        let canton = world.canton_from(Some(Place::Points(passage)), heading).filter(|_| family.detects_trains());
        // With its own ATP off, a train gets no protection from the markers that still divide the hop for others.
        let whole_hop = world.places_of(hop, track).filter(|_| family != world.family(hop, track) && without_atp);
        verdict.require_none(world.train_shown_on(canton.chain(whole_hop)), rules.canton);
    }
    departure.into_iter().for_each(|departure| clearances::check_held(world, departure, Exit::OnSignal, verdict));
    Some(())
}

pub fn apply(railway: &Railway, state: &mut State, step: Interlocking) -> Option<()> {
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let heading = railway.view(state).service(train).heading();
            throw_points(state, passage);
            // What was seen of the line no longer holds once another train is routed onto it.
            state.each_clearance(|held| {
                held.clearance != Clearance::SeenClear
                    || held.used
                    || held.departure.train == train
                    || (held.departure.from, heading) != (passage.station, passage.side)
            });
            state.indication.routes.add(Route { passage, heading, train, open: false, entered: false });
            if clear {
                open_route(railway, state, passage)?;
            }
        }
        Interlocking::CancelRoute(passage) => cancel_route(railway, state, passage),
        Interlocking::ClearSignal(id) => open_route(railway, state, railway.view(state).route_from(id)?.passage)?,
        Interlocking::CloseSignal(id) => close_route(railway, state, railway.view(state).route_from(id)?.passage),
        Interlocking::LockThrough(station, track) => lock_through(state, station, track),
        Interlocking::UnlockThrough(station, track) => {
            state.indication.through.retain(|&lock| lock != (station, track))
        }
    }
    Some(())
}

pub fn lock_through(state: &mut State, station: StationId, track: Track) {
    Direction::BOTH.into_iter().for_each(|side| throw_points(state, Passage::straight(station, side, track)));
    state.indication.through.push((station, track));
}

pub fn throw_points(state: &mut State, passage: Passage) {
    state.truth.diverging.retain(|lying| !lying.conflicts_with(passage));
    state.truth.diverging.extend(passage.diverges().then_some(passage));
}

fn open_route(railway: &Railway, state: &mut State, passage: Passage) -> Option<()> {
    let hop = railway.view(state).hop(passage.station, passage.side)?;
    let route = state.indication.routes.over(passage)?;
    route.open = true;
    if route.is_exit() {
        *state.block_direction_mut(hop, passage.track) = Some(passage.side);
    }
    Some(())
}

pub fn close_route(railway: &Railway, state: &mut State, passage: Passage) {
    state.indication.routes.over(passage).into_iter().for_each(|route| route.open = false);
    if let Some(hop) = railway.view(state).hop(passage.station, passage.side) {
        release_direction(railway, state, hop, passage.track);
    }
}

pub fn cancel_route(railway: &Railway, state: &mut State, passage: Passage) {
    close_route(railway, state, passage);
    let of_the_route = |clearance| matches!(clearance, Clearance::SeenClear | Clearance::RouteConfirmed);
    let train = state.indication.routes.remove(passage).filter(|route| route.is_exit()).map(|route| route.train);
    state.each_clearance(|held| held.used || !of_the_route(held.clearance) || Some(held.departure.train) != train);
}

/// The block direction lapses once no train is on the track or on its way into it.
pub fn release_direction(railway: &Railway, state: &mut State, hop: Stretch, track: Track) {
    if railway.view(state).train_in_or_let_into(hop, track).is_none() {
        *state.block_direction_mut(hop, track) = None;
    }
}
