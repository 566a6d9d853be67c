//! What has to be so before a train is sent through the book (RCF 4.4.1.2).

use super::through_routes::through_route_rule;
use super::working::{Working, against_part_of_canton, booking_rule, canton_obstacle, not_yet_in_force_rule, working};
use crate::line::{Direction, Place, SignalId, StationId, Stretch, Track};
use crate::rules::state::{Charge, Departure, Entry, NoticeKind, Party, Position, Procedure, Route, Train, World};
use crate::rules::step::{Formula, Rule, Telefonema, Verdict, only_if, rules};
use crate::rules::{clearances, equipment};

rules! {
    Procedural GoWhenReady "go-when-ready" "1.5.1.9.1",
    Procedural ExitRouteSet "exit-route-set" "4.4.1.2 c",
    Procedural ArrivalComplete "arrival-complete" "4.4.1.4",
}

/// A departure with what it is looked up in.
#[derive(Clone, Copy)]
pub struct Sending<'a> {
    pub world: World<'a>,
    pub departure: Departure,
    pub train: &'a Train,
    pub hop: Stretch,
    pub procedure: &'a Procedure,
}

impl<'a> Sending<'a> {
    pub fn of(world: World<'a>, departure: Departure) -> Option<Self> {
        let (train, hop) = (world.train(departure.train)?, world.hop_of(departure)?);
        only_if(!world.is_outside_block(train.id))?;
        only_if(hop.start(train.heading) == departure.from && world.service(train.id).journey().contains(hop))?;
        Some(Self { world, departure, train, hop, procedure: world.procedure_on(hop, departure.track)? })
    }

    pub fn entry(self) -> Option<&'a Entry> {
        self.procedure.entry(self.departure)
    }

    pub fn exit_route(self) -> Option<&'a Route> {
        let route = self.world.route_for(self.train.id, self.departure.from, self.train.heading)?;
        (route.passage.track == self.departure.track).then_some(route)
    }

    pub fn exit_signal(self) -> Option<SignalId> {
        let is_routed = self.world.route_for(self.train.id, self.departure.from, self.train.heading).is_some();
        // With no route set, the train would go whichever way the points were left lying.
        let faces = || self.train.stands_in(self.departure.from) && self.lying_track().is_some();
        self.world
            .exit_signal_of(self.train, self.departure)
            .filter(|_| self.exit_route().is_some() || (!is_routed && faces()))
    }

    /// The track that the points in front of the train lead to.
    fn lying_track(self) -> Option<Track> {
        let lying = equipment::passage_after(
            self.world,
            self.world.layout.signal_ending(self.train.head, self.train.heading)?,
        )?;
        self.world.line().has_passage(lying).then_some(lying.track)
    }

    /// Whether the train's head is short of the station's exit signal.
    pub fn is_yet_to_leave(self) -> bool {
        let (from, heading) = (self.departure.from, self.train.heading);
        self.world.position(self.train).is_some_and(|position| match position {
            Position::InStation { station, .. } => !from.is_before(station, heading),
            Position::OnLine { hop, .. } => hop.start(heading).is_before(from, heading),
        })
    }

    /// Whether no book has the train leaving this station yet, by any track.
    pub fn is_unbooked(self) -> bool {
        let same = |other: Departure| (other.train, other.from) == (self.departure.train, self.departure.from);
        let mut asked = self.world.procedures().flat_map(|procedure| &procedure.requests);
        let passes = |entry: &Entry| same(entry.departure) || entry.stretch().has_inside(self.departure.from);
        self.is_yet_to_leave() && !asked.any(|r| same(r.departure)) && !self.world.entries_of(self.train.id).any(passes)
    }

    /// Whether the train is in the station, or the station behind has been given the line for it.
    pub fn is_expected(self) -> bool {
        let (world, from, heading) = (self.world, self.departure.from, self.train.heading);
        let let_out = |behind: Stretch| {
            world.route_for(self.train.id, behind.start(heading), heading).is_some_and(|route| route.open)
        };
        self.is_near()
            || world.entries_of(self.train.id).any(|entry| entry.to == from)
            || world.hop(from, heading.opposite()).is_some_and(let_out)
    }

    /// Whether the train is in the station or has left the one before.
    fn is_near(self) -> bool {
        self.world.position(self.train).is_some_and(|position| match position {
            Position::InStation { station, .. } => station == self.departure.from,
            Position::OnLine { hop, .. } => hop.end(self.train.heading) == self.departure.from,
        })
    }

    /// Checks that the track is being worked by the book, and returns the notice that it calls for.
    pub fn check_working(self, hop: Stretch, verdict: &mut Verdict) -> Option<NoticeKind> {
        match working(self.world, hop, self.departure.track, self.train.heading) {
            Working::Booked { notice, .. } => return notice,
            Working::Barred(rule) => verdict.breaks(rule),
            Working::Signals => verdict.breaks(not_yet_in_force_rule(self.procedure)),
        }
        None
    }

    /// The stretch that the two RCs agree on, checked hop by hop.
    pub fn check_canton_working(self, verdict: &mut Verdict) {
        let canton = self.procedure.canton_of(self.hop);
        for hop in self.world.hops(canton, self.train.heading) {
            self.check_working(hop, verdict);
        }
        verdict.0.extend(against_part_of_canton(self.world, self.train.id, self.hop, self.departure.track));
    }

    pub fn check_canton_free(self, verdict: &mut Verdict) {
        verdict.0.extend(canton_obstacle(self.world, self.procedure, self.hop, self.train.id));
    }

    /// RCF 4.4.1.2 a to c: what comes before the notice and the order to go.
    pub fn check_way_prepared(self, verdict: &mut Verdict) {
        self.check_canton_free(verdict);
        verdict.require(self.entry().is_some(), booking_rule(self.procedure, self.train.heading));
        verdict.require(self.exit_route().is_some(), Rule::ExitRouteSet);
        verdict.0.extend(clearances::kept_off_by(self.world, self.hop, self.departure.track, Some(self.train.id)));
        let way = self.entry().map_or(self.hop, |entry| entry.stretch());
        verdict.require(self.world.untold_crossing(self.train, way).is_none(), Rule::CrossingNotice);
        let mut passed = self.entry().into_iter().flat_map(|entry| entry.stretch().inner_stations());
        verdict.require(
            passed.all(|station| self.world.is_through(station, self.departure.track)),
            through_route_rule(self.procedure.regime),
        );
    }

    /// An arrival notice speaks of one train, so only its own vehicles bear on it.
    pub fn check_arrived(self, entry: &Entry, verdict: &mut Verdict) {
        let on_its_way = (!self.world.has_reached(self.train, entry.to)).then_some(self.train.id);
        let left_behind =
            self.world.vehicles_in(entry.stretch(), self.departure.track).filter(|&owner| owner == self.train.id);
        verdict.require_none(on_its_way.or(left_behind), Rule::ArrivalComplete);
    }

    pub fn check_ready(self, verdict: &mut Verdict) {
        let from = self.departure.from;
        // The señal de paso is shown as the train comes up to the entry points (RCF 2.1.6.3.3), by an RC on the spot.
        let next = self.world.next_place(self.train.head, self.train.heading);
        let coming_in =
            [Some(self.train.head), next].into_iter().any(|place| place.and_then(Place::station) == Some(from));
        // With no exit signal only marche el tren will do, and that is for a standing train (RCF 1.5.1.8.3, 2.1.6.2.3).
        let has_signal = self.exit_signal().is_none_or(|id| !self.world.layout.signal(id).absent);
        let takes_senal_de_paso = has_signal && self.world.rc_at(self.procedure, from) == Party::Station(from);
        let in_sight = self.train.stands_in(from) || (coming_in && !self.train.standing && takes_senal_de_paso);
        verdict.require(in_sight && !self.world.must_stop_at(self.train, from), Rule::GoWhenReady);
    }

    pub fn is_ctc_contravia(self) -> bool {
        self.procedure.charge == Charge::Ctc && self.procedure.is_contravia(self.train.heading)
    }

    /// As far as its entry in the book takes the train, or else to the end of the canton.
    pub fn destination(self) -> StationId {
        self.entry().map_or(self.procedure.canton_of(self.hop).end(self.train.heading), |entry| entry.to)
    }

    /// The RC at that end of the procedure. A train that the CTC sent may have left from a station between the two.
    pub fn rc_toward(self, side: Direction) -> Party {
        self.world.rc_at(self.procedure, self.procedure.id.stretch.end(side))
    }

    pub fn telefonema(self, formula: Formula, from: Party, addressee: Party, to: StationId) -> Telefonema {
        let message = Telefonema::new(formula, from, addressee, self.departure.track, (self.departure.from, to));
        Telefonema { contravia: self.procedure.is_contravia(self.train.heading), ..message.about(self.train.id) }
    }

    /// The same with a «Marche el tren» in it.
    pub fn with_order_to_go(self, message: Telefonema) -> Telefonema {
        let (world, from) = (self.world, self.departure.from);
        let go_from_track =
            world.station_track_of(self.train, from).map(|track| world.line().track_number(from, track));
        // With nobody there to check points that the panel cannot prove, the driver does (RCF 4.4.2.3.1 c, 5.2.1.2.2).
        let check_points = world.post(from).points_failed[self.train.heading as usize] && !world.post(from).has_rc;
        Telefonema { go_from_track, check_points, ..message }
    }
}
