//! `contravia timetable`.

use super::{Outcome, refuse_same_file, warn};
use crate::edit::Document;
use crate::files::timetable::{self, Decisions, Fitted, Found, Published, Source};
use crate::files::{self, FileError};
use crate::line::{Line, Words};
use crate::text::{Language, Phrase, phrase, say};
use chrono::NaiveDate;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A GTFS feed (zip or folder), or a table with a row per call or a column per train
    source: PathBuf,
    /// The line that the trains are to run on
    line: PathBuf,
    /// The day to take from a feed
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = date)]
    date: Option<NaiveDate>,
    /// The scenario to write [default: standard output]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Say which place on the line a stop is, each by its code or name; "STOP=" says that it is none
    #[arg(long = "match", value_name = "STOP=PLACE", value_parser = pair)]
    matches: Vec<(String, String)>,
    /// Leave out the trains with these numbers
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',')]
    without: Vec<String>,
    /// Run each train only between its first and last calls on the line, and not from where it joins it
    #[arg(long)]
    calls_only: bool,
    /// The one sheet of a workbook to read [default: all that hold a timetable]
    #[arg(long)]
    sheet: Option<String>,
}

fn date(text: &str) -> Result<NaiveDate, &'static str> {
    text.parse().ok().filter(|_| text.find('-') == Some(4)).ok_or("write a date such as 2022-07-31")
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (stop, place) = text.rsplit_once('=').ok_or("write the stop, = and the place, as in Niebla=NIE")?;
    Ok((stop.trim().to_owned(), place.trim().to_owned()))
}

pub fn run(arguments: &Arguments, language: Language) -> Result<Outcome, FileError> {
    let fail = |cause| FileError::of(&arguments.source, cause);
    let tell = |text: String| warn(&format!("{}: {text}", arguments.source.display()));
    let mut opened = files::open(&arguments.line)?;
    let had_plan = !std::mem::take(&mut opened.document.plan).is_empty();
    opened.scenario()?;
    let mut document = Document::of_line(opened.document.line);
    let line = &document.line;

    let source = Source::read(&arguments.source)?;
    let published = source.day(arguments.date, arguments.sheet.as_deref())?;
    let decisions = arguments.decisions(&published, line).map_err(fail)?;
    let mut fitted = timetable::fit(&published, line, &decisions).map_err(fail)?;
    arguments.leave_out_unwanted(&mut fitted).map_err(fail)?;
    fitted.notes.extend(had_plan.then(|| phrase!("feed-line-only", path = arguments.line.display())));
    account(&fitted, line, language).into_iter().for_each(tell);
    if fitted.trains.is_empty() {
        return Err(fail(phrase!("feed-no-trains")));
    }

    if let Some(date) = arguments.date.filter(|_| source.span().is_some()) {
        let title = format!("{} · {date}", line.name);
        document.plan.title = Words { es: title.clone(), en: title };
    }
    document.plan.trains = fitted.trains.iter().map(|train| train.planned()).collect();
    let text = files::to_toml(&document);
    let report = match &arguments.output {
        Some(path) => {
            [&arguments.source, &arguments.line].into_iter().try_for_each(|input| refuse_same_file(input, path))?;
            files::write_atomically(path, &text)?;
            say!(language, "feed-written", path = path.display(), count = fitted.trains.len())
        }
        None => text.trim_end().to_owned(),
    };
    Ok(Outcome { output: vec![report], found_trouble: false })
}

impl Arguments {
    fn decisions(&self, published: &Published, line: &Line) -> Result<Decisions, Phrase> {
        let mut decisions = Decisions { calls_only: self.calls_only, ..Decisions::default() };
        for (stop, place) in &self.matches {
            let place = (!place.is_empty()).then(|| timetable::place_called(line, place)).transpose()?;
            decisions.settled.insert(timetable::stop_called(published, stop)?, place);
        }
        Ok(decisions)
    }

    fn leave_out_unwanted(&self, fitted: &mut Fitted) -> Result<(), Phrase> {
        for number in self.without.iter().map(|number| number.trim()) {
            let before = fitted.trains.len();
            fitted.trains.retain(|each| {
                let service = &each.train.service;
                service.label.as_deref() != Some(number) && number.parse() != Ok(service.number)
            });
            if fitted.trains.len() == before {
                return Err(phrase!("feed-no-such-train", train = number));
            }
            fitted.left_out.add(phrase!("feed-out-unwanted"), number);
        }
        Ok(())
    }
}

/// The doubts come last, where they are seen.
fn account(fitted: &Fitted, line: &Line, language: Language) -> Vec<String> {
    let notes = fitted.notes.iter().map(|note| language.say(note));
    let left_out = fitted.left_out.sentences(language).map(|reason| say!(language, "feed-left-out", reason = reason));
    let doubts = fitted.stops.iter().filter(|stop| stop.is_in_doubt()).filter_map(|stop| {
        let Found::Doubtful(places) = &stop.found else { return None };
        let names: Vec<_> = places.iter().map(|place| format!("{} ({})", place.name(line), place.code(line))).collect();
        let (code, place) = (&stop.code, places.first()?.code(line));
        Some(say!(language, "feed-doubt", stop = stop.title, places = names.join(" / "), code = code, place = place))
    });
    notes.chain(fitted.remarks.sentences(language)).chain(left_out).chain(doubts).collect()
}
