//! Which line track a train leaves by, and how far it is sent.

use super::claims::Latitude;
use super::fitting::{can_take, stands_clear};
use super::planner::Planner;
use super::preference::begun_from;
use super::spot::Spot;
use crate::guide::advice::Wait;
use crate::line::{Passage, StationId, StationTrack, Stretch, Track};
use crate::rules::{Charge, NoticeKind, Position, Procedure, Rule, Train, Working, nominal, routes, telephone};

/// How the train is to be let onto its track.
#[derive(Clone, Copy)]
pub enum Means<'a> {
    Signals,
    Book(&'a Procedure, Option<NoticeKind>),
}

impl<'a> Planner<'a> {
    /// The track by which the train is to leave, or what keeps it off its usual one.
    pub fn track_for(&self, train: &Train, hop: Stretch, from: StationTrack) -> Result<(Track, Means<'a>), Wait> {
        let (world, heading) = (self.world, train.heading);
        let (section, station) = (world.section_of(hop), hop.start(heading));
        let on = |track| self.means(train, hop, track).map(|means| (track, means));
        let here = Spot::Station(station, from);
        let is_let_out = world.route_for(train.id, station, heading).is_some_and(|route| world.gives_authority(route));
        let given =
            begun_from(world, train.id, station).filter(|_| is_let_out || self.claims.front(train.id) != Some(here));
        if let Some(given) = given.and_then(|track| on(track).ok()) {
            return Ok(given);
        }
        let track_of = |spot: &Spot| match *spot {
            Spot::Line(stretch, track) if stretch == hop => Some(track),
            _ => None,
        };
        let mut claimed = self.claims.way_of(train.id).into_iter().flatten();
        let chosen = claimed
            .find_map(track_of)
            .or_else(|| self.claims.next_spots(train.id, here, Latitude::Usual).iter().find_map(track_of));
        if let Some(track) = chosen {
            return on(track);
        }
        let passage = |track| Passage { station, side: heading, station_track: from, track };
        let another_is_usable = section.each_track().any(|track| self.claims.reach().is_usable(hop, track, heading));
        match on(section.usual_track(heading)) {
            Ok(choice @ (track, means)) => {
                let has_notice = matches!(means, Means::Book(_, Some(_)));
                match routes::against_leaving_by(world, passage(track), has_notice) {
                    Some(breach) => Err(Wait::Rule(breach)),
                    None if has_notice || nominal::against_leaving_unsignalled(world, hop).is_none() => Ok(choice),
                    None => Err(Wait::Precaution(Rule::NoWayOn, None)),
                }
            }
            Err(wait) if !another_is_usable || wait.cites(Rule::TakesNoPart) => Err(wait),
            Err(_) => Err(Wait::Precaution(Rule::NoWayOn, None)),
        }
    }
}

impl<'a> Planner<'a> {
    fn means(&self, train: &Train, hop: Stretch, track: Track) -> Result<Means<'a>, Wait> {
        let world = self.world;
        match telephone::working(world, hop, track, train.heading) {
            Working::Barred(rule) => Err(Wait::Rule(rule.into())),
            Working::Booked { procedure, notice } => {
                let is_granted = procedure.entries_in(hop).any(|entry| entry.train() == train.id);
                let wait = if is_granted { None } else { self.until_taken_on(train, procedure, hop) };
                wait.map_or(Ok(Means::Book(procedure, notice)), Err)
            }
            Working::Signals if !world.block_failed(hop, track) => Ok(Means::Signals),
            Working::Signals => match world.procedure_on(hop, track) {
                Some(procedure) if self.must_make_room(procedure, hop.start(train.heading)) => Ok(Means::Signals),
                // A rebase may be lawful until the stretch is shut, but would only put the BT off.
                Some(procedure) if procedure.is_being_established() => {
                    Err(Wait::Precaution(telephone::not_yet_in_force_rule(procedure), None))
                }
                _ => Err(Wait::Precaution(nominal::out_of_order_rule(world, hop), None)),
            },
        }
    }

    /// A procedure that is about to end, to grow or to change its stations needs its cantons empty.
    fn until_taken_on(&self, train: &Train, procedure: &Procedure, hop: Stretch) -> Option<Wait> {
        let (world, track, heading) = (self.world, procedure.id.track, train.heading);
        // One that cannot stand clear in the station never frees the canton behind it, unless it is sent on.
        let can_stay = stands_clear(world, train, hop.start(heading));
        if can_stay && telephone::is_winding_up(world, procedure) && !telephone::depends_on_btv(world, train, procedure)
        {
            return Some(Wait::Precaution(Rule::RestorationUnderWay, None));
        }
        let will_take_it_in = |other: &Procedure| {
            other.confirmed_free
                && other.is_being_established()
                && telephone::adjoining_bts(world, other).any(|bt| bt.id == procedure.id)
        };
        if can_stay && world.procedures().any(will_take_it_in) {
            return Some(Wait::Precaution(Rule::CtcBtNotYetInForce, None));
        }
        let barred = || {
            telephone::bar_along(world, procedure.id.stretch, track, heading)
                .filter(|_| procedure.charge == Charge::Stations)
        };
        if let Some(breach) = telephone::against_part_of_canton(world, train.id, hop, track).or_else(barred) {
            return Some(Wait::Rule(breach));
        }
        let changing = world.extent_of(world.change_on(hop, track)?)?;
        // A train that is waiting at a station inside may need others to move first.
        let is_inside = |other: &Train| changing.inner_stations().any(|station| other.stands_in(station));
        let can_wait = changing.start(heading) == hop.start(heading)
            && self.claims.is_resting(train.id)
            && !world.trains().iter().any(is_inside);
        can_wait.then_some(Wait::Precaution(Rule::ChangeUnderWay, None))
    }

    /// The CTC's BT needs an empty line. If a train cannot get off it, those inside must be moved on.
    fn must_make_room(&self, procedure: &Procedure, station: StationId) -> bool {
        let (world, stretch) = (self.world, procedure.id.stretch);
        let shut_out = |train: &Train| match world.position(train) {
            Some(Position::OnLine { hop, track }) if train.standing && track == procedure.id.track => {
                stretch.overlaps(hop) && !self.claims.is_resting(train.id) && self.claims.way_of(train.id).is_none()
            }
            _ => false,
        };
        procedure.is_ctc_bt()
            && procedure.is_being_established()
            && stretch.has_inside(station)
            && world.trains().iter().any(shut_out)
    }

    /// How far the CTC sends the train, or what it waits for.
    pub fn ctc_target(&self, train: &Train, procedure: &Procedure, first: Stretch) -> Result<StationId, Wait> {
        let (world, heading, track) = (self.world, train.heading, procedure.id.track);
        let mut stations = vec![first.end(heading)];
        while let Some(&to) = stations.last().filter(|&&to| procedure.canton_of(first).has_inside(to)) {
            let Some(hop) = world.hop(to, heading).filter(|_| to != world.service(train.id).to) else { break };
            let holder = self.claims.obstacle(train.id, Spot::Station(to, StationTrack::Main(track)));
            let opposed = holder.is_some_and(|other| world.service(other).heading() != heading);
            let onward = self.claims.next_spots(train.id, Spot::Station(to, StationTrack::Main(track)), Latitude::Any);
            let booked = matches!(telephone::working(world, hop, track, heading), Working::Booked { .. });
            let is_short = !can_take(world, world.service(train.id), Spot::Station(to, StationTrack::Main(track)));
            if opposed || is_short || !booked || !onward.contains(&Spot::Line(hop, track)) {
                break;
            }
            stations.push(hop.end(heading));
        }
        // A shorter run is for a train that cannot wait where it is.
        let tries = if self.claims.is_resting(train.id) { 1 } else { stations.len() };
        let outcomes =
            stations.iter().rev().take(tries).map(|&to| self.until_room(train, first, track, to).map_or(Ok(to), Err));
        outcomes.reduce(|farther, nearer| farther.or(nearer)).unwrap_or(Err(Wait::NoRoom { at: first.end(heading) }))
    }
}
