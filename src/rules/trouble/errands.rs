//! What a socorro and a retroceso share: finding the way free, setting out on it, and clearing the books afterwards.

use crate::line::{Direction, Passage, Place, Speed, StationId, StationTrack};
use crate::rules::state::{
    Cause, Errand, ErrandKind, ErrandService, Party, Position, Railway, Service, State, Stranding, Train, TrainId,
    World,
};
use crate::rules::step::{Formula, Telefonema};
use crate::rules::{driver, equipment};
use std::sync::Arc;

/// The RCF gives no figure. This is what Adif's consigna C 65/16 is reported to set for a socorro.
const ON_AN_ERRAND: Speed = Speed(40);

/// The RC whom the train's driver deals with: that of the signal he has passed, or of the station he is in or has left.
pub fn rc_of(world: World, train: &Train) -> Option<Party> {
    if let Some(signal) = world.driver(train.id)?.overran {
        return Some(world.operator_of(signal));
    }
    Some(match (world.position(train)?, world.errand_kind(train.id)) {
        (Position::InStation { station, .. }, _) => {
            let side = if world.line().beside(station, train.heading).is_some() {
                train.heading
            } else {
                train.heading.opposite()
            };
            world.operator(station, side)
        }
        (
            Position::OnLine { hop, track },
            Some(ErrandKind::SettingBack | ErrandKind::SettingBackUnasked | ErrandKind::Towed),
        ) => world.rc_beyond(hop, track, train.heading),
        (Position::OnLine { hop, track }, _) => world.rc_beyond(hop, track, train.heading.opposite()),
    })
}

/// About the train, naming the stations of its way.
pub fn message(formula: Formula, from: Party, to: Party, of: Stranding) -> Telefonema {
    Telefonema::new(formula, from, to, of.track, of.way()).about(of.train)
}

/// The other trains that have any part on its track between the hop's stations.
fn sharing_track<'a>(world: World<'a>, of: Stranding) -> impl Iterator<Item = &'a Train> {
    let is_there = move |other: &&Train| {
        world.position(other) == Some(Position::OnLine { hop: of.hop, track: of.track })
            || world.places_of(of.hop, of.track).any(|place| other.is_on(place))
    };
    world.trains_in(of.hop).into_iter().filter(move |other| other.id != of.train).filter(is_there)
}

fn progress(world: World, place: Place, heading: Direction) -> f64 {
    world.layout.end_of(place, heading).0 * heading.sign()
}

fn lies_toward<'a>(world: World<'a>, train: &'a Train, other: &'a Train, side: Direction) -> bool {
    match other.head == train.head {
        false => progress(world, other.head, side) > progress(world, train.head, side),
        true if other.heading != train.heading => other.heading == side,
        true => (world.place_in_queue(other) < world.place_in_queue(train)) == (side == train.heading),
    }
}

/// A train that is between this one and the station on that side, or has been let out of that station toward it.
pub fn train_between(world: World, of: Stranding, side: Direction) -> Option<TrainId> {
    let (train, Stranding { hop, track, .. }) = (world.train(of.train)?, of);
    let there = sharing_track(world, of).filter(|other| lies_toward(world, train, other, side)).map(|other| other.id);
    let let_out = world.routes_into(hop, track).filter(|route| route.heading != side && !route.entered);
    let unrouted = equipment::sent_unrouted_into(world, hop, track).filter(|&(_, from)| from == hop.end(side));
    let entries = world.procedure_on(hop, track).into_iter().flat_map(|procedure| procedure.entries_in(hop));
    let booked_through = entries.filter(|entry| {
        entry.departed
            && entry.heading() != side
            && entry.stretch().has_inside(hop.end(side))
            && world.train(entry.train()).is_some_and(|other| {
                other.has_yet_to_enter(hop.first_section()) || other.head.station() == Some(hop.end(side))
            })
    });
    // Its own vehicles are in a rescue's way, but it couples up to them as it sets back.
    let vehicles = world.state.truth.vehicles.iter().filter(|&&(owner, place)| {
        (owner != of.train || world.socorro_of(owner).is_some())
            && world.places_of(hop, track).any(|other| other == place)
            && (progress(world, place, side) > progress(world, train.head, side)
                || (place == train.head && side != of.heading))
    });
    let others = there
        .chain(let_out.filter_map(|route| world.committed_to(route)))
        .chain(unrouted.map(|(other, _)| other))
        .chain(booked_through.map(|entry| entry.train()));
    others.filter(|&other| other != of.train).chain(vehicles.map(|&(owner, _)| owner)).next()
}

/// The tracks of the station on that side that could take the train now, a loop first. Where the main track is locked
/// for through running, there is no other.
pub fn berths(world: World, of: Stranding, side: Direction) -> Vec<StationTrack> {
    let (station, line) = (of.hop.end(side), world.line());
    let passage = |station_track| Passage { station, side: side.opposite(), station_track, track: of.track };
    let lying_over = world.train(of.train).into_iter().flat_map(Train::places).find_map(|place| match place {
        Place::Points(passage) if passage.station == station => Some(passage.station_track),
        _ => None,
    });
    let fixed = lying_over.or(world.is_through(station, of.track).then_some(StationTrack::Main(of.track)));
    let crosses_through_route = |passage: Passage| {
        fixed.is_none() && passage.lanes().any(|lane| world.is_through(station, crate::line::Track(lane)))
    };
    let suits = |&track: &StationTrack| {
        fixed.is_none_or(|fixed| fixed == track)
            && line.has_passage(passage(track))
            && !crosses_through_route(passage(track))
            && world.layout.fits(station, track, world.service(of.train).length)
            && world.holder_of(station, track).is_none_or(|holder| holder == of.train)
    };
    let mut tracks: Vec<_> = line.station_tracks(station).filter(suits).collect();
    tracks.sort_by_key(|&track| (!track.is_loop(), passage(track).diverges()));
    tracks
}

/// From now on the train runs between those stations, outside the block.
pub fn assign(
    railway: &Railway,
    state: &mut State,
    train: TrainId,
    kind: ErrandKind,
    (from, to): (StationId, StationId),
) {
    let timetabled = &railway.services[train.index()];
    let service = Service {
        kind: timetabled.kind,
        label: timetabled.label.clone(),
        speed: timetabled.speed.min(ON_AN_ERRAND),
        length: timetabled.length,
        shunts: timetabled.shunts,
        has_asfa: timetabled.has_asfa,
        ..Service::standard(timetabled.number, from, to)
    };
    let errands = &mut state.truth.troubles.errands;
    errands.retain(|errand| errand.train != train);
    errands.push(Errand { train, kind, service: ErrandService(Arc::new(service)), clear_of: Vec::new() });
}

/// Whoever runs between the stranded train and that side cannot meet the trains on its other side.
pub fn note_clear(railway: &Railway, state: &mut State, runner: TrainId, of: Stranding, side: Direction) -> Option<()> {
    let world = railway.view(state);
    let train = world.train(of.train)?;
    let beyond = sharing_track(world, of).filter(|other| !lies_toward(world, train, other, side)).map(|other| other.id);
    let clear_of = beyond.chain((runner != of.train).then_some(of.train)).collect();
    state.truth.troubles.errands.iter_mut().find(|errand| errand.train == runner)?.clear_of = clear_of;
    Some(())
}

/// The stranded train is to go to the station on that side, once its driver is ready.
pub fn set_out(railway: &Railway, state: &mut State, of: Stranding, side: Direction, kind: ErrandKind) -> Option<()> {
    let id = of.train;
    assign(railway, state, id, kind, (of.hop.start(side), of.hop.end(side)));
    note_clear(railway, state, id, of, side)?;
    drop_routes(railway, state, id);
    state.stop(id, Cause::Preparing, None);
    state.lift(id, |cause| !matches!(cause, Cause::Preparing | Cause::Division));
    if side != railway.view(state).train(id)?.heading {
        driver::turn(railway, state, id)?;
    }
    state.truth.trains.of_mut(id)?.behind = None;
    state.driver_mut(id)?.overran = None;
    Some(())
}

/// Whether an obstruction or a shunt lies to that side of the stopped train.
pub fn is_barred_toward(world: World, train: &Train, of: Stranding, side: Direction) -> bool {
    world.dangers().any(|danger| {
        !matches!(danger.kind, crate::rules::state::DangerKind::Crossing(_))
            && danger.track == Some(of.track)
            && of.hop.contains(danger.section.stretch())
            && train.detention.is_some_and(|stop| danger.at.along(side) > stop.at.along(side))
    })
}

/// Those that it has not entered; or all, once it is off the line.
pub fn drop_routes(railway: &Railway, state: &mut State, id: TrainId) {
    let world = railway.view(state);
    let routes = world.routes().filter(|route| route.train == id && (!route.entered || world.train(id).is_none()));
    for passage in routes.map(|route| route.passage).collect::<Vec<_>>() {
        equipment::cancel_route(railway, state, passage);
    }
}

/// Whether the whole train stands in the station that its errand takes it to.
pub fn is_home(world: World, train: &Train) -> bool {
    train.reached == world.service(train.id).to && train.stands_in(train.reached) && train.body.is_empty()
}

/// The train is in, so neither the books nor the block wait for it any longer.
pub fn write_off(railway: &Railway, state: &mut State, of: Stranding) {
    let Stranding { train, hop, track, heading } = of;
    for procedure in &mut state.belief.procedures {
        procedure.entries.retain(|entry| entry.train() != train);
        procedure.requests.retain(|request| request.departure.train != train);
    }
    crate::rules::telephone::forget_finished(state);
    state.each_clearance(|held| held.departure.train != train);
    let world = railway.view(state);
    let under_way =
        sharing_track(world, of).filter(|other| other.heading == heading && !world.is_outside_block(other.id));
    let last = under_way.min_by(|a, b| progress(world, a.head, heading).total_cmp(&progress(world, b.head, heading)));
    let last = last.map(|other| other.id);
    let traffic = state.traffic_mut(hop, track);
    if traffic.sent[heading as usize] == Some(train) {
        traffic.sent[heading as usize] = last.or(traffic.received[heading as usize]);
    }
    equipment::release_direction(railway, state, hop, track);
}
