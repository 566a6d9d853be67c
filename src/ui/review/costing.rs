//! What is being asked about delays: the whole map, and the one failure that is picked on it.

use crate::analysis::review::{Basis, Day, Delays, StaffedCost};
use crate::line::{Layout, Stretch};
use crate::rules::Order;
use crate::sim::{Clock, Timetabled};
use crate::text::sheet::Block;
use crate::text::{Language, say};
use crate::ui::job::Latest;
use std::sync::Arc;

type Picked = (Stretch, u32, Vec<StaffedCost>);

pub struct Costing {
    /// The scenario's, or `None` while it has an error.
    pub events: Option<Vec<(Clock, Order)>>,
    pub minutes_failed: u16,
    /// `None` until the map has shown the worst one.
    pub hour: Option<u32>,
    /// The message that says why there is no map.
    lack: Option<&'static str>,
    pub map: Latest<(Basis, Day), Arc<Delays>>,
    picked: Latest<(Stretch, u32, u8), Picked>,
}

impl Costing {
    pub fn after(old: Option<&Self>) -> Self {
        let minutes_failed = old.map_or(Day::USUAL_MINUTES_FAILED, |old| old.minutes_failed);
        Self { events: None, minutes_failed, hour: None, lack: None, map: Latest::default(), picked: Latest::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.map.is_busy() || self.picked.is_busy()
    }

    pub fn day(&self, trains: &[Timetabled]) -> Option<Day> {
        let events = self.events.clone().filter(|_| !trains.is_empty())?;
        Some(Day { trains: trains.to_vec(), events, minutes_failed: self.minutes_failed })
    }

    /// Returns whether there is news.
    pub fn ask(
        &mut self,
        layout: &Arc<Layout>,
        basis: Basis,
        trains: &[Timetabled],
        stretch: &mut Option<Stretch>,
        rcs: u8,
    ) -> bool {
        let Some(day) = self.day(trains) else {
            let lack = if trains.is_empty() { "delays-no-trains" } else { "delays-bad-trains" };
            (self.map, self.picked) = Default::default();
            return self.lack.replace(lack) != Some(lack);
        };
        let has_news = self.map.ask_afresh(&(basis, day), || {
            let layout = layout.clone();
            move |(basis, day), progress: &_| Delays::of(&layout, &basis, day, progress).map(Arc::new)
        });
        if has_news {
            (self.lack, self.picked) = (None, Latest::default());
        }
        let Some(delays) = &self.map.answer else { return has_news };
        if let Some((hop, hour, _)) =
            delays.worst().filter(|_| self.hour.is_none_or(|hour| !delays.hours.contains(&hour)))
        {
            (*stretch, self.hour) = (Some(hop), Some(hour));
        }
        let Some((stretch, hour)) = stretch.zip(self.hour) else { return has_news };
        has_news
            | self.picked.ask(&(stretch, hour, rcs), || {
                let (layout, delays) = (layout.clone(), delays.clone());
                move |(stretch, hour, rcs)| {
                    let stretch = delays.usual.world().widen(stretch).unwrap_or(stretch);
                    (stretch, hour, delays.staffed(&layout, &basis, stretch, hour, rcs).unwrap_or_default())
                }
            })
    }

    /// `None` until there is an answer.
    pub fn words(&self, language: Language) -> Option<Vec<Block>> {
        if let Some(lack) = self.lack {
            return Some(vec![Block::Lead(say!(language, lack))]);
        }
        let (stretch, hour, choices) = self.picked.answer.as_ref()?;
        Some(language.delay_blocks(self.map.answer.as_ref()?, *stretch, *hour, choices))
    }
}
