//! `contravia check`, and `contravia report` of a line.

use super::{Outcome, refuse_same_file};
use crate::analysis::review::{Basis, Concern, Day, Severity, Staffings, concerns};
use crate::edit::Document;
use crate::files::{self, FileError, report};
use crate::line::{Line, Stretch};
use crate::text::{Language, Phrase, Phrasebook, phrase, say};
use crate::ui::export::{Dossier, Export};
use clap::value_parser;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Any of these asks for the line's review, even of a scenario.
#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "A line's review")]
pub struct Arguments {
    /// Review the line although the file has a scenario
    #[arg(long)]
    review: bool,
    /// The failed stretch of the cards and the staffing, by station codes [default: the worst]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    between: Vec<String>,
    /// How many RCs can be sent [default: 3]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(wide(Staffings::RCS)))]
    rcs: Option<u8>,
    /// The time that a telefonema takes [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = value_parser!(u16).range(wide(Basis::TELEFONEMA_SECONDS)))]
    telefonema: Option<u16>,
    /// Add a card for each failure of each section
    #[arg(long)]
    every_card: bool,
    /// An earlier version of the line
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
}

fn wide<T: Copy + Into<i64>>(range: RangeInclusive<T>) -> RangeInclusive<i64> {
    (*range.start()).into()..=(*range.end()).into()
}

impl Arguments {
    pub fn asks_for_review(&self, document: &Document) -> bool {
        document.plan.is_empty() || *self != Self::default()
    }

    fn stretch(&self, line: &Line) -> Result<Option<Stretch>, Phrase> {
        let find = |code: &String| {
            let found = line.station_ids().find(|&id| line.station(id).code == code.trim());
            found.ok_or(phrase!("review-no-station", code = code))
        };
        match self.between.iter().map(find).collect::<Result<Vec<_>, _>>()?[..] {
            [] => Ok(None),
            [one, other] if one != other => Ok(Some(Stretch::between(one, other))),
            _ => Err(phrase!("review-same-station")),
        }
    }

    pub fn write(
        self,
        path: &Path,
        document: Document,
        output: &Path,
        phrasebook: Phrasebook,
        language: Language,
    ) -> Result<Outcome, FileError> {
        if Export::by_extension(output) != Export::Report {
            return Err(FileError::of(output, phrase!("review-needs-html")));
        }
        let earlier = |path: &PathBuf| {
            let line = files::open(path)?.document.line;
            refuse_same_file(path, output)?;
            Ok((path.file_name().unwrap_or_default().display().to_string(), line))
        };
        let usual = Basis::of(document.plan.services());
        let dossier = Dossier {
            language,
            phrasebook,
            basis: Basis { telefonema_seconds: self.telefonema.unwrap_or(usual.telefonema_seconds), ..usual },
            stretch: self.stretch(&document.line).map_err(|cause| FileError::of(path, cause))?,
            rcs: self.rcs.unwrap_or(Staffings::USUAL_RCS),
            every_card: self.every_card,
            before: self.compare.as_ref().map(earlier).transpose()?,
            day: document.scenario().ok().map(Day::of),
            line: document.line,
        };
        let is_sound = dossier.write(output)?;
        Ok(Outcome { output: vec![say!(language, "saved-to", path = output.display())], found_trouble: !is_sound })
    }
}

pub fn check(path: &Path, json: bool, language: Language) -> Result<Outcome, FileError> {
    let Document { line, plan } = files::read_line(path)?;
    let found = concerns(&line, &Basis::of(plan.services()));
    let output = if json {
        vec![format!("{:#}", report::check(&line, &found, language))]
    } else {
        let row = |concern: &Concern| {
            let severity = say!(language, format!("severity-{}", concern.severity.id())).to_lowercase();
            let citation = Some(concern.citation())
                .filter(|citation| !citation.is_empty())
                .map(|citation| format!(" ({citation})"));
            format!("{severity}: {}{}", language.concern(&line, concern), citation.unwrap_or_default())
        };
        let (assumed, authored): (Vec<_>, Vec<_>) = found.iter().partition(|concern| concern.is_assumed);
        let heading = (!assumed.is_empty()).then(|| format!("{}:", say!(language, "assumed-findings")));
        let findings = authored.into_iter().map(row).chain(heading).chain(assumed.into_iter().map(row));
        let summary = say!(
            language,
            "cli-check-summary",
            name = line.name,
            stations = line.stations.len(),
            findings = found.len()
        );
        findings.chain([summary]).collect()
    };
    Ok(Outcome { output, found_trouble: found.iter().any(|concern| concern.severity == Severity::Error) })
}
