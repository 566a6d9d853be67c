//! What a failure costs the timetable.

use crate::analysis::review::{Cost, Delays, StaffedCost};
use crate::line::Stretch;
use crate::rules::TrainId;
use crate::sim::{Clock, LATE_FROM};
use crate::text::sheet::Block;
use crate::text::{Language, say};

/// Of the delayed trains, so many are named.
const MOST_NAMED: usize = 12;
/// If most trains are so many seconds late with no failure, the line as it is entered cannot carry the timetable.
const BADLY_LATE: u32 = 600;

impl Language {
    /// One failure and its cost, in a sentence.
    pub fn failure_cost(self, delays: &Delays, stretch: Stretch, hour: u32, cost: &Cost) -> String {
        let (span, start) = (delays.usual.world().span(stretch), Clock::at(hour, 0));
        let end = start.after(60.0 * f64::from(delays.day.minutes_failed));
        say!(self, "delays-failure", span = span, from = start.spoken(), until = end.spoken(), cost = self.cost(cost))
    }

    /// For a cell of the map. A mark tells stranded trains without its colour.
    pub fn cost_figure(self, cost: &Cost) -> String {
        match cost.minutes() {
            _ if cost.stranded > 0 => "!".into(),
            0 => "·".into(),
            minutes @ ..1000 => minutes.to_string(),
            minutes => format!("{}h", minutes / 60),
        }
    }

    /// The map as a table, for paper. The cells that cost over half of the most stand out.
    pub fn delay_map(self, delays: &Delays) -> Vec<Block> {
        const NAMES_SHARE: f32 = 0.24;
        let row = |(hop, costs): &(Stretch, Vec<Cost>)| {
            [delays.usual.world().span(*hop)]
                .into_iter()
                .chain(costs.iter().map(|cost| self.cost_figure(cost)))
                .collect()
        };
        let mut table = self.table(&[("capacity-section", NAMES_SHARE)], delays.costs.iter().map(row).collect());
        let share = (1.0 - NAMES_SHARE) / delays.hours.len() as f32;
        table.columns.extend(delays.hours.iter().map(|hour| (format!("{:02}", hour % 24), share)));
        let most = delays.worst().map_or(0, |(.., cost)| cost.minutes());
        for (row, (_, costs)) in delays.costs.iter().enumerate() {
            let high = (1..).zip(costs).filter(|(_, cost)| cost.stranded > 0 || 2 * cost.minutes() > most);
            table.marked.extend(high.map(|(column, _)| (row, column)));
        }
        vec![Block::Note(say!(self, "delays-legend", minutes = delays.day.minutes_failed)), Block::Table(table)]
    }

    fn cost(self, cost: &Cost) -> String {
        let delayed = say!(self, "delays-cost", trains = cost.delayed.len(), minutes = cost.minutes());
        let stranded = (cost.stranded > 0).then(|| say!(self, "delays-stranded", trains = cost.stranded));
        let refused = cost.is_bt_refused.then(|| say!(self, "delays-refused"));
        [delayed].into_iter().chain(stranded).chain(refused).collect::<Vec<_>>().join("; ")
    }

    /// The first of the choices is to send nobody.
    pub fn delay_blocks(self, delays: &Delays, stretch: Stretch, hour: u32, choices: &[StaffedCost]) -> Vec<Block> {
        let (world, mut blocks) = (delays.usual.world(), Vec::new());
        if let Some(StaffedCost { cost: unstaffed, .. }) = choices.first() {
            blocks.push(Block::Lead(self.failure_cost(delays, stretch, hour, unstaffed) + "."));
            let named = unstaffed.delayed.iter().take(MOST_NAMED);
            let named: Vec<_> =
                named.map(|&(train, seconds)| format!("{} +{}", world.number(train), (seconds + 30) / 60)).collect();
            blocks.extend(
                (!named.is_empty()).then(|| Block::Text(say!(self, "delays-trains", trains = named.join(", ")), None)),
            );
            let row = |StaffedCost { staffed, cost }: &StaffedCost| {
                let saved = i64::from(unstaffed.minutes()) - i64::from(cost.minutes());
                let (stations, saving) = match staffed.is_empty() {
                    true => (say!(self, "staffing-nobody"), "—".into()),
                    false => (
                        self.list(staffed.iter().map(|&id| world.name(id))),
                        say!(self, if saved < 0 { "delays-costs-more" } else { "delays-saves" }, minutes = saved.abs()),
                    ),
                };
                vec![staffed.len().to_string(), stations, self.cost(cost), saving]
            };
            let columns = [
                ("staffing-rcs", 0.07),
                ("staffing-where", 0.38),
                ("delays-column-cost", 0.35),
                ("delays-column-saving", 0.2),
            ];
            blocks.push(Block::Table(self.table(&columns, choices.iter().map(row).collect())));
        }
        let trains = || (0..delays.day.trains.len() as u32).map(TrainId);
        let late: Vec<_> =
            trains().filter_map(|train| delays.usual.delay(train)).filter(|&by| by >= LATE_FROM).collect();
        let stranded = trains().filter(|&train| delays.usual.arrival(train).is_none()).count();
        if let Some(&most) = late.iter().max() {
            blocks.push(Block::Text(say!(self, "delays-already-late", trains = late.len(), minutes = most / 60), None));
        }
        if 2 * late.iter().filter(|&&by| by >= BADLY_LATE).count() > trains().count() {
            blocks.insert(0, Block::Lead(say!(self, "delays-unworkable", minutes = BADLY_LATE / 60)));
        }
        blocks.extend(
            (stranded > 0).then(|| Block::Text(say!(self, "delays-already-stranded", trains = stranded), None)),
        );
        blocks.push(Block::Note(say!(self, "delays-method", trains = delays.day.trains.len())));
        blocks
    }
}
