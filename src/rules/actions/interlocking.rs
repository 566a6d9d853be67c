//! Routes, points and the signals that guard them.

use super::only_if;
use crate::line::{Direction, Passage, Place, SignalId, StationId, StationTrack, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::world::through_places;
use crate::rules::{
    Breach, Charge, Departure, Interlocking, NoticeKind, Position, Railway, Route, Rule, State, Train, TrainId,
    Working, World,
};

pub fn check(world: World, step: Interlocking, verdict: &mut Verdict) -> Option<()> {
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let train = world.train(train)?;
            only_if(world.line().has_passage(passage) && world.can_be_routed_over(train, passage))?;
            if clear {
                check_clearing(world, passage, train.heading, Some(train.id), verdict)?;
            }
            check_points_free(world, passage, verdict);
            if passage.side != train.heading {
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
            let procedure = world.procedure_on(world.hop(station, Direction::Up)?, track)?;
            only_if(
                procedure.is_ctc_bt() && procedure.id.stretch.has_inside(station) && !world.is_through(station, track),
            )?;
            for side in Direction::BOTH {
                check_points_free(world, Passage::straight(station, side, track), verdict);
            }
            verdict.require_none(world.holder_of(station, StationTrack::Main(track)), Rule::StationTrackTaken);
        }
        Interlocking::UnlockThrough(station, track) => {
            only_if(world.state.indication.through.contains(&(station, track)))?;
            verdict.require_none(world.booked_through(station, track), Rule::ThroughRoutes);
            verdict.require_none(world.train_shown_on(through_places(station, track)), Rule::RouteInUse);
        }
    }
    Some(())
}

impl World<'_> {
    pub fn out_of_order_rule(self, hop: Stretch) -> Rule {
        if self.section_of(hop).block.has_signal_cantons() { Rule::BaOutOfOrder } else { Rule::BlaOutOfOrder }
    }

    /// The train whose entry in the book takes it straight through the station.
    pub fn booked_through(self, station: StationId, track: Track) -> Option<TrainId> {
        let mut entries = self.procedures().flat_map(|procedure| &procedure.entries);
        entries.find(|e| e.departure.track == track && e.stretch().has_inside(station)).map(|entry| entry.train())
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
        let in_hop = |t: &&Train| t.heading == heading && self.position(t) == Some(Position::OnLine { hop, track });
        let foremost = self.trains().iter().filter(in_hop).max_by(|a, b| progress(a).total_cmp(&progress(b)));
        let routed = || self.routes_into(hop, track).find(|route| route.heading == heading).map(|route| route.train);
        let not_yet_in = |&id: &TrainId| self.train(id).is_some_and(|train| !self.has_reached(train, hop.end(heading)));
        let through = || self.booked_through(hop.start(heading), track).filter(not_yet_in);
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
    let conflicting = world.routes().find(|route| route.passage.conflicts_with(passage)).map(|route| route.train);
    let on_points = || world.shows_occupied(Place::Points(passage));
    let locked = || passage.lanes().any(|lane| world.is_through(passage.station, Track(lane)));
    if conflicting.is_some() || on_points() || locked() {
        verdict.0.push(Breach { rule: Rule::RouteConflict, train: conflicting });
    }
}

fn check_clearing(
    world: World,
    passage: Passage,
    heading: Direction,
    train: Option<TrainId>,
    verdict: &mut Verdict,
) -> Option<()> {
    let (hop, track) = (world.hop(passage.station, passage.side)?, passage.track);
    if passage.side != heading {
        let agreed = world.procedure_on(hop, track).filter(|p| p.is_in_force() && p.charge == Charge::Stations);
        let granted = agreed.is_none_or(|procedure| procedure.entries.iter().any(|entry| Some(entry.train()) == train));
        verdict.require(granted, Rule::EntryAfterGranting);
        return Some(());
    }
    verdict.require(!world.lacks_signal(passage, heading), Rule::NoExitSignal);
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
    let section = world.line().section(world.line().section_beside(passage.station, heading)?);
    let by_family = |ba, bla| if section.block.has_signal_cantons() { ba } else { bla };
    verdict.require(!section.is_contravia(track, heading), Rule::NoWrongLineAspect);
    verdict.require(!world.block_failed(hop, track), world.out_of_order_rule(hop));
    if section.block.is_two_way() && world.block_direction(hop, track) == Some(heading.opposite()) {
        let rule = by_family(Rule::BaDirection, Rule::BlaDirection);
        verdict.0.push(Breach { rule, train: world.train_in_or_let_into(hop, track) });
    }
    let canton = world.canton_from(Some(Place::Points(passage)), heading);
    verdict.require_none(world.train_shown_on(canton), by_family(Rule::BaCantonFree, Rule::BlaCantonFree));
    Some(())
}

pub fn apply(railway: &Railway, state: &mut State, step: Interlocking) -> Option<()> {
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let heading = railway.services[train.index()].heading();
            throw_points(state, passage);
            state.indication.routes.push(Route { passage, heading, train, open: false, entered: false });
            if clear {
                open_route(railway, state, passage)?;
            }
        }
        Interlocking::CancelRoute(passage) => cancel_route(railway, state, passage),
        Interlocking::ClearSignal(id) => open_route(railway, state, railway.view(state).route_from(id)?.passage)?,
        Interlocking::CloseSignal(id) => close_route(railway, state, railway.view(state).route_from(id)?.passage),
        Interlocking::LockThrough(station, track) => {
            Direction::BOTH.into_iter().for_each(|side| throw_points(state, Passage::straight(station, side, track)));
            state.indication.through.push((station, track));
        }
        Interlocking::UnlockThrough(station, track) => {
            state.indication.through.retain(|&lock| lock != (station, track))
        }
    }
    Some(())
}

fn throw_points(state: &mut State, passage: Passage) {
    state.truth.diverging.retain(|lying| !lying.conflicts_with(passage));
    state.truth.diverging.extend(passage.diverges().then_some(passage));
}

fn open_route(railway: &Railway, state: &mut State, passage: Passage) -> Option<()> {
    let hop = railway.view(state).hop(passage.station, passage.side)?;
    let route = state.indication.routes.iter_mut().find(|route| route.passage == passage)?;
    route.open = true;
    if route.is_exit() {
        *state.block_direction_mut(hop, passage.track) = Some(passage.side);
    }
    Some(())
}

pub fn close_route(railway: &Railway, state: &mut State, passage: Passage) {
    state.indication.routes.iter_mut().filter(|route| route.passage == passage).for_each(|route| route.open = false);
    if let Some(hop) = railway.view(state).hop(passage.station, passage.side) {
        release_direction(railway, state, hop, passage.track);
    }
}

pub fn cancel_route(railway: &Railway, state: &mut State, passage: Passage) {
    close_route(railway, state, passage);
    state.indication.routes.retain(|route| route.passage != passage);
}

/// The block direction lapses once no train is on the track or on its way into it.
pub fn release_direction(railway: &Railway, state: &mut State, hop: Stretch, track: Track) {
    if railway.view(state).train_in_or_let_into(hop, track).is_none() {
        *state.block_direction_mut(hop, track) = None;
    }
}
