//! One train's cycle: asking for the line, granting it, the order to go and the arrival notice (RCF 4.4.1.3 to 5, 4.4.3.5.5).

use super::ctc_failure::defer_stations_inside_runs;
use super::notices::{holds_notice_for, notice_rule};
use super::restoring::forget_finished;
use super::sending::Sending;
use super::working::{Working, booking_rule, working};
use crate::line::{StationId, Stretch};
use crate::rules::state::{
    Authority, Charge, Clearance, Departure, Entry, Party, Railway, Regime, Request, State, World,
};
use crate::rules::step::{Blanks, Formula, Moment, Rule, Step, Telefonema, Verbs, Verdict, only_if, rules, verbs_on};
use crate::rules::{equipment, nominal};

rules! {
    Explanatory MarcheElTren "marche-el-tren" "1.5.1.8.1",
    Explanatory MarcheWithNoSignal "marche-with-no-signal" "1.5.1.8.3",
    Explanatory SenalDePaso "senal-de-paso" "2.1.6.3",
    Procedural AskAfterGranting "ask-after-granting" "4.4.1.3.1 a",
    Explanatory RefuseTheLine "refuse-the-line" "4.4.1.3.2",
    Explanatory InviteAgain "invite-again" "4.4.1.3.4",
    Procedural StopBeforeCancelling "stop-before-cancelling" "4.4.1.5.1",
    Explanatory CancelRequest "cancel-request" "4.4.1.5.2",
    Procedural CtcLogsContravia "ctc-logs-contravia" "4.4.3.5.5 a",
    Explanatory CtcLogsArrival "ctc-logs-arrival" "4.4.3.5.5 b",
    Explanatory EndStationVouches "end-station-vouches" "F-RCF-01/2021 4.[1] d",
    Explanatory CtcOrderToGo "ctc-order-to-go" "F-RCF-01/2021 4.[1] e",
    Explanatory BtvEndStationVouches "btv-end-station-vouches" "F-RCF-03/2021 4.[1] e",
    Explanatory CtcShortRun "ctc-short-run" "",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dispatch {
    Ask,
    Grant,
    Refuse,
    /// After refusing, say that the line can be asked for again.
    Invite,
    Cancel,
    /// The CTC's entry in its own book, in place of asking and granting.
    Book {
        to: StationId,
    },
    /// Marche el tren, señal de paso or L2.4.
    Go,
    /// The RC of an end station tells the CTC that the train is in.
    VouchForArrival,
    /// L4.35.
    LogDeparture,
    /// L4.8, L4.36, or the CTC's release in its own book.
    ReportArrival,
}

impl Step for Dispatch {
    type On = Departure;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let steps = [
            ("ask", Some(Self::Ask)),
            ("grant", Some(Self::Grant)),
            ("refuse", Some(Self::Refuse)),
            ("invite", Some(Self::Invite)),
            ("cancel", Some(Self::Cancel)),
            ("book", blanks.to.map(|to| Self::Book { to })),
            ("go", Some(Self::Go)),
            ("vouch", Some(Self::VouchForArrival)),
            ("log-departure", Some(Self::LogDeparture)),
            ("report-arrival", Some(Self::ReportArrival)),
        ];
        verbs_on(blanks.departure(), steps)
    }

    fn blanks(self, departure: Departure) -> Blanks {
        Blanks { to: if let Self::Book { to } = self { Some(to) } else { None }, ..Blanks::of_departure(departure) }
    }

    fn actor(self, world: World, departure: Departure) -> Option<Party> {
        let procedure = world.procedure_of(departure)?;
        Some(match self {
            Self::VouchForArrival => Party::Station(procedure.entry(departure)?.to),
            Self::Grant | Self::Refuse | Self::Invite | Self::ReportArrival => {
                world.rc_at(procedure, procedure.id.stretch.end(world.service(departure.train).heading()))
            }
            _ => world.rc_at(procedure, departure.from),
        })
    }

    fn station(self, world: World, departure: Departure) -> Option<StationId> {
        Some(match self {
            Self::ReportArrival | Self::VouchForArrival => world.procedure_of(departure)?.entry(departure)?.to,
            Self::Grant | Self::Refuse | Self::Invite => world.procedure_of(departure)?.other_end(departure.from),
            _ => departure.from,
        })
    }

    fn reason(self, world: World, departure: Departure) -> Option<Rule> {
        let (procedure, train) = (world.procedure_of(departure)?, world.train(departure.train)?);
        let (by_ctc, contravia) = (procedure.charge == Charge::Ctc, procedure.is_contravia(train.heading));
        let on_signals = matches!(
            working(world, world.hop_of(departure)?, departure.track, train.heading),
            Working::Booked { notice: None, .. }
        );
        Some(match self {
            Self::Book { to }
                if procedure.is_ctc_bt() && Stretch::between(departure.from, to) != procedure.id.stretch =>
            {
                Rule::CtcShortRun
            }
            Self::Ask | Self::Book { .. } => booking_rule(procedure, train.heading),
            Self::Grant if on_signals && !procedure.nominal => Rule::BtvNoOpposingTrain,
            Self::Grant => Rule::CantonFree,
            Self::Refuse => Rule::RefuseTheLine,
            Self::Invite => Rule::InviteAgain,
            Self::Cancel => Rule::CancelRequest,
            Self::Go if procedure.nominal && world.layout.signal(world.exit_signal_of(train, departure)?).absent => {
                Rule::MarcheWithNoSignal
            }
            Self::Go if procedure.nominal => Rule::NominalBtGo,
            Self::VouchForArrival => procedure.regime.pick(Rule::EndStationVouches, Rule::BtvEndStationVouches),
            Self::Go if by_ctc || world.rc_at(procedure, departure.from) != Party::Station(departure.from) => {
                Rule::CtcOrderToGo
            }
            Self::Go if train.standing => Rule::MarcheElTren,
            Self::Go => Rule::SenalDePaso,
            Self::LogDeparture => Rule::CtcLogsContravia,
            Self::ReportArrival if !by_ctc => Rule::ArrivalComplete,
            Self::ReportArrival if contravia => Rule::CtcLogsArrival,
            Self::ReportArrival => booking_rule(procedure, train.heading),
        })
    }

    fn check(self, world: World, departure: Departure, verdict: &mut Verdict) -> Option<()> {
        let sending = Sending::of(world, departure)?;
        let Sending { procedure, train, hop, .. } = sending;
        let request = procedure.request(departure);
        match self {
            Self::Ask => {
                only_if(procedure.charge == Charge::Stations && sending.is_unbooked())?;
                sending.check_canton_working(verdict);
                // Only a BT or BTV behind the station has a grant to come first.
                let behind = world.hop(departure.from, train.heading.opposite());
                let granted_by_telephone = world.procedures().any(|other| {
                    other.is_in_force()
                        && other.charge == Charge::Stations
                        && behind.is_some()
                        && other.id.stretch.end(train.heading) == departure.from
                });
                verdict.require(sending.is_expected() || !granted_by_telephone, Rule::AskAfterGranting);
            }
            Self::Grant => {
                only_if(!request?.refused)?;
                sending.check_canton_working(verdict);
                sending.check_canton_free(verdict);
            }
            Self::Refuse => only_if(!request?.refused)?,
            Self::Invite => only_if(request?.refused)?,
            Self::Cancel => {
                only_if(request.is_some() || !sending.entry()?.departed)?;
                let let_go = sending.exit_route().filter(|route| world.gives_authority(route));
                verdict.require(let_go.is_none(), Rule::StopBeforeCancelling);
            }
            Self::Book { to } => check_booking(sending, to, verdict)?,
            Self::Go => {
                let authority = sending.exit_signal().and_then(|signal| world.authority(train.id, signal));
                only_if(
                    sending.is_yet_to_leave()
                        && (authority.is_none()
                            || sending
                                .exit_signal()
                                .is_some_and(|signal| nominal::still_needs_go(world, train, signal))),
                )?;
                let kind = sending.check_working(hop, verdict);
                only_if(kind.is_some() || procedure.nominal)?;
                sending.check_way_prepared(verdict);
                let allows =
                    |id| world.layout.signal(id).absent || equipment::lets_pass(world, id) || authority.is_some();
                match kind {
                    Some(kind) => verdict.require(holds_notice_for(world, train, departure, kind), notice_rule(kind)),
                    None => verdict.require(sending.exit_signal().is_none_or(allows), Rule::NominalBtGo),
                }
                sending.check_ready(verdict);
                // Until it is known which track the train is on, there is no signal that the order could stand for.
                sending.exit_signal()?;
            }
            Self::VouchForArrival => {
                let entry = sending.entry().filter(|entry| !entry.vouched_for && procedure.charge == Charge::Ctc)?;
                let is_end = entry.to == procedure.id.stretch.end(train.heading)
                    && !world.line().is_centre_over(entry.to, procedure.id.stretch);
                only_if(is_end && world.post(entry.to).has_rc)?;
                sending.check_arrived(entry, verdict);
            }
            Self::LogDeparture => {
                only_if(sending.is_ctc_contravia() && sending.entry()?.departed && !sending.entry()?.departure_logged)?
            }
            Self::ReportArrival => {
                let entry = sending.entry()?;
                sending.check_arrived(entry, verdict);
                verdict.require(entry.departure_logged || !sending.is_ctc_contravia(), Rule::CtcLogsContravia);
            }
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, departure: Departure) -> Option<()> {
        let sending = Sending::of(railway.view(state), departure)?;
        let (id, canton_end, signal) = (
            sending.procedure.id,
            sending.procedure.canton_of(sending.hop).end(sending.train.heading),
            sending.exit_signal(),
        );
        let booked = |to| Entry { departure, to, departed: false, departure_logged: false, vouched_for: false };
        let procedure = state.procedure_mut(id)?;
        if matches!(self, Self::Grant | Self::Refuse | Self::Invite | Self::Cancel) {
            procedure.requests.retain(|request| request.departure != departure);
        }
        match self {
            Self::Ask | Self::Refuse => procedure.requests.push(Request { departure, refused: self == Self::Refuse }),
            Self::Grant => procedure.entries.push(booked(canton_end)),
            Self::Book { to } => procedure.entries.push(booked(to)),
            Self::Invite => {}
            Self::Go => state.belief.authorities.insert(0, (departure.train, signal?, Authority::OrderToGo)),
            Self::LogDeparture => {
                procedure.entries.iter_mut().find(|e| e.departure == departure)?.departure_logged = true
            }
            Self::VouchForArrival => {
                procedure.entries.iter_mut().find(|e| e.departure == departure)?.vouched_for = true
            }
            Self::Cancel | Self::ReportArrival => {
                procedure.entries.retain(|entry| entry.departure != departure);
                let by_stations = procedure.charge == Charge::Stations;
                forget_finished(state);
                // One arrival notice serves both ends.
                state.each_clearance(|held| {
                    !(by_stations
                        && held.used
                        && (held.departure, held.clearance) == (departure, Clearance::NonShunting))
                });
            }
        }
        if matches!(self, Self::Book { .. }) {
            defer_stations_inside_runs(railway, state);
        }
        Some(())
    }

    fn telefonema(self, world: World, departure: Departure, actor: Party) -> Option<Telefonema> {
        let sending = Sending::of(world, departure)?;
        let Departure { train, from, .. } = departure;
        let to = if let Self::Book { to } = self { to } else { sending.destination() };
        let message = |formula, addressee| sending.telefonema(formula, actor, addressee, to);
        let [sender, receiver] =
            [sending.train.heading.opposite(), sending.train.heading].map(|side| sending.rc_toward(side));
        let (by_ctc, leaving) = (sending.procedure.charge == Charge::Ctc, Some(Moment::Departure(train, from)));
        let lacks_signal =
            world.exit_signal_of(sending.train, departure).is_some_and(|id| world.layout.signal(id).absent);
        Some(match self {
            Self::Ask => Telefonema { moment: leaving, ..message(Formula::Ask, receiver) },
            Self::Grant => message(Formula::Grant, sender),
            Self::Refuse => message(Formula::Refuse, sender),
            // L4.35 is the CTC's entry for a contravía train (RCF 4.4.3.5.5 a).
            Self::Book { .. } | Self::Cancel if sending.is_ctc_contravia() => return None,
            Self::Cancel => message(if by_ctc { Formula::BookAnnulment } else { Formula::Cancel }, receiver),
            Self::Book { .. } => message(Formula::BookEntry, actor),
            Self::Go if by_ctc || actor != Party::Station(from) || lacks_signal => {
                sending.with_order_to_go(message(Formula::Go, Party::Driver(train)))
            }
            Self::Go | Self::Invite | Self::VouchForArrival => return None,
            Self::LogDeparture => Telefonema { moment: leaving, ..message(Formula::LeftContravia, actor) },
            Self::ReportArrival if !by_ctc => message(Formula::Arrival, sender),
            Self::ReportArrival => Telefonema {
                moment: Some(Moment::Arrival(train, to)),
                ..message(
                    if sending.is_ctc_contravia() { Formula::ArrivedContravia } else { Formula::BookRelease },
                    actor,
                )
            },
        })
    }
}

fn check_booking(sending: Sending, to: StationId, verdict: &mut Verdict) -> Option<()> {
    let Sending { world, procedure, train, departure, hop } = sending;
    let way = Stretch::between(departure.from, to);
    only_if(
        procedure.charge == Charge::Ctc && sending.is_unbooked() && sending.is_expected() && !world.post(to).closed,
    )?;
    only_if(
        way.contains(hop) && procedure.id.stretch.contains(way) && world.service(train.id).journey().contains(way),
    )?;
    verdict.require(procedure.regime == Regime::Bt || way == hop, Rule::CtcBtvStationByStation);
    for hop in world.hops(way, train.heading) {
        sending.check_working(hop, verdict);
    }
    sending.check_canton_free(verdict);
    Some(())
}
