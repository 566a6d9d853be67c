//! What a search found, as a page and as JSON. Scripts rely on the JSON: add fields, and never rename or remove one.

use super::page::{Figure, page};
use crate::analysis::Exploration;
use crate::edit::Document;
use crate::text::exploration::{Account, Told};
use crate::text::{Language, say};
use maud::html;
use serde_json::{Value, json};

pub fn to_json(exploration: &Exploration, account: &Account) -> Value {
    let steps = |told: &Told| told.steps.iter().map(|step| step.text.clone()).collect::<Vec<_>>();
    let hazards = exploration.findings.iter().zip(&account.findings).map(|(finding, told)| {
        let errors: Vec<_> = finding.mistake_kinds.iter().map(|mistake_kind| mistake_kind.id()).collect();
        let barriers: Vec<_> = told.barriers.iter().map(|rule| rule.article()).collect();
        json!({ "kind": finding.kind.id(), "errors": errors, "barriers": barriers, "steps": steps(told) })
    });
    let row = |cells: &Vec<String>| {
        let keys = ["stations", "in_charge", "cantons", "nonexistent", "single_failures"];
        Value::from_iter(std::iter::zip(keys, cells.iter().cloned()))
    };
    json!({
        "complete": exploration.is_complete(),
        "states": exploration.states,
        "hazards": Value::from_iter(hazards),
        "never_made": Value::from_iter(exploration.never_made.iter().map(|mistake_kind| mistake_kind.id())),
    "trains_arrive": exploration.trains_arrive,
        "dead_end": account.dead_end.as_ref().map(steps),
        "assumptions": account.assumptions,
        "sweep": account.table.as_ref().map(|(_, table)| Value::from_iter(table.rows.iter().map(row))),
    })
}

pub fn to_html(language: Language, document: &Document, account: &Account, figure: Option<Figure>) -> String {
    let all = || (1..).zip(account.findings.iter().chain(&account.dead_end));
    let body = html! {
            p { (language.summary(document)) }
            @if !account.verdict.is_empty() { p.verdict.bad[!account.is_good] { (account.verdict) } }
            @if all().next().is_some() {
                table {
                    thead { tr { @for key in ["book-number", "explore-hazard", "explore-barriers"] { th { (say!(language, key)) } } } }
                    tbody {
                        @for (number, told) in all() {
                            tr { td { (number) } td { (told.heading) } td { @for rule in &told.barriers { cite { (rule.citation()) } br; } } }
                        }
                    }
                }
            }
            @if let Some(figure) = figure { (figure) }
            @if let Some((note, table)) = &account.table {
                h2 { (say!(language, "sweep")) }
                p.note { (note) }
                (table)
            }
    h2 { (say!(language, "explore-assumptions")) }
            ul { @for text in &account.assumptions { li { (text) } } }
            @for (number, told) in all() {
                h2 { (number) ". " (told.heading) }
                @for &rule in &told.barriers { p { (language.rule(rule)) " " cite { (rule.citation()) } } }
                @for wait in &told.waits { p { (wait) } }
                ol.steps {
                    @for step in &told.steps {
                        li { @if step.is_mistake { strong { (step.text) } } @else { (step.text) } }
                    }
                }
            }
        };
    page(language, language.title(document), &say!(language, "explore-report"), body)
}
