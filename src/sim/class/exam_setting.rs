//! An exam made from a seed: a trouble somewhere on the line, and trains that have to get through it.

use crate::line::{Chainage, Outlet};
use crate::line::{Direction, Layout, Line, Metres, Stretch, Track};
use crate::rules::Incident;
use crate::rules::{Order, Regime, Service};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Scenario, Staffing, Timetabled};
use crate::sim::run::Simulation;
use std::sync::Arc;

const START: Clock = Clock::at(8, 0);

const MOST_DRAFTS: usize = 60;

/// SplitMix64, written out so that a seed gives the same exam in every release.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % count.max(1) as u64) as usize
    }

    fn minutes(&mut self, least: usize, most: usize) -> f64 {
        60.0 * (least + self.below(most - least + 1)) as f64
    }
}

/// `None` if no draft can be played to its end on that line, as when no train can run on it.
pub fn set_exam(layout: &Arc<Layout>, seed: u32) -> Option<Scenario> {
    let mut dice = Dice(seed.into());
    (0..MOST_DRAFTS).find_map(|_| draft(layout, &mut dice))
}

/// The same with one of its trains failed, to be fetched or repaired, or with a shunt in its way.
pub fn set_exam_with_incident(layout: &Arc<Layout>, seed: u32) -> Option<Scenario> {
    let mut dice = Dice(seed.into());
    (0..MOST_DRAFTS).find_map(|_| with_incident(draft(layout, &mut dice)?, &mut dice))
}

fn with_incident(mut scenario: Scenario, dice: &mut Dice) -> Option<Scenario> {
    let (run, id) = (played(&scenario)?, crate::rules::TrainId(1));
    let (service, leg) = (run.world().service(id), run.record().journeys[id.index()].legs.first()?);
    let ([low, high], train) =
        (scenario.layout.line.open_line(Stretch::between(leg.from, leg.to).first_section()), service.number);
    let (at, hop) = (Chainage::from(Metres(low.0.midpoint(high.0))), run.world().hop(leg.from, service.heading())?);
    let (failure, side) = ((START, Incident::FailTrain { train, at }), Direction::BOTH[dice.below(2)]);
    let incidents = match dice.below(3) {
        0 => vec![
            failure,
            (START, Incident::SendRescue { train, station: hop.end(side), engine: Incident::USUAL_ENGINE + 10_000 }),
        ],

        1 => vec![failure, (Clock(leg.departed.0.ceil() + 1200.0), Incident::RepairTrain(train))],
        _ => vec![(
            START,
            Incident::Shunt {
                outlet: Outlet { station: hop.end(side), side: side.opposite(), track: leg.track },
                minutes: 10,
                outside: true,
            },
        )],
    };
    // The block stays as it is for as long as the incident may last.
    scenario.events.iter_mut().filter(|(time, _)| *time > START).for_each(|(time, _)| *time = time.after(3600.0));
    scenario.events.extend(incidents.into_iter().map(|(time, incident)| (time, incident.into())));
    played(&scenario).map(|_| scenario)
}

fn draft(layout: &Arc<Layout>, dice: &mut Dice) -> Option<Scenario> {
    let line = &layout.line;
    let open: Vec<_> = line.station_ids().filter(|&id| !line.station(id).closed).collect();
    let first = dice.below(open.len().checked_sub(1)?);
    let stretch = Stretch { low: open[first], high: *open.get(first + 1 + dice.below(3) / 2)? };
    let (section, track) =
        (line.section(stretch.first_section()), Track(dice.below(line.tracks_along(stretch).into()) as u8));
    let (on, beside) = (Some(track), Some(Track(1 - track.0.min(1))));
    let (events, heading) = match dice.below(5) {
        _ if section.block == crate::line::BlockSystem::Bt => (Vec::new(), Direction::Up),
        0 | 1 if !section.block.is_two_way() => (
            vec![
                Order::CloseTrack { stretch, track: beside },
                Order::Establish { regime: Regime::Btv, stretch, track: on },
            ],
            track.normal_direction().opposite(),
        ),
        _ => (
            vec![Order::FailBlock { stretch, track: on }, Order::Establish { regime: Regime::Bt, stretch, track: on }],
            track.normal_direction(),
        ),
    };
    let first_departure = START.after(dice.minutes(4, 7));
    let runs = [
        (track.normal_direction(), Clock(START.0 - dice.minutes(2, 20))),
        (heading, first_departure),
        (Direction::BOTH[dice.below(2)], first_departure.after(dice.minutes(3, 9))),
    ];
    let hundreds = 100 * (10 + dice.below(80)) as u32;
    let trains =
        (0..).zip(runs).map(|(index, (heading, depart))| train(line, stretch, heading, hundreds + 2 * index, depart));
    let events = events.into_iter().map(|order| (START, order)).collect();
    let mut scenario = Scenario { layout: layout.clone(), trains: trains.collect(), events, mistakes: Vec::new() };
    // With time to spare for a trainee who takes a longer lawful way.
    let end = Clock((played(&scenario)?.now().0 / 60.0).ceil() * 60.0 + 120.0);
    if let Some(remedy) = scenario.events.first().and_then(|(_, trouble)| trouble.remedy()) {
        scenario.events.extend([(end, remedy), (end, Order::Restore { stretch, track: on })]);
    }
    let run = played(&scenario)?;
    let is_sent = run.record().messages.iter().any(|message| message.telefonema.notice.is_some());
    (is_sent || (scenario.events.is_empty() && !run.record().messages.is_empty())).then_some(scenario)
}

fn train(line: &Line, stretch: Stretch, heading: Direction, number: u32, depart: Clock) -> Timetabled {
    let room = line.room_between(stretch.start(heading), stretch.end(heading)).0.min(Service::STANDARD_LENGTH.0);
    let service =
        Service::standard(number + u32::from(line.parity(heading)), stretch.start(heading), stretch.end(heading));
    Timetabled { calls: Vec::new(), service: Service { length: Metres(room), ..service }, depart }
}

/// The run, if automatic staff get every train through with no order refused.
fn played(scenario: &Scenario) -> Option<Simulation> {
    let mut run = Simulation::new(scenario, Staffing::Automatic);
    run.run_to_end();
    (run.record().refusals.is_empty() && run.is_over()).then_some(run)
}
