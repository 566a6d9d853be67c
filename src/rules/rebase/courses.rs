//! For each lesser fault, what the regulation lets the RC choose between.

use crate::line::{Direction, Place, SignalKind, Site, Stretch, Track};
use crate::rules::state::{Fault, Regime, World};
use crate::rules::step::{Order, Rule, Verdict};
use crate::rules::{nominal, telephone};
use strum::IntoEnumIterator;

/// One way of going on, and the rule that allows it or rules it out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Course {
    pub kind: CourseKind,
    pub rule: Rule,
    pub is_lawful: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CourseKind {
    /// The guide takes each train through it, unless told otherwise.
    Rebase,
    DriverPasses,
    UnderBsl,
    Unblock,
    Wait,
    Order(Order),
}

/// A fault, as the order that brought it, with the courses that there are.
#[derive(Clone, Debug, PartialEq)]
pub struct Dilemma {
    pub fault: Order,
    pub courses: Vec<Course>,
}

fn lawful(kind: CourseKind, rule: Rule) -> Course {
    Course { kind, rule, is_lawful: true }
}

/// Rebase or BT, for an exit signal toward the hop or for the block's devices in it.
fn weigh(world: World, hop: Stretch, track: Option<Track>, instead: CourseKind, devices: bool) -> Vec<Course> {
    let under_bt = |track| world.procedure_on(hop, track).is_some_and(|p| p.regime == Regime::Bt && !p.nominal);
    if world.section_of(hop).each_track().filter(|&other| track.is_none_or(|track| track == other)).all(under_bt) {
        return Vec::new();
    }
    let terms = nominal::rebase_terms(world, hop, devices);
    let (Ok(rule) | Err(rule)) = terms;
    let may_order = Verdict::allows(|verdict| {
        telephone::check_establishing(world, Regime::Bt, hop, track, verdict);
        Some(())
    });
    let bt = Order::Establish { regime: Regime::Bt, stretch: hop, track };
    let bt = may_order.then_some(lawful(CourseKind::Order(bt), rule));
    [Course { kind: instead, rule, is_lawful: terms.is_ok() }].into_iter().chain(bt).collect()
}

pub fn lesser_faults(world: World) -> Vec<Dilemma> {
    let (line, mut found) = (world.line(), Vec::new());
    let mut add = |fault, courses| found.push(Dilemma { fault, courses });
    for &(id, fault) in &world.state.truth.signals {
        let signal = world.layout.signal(id);
        let (Some(site), Some(hop)) = (signal.site, world.hop(signal.station, signal.side())) else { continue };
        let courses = match (signal.kind, signal.place) {
            _ if matches!(site, Site::Gate(..)) && world.post(signal.station).closed => {
                vec![lawful(CourseKind::DriverPasses, Rule::PassAtClosedStation)]
            }
            (SignalKind::Exit, _) => {
                weigh(world, hop, Some(world.section_of(hop).usual_track(signal.heading)), CourseKind::Rebase, false)
            }
            (SignalKind::Intermediate | SignalKind::Advance, Place::OpenLine { section, track, .. })
                if line.section(section).block.has_signal_cantons() =>
            {
                let bt = weigh(world, hop, Some(track), CourseKind::DriverPasses, false)
                    .into_iter()
                    .skip(1)
                    .map(|course| Course { rule: Rule::BtAuthorisation, ..course });
                [lawful(CourseKind::DriverPasses, Rule::PassPermissiveSignal)].into_iter().chain(bt).collect()
            }
            (SignalKind::Advance | SignalKind::Preadvance, _) => {
                vec![lawful(CourseKind::DriverPasses, Rule::MostRestrictive)]
            }
            _ => vec![lawful(CourseKind::Rebase, Rule::RebaseOfFaultySignal)],
        };
        add(Order::Signal { site, fault: Some(fault) }, courses);
    }
    for (station, side) in line.station_ids().flat_map(|station| Direction::BOTH.map(|side| (station, side))) {
        if let Some(hop) = world.hop(station, side).filter(|_| world.post(station).points_failed[side as usize]) {
            let mut courses = weigh(world, hop, None, CourseKind::Rebase, false);
            courses
                .iter_mut()
                .take(1)
                .filter(|course| course.is_lawful)
                .for_each(|course| course.rule = Rule::RebaseOfFaultySignal);
            add(Order::Points { station, side, failed: true }, courses);
        }
    }
    for (id, track) in
        line.whole().sections().flat_map(|id| line.section(id).each_track().map(move |track| (id, track)))
    {
        let (stretch, hop) = (id.stretch(), world.widen(id.stretch()).unwrap_or(id.stretch()));
        for fault in Fault::iter().filter(|&fault| world.has_fault(stretch, track, fault)) {
            let courses = match fault {
                Fault::Circuit if line.section(id).block.has_signal_cantons() && world.layout.piece_count(id) > 1 => {
                    let bt = weigh(world, hop, Some(track), CourseKind::DriverPasses, true).into_iter().skip(1);
                    [lawful(CourseKind::DriverPasses, Rule::PassPermissiveSignal)].into_iter().chain(bt).collect()
                }
                Fault::Circuit => weigh(world, hop, Some(track), CourseKind::Rebase, true),
                Fault::Atp if world.block_failed(hop, track) => continue,
                Fault::Atp => vec![lawful(CourseKind::UnderBsl, Rule::AtpOff)],
                Fault::Release => vec![lawful(CourseKind::Unblock, Rule::BemUnblock)],
                Fault::LinePoints => vec![lawful(CourseKind::Wait, Rule::PointsLieWrong)],
                Fault::Vehicles => vec![lawful(CourseKind::Wait, Rule::ArrivalComplete)],
                Fault::Ctc => continue,
            };
            add(Order::Fault { fault, present: true, stretch, track: Some(track) }, courses);
        }
    }
    found
}
