//! Reading and writing lines and scenarios, importing station tables and timetables, and reports.

mod disk;
mod document;
pub mod import;
mod journal;
mod reports;
mod syntax;
mod tables;
pub mod timetable;

pub use disk::names::portable_name;
pub use disk::replacing::{write_atomically, write_bytes};
pub use disk::source::FileError;
pub use document::opening::{open, read_line, read_run};
pub use document::saving::{Home, NotSaved, write_toml};
pub use document::writing::to_toml;
pub use document::{bundled, in_memory, recovery};
pub use reports::{debrief, exploration, marks, page, report};
pub use tables::phrasebook_file::{phrasebook_to_toml, read_phrasebook};

/// Of lines, lessons and runs, so that a double click opens them. They are TOML, and are read whatever they are named.
pub const EXTENSION: &str = "contravia";

#[cfg(test)]
pub mod tests;
