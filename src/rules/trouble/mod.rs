//! Trains in trouble, and what gets in their way (RCF 3.5.3, 3.6, 5.2.1.4, 5.2.6).

mod blunders;
mod crossings;
mod errands;
mod incidents;
mod lapses;
mod runaways;
mod setting_back;
mod shunts;
mod socorro;
mod stopping;

pub use blunders::Blunder;
pub use crossings::{CrossingStep, crossing_to_tell};
pub use errands::{berths, train_between};
pub use incidents::{apply_incident, check_incident, station_of_incident};
pub use lapses::Lapse;
pub use setting_back::SettingBack;
pub use shunts::{Shunting, needs_agreement};
pub use socorro::Rescuing;
pub use stopping::{Stopping, threat_to};

pub const RULES: &[&[super::step::Rule]] = &[
    blunders::RULES,
    crossings::RULES,
    incidents::RULES,
    lapses::RULES,
    runaways::RULES,
    setting_back::RULES,
    shunts::RULES,
    socorro::RULES,
    stopping::RULES,
];

#[cfg(test)]
pub(super) mod tests;
