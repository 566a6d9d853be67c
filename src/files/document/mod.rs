//! A whole file of any kind: opening, saving and recovering it.

pub mod bundled;
pub mod in_memory;
pub mod opening;
pub mod recovery;
pub mod saving;
pub mod scenario_file;
pub mod writing;
