//! Which track a train takes, and when it had better wait although the rules would let it go.
//!
//! Deadlock is avoided by two habits. A train is sent onto track that opposing trains also need only
//! if the next station has a track for it. And trains of one direction fill a station only if no
//! station ahead is full of opposing ones. The foremost train of some direction can then always move.

use super::departure::Means;
use crate::line::{Direction, Passage, Place, StationId, StationTrack, Stretch, Track};
use crate::rules::{Action, Breach, Move, Position, Procedure, Rule, Train, TrainId, Working, World};

/// How much faster, in km/h, a train has to be for another to wait for it.
const WORTH_OVERTAKING: u16 = 20;

/// A train that is in a station or on its way there.
#[derive(Clone, Copy)]
struct Visit {
    train: TrainId,
    heading: Direction,
    claim: Claim,
}

#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Holds(StationTrack),
    /// It comes by shared track, where it must not be kept waiting.
    Promised,
    /// It comes by its own track, where it can queue.
    Expected,
}

pub struct Regulation<'a> {
    pub world: World<'a>,
    visits: Vec<Vec<Visit>>,
}

/// The move that brings a train onto the line, if its first station has room.
pub fn appearance(world: World, train: TrainId) -> Option<Action> {
    let service = world.service(train);
    let (station, heading) = (service.from, service.heading());
    let regulation = Regulation::survey(world);
    let waiting_outside = regulation.visits(station, heading.opposite()).any(|visit| visit.claim == Claim::Expected);
    if !regulation.has_room(train, station) || (waiting_outside && regulation.free_tracks(station) < 2) {
        return None;
    }
    let own = StationTrack::Main(regulation.own_main(station, heading));
    let track = regulation.pick(station, heading, &[own, StationTrack::Loop], |track| {
        world.refusal(Action::Move(train, Move::Appear(track))).is_none()
    })?;
    Some(Action::Move(train, Move::Appear(track)))
}

impl<'a> Regulation<'a> {
    pub fn survey(world: World<'a>) -> Self {
        let mut regulation = Self { world, visits: vec![Vec::new(); world.line().stations.len()] };
        // The firmest claims come first: only a train's first visit to a station counts.
        for train in world.trains() {
            for place in train.places() {
                if let Place::Platform { station, track } = place {
                    regulation.note(train.id, station, Claim::Holds(track));
                }
            }
        }
        for route in world.routes().filter(|route| !route.is_exit()) {
            regulation.note(route.train, route.passage.station, Claim::Holds(route.passage.station_track));
        }
        for entry in world.procedures().flat_map(|procedure| &procedure.entries) {
            let Some(train) = world.train(entry.train()) else { continue };
            for station in entry.stretch().inner_stations().filter(|&station| !world.has_reached(train, station)) {
                regulation.note(train.id, station, Claim::Holds(StationTrack::Main(entry.departure.track)));
            }
            if !world.has_reached(train, entry.to) {
                regulation.note(train.id, entry.to, Claim::Promised);
            }
        }
        let routed = world.routes().filter(|route| route.is_exit() && world.gives_authority(route) && !route.entered);
        let leaving = routed.filter_map(|r| Some((r.train, world.hop(r.passage.station, r.heading)?, r.passage.track)));
        let running = world.trains().iter().filter_map(|train| match world.position(train)? {
            Position::OnLine { hop, track } => Some((train.id, hop, track)),
            Position::InStation { .. } => None,
        });
        for (train, hop, track) in leaving.chain(running) {
            let heading = world.service(train).heading();
            let claim = if regulation.must_not_queue(train, hop, track) { Claim::Promised } else { Claim::Expected };
            regulation.note(train, hop.end(heading), claim);
        }
        regulation
    }

    fn note(&mut self, train: TrainId, station: StationId, claim: Claim) {
        let visits = &mut self.visits[station.index()];
        if !self.world.post(station).closed && visits.iter().all(|visit| visit.train != train) {
            visits.push(Visit { train, heading: self.world.service(train).heading(), claim });
        }
    }

    fn visits(&self, station: StationId, heading: Direction) -> impl Iterator<Item = &Visit> {
        self.visits[station.index()].iter().filter(move |visit| visit.heading == heading)
    }

    fn claims(&self, station: StationId, heading: Direction) -> impl Iterator<Item = &Visit> {
        self.visits(station, heading).filter(|visit| visit.claim != Claim::Expected)
    }

    fn holder(&self, station: StationId, track: StationTrack) -> Option<&Visit> {
        self.visits[station.index()].iter().find(|visit| visit.claim == Claim::Holds(track))
    }

    fn capacity(&self, station: StationId) -> usize {
        self.world.layout.station_tracks(station).count()
    }

    fn free_tracks(&self, station: StationId) -> usize {
        self.world.layout.station_tracks(station).filter(|&track| self.holder(station, track).is_none()).count()
    }

    fn own_main(&self, station: StationId, heading: Direction) -> Track {
        self.world.line().sections_beside(station).map(|section| section.usual_track(heading)).max().unwrap_or(Track::I)
    }

    fn is_troubled(&self, hop: Stretch, track: Track) -> bool {
        let world = self.world;
        world.block_failed(hop, track) || world.track_closed(hop, track) || world.procedure_on(hop, track).is_some()
    }

    /// Whether, held at the hop's end, the train's tail would still be on the points behind.
    fn overhangs(&self, train: TrainId, hop: Stretch) -> bool {
        let edge =
            |side| self.world.layout.end_of(Place::Points(Passage::straight(hop.start(side), side, Track::I)), side);
        edge(Direction::Down) - edge(Direction::Up) < self.world.service(train).length
    }

    /// Whether the train, held on this track, may be in the way of opposing ones.
    fn must_not_queue(&self, train: TrainId, hop: Stretch, track: Track) -> bool {
        let heading = self.world.service(train).heading();
        let section = self.world.section_of(hop);
        let theirs = section.usual_track(heading.opposite());
        track == theirs
            || self.overhangs(train, hop)
            || self.world.procedure_on(hop, track).is_some()
            || (section.block.is_two_way() && self.is_troubled(hop, theirs))
    }

    fn stations_ahead(&self, station: StationId, heading: Direction) -> impl Iterator<Item = StationId> {
        self.world.line().whole().stations().filter(move |&other| station.is_before(other, heading))
    }

    fn opposing_is_next(&self, station: StationId, heading: Direction) -> bool {
        let next = self.world.hop(station, heading).map(|hop| hop.end(heading));
        next.is_some_and(|next| self.visits(next, heading.opposite()).next().is_some())
    }

    fn opposing_fill_one_ahead(&self, station: StationId, heading: Direction) -> bool {
        let full = |other| self.claims(other, heading.opposite()).count() >= self.capacity(other);
        self.stations_ahead(station, heading).any(full)
    }

    fn may_fill(&self, station: StationId, heading: Direction) -> bool {
        !self.opposing_is_next(station, heading) && !self.opposing_fill_one_ahead(station, heading)
    }

    /// Whether the station can promise the train a track.
    fn has_room(&self, train: TrainId, station: StationId) -> bool {
        let heading = self.world.service(train).heading();
        let own = 1 + self.claims(station, heading).filter(|visit| visit.train != train).count();
        let capacity = self.capacity(station);
        own + self.claims(station, heading.opposite()).count() <= capacity
            && (own < capacity || self.may_fill(station, heading))
    }

    pub fn may_send(&self, train: &Train, hop: Stretch, track: Track, to: StationId, may_queue: bool) -> bool {
        let (heading, may_queue) = (train.heading, may_queue && !self.overhangs(train.id, hop));
        if !self.must_not_queue(train.id, hop, track) && may_queue {
            // Queues on both sides of a full station would jam if its tracks were then closed.
            let own = 1 + self.visits(to, heading).filter(|visit| visit.train != train.id).count();
            let opposing = self.visits(to, heading.opposite()).count();
            return own.min(opposing) < 2 || own + opposing <= self.capacity(to) + 1;
        }
        let comes_here = |visit: &Visit| self.world.service(visit.train).journey().has_station(to);
        let mut ahead = self.stations_ahead(to, heading).chain([to]);
        // A fault can turn a queue into more promises than there are tracks. The last track is still ours.
        let first_of_its_way =
            self.claims(to, heading).all(|visit| visit.train == train.id) && self.free_tracks(to) > 0;
        first_of_its_way
            || self.has_room(train.id, to)
            || (may_queue && !ahead.any(|station| self.visits(station, heading.opposite()).any(comes_here)))
    }

    /// Whether taking a track now leaves the opposing trains what they count on.
    fn may_enter(&self, train: TrainId, station: StationId) -> bool {
        let heading = self.world.service(train).heading();
        let inside = |heading| self.visits(station, heading).any(|visit| matches!(visit.claim, Claim::Holds(_)));
        let opposing = || self.visits(station, heading.opposite());
        let promised = self.claims(station, heading).any(|visit| visit.train == train);
        let Some(left) = self.free_tracks(station).checked_sub(1) else { return false };
        if left == 0 && !inside(heading.opposite()) {
            return opposing().next().is_none()
                && !self.opposing_fill_one_ahead(station, heading)
                && (promised || !self.opposing_is_next(station, heading));
        }
        !inside(heading) || left >= opposing().filter(|visit| visit.claim == Claim::Promised).count()
    }

    /// The first usable of the `preferred` tracks. Any other will do only if no train of this
    /// direction holds one of them, for such a train will leave it.
    fn pick(
        &self,
        station: StationId,
        heading: Direction,
        preferred: &[StationTrack],
        usable: impl Fn(StationTrack) -> bool,
    ) -> Option<StationTrack> {
        let available = |&track: &StationTrack| self.holder(station, track).is_none() && usable(track);
        let will_free =
            preferred.iter().any(|&track| self.holder(station, track).is_some_and(|v| v.heading == heading));
        let others = self.world.layout.station_tracks(station).filter(|_| !will_free);
        preferred.iter().copied().chain(others).find(available)
    }

    pub fn station_track_for(&self, train: &Train, station: StationId, arrival: Track) -> Option<StationTrack> {
        let (world, heading) = (self.world, train.heading);
        if !self.may_enter(train.id, station) {
            return None;
        }
        let onward = world.hop(station, heading).filter(|_| station != world.service(train.id).to);
        let leaves_by = onward.and_then(|hop| self.track_for(train, hop).ok()).map(|(track, _)| track);
        let own = StationTrack::Main(self.own_main(station, heading));
        let first = if leaves_by == Some(arrival) { StationTrack::Main(arrival) } else { own };
        let about_to_leave = |visit: &Visit| {
            let exit = world.routes().find(|r| r.train == visit.train && r.passage.station == station && r.is_exit());
            visit.heading == heading && exit.is_some_and(|route| world.gives_authority(route))
        };
        if self.holder(station, first).is_some_and(about_to_leave) {
            return None;
        }
        // The train that will wait for a crossing leaves the main track to the one that runs through.
        let crosses = self.capacity(station) == 2
            && onward.is_some_and(|hop| world.block_direction(hop, arrival) == Some(heading.opposite()));
        let gives_way = crosses || self.overtaker(train, station).is_some();
        let preferred = if gives_way { [StationTrack::Loop, first, own] } else { [first, own, StationTrack::Loop] };
        // The trains inside may be waiting for this very one to arrive, or to clear the points behind.
        let awaited = world
            .hop(station, heading.opposite())
            .is_some_and(|hop| world.procedure_on(hop, arrival).is_some() || self.overhangs(train.id, hop));
        let last_resort = world.layout.station_tracks(station).filter(|_| awaited);
        self.pick(station, heading, &preferred.into_iter().chain(last_resort).collect::<Vec<_>>(), |_| true)
    }

    /// A faster train, close behind, that can get past this one at the station.
    pub fn overtaker(&self, train: &Train, station: StationId) -> Option<TrainId> {
        let (world, heading) = (self.world, train.heading);
        let (behind, ahead) = (world.hop(station, heading.opposite())?, world.hop(station, heading)?);
        let usual = |hop| world.section_of(hop).usual_track(heading);
        if station == world.service(train.id).to
            || [behind, ahead].into_iter().any(|hop| self.is_troubled(hop, usual(hop)))
        {
            return None;
        }
        let pace = |id| world.service(id).speed.min(world.section_of(ahead).speed).0;
        let main_is_free = self.holder(station, StationTrack::Main(self.own_main(station, heading))).is_none();
        let in_front = world.next_to_arrive(behind, usual(behind), heading);
        let presses = |visit: &&Visit| {
            let Some(other) = world.train(visit.train) else { return false };
            if pace(other.id) < pace(train.id) + WORTH_OVERTAKING || world.must_stop_at(other, station) {
                return false;
            }
            if world.station_track_of(other, station).is_some() {
                return true;
            }
            let next_in = in_front.is_none_or(|id| id == other.id || id == train.id);
            let under_way = other.reached != behind.start(heading) || !world.must_stop_at(other, other.reached);
            !world.has_reached(other, station)
                && next_in
                && under_way
                && main_is_free
                && self.has_room(other.id, station)
                && self.may_enter(other.id, station)
        };
        self.visits(station, heading)
            .chain(self.visits(behind.start(heading), heading))
            .find(presses)
            .map(|visit| visit.train)
    }

    /// The track by which the train is to leave, or the rule that keeps it off its usual one.
    pub fn track_for(&self, train: &Train, hop: Stretch) -> Result<(Track, Means<'a>), Breach> {
        let (world, heading) = (self.world, train.heading);
        let (section, station) = (world.section_of(hop), hop.start(heading));
        let usual = section.usual_track(heading);
        let on = |track| self.means(train, hop, track).map(|means| (track, means));
        let booked = world
            .procedures()
            .flat_map(|p| p.requests.iter().map(|r| r.departure).chain(p.entries.iter().map(|e| e.departure)));
        let booked = booked
            .filter(|departure| (departure.train, departure.from) == (train.id, station))
            .map(|departure| departure.track);
        let routed = world.route_for(train.id, station, heading).map(|route| route.passage.track);
        if let Some(begun) = booked.chain(routed).find_map(|track| on(track).ok()) {
            return Ok(begun);
        }
        on(usual).or_else(|breach| match breach.rule {
            Rule::NotYetInForce | Rule::RestorationUnderWay => Err(breach),
            _ => section.each_track().find_map(|track| on(track).ok()).ok_or(breach),
        })
    }

    fn means(&self, train: &Train, hop: Stretch, track: Track) -> Result<Means<'a>, Breach> {
        let world = self.world;
        match world.working(hop, track, train.heading) {
            Working::Barred(rule) => Err(rule.into()),
            Working::Booked { procedure, notice } => {
                let granted = procedure.entries_in(hop).any(|entry| entry.train() == train.id);
                if world.is_winding_up(procedure) && !granted && !world.is_notified_contravia(train, procedure) {
                    return Err(Rule::RestorationUnderWay.into());
                }
                let joins = |other: &Procedure| {
                    other.confirmed_free
                        && other.is_being_established()
                        && world.adjoining_bts(other).any(|bt| bt.id == procedure.id)
                };
                if !granted && world.procedures().any(joins) {
                    return Err(Rule::NotYetInForce.into());
                }
                Ok(Means::Book(procedure, notice))
            }
            Working::Signals if !world.block_failed(hop, track) => Ok(Means::Signals),
            Working::Signals => match world.procedure_on(hop, track) {
                Some(procedure) if self.must_make_room(procedure, hop.start(train.heading)) => Ok(Means::Rebase),
                Some(procedure) if procedure.is_being_established() => Err(Rule::NotYetInForce.into()),
                _ => Err(world.out_of_order_rule(hop).into()),
            },
        }
    }

    /// The CTC's BT needs an empty line. If a train cannot get off it, those inside must be moved on.
    fn must_make_room(&self, procedure: &Procedure, station: StationId) -> bool {
        let (world, stretch) = (self.world, procedure.id.stretch);
        let shut_out = |train: &Train| match world.position(train) {
            Some(Position::OnLine { hop, track }) if train.standing && track == procedure.id.track => {
                let ahead = hop.end(train.heading);
                stretch.has_inside(ahead)
                    && world.route_for(train.id, ahead, train.heading.opposite()).is_none()
                    && !self.may_enter(train.id, ahead)
            }
            _ => false,
        };
        procedure.is_ctc_bt()
            && procedure.is_being_established()
            && stretch.has_inside(station)
            && world.trains().iter().any(shut_out)
    }

    /// How far the CTC sends the train, or the station at which another train is in its way.
    pub fn ctc_target(&self, train: &Train, procedure: &Procedure, first: Stretch) -> Result<StationId, StationId> {
        let (world, heading, track) = (self.world, train.heading, procedure.id.track);
        let mut to = first.end(heading);
        while procedure.canton_of(first).has_inside(to) && to != world.service(train.id).to {
            let Some(hop) = world.hop(to, heading) else { break };
            if !matches!(world.working(hop, track, heading), Working::Booked { .. }) {
                break;
            }
            let other_claims = self.visits[to.index()].iter().filter(|visit| visit.claim != Claim::Expected).count();
            match self.holder(to, StationTrack::Main(track)) {
                Some(visit) if visit.heading == heading => return Err(to),
                Some(_) => break,
                None if other_claims >= self.capacity(to) => return Err(to),
                None => to = hop.end(heading),
            }
        }
        Ok(to)
    }
}
