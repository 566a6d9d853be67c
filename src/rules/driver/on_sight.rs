//! Marcha a la vista: when a driver runs on sight, and which train he then keeps behind (RCF 2.1.2.7.2).

use super::duties::duty;
use crate::line::{Family, Metres, Place, SignalId, SignalKind};
use crate::rules::equipment;
use crate::rules::state::{Train, TrainId, World};
use crate::rules::step::{Rule, rules};

rules! {
    Procedural TrainInCantonAhead "train-in-canton-ahead" "",
}

/// How far short of the train ahead a driver on sight stops (RCF 2.1.2.7.2 a).
pub const GAP_ON_SIGHT: Metres = Metres(50.0);

/// With no notice, a signal that divides cantons may be at stop for a train (RCF 2.1.2.7.2 a, 4.5.1.1.2 a.2.3).
pub fn own_check_is_on_sight(world: World, train: &Train, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    duty(world, train, id).rule == Rule::NoNotice
        && (equipment::has_signal_cantons(world, signal) || equipment::divides_bsl(world, signal))
}

/// Whether the signal may be clear with a train just beyond it, so that running on sight has to go on past it.
pub fn says_nothing_of_the_canton(world: World, train: &Train, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    let is_in_bsl = matches!(signal.place, Place::OpenLine { section, track, .. } if world.family(section.stretch(), track) == Family::Bsl);
    signal.kind == SignalKind::Protection
        || (is_in_bsl && !signal.kind.guards_route() && !world.is_outside_block(train.id))
}

/// The last of the trains on the place, if one on sight may follow them onto it: between two open stations, and all
/// running its way.
pub fn train_to_follow(world: World, train: &Train, place: Place) -> Option<TrainId> {
    let is_between_stations = place.station().is_none_or(|station| world.post(station).closed);
    let has_vehicles = world.state.truth.vehicles.iter().any(|&(_, at)| at == place);
    let mut there = world.in_order(world.state.truth.whereabouts.beside(place));
    there.retain(|other| other.id != train.id && other.is_on(place));
    // A works train may turn round.
    let runs_its_way = |other: &&Train| other.heading == train.heading && world.timetabled(other.id).works.is_none();
    (is_between_stations && !has_vehicles && there.iter().all(runs_its_way)).then_some(())?;
    there.iter().map(|other| other.id).find(|&id| there.iter().all(|other| other.behind != Some(id)))
}
