//! Trains fail, set back and meet dangers at random moments of random runs, and the guide is followed throughout.

use super::locality::check_moment;
use super::properties::{Case, any_scenario, check_safe_and_complete, config, formulas_by_subject, scenario_on};
use super::*;
use crate::rules::ServiceKind;

use crate::guide;
use crate::line::{Chainage, Crossing, Direction, Metres};
use crate::rules::{Action, Incident};

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use std::cell::RefCell;

/// Seconds since the last one, the kind, a pick of train or place, and seconds until it is put right.
type Whim = (u16, u8, u16, u16);

fn any_whims() -> impl Strategy<Value = Vec<Whim>> {
    prop::collection::vec((0..900u16, 0..13u8, any::<u16>(), 1..1800u16), 1..5)
}

/// With a level crossing halfway along each section.
fn with_crossings(mut scenario: Scenario) -> Scenario {
    let mut line = scenario.layout.line.clone();
    let middles =
        line.whole().sections().map(|id| line.open_line(id)).map(|[low, high]| Metres(low.0.midpoint(high.0)).km());
    line.crossings = middles.map(|km| Crossing { km, protected: true }).collect();
    scenario.layout = Arc::new(Layout::draft(line));
    scenario
}

/// What happens now, and what later. No block can save a train from a danger that arises right in front of it, so
/// dangers arise only where every train could still stop.
fn orders_for(run: &Simulation, (_, kind, pick, _): Whim) -> Option<(Vec<Incident>, Option<Incident>)> {
    let (world, pick) = (run.world(), usize::from(pick));
    let line = world.line();
    let train = || {
        let train = world.trains().get(pick % world.trains().len().max(1))?;
        Some((
            world.service(train.id).number,
            Chainage::from(run.motion(train.id)?.0).moved(Metres((pick % 6000) as f64), train.heading),
        ))
    };
    let hops: Vec<_> = world.every_hop().collect();
    let hop = *hops.get(pick % hops.len().max(1))?;
    let (track, side) = (Track((pick / 7) as u8 % world.section_of(hop).tracks), Direction::BOTH[pick / 3 % 2]);
    let outlet = crate::line::Outlet { station: hop.start(side), side, track };
    let at = Chainage::from(line.crossings[hop.first_section().index()].km);
    let is_near = |train: &crate::rules::Train| {
        run.motion(train.id).is_some_and(|(head, speed)| {
            let speed = speed / 3.6 + 10.0;
            (head.0 - at.metres().0).abs() < 1000.0 + 20.0 * speed + speed * speed
        })
    };
    let is_safe = !world.trains().iter().any(is_near);
    // Nor can anybody stop runaway vehicles short of one.
    world.trains().iter().all(|train| world.timetabled(train.id).kind != ServiceKind::Runaway).then_some(())?;
    Some(match kind {
        0 => (vec![train().map(|(train, at)| Incident::FailTrain { train, at })?], None),
        1 => (
            vec![train().map(|(train, at)| Incident::FailTrain { train, at })?],
            Some(Incident::RepairTrain(train()?.0)),
        ),
        2 => {
            let (train, at) = train()?;
            let station = world.widen(line.locate(at)?.0.stretch())?.end(side);
            let rescue = Incident::SendRescue { train, station, engine: 9100 + pick as u32 % 100 };
            (vec![Incident::FailTrain { train, at }, rescue], (pick % 3 == 0).then_some(Incident::RepairTrain(train)))
        }
        3 | 4 => (vec![Incident::SetBack { train: train()?.0, asked: kind == 4 }], None),
        5 => (vec![Incident::SetBack { train: train()?.0, asked: false }], Some(Incident::CancelSetBack(train()?.0))),
        6 => (vec![Incident::DivideTrain(train()?.0)], None),
        7 if is_safe => (
            vec![Incident::Obstruction { at, track, present: true }],
            Some(Incident::Obstruction { at, track, present: false }),
        ),
        8 if is_safe => (
            vec![Incident::Crossing { at, failed: true }],
            (pick % 2 == 0).then_some(Incident::Crossing { at, failed: false }),
        ),
        9 | 10 => (vec![Incident::Shunt { outlet, minutes: 1 + pick as u32 % 20, outside: kind == 9 }], None),
        11 => (vec![Incident::Works { hop, track, minutes: 1 + pick as u32 % 40 }], None),
        12 if world.trains().is_empty()
            && world.recoveries().gangs.is_empty()
            && !world.has_dangers()
            && run.coming_trains().is_empty() =>
        {
            (vec![Incident::Runaway { outlet, rests_at: (pick % 2 == 0).then_some(at), number: None }], None)
        }
        _ => return None,
    })
}

/// Returns the run, and the scenario with every order that was given. An RC who is left with a train that cannot move
/// gives one of the orders that the guide offers.
fn play(scenario: &Scenario, whims: &[Whim], is_checked: bool) -> (Simulation, Scenario, Result<(), TestCaseError>) {
    let mut played = with_crossings(scenario.clone());
    let (mut run, mut checks) = (Simulation::new(&played, Staffing::Automatic), Ok(()));
    let mut run_until = |run: &mut Simulation, limit| {
        _ = run.run_until(limit, |run| {
            if is_checked && checks.is_ok() {
                checks = check_moment(run);
            }
            false
        })
    };
    let mut give = |run: &mut Simulation, seconds: u16, incident: Incident| {
        let time = Clock(run.now().0.floor() + 1.0 + f64::from(seconds));
        if Order::from(incident).fits(run.world().line()) {
            played.events.push((time, incident.into()));
            run.schedule(time, incident.into());
        }
    };
    // Nobody can keep runaway vehicles off a closed track.
    let closes_a_track = scenario.events.iter().any(|(_, order)| matches!(order, Order::CloseTrack { .. }));
    for &whim @ (pause, .., lasts) in whims {
        let limit = run.now().after(1.0 + f64::from(pause));
        run_until(&mut run, limit);
        let is_doomed = |incident: &Incident| matches!(incident, Incident::Runaway { .. }) && closes_a_track;
        let (now, later) = orders_for(&run, whim).filter(|(now, _)| !now.iter().any(is_doomed)).unwrap_or_default();
        now.into_iter().for_each(|incident| give(&mut run, 0, incident));
        later.into_iter().for_each(|incident| {
            give(&mut run, if matches!(incident, Incident::CancelSetBack(_)) { lasts / 6 } else { lasts }, incident)
        });
    }
    for round in 0..20 {
        let limit = run.now().after(Clock::DAY);
        run_until(&mut run, limit);
        let lawful = guide::orders_called_for(run.world()).into_iter().filter(|&order| {
            let action = Action::Order(order);
            let mut provided = run.clone();
            provided.provide(action.service(run.world().line()));
            provided.world().refusal(action).is_none()
        });
        let offered: Vec<_> = lawful
            .filter_map(|order| if let Order::Incident(incident) = order { Some(incident) } else { None })
            .collect();
        let Some(&incident) = offered.get((round + whims[0].2 as usize) % offered.len().max(1)) else { break };
        give(&mut run, 0, incident);
    }
    (run, played, checks)
}

fn check(scenario: &Scenario, whims: &[Whim], is_checked: bool) -> Result<Simulation, TestCaseError> {
    let (run, played, checks) = play(scenario, whims, is_checked);
    let outcome = checks.and_then(|()| check_safe_and_complete(&run));
    outcome
        .map_err(|failure| TestCaseError::fail(format!("{failure}\nas played:\n{:?}\nend of file", Case(played))))?;
    Ok(run)
}

/// It also holds that the random runs, between them, send every telefonema of trouble that needs no mistake.
#[test]
fn following_the_guide_through_trouble_gives_no_hazard_and_strands_no_train() {
    let unsent = RefCell::new(formulas_by_subject().1.to_vec());
    let follow_the_guide = |(Case(scenario), whims): (Case, Vec<Whim>)| {
        let run = check(&scenario, &whims, false)?;
        unsent.borrow_mut().retain(|&formula| run.senders(formula).is_empty());
        Ok(())
    };
    TestRunner::new(config(1500))
        .run(&(any_scenario(), any_whims()), follow_the_guide)
        .unwrap_or_else(|failure| panic!("{failure}"));
    use Formula::*;
    assert_eq!(unsent.into_inner(), [RefuseSetBackCancel, ResumeAfterExit, OverrunReport, OrderWithdrawn]);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn advice_that_is_kept_up_to_date_equals_advice_afresh(Case(scenario) in scenario_on(properties::standard_line(2..9), 3..14, 0..3, 3600), whims in any_whims()) {
        let (_, played, checks) = play(&scenario, &whims, true);
        checks.map_err(|failure| TestCaseError::fail(format!("{failure}\nas played:\n{:?}\nend of file", Case(played))))?;
    }
}
