//! A training centre's own wordings and codes for the telefonemas.

use super::{Language, Phrase};
use crate::rules::Formula;

/// The empty one leaves every telefonema as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrasebook {
    pub name: String,
    pub replacements: Vec<Replacement>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub formula: Formula,
    pub code: Option<String>,
    /// With each blank's name in braces.
    pub text: Option<String>,
}

impl Phrasebook {
    pub const BLANKS: [&str; 17] = [
        "train",
        "from",
        "to",
        "track",
        "time",
        "block",
        "platform",
        "signal",
        "kind",
        "manner",
        "verb",
        "by",
        "contravia",
        "ml",
        "number",
        "engine",
        "km",
    ];

    fn replacement(&self, formula: Formula) -> Option<&Replacement> {
        self.replacements.iter().find(|replacement| replacement.formula == formula)
    }

    pub fn code(&self, formula: Formula) -> Option<&str> {
        self.replacement(formula)?.code.as_deref()
    }

    pub fn text(&self, formula: Formula) -> Option<&str> {
        self.replacement(formula)?.text.as_deref()
    }

    pub(super) fn filled(&self, formula: Formula, blanks: &[(&'static str, String)]) -> Option<String> {
        fill(self.text(formula)?, |name| {
            blanks.iter().find(|(blank, _)| *blank == name).map(|(_, value)| value.clone())
        })
        .ok()
    }

    /// The first thing in braces that is no blank.
    pub fn unknown_blank(text: &str) -> Option<&str> {
        fill(text, |name| Self::BLANKS.contains(&name).then(String::new)).err()
    }

    /// The formula as a form, with a line for each blank and what is only sometimes said in brackets.
    pub fn form(&self, language: Language, formula: Formula) -> String {
        let blank = |name: &str| {
            let sometimes = |key: &str| format!(" [{}]", language.say(&super::phrase!(key, track = "___")));
            Some(match name {
                "by" => sometimes("mention-track"),
                "contravia" => sometimes("mention-contravia"),
                "ml" => sometimes("mention-take-ml"),
                _ => "___".into(),
            })
        };
        let custom = self.text(formula).filter(|_| language == Language::Es);
        fill(custom.unwrap_or(&language.template(formula)), blank).unwrap_or_default()
    }
}

impl Language {
    /// The formula's standard wording, as a phrasebook would write it.
    pub fn template(self, formula: Formula) -> String {
        let arguments = Phrasebook::BLANKS.map(|name| (name, format!("{{{name}}}"))).into();
        self.say(&Phrase { key: format!("telefonema-{}", formula.id()), arguments })
    }
}

/// In one pass, so that a station named `{train}` stays text. The error is the name that has no value.
fn fill(text: &str, value: impl Fn(&str) -> Option<String>) -> Result<String, &str> {
    let mut pieces = text.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once('}').ok_or(piece)?;
        filled += &(value(name).ok_or(name)? + rest);
    }
    Ok(filled)
}
