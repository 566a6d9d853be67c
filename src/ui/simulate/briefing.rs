//! What the panels show of the guide and the driver, worked out once each time the state changes.

use crate::guide::{self, Advice, Next, Task, Wait};
use crate::line::{Stretch, Track};
use crate::rules::{
    Action, Breach, Dispatch, Duty, Formality, Interlocking, Order, Party, Procedure, Regime, Rule, TrainId, World,
};
use crate::sim::{Deed, Simulation};
use crate::ui::schematic::Element;

#[derive(Default)]
pub struct Briefing {
    deeds_seen: usize,
    /// One piece of advice for each of the user's tasks.
    pub tasks: Vec<Advice>,
    pub focus: Option<Focus>,
    pub prompts: Vec<Order>,
    pub viewed: Option<TrainId>,
    pub duties: Vec<Duty>,
    pub highlighted: Vec<Element>,
}

/// The task in front.
pub struct Focus {
    pub advice: Advice,
    pub done: Vec<Deed>,
    /// After the current step; each with its actor and reason.
    pub coming: Vec<(Action, Option<Party>, Option<Rule>)>,
    pub forbidden: Vec<(Action, Breach)>,
}

impl Briefing {
    pub fn new(
        simulation: &Simulation,
        pinned: Option<Task>,
        previous: Option<Task>,
        selected: Option<TrainId>,
    ) -> Self {
        let world = simulation.world();
        let mut tasks: Vec<Advice> = Vec::new();
        for &advice in simulation.users_advice() {
            match tasks.iter_mut().find(|known| known.task == advice.task) {
                Some(known) if known.step().is_none() => *known = advice,
                Some(_) => {}
                None => tasks.push(advice),
            }
        }
        let of = |task| tasks.iter().find(|advice| Some(advice.task) == task);
        let has_step = |advice: &&Advice| advice.step().is_some();
        let moving = |advice: &&Advice| matches!(advice.next, Next::Wait(Wait::Running { .. } | Wait::Due { .. }));
        let front = of(pinned)
            .or(of(previous).filter(has_step))
            .or(tasks.iter().find(has_step))
            .or(of(previous).filter(moving))
            .or(tasks.iter().find(moving))
            .or(tasks.first())
            .copied();
        let on_line = |train: &TrainId| world.train(*train).is_some();
        let viewed = selected.filter(on_line).or(front.and_then(|advice| match advice.next {
            Next::Wait(Wait::Rule(breach)) => advice.task.train().or(breach.train),
            _ => advice.task.train(),
        }));
        let train = viewed.and_then(|id| world.train(id));
        Self {
            deeds_seen: simulation.record().deeds.len(),
            focus: front.map(|advice| Focus::new(simulation, advice)),
            highlighted: front.and_then(|advice| advice.step()).map(|step| objects_of(world, step)).unwrap_or_default(),
            prompts: guide::prompts(world),
            duties: train
                .map(|train| world.expected_way(train).filter_map(|ahead| ahead.duty).collect())
                .unwrap_or_default(),
            viewed,
            tasks,
        }
    }

    pub fn is_current(&self, simulation: &Simulation) -> bool {
        self.deeds_seen == simulation.record().deeds.len() && self.deeds_seen > 0
    }

    pub fn task(&self) -> Option<Task> {
        self.focus.as_ref().map(|focus| focus.advice.task)
    }

    pub fn step(&self) -> Option<Action> {
        self.focus.as_ref()?.advice.step()
    }
}

impl Focus {
    fn new(simulation: &Simulation, advice: Advice) -> Self {
        let (world, task) = (simulation.world(), advice.task);
        let own = simulation
            .record()
            .deeds
            .iter()
            .rev()
            .filter(|deed| deed.task == Some(task) && !matches!(task, Task::Run(_)));
        // The same stretch may have had a BT before.
        let finishes = |deed: &Deed| {
            matches!(
                deed.action,
                Action::Formality(_, Formality::Agree | Formality::Start | Formality::AgreeEnd | Formality::End)
            )
        };
        let mut done: Vec<_> = own.take_while(|deed| !finishes(deed)).copied().collect();
        done.reverse();
        let outlook = if matches!(task, Task::Run(_)) {
            Vec::new()
        } else {
            guide::outlook(simulation.railway(), world.state, task)
        };
        let coming = outlook.iter().skip(usize::from(advice.step().is_some())).map(|(action, state)| {
            let then = simulation.railway().view(state);
            (*action, then.actor(*action), guide::reason(then, *action))
        });
        let forbidden =
            guide::temptations(world, task).into_iter().filter_map(|action| Some((action, world.refusal(action)?)));
        Self { advice, done, coming: coming.collect(), forbidden: forbidden.collect() }
    }
}

/// The stretch and track that a task is about, and its regime.
pub fn subject(world: World, task: Task) -> Option<(Stretch, Option<Track>, Option<Regime>)> {
    match task {
        Task::Establish(id) | Task::Restore(id) => {
            Some((id.stretch, Some(id.track), world.procedure(id).map(|p| p.regime)))
        }
        Task::Send { train, from } => {
            let heading = world.service(train).heading();
            let hop = world.hop(from, heading)?;
            if let Some(entry) = world.entries_of(train).find(|entry| entry.departure.from == from) {
                return Some((
                    entry.stretch(),
                    Some(entry.departure.track),
                    world.procedure_of(entry.departure).map(|p| p.regime),
                ));
            }
            let usual = world.section_of(hop).usual_track(heading);
            let serves = |procedure: &&Procedure| procedure.id.stretch.overlaps(hop) && procedure.regime == Regime::Btv;
            let own = world.procedure_on(hop, usual).filter(|_| !world.track_closed(hop, usual));
            let procedure = own.or(world.procedures().find(serves));
            Some((hop, Some(procedure.map_or(usual, |p| p.id.track)), procedure.map(|p| p.regime)))
        }
        Task::Run(train) => Some((world.service(train).journey(), None, None)),
    }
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
        Action::Dispatch(departure, Dispatch::Notify { .. } | Dispatch::Go) => Some(departure.train),
        Action::EndNotice(train) => Some(train),
        _ => None,
    };
    let station = world.station_of(action);
    let stretch = match action {
        Action::Formality(id, _) if station.is_none() => Some(id),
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
