//! Vehicles that roll away by themselves (RCF 3.6.1.2). They take the points as they lie, and heed no signal.

use super::errands::assign;
use crate::line::{Chainage, Outlet, Place};
use crate::rules::driver;
use crate::rules::state::{Cause, ErrandKind, Railway, State, TrainId};
use crate::rules::step::{Rule, rules};

rules! {
    Procedural VehiclesSecured "vehicles-secured" "3.5.2.5.2",
    Explanatory RunawayWarning "runaway-warning" "3.6.1.2.2",
    Procedural RunawayHoldsTrack "runaway-holds-track" "3.6.1.2.3",
    Explanatory RunawayRoutedClear "runaway-routed-clear" "3.6.1.2.4",
}

/// They are first seen on the station's points, and roll toward the end of the line.
pub fn roll_away(
    railway: &Railway,
    state: &mut State,
    id: TrainId,
    outlet: Outlet,
    rests_at: Option<Chainage>,
) -> Option<()> {
    let last = railway.layout.line.whole().end(outlet.side);
    assign(railway, state, id, ErrandKind::Runaway, (outlet.station, last));
    driver::come_onto_the_line(railway, state, id, Place::Points(outlet.straight()));
    state.truth.trains.of_mut(id)?.standing = false;
    if let Some(at) = rests_at {
        state.stop(id, Cause::Failure, Some(railway.layout.line.locate(at)?.1));
    }
    Some(())
}
