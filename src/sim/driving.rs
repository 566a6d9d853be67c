//! A user in the driver's part, with the train's controls in his own hands.
//!
//! The train then does as he says, whatever the signals show. What he does wrong enters the run as a move that breaks
//! a rule, like any other mistake.

use super::motion::{Point, Profile, Zone};
use super::performing::Warrant;
use super::staff::PERMISSIVE_SIGNAL_SECONDS;
use super::view::distance_of;
use super::{Role, Simulation};
use crate::line::braking::DECELERATION;
use crate::line::{Family, Place, Speed, StationTrack, Track};
use crate::rules::{Action, Dispatch, Move, Rule, Train, TrainId, World};

/// RCF 1.5.1.10.1: so many km/h over the limit are let pass, for so many seconds.
const TOLERATED: Speed = Speed(5);
const TOLERATED_FOR: f64 = 20.0;
/// A train that stops within so many metres of a signal has stopped at it.
pub(super) const AT_THE_SIGNAL: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handle {
    Power,
    /// The train keeps its speed.
    Coast,
    Brake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Take,
    /// The train drives itself again.
    Release,
    Handle(Handle),
    /// Of a notice, an order to go or an authority to pass a signal.
    Acknowledge,
}

impl Handle {
    pub const ALL: [Self; 3] = [Self::Power, Self::Coast, Self::Brake];
}

impl Control {
    pub const ALL: [Self; 6] = [
        Self::Take,
        Self::Release,
        Self::Handle(Handle::Power),
        Self::Handle(Handle::Coast),
        Self::Handle(Handle::Brake),
        Self::Acknowledge,
    ];

    /// Its name in saved runs.
    pub fn id(self) -> &'static str {
        match self {
            Self::Take => "take",
            Self::Release => "release",
            Self::Handle(Handle::Power) => "power",
            Self::Handle(Handle::Coast) => "coast",
            Self::Handle(Handle::Brake) => "brake",
            Self::Acknowledge => "acknowledge",
        }
    }
}

/// The state of a train's controls while the user has them.
#[derive(Clone, Copy, Debug)]
pub struct Controls {
    pub handle: Handle,
    /// How many of the run's notable deeds he has acknowledged.
    acknowledged: usize,
    /// When the train went over its limit, if it is over it.
    fast_since: Option<f64>,
    /// When the train last came to a stand, if he was driving it then.
    halted_at: Option<f64>,
    /// That excess, or the present stop, has been marked, and is not marked twice.
    pub is_speed_marked: bool,
    pub is_stop_marked: bool,
}

impl Controls {
    /// The run from `here` with the handle as it is. Whatever he does, the train stops by `room_until`, and at its last station.
    pub fn plan(&self, world: World, train: &Train, here: Point, room_until: Option<f64>) -> Profile {
        let service = world.service(train.id);
        let terminus = distance_of(
            world,
            Place::Platform { station: service.to, track: StationTrack::Main(Track::I) },
            train.heading,
        );
        let end = room_until.map_or(terminus, |room| room.min(terminus));
        let zone = match self.handle {
            Handle::Power => Zone { until: end, limit: service.speed.metres_per_second() },
            _ if here.speed == 0.0 => return Profile::plan(here, &[]),
            Handle::Coast => Zone { until: end, limit: here.speed },
            Handle::Brake => {
                Zone { until: end.min(here.distance + here.speed.powi(2) / (2.0 * DECELERATION)), limit: here.speed }
            }
        };
        Profile::plan(here, &[zone])
    }

    /// When the planned run breaks the limit beyond what is tolerated, if it does.
    pub fn overspeed(&mut self, profile: &Profile, limit: Speed, now: f64) -> Option<f64> {
        let over = limit.metres_per_second() + 0.01;
        if profile.at(now).speed <= over {
            (self.fast_since, self.is_speed_marked) = (None, false);
        }
        let first = profile.time_above(over, now).filter(|_| !self.is_speed_marked)?;
        self.fast_since = self.fast_since.filter(|&since| since <= now).or(Some(first));
        let too_long =
            self.fast_since.map(|since| (since + TOLERATED_FOR).max(now)).filter(|&time| profile.at(time).speed > over);
        profile.time_above(over + TOLERATED.metres_per_second(), now).into_iter().chain(too_long).reduce(f64::min)
    }
}

impl Simulation {
    /// The train whose driver the user plays, while it is on the line.
    fn own_train(&self) -> Option<&Train> {
        let Role::Driver(number) = self.cast().role else { return None };
        self.world().train(self.world().train_numbered(number)?)
    }

    pub(super) fn is_driven(&self, train: TrainId) -> bool {
        self.runners.of(train).is_some_and(|runner| runner.controls.is_some())
    }

    fn controls(&self) -> Option<Controls> {
        self.runners.of(self.own_train()?.id)?.controls
    }

    /// `None` while the train drives itself.
    pub fn handle(&self) -> Option<Handle> {
        self.controls().map(|controls| controls.handle)
    }

    /// Whether the driver has been told something that he has yet to acknowledge.
    pub fn has_news_for_the_driver(&self) -> bool {
        let Some((train, controls)) = self.own_train().zip(self.controls()) else { return false };
        (controls.acknowledged..self.record.notable.len()).any(|index| match self.record.notable[index].action {
            Action::Dispatch(own, Dispatch::Notify { .. } | Dispatch::NotifyUnderWay | Dispatch::Go) => {
                own.train == train.id
            }
            Action::EndNotice(own) | Action::Rebase(own, _) => own == train.id,
            _ => false,
        })
    }

    /// Whether the train is free to go, and only its brake holds it.
    pub fn is_standing_needlessly(&self) -> bool {
        let is_still = |train: &Train| self.motion(train.id).is_some_and(|(_, speed)| speed == 0.0);
        let is_free = |train| self.world().ahead(train).next().is_some_and(|ahead| ahead.may_enter);
        self.handle().is_some_and(|handle| handle != Handle::Power)
            && self.own_train().is_some_and(|train| is_still(train) && is_free(train))
    }

    /// Whether the train is moving in the user's hands, or waits only for him.
    pub fn needs_its_driver(&self) -> bool {
        let is_moving = |train: &Train| self.motion(train.id).is_some_and(|(_, speed)| speed > 0.0);
        self.has_news_for_the_driver()
            || self.is_standing_needlessly()
            || (self.handle().is_some() && self.own_train().is_some_and(is_moving))
    }

    /// The train that the user drives, until it has arrived.
    pub(super) fn journey_in_hand(&self) -> Option<TrainId> {
        let id = self.own_train()?.id;
        (self.is_driven(id) && self.record.journeys[id.index()].arrived.is_none()).then_some(id)
    }

    pub fn may_work(&self, control: Control) -> bool {
        let Some(train) = self.own_train().filter(|_| !self.is_halted() && !self.is_held()) else { return false };
        let (world, is_still) = (self.world(), self.motion(train.id).is_some_and(|(_, speed)| speed == 0.0));
        // There the equipment would take the train out of his hands.
        let has_cab_signal = |id| matches!(world.line().section(id).block.family(), Family::Bca | Family::Continuous);
        match (control, self.controls()) {
            (Control::Take, None) => {
                world.booked(train.id).works.is_none()
                    && !world.service(train.id).journey().sections().any(has_cab_signal)
            }
            (Control::Take, _) | (_, None) => false,
            // An automatic driver brakes as hard as he must, which would undo an overrun.
            (Control::Release, _) => self.runners.of(train.id).is_some_and(|own| own.is_within_braking_curve(self.now)),
            (Control::Acknowledge, _) => self.has_news_for_the_driver(),
            (Control::Handle(Handle::Power), _) => !(is_still && self.has_news_for_the_driver()),
            _ => true,
        }
    }

    pub(super) fn work(&mut self, control: Control) -> Option<()> {
        let (id, told) = (self.own_train().filter(|_| self.may_work(control))?.id, self.record.notable.len());
        let is_still = self.motion(id)?.1 == 0.0;
        let controls = &mut self.runners.of_mut(id)?.controls;
        match control {
            Control::Take => {
                let handle = if is_still { Handle::Brake } else { Handle::Coast };
                *controls = Some(Controls {
                    handle,
                    acknowledged: told,
                    fast_since: None,
                    halted_at: None,
                    is_speed_marked: false,
                    is_stop_marked: is_still,
                });
            }
            Control::Release => self.release_controls(),
            Control::Handle(handle) => controls.as_mut()?.handle = handle,
            Control::Acknowledge => controls.as_mut()?.acknowledged = told,
        }
        self.mark_work();
        self.runners.replan(self.railway.view(&self.state), &mut self.record, id, None, self.now)
    }

    pub(super) fn release_controls(&mut self) {
        let Some(id) = self.own_train().map(|train| train.id).filter(|&id| self.is_driven(id)) else { return };
        self.runners.of_mut(id).into_iter().for_each(|runner| runner.release_controls());
        self.runners.replan(self.railway.view(&self.state), &mut self.record, id, None, self.now);
    }

    /// A move of the train that the user drives.
    pub(super) fn drive_on(&mut self, id: TrainId, step: Move) {
        let action = Action::Move(id, step);
        match step {
            Move::Overspeed(_) | Move::StopNeedlessly => {
                if let Some(controls) = self.runners.of_mut(id).and_then(|runner| runner.controls.as_mut()) {
                    *(if step == Move::StopNeedlessly {
                        &mut controls.is_stop_marked
                    } else {
                        &mut controls.is_speed_marked
                    }) = true;
                }
                return self.force(action, true);
            }
            Move::Advance if self.is_barred(id) => {
                self.own_check_made(id).into_iter().for_each(|check| self.carry_out(check, Warrant::IfLawful));
                if self.is_barred(id) {
                    self.force(Action::Move(id, Move::RunPast), true)
                }
            }
            Move::Halt => {
                let controls = self.runners.of_mut(id).and_then(|runner| runner.controls.as_mut());
                controls.into_iter().for_each(|controls| controls.halted_at = Some(self.now.0));
            }
            _ => {}
        }
        self.carry_out(action, Warrant::IfPossible);
    }

    fn is_barred(&self, id: TrainId) -> bool {
        let world = self.world();
        world.train(id).and_then(|train| world.ahead(train).next()).is_some_and(|ahead| !ahead.may_enter)
    }

    /// One who has stopped where he may go on by himself, and has waited if he must, has made his check.
    fn own_check_made(&self, id: TrainId) -> Option<Action> {
        let (world, halted_at) = (self.world(), self.runners.of(id)?.controls?.halted_at);
        let train = world.train(id)?;
        let signal = world.signal_holding(train)?;
        let must_wait = world.own_check_rule(train, signal)? == Rule::PassPermissiveSignal
            && halted_at.is_some_and(|time| self.now.0 - time < PERMISSIVE_SIGNAL_SECONDS);
        (!must_wait).then_some(Action::Move(id, Move::PassOnOwnCheck(signal)))
    }
}
