//! Saving loses nothing: not the other file of two, another's changes, the author's comments or the file's owner.

use super::*;
use std::fs::{read_to_string, write};

#[test]
fn a_scenario_saves_to_its_two_files_and_leaves_an_unchanged_line_alone() {
    let folder = folder_with_examples();
    let [line_path, path] = ["alba.toml", "run.toml"].map(|name| folder.path().join(name));
    let by_hand = format!("\n\n{}", examples()[0]);
    write(&line_path, &by_hand).unwrap();
    let opened = open(&path).unwrap();
    let (mut document, mut home) = (opened.document, opened.home);
    document.plan.trains[0].first.service.number = 7;
    home.save(&document, false).unwrap();
    assert_eq!(read_to_string(&line_path).unwrap(), by_hand);

    document.line.stations[1].code = "BRE".into();
    home.save(&document, false).unwrap();
    assert_eq!((open(&path).unwrap().document, read_line(&line_path).unwrap().line), (document.clone(), document.line));
}

#[test]
fn when_one_of_two_files_cannot_be_saved_neither_changes() {
    let folder = folder_with_examples();
    let path = folder.path().join("run.toml");
    let mut opened = open(&path).unwrap();
    let mut permissions = std::fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    opened.document.line.name = "Changed".into();
    let outcome = opened.home.save(&opened.document, false);
    assert!(matches!(outcome, Err(NotSaved::Failed(error)) if error.cause(Language::En).contains("read-only")));
    assert_eq!(read_to_string(folder.path().join("alba.toml")).unwrap(), examples()[0]);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn what_another_has_saved_to_either_file_is_replaced_only_on_request() {
    for name in ["alba.toml", "run.toml"] {
        let folder = folder_with_examples();
        let (changed, mut opened) = (folder.path().join(name), open(&folder.path().join("run.toml")).unwrap());
        let theirs = read_to_string(&changed).unwrap() + "# Theirs.\n";
        write(&changed, &theirs).unwrap();
        opened.document.line.name = "Ours".into();
        assert!(matches!(opened.home.save(&opened.document, false), Err(NotSaved::Changed(path)) if path == changed));
        assert_eq!(read_to_string(&changed).unwrap(), theirs);
        opened.home.save(&opened.document, true).unwrap();
        opened.document.line.name = "Ours again".into();
        opened.home.save(&opened.document, false).unwrap();
        assert_eq!(open(&opened.home.path).unwrap().document, opened.document);
    }
}

#[test]
fn recovered_work_does_not_replace_what_was_saved_after_the_crash() {
    let folder = folder_with_examples();
    let (opened, now) = (open(&folder.path().join("run.toml")).unwrap(), std::time::SystemTime::now());
    let save_as_of = |time| opened.home.clone().known_at(time).save(&opened.document, false);
    let minute = std::time::Duration::from_secs(60);
    assert!(matches!(save_as_of(now - minute), Err(NotSaved::Changed(_))));
    assert!(save_as_of(now + minute).is_ok());
}

const COMMENTED: &str = r##"# From the 2019 survey.
format = 1
name = "Line #4" # Not its official name.
block = "BAD"
ctc = false # Until the works.

# The terminus.
[[station]]
code = "A"
name = "Alba"
km = 0.0

[[station]] # To be closed.
code = "B"
name = "Brezo"
km = 12.0

[[station]]
code = "C"
name = "Cerro"
# Measured twice.
km = 25.0
loops = [
  2, # Both electrified.
  1,
]
# The end.
"##;

#[test]
fn comments_stay_with_what_they_are_about_and_none_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.toml");
    write(&path, COMMENTED).unwrap();
    let mut opened = open(&path).unwrap();
    let removal = crate::edit::Edit::Delete(vec![crate::line::Part::Station(crate::line::StationId(1))]);
    let document = opened.document.edited(&removal).unwrap().0;
    opened.home.save(&document, false).unwrap();
    let saved = read_to_string(&path).unwrap();
    for kept in [
        "# From the 2019 survey.\nformat = 1\nname = \"Line #4\"  # Not its official name.\n",
        "# The terminus.\n[[station]]\ncode = \"A\"",
        "name = \"Cerro\"\n# Measured twice.\nkm = 25.0\n# Both electrified.\nloops = [2, 1]\n",
        "\n# Until the works.\n# To be closed.\n# The end.\n",
    ] {
        assert!(saved.contains(kept), "{kept} is not in:\n{saved}");
    }
    assert_eq!(open(&path).unwrap().document, document);

    // Saving again changes nothing, and a copy has them too.
    let copy = folder.path().join("copy.toml");
    opened.home.save(&document, false).unwrap();
    Home::chosen(copy.clone(), Some(&opened.home)).save(&document, false).unwrap();
    assert_eq!([read_to_string(&path).unwrap(), read_to_string(&copy).unwrap()], [saved.clone(), saved]);
}

/// A file that a new one cannot stand in for is the same file afterwards, and so has the same owner and permissions.
#[cfg(unix)]
#[test]
fn a_shared_file_stays_the_same_file() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let folder = tempfile::tempdir().unwrap();
    let [path, other_name] = ["ours.toml", "theirs.toml"].map(|name| folder.path().join(name));
    write(&path, "a much longer text").unwrap();
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o664)).unwrap();
    write_atomically(&path, "first").unwrap();
    assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o664);

    std::fs::hard_link(&path, &other_name).unwrap();
    write_atomically(&path, "new").unwrap();
    assert_eq!(read_to_string(&other_name).unwrap(), "new");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_run_of_each_lesson_is_saved_and_opens_as_it_was_played() {
    use crate::sim::{Clock, Input, Participation, Timeline};
    for (name, mut document) in crate::files::bundled::cases().unwrap() {
        let scenario = document.scenario().unwrap();
        let staff = Participation { staffing: Staffing::Automatic, as_it_happened: true, ..Participation::default() };
        let start = Simulation::new(&scenario, Staffing::Automatic).now();
        let (mut played, _) = Timeline::replay(&scenario, &[(start, Input::Participation(staff))]);
        played.run_until(start.after(Clock::DAY), Simulation::is_over);
        let (past, journal) = played.saved(&[Input::Pause]);
        (document.plan.past, document.plan.journal) = (past, Some(journal.into()));
        let saved = reread(&document);
        let opened = Timeline::reopen(&saved.scenario().unwrap(), &saved.plan.past, saved.plan.journal.as_ref());
        let told = |timeline: &Timeline| {
            let (run, record) = (timeline.present(), timeline.present().record());
            let hazards = Vec::from_iter(record.hazards.iter().map(|mishap| mishap.hazard.kind));
            (run.codes(), record.deeds.len(), record.mistakes.len(), hazards, record.differences.len())
        };
        assert_eq!(told(&opened), told(&played), "{name}");
    }
}
