//! Putting trips on a line: stops, merging, numbers, halts and junctions.

use super::*;
use crate::sim::Stop;

fn doubts(line: &Line, fitted: &Fitted) -> Vec<String> {
    let doubts = fitted.stops.iter().filter(|stop| stop.is_in_doubt()).map(|stop| match &stop.found {
        Found::Doubtful(places) => format!("{} ? {}", stop.title, places[0].name(line)),
        _ => unreachable!(),
    });
    doubts.collect()
}

fn on_uncoded_line(files: &Files, decisions: &Decisions) -> (Line, Fitted) {
    let line = line_of("name;km\nAlba;0\nBrezo;10\nPeña del Cerro;20\nDuna;30");
    let fitted = fit(&files.on("2022-07-07").unwrap(), &line, decisions).unwrap();
    (line, fitted)
}

const ALL_STATIONS: &str = "1 01001@8:00 01002@8:10 01004@8:20 01005@8:30";

#[test]
fn names_match_with_no_accents_links_or_kinds() {
    let files = Files::of(&[ALL_STATIONS]).replacing("Brezo", "BREZO (apd-Cgd)");
    let (line, fitted) = on_uncoded_line(&files, &Decisions::default());
    assert_eq!(trains_on(&line, &fitted), ["1 Alba 08:00, Brezo 08:10, Peña del Cerro 08:20, Duna 08:30"]);
}

#[test]
fn a_like_name_is_a_doubt_until_it_is_settled() {
    let files = Files::of(&[ALL_STATIONS]).replacing("Brezo", "Brezo Alta Velocidad");
    let (line, fitted) = on_uncoded_line(&files, &Decisions::default());
    assert_eq!(doubts(&line, &fitted), ["Brezo Alta Velocidad (01002) ? Brezo"]);
    assert_eq!(trains_on(&line, &fitted), ["1 Alba 08:00, Peña del Cerro 08:20, Duna 08:30"]);
    for (place, calls) in [(Some(Stop::all(&line)[1]), 3), (None, 2)] {
        let decisions = Decisions { settled: [(fitted.stops[0].index, place)].into(), ..Decisions::default() };
        let (_, settled) = on_uncoded_line(&files, &decisions);
        assert_eq!((doubts(&line, &settled).len(), settled.trains[0].train.calls.len()), (0, calls));
    }
}

#[test]
fn a_like_name_is_no_doubt_once_the_place_is_found() {
    let files = Files::of(&["1 01001@8:00 01005@8:30 V@8:50"]).replacing("Valle", "Duna-La Alameda");
    let (line, fitted) = on_uncoded_line(&files, &Decisions::default());
    assert_eq!((doubts(&line, &fitted).len(), trains_on(&line, &fitted)), (0, vec!["1 Alba 08:00, Duna 08:30".into()]));
}

#[test]
fn a_far_namesake_or_a_chance_code_is_not_taken() {
    let files = Files::of(&[ALL_STATIONS, "3 S@6:00 01001@8:30"]);
    let (line, fitted) = on_uncoded_line(&files.clone().replacing("Soto,40.0", "Brezo,43.0"), &Decisions::default());
    assert_eq!(doubts(&line, &fitted), ["Brezo (S) ? Brezo"]);
    assert_eq!(fitted.trains[0].train.calls.len(), 3);
    let line = line_of("name;code;km\nAlba;A;0\nSauce;S;10\nDuna;D;30");
    let fitted = fit(&files.on("2022-07-07").unwrap(), &line, &Decisions::default()).unwrap();
    assert_eq!(doubts(&line, &fitted), ["Soto (S) ? Sauce"]);
}

#[test]
fn overlapping_consecutive_and_coupled_trips_are_one_train() {
    let fitted = Files::of(&[
        "11 01001@8:00 01002@8:10",
        "11 01001@8:00 01002@8:10-8:12 01005@8:30",
        "11 01002@8:12 01005@8:31",
        "13 01001@9:00 01002@9:10",
        "13 01002@9:15 01005@9:30",
        "15 01001@10:00 01005@10:30",
        "34015 01001@10:00 01005@10:30",
        "17 01001@10:00 01005@10:40",
    ])
    .fitted();
    let expected = [
        "11 Alba 08:00, Brezo 08:10-08:12, Duna 08:30",
        "13 Alba 09:00, Brezo 09:10-09:15, Duna 09:30",
        "17 Alba 10:00, Duna 10:40",
        "15 Alba 10:00, Duna 10:30",
    ];
    assert_eq!(trains(&fitted), expected);
    assert_says(&fitted, "8 trips make 4");
    assert_says(&fitted, "coupled to 34015, and they are one train: 15.");
}

#[test]
fn numbers_are_kept_as_published() {
    let numbers = ["00371", "00371", "18300", "R5-12", "-", "1001"];
    let trips = numbers.iter().zip(10..).map(|(number, hour)| format!("{number} 01001@{hour}:00 01005@{hour}:30"));
    let trips: Vec<_> = trips.collect();
    let fitted = Files::of(&trips.iter().map(String::as_str).collect::<Vec<_>>()).fitted();
    let given: Vec<_> =
        fitted.trains.iter().map(|t| (t.train.service.number, t.train.service.label.as_deref())).collect();
    let labelled = [(371, Some("00371")), (900_001, Some("00371")), (18300, None), (900_003, Some("R5-12"))];
    assert_eq!(given, [&labelled[..], &[(1003, None), (1001, None)]].concat());
    assert_says(&fitted, "direction on this line: 18300.");
    assert_says(&fitted, "more than one train has: 00371.");
}

#[test]
fn a_train_may_begin_or_end_at_a_halt_or_reverse() {
    let fitted = Files::of(&[
        "1 01001@8:00 01003@8:15",
        "2 01003@9:00 01001@9:15",
        "3 01001@10:00 01005@10:30-10:40 01002@11:00",
    ])
    .fitted();
    let expected =
        ["1 Alba 08:00, Hoz 08:15", "2 Hoz 09:00, Alba 09:15", "3 Alba 10:00, Duna 10:30", "3 Duna 10:40, Brezo 11:00"];
    assert_eq!(trains(&fitted), expected);
}

#[test]
fn a_train_from_elsewhere_joins_and_leaves_at_the_junction_or_the_end() {
    let files = Files::of(&["1 S@7:30 01002@8:10 01004@8:20 V@9:00", "2 01005@9:00 01002@9:20 S@10:00"]);
    let fitted = files.fitted();
    let expected =
        ["1 Bif. Jara 08:06, Brezo 08:10, Peña del Cerro 08:20, Duna", "2 Duna 09:00, Brezo 09:20, Bif. Jara"];
    assert_eq!(trains(&fitted), expected);
    assert_says(&fitted, "join the line at Bif. Jara, at an estimated time: 1.");
    let decisions = Decisions { calls_only: true, ..Decisions::default() };
    let fitted = fit(&files.on("2022-07-07").unwrap(), &line(), &decisions).unwrap();
    assert_eq!(trains(&fitted), ["1 Brezo 08:10, Peña del Cerro 08:20", "2 Duna 09:00, Brezo 09:20"]);
}

#[test]
fn a_train_is_not_sent_where_its_times_or_the_map_say_that_it_does_not_go() {
    let trips =
        ["1 01001@8:00 01002@8:10 V@8:12", "3 01001@9:00 01002@9:10 S@10:00", "5 01001@11:00 S@11:30 01005@12:00"];
    let fitted = Files::of(&trips).fitted();
    assert_eq!(trains(&fitted), ["1 Alba 08:00, Brezo 08:10", "3 Alba 09:00, Brezo 09:10"]);
    assert_says(&fitted, "from Alba to Duna by another line, and that part is left out: 5.");
}

#[test]
fn what_is_left_out_is_told() {
    let fitted = Files::of(&["1 01001@8:00 01005@8:05", "3 01005@9:00 V@9:30", "5 S@9:00 V@10:00"]).fitted();
    assert_says(&fitted, "call only at Duna, so nothing shows that they run on it: 3.");
    assert_says(&fitted, "One other trip of that day calls nowhere on the line");
    assert_says(&fitted, "more speed than the line allows");
    assert_says(&fitted, "no call in this timetable: Bif. Jara, Brezo, Hoz, Peña del Cerro.");
}
