//! The steps of a train and of its driver.

use super::ahead::{Limit, ahead, speed_rule, stops_needlessly};
use super::cab::is_under_continuous_control;
use super::duties::{against_running_past, duty, own_check_rule, signal_holding};
use super::on_sight::own_check_is_on_sight;
use super::running::{advance, appear, clear_tail, end_stop, finish_work, leave_the_line, train_mut};
use super::stoppages::{pass, stop_short};
use super::stops::{against_not_stopping, is_dwelling};
use crate::line::{Chainage, Place};
use crate::line::{Gate, SignalId, SignalKind, StationId, StationTrack};
use crate::rules::state::Cause;
use crate::rules::state::{Authority, Party, Railway, State, TrainId, World};
use crate::rules::step::{Blanks, Breach, Rule, Step, Verbs, Verdict, only_if, verbs_on};
use crate::rules::{equipment, stations, telephone, works};

/// What a train or its driver does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Appear(StationTrack),
    /// The head enters the next place.
    Advance,
    /// The tail leaves the rearmost place.
    ClearTail,
    Halt,
    /// Its booked stop, or its work, is over.
    Ready,
    /// It can no longer stop at this signal.
    ComeTooClose(SignalId),
    /// Standing at this signal, the driver decides to pass it by himself.
    PassOnOwnCheck(SignalId),
    /// He goes past it as if it were clear, and does not know that he has.
    MissSignal(SignalId),
    /// Held at a closed station, he looks for its C or EC board.
    CheckBoard(StationId),
    /// At the controls, he runs on where he was to stop.
    RunPast,
    /// He stops at a signal that is nonexistent for him.
    StopNeedlessly,
    Overspeed(Limit),
    /// A stoppage brings it to a stand, with its head there.
    StopShort(Chainage),
    /// It comes upon the danger that lies there.
    Reach(Chainage),
    /// It is too fast at the beacon before this signal, and ASFA brakes it.
    Trip(SignalId),
    /// It is far too fast for the points that it has entered.
    Overturn,
    Leave,
}

impl Move {
    /// Whether it follows from how the train is driven.
    pub fn comes_of_driving(self) -> bool {
        matches!(
            self,
            Self::Advance | Self::ClearTail | Self::Halt | Self::Ready | Self::StopNeedlessly | Self::Overspeed(_)
        )
    }
}

impl Step for Move {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("appear", blanks.station_track.map(Self::Appear)),
            ("advance", Some(Self::Advance)),
            ("clear-tail", Some(Self::ClearTail)),
            ("halt", Some(Self::Halt)),
            ("ready", Some(Self::Ready)),
            ("leave", Some(Self::Leave)),
            ("stop-short", blanks.at.map(Self::StopShort)),
            ("reach-danger", blanks.at.map(Self::Reach)),
            ("asfa-brakes", blanks.signal.map(Self::Trip)),
            ("overturn", Some(Self::Overturn)),
            ("come-too-close", blanks.signal.map(Self::ComeTooClose)),
            ("run-past", Some(Self::RunPast)),
            ("stop-needlessly", Some(Self::StopNeedlessly)),
            ("exceed-notice-speed", Some(Self::Overspeed(Limit::Notice))),
            ("exceed-sight-speed", Some(Self::Overspeed(Limit::OnSight))),
            ("exceed-points-speed", Some(Self::Overspeed(Limit::Points))),
            ("exceed-checked-points-speed", Some(Self::Overspeed(Limit::CheckedPoints))),
            ("exceed-closed-station-speed", Some(Self::Overspeed(Limit::ClosedStation))),
            ("exceed-speed", Some(Self::Overspeed(Limit::Other))),
            ("check-board", blanks.station.map(Self::CheckBoard)),
            ("miss-signal", blanks.signal.map(Self::MissSignal)),
            ("pass-signal", blanks.signal.map(Self::PassOnOwnCheck)),
        ];
        verbs_on(blanks.train, steps)
    }

    fn blanks(self, train: TrainId) -> Blanks {
        let blanks = Blanks::of_train(train);
        match self {
            Self::Appear(track) => Blanks { station_track: Some(track), ..blanks },
            Self::CheckBoard(station) => Blanks { station: Some(station), ..blanks },
            Self::StopShort(at) | Self::Reach(at) => Blanks { at: Some(at), ..blanks },
            Self::ComeTooClose(signal)
            | Self::Trip(signal)
            | Self::MissSignal(signal)
            | Self::PassOnOwnCheck(signal) => Blanks { signal: Some(signal), ..blanks },
            _ => blanks,
        }
    }

    fn actor(self, _: World, train: TrainId) -> Option<Party> {
        Some(Party::Driver(train))
    }

    fn reason(self, world: World, train: TrainId) -> Option<Rule> {
        let Self::PassOnOwnCheck(signal) = self else {
            return matches!(self, Self::CheckBoard(_)).then_some(Rule::BoardFirst);
        };
        let has_seen_board = world.driver(train)?.board_seen == Some(world.layout.signal(signal).station);
        Some(match own_check_rule(world, world.train(train)?, signal)? {
            Rule::PassAtClosedStation if !has_seen_board => Rule::ChecksMayBeAltered,
            rule => rule,
        })
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        world.services().get(id.index())?;
        let service = world.service(id);
        if let Self::Appear(track) = self {
            only_if(
                world.train(id).is_none()
                    && world.line().gates(service.from).contains(&Gate::Exit(track, service.heading())),
            )?;
            only_if(!world.post(service.from).closed && !world.post(service.to).closed)?;
            verdict.require_none(world.holder_of(service.from, track), Rule::StationTrackTaken);
            verdict.require(world.layout.fits(service.from, track, service.length), Rule::TrackTooShort);
            if let StationTrack::Main(main) = track
                && world.is_through(service.from, main)
            {
                telephone::check_starting_on_through_route(world, service.from, main, verdict);
            }
            return Some(());
        }
        let train = world.train(id)?;
        match self {
            Self::Appear(_) => None,
            Self::Advance => {
                verdict.require(ahead(world, train).next()?.may_enter, Rule::StopAtSignal);
                Some(())
            }
            Self::ClearTail => only_if(!train.body.is_empty()),
            // Behind another train it only creeps up, and has not come to the end of its place.
            Self::Halt => only_if(!train.standing && train.behind.is_none()),
            Self::Ready => only_if(is_dwelling(world, train)),
            Self::StopShort(_) => only_if(train.detention.is_none() && world.stoppages_of(id).next().is_some()),
            Self::Reach(at) => only_if(world.is_ahead_of(train, at) && world.dangers().any(|danger| danger.at == at)),
            Self::Trip(signal) => only_if(world.authority(id, signal) == Some(Authority::Overrun)),
            Self::Overturn => only_if(matches!(train.head, Place::Points(passage) if passage.diverges())),
            Self::ComeTooClose(signal) => {
                let posted = world.layout.signal(signal);
                let bare_points = posted.absent
                    && posted.kind == SignalKind::Protection
                    && duty(world, train, signal).rule == Rule::NoNotice;
                only_if((bare_points || equipment::lets_pass(world, signal)) && world.authority(id, signal).is_none())
            }
            Self::PassOnOwnCheck(signal) => {
                only_if(signal_holding(world, train) == Some(signal))?;
                verdict.require(own_check_rule(world, train, signal).is_some(), Rule::StopAtSignal);
                verdict.require(
                    own_check_rule(world, train, signal).is_some() || !is_under_continuous_control(world, train),
                    Rule::CabAuthority,
                );
                let posted = world.layout.signal(signal);
                if posted.kind.guards_route() && world.post(posted.station).closed {
                    verdict.require(stations::knows_it_is_closed(world, id, posted.station), Rule::BoardFirst);
                }
                let lie_wrong = equipment::points_lie_wrong(world, posted.place);
                verdict.require(posted.kind != SignalKind::Protection || !lie_wrong, Rule::PointsLieWrong);
                if duty(world, train, signal).rule == Rule::NoNotice && !own_check_is_on_sight(world, train, signal) {
                    verdict.require_none(
                        equipment::canton_after(world, signal).find_map(|place| world.train_on(place)),
                        Rule::TrainInCantonAhead,
                    );
                }
                Some(())
            }
            Self::MissSignal(signal) => {
                only_if(signal_holding(world, train) == Some(signal))?;
                verdict.breaks(Rule::StopAtSignal);
                verdict.require(!is_under_continuous_control(world, train), Rule::CabAuthority);
                Some(())
            }
            Self::RunPast => {
                only_if(!ahead(world, train).next()?.may_enter)?;
                let broken = [against_running_past(world, train), against_not_stopping(world, train)];
                verdict.0.extend(broken.into_iter().flatten().map(Breach::from));
                Some(())
            }
            Self::StopNeedlessly => {
                verdict.breaks(stops_needlessly(world, train)?.rule);
                Some(())
            }
            Self::Overspeed(limit) => {
                verdict.breaks(speed_rule(world, train, limit));
                Some(())
            }
            Self::CheckBoard(station) => {
                let signal = world.layout.signal(signal_holding(world, train)?);
                only_if(
                    signal.kind.guards_route()
                        && signal.station == station
                        && world.post(station).closed
                        && !stations::knows_it_is_closed(world, id, station),
                )
            }
            Self::Leave => {
                let is_owed = world.entries_of(id).next().is_some()
                    || world.evb_of(id).is_some()
                    || world.socorro_of(id).is_some()
                    || world.set_back_of(id).is_some()
                    || world.clearances().any(|held| held.departure.train == id && held.clearance.is_exclusive());
                only_if(train.stands_in(service.to) && train.body.is_empty() && !is_owed)
            }
        }
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        match self {
            Self::Appear(track) => appear(railway, state, id, track),
            Self::Advance => advance(railway, state, id)?,
            Self::ClearTail => clear_tail(railway, state, id)?,
            Self::CheckBoard(station) => state.driver_mut(id)?.board_seen = Some(station),
            Self::Halt => train_mut(state, id)?.standing = true,
            Self::Ready
                if railway
                    .view(state)
                    .train(id)
                    .is_some_and(|train| works::is_work_site(railway.view(state), train, train.head)) =>
            {
                finish_work(railway, state, id)?
            }
            Self::Ready => end_stop(train_mut(state, id)?),
            Self::RunPast => {
                let train = train_mut(state, id)?;
                end_stop(train);
                let passed = railway.layout.signal_ending(train.head, train.heading);
                let (world, train) = (railway.view(state), state.truth.trains.of(id)?);
                let is_at_stop = against_running_past(world, train) == Some(Rule::StopAtSignal);
                let authority = if is_at_stop { Authority::Overrun } else { Authority::Missed };
                state.belief.authorities.extend(passed.map(|signal| (id, signal, authority)));
            }
            Self::StopNeedlessly | Self::Overspeed(_) => {}
            Self::StopShort(at) => stop_short(railway, state, id, at)?,
            Self::Reach(at) => pass(state, id, at)?,
            Self::Trip(signal) => state.stop(id, Cause::Overrun(signal), None),
            Self::Overturn => state.truth.troubles.derailed.push(id),
            Self::ComeTooClose(signal) => state.belief.authorities.push((id, signal, Authority::TooClose)),
            Self::MissSignal(signal) => state.belief.authorities.push((id, signal, Authority::Missed)),
            Self::PassOnOwnCheck(signal) => {
                let world = railway.view(state);
                let train = world.train(id)?;
                let authority = match own_check_rule(world, train, signal) {
                    Some(rule) => Authority::OwnCheck {
                        on_sight: own_check_is_on_sight(world, train, signal),
                        over_points: rule != Rule::PassPermissiveSignal,
                    },
                    // Under a notice he takes it for one of those that he may pass after checking the points.
                    None if world.notice_of(train).is_some() => {
                        Authority::OwnCheck { on_sight: false, over_points: true }
                    }
                    None => Authority::Missed,
                };
                state.belief.authorities.push((id, signal, authority));
            }
            Self::Leave => leave_the_line(railway, state, id)?,
        }
        Some(())
    }
}
