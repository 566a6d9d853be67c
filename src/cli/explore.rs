//! `contravia explore`.

use super::{Outcome, refuse_same_file};
use crate::analysis::{self, MistakeKind, Progress, Question, Reduction};
use crate::files::{self, FileError};
use crate::text::exploration::Account;
use crate::text::{Language, phrase, say};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;
use strum::IntoEnumIterator;

#[derive(clap::Args)]
pub struct Arguments {
    scenario: PathBuf,
    /// The most mistakes to make in one ordering [default: 0; 1 with --mistakes or --sweep]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(..=i64::from(*Question::MISTAKES.end())))]
    errors: Option<u8>,
    /// The mistakes to try [default: all but passed-at-stop and those after it, which defeat any block]
    #[arg(long, value_delimiter = ',', value_name = "NAMES", value_parser = named(MistakeKind::iter().collect(), MistakeKind::id))]
    mistakes: Vec<MistakeKind>,
    /// Which orderings to leave out as making no difference
    #[arg(long, default_value = "by-hop", value_parser = named(Reduction::ALL.into(), Reduction::id))]
    reduction: Reduction,
    /// Stop, incomplete, at about this many megabytes
    #[arg(long, value_name = "MB", default_value_t = Question::USUAL_MEGABYTES as u32, value_parser = clap::value_parser!(u32).range(1..=*Question::MEGABYTES.end() as i64))]
    memory: u32,
    /// Also try every ML, MC and closed combination of the stretch's stations
    #[arg(long)]
    sweep: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also write it as an HTML page
    #[arg(short, long)]
    output: Option<PathBuf>,
}

fn named<T: Copy + Send + Sync + 'static>(
    all: Vec<T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value)))
        .map(move |text: String| all.iter().copied().find(|&value| name(value) == text).unwrap_or(all[0]))
}

pub fn run(arguments: Arguments, language: Language) -> Result<Outcome, FileError> {
    let (document, scenario, _) = files::read_run(&arguments.scenario)?;
    arguments.output.iter().try_for_each(|output| refuse_same_file(&arguments.scenario, output))?;
    let errors = arguments.errors.unwrap_or((arguments.sweep || !arguments.mistakes.is_empty()).into());
    let (scenario, usual) = (scenario.with_past(&document.plan.past), Question::with_mistakes(errors));
    let mistake_kinds = if arguments.mistakes.is_empty() { usual.mistake_kinds.clone() } else { arguments.mistakes };
    let question =
        Question { mistake_kinds, reduction: arguments.reduction, megabytes: arguments.memory as usize, ..usual };
    let sweep = arguments.sweep.then(|| analysis::sweep(&scenario, &question, &Progress::default())).transpose();
    let sweep = sweep.map_err(|cause| {
        FileError::of(&arguments.scenario, phrase!("sweep-impossible", cause = language.unsweepable(cause)))
    })?;
    let exploration = analysis::explore(&scenario, &question, &Progress::default());
    let account = Account {
        table: sweep.map(|sweep| language.sweep_table(&sweep)),
        ..language.account(&scenario, &question, &exploration)
    };
    if let Some(path) = &arguments.output {
        crate::ui::export::write_exploration(path, language, &document, &account)?;
    }
    let output = if arguments.json {
        vec![format!("{:#}", files::exploration::to_json(&exploration, &account))]
    } else {
        narrate(&account, language)
    };
    Ok(Outcome { output, found_trouble: !exploration.is_clean() })
}

fn narrate(account: &Account, language: Language) -> Vec<String> {
    let mut rows = vec![account.verdict.clone()];
    for told in account.findings.iter().chain(&account.dead_end) {
        rows.push(format!("\n{}", told.heading));
        rows.extend(
            told.steps.iter().map(|step| format!("  {} {}", if step.is_mistake { '!' } else { ' ' }, step.text)),
        );
        rows.extend(told.waits.iter().map(|wait| format!("  > {wait}")));
    }
    if let Some((note, table)) = &account.table {
        rows.push(format!("\n{note}"));
        for row in &table.rows {
            rows.push(String::new());
            rows.extend(
                table
                    .columns
                    .iter()
                    .zip(row)
                    .map(|((heading, _), cell)| format!("{heading}: {}", cell.replace('\n', "; "))),
            );
        }
    }
    rows.push(format!("\n{}", say!(language, "explore-assumptions")));
    rows.extend(account.assumptions.iter().map(|text| format!("- {text}")));
    rows
}
