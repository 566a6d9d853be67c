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

const CASES: Files = files![
    "cases/nominal-bt.toml",
    "cases/refusing.toml",
    "cases/bem.toml",
    "cases/bem-given-back.toml",
    "cases/bem-fault.toml",
    "cases/bca.toml",
    "cases/bsl.toml",
    "cases/bt-hand-over.toml",
    "cases/ctc-restores.toml",
    "cases/one-rc.toml",
    "cases/short-run.toml",
    "cases/no-ml.toml",
    "cases/btv-hand-over.toml",
    "cases/two-ctcs.toml",
    "cases/two-ctcs-btv.toml",
    "cases/ml-to-mc.toml",
    "cases/ctc-failure.toml",
    "cases/closed-ac.toml",
    "cases/closing.toml",
    "cases/closed-nc.toml",
    "cases/contravia-closed.toml",
    "cases/contravia-arrivals.toml",
    "cases/back-to-normal.toml",
    "cases/btv-block-fails.toml",
    "cases/full-notice.toml",
    "cases/unprotected-points.toml",
    "cases/multiple-track.toml",
    "cases/no-exit-signal.toml",
    "cases/no-exit-signal-ctc.toml",
    "cases/no-exit-signal-bau.toml",
    "cases/stuck-signals.toml",
    "cases/stuck-without-ctc.toml",
    "cases/bla-counters.toml",
    "cases/incomplete-train.toml",
    "cases/non-shunting.toml"
];

/// One scenario for each of the four ways of working.
pub fn lessons() -> Result<Vec<Document>, FileError> {
    read(LESSONS)
}

/// The lessons and then the edge cases, each with its file's name.
pub fn cases() -> Result<Vec<(&'static str, Document)>, FileError> {
    let names = LESSONS.iter().chain(CASES).map(|&(name, _)| name);
    Ok(names.zip(read(LESSONS)?.into_iter().chain(read(CASES)?)).collect())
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
