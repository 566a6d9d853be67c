//! Reading and writing lines and scenarios, importing station tables, and reports.

pub mod bundled;
mod comments;
pub mod debrief;
mod event_file;
pub mod exploration;
pub mod import;
mod journal;
mod keys;
mod lesson_file;
mod line_file;
mod names;
mod opening;
pub mod page;
mod phrasebook_file;
pub mod recovery;
mod replacing;
pub mod report;
mod run_file;
mod saving;
mod scenario_file;
mod source;
mod station_file;
mod table;
mod writing;

pub use names::portable_name;
pub use opening::{open, read_line, read_run};
pub use phrasebook_file::{phrasebook_to_toml, read_phrasebook};
pub use replacing::{write_atomically, write_bytes};
pub use saving::{Home, NotSaved, write_toml};
pub use source::FileError;
pub use writing::to_toml;

const FORMAT: u32 = 1;
/// Only a file that has a journal is written in it, so that the first release can still open the others.
const FORMAT_WITH_JOURNAL: u32 = 2;

#[cfg(test)]
pub mod tests;

/// Of lines, lessons and runs, so that a double click opens them. They are TOML, and are read whatever they are named.
pub const EXTENSION: &str = "contravia";
