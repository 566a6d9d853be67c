//! `host` and `join` as separate processes, on loopback.

use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};

/// It is killed if the test fails first.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl Process {
    fn start(arguments: &[&str]) -> Self {
        let program = std::env::var_os("CONTRAVIA_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_contravia").into());
        let mut command = Command::new(program);
        command.args(arguments).args(["--lang", "en"]).current_dir(env!("CARGO_MANIFEST_DIR"));
        Self(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    fn ending(&mut self) -> (Option<i32>, String) {
        let mut complaint = String::new();
        self.0.stderr.take().unwrap().read_to_string(&mut complaint).unwrap();
        (self.0.wait().unwrap().code(), complaint)
    }
}

struct Host {
    process: Process,
    output: BufReader<ChildStdout>,
    door: Value,
}

impl Host {
    fn start(seats: &str, more: &[&str]) -> Self {
        let usual = ["host", "lines/lessons/btv-stations.toml", "--seats", seats, "--listen", "127.0.0.1:0", "--json"];
        let mut process = Process::start(&[&usual, more].concat());
        let (mut output, mut first) = (BufReader::new(process.0.stdout.take().unwrap()), String::new());
        output.read_line(&mut first).unwrap();
        Self { process, output, door: serde_json::from_str(&first).unwrap() }
    }

    fn join_with(&self, code: &str, more: &[&str]) -> Process {
        Process::start(&[&["join", self.door["address"].as_str().unwrap(), "--auto", "--code", code], more].concat())
    }

    fn join(&self, more: &[&str]) -> Process {
        self.join_with(self.door["code"].as_str().unwrap(), more)
    }

    fn assert_ends_well(mut self, seats: impl IntoIterator<Item = Process>) -> Value {
        let run: Value = serde_json::from_reader(&mut self.output).unwrap();
        for mut process in seats.into_iter().chain([self.process]) {
            assert_eq!(process.ending(), (Some(0), String::new()));
        }
        run
    }
}

fn codes(run: &Value) -> Vec<&str> {
    let mut codes: Vec<_> =
        run["telefonemas"].as_array().unwrap().iter().map(|each| each["code"].as_str().unwrap()).collect();
    codes.sort();
    codes
}

fn played_alone(file: &str) -> Value {
    serde_json::from_reader(Process::start(&["run", file, "--json"]).0.stdout.as_mut().unwrap()).unwrap()
}

#[test]
fn automatic_seats_work_a_btv_which_is_saved_with_its_marks() {
    let folder = tempfile::tempdir().unwrap();
    let [saved, marks] = ["class.contravia", "marks.csv"].map(|name| folder.path().join(name).display().to_string());
    let host = Host::start("A,C,2002", &["--mode", "exam", "--save", &saved, "--marks", &marks]);
    assert_eq!(host.join_with("wrong", &["--seat", "A"]).ending(), (Some(2), "That is not the class's code.\n".into()));
    assert_eq!(host.join(&["--seat", "B"]).ending(), (Some(2), "The class has no such seat.\n".into()));
    let seats = [(); 3].map(|()| host.join(&[]));
    let run = host.assert_ends_well(seats);
    assert_eq!(codes(&run), codes(&played_alone("lines/lessons/btv-stations.toml")));
    assert_eq!(run["telefonemas"], played_alone(&saved)["telefonemas"]);
    assert_eq!(std::fs::read_to_string(marks).unwrap().matches(";100;Passed;").count(), 3);
}

#[test]
#[cfg_attr(windows, ignore = "it watches the logbook, which Windows lets nobody read while it is locked")]
fn a_host_that_is_killed_is_started_again_and_its_seats_finish_the_class() {
    let folder = tempfile::tempdir().unwrap();
    let logbook = folder.path().join("logbook").display().to_string();
    let wait_for = |text: &str| {
        while !std::fs::read_to_string(&logbook).unwrap().contains(text) {
            std::thread::yield_now();
        }
    };
    let first = Host::start("A,B", &["--logbook", &logbook]);
    let alba = first.join(&["--seat", "A"]);
    wait_for("Auto A");
    assert_eq!(first.join(&["--seat", "A"]).ending(), (Some(2), "That seat is taken.\n".into()));
    let seats = [alba, first.join(&["--seat", "B"])];
    wait_for("readback");
    let door = first.door.clone();
    drop(first);
    let second = Host::start("A,B", &["--logbook", &logbook]);
    assert_eq!(second.door, door);
    assert_eq!(codes(&second.assert_ends_well(seats)), codes(&played_alone("lines/lessons/btv-stations.toml")));
    assert!(!std::path::Path::new(&logbook).exists());
}

#[test]
fn a_seat_that_the_scenario_lacks_is_refused_with_those_that_it_has() {
    let arguments = ["host", "lines/lessons/bt-ctc.toml", "--seats", "Z", "--listen", "127.0.0.1:0"];
    let (status, complaint) = Process::start(&arguments).ending();
    assert!(status == Some(2) && complaint.contains("The seats are: A, B, C, D, E, CTC"), "{complaint}");
}
