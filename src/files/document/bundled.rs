//! The lines and scenarios under `lines/`, built into the binary.

use crate::edit::Document;
use crate::files::disk::source::FileError;
use crate::files::disk::source::Source;
use crate::text::phrase;
use std::path::Path;

macro_rules! files {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../../../lines/", $path)))),*] };
}

type Files = &'static [(&'static str, &'static str)];

const LINES: Files =
    files!["alba-encina.toml", "270-macanet-portbou.toml", "120-medina-salamanca.toml", "440-cartuja-huelva.toml"];
/// The message that names it.
pub type Chapter = &'static str;

const COURSE: [(Chapter, Files); 7] = [
    (
        "course-normal",
        files!["lessons/ba.toml", "lessons/ba-single-track.toml", "lessons/bla.toml", "lessons/nominal-bt.toml"],
    ),
    (
        "course-bt",
        files![
            "lessons/bt-stations.toml",
            "lessons/bt-single-track.toml",
            "lessons/bt-ctc.toml",
            "lessons/bt-hand-over.toml"
        ],
    ),
    (
        "course-btv",
        files![
            "lessons/btv-stations.toml",
            "lessons/btv-ctc.toml",
            "lessons/btv-hand-over.toml",
            "lessons/contravia-arrivals.toml"
        ],
    ),
    (
        "course-special",
        files![
            "lessons/closed-ac.toml",
            "lessons/banalised.toml",
            "lessons/open-line-points.toml",
            "lessons/no-exit-signal.toml",
            "lessons/stuck-signals.toml",
            "lessons/occupation.toml"
        ],
    ),
    (
        "course-systems",
        files![
            "lessons/radio.toml",
            "lessons/token.toml",
            "lessons/time-interval.toml",
            "lessons/simplified.toml",
            "lessons/atp.toml",
            "lessons/moving-block.toml"
        ],
    ),
    (
        "course-trouble",
        files![
            "lessons/socorro.toml",
            "lessons/socorro-cancelled.toml",
            "lessons/retroceso.toml",
            "lessons/retroceso-cancelled.toml",
            "lessons/divided-train.toml",
            "lessons/runaway.toml",
            "lessons/signal-passed.toml",
            "lessons/level-crossing.toml",
            "lessons/shunt.toml",
            "lessons/works-no-train.toml"
        ],
    ),
    (
        "course-incidents",
        files![
            "lessons/ciaf-0064-2009.toml",
            "lessons/ciaf-0040-2017.toml",
            "lessons/ciaf-12-2019.toml",
            "lessons/ciaf-19-2020.toml",
            "lessons/ciaf-09-2021.toml",
            "lessons/ciaf-0045-2012.toml",
            "lessons/ciaf-70-2022.toml",
            "lessons/ciaf-108-2022.toml",
            "lessons/ciaf-0004-2016.toml",
            "lessons/ciaf-0022-2009.toml",
            "lessons/ciaf-0007-2012.toml",
            "lessons/ciaf-46-2022.toml",
            "lessons/ciaf-0030-2009.toml",
            "lessons/ciaf-0036-2016.toml",
            "lessons/ciaf-0074-2012.toml",
            "lessons/ciaf-0068-2009.toml",
            "lessons/ciaf-0018-2010.toml"
        ],
    ),
];
const TIMETABLES: Files = files![
    "scenarios/alba-encina-traffic.toml",
    "scenarios/270-traffic.toml",
    "scenarios/120-traffic.toml",
    "scenarios/440-traffic.toml",
];

const CASES: Files = files![
    "cases/refusing.toml",
    "cases/bem.toml",
    "cases/bem-given-back.toml",
    "cases/bem-fault.toml",
    "cases/bca.toml",
    "cases/bsl.toml",
    "cases/ctc-restores.toml",
    "cases/one-rc.toml",
    "cases/short-run.toml",
    "cases/no-ml.toml",
    "cases/two-ctcs.toml",
    "cases/two-ctcs-btv.toml",
    "cases/ml-to-mc.toml",
    "cases/ctc-failure.toml",
    "cases/ctc-fails-under-bt.toml",
    "cases/on-sight.toml",
    "cases/closing.toml",
    "cases/closed-nc.toml",
    "cases/contravia-closed.toml",
    "cases/back-to-normal.toml",
    "cases/btv-block-fails.toml",
    "cases/bt-beneath-btv.toml",
    "cases/btv-vouched.toml",
    "cases/full-notice.toml",
    "cases/unprotected-points.toml",
    "cases/multiple-track.toml",
    "cases/no-exit-signal-ctc.toml",
    "cases/no-exit-signal-bau.toml",
    "cases/stuck-without-ctc.toml",
    "cases/bla-counters.toml",
    "cases/incomplete-train.toml",
    "cases/non-shunting.toml",
    "cases/evb-ctc.toml",
    "cases/socorro-ctc.toml",
    "cases/failed-in-station.toml",
    "cases/obstruction.toml"
];

/// The lessons, in the order in which they are taught.
pub fn course() -> Result<Vec<(Chapter, Vec<Document>)>, FileError> {
    COURSE.iter().map(|&(chapter, files)| Ok((chapter, read(files)?))).collect()
}

/// The lessons and then the edge cases, each with its file's name.
pub fn cases() -> Result<Vec<(&'static str, Document)>, FileError> {
    let files: Vec<_> = COURSE.iter().flat_map(|&(_, files)| files).chain(CASES).copied().collect();
    Ok(files.iter().map(|&(name, _)| name).zip(read(&files)?).collect())
}

/// Each line with some ordinary traffic.
pub fn lines() -> Result<Vec<Document>, FileError> {
    read(TIMETABLES)
}

fn read(files: &[(&str, &str)]) -> Result<Vec<Document>, FileError> {
    let source = |&(path, text): &(&str, &str)| Source { path: path.into(), text: text.into() };
    let load = |path: &Path| {
        let found = LINES.iter().find(|(name, _)| path.ends_with(name)).map(source);
        found.ok_or_else(|| FileError::of(path, phrase!("file-missing")))
    };
    files.iter().map(|file| Ok(super::opening::read(source(file), &load)?.document)).collect()
}
