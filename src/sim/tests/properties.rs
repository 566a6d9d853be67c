//! Random lines, timetables and faults. `PROPTEST_CASES` sets how many; the seed is fixed.

use super::*;
use crate::edit::{Document, Edit, Plan, Planned, ReadyLayout, StationField, TrackField};
use crate::line::samples::{line_at, safe_blocks, without_exit};
use crate::line::{Control, Direction, Km, Metres, Opening, Speed, StationSet, StationTrack, braking};
use crate::rules::{Action, ClearanceStep, Dispatch, Fault, Interlocking, Rule, SignalFault, State};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::RefCell;
use std::ops::Range;
use strum::IntoEnumIterator;

pub fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4402),
        failure_persistence: None,
        max_global_rejects: cases,
        ..ProptestConfig::default()
    }
}

pub fn standard_line(sections: Range<usize>) -> impl Strategy<Value = Line> {
    let length = prop_oneof![1 => 0.6..3.0, 3 => 3.0..14.0];
    let section = (length, 0..safe_blocks().len(), any::<bool>(), 0..10u8, 0..12u8, 0..10u8);
    (prop::collection::vec(section, sections), 0..22usize, any::<bool>()).prop_map(|(sections, usual, ctc)| {
        let kms: Vec<f64> = [0.0]
            .into_iter()
            .chain(sections.iter().scan(0.0, |km, s| {
                *km += s.0;
                Some(*km)
            }))
            .collect();
        let mut line = line_at(safe_blocks()[usual % safe_blocks().len()], ctc, &kms);
        for (index, &(length, block, own_ctc, variety, extra, station)) in sections.iter().enumerate() {
            let section = &mut line.sections[index];
            if variety < 3 {
                (section.block, section.ctc) = (safe_blocks()[block], own_ctc);
                section.tracks = section.block.standard_tracks();
            }
            section.ctc &= section.block.family().detects_trains();
            match extra {
                0 => section.points.push(Km(kms[index] + length * 0.4)),
                1 => section.speed = Speed(200),
                2 => section.speed = Speed(80),
                3 => section.tracks = *section.block.track_counts().end(),
                _ => {}
            }
            match station {
                0 | 1 => line.stations[index].control = Some(Control::Local),
                2 if index > 0 && line.sections[index - 1].block == line.sections[index].block => {
                    (line.stations[index].opening, line.stations[index].closed) = (Opening::Ac, true);
                    line.stations[index].closed = line.problems().is_empty();
                }
                3 => (line.stations[index].opening, line.stations[index].over_loop) = (Opening::Ac, extra % 2 == 0),
                4 => line = without_exit(line, StationId(index as u16), StationTrack::LOOP, Direction::Up),
                5 => line.stations[index].lacks_ml = true,
                6 if index > 0 => line.stations[index].worked_from = Some(StationId(index as u16 - 1)),
                7 => line.stations[index..].iter_mut().for_each(|station| station.ctc_area = index.to_string()),
                _ => {}
            }
        }
        crate::edit::tests::mended(Document::of_line(line)).unwrap().line
    })
}

/// Every station has a ready layout, and tracks of all lengths, with and without platforms and buffer stops.
fn line_of_real_stations() -> impl Strategy<Value = Line> {
    let tracks = prop::collection::vec(any::<(u8, u16)>(), 5);
    (standard_line(1..6), prop::collection::vec((0..6usize, tracks), 6)).prop_map(|(line, stations)| {
        let mut document = Document::of_line(line);
        for (id, (layout, tracks)) in document.line.station_ids().zip(stations) {
            let mut make = |edit: &dyn Fn(&Line) -> Edit| {
                document = document.edited(&edit(&document.line)).map_or(document.clone(), |(edited, _)| edited);
            };
            make(&|_| Edit::Stations(vec![id], StationField::Layout(ReadyLayout::iter().nth(layout).unwrap())));
            for (index, (kind, number)) in tracks.into_iter().enumerate() {
                let field = match kind % 8 {
                    0 => TrackField::Platform(false),
                    1 => TrackField::BufferStop(Some(Direction::BOTH[usize::from(number % 2)])),
                    _ => TrackField::Length(Some(Metres(f64::from(80 + number % 400)))),
                };
                make(&|line| Edit::StationTrack(id, line.station_tracks(id).cycle().nth(index).unwrap(), field));
            }
        }
        crate::edit::tests::mended(document).unwrap().line
    })
}

/// A third of them standard, a third edited at random and then rid of their errors, and a third with real stations.
pub fn any_line() -> impl Strategy<Value = Line> {
    let whims = prop_oneof![Just(Vec::new()), crate::edit::tests::any_whims(30)];
    let edited = (standard_line(1..6), whims).prop_map(|(line, whims)| crate::edit::tests::reworked(line, &whims));
    prop_oneof![2 => edited, 1 => line_of_real_stations()]
}

/// A scenario that prints as a file that can be run when it fails.
#[derive(Clone)]
pub struct Case(pub Scenario);

impl std::fmt::Debug for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let line = &self.0.layout.line;
        let trains = self.0.trains.iter().map(|train| Planned { first: train.clone(), repeat: None }).collect();
        let plan = Plan { trains, events: self.0.events.clone(), ..Plan::default() };
        out.write_str(&crate::files::to_toml(&Document { line: line.clone(), plan }))
    }
}

/// Trains between any open stations, and troubles that are each put right in the end.
pub fn any_scenario() -> impl Strategy<Value = Case> {
    scenario_on(any_line(), 1..12, 0..5, 3600)
}

/// Trains leave, and troubles begin, within so many seconds.
pub fn scenario_on(
    lines: impl Strategy<Value = Line>,
    trains: Range<usize>,
    troubles: Range<usize>,
    seconds: u32,
) -> impl Strategy<Value = Case> {
    let train = (0..6usize, 0..6usize, 0..seconds, 0..4usize, 0..4u8, 0..128u8);
    let trouble = (0..17u8, 0..6usize, 0..6usize, 0..3u8, 0..seconds, 0..400u32, 0..4000u32);
    (lines, prop::collection::vec(train, trains), prop::collection::vec(trouble, troubles)).prop_map(
        |(line, trains, troubles)| {
            let open: Vec<_> = line.whole().stations().filter(|&id| !line.station(id).closed).collect();
            // The six picks are spread over a line that has more stations.
            let spread = |pick: usize| pick * open.len().max(6) / 6;
            let pair = |a: usize, b: usize| {
                (open[spread(a) % open.len()], open[(spread(a) + 1 + b % (open.len() - 1)) % open.len()])
            };
            let at = |seconds: u32| Clock::at(8, 0).after(f64::from(seconds));
            let mut scenario = scenario(line.clone(), &[], &[]);
            for (number, (a, b, time, speed, whole, stops)) in (1..).zip(trains) {
                let (low, high) = (open[0], open[open.len() - 1]);
                let (from, to) = [(low, high), (high, low), pair(a, b), pair(a, b)][usize::from(whole)];
                let journey = Stretch::between(from, to);
                let halts =
                    line.halt_ids().filter(|&id| line.lies_in(line.halt(id).km, journey) && stops % 2 == 1).collect();
                let stops = journey.inner_stations().filter(|id| stops >> (id.0 % 6) & 1 == 1).collect();
                let service = Service {
                    stops,
                    halts,
                    speed: Speed([60, 100, 160, 200][speed]),
                    length: Metres(100.0 + 100.0 * speed as f64),
                    shunts: time % 9 != 0,
                    starts_on: Some(StationTrack::LOOP)
                        .filter(|&track| time % 4 == 0 && line.has_way_on(from, track, Direction::of_travel(from, to)))
                        .map(|track| line.track_number(from, track)),
                    ..Service::standard(number, from, to)
                };
                let service = cut_to_fit(service, &line);
                let next =
                    line.section_beside(from, service.heading()).map_or(to, |id| id.stretch().end(service.heading()));
                let works =
                    crate::rules::Works { track: Track((a % 2) as u8), minutes: 1 + time % 50, returns: b % 2 == 0 };
                let at_work =
                    Service { to: next, stops: Vec::new(), halts: Vec::new(), works: Some(works), ..service.clone() };
                let [at_work, ordinary] = [at_work, service].map(|service| Timetabled::untimed(service, at(time)));
                let can_work = time % 13 == 0 && at_work.fault(&line, |id| line.station(id).closed).is_none();
                scenario.trains.push(if can_work { at_work } else { ordinary });
            }
            for (kind, a, b, track, start, delay, lasts) in troubles {
                let (station, other) = pair(a, b);
                let stretch = Stretch::between(station, other);
                let track = (track < line.tracks_along(stretch)).then_some(Track(track));
                let (order_at, end) = (at(start + delay), at(start + delay + lasts));
                let (establish, restore) = (
                    |regime, track| Order::Establish { regime, stretch, track },
                    |track| Order::Restore { stretch, track },
                );
                let beside = track.map(|track| Track(1 - track.0.min(1)));
                let last_contravia = if track == Some(Track::I) {
                    stretch.sections().next_back().unwrap()
                } else {
                    stretch.first_section()
                }
                .stretch();
                let changes = |track| changes(stretch, track, [order_at, end], start);
                let lesser = |order: Order| {
                    [(at(start), order)].into_iter().chain(order.remedy().map(|remedy| (end, remedy))).collect()
                };
                let sites = line.signal_sites(station);
                scenario.events.extend(match kind {
                    0..=2 => vec![
                        (at(start), Order::FailBlock { stretch, track }),
                        (order_at, establish(Regime::Bt, track)),
                        (end, Order::RepairBlock { stretch, track }),
                        (end, restore(track)),
                    ],
                    3 | 4 => vec![
                        (at(start), Order::CloseTrack { stretch, track }),
                        (order_at, establish(Regime::Btv, beside)),
                        (at(start + delay + lasts / 2), Order::ReopenTrack { stretch: last_contravia, track }),
                        (end, Order::ReopenTrack { stretch, track }),
                        (end, restore(beside)),
                    ],
                    6 | 7 => [
                        vec![
                            (at(start), Order::FailBlock { stretch, track }),
                            (order_at, establish(Regime::Bt, track)),
                        ],
                        [(at(start + delay + lasts / 8), true), (end, false)]
                            .into_iter()
                            .filter(|_| kind == 7)
                            .map(|(time, present)| (time, Order::Fault { fault: Fault::Ctc, present, stretch, track }))
                            .collect(),
                        changes(track),
                        vec![(end, Order::RepairBlock { stretch, track }), (end, restore(track))],
                    ]
                    .concat(),
                    8 | 9 => [
                        vec![
                            (at(start), Order::CloseTrack { stretch, track }),
                            (order_at, establish(Regime::Btv, beside)),
                        ],
                        changes(beside),
                        vec![(end, Order::ReopenTrack { stretch, track }), (end, restore(beside))],
                    ]
                    .concat(),
                    10 | 11 => lesser(Order::Fault {
                        fault: Fault::iter().cycle().nth(delay as usize).unwrap(),
                        present: true,
                        stretch,
                        track,
                    }),
                    12 | 13 if !sites.is_empty() => lesser(Order::Signal {
                        site: sites[delay as usize % sites.len()],
                        fault: Some(if start % 2 == 0 { SignalFault::AtStop } else { SignalFault::Dark }),
                    }),
                    16 => vec![(at(start), Order::NotifySpeed { stretch, track, speed: Speed(50) })],
                    14 => lesser(Order::Points { station, side: Direction::of_travel(station, other), failed: true }),
                    15 => {
                        let part_time: Vec<_> =
                            line.station_ids().filter(|&id| line.station(id).opening == Opening::Ac).collect();
                        let station = part_time.get(a % part_time.len().max(1)).copied().unwrap_or(station);
                        if line.station(station).closed {
                            vec![(at(start), Order::SetClosed(station, false))]
                        } else {
                            lesser(Order::SetClosed(station, true))
                        }
                    }
                    _ => vec![
                        (at(start), Order::Staff(station)),
                        (order_at, Order::SetControl(station, Control::Local)),
                        (end, Order::SetControl(station, Control::Central)),
                    ],
                });
            }
            Case(scenario)
        },
    )
}

/// As long as the tracks that it stands on allow, and so perhaps longer than a station that it runs through.
fn cut_to_fit(service: Service, line: &Line) -> Service {
    let mut train = Timetabled::untimed(service, Clock::at(8, 0));
    while let Some(ServiceFault::TooLong { room, .. }) = train.fault(line, |_| false) {
        train.service.length = room;
    }
    train.service
}

/// Between two times: RCs come, the two ends take over, and stations between them join and leave.
fn changes(stretch: Stretch, track: Option<Track>, [from, until]: [Clock; 2], pick: u32) -> Vec<(Clock, Order)> {
    let inner: Vec<_> = stretch.inner_stations().collect();
    let one =
        |number: u32| StationSet::only(inner.get(number as usize % inner.len().max(1)).copied().unwrap_or(stretch.low));
    let orders = [
        Order::Join { stations: StationSet::of([stretch.low, stretch.high]).unwrap(), track },
        Order::Withdraw { stations: one(pick), track },
        Order::Join { stations: one(pick / 3), track },
        Order::Withdraw { stations: one(pick / 9), track },
    ];
    let timed =
        (0..).zip(orders).map(|(index, order)| (from.after((until.0 - from.0) * f64::from(index) / 4.0), order));
    stretch
        .stations()
        .map(|id| (from, Order::Staff(id)))
        .chain(timed.map(|(time, order)| (Clock(time.0.floor()), order)))
        .collect()
}

pub fn check_safe_and_complete(run: &Simulation) -> Result<(), TestCaseError> {
    prop_assert_eq!(&run.record().hazards, &[]);
    fn rows<T: std::fmt::Debug>(items: impl IntoIterator<Item = T>) -> String {
        items.into_iter().map(|item| format!("\n{item:?}")).collect()
    }
    let world = run.world();
    let stuck = || {
        rows(run.advice())
            + &rows(world.trains())
            + &rows(world.routes())
            + &rows(world.procedures())
            + &rows(world.changes())
            + &rows(world.clearances())
            + &rows([world.troubles()])
            + &rows([world.recoveries()])
    };
    prop_assert!(run.have_all_arrived(), "stranded: {}", stuck());
    prop_assert!(run.advice().is_empty() && run.world().routes().next().is_none(), "left over: {}", stuck());
    Ok(())
}

/// Runs on, within a time that only a run going round in circles exceeds.
pub fn finish(run: &mut Simulation) {
    run.run_until(Clock::at(40, 0), |_| false);
}

/// Those of the block, and those of trains in trouble.
pub fn formulas_by_subject() -> (&'static [Formula], &'static [Formula]) {
    Formula::ALL.split_at(Formula::ALL.iter().position(|&formula| formula == Formula::AskShunt).unwrap())
}

/// It also holds that the random runs, between them, send every telefonema of the block.
#[test]
fn following_the_guide_gives_no_hazard_and_strands_no_train() {
    let unsent = RefCell::new(formulas_by_subject().0.to_vec());
    let follow_the_guide = |Case(scenario)| {
        let mut run = Simulation::new(&scenario, Staffing::Automatic);
        run.records_running = true;
        finish(&mut run);
        check_safe_and_complete(&run)?;
        unsent.borrow_mut().retain(|&formula| run.senders(formula).is_empty());

        // Replayed against the rulebook alone, every action of the run is lawful.
        let mut state = State::at_start(run.railway());
        for deed in &run.record().deeds {
            prop_assert_eq!(run.railway().view(&state).breaches(deed.action), [], "{:?}", deed);
            run.railway().perform(&mut state, deed.action).unwrap();
        }
        prop_assert_eq!(&state, run.world().state);
        Ok(())
    };
    // Some telefonemas need a long BTV that ends under a train, which is rare among lines of every block.
    let double_track = any::<bool>().prop_map(|ctc| crate::line::samples::line(crate::line::BlockSystem::Bad, ctc));
    for (cases, scenarios) in
        [(1500, any_scenario().boxed()), (600, scenario_on(double_track, 6..12, 1..3, 3600).boxed())]
    {
        TestRunner::new(config(cases)).run(&scenarios, follow_the_guide).unwrap_or_else(|failure| panic!("{failure}"));
    }
    // The time interval is not safe, and so is on none of these lines.
    assert_eq!(unsent.into_inner(), [Formula::FlightAsk, Formula::FlightGrant, Formula::FlightArrival]);
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn bt_carries_every_train_although_the_block_is_never_repaired(Case(mut scenario) in any_scenario()) {
        let keeps = |order: &Order| matches!(order, Order::FailBlock { .. } | Order::Establish { regime: Regime::Bt, .. });
        scenario.events.retain(|(_, order)| keeps(order));
        let mut run = Simulation::new(&scenario, Staffing::Automatic);
        finish(&mut run);
        // A BT that the stations' modes rule out leaves its trains with no block at all.
        prop_assume!(run.record().refusals.iter().all(|refusal| matches!(refusal.breach.rule, Rule::OneRegimePerTrack | Rule::NoSuchEquipment)));
        check_safe_and_complete(&run)?;
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn playing_speed_changes_nothing_and_trains_brake_on_the_curve(Case(scenario) in any_scenario(), stride in 0.7..9.0) {
        let mut whole = Simulation::new(&scenario, Staffing::Automatic);
        let mut stepped = whole.clone();
        whole.run_to_end();
        let trains = || (0..scenario.trains.len() as u32).map(TrainId);
        while stepped.has_future() {
            let before: Vec<_> = trains().map(|id| stepped.motion(id)).collect();
            stepped.run_until(stepped.now().after(stride), |_| false);
            for (id, was) in trains().zip(before) {
                let (Some((_, was)), Some((_, is))) = (was, stepped.motion(id)) else { continue };
                prop_assert!((was - is) / 3.6 <= braking::DECELERATION * stride + 1e-3, "{id:?} at {}: {was} to {is}", stepped.now());
            }
        }
        prop_assert!(whole.record() == stepped.record());
    }

    #[test]
    fn nothing_lawful_that_a_user_does_gives_a_hazard(Case(scenario) in any_scenario(), whims in any_whims()) {
        prop_assert_eq!(&meddle(&scenario, &whims, |_| true).record().hazards.clone(), &[]);
    }

    /// Sending a train on is left out: a user's own regulation may lawfully jam a line.
    #[test]
    fn the_guide_finds_its_way_back_from_any_detour(Case(scenario) in any_scenario(), whims in any_whims()) {
        let detour = |action: &Action| match action {
            Action::Dispatch(_, step) => !matches!(step, Dispatch::Ask | Dispatch::Grant | Dispatch::Book { .. }),
            Action::Interlocking(step) => matches!(step, Interlocking::CancelRoute(_) | Interlocking::CloseSignal(_)),
            Action::Rebase(..) | Action::Clearance(_, ClearanceStep::Obtain(_)) => false,
            _ => true,
        };
        check_safe_and_complete(&meddle(&scenario, &whims, detour))?;
    }
}

/// Pauses in seconds, each with a pick among the lawful actions.
pub fn any_whims() -> impl Strategy<Value = Vec<(u8, u16)>> {
    prop::collection::vec(any::<(u8, u16)>(), 0..80)
}

fn meddle(scenario: &Scenario, whims: &[(u8, u16)], allowed: impl Fn(&Action) -> bool) -> Simulation {
    let mut run = Simulation::new(scenario, Staffing::Automatic);
    for &(pause, pick) in whims {
        run.run_until(run.now().after(f64::from(pause)), |_| false);

        let lawful: Vec<_> = crate::guide::every_choice(run.world())
            .into_iter()
            .filter(|&action| allowed(&action) && run.refusal(action).is_none())
            .collect();
        if let Some(&action) = lawful.get(usize::from(pick) % lawful.len().max(1)) {
            run.do_step(action);
        }
    }
    finish(&mut run);
    run
}
