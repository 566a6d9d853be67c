//! Who works a station: ML and MC (RCF 4.1), and stations that close (RCF 4.5.1).

mod closing;
mod modes;
mod telling;

pub use closing::{check_closing, has_closed_nc_station, set_closed};
pub use modes::{CTC_CONSENT, REBASE_CONSENT, authoriser_of, check_mode, check_reach};
pub use telling::{Tell, knows_it_is_closed, must_be_told};

pub const RULES: &[&[super::step::Rule]] = &[closing::RULES, modes::RULES, telling::RULES];

#[cfg(test)]
pub(super) mod tests;
