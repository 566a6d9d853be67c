use super::*;
use crate::sim::{Simulation, Staffing};
use crate::text::Language;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The examples in the manual: a line, and a scenario on it.
fn examples() -> [String; 2] {
    let mut blocks =
        include_str!("../../docs/formats.md").split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
    [(); 2].map(|()| blocks.next().unwrap().to_owned())
}

fn open_bytes(line: &[u8], scenario: &[u8]) -> Result<Scenario, FileError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("alba.toml"), line).unwrap();
    std::fs::write(folder.path().join("run.toml"), scenario).unwrap();
    open(&folder.path().join("run.toml"))
}

/// Makes one replacement in whichever example holds it, and expects that error.
#[track_caller]
fn check(from: &str, to: &str, expected: &str) {
    let [line, scenario] = examples();
    let (line, scenario) = if line.contains(from) {
        (line.replacen(from, to, 1), scenario)
    } else {
        (line, scenario.replacen(from, to, 1))
    };
    let error = open_bytes(line.as_bytes(), scenario.as_bytes()).unwrap_err();
    let found = format!(
        "{}:{}: {}",
        error.path.file_name().unwrap().display(),
        error.line.unwrap_or(0),
        error.cause(Language::En)
    );
    assert!(found.starts_with(expected), "{found}");
    assert_ne!(error.cause(Language::Es), error.cause(Language::En));
}

#[test]
fn a_bad_line_gets_file_line_and_cause() {
    check("format = 1", "format = 2\nnew = 1", "alba.toml:1: The file has format 2");
    check("ctc = true", "ctc = ", "alba.toml:4: «ctc =» is not valid TOML");
    check("\"BAD\"", "“BAD”", "alba.toml:3: «block = “BAD”» has a non-breaking space or curly quotes");
    check("format = 1", "format = \"1\"", "alba.toml:1: Write format = 1");
    check("ctc = true", "ctc = \"yes\"", "alba.toml:4: «ctc» must be true or false");
    check("control =", "contrl =", "alba.toml:10: Unknown key «contrl». Did you mean «control»?");
    check("\"BAD\"", "\"BAT\"", "alba.toml:3: «block» cannot be «BAT»");
    check("\"BAD\"", "\"BEM\"", "alba.toml:3: Contravía does not simulate «BEM»");
    check("km = 12.0", "", "alba.toml:12: The key «km» is missing");
    for km in ["nan", "inf", "1e30", "\"12\""] {
        check("12.0", km, "alba.toml:15: «km» must be a number from");
    }
    check("km = 12.0", "km = -3", "alba.toml:6: Brezo must lie at least 0.1 km beyond Alba");
    check("code = \"B\"", "code = \"A\"", "alba.toml:13: The code «A» is already taken");
    check("code = \"B\"", "code = \"CTC\"", "alba.toml:13: The code «CTC» is already taken");
    check(
        "to = \"B\"\npoints",
        "to = \"Brezo\"\npoints",
        "alba.toml:19: No station has the code «Brezo». Did you mean «B»?",
    );
    check("to = \"B\"\npoints", "to = \"A\"\npoints", "alba.toml:17: Alba and Alba are not neighbours");
    check("[4.2]", "[14.2]", "alba.toml:17: The points at km 14.2 are not between");
    check("points = [4.2]", "tracks = 1", "alba.toml:17: Alba – Brezo: BAD cannot serve 1");
    check("[[section]]", "[section]", "alba.toml:17: Write each «section» under its own [[section]] heading");
}

#[test]
fn a_bad_scenario_gets_file_line_and_cause() {
    check("alba.toml", "lost.toml", "run.toml:2: Its line, ");
    check("alba.toml", "run.toml", "run.toml:0: This is a scenario, and a line is needed here");
    check("1001", "-5", "run.toml:5: «number» must be a whole number");
    check("08:10", "8.10", "run.toml:8: «depart» must be a time");
    check(
        "to = \"B\"\ndepart",
        "to = \"A\"\ndepart",
        "run.toml:4: A train must go from one station to a different one",
    );
    check(
        "[[event]]",
        "[[train]]\nnumber = 1001\nfrom = \"B\"\nto = \"A\"\ndepart = \"9:00\"\n[[event]]",
        "run.toml:10: Another train already has",
    );
    check("fail-block", "fail", "run.toml:12: «do» cannot be «fail»");
    check("[\"A\", \"B\"]", "[\"A\"]", "run.toml:13: «between» must name two different stations");
    check("track = \"I\"", "track = \"III\"", "run.toml:14: There is no track III");
    check("track = \"I\"", "station = \"A\"", "run.toml:14: «station» does not go with «fail-block»");
}

#[test]
fn files_read_the_same_however_they_were_saved_or_typed() {
    let [line, scenario] = examples().map(|text| text.replace("Brezo", "Maçanet"));
    let read = |line: &[u8], scenario: &[u8]| {
        let scenario = open_bytes(line, scenario).unwrap();
        (scenario.layout.line.clone(), scenario.trains, scenario.events)
    };
    let clean = read(line.as_bytes(), scenario.as_bytes());
    let savings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| {
            text.replace("BAD", "bad")
                .replace("12.0", "12")
                .replace("\"08:10\"", "\"8:10\"")
                .replace("\"08:00\"", "08:00:00")
                .into()
        },
    ];
    for save in savings {
        assert_eq!(read(&save(&line), &save(&scenario)), clean);
    }
}

#[test]
fn every_bundled_scenario_runs_safely_to_its_end() {
    let (lessons, lines) = (bundled::lessons().unwrap(), bundled::lines().unwrap());
    assert_eq!(lines.iter().map(|scenario| scenario.layout.line.stations.len()).collect::<Vec<_>>(), [5, 18, 12, 11]);
    for scenario in lessons.iter().chain(&lines) {
        let mut run = Simulation::new(scenario, Staffing::Automatic);
        run.run_to_end();
        let record = run.record();
        assert!(record.hazards.is_empty() && record.refusals.is_empty() && scenario.layout.line.problems().is_empty());
        assert!(
            record.journeys.iter().all(|journey| journey.arrived.is_some())
                && run.world().procedures().next().is_none()
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_runs_or_is_refused_with_a_cause(which in 0..2usize, at in 0..260usize, cut in 0..6usize, patch in "[-0-9eA-C\"\\[\\]=.,:ñ\n ]{0,3}") {
        let mut files = examples().map(String::into_bytes);
        let file = &mut files[which];
        let at = at % file.len();
        file.splice(at..(at + cut).min(file.len()), patch.bytes());
        match open_bytes(&files[0], &files[1]) {
            Ok(scenario) => {
                let mut run = Simulation::new(&scenario, Staffing::Automatic);
                run.run_to_end();
                prop_assert!(run.record().hazards.is_empty());
            }
            Err(error) => prop_assert!(error.cause(Language::Es).len() > 10 && error.cause(Language::En).len() > 10),
        }
    }
}
