//! What a driver does wrong. Each changes what he believes or how he drives, and the rest follows from that.

use super::errands::set_out;
use crate::line::{Chainage, Metres, SignalId, Speed};
use crate::rules::driver;
use crate::rules::state::{Authority, Cause, Caution, ErrandKind, Party, Railway, State, TrainId, World};
use crate::rules::step::{Blanks, Rule, Step, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural NoOrderToGo "no-order-to-go" "1.5.1.8",
    Procedural OrderToGoLapsed "order-to-go-lapsed" "1.5.1.9.1",
    Procedural ReportStop "report-stop" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lapse {
    /// He comes up to it without braking.
    Overlook(SignalId),
    /// He begins to brake for it so many metres too late.
    BrakeLate(SignalId, u16),
    Hurry(Speed),
    /// He stops there, or stays where he is, and tells nobody.
    Linger(Option<Chainage>),
    /// With no order to go, or on one that has lapsed.
    StartUnbidden,
    SetBackUnasked,
}

impl Step for Lapse {
    type On = TrainId;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("overlook-signal", blanks.signal.map(Self::Overlook)),
            ("brake-late", blanks.signal.zip(blanks.metres).map(|(signal, metres)| Self::BrakeLate(signal, metres))),
            ("hurry", blanks.speed.map(Self::Hurry)),
            ("linger", Some(Self::Linger(blanks.at))),
            ("start-unbidden", Some(Self::StartUnbidden)),
            ("set-back-unasked", Some(Self::SetBackUnasked)),
        ];
        verbs_on(blanks.train, steps)
    }

    fn blanks(self, train: TrainId) -> Blanks {
        let blanks = Blanks::of_train(train);
        match self {
            Self::Overlook(signal) => Blanks { signal: Some(signal), ..blanks },
            Self::BrakeLate(signal, metres) => Blanks { signal: Some(signal), metres: Some(metres), ..blanks },
            Self::Hurry(speed) => Blanks { speed: Some(speed), ..blanks },
            Self::Linger(at) => Blanks { at, ..blanks },
            Self::StartUnbidden | Self::SetBackUnasked => blanks,
        }
    }

    fn actor(self, _: World, train: TrainId) -> Option<Party> {
        Some(Party::Driver(train))
    }

    fn reason(self, _: World, _: TrainId) -> Option<Rule> {
        None
    }

    fn check(self, world: World, id: TrainId, verdict: &mut Verdict) -> Option<()> {
        let train = world.train(id).filter(|_| world.errand_kind(id) != Some(ErrandKind::Runaway))?;
        let can_move = || {
            world.stoppages_of(id).all(|each| !each.holds || !matches!(each.cause, Cause::Failure | Cause::Division))
        };
        match self {
            Self::Overlook(signal) | Self::BrakeLate(signal, _) => {
                only_if(driver::signals_to_stop_at(world, train).any(|other| other == signal))?;
                verdict.breaks(Rule::StopAtSignal);
            }
            Self::Hurry(speed) => {
                let mut leave = world.state.belief.authorities.iter().filter(|&&(holder, ..)| holder == id);
                let is_on_sight = world.runs_on_sight(id) || leave.any(|&(.., authority)| authority.is_on_sight());
                only_if(world.driver(id)?.haste.is_none() && (is_on_sight || speed > driver::OVER_POINTS))?;
                verdict.breaks(if is_on_sight { Rule::OnSightSpeed } else { Rule::PointsSpeed });
            }
            Self::Linger(_) => {
                only_if(train.detention.is_none() && world.stoppage(id, Cause::Lingering).is_none())?;
                verdict.breaks(Rule::ReportStop);
            }
            Self::StartUnbidden => {
                let is_at_signal =
                    driver::ahead(world, train).next().is_some_and(|ahead| !ahead.may_enter && ahead.duty.is_some());
                only_if(train.standing && can_move() && (train.detention.is_some() || is_at_signal))?;
                let holding = world.stoppages_of(id).filter(|each| each.holds);
                let forbidding = holding.filter_map(|each| match each.cause {
                    Cause::Socorro => Some(Rule::SocorroHoldsTrain),
                    Cause::Crossing(_) => Some(Rule::CrossingLeave),
                    Cause::Overrun(_) => Some(Rule::ReportOverrun),
                    Cause::Radio => Some(Rule::StopByRadio),
                    _ => None,
                });
                let otherwise = if train.detention.is_some() { Rule::OrderToGoLapsed } else { Rule::NoOrderToGo };
                verdict.breaks(forbidding.last().unwrap_or(otherwise));
            }
            Self::SetBackUnasked => {
                only_if(
                    train.standing && can_move() && !world.is_outside_block(id) && world.stranding(train).is_some(),
                )?;
                only_if(world.socorro_of(id).is_none() && world.set_back_of(id).is_none())?;
                verdict.breaks(Rule::NoSettingBackUnasked);
            }
        }
        verdict.require(
            matches!(self, Self::Linger(_)) || !driver::is_under_continuous_control(world, train),
            Rule::CabAuthority,
        );
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, id: TrainId) -> Option<()> {
        let (layout, train) = (&railway.layout, railway.view(state).train(id)?.clone());
        match self {
            Self::Overlook(signal) => state.belief.authorities.push((id, signal, Authority::Overrun)),
            Self::BrakeLate(signal, metres) => {
                let at = Chainage::from(layout.end_of(layout.signal(signal).place, train.heading));
                state.belief.authorities.push((id, signal, Authority::Overrun));
                state.stop(id, Cause::Overrun(signal), Some(at.moved(Metres(metres.into()), train.heading)));
            }
            Self::Hurry(speed) => {
                let driver = state.driver_mut(id)?;
                (driver.haste, driver.caution) = (Some(speed), Caution::None);
            }
            Self::Linger(at) => {
                state.stop(id, Cause::Lingering, at);
                // One that is standing has not so much as begun to move.
                if train.standing && at.is_none() {
                    driver::stop_short(railway, state, id, layout.end_of(train.head, train.heading).into())?;
                }
            }
            Self::StartUnbidden => {
                let holding: Vec<_> =
                    railway.view(state).stoppages_of(id).filter(|each| each.holds).map(|each| each.cause).collect();
                state.lift(id, |cause| holding.contains(&cause));
                driver::end_stop(state.truth.trains.of_mut(id)?);
                let world = railway.view(state);
                let before = driver::ahead(world, world.train(id)?)
                    .next()
                    .filter(|ahead| !ahead.may_enter)
                    .and_then(|ahead| ahead.duty);
                state.belief.authorities.extend(before.map(|duty| (id, duty.signal, Authority::Unbidden)));
            }
            Self::SetBackUnasked => {
                let of = railway.view(state).stranding(&train)?;
                if train.detention.is_none() {
                    state.stop(id, Cause::Lingering, None);
                    driver::stop_short(railway, state, id, layout.end_of(train.head, train.heading).into())?;
                }
                set_out(railway, state, of, of.heading.opposite(), ErrandKind::SettingBackUnasked)?;
                state.lift(id, |_| true);
            }
        }
        Some(())
    }
}
