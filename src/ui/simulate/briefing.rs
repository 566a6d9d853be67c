//! What the panels show of the guide and the driver, worked out once each time the state changes.

use crate::guide::{self, Advice, Next, Task, Wait};
use crate::line::{StationId, Track};
use crate::rules::Incident;
use crate::rules::{
    Action, Breach, Dilemma, Dispatch, Duty, Establishing, Interlocking, Move, Notifying, Order, Party, Regime,
    Restoring, Rule, Stage, State, TrainId, World,
};
use crate::sim::Sheet;
use crate::sim::{Deed, Role, Simulation, StationView};
use crate::ui::schematic::Element;

#[derive(Default)]
pub struct Briefing {
    actions_seen: u64,
    /// One piece of advice for each of the user's tasks.
    pub tasks: Vec<Advice>,
    pub focus: Option<Focus>,
    pub orders_called_for: Vec<Order>,
    pub dilemmas: Vec<Dilemma>,
    /// The prompt that answers the user's last order, and so comes before the next train.
    pub called_for: Option<Order>,
    pub viewed: Option<TrainId>,
    /// The viewed train only stands in for want of another, so the schematic does not follow it.
    pub is_viewed_idly: bool,
    /// At each signal on the way ahead; at every exit signal of a station whose track is not yet known.
    pub duties: Vec<Duty>,
    pub highlighted: Vec<Element>,
    /// For the RC of one station, with the state as he knows it.
    pub station_view: Option<(StationView, State)>,
    /// In an exam: all that the trainee could do, by actor, and the signals that he has to mark.
    pub options: Vec<Action>,
    pub question: Option<Sheet>,
    pub debrief: Option<super::debrief::Prepared>,
}

/// The task in front.
pub struct Focus {
    pub advice: Advice,
    pub steps_done: usize,
    /// Those of them that the user knows of.
    pub done: Vec<Deed>,
    /// After the current step; each with its actor and reason.
    pub coming: Vec<(Action, Option<Party>, Option<Rule>)>,
    /// When those were worked out.
    last_decision: Option<Deed>,
    pub forbidden: Vec<(Action, Breach)>,
}

impl Briefing {
    pub fn new(
        simulation: &Simulation,
        pinned: Option<Task>,
        before: Option<Focus>,
        selected: Option<TrainId>,
        is_exam: bool,
    ) -> Self {
        let (world, role) = (simulation.world(), simulation.participation().role);
        let previous = before.as_ref().map(|focus| focus.advice.task);
        // A hazard is shown whole, to everyone.
        let station_view = if let (Role::Station(post), false) = (role, simulation.is_halted()) {
            Some(StationView::from(world, post))
        } else {
            None
        };
        let known = Self {
            actions_seen: simulation.actions(),
            station_view: station_view.map(|station_view| (station_view, station_view.state(world))),
            ..Self::default()
        };
        if simulation.is_frozen() {
            let duties = selected.and_then(|id| world.train(id)).map(|train| guide::duties_of(world, train));
            return Self { viewed: selected, duties: duties.unwrap_or_default(), ..known };
        }
        if is_exam {
            return known.for_exam(simulation, selected);
        }
        let is_own =
            |advice: &&Advice| advice.step().is_some_and(|step| simulation.users_steps().any(|action| action == step));
        let concerns_role = |advice: &&Advice| match (role, station_view) {
            (Role::Driver(_), _) => advice.task.train() == selected,
            (_, Some(station_view)) => subject(world, advice.task).is_some_and(|subject| {
                crate::line::Stretch::between(subject.ends.0, subject.ends.1)
                    .stations()
                    .any(|id| station_view.has_station(world, id))
            }),
            _ => true,
        };
        let mut tasks: Vec<Advice> = Vec::new();
        // Coupling, say, is no user's step, but the task must not vanish for as long as it takes.
        let on_the_ground = simulation.advice().iter().filter(|advice| {
            matches!(advice.step(), Some(Action::Stop(..) | Action::Rescue(..) | Action::SetBack(..)))
        });
        for &advice in
            simulation.degraded_advice().chain(on_the_ground).filter(|advice| is_own(advice) || concerns_role(advice))
        {
            match tasks.iter_mut().find(|known| known.task == advice.task) {
                Some(known) if known.step().is_none() || (is_own(&&advice) && !is_own(&&*known)) => *known = advice,
                Some(_) => {}
                None => tasks.push(advice),
            }
        }
        let of = |task| tasks.iter().find(|advice| Some(advice.task) == task);
        let has_step = |advice: &&Advice| advice.step().is_some();
        let moving = |advice: &&Advice| {
            matches!(advice.next, Next::Wait(Wait::Running { .. } | Wait::Due { .. } | Wait::Working(_)))
        };
        let front = of(pinned)
            .or(of(previous).filter(is_own))
            .or(tasks.iter().find(is_own))
            .or(of(previous).filter(has_step))
            .or(tasks.iter().find(has_step))
            .or(of(previous).filter(moving))
            .or(tasks.iter().find(moving))
            .or(tasks.first())
            .copied();
        let on_line = |train: &TrainId| world.train(*train).is_some();
        let viewed = selected.filter(on_line).or(front.and_then(|advice| match advice.next {
            Next::Wait(Wait::Rule(crate::rules::Breach { train, .. }) | Wait::Precaution(_, train)) => {
                advice.task.train().or(train)
            }
            _ => advice.task.train(),
        }));
        let viewed = viewed.or(if let [only] = world.trains() { Some(only.id) } else { None });
        let is_viewed_idly = viewed.is_none();
        let viewed = viewed
            .or(simulation.record().final_hazard().map(|mishap| mishap.hazard.trains[0]).filter(on_line))
            .or_else(|| most_telling_train(world));
        let viewed =
            viewed.filter(|_| station_view.is_none() && (!matches!(role, Role::Driver(_)) || viewed == selected));
        let train = viewed.and_then(|id| world.train(id));
        let orders_called_for = guide::orders_called_for(world);
        Self {
            called_for: called_for(simulation, &orders_called_for, front.and_then(|advice| advice.step()))
                .filter(|_| of(pinned).is_none()),
            focus: front.map(|advice| Focus::new(simulation, advice, station_view, before)),
            highlighted: front
                .as_ref()
                .filter(|advice| station_view.is_none() || is_own(advice))
                .and_then(|advice| advice.step())
                .map(|step| objects_of(world, step))
                .unwrap_or_default(),
            orders_called_for: if station_view.is_some() { Vec::new() } else { orders_called_for },
            dilemmas: if station_view.is_some() { Vec::new() } else { guide::dilemmas(world) },
            duties: train.map(|train| guide::duties_of(world, train)).unwrap_or_default(),
            viewed,
            is_viewed_idly,
            tasks,
            ..known
        }
    }

    fn for_exam(self, simulation: &Simulation, selected: Option<TrainId>) -> Self {
        let (world, participation, question) = (simulation.world(), simulation.participation(), simulation.question());
        let train = selected.filter(|_| self.station_view.is_none()).and_then(|id| world.train(id));
        let troubled = world
            .procedures()
            .filter(|procedure| !procedure.nominal)
            .flat_map(|procedure| procedure.id.stretch.stations());
        let at_work = simulation
            .degraded_advice()
            .filter_map(|advice| subject(world, advice.task))
            .flat_map(|subject| [subject.ends.0, subject.ends.1]);
        let stations: std::collections::BTreeSet<_> = troubled.chain(at_work).collect();
        let signals = world.layout.signals().filter(|(_, signal)| stations.contains(&signal.station));
        let mut options: Vec<_> = simulation.users_steps().collect();
        let others = (stations.iter().flat_map(|&station| guide::choices_at_station(world, station)))
            .chain(signals.flat_map(|(id, _)| guide::choices_at_signal(world, id)))
            .chain(train.into_iter().flat_map(|train| guide::choices_of_driver(world, train)));
        options.extend(others.filter(|&action| {
            participation.plays(world, action) && simulation.obstacle(action, participation.mode).is_none()
        }));
        options.sort_by_key(|&action| world.actor(action));
        let duties = train.filter(|_| question.is_none()).map(|train| guide::duties_of(world, train));
        Self { viewed: train.map(|train| train.id), duties: duties.unwrap_or_default(), options, question, ..self }
    }

    pub fn is_current(&self, simulation: &Simulation) -> bool {
        self.actions_seen == simulation.actions() && self.actions_seen > 0
    }

    pub fn task(&self) -> Option<Task> {
        self.focus.as_ref().map(|focus| focus.advice.task)
    }

    pub fn step(&self) -> Option<Action> {
        self.focus.as_ref()?.advice.step()
    }
}

impl Focus {
    fn new(simulation: &Simulation, advice: Advice, station_view: Option<StationView>, before: Option<Self>) -> Self {
        let (world, task) = (simulation.world(), advice.task);
        let deeds = simulation
            .record()
            .notable
            .iter()
            .rev()
            .filter(|deed| deed.task == Some(task) && !matches!(task, Task::Run(_)));
        // The same stretch may have had a BT before.
        let finishes = |deed: &Deed| {
            matches!(
                deed.action,
                Action::Establish(_, Establishing::Agree | Establishing::Start)
                    | Action::Restore(_, Restoring::AgreeEnd | Restoring::End)
            ) || matches!(deed.action, Action::Restore(id, Restoring::AnswerEnd(_)) if world.procedure(id).is_none_or(|p| !matches!(p.stage, Stage::EndCalled(_))))
        };
        let mut done: Vec<_> = deeds.take_while(|deed| !finishes(deed)).copied().collect();
        done.reverse();
        let steps_done = done.len();
        done.retain(|deed| station_view.is_none_or(|station_view| station_view.knows_of(world, deed)));
        let forecast = || {
            let steps = guide::coming_steps(simulation.railway(), world.state, task);
            let coming = steps.iter().skip(usize::from(advice.step().is_some())).map(|(action, state)| {
                let then = simulation.railway().view(state);
                (*action, then.actor(*action), then.reason(*action))
            });
            coming.collect()
        };
        // The forecast has played the trains' moves already, so only somebody's decision calls for another.
        let last_decision = simulation.record().notable.iter().rev().find(|deed| !deed.action.is_motion()).copied();
        let coming = match before.filter(|before| (before.advice, before.last_decision) == (advice, last_decision)) {
            _ if matches!(task, Task::Run(_)) => Vec::new(),
            Some(before) => before.coming,
            None => forecast(),
        };
        let forbidden =
            guide::temptations(world, task).into_iter().filter_map(|action| Some((action, world.refusal(action)?)));
        let forbidden = forbidden.filter(|&(action, _)| simulation.participation().may_take(world, action));
        Self { advice, steps_done, done, coming, last_decision, forbidden: forbidden.collect() }
    }
}

fn called_for(simulation: &Simulation, orders_called_for: &[Order], step: Option<Action>) -> Option<Order> {
    let is_rescue = |&order: &Order| {
        matches!(order, Order::Incident(Incident::SendRescue { .. }))
            && simulation.refusal(Action::Order(order)).is_none()
    };
    let is_idle = step.is_none() && simulation.next_order().is_none() && simulation.waiting_orders().next().is_none();
    if let Some(rescue) = orders_called_for.iter().copied().filter(|_| is_idle).find(is_rescue) {
        return Some(rescue);
    }
    let last = simulation.record().notable.iter().rev().find_map(|deed| match deed.action {
        Action::Order(order) => order.extent().map(|(stretch, _)| (order, stretch)),
        _ => None,
    });
    let (last, stretch) = last?;
    // A scenario that has more orders to give needs no help, and a cycle that has begun is finished first.
    let between_trains =
        step.is_none_or(|step| matches!(step, Action::Dispatch(_, Dispatch::Ask | Dispatch::Book { .. })));
    let answers = |order: &&Order| match (last, **order) {
        (Order::FailBlock { .. } | Order::CloseTrack { .. }, Order::Establish { stretch: other_stretch, .. })
        | (Order::RepairBlock { .. } | Order::ReopenTrack { .. }, Order::Restore { stretch: other_stretch, .. }) => {
            other_stretch.overlaps(stretch)
        }
        _ => false,
    };
    orders_called_for.iter().find(answers).copied().filter(|_| between_trains && simulation.next_order().is_none())
}

/// The signal that the train's driver is about to pass by himself.
pub fn own_check_of(simulation: &Simulation, train: TrainId) -> Option<Action> {
    let mut steps = simulation.advice().iter().filter_map(Advice::step);
    steps.find(|step| matches!(*step, Action::Move(id, Move::PassOnOwnCheck(_) | Move::CheckBoard(_)) if id == train))
}

/// Where a task takes place.
#[derive(Clone, Copy)]
pub struct Subject {
    pub ends: (StationId, StationId),
    pub track: Option<Track>,
    pub regime: Option<Regime>,
    /// The regime is the line's own BT.
    pub is_nominal: bool,
}

pub fn subject(world: World, task: Task) -> Option<Subject> {
    let (ends, procedure, track) = match task {
        Task::Change(id) => {
            let extent = world.extent_of(world.change(id)?)?;
            ((extent.low, extent.high), world.procedure_on(extent, id.track), Some(id.track))
        }
        Task::Lift(hold) => {
            ((hold.from, world.hop(hold.from, hold.heading)?.end(hold.heading)), None, Some(hold.track))
        }
        Task::Inform(train, station) => ((world.train(train)?.reached, station), None, None),
        Task::Establish(id) | Task::Restore(id) | Task::Report(id) => {
            ((id.stretch.low, id.stretch.high), world.procedure(id), Some(id.track))
        }
        Task::Trouble(id) => {
            let recovered =
                world.socorro_of(id).map(|socorro| socorro.of).or(world.set_back_of(id).map(|set_back| set_back.of));
            match recovered.or_else(|| world.stranding(world.train(id)?)) {
                Some(of) => (of.way(), None, Some(of.track)),
                None => ((world.service(id).from, world.service(id).to), None, None),
            }
        }
        Task::Shunt(outlet) => {
            ((outlet.station, world.hop(outlet.station, outlet.side)?.end(outlet.side)), None, Some(outlet.track))
        }
        Task::Works(train) | Task::Gang(train) => (
            (world.timetabled(train).from, world.timetabled(train).to),
            None,
            world.timetabled(train).works.map(|works| works.track),
        ),
        Task::Run(train) => ((world.service(train).from, world.service(train).to), None, None),
        Task::Send { train, from } => match world.entries_of(train).find(|entry| entry.departure.from == from) {
            Some(entry) => ((from, entry.to), world.procedure_of(entry.departure), Some(entry.departure.track)),
            None => {
                let service = world.service(train);
                let hop = world.hop(from, service.heading())?;
                let usual = world.section_of(hop).usual_track(service.heading());
                let other = || world.procedures().find(|procedure| procedure.id.stretch.overlaps(hop));
                let troubled = world.is_out_of_use(hop, usual) || world.block_failed(hop, usual);
                let on_usual_track = world.procedure_on(hop, usual).filter(|_| !world.is_out_of_use(hop, usual));
                let procedure = on_usual_track.or_else(|| other().filter(|_| troubled));
                let end = procedure.map_or(hop, |procedure| procedure.canton_of(hop)).end(service.heading());
                let to = if service.journey().has_station(end) { end } else { service.to };
                ((from, to), procedure, Some(procedure.map_or(usual, |procedure| procedure.id.track)))
            }
        },
    };
    Some(Subject {
        ends,
        track,
        regime: procedure.map(|procedure| {
            if matches!(task, Task::Restore(_)) { procedure.regime_to_end() } else { procedure.regime }
        }),
        is_nominal: procedure.is_some_and(|procedure| procedure.nominal),
    })
}

/// What the step acts on.
fn objects_of(world: World, action: Action) -> Vec<Element> {
    let signal = match action {
        Action::Interlocking(Interlocking::SetRoute { train, passage, .. }) => {
            world.layout.signal_before(passage, world.service(train).heading())
        }
        Action::Interlocking(Interlocking::ClearSignal(id) | Interlocking::CloseSignal(id)) | Action::Rebase(_, id) => {
            Some(id)
        }
        _ => None,
    };
    let train = match action {
        Action::Notice(departure, Notifying::Notify { .. }) | Action::Dispatch(departure, Dispatch::Go) => {
            Some(departure.train)
        }
        Action::EndNotice(train) | Action::Tell(train, _) => Some(train),
        _ => None,
    };
    if let Action::Establish(id, Establishing::SecureThroughRoutes) = action {
        return id.stretch.inner_stations().map(Element::Station).collect();
    }
    let station = world.station_of(action);
    let stretch = match action {
        Action::Establish(id, _) | Action::Restore(id, _) if station.is_none() => Some(id),
        _ => None,
    };
    let tracks =
        stretch.into_iter().flat_map(|id| id.stretch.sections().map(move |section| Element::Track(section, id.track)));
    tracks
        .chain(signal.map(Element::Signal))
        .chain(train.map(Element::Train))
        .chain(station.map(Element::Station))
        .collect()
}

/// One that runs on sight, or else one with a notice, or else the first.
fn most_telling_train(world: World) -> Option<TrainId> {
    let trains = || world.trains().iter();
    let on_sight = trains().find(|train| world.runs_on_sight(train.id));
    on_sight
        .or_else(|| trains().find(|train| world.notice_of(train).is_some()))
        .or(trains().next())
        .map(|train| train.id)
}
