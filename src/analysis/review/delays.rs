//! What a failure of the block costs a timetable in delay, found by playing the day with it and without it.

use super::staffing::shortlist;
use super::{Basis, Staffings, probe};
use crate::analysis::Progress;
use crate::line::{BlockSystem, Layout, StationId, Stretch};
use crate::rules::{Action, Order, TrainId};
use crate::sim::{Clock, LATE_FROM, Refusal, Scenario, Simulation, Staffing, Timetabled};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Of a longer timetable, only the first so many hours are tried.
const MOST_HOURS: usize = 30;

/// For each number of RCs, so many choices are played at most, and fewer where their trains would come to more than this.
const MOST_CHOICES: usize = 40;
const MOST_TRAINS_PLAYED: usize = 1200;

/// A timetable, and for how long the block is to fail under it.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub trains: Vec<Timetabled>,
    /// Only those that open, close or staff a station are kept.
    pub events: Vec<(Clock, Order)>,
    pub minutes_failed: u16,
}

/// Against the same day with no failure.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cost {
    /// Each train that is at least a minute later at some timed call or, with none, at its end. The worst comes first, with
    /// the most seconds that it loses.
    pub delayed: Vec<(TrainId, u32)>,
    /// How many no longer arrive at all.
    pub stranded: usize,
    /// The rules refuse the BT, so trains wait for the repair.
    pub is_bt_refused: bool,
}

pub struct Delays {
    pub day: Day,
    /// The day with no failure, played to its end.
    pub usual: Simulation,
    pub hours: Vec<u32>,
    /// For each hop, the cost of a failure at each of those hours.
    pub costs: Vec<(Stretch, Vec<Cost>)>,
    /// That day, just before each of the hours.
    moments: Vec<Simulation>,
}

/// One failure, worked with RCs sent to some stations or to none.
pub struct StaffedCost {
    pub staffed: Vec<StationId>,
    pub cost: Cost,
}

impl Day {
    pub const MINUTES_FAILED: RangeInclusive<u16> = 5..=1440;
    pub const USUAL_MINUTES_FAILED: u16 = 120;

    pub fn of(Scenario { trains, events, .. }: Scenario) -> Self {
        Self { trains, events, minutes_failed: Self::USUAL_MINUTES_FAILED }
    }
}

impl Cost {
    pub fn minutes(&self) -> u32 {
        (self.delayed.iter().map(|&(_, seconds)| seconds).sum::<u32>() + 30) / 60
    }
}

impl Delays {
    /// `None` if it is cancelled. The progress counts the failures played, and its stage is how many there are.
    pub fn of(layout: &Arc<Layout>, basis: &Basis, day: Day, progress: &Progress) -> Option<Self> {
        let mut events = day.events.clone();
        events.retain(|(_, order)| matches!(order, Order::SetClosed(..) | Order::Staff(_) | Order::SetControl(..)));
        let scenario = Scenario { layout: layout.clone(), trains: day.trains.clone(), events, mistakes: Vec::new() };
        let first = day.trains.iter().map(|train| train.sets_out(&layout.line).0 as u32 / 3600).min()?;
        let mut usual = Simulation::starting_at(Clock::at(first, 0).after(-1.0), &scenario, Staffing::Automatic);
        usual.set_telefonema_seconds(basis.telefonema_seconds.into());
        let (hops, mut hours, mut moments) = (usual.world().every_hop().collect::<Vec<_>>(), Vec::new(), Vec::new());
        for hour in (first..).take(MOST_HOURS) {
            usual.run_until(Clock::at(hour, 0).after(-1.0), |_| progress.is_cancelled());
            if usual.coming_trains().is_empty() && usual.world().trains().is_empty() {
                break;
            }
            hours.push(hour);
            moments.push(usual.clone());
        }
        usual.run_to_end();
        progress.reach(hops.len() * hours.len());
        let mut delays = Self { day, usual, hours, costs: Vec::new(), moments };
        let row = |&hop: &Stretch| {
            let cost =
                |&hour: &u32| delays.cost(hop, hour, &probe::bt(hop, None), progress).inspect(|_| progress.count(1));
            Some((hop, delays.hours.par_iter().map(cost).collect::<Option<_>>()?))
        };
        delays.costs = hops.par_iter().map(row).collect::<Option<_>>()?;
        Some(delays)
    }

    /// The hop and the hour at which a failure costs the most.
    pub fn worst(&self) -> Option<(Stretch, u32, &Cost)> {
        self.worst_on(self.usual.world().line().whole())
    }

    pub fn worst_on(&self, stretch: Stretch) -> Option<(Stretch, u32, &Cost)> {
        let cells = self
            .costs
            .iter()
            .flat_map(|(hop, costs)| self.hours.iter().zip(costs).map(|(&hour, cost)| (*hop, hour, cost)));
        cells
            .filter(|(hop, ..)| hop.overlaps(stretch))
            .min_by_key(|(.., cost)| Reverse((cost.stranded, cost.minutes())))
    }

    /// With nobody sent, and then with the best that is found for each number of RCs.
    pub fn staffed(
        &self,
        layout: &Arc<Layout>,
        basis: &Basis,
        stretch: Stretch,
        hour: u32,
        rcs: u8,
    ) -> Option<Vec<StaffedCost>> {
        let rest = basis.run_on(layout);
        let stretch =
            rest.world().widen(stretch).filter(|stretch| stretch.stations().count() <= Staffings::MOST_STATIONS)?;
        let mut failed = rest.clone();
        failed.play_out(probe::bt(stretch, None));
        let cost = |staffed: Vec<StationId>| {
            let run = probe::staffed_bt(rest.clone(), stretch, &staffed);
            let given = run.record().deeds.iter().filter_map(|deed| match deed.action {
                Action::Order(Order::FailBlock { .. } | Order::Establish { .. }) => None,
                Action::Order(order) => Some(order),
                _ => None,
            });
            let mut orders: Vec<_> = given.collect();
            let before_joining = orders.iter().take_while(|order| !matches!(order, Order::Join { .. })).count();
            orders.splice(before_joining..before_joining, probe::bt(stretch, None));
            Some(StaffedCost { cost: self.cost(stretch, hour, &orders, &Progress::default())?, staffed })
        };
        let tried = (MOST_TRAINS_PLAYED / self.day.trains.len().max(1)).clamp(2, MOST_CHOICES);
        let shortlist = shortlist(failed.world(), basis, stretch, rcs, [tried; 2]);
        let mut choices: Vec<_> = shortlist.into_par_iter().map(cost).collect::<Option<_>>()?;
        choices.sort_by_key(|choice| (choice.staffed.len(), choice.cost.stranded, choice.cost.minutes()));
        choices.dedup_by_key(|choice| choice.staffed.len());
        Some(choices)
    }

    /// The orders are given on the hour, and the block is repaired and restored when its time is up.
    fn cost(&self, stretch: Stretch, hour: u32, orders: &[Order], progress: &Progress) -> Option<Cost> {
        let mut run = self.moments[self.hours.iter().position(|&other| other == hour)?].clone();
        let (start, refusals) = (Clock::at(hour, 0), run.record().refusals.len());
        orders.iter().for_each(|&order| run.schedule(start, order));
        for order in [Order::RepairBlock { stretch, track: None }, Order::Restore { stretch, track: None }] {
            run.schedule(start.after(60.0 * f64::from(self.day.minutes_failed)), order);
        }
        run.run_until(Clock::LAST, |_| progress.is_cancelled());
        let mut cost = Cost::default();
        for train in (0..self.day.trains.len() as u32).map(TrainId) {
            let Some(usual) = self.usual.arrival(train) else { continue };
            let Some(arrival) = run.arrival(train) else {
                cost.stranded += 1;
                continue;
            };
            let at_calls = run.delays(train).zip(self.usual.delays(train));
            let added = at_calls.filter_map(|(late, usual)| Some(late?.saturating_sub(usual?))).max();
            let seconds = added.unwrap_or((arrival.0 - usual.0).max(0.0) as u32);
            cost.delayed.extend((seconds >= LATE_FROM).then_some((train, seconds)));
        }
        cost.delayed.sort_by_key(|&(_, seconds)| Reverse(seconds));
        let is_refused = |refusal: &Refusal| matches!(refusal.order, Order::Establish { .. });
        let has_block = stretch.sections().any(|id| run.world().line().section(id).block != BlockSystem::Bt);
        cost.is_bt_refused = has_block && run.record().refusals[refusals..].iter().any(is_refused);
        (!progress.is_cancelled()).then_some(cost)
    }
}
