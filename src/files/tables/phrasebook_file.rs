//! Reading and writing a phrasebook: see `docs/formats.md`.

use crate::files::disk::source::Source;
use crate::files::syntax::FORMAT;
use crate::files::syntax::keys::quoted;
use crate::files::syntax::table::{Read, Table, Value, nearest};
use crate::rules::Formula;
use crate::text::{Language, Phrasebook, Replacement, phrase, say};
use std::path::Path;

pub fn read_phrasebook(path: &Path) -> Read<Phrasebook> {
    let source = Source::from_disk(path)?;
    let root = source.root()?;
    root.check_format()?;
    if !root.has("telefonema") {
        return Err(source.error(None, phrase!("file-not-a-phrasebook")));
    }
    root.allow_only(&["format", "name", "telefonema"])?;
    root.require("format")?;
    let mut book = Phrasebook { name: root.require("name")?.text()?, replacements: Vec::new() };
    for table in root.tables("telefonema", 10 * Formula::ALL.len(), &["id", "code", "text"])? {
        let new = replacement(&table)?;
        if book.replacements.iter().any(|other| other.formula == new.formula) {
            return Err(table.error(phrase!("phrasebook-repeated", id = new.formula.id())));
        }
        book.replacements.push(new);
    }
    book.replacements.retain(|replacement| replacement.code.is_some() || replacement.text.is_some());
    Ok(book)
}

/// What only repeats the standard replaces nothing, and so keeps its status.
fn replacement(table: &Table) -> Read<Replacement> {
    let written = table.require("id")?;
    let id = written.text()?;
    let formula = *Formula::ALL.iter().find(|formula| formula.id().eq_ignore_ascii_case(&id)).ok_or_else(|| {
        let numbered =
            Formula::ALL.iter().find(|formula| formula.code().eq_ignore_ascii_case(&id)).map(|formula| formula.id());
        let nearest = numbered.unwrap_or_else(|| nearest(&id, Formula::ALL.iter().map(|formula| formula.id())));
        written.error(phrase!("phrasebook-unknown-id", id = id, nearest = nearest))
    })?;
    let wording = |value: &Value| {
        let text = value.text()?;
        match Phrasebook::unknown_blank(&text) {
            Some(name) => Err(value.error(phrase!(
                "phrasebook-unknown-blank",
                found = name,
                known = Phrasebook::BLANKS.join(", ")
            ))),
            None => Ok(text),
        }
    };
    Ok(Replacement {
        formula,
        code: table.optional("code", Value::text)?.filter(|code| code != formula.code()),
        text: table.optional("text", wording)?.filter(|text| *text != Language::Es.template(formula)),
    })
}

/// Every telefonema as it now stands, for a centre to edit.
pub fn phrasebook_to_toml(book: &Phrasebook, language: Language) -> String {
    let table = |&formula: &Formula| {
        let code = quoted(book.code(formula).unwrap_or(formula.code()));
        let text = quoted(book.text(formula).unwrap_or(&Language::Es.template(formula)));
        format!("\n[[telefonema]]\nid = {}\ncode = {code}\ntext = {text}\n", quoted(formula.id()))
    };
    let name = if book.name.is_empty() { say!(language, "phrasebook-new-name") } else { book.name.clone() };
    format!("format = {FORMAT}\nname = {}\n{}", quoted(&name), Formula::ALL.iter().map(table).collect::<String>())
}
