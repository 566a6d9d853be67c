//! The same transitions as a model for `stateright`, which knows nothing of how the explorer searches.

use super::{MistakeKind, Situation, Transitions};
use stateright::{Checker, Model, Property};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub struct Point {
    print: u64,
    mistake_kinds: Vec<MistakeKind>,
    /// `None` at a hazard, which ends an ordering.
    situation: Option<Arc<Situation>>,
}

impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        (self.print, &self.mistake_kinds) == (other.print, &other.mistake_kinds)
    }
}

impl Hash for Point {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.print, &self.mistake_kinds).hash(state);
    }
}

struct Reference {
    transitions: Transitions,
    situations: Mutex<HashSet<u64>>,
}

impl Model for Reference {
    type State = Point;
    type Action = Point;

    fn init_states(&self) -> Vec<Point> {
        let start = self.transitions.start();
        vec![Point {
            print: self.transitions.print(&start),
            mistake_kinds: Vec::new(),
            situation: Some(Arc::new(start)),
        }]
    }

    fn actions(&self, from: &Point, actions: &mut Vec<Point>) {
        let successors = from
            .situation
            .iter()
            .flat_map(|situation| self.transitions.successors(situation, from.mistake_kinds.len() as u8));
        actions.extend(successors.map(|next| {
            let mut mistake_kinds: Vec<_> = from.mistake_kinds.iter().copied().chain(next.mistake_kind).collect();
            mistake_kinds.sort();
            Point {
                print: self.transitions.print_of(&next),
                mistake_kinds,
                situation: next.hazard.is_none().then(|| Arc::new(next.situation)),
            }
        }));
    }

    fn next_state(&self, _: &Point, next: Point) -> Option<Point> {
        Some(next)
    }

    /// A property that is never settled keeps the search going to its end.
    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("is counted", |model: &Self, point: &Point| {
            model.situations.lock().unwrap().insert(point.print);
            true
        })]
    }
}

/// The distinct situations that a breadth-first search reaches, whatever the mistakes that led to each.
pub fn count_situations(transitions: Transitions, threads: usize) -> usize {
    let checker = Reference { transitions, situations: Mutex::default() }.checker().threads(threads).spawn_bfs().join();
    checker.model().situations.lock().unwrap().len()
}
