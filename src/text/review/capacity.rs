//! The capacity of each section, and of each way of staffing a failed stretch.

use crate::analysis::review::{Basis, Choice, Flow, Review, Staffings, WayOfWorking};
use crate::line::{Stretch, Track};
use crate::rules::Rule;
use crate::text::sheet::{Block, Table, cell};
use crate::text::{Language, say};

impl Language {
    pub fn way_of_working(self, way: WayOfWorking) -> String {
        say!(self, format!("working-{}", way.id()))
    }

    pub fn flow(self, flow: Option<Flow>) -> String {
        flow.map_or("—".into(), |other| {
            say!(
                self,
                "capacity-flow",
                trains = self.decimal(other.trains_per_hour),
                headway = self.minutes(other.headway)
            )
        })
    }

    pub fn capacity_blocks(self, Review { layout, capacity, .. }: &Review) -> Vec<Block> {
        let line = &layout.line;
        let bottlenecks = WayOfWorking::ALL.map(|way| capacity.bottleneck(way));
        let mut blocks: Vec<_> = std::iter::zip(WayOfWorking::ALL, bottlenecks)
            .filter_map(|(way, found)| {
                let (hop, flow) = found?;
                let (way, flow) = (self.way_of_working(way), self.flow(Some(flow)));
                Some(Block::Text(
                    say!(self, "capacity-bottleneck", way = way, span = line.span(hop), flow = flow),
                    None,
                ))
            })
            .collect();
        let rows = capacity.0.iter().map(|&(hop, flows)| {
            let (section, length) =
                (line.section(hop.first_section()), line.station(hop.high).km.0 - line.station(hop.low).km.0);
            let name = format!("{}\n{} km · {}", line.span(hop), self.decimal(length), self.block_name(section.block));
            [name].into_iter().chain(flows.map(|flow| self.flow(flow))).collect()
        });
        let row_of = |hop| capacity.0.iter().position(|&(stretch, _)| stretch == hop);
        let ways = WayOfWorking::ALL.map(|way| (self.way_of_working(way), 0.175));
        blocks.push(Block::Note(say!(self, "capacity-method")));
        blocks.push(Block::Table(Table {
            columns: [(say!(self, "capacity-section"), 0.3)].into_iter().chain(ways).collect(),
            rows: rows.collect(),
            marked: (1..)
                .zip(bottlenecks)
                .filter_map(|(column, bottleneck)| Some((row_of(bottleneck?.0)?, column)))
                .collect(),
        }));
        blocks
    }

    fn staffed(self, choice: &Choice) -> String {
        let names = self.list(choice.staffed.iter().map(|&id| choice.run.world().name(id)));
        if names.is_empty() { say!(self, "staffing-nobody") } else { names }
    }

    pub fn staffing_blocks(self, basis: &Basis, rcs: u8, staffings: Option<&Staffings>) -> Vec<Block> {
        let Some(Staffings { stretch, choices }) = staffings.filter(|staffings| !staffings.choices.is_empty()) else {
            return vec![Block::Lead(say!(self, "staffing-impossible", most = Staffings::MOST_STATIONS))];
        };
        let (best, world) = (&choices[0], choices[0].run.world());
        let key = match () {
            () if best.flow.is_none() => "staffing-no-traffic",
            () if !best.staffed.is_empty() => "staffing-send",
            () if stretch.stations().all(|id| world.post(id).has_rc) => "staffing-all-staffed",
            () => "staffing-no-gain",
        };
        let row = |choice: &Choice| {
            let world = choice.run.world();
            let canton = |&canton: &Stretch| match world
                .procedure_on(canton, Track::I)
                .is_some_and(|procedure| procedure.is_ctc_bt())
            {
                true => say!(self, "staffing-by-ctc", span = world.span(canton)),
                false => world.span(canton),
            };
            let cantons = cell(choice.cantons.iter().map(canton));
            let delay = choice.delay.map_or("—".into(), |delay| format!("{} min", self.minutes(delay)));
            vec![choice.staffed.len().to_string(), self.staffed(choice), cantons, self.flow(choice.flow), delay]
        };
        let columns = [
            ("staffing-rcs", 0.07),
            ("staffing-where", 0.27),
            ("sweep-cantons", 0.34),
            ("review-capacity", 0.19),
            ("staffing-delay", 0.13),
        ];
        vec![
            Block::Lead(say!(self, key, span = world.span(*stretch), rcs = rcs, stations = self.staffed(best))),
            Block::Table(self.table(&columns, choices.iter().map(row).collect())),
            Block::Note(say!(self, "staffing-method", trains = basis.trains_per_hour)),
            Block::Text(say!(self, "staffing-both-ends"), Some(Rule::CtcBtStationsInMc)),
        ]
    }
}
