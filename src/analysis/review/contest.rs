//! One line and timetable under another block system.

use super::{Basis, Capacity, Flow, WayOfWorking};
use crate::analysis::{Exploration, MistakeKind, Progress, Question, explore};
use crate::line::{BlockSystem, Direction, Layout, Level, Line, Section, Station, Stretch};
use crate::rules::Service;
use crate::sim::{Clock, Scenario, Simulation, Staffing, Timetabled};
use std::sync::Arc;
use strum::IntoEnumIterator;

/// More would make the graphs unreadable, and slow.
const MOST_TRAINS: usize = 40;

pub struct Contestant {
    /// Played to its end by automatic staff.
    pub run: Simulation,
    pub bottleneck: Option<Flow>,
    pub exploration: Exploration,
}

impl Contestant {
    pub const MOST_MISTAKES: u8 = 2;

    /// `None` if the line would have an error. With no timetable, two trains run each way over the stretch.
    pub fn of(
        line: &Line,
        timetable: &[Timetabled],
        basis: &Basis,
        stretch: Stretch,
        block: BlockSystem,
    ) -> Option<Self> {
        let line = under(line, block);
        line.problems().iter().all(|problem| problem.level() != Level::Error).then_some(())?;
        let layout = Arc::new(Layout::draft(line));
        let mut rest = basis.run_on(&layout);
        let (stretch, hop) = rest
            .world()
            .widen(stretch)
            .and_then(|stretch| Some((stretch, rest.world().hop(stretch.low, Direction::Up)?)))?;
        let scenario = |trains| Scenario { layout: layout.clone(), trains, events: Vec::new(), mistakes: Vec::new() };
        let mut sent = |stretch, ways: &[(Direction, f64)]| -> Vec<_> {
            let timetabled = |&(heading, minutes): &(_, f64)| {
                let train = basis.send(&mut rest, stretch, heading, 0.0);
                Timetabled::untimed(rest.world().service(train).clone(), Clock::at(8, 2).after(60.0 * minutes))
            };
            ways.iter().map(timetabled).collect()
        };
        let ways = [(Direction::Up, 0.0), (Direction::Down, 0.0), (Direction::Up, 3.0), (Direction::Down, 3.0)];
        let freed = |train: &Timetabled| Timetabled {
            service: Service { starts_on: None, ..train.service.clone() },
            ..train.clone()
        };
        let runnable = |train: &Timetabled| train.fault(&layout.line, |id| layout.line.station(id).closed).is_none();
        let trains: Vec<_> = timetable.iter().map(freed).filter(runnable).take(MOST_TRAINS).collect();
        let mut run = Simulation::new(
            &scenario(if trains.is_empty() { sent(stretch, &ways) } else { trains }),
            Staffing::Automatic,
        );
        run.run_to_end();
        let searched = scenario(sent(hop, &ways[..3]));
        // No system is a defence against the others, so they would tell none apart.
        let mistake_kinds: Vec<_> = MistakeKind::iter().filter(|kind| !kind.is_mishap()).collect();
        let search = |most| {
            explore(
                &searched,
                &Question { mistake_kinds: mistake_kinds.clone(), ..Question::with_mistakes(most) },
                &Progress::default(),
            )
        };
        let fewer = (0..Self::MOST_MISTAKES).map(search).find(|found| !found.findings.is_empty());
        Some(Self {
            run,
            bottleneck: Capacity::of(&layout, basis).bottleneck(WayOfWorking::Normal).map(|(_, flow)| flow),
            exploration: fewer.unwrap_or_else(|| search(Self::MOST_MISTAKES)),
        })
    }
}

/// With standard signals and crossovers, and every station worked as that system usually has it.
fn under(line: &Line, block: BlockSystem) -> Line {
    let section = |section: &Section| {
        let tracks = section.tracks.clamp(*block.track_counts().start(), *block.track_counts().end());
        Section { block, tracks, ctc: section.ctc && block.family().detects_trains(), signals: None, ..section.clone() }
    };
    let station = |station: &Station| Station {
        control: None,
        worked_from: None,
        lacks_ml: false,
        crossovers: None,
        signals: Vec::new(),
        ..station.clone()
    };
    Line {
        sections: line.sections.iter().map(section).collect(),
        stations: line.stations.iter().map(station).collect(),
        ..line.clone()
    }
}
