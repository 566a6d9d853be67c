//! Authority to pass a signal that will not clear (RCF 5.2.1), or to leave a track that has none (RCF 4.2.1.3).

use super::clearances::{self, Exit};
use super::{evb, interlocking, only_if};
use crate::line::{BlockSystem, Family, Passage, Place, SignalId, SignalKind, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::state::Permit;
use crate::rules::{Aspect, Breach, Departure, Fault, Party, Railway, Rule, State, StopCause, Train, TrainId, World};

impl World<'_> {
    /// Whether a fault of its own, or of its points, keeps the signal at stop.
    pub fn is_faulty(self, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        let points_failed =
            signal.kind.guards_route() && self.post(signal.station).points_failed[signal.side() as usize];
        points_failed || self.signal_fault(id).is_some()
    }

    /// Whether the block's devices keep an exit signal toward that track at stop.
    pub fn devices_hold(self, id: SignalId, track: Track) -> bool {
        let signal = self.layout.signal(id);
        let first = Place::Points(Passage::straight(signal.station, signal.heading, track));
        let is_false = |place| self.shows_occupied(place) && self.train_on(place).is_none();
        self.hop(signal.station, signal.heading).is_some_and(|hop| self.block_failed(hop, track))
            || self.canton_from(Some(first), signal.heading).any(is_false)
    }

    /// Whether an exit signal toward that track would stay at stop whatever the RC did.
    pub fn cannot_clear(self, id: SignalId, track: Track) -> bool {
        self.is_faulty(id) || self.devices_hold(id, track)
    }

    /// What would refuse the train leave to go over the passage with no signal to let it, once its route was set.
    pub fn against_rebase(self, train: &Train, passage: Passage) -> Vec<Breach> {
        let mut verdict = Verdict::default();
        let sensible = self
            .layout
            .signal_before(passage, train.heading)
            .and_then(|id| check_exit(self, train, id, passage, &mut verdict));
        verdict.require(sensible.is_some(), Rule::NotApplicable);
        verdict.0
    }

    /// The route or the through route that a rebase of this station signal would be over; failing both, the points as they lie.
    pub fn passage_after(self, id: SignalId) -> Option<Passage> {
        let signal = self.layout.signal(id);
        let lying = || {
            if let Place::Points(lying) = self.next_place(signal.place, signal.heading)? { Some(lying) } else { None }
        };
        self.route_from(id).map(|route| route.passage).or_else(|| self.through_passage(signal)).or_else(lying)
    }

    /// BA's exit signals are passed on sight, and BLA's and BSL's at normal speed (RCF 5.2.1.2.5 and 6), unless the BSL
    /// itself has failed (4.2.2.3).
    /// With no signal, only the CTC's order is on sight (RCF 4.2.1.3).
    pub fn rebase_is_on_sight(self, train: &Train, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        match signal.kind {
            SignalKind::Exit if self.route_from(id).is_none() && !signal.absent => {
                self.has_signal_cantons(signal) || self.notice_of(train).is_none()
            }
            SignalKind::Exit if signal.absent => {
                self.operator(signal.station, signal.heading) != Party::Station(signal.station)
            }
            SignalKind::Exit => {
                let ahead = self.hop(signal.station, signal.heading).zip(self.passage_after(id));
                let as_ba = |(hop, passage): (_, Passage)| {
                    self.block_failed(hop, passage.track)
                        && matches!(self.family(hop, passage.track), Family::Bsl | Family::Bca)
                };
                self.has_signal_cantons(signal) || ahead.is_some_and(as_ba)
            }
            _ => true,
        }
    }
}

pub fn check(world: World, id: TrainId, signal_id: SignalId, verdict: &mut Verdict) -> Option<()> {
    let (train, signal) = (world.train(id)?, world.layout.signal(signal_id));
    only_if(
        world.signal_holding(train) == Some(signal_id)
            && world.own_check_rule(train, signal_id).is_none()
            && !world.is_dwelling(train),
    )?;
    if signal.kind.guards_route() && world.booked(id).works.is_some() {
        return evb::check_rebase(world, train, signal_id, verdict);
    }
    let is_exit = signal.kind == SignalKind::Exit && !world.is_booked_through(id, signal.station);
    let has_nobody = |hop| world.section_of(hop).block.is_unstaffed() && world.procedure_on(hop, Track::I).is_none();
    only_if(!(is_exit && world.hop(signal.station, signal.heading).is_some_and(has_nobody)))?;
    verdict.require(!(is_exit && world.is_under_continuous_control(train)), Rule::CabAuthority);
    let check_free = |verdict: &mut Verdict| {
        verdict
            .require_none(world.canton_after(signal_id).find_map(|place| world.train_on(place)), Rule::RebaseWayFree);
    };
    if let Place::OpenLine { section, track, .. } = signal.place
        && !signal.kind.guards_route()
    {
        // Past a dead marker, it is BSL that a train goes on under.
        only_if(
            signal.kind != SignalKind::Marker
                || world.aspect(signal_id) != Aspect::Dark
                || world.is_faulty(signal_id)
                || world.block_failed(section.stretch(), track),
        )?;
        only_if(!matches!(world.aspect(signal_id), Aspect::Parada(StopCause::Occupied(Some(_)))))?;
        check_free(verdict);
        verdict.require(
            signal.kind != SignalKind::Protection || !world.has_fault(section.stretch(), track, Fault::LinePoints),
            Rule::PointsLieWrong,
        );
        return Some(());
    }
    if signal.kind == SignalKind::Exit
        && world.route_from(signal_id).is_none()
        && !world.is_booked_through(id, signal.station)
    {
        // With no route set, the train would go whichever way the points were left lying.
        let lying = world.passage_after(signal_id)?;
        only_if(world.line().has_passage(lying))?;
        verdict.breaks(if signal.absent { Rule::RouteToNormalTrack } else { Rule::RebaseWayFree });
        verdict
            .0
            .extend(world.against_rebase(train, lying).into_iter().filter(|breach| breach.rule != Rule::NotApplicable));
        return Some(());
    }
    let Some(route) = world.route_from(signal_id) else {
        // A station that takes no part has its signals in the CTC's charge (F-RCF-03/2021 4.[2] b).
        only_if(world.is_booked_through(id, signal.station) && world.through_passage(signal).is_some())?;
        only_if(!matches!(world.aspect(signal_id), Aspect::Parada(StopCause::Occupied(Some(_)))))?;
        if world.notice_of(train).is_none() {
            check_free(verdict);
        }
        return Some(());
    };
    only_if(route.train == id)?;
    if signal.kind != SignalKind::Exit {
        only_if(
            world.is_faulty(signal_id)
                || world.has_no_panel(signal.station, signal.side()) && world.post(signal.station).ctc_failed,
        )?;
        interlocking::check_receiving(world, route.passage, Some(id), verdict)?;
        let way = [Place::Points(route.passage), route.passage.platform()];
        verdict.require_none(way.into_iter().find_map(|place| world.train_on(place)), Rule::RebaseWayFree);
        return Some(());
    }
    check_exit(world, train, signal_id, route.passage, verdict)
}

fn check_exit(world: World, train: &Train, id: SignalId, passage: Passage, verdict: &mut Verdict) -> Option<()> {
    let (hop, track) = (world.hop(passage.station, train.heading)?, passage.track);
    let (absent, block) = (world.layout.signal(id).absent, world.section_of(hop).block);
    let in_the_way = in_the_way(world, train, passage, hop);
    // A sound signal is no case for a rebase, unless what holds it is a train that the RC has not believed in.
    if !absent && !world.cannot_clear(id, track) {
        verdict.require_none(Some(in_the_way?), Rule::RebaseWayFree);
        return Some(());
    }
    only_if(!absent || block != BlockSystem::Bt)?;
    interlocking::check_sending(world, passage, Some(train.id), verdict)?;
    if absent {
        verdict.require(block == BlockSystem::Bad, Rule::NoExitSignal);
        verdict.require(!world.block_failed(hop, track), world.out_of_order_rule(hop));
    } else if let Err(rule) = world.rebase_terms(hop, world.devices_hold(id, track)) {
        verdict.breaks(rule);
    }
    verdict.require_none(in_the_way, Rule::RebaseWayFree);
    let departure = Departure { train: train.id, from: passage.station, track };
    clearances::check_held(world, departure, if absent { Exit::WithNoSignal } else { Exit::ByRebase }, verdict);
    Some(())
}

fn in_the_way(world: World, train: &Train, passage: Passage, hop: Stretch) -> Option<TrainId> {
    // Only on sight, and with the signals ahead working, may it follow another train into the hop.
    let follows = world.section_of(hop).block.family() == Family::Ba
        && !world.block_failed(hop, passage.track)
        && world.block_direction(hop, passage.track) != Some(train.heading.opposite());
    if follows {
        world.canton_from(Some(Place::Points(passage)), train.heading).find_map(|place| world.train_on(place))
    } else {
        world.other_train_in(hop, passage.track, train.id)
    }
}

pub fn apply(railway: &Railway, state: &mut State, id: TrainId, signal: SignalId) -> Option<()> {
    let world = railway.view(state);
    let on_sight = world.rebase_is_on_sight(world.train(id)?, signal);
    if let Some(passage) = world.route_from(signal).filter(|route| route.is_exit()).map(|route| route.passage) {
        let hop = world.hop(passage.station, passage.side)?;
        state.block_direction_mut(hop, passage.track).get_or_insert(passage.side);
    }
    state.belief.permits.push((id, signal, Permit::Rebase { on_sight }));
    Some(())
}
