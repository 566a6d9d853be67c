//! Setting routes and opening signals (RCF 5.1.2). Every block has its say here, so this comes after them all.

use crate::line::{BlockSystem, Direction, Passage, Place, SignalId, StationId, StationTrack, Track};
use crate::rules::state::ErrandKind;
use crate::rules::state::{Clearance, Departure, Party, Railway, Route, State, Train, TrainId, World};
use crate::rules::step::{Blanks, Breach, Exit, Rule, Step, Verbs, Verdict, only_if, verbs_on};
use crate::rules::telephone::Working;
use crate::rules::{clearances, equipment, nominal, other, stations, telephone};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interlocking {
    /// Lock the points, and with `clear` open the signal too.
    SetRoute {
        train: TrainId,
        passage: Passage,
        clear: bool,
    },
    CancelRoute(Passage),
    ClearSignal(SignalId),
    CloseSignal(SignalId),
    LockThrough(StationId, Track),
    UnlockThrough(StationId, Track),
}

impl Step for Interlocking {
    type On = ();

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let route = |clear| Some(Self::SetRoute { train: blanks.train?, passage: blanks.passage()?, clear });
        let main_track = blanks.station.zip(blanks.track);
        let steps = [
            ("set-route", route(false)),
            ("set-route-and-clear", route(true)),
            ("cancel-route", blanks.passage().map(Self::CancelRoute)),
            ("clear-signal", blanks.signal.map(Self::ClearSignal)),
            ("close-signal", blanks.signal.map(Self::CloseSignal)),
            ("lock-through", main_track.map(|(station, track)| Self::LockThrough(station, track))),
            ("unlock-through", main_track.map(|(station, track)| Self::UnlockThrough(station, track))),
        ];
        verbs_on(Some(()), steps)
    }

    fn blanks(self, (): ()) -> Blanks {
        match self {
            Self::SetRoute { train, passage, .. } => Blanks { train: Some(train), ..Blanks::of_passage(passage) },
            Self::CancelRoute(passage) => Blanks::of_passage(passage),
            Self::ClearSignal(id) | Self::CloseSignal(id) => Blanks { signal: Some(id), ..Blanks::default() },
            Self::LockThrough(station, track) | Self::UnlockThrough(station, track) => Blanks::at(station, track),
        }
    }

    fn actor(self, world: World, (): ()) -> Option<Party> {
        let signal = |id| world.layout.signal(id);
        Some(match self {
            Self::SetRoute { train, passage, clear: true } if other::sets_off_alone(world, train, passage) => {
                Party::Driver(train)
            }
            Self::SetRoute { passage, .. } | Self::CancelRoute(passage) => {
                world.operator(passage.station, passage.side)
            }
            // With no panel of his own, the RC has the CTC open the signal for him (RCF 4.4.2.2.2 b).
            Self::ClearSignal(id) if world.has_no_panel(signal(id).station, signal(id).side()) => {
                world.line().centre(signal(id).station)?.into()
            }
            Self::ClearSignal(id) | Self::CloseSignal(id) => world.operator_of(id),
            Self::LockThrough(station, _) | Self::UnlockThrough(station, _) => world.operator(station, Direction::Up),
        })
    }

    fn station(self, world: World, (): ()) -> Option<StationId> {
        let blanks = self.blanks(());
        blanks.station.or(blanks.signal.map(|id| world.layout.signal(id).station))
    }

    fn reason(self, world: World, (): ()) -> Option<Rule> {
        let (train, passage) = match self {
            Self::LockThrough(station, track) | Self::UnlockThrough(station, track) => {
                return Some(telephone::through_route_rule(world.regime_at(station, track)));
            }
            Self::CancelRoute(passage) => {
                let route = world.routes().find(|route| route.passage == passage)?;
                return Some(
                    match telephone::working(
                        world,
                        world.hop(passage.station, passage.side)?,
                        passage.track,
                        route.heading,
                    ) {
                        Working::Barred(rule) if route.is_exit() => rule,
                        _ => Rule::RouteOfNoUse,
                    },
                );
            }
            Self::CloseSignal(_) => return Some(Rule::RouteOfNoUse),
            Self::SetRoute { train, passage, .. } => (train, passage),
            Self::ClearSignal(id) => world.route_from(id).map(|route| (route.train, route.passage))?,
        };
        if world.timetabled(train).works.is_some() {
            return Some(Rule::EvbRoute);
        }
        match world.errand_kind(train) {
            Some(ErrandKind::Runaway) => return Some(Rule::RunawayRoutedClear),
            Some(ErrandKind::Fetching(_)) => return Some(Rule::RescueOrderToGo),
            Some(_) => return Some(Rule::SetBackEntry),
            None => {}
        }
        let heading = world.service(train).heading();
        Some(match telephone::working(world, world.hop(passage.station, passage.side)?, passage.track, heading) {
            _ if passage.side != heading && world.has_no_panel(passage.station, passage.side) => Rule::NoLocalPanel,
            Working::Booked { procedure, notice: None } if !procedure.nominal => Rule::BtvNormalDirection,
            Working::Booked { .. } if passage.side == heading => Rule::ExitRouteSet,
            Working::Booked { procedure, .. } if procedure.nominal => {
                if world.lacks_signal(passage, heading) {
                    Rule::EntryByRadio
                } else {
                    Rule::EntryAfterGranting
                }
            }
            Working::Booked { .. } if world.lacks_signal(passage, heading) => Rule::ContraviaFirstPoints,
            Working::Booked { procedure, .. } if procedure.is_contravia(heading) => Rule::ContraviaEntryRoute,
            Working::Booked { .. } => Rule::EntryRoute,
            _ if passage.side == heading && !world.line().beside(passage.station, heading)?.block.is_in_rcf() => {
                let permit = other::permit_of(world, Departure { train, from: passage.station, track: passage.track });
                permit.map_or(Rule::CabAuthority, |held| clearances::terms(held.clearance).rule)
            }
            _ if passage.side == heading && world.lacks_signal(passage, heading) => Rule::RouteToNormalTrack,
            _ if passage.side == heading && !matches!(self, Self::SetRoute { clear: false, .. }) => {
                Rule::SignalGivesOrderToGo
            }
            Working::Signals | Working::Barred(_) => Rule::RouteLocksPoints,
        })
    }

    fn check(self, world: World, (): (), verdict: &mut Verdict) -> Option<()> {
        match self {
            Self::SetRoute { train, passage, clear } => {
                verdict.require(!clear || !world.has_no_panel(passage.station, passage.side), Rule::NoLocalPanel);
                stations::check_reach(world, passage.station, passage.side, false, verdict);
                let train = world.train(train)?;
                only_if(world.line().has_passage(passage) && can_be_routed_over(world, train, passage))?;
                if clear {
                    check_clearing(world, passage, train.heading, Some(train.id), verdict)?;
                }
                equipment::check_points_free(world, passage, verdict);
                let departure = Departure { train: train.id, from: passage.station, track: passage.track };
                let on_bad_signals = !world.is_outside_block(train.id)
                    && world.hop_of(departure).is_some_and(|hop| {
                        let working = telephone::working(world, hop, passage.track, train.heading);
                        world.section_of(hop).block == BlockSystem::Bad
                            && matches!(working, Working::Signals | Working::Booked { notice: None, .. })
                    });
                if passage.side == train.heading && world.lacks_signal(passage, train.heading) && on_bad_signals {
                    verdict.require(
                        clearances::missing(world, departure, Exit::WithNoSignal)
                            .all(|clearance| clearance != Clearance::SeenClear),
                        Rule::ExitSeenClear,
                    );
                }
                if passage.side != train.heading {
                    if world.errand(train.id).is_none() {
                        other::check_entry(world, passage, Some(train.id), false, verdict)?;
                    }
                    verdict
                        .require_none(world.holder_of(passage.station, passage.station_track), Rule::StationTrackTaken);
                    let onward = |track| world.line().has_passage(Passage { side: train.heading, track, ..passage });
                    let goes_on = (0..world.line().main_tracks(passage.station)).map(Track).any(onward);
                    let (service, Passage { station, station_track, .. }) = (world.service(train.id), passage);
                    let is_dead_end = world.line().station(station).is_dead_end(station_track);
                    verdict.require(
                        goes_on || station == service.to,
                        if is_dead_end { Rule::TrackEnds } else { Rule::NoWayOn },
                    );
                    verdict
                        .require(!service.is_too_long_for(world.layout, station, station_track), Rule::TrackTooShort);
                }
            }
            Self::CancelRoute(passage) => {
                let route = world.routes().find(|route| route.passage == passage)?;
                // An exit route was set for the station track that this route leads to.
                let onward = world.route_for(route.train, passage.station, route.heading).filter(|_| !route.is_exit());
                verdict.require_none(world.committed_to(route).or(onward.map(|onward| onward.train)), Rule::RouteInUse);
            }
            Self::ClearSignal(id) => {
                let (signal, route) = (world.layout.signal(id), world.route_from(id));
                stations::check_reach(world, signal.station, signal.side(), true, verdict);
                only_if(
                    signal.kind.guards_route() && !world.post(signal.station).closed && route.is_none_or(|r| !r.open),
                )?;
                let passage = route.map_or_else(|| likely_passage(world, id), |route| Some(route.passage))?;
                check_clearing(world, passage, signal.heading, route.map(|route| route.train), verdict)?;
                verdict.require(route.is_some(), Rule::SignalNeedsRoute);
            }
            Self::CloseSignal(id) => {
                verdict.require_none(
                    world.committed_to(world.route_from(id).filter(|route| route.open)?),
                    Rule::RouteInUse,
                );
            }
            Self::LockThrough(station, track) => telephone::check_locking(world, station, track, verdict)?,
            Self::UnlockThrough(station, track) => telephone::check_unlocking(world, station, track, verdict)?,
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, (): ()) -> Option<()> {
        match self {
            Self::SetRoute { train, passage, clear } => {
                let heading = railway.view(state).service(train).heading();
                equipment::throw_points(state, passage);
                // What was seen of the line no longer holds once another train is routed onto it.
                state.each_clearance(|held| {
                    held.clearance != Clearance::SeenClear
                        || held.used
                        || held.departure.train == train
                        || (held.departure.from, heading) != (passage.station, passage.side)
                });
                state.indication.routes.add(Route { passage, heading, train, open: false, entered: false });
                if clear {
                    equipment::open_route(railway, state, passage)?;
                }
            }
            Self::CancelRoute(passage) => equipment::cancel_route(railway, state, passage),
            Self::ClearSignal(id) => {
                equipment::open_route(railway, state, railway.view(state).route_from(id)?.passage)?
            }
            Self::CloseSignal(id) => {
                equipment::close_route(railway, state, railway.view(state).route_from(id)?.passage)
            }
            Self::LockThrough(station, track) => equipment::lock_through(state, station, track),
            Self::UnlockThrough(station, track) => state.indication.through.retain(|&lock| lock != (station, track)),
        }
        Some(())
    }
}

/// Whether the train is the next to come to that passage's signal, and has no route there yet.
pub fn can_be_routed_over(world: World, train: &Train, passage: Passage) -> bool {
    let Passage { station, side, station_track, track } = passage;
    if world.post(station).closed || world.route_for(train.id, station, side).is_some() {
        return false;
    }
    if side == train.heading {
        return station != world.service(train.id).to && world.station_track_of(train, station) == Some(station_track);
    }
    world.hop(station, side).and_then(|hop| equipment::next_to_arrive(world, hop, track, train.heading))
        == Some(train.id)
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

fn check_clearing(
    world: World,
    passage: Passage,
    heading: Direction,
    train: Option<TrainId>,
    verdict: &mut Verdict,
) -> Option<()> {
    let is_for_works = train.is_some_and(|train| world.timetabled(train).works.is_some());
    verdict.require(!is_for_works, Rule::EvbSignalsClosed);
    if passage.side != heading {
        if train.is_none_or(|train| world.errand(train).is_none()) {
            other::check_entry(world, passage, train, true, verdict)?;
        }
        return telephone::check_receiving(world, passage, train, verdict);
    }
    verdict.require(!world.lacks_signal(passage, heading), Rule::NoExitSignal);
    telephone::check_sending(world, passage, train, verdict)?;
    let departure = train.map(|train| Departure { train, from: passage.station, track: passage.track });
    nominal::check_block(world, passage, departure, verdict)?;
    departure.into_iter().for_each(|departure| clearances::check_held(world, departure, Exit::OnSignal, verdict));
    Some(())
}

/// What keeps a train from ever leaving by the passage, as the line is being worked.
pub fn against_leaving_by(world: World, passage: Passage, has_notice: bool) -> Option<Breach> {
    if !world.line().has_passage(passage) {
        return Some(Rule::NoWayOn.into());
    }
    let unsignalled =
        world.hop(passage.station, passage.side).filter(|_| !has_notice && world.lacks_signal(passage, passage.side));
    telephone::against_crossing(world, passage).or_else(|| nominal::against_leaving_unsignalled(world, unsignalled?))
}

#[cfg(test)]
pub(super) mod tests;
