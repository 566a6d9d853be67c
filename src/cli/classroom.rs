//! `host` and `join`: a class with no window at the instructor's end, and a seat in one.

use super::{Outcome, has_trouble, narrate, warn, wordings};
use crate::classroom::{self, Application, Code, Failure, Hall, Host, Link, Logbook, Recovered, Setting};
use crate::files::{self, FileError, report};
use crate::sim::Mode;
use crate::text::{Language, Phrase, phrase, say};
use crate::ui::export::{Export, Subject};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::Write;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Hosting {
    scenario: PathBuf,
    /// The seats to wait for: station codes, CTC, or train numbers for their drivers
    #[arg(long, required = true, value_delimiter = ',')]
    seats: Vec<String>,
    /// The address to listen at; port 0 takes any that is free [default: this computer's on the room's network]
    #[arg(long, value_parser = address)]
    listen: Option<SocketAddr>,
    /// How strictly the rules hold the trainees
    #[arg(long, default_value = "guided", value_parser = mode())]
    mode: Mode,
    /// Keep the seat of a trainee who drops out waiting, and not in the hands of automatic staff
    #[arg(long)]
    wait: bool,
    /// Keep the class in this file as it goes; if the file is there, take its class up again
    #[arg(long)]
    logbook: Option<PathBuf>,
    /// Save the class as a run
    #[arg(long)]
    save: Option<PathBuf>,
    /// Write the trainees' marks, as .html or .csv
    #[arg(long)]
    marks: Vec<PathBuf>,
    /// Print the run as JSON
    #[arg(long)]
    json: bool,
    /// A file of wordings and codes to use for the telefonemas
    #[arg(long)]
    phrasebook: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Joining {
    #[arg(value_parser = address)]
    address: SocketAddr,
    /// The class's code
    #[arg(long)]
    code: String,
    /// A station code, CTC, or a train number for its driver
    #[arg(long)]
    seat: Option<String>,
    /// The trainee's name [default: the system's user name]
    #[arg(long)]
    name: Option<String>,
    /// Let automatic staff play the seat, with no window
    #[arg(long)]
    auto: bool,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    classroom::typed_address(text).ok_or("expected an address such as 192.168.1.20 or 192.168.1.20:7420")
}

fn mode() -> impl TypedValueParser<Value = Mode> {
    PossibleValuesParser::new(Mode::ALL.map(Mode::id))
        .map(|id| Mode::ALL.into_iter().find(|mode| mode.id() == id).unwrap_or_default())
}

impl Hosting {
    fn open(&self) -> Result<Host, FileError> {
        let setting = Setting { mode: self.mode, unattended_seats: self.seats.clone(), stands_in: !self.wait };
        let mut addresses = Vec::from_iter(self.listen.or_else(|| classroom::networks().first().copied()));
        let unusable =
            |path: &Path, cause: std::io::Error| FileError::of(path, phrase!("classroom-bad-logbook", cause = cause));
        let (hall, code, logbook) = match &self.logbook {
            Some(path) if path.metadata().is_ok_and(|file| file.len() > 0) => {
                let Recovered { door, replica, logbook } =
                    Logbook::recover(path).map_err(|error| unusable(path, error))?;
                addresses.insert(0, door.address);
                (Hall::reopen(replica, setting), Ok(door.code), Some(logbook))
            }
            path => {
                let hall = self.hall(setting)?;
                let create = |path: &PathBuf| {
                    // A host that could not listen has left an empty one.
                    if path.is_file() {
                        _ = std::fs::remove_file(path);
                    }
                    Logbook::create(path).map_err(|error| unusable(path, error))
                };
                (hall, Code::fresh(), path.as_ref().map(create).transpose()?)
            }
        };
        code.and_then(|code| Host::open(hall, code, &addresses, logbook))
            .map_err(|error| FileError::of(&self.scenario, phrase!("classroom-cannot-listen", cause = error)))
    }

    fn hall(&self, setting: Setting) -> Result<Hall, FileError> {
        let (document, _, timeline) = files::read_run(&self.scenario)?;
        let run = timeline.present();
        Hall::open(&document, timeline.past().to_vec(), run.now(), setting).map_err(|failure| {
            let names = classroom::seats(run).into_iter().map(|seat| classroom::seat_name(&document.line, seat));
            let mut error = FileError::of(&self.scenario, failure.phrase());
            let seats = phrase!("classroom-seats-are", seats = names.take(40).collect::<Vec<_>>().join(", "));
            error.causes.extend((failure == Failure::SeatUnknown).then_some(seats));
            error
        })
    }

    pub fn run(&self, language: Language) -> Result<Outcome, FileError> {
        let phrasebook = wordings(self.phrasebook.clone())?;
        for output in self.save.iter().chain(&self.marks).filter(|output| output.exists()) {
            super::refuse_same_file(&self.scenario, output)?;
        }
        let host = self.open()?;
        let door = serde_json::json!({"address": host.address.to_string(), "code": host.code().to_string()});
        _ = writeln!(std::io::stdout(), "{door}");
        host.wait_for_end();
        let mut hall = host.hall();
        if let Some(cause) = &hall.logbook_trouble {
            warn(&say!(language, "classroom-not-kept", cause = cause));
        }
        let (document, timeline) = (&hall.replica().saved(), &hall.replica().timeline);
        let is_table = |path: &Path| path.extension().is_some_and(|found| found.eq_ignore_ascii_case("csv"));
        let marks =
            self.marks.iter().map(|path| (if is_table(path) { Export::MarksTable } else { Export::Marks }, path));
        for (export, path) in self.save.iter().map(|path| (Export::Run, path)).chain(marks) {
            export.write(path, Subject { language, phrasebook: &phrasebook, document, timeline, on_screen: None })?;
        }
        let run = timeline.present();
        let output =
            if self.json { vec![report::run(run, &phrasebook, language)] } else { narrate(run, &phrasebook, language) };
        let found_trouble = has_trouble(run);
        hall.discard_logbook();
        Ok(Outcome { output, found_trouble })
    }
}

impl Joining {
    fn name(&self) -> String {
        let user = || ["USERNAME", "USER"].into_iter().find_map(|name| std::env::var(name).ok());
        // Staff who are started again have the name that they had, and so get their seat back.
        let after_seat = || format!("Auto {}", self.seat.clone().unwrap_or_else(|| std::process::id().to_string()));
        self.name.clone().or_else(|| user().filter(|_| !self.auto)).unwrap_or_else(after_seat)
    }

    /// Returns the link, if the window is to have it.
    pub fn run(&self) -> Result<Option<Link>, Phrase> {
        let (address, code, seat) = (self.address, Code::typed(&self.code), self.seat.clone());
        let link = Link::joined(Application { address, code, name: self.name(), seat, is_automatic: self.auto });
        let played = link.and_then(|link| match self.auto {
            true => classroom::play_automatically(&link).map(|()| None),
            false => Ok(Some(link)),
        });
        played.map_err(|failure| failure.phrase())
    }
}
