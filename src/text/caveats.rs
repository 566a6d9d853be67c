//! What did not go as a file said: a saved act that today goes otherwise, and a scripted mistake that was never made.

use super::debrief::Item;
use super::{Language, say};
use crate::edit::Plan;
use crate::line::{Layout, Line};
use crate::rules::{Party, Rule, World};
use crate::rules::{Railway, State};
use crate::sim::{Difference, DifferenceKind, Input, NamedStep, Simulation, Subject};

impl Language {
    pub fn difference(self, world: World, Difference { time, subject, kind }: &Difference) -> Item {
        let text = match subject {
            Subject::Deed(deed) => self.deed(world, deed),
            Subject::Input(Input::Step(named_step, _)) => self.named_step(world, named_step),
            Subject::Input(Input::Order(order)) => self.order(world, *order),
            Subject::Input(Input::AddTrain(train)) => say!(self, "difference-add-train", train = train.service.number),
            Subject::Input(_) => say!(self, "difference-marking"),
        };
        let (outcome, breach) = match *kind {
            DifferenceKind::TakenAt(time) => (say!(self, "difference-late", time = time), None),
            DifferenceKind::NowForbidden(breach) => (say!(self, "difference-forbidden"), Some(breach)),
            DifferenceKind::WithoutEffect(breach) => (say!(self, "difference-no-effect"), Some(breach)),
        };
        let cause = breach.filter(|breach| breach.rule != Rule::NotApplicable);
        let cause = cause.map(|breach| (self.breach(world, breach), Some(breach.rule)));
        Item { time: *time, text, details: [(outcome, None)].into_iter().chain(cause).collect() }
    }

    pub fn unmade_mistakes(self, run: &Simulation) -> Vec<Item> {
        let item = |(time, named_step): (_, &NamedStep)| {
            let key = if named_step.is_at_a_signal() { "unmade-at-signal" } else { "unmade-step" };
            Item { time, text: self.named_step(run.world(), named_step), details: vec![(say!(self, key), None)] }
        };
        run.unmade_mistakes().into_iter().map(item).collect()
    }

    /// For the editor, which has no run.
    pub fn scripted_step(self, line: &Line, plan: &Plan, named_step: &NamedStep) -> String {
        let mut railway = Railway::new(Layout::draft(line.clone()).into(), plan.timetable().map(|train| train.service));
        railway.provide(named_step.service(&railway));
        self.named_step(railway.view(&State::at_start(&railway)), named_step)
    }

    /// A step that has not happened, and so may have nobody to take it.
    fn named_step(self, world: World, named_step: &NamedStep) -> String {
        let train = named_step.train.map(|train| train.to_string()).unwrap_or_default();
        match named_step.past_action(world.railway(), None) {
            Some(action) => {
                self.action(world, action, world.actor(action).or(named_step.station.map(Party::Station)), None)
            }
            None if named_step.verb == "rebase" => say!(self, "cue-rebase", train = train),
            None if named_step.takes_a_signal() && named_step.train.is_some() => {
                say!(self, "cue-pass-signal", train = train)
            }
            None => say!(self, "cue-other", verb = named_step.verb, names = self.names_in(world, named_step)),
        }
    }

    fn names_in(self, world: World, named_step: &NamedStep) -> String {
        let train = named_step.train.map(|train| say!(self, "filling-train", train = train));
        self.list(
            train
                .into_iter()
                .chain(named_step.station.iter().chain(&named_step.stations).map(|&station| world.name(station))),
        )
    }
}

impl Item {
    /// Without its time, on one line.
    pub fn to_sentence(&self) -> String {
        let detail = |(text, rule): &(String, Option<Rule>)| match rule.filter(|rule| !rule.article().is_empty()) {
            Some(rule) => format!(" {text} ({})", rule.citation()),
            None => format!(" {text}"),
        };
        format!("{}.{}", self.text, self.details.iter().map(detail).collect::<String>())
    }
}
