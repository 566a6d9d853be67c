//! Telling a driver whether an AC station is open or closed, with L4.40 (RCF 4.5.1).

use crate::line::{Opening, StationId, Track};
use crate::rules::state::{Party, Railway, State, Train, TrainId, World};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural BoardFirst "board-first" "4.5.1.1.2",
    Explanatory ChecksMayBeAltered "checks-may-be-altered" "4.5.1.1.3",
    Explanatory StationStateTold "station-state-told" "4.5.1.2",
}

#[derive(Clone, Copy)]
pub struct Tell;

impl Step for Tell {
    type On = (TrainId, StationId);

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        verbs_on(blanks.train.zip(blanks.station), [("tell", Some(Self))])
    }

    fn blanks(self, (train, station): Self::On) -> Blanks {
        Blanks { station: Some(station), ..Blanks::of_train(train) }
    }

    fn actor(self, _: World, _: Self::On) -> Option<Party> {
        Some(Party::Pm)
    }

    fn station(self, _: World, (_, station): Self::On) -> Option<StationId> {
        Some(station)
    }

    fn reason(self, world: World, (train, station): Self::On) -> Option<Rule> {
        Some(if must_be_told(world, world.train(train)?, station) {
            Rule::StationStateTold
        } else {
            Rule::ChecksMayBeAltered
        })
    }

    fn check(self, world: World, (id, station): Self::On, _: &mut Verdict) -> Option<()> {
        let (train, closed) = (world.train(id)?, world.post(station).closed);
        only_if(
            world.line().station(station).opening == Opening::Ac && world.service(id).journey().has_inside(station),
        )?;
        let has_passed = world.has_reached(train, station) && train.head.station() != Some(station);
        only_if(!has_passed && !world.driver(id)?.told.contains(&(station, closed)))
    }

    fn apply(self, _: &Railway, state: &mut State, (id, station): Self::On) -> Option<()> {
        let closed = state.truth.posts[station.index()].closed;
        let told = &mut state.driver_mut(id)?.told;
        told.retain(|&(other, _)| other != station);
        told.push((station, closed));
        Some(())
    }

    fn telefonema(self, world: World, (train, station): Self::On, actor: Party) -> Option<Telefonema> {
        let formula = if world.post(station).closed { Formula::StationClosed } else { Formula::StationOpen };
        Some(Telefonema::new(formula, actor, Party::Driver(train), Track::I, (station, station)).about(train))
    }
}

/// Whether the driver would find the station otherwise than he expects, with no lit board to say so (RCF 4.5.1.2).
pub fn must_be_told(world: World, train: &Train, station: StationId) -> bool {
    let authored = world.line().station(station);
    let told = world.driver(train.id).and_then(|driver| driver.told.iter().find(|(other, _)| *other == station));
    !authored.lit_board && told.map_or(authored.closed, |&(_, closed)| closed) != world.post(station).closed
}

/// From its board, or from the PM, who may let him look for the board later (RCF 4.5.1.1.3).
pub fn knows_it_is_closed(world: World, train: TrainId, station: StationId) -> bool {
    world
        .driver(train)
        .is_some_and(|driver| driver.board_seen == Some(station) || driver.told.contains(&(station, true)))
}
