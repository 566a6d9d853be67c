//! Keeping the ledger true: who rests, and which way each other train has, is worked out again only around a change.
//!
//! Two trains' ways bear on each other only if their searches touch. So a change draws in the trains whose searches
//! touch it, then those whose searches touch theirs, and no others.

use super::claims::{Claims, Latitude};
use super::ledger::{Ground, Holder, Ledger, Traveller};
use super::spot::{Progress, Spot, hull, progress};
use crate::line::{StationId, StationTrack, Stretch};
use crate::rules::{TrainId, World};
use smallvec::SmallVec;
use std::cmp::Reverse;

/// How often the trains that have found no way get a turn at going first, with the first turn of all.
const TURNS: usize = 3;

impl Ledger {
    pub fn survey(world: World) -> Self {
        let (mut ledger, whole) = (Self::empty(world), world.line().whole());
        world.trains().iter().for_each(|train| _ = ledger.note_holdings(world, train.id));
        ledger.note_routes(world, whole);
        ledger.settle(world, whole);
        ledger
    }

    /// After a plain move of the train, or a route for it, at those stations. Returns where the claims may have changed.
    pub fn follow(&mut self, world: World, train: TrainId, stations: Stretch) -> Option<Stretch> {
        let changed = self.note_holdings(world, train).or_else(|| self.contested_front(train));
        self.follow_routes(world, changed, stations)
    }

    /// After the train's head or tail has gone on along the open line.
    pub fn follow_along(&mut self, world: World, train: TrainId) -> Option<Stretch> {
        Some(self.settle(world, self.contested_front(train)?).0)
    }

    /// After it has come off points at those stations, which may have freed a route.
    pub fn follow_over_points(&mut self, world: World, train: TrainId, stations: Stretch) -> Option<Stretch> {
        self.follow_routes(world, self.contested_front(train), stations)
    }

    fn follow_routes(&mut self, world: World, changed: Option<Stretch>, stations: Stretch) -> Option<Stretch> {
        let changed = if self.note_routes(world, stations) { hull(changed, stations) } else { changed };
        Some(self.settle(world, changed?).0)
    }

    /// After anything else that has happened on the stretch, perhaps to that train.
    pub fn revise(&mut self, world: World, train: Option<TrainId>, stretch: Stretch) -> Stretch {
        let claims = self.claims[2 * stretch.low.index()..=2 * stretch.high.index()].iter().flatten();
        let mut trains: SmallVec<[_; 16]> = claims.map(|claim| claim.train).chain(train).collect();
        trains.sort();
        trains.dedup();
        // What has been begun for a train bears on its way, although it holds no more than before.
        let searched = self.travellers.iter().find(|other| Some(other.train) == train).map(|other| other.searched);
        let changed = trains.into_iter().filter_map(|train| self.note_holdings(world, train)).chain(searched);
        let changed = changed.fold(stretch, Stretch::union);
        self.note_routes(world, stretch);
        self.settle(world, changed).0
    }

    /// A train's going on may put it ahead of another that is bound for the same station or hop.
    fn contested_front(&self, train: TrainId) -> Option<Stretch> {
        let front = self.holders.of(train).filter(|holder| !holder.is_resting)?.front?;
        let is_rival = |other| {
            let other = self.holders.of(other).filter(|other| other.train != train && !other.is_resting);
            other.and_then(|other| other.front).is_some_and(|other| other.zone() == front.zone())
        };
        self.claims[front.zone()].iter().any(|claim| is_rival(claim.train)).then(|| front.stretch())
    }

    /// Returns where what the train holds has changed, if it has.
    fn note_holdings(&mut self, world: World, train: TrainId) -> Option<Stretch> {
        let mut new = world.train(train).map(|train| Holder::of(world, train));
        let old = match (self.holders.of_mut(train), &mut new) {
            (Some(old), Some(new)) if (&old.held, old.front) == (&new.held, new.front) => return None,
            (Some(old), Some(new)) => {
                new.is_resting = if old.front == new.front { old.is_resting } else { new.is_resting };
                Some(std::mem::replace(old, new.clone()))
            }
            (None, Some(new)) => {
                self.holders.push(new.clone());
                None
            }
            (old, None) => {
                let old = old.cloned();
                self.holders.retain(|holder| holder.train != train);
                old
            }
        };
        let [was, is] = [&old, &new].map(|holder| holder.as_ref().map_or(&[][..], |holder| &holder.held));
        let mut changed = None;
        for &(spot, _) in was.iter().filter(|held| !is.contains(held)) {
            self.release(train, spot, Ground::Held);
            changed = hull(changed, spot.stretch());
        }
        for &held in is.iter().filter(|held| !was.contains(held)) {
            self.claim(train, held, Ground::Held, false);
            changed = hull(changed, held.0.stretch());
        }
        let fronts = [&old, &new].map(|holder| holder.as_ref().and_then(|holder| holder.front));
        if fronts[0] != fronts[1] {
            changed = fronts.iter().flatten().fold(changed, |changed, front| hull(changed, front.stretch()));
            self.move_front(world, train, fronts);
        }
        changed
    }

    /// Whether it rests in a station depends on the others there, and is left for `settle`.
    fn move_front(&mut self, world: World, train: TrainId, [old, new]: [Option<Spot>; 2]) {
        old.into_iter().for_each(|old| self.mark_rest(train, old, false));
        if let Some(line @ Spot::Line(..)) = new {
            self.decide_rest(world, train, line);
        }
    }

    fn mark_rest(&mut self, train: TrainId, front: Spot, rests: bool) {
        let claims = self.claims[front.zone()].iter_mut();
        claims
            .filter(|claim| (claim.train, claim.spot) == (train, front) && claim.ground <= Ground::Supposed)
            .for_each(|claim| claim.rests = rests);
    }

    fn decide_rest(&mut self, world: World, train: TrainId, front: Spot) {
        let rests = Claims::new(world, self).is_rest(train, front, |claim| claim.ground != Ground::Way);
        self.mark_rest(train, front, rests);
        self.holders.of_mut(train).into_iter().for_each(|holder| holder.is_resting = rests);
        if !rests && self.travellers.iter().all(|traveller| traveller.train != train) {
            self.travellers.push(Traveller { train, way: None, searched: front.stretch(), was_left_out: false });
        }
    }

    fn decide_rests_at(&mut self, world: World, station: StationId) {
        let mut fronts = SmallVec::<[(TrainId, Spot); 4]>::new();
        for claim in self.claims[2 * station.index()].iter_mut().filter(|claim| claim.ground <= Ground::Supposed) {
            claim.rests = false;
            if self.holders.of(claim.train).is_some_and(|holder| holder.front == Some(claim.spot)) {
                fronts.push((claim.train, claim.spot));
            }
        }
        fronts.sort_by_key(|&(train, front)| turn_to_rest(train, front));
        fronts.iter().for_each(|&(train, front)| self.decide_rest(world, train, front));
    }

    /// Returns the stretch of all the trains that it drew in, and whether any was left out at its first turn.
    fn settle(&mut self, world: World, mut region: Stretch) -> (Stretch, bool) {
        region.stations().for_each(|station| self.decide_rests_at(world, station));
        let (mut group, mut any_left_out) = (Vec::<Traveller>::new(), false);
        loop {
            let size = group.len();
            // Which turn counts is decided for all those that are left out, wherever they are.
            while let Some(index) = (self.travellers.iter())
                .position(|other| other.searched.touches(region) || (any_left_out && other.was_left_out))
            {
                let traveller = self.travellers.swap_remove(index);
                (region, any_left_out) = (region.union(traveller.searched), any_left_out || traveller.was_left_out);
                group.push(traveller);
            }
            if group.len() == size {
                self.travellers.append(&mut group);
                return (region, any_left_out);
            }
            self.release_ways(&group);
            group.retain(|traveller| {
                self.holders.of(traveller.train).is_some_and(|h| !h.is_resting && h.front.is_some())
            });
            self.find_ways(world, &mut group);
            region = group.iter().map(|traveller| traveller.searched).fold(region, Stretch::union);
            any_left_out |= group.iter().any(|traveller| traveller.was_left_out);
        }
    }

    fn release_ways(&mut self, group: &[Traveller]) {
        for Traveller { train, way, .. } in group {
            way.iter().flatten().for_each(|&spot| self.release(*train, spot, Ground::Way));
        }
    }

    fn claim_way(&mut self, world: World, Traveller { train, way, .. }: &Traveller) {
        let (way, heading) = (way.as_deref().unwrap_or_default(), world.service(*train).heading());
        for (index, &spot) in way.iter().enumerate() {
            self.claim(*train, (spot, heading), Ground::Way, index + 1 == way.len());
        }
    }

    /// One train may take the only track that another could use, so those left out get a turn at going first.
    fn find_ways(&mut self, world: World, group: &mut [Traveller]) {
        let front = |ledger: &Self, train| ledger.holders.of(train).and_then(|holder| holder.front);
        group.sort_by_key(|&Traveller { train, .. }| {
            front(self, train).map(|front| (Reverse(lead(world, train, front)), turn_to_rest(train, front)))
        });
        let found = |group: &[Traveller]| group.iter().filter(|traveller| traveller.way.is_some()).count();
        let mut best: Option<Vec<Traveller>> = None;
        for turn in 0..TURNS {
            for traveller in group.iter_mut() {
                let Some(front) = front(self, traveller.train) else { continue };
                let claims = Claims::new(world, self);
                claims.consult(if turn == 0 { front.stretch() } else { traveller.searched });
                let way = |latitude| claims.way(traveller.train, front, latitude);
                traveller.way = way(Latitude::Usual).or_else(|| way(Latitude::Any));
                traveller.searched = claims.consulted().unwrap_or(front.stretch());
                traveller.was_left_out = if turn == 0 { traveller.way.is_none() } else { traveller.was_left_out };
                self.claim_way(world, traveller);
            }
            if found(group) == group.len() {
                return;
            }
            self.release_ways(group);
            best = best.filter(|best| found(best) >= found(group)).or_else(|| Some(group.to_vec()));
            group.sort_by_key(|traveller| traveller.way.is_some());
        }
        for kept in best.into_iter().flatten() {
            self.claim_way(world, &kept);
            group.iter_mut().filter(|other| other.train == kept.train).for_each(|other| other.way = kept.way.clone());
        }
    }

    fn goes_on(&self, train: TrainId) -> bool {
        self.holders.of(train).is_some_and(|holder| holder.is_resting)
            || self.travellers.iter().any(|traveller| traveller.train == train && traveller.way.is_some())
    }
}

impl Claims<'_> {
    /// Whether the train could rest there, and every train that has a way would still find one.
    pub fn could_yield(&self, train: TrainId, spot: Spot) -> bool {
        let (world, mut after) = (self.world, self.ledger.clone());
        let old = after.holders.of_mut(train).and_then(|holder| holder.front.replace(spot));
        after.claim(train, (spot, self.heading(train)), Ground::Supposed, false);
        after.move_front(world, train, [old, Some(spot)]);
        let (region, any_left_out) =
            after.settle(world, old.map_or(spot.stretch(), |old| old.stretch().union(spot.stretch())));
        self.consult(if any_left_out { world.line().whole() } else { region });
        let mut stuck = after.travellers.iter().filter(|traveller| traveller.way.is_none());
        Claims::new(world, &after).is_resting(train) && stuck.all(|traveller| !self.ledger.goes_on(traveller.train))
    }
}

/// Of two trains that cannot both rest in a station, the one on the main track goes on.
fn turn_to_rest(train: TrainId, front: Spot) -> (bool, TrainId) {
    (matches!(front, Spot::Station(_, StationTrack::Main(_))), train)
}

/// Greater for the train that is ahead.
fn lead(world: World, id: TrainId, front: Spot) -> (Progress, i64, Reverse<usize>) {
    let heading = world.service(id).heading();
    let head = world.train(id).map_or(0.0, |train| world.layout.end_of(train.head, heading).0);
    let place = match front {
        Spot::Station(station, _) => 2 * progress(station, heading),
        Spot::Line(hop, _) => 2 * progress(hop.start(heading), heading) + 1,
    };
    let queued = world.train(id).map_or(0, |train| world.place_in_queue(train));
    (place, (head * heading.sign() * 1000.0) as i64, Reverse(queued))
}
