//! Reading GTFS: calendars, the quirks of real feeds, damage and limits.

use super::*;

const TRIP: &str = "00371 01001@8:00 01002@8:10-8:12 01005@8:30";
const TRAIN: &str = "00371 Alba 08:00, Brezo 08:10-08:12, Duna 08:30";

fn feed() -> Files {
    Files::of(&[TRIP])
}

#[test]
fn the_calendar_has_weekdays_a_period_and_exceptions_both_ways() {
    let exceptions = "service_id,date,exception_type\nall,20220708,2\nall,20220710,1\n";
    let feed = feed().replacing("1,1,1,1,1,1,1", "1,1,1,1,1,0,0").with("calendar_dates.txt", exceptions);
    let runs = |feed: &Files, day: &str| feed.on(&format!("2022-{day}")).is_ok();
    let days = ["06-30", "07-01", "07-07", "07-08", "07-09", "07-10", "08-01"];
    assert_eq!(days.map(|day| runs(&feed, day)), [false, true, true, false, false, true, false]);
    assert_eq!(["07-07", "07-10"].map(|day| runs(&feed.clone().without("calendar.txt"), day)), [false, true]);
    assert_fails(feed.on("2023-01-01"), "Nothing runs on 2023-01-01. The feed runs from 2022-07-01 to 2022-07-31");
    assert_fails(feed.on(""), "Give the day with --date");
}

#[test]
fn padding_marks_separators_nesting_and_row_order_change_nothing() {
    let changes: [fn(&str) -> String; 4] = [
        |text| text.lines().map(|row| format!("{row:350}\r\n")).collect(),
        |text| format!("\u{feff}{}\n\n", text.replace(',', ";")),
        |text| text.lines().map(|row| format!("\"{}\"  \n", row.replace(',', "\", \""))).collect(),
        |text| {
            text.lines()
                .take(1)
                .chain(text.lines().rev().take(text.lines().count() - 1))
                .flat_map(|r| [r, "\n"])
                .collect()
        },
    ];
    for change in changes {
        let files = Files(feed().0.iter().map(|(name, text)| (format!("GTFS/{name}"), change(text))).collect());
        assert_eq!(trains(&files.fitted()), [TRAIN]);
    }
}

#[test]
fn a_folder_or_one_of_its_files_is_a_feed() {
    let folder = tempfile::tempdir().unwrap();
    feed().0.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    for path in [folder.path().to_owned(), folder.path().join("stops.txt")] {
        let day = Source::read(&path).unwrap().day("2022-07-07".parse().ok(), None).unwrap();
        assert_eq!(trains(&fit(&day, &line(), &Decisions::default()).unwrap()), [TRAIN]);
    }
}

#[test]
fn a_platform_is_its_station() {
    let stops = "stop_id,stop_name,stop_code,parent_station\np,Andén 2,,b\n01001,Alba,,\nb,Nueva,1002,\n01005,Duna,,\n";
    assert_eq!(trains(&feed().replacing("01002", "p").with("stops.txt", stops).fitted()), [TRAIN]);
}

#[test]
fn times_run_on_past_midnight_however_they_are_written() {
    let fitted = Files::of(&["1 01001@23:50 01005@24:20", "3 01001@23:55 01005@0:25"]).fitted();
    assert_eq!(trains(&fitted), ["1 Alba 23:50, Duna 24:20", "3 Alba 23:55, Duna 24:25"]);
}

#[test]
fn a_frequency_gives_a_train_for_each_departure() {
    let frequencies = "trip_id,start_time,end_time,headway_secs\nt0,9:00:00,10:00:00,1800\n";
    let fitted = Files::of(&["- 01001@0:00 01005@0:20"]).with("frequencies.txt", frequencies).fitted();
    assert_eq!(trains(&fitted), ["1001 Alba 09:00, Duna 09:20", "1003 Alba 09:30, Duna 09:50"]);
}

#[test]
fn a_call_may_have_no_time_and_a_passing_time_is_no_call() {
    let untimed = feed().replacing("8:10:00,8:12:00", ",").fitted();
    assert_eq!(trains(&untimed), ["00371 Alba 08:00, Brezo, Duna 08:30"]);
    let passing = feed().replacing("stop_sequence", "stop_sequence,pickup_type,drop_off_type");
    assert_eq!(
        trains(&passing.replacing("8:12:00,01002,1", "8:10:00,01002,1,1,1").fitted()),
        ["00371 Alba 08:00, Duna 08:30"]
    );
}

#[test]
fn a_bus_or_a_bad_row_costs_only_its_own_trip() {
    let trips = [TRIP, "3 01001@9:00 01005@9:75", "5 01001@10:00 01005@9:30", "7 01001@11:00 X@11:10 01005@11:30"];
    let fitted = Files::of(&trips).fitted();
    assert_eq!(trains(&fitted), [TRAIN]);
    assert_says(&fitted, "Row 6 of stop_times.txt has «9:75:00» as arrival_time, which is not valid: 3.");
    assert_says(&fitted, "Their time at Duna is earlier than the one before it: 5.");
    assert_says(&fitted, "«X» as stop_id, which is not valid: 7.");
    assert_says(&feed().with("stops.txt", "stop_id,stop_name").fitted(), "«01001» as stop_id, which is not valid");
    for route in ["BUS,2", "L1,3", "L1,714"] {
        assert_says(&feed().replacing("MD,2", route).fitted(), "not trains: 00371.");
    }
}

#[test]
fn an_unusable_feed_names_the_file_the_row_and_the_cause() {
    let fails = |files: Files, text| assert_fails(files.on("2022-07-07"), text);
    fails(feed().without("trips.txt"), "it has no trips.txt");
    fails(feed().without("calendar.txt"), "it has no calendar.txt");
    fails(feed().replacing("stop_sequence", "order"), "stop_times.txt:1: The column stop_sequence is missing");
    fails(feed().replacing("20220731", "20220732"), "calendar.txt:2: «20220732» is not a valid end_date");
    fails(feed().replacing("20220731", "20220732").replacing("\n", "\r\n"), "calendar.txt:2: ");
    fails(feed().replacing("S,Soto", "01001,Soto"), "stops.txt:7: The id «01001» is already");
    fails(feed().replacing("Brezo", "\"Brezo"), "stops.txt:3: This row does not end");
    fails(feed().replacing("Brezo", &"x".repeat(1 << 20)), "stops.txt:3: This row does not end");
    assert_fails(read("feed.zip", &feed().zipped()[..200], None), "The zip is damaged");
}

#[test]
fn a_zip_is_held_to_the_limit_and_to_the_size_that_it_declares() {
    let declaring = |size: u32| {
        let mut bytes = feed().zipped();
        let entry = bytes.windows(4).rposition(|run| run == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        read("feed.zip", &bytes, None)
    };
    assert_fails(declaring(600 << 20), "more than 512 MB unpacked");
    assert_fails(declaring(70), "The zip is damaged");
}

#[test]
fn no_damage_to_a_feed_panics_or_gives_a_day_that_cannot_run() {
    let whole = Files::of(&[TRIP, "2 V@7:00 01004@7:30 01003@7:40", "00371 01002@8:12 01005@8:30 V@9:00"]);
    for (file, (_, text)) in whole.0.iter().enumerate() {
        for (at, byte) in (0..text.len()).zip(["9", ",", "\"", "", "\n", "0", "ñ"].into_iter().cycle()) {
            let mut damaged = whole.clone();
            damaged.0[file].1.replace_range(at..=at, byte);
            if let Ok(day) = damaged.on("2022-07-07") {
                trains(&fit(&day, &line(), &Decisions::default()).unwrap());
            }
        }
    }
}
