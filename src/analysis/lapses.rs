//! The mistakes that a search may make. Each is one person's wrong belief, with the steps that anybody takes on the strength of it.

use crate::guide;
use crate::line::{Family, Passage, SignalId, SignalKind, StationId, Stretch, Track};
use crate::rules::{
    Action, Charge, Clearance, ClearanceStep, Departure, Dispatch, EvbStep, Exit, Formality, Interlocking, Move,
    NoticeKind, Position, Procedure, Stage, Train, Working, World,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lapse {
    SentWithoutGrant,
    GrantedOccupied,
    SentIntoOccupied,
    EarlyArrival,
    IncompleteArrival,
    WrongLastTrain,
    EstablishedTooSoon,
    MissingNotice,
    UncheckedRoute,
    RebaseIntoOccupied,
    RebaseUnchecked,
    RestoredTooSoon,
    SignalTakenForNonexistent,
    SignalPassed,
}

impl Lapse {
    pub const ALL: [Self; 14] = [
        Self::SentWithoutGrant,
        Self::GrantedOccupied,
        Self::SentIntoOccupied,
        Self::EarlyArrival,
        Self::IncompleteArrival,
        Self::WrongLastTrain,
        Self::EstablishedTooSoon,
        Self::MissingNotice,
        Self::UncheckedRoute,
        Self::RebaseIntoOccupied,
        Self::RebaseUnchecked,
        Self::RestoredTooSoon,
        Self::SignalTakenForNonexistent,
        Self::SignalPassed,
    ];

    /// Its name in commands and JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::SentWithoutGrant => "sent-without-grant",
            Self::GrantedOccupied => "granted-occupied",
            Self::SentIntoOccupied => "sent-into-occupied",
            Self::EarlyArrival => "early-arrival",
            Self::IncompleteArrival => "incomplete-arrival",
            Self::WrongLastTrain => "wrong-last-train",
            Self::EstablishedTooSoon => "established-too-soon",
            Self::MissingNotice => "missing-notice",
            Self::UncheckedRoute => "unchecked-route",
            Self::RebaseIntoOccupied => "rebase-into-occupied",
            Self::RebaseUnchecked => "rebase-unchecked",
            Self::RestoredTooSoon => "restored-too-soon",
            Self::SignalTakenForNonexistent => "real-signal-ignored",
            Self::SignalPassed => "passed-at-stop",
        }
    }

    /// Passing a signal at stop with no notice to blame defeats any block, and so says nothing of this one.
    pub fn is_usual(self) -> bool {
        self != Self::SignalPassed
    }
}

/// Steps that may turn out to be impossible, or lawful after all.
pub type Attempt = (Lapse, Vec<Action>);

pub fn about_train(world: World, train: &Train, attempts: &mut Vec<Attempt>) {
    if let Some(signal) = world.signal_holding(train).filter(|&id| world.own_check_rule(train, id).is_none()) {
        let lapse =
            if world.notice_of(train).is_some() { Lapse::SignalTakenForNonexistent } else { Lapse::SignalPassed };
        let is_exit = world.layout.signal(signal).kind == SignalKind::Exit;
        if !(is_exit && train.head.station().is_some_and(|station| world.must_stop_at(train, station))) {
            attempts.push((lapse, vec![Action::Move(train.id, Move::PassOnOwnCheck(signal))]));
        }
    }
    if let Some(signal) = world
        .signal_holding(train)
        .filter(|&id| world.own_check_rule(train, id).is_some() && world.own_check_is_on_sight(train, id))
    {
        attempts.push((Lapse::SignalPassed, vec![Action::Move(train.id, Move::MissSignal(signal))]));
    }
    if world.booked(train.id).works.is_some() {
        return about_works(world, train, attempts);
    }
    for entry in world.entries_of(train.id).filter(|entry| entry.departed) {
        let logs = !entry.departure_logged
            && world
                .procedure_of(entry.departure)
                .is_some_and(|own| own.charge == Charge::Ctc && own.is_contravia(train.heading));
        let steps = logs.then_some(Dispatch::LogDeparture).into_iter().chain([Dispatch::ReportArrival]);
        attempts.push((
            arrival_lapse(world, train, entry.to),
            steps.map(|step| Action::Dispatch(entry.departure, step)).collect(),
        ));
    }
    for held in world.clearances().filter(|held| held.departure.train == train.id && held.used) {
        let step = match held.clearance {
            Clearance::ElectricHeld => ClearanceStep::Release,
            Clearance::NonShunting => ClearanceStep::ConfirmArrival,
            own if own.permit_rules().is_some() => ClearanceStep::Release,
            _ => continue,
        };
        attempts.push((
            arrival_lapse(world, train, held.hop.end(train.heading)),
            vec![Action::Clearance(held.departure, step)],
        ));
    }
    let Some(Position::InStation { station, track: station_track }) = world.position(train) else { return };
    let Some(hop) =
        world.hop(station, train.heading).filter(|_| train.stands_in(station) && !world.must_stop_at(train, station))
    else {
        return;
    };
    for track in world.section_of(hop).each_track() {
        let passage = Passage { station, side: train.heading, station_track, track };
        let routed = world.route_for(train.id, station, train.heading).map(|route| route.passage);
        if world.line().has_passage(passage)
            && routed.is_none_or(|own| own == passage)
            && !world.is_booked_through(train.id, station)
        {
            Leaving { world, train, hop, passage, is_routed: routed.is_some() }.attempts(attempts);
        }
    }
}

fn about_works(world: World, train: &Train, attempts: &mut Vec<Attempt>) {
    let (id, last) = (train.id, world.evb_of(train.id).map(|evb| evb.step));
    let steps = |until| {
        let left = EvbStep::ALL
            .into_iter()
            .filter(move |&step| last < Some(step) && step <= until && world.evb_has_step(id, step));
        left.map(move |step| Action::Evb(id, step)).collect()
    };
    match (last, world.signal_holding(train)) {
        (Some(EvbStep::Grant), _) if !train.stands_in(world.booked(id).from) || world.has_worked(id) => {
            attempts.push((arrival_lapse(world, train, world.service(id).to), steps(EvbStep::AgreeEnd)))
        }
        (Some(step), signal) if step < EvbStep::Grant => {
            attempts.push((Lapse::GrantedOccupied, steps(EvbStep::Grant)));
            let Some((signal, [passage, _])) = signal.zip(world.booked(id).ways_of_works(world.line())) else { return };
            let route = Action::Interlocking(Interlocking::SetRoute { train: id, passage, clear: false });
            attempts.push((Lapse::SentWithoutGrant, vec![route, Action::Rebase(id, signal)]));
        }
        _ => {}
    }
}

fn arrival_lapse(world: World, train: &Train, at: StationId) -> Lapse {
    if world.has_reached(train, at) { Lapse::IncompleteArrival } else { Lapse::EarlyArrival }
}

#[derive(Clone, Copy)]
struct Leaving<'a> {
    world: World<'a>,
    train: &'a Train,
    hop: Stretch,
    passage: Passage,
    is_routed: bool,
}

impl Leaving<'_> {
    fn departure(self) -> Departure {
        Departure { train: self.train.id, from: self.passage.station, track: self.passage.track }
    }

    fn dispatch(self, step: Dispatch) -> Action {
        Action::Dispatch(self.departure(), step)
    }

    fn route(self) -> Option<Action> {
        let step = Interlocking::SetRoute { train: self.train.id, passage: self.passage, clear: false };
        (!self.is_routed).then_some(Action::Interlocking(step))
    }

    fn attempts(self, attempts: &mut Vec<Attempt>) {
        match self.world.working(self.hop, self.passage.track, self.train.heading) {
            Working::Booked { procedure, notice } => self.by_the_book(procedure, notice, attempts),
            Working::Signals => self.on_signals(attempts),
            Working::Barred(_) => {}
        }
    }

    fn by_the_book(self, procedure: &Procedure, notice: Option<NoticeKind>, attempts: &mut Vec<Attempt>) {
        let Self { world, train, .. } = self;
        let (entry, last) = (procedure.entry(self.departure()), world.service(train.id).to);
        let end = procedure.canton_of(self.hop).end(train.heading);
        let to = entry.map_or(if last.is_before(end, train.heading) { last } else { end }, |entry| entry.to);
        let letting_go = guide::letting_go(world, self.departure(), self.passage, to);
        let sending = || self.route().into_iter().chain(letting_go.iter().copied());
        match (entry, world.canton_obstacle(procedure, self.hop, train.id)) {
            (None, obstacle) => {
                attempts.push((Lapse::SentWithoutGrant, sending().collect()));
                let asking = procedure.request(self.departure()).is_none().then(|| self.dispatch(Dispatch::Ask));
                let booking: Vec<_> = match procedure.charge {
                    Charge::Stations => asking.into_iter().chain([self.dispatch(Dispatch::Grant)]).collect(),
                    Charge::Ctc => vec![self.dispatch(Dispatch::Book { to })],
                };
                match (obstacle, procedure.charge) {
                    (Some(_), Charge::Stations) => attempts.push((Lapse::GrantedOccupied, booking)),
                    // The CTC grants and sends as one person.
                    (Some(_), Charge::Ctc) => {
                        attempts.push((Lapse::GrantedOccupied, booking.into_iter().chain(sending()).collect()))
                    }
                    (None, _) if notice.is_some() && world.refusal(booking[0]).is_none() => {
                        self.skipping(&booking, &letting_go, attempts)
                    }
                    (None, _) => {}
                }
            }
            (Some(_), Some(_)) => attempts.push((Lapse::SentIntoOccupied, sending().collect())),
            (Some(_), None) if notice.is_none() => {}
            (Some(_), None) => self.skipping(&[], &letting_go, attempts),
        }
    }

    /// The cycle from here on, with its notice or its route left out.
    fn skipping(self, booking: &[Action], letting_go: &[Action], attempts: &mut Vec<Attempt>) {
        let unnotified = booking.iter().copied().chain(self.route()).chain([self.dispatch(Dispatch::Go)]);
        attempts.push((Lapse::MissingNotice, unnotified.collect()));
        attempts.extend((!self.is_routed).then(|| (Lapse::UncheckedRoute, [booking, letting_go].concat())));
    }

    /// Whatever equipment prevents these is found out when they are tried.
    fn without_a_permit(self, signal: SignalId, attempts: &mut Vec<Attempt>) {
        let Self { world, train, passage, .. } = self;
        let leaving = if self.is_routed {
            Interlocking::ClearSignal(signal)
        } else {
            Interlocking::SetRoute { train: train.id, passage, clear: true }
        };
        attempts.push((Lapse::SentWithoutGrant, vec![Action::Interlocking(leaving)]));
        let granting = world
            .missing(self.departure(), Exit::OnSignal)
            .filter(|own| !own.is_of_flight() || *own == Clearance::FlightGranted);
        let steps = granting.map(|own| Action::Clearance(self.departure(), ClearanceStep::Obtain(own)));
        attempts.push((Lapse::GrantedOccupied, steps.collect()));
    }

    fn on_signals(self, attempts: &mut Vec<Attempt>) {
        let (Self { world, train, hop, .. }, track) = (self, self.passage.track);
        let Some(signal) = world.signal_holding(train) else { return };
        if world.section_of(hop).block.family() == Family::Permit {
            self.without_a_permit(signal, attempts);
        }
        let (rebase, is_taken) =
            (Action::Rebase(train.id, signal), world.other_train_in(hop, track, train.id).is_some());
        let will_not_clear = world.layout.signal(signal).absent || world.cannot_clear(signal, track);
        if is_taken || will_not_clear {
            let lapse = if is_taken { Lapse::RebaseIntoOccupied } else { Lapse::RebaseUnchecked };
            attempts.push((lapse, self.route().into_iter().chain([rebase]).collect()));
        }
        if will_not_clear && !self.is_routed && !is_taken && track == world.section_of(hop).usual_track(train.heading) {
            attempts.push((Lapse::UncheckedRoute, vec![rebase]));
        }
    }
}

pub fn about_procedure(world: World, procedure: &Procedure, attempts: &mut Vec<Attempt>) {
    let (stretch, track): (Stretch, Track) = (procedure.id.stretch, procedure.id.track);
    let mut attempt = |lapse, steps: &[Formality]| {
        attempts.push((lapse, steps.iter().map(|&step| Action::Formality(procedure.id, step)).collect()));
    };
    let is_shut = world.ways_in(procedure).all(|heading| procedure.exits_closed[heading as usize]);
    match (procedure.stage, procedure.charge) {
        (Stage::Authorised, Charge::Stations)
            if is_shut && world.traffic(stretch, track).still_expected().is_some() =>
        {
            let by = world.proposer(procedure);
            let earlier = world.traffic(stretch, track).received[procedure.heading_from(by) as usize];
            attempt(Lapse::WrongLastTrain, &[Formality::Propose { by, last: earlier }, Formality::Agree]);
        }
        (Stage::Proposed { .. }, _) if is_shut => attempt(Lapse::EstablishedTooSoon, &[Formality::Agree]),
        (Stage::Authorised, Charge::Ctc) if is_shut => attempt(Lapse::EstablishedTooSoon, &[Formality::ConfirmFree]),
        (Stage::InForce, _) if !world.is_winding_up(procedure) || procedure.entries.is_empty() => {}
        (Stage::InForce, Charge::Ctc) => attempt(Lapse::RestoredTooSoon, &[Formality::End]),
        (Stage::InForce, _) if procedure.is_ended_by_ctc() => attempt(Lapse::RestoredTooSoon, &[Formality::CallEnd]),
        (Stage::InForce, _) => {
            let by = stretch.start(track.normal_direction());
            attempt(Lapse::RestoredTooSoon, &[Formality::ProposeEnd { by }]);
        }
        // The other RC has the train in his own book, so agreeing is a mistake of his own.
        (Stage::EndProposed { .. }, _) => attempt(Lapse::RestoredTooSoon, &[Formality::AgreeEnd]),
        _ => {}
    }
}
