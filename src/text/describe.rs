//! Parties, actions, waits and problems, put into words.

use super::{Language, Phrase, phrase, say};
use crate::guide::{Task, Wait};
use crate::line::{Control, SignalId, SignalKind, StationId, Stretch, Track};
use crate::rules::{
    Action, Aspect, Breach, Departure, Dispatch, Formality, Hazard, Interlocking, Move, Order, Party, ProcedureId,
    Regime, Rule, StopCause, TrainId, World,
};

impl World<'_> {
    pub fn name(self, station: StationId) -> String {
        self.line().station(station).name.clone()
    }

    pub fn number(self, train: TrainId) -> String {
        self.service(train).number.to_string()
    }

    pub fn span(self, stretch: Stretch) -> String {
        format!("{} – {}", self.name(stretch.low), self.name(stretch.high))
    }
}

impl Language {
    pub fn party(self, world: World, party: Party) -> String {
        match party {
            Party::Station(station) => world.name(station),
            Party::Ctc(area) => world.line().area_name(area),
            Party::Pm => "PM".into(),
            Party::Driver(train) => say!(self, "party-driver", train = world.number(train)),
        }
    }

    /// The party as the person who acts, as in "RC of Alba".
    pub fn role(self, world: World, party: Party) -> String {
        match party {
            Party::Station(station) => say!(self, "role-station", station = world.name(station)),
            Party::Ctc(area) => say!(self, "role-ctc", ctc = world.line().area_name(area)),
            Party::Pm => say!(self, "role-pm"),
            Party::Driver(_) => self.party(world, party),
        }
    }

    pub fn rule(self, rule: Rule) -> String {
        say!(self, format!("rule-{}", rule.id()))
    }

    pub fn breach(self, world: World, breach: Breach) -> String {
        match breach.train {
            Some(train) => say!(self, "breach-with-train", rule = self.rule(breach.rule), train = world.number(train)),
            None => self.rule(breach.rule),
        }
    }

    /// As in "Alba – Cerro, track I".
    pub fn extent(self, world: World, stretch: Stretch, track: Option<Track>) -> String {
        match track {
            None if world.line().most_tracks(stretch) > 1 => say!(self, "extent-all", span = world.span(stretch)),
            _ => self.way(world, (stretch.low, stretch.high), track),
        }
    }

    /// The same with the stations in the order of travel. A single track is not named.
    pub fn way(self, world: World, (from, to): (StationId, StationId), track: Option<Track>) -> String {
        let span = format!("{} – {}", world.name(from), world.name(to));
        match track.filter(|_| world.line().most_tracks(Stretch::between(from, to)) > 1) {
            Some(track) => say!(self, "extent-track", span = span, track = track.name()),
            None => span,
        }
    }

    /// The order as a button gives it, without its extent.
    pub fn command(self, order: Order) -> String {
        match order {
            Order::SetControl(_, control) => say!(self, "command-set-control", control = control.name()),
            _ => say!(self, format!("command-{}", order.id())),
        }
    }

    /// The stretch or station that the order is about.
    pub fn order_extent(self, world: World, order: Order) -> String {
        match order {
            Order::Staff(station) | Order::SetControl(station, _) => world.name(station),
            _ => order.extent().map(|(stretch, track)| self.extent(world, stretch, track)).unwrap_or_default(),
        }
    }

    /// The order as a thing that happens.
    pub fn order(self, world: World, order: Order) -> String {
        match order {
            Order::Staff(station) => say!(self, "order-staff", station = world.name(station)),
            Order::SetControl(station, control) => {
                say!(self, "order-set-control", station = world.name(station), control = control.name())
            }
            _ => say!(self, format!("order-{}", order.id()), extent = self.order_extent(world, order)),
        }
    }

    /// A signal's name, with its station where the name alone would not tell.
    pub fn signal(self, world: World, id: SignalId) -> String {
        let signal = world.layout.signal(id);
        if signal.absent {
            let km = self.km(world.layout.end_of(signal.place, signal.heading).km());
            let key = match signal.kind {
                SignalKind::Exit => "absent-exit",
                SignalKind::Protection => "absent-protection",
                _ => "absent-entry",
            };
            say!(self, key, station = world.name(signal.station), km = km)
        } else if signal.kind.guards_route() || signal.kind == SignalKind::Advance {
            format!("{} {}", world.name(signal.station), signal.name)
        } else {
            signal.name.clone()
        }
    }

    pub fn aspect(self, aspect: Aspect) -> String {
        say!(
            self,
            match aspect {
                Aspect::ViaLibre => "aspect-via-libre",
                Aspect::ViaLibreCondicional => "aspect-via-libre-condicional",
                Aspect::AnuncioDePrecaucion => "aspect-anuncio-de-precaucion",
                Aspect::AnuncioDeParada => "aspect-anuncio-de-parada",
                Aspect::MovimientoAutorizado => "aspect-movimiento-autorizado",
                Aspect::Parada(_) => "aspect-parada",
                Aspect::Dark => "aspect-dark",
            }
        )
    }

    pub fn aspect_cause(self, world: World, aspect: Aspect) -> String {
        say!(
            self,
            match aspect {
                Aspect::Parada(StopCause::Occupied(Some(train))) =>
                    return say!(self, "why-train", train = world.number(train)),
                Aspect::Parada(StopCause::Occupied(None)) => "why-occupied",
                Aspect::Parada(StopCause::NoRoute) => "why-no-route",
                Aspect::Parada(StopCause::KeptClosed) => "why-kept-closed",
                Aspect::Parada(StopCause::BlockDirection) => "why-block-direction",
                Aspect::Parada(StopCause::BlockFailed) | Aspect::Dark => "why-block-failed",
                Aspect::ViaLibre => "why-clear",
                Aspect::ViaLibreCondicional => "why-advance-restrictive",
                Aspect::AnuncioDePrecaucion => "why-next-diverges",
                Aspect::AnuncioDeParada => "why-next-at-stop",
                Aspect::MovimientoAutorizado => "why-route-set",
            }
        )
    }

    /// One sentence for an action, with its actor as subject. `reason` tells the kinds of order to go apart.
    pub fn action(self, world: World, action: Action, actor: Option<Party>, reason: Option<Rule>) -> String {
        let signal = |id| world.layout.signal(id).name.clone();
        let mut phrase = match action {
            Action::Order(order) => return self.order(world, order),
            Action::Move(train, Move::PassOnOwnCheck(id)) => {
                phrase!("step-own-check", train = world.number(train), signal = self.signal(world, id))
            }
            Action::Move(train, Move::Appear(_)) => {
                phrase!("step-appear", train = world.number(train), station = world.name(world.service(train).from))
            }
            Action::Move(train, Move::Leave) => {
                phrase!("step-leave", train = world.number(train), station = world.name(world.service(train).to))
            }
            Action::Move(train, _) => phrase!("step-move", train = world.number(train)),
            Action::Interlocking(step) => interlocking(world, step),
            Action::Formality(id, step) => formality(world, id, step, actor),
            Action::Dispatch(departure, step) => dispatch(world, departure, step, reason),
            Action::EndNotice(train) => phrase!("step-end-notice", train = world.number(train)),
            Action::Rebase(train, id) => phrase!("step-rebase", train = world.number(train), signal = signal(id)),
        };
        let subject = match actor {
            Some(Party::Station(station)) => world.name(station),
            Some(Party::Ctc(area)) => say!(self, "subject-ctc", ctc = world.line().area_name(area)),
            Some(Party::Pm | Party::Driver(_)) | None => say!(self, "subject-pm"),
        };
        phrase.arguments.push(("actor", subject));
        self.say(&phrase)
    }

    /// The same for an action that has yet to happen.
    pub fn step(self, world: World, action: Action) -> String {
        self.action(world, action, world.actor(action), crate::guide::reason(world, action))
    }

    pub fn task(self, world: World, task: Task, regime: Option<Regime>) -> String {
        match (task, regime) {
            (Task::Establish(_), Some(Regime::Btv)) => say!(self, "task-establish-btv"),
            (Task::Establish(_), _) => say!(self, "task-establish-bt"),
            (Task::Restore(_), Some(Regime::Btv)) => say!(self, "task-end-btv"),
            (Task::Restore(_), _) => say!(self, "task-restore"),
            (Task::Send { train, .. }, Some(regime)) => {
                say!(self, "task-send", train = world.number(train), regime = regime.name())
            }
            (Task::Send { train, .. } | Task::Run(train), _) => say!(self, "task-run", train = world.number(train)),
        }
    }

    pub fn wait(self, world: World, wait: Wait) -> String {
        match wait {
            Wait::Rule(breach) => self.breach(world, breach),
            Wait::Running { train, to } => {
                say!(self, "wait-running", train = world.number(train), station = world.name(to))
            }
            Wait::Due { train, at } => say!(self, "wait-due", train = world.number(train), station = world.name(at)),
            Wait::NoRoom { at } => say!(self, "wait-no-room", station = world.name(at)),
            Wait::Crossing { with } => say!(self, "wait-crossing", train = world.number(with)),
            Wait::Overtaking { by } => say!(self, "wait-overtaking", train = world.number(by)),
        }
    }

    pub fn hazard(self, world: World, hazard: Hazard) -> String {
        let [first, second] = hazard.trains.map(|train| world.number(train));
        say!(self, format!("hazard-{}", hazard.kind.id()), first = first, second = second)
    }

    pub fn control(self, control: Control) -> String {
        say!(self, if control == Control::Local { "control-local" } else { "control-central" })
    }
}

fn interlocking(world: World, step: Interlocking) -> Phrase {
    let signal = |id| &world.layout.signal(id).name;
    match step {
        Interlocking::SetRoute { train, passage, clear } => {
            let key = match (passage.side == world.service(train).heading(), clear) {
                (true, true) => "step-exit-route-clear",
                (true, false) => "step-exit-route",
                (false, true) if world.lacks_signal(passage, passage.side.opposite()) => "step-entry-by-radio",
                (false, _) => "step-entry-route",
            };
            let platform = world.line().track_number(passage.station, passage.station_track);
            phrase!(key, train = world.number(train), platform = platform, track = passage.track.name())
        }
        Interlocking::CancelRoute(passage) => {
            phrase!("step-cancel-route", platform = world.line().track_number(passage.station, passage.station_track))
        }
        Interlocking::ClearSignal(id) if world.layout.signal(id).absent => phrase!("step-authorise-by-radio"),
        Interlocking::CloseSignal(id) if world.layout.signal(id).absent => phrase!("step-withdraw-by-radio"),
        Interlocking::ClearSignal(id) => phrase!("step-clear-signal", signal = signal(id)),
        Interlocking::CloseSignal(id) => phrase!("step-close-signal", signal = signal(id)),
        Interlocking::LockThrough(station, _) => phrase!("step-lock-through", station = world.name(station)),
        Interlocking::UnlockThrough(station, _) => phrase!("step-unlock-through", station = world.name(station)),
    }
}

fn formality(world: World, id: ProcedureId, step: Formality, actor: Option<Party>) -> Phrase {
    let (key, station) = match step {
        Formality::Authorise => ("step-authorise", None),
        Formality::CloseExits(station) if actor == Some(Party::Station(station)) => ("step-close-own-exits", None),
        Formality::CloseExits(station) => ("step-close-exits", Some(station)),
        Formality::Propose { .. } => ("step-propose", None),
        Formality::Agree => ("step-agree", None),
        Formality::CallForRcs => ("step-call-for-rcs", None),
        Formality::TakeControl(station) => ("step-take-control", Some(station)),
        Formality::ConfirmFree => ("step-confirm-free", None),
        Formality::SecureThroughRoutes => ("step-secure-through", None),
        Formality::Start => ("step-start", None),
        Formality::ProposeEnd { .. } => ("step-propose-end", None),
        Formality::AgreeEnd => ("step-agree-end", None),
        Formality::End => ("step-end", None),
    };
    phrase!(
        key,
        track = id.track.name(),
        span = world.span(id.stretch),
        station = station.map(|station| world.name(station)).unwrap_or_default()
    )
}

fn dispatch(world: World, departure: Departure, step: Dispatch, reason: Option<Rule>) -> Phrase {
    let next = world.hop_of(departure).map_or(departure.from, |hop| hop.end(world.service(departure.train).heading()));
    let (key, to) = match step {
        Dispatch::Ask => ("step-ask", next),
        Dispatch::Grant => ("step-grant", next),
        Dispatch::Refuse => ("step-refuse", next),
        Dispatch::Invite => ("step-invite", next),
        Dispatch::Cancel => ("step-cancel", next),
        Dispatch::Book { to } if reason == Some(Rule::CtcChecksContravia) => ("step-check-line", to),
        Dispatch::Book { to } => ("step-book", to),
        Dispatch::AuthoriseNotice { to } => ("step-authorise-notice", to),
        Dispatch::Notify { to } if reason == Some(Rule::CtcBtvStationByStation) => ("step-notify-and-go", to),
        Dispatch::Notify { to } => ("step-notify", to),
        Dispatch::Go if reason == Some(Rule::SenalDePaso) => ("step-senal-de-paso", next),
        Dispatch::Go => ("step-go", next),
        Dispatch::LogDeparture => ("step-log-departure", next),
        Dispatch::ReportArrival if reason == Some(Rule::ArrivalComplete) => ("step-report-arrival", next),
        Dispatch::ReportArrival => ("step-log-arrival", next),
    };
    phrase!(key, train = world.number(departure.train), to = world.name(to), track = departure.track.name())
}
