use super::*;
use crate::analysis::{MistakeKind, Reduction};
use crate::files::import::Column;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Line, SignalKind, Track};
use crate::rules::{Formula, HazardKind, Order, Rule, Treatment};
use crate::sim::Mode;
use crate::sim::tests::{bt, btv, scenario, train};
use crate::sim::{Simulation, Staffing, Timetabled};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use strum::IntoEnumIterator;

/// Each message's key, with the arguments that it uses.
fn messages(language: Language) -> BTreeMap<&'static str, BTreeSet<&'static str>> {
    let mut messages = BTreeMap::new();
    for source in language.sources() {
        assert!(FluentResource::try_new(source.to_owned()).is_ok());
        let mut key = "";
        for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            // A message goes on over indented lines.
            if !line.starts_with(' ') {
                key = line.split_once(" =").unwrap().0;
                assert!(messages.insert(key, BTreeSet::new()).is_none(), "{key} is given twice");
            }
            messages
                .get_mut(key)
                .unwrap()
                .extend(line.split("{$").skip(1).filter_map(|rest| rest.split(['}', ' ']).next()));
        }
    }
    messages
}

fn source_code(folder: &Path) -> String {
    let read = |path: &Path| if path.is_dir() { source_code(path) } else { std::fs::read_to_string(path).unwrap() };
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.file_stem().is_some_and(|name| name != "tests")).map(|path| read(&path)).collect()
}

#[test]
fn both_languages_have_the_same_messages_and_arguments() {
    assert_eq!(messages(Language::Es), messages(Language::En));
}

#[test]
fn every_rule_and_formula_has_its_words() {
    let known = messages(Language::Es);
    let rules = Rule::all().iter().map(|rule| format!("rule-{}", rule.id()));
    for key in rules.chain(Formula::ALL.iter().map(|formula| format!("telefonema-{}", formula.id()))) {
        assert!(known.contains_key(key.as_str()), "{key}");
    }
}

#[test]
fn the_code_uses_every_message_and_no_other() {
    let (known, code) = (messages(Language::En), source_code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")));
    // These take their names from their variants.
    let ids: Vec<_> = (MistakeKind::iter().map(MistakeKind::id).chain(Column::iter().map(Column::id)))
        .chain(Reduction::ALL.map(Reduction::id))
        .chain(Mode::ALL.map(Mode::id))
        .chain(HazardKind::iter().map(HazardKind::id))
        .chain(
            SignalKind::OF_OPEN_LINE
                .into_iter()
                .chain([SignalKind::Exit, SignalKind::Entry, SignalKind::Retroceso])
                .map(SignalKind::id),
        )
        .chain([Treatment::Obeyed, Treatment::Nonexistent, Treatment::CheckOnly].map(Treatment::id))
        .chain(Formula::ALL.iter().map(|formula| formula.status().into()))
        .collect();
    let written = |text: &str| ids.contains(&text) || code.contains(&format!("\"{text}\""));
    for key in known.keys() {
        // A key may be put together from a fixed start and an identifier, or from another key and a fixed end.
        let by_start = key.split_once('-').is_some_and(|(start, id)| written(&format!("{start}-{{}}")) && written(id));
        let formula = key.strip_prefix("telefonema-").is_some_and(|id| {
            written(["-no-train", "-with-train", "-no-signal"].iter().fold(id, |id, end| id.trim_end_matches(end)))
        });
        let by_end = ["-hint", "-help"].iter().any(|end| key.strip_suffix(end).is_some_and(written));
        let of_verb = key.strip_prefix("step-").is_some_and(|verb| crate::sim::NamedStep::verbs().contains(&verb));
        assert!(written(key) || of_verb || by_start || formula || by_end, "{key} is not used");
    }
    let families: BTreeSet<_> = known.keys().filter_map(|key| Some(key.split_once('-')?.0)).collect();
    let is_key_like = |text: &&str| text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    for literal in code.split('"').filter(is_key_like) {
        let in_family = literal.split_once('-').is_some_and(|(start, _)| families.contains(start));
        assert!(!in_family || known.keys().any(|key| key.ends_with(literal)), "{literal} is not a message");
    }
}

fn spoken(line: Line, trains: &[Timetabled], events: &[(&str, Order)]) -> Vec<String> {
    let mut run = Simulation::new(&scenario(line, trains, events), Staffing::Automatic);
    run.run_to_end();
    let messages = run.record().messages.iter();
    messages
        .map(|message| {
            Language::Es.telefonema(&Phrasebook::default(), run.world(), &message.telefonema, message.quoted).text
        })
        .collect()
}

#[test]
fn a_btv_between_stations_is_worded_as_prescribed() {
    let trains = [train(1001, A, B, "07:50"), train(1002, B, A, "08:20")];
    assert_eq!(
        spoken(with_points(line(Bad, false), 5.3), &trains, &btv(AB)),
        [
            "Se establece la BTV por la vía I. Último tren expedido fue 1001 a las 07:50.",
            "Conforme con el establecimiento de la BTV por la vía I. Llegó tren 1001 a las 07:54.",
            "¿Puedo expedir tren 1002 a las 08:20 por la vía I a contravía?",
            "Expida tren 1002 por la vía I a contravía.",
            "Circulará a contravía entre B y A. Irá dispuesto a efectuar parada ante la aguja del km 5,3 y continuará \
             la marcha después de verificar que está bien dispuesto el itinerario a seguir.",
            "Llegó tren 1002 por la vía I a contravía.",
        ]
    );
}

#[test]
fn the_ctcs_btv_is_worded_as_prescribed() {
    let spoken = spoken(line(Bad, true), &[train(1002, B, A, "08:20")], &btv(AB));
    assert_eq!(spoken[0], "Se inicia la BTV por la vía I entre A y B.");
    assert_eq!(
        spoken[1..3],
        [
            "Circulará a contravía entre B y A. Marche el tren 1002 de vía 2.",
            "Salió a contravía tren 1002 a las 08:20."
        ]
    );
    assert_eq!(spoken[3], "Llegó a contravía tren 1002 a A a las 08:26.");
}

#[test]
fn single_track_is_not_named_and_the_failed_block_is() {
    let spoken = spoken(line(Blau, false), &[train(1001, A, B, "08:20")], &bt(AB));
    assert_eq!(
        spoken[3..],
        ["Expida tren 1001.", "Circulará con BT entre A y B. No funciona el BLA.", "Llegó tren 1001."]
    );
}

#[test]
fn a_users_text_is_never_read_as_a_message() {
    let mut odd = line(Bad, false);
    odd.stations[0].name = "{$to} <b>&\"".into();
    let run = Simulation::new(&scenario(odd, &[], &[]), Staffing::Automatic);
    assert_eq!(Language::En.extent(run.world(), AB, Some(Track::I)), "{$to} <b>&\" – B, track I");
}

#[test]
fn kilometres_take_the_languages_decimal_mark() {
    assert_eq!([12.0, 4.25, 175.818].map(|km| Language::Es.kilometres(km)), ["12,0", "4,25", "175,818"]);
}

#[test]
fn a_chronicle_reads_the_same_from_any_row() {
    let scenario = crate::sim::tests::bundled("btv-hand-over").scenario().unwrap();
    let mut run = crate::sim::Simulation::new(&scenario, crate::sim::Staffing::Automatic);
    run.run_to_end();
    let chronicle = Chronicle::of(run.record());
    let rows = |first| {
        chronicle
            .from(first)
            .map(|(time, happening)| (time, Language::En.happening(run.world(), happening)))
            .collect::<Vec<_>>()
    };
    let all = rows(0);
    assert!(all.len() == chronicle.count() && all.is_sorted_by_key(|row| row.0) && !run.record().movements.is_empty());
    (0..=all.len()).for_each(|first| assert_eq!(rows(first), all[first..]));
}

#[test]
fn counts_choose_the_singular_or_the_plural() {
    let progress = |right: u32| say!(Language::Es, "drill-progress", number = 3, count = 10, right = right);
    assert_eq!(
        [0, 1, 2].map(progress).map(|text| text.rsplit(" · ").next().unwrap().to_owned()),
        ["0 aciertos", "un acierto", "2 aciertos"]
    );
}

#[test]
fn a_telefonema_gives_the_km_as_posted() {
    let mut line = with_points(line(Bad, false), 5.3);
    line.km_breaks.push(crate::line::KmBreak { km: Km(2.0), becomes: Posted(70.0) });
    let spoken = spoken(line, &[train(1002, B, A, "08:20")], &btv(AB));
    assert!(spoken.iter().any(|text| text.contains("ante la aguja del km 73,3 y")), "{spoken:?}");
}
