//! Where a train comes onto the line, and which trains count on a station.

use super::claims::{Claims, Latitude};
use super::ledger::Ledger;
use super::spot::{Spot, Spots};
use crate::line::{StationId, StationTrack};
use crate::rules::{Action, Move, TrainId, World};
use smallvec::smallvec;

/// The move that brings a train onto the line, if its first station has room.
pub fn appearance(world: World, ledger: &Ledger, train: TrainId) -> Option<Action> {
    let service = world.service(train);
    if world.post(service.from).closed || world.post(service.to).closed {
        return None;
    }
    let claims = Claims::new(world, ledger);
    let appear = |track| Action::Move(train, Move::Appear(track));
    if let Some(ways) = service.ways_of_works(world.line()) {
        return Some(appear(ways[0].station_track))
            .filter(|&action| world.refusal(action).is_none() && claims.has_room_for_works(train, ways));
    }
    let tracks = world.line().station_tracks(service.from).map(|track| Spot::Station(service.from, track));
    if let Some(track) = service.first_track(world.line()) {
        // A track that leads nowhere is its author's way of asking what the rules say to that.
        let leads_nowhere = !world.line().has_way_on(service.from, track, service.heading());
        let has_way =
            || claims.way_among(train, smallvec![Spot::Station(service.from, track)], Latitude::Usual).is_some();
        return Some(appear(track)).filter(|&action| world.refusal(action).is_none() && (leads_nowhere || has_way()));
    }
    let has_room = |spot: &Spot| matches!(*spot, Spot::Station(station, track) if world.layout.fits(station, track, service.length));
    let mut best = tracks.filter(has_room).collect();
    claims.reach().keep_best(&mut best, service.heading(), service.to);
    let mut ranked = claims.ranked(train, best, None, Latitude::Usual);
    ranked.retain(|spot| matches!(*spot, Spot::Station(_, track) if world.refusal(appear(track)).is_none()));
    ranked.sort_by_key(
        |spot| matches!(*spot, Spot::Station(station, StationTrack::Main(main)) if world.is_through(station, main)),
    );
    station_track(claims.way_among(train, ranked, Latitude::Usual)).map(appear)
}

/// A train that is in others' way, and counts on the station to get out of it.
pub fn relying_on(world: World, station: StationId) -> Option<TrainId> {
    let ledger = Ledger::survey(world);
    let claims = Claims::new(world, &ledger);
    let is_there = |spot: &Spot| matches!(*spot, Spot::Station(at, _) if at == station);
    world
        .trains()
        .iter()
        .map(|train| train.id)
        .find(|&id| claims.way_of(id).is_some_and(|way| way.iter().any(is_there)))
}

pub fn station_track(way: Option<Spots>) -> Option<StationTrack> {
    match way?.first()? {
        &Spot::Station(_, track) => Some(track),
        Spot::Line(..) => None,
    }
}
