//! The same transitions as a model for `stateright`, which knows nothing of how the explorer searches.

use super::{Lapse, Situation, Transitions};
use stateright::{Checker, Model, Property};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub struct Point {
    print: u64,
    lapses: Vec<Lapse>,
    /// `None` at a hazard, which ends an ordering.
    situation: Option<Arc<Situation>>,
}

impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        (self.print, &self.lapses) == (other.print, &other.lapses)
    }
}

impl Hash for Point {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.print, &self.lapses).hash(state);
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
        vec![Point { print: self.transitions.print(&start), lapses: Vec::new(), situation: Some(Arc::new(start)) }]
    }

    fn actions(&self, from: &Point, actions: &mut Vec<Point>) {
        let successors =
            from.situation.iter().flat_map(|own| self.transitions.successors(own, from.lapses.len() as u8, |_| false));
        actions.extend(successors.map(|next| {
            let mut lapses: Vec<_> = from.lapses.iter().copied().chain(next.lapse).collect();
            lapses.sort();
            Point {
                print: self.transitions.print_of(&next),
                lapses,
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
