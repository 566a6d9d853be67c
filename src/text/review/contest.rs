//! Block systems side by side.

use crate::analysis::review::Contestant;
use crate::line::BlockSystem;
use crate::sim::Clock;
use crate::text::sheet::{Block, Table, cell};
use crate::text::{Language, say};

impl Language {
    fn measures(self, Contestant { run, bottleneck, exploration }: &Contestant) -> [String; 5] {
        let arrivals: Option<Vec<_>> = run.trains().map(|id| run.record().journeys[id.index()].arrived).collect();
        let last = match arrivals {
            _ if !run.record().hazards.is_empty() => say!(self, "contest-hazard"),
            Some(times) => times.into_iter().fold(Clock(0.0), Clock::max).spoken(),
            None => say!(self, "contest-never"),
        };
        let fewest = match exploration.findings.iter().map(|finding| finding.mistake_kinds.len()).min() {
            Some(fewest) => fewest.to_string(),
            // Where the equipment leaves no room for any mistake, that is the very thing being compared.
            None if exploration.has_found_nothing() => {
                say!(self, "contest-more-than", mistakes = Contestant::MOST_MISTAKES)
            }
            None => say!(self, "sweep-incomplete"),
        };
        let line = run.world().line();
        let which = cell(exploration.sets_of_mistakes().into_iter().map(|kinds| self.mistake_kinds(kinds)));
        [line.most_tracks(line.whole()).to_string(), self.flow(*bottleneck), last, fewest, which]
    }

    pub fn contest(self, contestants: &[(BlockSystem, Option<Contestant>)]) -> Vec<Block> {
        let unusable =
            || std::array::from_fn(|index| if index == 0 { say!(self, "contest-unusable") } else { String::new() });
        let columns: Vec<[String; 5]> = contestants
            .iter()
            .map(|(_, contestant)| contestant.as_ref().map_or_else(unusable, |contestant| self.measures(contestant)))
            .collect();
        let names = ["contest-tracks", "contest-bottleneck", "contest-last", "contest-fewest", "contest-which"];
        let row = |(index, key): (usize, &str)| {
            [say!(self, key)].into_iter().chain(columns.iter().map(|column| column[index].clone())).collect()
        };
        let heading = |(block, _): &(BlockSystem, _)| (self.block_choice(*block), 0.78 / contestants.len() as f32);
        let table = Table {
            columns: [(say!(self, "contest-measure"), 0.22)]
                .into_iter()
                .chain(contestants.iter().map(heading))
                .collect(),
            rows: names.into_iter().enumerate().map(row).collect(),
            marked: Vec::new(),
        };
        vec![Block::Table(table), Block::Note(say!(self, "contest-about"))]
    }
}
