//! The mode that a BT or BTV needs each of its stations to stay in (RCF 4.4.2.1.6, 4.4.3.6.2).

use crate::line::{Control, StationId};
use crate::rules::state::{Charge, Procedure, Stage, World};
use crate::rules::step::{Rule, Verdict, rules};

rules! {
    Procedural TakingPartNeedsMl "taking-part-needs-ml" "4.4.2.1.6",
    Procedural BtvTakingPartNeedsMl "btv-taking-part-needs-ml" "4.4.3.6.2",
    Procedural CtcBtStationsInMc "ctc-bt-stations-in-mc" "F-RCF-01/2021 4.[1] a",
}

/// The procedures that need the station to stay in `control`.
pub fn needs_control<'a>(
    world: World<'a>,
    station: StationId,
    control: Control,
) -> impl Iterator<Item = &'a Procedure> {
    world.procedures().filter(move |procedure| {
        procedure.id.stretch.has_station(station)
            && procedure.stage != Stage::Ended
            && !world.line().is_centre_over(station, procedure.id.stretch)
            && match control {
                // A CTC that has failed can keep no station in MC (RCF 4.2.1.4.4).
                Control::Central => {
                    procedure.is_ctc_bt() && !world.post(station).ctc_failed && !world.post(station).in_emergency
                }
                Control::Local => {
                    procedure.charge == Charge::Stations
                        && !procedure.leaves_out(station)
                        && world.line().centre_over(procedure.id.stretch).is_some()
                }
            }
    })
}

pub fn check_control_change(world: World, station: StationId, control: Control, verdict: &mut Verdict) {
    for procedure in needs_control(world, station, control.other()) {
        verdict.breaks(match control {
            _ if procedure.restoration_ordered => Rule::RestorationUnderWay,
            Control::Local => Rule::CtcBtStationsInMc,
            Control::Central => procedure.regime.pick(Rule::TakingPartNeedsMl, Rule::BtvTakingPartNeedsMl),
        });
    }
}

/// Those that the CTC has to take back before its BT, and can.
pub fn stations_in_ml<'a>(world: World<'a>, procedure: &Procedure) -> impl Iterator<Item = StationId> + use<'a> {
    let stretch = procedure.id.stretch;
    stretch.stations().filter(move |&station| {
        let post = world.post(station);
        !post.closed
            && !post.ctc_failed
            && post.control == Control::Local
            && !world.line().is_centre_over(station, stretch)
    })
}
