//! Where to send RCs when the block fails. Choices are shortlisted by the length of their cantons, and then played.

use super::capacity::{Flow, flow};
use super::probe::{self, on_first_track};
use super::{Basis, crossing};
use crate::line::{Direction, Layout, SectionId, StationId, Stretch};
use crate::rules::{Charge, TrainId, UNDER_NOTICE, World, telephone};
use crate::sim::Simulation;
use rayon::prelude::*;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Of the sets with one number of RCs, this many are kept to add stations to.
const BEAM: usize = 1000;
/// Of those with the most RCs, this many are played.
const SHORTLIST: usize = 4;

pub struct Staffings {
    /// Carried on to open stations.
    pub stretch: Stretch,
    /// The most trains first, and among equals the least delay.
    pub choices: Vec<Choice>,
}

pub struct Choice {
    pub staffed: Vec<StationId>,
    /// Once BT is in force, with those stations taking part.
    pub run: Simulation,
    pub cantons: Vec<Stretch>,
    /// That of its slowest canton.
    pub flow: Option<Flow>,
    /// The mean, in seconds, over an hour's trains, against the same ones in normal working.
    pub delay: Option<f64>,
}

impl Staffings {
    pub const RCS: RangeInclusive<u8> = 0..=12;
    pub const USUAL_RCS: u8 = 3;
    /// The most that one order can name.
    pub const MOST_STATIONS: usize = 64;

    /// `None` if the stretch has too many stations, or no open one beyond an end.
    pub fn of(layout: &Arc<Layout>, basis: &Basis, stretch: Stretch, rcs: u8) -> Option<Self> {
        let rest = basis.run_on(layout);
        let stretch =
            rest.world().widen(stretch).filter(|stretch| stretch.stations().count() <= Self::MOST_STATIONS)?;
        let mut failed = rest.clone();
        failed.play_out(probe::bt(stretch, None));
        let on_time = mean_journey(rest.clone(), basis, stretch);
        let choice = |staffed: Vec<StationId>| {
            let run = probe::staffed_bt(rest.clone(), stretch, &staffed);
            let cantons = cantons_of(run.world(), stretch);
            let flows: Option<Vec<_>> = cantons.iter().map(|&canton| flow(run.clone(), basis, canton)).collect();
            let flow = flows.into_iter().flatten().min_by(|a, b| a.trains_per_hour.total_cmp(&b.trains_per_hour));
            let delay = mean_journey(run.clone(), basis, stretch).zip(on_time).map(|(late, on_time)| late - on_time);
            Choice { staffed, run, cantons, flow, delay }
        };
        let mut choices: Vec<_> =
            shortlist(failed.world(), basis, stretch, rcs, [1, SHORTLIST]).into_par_iter().map(choice).collect();
        // An RC is not worth sending for a few seconds.
        let trains = |choice: &Choice| choice.flow.map_or(0, |flow| (flow.trains_per_hour * 10.0).round() as i64);
        choices.sort_by_key(|choice| {
            (
                -trains(choice),
                choice.delay.map_or(i64::MAX, |delay| (delay / 60.0).round() as i64),
                choice.staffed.len(),
            )
        });
        Some(Self { stretch, choices })
    }
}

fn cantons_of(world: World, stretch: Stretch) -> Vec<Stretch> {
    let mut cantons: Vec<_> =
        on_first_track(world, stretch).flat_map(|procedure| telephone::cantons(world, procedure)).collect();
    cantons.sort();
    cantons
}

/// From when each of an hour's trains is due until it arrives.
fn mean_journey(mut run: Simulation, basis: &Basis, stretch: Stretch) -> Option<f64> {
    let interval = 3600.0 / f64::from(basis.trains_per_hour);
    let due =
        (0..basis.trains_per_hour).flat_map(|index| Direction::BOTH.map(|way| (way, f64::from(index) * interval)));
    let trains: Vec<_> = due.map(|(heading, seconds)| basis.send(&mut run, stretch, heading, seconds)).collect();
    run.run_to_end();
    let journey =
        |&train: &TrainId| Some(run.record().journeys[train.index()].arrived?.0 - run.departure_time(train).0);
    Some(trains.iter().map(journey).sum::<Option<f64>>()? / trains.len() as f64)
}

/// So many of the best sets for each smaller number of RCs, none included, and so many for the greatest that is of use.
pub(super) fn shortlist(
    failed: World,
    basis: &Basis,
    stretch: Stretch,
    rcs: u8,
    [of_each, of_most]: [usize; 2],
) -> Vec<Vec<StationId>> {
    // A set is a bit for each station, counted from the stretch's first.
    let bit = |id: StationId| 1u64 << (id.0 - stretch.low.0);
    let set_of = |ids: &mut dyn Iterator<Item = StationId>| ids.map(bit).fold(0, |set, bit| set | bit);
    let present = set_of(&mut stretch.stations().filter(|&id| failed.post(id).has_rc));
    // Each part's stations, and the RCs without which none of them can take part.
    let parts: Vec<_> = on_first_track(failed, stretch)
        .map(|procedure| (procedure.id.stretch, procedure.charge))
        .filter(|(other, _)| stretch.contains(*other))
        .map(|(stretch, charge)| {
            let ends = if charge == Charge::Ctc { (bit(stretch.low) | bit(stretch.high)) & !present } else { 0 };
            (stretch, ends)
        })
        .collect();
    let seconds = |section: SectionId| {
        let (line, stretch) = (failed.line(), section.stretch());
        let speed = line.section(section).speed.min(basis.speed).min(UNDER_NOTICE);
        (line.station(stretch.high).km.0 - line.station(stretch.low).km.0) * 1000.0 / speed.metres_per_second()
    };
    let slowest_first = |set: u64| {
        let mut cantons = Vec::new();
        for &(part, ends) in &parts {
            let (taking_part, mut sum) = (if set & ends == ends { set | present } else { 0 }, 0.0);
            for section in part.sections() {
                sum += seconds(section);
                if section.stretch().high == part.high
                    || (taking_part & bit(section.stretch().high) != 0
                        && crossing::has_room_to_cross(failed.line(), section.stretch().high, basis.length))
                {
                    cantons.push(std::mem::take(&mut sum) as u32);
                }
            }
        }
        cantons.sort_by(|a, b| b.cmp(a));
        (cantons, set)
    };
    let moves = parts
        .iter()
        .flat_map(|&(part, ends)| part.inner_stations().map(move |id| bit(id) & !present | ends).chain([ends]));
    let moves: Vec<_> = moves.collect();
    let mut by_count = vec![Vec::new(); usize::from(rcs) + 1];
    by_count[0].push(0u64);
    for count in 0..by_count.len() {
        by_count[count].sort_unstable();
        by_count[count].dedup();
        by_count[count].sort_by_cached_key(|&set| slowest_first(set));
        by_count[count].truncate(BEAM);
        for set in by_count[count].clone() {
            for larger in moves.iter().map(|added| set | added).filter(|&larger| larger != set) {
                by_count.get_mut(larger.count_ones() as usize).into_iter().for_each(|sets| sets.push(larger));
            }
        }
    }
    by_count.retain(|sets| !sets.is_empty());
    let kept = (1..)
        .zip(&by_count)
        .flat_map(|(place, sets)| sets.iter().take(if place == by_count.len() { of_most } else { of_each }));
    kept.map(|set| stretch.stations().filter(|&id| set & bit(id) != 0).collect()).collect()
}
