//! Reads the graph: the minimal sets of mistakes for each hazard, and the dead ends.

pub use super::search::Shortfall;

use super::search::{Edge, Graph};
use super::transitions::Transitions;
use super::{MistakeKind, Progress, Question};
use crate::rules::{Action, HazardKind};
use crate::sim::Scenario;
use std::collections::{BTreeSet, VecDeque};
use strum::IntoEnumIterator;

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    pub states: usize,
    /// Why it stopped short, and among how many mistakes. With fewer than those it is complete.
    pub shortfall: Option<(Shortfall, u8)>,
    /// Whether some ordering with no mistake brings every train to its destination.
    pub trains_arrive: bool,
    /// Mistakes that were switched on, and that no situation gave a chance for.
    pub never_made: Vec<MistakeKind>,
    /// Mistakes were asked for, and all of them are among those.
    pub made_none: bool,
    /// Those in which trains meet first, and then the fewest mistakes first.
    pub findings: Vec<Finding>,
    /// A way, with no mistake, into a situation from which the lawful steps cannot finish.
    pub dead_end: Option<Vec<Action>>,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub kind: HazardKind,
    pub mistake_kinds: Vec<MistakeKind>,
    pub trace: Vec<Action>,
}

impl Exploration {
    pub fn is_complete(&self) -> bool {
        self.shortfall.is_none()
    }

    /// Only then may it be said that there is no hazard.
    pub fn is_clean(&self) -> bool {
        self.has_found_nothing() && !self.made_none
    }

    /// Each once, however many hazards it leads to.
    pub fn sets_of_mistakes(&self) -> BTreeSet<&[MistakeKind]> {
        self.findings.iter().map(|finding| &finding.mistake_kinds[..]).collect()
    }

    pub fn has_found_nothing(&self) -> bool {
        self.is_complete() && self.trains_arrive && self.findings.is_empty()
    }
}

/// How many times each kind of mistake is made, in four bits each.
#[derive(Clone, Copy, Default, PartialEq)]
struct Tally(u128);

impl Tally {
    fn with(self, mistake_kind: Option<MistakeKind>) -> Self {
        Self(self.0 + mistake_kind.map_or(0, |mistake_kind| 1 << (4 * mistake_kind as u32)))
    }

    fn is_within(self, other: Self) -> bool {
        const SIGNS: u128 = u128::MAX / 15 * 8;
        ((other.0 | SIGNS) - self.0) & SIGNS == SIGNS
    }

    fn mistake_kinds(self) -> Vec<MistakeKind> {
        let times = |mistake_kind| (self.0 >> (4 * mistake_kind as u32) & 15) as usize;
        MistakeKind::iter().flat_map(|mistake_kind| std::iter::repeat_n(mistake_kind, times(mistake_kind))).collect()
    }
}

/// One way of reaching a node.
struct Visit {
    edge: Edge,
    tally: Tally,
    mistakes: u8,
    parent: u32,
    /// The last earlier visit to the same node.
    sibling: Option<u32>,
}

pub fn explore(scenario: &Scenario, question: &Question, progress: &Progress) -> Exploration {
    if scenario.trains.len() > Question::MOST_TRAINS {
        return Exploration { shortfall: Some((Shortfall::TooManyTrains, 0)), ..Exploration::default() };
    }
    let transitions = Transitions::new(scenario, question);
    let graph = Graph::build(&transitions, question, progress);
    let sources = Sources::of(&graph);
    let (to_hazard, to_finish) = rayon::join(
        || sources.fewest_mistakes_to(graph.nodes.iter().map(|node| node.hazard.is_some())),
        || sources.fewest_mistakes_to(graph.nodes.iter().map(|node| node.is_finished)),
    );
    let trace = |visits: &[Visit], last| trace(&transitions, &graph, visits, last);

    let visits =
        walk(&graph, |node, mistakes| to_hazard[node as usize].saturating_add(mistakes) <= question.most_mistakes);
    let hazardous = (0..)
        .zip(&visits)
        .filter_map(|(index, visit)| Some((graph.nodes[visit.edge.to as usize].hazard?, visit.tally, index)));
    let mut minimal: Vec<(HazardKind, Tally, u32)> = Vec::new();
    for (kind, tally, index) in hazardous {
        if !minimal.iter().any(|&(other, known, _)| other == kind && known.is_within(tally)) {
            minimal.retain(|&(other, known, _)| other != kind || !tally.is_within(known));
            minimal.push((kind, tally, index));
        }
    }
    let finding = |(kind, tally, index): (_, Tally, _)| Finding {
        kind,
        mistake_kinds: tally.mistake_kinds(),
        trace: trace(&visits, index),
    };
    let mut findings: Vec<_> = minimal.into_iter().map(finding).collect();
    findings.sort_by_key(|finding| {
        (
            !finding.kind.stops_the_clock(),
            finding.mistake_kinds.len(),
            finding.kind as u8,
            finding.mistake_kinds.clone(),
        )
    });

    // Until the lawful part is whole, a way to finish may only not have been found yet.
    let lawful = if graph.shortfall.is_some_and(|(_, mistakes)| mistakes == 0) {
        Vec::new()
    } else {
        walk(&graph, |_, mistakes| mistakes == 0)
    };
    let is_dead =
        |visit: &Visit| to_finish[visit.edge.to as usize] > 0 && graph.nodes[visit.edge.to as usize].hazard.is_none();
    let dead = || (0..).zip(&lawful).filter(|(_, visit)| is_dead(visit));
    let stuck = dead()
        .find(|(_, visit)| graph.edges_of(visit.edge.to).iter().all(|edge| edge.mistake_kind.is_some()))
        .or_else(|| dead().next());
    let never_made = never_made(&graph, question);
    Exploration {
        states: graph.nodes.len(),
        shortfall: graph.shortfall,
        trains_arrive: to_finish[0] == 0,
        made_none: question.waived.is_none()
            && !never_made.is_empty()
            && never_made.len() == question.mistake_kinds.len(),
        never_made,
        findings,
        dead_end: stuck.map(|(index, _)| trace(&lawful, index)),
    }
}

fn never_made(graph: &Graph, question: &Question) -> Vec<MistakeKind> {
    let mut is_made = vec![question.most_mistakes == 0 || graph.shortfall.is_some(); MistakeKind::iter().len()];
    graph
        .edges()
        .iter()
        .filter_map(|edge| edge.mistake_kind)
        .for_each(|mistake_kind| is_made[mistake_kind as usize] = true);
    question.mistake_kinds.iter().copied().filter(|&mistake_kind| !is_made[mistake_kind as usize]).collect()
}

/// Breadth first, so that each way is a shortest one. A node is visited again only with mistakes that include no earlier visit's.
fn walk(graph: &Graph, is_worth_it: impl Fn(u32, u8) -> bool) -> Vec<Visit> {
    let mut visits = vec![Visit {
        edge: Edge { to: 0, mistake_kind: None },
        tally: Tally::default(),
        mistakes: 0,
        parent: 0,
        sibling: None,
    }];
    let mut latest: Vec<Option<u32>> = vec![None; graph.nodes.len()];
    latest[0] = Some(0);
    for parent in 0u32.. {
        let Some(&Visit { edge: Edge { to: node, .. }, tally, mistakes, .. }) = visits.get(parent as usize) else {
            break;
        };
        for &edge in graph.edges_of(node) {
            let (tally, mistakes, sibling) = (
                tally.with(edge.mistake_kind),
                mistakes + u8::from(edge.mistake_kind.is_some()),
                latest[edge.to as usize],
            );
            let mut earlier = std::iter::successors(sibling, |&index| visits[index as usize].sibling);
            if is_worth_it(edge.to, mistakes) && !earlier.any(|index| visits[index as usize].tally.is_within(tally)) {
                latest[edge.to as usize] = Some(visits.len() as u32);
                visits.push(Visit { edge, tally, mistakes, parent, sibling });
            }
        }
    }
    visits
}

/// The graph keeps no situations, so the way is taken again from the start.
fn trace(transitions: &Transitions, graph: &Graph, visits: &[Visit], last: u32) -> Vec<Action> {
    let back =
        std::iter::successors(Some(last), |&index| Some(visits[index as usize].parent)).take_while(|&index| index != 0);
    let edges: Vec<_> = back.map(|index| visits[index as usize].edge).collect();
    let (mut situation, mut node, mut actions) = (transitions.start(), &graph.nodes[0], Vec::new());
    for edge in edges.into_iter().rev() {
        let successors = transitions.successors(&situation, node.mistakes);
        node = &graph.nodes[edge.to as usize];
        let Some(next) = successors
            .into_iter()
            .find(|next| next.mistake_kind == edge.mistake_kind && transitions.print_of(next) == node.print)
        else {
            break;
        };
        actions.extend(next.actions);
        situation = next.situation;
    }
    actions
}

/// The graph's edges turned round.
struct Sources {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Sources {
    fn of(graph: &Graph) -> Self {
        let all =
            || (0..graph.nodes.len() as u32).flat_map(|from| graph.edges_of(from).iter().map(move |edge| (from, edge)));
        let mut starts = vec![0u32; graph.nodes.len() + 1];
        all().for_each(|(_, edge)| starts[edge.to as usize] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut edges = vec![Edge { to: 0, mistake_kind: None }; starts[graph.nodes.len()] as usize];
        for (from, edge) in all() {
            starts[edge.to as usize] -= 1;
            edges[starts[edge.to as usize] as usize] = Edge { to: from, mistake_kind: edge.mistake_kind };
        }
        Self { starts, edges }
    }

    /// For each node; `u8::MAX` if none of the goals can be reached.
    fn fewest_mistakes_to(&self, is_goal: impl Iterator<Item = bool>) -> Vec<u8> {
        let mut fewest: Vec<_> = is_goal.map(|is_goal| if is_goal { 0 } else { u8::MAX }).collect();
        let mut queue: VecDeque<_> = (0..fewest.len()).filter(|&node| fewest[node] == 0).collect();
        while let Some(node) = queue.pop_front() {
            for edge in &self.edges[self.starts[node] as usize..self.starts[node + 1] as usize] {
                let (source, mistakes) =
                    (edge.to as usize, fewest[node].saturating_add(edge.mistake_kind.is_some().into()));
                if mistakes < fewest[source] {
                    fewest[source] = mistakes;
                    if edge.mistake_kind.is_some() { queue.push_back(source) } else { queue.push_front(source) }
                }
            }
        }
        fewest
    }
}
