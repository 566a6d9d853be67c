//! Bytes on a disk: reading them however they were saved, and replacing them safely.

pub mod names;
pub mod replacing;
pub mod source;
