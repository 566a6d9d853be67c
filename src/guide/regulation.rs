//! Which track a train takes, and when it had better wait although the rules would let it go.

use super::Wait;
use super::claims::{Claims, Latitude, begun_from, is_troubled, is_unsignalled, own_main, takes_whole_canton};
use super::departure::Means;
use super::prospects::{Spot, Spots, crosses_fixed_route};
use crate::line::{BlockSystem, Passage, StationId, StationTrack, Stretch, Track};
use crate::rules::{Action, Breach, Charge, Move, Position, Procedure, Regime, Rule, Train, TrainId, Working, World};
use smallvec::smallvec;
use std::cell::OnceCell;

/// How much faster, in km/h, a train has to be for another to wait for it.
const WORTH_OVERTAKING: u16 = 20;

pub struct Regulation<'a> {
    pub world: World<'a>,
    /// Surveyed only once they are needed.
    claims: OnceCell<Claims<'a>>,
    /// See [`Regulation::within`].
    window: Option<Stretch>,
    /// Whether it looks beyond the next station, to keep the line from jamming.
    has_foresight: bool,
}

/// The move that brings a train onto the line, if its first station has room.
pub fn appearance(world: World, train: TrainId) -> Option<Action> {
    let service = world.service(train);
    if world.post(service.from).closed || world.post(service.to).closed {
        return None;
    }
    let claims = Claims::survey(world);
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
    let best = claims.prospects.best(tracks.collect(), service.heading(), service.to);
    let mut ranked = claims.ranked(train, best, None, Latitude::Usual);
    ranked.retain(|spot| matches!(*spot, Spot::Station(_, track) if world.refusal(appear(track)).is_none()));
    ranked.sort_by_key(
        |spot| matches!(*spot, Spot::Station(station, StationTrack::Main(main)) if world.is_through(station, main)),
    );
    station_track(claims.way_among(train, ranked, Latitude::Usual)).map(appear)
}

/// A train that is in others' way, and counts on the station to get out of it.
pub fn relying_on(world: World, station: StationId) -> Option<TrainId> {
    let claims = Claims::survey(world);
    let is_there = |spot: &Spot| matches!(*spot, Spot::Station(at, _) if at == station);
    world
        .trains()
        .iter()
        .map(|train| train.id)
        .find(|&id| claims.way_of(id).is_some_and(|way| way.iter().any(is_there)))
}

fn station_track(way: Option<Spots>) -> Option<StationTrack> {
    match way?.first()? {
        &Spot::Station(_, track) => Some(track),
        Spot::Line(..) => None,
    }
}

impl<'a> Regulation<'a> {
    pub fn survey(world: World<'a>) -> Self {
        Self { world, claims: OnceCell::new(), window: None, has_foresight: true }
    }

    /// For one stretch of a line on which nothing is amiss, and every train was at rest until now.
    pub fn within(world: World<'a>, window: Stretch) -> Self {
        Self { window: Some(window), ..Self::survey(world) }
    }

    pub fn is_local(&self) -> bool {
        self.window.is_some()
    }

    fn claims(&self) -> &Claims<'a> {
        self.claims.get_or_init(|| match self.window {
            Some(window) => Claims::survey_within(self.world, window),
            None => Claims::survey(self.world),
        })
    }

    pub fn are_all_resting(&self) -> bool {
        self.claims().are_all_resting()
    }

    /// Whether a survey of the whole line would have given the answers that this one has.
    pub fn has_sufficed(&self) -> bool {
        self.claims.get().is_none_or(|claims| !claims.has_strayed() && claims.are_all_resting())
    }

    /// It holds back no train that the rules would let go.
    pub fn none(world: World<'a>) -> Self {
        Self { world, claims: Claims::at_face_value(world).into(), window: None, has_foresight: false }
    }

    /// A train that is in others' way takes any way out; one at rest waits for a good one.
    fn or_any<T>(&self, train: &Train, find: impl Fn(Latitude) -> Option<T>) -> Option<T> {
        find(Latitude::Usual).or_else(|| if self.claims().is_resting(train.id) { None } else { find(Latitude::Any) })
    }

    /// What keeps the train from being sent along the track, straight through to `to`.
    pub fn until_room(&self, train: &Train, first: Stretch, track: Track, to: StationId) -> Option<Wait> {
        let way = Stretch::between(first.start(train.heading), to);
        if let Some(with) = self.would_foul(train, first) {
            return Some(Wait::Crossing { with });
        }
        let mut last = first;
        for hop in self.world.hops(way, train.heading) {
            let through = Spot::Station(hop.start(train.heading), StationTrack::Main(track));
            if hop != first && self.claims().obstacle(train.id, through).is_some() {
                return Some(Wait::NoRoom { at: hop.start(train.heading) });
            }
            if let Some(with) = self.claims().obstacle(train.id, Spot::Line(hop, track)) {
                return Some(Wait::Crossing { with });
            }
            last = hop;
        }
        let find = |latitude| self.claims().way_among(train.id, smallvec![Spot::Line(last, track)], latitude);
        (self.has_foresight && self.or_any(train, find).is_none()).then_some(Wait::NoRoom { at: to })
    }

    /// An opposing train that is booked through the next station, where the hop is too short to hold this one.
    /// Waiting for that route to be freed, this one would stand on the points that the other needs.
    fn would_foul(&self, train: &Train, hop: Stretch) -> Option<TrainId> {
        let world = self.world;
        let [low, high] = world.line().open_line(hop.first_section());
        let tracks = world.section_of(hop).each_track().filter(|_| high - low < world.service(train.id).length);
        let mut booked = tracks.filter_map(|track| world.booked_through(hop.end(train.heading), track));
        booked.find(|&other| world.service(other).heading() != train.heading)
    }

    pub fn station_track_for(&self, train: &Train, hop: Stretch, arrival: Track) -> Option<StationTrack> {
        let (world, heading, from) = (self.world, train.heading, Spot::Line(hop, arrival));
        let station = hop.end(heading);
        if !self.has_foresight {
            let options = [Latitude::Usual, Latitude::Any]
                .into_iter()
                .map(|latitude| self.claims().options(train.id, from, latitude));
            let mut free = options.into_iter().find(|own| !own.is_empty())?;
            free.retain(|&mut spot| self.claims().obstacle(train.id, spot).is_none());
            return station_track(Some(free));
        }
        let about_to_leave = |other| {
            let exit = world.routes_at(station).find(|r| r.train == other && r.is_exit());
            exit.is_some_and(|route| route.heading == heading && world.gives_authority(route))
        };
        let options = self.claims().options(train.id, from, Latitude::Usual);
        if options.first().and_then(|&first| self.claims().obstacle(train.id, first)).is_some_and(about_to_leave) {
            return None;
        }
        // The train that will wait for a crossing leaves the main track to the one that runs through.
        let crosses = world.line().main_tracks(station) == 1
            && world
                .hop(station, heading)
                .is_some_and(|on| self.claims().obstacle(train.id, Spot::Line(on, arrival)).is_some());
        let gives_way = crosses || self.faster_trains(train, station).next().is_some();
        let aside = |&spot: &Spot| {
            matches!(spot, Spot::Station(_, track) if track.is_loop() && world.holder_of(station, track).is_none() && !is_unsignalled(world, station, track, heading))
                && self.claims().could_yield(train.id, spot)
        };
        let siding = options.into_iter().filter(|_| gives_way).find(aside).map(|spot| smallvec![spot]);
        station_track(siding.or_else(|| self.or_any(train, |latitude| self.claims().way(train.id, from, latitude))))
    }

    /// The faster trains that are in the station or close behind, with nothing to stop them there.
    fn faster_trains(&self, train: &Train, station: StationId) -> impl Iterator<Item = &'a Train> {
        let (world, heading) = (self.world, train.heading);
        let usual = move |hop| world.section_of(hop).usual_track(heading);
        let hops =
            world.hop(station, heading.opposite()).zip(world.hop(station, heading)).filter(|&(behind, ahead)| {
                station != world.service(train.id).to
                    && [behind, ahead].into_iter().all(|hop| !is_troubled(world, hop, usual(hop)))
            });
        let main = Spot::Station(station, StationTrack::Main(own_main(world, station, heading)));
        self.claims().trains.iter().copied().filter(move |other| {
            let Some((behind, ahead)) = hops.filter(|_| other.heading == heading) else { return false };
            let pace = |id| world.service(id).speed.min(world.section_of(ahead).speed).0;
            if pace(other.id) < pace(train.id) + WORTH_OVERTAKING || world.must_stop_at(other, station) {
                return false;
            }
            match self.claims().front(other.id) {
                Some(Spot::Station(at, _)) if at == station => return true,
                Some(Spot::Station(at, _)) if at == behind.start(heading) && !world.must_stop_at(other, at) => {}
                Some(Spot::Line(hop, _)) if hop == behind => {}
                _ => return false,
            }
            world.next_to_arrive(behind, usual(behind), heading).is_none_or(|id| id == other.id || id == train.id)
                && self.claims().obstacle(other.id, main).is_none_or(|holder| holder == train.id)
        })
    }

    /// A faster train, close behind, that can get past this one at the station.
    pub fn overtaker(&self, train: &Train, station: StationId) -> Option<TrainId> {
        let behind = self
            .world
            .hop(station, train.heading.opposite())
            .filter(|_| self.has_foresight && self.claims().is_resting(train.id))?;
        let approach = Spot::Line(behind, self.world.section_of(behind).usual_track(train.heading));
        let gets_past = |other: &&Train| match self.claims().front(other.id) {
            Some(front @ Spot::Station(at, _)) if at == station => {
                self.claims().way(other.id, front, Latitude::Usual).is_some()
            }
            _ => self.claims().way(other.id, approach, Latitude::Usual).is_some(),
        };
        self.faster_trains(train, station).find(gets_past).map(|other| other.id)
    }

    /// The track by which the train is to leave, or the rule that keeps it off its usual one.
    pub fn track_for(&self, train: &Train, hop: Stretch, from: StationTrack) -> Result<(Track, Means<'a>), Breach> {
        let (world, heading) = (self.world, train.heading);
        let (section, station) = (world.section_of(hop), hop.start(heading));
        let on = |track| self.means(train, hop, track).map(|means| (track, means));
        let here = Spot::Station(station, from);
        let is_let_out = world.route_for(train.id, station, heading).is_some_and(|route| world.gives_authority(route));
        let given =
            begun_from(world, train.id, station).filter(|_| is_let_out || self.claims().front(train.id) != Some(here));
        if let Some(given) = given.and_then(|track| on(track).ok()) {
            return Ok(given);
        }
        let claimed = self.claims().way_of(train.id).into_iter().flatten().copied();
        let chosen =
            claimed.chain(self.claims().options(train.id, here, Latitude::Usual)).find_map(|spot| match spot {
                Spot::Line(own, track) if own == hop => Some(track),
                _ => None,
            });
        if let Some(track) = chosen {
            return on(track);
        }
        let passage = |track| Passage { station, side: heading, station_track: from, track };
        let joined = |track| world.line().has_passage(passage(track));
        let another_is_usable =
            section.each_track().any(|track| self.claims().prospects.is_usable(hop, track, heading));
        match on(section.usual_track(heading)) {
            Ok((track, _)) if joined(track) && crosses_fixed_route(world, passage(track)) => {
                let regime = passage(track)
                    .lanes()
                    .map(Track)
                    .find(|&lane| world.is_left_out(station, lane))
                    .map(|lane| world.regime_at(station, lane));
                Err(regime.unwrap_or(Regime::Bt).pick(Rule::BtThroughRouteFixed, Rule::ThroughRouteFixed).into())
            }
            Ok(choice @ (track, _)) if joined(track) && section.block == BlockSystem::Bad => Ok(choice),
            // With no exit signal, only BT will take it out.
            Ok(choice @ (track, Means::Book(_, Some(_)))) if joined(track) => Ok(choice),
            Ok((track, _)) if joined(track) => Err(Rule::NoExitSignal.into()),
            Err(breach) if !another_is_usable || breach.rule == Rule::TakesNoPart => Err(breach),
            _ => Err(Rule::NoWayOn.into()),
        }
    }

    fn means(&self, train: &Train, hop: Stretch, track: Track) -> Result<Means<'a>, Breach> {
        let world = self.world;
        match world.working(hop, track, train.heading) {
            Working::Barred(rule) => Err(rule.into()),
            Working::Booked { procedure, notice } => {
                let granted = procedure.entries_in(hop).any(|entry| entry.train() == train.id);
                if world.is_winding_up(procedure) && !granted && !world.depends_on_btv(train, procedure) {
                    return Err(Rule::RestorationUnderWay.into());
                }
                let joins = |other: &Procedure| {
                    other.confirmed_free
                        && other.is_being_established()
                        && world.adjoining_bts(other).any(|bt| bt.id == procedure.id)
                };
                if !granted && world.procedures().any(joins) {
                    return Err(Rule::CtcBtNotYetInForce.into());
                }
                if !granted {
                    self.check_canton(train, procedure, hop)?;
                }
                Ok(Means::Book(procedure, notice))
            }
            Working::Signals if !world.block_failed(hop, track) => Ok(Means::Signals),
            Working::Signals => match world.procedure_on(hop, track) {
                Some(procedure) if self.must_make_room(procedure, hop.start(train.heading)) => Ok(Means::Signals),
                Some(procedure) if procedure.is_being_established() => Err(procedure.not_yet_in_force_rule().into()),
                _ => Err(world.out_of_order_rule(hop).into()),
            },
        }
    }

    /// A canton between two RCs is taken whole, and a change in the stations that take part needs it empty.
    fn check_canton(&self, train: &Train, procedure: &Procedure, hop: Stretch) -> Result<(), Rule> {
        let (world, track, station) = (self.world, procedure.id.track, hop.start(train.heading));
        if !takes_whole_canton(world, train.id, hop, track) {
            return Err(Rule::TakesNoPart);
        }
        if procedure.charge == Charge::Stations {
            for hop in world.hops(procedure.id.stretch, train.heading) {
                if let Working::Barred(rule) = world.working(hop, track, train.heading) {
                    return Err(rule);
                }
            }
        }
        let changing = world.change_on(hop, track).and_then(|change| world.extent_of(change));
        let would_enter = changing.is_some_and(|extent| extent.start(train.heading) == station);
        if would_enter
            && self.claims().is_resting(train.id)
            && world.trains().iter().all(|other| !self.is_inside(other, changing))
        {
            Err(Rule::ChangeUnderWay)
        } else {
            Ok(())
        }
    }

    /// Whether the train is waiting at a station inside the stretch, and so may need others to move first.
    fn is_inside(&self, train: &Train, stretch: Option<Stretch>) -> bool {
        stretch.is_some_and(|stretch| stretch.inner_stations().any(|station| train.stands_in(station)))
    }

    /// The CTC's BT needs an empty line. If a train cannot get off it, those inside must be moved on.
    fn must_make_room(&self, procedure: &Procedure, station: StationId) -> bool {
        let (world, stretch) = (self.world, procedure.id.stretch);
        let shut_out = |train: &Train| match world.position(train) {
            Some(Position::OnLine { hop, track }) if train.standing && track == procedure.id.track => {
                stretch.overlaps(hop) && !self.claims().is_resting(train.id) && self.claims().way_of(train.id).is_none()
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
            let holder = self.claims().obstacle(train.id, Spot::Station(to, StationTrack::Main(track)));
            let opposed = holder.is_some_and(|other| world.service(other).heading() != heading);
            let onward = self.claims().options(train.id, Spot::Station(to, StationTrack::Main(track)), Latitude::Any);
            let booked = matches!(world.working(hop, track, heading), Working::Booked { .. });
            if opposed || !booked || !onward.contains(&Spot::Line(hop, track)) {
                break;
            }
            stations.push(hop.end(heading));
        }
        // A shorter run is for a train that cannot wait where it is.
        let tries = if self.claims().is_resting(train.id) { 1 } else { stations.len() };
        let outcomes =
            stations.iter().rev().take(tries).map(|&to| self.until_room(train, first, track, to).map_or(Ok(to), Err));
        outcomes.reduce(|farther, nearer| farther.or(nearer)).unwrap_or(Err(Wait::NoRoom { at: first.end(heading) }))
    }
}
