//! Files as each format version wrote them, which every later release has to open whole. They are never edited.

use super::*;
use std::path::{Path, PathBuf};

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats").join(name)
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(frozen(name)).unwrap().replace("\r\n", "\n")
}

fn arrivals(name: &str) -> usize {
    let mut run = Simulation::new(&open(&frozen(name)).unwrap().scenario().unwrap(), Staffing::Automatic);
    run.run_to_end();
    run.record().journeys.iter().filter(|journey| journey.arrived.is_some()).count()
}

#[test]
fn a_line_with_its_own_trains_is_written_again_byte_for_byte() {
    assert_eq!(to_toml(&open(&frozen("format-1.toml")).unwrap().document), text_of("format-1.toml"));
    assert_eq!(arrivals("format-1.toml"), 4);
}

#[test]
fn a_scenario_finds_its_line_and_keeps_its_works_train() {
    let document = open(&frozen("format-1-scenario.toml")).unwrap().document;
    let works = document.plan.trains[0].first.service.works.unwrap();
    assert_eq!((document.line.stations.len(), works.minutes, works.returns), (9, 30, true));
    assert_eq!(arrivals("format-1-scenario.toml"), 8);
}

#[test]
fn a_saved_run_is_played_to_where_it_was_left() {
    let (document, _, timeline) = read_run(&frozen("format-1-run.toml")).unwrap();
    assert_eq!(timeline.past(), document.plan.past);
    assert_eq!(reread(&document), document);
}

#[test]
fn a_phrasebook_keeps_its_wordings_and_codes() {
    let book = read_phrasebook(&frozen("format-1-phrasebook.toml")).unwrap();
    assert_eq!(
        (book.text(Formula::Grant), book.code(Formula::ContraviaNotice)),
        (Some("Venga el {train}."), Some("BTV14"))
    );
}
