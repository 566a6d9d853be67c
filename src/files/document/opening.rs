//! Opening a file of any kind: a line, a line with its own trains, or a scenario that names its line.

use super::saving::Home;
use super::scenario_file;
use crate::edit::{Document, Finding};
use crate::files::disk::source::Source;
use crate::files::syntax::table::Read;
use crate::files::tables::line_file;
use crate::sim::{Scenario, Timeline};
use crate::text::phrase;
use std::path::Path;

pub struct Opened {
    pub document: Document,
    pub home: Home,
    line_source: Source,
    line_places: line_file::Places,
    /// `None` if it is the line's own.
    plan_source: Option<Source>,
    plan_places: scenario_file::Places,
}

/// The file as it is, whatever the problems of its line and trains.
pub fn open(path: &Path) -> Read<Opened> {
    read(Source::from_disk(path)?, &Source::from_disk)
}

pub fn read_line(path: &Path) -> Read<Document> {
    Ok(read_whole(Source::from_disk(path)?)?.document)
}

/// A scenario, played as far as the file's own acts take it.
pub fn read_run(path: &Path) -> Read<(Document, Scenario, Timeline)> {
    let opened = open(path)?;
    if opened.plan_source.is_none() && opened.document.plan.is_empty() {
        return Err(opened.line_source.error(None, phrase!("file-not-a-scenario")));
    }
    let scenario = opened.scenario()?;
    let plan = &opened.document.plan;
    let timeline = Timeline::reopen(&scenario, &plan.past, plan.journal.as_ref());
    Ok((opened.document, scenario, timeline))
}

pub fn read(source: Source, load: &dyn Fn(&Path) -> Read<Source>) -> Read<Opened> {
    let root = source.root()?;
    root.check_format()?;
    if root.has("telefonema") {
        return Err(source.error(None, phrase!("file-is-a-phrasebook")));
    }
    if !root.is_scenario() {
        return read_whole(source);
    }
    root.allow_only(&[&["format", "line", "description"][..], &scenario_file::KEYS].concat())?;
    root.require("format")?;
    let written = root.require("line")?;
    // A scenario written on Windows must find its line elsewhere too.
    let reference = written.path()?.replace('\\', "/");
    let path = source.path.parent().unwrap_or(Path::new("")).join(&reference);
    let of_line = read_whole(load(&path).map_err(|cause| {
        let mut error = written.error(phrase!("file-line-of-scenario", path = path.display()));
        error.causes.extend(cause.causes);
        error
    })?)?;
    let (plan, plan_places) = scenario_file::read(&root, "description", &of_line.document.line)?;
    let home = Home::of_scenario(&source, reference, &of_line.home, &of_line.document);
    let document = Document { plan, ..of_line.document };
    Ok(Opened { document, home, plan_source: Some(source), plan_places, ..of_line })
}

/// A file that holds its own line.
pub fn read_whole(source: Source) -> Read<Opened> {
    let root = source.root()?;
    root.check_format()?;
    if root.is_scenario() {
        return Err(source.error(None, phrase!("file-not-a-line")));
    }
    root.allow_only(&[&["format", "summary"][..], &scenario_file::KEYS, &line_file::KEYS].concat())?;
    root.require("format")?;
    let (line, line_places) = line_file::read(&root)?;
    let (plan, plan_places) = scenario_file::read(&root, "summary", &line)?;
    let (document, home) = (Document { line, plan }, Home::whole(&source));
    Ok(Opened { document, home, line_source: source, line_places, plan_source: None, plan_places })
}

impl Opened {
    /// What the simulator takes, or the first error at the place where it is written.
    pub fn scenario(&self) -> Read<Scenario> {
        self.document.scenario().map_err(|finding| {
            let (source, offset) = match finding {
                Finding::Line(problem) => {
                    (None, problem.part.map(|part| self.line_places.of(&self.document.line, part)))
                }
                Finding::Train(index, _) | Finding::TooManyTrains(index) | Finding::WrongParity(index) => {
                    (self.plan_source.as_ref(), Some(self.plan_places.trains[index]))
                }
                Finding::Event(index, _) => (self.plan_source.as_ref(), Some(self.plan_places.events[index])),
            };
            source.unwrap_or(&self.line_source).error(offset, finding.phrase(&self.document))
        })
    }
}
