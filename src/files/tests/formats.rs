//! Files as each format version wrote them, which every later release has to open whole. They are never edited.

use super::*;
use crate::rules::Rule;
use crate::sim::{DifferenceKind, Timeline};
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

/// The run as it opens, with its differences, once it has been saved again and has opened the same.
fn reopened(name: &str) -> (Simulation, Vec<DifferenceKind>) {
    let (document, scenario, timeline) = read_run(&frozen(name)).unwrap();
    assert_eq!(timeline.past().len(), document.plan.past.len());
    let (past, journal) = timeline.saved(&[crate::sim::Input::Pause]);
    let again = Timeline::reopen(&scenario, &past, Some(&journal.into()));
    let books = |timeline: &Timeline| {
        Vec::from_iter(timeline.present().record().messages.iter().map(|m| (m.time, m.telefonema.formula, m.quoted)))
    };
    assert_eq!((books(&again), &again.present().record().exam), (books(&timeline), &timeline.present().record().exam));
    let run = timeline.present().clone();
    let differences = run.record().differences.iter().map(|difference| difference.kind).collect();
    (run, differences)
}

#[test]
fn an_act_that_now_comes_early_is_taken_when_it_can_be() {
    let (run, differences) = reopened("format-1-run-early.toml");
    assert!(matches!(differences[..], [DifferenceKind::TakenAt(_), ..]), "{differences:?}");
    assert!(
        differences.iter().all(|difference_kind| matches!(difference_kind, DifferenceKind::TakenAt(_)))
            && run.record().mistakes.is_empty()
    );
    assert_eq!(run.codes(), "L4.24 L4.25 L4.5 L4.6 L4.32 L4.8");
}

#[test]
fn an_act_that_a_corrected_rule_forbids_or_makes_needless_is_kept_and_explained() {
    let (run, differences) = reopened("format-1-run-forbidden.toml");
    assert_eq!(differences, [DifferenceKind::NowForbidden(Rule::BtExitsStayAtStop.into())]);
    assert_eq!(run.record().exam.as_ref().unwrap().marks(), 90);
    let (_, differences) = reopened("format-1-run-needless.toml");
    assert!(
        differences.iter().any(|difference_kind| matches!(difference_kind, DifferenceKind::WithoutEffect(_))),
        "{differences:?}"
    );
}

#[test]
fn an_exam_keeps_its_marks_in_either_format() {
    for name in ["format-1-run-exam.toml", "format-2-run-exam.toml"] {
        assert_eq!(reopened(name).0.record().exam.as_ref().unwrap().marks(), 95, "{name}");
    }
}

/// Both were written under rules by which trains, staff and telefonemas went otherwise than they do now.
#[test]
fn a_journal_gives_the_books_and_the_times_that_it_was_saved_with() {
    for name in ["format-2-run.toml", "format-2-run-exam.toml"] {
        let (document, ..) = read_run(&frozen(name)).unwrap();
        let (saved, (run, _)) = (document.plan.journal.clone().unwrap(), reopened(name));
        let booked: Vec<_> =
            saved.steps.iter().filter_map(|step| Some((step.time, &step.booked.as_ref()?.telefonema))).collect();
        assert_eq!(
            run.record().messages.iter().map(|message| (message.time, &message.telefonema)).collect::<Vec<_>>(),
            booked
        );
        assert_eq!(
            run.record().deeds.iter().map(|deed| (deed.time, deed.action)).collect::<Vec<_>>(),
            saved.steps.iter().map(|step| (step.time, step.action)).collect::<Vec<_>>()
        );
        assert_eq!(reread(&document), document);
    }
    assert_eq!(reopened("format-2-run.toml").0.codes().matches("L4.20").count(), 2);
}

#[test]
fn every_rule_and_article_that_a_released_file_can_name_is_still_known() {
    for row in text_of("rules.txt").lines() {
        let (id, article) = row.split_once('\t').unwrap();
        assert!(Rule::all().iter().any(|rule| rule.id() == id), "{id}");
        assert!(
            Rule::all().iter().any(|rule| rule.article() == article) || Rule::FORMERLY_CITED.contains(&article),
            "{article}"
        );
    }
}
