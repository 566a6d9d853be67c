//! The binary as a script sees it: exit status, standard error and JSON.

use serde_json::{Value, json};
use std::process::{Command, Output};

/// The one that was just built, unless `CONTRAVIA_UNDER_TEST` names another, such as an installed one.
fn program() -> Command {
    Command::new(std::env::var_os("CONTRAVIA_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_contravia").into()))
}

fn contravia(arguments: &[&str]) -> Output {
    let mut command = program();
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).env("LANGUAGE", "en");
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").output().unwrap()
}

fn parsed(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Runs a command on a copy of the teaching line with one change, or on a scenario for that copy.
fn on_copy(verb: &str, change: (&str, &str), scenario: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let (line, run) = (folder.path().join("line.toml"), folder.path().join("run.toml"));
    std::fs::write(&line, include_str!("../lines/alba-encina.toml").replacen(change.0, change.1, 1)).unwrap();
    std::fs::write(&run, format!("format = 1\nline = \"line.toml\"\n{scenario}")).unwrap();
    contravia(&[verb, if verb == "run" { &run } else { &line }.to_str().unwrap(), "--json"])
}

#[test]
fn run_reports_telefonemas_regimes_and_legs() {
    let output = contravia(&["run", "lines/lessons/btv-ctc.toml", "--json"]);
    assert_eq!(output.status.code(), Some(0));
    let run = parsed(&output);
    assert_eq!(
        run["telefonemas"][0],
        json!({"time": "08:00:40", "code": "L4.26", "from": "CTC", "to": "CTC", "track": "I", "train": null,
            "text": "Se inicia la BTV por la vía I entre Cerro y Encina.",
            "status": "official", "local_code": null, "unofficial_addition": false, "code_inferred": false})
    );
    assert_eq!(
        run["regimes"][0],
        json!({"time": "08:00:40", "track": "I", "kind": "BTV", "cantons": [["C", "D"], ["D", "E"]]})
    );
    assert_eq!(
        (&run["regimes"][1]["kind"], &run["hazards"], &run["refusals"]),
        (&json!("nominal"), &json!([]), &json!([]))
    );
    assert_eq!(run["trains"][0]["number"], 2002);
    assert_eq!(
        run["trains"][0]["legs"][0],
        json!({"from": "E", "to": "D", "track": "I", "regime": "BTV", "contravia": true,
            "departed": "08:05:10", "arrived": "08:10:57", "max_speed": 120.0, "asfa": "normal",
            "signals": [{"name": "S2/2", "kind": "exit", "treated": "nonexistent"},
                        {"name": "R2", "kind": "retroceso", "treated": "obeyed"}]})
    );
}

#[test]
fn run_narrates_in_the_chosen_language_and_marks_unofficial_wordings() {
    let text = String::from_utf8(contravia(&["run", "lines/lessons/bt-stations.toml", "--lang", "es"]).stdout).unwrap();
    assert!(text.contains("Brezo concede la vía para el 1001 (RCF 4.4.1.2 a)"), "{text}");
    assert!(text.lines().any(|row| row.contains("L4.10") && row.ends_with("[texto no oficial]")), "{text}");
}

#[test]
fn a_refused_order_is_listed_and_a_stranded_train_gives_status_1() {
    let scenario = r#"train = [{ number = 1, from = "C", to = "E", depart = "08:10" }]
        event = [{ at = "08:00", do = "fail-block", between = ["C", "D"] },
                 { at = "08:01", do = "establish-btv", between = ["C", "D"], track = "I" }]"#;
    let output = on_copy("run", ("", ""), scenario);
    let run = parsed(&output);
    assert_eq!((output.status.code(), &run["trains"][0]["arrived"]), (Some(1), &Value::Null));
    assert_eq!(
        (&run["refusals"][0]["event"], &run["refusals"][0]["rule"]),
        (&json!("establish-btv"), &json!("4.4.3.2.2"))
    );
}

#[test]
fn check_gives_0_for_a_sound_line_and_1_for_an_error() {
    let sound = contravia(&["check", "lines/270-macanet-portbou.toml", "--json"]);
    assert_eq!((sound.status.code(), &parsed(&sound)["stations"]), (Some(0), &json!(18)));
    let unsound = on_copy("check", ("km = 0.0", "km = 0.0\ncontrol = \"MC\""), "");
    let finding = json!({"level": "error", "kind": "problem", "message": "Alba is in MC, but no CTC reaches it.", "rule": "4.1.2.4.1", "station": "A", "assumed": false});
    assert_eq!((unsound.status.code(), &parsed(&unsound)["findings"]), (Some(1), &json!([finding])));
}

#[test]
fn unusable_input_gives_2_with_file_line_and_cause() {
    let output = on_copy("run", ("speed", "sped"), "");
    let error = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(error.contains("line.toml:6: Unknown key «sped». Did you mean «speed»?"), "{error}");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_says_so() {
    let output = contravia(&[]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("there is no graphical display"));
}

#[test]
fn import_takes_the_line_that_is_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("network.csv").to_str().unwrap().to_owned();
    std::fs::write(&table, "line,name,km\n7,Alba,0\n8,Olmo,41\n7,Brezo,9\n8,Pino,30").unwrap();
    let unchosen = contravia(&["import", &table]);
    assert!(unchosen.status.code() == Some(2) && String::from_utf8_lossy(&unchosen.stderr).contains("7, 8"));
    let chosen = contravia(&["import", &table, "--line", "8", "--sort"]);
    assert!(String::from_utf8_lossy(&chosen.stdout).contains("name = \"8 Pino – Olmo\""));
}

#[test]
fn import_writes_a_line_that_check_accepts_or_names_the_bad_row() {
    let folder = tempfile::tempdir().unwrap();
    let [table, line] = ["table.csv", "line.toml"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&table, "Estación;PK;Bloqueo\nAlba;0;BAU\nBrezo;12,5;\n").unwrap();
    let printed = contravia(&["import", &table]);
    assert_eq!(contravia(&["import", &table, "-o", &line]).status.code(), Some(0));
    assert_eq!(std::fs::read(&line).unwrap(), printed.stdout);
    let checked = contravia(&["check", &line, "--json"]);
    assert!(checked.status.success() && parsed(&checked)["stations"] == 2);
    assert_eq!(contravia(&["import", &table, "-o", &table]).status.code(), Some(2));

    std::fs::write(&table, "Estación;PK\nAlba;0\nBrezo;doce\n").unwrap();
    let refused = contravia(&["import", &table, "-o", &line]);
    assert!(
        refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("table.csv:3: «doce»")
    );
    assert_eq!(std::fs::read(&line).unwrap(), printed.stdout);
}

#[test]
fn run_takes_a_phrasebook_and_keeps_the_regulations_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let book = folder.path().join("book.toml");
    std::fs::write(
        &book,
        "format = 1\nname = 'x'\n[[telefonema]]\nid = 'start-btv'\ncode = 'BTV3'\ntext = 'BTV de {from} a {to}.'",
    )
    .unwrap();
    let run =
        parsed(&contravia(&["run", "lines/lessons/btv-ctc.toml", "--json", "--phrasebook", book.to_str().unwrap()]));
    let first = ["code", "local_code", "status", "text"].map(|key| run["telefonemas"][0][key].clone());
    assert_eq!(first, ["L4.26", "BTV3", "custom", "BTV de Cerro a Encina."]);
}

#[test]
fn a_report_keeps_names_as_text_in_every_form() {
    let folder = tempfile::tempdir().unwrap();
    let lesson = include_str!("../lines/lessons/ciaf-0064-2009.toml")
        .replace("\"Alba\"", r#""<b>&\"""#)
        .replace("\"Brezo\"", "\"=1+1\"");
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    std::fs::write(path("lesson.toml"), lesson).unwrap();
    let report = |name: &str| {
        let status = contravia(&["report", &path("lesson.toml"), "-o", &path(name), "--as-it-happened"]).status;
        assert_eq!(status.code(), Some(1), "it ends in a hazard");
        std::fs::read_to_string(path(name)).unwrap()
    };
    let (page, books, drawing) = (report("out.html"), report("out.csv"), report("out.svg"));
    for text in [&page, &drawing] {
        assert!(
            text.contains("&lt;b&gt;&amp;&quot;")
                && !text.contains("<b>")
                && !text.contains("src=")
                && !text.contains("href=")
        );
    }
    assert!(page.contains("RCF 4.4.1.2 b") && page.contains("Expida tren 1001") && page.matches("<svg ").count() == 2);
    assert_eq!(page.matches("stroke:#1558c4;stroke-width:1.5").count(), 2, "a line on the graph for each train");
    assert!(
        books.starts_with("\u{feff}Book;No.;Time;")
            && books.contains(";L4.10;\"<b>&\"\"\";'=1+1;")
            && books.ends_with("\r\n")
    );
    assert_eq!(contravia(&["report", &path("lesson.toml"), "-o", &path("lesson.toml")]).status.code(), Some(2));
}

#[test]
fn a_reconstruction_is_run_by_the_rules_unless_its_mistakes_are_asked_for() {
    let lesson = "lines/lessons/ciaf-12-2019.toml";
    assert_eq!(parsed(&contravia(&["run", lesson, "--json"]))["hazards"], json!([]));
    let wrong = parsed(&contravia(&["run", lesson, "--json", "--as-it-happened"]));
    assert_eq!(
        wrong["hazards"][0],
        json!({"time": "08:08:53", "kind": "head-on", "trains": [2006, 1001], "closing_speed": 213})
    );
    assert_eq!(
        wrong["hazards"][1],
        json!({"time": "08:08:30", "kind": "shared-canton", "trains": [2006, 1001], "distance_left": 6086})
    );
    assert_eq!(wrong["mistakes"][0]["message"], "Brezo gives 1001 the order to go (marche el tren)");
}

#[test]
fn the_frozen_run_replays_to_the_same_marks() {
    let page = tempfile::NamedTempFile::new().unwrap();
    assert!(
        contravia(&["report", "tests/formats/format-1-run.toml", "-o", page.path().to_str().unwrap()]).status.success()
    );
    assert!(std::fs::read_to_string(page.path()).unwrap().contains("Not passed: 20 out of 100"));
}

#[test]
fn explore_gives_each_minimal_set_of_mistakes_and_says_when_it_is_incomplete() {
    let explore =
        |flags: &[&str]| contravia(&[&["explore", "lines/lessons/bt-single-track.toml", "--json"], flags].concat());
    let clean = explore(&[]);
    assert_eq!(
        (clean.status.code(), &parsed(&clean)["complete"], &parsed(&clean)["hazards"]),
        (Some(0), &json!(true), &json!([]))
    );
    let faulty = explore(&["--errors", "1", "--mistakes", "early-arrival,missing-notice"]);
    let hazards = &parsed(&faulty)["hazards"];
    assert_eq!(
        (faulty.status.code(), &hazards[0]["kind"], &hazards[0]["errors"]),
        (Some(1), &json!("head-on"), &json!(["early-arrival"]))
    );
    assert_eq!(
        (&hazards[0]["barriers"], &hazards[1]["kind"], &hazards[2]),
        (&json!(["4.4.1.4"]), &json!("shared-canton"), &Value::Null)
    );
    let short = explore(&["--reduction", "none", "--memory", "1"]);
    assert_eq!((short.status.code(), &parsed(&short)["complete"]), (Some(1), &json!(false)));
    assert_eq!(explore(&["--errors", "9"]).status.code(), Some(2));
}

#[test]
fn a_line_gets_a_dossier_whose_findings_are_those_of_check() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let original = "lines/120-medina-salamanca.toml";
    let renamed = std::fs::read_to_string(original).unwrap().replacen("name = \"Salamanca\"", "name = '<b>&\"'", 1);
    std::fs::write(path("line.toml"), renamed).unwrap();
    let report = |flags: &[&str]| contravia(&[&["report", &path("line.toml"), "--lang", "en", "-o"], flags].concat());
    assert!(report(&[&path("out.html"), "--compare", original, "--rcs", "4", "--telefonema", "45"]).status.success());
    let page = std::fs::read_to_string(path("out.html")).unwrap();
    assert!(page.contains("&lt;b&gt;&amp;") && !page.contains("<b>") && page.contains("45 s for each telefonema"));
    assert!(page.contains("What changed") && page.contains("4 RCs are available") && page.contains("<svg"));
    let checked = parsed(&contravia(&["check", &path("line.toml"), "--json", "--lang", "en"]));
    let long = checked["findings"].as_array().unwrap().iter().find(|own| own["kind"] == "long-ctc-canton").unwrap();
    assert!(long["level"] == "note" && page.contains(long["message"].as_str().unwrap().rsplit('"').next().unwrap()));
    for (flags, cause) in [(&[&path("out.csv")[..]][..], "as HTML"), (&[&path("out.html"), "--between", "X,Y"], "«X»")]
    {
        let refused = report(flags);
        assert!(refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains(cause));
    }
}

#[test]
fn only_a_works_train_that_returns_is_said_to_have_come_back() {
    let report = parsed(&contravia(&["run", "lines/lessons/occupation.toml", "--json"]));
    for train in report["trains"].as_array().unwrap() {
        let expected = (train["number"] == 9001).then_some(&Value::Bool(true));
        assert_eq!(train["legs"][0].get("came_back"), expected);
    }
}

#[test]
fn a_closed_standard_error_changes_no_exit_status() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(program().args(["run", "missing.toml"]).stderr(writer).status().unwrap().code(), Some(2));
}

#[test]
fn what_was_asked_for_and_never_tried_gives_status_1() {
    let search = contravia(&["explore", "lines/lessons/bt-stations.toml", "--mistakes", "incomplete-arrival"]);
    let said = String::from_utf8(search.stdout).unwrap();
    assert!(search.status.code() == Some(1) && said.contains("Nothing has been tried") && !said.contains("No hazard"));
}

#[test]
fn a_lesson_and_its_line_run_alike_under_either_extension_and_in_any_folder() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("Formación de año 2");
    std::fs::create_dir(&folder).unwrap();
    let run_as = |extension: &str| {
        std::fs::copy("lines/alba-encina.toml", folder.join(format!("línea.{extension}"))).unwrap();
        let trains = r#"train = [{ number = 1, from = "A", to = "E", depart = "08:10" }]"#;
        let lesson = folder.join(format!("lección 1.{extension}"));
        std::fs::write(&lesson, format!("format = 1\nline = \"línea.{extension}\"\n{trains}")).unwrap();
        parsed(&contravia(&["run", lesson.to_str().unwrap(), "--json"]))
    };
    assert!(run_as("contravia")["trains"][0]["arrived"].is_string());
    assert_eq!(run_as("contravia"), run_as("toml"));
}

#[test]
fn a_timetables_delay_is_in_the_json_and_its_map_in_the_dossier() {
    let train = "[[train]]\nnumber = 371\nlabel = '00371'\nfrom = 'A'\nto = 'B'\ndepart = '8:10'\nevery = 3\ncount = 2\ncalls = [{ at = 'B', arrive = '8:11' }]\n";
    let run = parsed(&on_copy("run", ("", ""), train));
    let (row, arrived) = (&run["trains"][0], run["trains"][0]["calls"][0]["arrived"].as_str().unwrap());
    let [minutes, seconds] = [3..5, 6..8].map(|digits| arrived[digits].parse::<u32>().unwrap());
    assert_eq!(
        [&row["label"], &row["ended_at"], &row["delay"]],
        [&json!("00371"), &json!("B"), &json!(60 * (minutes - 11) + seconds)]
    );

    let folder = tempfile::tempdir().unwrap();
    let [day, page] = ["day.toml", "dossier.html"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&day, include_str!("../lines/alba-encina.toml").to_owned() + train).unwrap();
    assert!(contravia(&["report", &day, "--review", "-o", &page]).status.success());
    assert!(
        std::fs::read_to_string(page)
            .unwrap()
            .contains("The block fails on Alba – Brezo from 08:00 to 10:00: 1 train delayed")
    );
}

#[test]
fn a_timetable_is_imported_and_its_doubt_settled() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("day.csv");
    let rows = "Estación;00371;373\nEscacena;8:00;9:00\nNiebla;8:20;9:20\nHuelva;8:45;9:45\n";
    std::fs::write(&table, rows).unwrap();
    let line = concat!(env!("CARGO_MANIFEST_DIR"), "/lines/440-cartuja-huelva.toml");
    let import = |flags: &[&str]| {
        let output = program().args(["--lang", "en", "timetable"]).arg(&table).arg(line).args(flags).output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    let (status, day, notes) = import(&[]);
    assert!(status == Some(0) && day.contains("label = \"00371\"") && !day.contains("08:20"), "{day}");
    assert!(notes.contains("--match \"Niebla=NIE\""), "{notes}");
    let (_, day, notes) = import(&["--match", "Niebla=NIE", "--without", "373"]);
    assert!(day.contains("at = \"NIE\", depart = \"08:20\"") && !day.contains("09:20") && !notes.contains("DOUBT"));
    let (status, _, notes) = import(&["--match", "Niebla=Lepe"]);
    assert!(status == Some(2) && notes.contains("no place «Lepe»"), "{notes}");
}

#[test]
fn a_train_that_has_left_vehicles_behind_is_not_reported_in_until_they_are_recovered() {
    let scenario = r#"
train = [{ number = 1, from = "A", to = "C", depart = "08:00" }]
event = [
  { at = "08:01", do = "split-train", between = ["A", "B"], track = "I" },
  { at = "08:06", do = "set-back", train = 1 },
  { at = "09:00", do = "recover-vehicles", between = ["A", "B"], track = "I" },
]"#;
    let run = parsed(&on_copy("run", ("", ""), scenario));
    let last = run["telefonemas"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["code"], &last["time"]), (&json!("train-in"), &json!("09:00:10")));
}
