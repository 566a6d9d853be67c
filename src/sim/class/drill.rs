//! A question for a quick drill: a driver's notice on a line made up from a seed, and one signal that he will meet.
//! The answer is his duty there, so it is the rulebook's own.

use super::exam_setting::Dice;
use crate::guide;
use crate::line::{BlockSystem, Km, Layout, Line, Opening, Section, Station, Track};
use crate::rules::{Duty, Order, Regime, Service, TrainId};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Scenario, Staffing, Timetabled};
use crate::sim::run::Simulation;
use std::sync::Arc;

pub const TRAIN: TrainId = TrainId(0);

const NAMES: [&str; 8] = ["Alba", "Brezo", "Cerro", "Duna", "Encina", "Fuentes", "Robledo", "Salinas"];

const MOST_DRAFTS: usize = 40;

pub struct Question {
    /// Just as the driver has his notice.
    pub run: Simulation,
    pub duty: Duty,
}

pub fn question(seed: u64) -> Option<Question> {
    let mut dice = Dice(seed);
    (0..MOST_DRAFTS).find_map(|_| draft(&mut dice))
}

fn line(dice: &mut Dice, regime: Regime) -> Line {
    use BlockSystem::*;
    let block = regime.pick([Bad, Bau, Bab, Blau][dice.below(4)], [Bad, Blad][dice.below(2)]);
    let (first, count, section) =
        (dice.below(NAMES.len() - 2), 2 + dice.below(2), Section::standard(block, dice.below(2) == 0));
    let station =
        |index: usize| Station::standard(index.to_string(), NAMES[first + index].into(), Km(6.5 * index as f64));
    let mut line = Line {
        stations: (0..count).map(station).collect(),
        sections: vec![section; count - 1],
        ..Line::empty(String::new())
    };
    if count == 3 && dice.below(3) == 0 {
        (line.stations[1].opening, line.stations[1].closed) = (Opening::Ac, true);
    }
    if dice.below(3) == 0 {
        line.sections[0].points.push(Km(2.4));
    }
    line
}

fn draft(dice: &mut Dice) -> Option<Question> {
    let regime = if dice.below(3) == 0 { Regime::Btv } else { Regime::Bt };
    let line = Some(line(dice, regime))
        .filter(|line| line.problems().iter().all(|problem| problem.level() != crate::line::Level::Error))?;
    let (stretch, track, start) = (line.whole(), Some(Track::I), Clock::at(8, 0));
    let trouble =
        regime.pick(Order::FailBlock { stretch, track: None }, Order::CloseTrack { stretch, track: Some(Track::II) });
    let (from, to) = regime.pick((stretch.low, stretch.high), (stretch.high, stretch.low));
    let scenario = Scenario {
        layout: Arc::new(Layout::draft(line)),
        trains: vec![Timetabled {
            calls: Vec::new(),
            service: Service::standard(regime.pick(1001, 1002), from, to),
            depart: start.after(600.0),
        }],
        events: vec![(start, trouble), (start, Order::Establish { regime, stretch, track })],
        mistakes: Vec::new(),
    };
    let mut run = Simulation::new(&scenario, Staffing::Automatic);
    run.run_until(Clock::LAST, |run| run.record().notice_given(TRAIN).is_some()).then_some(())?;
    let duties = guide::signals_under_notice(run.world(), run.world().train(TRAIN)?);
    // Each rule is as likely as the next, however many signals come under it.
    let mut rules: Vec<_> = duties.iter().map(|duty| duty.rule).collect();
    rules.sort();
    rules.dedup();
    let rule = *rules.get(dice.below(rules.len()))?;
    let duty = duties.into_iter().find(|duty| duty.rule == rule)?;
    Some(Question { run, duty })
}

#[cfg(test)]
#[test]
fn every_seed_gives_a_question_and_they_cover_each_answer_and_both_regimes() {
    use crate::rules::Rule;
    let rules: Vec<_> = (0..150).map(|seed| question(seed).unwrap().duty.rule).collect();
    for rule in [
        Rule::BtOpenLineNonexistent,
        Rule::BtExitNonexistent,
        Rule::BtExitCounts,
        Rule::BtAdvance,
        Rule::BtEntry,
        Rule::BtProtection,
        Rule::ContraviaExitNonexistent,
        Rule::ContraviaEntry,
    ] {
        assert!(rules.contains(&rule), "{rule:?}");
    }
}
