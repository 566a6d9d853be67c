//! TOML, whatever it is about: reading it with errors that point into it, and writing it with its comments.

pub mod comments;
pub mod keys;
pub mod spelling;
pub mod table;

pub const FORMAT: u32 = 1;
/// Only a file that has a journal is written in it, so that the first release can still open the others.
pub const FORMAT_WITH_JOURNAL: u32 = 2;
