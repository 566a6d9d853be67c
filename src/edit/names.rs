//! Names and codes for what has been given none.

use crate::line::{Halt, Km, Line, Station};
use unicode_normalization::UnicodeNormalization;

/// Invented places, which read the same in both languages.
const PLACES: [&str; 20] = [
    "Robledo", "Salinas", "Fuentes", "Molinos", "Olivar", "Pinares", "Laguna", "Vega", "Torres", "Huertas", "Nogales",
    "Arenal", "Castro", "Dehesa", "Espino", "Granja", "Jarales", "Ribera", "Umbría", "Zarzal",
];
const MOST_LETTERS: usize = 2000;

/// One line of text, with single spaces between its words.
pub fn tidy_text(text: &str) -> String {
    let words: Vec<_> =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()).collect();
    words.join(" ").chars().take(MOST_LETTERS).collect::<String>().trim_end().to_owned()
}

/// The name's first three letters, with a number after them if that code is not free.
pub fn code_from(name: &str, is_free: impl Fn(&str) -> bool) -> String {
    let letters: String = name.nfd().filter(char::is_ascii_alphanumeric).take(3).collect::<String>().to_uppercase();
    let numbered = (2..).map(|number| format!("{letters}{number}"));
    [letters.clone()].into_iter().chain(numbered).find(|code| is_free(code)).unwrap_or_default()
}

fn is_free_name(line: &Line, name: &str) -> bool {
    line.stations.iter().all(|station| station.name != name) && line.halts.iter().all(|halt| halt.name != name)
}

/// The name, with a number after it if the line already has it.
pub fn unrepeated(line: &Line, name: &str) -> String {
    let numbered = (2..).map(|number| tidy_text(&format!("{} {number}", name.chars().take(200).collect::<String>())));
    [name.to_owned()].into_iter().chain(numbered).find(|name| is_free_name(line, name)).unwrap_or_default()
}

/// A code and a name that the line does not have.
pub fn new_place(line: &Line) -> (String, String) {
    let free = PLACES.into_iter().find(|name| is_free_name(line, name));
    let name = unrepeated(line, free.unwrap_or(PLACES[(line.stations.len() + line.halts.len()) % PLACES.len()]));
    (code_from(&name, |code| line.is_free_code(code)), name)
}

pub fn new_halt(line: &Line, km: Km) -> Halt {
    let (code, name) = new_place(line);
    Halt { code, name, km }
}

/// Whether the station still has the name and code that it was dropped with.
pub fn is_invented(station: &Station) -> bool {
    PLACES.contains(&station.name.as_str()) && station.code.starts_with(&code_from(&station.name, |_| true))
}
