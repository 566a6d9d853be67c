//! The command line: it opens the window, or does the same jobs without one.

mod classroom;
mod explore;
mod review;
mod timetable;

use crate::edit::Document;
use crate::files::import::Choices;
use crate::files::{self, FileError, report};
use crate::guide::Next;
use crate::sim::{Input, Participation, Simulation, Staffing, Timeline};
use crate::text::{Language, Phrasebook, chronicle, phrase, say};
use crate::ui::export::{Export, Subject};
use clap::{Parser, Subcommand};
use rayon::prelude::*;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const FOUND_TROUBLE: u8 = 1;
const UNUSABLE_INPUT: u8 = 2;

/// Simulator and guide for telephone block (BT) and temporary wrong-line working (BTV).
///
/// For training and analysis only: it is not for operating real trains.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A line, scenario or station table to open in the window
    file: Option<PathBuf>,
    /// The language of messages [default: the system's]
    #[arg(long, global = true)]
    lang: Option<Language>,
}

#[derive(Subcommand)]
enum Command {
    /// Let automatic staff play a scenario
    Run {
        scenario: PathBuf,
        /// Print the run as JSON
        #[arg(long)]
        json: bool,
        /// A file of wordings and codes to use for the telefonemas
        #[arg(long)]
        phrasebook: Option<PathBuf>,
        /// Have the staff make the mistakes that the scenario reconstructs
        #[arg(long)]
        as_it_happened: bool,
    },
    /// Write the review of a line, or the debrief of a saved run or of a scenario as automatic staff play it
    Report {
        file: PathBuf,
        /// The page to write; or .csv for the books alone, and .svg or .png for the schematic
        #[arg(short, long)]
        output: PathBuf,
        /// A file of wordings and codes to use for the telefonemas
        #[arg(long)]
        phrasebook: Option<PathBuf>,
        /// Have the staff make the mistakes that the scenario reconstructs
        #[arg(long)]
        as_it_happened: bool,
        #[command(flatten)]
        review: review::Arguments,
    },
    /// Search every ordering of a scenario's events for hazards
    Explore(explore::Arguments),
    /// List a line's problems and review findings
    Check {
        line: PathBuf,
        /// Print the findings as JSON
        #[arg(long)]
        json: bool,
    },
    /// Make a line from a station table: CSV or other text, xlsx, xls or ods
    Import {
        table: PathBuf,
        /// The line file to write [default: standard output]
        #[arg(short, long)]
        output: Option<PathBuf>,
        #[command(flatten)]
        choices: Choices,
    },
    /// Make a scenario from a line and a published timetable: a GTFS feed or a table
    Timetable(timetable::Arguments),
    /// Hold a class on a scenario, with no window
    Host(classroom::Hosting),
    /// Take a seat in a class
    Join(classroom::Joining),
}

struct Outcome {
    output: Vec<String>,
    found_trouble: bool,
}

/// Runs the `contravia` program with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let language = arguments.lang.unwrap_or_else(Language::of_system);
    let outcome = match arguments.command {
        Some(Command::Run { scenario, json, phrasebook, as_it_happened }) => {
            wordings(phrasebook).and_then(|book| run(&scenario, json, as_it_happened, &book, language))
        }
        Some(Command::Report { file, output, phrasebook, as_it_happened, review }) => {
            wordings(phrasebook).and_then(|book| {
                let document = files::open(&file)?.document;
                refuse_same_file(&file, &output)?;
                if review.asks_for_review(&document) {
                    review.write(&file, document, &output, book, language)
                } else {
                    debrief(&file, &output, as_it_happened, book, language)
                }
            })
        }
        Some(Command::Explore(arguments)) => explore::run(arguments, language),
        Some(Command::Check { line, json }) => review::check(&line, json, language),
        Some(Command::Import { table, output, choices }) => import(&table, output.as_deref(), &choices, language),
        Some(Command::Timetable(arguments)) => timetable::run(&arguments, language),
        Some(Command::Host(hosting)) => hosting.run(language),
        Some(Command::Join(joining)) => {
            let opened = match joining.run() {
                Ok(None) => Ok(()),
                Ok(link) => crate::ui::open_window(None, link, arguments.lang),
                Err(cause) => Err(language.say(&cause)),
            };
            return opened.map_or_else(|cause| fail(&cause), |()| ExitCode::SUCCESS);
        }
        None => {
            let opened = crate::ui::open_window(arguments.file, None, arguments.lang);
            return opened.map_or_else(|cause| fail(&cause), |()| ExitCode::SUCCESS);
        }
    };
    match outcome {
        Ok(Outcome { output, found_trouble }) => match writeln!(std::io::stdout(), "{}", output.join("\n")) {
            // A reader that stops early, such as `head`, is no failure of ours.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => fail(&error.to_string()),
            _ => ExitCode::from(if found_trouble { FOUND_TROUBLE } else { 0 }),
        },
        Err(error) => fail(&error.describe(language)),
    }
}

fn fail(message: &str) -> ExitCode {
    warn(message);
    ExitCode::from(UNUSABLE_INPUT)
}

/// Where nobody reads standard error, the exit status still tells, so a failure to write is no cause to stop.
fn warn(message: &str) {
    _ = writeln!(std::io::stderr(), "{message}");
}

fn wordings(path: Option<PathBuf>) -> Result<Phrasebook, FileError> {
    Ok(path.as_deref().map(files::read_phrasebook).transpose()?.unwrap_or_default())
}

fn refuse_same_file(input: &Path, output: &Path) -> Result<(), FileError> {
    let is_same = std::fs::canonicalize(input).ok() == std::fs::canonicalize(output).ok();
    if is_same { Err(FileError::of(output, phrase!("output-onto-input"))) } else { Ok(()) }
}

fn leave_to_staff(timeline: &mut Timeline, as_it_happened: bool) {
    let as_it_happened = as_it_happened || timeline.present().participation().as_it_happened;
    timeline.take(Input::Participation(Participation {
        staffing: Staffing::Automatic,
        as_it_happened,
        ..Participation::default()
    }));
    timeline.run_to_end();
}

fn has_trouble(run: &Simulation) -> bool {
    let record = run.record();
    !record.hazards.is_empty() || !run.have_all_arrived() || !run.unmade_mistakes().is_empty()
}

fn run(
    path: &Path,
    json: bool,
    as_it_happened: bool,
    book: &Phrasebook,
    language: Language,
) -> Result<Outcome, FileError> {
    let (_, _, mut timeline) = files::read_run(path)?;
    leave_to_staff(&mut timeline, as_it_happened);
    let run = timeline.present();
    let output = if json { vec![report::run(run, book, language)] } else { narrate(run, book, language) };
    Ok(Outcome { output, found_trouble: has_trouble(run) })
}

fn debrief(
    path: &Path,
    output: &Path,
    as_it_happened: bool,
    book: Phrasebook,
    language: Language,
) -> Result<Outcome, FileError> {
    let (document, _, mut timeline) = files::read_run(path)?;
    let is_saved_run = document.plan.is_saved_run();
    if !is_saved_run {
        leave_to_staff(&mut timeline, as_it_happened);
    }
    let subject = Subject { language, phrasebook: &book, document: &document, timeline: &timeline, on_screen: None };
    Export::by_extension(output).write(output, subject)?;
    let run = timeline.present();
    let found_trouble = if is_saved_run { !run.record().hazards.is_empty() } else { has_trouble(run) };
    let saved = say!(language, "saved-to", path = output.display());
    Ok(Outcome { output: caveats(run, !is_saved_run, language).into_iter().chain([saved]).collect(), found_trouble })
}

fn narrate(simulation: &Simulation, book: &Phrasebook, language: Language) -> Vec<String> {
    let (world, record) = (simulation.world(), simulation.record());
    let happenings = chronicle(record).into_par_iter().map(|(time, happening)| {
        let citation = happening
            .rule()
            .filter(|rule| !rule.article().is_empty())
            .map(|rule| format!(" ({})", rule.citation()))
            .unwrap_or_default();
        (time, format!("{time}  {}{citation}", language.happening(world, happening)))
    });
    let telefonemas = record.messages.iter().map(|message| {
        let formula = message.telefonema.formula;
        let wording = Language::Es.telefonema(book, world, &message.telefonema, message.quoted);
        let caveats: String =
            wording.caveats(formula).iter().map(|key| format!(" [{}]", say!(language, key))).collect();
        (message.time, format!("{}    {} «{}»{caveats}", message.time, language.code(book, formula), wording.text))
    });
    let mut rows: Vec<_> = happenings.collect();
    rows.extend(telefonemas);
    rows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let endings = simulation.trains_by_departure().into_iter().map(|id| match language.arrival(simulation, id) {
        Some(arrival) => arrival,
        None if simulation.is_halted() => say!(language, "cli-halted", train = world.number(id)),
        None => {
            let cause = match simulation.advice().iter().rfind(|advice| advice.task.train() == Some(id)).map(|a| a.next)
            {
                Some(Next::Wait(wait)) => language.wait(world, wait),
                _ => say!(language, "wait-no-room", station = world.name(world.service(id).from)),
            };
            say!(language, "cli-stranded", train = world.number(id), cause = cause)
        }
    });
    rows.into_iter().map(|(_, row)| row).chain(endings).chain(caveats(simulation, true, language)).collect()
}

/// What did not go as the file said.
fn caveats(run: &Simulation, has_ended: bool, language: Language) -> Vec<String> {
    let differences = run.record().differences.iter().map(|difference| language.difference(run.world(), difference));
    let unmade = language.unmade_mistakes(run).into_iter().filter(|_| has_ended);
    differences.chain(unmade).map(|item| format!("{}  {}", item.time, item.to_sentence())).collect()
}

fn import(table: &Path, output: Option<&Path>, choices: &Choices, language: Language) -> Result<Outcome, FileError> {
    let imported = files::import::import(table, choices)?;
    for note in &imported.notes {
        warn(&format!("{}: {}", table.display(), language.say(note)));
    }
    let stations = imported.line.stations.len();
    let text = files::to_toml(&Document::of_line(imported.line));
    let report = match output {
        Some(path) => {
            refuse_same_file(table, path)?;
            files::write_atomically(path, &text)?;
            say!(language, "cli-imported", path = path.display(), stations = stations)
        }
        None => text.trim_end().to_owned(),
    };
    Ok(Outcome { output: vec![report], found_trouble: false })
}
