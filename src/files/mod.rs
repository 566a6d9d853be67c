//! Reading and writing lines and scenarios, importing station tables, and reports.

pub mod bundled;
pub mod debrief;
mod event_file;
pub mod exploration;
pub mod import;
mod keys;
mod lesson_file;
mod line_file;
mod opening;
pub mod page;
mod phrasebook_file;
pub mod recovery;
pub mod report;
mod run_file;
mod saving;
mod scenario_file;
mod source;
mod station_file;
mod table;
mod writing;

pub use opening::{open, read_line, read_run};
pub use phrasebook_file::{phrasebook_to_toml, read_phrasebook};
pub use saving::{Home, write_atomically, write_bytes};
pub use source::FileError;
pub use writing::to_toml;

/// The one format version that there is.
const FORMAT: u32 = 1;

#[cfg(test)]
pub mod tests;
