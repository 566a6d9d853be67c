//! How many trains each section can pass. One is sent each way, and the time for which it keeps others out is read off its run.

use super::{Basis, crossing, probe};
use crate::line::{Control, Direction, Family, Layout, Place, Stretch, Track, braking};
use crate::rules::{Charge, Order, TrainId, equipment};
use crate::sim::{Clock, Simulation};
use rayon::prelude::*;
use std::sync::Arc;

/// Between two readings of a train's position.
const TICK_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayOfWorking {
    Normal,
    BtUnderCtc,
    BtStaffed,
    /// By BTV, or on signals where the track that is left has them both ways.
    TrackClosed,
}

impl WayOfWorking {
    pub const ALL: [Self; 4] = [Self::Normal, Self::BtUnderCtc, Self::BtStaffed, Self::TrackClosed];

    pub fn id(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::BtUnderCtc => "bt-ctc",
            Self::BtStaffed => "bt-staffed",
            Self::TrackClosed => "btv",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    /// Seconds from one train to the next on the slowest track, whichever way they run.
    pub headway: f64,
    /// Both ways together.
    pub trains_per_hour: f64,
}

/// For each hop, its flow in each way of working that is possible there.
#[derive(Clone, Debug, Default)]
pub struct Capacity(pub Vec<(Stretch, [Option<Flow>; 4])>);

impl Capacity {
    pub fn of(layout: &Arc<Layout>, basis: &Basis) -> Self {
        let run = basis.run_on(layout);
        let hops: Vec<_> = run.world().every_hop().collect();
        let flows = |hop| WayOfWorking::ALL.map(|way| flow_in(&run, basis, hop, way));
        Self(hops.into_par_iter().map(|hop| (hop, flows(hop))).collect())
    }

    /// The hop that passes the fewest trains.
    pub fn bottleneck(&self, way: WayOfWorking) -> Option<(Stretch, Flow)> {
        let flows = self.0.iter().filter_map(|(hop, flows)| Some((*hop, flows[way as usize]?)));
        flows.min_by(|a, b| a.1.trains_per_hour.total_cmp(&b.1.trains_per_hour))
    }
}

fn flow_in(rest: &Simulation, basis: &Basis, hop: Stretch, way: WayOfWorking) -> Option<Flow> {
    let (world, ends) = (rest.world(), [hop.low, hop.high]);
    let after = |orders: Vec<Order>| {
        let mut run = rest.clone();
        run.play_out(orders);
        run
    };
    let under = |charge, run: Simulation| {
        run.world()
            .procedure_on(hop, Track::I)
            .filter(|procedure| procedure.is_in_force() && procedure.charge == charge)?;
        flow(run, basis, hop)
    };
    let tracks = world.section_of(hop).tracks;
    match way {
        WayOfWorking::Normal => flow(rest.clone(), basis, hop),
        WayOfWorking::BtUnderCtc => {
            world.line().centre_over(hop)?;
            let in_mc = ends.map(|end| Order::SetControl(end, Control::Central));
            under(Charge::Ctc, after([in_mc, probe::bt(hop, None)].concat()))
        }
        WayOfWorking::BtStaffed => under(Charge::Stations, probe::staffed_bt(rest.clone(), hop, &ends)),
        WayOfWorking::TrackClosed if tracks == 1 => None,
        WayOfWorking::TrackClosed if tracks == 2 => {
            let stretch = crossing::between_crossings(world, hop, basis.length);
            let closed = |track| flow(after(probe::closure(world.layout, stretch, track)), basis, stretch);
            let flows = [closed(Track::I)?, closed(Track::II)?];
            flows.into_iter().min_by(|a, b| a.trains_per_hour.total_cmp(&b.trains_per_hour))
        }
        // Each direction still has a track.
        WayOfWorking::TrackClosed => {
            let normal = flow(rest.clone(), basis, hop)?;
            Some(Flow { trains_per_hour: normal.trains_per_hour * f64::from(tracks - 1) / f64::from(tracks), ..normal })
        }
    }
}

/// Of one canton or hop, as the run now works it. `None` if a train cannot get through each way.
pub(super) fn flow(mut run: Simulation, basis: &Basis, stretch: Stretch) -> Option<Flow> {
    let (start, section) = (run.now(), run.world().section_of(stretch).clone());
    let stretch =
        if section.tracks == 1 { crossing::between_crossings(run.world(), stretch, basis.length) } else { stretch };
    let trains = Direction::BOTH.map(|heading| basis.send(&mut run, stretch, heading, 0.0));
    let open = section.each_track().filter(|&track| !run.world().track_closed(stretch, track)).count();
    let may_follow = open > 1
        && matches!(section.block.family(), Family::Ba | Family::Bca | Family::Continuous)
        && section.each_track().all(|track| run.world().procedure_on(stretch, track).is_none());
    let mut readings = [Vec::new(), Vec::new()];
    while may_follow && run.has_future() && run.now() < Clock::LAST {
        for (train, of_train) in trains.into_iter().zip(&mut readings) {
            of_train.extend(run.motion(train).map(|(at, speed)| Reading {
                time: run.now().0,
                at: at.0,
                speed: speed / 3.6,
            }));
        }
        run.run_until(run.now().after(TICK_SECONDS), |_| false);
    }
    run.run_to_end();
    let [up, down] = trains.map(|train| seconds_held(&run, train, start));
    let (held, tracks) = ([up?, down?], trains.map(|train| run.record().journeys[train.index()].legs[0].track));
    if tracks[0] == tracks[1] {
        let headway = held[0].max(held[1]) / 2.0;
        return Some(Flow { headway, trains_per_hour: 3600.0 / headway });
    }
    let headway = |index: usize| {
        let on_signals = may_follow.then(|| longest_blocking(&run, trains[index], tracks[index], &readings[index]));
        on_signals.flatten().unwrap_or(held[index])
    };
    let [up, down] = [0, 1].map(headway);
    Some(Flow { headway: up.max(down), trains_per_hour: (3600.0 / up + 3600.0 / down) * open as f64 / 2.0 })
}

/// Until the train is in, and the last telefonema about it has been sent.
fn seconds_held(run: &Simulation, train: TrainId, start: Clock) -> Option<f64> {
    let arrived = run.record().journeys[train.index()].arrived?;
    let about_it = run.record().deeds.iter().filter(|deed| !deed.action.is_motion());
    let times = about_it.filter(|deed| deed.task.and_then(|task| task.train()) == Some(train)).map(|deed| deed.time.0);
    Some(times.fold(arrived.0, f64::max) - start.0)
}

#[derive(Clone, Copy)]
struct Reading {
    time: f64,
    at: f64,
    /// In m/s.
    speed: f64,
}

/// A train holds each canton from when it would have to brake for its signal until its tail has left it.
fn longest_blocking(run: &Simulation, train: TrainId, track: Track, readings: &[Reading]) -> Option<f64> {
    let (world, service) = (run.world(), run.world().service(train));
    let (heading, sign) = (service.heading(), service.heading().sign());
    let when = |is_there: &dyn Fn(&Reading) -> bool| {
        readings.iter().find(|reading| is_there(reading)).map(|reading| reading.time)
    };
    let pieces = service.journey().sections().flat_map(|section| world.layout.pieces(section, track));
    let inner = service.journey().inner_stations().flat_map(|station| world.through_places(station, track));
    let ends: Vec<Place> = pieces.chain(inner).filter(|&place| equipment::ends_canton(world, place, heading)).collect();
    let mut signals: Vec<_> = ends.into_iter().map(|place| world.layout.end_of(place, heading).0 * sign).collect();
    signals.push(readings.first()?.at * sign);
    signals.sort_by(f64::total_cmp);
    let blocking = signals.windows(2).map(|canton| {
        let needed = when(&|reading| reading.at * sign + braking::stopping_distance(reading.speed).0 >= canton[0]);
        // A train that fills its last station track may stop with its tail just short.
        let left = when(&|reading| reading.at * sign - service.length.0 >= canton[1])
            .or(readings.last().map(|reading| reading.time));
        Some(left? - needed?)
    });
    blocking.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::max)
}
