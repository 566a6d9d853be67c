//! A level crossing that has lost its protection (RCF 5.2.6).

use super::errands::rc_of;
use crate::line::{Chainage, Metres, Stretch, Track};
use crate::rules::driver;
use crate::rules::state::{Cause, ErrandKind, Party, Position, Railway, State, Train, TrainId, World};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural CrossingNotice "crossing-notice" "5.2.6.2.1",
    Procedural CrossingLeave "crossing-leave" "5.2.6.2.4",
}

/// The RCF gives no figure.
const SHORT_OF_CROSSING: Metres = Metres(20.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CrossingStep {
    Notify,
    Authorise,
}

impl Step for CrossingStep {
    type On = (TrainId, Chainage);

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        verbs_on(
            blanks.train.zip(blanks.at),
            [("notify-crossing", Some(Self::Notify)), ("authorise-crossing", Some(Self::Authorise))],
        )
    }

    fn blanks(self, (train, at): Self::On) -> Blanks {
        Blanks { at: Some(at), ..Blanks::of_train(train) }
    }

    fn actor(self, world: World, (train, _): Self::On) -> Option<Party> {
        rc_of(world, world.train(train)?)
    }

    fn reason(self, _: World, _: Self::On) -> Option<Rule> {
        Some(if self == Self::Notify { Rule::CrossingNotice } else { Rule::CrossingLeave })
    }

    fn check(self, world: World, (id, at): Self::On, _: &mut Verdict) -> Option<()> {
        only_if(match self {
            Self::Notify => crossing_to_tell(world, world.train(id)?) == Some(at),
            Self::Authorise => world.is_held_by(id, Cause::Crossing(at)),
        })
    }

    fn apply(self, railway: &Railway, state: &mut State, (id, at): Self::On) -> Option<()> {
        let (on_open_line, heading) = (railway.layout.line.locate(at)?.1, railway.view(state).train(id)?.heading);
        match self {
            Self::Notify => {
                state.stop(id, Cause::Crossing(at), Some(on_open_line.moved(SHORT_OF_CROSSING, heading.opposite())))
            }
            Self::Authorise => {
                driver::pass(state, id, on_open_line)?;
                state.lift(id, |cause| cause == Cause::Crossing(at));
            }
        }
        Some(())
    }

    fn telefonema(self, world: World, (id, at): Self::On, actor: Party) -> Option<Telefonema> {
        let (train, hop) = (world.train(id)?, world.widen(world.line().locate(at)?.0.stretch())?);
        let formula = if self == Self::Notify { Formula::CrossingNotice } else { Formula::CrossingLeave };
        let track = world.stranding(train).map_or(world.section_of(hop).usual_track(train.heading), |of| of.track);
        let track = track.min(Track(world.section_of(hop).tracks - 1));
        let way = (hop.start(train.heading), hop.end(train.heading));
        Some(Telefonema { at: Some(at), ..Telefonema::new(formula, actor, Party::Driver(id), track, way).about(id) })
    }
}

/// A train is told while it stands in the station before the crossing, and so one that was to run through is stopped
/// there (RCF 5.2.6.2.2). Only one that has already been let go is told by radio.
pub fn crossing_to_tell(world: World, train: &Train) -> Option<Chainage> {
    world.troubles().failed_crossings.first()?;
    (world.errand_kind(train.id) != Some(ErrandKind::Runaway)).then_some(())?;
    let (here, station) = match world.position(train)? {
        Position::OnLine { hop, .. } => (hop, hop.end(train.heading)),
        Position::InStation { station, .. } => (Stretch::at(station), station),
    };
    let is_let_out =
        world.route_for(train.id, station, train.heading).is_some_and(|route| world.gives_authority(route));
    let goes_on = station != world.service(train.id).to && (is_let_out || train.stands_in(station));
    let booked = world.entries_of(train.id).filter(|entry| {
        world.errand(train.id).is_none() && (entry.departed || (goes_on && entry.departure.from == station))
    });
    let onward = world.hop(station, train.heading).filter(|_| goes_on);
    world.untold_crossing(train, booked.map(|entry| entry.stretch()).chain(onward).fold(here, Stretch::union))
}
