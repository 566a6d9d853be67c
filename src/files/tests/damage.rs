//! Seeded damage to copies of the project's own files, thrown at every reader. `PROPTEST_CASES` sets how much.

use super::*;
use crate::sim::Clock;
use crate::sim::tests::properties::config;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::path::{Path, PathBuf};

const NUMBERS: [&str; 12] =
    ["nan", "inf", "-inf", "-1", "0", "1", "0.0001", "255", "65536", "1e30", "99999999999999999999", "\"\""];
const TABLE: &str =
    "Código;Estación;P.K.;Bloqueo;CTC;Mando\nA;Alba;0,0;BAD;sí;ML\nB;Brezo;12,5;BLAU;no;ML\nC;Cerro;20+100;;;\n";

#[derive(Clone, Debug)]
enum Damage {
    Truncate,
    Byte(u8),
    DropRow,
    RepeatRow,
    MoveRow(Index),
    Number(&'static str),
    /// A quoted word becomes another from the same file, which makes duplicates and wrong references.
    Word(Index),
}

fn any_damage() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let one = prop_oneof![
        1 => Just(Damage::Truncate),
        1 => any::<u8>().prop_map(Damage::Byte),
        2 => Just(Damage::DropRow),
        1 => Just(Damage::RepeatRow),
        1 => any::<Index>().prop_map(Damage::MoveRow),
        4 => select(NUMBERS.to_vec()).prop_map(Damage::Number),
        4 => any::<Index>().prop_map(Damage::Word),
    ];
    prop::collection::vec((any::<Index>(), one), 1..4)
}

fn damaged(mut bytes: Vec<u8>, damage: &[(Index, Damage)]) -> Vec<u8> {
    for (at, damage) in damage {
        if bytes.is_empty() {
            break;
        }
        let mut parts: Vec<Vec<u8>> = match damage {
            Damage::Truncate | Damage::Byte(_) => bytes.iter().map(|&byte| vec![byte]).collect(),
            Damage::Number(_) => {
                bytes.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(Vec::from).collect()
            }
            Damage::Word(_) => bytes.split_inclusive(|&byte| byte == b'"').map(Vec::from).collect(),
            _ => bytes.split_inclusive(|&byte| byte == b'\n').map(Vec::from).collect(),
        };
        let (index, last) = (at.index(parts.len()), parts.len() - 1);
        match damage {
            Damage::Truncate => parts.truncate(index),
            Damage::Byte(byte) => parts[index] = vec![*byte],
            Damage::DropRow => _ = parts.remove(index),
            Damage::RepeatRow => parts.insert(index, parts[index].clone()),
            Damage::MoveRow(to) => parts.swap(index, to.index(last + 1)),
            Damage::Number(number) => {
                let digits = parts[index..].iter_mut().find(|part| part[0].is_ascii_digit());
                digits.into_iter().for_each(|digits| *digits = number.as_bytes().into());
            }
            Damage::Word(other) => parts[(index | 1).min(last)] = parts[(other.index(last + 1) | 1).min(last)].clone(),
        }
        bytes = parts.concat();
    }
    bytes
}

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folders: &[&str]) -> Vec<PathBuf> {
    let entries = folders.iter().flat_map(|folder| std::fs::read_dir(project().join(folder)).unwrap());
    let mut paths: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|os_str| os_str == "toml"))
        .collect();
    paths.sort();
    paths
}

/// A damaged copy, one folder below the bundled lines so that a scenario finds its own.
fn copy_with(name: &str, bytes: Vec<u8>, damage: &[(Index, Damage)]) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    for line in files_in(&["lines"]) {
        std::fs::copy(&line, folder.path().join(line.file_name().unwrap())).unwrap();
    }
    let path = folder.path().join("own").join(name);
    std::fs::create_dir(folder.path().join("own")).unwrap();
    std::fs::write(&path, damaged(bytes, damage)).unwrap();
    (folder, path)
}

fn names_its_cause(error: &FileError) -> Result<(), TestCaseError> {
    let [spanish, english] = [Language::Es, Language::En].map(|language| error.cause(language));
    prop_assert!(english.len() > 10 && spanish != english, "{english}");
    Ok(())
}

fn workbook() -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let created = rust_xlsxwriter::ExcelDateTime::from_ymd(2026, 1, 1).unwrap();
    workbook.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&created));
    let sheet = workbook.add_worksheet();
    for (row, text) in (0..).zip(TABLE.lines()) {
        sheet.write_row(row, 0, text.split(';')).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn a_line_or_scenario_is_refused_with_a_cause_or_else_saves_and_runs(
        original in select(files_in(&["lines", "lines/lessons", "lines/cases", "lines/scenarios", "tests/formats"])),
        damage in any_damage(),
    ) {
        let (_folder, path) = copy_with("damaged.toml", std::fs::read(original).unwrap(), &damage);
        if let Ok(opened) = open(&path) {
            prop_assert_eq!(&reread(&opened.document), &opened.document);
            prop_assert_eq!(recovery::find_orphan(path.parent().unwrap()).is_some(), read_line(&path).is_ok());
        }
        match read_run(&path) {
            Ok((_, scenario, _)) => _ = Simulation::new(&scenario, Staffing::Automatic).run_until(Clock::at(30, 0), |_| false),
            Err(error) => names_its_cause(&error)?,
        }
    }

    #[test]
    fn a_damaged_example_runs_safely_or_is_refused_with_a_cause(which in 0..2usize, at in 0..260usize, cut in 0..6usize, patch in "[-0-9eA-C\"\\[\\]=.,:ñ\n ]{0,3}") {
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

    #[test]
    fn a_phrasebook_is_refused_with_a_cause_or_else_saves(damage in any_damage()) {
        let original = std::fs::read(project().join("tests/formats/format-1-phrasebook.toml")).unwrap();
        let (_folder, path) = copy_with("book.toml", original, &damage);
        match read_phrasebook(&path) {
            Ok(book) => {
                let again = phrasebook(&phrasebook_to_toml(&book, Language::En)).unwrap();
                prop_assert!(Formula::ALL.iter().all(|&formula| (again.code(formula), again.text(formula)) == (book.code(formula), book.text(formula))));
            }
            Err(error) => names_its_cause(&error)?,
        }
    }

    #[test]
    fn a_table_is_refused_with_a_cause_or_else_gives_a_line_that_saves(is_workbook: bool, damage in any_damage()) {
        let (name, original) = if is_workbook { ("table.xlsx", workbook()) } else { ("table.csv", TABLE.into()) };
        let (_folder, path) = copy_with(name, original, &damage);
        match import::import(&path, &Default::default()) {
            Ok(imported) => {
                let document = Document::of_line(imported.line);
                prop_assert_eq!(reread(&document), document);
            }
            Err(error) => names_its_cause(&error)?,
        }
    }
}
