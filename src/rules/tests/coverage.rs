//! Holds that every rule is tested, and that `docs/coverage.md` says by what. `UPDATE_DOCS=1` rewrites its table.

use crate::rules::catalogue::CRITERIA;
use crate::rules::*;
use crate::sim::rules_met;
use std::collections::BTreeMap;

const HEADER: &str = "| article or criterion | rule | test |\n|---|---|---|\n";

/// For each rule: a test in which it refuses and allows, and a case in which it is cited.
fn tests() -> BTreeMap<Rule, Vec<String>> {
    let subjects = [
        equipment::tests::CASES,
        works::tests::CASES,
        stations::tests::CASES,
        nominal::tests::CASES,
        other::tests::CASES,
        &telephone::tests::cases(),
        driver::tests::CASES,
        routes::tests::CASES,
        rebase::tests::CASES,
        trouble::tests::CASES,
    ];
    let mut tests = BTreeMap::new();
    for (name, case) in subjects.concat() {
        let mut seen = super::prelude::Seen::default();
        case(&mut seen);
        seen.0.into_iter().for_each(|rule| _ = tests.entry(rule).or_insert(vec![format!("`{name}`")]));
    }
    let untested: Vec<_> =
        Rule::all().iter().filter(|rule| rule.nature() != Nature::Explanatory && !tests.contains_key(rule)).collect();
    assert!(untested.is_empty(), "never seen to refuse and to allow: {untested:?}");

    let mut cases = BTreeMap::new();
    for (path, case) in crate::files::bundled::cases().unwrap() {
        rules_met(&case.scenario().unwrap()).into_iter().for_each(|rule| _ = cases.entry(rule).or_insert(path));
    }
    for (rule, path) in cases {
        let name = path.rsplit('/').next().unwrap().trim_end_matches(".toml");
        tests.entry(rule).or_default().push(format!("[{name}](../lines/{path})"));
    }
    let unseen: Vec<_> = Rule::all().iter().filter(|rule| !tests.contains_key(rule)).collect();
    assert!(unseen.is_empty(), "cited in no case: {unseen:?}");
    tests
}

#[test]
fn every_rule_has_a_test_and_the_docs_list_it() {
    let tests = tests();
    let row = |source: &str, rules: &[Rule], listed: usize| {
        let ids: Vec<_> = rules.iter().map(|rule| format!("`{}`", rule.id())).collect();
        let mut names: Vec<&str> = Vec::new();
        for name in rules.iter().flat_map(|rule| tests[rule].iter().rev().take(listed)) {
            names.extend((!names.contains(&name.as_str())).then_some(name.as_str()));
        }
        format!("| {} | {} | {} |\n", if source.is_empty() { "none" } else { source }, ids.join(", "), names.join(", "))
    };
    let by_article = Rule::by_article().into_iter().map(|rule| row(&rule.citation(), &[rule], 2));
    let table: String = by_article.chain(CRITERIA.iter().map(|(source, rules)| row(source, rules, 1))).collect();

    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/coverage.md");
    let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (prose, written) = page.split_once(HEADER).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, [prose, HEADER, &table].concat()).unwrap();
    } else {
        assert!(written == table, "docs/coverage.md is out of date: run `UPDATE_DOCS=1 cargo test coverage`");
    }
}
