//! How a hazard would end. Each train goes on as its driver means to, until he sees what is in his way and brakes.

use super::profile::Profile;
use super::stopping::VISIBLE_AT;

use crate::line::braking::EMERGENCY_DECELERATION;
use crate::line::{Direction, Speed};
use crate::rules::{ErrandKind, GAP_ON_SIGHT, Train, World};

/// Seconds from seeing a danger until the emergency brake bites. The figure is Contravía's own.
const REACTION: f64 = 2.0;
/// Seconds in each step of the reckoning, and in all of it.
const TICK: f64 = 0.05;
const LONGEST: f64 = 3600.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encounter {
    /// At this closing speed.
    Collision(Speed),
    /// With so many metres left.
    NearMiss(u32),
    /// The train's own speed, where it meets nothing: at points, or on a crossing.
    Passing(Speed),
}

impl Encounter {
    /// Its name in JSON and in saved runs, with its km/h or metres.
    pub fn figure(self) -> (&'static str, u32) {
        match self {
            Self::Collision(speed) => ("closing_speed", speed.0.into()),
            Self::NearMiss(metres) => ("distance_left", metres),
            Self::Passing(speed) => ("speed", speed.0.into()),
        }
    }
}

/// A train, or something that lies on the track. Positions and speeds are along its heading.
#[derive(Clone, Debug)]
pub struct Body {
    heading: Direction,
    length: f64,
    plan: Option<Profile>,
    head: f64,
    speed: f64,
    /// How far off its driver sees, and how long he takes to brake. `None` if nobody is looking.
    lookout: Option<(f64, f64)>,
    brakes_from: Option<f64>,
}

impl Body {
    pub fn of_train(world: World, train: &Train, plan: Profile, now: f64) -> Self {
        let is_in_haste = world.driver(train.id).is_some_and(|driver| driver.haste.is_some());
        let lookout = match world.errand_kind(train.id) {
            Some(ErrandKind::Runaway | ErrandKind::SettingBackUnasked) => None,
            // He brakes only where he should have stopped.
            _ if is_in_haste => Some((GAP_ON_SIGHT.0, 0.0)),
            _ => Some((VISIBLE_AT, REACTION)),
        };
        let (here, length) = (plan.at(now), world.service(train.id).length.0);
        let (head, speed) = (here.distance, here.speed);
        Self { heading: train.heading, length, plan: Some(plan), head, speed, lookout, brakes_from: None }
    }

    pub fn lying_at(metres: f64) -> Self {
        Self {
            heading: Direction::Up,
            length: 0.0,
            plan: None,
            head: metres,
            speed: 0.0,
            lookout: None,
            brakes_from: None,
        }
    }

    /// Its lower end and its higher one, in metres along the line.
    fn span(&self) -> [f64; 2] {
        let [head, tail] = [self.head, self.head - self.length].map(|end| end * self.heading.sign());
        [head.min(tail), head.max(tail)]
    }

    pub fn gap_to(&self, other: &Self) -> f64 {
        let ([low, high], [other_low, other_high]) = (self.span(), other.span());
        (other_low - high).max(low - other_high).max(0.0)
    }

    /// Returns whether it may still move.
    fn go_on(&mut self, other: &Self, time: f64) -> bool {
        let Some(plan) = &self.plan else { return false };
        let is_facing = (other.span()[0] - self.span()[0]) * self.heading.sign() > 0.0;
        let seen = self.lookout.filter(|&(sight, _)| is_facing && self.gap_to(other) <= sight);
        self.brakes_from = self.brakes_from.or(seen.map(|(_, reaction)| time + reaction));
        let planned = plan.at(time + TICK);
        if self.brakes_from.is_some_and(|from| from <= time) {
            let speed = (self.speed - EMERGENCY_DECELERATION * TICK).min(planned.speed).max(0.0);
            (self.head, self.speed) = (self.head + self.speed.midpoint(speed) * TICK, speed);
            return speed > 0.0;
        }
        (self.head, self.speed) = (planned.distance, planned.speed);
        time < plan.end().time
    }
}

pub fn kmh(metres_per_second: f64) -> Speed {
    Speed((metres_per_second * 3.6).round() as u16)
}

pub fn encounter(mut one: Body, mut other: Body, now: f64) -> Encounter {
    let (mut time, mut least) = (now, f64::INFINITY);
    loop {
        least = least.min(one.gap_to(&other));
        let closing = (one.speed * one.heading.sign() - other.speed * other.heading.sign()).abs();
        if least == 0.0 && closing > 0.0 {
            return Encounter::Collision(kmh(closing).max(Speed(1)));
        }
        let is_moving = one.go_on(&other, time) | other.go_on(&one, time);
        time += TICK;
        if !is_moving || time > now + LONGEST {
            return Encounter::NearMiss(least.min(one.gap_to(&other)).round() as u32);
        }
    }
}
