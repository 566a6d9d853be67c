//! Tables in the encodings of DOS and of old Macs, which nothing tells from Windows' but how their words look.

use crate::files::disk::source::{FileError, decode};
use crate::text::phrase;
use oem_cp::code_table::DECODING_TABLE_CP850;
use std::path::Path;

/// The text, and the encoding's name if it is one of those two.
pub fn decode_table(path: &Path, bytes: &[u8]) -> Result<(String, Option<&'static str>), FileError> {
    match old_reading(bytes) {
        Some((text, name)) => Ok((text, Some(name))),
        None => Ok((decode(path, bytes, phrase!("import-not-a-table"))?, None)),
    }
}

fn old_reading(bytes: &[u8]) -> Option<(String, &'static str)> {
    let has_utf8 = bytes.utf8_chunks().any(|chunk| chunk.valid().contains(|c| matches!(c, 'À'..='ÿ' | '\u{feff}')));
    let is_other_alphabet = bytes.windows(5).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if str::from_utf8(bytes).is_ok() || bytes.contains(&0) || has_utf8 || is_other_alphabet {
        return None;
    }
    let dos = (oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP850), "DOS (CP850)");
    let mac = (encoding_rs::MACINTOSH.decode_without_bom_handling(bytes).0.into_owned(), "Mac Roman");
    // The last of equals wins, and only a Mac ends its rows with no line feed.
    let readings = if bytes.contains(&b'\n') { [mac, dos] } else { [dos, mac] };
    let to_beat = likelihood(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0).max(0);
    let scored = readings.into_iter().map(|reading| (likelihood(&reading.0), reading));
    scored.max_by_key(|(score, _)| *score).filter(|(score, _)| *score > to_beat).map(|(_, reading)| reading)
}

fn likelihood(text: &str) -> i64 {
    let letters: Vec<_> = [' ', ' '].into_iter().chain(text.chars()).chain([' ']).collect();
    letters.array_windows().filter(|[_, _, letter, _]| !letter.is_ascii()).map(|&run| fit(run)).sum()
}

/// How well a character that is not ASCII suits its neighbours, in the languages of Spain and those near it.
fn fit([earlier, before, letter, after]: [char; 4]) -> i64 {
    let lower = |c: char| c.to_lowercase().next().unwrap_or(c);
    let is_vowel = |c| "aeiouáéíóúàèòü".contains(lower(c));
    let is_out_of_case =
        (letter.is_uppercase() && before.is_alphabetic() && (before.is_lowercase() || after.is_lowercase()))
            || (letter.is_lowercase() && after.is_uppercase() && letter != 'ß')
            || (letter.is_lowercase() && earlier.is_uppercase() && before.is_uppercase() && letter != 'ß');
    match lower(letter) {
        'º' | 'ª' | '°' if !after.is_lowercase() => 3,
        '’' | '´' if before.is_alphabetic() && !earlier.is_alphabetic() && "ldsno".contains(lower(before)) => 5,
        '·' if lower(before) == 'l' && lower(after) == 'l' => 5,
        '–' | '—' | '\u{a0}' if after.is_lowercase() => 1,
        '–' | '—' | '\u{a0}' | '«' | '»' | '“' | '”' | '…' => 2,
        _ if !letter.is_alphabetic() => -2 * i64::from(before.is_alphabetic() || after.is_alphabetic()),
        _ if is_out_of_case => -2,
        _ if !before.is_alphabetic() && !after.is_alphabetic() => 0,
        // Names begin with a capital.
        _ if letter.is_lowercase() && !before.is_alphabetic() => 1,
        'ñ' if (before.is_alphabetic() && !is_vowel(before)) || !is_vowel(after) => 0,
        'á' if lower(before) == 'a' || lower(after) == 'a' => 0,
        'á' if is_vowel(before) && !after.is_alphabetic() => 1,
        'á' | 'é' | 'í' | 'ó' | 'ú' | 'ñ' => 4,
        'à' | 'è' | 'ò' | 'ç' | 'ï' | 'ü' | 'ö' | 'ä' | 'ß' => 3,
        'â' | 'ê' | 'î' | 'ô' | 'û' | 'ë' | 'ù' | 'ã' | 'õ' | 'œ' => 2,
        _ => 0,
    }
}
