//! A socorro or a retroceso as the books have it (RCF 3.6.2, 3.6.3), and what keeps other trains off a track meanwhile.

use super::{ErrandKind, Party, Position, ShuntStage, Train, TrainId, World};
use crate::line::{Direction, StationId, StationTrack, Stretch, Track};

/// What the RCs have in hand.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Recoveries {
    pub socorros: Vec<Socorro>,
    pub set_backs: Vec<SetBack>,
    /// The runaways that the stations have been warned of.
    pub warned_of: Vec<TrainId>,
    /// The works with no train that have been ordered and are not over.
    pub gangs: Vec<TrainId>,
}

/// A train between two open stations, with the way that it was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stranding {
    pub train: TrainId,
    pub hop: Stretch,
    pub track: Track,
    pub heading: Direction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Socorro {
    pub of: Stranding,
    /// The collateral station has been told.
    pub relayed: bool,
    pub rescue: Option<Rescue>,
    pub cancelling: Option<Cancelling>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rescue {
    pub engine: TrainId,
    /// The end of the hop that the engine leaves from, and brings the train to.
    pub side: Direction,
    /// The engine's track, which is kept for its return.
    pub berth: Option<StationTrack>,
    pub stage: RescueStage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RescueStage {
    Ordered,
    Placed,
    Announced,
    Notified,
    Coupled,
}

/// How far a driver's request to go on after all has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cancelling {
    Wanted,
    Asked,
    /// By the PM, for a retroceso.
    Agreed,
    Relayed,
    Answered {
        may_go: bool,
    },
    Refused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetBack {
    pub of: Stranding,
    /// The station track that is kept for it.
    pub berth: StationTrack,
    pub stage: SetBackStage,
    pub cancelling: Option<Cancelling>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SetBackStage {
    /// The driver has yet to ask for it.
    Wanted,
    Asked,
    /// By the PM.
    Agreed,
    Authorised,
    /// To the collateral station.
    Told,
    /// It has been cancelled, and the train is on its way again.
    Resumed,
}

/// Why no train is sent onto a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blockage {
    Obstruction,
    Socorro,
    SettingBack,
    Shunt,
    Runaway,
}

impl Stranding {
    /// The station that sent it, and the one that expects it.
    pub fn way(self) -> (StationId, StationId) {
        (self.hop.start(self.heading), self.hop.end(self.heading))
    }

    fn is_on(self, stretch: Stretch, track: Track) -> bool {
        self.track == track && self.hop.overlaps(stretch)
    }
}

impl Recoveries {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.socorros.is_empty() && self.set_backs.is_empty() && self.warned_of.is_empty() && self.gangs.is_empty()
    }
}

impl<'a> World<'a> {
    pub fn recoveries(self) -> &'a Recoveries {
        &self.state.belief.recoveries
    }

    pub fn socorro_of(self, train: TrainId) -> Option<&'a Socorro> {
        self.recoveries().socorros.iter().find(|socorro| socorro.of.train == train)
    }

    pub fn set_back_of(self, train: TrainId) -> Option<&'a SetBack> {
        self.recoveries().set_backs.iter().find(|set_back| set_back.of.train == train)
    }

    /// `None` while its head is in an open station.
    pub fn stranding(self, train: &Train) -> Option<Stranding> {
        let Position::OnLine { hop, track } = self.position(train)? else { return None };
        Some(Stranding { train: train.id, hop, track, heading: train.heading })
    }

    /// The RC who answers for the track at that end of the hop. For a station that takes no part, he is farther off.
    pub fn rc_beyond(self, hop: Stretch, track: Track, side: Direction) -> Party {
        match self.procedure_on(hop, track).filter(|procedure| procedure.is_in_force()) {
            Some(procedure) => self.rc_at(procedure, procedure.id.stretch.end(side)),
            None => self.operator(hop.end(side), side.opposite()),
        }
    }

    /// The RC who sent the train, and the one who expects it. Under a CTC they are the same.
    pub fn rcs_of(self, of: Stranding) -> [Party; 2] {
        [of.heading.opposite(), of.heading].map(|side| self.rc_beyond(of.hop, of.track, side))
    }

    /// Whether anything can be keeping trains off any track.
    #[inline]
    pub fn has_blockages(self) -> bool {
        !(self.recoveries().is_empty() && self.troubles().obstructions.is_empty() && self.troubles().shunts.is_empty())
    }

    #[inline]
    pub fn blockage(self, stretch: Stretch, track: Track) -> Option<Blockage> {
        if self.has_blockages() { self.blockages(stretch, track).next() } else { None }
    }

    pub fn blockages(self, stretch: Stretch, track: Track) -> impl Iterator<Item = Blockage> {
        let (troubles, recoveries) = (self.troubles(), self.recoveries());
        let is_obstructed = troubles.obstructions.iter().any(|&(at, on)| {
            on == track && self.line().locate(at).is_some_and(|(section, _)| stretch.contains(section.stretch()))
        });
        let is_set_back = |each: &SetBack| each.stage != SetBackStage::Resumed && each.of.is_on(stretch, track);
        let has_shunt = troubles.shunts.iter().any(|shunt| {
            let hop = self.hop(shunt.outlet.station, shunt.outlet.side);
            shunt.outside
                && shunt.stage >= ShuntStage::Agreed
                && shunt.outlet.track == track
                && hop.is_some_and(|hop| hop.overlaps(stretch))
        });
        let mut runaways = recoveries.warned_of.iter().filter_map(|&id| self.reach_of_runaway(self.train(id)?));
        [
            (is_obstructed, Blockage::Obstruction),
            (recoveries.socorros.iter().any(|socorro| socorro.of.is_on(stretch, track)), Blockage::Socorro),
            (runaways.any(|(reach, on)| on == track && reach.overlaps(stretch)), Blockage::Runaway),
            (recoveries.set_backs.iter().any(is_set_back), Blockage::SettingBack),
            (has_shunt, Blockage::Shunt),
        ]
        .into_iter()
        .filter_map(|(applies, blockage)| applies.then_some(blockage))
    }

    /// The hop that it is in and, unless something will stop it first, the next.
    pub fn reach_of_runaway(self, train: &Train) -> Option<(Stretch, Track)> {
        (self.errand_kind(train.id) == Some(ErrandKind::Runaway)).then_some(())?;
        let rolls_past = |&station: &StationId| train.detention.is_none() && station != self.service(train.id).to;
        let beyond = |station| Some(station).filter(rolls_past).and_then(|station| self.hop(station, train.heading));
        match self.position(train)? {
            Position::OnLine { hop, track } => {
                Some((beyond(hop.end(train.heading)).map_or(hop, |next| next.union(hop)), track))
            }
            Position::InStation { station, track } => {
                beyond(station).map(|hop| (hop, track.lane().min(Track(self.section_of(hop).tracks - 1))))
            }
        }
    }
}
