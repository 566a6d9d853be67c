//! How a train runs while a user has its controls.

use super::lookahead::distance_of;
use super::profile::{Point, Profile, Zone};
use crate::line::braking::DECELERATION;
use crate::line::{Place, Speed, StationTrack, Track};
use crate::rules::{Train, World};
use crate::sim::inputs::Handle;

/// RCF 1.5.1.10.1: so many km/h over the limit are let pass, for so many seconds.
const TOLERATED: Speed = Speed(5);

const TOLERATED_FOR: f64 = 20.0;

/// A train that stops within so many metres of a signal has stopped at it.
pub const AT_THE_SIGNAL: f64 = 200.0;

/// The state of a train's controls while the user has them.
#[derive(Clone, Copy, Debug)]
pub struct Controls {
    pub handle: Handle,
    /// How many of the run's notable deeds he has acknowledged.
    pub acknowledged: usize,
    /// When the train went over its limit, if it is over it.
    pub fast_since: Option<f64>,
    /// When the train last came to a stand, if he was driving it then.
    pub halted_at: Option<f64>,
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
