//! The mistakes that a search may make. Each is one person's wrong belief, with the steps that anybody takes on the strength of it.

use crate::guide;
use crate::line::{Family, Passage, SignalId, SignalKind, StationId, Stretch, Track};
use crate::rules::{
    Action, Charge, Clearance, ClearanceStep, Departure, Dispatch, Establishing, EvbStep, Exit, Interlocking, Move,
    NoticeKind, Position, Procedure, Restoring, Stage, Train, Working, World, clearances, driver, equipment, telephone,
    works,
};
use strum::IntoEnumIterator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum MistakeKind {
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
    #[strum(serialize = "real-signal-ignored")]
    SignalTakenForNonexistent,
    #[strum(serialize = "passed-at-stop")]
    SignalPassed,
    OverranSignal,
    TooFastOnSight,
    TooFastOverPoints,
    StartedUnbidden,
    SetBackUnasked,
    ReleasedRoute,
    Misrouted,
    UncheckedPoints,
    LeftUnsecured,
    ShuntOverran,
    UnprovedSignal,
    /// The radio order that would have stopped a train short of a danger. It breaks no rule.
    LateWarning,
}

impl MistakeKind {
    /// Its name in commands and JSON.
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// From passing a signal at stop with no notice to blame, they defeat any block, and so say nothing of this one.
    pub fn is_usual(self) -> bool {
        self < Self::SignalPassed
    }

    /// Whether `mishaps` has it.
    pub(super) fn is_mishap(self) -> bool {
        self > Self::SignalPassed
    }
}

/// Steps that may turn out to be impossible, or lawful after all.
pub type Attempt = (MistakeKind, Vec<Action>);

pub fn about_train(world: World, train: &Train, attempts: &mut Vec<Attempt>) {
    if let Some(signal) =
        driver::signal_holding(world, train).filter(|&id| driver::own_check_rule(world, train, id).is_none())
    {
        let mistake_kind = if world.notice_of(train).is_some() {
            MistakeKind::SignalTakenForNonexistent
        } else {
            MistakeKind::SignalPassed
        };
        let is_exit = world.layout.signal(signal).kind == SignalKind::Exit;
        if !(is_exit && train.head.station().is_some_and(|station| world.must_stop_at(train, station))) {
            attempts.push((mistake_kind, vec![Action::Move(train.id, Move::PassOnOwnCheck(signal))]));
        }
    }
    if let Some(signal) = driver::signal_holding(world, train).filter(|&id| {
        driver::own_check_rule(world, train, id).is_some() && driver::own_check_is_on_sight(world, train, id)
    }) {
        attempts.push((MistakeKind::SignalPassed, vec![Action::Move(train.id, Move::MissSignal(signal))]));
    }
    if world.errand(train.id).is_some() {
        return;
    }
    if world.timetabled(train.id).works.is_some() {
        return about_works(world, train, attempts);
    }
    for entry in world.entries_of(train.id).filter(|entry| entry.departed) {
        let logs = !entry.departure_logged
            && world
                .procedure_of(entry.departure)
                .is_some_and(|procedure| procedure.charge == Charge::Ctc && procedure.is_contravia(train.heading));
        let steps = logs.then_some(Dispatch::LogDeparture).into_iter().chain([Dispatch::ReportArrival]);
        attempts.push((
            arrival_mistake_kind(world, train, entry.to),
            steps.map(|step| Action::Dispatch(entry.departure, step)).collect(),
        ));
    }
    for held in world.clearances().filter(|held| held.departure.train == train.id && held.used) {
        let step = match held.clearance {
            Clearance::ElectricHeld => ClearanceStep::Release,
            Clearance::NonShunting => ClearanceStep::ConfirmArrival,
            clearance if clearance.is_permit() => ClearanceStep::Release,
            _ => continue,
        };
        attempts.push((
            arrival_mistake_kind(world, train, held.hop.end(train.heading)),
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
            && routed.is_none_or(|other| other == passage)
            && !world.is_booked_through(train.id, station)
        {
            Leaving { world, train, hop, passage, is_routed: routed.is_some() }.attempts(attempts);
        }
    }
}

fn about_works(world: World, train: &Train, attempts: &mut Vec<Attempt>) {
    let (id, last) = (train.id, world.evb_of(train.id).map(|evb| evb.step));
    let steps = |until| {
        let left = EvbStep::iter()
            .filter(move |&step| last < Some(step) && step <= until && works::evb_has_step(world, id, step));
        left.map(move |step| Action::Evb(id, step)).collect()
    };
    match (last, driver::signal_holding(world, train)) {
        (Some(EvbStep::Grant), _) if !train.stands_in(world.timetabled(id).from) || world.has_worked(id) => {
            attempts.push((arrival_mistake_kind(world, train, world.service(id).to), steps(EvbStep::AgreeEnd)))
        }
        (Some(step), signal) if step < EvbStep::Grant => {
            attempts.push((MistakeKind::GrantedOccupied, steps(EvbStep::Grant)));
            let Some((signal, [passage, _])) = signal.zip(world.timetabled(id).ways_of_works(world.line())) else {
                return;
            };
            let route = Action::Interlocking(Interlocking::SetRoute { train: id, passage, clear: false });
            attempts.push((MistakeKind::SentWithoutGrant, vec![route, Action::Rebase(id, signal)]));
        }
        _ => {}
    }
}

fn arrival_mistake_kind(world: World, train: &Train, at: StationId) -> MistakeKind {
    if world.has_reached(train, at) { MistakeKind::IncompleteArrival } else { MistakeKind::EarlyArrival }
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
        match telephone::working(self.world, self.hop, self.passage.track, self.train.heading) {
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
        match (entry, telephone::canton_obstacle(world, procedure, self.hop, train.id)) {
            (None, obstacle) => {
                attempts.push((MistakeKind::SentWithoutGrant, sending().collect()));
                let asking = procedure.request(self.departure()).is_none().then(|| self.dispatch(Dispatch::Ask));
                let booking: Vec<_> = match procedure.charge {
                    Charge::Stations => asking.into_iter().chain([self.dispatch(Dispatch::Grant)]).collect(),
                    Charge::Ctc => vec![self.dispatch(Dispatch::Book { to })],
                };
                match (obstacle, procedure.charge) {
                    (Some(_), Charge::Stations) => attempts.push((MistakeKind::GrantedOccupied, booking)),
                    // The CTC grants and sends as one person.
                    (Some(_), Charge::Ctc) => {
                        attempts.push((MistakeKind::GrantedOccupied, booking.into_iter().chain(sending()).collect()))
                    }
                    (None, _) if notice.is_some() && world.refusal(booking[0]).is_none() => {
                        self.skipping(&booking, &letting_go, attempts)
                    }
                    (None, _) => {}
                }
            }
            (Some(_), Some(_)) => attempts.push((MistakeKind::SentIntoOccupied, sending().collect())),
            (Some(_), None) if notice.is_none() => {}
            (Some(_), None) => self.skipping(&[], &letting_go, attempts),
        }
    }

    /// The cycle from here on, with its notice or its route left out.
    fn skipping(self, booking: &[Action], letting_go: &[Action], attempts: &mut Vec<Attempt>) {
        let unnotified = booking.iter().copied().chain(self.route()).chain([self.dispatch(Dispatch::Go)]);
        attempts.push((MistakeKind::MissingNotice, unnotified.collect()));
        attempts.extend((!self.is_routed).then(|| (MistakeKind::UncheckedRoute, [booking, letting_go].concat())));
    }

    /// Whatever equipment prevents these is found out when they are tried.
    fn without_a_permit(self, signal: SignalId, attempts: &mut Vec<Attempt>) {
        let Self { world, train, passage, .. } = self;
        let leaving = if self.is_routed {
            Interlocking::ClearSignal(signal)
        } else {
            Interlocking::SetRoute { train: train.id, passage, clear: true }
        };
        attempts.push((MistakeKind::SentWithoutGrant, vec![Action::Interlocking(leaving)]));
        let granting = clearances::missing(world, self.departure(), Exit::OnSignal)
            .filter(|clearance| !clearance.is_of_flight() || *clearance == Clearance::FlightGranted);
        let steps = granting.map(|clearance| Action::Clearance(self.departure(), ClearanceStep::Obtain(clearance)));
        attempts.push((MistakeKind::GrantedOccupied, steps.collect()));
    }

    fn on_signals(self, attempts: &mut Vec<Attempt>) {
        let (Self { world, train, hop, .. }, track) = (self, self.passage.track);
        let Some(signal) = driver::signal_holding(world, train) else { return };
        if world.section_of(hop).block.family() == Family::Permit {
            self.without_a_permit(signal, attempts);
        }
        let (rebase, is_taken) =
            (Action::Rebase(train.id, signal), equipment::other_train_in(world, hop, track, train.id).is_some());
        let will_not_clear = world.layout.signal(signal).absent || equipment::cannot_clear(world, signal, track);
        if is_taken || will_not_clear {
            let mistake_kind = if is_taken { MistakeKind::RebaseIntoOccupied } else { MistakeKind::RebaseUnchecked };
            attempts.push((mistake_kind, self.route().into_iter().chain([rebase]).collect()));
        }
        if will_not_clear && !self.is_routed && !is_taken && track == world.section_of(hop).usual_track(train.heading) {
            attempts.push((MistakeKind::UncheckedRoute, vec![rebase]));
        }
    }
}

pub fn about_procedure(world: World, procedure: &Procedure, attempts: &mut Vec<Attempt>) {
    let (stretch, track): (Stretch, Track) = (procedure.id.stretch, procedure.id.track);
    let mut attempt = |mistake_kind, steps: &[Action]| attempts.push((mistake_kind, steps.to_vec()));
    let (establish, restore) =
        (|step| Action::Establish(procedure.id, step), |step| Action::Restore(procedure.id, step));
    let is_shut = telephone::ways_in(world, procedure).all(|heading| procedure.exits_closed[heading as usize]);
    match (procedure.stage, procedure.charge) {
        (Stage::Authorised, Charge::Stations)
            if is_shut && world.traffic(stretch, track).still_expected().is_some() =>
        {
            let by = telephone::proposer(world, procedure);
            let earlier = world.traffic(stretch, track).received[procedure.heading_from(by) as usize];
            attempt(
                MistakeKind::WrongLastTrain,
                &[establish(Establishing::Propose { by, last: earlier }), establish(Establishing::Agree)],
            );
        }
        (Stage::Proposed { .. }, _) if is_shut => {
            attempt(MistakeKind::EstablishedTooSoon, &[establish(Establishing::Agree)])
        }
        (Stage::Authorised, Charge::Ctc) if is_shut => {
            attempt(MistakeKind::EstablishedTooSoon, &[establish(Establishing::ConfirmFree)])
        }
        (Stage::InForce, _) if !telephone::is_winding_up(world, procedure) || procedure.entries.is_empty() => {}
        (Stage::InForce, Charge::Ctc) => attempt(MistakeKind::RestoredTooSoon, &[restore(Restoring::End)]),
        (Stage::InForce, _) if procedure.is_ended_by_ctc() => {
            attempt(MistakeKind::RestoredTooSoon, &[restore(Restoring::CallEnd)])
        }
        (Stage::InForce, _) => {
            let by = stretch.start(track.normal_direction());
            attempt(MistakeKind::RestoredTooSoon, &[restore(Restoring::ProposeEnd { by })]);
        }
        // The other RC has the train in his own book, so agreeing is a mistake of his own.
        (Stage::EndProposed { .. }, _) => attempt(MistakeKind::RestoredTooSoon, &[restore(Restoring::AgreeEnd)]),
        _ => {}
    }
}
