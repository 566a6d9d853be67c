//! Comparing the names and codes that different publishers give to one place.

use crate::files::import::{bare_name, plain};

/// They come and go from one list of stations to another.
const LINKS: [&str; 14] = ["de", "del", "dels", "d", "el", "la", "los", "las", "les", "els", "l", "y", "i", "do"];

const SHORT_FORMS: [(&str, &str); 7] = [
    ("st", "sant"),
    ("sta", "santa"),
    ("sto", "santo"),
    ("pl", "placa"),
    ("av", "avenida"),
    ("avda", "avenida"),
    ("bif", "bifurcacion"),
];

/// The words that tell a place, with no accents, links or «(apd)».
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name(String);

impl Name {
    pub fn of(text: &str) -> Self {
        // Renfe writes `ñ` as `ny`.
        let text = plain(&bare_name(text).replace('.', ". ")).replace("ny", "n");
        let words: Vec<_> = text.split(' ').filter(|word| !LINKS.contains(word)).map(in_full).collect();
        Self(if words.is_empty() { text.clone() } else { words.join(" ") })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether they could be one place: one has all the other's words or their beginnings, or they are spelt nearly
    /// alike. That is never proof: Figueres is not Figueres Vilafant.
    pub fn resembles(&self, other: &Self) -> bool {
        let is_within = |short: &str, long: &str| {
            let is_there = |word: &str| long.split(' ').any(|full| full.starts_with(word));
            let is_whole = |word: &str| word.len() > 2 && long.split(' ').any(|full| full == word);
            short.split(' ').all(is_there) && short.split(' ').any(is_whole)
        };
        let (a, b) = (&*self.0, &*other.0);
        let slips = (a.len().max(b.len()) / 5).min(3);
        let is_near = a.len().abs_diff(b.len()) <= slips
            && a.len() < 100
            && strsim::osa_distance(a, b) <= slips.max(usize::from(a.len() > 3));
        !a.is_empty() && (is_within(a, b) || is_within(b, a) || is_near)
    }
}

fn in_full(word: &str) -> &str {
    SHORT_FORMS.iter().find(|(short, _)| *short == word).map_or(word, |(_, full)| full)
}

/// A spreadsheet drops the zero that an Adif code may start with.
pub fn plain_code(code: &str) -> String {
    let is_number = code.bytes().all(|byte| byte.is_ascii_digit());
    if is_number && code.len() > 1 { code.trim_start_matches('0').to_owned() } else { code.to_uppercase() }
}
