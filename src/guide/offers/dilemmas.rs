//! Each fault, with the courses that are open to the RC.

use super::orders::staffing;
use crate::line::{Control, Track};
use crate::rules::{Action, Course, CourseKind, Dilemma, Fault, Order, Rule, World, rebase, telephone};

pub fn dilemmas(world: World) -> Vec<Dilemma> {
    let (line, mut found) = (world.line(), rebase::lesser_faults(world));
    let mut add = |fault, courses| found.push(Dilemma { fault, courses });
    let failed: Vec<_> =
        line.whole().sections().filter(|id| world.has_fault(id.stretch(), Track::I, Fault::Ctc)).collect();
    for run in failed.chunk_by(|a, b| a.0 + 1 == b.0) {
        let stretch = run[0].stretch().union(run[run.len() - 1].stretch());
        // Under the CTC's BT or BTV, stations take ML as they join it.
        let lost: Vec<_> = world
            .procedures()
            .filter(|procedure| {
                procedure.is_in_force() && telephone::loss_of_control(world, procedure, procedure.id.stretch).is_some()
            })
            .collect();
        let to_ml = |station| {
            let order = if world.post(station).has_rc {
                Order::SetControl(station, Control::Local)
            } else {
                Order::Staff(station)
            };
            let is_useful =
                world.is_cut_off(station) && !lost.iter().any(|procedure| procedure.id.stretch.has_station(station));
            is_useful.then_some((order, Rule::CtcOutOfOrder))
        };
        let concerned = lost.iter().filter(|procedure| procedure.id.stretch.touches(stretch));
        let joining =
            concerned.flat_map(|procedure| staffing(world, procedure)).map(|order| (order, Rule::SituationTold));
        let orders = joining
            .chain(stretch.stations().filter_map(to_ml))
            .filter(|&(order, _)| world.refusal(Action::Order(order)).is_none());
        add(
            Order::Fault { fault: Fault::Ctc, present: true, stretch, track: None },
            orders
                .map(|(order, rule)| Course { kind: CourseKind::Order(order), rule, is_lawful: true })
                .take(4)
                .collect(),
        );
    }

    found
}
