//! AC and NC stations opening and closing (RCF 1.5.1.16).

use crate::line::{Control, Direction, Opening, Place, StationId, StationSet, Stretch, Track};
use crate::rules::equipment;
use crate::rules::state::{Change, ChangeKind, Charge, Procedure, Railway, State, Train, World};
use crate::rules::step::{Rule, Verdict, only_if, rules};

rules! {
    Physical CannotClose "cannot-close" "1.5.1.16.1",
    Procedural WithdrawBeforeClosing "withdraw-before-closing" "1.5.1.16.1",
    Procedural NcStationClosed "nc-station-closed" "1.5.1.16.2",
    Procedural StationChangeNeedsFreeLine "station-change-needs-free-line" "4ET1.1.3.2",
}

pub fn has_closed_nc_station(world: World, stretch: Stretch) -> bool {
    stretch.inner_stations().any(|id| world.post(id).closed && world.line().station(id).opening == Opening::Nc)
}

/// The station with the line on both sides, as far as the next open ones.
fn around(world: World, station: StationId) -> Stretch {
    let beyond = |side| {
        let next = world.line().section_beside(station, side).map(|id| id.stretch().end(side));
        next.and_then(|next| world.open_station_from(next, side)).unwrap_or(world.line().whole().end(side))
    };
    Stretch { low: beyond(Direction::Down), high: beyond(Direction::Up) }
}

fn has_to_do_with(world: World, train: &Train, station: StationId, around: Stretch) -> bool {
    let near = |place: Place| match place {
        _ if place.station() == Some(station) => true,
        Place::OpenLine { section, .. } => around.contains(section.stretch()),
        Place::Platform { station, .. } => around.has_inside(station),
        Place::Points(passage) => around.has_station(passage.station) && passage.station != around.end(passage.side),
    };
    train.places().any(near)
        || world.service(train.id).to == station
        || world.routes().any(|route| route.train == train.id && near(Place::Points(route.passage)))
        || world.notice_of(train).is_some_and(|notice| notice.stretch().overlaps(around))
}

pub fn check_closing(world: World, station: StationId, closed: bool, verdict: &mut Verdict) -> Option<()> {
    let (line, around) = (world.line(), around(world, station));
    let works_others = line.stations.iter().any(|other| other.worked_from == Some(station));
    let can_close = line.station(station).opening != Opening::Permanent && !line.changes_at(station) && !works_others;
    if closed && !can_close {
        verdict.breaks(Rule::CannotClose);
        return Some(());
    }
    only_if(world.post(station).closed != closed)?;
    let procedures = || world.procedures().filter(|procedure| procedure.id.stretch.overlaps(around));
    let ends_here = |p: &Procedure| !p.nominal && p.ends_at(station);
    verdict.require(!procedures().any(ends_here), Rule::WithdrawBeforeClosing);
    let is_settled = procedures().all(|p| p.is_in_force())
        && world.changes().all(|c| !world.extent_of(c).is_some_and(|e| e.overlaps(around)));
    verdict.require(is_settled, Rule::ChangeUnderWay);
    let booked = procedures()
        .flat_map(|p| p.requests.iter().map(|r| r.departure.train).chain(p.entries.iter().map(|e| e.train())));
    let cleared = world
        .clearances()
        .filter(|held| held.hop.overlaps(around))
        .map(|held| held.departure.train)
        .chain(world.evbs().filter(|evb| evb.hop.overlaps(around)).map(|evb| evb.train));
    let near =
        world.trains().iter().filter(|train| has_to_do_with(world, train, station, around)).map(|train| train.id);
    let vehicles = (0..line.most_tracks(around)).filter_map(|track| world.vehicles_in(around, Track(track)));
    let gangs = world.recoveries().gangs.iter().any(|&gang| world.timetabled(gang).journey().overlaps(around));
    let shunts = world.troubles().shunts.iter().any(|shunt| around.has_station(shunt.outlet.station));
    verdict.require(!gangs && !shunts, Rule::StationChangeNeedsFreeLine);
    verdict.require_none(near.chain(booked).chain(cleared).chain(vehicles).next(), Rule::StationChangeNeedsFreeLine);
    Some(())
}

pub fn set_closed(railway: &Railway, state: &mut State, station: StationId, closed: bool) {
    let (line, around) = (&railway.layout.line, around(railway.view(state), station));
    // Both new hops have seen the trains that the whole one had.
    if let Some(above) = line.section_beside(station, Direction::Up).filter(|_| !closed) {
        state.belief.traffic[above.index()] = state.belief.traffic[around.first_section().index()];
    }
    let post = &mut state.truth.posts[station.index()];
    (post.closed, post.has_rc) = (closed, !closed);
    state.set_control(station, line.initial_control(station));
    state.indication.through.retain(|&(at, _)| at != station);
    state.lay_points_of(line, station);
    state.belief.long_notices.retain(|notice| !notice.stretch().overlaps(around));
    state.belief.procedures.retain(|procedure| !procedure.nominal || !procedure.id.stretch.overlaps(around));
    state.add_nominal_bt(railway, around);
    let inside: Vec<_> =
        state.belief.procedures.iter().filter(|p| !closed && p.id.stretch.has_inside(station)).cloned().collect();
    for procedure in inside {
        match procedure.charge {
            Charge::Ctc => state.truth.posts[station.index()].control = Control::Central,
            // Until it has joined, it is one more station that takes no part.
            Charge::Stations => {
                equipment::lock_through(state, station, procedure.id.track);
                let change = Change::new(ChangeKind::Join, StationSet::only(station), procedure.id.track);
                state.belief.changes.extend((!procedure.restoration_ordered).then_some(change));
            }
        }
    }
}
