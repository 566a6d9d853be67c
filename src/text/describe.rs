//! Parties, orders, waits and problems, put into words.

use super::{Language, say};
use crate::guide::{Task, Wait};
use crate::line::{Control, SignalId, SignalKind, StationId, Stretch, Track};
use crate::rules::ServiceKind;
use crate::rules::{
    Aspect, Breach, ChangeKind, Fault, Order, Party, Regime, Rule, StopCause, Target, TrainId, UNDER_NOTICE, World,
    equipment, telephone,
};
use std::collections::{BTreeMap, BTreeSet};

impl World<'_> {
    pub fn name(self, station: StationId) -> String {
        self.line().station(station).name.clone()
    }

    pub fn number(self, train: TrainId) -> String {
        self.service(train).name()
    }

    pub fn name_of_train(self, number: u32) -> String {
        self.train_numbered(number).map_or(number.to_string(), |train| self.number(train))
    }

    /// The trains-under-way box, which holds the letter L when the canton is free.
    pub fn under_way_box(self, trains: impl Iterator<Item = TrainId>) -> String {
        let numbers: Vec<_> = trains.map(|train| self.number(train)).collect();
        if numbers.is_empty() { "L".into() } else { numbers.join(", ") }
    }

    /// Those of every BT and BTV that has been ordered. Those that overlap name their tracks.
    pub fn degraded_cantons(self) -> Vec<String> {
        let mut cantons: BTreeMap<Stretch, BTreeSet<Track>> = BTreeMap::new();
        for procedure in self.procedures().filter(|procedure| !procedure.nominal) {
            telephone::cantons(self, procedure)
                .into_iter()
                .for_each(|canton| _ = cantons.entry(canton).or_default().insert(procedure.id.track));
        }
        let named = |(&canton, tracks): (&Stretch, &BTreeSet<Track>)| {
            let is_plain = cantons.keys().all(|&other| other == canton || !other.overlaps(canton));
            let tracks: Vec<_> = tracks.iter().map(|track| track.name()).collect();
            if is_plain { self.span(canton) } else { format!("{} ({})", self.span(canton), tracks.join(", ")) }
        };
        cantons.iter().map(named).collect()
    }

    pub fn span(self, stretch: Stretch) -> String {
        self.line().span(stretch)
    }
}

impl Language {
    pub fn party(self, world: World, party: Party) -> String {
        match party {
            Party::Station(station) => world.name(station),
            Party::Ctc(area) => world.line().area_name(area),
            Party::Pm => "PM".into(),
            Party::Works(gang) if world.timetabled(gang).kind == ServiceKind::Gang => say!(self, "party-gang"),
            Party::Works(train) => say!(self, "party-works", train = world.number(train)),
            Party::Driver(train) => say!(self, "party-driver", train = world.number(train)),
        }
    }

    /// The party as the person who acts, as in "RC of Alba".
    pub fn role(self, world: World, party: Party) -> String {
        match party {
            Party::Station(station) => say!(self, "role-station", station = world.name(station)),
            Party::Ctc(area) => say!(self, "role-ctc", ctc = world.line().area_name(area)),
            Party::Pm => say!(self, "role-pm"),
            Party::Driver(_) | Party::Works(_) => self.party(world, party),
        }
    }

    /// Whoever runs a BT or BTV that has been ordered, each once and in order along the line.
    pub fn in_charge(self, world: World) -> Vec<String> {
        let ends = world.procedures().filter(|procedure| !procedure.nominal).flat_map(|procedure| {
            [procedure.id.stretch.low, procedure.id.stretch.high].map(|end| (end, world.rc_at(procedure, end)))
        });
        let (mut ends, mut seen): (Vec<_>, _) = (ends.collect(), BTreeSet::new());
        ends.sort();
        ends.into_iter().filter(|&(_, party)| seen.insert(party)).map(|(_, party)| self.role(world, party)).collect()
    }

    pub fn rule(self, rule: Rule) -> String {
        say!(self, format!("rule-{}", rule.id()))
    }

    pub fn breach(self, world: World, breach: Breach) -> String {
        match breach.train {
            Some(train) if world.is_incomplete(train) => {
                say!(self, "breach-with-vehicles", rule = self.rule(breach.rule), train = world.number(train))
            }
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
            Order::NotifySpeed { speed, .. } if speed >= UNDER_NOTICE => say!(self, "command-lift-speed"),
            Order::NotifySpeed { speed, .. } => say!(self, "command-notify-speed", speed = speed.0),
            _ => say!(self, format!("command-{}", order.id())),
        }
    }

    /// The stretch or station that the order is about.
    pub fn order_extent(self, world: World, order: Order) -> String {
        match (order, order.target()) {
            (Order::Points { station, side, .. }, _) => {
                say!(self, "extent-end", station = world.name(station), next = world.line().name_toward(station, side))
            }
            (Order::Fault { fault: Fault::Ctc, stretch, .. }, _) => world.span(stretch),
            (Order::Incident(incident), _) => self.incident_extent(world, incident),
            _ => self.target(world, order.target()),
        }
    }

    pub(super) fn target(self, world: World, target: Target) -> String {
        match target {
            Target::Particulars => String::new(),
            Target::Line(stretch, track) => self.extent(world, stretch, track),
            Target::Stations(stations, track) => {
                let names = self.list(stations.iter().map(|station| world.name(station)));
                let named = track.filter(|_| stations.iter().any(|station| world.line().main_tracks(station) > 1));
                named.map_or(names.clone(), |track| say!(self, "extent-track", span = names, track = track.name()))
            }
            Target::Station(station) => world.name(station),
            Target::Signal(site) => world.layout.signal_at(site).map(|id| self.signal(world, id)).unwrap_or_default(),
        }
    }

    /// The order as a thing that happens.
    pub fn order(self, world: World, order: Order) -> String {
        match order {
            Order::Staff(station) => say!(self, "order-staff", station = world.name(station)),
            Order::SetControl(station, control) => {
                say!(self, "order-set-control", station = world.name(station), control = control.name())
            }
            Order::NotifySpeed { speed, .. } => say!(
                self,
                "order-notify-speed",
                speed = speed.min(UNDER_NOTICE).0,
                extent = self.order_extent(world, order)
            ),
            _ => say!(self, format!("order-{}", order.id()), extent = self.order_extent(world, order)),
        }
    }

    /// A signal's name, with its station where the name alone would not tell.
    pub fn signal(self, world: World, id: SignalId) -> String {
        let signal = world.layout.signal(id);
        if signal.absent {
            let km = self.km(world.line(), world.layout.end_of(signal.place, signal.heading).km());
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

    pub fn aspect_cause(self, world: World, signal: SignalId) -> String {
        say!(
            self,
            match equipment::aspect(world, signal) {
                _ if world.troubles().falsely_clear.contains(&signal) => "why-false-clear",
                Aspect::Dark | Aspect::AnuncioDeParada | Aspect::ViaLibreCondicional
                    if world.signal_fault(signal).is_some() =>
                    "why-faulty",
                Aspect::Parada(StopCause::Occupied(Some(train))) =>
                    return say!(self, "why-train", train = world.number(train)),
                Aspect::Parada(StopCause::Occupied(None)) => "why-occupied",
                Aspect::Parada(StopCause::NoRoute) => "why-no-route",
                Aspect::Parada(StopCause::KeptClosed) => "why-kept-closed",
                Aspect::Parada(StopCause::BlockDirection) => "why-block-direction",
                Aspect::Parada(StopCause::BlockFailed) | Aspect::Dark => "why-block-failed",
                Aspect::Parada(StopCause::Faulty) => "why-faulty",
                Aspect::Parada(StopCause::Points) => "why-points",

                Aspect::ViaLibre => "why-clear",
                Aspect::ViaLibreCondicional => "why-advance-restrictive",
                Aspect::AnuncioDePrecaucion => "why-next-diverges",
                Aspect::AnuncioDeParada => "why-next-at-stop",
                Aspect::MovimientoAutorizado => "why-route-set",
            }
        )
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
            (Task::Change(id), _) => {
                let key = match id.kind {
                    ChangeKind::HandOver => "task-hand-over",
                    ChangeKind::Join => "task-join",
                    ChangeKind::Withdraw => "task-withdraw",
                };
                say!(
                    self,
                    key,
                    station = world.name(id.stations.span().low),
                    regime = regime.unwrap_or(Regime::Bt).name()
                )
            }
            (Task::Works(train), _) => say!(self, "task-works", train = world.number(train)),
            (Task::Trouble(train), _) => say!(self, "task-trouble", train = world.number(train)),
            (Task::Shunt(outlet), _) => say!(self, "task-shunt", station = world.name(outlet.station)),
            (Task::Gang(gang), _) => say!(self, "task-gang", span = world.span(world.timetabled(gang).journey())),
            (Task::Lift(_), _) => say!(self, "task-lift"),
            (Task::Report(_), _) => say!(self, "task-report"),
            (Task::Inform(train, _), _) => say!(self, "task-inform", train = world.number(train)),
            (Task::Send { train, .. }, None) => say!(self, "task-dispatch", train = world.number(train)),
            (Task::Run(train), _) => say!(self, "task-run", train = world.number(train)),
        }
    }

    pub fn wait(self, world: World, wait: Wait) -> String {
        match wait {
            Wait::Rule(breach) => self.breach(world, breach),
            Wait::Precaution(rule, train) => self.breach(world, Breach { rule, train }),
            Wait::Running { train, to } => {
                say!(self, "wait-running", train = world.number(train), station = world.name(to))
            }
            Wait::Due { train, at } => say!(self, "wait-due", train = world.number(train), station = world.name(at)),
            Wait::Working(train) => say!(self, "wait-working", train = world.number(train)),
            Wait::Braking(train) => say!(self, "wait-braking", train = world.number(train)),
            Wait::Help(id) if world.timetabled(id).kind == ServiceKind::Runaway => {
                say!(self, "wait-at-rest", train = world.number(id))
            }
            Wait::Help(train) => say!(self, "wait-help", train = world.number(train)),
            Wait::Unnoticed(train) => say!(self, "wait-unnoticed", train = world.number(train)),
            Wait::NoRoom { at } => say!(self, "wait-no-room", station = world.name(at)),
            Wait::Crossing { with } => say!(self, "wait-crossing", train = world.number(with)),
            Wait::Overtaking { by } => say!(self, "wait-overtaking", train = world.number(by)),
        }
    }

    pub fn control(self, control: Control) -> String {
        say!(self, if control == Control::Local { "control-local" } else { "control-central" })
    }
}
