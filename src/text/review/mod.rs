//! A line's review in words. The window, `check` and the dossier show the same.

mod capacity;
mod card;
mod changes;
mod concerns;
mod contest;
mod delays;

pub use concerns::Group;

use super::{Language, say};
use crate::analysis::review::Basis;

impl Language {
    pub fn basis(self, basis: &Basis) -> String {
        say!(self, "basis-summary", speed = basis.speed.0, length = basis.length.0, seconds = basis.telefonema_seconds)
    }

    /// As in "4:05".
    fn minutes(self, seconds: f64) -> String {
        let whole = seconds.abs().round() as u64;
        format!("{}{}:{:02}", if seconds.round() < 0.0 { "−" } else { "" }, whole / 60, whole % 60)
    }
}
