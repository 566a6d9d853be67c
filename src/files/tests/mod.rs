mod calls;
mod damage;
mod formats;
mod saving;

use super::*;
use crate::edit::Document;
use crate::rules::Formula;
use crate::sim::{Scenario, Simulation, Staffing};
use crate::text::Language;
use crate::text::Phrasebook;

/// The examples in the manual: a line, and a scenario on it.
fn examples() -> [String; 2] {
    let mut blocks =
        include_str!("../../../docs/formats.md").split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
    [(); 2].map(|()| blocks.next().unwrap().to_owned())
}

fn open_bytes(line: &[u8], scenario: &[u8]) -> Result<Scenario, FileError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("alba.toml"), line).unwrap();
    std::fs::write(folder.path().join("run.toml"), scenario).unwrap();
    read_run(&folder.path().join("run.toml")).map(|(_, scenario, _)| scenario)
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
    check("format = 1", "format = 3\nnew = 1", "alba.toml:1: The file has format 3");
    check("ctc = true", "ctc = ", "alba.toml:4: «ctc =» is not valid TOML");
    check("ctc = true", "ctc = true\nctc = true", "alba.toml:5: «ctc = true» repeats a key");
    check("ctc = true", "ctc = \"C:\\datos\"", "alba.toml:4: «ctc = \"C:\\datos\"» has a lone backslash");
    check("ctc = true", "ctc = \"sí", "alba.toml:4: «ctc = \"sí» leaves a quote");
    check("\"BAD\"", "“BAD”", "alba.toml:3: «block = “BAD”» has a non-breaking space or curly quotes");
    check("format = 1", "format = \"1\"", "alba.toml:1: Write format = 1");
    check("ctc = true", "ctc = \"yes\"", "alba.toml:4: «ctc» must be true or false");
    check("control =", "contrl =", "alba.toml:10: Unknown key «contrl». Did you mean «control»?");
    check("\"BAD\"", "\"BAT\"", "alba.toml:3: «block» cannot be «BAT»");
    check("\"BAD\"", "\"BEM\"", "alba.toml:17: At Alba: BT and BEM need an RC at each station");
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
        "run.toml:4: Train 1001 must go from one station to a different one",
    );
    check(
        "[[event]]",
        "[[train]]\nnumber = 1001\nfrom = \"B\"\nto = \"A\"\ndepart = \"9:00\"\n[[event]]",
        "run.toml:10: Train 1001: another train already has",
    );
    check("fail-block", "fail", "run.toml:12: «do» cannot be «fail»");
    check("[\"A\", \"B\"]", "[\"A\"]", "run.toml:13: «between» must name two different stations");
    check("track = \"I\"", "track = \"III\"", "run.toml:10: There is no track III");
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
    let lines = bundled::lines().unwrap();
    assert_eq!(lines.iter().map(|scenario| scenario.line.stations.len()).collect::<Vec<_>>(), [5, 18, 12, 11]);
    for document in &lines {
        let mut run = Simulation::new(&document.scenario().unwrap(), Staffing::Automatic);
        run.run_to_end();
        let record = run.record();
        assert!(record.hazards.is_empty() && record.refusals.is_empty() && document.findings().is_empty());
        assert!(
            record.journeys.iter().all(|journey| journey.arrived.is_some())
                && run.world().procedures().next().is_none()
        );
    }
}

#[test]
fn every_case_runs_safely_to_its_end_and_leaves_nothing_pending() {
    for (name, case) in bundled::cases().unwrap() {
        let mut run = Simulation::new(&case.scenario().unwrap(), Staffing::Automatic);
        run.run_to_end();
        let is_safe = crate::sim::tests::properties::check_safe_and_complete(&run).is_ok();
        assert_eq!(is_safe, name != "lessons/time-interval.toml", "{name}");
        assert!(run.waiting_orders().next().is_none() && run.world().procedures().all(|p| p.nominal), "{name}");
        assert_eq!(run.record().refusals.len(), usize::from(name == "cases/one-rc.toml"), "{name}");
        assert_eq!(reread(&case), case, "{name}");
    }
}

#[test]
fn a_bad_event_gets_its_line_and_cause() {
    let old = "do = \"fail-block\"\nbetween = [\"A\", \"B\"]\ntrack = \"I\"";
    for (new, expected) in [
        ("do = 'join'\nstations = []", "run.toml:13: «stations» takes one station's code or more"),
        ("do = 'join'\nstation = 'A'", "run.toml:13: "),
        ("do = 'fail-points'\nstation = 'A'\nend = 'low'", "run.toml:14: The line stops at Alba"),
        (
            "do = 'stick-signal'\nstation = 'A'\nsignal = 'S11'",
            "run.toml:14: There is no signal S11 there. Did you mean S1/1?",
        ),
        ("do = 'darken-signal'\nbetween = ['A', 'B']\nsignal = '23'\nnth = 2", "run.toml:15: "),
        ("do = 'notify-speed'\nbetween = ['A', 'B']", "run.toml:10: The key «speed» is missing"),
    ] {
        check(old, new, expected);
    }
    check("depart =", "track = 9\ndepart =", "run.toml:4: Train 1001 cannot start from track 9 of Alba");
}

fn phrasebook(text: &str) -> Result<Phrasebook, FileError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), text).unwrap();
    read_phrasebook(file.path())
}

#[test]
fn a_phrasebook_replaces_only_what_it_changes() {
    let standard = phrasebook_to_toml(&Phrasebook::default(), Language::En);
    assert_eq!(phrasebook(&standard).unwrap().replacements, []);
    let custom =
        phrasebook(&standard.replace("Expida tren {train}", "Venga el {train}").replace("\"L4.32\"", "\"BTV14\""))
            .unwrap();
    assert_eq!(custom.form(Language::Es, Formula::Grant), "Venga el ___ [por la vía ___] [a contravía].");
    assert_eq!(
        (custom.replacements.len(), Language::Es.code(&custom, Formula::ContraviaNotice)),
        (2, "BTV14 (L4.32)".into())
    );
    assert_eq!(phrasebook(&phrasebook_to_toml(&custom, Language::Es)).unwrap(), custom);
}

#[test]
fn a_bad_phrasebook_gets_its_line_and_cause() {
    for (entry, line, cause) in [
        ("id = 'L4.6'", 4, "Did you mean «grant»?"),
        ("id = 'grant'\ntext = 'Expida {tren}'", 5, "«tren» is not a blank"),
        ("id = 'grant'\ntext = 'Expida {train'", 5, "«train» is not a blank"),
        ("id = 'grant'\n[[telefonema]]\nid = 'GRANT'", 5, "«grant» is given twice"),
    ] {
        let error = phrasebook(&format!("format = 1\nname = 'x'\n[[telefonema]]\n{entry}")).unwrap_err();
        assert!(error.line == Some(line) && error.cause(Language::En).contains(cause), "{error}");
    }
    assert!(phrasebook(&examples()[0]).unwrap_err().cause(Language::En).contains("not a phrasebook"));
}

/// The document after it is written and read again.
pub fn reread(document: &Document) -> Document {
    let text = to_toml(document);
    let opened = document::opening::read_whole(disk::source::Source { path: "saved.toml".into(), text: text.clone() });
    opened.unwrap_or_else(|error| panic!("{error}\n{text}")).document
}

fn folder_with_examples() -> tempfile::TempDir {
    let (folder, [line, scenario]) = (tempfile::tempdir().unwrap(), examples());
    std::fs::write(folder.path().join("alba.toml"), line).unwrap();
    std::fs::write(folder.path().join("run.toml"), scenario).unwrap();
    folder
}

#[test]
fn equipment_that_cannot_be_gets_line_and_cause() {
    let station = |keys: &str, expected| check("km = 12.0", &format!("km = 12.0\n{keys}"), expected);
    station("loops = [1]", "alba.toml:16: «loops» must be a list of two numbers");
    station("worked_from = \"Z\"", "alba.toml:16: No station has the code «Z»");
    station(
        "crossovers = [{ end = \"high\", from = \"I\", to = \"II\" }]",
        "alba.toml:16: Brezo cannot have this crossover",
    );
    station(
        "signals = [{ kind = \"exit\", track = 9, toward = \"falling\" }]",
        "alba.toml:16: Brezo has no place for such a signal",
    );
    station("[[limit]]\nfrom = 5\nto = 4\nspeed = 60", "alba.toml:16: A limit's «to» must be a higher km");
    station("[[halt]]\ncode = \"H\"\nname = \"Hoz\"\nkm = 40", "alba.toml:16: The halt Hoz is not on the open line");
    check("depart = \"08:10\"", "depart = \"08:10\"\nevery = 30", "run.toml:4: The key «count» is missing");
}

#[test]
fn a_copy_is_an_orphan_only_once_its_program_has_gone() {
    let folder = folder_with_examples();
    let (origin, copies) = (folder.path().join("run.toml"), folder.path().join("recovery"));
    let document = open(&origin).unwrap().document;
    let mut autosave = recovery::Autosave::in_folder(&copies);
    autosave.write(&document, Some(&origin)).unwrap();
    assert!(recovery::find_orphan(&copies).is_none());
    drop(autosave);
    let mut orphan = recovery::find_orphan(&copies).unwrap();
    assert_eq!((&orphan.document, &orphan.origin), (&document, &Some(origin)));
    orphan.copy.discard();
    assert_eq!(std::fs::read_dir(&copies).unwrap().count(), 0);
}

#[test]
fn a_bad_act_remark_or_mistake_gets_its_line_and_cause() {
    let run = include_str!("../../../tests/formats/format-1-run.toml");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.toml");
    for (old, new, line, cause) in [
        ("\"L4.10\"", "\"L4.100\"", 25, "Did you mean «L4.10»?"),
        ("when = \"arrives\"", "when = \"end\"", 30, "«train» does not go with «end»"),
        ("\"agree\"\nstations = [\"A\", \"B\"]", "\"grant\"\nstations = [\"A\", \"B\"]", 34, "«grant» needs more"),
        ("\"begin\"", "\"beguin\"", 66, "Did you mean «begin»?"),
        ("08:00:31.25", "07:00", 68, "earlier than the one before"),
        ("08:00:31.25", "08:00:31.2e9", 69, "08:00:31.2e9"),
    ] {
        std::fs::write(&path, run.replacen(old, new, 1)).unwrap();
        let error = read_run(&path).err().unwrap();
        assert!(error.line == Some(line) && error.cause(Language::En).contains(cause), "{error}");
    }
    std::fs::write(&path, run).unwrap();
    let (document, ..) = read_run(&path).unwrap();
    assert_eq!(reread(&document), document);
}

#[test]
fn tracks_that_cannot_be_get_line_and_cause() {
    let tracks = |list: &str, expected: &str| {
        check("km = 12.0", &format!("km = 12.0\ntracks = [\n{list}]"), &format!("alba.toml:17: {expected}"))
    };
    tracks("{ place = 'III' }", "Brezo has no main track III");
    tracks("{ place = 'branch' }", "Brezo cannot have a «branch» track");
    tracks("{ place = 'I', dead_end = 'low' }", "Track «I» of Brezo cannot have «dead_end»");
    tracks("{ place = 'I' }, { place = 'i' }", "Track «I» of Brezo is listed twice");
    tracks("{ place = 'odd', number = 7 }, { place = 'even', number = 7 }", "Brezo has two tracks numbered 7");
    tracks("{ place = 'odd', length = 0 }", "«length» must be a whole number from 20");
    tracks(&"{ place = 'odd' },".repeat(12), "Brezo has more than 12 tracks");
    check("km = 12.0", "km = 12.0\nloops = [6, 5]", "alba.toml:12: Brezo has more than 12 tracks");
    check("km = 12.0", "km = 12.0\ntracks = []\nloops = [1, 1]", "alba.toml:16: Brezo has both «loops» and «tracks»");
}

#[test]
fn the_manuals_station_has_the_tracks_that_it_says() {
    let manual = include_str!("../../../docs/formats.md");
    let keys = manual.split("### Station tracks").nth(1).unwrap().split("```").nth(1).unwrap();
    let [line, scenario] = examples();
    let line = line.replacen("km = 12.0", &format!("km = 12.0\n{keys}"), 1);
    let line = &open_bytes(line.as_bytes(), scenario.as_bytes()).unwrap().layout.line;
    let id = crate::line::StationId(1);
    let told =
        |track| format!("{}: {}", line.track_number(id, track), Language::En.track_facts(line, id, track).join(", "));
    assert_eq!(
        Vec::from_iter(line.station_tracks(id).map(told)),
        [
            "1: 750 m, no platform",
            "2: 750 m, with a platform",
            "3: 420 m, with a platform",
            "7: 180 m, with a platform, buffer at the line's end",
            "4: 610 m, no platform"
        ]
    );
}
