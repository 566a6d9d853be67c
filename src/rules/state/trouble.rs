//! Trains that have to stop or have left their timetable, and what lies in their way.

use super::{Service, State, Train, TrainId, World};
use crate::line::Stretch;
use crate::line::{Chainage, Direction, Metres, Outlet, Place, SectionId, SignalId, StationId, Track};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// How far beyond the entry signal a shunt goes that has leave to, and one that only overruns it.
const SHUNT_REACH: [Metres; 2] = [Metres(300.0), Metres(50.0)];

/// What is so.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Troubles {
    pub stoppages: Vec<Stoppage>,
    /// Each stays after its train has left the line, to tell where that was.
    pub errands: Vec<Errand>,
    pub obstructions: Vec<(Chainage, Track)>,
    pub failed_crossings: Vec<Chainage>,
    pub shunts: Vec<Shunt>,
    /// The ends of stations at which a blade has not closed.
    pub open_points: Vec<(StationId, Direction)>,
    pub falsely_clear: Vec<SignalId>,
    /// The trains that the open line's track circuits have lost.
    pub undetected: Vec<TrainId>,
    pub derailed: Vec<TrainId>,
    /// The trains that have been routed to a track too short for them.
    pub misrouted: Vec<TrainId>,
    /// The trains that were already bound for a track when it was closed.
    pub caught_by_closure: Vec<(TrainId, SectionId)>,
}

/// A reason for a train to stop, other than its signals and its timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stoppage {
    pub train: TrainId,
    pub cause: Cause,
    /// Where its head is to stop. With none, as soon as it can.
    pub at: Option<Chainage>,
    /// The train has stopped for it, and stays until it is lifted.
    pub holds: bool,
    /// The driver has told the RC.
    pub reported: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    Failure,
    /// Its driver has asked for socorro, and may not move even if the train is repaired.
    Socorro,
    /// A rescue engine has come up to its train.
    Coupling,
    SettingBack,
    /// It has a new way to go, and its driver is getting ready.
    Preparing,
    /// The RC's order by radio.
    Radio,
    Overrun(SignalId),
    Crossing(Chainage),
    Division,
    /// Its driver has stopped, or has not started, and has told nobody.
    Lingering,
}

impl Cause {
    /// Whether it calls for detención inmediata (RCF 1.5.1.7.2).
    pub fn is_emergency(self) -> bool {
        matches!(self, Self::Radio | Self::Overrun(_) | Self::Division)
    }
}

/// Where a train stands that a stoppage holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Detention {
    pub at: Chainage,
    /// It was standing at the end of its place anyway.
    pub was_standing: bool,
}

/// A movement outside the block, which takes the place of a train's timetable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Errand {
    pub train: TrainId,
    pub kind: ErrandKind,
    pub service: ErrandService,
    /// The trains on its track that it is moving away from, or is to stop short of.
    pub clear_of: Vec<TrainId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrandKind {
    SettingBack,
    SettingBackUnasked,
    /// A rescue engine's, to that train.
    Fetching(TrainId),
    Towed,
    Runaway,
}

/// The train as it runs on its errand. Its two stations are all that tells one from another.
#[derive(Clone, Debug)]
pub struct ErrandService(pub Arc<Service>);

impl PartialEq for ErrandService {
    fn eq(&self, other: &Self) -> bool {
        (self.0.from, self.0.to) == (other.0.from, other.0.to)
    }
}

impl Eq for ErrandService {}

impl Hash for ErrandService {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0.from, self.0.to).hash(hasher);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shunt {
    pub outlet: Outlet,
    pub minutes: u32,
    /// It is to leave the protected zone.
    pub outside: bool,
    pub stage: ShuntStage,
    /// It has passed the limit of shunt with no leave.
    pub has_overrun: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ShuntStage {
    Wanted,
    Asked,
    Agreed,
    UnderWay,
    Back,
}

/// Something on the open line that a train must not run into, or over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Danger {
    pub kind: DangerKind,
    pub section: SectionId,
    /// `None` is every track.
    pub track: Option<Track>,
    pub at: Chainage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DangerKind {
    Obstruction,
    Shunt,
    /// By its own km, which may lie inside a station.
    Crossing(Chainage),
}

impl Danger {
    pub fn is_on(self, place: Place) -> bool {
        matches!(place, Place::OpenLine { section, track, .. } if section == self.section && self.track.is_none_or(|on| on == track))
    }
}

impl State {
    /// A second one of the same cause takes the place of the first.
    pub(in crate::rules) fn stop(&mut self, train: TrainId, cause: Cause, at: Option<Chainage>) {
        let stoppages = &mut self.truth.troubles.stoppages;
        let holds = self.truth.trains.of(train).is_some_and(|train| train.stands_as_far_as(at))
            || stoppages.iter().any(|stoppage| (stoppage.train, stoppage.cause) == (train, cause) && stoppage.holds);
        stoppages.retain(|stoppage| (stoppage.train, stoppage.cause) != (train, cause));
        stoppages.push(Stoppage { train, cause, at, holds, reported: false });
    }

    /// The train goes on once nothing holds it.
    pub(in crate::rules) fn lift(&mut self, train: TrainId, is_lifted: impl Fn(Cause) -> bool) {
        let stoppages = &mut self.truth.troubles.stoppages;
        stoppages.retain(|stoppage| stoppage.train != train || !is_lifted(stoppage.cause));
        let is_held = stoppages.iter().any(|stoppage| stoppage.train == train && stoppage.holds);
        if let Some(train) = self.truth.trains.of_mut(train).filter(|_| !is_held)
            && let Some(detention) = train.detention.take()
        {
            train.standing = detention.was_standing;
        }
    }
}

impl Train {
    /// Whether it is detained there or beyond; with no chainage, anywhere.
    pub fn stands_as_far_as(&self, at: Option<Chainage>) -> bool {
        self.detention
            .is_some_and(|stop| at.is_none_or(|at| stop.at.along(self.heading) + 1.0 >= at.along(self.heading)))
    }
}

impl<'a> World<'a> {
    pub fn troubles(self) -> &'a Troubles {
        &self.state.truth.troubles
    }

    pub fn stoppages_of(self, train: TrainId) -> impl Iterator<Item = &'a Stoppage> + Clone {
        self.troubles().stoppages.iter().filter(move |stoppage| stoppage.train == train)
    }

    pub fn stoppage(self, train: TrainId, cause: Cause) -> Option<&'a Stoppage> {
        self.stoppages_of(train).find(|stoppage| stoppage.cause == cause)
    }

    pub fn is_held_by(self, train: TrainId, cause: Cause) -> bool {
        self.stoppage(train, cause).is_some_and(|stoppage| stoppage.holds)
    }

    #[inline]
    pub fn errand(self, train: TrainId) -> Option<&'a Errand> {
        self.troubles().errands.iter().find(|errand| errand.train == train)
    }

    pub fn errand_kind(self, train: TrainId) -> Option<ErrandKind> {
        self.errand(train).map(|errand| errand.kind)
    }

    /// Whether it moves on the RC's own instructions and not under any block: a works train, or one on an errand.
    #[inline]
    pub fn is_outside_block(self, train: TrainId) -> bool {
        self.timetabled(train).works.is_some() || self.errand(train).is_some()
    }

    pub fn shunt_at(self, outlet: Outlet) -> Option<&'a Shunt> {
        self.troubles().shunts.iter().find(|shunt| shunt.outlet == outlet)
    }

    #[inline]
    pub fn has_dangers(self) -> bool {
        let Troubles { obstructions, failed_crossings, shunts, .. } = self.troubles();
        !(obstructions.is_empty() && failed_crossings.is_empty() && shunts.is_empty())
    }

    pub fn dangers(self) -> impl Iterator<Item = Danger> + 'a {
        let (troubles, line) = (self.troubles(), self.line());
        let located = move |kind, track, at| line.locate(at).map(|(section, at)| Danger { kind, section, track, at });
        let obstructions = (troubles.obstructions.iter())
            .filter_map(move |&(at, track)| located(DangerKind::Obstruction, Some(track), at));
        let crossings =
            troubles.failed_crossings.iter().filter_map(move |&at| located(DangerKind::Crossing(at), None, at));
        let shunts = troubles.shunts.iter().filter_map(move |shunt| {
            (shunt.stage == ShuntStage::UnderWay && (shunt.outside || shunt.has_overrun)).then_some(())?;
            let (section, at) = self.reach_of_shunt(shunt.outlet, shunt.outside)?;
            Some(Danger { kind: DangerKind::Shunt, section, track: Some(shunt.outlet.track), at })
        });
        obstructions.chain(crossings).chain(shunts)
    }

    /// How far out a shunt goes that has leave to be `outside` the protected zone, or else one that overruns it.
    pub fn reach_of_shunt(self, Outlet { station, side, .. }: Outlet, outside: bool) -> Option<(SectionId, Chainage)> {
        let line = self.line();
        let (section, limit) = (line.section_beside(station, side)?, line.signal_positions(station, side)[1]);
        let at = Chainage::from(limit).moved(SHUNT_REACH[usize::from(!outside)], side);
        Some((section, line.onto_open_line(section, at.metres()).into()))
    }

    /// The first failed level crossing of the stretch that lies ahead of the train, and that its driver has not been told of.
    #[inline]
    pub fn untold_crossing(self, train: &Train, stretch: Stretch) -> Option<Chainage> {
        self.troubles().failed_crossings.first()?;
        let ahead = self
            .dangers()
            .filter(|danger| stretch.contains(danger.section.stretch()) && self.is_ahead_of(train, danger.at));
        let crossings =
            ahead.filter_map(|danger| if let DangerKind::Crossing(at) = danger.kind { Some(at) } else { None });
        let untold = crossings.filter(|&at| self.stoppage(train.id, Cause::Crossing(at)).is_none());
        untold.min_by(|a, b| a.along(train.heading).total_cmp(&b.along(train.heading)))
    }

    /// Whether the train's head is not known to have got that far.
    pub fn is_ahead_of(self, train: &Train, at: Chainage) -> bool {
        let heading = train.heading;
        let start = self.layout.end_of(train.head, heading.opposite()).0 * heading.sign();
        at.along(heading) >= start && train.passed.is_none_or(|passed| at.along(heading) > passed.along(heading))
    }
}
