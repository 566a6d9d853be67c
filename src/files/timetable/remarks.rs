//! What there is to say about trains, with each thing said once.

use crate::text::{Language, Phrase};
use foldhash::{HashMap, HashSet};

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// Each with the trains that it is about.
    pub all: Vec<(Phrase, Vec<String>)>,
    indices: HashMap<Phrase, usize>,
    said: HashSet<(usize, String)>,
}

impl Remarks {
    pub fn add(&mut self, remark: Phrase, train: &str) {
        let index = *self.indices.entry(remark.clone()).or_insert_with(|| {
            self.all.push((remark, Vec::new()));
            self.all.len() - 1
        });
        if self.said.insert((index, train.to_owned())) {
            self.all[index].1.push(train.to_owned());
        }
    }

    pub fn count(&self) -> usize {
        self.said.len()
    }

    pub fn sentences(&self, language: Language) -> impl Iterator<Item = String> {
        self.all.iter().map(move |(remark, trains)| {
            format!("{}: {}.", language.say(remark).trim_end_matches('.'), trains.join(", "))
        })
    }
}
