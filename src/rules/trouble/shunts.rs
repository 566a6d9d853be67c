//! A shunt as the block sees it: it has a station's points for a time, and perhaps the line beyond them (RCF 3.5.3).

use crate::line::{Outlet, Place, StationId};
use crate::rules::equipment;
use crate::rules::state::EvbStep;
use crate::rules::state::{Blockage, Party, Position, Railway, Regime, ShuntStage, State, World};
use crate::rules::step::{Blanks, Formula, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};

rules! {
    Procedural ShuntLimit "shunt-limit" "3.5.3.1.1",
    Procedural ShuntWayFree "shunt-way-free" "3.5.3.1.3",
    Procedural ShuntHoldsTrack "shunt-holds-track" "3.5.3.1.3",
    Procedural ShuntAgreed "shunt-agreed" "3.5.3.1.3 c",
    Procedural ShuntGivesWay "shunt-gives-way" "3.5.3.2.1",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shunting {
    Ask,
    Agree,
    Start,
    /// A mistake: one that was to keep inside the protected zone does not.
    Overrun,
    Finish,
    ReportBack,
}

impl Step for Shunting {
    type On = Outlet;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("ask-shunt", Self::Ask),
            ("agree-shunt", Self::Agree),
            ("start-shunt", Self::Start),
            ("overrun-shunt-limit", Self::Overrun),
            ("finish-shunt", Self::Finish),
            ("report-shunt-back", Self::ReportBack),
        ];
        verbs_on(blanks.outlet(), steps.map(|(verb, step)| (verb, Some(step))))
    }

    fn blanks(self, outlet: Outlet) -> Blanks {
        Blanks::of_outlet(outlet)
    }

    fn actor(self, world: World, outlet: Outlet) -> Option<Party> {
        Some(rcs(world, outlet)?[usize::from(self == Self::Agree)])
    }

    fn station(self, world: World, Outlet { station, side, .. }: Outlet) -> Option<StationId> {
        Some(if self == Self::Agree { world.hop(station, side)?.end(side) } else { station })
    }

    fn reason(self, world: World, outlet: Outlet) -> Option<Rule> {
        Some(match self {
            Self::Ask | Self::Agree | Self::ReportBack => Rule::ShuntAgreed,
            _ if world.shunt_at(outlet)?.outside => Rule::ShuntWayFree,
            _ => Rule::ShuntLimit,
        })
    }

    fn check(self, world: World, outlet: Outlet, verdict: &mut Verdict) -> Option<()> {
        let (shunt, is_to_be_agreed) = (world.shunt_at(outlet)?, needs_agreement(world, outlet));
        match self {
            Self::Ask => only_if(shunt.stage == ShuntStage::Wanted && is_to_be_agreed)?,
            Self::Agree => {
                only_if(shunt.stage == ShuntStage::Asked)?;
                check_line(world, outlet, true, verdict)?;
            }
            Self::Start => {
                only_if(shunt.stage < ShuntStage::UnderWay)?;
                equipment::check_points_free(world, outlet.straight(), verdict);
                verdict.require(shunt.stage == ShuntStage::Agreed || !is_to_be_agreed, Rule::ShuntAgreed);
                check_line(world, outlet, shunt.outside, verdict)?;
            }
            Self::Overrun => {
                only_if(shunt.stage == ShuntStage::UnderWay && !shunt.outside && !shunt.has_overrun)?;
                verdict.breaks(Rule::ShuntLimit);
            }
            Self::Finish => only_if(shunt.stage == ShuntStage::UnderWay)?,
            Self::ReportBack => only_if(shunt.stage == ShuntStage::Back)?,
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, outlet: Outlet) -> Option<()> {
        let is_over =
            self == Self::ReportBack || (self == Self::Finish && !needs_agreement(railway.view(state), outlet));
        let shunt = state.truth.troubles.shunts.iter_mut().find(|shunt| shunt.outlet == outlet)?;
        match self {
            Self::Ask => shunt.stage = ShuntStage::Asked,
            Self::Agree => shunt.stage = ShuntStage::Agreed,
            Self::Start => shunt.stage = ShuntStage::UnderWay,
            Self::Overrun => shunt.has_overrun = true,
            Self::Finish | Self::ReportBack => shunt.stage = ShuntStage::Back,
        }
        state.truth.troubles.shunts.retain(|shunt| shunt.outlet != outlet || !is_over);
        equipment::close_blocked_exits(railway, state);
        Some(())
    }

    fn telefonema(self, world: World, outlet: Outlet, actor: Party) -> Option<Telefonema> {
        let ([own, other], next) = (rcs(world, outlet)?, world.hop(outlet.station, outlet.side)?.end(outlet.side));
        let (formula, to) = match self {
            Self::Ask => (Formula::AskShunt, other),
            Self::Agree => (Formula::AgreeShunt, own),
            Self::ReportBack => (Formula::ShuntBack, other),
            Self::Start | Self::Overrun | Self::Finish => return None,
        };
        Some(Telefonema::new(formula, actor, to, outlet.track, (outlet.station, next)))
    }
}

/// The station's RC, and his collateral.
fn rcs(world: World, Outlet { station, side, track }: Outlet) -> Option<[Party; 2]> {
    Some([world.operator(station, side), world.rc_beyond(world.hop(station, side)?, track, side)])
}

/// Whether the collateral RC has to keep his trains back. Under a BT he has none that this one has not granted.
pub fn needs_agreement(world: World, outlet: Outlet) -> bool {
    let Some((hop, [own, other])) = world.hop(outlet.station, outlet.side).zip(rcs(world, outlet)) else {
        return false;
    };
    let procedure = world.procedure_on(hop, outlet.track).filter(|procedure| procedure.is_in_force());
    let is_way_in = !world.section_of(hop).is_contravia(outlet.track, outlet.side.opposite());
    let is_by_telephone = procedure.is_some_and(|procedure| matches!(procedure.regime, Regime::Bt | Regime::Btv));
    world.shunt_at(outlet).is_some_and(|shunt| shunt.outside) && own != other && is_way_in && !is_by_telephone
}

/// No train may be coming, and beyond the protected zone the line has to be free as well.
fn check_line(
    world: World,
    Outlet { station, side, track }: Outlet,
    outside: bool,
    verdict: &mut Verdict,
) -> Option<()> {
    let hop = world.hop(station, side)?;
    // One that is stopped on the line may go on, and only within the protected zone would a signal hold it off.
    let is_coming =
        |id: &_| world.train(*id).is_some_and(|train| train.heading != side && (outside || train.detention.is_none()));
    let under_way =
        world.trains_in(hop).into_iter().filter(|train| world.position(train) == Some(Position::OnLine { hop, track }));
    let let_in = world.routes_into(hop, track).filter(|route| world.gives_authority(route)).map(|route| route.train);
    let booked = world
        .procedure_on(hop, track)
        .into_iter()
        .flat_map(|procedure| procedure.entries_in(hop))
        .map(|entry| entry.train());
    let held = world
        .clearances()
        .filter(|held| (held.hop, held.departure.track) == (hop, track) && held.clearance.is_exclusive());
    let mut trains =
        under_way.map(|train| train.id).chain(let_in).chain(booked).chain(held.map(|held| held.departure.train));
    verdict.require_none(trains.find(is_coming), if outside { Rule::ShuntWayFree } else { Rule::ShuntGivesWay });
    if outside {
        let outlet = Outlet { station, side, track };
        let (_, reach) = world.reach_of_shunt(outlet, true)?;
        let is_within =
            |&place: &Place| world.layout.end_of(place, side.opposite()).0 * side.sign() <= reach.along(side);
        let onward = |&place: &Place| world.next_place(place, side);
        let mut way = std::iter::successors(onward(&Place::Points(outlet.straight())), onward).take_while(is_within);
        verdict.require_none(way.find_map(|place| world.train_on(place)), Rule::ShuntWayFree);
        let is_given_over = world.evb_on(hop, track).is_some_and(|evb| evb.step >= EvbStep::Agree)
            || world.blockages(hop, track).any(|blockage| blockage != Blockage::Shunt);
        verdict.require(!is_given_over, Rule::ShuntWayFree);
    }
    Some(())
}
