//! A train that is to leave a station, and the waits that are the same however it is sent.

use super::clearances;
use super::clearances::manner;
use crate::guide::advice::{Next, Wait};
use crate::guide::traffic::Planner;
use crate::line::{BlockSystem, Passage, StationId, Stretch};
use crate::rules::{Departure, Exit, Route, Train, World};

#[derive(Clone, Copy)]
pub struct Leaving<'r, 'a> {
    pub world: World<'a>,
    pub planner: &'r Planner<'a>,
    pub train: &'r Train,
    pub hop: Stretch,
    pub passage: Passage,
    pub route: Option<&'a Route>,
}

impl Leaving<'_, '_> {
    pub fn departure(self) -> Departure {
        Departure { train: self.train.id, from: self.passage.station, track: self.passage.track }
    }

    pub fn next_station(self) -> StationId {
        self.hop.end(self.train.heading)
    }

    pub fn until_standing(self) -> Option<Next> {
        let running = Wait::Running { train: self.train.id, to: self.passage.station };
        (!self.train.stands_in(self.passage.station)).then_some(Next::Wait(running))
    }

    pub fn until_due(self) -> Option<Next> {
        let at = self.passage.station;
        let due = Next::Wait(Wait::Due { train: self.train.id, at });
        self.world.must_stop_at(self.train, at).then(|| self.until_standing().unwrap_or(due))
    }

    pub fn until_room(self, to: StationId) -> Option<Next> {
        self.planner.until_room(self.train, self.hop, self.passage.track, to).map(Next::Wait)
    }

    pub fn until_overtaken(self) -> Option<Next> {
        let by = self.planner.overtaker(self.train, self.passage.station);
        by.filter(|_| self.passage.station_track.is_loop() && self.route.is_none())
            .map(|by| Next::Wait(Wait::Overtaking { by }))
    }

    pub fn let_out(self) -> Option<Next> {
        let block = self.world.section_of(self.hop).block;
        let needs_stop =
            manner(self.world, self.passage) != Exit::OnSignal || block.is_unstaffed() || block == BlockSystem::Token;
        self.until_standing()
            .filter(|_| needs_stop)
            .or_else(|| clearances::advise(self.world, self.train, self.passage))
    }

    pub fn on_signals(self) -> Option<Next> {
        // A signal that is open has given the train the line already.
        let room = || self.until_room(self.next_station()).filter(|_| self.route.is_none_or(|route| !route.open));
        self.until_due().or_else(|| self.until_overtaken()).or_else(room).or_else(|| self.let_out())
    }
}
