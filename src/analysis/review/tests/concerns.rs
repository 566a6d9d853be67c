//! Each finding on a line that raises it, and on the nearest that does not.

use super::*;
use crate::line::{Gate, Metres, SectionId, SignalKind, Speed, StationTrack};

fn said(line: &Line, basis: Basis, kind: &str) -> Vec<String> {
    let all = crate::analysis::review::concerns(line, &basis);
    assert!(
        all.iter().all(|concern| concern.severity != Severity::Error)
            && all.is_sorted_by_key(|concern| concern.severity)
    );
    let found = all.iter().filter(|concern| concern.kind.id() == kind);
    found
        .map(|concern| {
            format!("{}: {} {}", concern.severity.id(), Language::En.concern(line, concern), concern.citation())
        })
        .collect()
}

#[track_caller]
fn contrast(kind: &str, raising: &Line, sound: &Line, words: &[&str]) {
    let raised = said(raising, basis(), kind).join("\n");
    assert!(words.iter().all(|word| raised.contains(word)), "{raised}");
    assert_eq!(said(sound, basis(), kind), [""; 0]);
}

fn at_100(block: crate::line::BlockSystem, kms: &[f64]) -> Line {
    let mut line = line_at(block, false, kms);
    line.sections.iter_mut().for_each(|section| section.speed = Speed(100));
    line
}

/// The first such signal for rising trains, moved to that km.
fn moved(mut line: Line, kind: SignalKind, km: f64) -> Line {
    let mut signals = line.standard_signals(SectionId(0));
    signals.iter_mut().find(|signal| (signal.kind, signal.heading) == (kind, Direction::Up)).unwrap().km = Km(km);
    line.sections[0].signals = Some(signals);
    line
}

#[test]
fn an_advance_signal_within_canosas_1130_m() {
    let [near, far] = [8.4, 8.35].map(|km| moved(at_100(Blau, &[0.0, 10.0]), SignalKind::Advance, km));
    contrast(
        "short-advance",
        &near,
        &far,
        &["warning: A – B: E'1 is 1100 m", "100 km/h a train needs 1132 m", "room for 95 km/h"],
    );
    assert_eq!(said(&near, Basis { speed: Speed(90), ..basis() }, "short-advance"), [""; 0]);
}

#[test]
fn an_exit_signal_that_is_the_next_stations_advance_signal() {
    contrast(
        "short-advance",
        &at_100(Blau, &[0.0, 1.8]),
        &at_100(Blau, &[0.0, 2.2]),
        &["warning", "is 925 m", "worst of 2"],
    );
}

#[test]
fn a_canton_within_the_braking_distance() {
    let [short, long] = [1.4, 1.6].map(|km| moved(at_100(Bad, &[0.0, 10.0]), SignalKind::Intermediate, km));
    contrast("short-canton", &short, &long, &["warning: A – B: the canton after A S1/1 is 1025 m", "RCF 2.1.2.5"]);
    contrast("short-canton", &line(Bad, false), &line(Bca, false), &["note: ", "worst of 26"]);
    assert_eq!(said(&line(Bad, false), basis(), "short-canton").len(), 1);
}

#[test]
fn a_departure_that_is_possible_with_no_exit_signal() {
    let [bad, bt, bau] =
        [Bad, Bt, Bau].map(|block| without_exit(line(block, false), B, StationTrack::LOOP, Direction::Up));
    contrast("no-exit-signal", &bad, &bau, &["track 3 of B toward C", "4.2.1.3.2"]);
    contrast("no-exit-signal", &bt, &line(Bt, false), &["1.5.1.8.3"]);
    assert_eq!([bad, bau].map(|line| said(&line, basis(), "problem").len()), [0, 1]);
}

#[test]
fn a_contravia_arrival_with_no_signal() {
    let lacking = without(line(Bad, false), B, Gate::Entrance(Track::I, Direction::Down));
    contrast("no-contravia-signal", &lacking, &line(Bad, false), &["from C on track I", "at B", "4.4.3.5.6"]);
}

#[test]
fn no_crossover_to_begin_or_end_a_btv() {
    let with = |block, crossovers: &[(Direction, Track, Track)]| {
        let mut line = line(block, false);
        line.stations[1].crossovers =
            Some(crossovers.iter().map(|&(side, from, to)| crate::line::Crossover { side, from, to }).collect());
        line
    };
    contrast("cannot-begin-btv", &with(Bad, &[]), &line(Bad, false), &["At B, a train bound for A", "bound for C"]);
    contrast("cannot-end-btv", &with(Bad, &[]), &line(Bad, false), &["from A", "from C"]);
    contrast("cannot-end-btv", &with(Bab, &[]), &line(Bau, false), &["from A"]);
    // It takes rising trains from I to II, and falling ones from II to I.
    let one = with(Bad, &[(Direction::Up, Track::I, Track::II)]);
    assert_eq!(said(&one, basis(), "cannot-begin-btv"), [""; 0]);
    assert_eq!(said(&one, basis(), "cannot-end-btv").len(), 2);
}

#[test]
fn loops_shorter_than_the_trains() {
    let [long, fitting] = [421.0, 420.0].map(|metres| Basis { length: Metres(metres), ..basis() });
    let line = line_at(Blau, false, &[0.0, 0.6, 1.2]);
    assert_eq!(
        said(&line, long, "short-loops"),
        ["warning: The tracks of B hold 420 m, and the longest train is 421 m. RCF 1.5.1.20"]
    );
    assert_eq!(said(&line, fitting, "short-loops"), [""; 0]);
}

#[test]
fn a_single_track_station_with_no_loop() {
    contrast(
        "no-loop",
        &loopless(line(Bau, false), B),
        &loopless(line(Bau, false), A),
        &["note: B has only one track"],
    );
}

#[test]
fn open_line_points_without_protection() {
    let (protected, mut bare) = (with_points(line(Bad, false), 5.3), with_points(line(Bad, false), 5.3));
    bare.sections[0].signals = Some(line(Bad, false).standard_signals(SectionId(0)));
    contrast("unprotected-points", &bare, &protected, &["warning", "5.3", "4.4.2.3.2"]);
}

#[test]
fn a_junction_with_no_consigna() {
    let [bare, given] = [" ", "Ask the branch first."].map(|text| {
        let mut line = line(Bad, false);
        (line.stations[1].branch, line.stations[1].consigna) = (Some(Direction::Up), text.into());
        line
    });
    contrast("no-consigna", &bare, &given, &["note: The junction at B"]);
}

#[test]
fn very_long_cantons_under_bt() {
    contrast(
        "long-canton",
        &with_closed(line(Bau, false), B, Opening::Ac),
        &line(Bau, false),
        &["A – C is one canton of 21.0 km"],
    );
    contrast("long-ctc-canton", &line(Bau, true), &line(Bau, false), &["A – D would be one canton of 33.0 km"]);
    assert_eq!(said(&line(Bau, true), Basis { long_canton: 34, ..basis() }, "long-ctc-canton"), [""; 0]);
}

#[test]
fn tracks_of_their_own_lengths_and_dead_ends() {
    let short_loop = |metres| with_length(line(Bau, false), B, StationTrack::LOOP, metres);
    contrast(
        "one-long-track",
        &short_loop(199.0),
        &short_loop(200.0),
        &["note: ", "of B, only track 1 holds a train of 200 m"],
    );
    let all_short = with_length(short_loop(180.0), B, StationTrack::Main(Track::I), 150.0);
    contrast("short-loops", &all_short, &short_loop(180.0), &["longest through track of B holds 180 m"]);
    let dead_end = with_dead_end(line(Bau, false), B, Direction::Up);
    contrast("no-loop", &dead_end, &short_loop(180.0), &["B has only one through track"]);
}

#[test]
fn findings_on_assumed_equipment_come_apart_and_last() {
    let mut line = moved(line(Bad, false), SignalKind::Intermediate, 1.4);
    line = with_length(line, C, StationTrack::LOOP, 100.0);
    let found = crate::analysis::review::concerns(&line, &basis());
    let groups = Language::En.groups(&found);
    let told: Vec<_> = groups.iter().map(|group| (found[group.first].kind.id(), group.is_assumed())).collect();
    assert_eq!(
        told,
        [("short-advance", false), ("short-canton", false), ("short-advance", true), ("short-canton", true)]
    );
    assert_eq!(
        Language::En.assumed_equipment(&line).unwrap(),
        "Tracks are assumed at 3 of 4 stations, and signals in 2 of 3 sections."
    );
    let json = crate::files::report::check(&line, &found, Language::En);
    assert_eq!(
        json["assumed"],
        serde_json::json!({ "stations": ["A", "B", "D"], "sections": [["B", "C"], ["C", "D"]] })
    );
    assert_eq!([0, found.len() - 1].map(|index| json["findings"][index]["assumed"].clone()), [false, true]);
}
