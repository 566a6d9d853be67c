use super::BlockSystem::{Bab, Bad, Bau, Blau};
use super::samples::*;
use super::*;
use strum::IntoEnumIterator;

/// The names of the signals met from A's main track to B's.
fn signals_met(line: Line, track: Track, heading: Direction) -> String {
    let layout = Layout::new(line).unwrap();
    let start = Place::Platform { station: AB.start(heading), track: StationTrack::Main(track) };
    let end = Place::Platform { station: AB.end(heading), track: StationTrack::Main(track) };
    let places = std::iter::successors(Some(start), |&place| layout.next(place, heading, &[]));
    let names: Vec<_> = places
        .take_while(|&place| place != end)
        .filter_map(|place| layout.signal_ending(place, heading))
        .map(|id| layout.signal(id).name.as_str())
        .collect();
    names.join(" ")
}

#[test]
fn each_block_gets_its_standard_signals() {
    assert_eq!(signals_met(line(Bad, false), Track::I, Direction::Up), "S1/1 23 41 59 E'1 E1");
    assert_eq!(signals_met(line(Bad, false), Track::II, Direction::Down), "S2/2 76 58 40 E'2 E2");
    assert_eq!(signals_met(line(Bad, false), Track::I, Direction::Down), "S2/1 R2");
    assert_eq!(signals_met(line(Bab, false), Track::I, Direction::Down), "S2/1 76b 58b 40b E'4 E4");
    assert_eq!(signals_met(line(Blau, false), Track::I, Direction::Up), "S1/1 E'1 E1");
}

#[test]
fn bla_has_a_preavanzada_only_above_160() {
    let mut fast = line(Blau, false);
    fast.sections[0].speed = Speed(161);
    assert_eq!(signals_met(fast, Track::I, Direction::Up), "S1/1 59 E'1 E1");
}

#[test]
fn a_short_section_has_no_advance_signal_of_its_own() {
    assert_eq!(signals_met(line_at(Bad, false, &[0.0, 2.2]), Track::I, Direction::Up), "S1/1 E1");
}

#[test]
fn open_line_points_are_protected_both_ways() {
    let line = || with_points(line(Bad, false), 5.3);
    assert_eq!(signals_met(line(), Track::I, Direction::Up), "S1/1 23 41 P53 59 E'1 E1");
    assert_eq!(signals_met(line(), Track::I, Direction::Down), "S2/1 P52b R2");
}

#[test]
fn a_station_beside_a_short_section_keeps_its_length() {
    let layout = Layout::new(line_at(Bau, false, &[0.0, 0.2, 9.0])).unwrap();
    assert!((layout.line.platform_length(B).0 - 750.0).abs() < 1e-6);
}

#[test]
fn where_the_ctc_ends_a_station_is_in_ml() {
    let mut mixed = line(Bad, true);
    mixed.sections[2].ctc = false;
    let controls: Vec<_> = mixed.whole().stations().map(|id| mixed.initial_control(id).name()).collect();
    assert_eq!(controls, ["MC", "MC", "ML", "ML"]);
}

#[test]
fn each_problem_is_found_and_a_standard_line_has_none() {
    use ProblemKind::*;
    assert!(BlockSystem::iter().all(|block| line(block, false).problems().is_empty()));
    let check = |expected, spoil: fn(&mut Line)| {
        let mut line = line(Bad, false);
        spoil(&mut line);
        assert_eq!(line.problems().iter().map(|p| p.kind).collect::<Vec<_>>(), [expected]);
    };
    check(TooCloseToNext, |l| l.stations[1].km = Km(0.05));
    check(BlockDoesNotFitTracks, |l| l.sections[0].tracks = 1);
    check(OffTheOpenLine, |l| l.sections[0].points.push(Km(11.0)));
    check(CentralWithoutCtc, |l| l.stations[1].control = Some(Control::Central));
    check(PermanentButClosed, |l| l.stations[1].closed = true);
    check(ClosedNc, |l| *l = with_closed(l.clone(), B, Opening::Nc));
    check(RepeatedName, |l| l.stations[1].name = "A".into());
    check(ClosedWhereLineChanges, |l| {
        l.sections[0].block = Bab;
        *l = with_closed(l.clone(), B, Opening::Ac);
    });
}

#[test]
fn a_track_whose_number_is_taken_gets_the_one_that_was_left() {
    let numbered = |track, number| TrackDetails { number: Some(number), ..TrackDetails::standard(track) };
    let line = with_track(line(Bad, false), B, numbered(StationTrack::LOOP, 1));
    let numbers: Vec<_> = line.station_tracks(B).map(|track| line.track_number(B, track)).collect();
    assert_eq!(numbers, [3, 2, 1]);
    assert_eq!(line.gate_name(B, Gate::Exit(StationTrack::LOOP, Direction::Up)).unwrap(), "S1/1");
}

#[test]
fn a_long_track_lengthens_its_station_if_there_is_room() {
    let long = |kms: &[f64]| with_length(line_at(Bau, false, kms), B, StationTrack::LOOP, 901.0);
    let (roomy, tight) = (long(&[0.0, 9.0, 18.0]), long(&[0.0, 1.0, 2.0]));
    assert_eq!((roomy.useful_length(B, StationTrack::LOOP), roomy.problems()), (Metres(901.0), Vec::new()));
    assert_eq!(tight.useful_length(B, StationTrack::LOOP), Metres(700.0));
    assert_eq!(tight.problems()[0].kind, ProblemKind::TrackLongerThanStation);
}

#[test]
fn a_dead_end_has_points_and_an_exit_signal_at_one_end_only() {
    let line = with_dead_end(line(Bau, false), B, Direction::Up);
    let passage = |side| Passage { station: B, side, station_track: StationTrack::LOOP, track: Track::I };
    assert_eq!(Direction::BOTH.map(|side| line.has_passage(passage(side))), [false, true]);
    assert_eq!(
        Direction::BOTH.map(|side| line.gates(B).contains(&Gate::Exit(StationTrack::LOOP, side))),
        [false, true]
    );
    assert_eq!(with_dead_end(line, A, Direction::Up).problems()[0].kind, ProblemKind::TrackCutOff);
}
