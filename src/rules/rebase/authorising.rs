//! Authority to pass a signal at stop (RCF 5.2.1.2), which is also the order to leave a track that has none (RCF 4.2.1.3).

use crate::line::{BlockSystem, Family, Passage, Place, SignalId, SignalKind, StationId, Stretch, Track};
use crate::rules::equipment::{Aspect, StopCause};
use crate::rules::state::{Authority, Departure, EvbStep, Party, Position, Railway, State, Train, TrainId, World};
use crate::rules::state::{ErrandKind, RescueStage};
use crate::rules::step::{
    Blanks, Breach, Exit, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on,
};
use crate::rules::{clearances, driver, equipment, nominal, telephone};

rules! {
    Explanatory RebaseOfFaultySignal "rebase-of-faulty-signal" "5.2.1.1.1",
    Procedural RebaseWayFree "rebase-way-free" "5.2.1.2.1",
    Procedural PointsLieWrong "points-lie-wrong" "5.2.1.2.1 b",
    Explanatory RebaseWhereNoPart "rebase-where-no-part" "F-RCF-03/2021 4.[2] b",
}

#[derive(Clone, Copy)]
pub struct Rebase;

impl Step for Rebase {
    type On = (TrainId, SignalId);

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        verbs_on(blanks.train.zip(blanks.signal), [("rebase", Some(Self))])
    }

    fn blanks(self, (train, signal): Self::On) -> Blanks {
        Blanks { signal: Some(signal), ..Blanks::of_train(train) }
    }

    fn actor(self, world: World, (_, signal): Self::On) -> Option<Party> {
        Some(world.operator_of(signal))
    }

    fn station(self, world: World, (_, signal): Self::On) -> Option<StationId> {
        Some(world.layout.signal(signal).station)
    }

    fn reason(self, world: World, (train, id): Self::On) -> Option<Rule> {
        let signal = world.layout.signal(id);
        Some(match world.route_from(id) {
            _ if matches!(world.errand_kind(train), Some(ErrandKind::Fetching(_))) => Rule::RescueOrderToGo,
            _ if driver::duty(world, world.train(train)?, id).rule == Rule::EvbRebase => Rule::EvbRebase,
            None if signal.kind.guards_route()
                && equipment::through_passage(world, signal).is_some()
                && world.operator_of(id) != Party::Station(signal.station) =>
            {
                Rule::RebaseWhereNoPart
            }
            _ if signal.kind == SignalKind::Exit && signal.absent => {
                if world.operator_of(id) == Party::Station(signal.station) {
                    Rule::GoWithNoSignal
                } else {
                    Rule::CtcGoWithNoSignal
                }
            }
            Some(route) if signal.kind == SignalKind::Exit => {
                let (Ok(rule) | Err(rule)) = nominal::rebase_terms(
                    world,
                    world.hop(signal.station, signal.heading)?,
                    equipment::devices_hold(world, id, route.passage.track),
                );
                rule
            }
            _ => Rule::RebaseOfFaultySignal,
        })
    }

    fn check(self, world: World, (id, signal_id): Self::On, verdict: &mut Verdict) -> Option<()> {
        let (train, signal) = (world.train(id)?, world.layout.signal(signal_id));
        only_if(
            driver::signal_holding(world, train) == Some(signal_id)
                && driver::own_check_rule(world, train, signal_id).is_none()
                && !driver::is_dwelling(world, train),
        )?;
        if signal.kind.guards_route() && world.errand(id).is_some() {
            return check_errand(world, train, signal_id, verdict);
        }
        if signal.kind.guards_route() && world.timetabled(id).works.is_some() {
            return check_works_train(world, train, signal_id, verdict);
        }
        let is_exit = signal.kind == SignalKind::Exit && !world.is_booked_through(id, signal.station);
        let has_nobody =
            |hop| world.section_of(hop).block.is_unstaffed() && world.procedure_on(hop, Track::I).is_none();
        only_if(!(is_exit && world.hop(signal.station, signal.heading).is_some_and(has_nobody)))?;
        verdict.require(!(is_exit && driver::is_under_continuous_control(world, train)), Rule::CabAuthority);
        let check_free = |verdict: &mut Verdict| {
            verdict.require_none(
                equipment::canton_after(world, signal_id).find_map(|place| world.train_on(place)),
                Rule::RebaseWayFree,
            );
        };
        if let Place::OpenLine { section, track, .. } = signal.place
            && !signal.kind.guards_route()
        {
            // Past a dead marker, it is BSL that a train goes on under.
            only_if(
                signal.kind != SignalKind::Marker
                    || equipment::aspect(world, signal_id) != Aspect::Dark
                    || equipment::is_faulty(world, signal_id)
                    || world.block_failed(section.stretch(), track),
            )?;
            only_if(!matches!(equipment::aspect(world, signal_id), Aspect::Parada(StopCause::Occupied(Some(_)))))?;
            check_free(verdict);
            verdict.require(
                signal.kind != SignalKind::Protection || !equipment::points_lie_wrong(world, signal.place),
                Rule::PointsLieWrong,
            );
            return Some(());
        }
        if signal.kind == SignalKind::Exit
            && world.route_from(signal_id).is_none()
            && !world.is_booked_through(id, signal.station)
        {
            // With no route set, the train would go whichever way the points were left lying.
            let lying = equipment::passage_after(world, signal_id)?;
            only_if(world.line().has_passage(lying))?;
            verdict.breaks(if signal.absent { Rule::RouteToNormalTrack } else { Rule::RebaseWayFree });
            verdict.0.extend(
                against_rebase(world, train, lying).into_iter().filter(|breach| breach.rule != Rule::NotApplicable),
            );
            return Some(());
        }
        let Some(route) = world.route_from(signal_id) else {
            // A station that takes no part has its signals in the CTC's charge (F-RCF-03/2021 4.[2] b).
            only_if(
                world.is_booked_through(id, signal.station) && equipment::through_passage(world, signal).is_some(),
            )?;
            only_if(!matches!(equipment::aspect(world, signal_id), Aspect::Parada(StopCause::Occupied(Some(_)))))?;
            if world.notice_of(train).is_none() {
                check_free(verdict);
            }
            return Some(());
        };
        only_if(route.train == id)?;
        if signal.kind != SignalKind::Exit {
            only_if(
                equipment::is_faulty(world, signal_id)
                    || world.has_no_panel(signal.station, signal.side()) && world.post(signal.station).ctc_failed,
            )?;
            telephone::check_receiving(world, route.passage, Some(id), verdict)?;
            let way = [Place::Points(route.passage), route.passage.platform()];
            verdict.require_none(way.into_iter().find_map(|place| world.train_on(place)), Rule::RebaseWayFree);
            return Some(());
        }
        check_exit(world, train, signal_id, route.passage, verdict)
    }

    fn apply(self, railway: &Railway, state: &mut State, (id, signal): Self::On) -> Option<()> {
        let world = railway.view(state);
        let on_sight = rebase_is_on_sight(world, world.train(id)?, signal);
        if let Some(passage) = world.route_from(signal).filter(|route| route.is_exit()).map(|route| route.passage) {
            let hop = world.hop(passage.station, passage.side)?;
            state.block_direction_mut(hop, passage.track).get_or_insert(passage.side);
        }
        state.belief.authorities.push((id, signal, Authority::Rebase { on_sight }));
        Some(())
    }

    fn telefonema(self, world: World, (train, id): Self::On, actor: Party) -> Option<Telefonema> {
        let train = world.train(train)?;
        let (signal, on_sight) = (world.layout.signal(id), rebase_is_on_sight(world, train, id));
        let track = match world.position(train)? {
            Position::OnLine { track, .. } => track,
            Position::InStation { .. } => equipment::passage_after(world, id)?.track,
        };
        let between = (signal.station, world.hop(signal.station, signal.side())?.end(signal.side()));
        let message =
            |formula| Telefonema::new(formula, actor, Party::Driver(train.id), track, between).about(train.id);
        let is_unsignalled_exit = signal.absent && !world.is_outside_block(train.id) && signal.kind == SignalKind::Exit;
        Some(match (is_unsignalled_exit, on_sight) {
            (true, false) => {
                let platform =
                    world.line().track_number(signal.station, world.station_track_of(train, signal.station)?);
                Telefonema { go_from_track: Some(platform), ..message(Formula::Go) }
            }
            (true, true) => {
                let last = equipment::canton_after(world, id).last()?;
                Telefonema { signal: world.layout.signal_ending(last, train.heading), ..message(Formula::GoOnSight) }
            }
            (false, _) => {
                let check_points =
                    signal.kind.guards_route() && world.post(signal.station).points_failed[signal.side() as usize];
                Telefonema { signal: Some(id), on_sight, check_points, ..message(Formula::Rebase) }
            }
        })
    }
}

/// What would refuse the train leave to go over the passage with no signal to let it, once its route was set.
pub fn against_rebase(world: World, train: &Train, passage: Passage) -> Vec<Breach> {
    let mut verdict = Verdict::default();
    let sensible = world
        .layout
        .signal_before(passage, train.heading)
        .and_then(|id| check_exit(world, train, id, passage, &mut verdict));
    verdict.require(sensible.is_some(), Rule::NotApplicable);
    verdict.0
}

/// BA's exit signals are passed on sight, and BLA's and BSL's at normal speed (RCF 5.2.1.2.5 and 6), unless the BSL
/// itself has failed (4.2.2.3).
/// With no signal, only the CTC's order is on sight (RCF 4.2.1.3).
pub fn rebase_is_on_sight(world: World, train: &Train, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    match signal.kind {
        _ if world.errand(train.id).is_some() => true,
        SignalKind::Exit if world.route_from(id).is_none() && !signal.absent => {
            equipment::has_signal_cantons(world, signal) || world.notice_of(train).is_none()
        }
        SignalKind::Exit if signal.absent => {
            world.operator(signal.station, signal.heading) != Party::Station(signal.station)
        }
        SignalKind::Exit => {
            let ahead = world.hop(signal.station, signal.heading).zip(equipment::passage_after(world, id));
            let as_ba = |(hop, passage): (_, Passage)| {
                world.block_failed(hop, passage.track)
                    && matches!(world.family(hop, passage.track), Family::Bsl | Family::Bca)
            };
            equipment::has_signal_cantons(world, signal) || ahead.is_some_and(as_ba)
        }
        _ => true,
    }
}

fn check_exit(world: World, train: &Train, id: SignalId, passage: Passage, verdict: &mut Verdict) -> Option<()> {
    let (hop, track) = (world.hop(passage.station, train.heading)?, passage.track);
    let absent = world.layout.signal(id).absent;
    let in_the_way = in_the_way(world, train, passage, hop);
    // A sound signal is no case for a rebase, unless what holds it is a train that the RC has not believed in.
    if !absent && !equipment::cannot_clear(world, id, track) {
        verdict.require_none(Some(in_the_way?), Rule::RebaseWayFree);
        return Some(());
    }
    only_if(!absent || world.section_of(hop).block != BlockSystem::Bt)?;
    telephone::check_sending(world, passage, Some(train.id), verdict)?;
    if absent {
        verdict.0.extend(nominal::against_leaving_unsignalled(world, hop));
        verdict.require(!world.block_failed(hop, track), nominal::out_of_order_rule(world, hop));
    } else if let Err(rule) = nominal::rebase_terms(world, hop, equipment::devices_hold(world, id, track)) {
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
        equipment::canton_from(world, Some(Place::Points(passage)), train.heading)
            .find_map(|place| world.train_on(place))
    } else {
        equipment::other_train_in(world, hop, passage.track, train.id)
    }
}

/// For a works train that an exit or entry signal holds.
pub fn check_works_train(world: World, train: &Train, signal: SignalId, verdict: &mut Verdict) -> Option<()> {
    let (route, passage) =
        (world.route_from(signal).filter(|route| route.train == train.id), equipment::passage_after(world, signal)?);
    only_if(world.line().has_passage(passage))?;
    verdict.require(route.is_some(), Rule::EvbRoute);
    if world.layout.signal(signal).kind == SignalKind::Exit {
        let is_granted =
            world.evb_of(train.id).is_some_and(|evb| (evb.step, evb.track) == (EvbStep::Grant, passage.track));
        verdict.require(is_granted, Rule::EvbGranted);
        verdict.require(
            world.untold_crossing(train, world.timetabled(train.id).journey()).is_none(),
            Rule::CrossingNotice,
        );
    } else {
        verdict.require_none(world.train_on(passage.platform()), Rule::RebaseWayFree);
    }
    Some(())
}

/// For a train on an errand that an exit or entry signal holds. Over a through route it needs no route of its own.
fn check_errand(world: World, train: &Train, id: SignalId, verdict: &mut Verdict) -> Option<()> {
    let (signal, passage) = (world.layout.signal(id), equipment::passage_after(world, id)?);
    only_if(world.line().has_passage(passage))?;
    let is_through = equipment::through_passage(world, signal).is_some();
    verdict
        .require(is_through || world.route_from(id).is_some_and(|route| route.train == train.id), Rule::RebaseWayFree);
    if signal.kind != SignalKind::Exit {
        only_if(is_through || equipment::is_faulty(world, id) || world.has_no_panel(signal.station, signal.side()))?;
        let way = [Place::Points(passage), passage.platform()];
        verdict.require_none(way.into_iter().find_map(|place| world.train_on(place)), Rule::RebaseWayFree);
        return Some(());
    }
    let ErrandKind::Fetching(failed) = world.errand_kind(train.id)? else { return None };
    let socorro = world.socorro_of(failed)?;
    let is_notified = socorro.rescue?.stage == RescueStage::Notified && socorro.of.track == passage.track;
    verdict.require(is_notified, Rule::RescueNotified);
    verdict.require(world.untold_crossing(train, world.service(train.id).journey()).is_none(), Rule::CrossingNotice);
    Some(())
}
