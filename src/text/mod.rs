//! Sentences, in Spanish and English, for the values that the modules above return.

mod caveats;
mod chronicle;
pub mod classroom;
pub mod debrief;
mod delays;
mod describe;
mod editing;
pub mod exploration;
mod findings;
mod phrasebook;
pub mod review;
pub mod sheet;
mod station_tracks;
mod steps;
mod trouble;
mod wording;

pub use chronicle::{Chronicle, Happening, chronicle};
pub use phrasebook::{Phrasebook, Replacement};
pub use wording::Wording;

use crate::edit::Document;
use crate::line::{Km, Line, Posted, Words};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Es,
    En,
}

/// A message and its arguments, not yet in any language.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub key: String,
    pub arguments: Vec<(&'static str, String)>,
}

macro_rules! phrase {
    ($key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::text::Phrase { key: $key.to_string(), arguments: vec![$((stringify!($name), $value.to_string())),*] }
    };
}

/// `say!(language, "key", name = value)`: the message in that language.
macro_rules! say {
    ($language:expr, $($phrase:tt)*) => { $language.say(&$crate::text::phrase!($($phrase)*)) };
}

pub(crate) use {phrase, say};

macro_rules! sources {
    ($language:literal) => {
        [
            include_str!(concat!("../../assets/text/", $language, "/rules.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/guide.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/telefonemas.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/files.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/problems.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/window.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/editor.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/stations.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/class.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/classroom.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/explore.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/review.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/systems.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/works.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/cab.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/feeds.ftl")),
            include_str!(concat!("../../assets/text/", $language, "/trouble.ftl")),
        ]
    };
}

static SPANISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| Language::Es.load());
static ENGLISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| Language::En.load());

impl Language {
    /// Spanish for any of Spain's languages, whose speakers work to a Spanish rulebook.
    pub fn of_system() -> Self {
        let locale = sys_locale::get_locale().unwrap_or_default();
        let language = locale.split(['-', '_']).next().unwrap_or_default();
        if ["es", "ca", "gl", "eu"].contains(&language) { Self::Es } else { Self::En }
    }

    pub fn pick<T>(self, spanish: T, english: T) -> T {
        match self {
            Self::Es => spanish,
            Self::En => english,
        }
    }

    fn sources(self) -> [&'static str; 17] {
        self.pick(sources!("es"), sources!("en"))
    }

    fn load(self) -> FluentBundle<FluentResource> {
        let mut bundle = FluentBundle::new_concurrent(self.pick("es", "en").parse().into_iter().collect());
        // Isolation marks would show as empty boxes, and end up in JSON.
        bundle.set_use_isolating(false);
        for source in self.sources() {
            bundle.add_resource_overriding(
                FluentResource::try_new(source.to_owned()).unwrap_or_else(|(parsed, _)| parsed),
            );
        }
        bundle
    }

    pub fn say(self, phrase: &Phrase) -> String {
        let bundle = self.pick(&SPANISH, &ENGLISH);
        let pattern = bundle.get_message(&phrase.key).and_then(|message| message.value());
        let arguments: FluentArgs =
            phrase.arguments.iter().map(|(name, value)| (*name, self.value(name, value))).collect();
        let mut errors = Vec::new();
        let text = pattern.map(|pattern| bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned());
        debug_assert!(text.is_some() && errors.is_empty(), "message {}: {errors:?}", phrase.key);
        text.unwrap_or_else(|| phrase.key.clone())
    }

    /// A count goes as a number, so that a message can choose its plural. A km takes the language's decimal mark.
    fn value<'a>(self, name: &str, text: &'a str) -> FluentValue<'a> {
        match text.parse::<u32>() {
            Ok(count) if name != "train" && count.to_string() == text => count.into(),
            _ if name == "km" => text.replace('.', self.pick(",", ".")).into(),
            _ => text.into(),
        }
    }

    pub fn words(self, words: &Words) -> &str {
        self.pick(&words.es, &words.en)
    }

    /// The scenario's title, or else its line's name.
    pub fn title(self, document: &Document) -> &str {
        Some(self.words(&document.plan.title)).filter(|title| !title.is_empty()).unwrap_or(&document.line.name)
    }

    /// The scenario's description, or else its line's.
    pub fn summary(self, document: &Document) -> &str {
        let description = self.words(&document.plan.description);
        if description.is_empty() { self.words(&document.line.description) } else { description }
    }

    /// A place's km, as it is posted.
    pub fn km(self, line: &Line, km: Km) -> String {
        self.posted(line.posted(km))
    }

    /// The same, but at a km break with both its counts.
    pub fn both_kms(self, line: &Line, km: Km) -> String {
        let onward = line.km_break_at(km).map(|km_break| format!(" = {}", self.posted(km_break.becomes)));
        self.km(line, km) + &onward.unwrap_or_default()
    }

    pub fn posted(self, km: Posted) -> String {
        self.kilometres(km.0)
    }

    /// To the metre, with no trailing zeros beyond the first decimal.
    pub fn kilometres(self, count: f64) -> String {
        let text = format!("{count:.3}");
        let text = text.strip_suffix("00").or(text.strip_suffix('0')).unwrap_or(&text);
        text.replace('.', self.pick(",", "."))
    }

    /// To one decimal.
    pub fn decimal(self, number: f64) -> String {
        format!("{:.1}", (number * 10.0).round() / 10.0 + 0.0).replace('.', self.pick(",", "."))
    }

    /// As in "A, B and C".
    pub fn list(self, items: impl IntoIterator<Item = String>) -> String {
        let mut items: Vec<_> = items.into_iter().collect();
        match items.pop() {
            Some(last) if !items.is_empty() => format!("{} {} {last}", items.join(", "), self.pick("y", "and")),
            last => last.unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests;
