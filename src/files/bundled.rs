//! The lines and scenarios under `lines/`, built into the binary.

use super::FileError;
use super::source::Source;
use crate::edit::Document;
use crate::text::phrase;
use std::path::Path;

macro_rules! files {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../../lines/", $path)))),*] };
}

type Files = &'static [(&'static str, &'static str)];

const LINES: Files =
    files!["alba-encina.toml", "270-macanet-portbou.toml", "120-medina-salamanca.toml", "440-cartuja-huelva.toml"];
const LESSONS: Files = files![
    "scenarios/bt-stations.toml",
    "scenarios/bt-ctc.toml",
    "scenarios/btv-stations.toml",
    "scenarios/btv-ctc.toml",
];
const TIMETABLES: Files = files![
    "scenarios/alba-encina-traffic.toml",
    "scenarios/270-traffic.toml",
    "scenarios/120-traffic.toml",
    "scenarios/440-traffic.toml",
];

/// One scenario for each of the four ways of working.
pub fn lessons() -> Result<Vec<Document>, FileError> {
    read(LESSONS)
}

/// Each line with some ordinary traffic.
pub fn lines() -> Result<Vec<Document>, FileError> {
    read(TIMETABLES)
}

fn read(files: Files) -> Result<Vec<Document>, FileError> {
    let source = |&(path, text): &(&str, &str)| Source { path: path.into(), text: text.into() };
    let load = |path: &Path| {
        let found = LINES.iter().find(|(name, _)| path.ends_with(name)).map(source);
        found.ok_or_else(|| FileError::of(path, phrase!("file-missing")))
    };
    files.iter().map(|file| Ok(super::opening::read(source(file), &load)?.document)).collect()
}
