//! Trains that are sent over a stretch only to see how they fare.

use super::Basis;
use crate::line::{Direction, Layout, Metres, SectionId, StationId, StationSet, Stretch, Track};
use crate::rules::{Charge, Order, Procedure, Regime, Service, TrainId, World};
use crate::sim::Simulation;
use std::sync::Arc;

impl Basis {
    pub(super) fn run_on(&self, layout: &Arc<Layout>) -> Simulation {
        Simulation::at_rest(layout.clone(), self.telefonema_seconds.into())
    }

    /// A train from one end of the stretch to the other, due in so many seconds. It is cut to the shortest station.
    pub(super) fn send(&self, run: &mut Simulation, stretch: Stretch, heading: Direction, seconds: f64) -> TrainId {
        let (line, earlier) = (run.world().line(), run.world().services());
        let room = line.room_between(stretch.start(heading), stretch.end(heading)).0.min(self.length.0);
        let ahead = earlier.iter().filter(|other| other.heading() == heading).count() as u32;
        let number = 1000 + u32::from(line.parity(heading)) + 2 * ahead;
        let service = Service::standard(number, stretch.start(heading), stretch.end(heading));
        run.add_train(Service { speed: self.speed, length: Metres(room), ..service }, seconds)
    }
}

/// The block fails, and BT is ordered.
pub fn bt(stretch: Stretch, track: Option<Track>) -> [Order; 2] {
    [Order::FailBlock { stretch, track }, Order::Establish { regime: Regime::Bt, stretch, track }]
}

/// The track is closed, and BTV is ordered wherever the other one is not signalled both ways.
pub fn closure(layout: &Layout, stretch: Stretch, track: Track) -> Vec<Order> {
    let sections: Vec<_> = stretch.sections().collect();
    let is_two_way = |&id: &SectionId| layout.line.section(id).block.is_two_way();
    let plain = sections.split(is_two_way).filter_map(|run| run.iter().map(|id| id.stretch()).reduce(Stretch::union));
    let btvs = plain.map(|stretch| Order::Establish { regime: Regime::Btv, stretch, track: None });
    [Order::CloseTrack { stretch, track: Some(track) }].into_iter().chain(btvs).collect()
}

/// The block fails with RCs at those stations, which open if they are closed. The CTC hands a stretch over wherever both its ends have one.
pub fn staffed_bt(mut run: Simulation, stretch: Stretch, staffed: &[StationId]) -> Simulation {
    let closed: Vec<_> = staffed.iter().filter(|&&id| run.world().post(id).closed).collect();
    run.play_out(closed.into_iter().map(|&id| Order::SetClosed(id, false)));
    run.play_out(staffed.iter().map(|&id| Order::Staff(id)).chain(bt(stretch, None)));
    let world = run.world();
    let has_rc = |&id: &StationId| world.post(id).has_rc;
    let of_ctc = on_first_track(world, stretch)
        .filter(|procedure| procedure.charge == Charge::Ctc)
        .map(|procedure| procedure.id.stretch);
    let joining = of_ctc
        .filter(|stretch| [stretch.low, stretch.high].iter().all(has_rc))
        .filter_map(|stretch| StationSet::of(stretch.stations().filter(has_rc)));
    let orders: Vec<_> = joining.map(|stations| Order::Join { stations, track: None }).collect();
    run.play_out(orders);
    run
}

pub fn on_first_track<'a>(world: World<'a>, stretch: Stretch) -> impl Iterator<Item = &'a Procedure> {
    world.procedures().filter(move |procedure| procedure.id.track == Track::I && procedure.id.stretch.overlaps(stretch))
}
