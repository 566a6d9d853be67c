//! Lines whose equipment, or whose command, is not the standard one.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{
    Control, Crossing, Crossover, Direction, Gate, Halt, HaltId, Km, Opening, Place, SignalKind, Speed, SpeedLimit,
    StationSignal, StationTrack,
};
use crate::rules::{Action, Interlocking, Move, Rule, equipment};
use crate::text::Language;

impl Simulation {
    /// The kms at which the train came to a stand.
    fn stands(&self, train: u32) -> Vec<f64> {
        let halts = self.record().deeds.iter().filter(|deed| deed.action == Action::Move(TrainId(train), Move::Halt));
        let path = &self.record().journeys[TrainId(train).index()].path;
        halts
            .filter_map(|deed| path.iter().rfind(|point| point.time <= deed.time))
            .map(|at| at.position.km().0)
            .collect()
    }

    fn notice_text(&self) -> String {
        let message = self.record().messages.iter().find(|message| message.telefonema.notice.is_some()).unwrap();
        Language::Es.telefonema(&Default::default(), self.world(), &message.telefonema, None).text
    }

    fn cites(&self, rule: Rule) -> bool {
        self.record().deeds.iter().any(|deed| deed.rule == Some(rule))
    }
}

#[test]
fn with_no_entry_signal_the_advance_signal_announces_a_stop_inside_the_station() {
    let mut run = Simulation::new(&bundled("nominal-bt").scenario().unwrap(), Staffing::Automatic);
    assert!(run.run_until(Clock::LAST, |run| {
        run.world().route_for(TrainId(0), B, crate::line::Direction::Down).is_some_and(|route| route.open)
    }));
    let world = run.world();
    let (advance, _) = world.layout.signals().find(|(_, signal)| signal.station == B && signal.name == "E'1").unwrap();
    assert_eq!(equipment::aspect(world, advance), crate::rules::Aspect::AnuncioDeParada);
}

#[test]
fn a_train_stops_at_the_halts_where_it_calls_and_before_an_unprotected_crossing() {
    let mut line = line(Blau, false);
    line.halts.push(Halt { code: "H".into(), name: "H".into(), km: Km(4.0) });
    line.crossings = vec![Crossing { km: Km(2.0), protected: true }, Crossing { km: Km(6.0), protected: false }];
    let mut calling = train(1, A, B, "08:00");
    calling.service.halts.push(HaltId(0));
    let run = run(line, &[calling, train(2, B, A, "09:00")], &[]);
    assert_eq!((run.stands(0), run.stands(1)), (vec![4.0, 6.0, 10.375], vec![6.0, -0.375]));
}

#[test]
fn a_limit_binds_on_its_track_alone_and_a_notice_lists_what_is_temporary() {
    let mut line = line(Bad, false);
    let limit = SpeedLimit { from: Km(-1.0), to: Km(11.0), speed: Speed(60), track: ON_I, temporary: true };
    line.limits =
        vec![limit, SpeedLimit { from: Km(3.0), to: Km(4.0), speed: Speed(150), track: None, temporary: false }];
    line.crossings.push(Crossing { km: Km(6.0), protected: false });
    line.stations[1].consigna = "Silbar.".into();
    let run = run(line, &[train(1, A, B, "08:20"), train(2, B, A, "08:20")], &bt(AB));
    assert!((run.leg(0, A).max_speed - 60.0).abs() < 0.01 && run.leg(1, B).max_speed > 100.0);
    assert_eq!(
        run.notice_text(),
        "Circulará con BT entre A y B por la vía I. No funciona el BA. Limitaciones temporales de velocidad: 60 km/h del \
         km -1,0 al km 11,0. Pasos a nivel sin protección: km 6,0. Consigna de B: Silbar."
    );
}

#[test]
fn opposing_trains_cross_only_where_there_is_a_loop() {
    let mut line = line(Bau, false);
    line.stations[1].loops = [0, 0];
    let run = run(line, &[train(1, A, D, "08:00"), train(2, C, A, "08:00")], &[]);
    assert!(
        run.leg(1, C).departed > run.leg(0, B).arrived.unwrap()
            || run.leg(0, A).departed > run.leg(1, B).arrived.unwrap()
    );
}

#[test]
fn a_junctions_trains_come_and_go_by_its_branch() {
    let mut line = line(Bad, false);
    (line.stations[1].branch, line.stations[1].loops) = (Some(Direction::Up), [0, 0]);
    let run = run(line, &[train(1, B, D, "08:00"), train(2, D, B, "08:00"), train(4, D, A, "08:10")], &[]);
    let over_branch = |id| {
        run.record().deeds.iter().any(|deed| match deed.action {
            Action::Interlocking(Interlocking::SetRoute { train, passage, .. }) => {
                train == TrainId(id)
                    && passage.platform() == Place::Platform { station: B, track: StationTrack::Branch }
            }
            _ => false,
        })
    };
    assert_eq!([0, 1, 2].map(over_branch), [true, true, false]);
}

#[test]
fn with_no_crossover_to_get_back_a_train_goes_contravia_only_if_the_btv_reaches_one() {
    let mut line = line(Bad, false);
    line.stations[1].crossovers = Some(Vec::new());
    let reopen = [("09:00", Order::ReopenTrack { stretch: BC, track: None })];
    let short = run(line.clone(), &[train(2, C, A, "08:10")], &[&btv(BC)[..], &reopen].concat());
    assert!(!short.leg(0, C).contravia && short.leg(0, C).departed > Clock::at(9, 0));

    let events = [btv(BC)[0], btv(AC)[1], ("08:12", Order::Restore { stretch: AC, track: ON_I })];
    let long = run(line, &[train(2, C, A, "08:10")], &events);
    assert!(long.leg(0, C).contravia && long.leg(0, B).contravia);
}

#[test]
fn a_train_changes_track_at_the_end_of_the_station_that_has_the_crossover() {
    let mut line = line(Bad, false);
    line.stations[2].crossovers = Some(vec![Crossover { side: Direction::Up, from: Track::I, to: Track::II }]);
    let run = run(line, &[train(2, D, A, "08:10")], &btv(BC));
    assert_eq!([D, C, B].map(|from| run.leg(0, from).track), [Track::II, Track::I, Track::II]);
    assert_eq!(run.signals(0, C), "-S2/3 R2");
}

#[test]
fn contravia_needs_no_exit_signal_and_with_no_retroceso_enters_by_radio() {
    let mut bare = without_exit(
        without(line(Bad, false), A, Gate::Entrance(Track::I, Direction::Down)),
        B,
        StationTrack::Main(Track::I),
        Direction::Down,
    );
    (bare.stations[1].crossovers, bare.stations[1].loops) = (Some(Vec::new()), [0, 0]);
    let run_bare = run(bare, &[train(2, B, A, "08:10")], &btv(AB));
    assert!(
        run_bare.leg(0, B).contravia && run_bare.signals(0, B).is_empty() && run_bare.cites(Rule::ContraviaFirstPoints)
    );

    let mut signalled = line(Bad, false);
    let entry =
        StationSignal { gate: Gate::Entrance(Track::I, Direction::Down), kind: Some(SignalKind::Entry), name: None };
    signalled.stations[0].signals.push(entry);
    let run = run(signalled, &[train(2, B, A, "08:10")], &btv(AB));
    assert!(run.signals(0, B) == "-S2/2 E4" && !run.cites(Rule::ContraviaFirstPoints));
}

#[test]
fn contravia_a_closed_station_with_no_signals_is_passed_without_stopping() {
    let line = with_closed(line(Bad, false), B, Opening::Ac);
    let bare = without(line.clone(), B, Gate::Entrance(Track::I, Direction::Down));
    let bare = without_exit(bare, B, StationTrack::Main(Track::I), Direction::Down);
    let stands = |line| run(line, &[train(2, C, A, "08:10")], &btv(AC)).stands(0).len();
    assert_eq!((stands(bare), stands(line)), (1, 3));
}

#[test]
fn points_with_no_protection_signal_stop_a_train_only_under_a_notice() {
    let mut line = with_points(line(Blau, false), 5.3);
    let mut signals = line.standard_signals(AB.first_section());
    signals.retain(|signal| signal.kind != SignalKind::Protection);
    line.sections[0].signals = Some(signals);
    let run = run(line, &[train(1, A, B, "07:30"), train(3, A, B, "08:20")], &bt(AB));
    assert_eq!((run.stands(0), run.stands(1)), (vec![10.375], vec![5.3, 10.375]));
    assert!(run.cites(Rule::UnprotectedPoints));
}

#[test]
fn a_station_that_works_others_runs_their_bt_alone_and_agrees_the_rest() {
    let mut line = line(Bau, false);
    (line.stations[1].worked_from, line.stations[2].worked_from) = (Some(A), Some(A));
    let run = run(line.clone(), &[train(1, A, D, "08:20")], &bt(Stretch::between(A, D)));
    let [a, d] = [A, D].map(Party::Station);
    assert_eq!([Formula::StartBt, Formula::Ask, Formula::Grant].map(|formula| run.senders(formula)), [[a], [a], [d]]);
    assert_eq!(run.world().post(A).control, Control::Local);
    assert!(run.record().regimes.iter().any(|change| change.cantons == [AC]) && run.signals(0, B).starts_with("S1/1"));

    line.stations[1].control = Some(Control::Local);
    assert_eq!(super::run(line, &[], &bt(AB)).codes(), "L4.10 L4.11");
}

#[test]
fn two_ctcs_agree_a_bt_as_two_stations_do() {
    let mut line = line(Bad, true);
    (line.stations[2].ctc_area, line.stations[3].ctc_area) = ("Sur".into(), "Sur".into());
    let [north, south] = [A, D].map(|station| Party::Ctc(line.area(station)));
    let run = run(line, &[train(1, A, D, "08:20")], &bt(BC));
    assert_eq!(run.codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L2.4 L4.8");
    assert_eq!([Formula::ProposeBt, Formula::AgreeBt].map(|formula| run.senders(formula)), [[north], [south]]);
}
