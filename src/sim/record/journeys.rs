//! Each train's journey, leg by leg.

use crate::line::Passage;
use crate::line::{StationId, Track};
use crate::rules::{Duty, Regime};
use crate::rules::{Procedure, Train, World};
use crate::sim::clock::Clock;
use crate::sim::inputs::Stop;
use crate::sim::motion::{Runner, Waypoint};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Journey {
    pub legs: Vec<Leg>,
    pub arrived: Option<Clock>,
    pub calls: Vec<CallMade>,
    /// The head's position, at every change of acceleration, and at every move that it does not make at a steady speed.
    pub path: Vec<Waypoint>,
}

/// When a train came to a stand at a booked stop, and when it started from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CallMade {
    pub at: Stop,
    pub arrived: Option<Clock>,
    pub departed: Option<Clock>,
}

impl Journey {
    pub(in crate::sim) fn note_motion(&mut self, runner: &Runner, now: Clock) {
        let since = self.path.last().map_or(now, |last| last.time);
        for point in runner.waypoints(since, now) {
            if self.path.last().is_none_or(|last| (last.time, last.position) != (point.time, point.position)) {
                let is_steady =
                    matches!(self.path[..], [.., a, b] if point.speed > 0.0 && [a.speed, b.speed] == [point.speed; 2]);
                self.path.pop_if(|_| is_steady);
                self.path.push(point);
            }
            for leg in self.legs.iter_mut().rev().take_while(|leg| leg.arrived.is_none()) {
                leg.max_speed = leg.max_speed.max(point.speed);
            }
        }
    }
}

/// From the head passing one station's exit signal until the whole train is inside the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub from: StationId,
    pub to: StationId,
    pub track: Track,
    pub regime: Option<Regime>,
    pub contravia: bool,
    /// The train has turned, and so arrives at `from`.
    pub came_back: bool,
    pub departed: Clock,
    pub arrived: Option<Clock>,
    /// In km/h.
    pub max_speed: f64,
    pub asfa_in_bts: bool,
    pub signals: Vec<Duty>,
}

impl Leg {
    /// The train's head is going out over the passage.
    pub(super) fn begun(world: World, train: &Train, passage: Passage, now: Clock) -> Option<Self> {
        let stretch = world.line().section_beside(passage.station, train.heading)?.stretch();
        let is_booked =
            |p: &&Procedure| !p.nominal && (p.is_in_force() || p.entries.iter().any(|entry| entry.train() == train.id));
        let procedure = world.procedure_on(stretch, passage.track).filter(is_booked);
        Some(Self {
            from: passage.station,
            to: stretch.end(train.heading),
            track: passage.track,
            regime: procedure.filter(|_| !world.is_outside_block(train.id)).map(|procedure| procedure.regime),
            contravia: world.section_of(stretch).is_contravia(passage.track, train.heading),
            came_back: false,
            departed: now,
            arrived: None,
            max_speed: 0.0,
            asfa_in_bts: false,
            signals: Vec::new(),
        })
    }

    pub fn end(&self) -> StationId {
        if self.came_back { self.from } else { self.to }
    }
}
