//! Reading lines and scenarios, and writing reports. File types stay apart from the internal ones.

pub mod bundled;
mod line_file;
pub mod report;
mod scenario_file;
mod source;
mod table;

pub use source::FileError;

use crate::line::Line;
use crate::sim::Scenario;
use crate::text::phrase;
use source::Source;
use std::path::Path;

/// The one format version that there is.
const FORMAT: u32 = 1;

/// A line, whatever its problems.
pub fn read_line(path: &Path) -> Result<Line, FileError> {
    Ok(line_file::read(&Source::from_disk(path)?)?.line)
}

pub fn read_scenario(path: &Path) -> Result<Scenario, FileError> {
    let source = Source::from_disk(path)?;
    if !source.root()?.is_scenario() && source.root()?.has("station") {
        return Err(source.error(None, phrase!("file-not-a-scenario")));
    }
    scenario_file::read(&source, &Source::from_disk)
}

/// A scenario, or a line with no trains on it.
pub fn open(path: &Path) -> Result<Scenario, FileError> {
    let source = Source::from_disk(path)?;
    if source.root()?.is_scenario() {
        scenario_file::read(&source, &Source::from_disk)
    } else {
        Ok(Scenario::bare(line_file::layout(&source)?))
    }
}

#[cfg(test)]
mod tests;
