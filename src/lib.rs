//! Contravía: a simulator and guide for telephone block (BT) and temporary wrong-line working (BTV).
//!
//! The library exists for the `contravia` binary, and [`main`] is all that it makes public. Scripts
//! use the commands and JSON described in `docs/formats.md`.

mod analysis;
mod classroom;
mod cli;
mod edit;
mod files;
mod guide;
mod line;
mod rules;
mod sim;
mod text;
mod ui;

pub use cli::main;

#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks {
    pub use crate::analysis::*;
    pub use crate::files::{open, read_run, timetable};
    pub use crate::ui::headless::Window;

    pub mod classroom {
        pub use crate::classroom::*;
    }
}
