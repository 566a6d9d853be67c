//! Comparing names however they were typed.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In lower case and with no accents or stops; any other mark parts words.
pub fn plain(text: &str) -> String {
    let letters = text.nfkd().filter(|&c| !is_combining_mark(c) && c != '.').flat_map(char::to_lowercase);
    let spaced: String = letters.map(|c| if c.is_alphanumeric() { c } else { ' ' }).collect();
    spaced.split_whitespace().collect::<Vec<_>>().join(" ")
}
