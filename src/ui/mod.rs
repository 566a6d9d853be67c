//! The window. Panels only read, and push a [`command::Command`]; `app` applies them in one place.

mod app;
mod cab;
mod choosing;
mod class;
mod classroom;
mod command;
mod desktop;
mod dialogs;
mod drill;
mod edit;
mod explore;
pub mod export;
mod gallery;
#[cfg(feature = "benchmarks")]
pub mod headless;
mod import;
mod job;
mod keeper;
mod keyboard;
mod manual;
mod menu_bar;
mod review;
mod rulebook;
mod schematic;
mod settings;
mod sheet;
mod simulate;
mod theme;
mod widgets;
mod zoom;

pub use desktop::open_window;

const TITLE: &str = "Contravía";

#[cfg(test)]
mod tests;
