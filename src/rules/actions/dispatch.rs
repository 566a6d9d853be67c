//! One train's cycle under BT or BTV, from asking for the line to the arrival notice.

use super::{formalities, hand_over, notices, only_if};
use crate::line::{Place, SignalId, StationId, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::procedure::Request;
use crate::rules::state::Permit;
use crate::rules::{
    Charge, Clearance, Departure, Dispatch, Entry, NoticeKind, Party, Position, Procedure, Railway, Regime, Route,
    Rule, State, Train, Working, World,
};

/// A departure with what it is looked up in.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub world: World<'a>,
    pub departure: Departure,
    pub train: &'a Train,
    pub hop: Stretch,
    pub procedure: &'a Procedure,
}

impl<'a> Case<'a> {
    pub fn of(world: World<'a>, departure: Departure) -> Option<Self> {
        let (train, hop) = (world.train(departure.train)?, world.hop_of(departure)?);
        only_if(world.booked(train.id).works.is_none())?;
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

    fn exit_signal(self) -> Option<SignalId> {
        let is_routed = self.world.route_for(self.train.id, self.departure.from, self.train.heading).is_some();
        // With no route set, the train would go whichever way the points were left lying.
        let faces = || self.train.stands_in(self.departure.from) && self.lying_track().is_some();
        self.world
            .exit_signal_of(self.train, self.departure)
            .filter(|_| self.exit_route().is_some() || (!is_routed && faces()))
    }

    /// The track that the points in front of the train lead to.
    fn lying_track(self) -> Option<Track> {
        let lying = self.world.passage_after(self.world.layout.signal_ending(self.train.head, self.train.heading)?)?;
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
    fn is_unbooked(self) -> bool {
        let same = |other: Departure| (other.train, other.from) == (self.departure.train, self.departure.from);
        let mut asked = self.world.procedures().flat_map(|procedure| &procedure.requests);
        let passes = |entry: &Entry| same(entry.departure) || entry.stretch().has_inside(self.departure.from);
        self.is_yet_to_leave() && !asked.any(|r| same(r.departure)) && !self.world.entries_of(self.train.id).any(passes)
    }

    /// Whether the train is in the station, or the station behind has been given the line for it.
    fn is_expected(self) -> bool {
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
        match self.world.working(hop, self.departure.track, self.train.heading) {
            Working::Booked { notice, .. } => return notice,
            Working::Barred(rule) => verdict.breaks(rule),
            Working::Signals => verdict.breaks(self.procedure.not_yet_in_force_rule()),
        }
        None
    }

    /// The stretch that the two RCs agree on, checked hop by hop.
    fn check_canton_working(self, verdict: &mut Verdict) {
        let canton = self.procedure.canton_of(self.hop);
        for hop in self.world.hops(canton, self.train.heading) {
            self.check_working(hop, verdict);
        }
        verdict.require(
            self.world.service(self.train.id).journey().contains(canton)
                && !self.procedure.leaves_out(self.departure.from),
            Rule::TakesNoPart,
        );
    }

    fn check_canton_free(self, verdict: &mut Verdict) {
        verdict.0.extend(self.world.canton_obstacle(self.procedure, self.hop, self.train.id));
    }

    /// RCF 4.4.1.2 a to c: what comes before the notice and the order to go.
    pub fn check_way_prepared(self, verdict: &mut Verdict) {
        self.check_canton_free(verdict);
        verdict.require(self.entry().is_some(), self.procedure.booking_rule(self.train.heading));
        verdict.require(self.exit_route().is_some(), Rule::ExitRouteSet);
        verdict.0.extend(self.world.kept_off_by(self.hop, self.departure.track, Some(self.train.id)));
        let mut passed = self.entry().into_iter().flat_map(|entry| entry.stretch().inner_stations());
        verdict.require(
            passed.all(|station| self.world.is_through(station, self.departure.track)),
            self.procedure.regime.pick(Rule::ThroughRoutes, Rule::BtvThroughRoute),
        );
    }

    fn check_arrived(self, entry: &Entry, verdict: &mut Verdict) {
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
}

impl World<'_> {
    /// A contravía notice from a CTC, or from an RC who works the station from afar, does (RCF 4.4.3.5.4).
    pub fn notice_carries_go(self, departure: Departure) -> bool {
        Case::of(self, departure).is_some_and(|case| {
            let is_remote = self.rc_at(case.procedure, departure.from) != Party::Station(departure.from);
            case.is_ctc_contravia() || (is_remote && case.procedure.is_contravia(case.train.heading))
        })
    }
}

pub fn check(world: World, departure: Departure, step: Dispatch, verdict: &mut Verdict) -> Option<()> {
    let case = Case::of(world, departure)?;
    let Case { procedure, train, hop, .. } = case;
    let request = procedure.request(departure);
    match step {
        Dispatch::Ask => {
            only_if(procedure.charge == Charge::Stations && case.is_unbooked())?;
            case.check_canton_working(verdict);
            // Only a BT or BTV behind the station has a grant to come first.
            let behind = world.hop(departure.from, train.heading.opposite());
            let granted_by_telephone = world.procedures().any(|other| {
                other.is_in_force()
                    && other.charge == Charge::Stations
                    && behind.is_some()
                    && other.id.stretch.end(train.heading) == departure.from
            });
            verdict.require(case.is_expected() || !granted_by_telephone, Rule::AskAfterGranting);
        }
        Dispatch::Grant => {
            only_if(!request?.refused)?;
            case.check_canton_working(verdict);
            case.check_canton_free(verdict);
        }
        Dispatch::Refuse => only_if(!request?.refused)?,
        Dispatch::Invite => only_if(request?.refused)?,
        Dispatch::Cancel => {
            only_if(request.is_some() || !case.entry()?.departed)?;
            let let_go = case.exit_route().filter(|route| world.gives_authority(route));
            verdict.require(let_go.is_none(), Rule::StopBeforeCancelling);
        }
        Dispatch::Book { to } => check_booking(case, to, verdict)?,
        Dispatch::AuthoriseNotice { to } => notices::check_authorising(case, to, verdict)?,
        Dispatch::Notify { to } => notices::check_giving(case, to, verdict)?,
        Dispatch::Go => {
            let permit = case.exit_signal().and_then(|signal| world.permit(train.id, signal));
            only_if(
                case.is_yet_to_leave()
                    && (permit.is_none()
                        || case.exit_signal().is_some_and(|signal| world.still_needs_go(train, signal))),
            )?;
            let kind = case.check_working(hop, verdict);
            only_if(kind.is_some() || procedure.nominal)?;
            case.check_way_prepared(verdict);
            let allows = |id| world.layout.signal(id).absent || world.lets_pass(id) || permit.is_some();
            match kind {
                Some(kind) => verdict.require(world.holds_notice_for(train, departure, kind), kind.rule()),
                None => verdict.require(case.exit_signal().is_none_or(allows), Rule::NominalBtGo),
            }
            case.check_ready(verdict);
            // Until it is known which track the train is on, there is no signal that the order could stand for.
            case.exit_signal()?;
        }
        Dispatch::NotifyUnderWay => notices::check_under_way(case, verdict)?,
        Dispatch::VouchForArrival => {
            let entry = case.entry().filter(|entry| !entry.vouched_for && procedure.charge == Charge::Ctc)?;
            let is_end = entry.to == procedure.id.stretch.end(train.heading)
                && !world.line().is_centre_over(entry.to, procedure.id.stretch);
            only_if(is_end && world.post(entry.to).has_rc)?;
            case.check_arrived(entry, verdict);
        }
        Dispatch::LogDeparture => {
            only_if(case.is_ctc_contravia() && case.entry()?.departed && !case.entry()?.departure_logged)?
        }
        Dispatch::ReportArrival => {
            let entry = case.entry()?;
            case.check_arrived(entry, verdict);
            verdict.require(entry.departure_logged || !case.is_ctc_contravia(), Rule::CtcLogsContravia);
        }
    }
    Some(())
}

fn check_booking(case: Case, to: StationId, verdict: &mut Verdict) -> Option<()> {
    let Case { world, procedure, train, departure, hop } = case;
    let way = Stretch::between(departure.from, to);
    only_if(procedure.charge == Charge::Ctc && case.is_unbooked() && case.is_expected() && !world.post(to).closed)?;
    only_if(
        way.contains(hop) && procedure.id.stretch.contains(way) && world.service(train.id).journey().contains(way),
    )?;
    verdict.require(procedure.regime == Regime::Bt || way == hop, Rule::CtcBtvStationByStation);
    for hop in world.hops(way, train.heading) {
        case.check_working(hop, verdict);
    }
    case.check_canton_free(verdict);
    Some(())
}

pub fn apply(railway: &Railway, state: &mut State, departure: Departure, step: Dispatch) -> Option<()> {
    let case = Case::of(railway.view(state), departure)?;
    let (id, canton_end, signal) =
        (case.procedure.id, case.procedure.canton_of(case.hop).end(case.train.heading), case.exit_signal());
    let goes =
        step == Dispatch::Go || (matches!(step, Dispatch::Notify { .. }) && case.world.notice_carries_go(departure));
    let notice = match step {
        Dispatch::Notify { to } | Dispatch::AuthoriseNotice { to } => notices::compose(case, to),
        Dispatch::NotifyUnderWay => notices::compose(case, case.entry()?.to),
        _ => None,
    };
    let booked = |to| Entry { departure, to, departed: false, departure_logged: false, vouched_for: false };
    let procedure = state.procedure_mut(id)?;
    if matches!(step, Dispatch::Grant | Dispatch::Refuse | Dispatch::Invite | Dispatch::Cancel) {
        procedure.requests.retain(|request| request.departure != departure);
    }
    match step {
        Dispatch::Ask | Dispatch::Refuse => {
            procedure.requests.push(Request { departure, refused: step == Dispatch::Refuse })
        }
        Dispatch::Grant => procedure.entries.push(booked(canton_end)),
        Dispatch::Book { to } => procedure.entries.push(booked(to)),
        Dispatch::Invite | Dispatch::Go => {}
        Dispatch::AuthoriseNotice { .. } => state.belief.long_notices.extend(notice),
        Dispatch::Notify { .. } | Dispatch::NotifyUnderWay => state.driver_mut(departure.train)?.notice = notice,
        Dispatch::LogDeparture => {
            procedure.entries.iter_mut().find(|e| e.departure == departure)?.departure_logged = true
        }
        Dispatch::VouchForArrival => {
            procedure.entries.iter_mut().find(|e| e.departure == departure)?.vouched_for = true
        }
        Dispatch::Cancel | Dispatch::ReportArrival => {
            procedure.entries.retain(|entry| entry.departure != departure);
            let by_stations = procedure.charge == Charge::Stations;
            formalities::forget_finished(state);
            // One arrival notice serves both ends.
            state.each_clearance(|held| {
                !(by_stations && held.used && (held.departure, held.clearance) == (departure, Clearance::NonShunting))
            });
        }
    }
    if matches!(step, Dispatch::Book { .. }) {
        hand_over::defer_stations_inside_runs(railway, state);
    }
    if let Some(signal) = signal.filter(|_| goes) {
        state.belief.permits.insert(0, (departure.train, signal, Permit::OrderToGo));
    }
    Some(())
}
