//! A train's label, calls and ends at halts, in a file.

use super::*;

const LINE: &str = "format = 1\nname = 'L'\nblock = 'BAD'\nstation = [{ code = 'A', name = 'Alba', km = 0 }, \
    { code = 'B', name = 'Brezo', km = 10 }, { code = 'C', name = 'Cerro', km = 20 }]\nhalt = [{ code = 'H', name = 'Hoz', km = 14 }]\n";

const TRAIN: &str = "[[train]]\nnumber = 371\nlabel = '00371'\nfrom = 'A'\nto = 'H'\ndepart = '8:10'\nevery = 60\ncount = 2\n\
    calls = [{ at = 'H', arrive = '8:30' }, { at = 'B', arrive = '8:18', depart = '8:25', track = 3 }]\n";

fn read(train: &str) -> Result<(Document, Scenario), String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, if train.starts_with("format") { train.to_owned() } else { [LINE, train].concat() }).unwrap();
    read_run(file.path()).map(|(document, scenario, _)| (document, scenario)).map_err(|error| error.cause(Language::En))
}

#[test]
fn they_are_read_repeated_and_written_back() {
    let (document, scenario) = read(TRAIN).unwrap();
    let second = &scenario.trains[1];
    let times: Vec<_> =
        second.planned_times().map(|(at, time)| format!("{} {}", at.code(&document.line), time.written())).collect();
    assert_eq!(times, ["A 09:10", "B 09:18", "B 09:25", "H 09:30"]);
    assert_eq!((second.service.name(), second.service.berths.len(), document.findings()), ("00373".into(), 1, vec![]));
    assert_eq!(read(&to_toml(&document)).unwrap().0, document);
}

#[test]
fn a_call_that_makes_no_sense_is_named() {
    for (from, to, cause) in [
        ("at = 'H'", "at = 'B'", "two calls at Brezo"),
        ("at = 'H'", "at = 'C'", "stops at Cerro, which is not on its way"),
        ("'8:30'", "'8:20'", "time at Hoz that is earlier"),
        ("track = 3", "track = 9", "track 9 of Brezo"),
        ("at = 'H', arrive", "at = 'A', depart", "two different times for leaving Alba"),
        ("from = 'A'", "from = 'H'", "371"),
        ("'00371'", "'a label that is far too long'", "label must have from 1 to 24"),
    ] {
        let error = read(&TRAIN.replace(from, to)).map(|_| ()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
