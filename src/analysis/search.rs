//! Builds the graph of every situation that can be reached.
//!
//! Situations are expanded in order of the fewest mistakes that reach them, and each only once,
//! whichever mistakes those were. Once expanded, only a situation's print and edges are kept.

use super::situation::Situation;
use super::transitions::Transitions;
use super::{MistakeKind, Progress, Question};
use crate::guide::Advice;
use crate::rules::HazardKind;
use foldhash::HashMap;
use rayon::prelude::*;

const BATCH: usize = 512;
/// For a node and for an edge: with their lists' spare room, the index, and what reading the graph will need.
const BYTES: [usize; 2] = [130, 24];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    Memory,
    Cancelled,
    TooManyTrains,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: u32,
    pub mistake_kind: Option<MistakeKind>,
}

pub struct Node {
    pub print: u64,
    /// The fewest that reach it.
    pub mistakes: u8,
    pub hazard: Option<HazardKind>,
    pub is_finished: bool,
    /// Where its edges are, once it is expanded.
    edges: Option<(u32, u16)>,
}

/// Node 0 is the start.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Why it stopped short, and among how many mistakes.
    pub shortfall: Option<(Shortfall, u8)>,
}

/// A successor as a worker hands it back. Its situation is left out if it has no need of expanding.
struct Found {
    node: Node,
    mistake_kind: Option<MistakeKind>,
    situation: Option<Box<Unexpanded>>,
}

/// With its advice, if that is known already.
type Unexpanded = (Situation, Option<Vec<Advice>>);

type Queue = Vec<(u32, Box<Unexpanded>)>;

impl Graph {
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn edges_of(&self, node: u32) -> &[Edge] {
        self.nodes[node as usize].edges.map_or(&[], |(first, count)| &self.edges[first as usize..][..count.into()])
    }

    pub fn build(transitions: &Transitions, question: &Question, progress: &Progress) -> Self {
        let start = transitions.start();
        let root = Node {
            print: transitions.print(&start),
            mistakes: 0,
            hazard: None,
            is_finished: transitions.is_finished(&start),
            edges: None,
        };
        let mut index: HashMap<u64, u32> = [(root.print, 0)].into_iter().collect();
        let mut graph = Self { nodes: vec![root], ..Self::default() };
        let (mut largest, mut queues): (_, [Queue; 2]) =
            (start.bytes(), [vec![(0, Box::new((start, None)))], Vec::new()]);
        for mistakes in 0..=question.most_mistakes {
            progress.reach(mistakes.into());
            while !queues[0].is_empty() {
                let bytes = graph.nodes.len() * BYTES[0]
                    + graph.edges.len() * BYTES[1]
                    + (queues[0].len() + queues[1].len()) * largest;
                let shortfall = progress
                    .is_cancelled()
                    .then_some(Shortfall::Cancelled)
                    .or((bytes > question.megabytes << 20).then_some(Shortfall::Memory));
                if let Some(shortfall) = shortfall {
                    return Self { shortfall: Some((shortfall, mistakes)), ..graph };
                }
                let mut batch = queues[0].split_off(queues[0].len().saturating_sub(BATCH));
                batch.retain(|(id, _)| graph.nodes[*id as usize].edges.is_none());
                largest = batch.iter().map(|(_, unexpanded)| unexpanded.0.bytes()).fold(largest, usize::max);
                let expand = |(id, unexpanded): (u32, Box<Unexpanded>)| {
                    (id, graph.expand(transitions, &index, *unexpanded, mistakes))
                };
                let (expanded, known): (Vec<_>, _) = (batch.into_par_iter().map(expand).collect(), graph.nodes.len());
                expanded.into_iter().for_each(|(id, found)| graph.add(&mut index, &mut queues, id, found));
                progress.count(graph.nodes.len() - known);
            }
            queues.swap(0, 1);
        }
        graph
    }

    fn expand(
        &self,
        transitions: &Transitions,
        index: &HashMap<u64, u32>,
        (from, advice): Unexpanded,
        made: u8,
    ) -> Vec<Found> {
        let successors = transitions
            .successors_knowing(&from, made, advice, |print| index.contains_key(&print))
            .into_iter()
            .map(|next| {
                let (print, mistakes) = (transitions.print_of(&next), made + u8::from(next.mistake_kind.is_some()));
                let hazard = next.hazard.map(|hazard| hazard.kind);
                let is_finished = hazard.is_none() && transitions.is_finished(&next.situation);
                let is_known = index.get(&print).is_some_and(|&id| self.nodes[id as usize].mistakes <= mistakes);
                let situation = (!is_known && hazard.is_none()).then(|| Box::new((next.situation, next.advice)));
                Found {
                    node: Node { print, mistakes, hazard, is_finished, edges: None },
                    mistake_kind: next.mistake_kind,
                    situation,
                }
            });
        successors.collect()
    }

    fn add(&mut self, index: &mut HashMap<u64, u32>, queues: &mut [Queue; 2], from: u32, found: Vec<Found>) {
        self.nodes[from as usize].edges = Some((self.edges.len() as u32, found.len() as u16));
        for Found { node, mistake_kind, situation } in found {
            let (mistakes, fresh) = (node.mistakes, self.nodes.len() as u32);
            let to = *index.entry(node.print).or_insert(fresh);
            if to == fresh {
                self.nodes.push(Node { mistakes: u8::MAX, ..node });
            }
            let known = &mut self.nodes[to as usize].mistakes;
            if mistakes < *known {
                *known = mistakes;
                queues[usize::from(mistake_kind.is_some())].extend(situation.map(|situation| (to, situation)));
            }
            self.edges.push(Edge { to, mistake_kind });
        }
    }
}
